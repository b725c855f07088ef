"""Running the window on one asyncio loop, until it closes or a signal ends it."""

import asyncio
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
    offer_leftovers(window)
    application.open_files_with(window.open_paths)
    await window.finished.wait()
    if window.session.has_librarian:
        window.session.librarian.journal.close(keep=bool(stopping))


def offer_leftovers(window: MainWindow) -> None:
    """The pages' edits and the staged changes that a crash left behind. Nothing is imported unless there are some."""
    if any((storage.home() / "recovery" / "pages").glob("*.json")):
        from cordwright_ui.documents import recovery as pages

        pages.offer_leftovers(window.session, window.pages.page_for)
    if any((storage.home() / "recovery" / "staged").glob("*.json")):
        from cordwright_ui.models.library import recovery as staged

        staged.offer_leftovers(window.session)


def survive(window: MainWindow, error: BaseException) -> None:
    """A bug of ours must not cost the user's edits."""
    log, session, errors = storage.home() / "errors.log", window.session, [error]
    savers = [session.recovery.save, *(page.keep_unsaved for _, _, page in window.pages.all_pages())]
    for save in savers + ([session.librarian.journal.save] if session.has_librarian else []):
        try:
            save()
        except Exception as another:  # the bug may be in this very page, and the others still have to be saved
            errors.append(another)
    traces = "".join(line for each in errors for line in traceback.format_exception(each))
    report = f"{time.strftime('%Y-%m-%d %H:%M:%S')}\n{traces}\n"
    try:
        log.parent.mkdir(parents=True, exist_ok=True)
        with log.open("a", encoding="utf-8", errors="replace") as file:
            file.write(report)
    except OSError:
        print(report, file=sys.stderr)
    session.notices.post(
        "bug", f"Something went wrong inside Cordwright ({error!r}). Save your work. Details are in {log}."
    )
