"""Frequency across and decibels upwards: the grid, and the curve of some filters over it."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from cordwright.model.eq_response import Filter
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.theme import blend, theme

LOWEST, _DECADES = 20, 3
_MARKED = {50: "50", 100: "100", 200: "200", 500: "500", 1000: "1k", 2000: "2k", 5000: "5k", 10000: "10k"}


class EqAxes(NamedTuple):
    area: QRectF
    bottom: float
    top: float
    """In decibels. What lies beyond is drawn at the edge."""

    def point(self, hertz: float, level: float) -> QPointF:
        area, across = self.area, min(1, math.log10(max(hertz, LOWEST) / LOWEST) / _DECADES)
        up = max(0, min(1, (level - self.bottom) / (self.top - self.bottom)))
        return QPointF(area.left() + across * area.width(), area.bottom() - up * area.height())

    def hertz_at(self, x: float) -> float:
        return float(LOWEST * 10 ** (_DECADES * max(-1, min(1, (x - self.area.left()) / self.area.width()))))

    def level_at(self, y: float) -> float:
        return self.bottom + (self.top - self.bottom) * (self.area.bottom() - y) / self.area.height()

    def curve(self, filters: Sequence[Filter], steps: int = 240) -> list[QPointF]:
        evenly = (LOWEST * 10 ** (_DECADES * step / steps) for step in range(steps + 1))
        # Each filter's own frequency too, or a narrow notch would fall between two.
        frequencies = sorted({*evenly, *(each.hertz for each in filters if each.hertz > LOWEST)})
        return [self.point(hertz, sum(each.decibels(hertz) for each in filters)) for hertz in frequencies]

    def paint_grid(self, painter: QPainter, levels: range) -> None:
        """The figures go to the left of the area and below it."""
        area, faint = self.area, paint.pen(blend(theme.well, theme.line, 0.55))
        width, height = theme.px(28), theme.px(16)
        for hertz, words in _MARKED.items():
            x = self.point(hertz, 0).x()
            paint.line(painter, (QPointF(x, area.top()), QPointF(x, area.bottom())), faint)
            spot = QRectF(x - width, area.bottom() + 2, 2 * width, height)
            paint.text(painter, spot, words, theme.dim, font=theme.small)
        for level in levels:
            y = self.point(LOWEST, level).y()
            ends = (QPointF(area.left(), y), QPointF(area.right(), y))
            paint.line(painter, ends, faint if level else paint.pen(theme.line))
            spot = QRectF(0, y - height / 2, width - 2, height)
            paint.text(painter, spot, f"{level:+}" if level else "dB", theme.dim, paint.RIGHT, theme.small)
