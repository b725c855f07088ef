"""Generations of variations. None that has been heard or starred is ever dropped."""

import asyncio
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from cordwright.errors import CordwrightError
from cordwright.events import Event
from cordwright.tools.heard_changes import tell_apart
from cordwright.tools.result_names import as_variation
from cordwright.tools.sketch import Difference, Sketch
from cordwright.tools.variations import Locks, vary
from cordwright_ui.create.trial import Trial

CANDIDATES = 12


class Recipe(NamedTuple):
    percent: int
    seed: int
    locks: Locks


@dataclass
class Generation:
    parents: Sequence[Sketch]
    recipe: Recipe
    candidates: list[Sketch]
    differences: list[Difference]
    """Of each from the first parent."""
    starred: set[int] = field(default_factory=set)
    heard: int | None = None

    @property
    def is_untouched(self) -> bool:
        return self.heard is None and not self.starred

    @property
    def chosen(self) -> list[Sketch]:
        """The starred ones, or else the one last heard."""
        places = sorted(self.starred) or ([] if self.heard is None else [self.heard])
        return [self.candidates[place] for place in places]


class Breeder:
    def __init__(self, trial: Trial) -> None:
        self.generations: list[Generation] = []
        self.index = -1
        self.changed: Event[()] = Event()
        self._trial = trial
        self._work: asyncio.Task[Any] | None = None
        # With one thread, work that is overtaken while a knob turns is dropped before it starts.
        self._worker = ThreadPoolExecutor(1)

    @property
    def current(self) -> Generation | None:
        return self.generations[self.index] if self.generations else None

    @property
    def is_busy(self) -> bool:
        return self._work is not None

    def go(self, steps: int) -> None:
        self._stop()
        self.index = max(0, min(len(self.generations) - 1, self.index + steps))
        self.changed.emit()

    def _stop(self) -> None:
        if self._work:
            self._work.cancel()
        self._work = None

    def breed(self, parents: Sequence[Sketch], recipe: Recipe, *, revising: bool = False) -> None:
        """When ``revising``, it takes the place of a newest generation that nobody has listened to."""
        self._stop()
        self._work = self._trial.services.tasks.spawn(self._breed(parents, recipe, revising))

    async def _breed(self, parents: Sequence[Sketch], recipe: Recipe, revising: bool) -> None:
        instruments = self._trial.editor.instruments()

        def work() -> list[Sketch]:
            patches = vary(
                [each.patch for each in parents],
                amount=recipe.percent / 100,
                seed=recipe.seed,
                count=CANDIDATES,
                locks=recipe.locks,
                instruments=instruments,
            )
            sketches = [self._trial.sketch(as_variation(patch, number)) for number, patch in enumerate(patches, 1)]
            for each in (parents[0], *sketches):
                _ = each.qualities  # worked out here, and kept
            return sketches

        try:
            candidates = await asyncio.get_running_loop().run_in_executor(self._worker, work)
        except CordwrightError:
            self._work = None
            self.changed.emit()
            raise
        if revising and self.current and self.current is self.generations[-1] and self.current.is_untouched:
            self.generations.pop()
        differences = [each.difference(parents[0]) for each in candidates]
        tell_apart([each.heard for each in differences])
        self.generations.append(Generation(parents, recipe, candidates, differences))
        self.index, self._work = len(self.generations) - 1, None
        self.changed.emit()
