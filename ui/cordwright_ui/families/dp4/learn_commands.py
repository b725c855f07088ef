"""Learning in the window: the question, the progress and the result, and files of what has been learnt."""

import asyncio
from collections.abc import Callable, Coroutine
from functools import partial
from typing import Any, TypeVar

from PySide6.QtWidgets import QWidget

from cordwright.devices.dp4 import dumps, layout_store, learning
from cordwright.devices.dp4.borrowed_buffer import put_back
from cordwright.devices.dp4.client import Client
from cordwright.devices.dp4.live import LiveEdits
from cordwright.errors import CordwrightError
from cordwright.library import safety
from cordwright.library.transfers import duration
from cordwright.midi.errors import NotPutBackError
from cordwright.model.footprint import Area
from cordwright.model.patch import Patch
from cordwright_ui.families.dp4.buffer import algorithm_names
from cordwright_ui.families.dp4.sync import Dp4Sync
from cordwright_ui.librarian.transfer_dialog import CANCEL, CLOSE, TransferDialog
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.transferring import transferring
from cordwright_ui.services.recent import last_folder
from cordwright_ui.services.tasks import NOT_PUT_BACK, Tasks
from cordwright_ui.widgets.dialogs import choose_files, choose_new_file
from cordwright_ui.widgets.theme import theme

LEARN, PUT_BACK = "Learn", "Put It Back"
_KINDS = f"DP/4 layouts (*{layout_store.SUFFIX})"
_STEPS = 1000
_WHY = (
    "Where a DP/4 preset keeps each value is not published. Cordwright finds out by changing one parameter at a time "
    "and seeing which bytes move. It remembers the answer for this firmware."
)
_Result = TypeVar("_Result")


class LearningDialog(TransferDialog):
    def __init__(self, parent: QWidget, title: str, tasks: Tasks) -> None:
        super().__init__(parent, title, tasks)
        self.resize(self.width(), theme.px(260))

    def show_progress(self, share: float, words: str) -> None:
        self._bar.setRange(0, _STEPS)
        self._bar.setValue(round(_STEPS * share))
        self.pace.setText(f"{words}…")
        self._tasks.retitle(words)

    async def watch(self, heading: str, lines: list[str], work: Coroutine[Any, Any, _Result]) -> _Result | None:
        """None if it was cancelled. It returns only once the work has put the unit back."""
        self._offer(heading, [CANCEL], lines)
        self._show_running(True)
        self.show_progress(0, "Asking the unit")
        running = self._tasks.spawn(self._outcome(work), heading)
        try:
            either: list[asyncio.Future[Any]] = [running, self._answer]
            await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
        finally:
            self._buttons[0].setEnabled(False)
            running.cancel()
            await asyncio.wait([running])
            if not running.cancelled() and isinstance(error := running.result(), NotPutBackError):
                raise error
        if running.cancelled():
            return None
        if isinstance(outcome := running.result(), CordwrightError):
            raise outcome
        result: _Result = outcome
        return result

    @staticmethod
    async def _outcome(work: Coroutine[Any, Any, _Result]) -> _Result | CordwrightError:
        try:
            return await work
        except CordwrightError as error:
            return error


