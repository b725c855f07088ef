"""Reading and writing many slots, for any family.

Rules:
- A slot is read before it is written. What it holds is kept, and if that is already right it is left alone.
- A slot is read back after it is written, and tried again if it differs.
- A transfer that is cancelled, or loses its unit, carries on where it stopped when it is run again.
"""

import asyncio
import contextlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable
from typing import NamedTuple

from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library.copies import keep_copy
from cordwright.midi.errors import PASSING_FAULTS
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch, in_quotes

_TRIES = 4
_FAILURES_IN_A_ROW = 3
_MOST_PASSES = 8
Place = tuple[Bank, int]


class Progress(NamedTuple):
    done: int
    total: int
    seconds_left: float


def duration(seconds: float) -> str:
    return f"{round(seconds / 60)} min" if seconds >= 90 else f"{max(1, round(seconds))} s"


async def keep_what_is_at_risk(unit: Banks) -> None:
    for patch in await unit.at_risk():
        await asyncio.to_thread(keep_copy, f"{unit.model} slot current {patch.name}", patch.data)


class SlotError(CordwrightError):
    pass


class Transfer(ABC):
    def __init__(self, places: Iterable[Place]) -> None:
        self.places = list(places)
        self.done: set[Place] = set()
        self.failures: dict[Place, str] = {}
        self._label: Callable[[str, int], str] = lambda _kind, number: f"{number:03}"

    @abstractmethod
    async def _move(self, unit: Banks, bank: Bank, number: int) -> None: ...

    @property
    def is_complete(self) -> bool:
        return len(self.done) == len(self.places)

    async def run(self, unit: Banks, show: Callable[[Progress], object] = lambda _progress: None) -> None:
        """A slot that fails is noted, and the next is tried. It raises if the unit is gone or a copy cannot be kept."""
        clock, in_a_row = asyncio.get_running_loop().time, 0
        started, remaining = clock(), self._remaining()
        self.failures, self._label = {}, unit.family.label
        if any(bank.disturbs for bank, _ in remaining):
            await keep_what_is_at_risk(unit)
        spent, total = 0.0, sum(bank.effort for bank, _ in remaining)
        for place in remaining:
            pace = (clock() - started) / spent if spent else unit.seconds_to_read
            show(Progress(len(self.done), len(self.places), pace * (total - spent)))
            spent += place[0].effort
            try:
                await self._retrying(unit, place)
            except (*PASSING_FAULTS, SlotError) as error:
                self.failures[place] = str(error)
                in_a_row += 1
                if in_a_row == _FAILURES_IN_A_ROW:
                    raise
            else:
                self.done.add(place)
                in_a_row = 0
        show(Progress(len(self.done), len(self.places), 0))

    def _remaining(self) -> list[Place]:
        return [place for place in self.places if place not in self.done]

    async def _retrying(self, unit: Banks, place: Place) -> None:
        try:
            await self._move(unit, *place)
        except PASSING_FAULTS:
            await self._move(unit, *place)

    def _title(self, bank: Bank, number: int) -> str:
        return bank.slot_title(self._label(bank.kind, number))

    def summary(self) -> str:
        return f"{len(self.done)} of {len(self.places)} read"

    def report(self) -> list[str]:
        untried = len(self.places) - len(self.done) - len(self.failures)
        failures = [f"{self._title(*place)} failed: {cause}" for place, cause in self.failures.items()]
        return [self.summary() + (f"; {untried} not tried." if untried else "."), *failures]


