"""An EQ's curve and a delay's taps. Only values that are known, in hertz, decibels or milliseconds, are drawn."""

import math
from collections.abc import Callable, Iterable, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QMouseEvent, QPainter

from cordwright.devices.dp4.drawings import Band, Tap
from cordwright.model.eq_response import Filter
from cordwright_ui.families.dp4.bindings import ParameterBinding
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.eq_axes import EqAxes
from cordwright_ui.widgets.graph import Graph
from cordwright_ui.widgets.theme import blend, faded, theme

Bind = Callable[[int], ParameterBinding]
"""From a parameter's number."""
_REACH, _FULL_LEVEL, _FAINTEST = 16, 99, 0.03
_MOST_REPEATS = 40
_SPANS = (250, 500, 1000, 2000, 4000)


class _PointGraph(Graph):
    """Each of its points is put where the mouse is, rather than moved by steps, as its scales need not be even."""

    least_size = (220, 96)
    nothing_known = ""

    def __init__(self, name: str, bind: Bind, numbers: Iterable[int | None]) -> None:
        self.values = {number: bind(number) for number in numbers if number is not None}
        super().__init__(name, self.values.values())
        self.colour_index = next(iter(self.values.values())).state.part
        self._start = QPointF()

    @property
    def area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(theme.px(32), theme.px(25), -theme.px(14), -theme.px(20))

    def amount(self, number: int | None, unit: str = "") -> float | None:
        return None if number is None else self.values[number].amount(unit)

    def handles(self) -> dict[int, QPointF]:
        raise NotImplementedError

    def handle_moves(self, handle: int) -> int:
        """The number of the parameter that goes across."""
        raise NotImplementedError

    def put(self, handle: int, point: QPointF, travel: QPointF) -> None:
        raise NotImplementedError

    def draw_known(self, painter: QPainter, handles: dict[int, QPointF]) -> None:
        raise NotImplementedError

    def mark(self, handle: int) -> str:
        raise NotImplementedError

    def describe(self, handle: int) -> str:
        raise NotImplementedError

    def caveat(self) -> str:
        raise NotImplementedError

    def _can_drag(self, handle: int) -> bool:
        return not self.values[self.handle_moves(handle)].state.limits.read_only

    def handle_at(self, point: QPointF) -> int | None:
        near = (((each - point).manhattanLength(), n) for n, each in self.handles().items() if self._can_drag(n))
        distance, nearest = min(near, default=(math.inf, None))
        return nearest if distance <= theme.px(_REACH) else None

    def mousePressEvent(self, event: QMouseEvent) -> None:
        super().mousePressEvent(event)
        if self.drag and self.hovered is not None:
            self._start = self.handles()[self.hovered]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.drag and self.hovered in self.handles():
            travel = self.drag.follow(event)
            self.put(self.hovered, self._start + travel, travel)
        else:
            super().mouseMoveEvent(event)

    def draw(self, painter: QPainter) -> None:
        if not (handles := self.handles()):
            paint.remark(painter, self.rect(), self.nothing_known)
            return
        self.draw_known(painter, handles)
        colour = theme.part(self.colour_index)
        for handle, point in handles.items():
            is_hot = handle == self.hovered
            if self._can_drag(handle):
                paint.dot(painter, point, 7.5, colour if is_hot else theme.well, colour)
            spot = QRectF(point.x() - theme.px(8), point.y() - theme.px(8), theme.px(16), theme.px(16))
            paint.text(painter, spot, self.mark(handle), theme.on_accent if is_hot else theme.text, font=theme.small)
        top = QRectF(theme.px(8), theme.px(1), self.width() - theme.px(16), theme.px(15))
        if self.hovered in handles:
            paint.text(painter, top, self.describe(self.hovered), theme.text, paint.RIGHT, theme.small)
        else:
            paint.text(painter, top, self.caveat(), theme.dim, paint.RIGHT, theme.small)

    def _words(self, name: str, *numbers: int | None) -> str:
        states = (self.values[number].state for number in numbers if number is not None)
        return "   ".join([name, *(f"{state.label} {state.text}".removeprefix(name) for state in states)])


class EqGraph(_PointGraph):
    nothing_known = "The EQ's curve is drawn here once its values are known."

    def __init__(self, bands: Sequence[Band], bind: Bind) -> None:
        super().__init__("EQ curve", bind, (number for band in bands for number in band[2:]))
        self._bands, self._floor = bands, -24
        self.setToolTip("Drag a point sideways for its frequency, and up or down for its gain.")

    def filters(self) -> dict[int, Filter]:
        found = {}
        for place, band in enumerate(self._bands):
            hertz, gain = self.amount(band.frequency, "Hz"), self.amount(band.gain, "dB")
            q = 1.0 if band.q is None else self.amount(band.q)
            if hertz is not None and gain is not None and q:
                found[place] = Filter(band.shape, max(1.0, hertz), gain, q)
        return found

    @property
    def axes(self) -> EqAxes:
        if self.drag is None:  # or the point would leave the mouse
            self._floor = -48 if any(each.gain < -24 for each in self.filters().values()) else -24
        return EqAxes(self.area, self._floor, 24)

    def handles(self) -> dict[int, QPointF]:
        axes = self.axes
        return {place: axes.point(each.hertz, each.gain) for place, each in self.filters().items()}

    def handle_moves(self, handle: int) -> int:
        return self._bands[handle].frequency

    def put(self, handle: int, point: QPointF, travel: QPointF) -> None:
        band, axes = self._bands[handle], self.axes
        if travel.x():
            self.values[band.frequency].set_amount(axes.hertz_at(point.x()), self.drag)
        if travel.y():
            self.values[band.gain].set_amount(axes.level_at(point.y()), self.drag)

    def draw_known(self, painter: QPainter, handles: dict[int, QPointF]) -> None:
        axes = self.axes
        pixels = axes.area.height() / (axes.top - axes.bottom)
        step = next((each for each in (6, 12) if each * pixels > theme.px(22)), 24)
        axes.paint_grid(painter, range(self._floor, 25, step))
        curve = axes.curve([*self.filters().values()])
        paint.curve(painter, curve, theme.part(self.colour_index), axes.point(0, 0).y())

    def mark(self, handle: int) -> str:
        name = self._bands[handle].name
        return name[-1] if name[-1].isdecimal() else name[0]

    def describe(self, handle: int) -> str:
        band = self._bands[handle]
        return self._words(band.name, *band[2:])

    def caveat(self) -> str:
        known = self.filters()
        missing = " and ".join(band.name for place, band in enumerate(self._bands) if place not in known)
        return f"Estimated, without {missing}" if missing else "Estimated curve"


