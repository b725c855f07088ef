"""Reading snapshots."""

import os
from dataclasses import dataclass
from datetime import datetime

from cordwright.library.snapshots import file
from cordwright.library.snapshots.snapshot import UnitSnapshot
from cordwright.model.snapshots import Role
from cordwright.scripting import checks
from cordwright.scripting.sound import Sound


@dataclass(frozen=True, kw_only=True)
class SnapshotUnit:
    family: str
    model: str
    name: str
    stored: list[Sound]
    settings: list[Sound]
    edit_buffer: Sound | None


@dataclass(frozen=True, kw_only=True)
class Snapshot:
    name: str
    note: str
    date: datetime
    units: list[SnapshotUnit]


def _unit(saved: UnitSnapshot) -> SnapshotUnit:
    sounds = {role: [Sound(each.patch) for each in saved.pieces if each.role is role] for role in Role}
    entry, buffer = saved.entry, next(iter(sounds[Role.BUFFER]), None)
    return SnapshotUnit(
        family=entry.family,
        model=entry.model,
        name=entry.name,
        stored=sounds[Role.SLOT],
        settings=sounds[Role.SETTINGS],
        edit_buffer=buffer,
    )


def read_snapshot(path: str | os.PathLike[str]) -> Snapshot:
    """A file that is damaged, or comes from a newer Cordwright, raises."""
    found = file.read_snapshot(checks.path_of(path))
    return Snapshot(name=found.name, note=found.note, date=found.date, units=list(map(_unit, found.units)))
