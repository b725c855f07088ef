"""What became of each slot between two banks. Every patch of either side is in exactly one ``Pair``."""

import os
import re
from collections import Counter, defaultdict, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import NamedTuple

from cordwright.devices.registry import FAMILIES
from cordwright.library.files import Contents
from cordwright.model.patch import Patch
from cordwright.tools.compare import Verdict, differences, verdict


class BankEntry(NamedTuple):
    patch: Patch
    number: int | None
    file: str = ""
    """Its file within a folder or zip."""

    @property
    def slot(self) -> str:
        is_slot = self.number is not None and self.number >= 0
        return FAMILIES[self.patch.family].label(self.patch.kind, self.number or 0) if is_slot else ""

    @property
    def title(self) -> str:
        kind = "" if self.patch.kind == "preset" else self.patch.kind
        return " ".join(filter(None, (self.file, kind, self.slot, self.patch.name)))


class Pair(NamedTuple):
    verdict: Verdict
    before: BankEntry | None
    after: BankEntry | None


def held_in(found: Iterable[Contents]) -> list[BankEntry]:
    files = [each for each in found if each.patches]
    start = os.path.commonprefix([each.source for each in files])  # noqa: RUF071 - cut back to a whole name below
    shared = re.sub(r"[^/\\:]*$", "", start)
    return [
        BankEntry(patch, patch.number, each.source.removeprefix(shared).strip().replace("\\", "/") if files[1:] else "")
        for each in files
        for patch in each.filled
    ]


def tally(pairs: Iterable[Pair]) -> str:
    counts = Counter(pair.verdict for pair in pairs)
    return ", ".join(f"{counts[each]:,} {each}" for each in Verdict if counts[each]) or "Both are empty"


class _Entry:
    def __init__(self, held: BankEntry, slot: Hashable) -> None:
        self.held, self.slot = held, slot
        self.facts = FAMILIES[held.patch.family].facts(held.patch)
        self.kind = (held.patch.family, held.patch.kind)
        self.sound, self.name = (self.kind, self.facts.sound), (self.kind, held.patch.name)
        self.pair: Pair | None = None

    def sounds_like(self, other: "_Entry") -> bool:
        """Of two with equal ``sound``."""
        if self.facts.extras == other.facts.extras:
            return True
        return verdict(differences(self.held.patch, other.held.patch)) != Verdict.CHANGED


def _entries(side: Iterable[BankEntry], by_file: bool) -> list[_Entry]:
    """A slot that comes again, as it does in a file of several banks, is matched with its own repeat."""
    seen: Counter[Hashable] = Counter()
    entries = []
    for held in side:
        if not FAMILIES[held.patch.family].is_empty(held.patch):
            slot = (held.file if by_file else "", held.patch.family, held.patch.kind, held.number)
            entries.append(_Entry(held, (slot, seen[slot])))
            seen[slot] += 1
    return entries


def compare_banks(before: Sequence[BankEntry], after: Sequence[BankEntry], *, by_slot: bool = True) -> list[Pair]:
    """In the order of ``after``. Without ``by_slot``, as for the library, where a sound lies is of no account."""
    by_file = bool({each.file for each in before} & {each.file for each in after})
    old, new = _entries(before, by_file), _entries(after, by_file)

    def match(key: Callable[[_Entry], Hashable], judge: Callable[[_Entry, _Entry], Verdict | None]) -> None:
        waiting: dict[Hashable, deque[_Entry]] = defaultdict(deque)
        for entry in old:
            if not entry.pair:
                waiting[key(entry)].append(entry)
        for entry in new:
            for other in () if entry.pair else waiting.get(key(entry), ()):
                if found := judge(other, entry):
                    entry.pair = other.pair = Pair(found, other.held, entry.held)
                    waiting[key(entry)].remove(other)
                    break

    def kept(one: _Entry, other: _Entry) -> Verdict | None:
        found = verdict(differences(one.held.patch, other.held.patch))
        return None if found == Verdict.CHANGED else found

    def moved(one: _Entry, other: _Entry) -> Verdict | None:
        return Verdict.MOVED if one.sounds_like(other) else None

    names = Counter(entry.name for entry in old) | Counter(entry.name for entry in new)
    if by_slot:
        match(lambda entry: (entry.slot, entry.sound), kept)
    match(lambda entry: (entry.sound, entry.name), moved if by_slot else kept)
    match(lambda entry: entry.sound, moved if by_slot else kept)
    if by_slot:
        match(lambda entry: (entry.slot, entry.name), lambda _one, _other: Verdict.CHANGED)
        match(lambda entry: entry.slot, lambda _one, _other: Verdict.CHANGED)
    # A name that each side has once follows a sound that was both edited and moved.
    match(lambda entry: entry.name, lambda one, _other: Verdict.CHANGED if names[one.name] == 1 else None)
    gone = {entry.slot: Pair(Verdict.REMOVED, entry.held, None) for entry in old if not entry.pair}
    pairs = []
    for entry in new:
        pairs += [gone.pop(entry.slot)] if by_slot and entry.slot in gone else []
        pairs.append(entry.pair or Pair(Verdict.ADDED, None, entry.held))
    return [*pairs, *gone.values()]
