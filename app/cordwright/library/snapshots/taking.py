"""Reading what a unit needs to sound as it does now."""

from collections.abc import Callable, Mapping
from functools import partial

from cordwright.devices.registry import SNAPSHOTS, banks_of
from cordwright.errors import CordwrightError
from cordwright.library.rack import RackUnit
from cordwright.library.snapshots.snapshot import UnitSnapshot
from cordwright.library.transfers import Place, Progress, ReadTransfer, Show
from cordwright.midi.errors import PASSING_FAULTS, NoReplyError
from cordwright.midi.retries import patiently
from cordwright.model.banks import Banks
from cordwright.model.footprint import Area, StoredSlot
from cordwright.model.patch import Patch
from cordwright.model.snapshots import Piece, Role
from cordwright.model.unit import Unit

Warn = Callable[[str], object]


def unseen(_news: object) -> None:
    pass


def place_of(banks: Banks, slot: StoredSlot) -> Place | None:
    """None for a slot that is not in the unit's user memory."""
    fitting = (bank for bank in banks.banks if bank.writable and bank.kind == slot.kind and slot.number in bank.numbers)
    return next(((bank, slot.number) for bank in fitting), None)


class UnitReader:
    """What has been read of one unit. What it does not send is noted, and the rest is read."""

    def __init__(self, unit: Unit, warn: Warn) -> None:
        """``warn`` is told just before anything is read by changing the unit for a moment."""
        if unit.family not in SNAPSHOTS:
            raise CordwrightError(f"A {unit.model} cannot be kept in a snapshot. Back it up instead.")
        self.unit, self.banks, self.rules = unit, banks_of(unit), SNAPSHOTS[unit.family]
        self._warn = warn
        self.found: dict[Place, Patch] = {}
        self.buffer: Patch | None = None
        self.failures: dict[Place | None, str] = {}
        """None stands for the edit buffer."""

    async def note_failure(self, place: Place | None, title: str, error: Exception) -> None:
        """It raises instead if the unit is gone."""
        await self.banks.ping()
        ignored = f"The {self.unit.title} answers short requests, but not this. Try another MIDI interface."
        self.failures[place] = f"{title} could not be read. {ignored if type(error) is NoReplyError else error}"

    async def read_buffer(self) -> None:
        self.buffer = None
        self.failures.pop(None, None)
        try:
            if self.rules.buffer_kind:
                (self.buffer,) = await patiently(partial(self.banks.read_live, Area.EDIT_BUFFER), self.banks.ping)
        except PASSING_FAULTS as error:
            await self.note_failure(None, "The edit buffer", error)

    async def read_optional(self, place: Place) -> None:
        """It is no failure if the unit never sends that."""
        try:
            if patch := await self.rules.read_optional(self.unit):
                self.found[place] = patch
        except PASSING_FAULTS as error:
            await self.note_failure(place, self.rules.settings[place[0].kind], error)

    async def read(self, wanted: Mapping[Place, Patch | None], show: Show) -> None:
        """Each place comes with what it is to be compared with, if anything."""
        for place, patch in wanted.items():
            self.found.pop(place, None)
            self.failures.pop(place, None)
            glance = partial(self.rules.glance, self.unit, place[0], patch)
            if place[0].disturbs and (enough := await patiently(glance, self.banks.ping)):
                self.found[place] = enough
            elif place[0].disturbs:
                self._warn(f"{place[0].title}: {self.banks.disturbance} Do not play the unit meanwhile.")
        reading, before = ReadTransfer(place for place in wanted if place not in self.found), len(self.found)
        await reading.run(
            self.banks, lambda now: show(Progress(before + now.done, before + now.total, now.seconds_left))
        )
        self.found |= reading.patches
        for place in (each for each in reading.places if each not in reading.done):
            cause = reading.failures.get(place) or reading.given_up[place[0]]
            self.failures[place] = f"{reading.title(*place)} could not be read. {cause}"


async def take(entry: RackUnit, unit: Unit, show: Show = unseen, warn: Warn = unseen) -> UnitSnapshot:
    survey = UnitReader(unit, warn)
    rules, banks = survey.rules, survey.banks
    settings = [(bank, bank.first) for bank in rules.settings_banks(banks)]
    await survey.read_buffer()
    for place in settings:
        is_optional = place[0].kind == rules.optional_kind
        await (survey.read_optional(place) if is_optional else survey.read({place: None}, unseen))
    buffer = [survey.buffer] if survey.buffer else []
    while True:
        needed = filter(None, (place_of(banks, slot) for slot in rules.needs([*survey.found.values(), *buffer])))
        if not (unread := [place for place in needed if place not in survey.found and place not in survey.failures]):
            break
        await survey.read(dict.fromkeys(unread), show)
    places = sorted(survey.found, key=lambda place: (place in settings, banks.banks.index(place[0]), place[1]))
    read = [Piece(Role.SETTINGS if place in settings else Role.SLOT, survey.found[place]) for place in places]
    read += [Piece(Role.BUFFER, each) for each in buffer]
    gaps = [*survey.failures.values(), *(f"{rules.title(each)} is empty." for each in read if not rules.holds(each))]
    if not (pieces := tuple(filter(rules.holds, read))):
        raise CordwrightError(" ".join(gaps))
    voices = await rules.voices(unit, pieces)
    return UnitSnapshot(entry, tuple(sorted(banks.roms)), pieces, tuple(voices), tuple(gaps))
