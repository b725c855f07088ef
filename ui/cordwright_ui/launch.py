"""Starting Qt and the window, on one asyncio loop."""

import asyncio
import builtins
import contextlib
import gc
import os
import signal
import sys
import time
import traceback
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TYPE_CHECKING

import cordwright_resources
from cordwright import storage
from cordwright.errors import CordwrightError
from cordwright.midi.port import Route

if TYPE_CHECKING:
    from cordwright_ui.window.main_window import MainWindow

_LIBRARIES = "On Debian or Ubuntu, ./run in Cordwright's folder installs the system libraries that Qt needs."


def launch(route: Route | None, device: int | None, files: list[Path], page: str = "edit", family: str = "") -> None:
    if sys.platform == "linux" and not any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise CordwrightError(
            "There is no display to open the window on: neither DISPLAY nor WAYLAND_DISPLAY is set. "
            "Run this on a desktop, or under xvfb-run. The commands in `cordwright --help` need no display."
        )
    gc.disable()  # all that is made while starting is kept, so looking for garbage only costs time
    plain_import = builtins.__import__
    try:
        from PySide6.QtCore import QtMsgType, qInstallMessageHandler
        from PySide6.QtGui import QIcon
        from PySide6.QtWidgets import QApplication
    except ImportError as error:
        raise CordwrightError(f"Qt could not be loaded: {error}. {_LIBRARIES}") from error
    # PySide's import hook reads every module's source in search of __feature__, which we do not use.
    builtins.__import__ = plain_import
    import qasync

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
        os._exit(1)

    qInstallMessageHandler(explain)
    application = QApplication(["cordwright", "-style", "fusion"])  # setStyle would have PySide set up QStyle
    qInstallMessageHandler(None)
    application.setApplicationName("Cordwright")
    application.setQuitOnLastWindowClosed(False)
    application.setWindowIcon(QIcon(str(cordwright_resources.path("icon.png"))))
    with asyncio.Runner(loop_factory=lambda: qasync.QEventLoop(application)) as runner:
        runner.run(_run(route, device, files, page, family))


async def _run(route: Route | None, device: int | None, files: list[Path], page: str, family: str) -> None:
    from cordwright_ui.models.session import Session
    from cordwright_ui.window.main_window import MainWindow

    loop = asyncio.get_running_loop()
    loop.set_default_executor(ThreadPoolExecutor(4))
    window = MainWindow(Session())
    sys.excepthook = lambda _kind, error, _trace: _survive(window, error)
    loop.set_exception_handler(
        lambda _loop, context: _survive(window, context.get("exception") or RuntimeError(context["message"]))
    )
    stopping: list[asyncio.Task[None]] = []

    def stop(*_signal: object) -> None:
        if not stopping:
            stopping.append(loop.create_task(window.shut_down(keep_edits=True)))

    for number in (signal.SIGINT, signal.SIGTERM):
        # Python runs this when it next wakes, which the MIDI lamps make it do several times a second.
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop))
    window.pages.use(family or window.pages.family)
    window.show_page(page.capitalize())
    window.show()
    with contextlib.suppress(TimeoutError):
        await asyncio.wait_for(window.painted.wait(), 1.0)
    gc.freeze()
    gc.enable()
    window.start(route, device, files, family)
    await window.finished.wait()


def _survive(window: "MainWindow", error: BaseException) -> None:
    """A bug of ours must not cost the user's edits."""
    log, session = storage.home() / "errors.log", window.session
    report = f"{time.strftime('%Y-%m-%d %H:%M:%S')}\n{''.join(traceback.format_exception(error))}\n"
    with contextlib.suppress(storage.FileError):
        session.recovery.save()
    for _, _, page in window.pages.all_pages():
        page.keep_unsaved()
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8", errors="replace") as file:
            file.write(report)
    except OSError:
        print(report, file=sys.stderr)
    session.notices.post(
        "bug", f"Something went wrong inside Cordwright ({error!r}). Save your work. Details are in {log}."
    )
