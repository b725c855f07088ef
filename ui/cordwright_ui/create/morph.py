"""Morph: a pad between two to four presets."""

from functools import partial

from PySide6.QtCore import QMimeData, QPointF, QRectF
from PySide6.QtGui import QPainter

from cordwright.errors import CordwrightError
from cordwright.model.parameter import Limits
from cordwright.model.patch import Patch, plain_name
from cordwright.tools.morph import Morph, corners, pad_weights
from cordwright.tools.result_names import as_morph
from cordwright.tools.sketch import Sketch
from cordwright_ui.create import drawing
from cordwright_ui.create.dragging import holds_presets
from cordwright_ui.create.tiles import Portrait, Tile
from cordwright_ui.create.trial import Trial
from cordwright_ui.librarian.dragging import DraggedRows
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, column, row, tooltip
from cordwright_ui.widgets.binding import Binding, State
from cordwright_ui.widgets.controls import Slider
from cordwright_ui.widgets.pad import LETTERS, Pad, Position, percentages
from cordwright_ui.widgets.pages import LazyView
from cordwright_ui.widgets.theme import theme

_INTERVAL = 0.04  # the puck keeps up with the mouse; the preset, which costs more to work out, follows this often


class Corner(Tile):
    least_size = (170, 130)

    def __init__(self, view: "MorphView", index: int) -> None:
        super().__init__(view.trial)
        self._view, self._index, self.share = view, index, 0
        self.remove = self.add_button(
            Button(f"Remove preset {LETTERS[index]}", partial(view.remove, index), glyph="close", role="quiet")
        )
        self.setAcceptDrops(True)
        self.clicked.connect(partial(view.corner_clicked, index))

    def show_sketch(self, sketch: Sketch | None) -> None:
        self.sketch = sketch
        self.remove.setVisible(sketch is not None)
        self.setAccessibleName(f"Preset {LETTERS[self._index]}: {sketch.patch.name if sketch else 'none yet'}")
        self.setToolTip(tooltip("Click to hear it alone. Drop another preset here to replace it.") if sketch else "")
        self.update()

    def takes(self, data: QMimeData) -> bool:
        return holds_presets(data, self.trial.editor.family)

    def take(self, data: QMimeData) -> None:
        assert isinstance(data, DraggedRows)
        self.trial.fetch(data, partial(self._view.put, self._index))

    def draw(self, painter: QPainter) -> None:
        sketch, colour, area, px = self.sketch, theme.part(self._index), self.inner(), theme.px
        drawing.surface(painter, self, colour, lit=self.is_aimed_at, empty=sketch is None)
        centre = area.topLeft() + QPointF(px(11), px(11))
        drawing.badge(painter, centre, LETTERS[self._index], colour, filled=sketch is not None)
        if sketch is None:
            paint.remark(painter, area, "Drag a preset here,\nor click for the edited sound")
            return
        name = QRectF(area.left() + px(29), area.top(), area.width() - px(52), px(22))
        paint.text(painter, name, plain_name(sketch.patch.name), theme.text, paint.LEFT, theme.bold)
        share = QRectF(area.left(), area.bottom() - px(18), area.width(), px(18))
        paint.text(painter, share, f"{self.share}%", theme.text, paint.RIGHT, theme.bold)
        drawing.meter(painter, share.adjusted(0, px(6), -px(42), -px(6)), self.share / 100, colour)
        area.adjust(0, px(28), 0, -px(23))
        area.adjust(0, drawing.layer_list(painter, area, sketch, self.trial.fitted) + px(5), 0, 0)
        drawing.envelopes(painter, area, sketch, sketch.sounding)


class _Axis(Binding):
    """One way of the puck as a number, so that it can be typed, and a MIDI knob can learn it."""

    def __init__(self, pad: Pad, axis: int, label: str) -> None:
        super().__init__()
        self._pad, self._axis, self._label = pad, axis, label

    @property
    def state(self) -> State:
        value, name = round(100 * self._pad.position[self._axis]), f"Morph {self._label.lower()}"
        is_free = len(self._pad.corners) > 1 + self._axis  # two presets lie on a line
        return State(value, f"{value}%", self._label, name, Limits(0, 100, 50), present=is_free)

    def set(self, value: int, gesture: object = None) -> None:
        if self.state.present and value != self.state.value:
            across, down = self._pad.position
            self._pad.place((across, value / 100) if self._axis else (value / 100, down))
            self._pad.moved.emit(gesture or object())

    def parse(self, typed: str) -> int | None:
        return super().parse(typed.rstrip("% "))


