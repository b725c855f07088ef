"""Controls for values that may be unknown."""

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from cordwright_ui.families.dp4.bindings import UNKNOWN, ParameterBinding
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.control import Control
from cordwright_ui.widgets.controls import Knob, Selector, Slider
from cordwright_ui.widgets.theme import theme


class _NoDefault(Control):
    """The unit's defaults are not known, so what would reset a control asks for a value instead."""

    has_default = False

    @property
    def text_colour(self) -> QColor:
        """What cannot be changed is still there to be read."""
        return theme.text if self.is_active else theme.dim

    def share(self, value: int) -> float:
        return self.origin() if value == UNKNOWN else super().share(value)

    def origin(self) -> float:
        return super().share(0) if self.state.limits.minimum < 0 < self.state.limits.maximum else 0.0

    def reset(self) -> None:
        self.type_value()

    def read_only_reason(self) -> str:
        return self.binding.hindrance if isinstance(self.binding, ParameterBinding) else ""


class Dial(Knob, _NoDefault):
    def minimumSizeHint(self) -> QSize:
        width = max(theme.px(52), QFontMetrics(theme.small).horizontalAdvance(self.label) + theme.px(6))
        return QSize(width, theme.size("knob") + theme.px(24))

    def _dial(self) -> QRectF:
        """All of one size where there is room, though their cards differ in width."""
        dial = super()._dial()
        largest = max(theme.px(44), self.window().width() / 32, self.height() / 3)
        spare = max(0.0, dial.width() - largest) / 2
        return dial.adjusted(spare, spare, -spare, -spare)

    def draw(self, painter: QPainter) -> None:
        if self.state.value != UNKNOWN:
            super().draw(painter)
            return
        # A ring of dots and no pointer: the knob stands nowhere.
        dial = self._dial()
        ring = paint.pen(self.colour, 2.2, Qt.PenStyle.CustomDashLine)
        ring.setDashPattern([0.01, 2.4])
        painter.setPen(ring)
        painter.drawArc(dial, 16 * 225, -16 * 270)
        paint.dot(
            painter, dial.center(), dial.width() / 2 / theme.zoom - 5, theme.line if self.underMouse() else theme.field
        )
        paint.text(painter, dial, "?", theme.dim)
        above = QRectF(0, dial.top() - theme.px(16), self.width(), theme.px(14))
        paint.text(painter, above, self.label, theme.dim, font=theme.small)


class Amount(Slider, _NoDefault):
    pass


class Choice(Selector, _NoDefault):
    pass
