"""The few strokes that all our drawing is made of."""

import contextlib
from collections.abc import Iterable, Iterator
from functools import cache, lru_cache
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRect, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetrics, QLinearGradient, QPainter, QPen
from PySide6.QtWidgets import QWidget

from cordwright_ui.widgets.theme import faded, theme

CENTRE = Qt.AlignmentFlag.AlignCenter
LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter

# Each glyph is some lines through points on a 16 x 16 grid.
_GLYPHS = {
    "down": "4,6 8,10 12,6",
    "up": "4,10 8,6 12,10",
    "left": "10,3 5,8 10,13",
    "right": "6,3 11,8 6,13",
    "close": "4,4 12,12 | 12,4 4,12",
    "undo": "6,2 2,6 6,10 | 2,6 10,6 12.8,7.2 14,10 12.8,12.8 10,14 7,14",
    "redo": "10,2 14,6 10,10 | 14,6 6,6 3.2,7.2 2,10 3.2,12.8 6,14 9,14",
    "menu": "3,4 13,4 | 3,8 13,8 | 3,12 13,12",
    "link": "6,4.5 4.5,4.5 2,5.5 1,8 2,10.5 4.5,11.5 6,11.5 | 10,4.5 11.5,4.5 14,5.5 15,8 14,10.5 11.5,11.5 10,11.5"
    " | 5,8 11,8",
    "keys": "1,3 15,3 15,13 1,13 1,3 | 5.7,3 5.7,13 | 10.3,3 10.3,13",
    "tick": "3,8.5 6.5,12 13,4.5",
    "wave": "2,9 3.5,6 5.5,5 7,6.5 9,9.5 10.5,11 12.5,10 14,7",
}


@contextlib.contextmanager
def painting(widget: QWidget) -> Iterator[QPainter]:
    painter = QPainter(widget)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    try:
        yield painter
    finally:
        painter.end()


def pen(colour: QColor, width: float = 1.0, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(_pen(colour.rgba(), width * theme.zoom, style))


@lru_cache(256)
def _pen(rgba: int, width: float, style: Qt.PenStyle) -> QPen:
    return QPen(QColor.fromRgba(rgba), width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def box(
    painter: QPainter, rect: QRectF | QRect, fill: QColor | None, edge: QColor | None = None, radius: float = 4
) -> None:
    painter.setBrush(fill or Qt.BrushStyle.NoBrush)
    if edge:
        painter.setPen(QPen(edge, 1))
        rect = QRectF(rect).adjusted(0.5, 0.5, -0.5, -0.5)
    else:
        painter.setPen(Qt.PenStyle.NoPen)
    painter.drawRoundedRect(rect, radius * theme.zoom, radius * theme.zoom)


def dot(painter: QPainter, centre: QPointF, radius: float, fill: QColor, edge: QColor | None = None) -> None:
    painter.setBrush(fill)
    painter.setPen(pen(edge, 1.5) if edge else QPen(Qt.PenStyle.NoPen))
    painter.drawEllipse(centre, radius * theme.zoom, radius * theme.zoom)


def line(painter: QPainter, points: Iterable[QPointF], stroke: QPen) -> None:
    painter.setPen(stroke)
    # Qt fills a wide polyline as one large shape, many times slower than it draws the same lines one by one.
    painter.drawLines([QLineF(start, end) for start, end in pairwise(points)])


def curve(painter: QPainter, points: list[QPointF], colour: QColor, floor: float) -> None:
    glow(painter, points, colour, floor)
    line(painter, points, pen(colour, 1.8))


def glow(painter: QPainter, points: list[QPointF], colour: QColor, floor: float) -> None:
    """Between a line and the height ``floor``."""
    farthest = max((point.y() for point in points), key=lambda y: abs(y - floor))
    shades = QLinearGradient(0, farthest, 0, floor)
    shades.setSpread(QLinearGradient.Spread.ReflectSpread)
    shades.setColorAt(0, faded(colour, 0.34))
    shades.setColorAt(1, faded(colour, 0.06))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(shades)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)  # the line covers its edge
    painter.drawPolygon([QPointF(points[0].x(), floor), *points, QPointF(points[-1].x(), floor)])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)


def text(
    painter: QPainter,
    rect: QRectF | QRect,
    words: str,
    colour: QColor,
    align: Qt.AlignmentFlag = CENTRE,
    font: QFont | None = None,
) -> None:
    painter.setFont(font := font or theme.font)
    painter.setPen(colour)
    painter.drawText(rect, _unclipped(align), _shortened(words, int(rect.width()) + 1, font))


@lru_cache(2048)
def _shortened(words: str, width: int, font: QFont) -> str:
    """Measuring a text takes as long as drawing it."""
    return QFontMetrics(font).elidedText(words, Qt.TextElideMode.ElideRight, width)


@cache
def _unclipped(align: Qt.AlignmentFlag) -> int:
    """Cached, as joining two flags is slow, and a page has hundreds of texts."""
    return int(align | Qt.TextFlag.TextDontClip)


def remark(painter: QPainter, rect: QRectF | QRect, words: str) -> None:
    """What an empty view says."""
    painter.setFont(theme.small)
    painter.setPen(theme.dim)
    painter.drawText(QRectF(rect).adjusted(6, 2, -6, -2), CENTRE | Qt.TextFlag.TextWordWrap, words)


def glyph(painter: QPainter, centre: QPointF, name: str, colour: QColor, size: float = 13) -> None:
    scale = size * theme.zoom / 16
    painter.setPen(pen(colour, 1.4))
    painter.drawLines([each.translated(centre) for each in _glyph_lines(name, scale)])


@cache
def _glyph_lines(name: str, scale: float) -> list[QLineF]:
    strokes = ([map(float, point.split(",")) for point in stroke.split()] for stroke in _GLYPHS[name].split("|"))
    points = ([QPointF(x - 8, y - 8) * scale for x, y in stroke] for stroke in strokes)
    return [QLineF(start, end) for stroke in points for start, end in pairwise(stroke)]
