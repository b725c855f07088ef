"""Putting a unit back as a snapshot has it.

Rules:
- It is compared first, and only what differs is written: the slots, then the settings, then the edit buffer.
- Just before that, what will be replaced is read again. If a stored sound is not the one that was shown, it stops.
- Before the first write to any unit, all that will be replaced goes into the library: see ``undo``.
"""

import asyncio
from functools import partial
from typing import NamedTuple

from cordwright.errors import CordwrightError
from cordwright.library import safety
from cordwright.library.plans import missing_roms
from cordwright.library.rack import RackUnit
from cordwright.library.snapshots.snapshot import UnitSnapshot
from cordwright.library.snapshots.taking import UnitReader, Warn, place_of, unseen
from cordwright.library.transfers import Place, Show, WriteTransfer
from cordwright.midi.errors import PASSING_FAULTS
from cordwright.midi.retries import patiently
from cordwright.model.footprint import EDITING, Area, StoredSlot
from cordwright.model.patch import Patch, in_quotes
from cordwright.model.snapshots import Piece, Role
from cordwright.model.unit import Unit

_FRESH_SECONDS = 120
"""After a longer wait, even the slots that were the same are read again."""


class Change(NamedTuple):
    piece: Piece
    """As the snapshot has it."""
    title: str
    """Of where it goes."""
    wanted: Patch
    found: Patch
    place: Place | None
    """None for the edit buffer."""

    @property
    def can_move(self) -> bool:
        return self.piece.role is Role.SLOT and self.place is not None and self.place[0].size > 1


