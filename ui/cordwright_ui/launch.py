"""Starting Qt and showing the window."""

import gc
import os
import sys
from pathlib import Path
from typing import TYPE_CHECKING

from cordwright.devices.connect import DEMO_ROUTE, Connector
from cordwright.devices.registry import DRIVERS, FAMILIES, KEYS
from cordwright.errors import CordwrightError
from cordwright.midi.port import Route
from cordwright_ui.no_console import show_unseen

if TYPE_CHECKING:
    from cordwright_ui.application import Application

_LIBRARIES = (
    "On Debian or Ubuntu, ./run in Cordwright's folder installs the system libraries that Qt needs."
    if sys.platform == "linux"
    else "Install Cordwright again, or unpack its whole archive, and check that the system is new enough for Qt 6."
)


def launch(
    route: Route | None,
    device: int | None,
    files: list[Path],
    page: str = "edit",
    family: str = "",
    *,
    demo_rack: bool = False,
) -> None:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise CordwrightError(
            "There is no display to open the window on: neither DISPLAY nor WAYLAND_DISPLAY is set. "
            "Run this on a desktop, or under xvfb-run. The commands in `cordwright --help` need no display."
        )
    gc.disable()  # until the window is built: nothing that is made on the way is garbage
    _load_family(family)
    application = _start_qt()
    from cordwright_ui.running import run
    from cordwright_ui.services.services import Services
    from cordwright_ui.window.main_window import MainWindow
    from cordwright_ui.window.starting import UnitsToConnect, show_with_first_sound, start, wanted_units

    def open_window() -> MainWindow:
        services = Services.new()
        wanted = (
            UnitsToConnect(is_demo_rack=True) if demo_rack else wanted_units(services.settings, route, device, family)
        )
        window = MainWindow(services, Connector(), wanted.family)
        opening = start(window, wanted, files, page.capitalize())
        if opening or (wanted.units and wanted.units[0].route == DEMO_ROUTE):
            show_with_first_sound(window, opening)
        else:
            window.show()
        return window

    run(application, open_window)


def _load_family(family: str) -> None:
    """Before Qt, since PySide reads through the source of every module that is imported after it."""
    for parts in (FAMILIES, DRIVERS):
        parts.get(family or KEYS[0])


def _start_qt() -> "Application":
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler

        from cordwright_ui.application import Application
    except ImportError as error:
        raise CordwrightError(f"Qt could not be loaded: {str(error).rstrip('.')}. {_LIBRARIES}") from error
    complaints: list[str] = []

    def explain(kind: QtMsgType, _context: object, message: str) -> None:
        if kind != QtMsgType.QtFatalMsg:
            complaints.append(message.strip())
            return
        # Qt would abort as soon as this returns.
        cause = next(iter(complaints), message).rstrip(".")
        print(
            f"Error: The window could not be opened: {cause}. Check the display. {_LIBRARIES}",
            file=sys.stderr,
            flush=True,
        )
        show_unseen(failed=True)
        os._exit(1)

    qInstallMessageHandler(explain)
    application = Application()
    qInstallMessageHandler(None)
    return application
