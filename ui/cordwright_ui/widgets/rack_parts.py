"""The buttons, lamps, knobs and encoder of a drawn front panel. Each draws itself to fit its size."""

import math

from PySide6.QtCore import QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QRadialGradient, QWheelEvent
from PySide6.QtWidgets import QAbstractButton, QWidget

from cordwright_ui.widgets import paint
from cordwright_ui.widgets.control import Control
from cordwright_ui.widgets.drag import Drag
from cordwright_ui.widgets.theme import blend, faded, theme

_PIXELS_FOR_A_CLICK, _WHEEL_NOTCH = 6, 120
ENCODER_KEYS = {Qt.Key.Key_Up: 1, Qt.Key.Key_Down: -1, Qt.Key.Key_PageUp: 10, Qt.Key.Key_PageDown: -10}


def _circle(painter: QPainter, centre: QPointF, radius: float, fill: QColor | QRadialGradient) -> None:
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(fill)
    painter.drawEllipse(centre, radius, radius)


def _knob(painter: QPainter, rect: QRectF, has_focus: bool) -> float:
    radius = min(rect.width(), rect.height()) / 2
    shine = QRadialGradient(rect.center() - QPointF(radius, radius) / 3, 1.4 * radius)
    shine.setColorAt(0, theme.rack("button").lighter(135))
    shine.setColorAt(1, theme.rack("button").darker(150))
    _circle(painter, rect.center(), radius, theme.rack("led") if has_focus else theme.rack("face").darker(190))
    _circle(painter, rect.center(), radius * 0.92, shine)
    return radius


def _towards(degrees: float) -> QPointF:
    return QPointF(math.sin(math.radians(degrees)), -math.cos(math.radians(degrees)))


class RackButton(QAbstractButton):
    def __init__(self, name: str, key: str, glyph: str = "") -> None:
        super().__init__()
        self._glyph = glyph
        self.is_pressed_there = False
        """Someone is holding the real one."""
        self.setAccessibleName(name)
        self.setToolTip(f"{name} (key: {key})" if key else name)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Space:
            super().keyPressEvent(event)
        else:
            event.ignore()  # the arrow keys are the panel's

    def paintEvent(self, event: QPaintEvent) -> None:
        is_down, depth = self.isDown() or self.is_pressed_there, self.height() / 10
        cap = QRectF(self.rect()).adjusted(1, 1, -1, -depth).translated(0, depth * 0.7 * is_down)
        fill = blend(theme.rack("button"), theme.rack("print"), 0.4 if is_down else 0.0)
        radius = min(self.height() / 4, self.width() / 7) / theme.zoom
        with paint.painting(self) as painter:
            paint.box(painter, self.rect(), theme.rack("face").darker(190), radius=radius)
            paint.box(painter, cap, fill, theme.rack("led") if self.hasFocus() else fill.lighter(125), radius)
            self.draw_legend(painter, cap)

    def draw_legend(self, painter: QPainter, cap: QRectF) -> None:
        if self._glyph:
            paint.glyph(painter, cap.center(), self._glyph, theme.rack("print"), cap.height() * 0.55 / theme.zoom)


class RackLamp(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.is_lit = False
        self.setAccessibleName(f"{name} lamp")

    def show_state(self, is_lit: bool, description: str) -> None:
        self.setAccessibleDescription(description)
        if is_lit != self.is_lit:
            self.is_lit = is_lit
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        centre, radius, colour = QRectF(self.rect()).center(), self.width() / 2, theme.rack("led")
        with paint.painting(self) as painter:
            if self.is_lit:
                halo = QRadialGradient(centre, radius)
                halo.setColorAt(0.4, faded(colour, 0.6))
                halo.setColorAt(1, faded(colour, 0))
                _circle(painter, centre, radius, halo)
            _circle(painter, centre, radius * 0.42, colour if self.is_lit else blend(theme.rack("face"), colour, 0.16))


class RackKnob(Control):
    def value_rect(self) -> QRect:
        return self.rect().adjusted(0, self.height() // 4, 0, -self.height() // 4)

    def draw(self, painter: QPainter) -> None:
        rect = QRectF(self.rect())
        radius, way = _knob(painter, rect, False), _towards(270 * self.share(self.state.value) - 135)
        painter.setPen(QPen(theme.rack("print"), radius / 8, c=Qt.PenCapStyle.RoundCap))
        painter.drawLine(rect.center() + way * radius * 0.3, rect.center() + way * radius * 0.78)


class Encoder(QWidget):
    turned = Signal(int)
    """Clicks; clockwise is positive."""

    def __init__(self) -> None:
        super().__init__()
        self.position = 0
        self._drag: Drag | None = None
        self._dragged = self._wheel = 0
        self.setAccessibleName("Data encoder")
        self.setToolTip("Data encoder: drag it, turn the wheel, or use Up, Down, Page Up and Page Down")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def show_turn(self, clicks: int) -> None:
        self.position += clicks
        self.update()

    def turn(self, clicks: int) -> None:
        if clicks:
            self.show_turn(clicks)
            self.turned.emit(clicks)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._drag, self._dragged = Drag(event), 0

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag:
            travel = self._drag.follow(event)
            before, self._dragged = self._dragged, int((travel.x() - travel.y()) / _PIXELS_FOR_A_CLICK)
            self.turn(self._dragged - before)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._wheel += event.angleDelta().y()
        clicks = int(self._wheel / _WHEEL_NOTCH)
        self._wheel -= clicks * _WHEEL_NOTCH
        self.turn(clicks)

    def paintEvent(self, event: QPaintEvent) -> None:
        rect = QRectF(self.rect())
        with paint.painting(self) as painter:
            radius, angle = _knob(painter, rect, self.hasFocus()), 15 * self.position
            painter.setPen(QPen(theme.rack("face").darker(150), radius / 30))
            for ridge in range(0, 360, 12):
                way = _towards(angle + ridge) * radius
                painter.drawLine(rect.center() + way * 0.8, rect.center() + way * 0.92)
            _circle(painter, rect.center() + _towards(angle) * radius * 0.5, radius * 0.17, theme.rack("face"))
