"""A range of keys or velocities, with its fades."""

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from cordwright_ui.widgets import paint
from cordwright_ui.widgets.binding import Binding
from cordwright_ui.widgets.graph import Graph, Grip
from cordwright_ui.widgets.keyboard import is_black
from cordwright_ui.widgets.theme import faded, theme

LOW, HIGH, LOW_FADE, HIGH_FADE, BODY = range(5)
_STEPS = 128
_REACH = 9


class RangeBar(Graph):
    """The ends are dragged at the bottom, the fades at the top, and the whole range by its middle."""

    least_size = (150, 20)

    def __init__(self, name: str, *bounds: Binding, over_keys: bool = False) -> None:
        """``bounds`` are low and high, and then the two fades if there are any."""
        super().__init__(name, bounds)
        self.bounds, self._over_keys = bounds, over_keys
        self._idle = False
        self._room = (0, 0)
        fades = ", a top corner for its fade" * (len(bounds) > 2)
        self.setToolTip(f"{name}: drag an end{fades}, or the middle to move it all.")

    def set_idle(self, idle: bool) -> None:
        if idle != self._idle:
            self._idle = idle
            self.update()

    def x_of(self, step: float) -> float:
        return max(0, min(_STEPS, step)) * self.width() / _STEPS

    def handles(self) -> list[QPointF]:
        low, high, *fades = (bound.state.value for bound in self.bounds)
        low_fade, high_fade = fades or (0, 0)
        top, bottom, inset = theme.px(4), self.height() - theme.px(4), theme.px(3)
        corners = (
            (low, bottom),
            (high + 1, bottom),
            (min(low + low_fade, high + 1), top),
            (max(high + 1 - high_fade, low), top),
        )
        return [QPointF(max(inset, min(self.width() - inset, self.x_of(step))), y) for step, y in corners]

    def handle_at(self, point: QPointF) -> int | None:
        handles = self.handles()
        near = [index for index in range(len(self.bounds)) if abs(handles[index].x() - point.x()) <= theme.px(_REACH)]
        if near:
            return min(near, key=lambda index: (handles[index] - point).manhattanLength())
        return BODY if handles[LOW].x() < point.x() < handles[HIGH].x() else None

    def grips(self, handle: int) -> list[Grip]:
        across = _STEPS / self.width()
        low, high = (bound.state.value for bound in self.bounds[:2])
        self._room = {
            LOW: (-low, max(0, high - low)),
            HIGH: (min(0, low - high), 127 - high),
            BODY: (-low, 127 - high),
        }.get(handle, (-127, 127))
        if handle == BODY:
            return [(self.bounds[LOW], across, 0), (self.bounds[HIGH], across, 0)]
        return [(self.bounds[handle], -across if handle == HIGH_FADE else across, 0)]

    def steps(self, wanted: int) -> int:
        return max(self._room[0], min(self._room[1], wanted))

    def draw(self, painter: QPainter) -> None:
        step, shade = self.width() / _STEPS, faded(theme.text, 0.05)
        for index in range(_STEPS):
            if self._over_keys and is_black(index):
                painter.fillRect(QRectF(index * step, 0, step, self.height()), shade)
            elif index and index % (12 if self._over_keys else 16) == 0:
                painter.fillRect(QRectF(round(index * step), 0, 1, self.height()), faded(theme.line, 0.7))
        colour = theme.disabled if self._idle else theme.part(self.bounds[LOW].state.part)
        handles = self.handles()
        # Where the fades overlap, neither reaches the top.
        peaks = [handles[LOW_FADE], handles[HIGH_FADE]]
        if (overlap := peaks[0].x() - peaks[1].x()) > 0:
            rising, falling = peaks[0].x() - handles[LOW].x(), handles[HIGH].x() - peaks[1].x()
            peaks = [handles[LOW] + (peaks[0] - handles[LOW]) * max(0, 1 - overlap / max(1, rising + falling))]
        painter.setPen(paint.pen(colour, 1.2))
        painter.setBrush(faded(colour, 0.12 if self._idle else 0.42 if self.hovered == BODY else 0.3))
        painter.drawPolygon([handles[LOW], *peaks, handles[HIGH]])
        for index, handle in enumerate(handles[: len(self.bounds)]):
            fill = colour if index in (LOW, HIGH, self.hovered) else theme.well
            paint.dot(painter, handle, 3.6 if index == self.hovered else 2.2, fill, colour)
        if self.hovered is not None:
            shown = self.bounds[:2] if self.hovered == BODY else [self.bounds[self.hovered]]
            words = "   ".join(f"{bound.state.label} {bound.state.text}" for bound in shown)
            paint.text(painter, self.rect(), words, theme.text, font=theme.small)
