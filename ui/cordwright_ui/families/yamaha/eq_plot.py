"""An EQ record's bands, over the curve that textbook filters would give with those values."""

from functools import lru_cache

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from cordwright.devices.yamaha.equaliser import Band
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.eq_axes import EqAxes
from cordwright_ui.widgets.theme import theme

_RANGE, _CELL_HEIGHT = 20, 74


def _axes(area: QRectF) -> EqAxes:
    return EqAxes(area, -_RANGE, _RANGE)


def _response(bands: tuple[Band, ...], area: QRectF, steps: int) -> list[QPointF]:
    return _axes(area).curve([band.filter for band in bands if band.is_on], steps)


@lru_cache(4)
def _curve(bands: tuple[Band, ...], *area: float) -> list[QPointF]:
    return _response(bands, QRectF(*area), 240)


@lru_cache(256)
def thumbnail(bands: tuple[Band, ...], size: QSize, pixel_ratio: float, rgba: int) -> QImage:
    """Kept, as a list is repainted for every record that arrives, and drawing its curves would stall the window."""
    image, area = QImage(size * pixel_ratio, QImage.Format.Format_ARGB32_Premultiplied), QRectF(QPointF(), size)
    image.setDevicePixelRatio(pixel_ratio)
    image.fill(0)
    with QPainter(image) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        points = _response(bands, area.adjusted(1, 1, -1, -1), 30)
        paint.line(painter, points, paint.pen(QColor.fromRgba(rgba)))
    return image


class EqPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.bands: list[Band] = []
        self.replaced: list[Band] = []

    def show_bands(self, bands: list[Band], replaced: list[Band]) -> None:
        if (bands, replaced) == (self.bands, self.replaced):
            return
        self.bands, self.replaced = bands, replaced
        words = (f"{band.name} {band.frequency_text} {band.gain_text} {band.shape_text}" for band in bands)
        self.setAccessibleName("; ".join(words))
        self.update()

    def minimumSizeHint(self) -> QSize:
        return QSize(theme.px(320), theme.px(120 + _CELL_HEIGHT))

    def paintEvent(self, event: QPaintEvent) -> None:
        well = QRectF(self.rect()).adjusted(0, 0, 0, -theme.px(_CELL_HEIGHT + 6))
        area = well.adjusted(theme.px(30), theme.px(10), -theme.px(10), -theme.px(20))
        edges = area.x(), area.y(), area.width(), area.height()
        with paint.painting(self) as painter:
            paint.box(painter, well, theme.well)
            _axes(area).paint_grid(painter, range(-18, 19, 6))
            if self.replaced:
                painter.setPen(paint.pen(theme.dim, 1.2, Qt.PenStyle.DashLine))
                painter.drawPolyline(_curve(tuple(self.replaced), *edges))
            paint.curve(painter, _curve(tuple(self.bands), *edges), theme.accent, area.center().y())
            for index, band in enumerate(self.bands):
                centre = _axes(area).point(band.hertz, -3 * band.is_on if band.is_filter else band.decibels)
                self._paint_marker(painter, index, centre, area)
                self._paint_cell(painter, index, band)

    def _paint_marker(self, painter: QPainter, index: int, point: QPointF, area: QRectF) -> None:
        """A numbered line, as a round point would ask to be dragged, and these records are not edited."""
        top = QPointF(point.x(), area.top() + theme.px(8))
        paint.line(painter, (top, point), paint.pen(theme.part(index), 1, Qt.PenStyle.DotLine))
        spot = QRectF(top.x() - theme.px(10), top.y() - theme.px(16), theme.px(20), theme.px(15))
        paint.text(painter, spot, str(index + 1), theme.part(index), font=theme.bold)

    def _paint_cell(self, painter: QPainter, index: int, band: Band) -> None:
        gap, height = theme.px(6), theme.px(_CELL_HEIGHT)
        width = (self.width() + gap) / len(self.bands)
        cell = QRectF(index * width, self.height() - height, width - gap, height)
        paint.box(painter, cell, theme.well)
        paint.box(painter, QRectF(cell.left(), cell.top(), cell.width(), theme.px(3)), theme.part(index), radius=1.5)
        lines = (
            (f"{index + 1}  {band.name}", theme.dim, theme.small), (band.gain_text, theme.text, theme.bold),
            (band.frequency_text, theme.text, theme.small), (band.shape_text, theme.dim, theme.small),
        )  # fmt: skip
        for place, (words, colour, font) in enumerate(lines):
            spot = QRectF(cell.left(), cell.top() + theme.px(6 + 16 * place), cell.width(), theme.px(16))
            paint.text(painter, spot, words, colour, font=font)