class Reading(Transfer):
    def __init__(self, places: Iterable[Place], *, once: bool = False) -> None:
        """With ``once``, a clean cable is trusted. At its first fault, all that was taken on trust is read again."""
        super().__init__(dict.fromkeys(places))
        self._once = once
        self._on_trust: set[Place] = set()
        self.patches: dict[Place, Patch] = {}

    def take(self, place: Place, patch: Patch) -> None:
        if place in self.places:
            self.patches[place] = patch
            self.done.add(place)

    def _remaining(self) -> list[Place]:
        """What could be disturbed is read before anything disturbs it."""
        return sorted(super()._remaining(), key=lambda place: place[0].disturbs)

    async def run(self, unit: Banks, show: Callable[[Progress], object] = lambda _progress: None) -> None:
        wanted: dict[Bank, list[int]] = {}
        for bank, number in self._remaining():
            wanted.setdefault(bank, []).append(number)
        effort = sum(bank.effort * len(numbers) for bank, numbers in wanted.items())
        for bank, numbers in wanted.items():
            with contextlib.suppress(*PASSING_FAULTS):  # what is missing is asked for singly
                async for number, patch in unit.read_together(bank, numbers):
                    self.take((bank, number), patch)
                    effort -= bank.effort
                    show(Progress(len(self.done), len(self.places), effort * unit.seconds_to_read))
        try:
            await super().run(unit, show)
        finally:
            has_doubts = self._drop_the_doubtful(unit)
        if has_doubts:
            await super().run(unit, show)

    def _drop_the_doubtful(self, unit: Banks) -> bool:
        doubtful = self._on_trust if unit.doubts_the_cable else set()
        self.done, self._on_trust = self.done - doubtful, self._on_trust - doubtful
        self.patches = {place: patch for place, patch in self.patches.items() if place not in doubtful}
        return bool(doubtful)

    async def _move(self, unit: Banks, bank: Bank, number: int) -> None:
        if self._once and not unit.doubts_the_cable:
            self.patches[bank, number] = await unit.read_once(bank, number)
            self._on_trust.add((bank, number))
        else:
            self.patches[bank, number] = await unit.read(bank, number)

    def data(self) -> bytes:
        patches = [self.patches[place] for place in self.places if place in self.patches]
        return b"".join(patch.data for patch in (FAMILIES[patches[0].family].file_order(patches) if patches else ()))


class Writing(Transfer):
    def __init__(self, patches: dict[Place, Patch]) -> None:
        """The patches have been fitted to the unit."""
        super().__init__(patches)
        self.patches = patches
        self.written: set[Place] = set()
        self.warnings: list[str] = []
        self._astray: list[tuple[Bank, Patch]] = []
        """Sent, and then not found. A slot's number has no checksum, and may be damaged on the way."""
        self._suspects: list[tuple[Bank, Patch]] = []

    async def _move(self, unit: Banks, bank: Bank, number: int) -> None:
        wanted, found = self.patches[bank, number], await unit.read(bank, number)
        if found.data != wanted.data and not unit.family.is_empty(found):
            await asyncio.to_thread(keep_copy, f"{unit.model} slot {number:03} {found.name}", found.data)
        for _ in range(_TRIES):
            if found.data == wanted.data or ((bank, number) in self.written and unit.same(found, wanted)):
                return
            for patch in () if self.written else await unit.replaced_by_writing():
                await asyncio.to_thread(keep_copy, f"{unit.model} edit buffer {patch.name}", patch.data)
            self.written.add((bank, number))
            self._astray.append((bank, wanted))
            await unit.write(bank, wanted)
            before, found = found, await unit.read(bank, number)
            if found.data != before.data or unit.same(found, wanted):
                self._astray.pop()
        if not unit.same(found, wanted):
            raise SlotError(
                f"{in_quotes(wanted.name)} does not read back as it was sent. Try another slot or MIDI interface."
            )

    async def run(self, unit: Banks, show: Callable[[Progress], object] = lambda _progress: None) -> None:
        """A write that went astray may have hit a slot that was already done, so then all are checked again."""
        await super().run(unit, show)
        for _ in range(_MOST_PASSES):
            astray, self._astray = self._astray, []
            if not astray or self.failures:
                break
            self._suspects += astray
            self.done = set()
            await super().run(unit, show)
        await self._look_for_strays(unit)

    async def _look_for_strays(self, unit: Banks) -> None:
        suspects, self._suspects = self._suspects, []
        for bank in {bank for bank, _ in suspects if not bank.disturbs}:
            names = {patch.name for each, patch in suspects if each == bank}
            for number in bank.numbers:
                with contextlib.suppress(*PASSING_FAULTS):
                    if (bank, number) not in self.patches and (name := await unit.read_name(bank, number)) in names:
                        self.warnings.append(
                            f"Check {self._title(bank, number)}: it holds {in_quotes(name)}, of which a copy went "
                            "astray on the cable. If it held something else, restore that from a backup."
                        )

    def summary(self) -> str:
        written = len(self.written & self.done)
        same = len(self.done) - written
        return f"{len(self.done)} of {len(self.places)} done: {written} written, {same} already the same"

    def report(self) -> list[str]:
        cut_off = [
            f"{self._title(*place)} was being written, and has not been read back."
            for place in self.written - self.done - self.failures.keys()
        ]
        return super().report() + cut_off + self.warnings
