"""A pattern's tracks beside its piano roll, or a song's steps beside the tracks that play in each."""

from collections.abc import Sequence
from typing import NamedTuple

from PySide6.QtCore import QEvent, QPointF, QRectF, QSize
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from cordwright.library.score_words import ScoreWording, runs_of
from cordwright.model.score import Score, Step, Track
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.theme import faded, theme

_ROWS, _COLUMNS, _LINE_HEIGHT, _COLUMN_WIDTH = 6, 3, 15, 235
_LANES, _FEWEST_KEYS, _BAR_LABEL_ROOM = 16, 24, 26


class Entry(NamedTuple):
    label: str
    words: str
    colour: int | None
    shows: Track | Sequence[Step]


def entries_of(score: Score, wording: ScoreWording) -> list[Entry]:
    patterns = list(dict.fromkeys(step.pattern for step in score.steps if step.pattern is not None))
    steps = [
        Entry(
            f"Bar {score.bar_at(run[0].start)}",
            wording.step(run[0]) + f", {len(run)} steps" * (len(run) > 1 and run[0].pattern is not None),
            None if run[0].pattern is None else patterns.index(run[0].pattern),
            run,
        )
        for run in runs_of(score)
    ]
    tracks = [
        Entry(
            f"{'Track ' * bool(steps)}{each.number}", wording.track(each), each.number - 1 if each.notes else None, each
        )
        for each in score.tracks
    ]
    return steps + tracks


class ScoreView(QWidget):
    """Pointing at a line picks its notes or steps out."""

    def __init__(self) -> None:
        super().__init__()
        self.score: Score | None = None
        self.entries: list[Entry] = []
        self.picked: Entry | None = None
        self.setMouseTracking(True)
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_score(self, score: Score, entries: list[Entry]) -> None:
        self.score, self.entries, self.picked = score, entries, None
        self.setAccessibleName("; ".join(f"{each.label}: {each.words}" for each in entries))
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(0, _ROWS * theme.px(_LINE_HEIGHT) + theme.px(6))

    def _column_width(self) -> float:
        return min(theme.px(_COLUMN_WIDTH), self.width() * 0.21)

    def line_rect(self, index: int) -> QRectF:
        (column, row), height = divmod(index, _ROWS), theme.px(_LINE_HEIGHT)
        return QRectF(column * self._column_width(), row * height, self._column_width() - theme.px(8), height)

    def roll_rect(self) -> QRectF:
        columns = min(_COLUMNS, -(-len(self.entries) // _ROWS))
        return QRectF(self.rect()).adjusted(columns * self._column_width(), 0, 0, -theme.px(4))

    def _listed(self) -> list[Entry]:
        room = _ROWS * _COLUMNS
        return self.entries if len(self.entries) <= room else self.entries[: room - 1]

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        under = (each for n, each in enumerate(self._listed()) if self.line_rect(n).contains(event.position()))
        self.picked = next(under, None)
        shown = [self.picked] if self.picked else self.entries
        self.setToolTip(tooltip("\n".join(f"{each.label}: {each.words}" for each in shown)))
        self.update()

    def leaveEvent(self, event: QEvent) -> None:
        self.picked = None
        self.update()

    def _draw_list(self, painter: QPainter) -> None:
        listed = self._listed()
        painter.setFont(theme.small)
        indent = max((painter.fontMetrics().horizontalAdvance(each.label) for each in listed), default=0) + theme.px(7)
        for index, entry in enumerate(listed):
            line = self.line_rect(index)
            if entry is self.picked:
                paint.box(painter, line, theme.field, radius=3)
            if entry.colour is not None:
                paint.dot(painter, QPointF(line.left() + theme.px(5), line.center().y()), 3, theme.part(entry.colour))
            line.setLeft(line.left() + theme.px(13))
            paint.text(painter, line, entry.label, theme.dim, paint.LEFT, theme.small)
            paint.text(painter, line.adjusted(indent, 0, 0, 0), entry.words, theme.text, paint.LEFT, theme.small)
        if more := len(self.entries) - len(listed):
            last = self.line_rect(len(listed)).adjusted(theme.px(13), 0, 0, 0)
            paint.text(painter, last, f"and {more} more", theme.dim, paint.LEFT, theme.small)

    def _draw_bars(self, painter: QPainter, score: Score, area: QRectF) -> None:
        width, stride = area.width() * score.ticks_in_a_bar / score.length, 1
        while width * stride < theme.px(_BAR_LABEL_ROOM):
            stride *= 2
        for bar in range(0, score.bar_at(score.length - 1), stride):
            x = round(area.left() + bar * width)
            painter.fillRect(QRectF(x, area.top() - theme.px(12), 1, area.height() + theme.px(12)), theme.line)
            number = QRectF(x + theme.px(3), area.top() - theme.px(14), area.right() - x, theme.px(13))
            if number.width() > theme.px(20):
                paint.text(painter, number, str(bar + 1), theme.dim, paint.LEFT, theme.small)

    def _draw_entry(self, painter: QPainter, score: Score, area: QRectF, entry: Entry, keys: range) -> None:
        is_faint = self.picked is not None and entry is not self.picked
        colour, tick = faded(theme.part(entry.colour), 0.14 if is_faint else 0.9), area.width() / score.length
        if not isinstance(entry.shows, Track):
            lane = area.height() / _LANES
            for step in entry.shows if entry.colour is not None else ():
                for row in range(_LANES):
                    for start, end in step.heard(row + 1):
                        x, width = area.left() + start * tick + 1, max(1, (end - start) * tick - 1)
                        painter.fillRect(QRectF(x, area.top() + row * lane, width, lane - 1), colour)
        elif entry is self.picked or not self._plays_patterns(score):
            height = max(1.5 * theme.zoom, area.height() / len(keys))
            for start, end, key in entry.shows.notes:
                y = area.top() + (area.height() - height) * (keys[-1] - key) / (len(keys) - 1)
                painter.fillRect(QRectF(area.left() + start * tick, y, max(1.5, (end - start) * tick), height), colour)

    @staticmethod
    def _plays_patterns(score: Score) -> bool:
        return any(step.pattern is not None for step in score.steps)

    def paintEvent(self, event: QPaintEvent) -> None:
        if (score := self.score) is None:
            return
        well, keys = self.roll_rect(), [note.key for track in score.tracks for note in track.notes]
        area = well.adjusted(theme.px(5), theme.px(16), -theme.px(5), -theme.px(3))
        low, high = min(keys, default=0), max(keys, default=0)
        spare = max(0, _FEWEST_KEYS - (high - low)) // 2
        with paint.painting(self) as painter:
            self._draw_list(painter)
            paint.box(painter, well, theme.well, theme.line)
            if not score.length or not (keys or self._plays_patterns(score)):
                paint.remark(painter, well, "Its notes cannot be read." if score.fault else "It has no notes.")
                return
            self._draw_bars(painter, score, area)
            for entry in sorted(self.entries, key=lambda each: each is self.picked):
                self._draw_entry(painter, score, area, entry, range(low - spare, high + spare + 1))
