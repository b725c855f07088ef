"""A transfer's slots: with a tick for each before a write, and then with how far each has come."""

from collections.abc import Callable, Mapping
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QStyle, QStyledItemDelegate, QStyleOptionViewItem, QTableView

from cordwright.library.transfers import Place, ReadTransfer, Transfer, WriteTransfer
from cordwright.model.banks import Bank
from cordwright.model.family import Family
from cordwright.model.patch import plain_name
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.lists import Index
from cordwright_ui.widgets.row_table import RowTable
from cordwright_ui.widgets.theme import theme

_SLOT, _WORDS, _STATE = range(3)
_Role = Qt.ItemDataRole


class SlotRows(QAbstractTableModel):
    ticks_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.places: list[Place] = []
        self.transfer: Transfer | None = None
        self._changes: Mapping[Place, str] = {}
        self._unticked: set[Place] = set()
        self._title: Callable[[Bank, int], str] = lambda bank, _number: bank.title

    def offer(self, family: Family, changes: Mapping[Place, str]) -> None:
        """All are ticked at first."""
        self._title = lambda bank, number: bank.slot_title(family.label(bank.kind, number))
        self._reset(list(changes), changes, None)

    def follow(self, transfer: Transfer, changes: Mapping[Place, str] | None) -> None:
        """Only the slots in ``changes``, if that is given."""
        self._title = transfer.title
        self._reset(list(changes or transfer.places), changes or {}, transfer)

    def _reset(self, places: list[Place], changes: Mapping[Place, str], transfer: Transfer | None) -> None:
        self.beginResetModel()
        self.places, self._changes, self.transfer, self._unticked = places, changes, transfer, set()
        self.endResetModel()

    @property
    def ticked(self) -> list[Place]:
        return [place for place in self.places if place not in self._unticked]

    def tick_all(self, is_ticked: bool) -> None:
        self._untick(set() if is_ticked else set(self.places))

    def toggle(self, row: int) -> None:
        if row >= 0 and not self.transfer:
            self._untick(self._unticked ^ {self.places[row]})

    def _untick(self, places: set[Place]) -> None:
        self._unticked = places
        self.dataChanged.emit(self.index(0, _SLOT), self.index(len(self.places) - 1, _STATE))
        self.ticks_changed.emit()

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008 - Qt's own signature
        return 0 if parent.isValid() else len(self.places)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return _STATE + 1

    def _words(self, place: Place) -> str:
        patches = self.transfer.patches if isinstance(self.transfer, ReadTransfer | WriteTransfer) else {}
        return self._changes.get(place) or (plain_name(patches[place].name) if place in patches else "")

    def _state(self, place: Place) -> tuple[str, QColor]:
        if (transfer := self.transfer) is None:
            return "stays as it is" * (place in self._unticked), theme.dim
        is_written = isinstance(transfer, WriteTransfer) and place in transfer.written
        if place in transfer.done:
            if isinstance(transfer, ReadTransfer):
                return ("✓ read", theme.good) if transfer.patches[place].data else ("empty", theme.dim)
            return "✓ written" if is_written else "✓ the same", theme.good
        if place in transfer.failures:
            return "! failed", theme.warning
        if place == transfer.current:
            return "writing…" if isinstance(transfer, WriteTransfer) else "reading…", theme.accent
        return ("! not read back", theme.warning) if is_written else ("", theme.dim)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        place, column = self.places[index.row()], index.column()
        if role == _Role.DisplayRole:
            return (
                self._title(*place)
                if column == _SLOT
                else self._words(place)
                if column == _WORDS
                else self._state(place)[0]
            )
        if role == _Role.ForegroundRole:
            is_dim = column == _SLOT or place in self._unticked
            return self._state(place)[1] if column == _STATE else theme.dim if is_dim else theme.text
        if role == _Role.CheckStateRole and column == _SLOT and not self.transfer:
            return Qt.CheckState.Unchecked if place in self._unticked else Qt.CheckState.Checked
        return tooltip(f"{self._title(*place)}  {self._words(place)}") if role == _Role.ToolTipRole else None


class _TickDelegate(QStyledItemDelegate):
    """The style sheet draws the box, but could put a tick in it only from an image file."""

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if index.data(_Role.CheckStateRole) == Qt.CheckState.Checked:
            self.initStyleOption(filled := QStyleOptionViewItem(option), index)
            box = option.widget.style().subElementRect(
                QStyle.SubElement.SE_ItemViewItemCheckIndicator, filled, option.widget
            )
            paint.text(painter, box, "✓", theme.on_accent, font=theme.bold)


class SlotTable(RowTable):
    """A click anywhere on a row, or Space, changes its tick."""

    def __init__(self) -> None:
        super().__init__("Slots")
        self.rows = SlotRows()
        self.setModel(self.rows)
        self.setItemDelegateForColumn(_SLOT, _TickDelegate(self))
        (header := self.horizontalHeader()).hide()
        header.resizeSection(_SLOT, theme.px(170))
        header.setSectionResizeMode(_WORDS, QHeaderView.ResizeMode.Stretch)
        header.resizeSection(_STATE, theme.px(100))
        self.clicked.connect(lambda index: self.rows.toggle(index.row()))

    def show_progress(self) -> None:
        rows = self.rows
        if rows.transfer and (current := rows.transfer.current) and current in rows.places and not self.underMouse():
            self.scrollTo(rows.index(rows.places.index(current), _SLOT), QTableView.ScrollHint.PositionAtCenter)
        self.viewport().update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            self.selectRow(self.currentIndex().row())
            self.rows.toggle(self.currentIndex().row())
        else:
            super().keyPressEvent(event)
