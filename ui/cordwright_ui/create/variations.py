"""Variations: a grid of candidates to hear, star and breed again."""

import random
from collections.abc import Sequence
from functools import partial

from PySide6.QtGui import QPaintEvent, QShowEvent
from PySide6.QtWidgets import QGridLayout, QWidget

from cordwright.devices.registry import ANATOMIES
from cordwright.errors import CordwrightError
from cordwright.model.anatomy import Anatomy
from cordwright.model.parameter import Limits
from cordwright.model.patch import Patch, in_quotes, plain_name
from cordwright.tools.sketch import Sketch, section_title
from cordwright.tools.variations import Locks
from cordwright_ui.create.breeder import CANDIDATES, Breeder, Recipe
from cordwright_ui.create.candidate import COLUMNS, Candidate
from cordwright_ui.create.tiles import Portrait
from cordwright_ui.create.trial import Trial
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, Card, Line, column, holding, label, row
from cordwright_ui.widgets.binding import PlainBinding
from cordwright_ui.widgets.controls import Knob, Slider, Toggle
from cordwright_ui.widgets.pages import LazyView
from cordwright_ui.widgets.theme import theme

_HIGHEST_SEED, _PAUSE = 9999, 0.15
_BUSY, _FIRST_ADVICE = "Making variations…", "Click one to hear it. Star the best, and breed from them."
_EMPTY = "Drag a preset here from the list at the left, to get twelve variations of it."


def _grid(widgets: Sequence[QWidget], columns: int, gap: int) -> QGridLayout:
    grid = QGridLayout()
    grid.setContentsMargins(0, 0, 0, 0)
    grid.setSpacing(gap)
    for place, widget in enumerate(widgets):
        grid.addWidget(widget, *divmod(place, columns))
        grid.setColumnStretch(place % columns, 1)
    return grid


def _lock(title: str) -> Toggle:
    return Toggle(PlainBinding(f"Lock {title}", Limits(0, 1, 0), title))


class _Field(QWidget):
    def __init__(self, candidates: Sequence[Candidate]) -> None:
        super().__init__()
        self._first = candidates[0]
        self.setLayout(_grid(candidates, COLUMNS, 4))

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._first.isHidden():
            with paint.painting(self) as painter:
                paint.box(painter, self.rect(), theme.well, theme.line, 6)
                paint.remark(painter, self.rect(), _EMPTY)


