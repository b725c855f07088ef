"""A pane's list. Before a drop, it shows where the sounds will land."""

from collections.abc import Sequence

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QDrag,
    QDragLeaveEvent,
    QDragMoveEvent,
    QDropEvent,
    QFocusEvent,
    QKeyEvent,
    QPainter,
    QPaintEvent,
)
from PySide6.QtWidgets import QAbstractItemView, QStyledItemDelegate

from cordwright_ui.librarian.dragging import DraggedRows
from cordwright_ui.librarian.dropping import accept_drop, is_worth_telling, refusal, refuse_drop
from cordwright_ui.librarian.rows import COLUMNS, RowDelegate, Rows
from cordwright_ui.places.librarian import Librarian, fitted
from cordwright_ui.places.place import DropPosition
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.lists import LongList
from cordwright_ui.widgets.theme import blend, theme

_EDGE = 0.18
_MOST_NAMED = 600
HIDDEN_SLOTS = "Clear the search and filters first: they hide slots that could be replaced."


def is_for_the_page(event: QKeyEvent) -> bool:
    """Letters play notes, and digits rate."""
    return event.text().isalnum() and not event.modifiers() & Qt.KeyboardModifier.ControlModifier


class RowsView(LongList):
    def __init__(self, name: str, rows: Rows, delegate: type[QStyledItemDelegate]) -> None:
        super().__init__(name, rows, delegate)
        self.rows, self.empty_text = rows, ""

    def selected(self) -> list[int]:
        """Rows of the place, in order."""
        selection = self.selectionModel().selection()
        parts = map(selection.at, range(selection.count()))
        lines = sorted({line for part in parts for line in range(part.top(), part.bottom() + 1)})
        return [self.rows.shown[line] for line in lines]

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.shown:
            empty = self.empty_text or self.rows.place.empty_text
            words = "Nothing matches. Try a wider search." if self.rows.is_narrowed and self.rows.cards else empty
            with paint.painting(self.viewport()) as painter:
                paint.remark(painter, self.viewport().rect(), words)


