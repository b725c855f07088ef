"""Reading and writing many slots, for any family.

Rules:
- Before a bank is touched, its footprint is declared and what lies in it is kept.
- Every slot is read and kept before any is written, since a write that goes astray may hit another of them.
  One that is already right is left alone, and one that cannot be read is not written.
- Slots that were compared beforehand are not read again if their names show that they are as they were. One that has
  been saved to since is left alone until the transfer is run again.
- A slot is read back after it is written, and tried again if it differs. In an unconfirmed bank it is not: the first
  that differs ends all writing to such banks.
- A passing silence is waited out. A bank that keeps failing while the unit answers is given up, and the next is tried.
- A transfer that is cancelled, or loses its unit, carries on where it stopped when it is run again.
"""

import asyncio
import contextlib
import math
from abc import ABC, abstractmethod
from collections import Counter, deque
from collections.abc import Awaitable, Callable, Iterable, Mapping
from functools import partial, reduce
from operator import or_
from typing import NamedTuple

from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library.safety import keep_slot, prepare
from cordwright.midi.errors import PASSING_FAULTS, NoReplyError, OutOfReachError
from cordwright.midi.retries import patiently, until_it_answers
from cordwright.model.banks import Bank, Banks
from cordwright.model.footprint import Footprint
from cordwright.model.patch import Patch, in_quotes

_TRIES = 4
_FAILURES_IN_A_ROW = 3
_SLOTS_NOT_TAKEN_IN_A_ROW = 16
"""More, since a run of slots may be read-only, as a console's later factory effects are."""
_IGNORED_AT_THE_START = 2
_MOST_PASSES = 8
_A_RUN = 32
_UNCHANGED = "The slot is as it was. Look at the unit's display, and check that no other slot has received it."
_CHANGED = "The slot now holds something else. What it held before is in History."
Place = tuple[Bank, int]


class Progress(NamedTuple):
    done: int
    total: int
    seconds_left: float
    compared: int | None = None
    """While a write is still reading what it would replace: how many slots it has read."""


def duration(seconds: float) -> str:
    return f"{round(seconds / 60)} min" if seconds >= 90 else f"{max(1, round(seconds))} s"


class SlotError(CordwrightError):
    pass


Show = Callable[[Progress], object]
_Step = Callable[[Banks, Bank, int], Awaitable[None]]


class _Pace:
    """The time that is left, from how long the work so far has taken.

    In a run of empty slots, which pass quickly, the rest of the sparse banks is taken to be empty too.
    """

    def __init__(self, unit: Banks, places: Iterable[Place]) -> None:
        self._clock, self._unit = asyncio.get_running_loop().time, unit
        self._started, self._spent, self._left = self._clock(), 0.0, Counter(bank for bank, _ in places)
        self._sparse_starts = deque[float](maxlen=_A_RUN + 1)

    def seconds_left_before(self, bank: Bank) -> float:
        now, starts = self._clock(), self._sparse_starts
        pace = (now - self._started) / self._spent if self._spent else self._unit.seconds_to_read
        starts += [now] * bank.is_sparse
        lately = (starts[-1] - starts[0]) / _A_RUN if len(starts) > _A_RUN else math.inf
        left = sum(
            count * min(pace * each.effort, lately if each.is_sparse else math.inf)
            for each, count in self._left.items()
        )
        self._spent += bank.effort
        self._left[bank] -= 1
        return left


def _by_bank(places: Iterable[Place]) -> dict[Bank, list[int]]:
    numbers: dict[Bank, list[int]] = {}
    for bank, number in places:
        numbers.setdefault(bank, []).append(number)
    return numbers


def _is_live(bank: Bank) -> bool:
    """Settings and buffers change as the unit is played, without being saved to."""
    return bank.size == 1 or not bank.is_backed_up


def is_there(wanted: Patch, found: Patch) -> bool:
    return found.data == wanted.data or FAMILIES[wanted.family].is_held_as(wanted, found)


def is_costly_to_check(bank: Bank) -> bool:
    """Even a name is had only by changing the unit once more, so a fresh comparison is believed."""
    return bank.disturbs and not _is_live(bank)


