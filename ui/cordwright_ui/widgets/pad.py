"""A pad whose puck mixes a few lettered corners."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QImage, QKeyEvent, QMouseEvent, QPainter, QPainterPath, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from cordwright_ui.widgets import paint
from cordwright_ui.widgets.drag import FINE, is_fine
from cordwright_ui.widgets.theme import blend, faded, theme

LETTERS = "ABCD"
Position = tuple[float, float]
"""From 0 to 1, across and down."""
_MARGIN, _CELLS, _STEP, _FINE_STEP, _SNAP = 26, 24, 0.05, 0.01, 14
_ARROWS = {Qt.Key.Key_Left: (-1, 0), Qt.Key.Key_Right: (1, 0), Qt.Key.Key_Up: (0, -1), Qt.Key.Key_Down: (0, 1)}


def percentages(shares: Sequence[float]) -> list[int]:
    """Rounded so that they add up to 100."""
    whole = [int(share * 100 + 1e-9) for share in shares]
    for index in sorted(range(len(whole)), key=lambda index: whole[index] - shares[index] * 100)[: 100 - sum(whole)]:
        whole[index] += 1
    return whole


class Pad(QWidget):
    moved = Signal(object)
    """By the user, with the gesture: one for a whole drag, or for as long as a key is held."""
    released = Signal()

    def __init__(self, name: str, weigh: Callable[[int, float, float], Sequence[float]]) -> None:
        """``weigh`` gives the shares of so many corners at a position."""
        super().__init__()
        self.corners: Sequence[Position] = ()
        self.position: Position = (0.5, 0.5)
        self.is_heard = False
        """The puck is solid while the sound is the one under it."""
        self.remark = ""
        self._weigh = weigh
        self._gesture: object = None
        self._grip: QPointF | None = None
        self._last = QPointF()
        self._tint: tuple[object, QImage] = (None, QImage())
        self.setAccessibleName(name)
        self.setToolTip("Drag the puck, or use the arrow keys. Shift is fine adjustment.")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def minimumSizeHint(self) -> QSize:
        return QSize(theme.px(220), theme.px(150))

    @property
    def shares(self) -> Sequence[float]:
        return self._weigh(len(self.corners), *self.position) if self.corners else ()

    @property
    def is_held(self) -> bool:
        return self._grip is not None

    def _area(self) -> QRectF:
        margin = theme.px(_MARGIN)
        return QRectF(self.rect()).adjusted(margin, margin, -margin, -margin)

    def point(self, position: Position) -> QPointF:
        area = self._area()
        return area.topLeft() + QPointF(position[0] * area.width(), position[1] * area.height())

    def place(self, position: Position) -> None:
        """Without a signal."""
        x, y = (round(max(0.0, min(1.0, each)), 4) for each in position)
        self.position = (x, self.corners[0][1] if len(self.corners) == 2 else y)
        shares = zip(LETTERS, percentages(self.shares), strict=False)
        self.setAccessibleDescription(", ".join(f"{letter} {share}%" for letter, share in shares))
        self.update()

    def _move_to(self, point: QPointF) -> None:
        area, offset = self._area(), point - self._area().topLeft()
        near = (each for each in self.corners if (self.point(each) - point).manhattanLength() < theme.px(_SNAP))
        self.place(next(near, (offset.x() / area.width(), offset.y() / area.height())))
        self.moved.emit(self._gesture)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.corners and event.button() == Qt.MouseButton.LeftButton:
            self._gesture, self._last = object(), event.position()
            self._grip = self.point(self.position) if is_fine(event) else event.position()
            self._move_to(self._grip)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None:
            self._grip = self._grip + (event.position() - self._last) * (FINE if is_fine(event) else 1.0)
            self._last = event.position()
            self._move_to(self._grip)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None and event.button() == Qt.MouseButton.LeftButton:
            self._grip = None
            self.released.emit()
            self.update()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        way = _ARROWS.get(Qt.Key(event.key()))
        if way is None or not self.corners:
            event.ignore()  # letters play notes
            return
        if not event.isAutoRepeat() and not self.is_held:
            self._gesture = object()
        step = _FINE_STEP if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else _STEP
        self.place((self.position[0] + way[0] * step, self.position[1] + way[1] * step))
        self.moved.emit(self._gesture)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        if event.key() not in _ARROWS or not self.corners:
            event.ignore()
        elif not event.isAutoRepeat():
            self.released.emit()

    def _field(self) -> QImage:
        """Each corner's colour, as strong as its share."""
        key = (theme.name, len(self.corners))
        if self._tint[0] != key:
            image = QImage(_CELLS, _CELLS, QImage.Format.Format_RGB32)
            for y in range(_CELLS):
                for x in range(_CELLS):
                    colour = theme.well
                    for index, share in enumerate(self._weigh(key[1], x / (_CELLS - 1), y / (_CELLS - 1))):
                        colour = blend(colour, theme.part(index), 0.3 * share**1.5)
                    image.setPixelColor(x, y, colour)
            self._tint = (key, image)
        return self._tint[1]

    def paintEvent(self, event: QPaintEvent) -> None:
        with paint.painting(self) as painter:
            paint.box(painter, self.rect(), theme.well, theme.line, 6)
            if not self.corners:
                paint.remark(painter, self._area(), self.remark)
                return
            outline = QPainterPath()
            outline.addRoundedRect(QRectF(self.rect()).adjusted(1, 1, -1, -1), theme.px(6), theme.px(6))
            painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
            painter.setClipPath(outline)
            painter.drawImage(self.rect(), self._field())
            painter.setClipping(False)
            paint.box(painter, self.rect(), None, theme.accent if self.hasFocus() else theme.line, 6)
            self._draw_puck(painter)

    def _draw_puck(self, painter: QPainter) -> None:
        for step in range(9):
            for ends in (((step / 8, 0.0), (step / 8, 1.0)), ((0.0, step / 8), (1.0, step / 8))):
                paint.line(painter, map(self.point, ends), paint.pen(faded(theme.text, 0.14 if step == 4 else 0.05)))
        puck, shares = self.point(self.position), self.shares
        for index, (corner, share) in enumerate(zip(map(self.point, self.corners), shares, strict=True)):
            paint.line(painter, (corner, puck), paint.pen(faded(theme.part(index), 0.15 + 0.7 * share), 1 + 4 * share))
        paint.dot(painter, puck, 24 if self.is_held else 20, faded(theme.text, 0.1))
        paint.dot(painter, puck, 14, theme.well)
        ring, start = QRectF(0, 0, theme.px(28), theme.px(28)), 90.0
        ring.moveCenter(puck)
        for index, share in enumerate(shares):
            stroke = paint.pen(theme.part(index), 4)
            stroke.setCapStyle(Qt.PenCapStyle.FlatCap)
            painter.setPen(stroke)
            painter.drawArc(ring, round(start * 16), round(share * 360 * 16))
            start += share * 360
        paint.dot(painter, puck, 6, theme.text if self.is_heard else theme.well, theme.text)
        for index, corner in enumerate(map(self.point, self.corners)):
            paint.dot(painter, corner, 11, theme.part(index))
            ring.moveCenter(corner)
            paint.text(painter, ring, LETTERS[index], theme.on_accent, font=theme.bold)
