"""An envelope of attack, hold, decay, sustain and release, perhaps after a delay."""

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QFontMetrics, QPainter

from cordwright.model.parameter import Limits
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.binding import Binding, PlainBinding
from cordwright_ui.widgets.envelope import EnvelopeGraph, Stage
from cordwright_ui.widgets.theme import theme


class _Fixed(PlainBinding):
    def set(self, value: int, gesture: object = None) -> None:
        pass


class HoldEnvelopeGraph(EnvelopeGraph):
    least_size = (150, 56)
    fewest_steps_across = 240

    def __init__(self, name: str, *values: Binding) -> None:
        """``values`` are the delay if there is one, and attack, hold, decay, sustain and release."""
        *delay, attack, hold, decay, sustain, release = values
        top = sustain.state.limits.maximum
        full, silent = _Fixed("Level", Limits(0, top, top)), _Fixed("Level", Limits(0, top, 0))
        stages = [
            *(Stage("Delay", each, silent) for each in delay),
            Stage("Attack", attack, full),
            Stage("Hold", hold, full),
            Stage("Decay", decay, sustain),
            Stage("Release", release, silent),
        ]
        super().__init__(name, stages, len(stages) - 2, dict, "")
        self.idle_remark = ""
        self.setToolTip("Drag a point sideways for its time. The decay's point also goes up and down, for the sustain.")

    def set_idle(self, remark: str) -> None:
        """With a remark it is drawn faintly, and can still be dragged."""
        if remark != self.idle_remark:
            self.idle_remark = remark
            self.update()

    def colour(self) -> QColor:
        return theme.disabled if self.idle_remark else super().colour()

    def describe(self, stage: Stage) -> str:
        sustain = "" if isinstance(stage.level, _Fixed) else f"   Sustain {stage.level.state.text}"
        return f"{stage.name} {stage.rate.state.text}{sustain}"

    def draw(self, painter: QPainter) -> None:
        super().draw(painter)
        if self.idle_remark and self.hovered is None:
            plate = QRectF(
                0, 0, QFontMetrics(theme.small).horizontalAdvance(self.idle_remark) + theme.px(14), theme.px(20)
            )
            plate.moveCenter(QRectF(self.rect()).center())
            paint.box(painter, plate, theme.well, theme.line)
            paint.text(painter, plate, self.idle_remark, theme.dim, font=theme.small)
