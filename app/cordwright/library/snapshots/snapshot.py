"""What each unit of a rack needed to sound as it did at one moment."""

from datetime import datetime
from typing import Any, NamedTuple

from cordwright.devices.registry import FAMILIES, SNAPSHOTS
from cordwright.library.counting import counted
from cordwright.library.rack import RackUnit
from cordwright.model.snapshots import Piece, Role, SnapshotRules, Voice


class UnitSnapshot(NamedTuple):
    entry: RackUnit
    """Where the unit was. Only its family and model must be found again."""
    roms: tuple[int, ...]
    pieces: tuple[Piece, ...]
    """In the order of a recall."""
    voices: tuple[Voice, ...] = ()
    gaps: tuple[str, ...] = ()
    """What it needed and did not send."""

    @property
    def rules(self) -> SnapshotRules[Any]:
        return SNAPSHOTS[self.entry.family]

    @property
    def title(self) -> str:
        entry = self.entry
        unit = f"{entry.model} (ID {entry.device + FAMILIES[entry.family].first_device})"
        return f"{entry.name}, {unit}" if entry.name else unit

    @property
    def shortcomings(self) -> list[str]:
        return [f"The snapshot is not complete. {each}" for each in self.gaps]

    @property
    def contents(self) -> str:
        """Such as "Current setup, edit buffer, 16 presets, 1 tuning"."""
        live = [self.rules.title(each) for each in self.pieces if each.role is not Role.SLOT]
        stored = [patch for role, patch in self.pieces if role is Role.SLOT]
        kinds = ([each for each in stored if each.kind == kind] for kind in self.rules.slots)
        return ", ".join([*live, *map(counted, filter(None, kinds))]).capitalize()


class Snapshot(NamedTuple):
    name: str
    note: str
    date: datetime
    units: tuple[UnitSnapshot, ...]
    is_undo: bool = False
    """It holds what a recall replaced, so recalling it undoes that."""
    is_unfinished: bool = False
    """That recall has not been carried to its end."""

    @property
    def when(self) -> str:
        return f"{self.date:%Y-%m-%d %H:%M}"


def now() -> datetime:
    return datetime.now().astimezone()