class Table(RowsView):
    focused = Signal()
    stepped = Signal(int)
    """One row of the place has been selected."""
    opened = Signal(int)
    hinted = Signal(str)

    def __init__(self, librarian: Librarian) -> None:
        super().__init__("Sounds", Rows(librarian), RowDelegate)
        self._librarian = librarian
        self.landing: DropPosition | None = None
        self.arriving: list[str] = []
        """The names of the first of those that would land."""
        self.setSelectionMode(QAbstractItemView.SelectionMode.ExtendedSelection)
        self.setDragDropMode(QAbstractItemView.DragDropMode.DragDrop)
        self.setDropIndicatorShown(False)
        self.selectionModel().selectionChanged.connect(self._selection_changed)
        self.doubleClicked.connect(self._open)

    @property
    def hides_slots(self) -> bool:
        return self.rows.place.has_fixed_slots and len(self.rows.shown) < len(self.rows.place.cards)

    def select(self, lines: range) -> None:
        selection = QItemSelection(self.rows.index(lines.start, 0), self.rows.index(lines.stop - 1, 0))
        self.selectionModel().select(selection, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def _selection_changed(self) -> None:
        parts = self.selectionModel().selection()
        if parts.count() == 1 and parts.at(0).height() == 1:
            self.stepped.emit(self.rows.shown[parts.at(0).top()])

    def _open(self, index: QModelIndex) -> None:
        """Qt's current row need not be highlighted: focus alone gives a list one, and Ctrl+click leaves one."""
        if self.selectionModel().isSelected(index):
            self.opened.emit(self.rows.shown[index.row()])
        elif len(rows := self.selected()) == 1:
            self.opened.emit(rows[0])

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.focused.emit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self._open(self.currentIndex())
        elif is_for_the_page(event):
            event.ignore()
        else:
            super().keyPressEvent(event)

    def carried(self) -> DraggedRows:
        return DraggedRows(self.rows.place, self.selected())

    def startDrag(self, _actions: Qt.DropAction) -> None:
        drag, data = QDrag(self), self.carried()
        if not data.hasUrls():
            self.hinted.emit("To take these out of Cordwright, use Export: they have to be fetched first.")
        drag.setMimeData(data)
        drag.exec(Qt.DropAction.CopyAction | Qt.DropAction.MoveAction, Qt.DropAction.CopyAction)

    def _landing_at(self, point: QPointF) -> DropPosition:
        place, line = self.rows.place, self.rowAt(int(point.y()))
        if line < 0:
            return DropPosition(len(place.cards))
        depth = (point.y() - self.rowViewportPosition(line)) / self.rowHeight(line)
        if place.has_fixed_slots and _EDGE <= depth <= 1 - _EDGE:
            return DropPosition(self.rows.shown[line], is_between=False)
        return DropPosition(self.rows.shown[line] + (depth > 0.5))

    def dragEnterEvent(self, event: QDragMoveEvent) -> None:
        event.accept()
        self.setState(QAbstractItemView.State.DraggingState)

    def _refusal(self, event: QDropEvent) -> str:
        return refusal(self._librarian, event, self.rows.place) or HIDDEN_SLOTS * self.hides_slots

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        super().dragMoveEvent(event)  # for scrolling at the edges
        if why_not := self._refusal(event):
            self._show_landing(None, why_not)
        else:
            self._aim(event)
        event.setDropAction(Qt.DropAction.CopyAction)  # or a file manager would delete its file
        event.setAccepted(not why_not or is_worth_telling(why_not))

    def _aim(self, event: QDragMoveEvent) -> None:
        data, place, landing = event.mimeData(), self.rows.place, self._landing_at(event.position())
        count, self.arriving = 1, ["The file's sounds, from here on"]
        moved: Sequence[int] = ()
        if isinstance(data, DraggedRows):
            count, self.arriving = len(data.rows), [data.place.cards[row].name for row in data.rows[:_MOST_NAMED]]
            if data.place is place and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
                moved = data.rows
        if moved and landing.is_between:
            action, first = "Move to", landing.row - sum(row < landing.row for row in moved)
        else:
            landing = fitted(landing, count, place)
            action, first = "Insert at" if landing.is_between else "Swap with" if moved else "Replace", landing.row
        slots = place.slot_label(first) + f" to {place.slot_label(first + count - 1)}" * (count > 1)
        self._show_landing(landing, f"{action} {slots}" if place.is_ordered else f"Add to {place.title}")

    def _show_landing(self, landing: DropPosition | None, hint: str = "") -> None:
        self.landing = landing
        self.hinted.emit(hint)
        self.viewport().update()

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        super().dragLeaveEvent(event)
        self._show_landing(None)

    def dropEvent(self, event: QDropEvent) -> None:
        if self.landing:
            accept_drop(self._librarian, event, self.rows.place, self.landing)
        else:
            refuse_drop(self._librarian, event, self._refusal(event))
        self.dragLeaveEvent(QDragLeaveEvent())

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self.landing:
            with paint.painting(self.viewport()) as painter:
                self._draw_landing(painter, self.landing)

    def _draw_landing(self, painter: QPainter, landing: DropPosition) -> None:
        shown, area, top = self.rows.shown, self.viewport().rect(), max(0, self.rowAt(0))
        lines = range(top, min(len(shown), top + area.height() // theme.size("row") + 2))
        if not (self.rows.place.is_ordered and shown):
            paint.box(painter, area, None, theme.accent)
        elif landing.is_between:
            y = self.rowViewportPosition(top) + sum(self.rowHeight(line) for line in lines if shown[line] < landing.row)
            paint.line(painter, (QPointF(2, y), QPointF(area.width() - 2, y)), paint.pen(theme.text, 2.5))
        else:
            for line in lines:
                if 0 <= (index := shown[line] - landing.row) < len(self.arriving):
                    rect = QRectF(self.visualRect(self.rows.index(line, 0)))
                    rect.setLeft(theme.px(COLUMNS["Rating"] - 6))
                    paint.box(painter, rect, blend(theme.card, theme.accent, 0.25), theme.accent)
                    paint.text(painter, rect.adjusted(8, 0, -4, 0), f"← {self.arriving[index]}", theme.text, paint.LEFT)
