"""Getting and setting single parameters of the edit buffer and the current setup."""

import contextlib
from collections.abc import Sequence
from functools import partial

from cordwright.devices.proteus2000 import dump_transfer, patch_values
from cordwright.devices.proteus2000.banks import UnitBanks
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.limits import makes_sense
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.devices.proteus2000.tables.setup import CHANNEL, SETUP
from cordwright.errors import CordwrightError
from cordwright.midi.errors import NoReplyError, RefusedError
from cordwright.midi.retries import patiently
from cordwright.model.banks import SafetyCopies
from cordwright.model.footprint import CHANGING_SETTINGS, EDITING
from cordwright.model.parameter import Address
from cordwright.model.parameter_words import Values, find, value_of
from cordwright.model.remote_control import ParameterAccess, Part

TABLES = (PRESET, SETUP)


async def _address(client: Client, word: str, part: Part) -> Address:
    layer, element = part.layer or 1, part.element
    parameter = find(word, *TABLES)
    if not parameter.section.per_part:
        return Address(parameter.id)
    if parameter.id in PRESET:
        return Address(parameter.id, layer - 1)
    if parameter.section is CHANNEL and element is None:
        if client.setup is None:
            await client.read_setup()  # which tells the basic channel
        return Address(parameter.id, client.basic_channel)
    return Address(parameter.id, (element or 1) - 1)


async def _read(client: Client, addresses: list[Address]) -> Values:
    """From dumps where possible: asking for one layer's or channel's parameter would mean changing a selector."""
    values: Values = {}
    if any(at.id in PRESET for at in addresses):
        preset = (await client.read_preset()).preset
        values |= preset.as_dict()
    if any(at.id in SETUP for at in addresses):
        setup = await client.read_setup()
        values |= {at: setup[at] for at in setup}
        rest = [at for at in addresses if at.id in SETUP and at not in values]
        found = await client.read_parameters([at.id for at in rest if at.part is None], tries=1)
        values |= {Address(id): value for id, value in found.items()}
        if any(at not in values for at in rest) and (master := await dump_transfer.read_master_if_any(client)):
            values = patch_values.values_of(patch_values.patch_of(master)) | values
    if lacking := [at.id for at in addresses if at not in values]:
        key = find(str(lacking[0]), *TABLES).key
        raise CordwrightError(f"The {client.model} has no {key} ({lacking[0]}). Leave it out.")
    return values


async def _value(client: Client, values: Values, address: Address, typed: str) -> int:
    parameter = find(str(address.id), *TABLES)
    limits = parameter.limits
    with contextlib.suppress(NoReplyError, RefusedError):
        if not parameter.moving_limits and makes_sense(reported := await client.read_limits(address.id), parameter):
            limits = reported
    if limits.read_only:
        raise CordwrightError(f"The {client.model} does not let {parameter.key} be changed. Leave it out.")
    return value_of(parameter, typed, limits, values.get(Address(parameter.governor or 0, address.part), 0))


class Proteus2000Parameters(ParameterAccess[Client]):
    tables = TABLES

    async def get(self, client: Client, words: Sequence[str], part: Part) -> list[tuple[int, int]]:
        addresses = [await _address(client, word, part) for word in words]
        values = await _read(client, addresses)
        return [(address.id, values[address]) for address in addresses]

    async def set(self, client: Client, typed: Sequence[tuple[str, str]], part: Part, copies: SafetyCopies) -> None:
        texts = {await _address(client, word, part): text for word, text in typed}
        held, wanted = await _read(client, [*texts]), Values()
        for address, text in texts.items():
            wanted[address] = await _value(client, held | wanted, address, text)
        batches: dict[tuple[bool, bool, int | None], dict[int, int]] = {}
        for at, value in wanted.items():
            batches.setdefault((at.id in PRESET, at.id in CHANNEL.ids, at.part), {})[at.id] = value
        unit = UnitBanks(client)
        changes_setup = any(at.id not in PRESET for at in wanted)
        await copies.prepare(unit, CHANGING_SETTINGS if changes_setup else EDITING)
        try:
            for _ in range(3):
                # The setup goes first, as it may bring another preset into the edit buffer.
                for (is_preset, _, index), values in sorted(batches.items(), key=lambda batch: batch[0][0]):
                    if is_preset:
                        await client.edit_preset(values, index, partial(copies.keep_live, unit))
                    else:
                        await client.edit_setup(values, index)
                found = await patiently(partial(_read, client, [*wanted]), client.ping)
                if not (kept := [f"{at.id}={found[at]}" for at, value in wanted.items() if found[at] != value]):
                    return
            raise CordwrightError(f"The {client.title} kept {', '.join(kept)}. Try values nearer to those.")
        finally:
            await dump_transfer.finish_editing(client)


PARAMETER_ACCESS = Proteus2000Parameters()
