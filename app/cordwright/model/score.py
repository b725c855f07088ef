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


class Switch(NamedTuple):
    """A track is muted or unmuted in the course of a step."""

    tick: int
    track: int
    mutes: bool


class Step(NamedTuple):
    start: int
    end: int
    pattern: int | None
    """None for a stop or a silence, which the title then names."""
    title: str
    muted: tuple[int, ...]
    """The numbers of the tracks that are muted as it starts."""
    switches: tuple[Switch, ...] = ()

    def heard(self, track: int) -> list[tuple[int, int]]:
        """The start and end of each stretch in which that track is not muted."""
        changes = [(self.start, track in self.muted), *((t, mutes) for t, its, mutes in self.switches if its == track)]
        ends = [*(tick for tick, _ in changes[1:]), self.end]
        return [(start, end) for (start, mutes), end in zip(changes, ends, strict=True) if not mutes and start < end]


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
