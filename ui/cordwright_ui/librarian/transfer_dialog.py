"""The dialog of a transfer: what will happen, its progress, and how it went."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable, Mapping, Sequence
from functools import partial
from itertools import zip_longest
from typing import Any, Self

from PySide6.QtCore import QEvent, QRect, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QListWidget, QProgressBar, QPushButton, QWidget

from cordwright.errors import CordwrightError
from cordwright.library.transfers import Place, Progress, Transfer, duration
from cordwright.midi.errors import NotPutBackError
from cordwright.model.banks import Banks
from cordwright.model.family import Family
from cordwright_ui.librarian.slot_table import SlotTable
from cordwright_ui.services.tasks import Tasks
from cordwright_ui.widgets.basics import Button, Card, column, label, row
from cordwright_ui.widgets.theme import theme

CANCEL, CLOSE, RESUME, HIDE = "Cancel", "Close", "Resume", "Hide"
_ANY_HEIGHT = 10_000


class TransferDialog(QDialog):
    _cautions = 0

    def __init__(self, parent: QWidget, title: str, tasks: Tasks) -> None:
        super().__init__(parent.window())
        self._tasks = tasks
        self.has_stopped = False
        """A transfer has stood still in it, for any length of time."""
        self.setWindowTitle(title)
        self.heading, self.pace = label(role="title", wrap=True), label(role="dim", wrap=True)
        self.lines = QListWidget()
        self.lines.setAccessibleName("Details")
        self.lines.setWordWrap(True)
        self.lines.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.slots = SlotTable()
        self._slots_card = Card("", column(self.slots))
        self._slots_card.hide()
        self._tick_buttons = [
            Button(name, partial(self.slots.rows.tick_all, is_ticked), role="low")
            for name, is_ticked in (("Tick All", True), ("Tick None", False))
        ]
        self._bar = QProgressBar(textVisible=False)
        self._buttons = [QPushButton(autoDefault=False) for _ in range(4)]
        self._answer: asyncio.Future[str] = asyncio.get_running_loop().create_future()
        self._hide = QPushButton(HIDE, autoDefault=False)
        self._hide.setToolTip("The transfer goes on, and this comes back when it ends.")
        self._hide.clicked.connect(self.hide)
        for button in self._buttons:
            button.clicked.connect(lambda _checked, button=button: self._give(button.text()))
        buttons = row(self._hide, *self._tick_buttons, None, *reversed(self._buttons))
        body = column((self.lines, 1), (self._slots_card, 2))
        self.setLayout(column(self.heading, (body, 1), self._bar, self.pace, buttons, gap=8, margin=14))
        self.resize(theme.px(640), theme.px(420))

    @classmethod
    @contextlib.asynccontextmanager
    async def shown(cls, parent: QWidget, title: str, tasks: Tasks, *, is_modal: bool = False) -> AsyncIterator[Self]:
        dialog = cls(parent, title, tasks)
        dialog.setWindowModality(Qt.WindowModality.WindowModal if is_modal else Qt.WindowModality.NonModal)
        dialog._show_running(False)
        dialog.show()
        dialog.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)  # coming back, it must not catch typed keys
        try:
            yield dialog
        finally:
            dialog.accept()
            dialog.deleteLater()

    def _give(self, answer: str) -> None:
        if not self._answer.done():
            self._answer.set_result(answer)

    def reject(self) -> None:
        self._give(self._last)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        """Enter gives the answer that has the focus, but never one that gives up the transfer."""
        if event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif isinstance(button := self.focusWidget(), QPushButton) and button.text() != CANCEL:
            button.click()

    def _propose(self, button: QPushButton) -> None:
        button.setDefault(True)
        button.setFocus()

    def _offer(self, heading: str, answers: Sequence[str], lines: Sequence[str], cautions: Sequence[str] = ()) -> None:
        self._answer, self._last = asyncio.get_running_loop().create_future(), answers[-1]
        self.heading.setText(heading)
        self.lines.clear()
        self.lines.addItems([*(f"! {caution}" for caution in cautions), *lines])
        self._cautions = len(cautions)
        self._colour_cautions()
        self._fit_lines()
        for tick_button in self._tick_buttons:
            tick_button.hide()
        # The way out is always in the corner, so a second click that comes late starts nothing.
        for button, text in zip_longest(self._buttons, reversed(answers), fillvalue=""):
            assert isinstance(button, QPushButton)
            button.setText(str(text))
            button.setVisible(bool(text))
            button.setEnabled(True)
            button.setDefault(False)
        (self.lines if self._slots_card.isHidden() else self.slots).setFocus()

    def _colour_cautions(self) -> None:
        for place in range(self._cautions):
            self.lines.item(place).setForeground(theme.warning)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.StyleChange:  # as when the theme is changed
            self._colour_cautions()
        super().changeEvent(event)

    def _fit_lines(self) -> None:
        """Above the slots they take only the room that they need."""
        count, is_alone = self.lines.count(), self._slots_card.isHidden()
        self.lines.setVisible(is_alone or count > 0)
        room, metrics = QRect(0, 0, self.width() - theme.px(60), 0), self.lines.fontMetrics()
        wrapped = (
            metrics.boundingRect(room, Qt.TextFlag.TextWordWrap, self.lines.item(n).text()) for n in range(count)
        )
        self.lines.setMaximumHeight(_ANY_HEIGHT if is_alone else sum(each.height() + 3 for each in wrapped) + 4)

    def wait(self, heading: str) -> None:
        """For a few questions to the unit. On a bad cable they take long, so Cancel ends the calling task."""
        self._offer(heading, [CANCEL], [])
        self._bar.setRange(0, 0)
        self._bar.show()
        if task := asyncio.current_task():
            self._answer.add_done_callback(lambda _answer: task.cancel())

    async def choose(
        self,
        heading: str,
        answers: Sequence[str],
        lines: Sequence[str] = (),
        cautions: Sequence[str] = (),
        *,
        is_harmless: bool = False,
    ) -> str:
        """Escape gives the last answer. Enter gives the first if that ``is_harmless``."""
        self._offer(heading, answers, lines, cautions)
        if is_harmless:
            self._propose(self._buttons[len(answers) - 1])
        self._show_running(False)
        self.show()
        return await self._answer

    async def choose_slots(
        self,
        family: Family,
        changes: Mapping[Place, str],
        question: Callable[[list[Place]], str],
        answers: Sequence[str],
        lines: Sequence[str],
        cautions: Sequence[str],
    ) -> tuple[str, list[Place]]:
        """The answer, and the slots that are ticked. The first answer acts on those."""
        rows, go = self.slots.rows, self._buttons[len(answers) - 1]

        def follow_ticks() -> None:
            self.heading.setText(question(rows.ticked))
            go.setEnabled(bool(rows.ticked))

        self._slots_card.show()
        rows.offer(family, changes)
        self._offer(question(rows.ticked), answers, lines, cautions)
        for button in self._tick_buttons:
            button.setVisible(len(changes) > 1)
        self._show_running(False)
        self.show()
        rows.ticks_changed.connect(follow_ticks)
        try:
            return await self._answer, rows.ticked
        finally:
            rows.ticks_changed.disconnect(follow_ticks)

    def _show_running(self, is_running: bool) -> None:
        for widget in (self._bar, self.pace, self._hide):
            widget.setVisible(is_running)

    def _show(self, progress: Progress) -> None:
        total = self.slots.rows.rowCount()  # without those that were already the same
        count = max(0, total - (progress.total - progress.done))
        self._bar.setRange(0, total)
        self._bar.setValue(count)
        left = f"{count} of {total}, about {duration(progress.seconds_left)} left"
        self.pace.setText(left if progress.compared is None else "Keeping copies of what will be replaced…")
        self.slots.show_progress()
        self._tasks.retitle(self.pace.text())

    async def carry_out(
        self,
        heading: str,
        transfer: Transfer,
        unit: Callable[[], Banks],
        *,
        changes: Mapping[Place, str] | None = None,
        way_out: str = "",
        if_stopped: Sequence[str] = (),
    ) -> str:
        """Runs it, and offers to resume until it is complete. Returns the answer that ended it early, if any."""
        extra = [way_out] if way_out else []
        self._slots_card.show()
        self.slots.rows.follow(transfer, changes)
        while True:
            self._offer(heading, [*extra, CANCEL], [])
            self._show_running(True)
            running, cause = self._tasks.spawn(self._run(transfer, unit), heading), []
            try:
                either: list[asyncio.Future[Any]] = [running, self._answer]
                await asyncio.wait(either, return_when=asyncio.FIRST_COMPLETED)
            finally:
                running.cancel()
                await asyncio.wait([running])
                self.slots.show_progress()
                error = None if running.cancelled() else running.result()
                if isinstance(error, NotPutBackError) and (task := asyncio.current_task()) and task.cancelling():
                    raise error  # the dialog is going, and could no longer show it
            if not running.cancelled():
                cause = [str(error)] if error else []
                if transfer.is_complete and not cause:
                    return ""
            elif self._answer.done() and self._answer.result() == way_out:
                return way_out
            self.has_stopped = True
            summary, *failures = transfer.report()
            if (
                answer := await self.choose(
                    f"Stopped: {summary}", [RESUME, *extra, CLOSE], if_stopped, cause + failures
                )
            ) != RESUME:
                return answer

    async def _run(self, transfer: Transfer, unit: Callable[[], Banks]) -> CordwrightError | None:
        try:
            await transfer.run(unit(), self._show)
        except CordwrightError as error:
            return error
        return None
