"""What a control shows of the MIDI knob that is bound to it."""

from typing import NamedTuple

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QPainter

from cordwright_ui.widgets import paint
from cordwright_ui.widgets.theme import theme


class Sign(NamedTuple):
    knob: str | None
    """None while it waits for one."""
    way: int = 0
    """Which way the knob must turn to pick the value up."""

    @property
    def words(self) -> str:
        if self.knob is None:
            return "Turn a knob on your MIDI controller to bind it. Esc cancels."
        advice = f" Turn it {'up' if self.way > 0 else 'down'} to pick this value up." * bool(self.way)
        return f"Bound to {self.knob}.{advice}"

    def draw(self, painter: QPainter, rect: QRectF, place: QPointF) -> None:
        if self.knob is None:
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.setPen(paint.pen(theme.warning, 1.6, Qt.PenStyle.DashLine))
            painter.drawRoundedRect(rect.adjusted(1, 1, -1, -1), theme.px(4), theme.px(4))
        elif self.way:
            paint.dot(painter, place, 5.5, theme.warning)
            paint.glyph(painter, place, "up" if self.way > 0 else "down", theme.on_accent, 11)
        else:
            paint.dot(painter, place, 2.2, theme.text)