class MorphView(LazyView):
    def __init__(self, trial: Trial) -> None:
        super().__init__()
        self.trial, self._editor = trial, trial.editor
        self.sources: list[Sketch] = []
        self._morph: Morph | None = None
        self._positions: dict[int, Position] = {}
        """Where each result was made, so that the puck follows Undo."""
        self._waiting: object = None
        self._is_sending = False
        self._send_soon = trial.services.tasks.throttled(_INTERVAL, self._send)
        self.pad = Pad("Morph pad", pad_weights)
        self.sliders = [
            Slider(_Axis(self.pad, axis, label), None, 120) for axis, label in enumerate(("Across", "Down"))
        ]
        self.corners = [Corner(self, index) for index in range(len(LETTERS))]
        self.result = Portrait(trial, "The morphed sound will show here.")
        self.result.setToolTip("Click to hear the morph, or drag it to a bin or a folder.")
        self.result.setMaximumHeight(self.result.sizeHint().height())
        sides = [column(*self.corners[first::2]) for first in (0, 1)]
        middle = column((self.pad, 1), row(*((each, 1) for each in self.sliders)), self.result)
        self.setLayout(row((sides[0], 2), (middle, 5), (sides[1], 2)))
        self.pad.moved.connect(self._moved)
        self.pad.released.connect(self._released)
        self.result.clicked.connect(self._hear)
        trial.changed.connect(self.refresh)
        self._use([])

    def show_for(self, patch: Patch) -> None:
        if len(self.sources) == len(LETTERS):
            raise CordwrightError("The pad has four presets already. Drag this one onto one of them, or remove one.")
        self.put(len(self.sources), patch)

    def put(self, index: int, patch: Patch) -> None:
        """The corners fill in the order of their letters."""
        self._use([*self.sources[:index], self.trial.sketch(patch), *self.sources[index + 1 :]])

    def remove(self, index: int) -> None:
        self._use(self.sources[:index] + self.sources[index + 1 :])

    def corner_clicked(self, index: int) -> None:
        if index >= len(self.sources):
            self.put(index, self._editor.patch())
        elif self._morph:
            self.pad.place(self.pad.corners[index])
            self._hear()
        else:
            self.trial.hear(self.sources[index].patch, f"Try {plain_name(self.sources[index].patch.name)}")

    def _use(self, sources: list[Sketch]) -> None:
        self._morph = Morph([each.patch for each in sources]) if sources[1:] else None
        self.sources, self._positions, self._waiting = sources, {}, None
        self.pad.corners = corners(len(sources)) if self._morph else ()
        self.pad.remark = (
            "One more: drag a second preset here from the list at the left."
            if sources
            else "Drag two to four presets here from the list at the left.\nThen move the puck between them."
        )
        self.pad.place(self.pad.position)
        for index, corner in enumerate(self.corners):
            corner.show_sketch(sources[index] if index < len(sources) else None)
        self.refresh()

    def _show_shares(self) -> None:
        for corner, share in zip(self.corners, percentages(self.pad.shares) or [100], strict=False):
            corner.share = share
            corner.update()  # also for instruments' names that have come
        for slider in self.sliders:
            slider.binding.changed.emit()

    def _moved(self, gesture: object) -> None:
        self._waiting = gesture
        self._show_shares()
        self._send_soon()

    def _at_the_puck(self, morph: Morph) -> Patch:
        shares = self.pad.shares
        return as_morph(morph.at(shares), [each.patch for each in self.sources], shares)

    def _send(self) -> None:
        gesture, self._waiting = self._waiting, None
        if gesture is not None and self._morph:
            self._is_sending = True
            try:
                patch = self._at_the_puck(self._morph)
                self.trial.replace(patch, "Morph", gesture)
            finally:
                self._is_sending = False
            self._positions[self.trial.state] = self.pad.position
            self._show(patch, is_heard=True)

    def _released(self) -> None:
        self._send()
        self.trial.preview()

    def _hear(self) -> None:
        if self._morph:
            self._waiting = object()
            self._released()

    def fill(self) -> None:
        if self._is_sending or self._waiting is not None:
            return
        if position := self._positions.get(self.trial.state):
            self.pad.place(position)
        self._show(self._at_the_puck(self._morph) if self._morph else None, is_heard=position is not None)

    def _show(self, patch: Patch | None, *, is_heard: bool) -> None:
        self.pad.is_heard = is_heard
        self.pad.update()
        caption = f"Morph: {plain_name(patch.name)}" + "   (move the puck to hear it)" * (not is_heard) if patch else ""
        self.result.show_sketch(self.trial.sketch(patch) if patch else None, caption, is_heard=is_heard)
        self._show_shares()
