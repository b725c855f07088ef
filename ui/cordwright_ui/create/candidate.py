"""One variation in the grid: the change that is likeliest to be heard, and the next ones."""

from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter

from cordwright.model.patch import without_category
from cordwright_ui.create import drawing
from cordwright_ui.create.breeder import Generation
from cordwright_ui.create.change_picture import draw_change
from cordwright_ui.create.tiles import Tile
from cordwright_ui.create.trial import Trial
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, tooltip
from cordwright_ui.widgets.theme import theme

COLUMNS = 4
_ARROWS = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1, Qt.Key.Key_Up: -COLUMNS, Qt.Key.Key_Down: COLUMNS}
_MOST_LINES, _MOST_BARS, _HALF_A_BAR = 12, 5, 1.5


def _capital(words: str) -> str:
    return words[0].upper() + words[1:]


class Candidate(Tile):
    least_size = (170, 100)
    stepped = Signal(int)
    """The arrow keys ask for the candidate with this index."""

    def __init__(self, trial: Trial, index: int) -> None:
        super().__init__(trial)
        self.index, self.is_heard = index, False
        self._generation: Generation | None = None
        self.star = self.add_button(Button("☆", role="small", tip=f"Star variation {index + 1}, to breed from it"))
        self.star.setCheckable(True)
        self.star.toggled.connect(lambda is_starred: self.star.setText("★" if is_starred else "☆"))

    def show_from(self, generation: Generation, *, is_heard: bool) -> None:
        self._generation, self.sketch, self.is_heard = generation, generation.candidates[self.index], is_heard
        lines = generation.differences[self.index].lines
        more = [f"and {len(lines) - _MOST_LINES} more"] * (len(lines) > _MOST_LINES)
        self.setToolTip(tooltip("\n".join(lines[:_MOST_LINES] + more)))
        self.setAccessibleName(f"Variation {self.index + 1}: {', '.join((self.headline, *lines[:3]))}")
        self.star.setChecked(self.index in generation.starred)
        self.update()

    @property
    def headline(self) -> str:
        if self._generation is None or (sketch := self.sketch) is None:
            return ""
        (heard, lines, _), parent = self._generation.differences[self.index], self._generation.parents[0]
        if swapped := [layer for layer in sketch.sounding if sketch.instrument(layer) != parent.instrument(layer)]:
            first, *others = dict.fromkeys(map(sketch.instrument, swapped))
            return f"New: {without_category(first).strip()}" + f" +{len(others)}" * bool(others)
        return _capital(heard[0].words) if heard else "Slight changes" if lines else "No change"

    @property
    def footnote(self) -> str:
        """The figures of the change that is drawn."""
        if self._generation is None:
            return ""
        heard, lines, swaps = self._generation.differences[self.index]
        if heard:
            _, _, layer, name, before, after = heard[0]
            return f"{_capital(name) if layer is None else f'L{layer + 1} {name}'}: {before.text} → {after.text}"
        if others := lines[swaps:]:
            return others[0].replace("Layer ", "L", 1)
        return "Nothing else changes." if swaps else "Raise the amount, or lock less."

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if step := _ARROWS.get(Qt.Key(event.key())):
            self.stepped.emit(self.index + step)
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.star.click()
        else:
            super().keyPressEvent(event)

    def draw(self, painter: QPainter) -> None:
        generation, sketch, area, px = self._generation, self.sketch, self.inner(), theme.px
        if generation is None or sketch is None:
            return
        write = partial(paint.text, painter, align=paint.LEFT, font=theme.small)
        heard, _, swaps = generation.differences[self.index]
        drawing.surface(painter, self, theme.accent, lit=self.is_heard)
        number, colour = str(self.index + 1), theme.accent if self.is_heard else theme.line
        drawing.badge(painter, area.topLeft() + QPointF(px(11), px(10)), number, colour, filled=self.is_heard)
        title = QRectF(area.left() + px(29), area.top(), area.width() - px(52), px(20))
        write(title, self.headline, theme.text, font=theme.bold)
        last = QRectF(area.left(), area.bottom() - px(14), area.width(), px(16))
        write(last, self.footnote, theme.dim)
        area.adjust(0, px(25), 0, -px(18))
        picture = area.adjusted(0, 0, -min(area.width() * 0.56, px(140)), 0)
        if heard:
            draw_change(painter, picture, heard[0])
        else:
            drawing.envelopes(painter, picture, sketch, sketch.sounding)
        area.setLeft(picture.right() + px(8))
        count = max(1, min(_MOST_BARS, int(area.height() // px(20))))
        for place, change in enumerate(heard[0 if swaps else 1 :][:count]):
            line = QRectF(area.left(), area.top() + place * area.height() / count, area.width(), px(14))
            write(line, _capital(change.words), theme.dim)
            bar = QRectF(line.left(), line.bottom() + px(1), line.width(), px(3))
            drawing.meter(painter, bar, change.size / (change.size + _HALF_A_BAR), theme.accent)
