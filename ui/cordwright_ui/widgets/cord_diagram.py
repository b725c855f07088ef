"""Patchcords as a picture. Dragging from a source to a destination, or onto a cord's amount, makes a cord."""

from collections.abc import Callable, Sequence
from functools import reduce
from itertools import pairwise

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, QSizeF, Qt, Signal
from PySide6.QtGui import QContextMenuEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QRegion, QResizeEvent
from PySide6.QtWidgets import QMenu, QWidget

from cordwright.model.cord import Cord
from cordwright.model.parameter import Limits
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, Item, row
from cordwright_ui.widgets.cord_layout import MORE, Layout, Node, Role, Sockets, Wire, wire_path
from cordwright_ui.widgets.drag import Drag
from cordwright_ui.widgets.popups import ChoicePopup
from cordwright_ui.widgets.theme import blend, faded, theme

_FEWEST_ROWS = 10
_BOXES_ALONG_A_WIRE = 16


def signed_amount(cord: Cord) -> str:
    return f"{cord.amount:+d}" if cord.amount else "0"


def _around(rect: QRectF) -> QRect:
    """With room for the width of a wire, and for a plug."""
    margin = theme.px(4)
    return rect.normalized().toAlignedRect().adjusted(-margin, -margin, margin, margin)


def _along(wire: Wire) -> QRegion:
    """One box around a whole wire would take in half of the diagram."""
    points = [wire.path.pointAtPercent(step / _BOXES_ALONG_A_WIRE) for step in range(_BOXES_ALONG_A_WIRE + 1)]
    return reduce(
        QRegion.united, (QRegion(_around(QRectF(*ends))) for ends in pairwise(points)), QRegion(_around(wire.badge))
    )


