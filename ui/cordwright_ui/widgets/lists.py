"""A searchable list of numbered things: presets, instruments, a parameter's options, commands."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractListModel,
    QEvent,
    QItemSelection,
    QItemSelectionModel,
    QModelIndex,
    QObject,
    QPersistentModelIndex,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QCursor, QKeyEvent, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QApplication,
    QHeaderView,
    QLineEdit,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QWidget,
)

from cordwright.model.programs import Reach
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.entry import Entry
from cordwright_ui.widgets.theme import theme

Index = QModelIndex | QPersistentModelIndex
_ROOM_FOR_PROGRAMS = 140
"""In a narrower list they would cut the names short."""
_NAME_WIDTH, _ROOM_FOR_DETAILS = 130, 280
_STEPPING_KEYS = (Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown)
ENTER_KEYS = (Qt.Key.Key_Return, Qt.Key.Key_Enter)


class EntryModel(QAbstractListModel):
    def __init__(self) -> None:
        super().__init__()
        self.shown: Sequence[Entry] = []
        self.keys: Sequence[int] = []
        self.has_categories = False
        """False leaves no room for them."""
        self.reach: Callable[[int], Reach | None] = lambda key: None
        """The programs that select the entry with this key."""

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008 - Qt's own signature
        return 0 if parent.isValid() else len(self.shown)

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsDragEnabled

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole):
            entry = self.shown[index.row()]
            return " ".join(filter(None, (entry.number, entry.category, entry.text, entry.aside)))
        if role == Qt.ItemDataRole.ToolTipRole:
            entry = self.shown[index.row()]
            reach = self.reach(entry.key)
            return tooltip("\n".join(filter(None, (entry.detail, reach.words if reach else "", entry.warning))))
        return None

    def show(self, entries: Sequence[Entry], keys: Sequence[int] = ()) -> None:
        if keys and keys == self.keys:
            self.shown = entries
            self.dataChanged.emit(self.index(0), self.index(len(entries) - 1))
        else:
            self.beginResetModel()
            self.shown, self.keys = entries, keys
            self.endResetModel()


class _EntryDelegate(QStyledItemDelegate):
    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        view = self.parent()
        assert isinstance(view, EntryList)
        model, rect = view.rows, option.rect
        # The option's state would tell both, but setting up its class takes a thirtieth of the start-up time.
        entry, selected = model.shown[index.row()], view.selectionModel().isSelected(index)
        is_hovered = view.viewport().underMouse() and rect.contains(view.viewport().mapFromGlobal(QCursor.pos()))
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if selected or is_hovered:
            paint.box(painter, rect, theme.accent if selected else theme.field)
        strong, weak = (theme.on_accent, theme.on_accent) if selected else (theme.text, theme.dim)
        room = rect.adjusted(theme.px(6), 0, -theme.px(6), 0)
        for words, width in ((entry.number, 32 * bool(entry.number)), (entry.category, 28 * model.has_categories)):
            paint.text(painter, room, words, weak, paint.LEFT, theme.small)
            room.setLeft(room.left() + theme.px(width))
        has_details = room.width() >= theme.px(_ROOM_FOR_DETAILS)
        if entry.warning:
            paint.text(painter, room, "!", strong if selected else theme.warning, paint.RIGHT, theme.bold)
            room.setRight(room.right() - theme.px(10))
        reach = model.reach(entry.key) if room.width() >= theme.px(_ROOM_FOR_PROGRAMS) else None
        if aside := (reach.brief if reach else entry.aside):
            paint.text(painter, room, aside, weak, paint.RIGHT, theme.small)
            room.setRight(room.right() - painter.fontMetrics().horizontalAdvance(aside) - theme.px(6))
        if entry.detail and has_details:
            paint.text(
                painter, room.adjusted(theme.px(_NAME_WIDTH), 0, 0, 0), entry.detail, weak, paint.LEFT, theme.small
            )
            room.setWidth(theme.px(_NAME_WIDTH - 6))
        paint.text(painter, room, entry.text, weak if entry.pending or entry.warning else strong, paint.LEFT)


class LongList(QTableView):
    """A table of one column, as Qt's list measures every row."""

    def __init__(self, name: str, rows: QAbstractItemModel, delegate: type[QStyledItemDelegate]) -> None:
        super().__init__()
        self.setViewport(QWidget())  # to tell the class of Qt's own, PySide would set up every kind of widget
        rows.setParent(self)
        self.setAccessibleName(name)
        self.setModel(rows)
        self.setItemDelegate(delegate(self))
        self.setShowGrid(False)
        self.setTabKeyNavigation(False)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.hide()
            header.setMinimumSectionSize(1)
        self.verticalHeader().setDefaultSectionSize(theme.size("row"))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.verticalHeader().defaultSectionSize() != theme.size("row"):
            self.verticalHeader().setDefaultSectionSize(theme.size("row"))
        super().paintEvent(event)