class Transfer(ABC):
    def __init__(self, places: Iterable[Place]) -> None:
        self.places = list(places)
        self.done: set[Place] = set()
        self.failures: dict[Place, str] = {}
        self.given_up: dict[Bank, str] = {}
        """Why the rest of a bank was not tried."""
        self.current: Place | None = None
        """The slot that is being read or written."""
        self._label: Callable[[str, int], str] = lambda _kind, number: f"{number:03}"

    @property
    def is_complete(self) -> bool:
        return len(self.done) == len(self.places)

    async def run(self, unit: Banks, show: Show = lambda _progress: None) -> None:
        """A slot that fails is noted, and the next is tried. It raises if the unit is gone or a copy cannot be kept."""
        self.failures, self.given_up, self._label = {}, {}, unit.family.label
        try:
            await self._run(unit, show)
        finally:
            self.current = None
        show(Progress(len(self.done), len(self.places), 0))

    @abstractmethod
    async def _run(self, unit: Banks, show: Show) -> None: ...

    def _remaining(self) -> list[Place]:
        failed = self.done | self.failures.keys()
        return [place for place in self.places if place not in failed and place[0] not in self.given_up]

    async def _go_through(
        self, unit: Banks, places: list[Place], step: _Step, footprint: Callable[[Bank, int], Footprint], show: Show
    ) -> None:
        pace = _Pace(unit, places)
        for bank, numbers in _by_bank(places).items():
            try:
                await unit.check_reach(bank)
                await prepare(unit, reduce(or_, (footprint(bank, number) for number in numbers)))
                async with unit.reaching(bank):
                    await self._go_through_bank(unit, bank, numbers, step, pace, show)
            except OutOfReachError as error:
                self.given_up[bank] = str(error)
            except PASSING_FAULTS as error:
                await unit.ping()
                self.given_up[bank] = f"What it would replace could not be read, so no copy could be kept. {error}"

    async def _go_through_bank(
        self, unit: Banks, bank: Bank, numbers: list[int], step: _Step, pace: _Pace, show: Show
    ) -> None:
        in_a_row = 0
        for count, number in enumerate(numbers, 1):
            self.current = (bank, number)
            show(Progress(len(self.done), len(self.places), pace.seconds_left_before(bank)))
            try:
                await patiently(partial(step, unit, bank, number), unit.ping)
            except (*PASSING_FAULTS, SlotError) as error:
                self.failures[bank, number], in_a_row = str(error), in_a_row + 1
                await until_it_answers(unit.ping)  # if the unit is gone, this ends the transfer
                is_ignored = type(error) is NoReplyError
                if is_ignored:
                    self.failures[bank, number] = (
                        f"The {unit.title} answers short requests, but not this. It may not have that kind of data, "
                        "or the MIDI interface may drop long messages: try another."
                    )
                most = _SLOTS_NOT_TAKEN_IN_A_ROW if isinstance(error, SlotError) else _FAILURES_IN_A_ROW
                if in_a_row >= most or (is_ignored and in_a_row == count == _IGNORED_AT_THE_START):
                    self.given_up[bank] = "The slots before them kept failing."
                    return
            else:
                in_a_row = 0

    def title(self, bank: Bank, number: int) -> str:
        return bank.slot_title(self._label(bank.kind, number))

    def summary(self) -> str:
        return f"{len(self.done)} of {len(self.places)} read"

    def report(self) -> list[str]:
        untried = len(self.places) - len(self.done) - len(self.failures)
        failures = [f"{self.title(*place)} failed: {cause}" for place, cause in self.failures.items()]
        passed_over = Counter(bank for bank, _ in {*self.places} - self.done - self.failures.keys())
        failures += [
            f"{bank.title}: {passed_over[bank]} not tried. {cause}"
            for bank, cause in self.given_up.items()
            if passed_over[bank]
        ]
        return [self.summary() + (f"; {untried} not tried." if untried else "."), *failures]


