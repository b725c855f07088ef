"""What each channel or processor of a unit was playing, as tiles."""

import math
from collections.abc import Sequence

from PySide6.QtCore import QEvent, QRectF, QSize
from PySide6.QtGui import QHelpEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QToolTip, QWidget

from cordwright.model.patch import plain_name
from cordwright.model.snapshots import Voice
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.theme import theme

_COLUMNS, _HEIGHT, _GAP, _LOUDEST, _ROOM_FOR_A_BAR = 4, 36, 4, 127, 110


def _in_words(voice: Voice) -> str:
    volume = f"volume {voice.volume}" * (voice.volume is not None)
    return ", ".join(filter(None, (voice.part, plain_name(voice.name), voice.place, volume)))


class ChannelList(QWidget):
    def __init__(self, voices: Sequence[Voice]) -> None:
        super().__init__()
        self.voices = voices
        self.setAccessibleName("; ".join(map(_in_words, voices)))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def sizeHint(self) -> QSize:
        return QSize(0, math.ceil(len(self.voices) / _COLUMNS) * theme.px(_HEIGHT + _GAP) - theme.px(_GAP))

    def _tile(self, index: int) -> QRectF:
        line, place = divmod(index, _COLUMNS)
        step = (self.width() + theme.px(_GAP)) / _COLUMNS
        return QRectF(place * step, line * theme.px(_HEIGHT + _GAP), step - theme.px(_GAP), theme.px(_HEIGHT))

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.ToolTip and isinstance(event, QHelpEvent):
            under = (each for index, each in enumerate(self.voices) if self._tile(index).contains(event.pos()))
            QToolTip.showText(event.globalPos(), tooltip(next(map(_in_words, under), "")), self)
            return True
        return super().event(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with paint.painting(self) as painter:
            for index, voice in enumerate(self.voices):
                self._draw(painter, self._tile(index), voice)

    @staticmethod
    def _draw(painter: QPainter, tile: QRectF, voice: Voice) -> None:
        paint.box(painter, tile, theme.field)
        margin = theme.px(38 if voice.part else 9)
        part = QRectF(tile.left(), tile.top(), margin, tile.height())
        paint.text(painter, part, voice.part, theme.accent, paint.CENTRE, theme.bold)
        words = tile.adjusted(margin, theme.px(3), -theme.px(7), -theme.px(3))
        name = plain_name(voice.name)
        if not (name and voice.place):
            paint.text(painter, words, name or voice.place, theme.text, paint.LEFT)
            return
        upper, lower = words.adjusted(0, 0, 0, -words.height() / 2), words.adjusted(0, words.height() / 2, 0, 0)
        paint.text(painter, upper, name, theme.text, paint.LEFT)
        if voice.volume is not None and lower.width() > theme.px(_ROOM_FOR_A_BAR):
            bar = QRectF(lower.right() - theme.px(40), lower.center().y() - 1.5, theme.px(40), 3)
            paint.box(painter, bar, theme.line, radius=1.5)
            lower.setRight(bar.left() - theme.px(4))
            bar.setWidth(bar.width() * max(0, min(voice.volume, _LOUDEST)) / _LOUDEST)
            paint.box(painter, bar, theme.accent, radius=1.5)
        paint.text(painter, lower, voice.place, theme.dim, paint.LEFT, theme.small)
