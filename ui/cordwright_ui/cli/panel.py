"""``cordwright lcd``, ``press`` and ``turn``"""

from collections.abc import Sequence
from enum import Enum
from typing import Any

import click

from cordwright.devices.registry import FRONT_PANELS, banks_of
from cordwright.library.safety import prepare
from cordwright.model.footprint import PLAYING, WORKING_THE_PANEL
from cordwright.model.unit import Unit
from cordwright_ui.terminal.options import route_options
from cordwright_ui.terminal.unit import with_unit_of

_NAMES = dict.fromkeys(name for panel in FRONT_PANELS.values() for name in panel.buttons)
_BUTTON = click.Choice(list(_NAMES), case_sensitive=False)


def _buttons(unit: Unit, names: Sequence[str]) -> list[Enum]:
    has = FRONT_PANELS[unit.family].buttons_of(unit)
    if strange := [name for name in names if name not in has]:
        raise click.UsageError(f"The {unit.model} has no button called {strange[0]}. It has: {' '.join(has)}.")
    return [has[name] for name in names]


async def _work_panel(unit: Unit, hold: str | None, names: Sequence[str] = (), clicks: int | None = None) -> None:
    panel, held, pressed = FRONT_PANELS[unit.family], _buttons(unit, [hold] if hold else []), _buttons(unit, names)
    footprint = WORKING_THE_PANEL
    # Naming the unit's own Save, Write or Record button is the user's yes to what it does.
    for risk in dict.fromkeys(panel.risks[button] for button in (*held, *pressed) if button in panel.risks):
        click.echo(f"That button of the {unit.title} can {risk.words}, of which no copy can be kept.", err=True)
        footprint |= risk.footprint
    await prepare(banks_of(unit), footprint)
    await panel.operate(unit, held, pressed, clicks)


_hold_option = click.option("--hold", type=_BUTTON, metavar="BUTTON", help="Keep this button down meanwhile.")


@click.command()
@route_options
@click.option("--write", "lines", multiple=True, metavar="LINE", help="Show this instead; once for each row.")
def lcd(lines: tuple[str, ...], **where: Any) -> None:
    """Print the display's rows. A custom character is printed as *."""

    async def work(unit: Unit) -> None:
        if lines:
            unit.declare(PLAYING)
            FRONT_PANELS[unit.family].write_display(unit, lines)
        else:
            click.echo("\n".join(await FRONT_PANELS[unit.family].read_display(unit)))

    with_unit_of([key for key, panel in FRONT_PANELS.items() if panel.has_display], work, where, writes=bool(lines))


@click.command()
@route_options
@_hold_option
@click.argument("buttons", nargs=-1, required=True, type=_BUTTON, metavar="BUTTON...")
def press(buttons: tuple[str, ...], hold: str | None, **where: Any) -> None:
    """Press buttons in turn.

    \b
    Proteus 2000 family: master edit multi audition save enter left right control
    Command Stations also: play stop record tap song pattern preset mix compare
      song-edit pattern-edit preset-edit global controllers arp midi
      display-select display-edit trigger-mode track1 ... track16
    DP/4: a b c d config select edit system left right cancel write foot1 foot2
    """
    with_unit_of(FRONT_PANELS, lambda unit: _work_panel(unit, hold, buttons), where, writes=True)


@click.command(context_settings={"ignore_unknown_options": True})  # so that -3 is a number
@route_options
@_hold_option
@click.argument("clicks", type=click.IntRange(-8191, 8191))
def turn(clicks: int, hold: str | None, **where: Any) -> None:
    """Turn the data encoder: clockwise, or the other way for a negative number."""
    with_unit_of(FRONT_PANELS, lambda unit: _work_panel(unit, hold, clicks=clicks), where, writes=True)