class ReadTransfer(Transfer):
    def __init__(self, places: Iterable[Place]) -> None:
        super().__init__(dict.fromkeys(places))
        self.patches: dict[Place, Patch] = {}

    def take(self, place: Place, patch: Patch) -> None:
        if place in self.places:
            self.patches[place] = patch
            self.done.add(place)

    def _remaining(self) -> list[Place]:
        """What could be disturbed is read before anything disturbs it."""
        return sorted(super()._remaining(), key=lambda place: place[0].disturbs)

    async def _run(self, unit: Banks, show: Show) -> None:
        wanted = _by_bank(self._remaining())
        effort = sum(bank.effort * len(numbers) for bank, numbers in wanted.items())
        for bank, numbers in wanted.items():
            with contextlib.suppress(*PASSING_FAULTS):  # what is missing is asked for singly
                async for number, patch in unit.read_together(bank, numbers):
                    self.take((bank, number), patch)
                    self.current, effort = (bank, number), effort - bank.effort
                    show(Progress(len(self.done), len(self.places), effort * unit.seconds_to_read))
        await self._go_through(
            unit, self._remaining(), self._read, lambda bank, _: unit.footprint_of_reading(bank), show
        )

    async def _read(self, unit: Banks, bank: Bank, number: int) -> None:
        self.patches[bank, number] = await unit.read(bank, number)
        self.done.add((bank, number))

    def summary(self) -> str:
        """A slot that is not sent looks like an empty one, so the owner gets figures to hold against the unit."""
        if not (empty := sum(not patch.data for patch in self.patches.values())):
            return super().summary()
        filled = Counter(bank for (bank, _), patch in self.patches.items() if patch.data)
        sparse = dict.fromkeys(bank for bank, _ in self.places if bank.is_sparse)
        found = " and ".join(f"{filled[bank] or 'no'} {bank.kind}{'s' * (filled[bank] != 1)}" for bank in sparse)
        return f"{super().summary()}, {empty} of them empty ({found} found)"

    def data(self) -> bytes:
        patches = [self.patches[place] for place in self.places if place in self.patches]
        return b"".join(patch.data for patch in (FAMILIES[patches[0].family].file_order(patches) if patches else ()))


