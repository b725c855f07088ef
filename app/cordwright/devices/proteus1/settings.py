"""Reading and writing the global settings, which have no dump of their own."""

import asyncio
from collections.abc import Mapping

from cordwright.devices.proteus1.protocol.messages import Command, Message
from cordwright.devices.proteus1.protocol.records import Settings
from cordwright.devices.proteus1.strays import guarding
from cordwright.devices.proteus1.tables.settings import BASIC_CHANNEL, CHANNEL, DEVICE_ID, PARAMETERS, SETTINGS
from cordwright.devices.proteus1.talk import Talk
from cordwright.midi.errors import RefusedError
from cordwright.midi.link import REPLY_TIMEOUT, TRIES
from cordwright.model.parameter import Address

# The reply to a master settings request may step through the channels, so these are never taken from it.
_ASKED_SINGLY = (BASIC_CHANNEL, *CHANNEL.ids)
_OTHERS = tuple(id for id in SETTINGS if id not in _ASKED_SINGLY)


async def read(unit: Talk, *, as_a_group: bool) -> Settings:
    """All that can be read without changing anything. What the group leaves out is asked for singly."""
    values = await unit.get_confirmed(_ASKED_SINGLY)
    first = await _read_group(unit) if as_a_group else {}
    values |= await unit.get_confirmed(_OTHERS, [first, await _read_group(unit)] if first else [])
    return Settings.after(values.items())


async def _read_group(unit: Talk) -> dict[int, int]:
    """The reply's length is not documented, so it ends when all have come or the unit falls silent."""
    await unit.send(Message(Command.SETTINGS_REQUEST))
    values: dict[int, int] = {}
    for _ in range(4 * len(SETTINGS)):
        if values.keys() >= set(_OTHERS):
            break
        if (reply := await unit.expect(lambda each: each.command == Command.PARAMETER, 2 * REPLY_TIMEOUT)) is None:
            break
        values.update(reply.pairs)
    return values


async def _put(unit: Talk, values: Mapping[int, int]) -> None:
    missing = dict(values)
    for _ in range(2 * TRIES):
        for id, value in missing.items():
            await unit.set(id, value)
        missing = {id: value for id, value in missing.items() if await unit.get(id) != value}
        if not missing:
            return
    names = ", ".join(PARAMETERS[id].full_name for id in missing)
    raise RefusedError(f"The Proteus did not take the new value of {names}. Leave its menus and try again.")


async def _come_back(unit: Talk, channel: int) -> None:
    """Sent before anything is awaited, so that it leaves even if we have been cancelled."""
    unit.conversation.link.post(Message.of(Command.PARAMETER, BASIC_CHANNEL, channel).encode(unit.device))
    if not ((task := asyncio.current_task()) and task.cancelling()):
        await _put(unit, {BASIC_CHANNEL: channel})


async def read_channels(unit: Talk) -> Settings:
    basic = (await unit.get_confirmed([BASIC_CHANNEL]))[BASIC_CHANNEL]
    values = {Address(BASIC_CHANNEL): basic}
    async with guarding(unit, [BASIC_CHANNEL]):
        try:
            for channel in range(16):
                await _put(unit, {BASIC_CHANNEL: channel})
                found = await unit.get_confirmed(CHANNEL.ids)
                values |= {Address(id, channel): value for id, value in found.items()}
        finally:
            await _come_back(unit, basic)
    return Settings(values)


async def write(unit: Talk, values: Mapping[Address, int]) -> None:
    """Each is read back. The device ID goes last, and ``unit.device`` follows it."""
    steps = [BASIC_CHANNEL] * any(at.part is not None for at in values)
    async with guarding(unit, [*steps, *(at.id for at in values)]):
        await _write_all_but_the_id(unit, values)
    if (device := values.get(Address(DEVICE_ID), unit.device)) != unit.device:
        await _change_device(unit, device)


async def _write_all_but_the_id(unit: Talk, values: Mapping[Address, int]) -> None:
    await _put(unit, {at.id: values[at] for at in sorted(at for at in values if at.part is None) if at.id != DEVICE_ID})
    if channels := sorted({at.part for at in values if at.part is not None}):
        basic = (await unit.get_confirmed([BASIC_CHANNEL]))[BASIC_CHANNEL]
        steps = channels != [basic]
        try:
            for channel in channels:
                await _put(unit, {BASIC_CHANNEL: channel} if steps else {})
                await _put(unit, {at.id: value for at, value in values.items() if at.part == channel})
        finally:
            if steps:
                await _come_back(unit, basic)


async def _change_device(unit: Talk, device: int) -> None:
    moved = Talk(unit.conversation, device)
    for _ in range(TRIES):
        await unit.set(DEVICE_ID, device)
        if await moved.ask_if_known(Message.of(Command.PARAMETER_REQUEST, DEVICE_ID)):
            unit.device = device
            return
    raise RefusedError(f"The Proteus does not answer on device ID {device}. Set the ID in its Master menu.")
