"""Stored setups, which are reached only by loading them over the live setup and the edit buffer.

Rules:
- A setup is loaded only on a unit that is the family's only one on its cable.
- Neither a load nor a store is acknowledged, so each is proved by what the unit then sends.
- What was live is read twice beforehand, put back whatever happens, and read back. If that fails it says so.
"""

import contextlib
from collections.abc import AsyncIterator
from dataclasses import dataclass

from cordwright.devices.proteus2000 import dump_transfer, neighbours, patch_values
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol import reading
from cordwright.devices.proteus2000.protocol.parts import COPY_SETUP
from cordwright.devices.proteus2000.protocol.preset import Preset
from cordwright.devices.proteus2000.protocol.setup import NAME_IDS, Setup
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables.setup import DEVICE_ID, NOTE_TRIGGERS, SETUP_NUMBER
from cordwright.midi.errors import PASSING_FAULTS, MidiError, NotPutBackError, OutOfReachError, RefusedError
from cordwright.midi.link import TRIES
from cordwright.midi.retries import patiently, to_the_end
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch

_LOADING_TIME = 0.3
_MOST_LOADS = 5
_MARK = "(loading...)"
_NUMBER = Address(SETUP_NUMBER)


def same_setup(one: Setup, other: Setup) -> bool:
    """The unit decides for itself which number its current setup has."""
    return one.with_values({_NUMBER: other[_NUMBER]} if _NUMBER in one and _NUMBER in other else {}) == other


async def check_reach(client: Client) -> None:
    await neighbours.require_alone(client)
    lacks_copy = client.identity.member in models.HAVE_MASTER_DATA and not await dump_transfer.read_master_if_any(
        client
    )
    if lacks_copy and await client.read_parameters(NOTE_TRIGGERS.ids[:1]):
        raise OutOfReachError(
            f"The {client.title} does not send its master data, so no copy can be kept of the triggers and knobs that "
            "loading a setup replaces, and none was loaded. Try another MIDI interface, or load it at the panel."
        )


async def _send_and_find_again(client: Client, message: m.Message, wait: float) -> None:
    async def send() -> None:
        async with client.link.conversation() as exchange:
            await exchange.send(client.encode(message))
            await exchange.rest(wait)
            await neighbours.reclaim_device_id(exchange, client.device)

    await to_the_end(send())


async def load_setup(client: Client, number: int) -> Setup:
    """For use while the live state is borrowed. It returns the setup, with the device ID that we talk to.

    A missed load would leave the live setup to pass for the stored one. Unless the setup's number shows the load,
    the live setup is given a name of ours first, which the load must remove.
    """
    before, loaded = await client.read_setup(), list[Setup]()
    for _ in range(_MOST_LOADS):
        await _send_and_find_again(client, m.Copy(COPY_SETUP, (number, -1)), _LOADING_TIME)
        found, was_marked = await client.read_setup(), before.name == _MARK
        if found.name != _MARK and (was_marked or found != before):
            has_its_number = found.get(_NUMBER, -1) == number and (was_marked or before.get(_NUMBER) != number)
            if has_its_number or found in loaded:
                return found
            loaded.append(found)
        await client.edit_setup(dict(zip(NAME_IDS, _MARK.ljust(len(NAME_IDS)).encode(), strict=True)))
        before = await client.read_setup()
    raise RefusedError(f"The {client.title} would not load setup {number}. Check at its panel that it has that one.")


async def read_stored(client: Client, number: int) -> Patch:
    """As ``load_setup``, but with the triggers and knobs of a model that has them."""
    setup, master = await load_setup(client, number), await dump_transfer.read_master_if_any(client)
    return patch_values.patch_of(
        setup.to_dump(), *[master] if master else (), reading.storing(number), device=client.device
    )


async def _make_current(client: Client, setup: Setup, master: m.GenericDump | None) -> None:
    """With the device ID that we talk to. ``master`` goes first, for what a setup dump does not hold."""
    wanted = setup.with_values({at: client.device for at in [Address(DEVICE_ID)] if at in setup})
    for _ in range(TRIES):
        if master and not await dump_transfer.holds_extras_of(client, master):
            await _send_and_find_again(client, master, dump_transfer.SETTLING_TIME)
        await _send_and_find_again(client, wanted.to_dump(), dump_transfer.SETTLING_TIME)
        if same_setup(await client.read_setup(), wanted) and (
            not master or await dump_transfer.holds_extras_of(client, master)
        ):
            return
    raise RefusedError(
        f"The {client.title} does not take a setup. If the MIDI interface drops long messages, try another."
    )


