"""``cordwright lcd``, ``press`` and ``turn``"""

import asyncio
import contextlib
from collections.abc import Iterator
from typing import Any

import click

from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.display import Display
from cordwright.devices.proteus2000.protocol.panel import Button, Rotary
from cordwright.devices.proteus2000.remote import Remote
from cordwright_ui.cli.options import route_options
from cordwright_ui.cli.unit import with_unit

_BUTTON = click.Choice([button.name.lower() for button in Button], case_sensitive=False)
_PRESS_TIME = 0.05


@contextlib.contextmanager
def _session(client: Client, held: str | None) -> Iterator[Remote]:
    remote = Remote(client)
    remote.open()
    try:
        if held:
            remote.hold(Button[held.upper()], True)
        yield remote
    finally:
        remote.close()


_hold_option = click.option("--hold", type=_BUTTON, help="Keep this button down meanwhile.")


@click.command()
@route_options
@click.option("--write", "lines", multiple=True, metavar="LINE", help="Show this instead; once for each row.")
def lcd(lines: tuple[str, ...], **where: Any) -> None:
    """Print the display's rows. A custom character is printed as *."""

    async def work(client: Client) -> None:
        display = Display(client)
        if lines:
            display.write(list(lines))
        else:
            click.echo("\n".join((await display.read()).lines()))

    with_unit(work, where)


@click.command()
@route_options
@_hold_option
@click.argument("buttons", nargs=-1, required=True, type=_BUTTON, metavar="BUTTON...")
def press(buttons: tuple[str, ...], hold: str | None, **where: Any) -> None:
    """Press buttons in turn: master edit multi audition save enter left right control."""

    async def work(client: Client) -> None:
        with _session(client, hold) as remote:
            for name in buttons:
                for pressed in (True, False):
                    remote.hold(Button[name.upper()], pressed)
                    await asyncio.sleep(_PRESS_TIME)

    with_unit(work, where)


@click.command(context_settings={"ignore_unknown_options": True})  # so that -3 is a number
@route_options
@_hold_option
@click.argument("clicks", type=click.IntRange(-8191, 8191))
def turn(clicks: int, hold: str | None, **where: Any) -> None:
    """Turn the data encoder: clockwise, or the other way for a negative number."""

    async def work(client: Client) -> None:
        with _session(client, hold) as remote:
            remote.turn(Rotary.ENCODER, clicks)
            await asyncio.sleep(_PRESS_TIME)

    with_unit(work, where)
