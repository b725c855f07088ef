"""Running the window on one asyncio loop, until it closes, or a signal or the system ends it."""

import asyncio
import gc
import signal
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor

import qasync
from PySide6.QtCore import QEventLoop, QTimer
from PySide6.QtGui import QIcon

import cordwright_resources
from cordwright import storage
from cordwright_ui.application import Application
from cordwright_ui.error_log import log_errors
from cordwright_ui.window.main_window import MainWindow

_LONGEST_LEAVING = 4000  # ms; after five seconds Windows says that we hold up the logout
_LONGEST_TURN = 0.001  # s; notes leave by a thread, which would otherwise wait 5 ms at a time while the window paints


def run(application: Application, open_window: Callable[[], MainWindow]) -> None:
    application.setWindowIcon(QIcon(str(cordwright_resources.path("icon.png"))))
    with asyncio.Runner(loop_factory=lambda: qasync.QEventLoop(application)) as runner:
        runner.run(_run(application, open_window))


async def _run(application: Application, open_window: Callable[[], MainWindow]) -> None:
    loop = asyncio.get_running_loop()
    loop.set_default_executor(ThreadPoolExecutor(4))
    window = open_window()
    tune_interpreter()
    sys.excepthook = lambda _kind, error, _trace: survive(window, error)
    loop.set_exception_handler(
        lambda _loop, context: survive(window, context.get("exception") or RuntimeError(context["message"]))
    )
    stopping: list[asyncio.Task[None]] = []

    def stop(*_signal: object) -> None:
        if not stopping:
            stopping.append(loop.create_task(window.shut_down(keep_edits=True)))

    def save_edits(*_manager: object) -> None:
        if errors := keep_unsaved(window):
            log_errors(errors)

    def leave() -> None:
        """The system may end the process as soon as this returns, so the unit is let go of in here."""
        if stopping or window.finished.is_set():
            return
        save_edits()
        stop()
        waiting = QEventLoop()
        stopping[0].add_done_callback(lambda _task: waiting.quit())
        QTimer.singleShot(_LONGEST_LEAVING, waiting, waiting.quit)
        waiting.exec()

    application.commitDataRequest.connect(save_edits)  # a logout that may yet be called off
    application.leave_with(leave)
    for number in (signal.SIGINT, signal.SIGTERM):
        # Python runs this when it next wakes, which the MIDI lamps make it do several times a second.
        signal.signal(number, lambda *_: loop.call_soon_threadsafe(stop))
    offer_leftovers(window)
    application.open_files_with(window.open_paths)
    await window.finished.wait()
    if window.open_librarian_model:
        window.open_librarian_model.journal.close(keep=bool(stopping))


def tune_interpreter() -> None:
    """Once the window is built. All that it is made of stays, so the search for garbage leaves it out."""
    gc.freeze()
    gc.enable()
    sys.setswitchinterval(_LONGEST_TURN)


def offer_leftovers(window: MainWindow) -> None:
    """The staged changes that a crash left behind. Nothing is imported unless there are some."""
    if any((storage.home() / "recovery" / "staged").glob("*.json")):
        from cordwright_ui.places import recovery as staged

        staged.offer_leftovers(window.librarian_model())


def keep_unsaved(window: MainWindow) -> list[BaseException]:
    """Puts all edits on disk at once, and gives what went wrong."""
    librarian, errors = window.open_librarian_model, list[BaseException]()
    savers = [page.keep_unsaved for _, _, page in window.pages.all_pages()]
    for save in savers + ([librarian.journal.save] if librarian else []):
        try:
            save()
        except Exception as error:  # a bug may be in this very page, and the others still have to be saved
            errors.append(error)
    return errors


def survive(window: MainWindow, error: BaseException) -> None:
    """A bug of ours must not cost the user's edits."""
    log = log_errors([error, *keep_unsaved(window)])
    window.services.notices.post(
        "bug", f"Something went wrong inside Cordwright ({error!r}). Save your work. Details are in {log}."
    )