class TapsGraph(_PointGraph):
    nothing_known = "The delay's taps are drawn here once their times are known."

    def __init__(self, taps: Sequence[Tap], bind: Bind) -> None:
        super().__init__("Delay taps", bind, (number for tap in taps for number in tap[1:]))
        self._taps, self._span = taps, 1.0
        has_levels = any(tap.level for tap in taps)
        self.setToolTip(f"Drag a point sideways for its time{', and up or down for its level' * has_levels}.")

    def taps(self) -> dict[int, tuple[float, float]]:
        """The time and the height of each that is known. One with no level of its own is at full height."""
        found = {}
        for place, tap in enumerate(self._taps):
            time, level = self.amount(tap.time, "ms"), _FULL_LEVEL if tap.level is None else self.amount(tap.level)
            if time is not None and level is not None:
                found[place] = (time, min(1.0, level / _FULL_LEVEL))
        return found

    def _point(self, time: float, height: float) -> QPointF:
        area = self.area
        return QPointF(area.left() + area.width() * min(1, time / self._span), area.bottom() - area.height() * height)

    def handles(self) -> dict[int, QPointF]:
        taps = self.taps()
        if self.drag is None:  # or the point would leave the mouse
            longest = max((time for time, _ in taps.values()), default=0)
            self._span = next((each for each in _SPANS if each >= 1.08 * longest), _SPANS[-1])
        return {place: self._point(*tap) for place, tap in taps.items()}

    def handle_moves(self, handle: int) -> int:
        return self._taps[handle].time

    def put(self, handle: int, point: QPointF, travel: QPointF) -> None:
        tap, area = self._taps[handle], self.area
        if travel.x():
            self.values[tap.time].set_amount((point.x() - area.left()) / area.width() * self._span, self.drag)
        if travel.y() and tap.level is not None:
            self.values[tap.level].set_amount((area.bottom() - point.y()) / area.height() * _FULL_LEVEL, self.drag)

    def repeats(self, place: int) -> list[tuple[float, float]]:
        """As if the regen were the share that is fed back, into this tap alone."""
        time, height = self.taps()[place]
        share = min(1.0, abs(self.amount(self._taps[place].regen) or 0) / _FULL_LEVEL)
        each = ((time * (n + 1), height * share**n) for n in range(1, _MOST_REPEATS if time else 0))
        return [(when, left) for when, left in each if when <= self._span and left >= _FAINTEST]

    def _draw_grid(self, painter: QPainter) -> None:
        faint = paint.pen(blend(theme.well, theme.line, 0.55))
        count = 10 if self.width() > theme.px(640) else 5
        for time in (self._span * n / count for n in range(count)):
            foot = self._point(time, 0)
            paint.line(painter, (foot, self._point(time, 1)), faint)
            spot = QRectF(foot.x() - theme.px(30), foot.y() + 2, theme.px(60), theme.px(16))
            paint.text(painter, spot, f"{time:g}" if time else "0 ms", theme.dim, font=theme.small)
        paint.line(painter, (self._point(0, 0), self._point(self._span, 0)), paint.pen(theme.line))

    def draw_known(self, painter: QPainter, handles: dict[int, QPointF]) -> None:
        self._draw_grid(painter)
        colour, floor = theme.part(self.colour_index), self.area.bottom()
        for place, point in handles.items():
            dashed = paint.pen(faded(colour, 0.9 if place == self.hovered else 0.5), 1.4, Qt.PenStyle.DashLine)
            for time, height in self.repeats(place):
                paint.line(painter, (self._point(time, 0), self._point(time, height)), dashed)
            foot = QPointF(point.x(), floor)
            paint.line(painter, (foot, point), paint.pen(faded(colour, 0.16), 9))
            paint.line(painter, (foot, point), paint.pen(colour, 2.2))
            if pan := self.amount(self._taps[place].pan):
                spot = QRectF(point.x() + theme.px(11), point.y() - theme.px(8), theme.px(70), theme.px(16))
                if not any(spot.adjusted(0, -4, 0, 4).contains(other) for other in handles.values()):
                    paint.text(painter, spot, f"Pan {pan:+g}", theme.dim, paint.LEFT, theme.small)

    def mark(self, handle: int) -> str:
        name = self._taps[handle].name
        return name[-1] if name[-1].isdecimal() else name[0].lower() if name.endswith("echo") else name[0]

    def describe(self, handle: int) -> str:
        tap = self._taps[handle]
        return self._words(f"{tap.name}   {self.values[tap.time].state.text}", *tap[2:])

    def caveat(self) -> str:
        return "Dashed repeats are estimated" * any(map(self.repeats, self.taps()))
