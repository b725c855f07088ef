"""Running the window on one asyncio loop, until it closes or a signal ends it."""

import asyncio
import contextlib
import signal
import sys
import time
import traceback
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import qasync
from PySide6.QtGui import QIcon

import cordwright_resources
from cordwright import storage
from cordwright_ui.application import Application
from cordwright_ui.window.main_window import MainWindow


def run(application: Application, window: MainWindow, start: Callable[[], object]) -> None:
    application.setWindowIcon(QIcon(str(cordwright_resources.path("icon.png"))))
    with asyncio.Runner(loop_factory=lambda: qasync.QEventLoop(application)) as runner:
        runner.run(_run(application, window, start))


async def _run(application: Application, window: MainWindow, start: Callable[[], object]) -> None:
    loop = asyncio.get_running_loop()
    loop.set_default_executor(ThreadPoolExecutor(4))
    sys.excepthook = lambda _kind, error, _trace: survive(window, error)
    loop.set_exception_handler(
        lambda _loop, context: survive(window, context.get("exception") or RuntimeError(context["message"]))
    )
    stopping: list[asyncio.Task[None]] = []

    def stop(*_signal: object) -> None:
        if not stopping:
            stopping.append(loop.create_task(window.shut_down(keep_edits=True)))

    for number in (signal.SIGINT, signal.SIGTERM):
        # Python runs this when it next wakes, which the MIDI lamps make it do several times a second.
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop))
    start()
    application.open_files_with(window.open_paths)
    await window.finished.wait()


def survive(window: MainWindow, error: BaseException) -> None:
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
