"""The plate of a drawn front panel. Everything is placed on a grid and scaled to fit."""

from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QKeyEvent, QLinearGradient, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from cordwright_ui.widgets import paint
from cordwright_ui.widgets.theme import theme

WIDTH, HEIGHT = 1000, 250
_EARS = (QRectF(36, 14, 1.4, HEIGHT - 28), QRectF(WIDTH - 36, 14, 1.4, HEIGHT - 28))


def around(x: float, y: float, width: float, height: float) -> QRectF:
    return QRectF(x - width / 2, y - height / 2, width, height)


class Caption(NamedTuple):
    words: str
    x: float
    y: float
    width: float = 160
    size: float = 10.5


class RackFace(QWidget):
    grid = QSize(WIDTH, HEIGHT)

    def __init__(self, display: QRectF, *grooves: QRectF) -> None:
        super().__init__()
        self._display, self._grooves = display, grooves
        self._places: dict[QWidget, QRectF] = {}
        self.setAccessibleName("Front panel")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def fit(self, places: dict[QWidget, QRectF]) -> None:
        self._places |= places
        for part in places:
            part.setParent(self)

    def captions(self) -> Iterable[Caption]:
        raise NotImplementedError

    def key_event(self, event: QKeyEvent, pressed: bool) -> None:
        raise NotImplementedError

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self.key_event(event, True)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self.key_event(event, False)

    def minimumSizeHint(self) -> QSize:
        return self.grid * 0.6

    def _scale(self) -> float:
        return min(self.width() / self.grid.width(), self.height() / self.grid.height())

    def _on_screen(self, rect: QRectF) -> QRect:
        scale = self._scale()
        corner = QPointF(self.width() - self.grid.width() * scale, self.height() - self.grid.height() * scale) / 2
        return QRect((corner + rect.topLeft() * scale).toPoint(), (rect.size() * scale).toSize())

    def resizeEvent(self, event: QResizeEvent) -> None:
        for part, place in self._places.items():
            part.setGeometry(self._on_screen(place))

    def draw_plate(self, painter: QPainter) -> None:
        """What lies between the bare metal and the parts: for a rack unit, its ears and grooves."""
        edge, dark = theme.rack("edge"), theme.rack("face").darker(220)
        for groove in (*_EARS, *self._grooves):
            painter.fillRect(self._on_screen(groove), edge)
        for x, y in ((x, y) for x in (18, WIDTH - 18) for y in (36, HEIGHT - 36)):
            paint.box(painter, self._on_screen(around(x, y, 19, 12)), dark, edge, 6 * self._scale() / theme.zoom)

    def paintEvent(self, event: QPaintEvent) -> None:
        scale, whole = self._scale(), self._on_screen(QRectF(QPointF(), self.grid))
        edge, dark, font = theme.rack("edge"), theme.rack("face").darker(220), QFont(theme.font)
        metal = QLinearGradient(whole.topLeft(), whole.bottomLeft())
        metal.setColorAt(0, theme.rack("face").lighter(122))
        metal.setColorAt(1, theme.rack("face").darker(118))
        with paint.painting(self) as painter:
            painter.setPen(edge)
            painter.setBrush(metal)
            painter.drawRoundedRect(QRectF(whole).adjusted(0.5, 0.5, -0.5, -0.5), 8 * scale, 8 * scale)
            self.draw_plate(painter)
            paint.box(painter, self._on_screen(self._display.adjusted(-7, -7, 7, 7)), dark, radius=7)
            for words, across, down, width, size in self.captions():
                font.setPixelSize(max(8, round(size * scale)))
                paint.text(
                    painter, self._on_screen(around(across, down, width, 16)), words, theme.rack("print"), font=font
                )
