"""Every place, with the bins as a tree. Bins are nested and ordered by dragging; sounds can be dropped on any."""

from PySide6.QtCore import QMimeData, QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QDrag, QDragLeaveEvent, QDragMoveEvent, QDropEvent, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QAbstractItemDelegate,
    QAbstractItemView,
    QHeaderView,
    QMenu,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTreeWidget,
    QTreeWidgetItem,
    QWidget,
)

from cordwright.library.store import Bin
from cordwright_ui.librarian.dropping import accept_drop, is_worth_telling, refusal, refuse_drop
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import DropPosition, Place
from cordwright_ui.places.staged import Staged
from cordwright_ui.rack.connection import Connection
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.lists import Index
from cordwright_ui.widgets.theme import theme

_EDGE = 0.25
_WAITING = "●"
_COUNT = 1
"""The column beside the titles."""
_NEEDS_A_SLOT = "Show that bank in a pane, and drop them on the slot that they are for."


class CarriedBin(QMimeData):
    def __init__(self, bin: Bin) -> None:
        super().__init__()
        self.bin = bin
        self.setData("application/x-cordwright-bin", b"")


class Row(QTreeWidgetItem):
    def __init__(
        self, parent: QTreeWidget | QTreeWidgetItem, title: str, place: Place | None = None, bin: Bin | None = None
    ) -> None:
        super().__init__(parent, [title])
        self.place, self.bin = place, bin
        self.connection: Connection | None = None
        """For a unit's heading."""
        self.can_fold = False
        flags = Qt.ItemFlag.ItemIsEnabled
        if place or bin:
            flags |= Qt.ItemFlag.ItemIsSelectable
        if place and bin:
            flags |= Qt.ItemFlag.ItemIsEditable | Qt.ItemFlag.ItemIsDragEnabled
            self.setToolTip(0, tooltip(f"Saved search: {bin.query}" if bin.query else bin.name))
            font = self.font(0)
            font.setItalic(bin.query is not None)
            self.setFont(0, font)
        self.setFlags(flags)
        self.setTextAlignment(_COUNT, paint.RIGHT)
        self.setExpanded(True)

    def show_count(self) -> None:
        """Of its waiting changes, or else of the sounds in a part of the library."""
        place = self.place
        if isinstance(place, Staged):
            waiting = place.staged_count
            self.setText(_COUNT, f"{_WAITING} {waiting}" * bool(waiting))
            self.setToolTip(_COUNT, f"{waiting} not written yet" * bool(waiting))
        elif place:
            self.setText(_COUNT, f"{len(place.cards):,}")
        elif self.can_fold:
            waits = any(each and each.text(_COUNT) for each in map(self.child, range(self.childCount())))
            self.setText(_COUNT, "▾" if self.isExpanded() else f"{_WAITING} " * waits + "▸")


class _Delegate(QStyledItemDelegate):
    def initStyleOption(self, option: QStyleOptionViewItem, index: Index) -> None:
        """Colours are chosen here, since those kept in the rows would outlast a change of theme."""
        super().initStyleOption(option, index)
        if index.column() == _COUNT or not index.flags() & Qt.ItemFlag.ItemIsSelectable:
            is_waiting = index.column() == _COUNT and option.text.startswith(_WAITING)
            palette = option.palette
            palette.setColor(QPalette.ColorRole.Text, theme.warning if is_waiting else theme.dim)
            option.palette = palette

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        """The whole row: the style would leave out its padding, and clip the text."""
        editor.setGeometry(option.rect)


