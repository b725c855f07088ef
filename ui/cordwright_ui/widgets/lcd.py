"""A dot-matrix character display."""

from functools import cache

from PySide6.QtCore import QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QContextMenuEvent,
    QHideEvent,
    QKeyEvent,
    QKeySequence,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPixmap,
    QShowEvent,
)
from PySide6.QtWidgets import QApplication, QMenu, QWidget

import cordwright_resources
from cordwright.model.picture import Cell, Picture
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.theme import blend, theme

# A cell is 5 dots by 8, with a gap of one after it.
_ACROSS, _DOWN, _MARGIN = 6, 9, 2
_NOT_KNOWN = bytes.fromhex("15 0A 15 0A 15 0A 15 00")


@cache
def _font() -> dict[int, bytes]:
    bands = cordwright_resources.read_text("lcd_font.txt").split("\n\n")[1:]
    glyphs = (rows for band in bands for rows in zip(*map(str.split, band.strip().split("\n")), strict=True))
    as_bits = str.maketrans(".#", "01")
    return {code: bytes(int(row.translate(as_bits), 2) for row in rows) + b"\0" for code, rows in enumerate(glyphs, 32)}


def dots_of(cell: Cell) -> bytes:
    return cell if isinstance(cell, bytes) else _font().get(cell, _NOT_KNOWN)


class Lcd(QWidget):
    seen = Signal(bool)
    """It has come into view, or gone out of it."""
    clicked = Signal()

    def __init__(self, dot_size: float) -> None:
        super().__init__()
        self.picture = Picture.of_text("", "")
        self.is_live = False
        self.mark = ""
        self._dot_size = dot_size
        self._drawn: QPixmap | None = None
        self.setAccessibleName("The unit's display")
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    @property
    def text(self) -> str:
        return "\n".join(self.picture.lines())

    def show_picture(self, picture: Picture, *, is_live: bool, mark: str = "", explanation: str = "") -> None:
        """One that is not live is shown with the backlight down, and ``mark`` is written over its corner."""
        if (picture, is_live, mark) != (self.picture, self.is_live, self.mark):
            self.picture, self.is_live, self.mark, self._drawn = picture, is_live, mark, None
            self.update()
        words = "\n".join(filter(None, (self.text, explanation)))
        self.setAccessibleDescription(words)
        self.setToolTip(tooltip(words))

    def _dots(self) -> tuple[int, int]:
        return _ACROSS * len(self.picture.rows[0]) - 1, _DOWN * len(self.picture.rows) - 1

    def sizeHint(self) -> QSize:
        return QSize(*(theme.px(self._dot_size * (dots + 2 * _MARGIN)) for dots in (_ACROSS * 24 - 1, _DOWN * 2 - 1)))

    def dot_rect(self, row: int, column: int, x: int, y: int) -> QRectF:
        across, down = self._dots()
        pitch = min(self.width() / (across + 2 * _MARGIN), self.height() / (down + 2 * _MARGIN))
        ratio = self.devicePixelRatioF()
        if pitch * ratio >= 3:  # whole pixels keep the dots crisp
            pitch = int(pitch * ratio) / ratio
        size = pitch - (max(1, round(pitch * ratio / 7)) / ratio if pitch * ratio >= 3 else 0)
        left, top = round((self.width() - across * pitch) / 2), round((self.height() - down * pitch) / 2)
        return QRectF(left + (column * _ACROSS + x) * pitch, top + (row * _DOWN + y) * pitch, size, size)

    def _draw(self) -> QPixmap:
        light = theme.rack("backlight") if self.is_live else blend(theme.rack("face"), theme.rack("backlight"), 0.66)
        first, step = self.dot_rect(0, 0, 0, 0), self.dot_rect(0, 0, 1, 0).left() - self.dot_rect(0, 0, 0, 0).left()
        has_gaps = first.width() < step
        lit: list[QRectF] = []
        unlit: list[QRectF] = []
        for row, cells in enumerate(self.picture.rows):
            for column, cell in enumerate(cells):
                for y, bits in enumerate(dots_of(cell)):
                    for x in range(5) if bits or has_gaps else ():
                        if (is_lit := bits >> (4 - x) & 1) or has_gaps:
                            dot = first.translated((column * _ACROSS + x) * step, (row * _DOWN + y) * step)
                            (lit if is_lit else unlit).append(dot)
        pixmap = QPixmap(self.size() * self.devicePixelRatioF())
        pixmap.setDevicePixelRatio(self.devicePixelRatioF())
        pixmap.fill(Qt.GlobalColor.transparent)
        with QPainter(pixmap) as painter:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            paint.box(painter, self.rect(), light)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, not has_gaps)
            for dots, colour in ((unlit, blend(light, theme.rack("dots"), 0.07)), (lit, theme.rack("dots"))):
                for dot in dots:
                    painter.fillRect(dot, colour)
        return pixmap

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._drawn is None or self._drawn.size() != self.size() * self.devicePixelRatioF():
            self._drawn = self._draw()
        with paint.painting(self) as painter:
            painter.drawPixmap(0, 0, self._drawn)
            if self.mark:
                corner = QRectF(self.width() - theme.px(48), 2, theme.px(46), theme.px(15))
                paint.box(painter, corner, theme.warning)
                paint.text(painter, corner, self.mark, theme.on_accent, font=theme.small)
            if self.hasFocus():
                paint.box(painter, self.rect(), None, theme.text)

    def copy(self) -> None:
        QApplication.clipboard().setText(self.text)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.matches(QKeySequence.StandardKey.Copy):
            self.copy()
        else:
            event.ignore()

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Copy Text", self.copy)
        menu.popup(event.globalPos())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self.clicked.emit()

    def showEvent(self, event: QShowEvent) -> None:
        self.seen.emit(True)

    def hideEvent(self, event: QHideEvent) -> None:
        self.seen.emit(False)
