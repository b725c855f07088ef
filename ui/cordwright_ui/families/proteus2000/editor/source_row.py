"""The row of sources below the pages, with what the marks on the controls mean."""

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QFontMetrics, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from cordwright.devices.proteus2000.tables import cords
from cordwright_ui.families.proteus2000.models.bindings import Bindings
from cordwright_ui.widgets import estimates, paint
from cordwright_ui.widgets.basics import Line, row
from cordwright_ui.widgets.sources import SourceHandle
from cordwright_ui.widgets.theme import theme

_MOD_WHEEL, _PRESSURE, _PEDAL = cords.WHEELS_AND_PEDALS[:3]
_SOURCES = {
    "Velocity": cords.VELOCITY, "Key": cords.KEY, "Wheel": (_MOD_WHEEL,), "Pressure": (_PRESSURE,), "Pedal": (_PEDAL,),
    "Vol env": cords.VOLUME_ENVELOPE, "Filter env": cords.FILTER_ENVELOPE, "Aux env": cords.AUX_ENVELOPE,
    "LFO 1": cords.LFO_1, "LFO 2": cords.LFO_2, "Random": cords.KEY_RANDOM[1:],
}  # fmt: skip


class _Legend(Line):
    """It gives way to any words that it is given."""

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.text:
            super().paintEvent(event)
            return
        metrics, right, middle = QFontMetrics(theme.small), self.width(), self.height() / 2
        with paint.painting(self) as painter:
            for words in ("Range (both estimated)", "At rest"):
                right -= metrics.horizontalAdvance(words) + theme.px(4)
                if right < theme.px(24):
                    return
                place = QRectF(right, 0, self.width() - right, self.height())
                paint.text(painter, place, words, theme.dim, paint.LEFT, theme.small)
                if words == "At rest":
                    estimates.resting_mark(painter, QPointF(right - theme.px(8), middle))
                else:
                    painter.setPen(estimates.range_pen())
                    painter.drawLine(QPointF(right - theme.px(19), middle), QPointF(right - theme.px(4), middle))
                right -= theme.px(26)


class SourceRow(QWidget):
    def __init__(self, bind: Bindings) -> None:
        super().__init__()
        self.handles = {name: SourceHandle(bind.cord_maker, forms, name) for name, forms in _SOURCES.items()}
        self.remark = _Legend(paint.RIGHT)
        self.setLayout(row(*self.handles.values(), (self.remark, 1), gap=3))
        self.setAccessibleName("Modulation sources")
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        bind.cord_maker.said.connect(lambda words, is_warning: self.remark.set_text(words, warning=is_warning))
        for signal in (bind.preset.changed, bind.layers.selection_changed):
            signal.connect(lambda *_: self.remark.set_text(""))

    def minimumSizeHint(self) -> QSize:
        return QSize(super().minimumSizeHint().width(), theme.px(20))
