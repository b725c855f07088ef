"""A preset taken apart into tiles: its layers, cord sets and effects."""

from collections.abc import Callable

from PySide6.QtCore import QMimeData, QPointF, QRectF
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QSizePolicy

from cordwright.tools.mixing import Part
from cordwright.tools.sketch import Sketch
from cordwright_ui.create import drawing
from cordwright_ui.create.dragging import holds_presets
from cordwright_ui.create.tiles import Tile
from cordwright_ui.create.trial import Trial
from cordwright_ui.librarian.dragging import DraggedRows
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.theme import theme


class CarriedPart(QMimeData):
    def __init__(self, sketch: Sketch, part: Part) -> None:
        super().__init__()
        self.sketch, self.part = sketch, part
        self.setData("application/x-cordwright-part", b"")


Mix = Callable[[Part, Sketch, Part | None], object]
"""Takes what to replace, the source, and its part; None for the part that suits best."""


class PartTile(Tile):
    def __init__(self, trial: Trial, part: Part, mix: Mix | None) -> None:
        """With ``mix`` it is a part of the edited preset, and takes drops."""
        super().__init__(trial)
        self.part, self._mix, self._lines = part, mix, list[str]()
        self.setAcceptDrops(mix is not None)
        self.least_size = (260, 56) if part.kind == "layer" else (120, 60) if part.layer is None else (62, 50)
        if part.kind == "cords" and part.layer is not None:
            self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Expanding)

    @property
    def is_silent(self) -> bool:
        return self.sketch is None or (self.part.layer is not None and self.part.layer not in self.sketch.sounding)

    def show_sketch(self, sketch: Sketch) -> None:
        self.sketch, (kind, layer) = sketch, self.part
        if self.is_silent:
            self._lines = []
        elif kind == "layer" and layer is not None:
            details = sketch.lack(layer, self.trial.fitted) or sketch.details(layer)
            self._lines = [sketch.instrument(layer), details, sketch.keys_text(layer)]
        else:
            self._lines = sketch.cords(layer) if kind == "cords" else sketch.effects()
        self.setAccessibleName(f"{self.part.title(sketch.anatomy)} of {sketch.patch.name}")
        self.setToolTip(tooltip("\n".join(self._lines)))
        self.setEnabled(self._mix is not None or not self.is_silent)
        if self.button:
            self.button.setVisible(not self.is_silent)
        self.update()

    def carried(self) -> CarriedPart | None:
        return CarriedPart(self.sketch, self.part) if self.sketch and not self.is_silent else None

    def takes(self, data: QMimeData) -> bool:
        if isinstance(data, CarriedPart):
            return data.part.landing_on(self.part) is not None and not (self.is_silent and data.part.kind == "cords")
        return holds_presets(data, self.trial.editor.family) and not (self.is_silent and self.part.kind == "cords")

    def take(self, data: QMimeData) -> None:
        if (mix := self._mix) and isinstance(data, DraggedRows):
            self.trial.fetch(data, lambda patch: mix(self.part, self.trial.sketch(patch), None))
        elif mix and isinstance(data, CarriedPart) and (landing := data.part.landing_on(self.part)):
            mix(landing, data.sketch, data.part)

    def draw(self, painter: QPainter) -> None:
        if (sketch := self.sketch) is None:
            return
        kind, layer = self.part
        drawing.surface(painter, self, theme.part(layer), lit=self.is_aimed_at, empty=self.is_silent)
        if layer is None:
            self._draw_list(painter, sketch)
        elif kind == "layer":
            self._draw_layer(painter, sketch, layer)
        elif not self.is_silent:
            area, count = QRectF(self.rect()), len(self._lines)
            paint.text(painter, area.translated(0, -theme.px(8)), str(count), theme.part(layer), font=theme.bold)
            paint.text(
                painter, area.translated(0, theme.px(8)), "cord" + "s" * (count != 1), theme.dim, font=theme.small
            )

    def _draw_layer(self, painter: QPainter, sketch: Sketch, layer: int) -> None:
        area, colour, px = self.inner(), theme.part(layer), theme.px
        middle = area.center().y()
        drawing.badge(painter, QPointF(area.left() + px(11), middle), str(layer + 1), colour, filled=not self.is_silent)
        area.adjust(px(32), 0, -px(24) * bool(self.button), 0)
        if self.is_silent:
            words = "Empty. Drop a layer here." if self._mix else "No instrument"
            paint.text(painter, area, words, theme.dim, paint.LEFT, theme.small)
            return
        picture = area.adjusted(area.width() * 0.6, 0, 0, -px(8))
        drawing.envelopes(painter, picture, sketch, [layer])
        low, high = sketch.keys(layer)
        keys = QRectF(picture.left(), area.bottom() - px(4), picture.width(), px(4))
        drawing.meter(painter, keys, min(1, (high + 1) / 128), colour, max(0, low / 128))
        line = QRectF(area.left(), middle - px(23), picture.left() - area.left() - px(6), px(16))
        paint.text(painter, line, self._lines[0], theme.text, paint.LEFT, theme.bold)
        ink = theme.warning if sketch.lack(layer, self.trial.fitted) else theme.dim
        paint.text(painter, line.translated(0, px(16)), self._lines[1], ink, paint.LEFT, theme.small)
        paint.text(painter, line.translated(0, px(31)), self._lines[2], theme.dim, paint.LEFT, theme.small)

    def _draw_list(self, painter: QPainter, sketch: Sketch) -> None:
        area, step, lines = self.inner(), theme.px(16), self._lines or ["None"]
        title = QRectF(area.left(), area.top(), area.width(), theme.px(18))
        paint.text(painter, title, self.part.title(sketch.anatomy), theme.text, paint.LEFT, theme.bold)
        rows, columns = (
            max(1, int((area.height() - title.height()) // step)),
            max(1, int(area.width() // theme.px(220))),
        )
        if len(lines) > (room := rows * columns):
            lines = [*lines[: room - 1], f"and {len(lines) - room + 1} more"]
        width = area.width() / columns
        for place, words in enumerate(lines):
            across, down = divmod(place, rows)
            line = QRectF(area.left() + across * width, title.bottom() + 2 + down * step, width - theme.px(4), step)
            paint.text(painter, line, words, theme.dim, paint.LEFT, theme.small)
