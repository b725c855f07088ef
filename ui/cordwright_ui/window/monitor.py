"""The MIDI monitor."""

import asyncio
import time
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QObject, Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QTreeView, QWidget

from cordwright import storage
from cordwright.devices.registry import describe
from cordwright.library.traffic import KEPT, LoggedMessage, Traffic, as_text
from cordwright_ui.services.recent import last_folder
from cordwright_ui.services.services import Services
from cordwright_ui.widgets.basics import Button, column, row, tooltip
from cordwright_ui.widgets.dialogs import choose_new_file
from cordwright_ui.widgets.lists import Index
from cordwright_ui.widgets.theme import theme

_COLUMNS = {"Time": 96, "Way": 50, "Port": 130, "Message": 400, "Bytes": 240}
_REFRESH_INTERVAL = 0.15


class TrafficTable(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.passages: list[LoggedMessage] = []

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008 - Qt's own signature
        return 0 if parent.isValid() else len(self.passages)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(_COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        return list(_COLUMNS)[section] if role == Qt.ItemDataRole.DisplayRole else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        each = self.passages[index.row()]
        cells = (
            each.clock,
            "out" if each.outgoing else "in",
            each.port,
            describe(each.message),
            each.message[:1000].hex(" ").upper(),
        )
        return cells[index.column()] if role == Qt.ItemDataRole.DisplayRole else tooltip(cells[index.column()])

    def add(self, passages: list[LoggedMessage]) -> None:
        if passages:
            self.beginInsertRows(QModelIndex(), len(self.passages), len(self.passages) + len(passages) - 1)
            self.passages += passages
            self.endInsertRows()

    def clear(self) -> None:
        self.beginResetModel()
        self.passages = []
        self.endResetModel()


class Monitor(QDialog):
    def __init__(self, parent: QWidget, services: Services, traffic: Traffic) -> None:
        super().__init__(parent)
        self._services, self._seen = services, 0
        self._traffic = traffic
        self.setWindowTitle("MIDI Monitor")
        self.table, self._view = TrafficTable(self), QTreeView()
        self._view.setAccessibleName("MIDI traffic")
        self._view.setModel(self.table)
        self._view.setRootIsDecorated(False)
        self._view.setUniformRowHeights(True)
        for index, width in enumerate(_COLUMNS.values()):
            self._view.setColumnWidth(index, theme.px(width))
        self.routine = Button(
            "Show Background Traffic", self._start_again, tip="Names, limits, identity and the display"
        )
        self.pause = Button("Pause")
        for button in (self.routine, self.pause):
            button.setCheckable(True)
        self.save = Button("Save…", lambda: services.tasks.spawn(self._save()), tip="Save all the traffic as text")
        self.setLayout(
            column(self._view, row(self.routine, self.pause, None, Button("Clear", self._clear), self.save), margin=8)
        )
        self.resize(theme.px(940), theme.px(460))
        services.tasks.repeat(_REFRESH_INTERVAL, self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def _refresh(self) -> None:
        if self.isVisible() and not self.pause.isChecked():
            self._catch_up()

    def _catch_up(self) -> None:
        traffic, bar = self._traffic, self._view.verticalScrollBar()
        if len(self.table.passages) > 2 * KEPT:
            self.table.clear()
            self._seen = 0
        total = sum(traffic.counts.values())
        if total > self._seen:
            was_at_end, new = bar.value() == bar.maximum(), list(traffic.passages)[self._seen - total :]
            self._seen = total
            self.table.add([each for each in new if self.routine.isChecked() or not each.is_routine])
            if was_at_end:
                self._view.scrollToBottom()

    def _start_again(self) -> None:
        self.table.clear()
        self._seen = 0
        self._catch_up()

    def _clear(self) -> None:
        self._traffic.passages.clear()
        self._start_again()

    async def _save(self) -> None:
        suggestion = last_folder(self._services.settings) / time.strftime("midi-%Y-%m-%d-%H%M.txt")
        if path := await choose_new_file(self, "Save MIDI Traffic", suggestion, "Text (*.txt)"):
            passages = list(self._traffic.passages)
            await asyncio.to_thread(lambda: storage.write_atomically(path, as_text(passages).encode()))
            self._services.notices.remarked.emit(f"Saved {len(passages)} messages in {path}")
