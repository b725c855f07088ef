"""The ranked list of similar sounds: a likeness ring, the name, and what differs."""

from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QAbstractListModel, QMimeData, QModelIndex, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QListView, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from cordwright.library.cards import Card
from cordwright.model.patch import plain_name
from cordwright_ui.create.dragging import start_drag
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.lists import Index
from cordwright_ui.widgets.theme import blend, theme

if TYPE_CHECKING:
    from cordwright.tools.similarity.finder import Match

_QUARTER_TURN = 90 * 16


class Matches(QAbstractListModel):
    def __init__(self, parent: QListView, lack: Callable[[Card], str]) -> None:
        super().__init__(parent)
        self.lack = lack
        self.all: Sequence[Match] = ()

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008 - Qt's own signature
        return 0 if parent.isValid() else len(self.all)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsDragEnabled

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role != Qt.ItemDataRole.AccessibleTextRole:
            return None
        match = self.all[index.row()]
        needs = f" Needs {lack}." if (lack := self.lack(match.card)) else ""
        return f"{match.card.name}, likeness {match.likeness}.{needs} {match.summary}"


class _Delegate(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, theme.px(42))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        rows, rect, px = index.model(), QRectF(option.rect), theme.px
        assert isinstance(rows, Matches)
        match = rows.all[index.row()]
        ink = theme.on_accent if option.state & QStyle.StateFlag.State_Selected else None
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if ink or option.state & QStyle.StateFlag.State_MouseOver:
            paint.box(painter, rect, theme.accent if ink else theme.field)

        ring = QRectF(rect.left() + px(7), rect.center().y() - px(15), px(30), px(30))
        painter.setPen(paint.pen(blend(theme.accent, ink, 0.25) if ink else theme.line, 2.5))
        painter.drawArc(ring, 0, 4 * _QUARTER_TURN)
        painter.setPen(paint.pen(ink or theme.accent, 2.5))
        painter.drawArc(ring, _QUARTER_TURN, -4 * _QUARTER_TURN * match.likeness // 100)
        paint.text(painter, ring, str(match.likeness), ink or theme.text, font=theme.small)

        upper = rect.adjusted(px(48), px(4), -px(8), -px(20))
        lower = upper.translated(0, px(17))
        paint.text(painter, lower, match.summary, ink or theme.dim, paint.LEFT, theme.small)
        name = plain_name(match.card.name)
        paint.text(painter, upper, name, ink or theme.text, paint.LEFT, theme.bold)
        upper.setLeft(upper.left() + painter.fontMetrics().horizontalAdvance(name) + px(10))
        lack = rows.lack(match.card)
        note, colour = (f"! Needs {lack}", theme.warning) if lack else ("★" * match.card.rating, theme.accent)
        paint.text(painter, upper, note, ink or colour, paint.RIGHT, theme.small)


class MatchList(QListView):
    picked = Signal()
    """A row has been clicked or stepped to."""
    taken = Signal()

    def __init__(self, lack: Callable[[Card], str], carried: Callable[[], QMimeData | None]) -> None:
        super().__init__()
        self.rows, self.carried = Matches(self, lack), carried
        self.setModel(self.rows)
        self.setAccessibleName("Similar sounds")
        self.setItemDelegate(_Delegate(self))
        self.setDragDropMode(QListView.DragDropMode.DragOnly)
        self.setVerticalScrollMode(QListView.ScrollMode.ScrollPerPixel)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.clicked.connect(self.picked)
        self.doubleClicked.connect(self.taken)

    @property
    def chosen(self) -> "Match | None":
        return next((self.rows.all[index.row()] for index in self.selectedIndexes()), None)

    def show_matches(self, matches: "Sequence[Match]") -> None:
        """A sound that was selected stays so."""
        if matches is self.rows.all:
            return
        ids, chosen = [match.card.id for match in matches], self.chosen
        if ids == [match.card.id for match in self.rows.all]:
            self.rows.all = matches
            self.viewport().update()
            return
        self.rows.beginResetModel()
        self.rows.all = matches
        self.rows.endResetModel()
        if chosen and chosen.card.id in ids:
            self.setCurrentIndex(self.rows.index(ids.index(chosen.card.id)))
        else:
            self.scrollToTop()

    def startDrag(self, _actions: Qt.DropAction) -> None:
        if data := self.carried():
            start_drag(self, data)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        before = self.selectedIndexes()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.taken.emit()
        elif event.text().isalnum():
            event.ignore()  # letters play notes
        else:
            super().keyPressEvent(event)
            if self.selectedIndexes() != before:
                self.picked.emit()
