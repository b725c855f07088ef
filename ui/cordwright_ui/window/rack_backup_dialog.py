"""Backing up every unit of the rack, with a row for each. The window can be used meanwhile."""

import asyncio
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QProgressBar, QPushButton, QWidget

from cordwright.errors import CordwrightError
from cordwright.library.rack import side_by_side
from cordwright.library.rack_backup import RackBackup, Saved
from cordwright.library.transfers import Progress, duration
from cordwright.midi.errors import NotPutBackError
from cordwright_ui.rack import first_backup
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.transferring import transferring
from cordwright_ui.services.tasks import NOT_PUT_BACK
from cordwright_ui.widgets.basics import Card, column, holding, label, row, scrolling
from cordwright_ui.widgets.theme import theme

_OFF = "It does not answer, so it was not backed up. Switch it on, check its cables, and back up again."
_STOPPED = "Stopped. Whatever was read is in a file that ends in .partial.syx."


class UnitRow(Card):
    def __init__(self, member: Connection) -> None:
        self.member, self.entry, self.is_saved = member, member.entry, False
        self.bar, self.verdict = QProgressBar(textVisible=False), label("Waiting for its port", "dim")
        self.details, self.problem = label(role="small", wrap=True), label(role="warning", wrap=True)
        self.bar.setAccessibleName(f"Backup of {member.title}")
        super().__init__(member.title, column(self.bar, self.details, self.problem, gap=3), None, self.verdict)
        for words in (self.details, self.problem):
            words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            words.hide()

    def show_progress(self, progress: Progress) -> None:
        self.bar.setRange(0, progress.total)
        self.bar.setValue(progress.done)
        self.verdict.setText(f"{progress.done} of {progress.total}, about {duration(progress.seconds_left)} left")

    def show_saved(self, saved: Saved) -> None:
        self.is_saved = True
        self.bar.hide()
        self.verdict.setText("Saved")
        self.details.setText("\n".join([saved.summary, *([saved.path.name] if saved.path else []), *saved.remarks]))
        self.details.show()

    def show_problem(self, text: str) -> None:
        self.bar.hide()
        self.verdict.setText("Not backed up")
        self.problem.setText(text)
        self.problem.show()


class RackBackupDialog(QDialog):
    def __init__(self, parent: QWidget, members: list[Connection], backup: RackBackup) -> None:
        super().__init__(parent)
        self._backup, self._is_stopped = backup, False
        self._running: set[asyncio.Task[Any]] = set()
        self._closed = asyncio.Event()
        self.setWindowTitle("Back Up the Rack")
        self.rows = [UnitRow(each) for each in members]
        self.heading, self.button = label("Backing up the rack…", "title"), QPushButton("Stop")
        self.put_away = QPushButton("Hide", autoDefault=False)
        self.put_away.setToolTip("The backup goes on, and this comes back when it ends.")
        self.put_away.clicked.connect(self.hide)
        where = label(f"Each unit gets a file in {backup.folder}", "dim", wrap=True)
        rows = scrolling(holding(column(*self.rows, None)))
        self.setLayout(column(self.heading, where, (rows, 1), row(self.put_away, None, self.button), gap=8, margin=14))
        self.resize(theme.px(640), theme.px(min(600, 120 + 76 * len(members))))
        self.button.clicked.connect(self.reject)

    def reject(self) -> None:
        """The first time it only stops, so that the outcome can be read."""
        if self._is_stopped:
            self._closed.set()
        self._is_stopped = True
        for task in self._running:
            task.cancel()

    async def run(self) -> None:
        self.show()
        try:
            await self.back_up_all()
            self.show()
            await self._closed.wait()
        finally:
            self.hide()
            self.deleteLater()

    async def back_up_all(self) -> None:
        await side_by_side(self.rows, lambda each: each.entry.route, self._take_turn)
        self._is_stopped = True
        self.heading.setText(f"{sum(each.is_saved for each in self.rows)} of {len(self.rows)} units backed up")
        self.button.setText("Close")
        self.put_away.hide()

    async def _take_turn(self, unit: UnitRow) -> None:
        """Each runs as its unit's own task, which the status bar or a disconnection can end alone."""
        if self._is_stopped:
            unit.show_problem("Stopped before its turn.")
            return
        self._running.add(task := unit.member.services.tasks.spawn(self._back_up(unit), "Backing up"))
        await asyncio.wait([task])
        if task.cancelled():
            unit.show_problem(_STOPPED)
        elif error := task.exception():
            unit.show_problem(str(error))

    async def _back_up(self, unit: UnitRow) -> None:
        member = unit.member
        if member.online_unit is None or member.entry.route != unit.entry.route:
            unit.show_problem(_OFF)
            return
        unit.verdict.setText("Asking what it will send…")
        try:
            with transferring(member, "backup"):
                unit.show_saved(await self._backup.back_up(member.entry, member.require_banks(), unit.show_progress))
            first_backup.settle(member)
        except CordwrightError as error:
            unit.show_problem(str(error))
            if isinstance(error, NotPutBackError):
                member.services.notices.post(NOT_PUT_BACK, str(error))
