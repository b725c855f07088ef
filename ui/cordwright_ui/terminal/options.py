"""Options that several commands share."""

import re
import sys
from collections.abc import Callable
from typing import Any, TypeVar

import click

from cordwright.devices.registry import KEYS
from cordwright.midi.port import Route

_Command = TypeVar("_Command", bound=Callable[..., Any])


json_option = click.option("--json", "wants_json", is_flag=True, help="One JSON object a line.")


def route_options(command: _Command) -> _Command:
    """Those that say where a unit is."""
    options = (
        click.option("--port", metavar="P", help="Part of a MIDI port's name, demo[:MODEL], or tcp://HOST:PORT."),
        click.option("--in", "input", metavar="P", help="The input, if it is not the same port."),
        click.option("--out", "output", metavar="P", help="The output, if it is not the same port."),
        click.option(
            "--device-id", type=click.IntRange(0, 126), help="As it is sent, from 0. Only if several units answer."
        ),
        click.option("--family", type=click.Choice(KEYS), help="Needed only if units of several families answer."),
    )
    for option in reversed(options):
        command = option(command)
    return command


def names_a_port(where: dict[str, Any]) -> bool:
    """``where`` holds the values of ``route_options``."""
    return any(where[option] for option in ("port", "input", "output"))


def route_from(port: str | None, input: str | None, output: str | None) -> Route:
    input, output = input or port, output or port
    if not input or not output:
        raise click.UsageError(
            "Say where the unit is: --port P, or both --in and --out. `cordwright ports` lists them."
        )
    if input != output and any(name == "demo" or name.startswith(("tcp://", "demo:")) for name in (input, output)):
        raise click.UsageError("demo and tcp:// carry both directions: give them as --port alone.")
    names = {typed: todays_name(typed) for typed in {input, output}}
    return Route(names[input], names[output])


def todays_name(typed: str) -> str:
    if sys.platform != "win32" or not typed.rpartition(" ")[2].isdigit():
        return typed
    from cordwright.midi.port_names import without_windows_place
    from cordwright.midi.system import list_ports

    if (name := without_windows_place(typed, *list_ports())) != typed:
        click.echo(f'Using "{name}", which was once listed as "{typed}". Leave the number out: it changes.', err=True)
    return name


def _slots(_context: click.Context, _option: click.Parameter, typed: str | None) -> list[int]:
    if typed is None:
        return []
    parts = [re.fullmatch(r"\s*(\d{1,4})(?:-(\d{1,4}))?\s*", part) for part in typed.split(",")]
    ranges = [range(int(part[1]), int(part[2] or part[1]) + 1) if part else range(0) for part in parts]
    if not all(ranges):
        raise click.BadParameter("write it like 0-15 or 3,8,20-29.")
    return sorted({number for each in ranges for number in each})


def slot_options(command: _Command) -> _Command:
    kinds = "Such as presets, arps, map, tunings, setup, patterns or songs; repeatable."
    command = click.option(
        "--slots",
        callback=_slots,
        metavar="0-15",
        help="Only these user slots: of presets, or of the patterns or songs named.",
    )(command)
    return click.option("--only", metavar="KIND", multiple=True, help=kinds)(command)
