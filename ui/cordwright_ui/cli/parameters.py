"""``cordwright get``, ``set`` and ``parameters``"""

import re
from collections.abc import Iterable
from typing import Any

import click

from cordwright.devices.registry import PARAMETER_ACCESS
from cordwright.library import safety
from cordwright.model.parameter_words import unknown
from cordwright.model.remote_control import Listing, Part
from cordwright.model.unit import Unit
from cordwright_ui.terminal.options import names_a_port, route_options
from cordwright_ui.terminal.unit import not_for, with_any_unit, with_unit_of

_layer_option = click.option(
    "--layer", type=click.IntRange(1, 4), default=1, show_default=True, help="For a layer's parameters."
)
_element_option = click.option(
    "--element",
    type=click.IntRange(1, 32),
    help="A setup's channel (else the basic one), trigger or knob, or a DP/4's unit (else 1).",
)


def _check(words: Iterable[str]) -> None:
    """What no family has is refused before a port is opened."""
    families = PARAMETER_ACCESS.values()
    for word in words:
        if not any(family.knows(word) for family in families):
            raise click.UsageError(str(unknown(word, *(table for family in families for table in family.tables))))


def _part(layer: int, element: int | None) -> Part:
    is_given = click.get_current_context().get_parameter_source("layer") != click.core.ParameterSource.DEFAULT
    return Part(layer if is_given else None, element)


@click.command()
@route_options
@_layer_option
@_element_option
@click.argument("ids", nargs=-1, required=True)
def get(layer: int, element: int | None, ids: tuple[str, ...], **where: Any) -> None:
    """Print parameters of the edit buffer or the current setup, by ID or name."""
    _check(ids)

    async def work(unit: Unit) -> None:
        if unit.family not in PARAMETER_ACCESS:
            raise not_for(unit)
        for id, value in await PARAMETER_ACCESS[unit.family].get(unit, ids, _part(layer, element)):
            click.echo(f"{id}={value}")

    with_any_unit(work, where)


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
    typed = [(word, text) for word, text in (setting.split("=", 1) for setting in settings)]
    _check(word for word, _ in typed)

    async def work(unit: Unit) -> None:
        await PARAMETER_ACCESS[unit.family].set(unit, typed, _part(layer, element), safety)

    with_unit_of(PARAMETER_ACCESS, work, where, writes=True)


@click.command()
@route_options
@_element_option
def parameters(element: int | None, **where: Any) -> None:
    """List the parameters' IDs, names and ranges: a family's, or with --port those that a unit has now."""

    async def work(unit: Unit) -> Iterable[Listing]:
        return await PARAMETER_ACCESS[unit.family].listing_on(unit, Part(element=element))

    if names_a_port(where):
        listings = with_unit_of(PARAMETER_ACCESS, work, where)
    elif (family := where["family"] or next(iter(PARAMETER_ACCESS))) in PARAMETER_ACCESS:
        listings = PARAMETER_ACCESS[family].listing()
    else:
        raise click.UsageError(f"Only these families have parameters to list: {', '.join(PARAMETER_ACCESS)}.")
    for title, listed in listings:
        lines = (f"{each.id:>4}  {each.key:<36} {each.minimum} to {each.maximum}" for each in listed)
        click.echo("\n".join([title, *lines] if title else lines))
