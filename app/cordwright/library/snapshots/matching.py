"""Which unit of today's rack is which of a snapshot's."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from cordwright.library.rack import RackUnit
from cordwright.library.snapshots.snapshot import UnitSnapshot


class Candidate(NamedTuple):
    entry: RackUnit
    roms: Collection[int] | None
    """None for a unit that is off. It takes part, so that its sounds do not go to its twin."""

    def is_model_of(self, saved: UnitSnapshot) -> bool:
        return (self.entry.family, self.entry.model) == (saved.entry.family, saved.entry.model)


def _likeness(saved: UnitSnapshot, candidate: Candidate) -> tuple[bool, ...]:
    then, now = saved.entry, candidate.entry
    has_same_roms = candidate.roms is None or set(candidate.roms) == set(saved.roms)
    return (
        bool(then.name) and then.name == now.name,
        has_same_roms and then.device == now.device,
        (then.device, then.route) == (now.device, now.route),
        has_same_roms,
        then.device == now.device,
        then.route == now.route,
        candidate.roms is not None,
    )


def matched(saved: Sequence[UnitSnapshot], candidates: Sequence[Candidate]) -> list[int | None]:
    """For each saved unit, the index of its candidate. The model must fit; all else only tells twins apart."""
    pairs = [(a, b) for a, unit in enumerate(saved) for b, each in enumerate(candidates) if each.is_model_of(unit)]
    chosen: list[int | None] = [None] * len(saved)
    for a, b in sorted(pairs, key=lambda pair: _likeness(saved[pair[0]], candidates[pair[1]]), reverse=True):
        if chosen[a] is None and b not in chosen:
            chosen[a] = b
    return chosen


def absence(saved: UnitSnapshot) -> str:
    return f"It is left out, as the rack has no {saved.entry.model} for it. Switch it on, connect it, and try again."