class Sidebar(QTreeWidget):
    chosen = Signal(object)
    menu_wanted = Signal(object, object)
    """A menu to fill, and the row that it is for."""

    def __init__(self, librarian: Librarian) -> None:
        super().__init__()
        self._librarian = librarian
        self.rows: list[Row] = []
        self._target: tuple[Row, int] | None = None
        """What a drag is over, and whether above it (-1), on it (0) or below (1)."""
        self._why_not = ""
        self.setAccessibleName("Places")
        self.setHeaderHidden(True)
        self.setItemDelegate(_Delegate(self))
        self.setColumnCount(2)
        self.header().setStretchLastSection(False)
        self.header().setMinimumSectionSize(0)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().setSectionResizeMode(_COUNT, QHeaderView.ResizeMode.ResizeToContents)
        self.setRootIsDecorated(False)
        self.setIndentation(14)
        self.setExpandsOnDoubleClick(False)
        self.setDragDropMode(QAbstractItemView.DragDropMode.DragDrop)
        self.setDropIndicatorShown(False)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.itemDoubleClicked.connect(lambda row: self.rename(row.place) if row.place and row.bin else None)
        self.itemClicked.connect(self._choose)
        self.itemClicked.connect(self._fold)
        self.itemActivated.connect(self._choose)
        self.itemChanged.connect(self._renamed)
        librarian.places_changed.connect(self._fill)
        count_soon = librarian.services.tasks.throttled(0.02, self._count)
        for signal in (librarian.steps.changed, librarian.collection.changed, self.expanded, self.collapsed):
            signal.connect(count_soon)
        self._fill()

    def _choose(self, row: Row) -> None:
        if row.place:
            self.chosen.emit(row.place)

    def _fold(self, row: Row) -> None:
        """A rack has more banks than fit, so a click on a unit puts its own away."""
        if row.can_fold:
            row.setExpanded(not row.isExpanded())

    def _count(self) -> None:
        listed = [row.place for row in self.rows]
        if any(bank.staged_count and bank not in listed for bank in self._librarian.banks):
            self._fill()
        with QSignalBlocker(self):
            for row in reversed(self.rows):  # a unit's heading sums up its banks
                row.show_count()

    def _fill(self) -> None:
        librarian = self._librarian
        if self.state() == QAbstractItemView.State.EditingState:
            librarian.services.tasks.throttled(0.3, self._fill)()
            return
        self.blockSignals(True)
        scrolled = self.verticalScrollBar().value()
        folded = {row.connection for row in self.rows if not row.isExpanded()}
        self.clear()
        self._target = None
        self.rows = [Row(self, "Library", librarian.library)]
        parents: dict[int | None, Row] = {None: Row(self, "Bins" if librarian.bins else "No bins yet")}
        self._bins_heading = parents[None]
        for id, place in librarian.bins.items():
            parents[id] = Row(parents[place.bin.parent], place.title, place, place.bin)
        self.rows += parents.values()
        for unit in librarian.connected:
            self.rows.append(heading := Row(self, unit.title))
            heading.setFont(0, theme.bold)
            heading.connection = unit.connection
            banks = (bank for bank in unit.banks if bank.bank.is_main or bank.staged_count)
            self.rows += [Row(heading, bank.bank.title, bank) for bank in banks]
            heading.can_fold = len(librarian.connected) > 1
            heading.setExpanded(not heading.can_fold or unit.connection not in folded)
        if not librarian.connected:
            self.rows.append(Row(self, "No unit"))
        if librarian.files:
            files = Row(self, "Files")
            self.rows += [files, *(Row(files, file.title, file) for file in librarian.files)]
        self.rows.append(Row(self, librarian.recent.title, librarian.recent))
        self.rows += [Row(self, "History", librarian.history), trash := Row(self, "Trash", librarian.trash)]
        self.rows += [Row(trash, bin.name, None, bin) for bin in librarian.collection.bins.values() if bin.trashed]
        for row in reversed(self.rows):
            row.show_count()
        self.blockSignals(False)
        self.doItemsLayout()
        self.verticalScrollBar().setValue(scrolled)

    def row_of(self, place: Place) -> Row:
        return next(row for row in self.rows if row.place is place)

    def rename(self, place: Place) -> None:
        if typing := self.indexWidget(
            self.currentIndex().siblingAtColumn(0)
        ):  # another name, which has held up the rows
            self.commitData(typing)
            self.closeEditor(typing, QAbstractItemDelegate.EndEditHint.NoHint)
            self._fill()
        self.setCurrentItem(self.row_of(place), 0)
        self.editItem(self.row_of(place))

    def change(self, text: str, bin: Bin, remark: str = "") -> None:
        async def take_step() -> None:
            await librarian.steps.take(text, librarian.collection.changing(bin))
            if remark:
                librarian.services.notices.remarked.emit(remark)

        librarian = self._librarian
        librarian.services.tasks.spawn(take_step())

    def _renamed(self, row: Row) -> None:
        if row.bin and row.text(0) != row.bin.name:
            self.change("Rename Bin", row.bin._replace(name=row.text(0).strip() or row.bin.name))

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.menu_wanted.emit(menu, self.itemAt(event.pos()))
        menu.popup(event.globalPos())

    def startDrag(self, _actions: Qt.DropAction) -> None:
        if isinstance(row := self.currentItem(), Row) and row.bin:
            drag = QDrag(self)
            drag.setMimeData(CarriedBin(row.bin))
            drag.exec(Qt.DropAction.MoveAction)

    def dragEnterEvent(self, event: QDragMoveEvent) -> None:
        event.accept()

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        point, data = event.position().toPoint(), event.mimeData()
        row, self._target, self._why_not = self.itemAt(point), None, ""
        if isinstance(row, Row) and isinstance(data, CarriedBin):
            rect = self.visualItemRect(row)
            depth = (point.y() - rect.top()) / rect.height()
            if (
                (row.place and row.bin and row.bin.id != data.bin.id)
                or row is self._bins_heading
                or row.place is self._librarian.trash
            ):
                self._target = (row, (-1 if depth < _EDGE else 1 if depth > 1 - _EDGE else 0) if row.bin else 0)
        elif isinstance(row, Row) and row.place:
            self._why_not = refusal(self._librarian, event, row.place) or _NEEDS_A_SLOT * row.place.has_fixed_slots
            self._target = None if self._why_not else (row, 0)
            event.setDropAction(Qt.DropAction.CopyAction)  # or a file manager would delete its file
        event.setAccepted(self._target is not None or is_worth_telling(self._why_not))
        self.viewport().update()

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._target = None
        self.viewport().update()

    def dropEvent(self, event: QDropEvent) -> None:
        if self._target:
            (row, side), data = self._target, event.mimeData()
            if isinstance(data, CarriedBin):
                where = ("into", "below", "above")[side] if row.bin else "to"
                remark = f'Moved the bin "{data.bin.name}" {where} {row.text(0)}.'
                self.change("Move Bin", self._moved(data.bin, row, side), remark)
            elif row.place:
                accept_drop(self._librarian, event, row.place, DropPosition(len(row.place.cards)))
        else:
            refuse_drop(self._librarian, event, self._why_not)
        self.dragLeaveEvent(QDragLeaveEvent())

    def _moved(self, bin: Bin, row: Row, side: int) -> Bin:
        positions = [each.position for each in self._librarian.collection.bins.values()]
        if row.place is self._librarian.trash:
            return bin._replace(trashed=True)
        if row.bin is None or side == 0:
            return bin._replace(parent=row.bin.id if row.bin else None, position=max(positions) + 1)
        here = row.bin.position
        beyond = min(
            (each for each in positions if (each - here) * side > 0),
            key=lambda each: abs(each - here),
            default=here + side,
        )
        return bin._replace(parent=row.bin.parent, position=(here + beyond) / 2)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if self._target:
            rect, side = self.visualItemRect(self._target[0]), self._target[1]
            if side:
                rect.setTopLeft((rect.topLeft() if side < 0 else rect.bottomLeft()) - QPoint(0, 1))
                rect.setHeight(3)
            with paint.painting(self.viewport()) as painter:
                paint.box(painter, rect, None, theme.text)
