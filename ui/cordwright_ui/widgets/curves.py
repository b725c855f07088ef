"""Schematic pictures of a filter's response and of an LFO's wave."""

import math
from collections.abc import Callable, Iterable, Sequence
from functools import cache

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from cordwright.model.sketches import Response
from cordwright_ui.widgets import estimates, paint
from cordwright_ui.widgets.binding import Binding
from cordwright_ui.widgets.graph import Graph, Grip
from cordwright_ui.widgets.theme import faded, theme

_LOWEST, _OCTAVES = 30.0, 9.7
_TOP_DB, _BOTTOM_DB, _FLOOR_DB = 28.0, -40.0, -45.0


@cache
def _frequencies(count: int) -> list[float]:
    return [_LOWEST * 2 ** (_OCTAVES * n / count) for n in range(count + 1)]


class FilterGraph(Graph):
    least_size = (110, 70)

    def __init__(
        self, kind: Binding, frequency: Binding, q: Binding, response: Callable[[int, int, int], Response | str]
    ) -> None:
        """``response`` takes the three values, and gives words instead where there is no curve known to be true."""
        super().__init__("Filter curve", (kind, frequency, q))
        self._kind, self._frequency, self._q, self._response = kind, frequency, q, response
        self.setToolTip(
            "A sketch, not a measurement. Drag it to move both controls.\n"
            "Solid: as stored. Dashed: at rest, with the knobs applied. Shaded: the sweep."
        )

    def _point(self, hertz: float, decibels: float) -> QPointF:
        return self._points([(hertz, decibels)])[0]

    def _points(self, levels: Iterable[tuple[float, float]]) -> list[QPointF]:
        octave, decibel = self.width() / _OCTAVES, self.height() / (_TOP_DB - _BOTTOM_DB)
        return [
            QPointF(octave * math.log2(hertz / _LOWEST), decibel * (_TOP_DB - max(level, _FLOOR_DB)))
            for hertz, level in levels
        ]

    def handle_at(self, point: QPointF) -> int | None:
        return 0 if self._frequency.state.heeded else None

    def grips(self, handle: int) -> list[Grip]:
        return [(self._frequency, 300 / self.width(), 0), (self._q, 0, 200 / self.height())]

    def binding_at(self, point: QPointF) -> Binding | None:
        return self._frequency

    def draw(self, painter: QPainter) -> None:
        response = self._response(self._kind.state.value, self._frequency.state.value, self._q.state.value)
        if not isinstance(response, str):
            self._draw_response(painter, response)
        elif self._frequency.state.heeded:
            self._draw_positions(painter, response.splitlines()[-1])
        else:
            paint.remark(painter, self.rect(), response)
        if self._frequency.state.lit:
            paint.box(painter, self.rect(), None, theme.accent)

    def _draw_positions(self, painter: QPainter, remark: str) -> None:
        """One control across and the other upwards."""
        across, up, line = self._frequency.state, self._q.state, theme.px(14)
        top = Qt.AlignmentFlag.AlignTop | Qt.AlignmentFlag.AlignHCenter | Qt.TextFlag.TextWordWrap
        painter.setFont(theme.small)
        painter.setPen(theme.dim)
        words = painter.boundingRect(self.inner(3), top, remark)
        painter.drawText(self.inner(3), top, remark)
        pad = self.inner(8)
        pad.setTop(words.bottom() + line + theme.px(4))
        pad.setBottom(self.height() - line - theme.px(5))

        def place(x: int, y: int) -> QPointF:
            right, high = (each.limits.clip(at) / max(1, each.limits.maximum) for each, at in ((across, x), (up, y)))
            return QPointF(pad.left() + right * pad.width(), pad.bottom() - high * pad.height())

        paint.box(painter, pad, None, theme.line, 0)
        for state, arrow, y, side in (
            (up, "↑", words.bottom() + 1, paint.LEFT),
            (across, "→", self.height() - line - 1, paint.RIGHT),
        ):
            text = f"{state.label} {arrow}" + (f"  ≈ {state.swing.rest_text}" if state.swing else "")
            paint.text(painter, QRectF(pad.left(), y, pad.width(), line), text, theme.dim, side, theme.small)
        colour = theme.part(across.part)
        paint.dot(painter, place(across.value, up.value), 3.4, theme.well if self.hovered is None else colour, colour)
        if across.swing or up.swing:
            low, rest, high = map(place, across.extent, up.extent)
            swept = QRectF(low, high).normalized().adjusted(-3, -3, 3, 3)
            corners = [swept.topLeft(), swept.topRight(), swept.bottomRight(), swept.bottomLeft(), swept.topLeft()]
            estimates.area(painter, corners)
            estimates.outline(painter, corners, 0.8)
            estimates.resting_mark(painter, rest, 4.5)

    def _curve(self, response: Response, count: int = 60) -> list[QPointF]:
        corner, decibels = response
        return self._points([(hertz, decibels(hertz / corner)) for hertz in sorted([corner, *_frequencies(count)])])

    def _draw_estimates(self, painter: QPainter, stored: Response) -> None:
        frequency, q = self._frequency.state, self._q.state
        settings = zip(frequency.extent, q.extent, strict=True)
        responses = (self._response(self._kind.state.value, *each) for each in settings)
        low, rest, high = (stored if isinstance(each, str) else each for each in responses)
        if (frequency.extent[0], q.extent[0]) != (frequency.extent[2], q.extent[2]):
            ends = self._curve(low, 40), self._curve(high, 40)
            estimates.area(painter, ends[0] + ends[1][::-1])
            for end in ends:
                estimates.outline(painter, end, 0.35)
        points = self._curve(rest)
        paint.glow(painter, points, theme.part(frequency.part), self.height())
        estimates.outline(painter, points)
        estimates.resting_mark(painter, self._point(rest.hertz, rest.decibels(1)), 4.5)
        if frequency.swing:
            place = QRectF(theme.px(5), theme.px(2), self.width() - theme.px(10), theme.px(14))
            side = paint.LEFT if rest.hertz > 1000 else paint.RIGHT  # away from the peak
            paint.text(painter, place, f"≈ {frequency.swing.rest_text}", theme.text, side, theme.small)

    def _draw_response(self, painter: QPainter, response: Response) -> None:
        zero = self._point(_LOWEST, 0).y()
        painter.fillRect(QRectF(0, round(zero), self.width(), 1), faded(theme.line, 0.7))
        grid = {name: round(self._point(hertz, 0).x()) for hertz, name in ((100, "100"), (1000, "1k"), (10000, "10k"))}
        for x in grid.values():
            painter.fillRect(QRectF(x, 0, 1, self.height()), faded(theme.line, 0.7))
        points, colour = self._curve(response), theme.part(self._frequency.state.part)
        if self._frequency.state.swing or self._q.state.swing:
            self._draw_estimates(painter, response)
            paint.line(painter, points, paint.pen(colour, 1.8))
        else:
            paint.curve(painter, points, colour, self.height())
        handle = self._point(response.hertz, response.decibels(1))
        paint.dot(painter, handle, 3.4, theme.well if self.hovered is None else colour, colour)
        for name, x in grid.items():
            place = QRectF(x - theme.px(30), self.height() - theme.px(15), theme.px(28), theme.px(14))
            paint.text(painter, place, name, theme.dim, paint.RIGHT, theme.small)


class WaveGraph(Graph):
    least_size = (60, 28)

    def __init__(self, name: str, shape: Binding, wave: Callable[[int], Sequence[float]]) -> None:
        """``wave`` gives evenly spaced heights from -1 to 1 for a shape, or none for one that is not known."""
        super().__init__(name, (shape,))
        self._shape, self._wave = shape, wave
        self.setToolTip("A sketch of the wave.")

    def draw(self, painter: QPainter) -> None:
        heights, area = self._wave(self._shape.state.value), self.inner(6)
        if not heights:
            paint.remark(painter, self.rect(), "Its form is not published.")
            return
        middle, step = area.center().y(), area.width() / (len(heights) - 1)
        painter.fillRect(QRectF(0, round(middle), self.width(), 1), faded(theme.line, 0.7))
        reach = min(area.height() / 2, area.width() / 4)
        points = [QPointF(area.left() + n * step, middle - height * reach) for n, height in enumerate(heights)]
        paint.curve(painter, points, theme.part(self._shape.state.part), middle)
