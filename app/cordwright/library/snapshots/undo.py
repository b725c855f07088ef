"""What a recall replaces, kept in the library as a snapshot. Recalling that is the undo.

Rules:
- It is kept before the first write, and marked as unfinished until all has been written and read back.
- Until then it also holds the slots that are borrowed, in case they cannot be put back.
- A recall that soon carries on with an earlier one adds to its undo, unless a stored sound would drop out by that.
"""

import asyncio
import contextlib
from collections.abc import Sequence
from datetime import timedelta

from cordwright.errors import CordwrightError
from cordwright.library.snapshots import snapshot_folder
from cordwright.library.snapshots.recalling import UnitRecall
from cordwright.library.snapshots.snapshot import Snapshot, UnitSnapshot, now
from cordwright.library.snapshots.snapshot_folder import SavedSnapshot
from cordwright.model.snapshots import Role, in_order
from cordwright.storage import FileError

_BEFORE_AN_UNDO = "Before an undo"
_LONGEST_BREAK = timedelta(hours=1)


def _joined(first: UnitSnapshot, second: UnitSnapshot) -> UnitSnapshot:
    """Where both have a place, the first has what it held before the recall began."""
    pieces = {first.rules.title(each): each for each in (*second.pieces, *first.pieces)}
    return first._replace(pieces=in_order(pieces.values()))


def _can_join(undo: Snapshot, recall: UnitRecall) -> bool:
    """A unit of the same model under another name or port may be the same one, and must not be in it twice."""
    alike = {each.entry: each for each in undo.units if each.entry.model == recall.entry.model}
    if not (earlier := alike.get(recall.entry)):
        return not alike
    stored = {each for each in recall.replaced().pieces if each.role is Role.SLOT} - set(recall.borrowed)
    return undo.is_unfinished and stored <= set(_joined(earlier, recall.replaced()).pieces)


def _keep(name: str, recalls: Sequence[UnitRecall]) -> SavedSnapshot:
    last = next((each for each in snapshot_folder.listed()[0] if each.snapshot.is_undo), None)
    is_recent = last and last.snapshot.name == name and now() - last.snapshot.date < _LONGEST_BREAK
    earlier = last if last and is_recent and all(_can_join(last.snapshot, each) for each in recalls) else None
    units = {each.entry: each for each in earlier.snapshot.units} if earlier else {}
    for unit in (each.replaced() for each in recalls):
        if unit.pieces:
            units[unit.entry] = _joined(units.get(unit.entry, unit), unit)
    note = earlier.snapshot.note if earlier else ""
    undo = Snapshot(name, note, now(), tuple(units.values()), is_undo=True, is_unfinished=True)
    return snapshot_folder.put(earlier.path, undo) if earlier else snapshot_folder.add(undo)


async def keep_undo(snapshot: Snapshot, recalls: Sequence[UnitRecall]) -> SavedSnapshot:
    """It raises if that cannot be kept, and then nothing may be written."""
    name = _BEFORE_AN_UNDO if snapshot.is_undo else f'Before recalling "{snapshot.name}"'
    return await asyncio.to_thread(_keep, name, recalls)


async def finish_undo(undo: SavedSnapshot, recalls: Sequence[UnitRecall]) -> SavedSnapshot:
    """For when those have been written, or have failed."""
    put_back = {each.entry: each.borrowed for each in recalls if each.is_begun and not each.problems}
    units = (
        unit._replace(pieces=tuple(each for each in unit.pieces if each not in put_back.get(unit.entry, ())))
        for unit in undo.snapshot.units
    )
    finished = undo.snapshot._replace(units=tuple(units), is_unfinished=len(put_back) < len(recalls))
    with contextlib.suppress(FileError):  # it undoes the recall as it is, too
        return await asyncio.to_thread(snapshot_folder.put, undo.path, finished)
    return undo


def last_undo() -> Snapshot:
    """An undo that broke off is passed over, so that asking again finishes it rather than takes it back."""
    found, problems = snapshot_folder.listed()
    if problems:
        remedy = "It may be the last recall's, so nothing was written. Move it away, or use `snapshot recall FILE`."
        raise CordwrightError(f"{problems[0]}\n{remedy}")
    for _, each in found:
        if each.is_undo and not (each.is_unfinished and each.name == _BEFORE_AN_UNDO):
            return each
    raise CordwrightError("There is no recall to undo.")