class EntryList(LongList):
    stepped = Signal(int)
    """The user moved to the entry with this key, by click or arrow key."""
    chosen = Signal(int)
    """Enter was pressed while it was selected. With nothing selected, Enter only steps to the first entry."""
    marked = Signal()
    """The selection has been set, by the user or not."""
    _is_selecting = False

    def __init__(self, name: str, search: QLineEdit) -> None:
        self.rows = EntryModel()
        super().__init__(name, self.rows, _EntryDelegate)
        self.entries: Sequence[Entry] = []
        self.empty_text = ""
        self.proposes_first = False
        """A search that leaves nothing selected selects its first match, ready for Enter."""
        self._search = search
        self._key: int | None = None
        """Selected again when the search lets it back. Nothing may act on it."""
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setMouseTracking(True)
        self.clicked.connect(self._step_to)
        search.textChanged.connect(self._search_changed)
        search.installEventFilter(self)

    @property
    def key(self) -> int | None:
        """Of the highlighted entry. Qt's current row will not do: focus alone gives a list one, unseen."""
        return next((self.rows.keys[index.row()] for index in self.selectedIndexes()), None)

    def set_entries(self, entries: Iterable[Entry]) -> None:
        self.entries = list(entries)
        self.refilter()

    def refilter(self) -> None:
        words = self._search.text().casefold().split()
        shown = [each for each in self.entries if each.matches(words)]
        self.rows.has_categories = any(each.category for each in self.entries)
        self._show(shown, [each.key for each in shown])

    def _show(self, entries: Sequence[Entry], keys: Sequence[int]) -> None:
        scrolled = self.verticalScrollBar().value()
        self.rows.show(entries, keys)
        self.viewport().update()  # an empty list's words may have changed
        self.verticalScrollBar().setValue(scrolled)
        self.select(self._key, reveal=False)

    def _search_changed(self) -> None:
        self.refilter()
        if self.key is None:
            self.scrollToTop()
        else:
            self.scrollTo(self.currentIndex())

    def select(self, key: int | None, *, reveal: bool = True) -> None:
        """Without ``stepped``."""
        place = self.rows.keys.index(key) if key is not None and key in self.rows.keys else -1
        if place < 0 and self.proposes_first and self.rows.shown and self._search.text().strip():
            place, key = 0, self.rows.shown[0].key
        self._key, self._is_selecting = key, True
        self.setAutoScroll(reveal)
        self.selectionModel().setCurrentIndex(self.rows.index(place), QItemSelectionModel.SelectionFlag.ClearAndSelect)
        self.setAutoScroll(True)
        self._is_selecting = False
        self.marked.emit()

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        """The mouse also moves the highlight without a click: by a drag, or with its other buttons."""
        super().selectionChanged(selected, deselected)
        if not self._is_selecting:
            self._key = self.key
            self.marked.emit()

    def step(self, steps: int) -> None:
        if self.rows.shown:
            place = 0 if self.key is None else self.selectedIndexes()[0].row() + steps
            self._step_to(self.rows.index(max(0, min(len(self.rows.shown) - 1, place))))

    def _step_to(self, index: QModelIndex) -> None:
        self.select(self.rows.shown[index.row()].key)
        self.stepped.emit(self._key)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.key is None and event.key() in (*_STEPPING_KEYS, *ENTER_KEYS):
            self.step(0)
        elif event.key() in ENTER_KEYS:
            if not event.isAutoRepeat():  # or one long press would both select and choose
                self.chosen.emit(self.key)
        elif event.key() in (Qt.Key.Key_Home, Qt.Key.Key_End):  # a table would stay in its row
            self.step(len(self.rows.keys) * (1 if event.key() == Qt.Key.Key_End else -1))
        elif event.text():
            event.ignore()  # letters play notes
        else:
            before = self.key
            super().keyPressEvent(event)
            if self.key not in (before, None):
                self._step_to(self.currentIndex())

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The list can be steered from the search field."""
        is_press = watched is self._search and isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress
        if is_press and isinstance(event, QKeyEvent) and event.key() in (*_STEPPING_KEYS, *ENTER_KEYS):
            QApplication.sendEvent(self, event)
            return True
        return super().eventFilter(watched, event)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows.shown:
            words = "Nothing matches. Try a wider search." if self.entries else self.empty_text
            with paint.painting(self.viewport()) as painter:
                paint.remark(painter, self.viewport().rect(), words)


class TextColourDelegate(QStyledItemDelegate):
    """Asks for a cell's text colour as it is drawn, since one kept in the item would outlast a change of theme."""

    def __init__(self, view: QWidget, colour_of: Callable[[Index], QColor]) -> None:
        super().__init__(view)
        self._colour_of = colour_of

    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        super().initStyleOption(option, index)
        palette = option.palette
        palette.setColor(QPalette.ColorRole.Text, self._colour_of(index))
        option.palette = palette
