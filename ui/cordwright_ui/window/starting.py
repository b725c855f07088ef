"""What the window does at the start: connect, open files, and offer what a crash left behind."""

import asyncio
from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

from PySide6.QtCore import QTimer

from cordwright import storage
from cordwright.devices.connect import DEMO_ROUTE, demo_family
from cordwright.devices.registry import KEYS
from cordwright.errors import CordwrightError
from cordwright.library.rack import RackUnit
from cordwright.midi.identity import ANY_DEVICE
from cordwright.midi.port import Route
from cordwright_ui.editing.recovery import UnsavedEdits, offer_leftovers
from cordwright_ui.rack import connection
from cordwright_ui.rack.remembered import is_from_later_release, remembered_units
from cordwright_ui.services.notices import Level
from cordwright_ui.services.settings import Settings
from cordwright_ui.window.main_window import MainWindow

_LONGEST_UNSEEN = 500  # ms
_LATER_RACK = "The rack was remembered by a newer Cordwright, so it is left as it is. Update Cordwright to use it."
_WELCOME = "No unit is connected. Connect yours or try a virtual one; files can be edited without either."


class UnitsToConnect(NamedTuple):
    """The units to connect to, as far as they are known."""

    units: Sequence[RackUnit] = ()
    family: str = KEYS[0]
    """Whose pages show first."""
    is_demo_rack: bool = False


def wanted_units(settings: Settings, route: Route | None, device: int | None, family: str = "") -> UnitsToConnect:
    """The one that was named, or else those that are remembered."""
    units = [RackUnit(route, family, ANY_DEVICE if device is None else device)] if route else remembered_units(settings)
    if len(units) == 1 and not route and family not in ("", units[0].family or KEYS[0]):
        units = []
    first = next((each.family or demo_family(each.route) for each in units), "")
    return UnitsToConnect(units, family or first or KEYS[0])


def start(window: MainWindow, wanted: UnitsToConnect, files: list[Path], page: str = "") -> "asyncio.Task[Any] | None":
    """It gives the task that opens the files to be edited, if there are any."""
    notices, tasks, settings = window.services
    for path in storage.set_damaged_caches_aside():
        remedy = "Import that name list again" if "imported" in path.name else "It is read from the unit again"
        text = f"A cache was damaged, and has been set aside as {path}. {remedy}; no sound is affected."
        notices.post("cache", text, "warning")
    if is_from_later_release(settings):
        notices.post("rack", _LATER_RACK, "warning")
    window.pages.use(wanted.family)
    window.pages.show_page(page or window.pages.title)
    window.rack.changed.connect(lambda: notices.withdraw(connection.TOPIC))
    if wanted.is_demo_rack:
        tasks.spawn(window.rack.add_demo_rack())
    elif wanted.units:
        for unit in wanted.units:
            if len(wanted.units) > 1 and unit.family and unit.device != ANY_DEVICE:
                window.rack.wait_for(unit)
            else:
                tasks.spawn(_connect(window, unit, shows_it=not files))  # files say what is wanted
    elif not files:
        _offer_units(window, _WELCOME, "info")
    opening = window.open_paths(files)
    offer_leftovers(window.services, partial(_restore, window))
    window.inputs.use_keyboard(settings.get("keyboard", ""))
    window.learn.start()
    return opening


def show_with_first_sound(window: MainWindow, opening: "asyncio.Task[Any] | None") -> None:
    """A file's sound or the demo's is there in a moment, and painting an empty editor first would only delay it."""
    timer = QTimer(window, singleShot=True)
    timer.timeout.connect(window.show)
    timer.start(_LONGEST_UNSEEN)

    def show_now(*_cause: object) -> None:
        if timer.isActive():
            timer.start(0)

    if opening:
        opening.add_done_callback(show_now)
    else:
        window.windowTitleChanged.connect(show_now)


async def _restore(window: MainWindow, edits: UnsavedEdits) -> bool:
    """On the unit that they were made for, if that is still in the rack."""
    for member in window.rack.members:
        if (member.family, member.title) == (edits.edited.family, edits.unit):
            window.rack.show(member)
    page = window.pages.page_for(edits.edited)
    return page is not None and await page.recover(edits)


async def _connect(window: MainWindow, wanted: RackUnit, *, shows_it: bool = True) -> None:
    try:
        connected = await window.rack.connect_to(wanted.route, wanted.device, wanted.family)
    except CordwrightError as error:
        _offer_units(window, str(error), "error")
        return
    if shows_it:
        title = window.pages.title
        window.rack.show(connected)
        window.pages.show_page(title)


def _offer_units(window: MainWindow, text: str, level: Level) -> None:
    choices = {
        "Connect…": window.commands.actions["connect"].trigger,
        "Try the Demo": lambda: window.services.tasks.spawn(_connect(window, RackUnit(DEMO_ROUTE))),
    }
    window.services.notices.post(connection.TOPIC, text, level, choices)