class CordDiagram(QWidget):
    joined = Signal(int, int)
    """A source and a destination."""
    amount_moved = Signal(int, int, object)
    """A cord's number, its new amount, and the gesture."""
    removed = Signal(int)
    selection_changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.plan = Layout(Sockets((), (), {}, {}), (), (), ())
        self.selected: set[int] = set()
        self.amounts = Limits(-100, 100, 0)
        self.amount_text: Callable[[Cord], str] = signed_amount
        self.part: int | None = None
        self._usual: tuple[Sequence[int], Sequence[int]] = ((), ())
        self._added: tuple[list[int], list[int]] = ([], [])
        self._hovered: Node | Wire | None = None
        self._held: Node | Wire | None = None
        self._drag: Drag | None = None
        self._mouse = QPointF()
        self._last_region: tuple[object, QRegion] = (None, QRegion())
        self.setAccessibleName("Patchcord diagram")
        self.setMouseTracking(True)
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)

    def show_cords(
        self, sockets: Sockets, cords: Sequence[Cord], part: int | None, usual: tuple[Sequence[int], Sequence[int]]
    ) -> None:
        """``usual`` are the sources and destinations to offer while there is room."""
        ends = [cord[:3] for cord in cords]
        if (sockets, part, ends) == (self.plan.sockets, self.part, [cord[:3] for cord in self.plan.cords]):
            for wire in self.plan.change_amounts(cords):
                self.update(self._region_of(wire))
            return
        if part != self.part:
            self._added, self.selected = ([], []), set()
        self.part, self._usual = part, usual
        self._arrange(sockets, cords)

    def _region_of(self, wire: Wire) -> QRegion:
        if self._last_region[0] is not wire.path:  # a drag asks for the same one at each step
            self._last_region = (wire.path, _along(wire))
        return self._last_region[1]

    def _arrange(self, sockets: Sockets, cords: Sequence[Cord]) -> None:
        used = ({cord.source for cord in cords}, {cord.destination for cord in cords} - sockets.amounts.keys())
        spare = [
            added + [key for key in usual if key not in taken][: max(0, _FEWEST_ROWS - len(taken))]
            for added, usual, taken in zip(self._added, self._usual, used, strict=True)
        ]
        least, self.plan = self.plan.least_size, Layout(sockets, cords, spare[0], spare[1])
        self.plan.arrange(QSizeF(self.size()))
        if least != self.plan.least_size:
            self.updateGeometry()
        self.update()

    def select(self, numbers: set[int]) -> None:
        self.selected = set(numbers)
        self.selection_changed.emit()
        self.update()

    def minimumSizeHint(self) -> QSize:
        return self.plan.least_size

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.plan.arrange(QSizeF(self.size()))

    def _at(self, point: QPointF) -> Node | Wire | None:
        badges = (wire for wire in reversed(self.plan.wires) if wire.badge.contains(point))
        nodes = (node for node in self.plan.nodes if node.rect.adjusted(-6, -1, 6, 1).contains(point))
        return next(badges, None) or next(nodes, None)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._mouse, hit = event.position(), self._at(event.position())
        self.select({hit.cord.number} if isinstance(hit, Wire) else set())
        if event.button() == Qt.MouseButton.LeftButton:
            self._held, self._drag = hit, Drag(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._mouse = event.position()
        if isinstance(self._held, Wire) and self._drag:
            travel, cord = self._drag.follow(event), self._held.cord
            steps = int(travel.x() - travel.y())
            self.amount_moved.emit(
                cord.number, self.amounts.clip(cord.amount + steps) if steps else cord.amount, self._drag
            )
        elif (hit := self._at(self._mouse)) != self._hovered or self._held:
            self._hovered = hit
            self.setCursor(Qt.CursorShape.PointingHandCursor if hit else Qt.CursorShape.ArrowCursor)
            self.update()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        held, hit, self._held, self._drag = self._held, self._at(event.position()), None, None
        self._hovered = None
        self.update()
        if not isinstance(held, Node) or hit is None:
            return
        if hit == held:
            if MORE in (held.source, held.destination):
                self._ask(held, None)
        elif isinstance(hit, Wire):
            amounts = {number: key for key, number in self.plan.sockets.amounts.items()}
            if held.source not in (None, MORE) and hit.cord.number in amounts:
                self.joined.emit(held.source, amounts[hit.cord.number])
        else:
            start, end = (hit, held) if held.source is None or hit.destination is None else (held, hit)
            if start.source is None or end.destination is None or start.source == end.destination == MORE:
                return
            if MORE in (start.source, end.destination):
                self._ask(*((start, end.destination) if start.source == MORE else (end, start.source)))
            else:
                self.joined.emit(start.source, end.destination)

    def _ask(self, more: Node, other_end: int | None) -> None:
        """Let the user pick what a "More" node stands for, to show it or to finish a cord."""
        is_source = more.role is Role.SOURCE

        def use(key: int) -> None:
            if other_end is not None:
                self.joined.emit(*((key, other_end) if is_source else (other_end, key)))
            else:
                self._added[0 if is_source else 1].append(key)
                self._arrange(self.plan.sockets, self.plan.cords)

        options = self.plan.sockets.sources if is_source else self.plan.sockets.destinations
        ChoicePopup(self, [option for option in options if option.value], None, use).open(more.rect.toRect())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if isinstance(hit := self._at(event.position()), Wire):
            self.amount_moved.emit(hit.cord.number, 0, None)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace) and len(self.selected) == 1:
            self.removed.emit(*self.selected)
        else:
            event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        if isinstance(hit := self._at(QPointF(event.pos())), Wire):
            cord, menu = hit.cord, QMenu(self)
            menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
            menu.addAction("Invert", lambda: self.amount_moved.emit(cord.number, -cord.amount, None))
            menu.addAction(f"Remove Cord {cord.number + 1}", lambda: self.removed.emit(cord.number))
            menu.popup(event.globalPos())

    def leaveEvent(self, event: object) -> None:
        self._hovered = None
        self.update()

    def _in_focus(self) -> set[int]:
        hovered = None if self._held else self._hovered
        if isinstance(hovered, Wire):
            return {hovered.cord.number}
        if hovered:
            ends = (hovered.source, hovered.destination)
            return {cord.number for cord in self.plan.cords if cord.source == ends[0] or cord.destination == ends[1]}
        return self.selected & {cord.number for cord in self.plan.cords}

    def paintEvent(self, event: QPaintEvent) -> None:
        focus, colour, dirty = self._in_focus(), theme.part(self.part), event.region()
        with paint.painting(self) as painter:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            for cord, path, _ in self.plan.wires:
                if not dirty.intersects(_around(path.controlPointRect())):
                    continue
                is_faint = (cord.number not in focus) if focus else not cord.amount
                style = Qt.PenStyle.DashLine if cord.amount < 0 else Qt.PenStyle.SolidLine
                if is_faint:  # a hairline, which is also far quicker to draw
                    painter.setPen(QPen(faded(colour, 0.3 if focus else 0.5), 0, style))
                else:
                    painter.setPen(
                        paint.pen(faded(colour, 1 if focus else 0.75), 1 + min(100, abs(cord.amount)) / 60, style)
                    )
                painter.drawPath(path)
            if isinstance(held := self._held, Node):
                plug = QPointF(held.rect.left() if held.source is None else held.rect.right(), held.rect.center().y())
                painter.setPen(paint.pen(theme.text, 2))
                painter.drawPath(wire_path(*((self._mouse, plug) if held.source is None else (plug, self._mouse))))
            for node in self.plan.nodes:
                if dirty.intersects(_around(node.rect)):
                    self._draw_node(painter, node)
            for cord, path, badge in self.plan.wires:
                plug = path.currentPosition()
                if not dirty.intersects(_around(badge)) and not dirty.intersects(_around(QRectF(plug, plug))):
                    continue
                is_hot = cord.number in focus or (
                    self._held and isinstance(self._hovered, Wire) and self._hovered.cord == cord
                )
                paint.box(painter, badge, colour if is_hot else theme.well, theme.line if focus else colour, 7)
                words = self.amount_text(cord)
                paint.text(painter, badge, words, theme.on_accent if is_hot else theme.text, font=theme.small)
                paint.dot(painter, plug, 2.6, colour)
            if not self.plan.cords:
                paint.remark(painter, self.rect(), "No cords yet.\nDrag from a source to a destination.")

    def _draw_node(self, painter: QPainter, node: Node) -> None:
        colour, is_hot = theme.part(self.part), node in (self._hovered, self._held)
        fill = blend(theme.card, colour, 0.2) if node.role is Role.PROCESSOR else theme.field if node.used else None
        paint.box(painter, node.rect, fill, colour if is_hot else None if node.used else theme.line)
        align = {Role.SOURCE: paint.RIGHT, Role.PROCESSOR: paint.CENTRE, Role.DESTINATION: paint.LEFT}[node.role]
        room = node.rect.adjusted(theme.px(7), 0, -theme.px(7), 0)
        paint.text(painter, room, node.label, theme.text if node.used else theme.dim, align, theme.small)
        for key, x in ((node.source, node.rect.right()), (node.destination, node.rect.left())):
            if key not in (None, MORE):
                paint.dot(painter, QPointF(x, node.rect.center().y()), 2.6, colour if node.used else theme.dim)


class CordRow(QWidget):
    """A cord's controls in a table beside the diagram. It is lit while the cord is selected."""

    def __init__(self, diagram: CordDiagram, number: int, mark: str, tip: str, *controls: Item) -> None:
        super().__init__()
        self._diagram, self._number = diagram, number
        self.pick = Button(mark, lambda: diagram.select({number}), role="quiet", tip=tip)
        self.setLayout(row(self.pick, *controls, gap=3, margin=1))
        diagram.selection_changed.connect(self.update)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._number in self._diagram.selected:
            colour = theme.part(self._diagram.part)
            with paint.painting(self) as painter:
                paint.box(painter, self.rect(), blend(theme.card, colour, 0.25), colour)