class LearnCommands:
    def __init__(self, window: QWidget, connection: Connection, sync: Dp4Sync) -> None:
        self._window, self._connection, self._sync = window, connection, sync
        self._notices, self._tasks, self._settings = connection.services

    def _require_live(self) -> LiveEdits:
        self._connection.require_as(Client)
        assert self._sync.model.live is not None
        return self._sync.model.live

    async def learn(self, *, everything: bool = False) -> None:
        live, title = self._require_live(), self._connection.title
        if not (held := live.preset):
            raise CordwrightError(f"The edit buffer of the {title} has not been read yet. Try again in a moment.")
        new = learning.to_learn(live.client.system_version, held, everything=everything)
        wanted = new or learning.to_learn(live.client.system_version, held, everything=everything, again=True)
        what = f"{len(wanted)} algorithms" if everything and len(wanted) > 4 else algorithm_names(wanted)
        lines = [
            _WHY,
            f"It takes about {duration(len(wanted) * learning.SECONDS_EACH)}, and you can cancel at any time.",
        ]
        caution = learning.CAUTION_FOR_ALL if everything else learning.CAUTION
        with transferring(self._connection, "learning session"):
            async with LearningDialog.shown(self._window, "Learn", self._tasks) as dialog:
                question = f"Learn {what} from the {title}{'' if new else ' again'}?"
                if await dialog.choose(question, [LEARN, CANCEL], lines, [caution]) != LEARN:
                    return
                work = partial(learning.learn, everything=everything, again=not new, on_progress=dialog.show_progress)
                if (result := await self._run(dialog, f"Learning {what}", work)) is None:
                    return
        async with LearningDialog.shown(self._window, "Learn", self._tasks) as dialog:
            await dialog.choose(result[0], [CLOSE], result[1], is_harmless=True)

    async def _run(
        self, dialog: LearningDialog, heading: str, work: Callable[..., Coroutine[Any, Any, learning.Report]]
    ) -> tuple[str, list[str]] | None:
        """The result's heading and its lines; None if that is a notice, which has to outlast the dialog."""
        live = self._require_live()
        before = set(layout_store.for_firmware(live.client.system_version).known)
        copy: list[Patch] = []

        async def paused() -> learning.Report:
            await self._sync.leave_plain()
            async with live.paused():
                copy.append(await live.snapshot())
                return await work(live.client, safety)

        try:
            report = await dialog.watch(heading, ["Leave the unit's panel alone until this has finished."], paused())
        except NotPutBackError as error:
            self._offer_to_put_back(str(error), copy[0])
            return None
        except CordwrightError as error:
            report, heading, lines = None, "Learning stopped.", [str(error)]
        else:
            heading, lines = "Learning was cancelled. The edit buffer is as it was.", []
        finally:
            self._sync.use_what_is_learnt()
        if report:
            return report.summary, report.lines()
        kept = [each for each in layout_store.for_firmware(live.client.system_version).known if each not in before]
        return heading, [*lines, f"Learnt, and kept: {algorithm_names(kept)}." if kept else "Nothing new was learnt."]

    def _offer_to_put_back(self, text: str, copy: Patch) -> None:
        text = "\n".join(line for line in text.splitlines() if "--put-back" not in line)
        retry = {PUT_BACK: lambda: self._tasks.spawn(self._put_back(text, copy), "Putting the edit buffer back")}
        self._notices.post(NOT_PUT_BACK, text, "error", retry)

    async def _put_back(self, text: str, copy: Patch) -> None:
        is_done = False
        try:
            live, banks = self._require_live(), self._connection.require_banks()
            path = await safety.keep_live(banks, Area.EDIT_BUFFER, copy)
            with transferring(self._connection, "learning session"):
                async with live.paused():
                    await put_back(live.client, safety, dumps.dump_in(copy), path, self._tasks.retitle)
            is_done = True
            self._notices.remarked.emit("The edit buffer is as it was before learning.")
        except NotPutBackError as error:
            text = str(error)
        finally:
            if not is_done:
                self._offer_to_put_back(text, copy)

    async def export_file(self) -> None:
        suggestion = last_folder(self._settings) / f"DP4 layouts{layout_store.SUFFIX}"
        if path := await choose_new_file(self._window, "Export DP/4 Layouts", suggestion, _KINDS):
            live = self._sync.model.live
            firmware = live.client.system_version if live else None
            self._notices.remarked.emit(await asyncio.to_thread(layout_store.export_file, path, firmware))

    async def import_file(self) -> None:
        for path in await choose_files(self._window, "Import DP/4 Layouts", last_folder(self._settings), _KINDS):
            results = await asyncio.to_thread(layout_store.import_file, path)
            self._sync.use_what_is_learnt()
            words, live = [each.words for each in results], self._sync.model.live
            if live and (own := live.client.system_version) not in (each.firmware for each in results):
                words.append(f"The {self._connection.title} is of {own.title}, so it uses none of them.")
            self._notices.post("layouts", " ".join(words), "info")