class WriteTransfer(Transfer):
    def __init__(self, patches: dict[Place, Patch]) -> None:
        """The patches have been fitted to the unit."""
        super().__init__(patches)
        self.patches = patches
        self.written: set[Place] = set()
        self.warnings: list[str] = []
        self.advice: list[str] = []
        """What the user should do now, though nothing has gone wrong."""
        self._held: dict[Place, Patch] = {}
        """What each slot was last seen to hold. All of these have been kept."""
        self._astray: list[tuple[Bank, Patch]] = []
        """Sent, and then not found. A slot's number has no checksum, and may be damaged on the way."""
        self._suspects: list[tuple[Bank, Patch]] = []
        self._compared: dict[Place, Patch] = {}
        """What the user was shown that the slots hold, until that has been checked."""
        self._spared: dict[Place, Patch] = {}
        """What the slots hold that the user chose to leave."""
        self._trusts_names = False

    def after_comparing(
        self, found: Mapping[Place, Patch], chosen: Iterable[Place], *, is_fresh: bool
    ) -> "WriteTransfer":
        """A write of the ``chosen`` slots only. Unless what was ``found`` ``is_fresh``, they are read again in full."""
        wanted = set(chosen)
        same = {place for place, patch in self.patches.items() if place in found and is_there(patch, found[place])}
        writing = WriteTransfer(
            {place: patch for place, patch in self.patches.items() if place in wanted or place in same}
        )
        writing.done, writing.warnings, writing._trusts_names = same, list(self.warnings), is_fresh
        writing._compared = {place: found[place] for place in wanted}
        writing._spared = {place: patch for place, patch in found.items() if place not in writing.patches}
        return writing

    async def _run(self, unit: Banks, show: Show) -> None:
        """A write that went astray may have hit a slot that was already done, so then all are checked again."""
        for _ in range(_MOST_PASSES):
            try:
                await self._compare_and_write(unit, show)
            finally:
                self._trusts_names = False  # a stopped transfer may wait for long
            astray, self._astray = self._astray, []
            self._suspects += astray
            if not astray or self.failures:
                break
            self.done = set()
        await self._look_for_misaddressed(unit)

    async def _compare_and_write(self, unit: Banks, show: Show) -> None:
        def show_comparing(progress: Progress) -> None:
            show(progress._replace(compared=len(self._held)))

        self._held = {}
        places = sorted(self._remaining(), key=lambda place: place[0].disturbs)
        for bank, number in [place for place in places if self._trusts_names and is_costly_to_check(place[0])]:
            await keep_slot(unit, number, found := self._compared.pop((bank, number)))
            self._held[bank, number] = found
        places = [place for place in places if place not in self._held]
        await self._go_through(
            unit, places, self._compare, lambda bank, _: unit.footprint_of_reading(bank), show_comparing
        )
        differing = [place for place in self.places if place in self._held and place not in self.done]
        await self._go_through(unit, differing, self._write, unit.footprint_of_writing, show)

    async def _look(self, unit: Banks, bank: Bank, number: int) -> Patch:
        shown, asks_name = self._compared.get((bank, number)), self._trusts_names and unit.tells_names(bank)
        if shown and asks_name and (await unit.read_name(bank, number)).rstrip() == shown.name.rstrip():
            found = shown
        else:
            found = await unit.read(bank, number)
        self._compared.pop((bank, number), None)
        if shown and not _is_live(bank) and found.data not in (shown.data, self.patches[bank, number].data):
            raise SlotError(
                f"{in_quotes(found.name)} was saved there after it was compared, so it was left alone. "
                "Resume replaces it too, and keeps it in History."
            )
        return found

    async def _compare(self, unit: Banks, bank: Bank, number: int) -> None:
        wanted, found = self.patches[bank, number], await self._look(unit, bank, number)
        if is_there(wanted, found) or ((bank, number) in self.written and unit.same(found, wanted)):
            self.done.add((bank, number))
        else:
            await keep_slot(unit, number, found)
        self._held[bank, number] = found

    async def _write(self, unit: Banks, bank: Bank, number: int) -> None:
        wanted = self.patches[bank, number]
        if (advice := unit.advice(bank)) and advice not in self.advice:
            self.advice.append(advice)
        if bank.is_unconfirmed:
            return await self._write_once(unit, bank, number)
        for _ in range(_TRIES):
            self.written.add((bank, number))
            self._astray.append((bank, wanted))
            await unit.write(bank, wanted)
            before, found = self._held[bank, number], await unit.read(bank, number)
            self._held[bank, number] = found
            if found.data != before.data or unit.same(found, wanted):
                self._astray.pop()
            if unit.same(found, wanted):
                self.done.add((bank, number))
                return None
        raise SlotError(
            f"{in_quotes(wanted.name)} does not read back as it was sent. Check that the unit's memory is not "
            "protected, or try another slot or MIDI interface."
        )

    async def _write_once(self, unit: Banks, bank: Bank, number: int) -> None:
        wanted, causes = self.patches[bank, number], list[str]()
        if not any(each.is_unconfirmed for each, _ in self.written & self.failures.keys()):
            self.written.add((bank, number))
            try:
                await unit.write(bank, wanted)
            except OutOfReachError:  # nothing was sent
                self.written.remove((bank, number))
                raise
            except PASSING_FAULTS as error:
                causes.append(str(error))
            try:
                found = await patiently(partial(unit.read, bank, number), unit.ping)
            except PASSING_FAULTS as error:
                causes += ["The slot could not be read back.", str(error)]
            else:
                if unit.same(found, wanted):
                    self.done.add((bank, number))
                    return
                causes.append(_UNCHANGED if found.data == self._held[bank, number].data else _CHANGED)
            self.failures[bank, number] = (
                f"{in_quotes(wanted.name)} does not read back as it was sent. {' '.join(causes)}"
            )
        raise OutOfReachError("Sending stopped at the first slot that did not read back.")

    async def _look_for_misaddressed(self, unit: Banks) -> None:
        suspects, self._suspects = self._suspects, []
        for bank in {bank for bank, _ in suspects if not bank.disturbs}:
            names = {patch.name for each, patch in suspects if each == bank}
            for number in bank.numbers:
                with contextlib.suppress(*PASSING_FAULTS):
                    if (bank, number) not in self.patches and (name := await unit.read_name(bank, number)) in names:
                        if spared := self._spared.get((bank, number)):
                            await keep_slot(unit, number, spared)
                        self.warnings.append(
                            f"Check {self.title(bank, number)}: it holds {in_quotes(name)}, of which a copy went "
                            "astray on the cable. If it held something else, restore that from "
                            f"{'History' if spared else 'a backup'}."
                        )

    def summary(self) -> str:
        written = len(self.written & self.done)
        same = len(self.done) - written
        return f"{len(self.done)} of {len(self.places)} done: {written} written, {same} already the same"

    def report(self) -> list[str]:
        cut_off = [
            f"{self.title(*place)} was being written, and has not been read back."
            for place in self.written - self.done - self.failures.keys()
        ]
        return super().report() + cut_off + self.warnings + self.advice
