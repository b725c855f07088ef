"""``cordwright get``, ``set`` and ``parameters``"""

import contextlib
import difflib
import re
from typing import Any

import click

from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.limits import makes_sense
from cordwright.devices.proteus2000.protocol.preset import Preset
from cordwright.devices.proteus2000.protocol.record import Record
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.devices.proteus2000.tables.setup import SETUP
from cordwright.errors import CordwrightError
from cordwright.midi.errors import NoReplyError, RefusedError
from cordwright.model.parameter import Address, Parameter, Table
from cordwright_ui.cli.options import route_options
from cordwright_ui.cli.unit import with_unit

_layer_option = click.option(
    "--layer", type=click.IntRange(1, 4), default=1, show_default=True, help="For a layer's parameters."
)


def _find(word: str, *tables: Table) -> Parameter:
    for table in tables:
        if parameter := table.find(word):
            return parameter
    keys = [parameter.key for table in tables for parameter in table.values()]
    close = difflib.get_close_matches(word, keys, n=1)
    hint = f"Did you mean {close[0]}?" if close else "`cordwright parameters` lists them."
    raise click.UsageError(f'"{word}" is not a parameter that this command takes. {hint}')


def _address(client: Client, record: Record, parameter: Parameter, part: int) -> Address:
    address = Address(parameter.id, part if parameter.section.per_part else None)
    if address not in record:
        raise CordwrightError(f"The {client.model} has no {parameter.key} ({parameter.id}). Leave it out.")
    return address


@click.command()
@route_options
@_layer_option
@click.argument("ids", nargs=-1, required=True)
def get(layer: int, ids: tuple[str, ...], **where: Any) -> None:
    """Print parameters of the edit buffer, by ID or name."""
    parameters = [_find(word, PRESET, SETUP) for word in ids]

    async def work(client: Client) -> None:
        # Asking for one layer's parameter would mean changing a selector; a dump changes nothing.
        preset = (await client.read_preset()).preset if any(each.id in PRESET for each in parameters) else None
        setup = await client.read_setup() if any(each.id in SETUP for each in parameters) else None
        for parameter in parameters:
            record, part = (preset, layer - 1) if parameter.id in PRESET else (setup, client.basic_channel)
            assert record is not None
            click.echo(f"{parameter.id}={record[_address(client, record, parameter, part)]}")

    with_unit(work, where)


async def _value(client: Client, preset: Preset, address: Address, typed: str) -> int:
    parameter = PRESET[address.id]
    limits = parameter.limits
    with contextlib.suppress(NoReplyError, RefusedError):
        if not parameter.moving_limits and makes_sense(reported := await client.read_limits(address.id), parameter):
            limits = reported
    governing = preset.get(Address(parameter.governor or 0, address.part))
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
@click.argument("settings", nargs=-1, required=True, metavar="ID=VALUE...")
def set_(layer: int, settings: tuple[str, ...], **where: Any) -> None:
    """Change parameters of the edit buffer, and read them back.

    A whole number is the raw value. Anything else is read as the window shows it: 800Hz, C3, "Hall 1".
    """
    if wrong := [setting for setting in settings if not re.fullmatch(r"[^=]+=.+", setting)]:
        raise click.UsageError(f'"{wrong[0]}" is not of the form ID=VALUE, such as 1538=200.')
    typed = [(_find(word, PRESET), text) for word, text in (setting.split("=", 1) for setting in settings)]

    async def work(client: Client) -> None:
        preset = (await client.read_preset()).preset
        wanted: dict[Address, int] = {}
        for parameter, text in typed:
            address = _address(client, preset, parameter, layer - 1)
            wanted[address] = await _value(client, preset.with_values(wanted), address, text)
        for _ in range(3):
            for part in {address.part for address in wanted}:
                await client.edit_preset({at.id: value for at, value in wanted.items() if at.part == part}, part)
            found = (await client.read_preset()).preset
            if not (kept := [f"{at.id}={found[at]}" for at, value in wanted.items() if found[at] != value]):
                return
        raise CordwrightError(f"The {client.model} kept {', '.join(kept)}. Try values nearer to those.")

    with_unit(work, where)


@click.command()
def parameters() -> None:
    """List the parameters' IDs, names and ranges."""
    for each in sorted([*PRESET.values(), *SETUP.values()], key=lambda parameter: parameter.id):
        click.echo(f"{each.id:>4}  {each.key:<36} {each.minimum} to {each.maximum}")