class VariationsView(LazyView):
    def __init__(self, trial: Trial) -> None:
        super().__init__()
        self.trial, self._editor, self.breeder = trial, trial.editor, Breeder(trial)
        self._parents: Sequence[Sketch] = ()
        self._fitted = trial.fitted
        self._was_given = self._is_revised = False
        self._heard: dict[int, Sketch] = {}
        """The candidate behind each of the editor's states, so that the grid follows Undo."""
        anatomy: Anatomy = ANATOMIES[self._editor.family]
        self.amount = Knob(PlainBinding("Amount, in percent", Limits(1, 100, 40), "Amount %"))
        self.seed = Slider(PlainBinding("Seed", Limits(1, _HIGHEST_SEED, 1)), "Seed", 84)
        self.section_locks = {section: _lock(section_title(section)) for section in anatomy.varied_sections}
        self.layer_locks = [_lock(layer.title) for layer in anatomy.layers]
        self.portrait = Portrait(trial, "The preset to vary will show here.")
        self.candidates = [Candidate(trial, index) for index in range(CANDIDATES)]
        self._field = _Field(self.candidates)
        self.again = Button("New Seed", self._again, tip="Twelve more from the same parent")
        self.breed = Button("Breed", self._breed, role="main", tip="Vary the starred ones, or the one last heard")
        self.earlier = Button("Earlier generation", partial(self._go, -1), glyph="left")
        self.later = Button("Later generation", partial(self._go, 1), glyph="right")
        self.generation, self._hint = label(role="title"), Line(paint.RIGHT)
        self._lay_out()
        self._revise_soon = trial.services.tasks.throttled(_PAUSE, self._revise)
        for control in (self.amount, self.seed, *self.section_locks.values(), *self.layer_locks):
            assert isinstance(control.binding, PlainBinding)
            control.binding.moved.connect(self._recipe_changed)
        for candidate in self.candidates:
            candidate.clicked.connect(partial(self._hear, candidate.index))
            candidate.star.clicked.connect(partial(self._star, candidate.index))
            candidate.stepped.connect(self._step)
        self.portrait.clicked.connect(self._hear_parent)
        self.breeder.changed.connect(self.refresh)
        trial.changed.connect(self.refresh)

    def _lay_out(self) -> None:
        self.portrait.setToolTip("Click to hear the parent. Drop another preset on the grid to start from that.")
        self.again.setSizePolicy(self.seed.sizePolicy())
        recipe = Card("", row(self.amount, (column(None, self.seed, self.again, None, gap=4), 1), gap=10))
        sections, layers = _grid([*self.section_locks.values()], 2, 3), _grid(self.layer_locks, 2, 3)
        locks = Card("Locked", column(sections, layers, None, gap=9), None, label("stays as it is", "small"))
        side = holding(column(self.portrait, recipe, (locks, 1), gap=5))
        side.setMaximumWidth(side.sizeHint().width() + theme.px(10))
        self.portrait.setMaximumHeight(self.portrait.sizeHint().height())
        steps = row(self.earlier, self.later, gap=2)
        footer = row(steps, self.generation, (self._hint, 1), self.breed, gap=8)
        self.setLayout(row(side, (column((self._field, 1), footer, gap=4), 1)))

    @property
    def recipe(self) -> Recipe:
        sections = frozenset(section for section, lock in self.section_locks.items() if lock.state.value)
        layers = frozenset(layer for layer, lock in enumerate(self.layer_locks) if lock.state.value)
        return Recipe(self.amount.state.value, self.seed.state.value, Locks(sections=sections, layers=layers))

    def _show_recipe(self, recipe: Recipe) -> None:
        self.amount.binding.set(recipe.percent)
        self.seed.binding.set(recipe.seed)
        for section, lock in self.section_locks.items():
            lock.binding.set(int(section in recipe.locks.sections))
        for layer, lock in enumerate(self.layer_locks):
            lock.binding.set(int(layer in recipe.locks.layers))
        self._is_revised = False

    def showEvent(self, event: QShowEvent) -> None:
        """Until the user has chosen anything here, it varies whatever is being edited."""
        super().showEvent(event)
        if not self._was_given and all(each.is_untouched for each in self.breeder.generations):
            edited = self.trial.sketch(self._editor.patch())
            if edited.sounding and [edited.patch] != [each.patch for each in self._parents]:
                self._start([edited], revising=True)

    def show_for(self, patch: Patch) -> None:
        parent = self.trial.sketch(patch)
        if not parent.sounding:
            raise CordwrightError(
                f"{in_quotes(patch.name)} has no instruments, so there is nothing to vary. Choose another."
            )
        self._start([parent], revising=not self._was_given)
        self._was_given = True

    def _start(self, parents: Sequence[Sketch], *, revising: bool = False) -> None:
        self._parents, self._is_revised, self._fitted = parents, False, self.trial.fitted
        self.breeder.breed(parents, self.recipe, revising=revising)
        self._hint.set_text(_BUSY)  # and no more: painting the grid would vie with the thread

    def _recipe_changed(self, _value: int) -> None:
        self._is_revised = True
        self._revise_soon()

    def _revise(self) -> None:
        if self._is_revised and self._parents:
            self._start(self._parents, revising=True)

    def _again(self) -> None:
        self.seed.binding.set((self.seed.state.value + random.randrange(_HIGHEST_SEED - 1)) % _HIGHEST_SEED + 1)
        self._start(self._parents)

    def _breed(self) -> None:
        if (generation := self.breeder.current) and generation.chosen:
            self.seed.binding.step(1 if self.seed.state.value < _HIGHEST_SEED else -_HIGHEST_SEED)
            self._start(generation.chosen)  # the same seed would only repeat the same moves

    def _go(self, steps: int) -> None:
        self.breeder.go(steps)
        if generation := self.breeder.current:
            self._parents = generation.parents
            self._show_recipe(generation.recipe)

    def _try(self, sketch: Sketch, text: str) -> None:
        self.trial.hear(sketch.patch, text)
        self._heard[self.trial.state] = sketch
        self.refresh()

    def _hear(self, index: int) -> None:
        if generation := self.breeder.current:
            generation.heard = index
            self._try(generation.candidates[index], f"Variation {index + 1}")

    def _hear_parent(self) -> None:
        if generation := self.breeder.current:
            self._try(generation.parents[0], "Try the Parent")

    def _step(self, index: int) -> None:
        if index in range(CANDIDATES):
            self.candidates[index].setFocus()
            self._hear(index)

    def _star(self, index: int) -> None:
        if generation := self.breeder.current:
            generation.starred ^= {index}
            self.refresh()

    def fill(self) -> None:
        breeder, generation = self.breeder, self.breeder.current
        if self._parents and self.trial.fitted not in (None, self._fitted):  # another unit has been connected
            self._start(self._parents, revising=True)
        heard = self._heard.get(self.trial.state)
        for candidate in self.candidates:
            candidate.setVisible(generation is not None)
        self.again.setEnabled(generation is not None)
        self.breed.setEnabled(bool(generation and generation.chosen))
        self.earlier.setEnabled(breeder.index > 0)
        self.later.setEnabled(breeder.index < len(breeder.generations) - 1)
        self._field.update()
        if generation is None:
            self._hint.set_text(_BUSY * breeder.is_busy)
            return
        for candidate, sketch in zip(self.candidates, generation.candidates, strict=True):
            candidate.show_from(generation, is_heard=sketch is heard)
        first, *others = generation.parents
        caption = f"From {plain_name(first.patch.name)}" + f" + {len(others)}" * bool(others)
        self.portrait.show_sketch(first, caption, is_heard=first is heard)
        self.generation.setText(f"Generation {breeder.index + 1} of {len(breeder.generations)}")
        numbers = " and ".join(str(generation.candidates.index(each) + 1) for each in generation.chosen)
        advice = f"Breed from {numbers}, or drag one to a bin to keep it." if numbers else _FIRST_ADVICE
        self._hint.set_text(_BUSY if breeder.is_busy else advice)
