"""The row of the rack's units, each with its state. It shows only while there is a choice."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QAction, QContextMenuEvent, QCursor, QFontMetrics, QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QMenu, QTabBar, QToolButton, QWidget

from cordwright_ui.rack.connection import Connection, State
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.tasks import Tasks
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, row, tooltip
from cordwright_ui.widgets.theme import blend, theme
from cordwright_ui.window.header import draw_lamp

_REFRESH_INTERVAL = 0.25
_MIDDLE = Qt.TextElideMode.ElideMiddle
_HEIGHT, _LAMP, _GAP, _PADDING = 26, 24, 4, 12
_ROOMY, _CROWDED = (190, "Busy · edited"), (110, "Busy ●")  # the most that a name takes, and the widest state


class Tile(NamedTuple):
    connection: Connection
    title: str
    state: State
    work: str
    """What it is busy with, or why it is off."""
    is_edited: bool

    @property
    def words(self) -> str:
        """The state at a glance."""
        if self.state is not State.ONLINE:
            return "Off · edited" if self.is_edited else "Off" if self.state is State.LOST else self.state.value
        if self.work:
            return "Busy · edited" if self.is_edited else "Busy"
        return "Edited" if self.is_edited else "Ready"

    @property
    def details(self) -> str:
        lines = (self.title, *self.connection.description, self.work, "It has unsaved edits" * self.is_edited)
        return "\n".join(filter(None, dict.fromkeys(lines)))


class UnitTabs(QTabBar):
    moved = Signal(object)
    """The current unit is to take this one's place. Qt's own movable tabs would be painted by the style."""

    def __init__(self, menu: list[QAction]) -> None:
        super().__init__()
        self.tiles: list[Tile] = []
        self._menu, self._is_held = menu, False
        self.setAccessibleName("Rack")
        self.setExpanding(False)
        self.setUsesScrollButtons(True)
        for arrow in self.findChildren(QToolButton):
            arrow.setProperty("role", "small")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)

    def show_tiles(self, tiles: list[Tile], current: int) -> None:
        self.blockSignals(True)
        if tiles != self.tiles:
            self.tiles = tiles
            while self.count() > len(tiles):
                self.removeTab(0)
            while self.count() < len(tiles):
                self.addTab("")
            for index, tile in enumerate(tiles):
                self.setTabText(index, "")  # it measures them again
                self.setAccessibleTabName(index, f"{tile.title}, {tile.words}")
                self.setTabToolTip(index, tooltip(tile.details))
        self.setCurrentIndex(current)
        self.blockSignals(False)

    def _size(self, index: int, longest_name: int, state: str) -> QSize:
        """The same in every state, so that no unit moves from under the mouse."""
        title = self.tiles[index].title if index < len(self.tiles) else ""
        name = min(QFontMetrics(theme.bold).horizontalAdvance(title) + 2, theme.px(longest_name))
        words = QFontMetrics(theme.small).horizontalAdvance(state)
        return QSize(name + words + theme.px(_LAMP + _GAP + _PADDING), theme.px(_HEIGHT))

    def tabSizeHint(self, index: int) -> QSize:
        return self._size(index, *_ROOMY)

    def minimumTabSizeHint(self, index: int) -> QSize:
        return self._size(index, *_CROWDED)

    def texts(self, index: int) -> tuple[str, str]:
        """The name and the state, as far as they fit. A name keeps its end, which tells two of a model apart."""
        tile, width = self.tiles[index], self.tabRect(index).width() - theme.px(_LAMP + _GAP + _PADDING)
        for words in (tile.words, tile.words.replace(" · edited", " ●").replace(State.CONNECTING.value, "…")):
            room = width - QFontMetrics(theme.small).horizontalAdvance(words)
            if (name := QFontMetrics(theme.bold).elidedText(tile.title, _MIDDLE, room)) == tile.title:
                break
        return name, words

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._is_held = self.tabAt(event.position().toPoint()) >= 0
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        """A unit moves once it would land under the mouse, or a narrow one would hop to and fro over a wide one."""
        if self._is_held and event.buttons() == Qt.MouseButton.LeftButton:
            x, held = event.position().x(), self.currentIndex()
            width = self.tabRect(held).width()
            earlier = [index for index in range(held) if x < self.tabRect(index).left() + width]
            later = [index for index in range(held + 1, self.count()) if x > self.tabRect(index).right() - width]
            if not self.tabRect(held).left() <= x <= self.tabRect(held).right():
                for index in earlier[:1] or later[-1:]:
                    self.moved.emit(self.tiles[index].connection)

    def paintEvent(self, event: QPaintEvent) -> None:
        with paint.painting(self) as painter:
            for index, tile in enumerate(self.tiles):
                self._draw(painter, index, tile)

    def _draw(self, painter: QPainter, index: int, tile: Tile) -> None:
        area = QRectF(self.tabRect(index)).adjusted(0, 0, -theme.px(_GAP), 0)
        if index == self.currentIndex():
            paint.box(
                painter, area, blend(theme.card, theme.accent, 0.12), theme.text if self.hasFocus() else theme.accent, 6
            )
        else:
            is_under_mouse = self.underMouse() and area.contains(self.mapFromGlobal(QCursor.pos()))
            paint.box(painter, area, theme.card, theme.line if is_under_mouse else None, 6)
        draw_lamp(painter, QPointF(area.left() + theme.px(13), area.center().y()), tile.state)
        name, words = self.texts(index)
        colour = theme.text if tile.state is State.ONLINE else theme.dim
        paint.text(painter, area.adjusted(theme.px(_LAMP), 0, 0, 0), name, colour, paint.LEFT, theme.bold)
        colour = theme.warning if tile.is_edited else theme.text if tile.words == "Busy" else theme.dim
        paint.text(painter, area.adjusted(0, 0, -theme.px(8), 0), words, colour, paint.RIGHT, theme.small)

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if (index := self.tabAt(event.pos())) >= 0:
            self.setCurrentIndex(index)
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addActions(self._menu)
        menu.popup(event.globalPos())


class RackBar(QWidget):
    def __init__(
        self, rack: Rack, tasks: Tasks, is_edited: Callable[[Connection], bool], actions: Mapping[str, QAction]
    ) -> None:
        super().__init__()
        self._rack, self._is_edited = rack, is_edited
        self.tabs = UnitTabs([actions[name] for name in ("rename unit", "unit left", "unit right", "disconnect")])
        self.add = Button.of(actions["add unit"], "Add a Unit…", role="low")
        self.back_up = Button.of(actions["backup rack"], "Back Up the Rack…", role="low")
        self.snapshots = Button.of(actions["snapshots"], "Snapshots…", role="low")
        self.setLayout(row((self.tabs, 1), self.add, self.snapshots, self.back_up, gap=_GAP))
        self.hide()
        self.tabs.currentChanged.connect(lambda index: rack.show(self.tabs.tiles[index].connection))
        self.tabs.tabBarDoubleClicked.connect(lambda index: actions["rename unit"].trigger() if index >= 0 else None)
        rack.changed.connect(self.refresh)
        rack.switched.connect(self.refresh)
        tasks.repeat(_REFRESH_INTERVAL, lambda: None if self.isHidden() else self.refresh())

    def refresh(self) -> None:
        """Pages that have no unit are listed too, while they show or hold unsaved edits."""
        rack, tiles = self._rack, list[Tile]()
        for each in rack.connections:
            if (is_edited := self._is_edited(each)) or each.state is not State.OFFLINE or each is rack.showing:
                work = next(reversed(each.services.tasks.titled.values()), each.transfer.capitalize()) or each.trouble
                tiles.append(Tile(each, each.short_title, each.state, work, is_edited))
        self.tabs.show_tiles(tiles, [tile.connection for tile in tiles].index(rack.showing))
        # View > Device reaches one connection of each family, so only a second one needs the bar.
        self.setVisible(len(rack.members) > 1 or len({tile.connection.family for tile in tiles}) < len(tiles))

    def step(self, steps: int) -> None:
        self.tabs.setCurrentIndex((self.tabs.currentIndex() + steps) % self.tabs.count())

    def shift(self, steps: int) -> None:
        """Like ``step``, it goes round at the ends."""
        self.tabs.moved.emit(self.tabs.tiles[(self.tabs.currentIndex() + steps) % self.tabs.count()].connection)
