"""Reading and writing what a unit holds besides presets."""

import asyncio
import contextlib
from collections.abc import AsyncIterator

from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol import generic, reading, tuning
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.parts import COPY_SETUP
from cordwright.devices.proteus2000.protocol.setup import Setup
from cordwright.devices.proteus2000.protocol.tuning import Tuning
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables.patterns import PATTERN_NAME_IDS, PATTERN_SELECT
from cordwright.devices.proteus2000.tables.setup import DEVICE_ID
from cordwright.midi.errors import NoReplyError, RefusedError
from cordwright.midi.identity import ANY_DEVICE, Identity, identity_request
from cordwright.midi.link import TRIES
from cordwright.midi.port import wire_time
from cordwright.model.parameter import Address

_LONG_TIMEOUT = 1.5
_SETTLING_TIME = 0.5
_LOADING_TIME = 0.3


async def read_arp(client: Client, slot: m.Slot) -> m.ArpDump:
    def is_it(arp: m.ArpDump) -> bool:
        return arp.number == slot.number and len(arp.data) == 2 * arp.steps * arp.values_per_step

    async with client.talk() as unit:
        return await unit.ask(m.ArpRequest(*slot), m.ArpDump, is_it, timeout=_LONG_TIMEOUT)


async def read_map(client: Client) -> m.ProgramMap:
    async with client.talk() as unit:
        return await unit.ask(m.ProgramMapRequest(), m.ProgramMap, timeout=_LONG_TIMEOUT)


async def read_master(client: Client, tries: int = TRIES) -> m.GenericDump:
    async with client.talk() as unit:
        request = m.GenericRequest(0, generic.MASTER_DATA, 0, 0, 0)
        return await unit.ask(
            request, m.GenericDump, lambda dump: bool(generic.places_in(dump)), timeout=2.5, tries=tries
        )


async def read_master_if_any(client: Client) -> m.GenericDump | None:
    """It holds all that the setup does, and the model's own settings too."""
    if client.identity.member in models.HAVE_MASTER_DATA:
        with contextlib.suppress(NoReplyError, RefusedError):
            return await read_master(client, tries=2)
    return None


async def read_tuning(client: Client, number: int) -> Tuning:
    def recognise(message: bytes) -> Tuning | None:
        found = Tuning.decode(message)
        return found if found and found.number == number else None

    async with client.link.conversation() as talk:
        return await talk.ask(tuning.tuning_request(client.identity.device, number), recognise, timeout=_LONG_TIMEOUT)


async def send_dump(client: Client, data: bytes) -> None:
    """These dumps have no handshake, so the unit is given time to take them in."""
    async with client.link.conversation() as talk:
        await talk.send(data)
        await asyncio.sleep(wire_time(len(data)) + _SETTLING_TIME)


async def confirm_arp(client: Client, arp: m.ArpDump) -> None:
    """After an upload, the editor known to work on real units selects the pattern and sends its name again."""
    async with client.talk() as unit:
        name = zip(PATTERN_NAME_IDS, arp.name.encode(), strict=True)
        await unit.send(m.ParameterEdit(((PATTERN_SELECT, arp.number), *name)))
        await asyncio.sleep(_SETTLING_TIME)


async def send_setup(client: Client, setup: Setup) -> None:
    """It keeps the device ID that we talk to."""
    kept = setup.with_values({at: client.identity.device for at in [Address(DEVICE_ID)] if at in setup})
    await send_dump(client, client.encode(kept.to_dump()))


async def store_setup(client: Client, number: int) -> None:
    await send_dump(client, client.encode(reading.storing(number)))


async def load_setup(client: Client, number: int) -> None:
    """A stored setup brings its own device ID. The unit is found on that, and told to take ours again.

    Telling every device would be simpler, but would renumber other units on the cable too.
    """
    own = client.identity
    async with client.talk() as unit:

        async def others_like_it() -> set[int]:
            await unit.conversation.send(identity_request(ANY_DEVICE))
            found = set()
            while reply := await unit.conversation.expect(Identity.decode, _LOADING_TIME):
                found |= {reply.device} if reply[1:] == own[1:] else set()
            return found

        before = await others_like_it()
        try:
            await unit.send(m.Copy(COPY_SETUP, (number, -1)))
            await asyncio.sleep(_LOADING_TIME)
        finally:

            async def recover() -> None:
                for _ in range(TRIES + 1):
                    if own.device in (now := await others_like_it()):
                        return
                    for device in list(now - before)[:1]:
                        await unit.conversation.send(client.encode(m.ParameterEdit(((DEVICE_ID, own.device),)), device))
                raise NoReplyError(client.link.name)

            await _to_the_end(asyncio.ensure_future(recover()))


async def _to_the_end(work: "asyncio.Future[None]") -> None:
    """Tidying up must finish even if we are cancelled meanwhile."""
    try:
        await asyncio.shield(work)
    except asyncio.CancelledError:
        await asyncio.wait([work])
        work.exception()
        raise


@contextlib.asynccontextmanager
async def live_state_kept(client: Client) -> AsyncIterator[None]:
    """Stored setups are reached only by loading them, which replaces the live setup and the edit buffer."""
    setup, buffer, master = await client.read_setup(), await client.read_preset(), await read_master_if_any(client)

    async def put_back() -> None:
        for _ in range(TRIES):
            await send_setup(client, setup)
            if master and await read_master(client) != master:
                await send_dump(client, client.encode(master))
            if await client.read_setup() == setup:
                break
        await client.write_preset(buffer.preset)

    try:
        yield
    finally:
        await _to_the_end(asyncio.ensure_future(put_back()))
