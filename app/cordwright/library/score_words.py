"""A pattern or song in words, for the librarian and ``info``."""

from collections.abc import Callable, Mapping
from functools import cache
from itertools import groupby

from cordwright.model.family import Family
from cordwright.model.patch import category_of
from cordwright.model.score import Program, Score, Step, Track


def _counted(number: float, noun: str) -> str:
    return f"{number:g} {noun}{'s' * (number != 1)}"


def summary(score: Score) -> list[str]:
    tempo = f"{score.tempo:g} bpm" if score.tempo else ""
    length = f"{_counted(score.bars, 'bar')} of {score.metre[0]}/{score.metre[1]}" if score.length else ""
    steps = sum(step.pattern is not None for step in score.steps)
    parts = _counted(steps, "step") if steps else _counted(len(score.tracks), "track") if score.tracks else ""
    return [*filter(None, (tempo, length, parts))]


def damage(score: Score) -> str:
    return score.fault and f"damaged: {score.fault}. Look for a better copy."


def runs_of(score: Score) -> list[list[Step]]:
    """Neighbouring steps of one pattern differ only in their mutes."""
    return [list(run) for _, run in groupby(score.steps, lambda step: step.pattern)]


class ScoreWording:
    def __init__(self, family: Family, own_presets: Mapping[int, Mapping[int, str]] | None = None) -> None:
        """``own_presets`` are the names that a connected unit has given, by ROM."""
        self._family, self._own = family, own_presets or {}
        self._remembered: Callable[[int], Mapping[int, str]] = cache(family.remembered_presets)

    def preset_name(self, program: Program) -> str:
        if program.rom is None:
            return ""
        name = self._own.get(program.rom, {}).get(program.number) or self._remembered(program.rom).get(program.number)
        return (name or "").strip()

    def place(self, program: Program) -> str:
        return f"{'Program' if program.rom is None else self._family.rom_name(program.rom)} {program.number:03}"

    def track(self, track: Track) -> str:
        """Where its preset's name is not known, a track that was named after a preset gives that, in quotes."""
        if not track.programs:
            return "No preset of its own"
        first, *others = track.programs
        name = self.preset_name(first) or f'"{track.name}"' * bool(category_of(track.name))
        words = f"{name} ({self.place(first)})" if name else self.place(first)
        return words + "".join(f", then {self.preset_name(each) or self.place(each)}" for each in others)

    def step(self, step: Step) -> str:
        return step.title if step.pattern is None else f"{self._family.label('pattern', step.pattern)} {step.title}"