class UnitRecall:
    def __init__(self, saved: UnitSnapshot, entry: RackUnit, unit: Unit, warn: Warn = unseen) -> None:
        if (unit.family, unit.model) != (saved.entry.family, saved.entry.model):
            raise CordwrightError(f"A {unit.model} now answers in place of the {saved.entry.model}. Connect that.")
        self.saved, self.entry, self.unit = saved, entry, unit
        self._survey = UnitReader(unit, warn)
        self.banks, self._rules = self._survey.banks, self._survey.rules
        self.moves: dict[StoredSlot, int] = {}
        """The slots that the user has chosen in place of the snapshot's own."""
        self.declined: set[Piece] = set()
        """Where the user keeps what the unit has."""
        self.writing = WriteTransfer({})
        self.is_begun = False
        self._wanted: dict[Piece, tuple[Place | None, Patch]] = {}
        self._remarks: list[str] = []
        self._buffer_failure = ""
        self._compared_at = 0.0

    def _slot_for(self, piece: Piece) -> StoredSlot:
        return piece.slot._replace(number=self.moves.get(piece.slot, piece.slot.number))

    def _place_for(self, piece: Piece) -> Place:
        if piece.role is Role.SLOT:
            place = place_of(self.banks, self._slot_for(piece))
        else:
            banks = self._rules.settings_banks(self.banks)
            place = next(((bank, bank.first) for bank in banks if bank.kind == piece.patch.kind), None)
        if place is None:
            raise CordwrightError(
                f"The {self.unit.title} has no {self._rules.title(piece)}, so nothing was written to it. "
                "Open the snapshot in the Librarian, and drag its sounds to the slots that the unit has."
            )
        return place

    async def _fit(self) -> None:
        pieces, rules, banks, remarks = self.saved.pieces, self._rules, self.banks, []
        wanted: dict[Piece, tuple[Place | None, Patch]] = {}
        for piece, patch in zip(pieces, rules.redirected([each.patch for each in pieces], self.moves), strict=True):
            place = None if piece.role is Role.BUFFER else self._place_for(piece)
            if piece.role is Role.SETTINGS and (cause := rules.why_left_alone(self.unit, patch)):
                remarks.append(f"Left alone: {rules.title(piece)}. {cause}")
                continue
            wanted[piece] = (place, patch)
            if place and place not in self._survey.failures:
                try:
                    fitted, losses = await patiently(partial(banks.fit, place[0], patch, place[1]), banks.ping)
                except PASSING_FAULTS as error:  # fitting may read the unit's own
                    await self._survey.note_failure(place, rules.title(piece), error)
                else:
                    wanted[piece] = (place, fitted)
                    remarks += [f"{rules.title(piece)} loses {'; '.join(losses)}."] * bool(losses)
        self._wanted, self._remarks = wanted, remarks

    async def compare(self, show: Show = unseen) -> None:
        """It reads only what it has not read yet, so it is quick after ``move``."""
        survey = self._survey
        if not self._wanted:
            self._compared_at = asyncio.get_running_loop().time()
            await survey.read_buffer()
        await self._fit()
        tried = survey.found.keys() | survey.failures.keys()
        await survey.read({at: patch for at, patch in self._wanted.values() if at and at not in tried}, show)

    def free_slots(self, piece: Piece) -> list[int]:
        """Where it can go: the slots of its bank that nothing else of the snapshot needs."""
        others = (each for each in self.saved.pieces if each.role is Role.SLOT and each != piece)
        taken = {slot for each in others for slot in (each.slot, self._slot_for(each))}
        return [n for n in self._place_for(piece)[0].numbers if piece.slot._replace(number=n) not in taken]

    def move(self, piece: Piece, number: int) -> None:
        """The setup and the links follow. Compare again afterwards."""
        if number not in self.free_slots(piece):
            title = self._rules.slot_title(piece.slot._replace(number=number))
            raise CordwrightError(
                f"{in_quotes(piece.patch.name)} cannot go to {title}: the {self.unit.title} has no such slot, or the "
                "snapshot needs it for another sound. Choose another."
            )
        self.moves[piece.slot] = number
        self.declined.discard(piece)

    @property
    def changes(self) -> list[Change]:
        """All that differs, whether or not the user has declined it."""
        rules, changes = self._rules, []
        for piece, (place, wanted) in self._wanted.items():
            if (found := self._survey.found.get(place) if place else self._survey.buffer) is None:
                continue
            if piece.role is Role.SETTINGS:
                wanted = rules.keeping_its_own(wanted, found)
            if not (self.banks.same(found, wanted) if place else rules.same_buffer(self.unit, found, wanted)):
                title = rules.slot_title(self._slot_for(piece)) if piece.role is Role.SLOT else rules.title(piece)
                changes.append(Change(piece, title, wanted, found, place))
        return changes

    @property
    def chosen(self) -> list[Change]:
        return [each for each in self.changes if each.piece not in self.declined]

    @property
    def unread(self) -> list[str]:
        """What could not be compared, and so is not written."""
        places = {place for place, _ in self._wanted.values()}
        return [cause for place, cause in self._survey.failures.items() if place in places]

    @property
    def same_count(self) -> int:
        return len(self._wanted) - len(self.changes) - len(self.unread)

    @property
    def already_there(self) -> list[str]:
        """For each sound that was sent to a slot which turns out to hold it, and so is not among the changes."""
        differing = {each.piece for each in self.changes}
        moved = (each for each in self._wanted if each.role is Role.SLOT and self._slot_for(each) != each.slot)
        return [
            f"{in_quotes(each.patch.name)} is in {self._rules.slot_title(self._slot_for(each))} already."
            for each in moved
            if each not in differing and self._place_for(each) in self._survey.found
        ]

    @property
    def lacking_roms(self) -> list[str]:
        return missing_roms(self.banks, (patch for _, patch in self._wanted.values()))

    @property
    def cautions(self) -> list[str]:
        rules, places = self._rules, (each.place for each in self.chosen)
        of_changes = (rules.caution(self.banks, place[0]) if place else rules.buffer_caution for place in places)
        return [*self.lacking_roms, *self.saved.shortcomings, *self._remarks, *filter(None, dict.fromkeys(of_changes))]

    async def look_again(self, show: Show = unseen) -> None:
        """It raises if that shows a stored sound to be replaced which the user has not seen."""
        shown = {each.place: each.found.data for each in self.changes}
        is_stale = asyncio.get_running_loop().time() - self._compared_at > _FRESH_SECONDS
        again = {
            place: patch
            for piece, (place, patch) in self._wanted.items()
            if place and place in self._survey.found and (is_stale or place in shown or piece.role is Role.SETTINGS)
        }
        await self._survey.read_buffer()
        if None in self._survey.failures:
            raise CordwrightError(f"Nothing was written to the {self.unit.title}. {self._survey.failures[None]}")
        await self._survey.read({**dict.fromkeys(self._borrowed_places), **again}, show)
        for change in self.chosen:
            if change.piece.role is Role.SLOT and change.found.data != shown.get(change.place):
                raise CordwrightError(
                    f"{in_quotes(change.found.name)} was saved to {change.title} after it was compared, so nothing "
                    f"was written to the {self.unit.title}. Compare again."
                )

    @property
    def _borrowed_places(self) -> list[Place]:
        return [place for slot in self._rules.borrowed_slots() if (place := place_of(self.banks, slot))]

    @property
    def borrowed(self) -> list[Piece]:
        """What the slots hold that are written for a moment, and then put back."""
        found, written = self._survey.found, {each.place for each in self.chosen}
        return [Piece(Role.SLOT, found[at]) for at in self._borrowed_places if at in found and at not in written]

    def replaced(self) -> UnitSnapshot:
        """The edit buffer is always among it, since writing anything else may replace that too."""
        pieces = self.borrowed + [Piece(each.piece.role, each.found) for each in self.chosen if each.place]
        pieces += [Piece(Role.BUFFER, buffer)] if (buffer := self._survey.buffer) else []
        return UnitSnapshot(self.entry, tuple(sorted(self.banks.roms)), tuple(filter(self._rules.holds, pieces)))

    async def write(self, show: Show = unseen) -> None:
        """After ``look_again`` and ``keep_undo``. What fails is in ``problems``. It raises if the unit is gone."""
        chosen = self.chosen
        wanted = {each.place: each.wanted for each in chosen if each.place}
        places = sorted(wanted, key=lambda place: self.banks.banks.index(place[0]))
        patches = dict(zip(places, self._rules.agreeing([wanted[place] for place in places]), strict=True))
        found = {place: self._survey.found[place] for place in patches}
        buffer = next((each.wanted for each in chosen if each.place is None), self._survey.buffer)
        self.writing, self.is_begun = WriteTransfer(patches).after_comparing(found, patches, is_fresh=True), True
        self._buffer_failure = "The edit buffer has not been recalled." * bool(buffer)
        await self.writing.run(self.banks, lambda step: show(step._replace(total=step.total + bool(buffer))))
        try:
            if buffer:
                await patiently(partial(self._load_buffer, buffer), self.banks.ping)
            self._buffer_failure = ""
        except PASSING_FAULTS as error:
            self._buffer_failure += f" {error}"

    async def _load_buffer(self, wanted: Patch) -> None:
        (found,) = await self.banks.read_live(Area.EDIT_BUFFER)
        if not self._rules.same_buffer(self.unit, found, wanted):
            await safety.keep_live(self.banks, Area.EDIT_BUFFER, found)
            self.banks.declare(EDITING)
            await self._rules.load_buffer(self.unit, wanted, safety)

    @property
    def problems(self) -> list[str]:
        """Why the unit may not be as the snapshot has it, though it was written to."""
        writing = self.writing
        summary, *lines = writing.report()
        of_slots = [summary] * (not writing.is_complete) + [line for line in lines if line not in writing.advice]
        return [*self.unread, *of_slots, *filter(None, [self._buffer_failure])]