async def send_current(client: Client, data: bytes) -> None:
    """A setup or master dump, which names every channel's ROM. The caller reads it back."""
    async with client.live_state:
        await dump_transfer.give_back_roms(client)  # or a dump that is missed would leave one hidden for good
        await dump_transfer.send_dump(client, data)


async def store_setup(client: Client, number: int, setup: Setup, master: m.GenericDump | None = None) -> None:
    """For use while the live state is borrowed. Without ``master``, the slot keeps its own triggers and knobs.

    A unit may refuse to store over the setup that is selected, so the later tries select another.
    """
    await load_setup(client, number)
    master = master or await dump_transfer.read_master_if_any(client)
    wanted = setup.with_values({at: client.device for at in [Address(DEVICE_ID)] if at in setup})
    other = (number + 1) % models.stored_setups(client.identity.member)
    for selected in (number, other, other):
        if selected != number:
            await load_setup(client, selected)
        await _make_current(client, wanted.with_values({_NUMBER: selected} if _NUMBER in wanted else {}), master)
        await dump_transfer.send_dump(client, client.encode(reading.storing(number)))
        if same_setup(await load_setup(client, number), wanted) and (
            not master or await dump_transfer.holds_extras_of(client, master)
        ):
            return
    raise RefusedError(f"The {client.title} would not store setup {number}. Try another number.")


@dataclass
class LiveState:
    setup: Setup
    master: m.GenericDump | None
    edit_buffer: Preset
    is_given_up: bool = False
    """Set by work that has replaced it on purpose."""

    @classmethod
    async def read(cls, client: Client) -> "LiveState":
        setup = await patiently(client.read_setup, client.ping)
        buffer = await patiently(client.read_preset, client.ping)
        return cls(setup, await dump_transfer.read_master_if_any(client), buffer.preset)

    async def _restore_setup(self, client: Client) -> None:
        await _make_current(client, self.setup, self.master)
        if (await client.read_setup()).get(_NUMBER) != self.setup.get(_NUMBER):
            with contextlib.suppress(RefusedError):  # only a load may select it again; its contents matter more
                await load_setup(client, self.setup[_NUMBER])
            await _make_current(client, self.setup, self.master)

    async def put_back(self, client: Client) -> None:
        failures: dict[str, MidiError] = {}
        steps = {
            "current setup": lambda: self._restore_setup(client),
            "edit buffer": lambda: dump_transfer.restore_edit_buffer(client, self.edit_buffer),
        }
        try:
            await _find_again(client)
        except MidiError as error:
            failures, steps = dict.fromkeys(steps, error), {}
        for what, step in steps.items():
            try:
                await patiently(step, lambda: _find_again(client))
            except MidiError as error:
                failures[what] = error
        if failures:
            raise NotPutBackError(
                f"The {client.title} could not be given back its {' and '.join(failures)}. "
                f"{next(iter(failures.values()))} Then restore that from the newest safety copies, which the "
                "librarian shows under History, and check the unit's device ID."
            )


async def _find_again(client: Client) -> None:
    async with client.link.conversation() as exchange:
        await neighbours.reclaim_device_id(exchange, client.device)


@contextlib.asynccontextmanager
async def borrowed(client: Client) -> AsyncIterator[LiveState]:
    """Stored setups may be loaded meanwhile. The caller has kept copies of the live state."""
    async with client.live_state:
        await check_reach(client)
        await dump_transfer.finish_editing(client)
        live = await LiveState.read(client)
        await _prove_it_can_be_put_back(client, live)
        try:
            yield live
        finally:
            if not live.is_given_up:
                await to_the_end(live.put_back(client))


async def _prove_it_can_be_put_back(client: Client, live: LiveState) -> None:
    """An interface may drop long messages towards the unit only. That must show while nothing is lost yet."""
    probe = live.setup.with_name(_MARK)
    try:
        await to_the_end(_make_current(client, probe, None))
    except BaseException as error:
        if isinstance(error, PASSING_FAULTS) and await _is_untouched(client, live):
            raise OutOfReachError(f"The current setup could not be put back, so none was loaded. {error}") from error
        await to_the_end(live.put_back(client))
        raise


async def _is_untouched(client: Client, live: LiveState) -> bool:
    with contextlib.suppress(*PASSING_FAULTS):
        return await client.read_setup() == live.setup and (await client.read_preset()).preset == live.edit_buffer
    return False
