"""``cordwright get``, ``set`` and ``parameters``"""

import contextlib
import difflib
import re
from typing import Any

import click

from cordwright.devices.proteus2000 import memories, objects
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.limits import makes_sense
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.devices.proteus2000.tables.setup import CHANNEL, SETUP
from cordwright.errors import CordwrightError
from cordwright.midi.errors import NoReplyError, RefusedError
from cordwright.model.parameter import Address, Parameter, Table
from cordwright_ui.cli.options import route_options
from cordwright_ui.cli.unit import with_unit

_layer_option = click.option(
    "--layer", type=click.IntRange(1, 4), default=1, show_default=True, help="For a layer's parameters."
)
_element_option = click.option(
    "--element", type=click.IntRange(1, 32), help="A setup's channel (else the basic one), trigger or knob (else 1)."
)
_Values = dict[Address, int]


def _find(word: str, *tables: Table) -> Parameter:
    for table in tables:
        if parameter := table.find(word):
            return parameter
    keys = [parameter.key for table in tables for parameter in table.values()]
    close = difflib.get_close_matches(word, keys, n=1)
    hint = f"Did you mean {close[0]}?" if close else "`cordwright parameters` lists them."
    raise click.UsageError(f'"{word}" is not a parameter that this command takes. {hint}')


def _address(client: Client, parameter: Parameter, layer: int, element: int | None) -> Address:
    usual = client.basic_channel if parameter.section is CHANNEL else 0
    part = layer - 1 if parameter.id in PRESET else usual if element is None else element - 1
    return Address(parameter.id, part if parameter.section.per_part else None)


async def _read(client: Client, addresses: list[Address]) -> _Values:
    """From dumps where possible: asking for one layer's or channel's parameter would mean changing a selector."""
    values: _Values = {}
    if any(at.id in PRESET for at in addresses):
        preset = (await client.read_preset()).preset
        values |= {at: preset[at] for at in preset}
    if any(at.id in SETUP for at in addresses):
        setup = await client.read_setup()
        values |= {at: setup[at] for at in setup}
        rest = [at for at in addresses if at.id in SETUP and at not in values]
        found = await client.read_parameters([at.id for at in rest if at.part is None], tries=1)
        values |= {Address(id): value for id, value in found.items()}
        if any(at not in values for at in rest) and (master := await memories.read_master_if_any(client)):
            values = objects.values_of(objects.patch_of(master)) | values
    if lacking := [at.id for at in addresses if at not in values]:
        key = _find(str(lacking[0]), PRESET, SETUP).key
        raise CordwrightError(f"The {client.model} has no {key} ({lacking[0]}). Leave it out.")
    return values


@click.command()
@route_options
@_layer_option
@_element_option
@click.argument("ids", nargs=-1, required=True)
def get(layer: int, element: int | None, ids: tuple[str, ...], **where: Any) -> None:
    """Print parameters of the edit buffer or the current setup, by ID or name."""
    parameters = [_find(word, PRESET, SETUP) for word in ids]

    async def work(client: Client) -> None:
        addresses = [_address(client, parameter, layer, element) for parameter in parameters]
        values = await _read(client, addresses)
        for address in addresses:
            click.echo(f"{address.id}={values[address]}")

    with_unit(work, where)


async def _value(client: Client, values: _Values, address: Address, typed: str) -> int:
    parameter = _find(str(address.id), PRESET, SETUP)
    limits = parameter.limits
    with contextlib.suppress(NoReplyError, RefusedError):
        if not parameter.moving_limits and makes_sense(reported := await client.read_limits(address.id), parameter):
            limits = reported
    governing = values.get(Address(parameter.governor or 0, address.part), 0)
    value = int(typed) if re.fullmatch(r"[-+]?\d{1,9}", typed) else parameter.parse(typed, governing, limits)
    if limits.read_only:
        raise CordwrightError(f"The {client.model} does not let {parameter.key} be changed. Leave it out.")
    if value is None or not limits.holds(value) or (parameter.options and not parameter.knows(value)):
        allowed = ", ".join(f"{each.value} ({each.label})" for each in parameter.options)
        raise click.UsageError(
            f'{parameter.key} ({parameter.id}) cannot be "{typed}", so nothing was sent. '
            f"It takes {allowed or f'{limits.minimum} to {limits.maximum}'}."
        )
    return value


@click.command("set")
@route_options
@_layer_option
@_element_option
@click.argument("settings", nargs=-1, required=True, metavar="ID=VALUE...")
def set_(layer: int, element: int | None, settings: tuple[str, ...], **where: Any) -> None:
    """Change parameters of the edit buffer or the current setup, and read them back.

    A whole number is the raw value. Anything else is read as the window shows it: 800Hz, C3, "Hall 1".
    """
    if wrong := [setting for setting in settings if not re.fullmatch(r"[^=]+=.+", setting)]:
        raise click.UsageError(f'"{wrong[0]}" is not of the form ID=VALUE, such as 1538=200.')
    typed = [(_find(word, PRESET, SETUP), text) for word, text in (setting.split("=", 1) for setting in settings)]

    async def work(client: Client) -> None:
        texts = {_address(client, parameter, layer, element): text for parameter, text in typed}
        held, wanted = await _read(client, [*texts]), _Values()
        for address, text in texts.items():
            wanted[address] = await _value(client, held | wanted, address, text)
        batches: dict[tuple[bool, bool, int | None], dict[int, int]] = {}
        for at, value in wanted.items():
            batches.setdefault((at.id in PRESET, at.id in CHANNEL.ids, at.part), {})[at.id] = value
        for _ in range(3):
            # The setup goes first, as it may bring another preset into the edit buffer.
            for (is_preset, _, part), values in sorted(batches.items(), key=lambda batch: batch[0][0]):
                await (client.edit_preset if is_preset else client.edit_setup)(values, part)
            found = await _read(client, [*wanted])
            if not (kept := [f"{at.id}={found[at]}" for at, value in wanted.items() if found[at] != value]):
                return
        raise CordwrightError(f"The {client.model} kept {', '.join(kept)}. Try values nearer to those.")

    with_unit(work, where)


@click.command()
def parameters() -> None:
    """List the parameters' IDs, names and ranges."""
    for each in sorted([*PRESET.values(), *SETUP.values()], key=lambda parameter: parameter.id):
        click.echo(f"{each.id:>4}  {each.key:<36} {each.minimum} to {each.maximum}")
