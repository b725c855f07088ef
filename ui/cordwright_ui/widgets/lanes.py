"""A row of bars, one for each step or key, that is drawn on with the mouse."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter

from cordwright_ui.widgets import paint
from cordwright_ui.widgets.binding import Binding
from cordwright_ui.widgets.drag import Drag
from cordwright_ui.widgets.graph import Graph
from cordwright_ui.widgets.theme import faded, theme

_NARROWEST_WITH_TEXT = 24


class Lane(Graph):
    picked = Signal(int)
    least_size = (320, 44)

    def __init__(
        self, name: str, bars: Sequence[Binding], span: Callable[[], tuple[int, int]], shaded: Callable[[int], bool]
    ) -> None:
        """``span`` gives the values at the bottom and the top. One below it is shown by its name, with no bar."""
        super().__init__(name, bars)
        self.bars, self.selected = bars, 0
        self.length: Callable[[], int] = bars.__len__
        """Bars from here on have no effect."""
        self._span, self._shaded, self._last = span, shaded, QPointF()
        self._bounds = span()
        self.setToolTip(f"{name}: drag across to draw; double-click for the default.")

    def bar_at(self, x: float) -> int:
        return max(0, min(len(self.bars) - 1, int(x * len(self.bars) / self.width())))

    def _plot(self) -> QRectF:
        has_text = self.width() / len(self.bars) >= theme.px(_NARROWEST_WITH_TEXT)
        return QRectF(self.rect()).adjusted(0, theme.px(4), 0, -theme.px(15 if has_text else 4))

    def point_of(self, bar: int, value: float) -> QPointF:
        (low, high), plot = self._bounds, self._plot()
        y = plot.bottom() - plot.height() * (max(low, min(high, value)) - low) / (high - low)
        return QPointF((bar + 0.5) * self.width() / len(self.bars), y)

    def _draw_to(self, point: QPointF) -> None:
        """Every bar between the last place and this one, since the mouse skips some when it moves fast."""
        (low, high), plot = self._bounds, self._plot()
        first, last = self.bar_at(self._last.x()), self.bar_at(point.x())
        for step in range(1, abs(last - first) + 1) or [0]:
            y = self._last.y() + (point.y() - self._last.y()) * (step / abs(last - first) if step else 1)
            binding = self.bars[first + step * (1 if last > first else -1)]
            value = round(low + (high - low) * (plot.bottom() - y) / plot.height())
            binding.set(binding.state.limits.clip(max(low, min(high, value))), self.drag)
        self._last = point
        self.picked.emit(last)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._last = event.position()
        self.picked.emit(self.bar_at(self._last.x()))
        if event.button() == Qt.MouseButton.LeftButton:
            self.drag = Drag(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self.drag:
            self._draw_to(event.position())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        binding = self.bars[self.bar_at(event.position().x())]
        binding.set(binding.state.limits.default)

    def draw(self, painter: QPainter) -> None:
        self._bounds = self._bounds if self.drag else self._span()
        width, plot, length = self.width() / len(self.bars), self._plot(), self.length()
        zero = self.point_of(0, 0).y()
        for place, state in enumerate(binding.state for binding in self.bars):
            cell, is_heard = QRectF(place * width, 0, width, self.height()), place < length
            if place == self.selected or self._shaded(place):
                painter.fillRect(cell, faded(theme.text, 0.14 if place == self.selected else 0.04))
            colour = theme.accent if is_heard else theme.line
            if state.value < self._bounds[0]:
                paint.text(
                    painter, cell, state.text, theme.warning if place <= length else theme.line, font=theme.small
                )
                continue
            top = self.point_of(place, state.value).y()
            bar = QRectF(cell.left() + width / 8, min(top, zero), width * 0.75, abs(top - zero))
            painter.fillRect(bar, faded(colour, 0.35))
            painter.fillRect(QRectF(bar.left(), top - 1, bar.width(), 2.5), colour)
            if is_heard and width >= theme.px(_NARROWEST_WITH_TEXT):
                cell.setTop(plot.bottom() + 1)
                words = "–" if state.text.isalpha() else state.text.split()[0]
                paint.text(painter, cell, words, theme.dim, font=theme.small)
