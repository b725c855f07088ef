"""What a pattern or song plays, whatever its family. Times are in ticks."""

from typing import NamedTuple


class Note(NamedTuple):
    start: int
    end: int
    key: int


class Program(NamedTuple):
    rom: int | None
    """0 for the user's own presets; None if the track leaves the bank as it is."""
    number: int


class Track(NamedTuple):
    number: int
    """From 1."""
    name: str
    programs: tuple[Program, ...]
    """In the order in which it chooses them."""
    notes: tuple[Note, ...]


class Step(NamedTuple):
    start: int
    end: int
    pattern: int | None
    """None for a stop or a silence, which the title then names."""
    title: str
    muted: tuple[int, ...]
    """The numbers of the tracks that are muted as it starts."""


class Score(NamedTuple):
    tempo: float | None
    """At its start, in beats a minute."""
    metre: tuple[int, int]
    ticks_in_a_bar: float
    length: int
    tracks: tuple[Track, ...]
    steps: tuple[Step, ...] = ()
    fault: str = ""
    """Why a part of it could not be read."""

    @property
    def bars(self) -> float:
        return round(self.length / self.ticks_in_a_bar, 2)

    def bar_at(self, tick: int) -> int:
        """From 1."""
        return 1 + int(tick / self.ticks_in_a_bar)


class Reference(NamedTuple):
    """A user slot of another kind that a patch plays, as a song does its patterns."""

    kind: str
    number: int
    name: str = ""
    """What the patch says that the slot holds, if it says."""
