"""Files and the unit's banks. Changes to them are only staged, until they are written."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path

from cordwright.devices.registry import FAMILIES
from cordwright.library import arranging
from cordwright.library.cards import Card
from cordwright.library.copies import copies_folder
from cordwright.library.files import Contents, read_path
from cordwright.library.search import Namer
from cordwright.library.transfers import Reading
from cordwright.midi.errors import RefusedError
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch
from cordwright_ui.models.library.place import Item, Landing, Place
from cordwright_ui.models.library.steps import Change

_BLANK_NAMES = ("untitled", "default", "")
_MOST_HISTORY = 2000


def is_blank(card: Card) -> bool:
    return card.title.strip().casefold() in _BLANK_NAMES


def items_in(found: Sequence[Contents]) -> list[Item]:
    return [
        Item(Card.of(patch, each.source), (each.source, patch.number), patch)
        for each in found
        for patch in each.patches
    ]


def filled(items: Sequence[Item]) -> list[Item]:
    return [item for item in items if not (item.patch and FAMILIES[item.patch.family].is_empty(item.patch))]


def _keeps_number(item: Item) -> bool:
    return item.patch is not None and FAMILIES[item.patch.family].keeps_number(item.patch)


class Staged(Place):
    is_ordered = True

    def __init__(self, namer: Namer, items: list[Item]) -> None:
        super().__init__(namer)
        self.stored = self.items = items

    def _list_cards(self) -> Sequence[Card]:
        return [self.item(row).card for row in range(len(self.items))]

    def item(self, row: int) -> Item:
        return self.items[row]

    def is_staged(self, row: int) -> bool:
        return row >= len(self.stored) or self.items[row] != self.stored[row]

    @property
    def staged_count(self) -> int:
        if self.items is self.stored:
            return 0
        return sum(map(self.is_staged, range(len(self.items)))) + max(0, len(self.stored) - len(self.items))

    def becoming(self, items: list[Item]) -> Change | None:
        return Change(partial(self._become, items), partial(self._become, self.items)) if items != self.items else None

    async def _become(self, items: list[Item]) -> None:
        self.items = items
        self.refresh()

    def rearrange(self, rows: Sequence[int], landing: Landing) -> Change | None:
        arrange = arranging.moved if landing.is_between else arranging.swapped
        return self.becoming(arrange(self.items, rows, landing.row))

    async def replace(self, items: dict[int, Item]) -> Change | None:
        return self.becoming([items.get(row, item) for row, item in enumerate(self.items)])


class FilePlace(Staged):
    empty_text = "This file has no sounds. Drag some here."
    accepts = can_remove = True

    def __init__(self, namer: Namer, path: Path, found: Sequence[Contents]) -> None:
        super().__init__(namer, [])
        self.use(path, found)

    def use(self, path: Path, found: Sequence[Contents]) -> None:
        self.path, self.title = path, path.name
        self.stored = self.items = items_in(found)
        self.is_plain = len(found) == 1 and found[0].path is not None
        """It is one SysEx file, rather than a folder, a zip or text."""
        self.refresh()

    def refresh(self) -> None:
        self._numbers = self._renumbered()
        super().refresh()

    def _renumbered(self) -> list[int | None]:
        """The file's numbers stay where they are and the sounds move among them. More are added at the end."""
        free: dict[tuple[str, str], list[int | None]] = {}
        for item in reversed(self.stored):
            if not _keeps_number(item):
                free.setdefault((item.card.family, item.card.kind), []).append(item.card.number)
        highest = {kind: max(number or 0 for number in numbers) for kind, numbers in free.items()}
        numbers = []
        for item in self.items:
            card, _, patch = item
            if _keeps_number(item):
                numbers.append(card.number)
                continue
            kind = (card.family, card.kind)
            if not free.get(kind):
                first = FAMILIES[card.family].first_number(patch) if patch else 0
                highest[kind] = highest.get(kind, first - 1) + 1
            numbers.append(free[kind].pop() if free.get(kind) else highest[kind])
        return numbers

    def number(self, row: int) -> int | None:
        return self._numbers[row]

    async def put(self, items: Sequence[Item], landing: Landing) -> Change | None:
        return self.becoming([*self.items[: landing.row], *items, *self.items[landing.row :]])

    def remove(self, rows: Sequence[int]) -> Change | None:
        gone = set(rows)
        return self.becoming([item for row, item in enumerate(self.items) if row not in gone])

    def changes(self) -> list[str]:
        lines = [
            f'{item.card.label(self.number(row) or 0)}  "{item.card.name}"'
            for row, item in enumerate(self.items)
            if self.is_staged(row)
        ]
        homes = {item.home for item in self.items}
        return lines + [f'"{item.card.name}" leaves the file' for item in self.stored if item.home not in homes]

    def arranged(self) -> tuple[bytes, list[str]]:
        """The file as it would be written, and the links that would break."""
        patches = {row: item.patch for row, item in enumerate(self.items) if item.patch}
        linking = {patch.kind for patch in patches.values() if FAMILIES[patch.family].links(patch)}
        rows = {self._numbers[row] or 0: row for row, patch in patches.items() if patch.kind in linking}
        homes = {slot: self.items[row].home for slot, row in rows.items()}
        followed, broken = arranging.follow_links(
            homes, {slot: patches[row] for slot, row in rows.items()}, str(self.path)
        )
        patches |= {rows[slot]: patch for slot, patch in followed.items()}
        placed = (
            patch if number in (None, patch.number) else FAMILIES[patch.family].numbered(patch, number or 0)
            for patch, number in zip(patches.values(), self._numbers, strict=True)
        )
        return b"".join(patch.data for patch in placed), broken


class History(Staged):
    title = "History"
    empty_text = "Whatever Write, Store or Restore replaces on the unit is kept here, newest first."
    is_ordered = False

    def number(self, row: int) -> int | None:
        return self.items[row].card.number

    @staticmethod
    def read() -> list[Item]:
        paths = sorted(copies_folder().glob("*.syx"), key=lambda path: path.stat().st_mtime, reverse=True)
        slots = [path for path in paths if any(word in path.name for word in (" slot ", " edit buffer ", " unsaved "))]
        return items_in([contents for path in slots[:_MOST_HISTORY] for contents in read_path(path)])


class UnitBank(Staged):
    """Its slots stand for themselves until their bytes are needed, so that moving them needs no transfer."""

    has_fixed_slots = True

    def __init__(self, namer: Namer, unit: Banks, bank: Bank, home: str) -> None:
        blank = Card(0, unit.family.key, bank.kind, "…", source=home)
        super().__init__(namer, [Item(blank, (home, number)) for number in bank.numbers])
        self.unit, self.bank, self.home = unit, bank, home
        self.title = f"{unit.model}: {bank.title}"
        self.accepts = self.is_ordered = self.can_remove = bank.writable
        self.names: dict[int, str] = {}
        self.read: dict[int, Item] = {}

    def slot_of(self, item: Item) -> int | None:
        """The slot that an item still only stands for."""
        home, slot = item.home
        return slot if home == self.home and self.stored[(slot or 0) - self.bank.first] == item else None

    def by_slot(self) -> dict[int, Item]:
        return dict(enumerate(self.items, self.bank.first))

    def _list_cards(self) -> Sequence[Card]:
        return [item.card if (slot := self.slot_of(item)) is None else self.stored_card(slot) for item in self.items]

    def stored_card(self, slot: int) -> Card:
        if slot in self.read:
            return self.read[slot].card
        return self.stored[slot - self.bank.first].card._replace(name=self.names.get(slot, "…"), number=slot)

    def number(self, row: int) -> int | None:
        return row + self.bank.first

    def use_names(self, names: dict[int, str]) -> None:
        if names != self.names:
            self.names = dict(names)
            self.read = {
                slot: item for slot, item in self.read.items() if names.get(slot, item.card.name) == item.card.name
            }
            self.refresh()

    def note(self, patches: dict[int, Patch]) -> None:
        """What these slots have been found to hold."""
        self.read |= {
            slot: Item(Card.of(patch, self.home), (self.home, slot), patch) for slot, patch in patches.items()
        }
        self.refresh()

    def known_patch(self, item: Item) -> Patch | None:
        return self.read[slot].patch if (slot := self.slot_of(item)) is not None and slot in self.read else item.patch

    async def complete(self, items: Sequence[Item]) -> list[Item]:
        """Read afresh, as a slot may have been saved to at the panel."""
        slots = [self.slot_of(item) for item in items]
        reading = Reading((self.bank, slot) for slot in slots if slot is not None)
        await reading.run(self.unit)
        if not reading.is_complete:
            raise RefusedError(" ".join(reading.report()))
        self.note({slot: patch for (_, slot), patch in reading.patches.items()})
        return [item if slot is None else self.read[slot] for item, slot in zip(items, slots, strict=True)]

    def refusal(self, items: Sequence[Item]) -> str:
        if not self.accepts:
            return (
                self._its_own_refusal(items)
                or f"{self.bank.title} is read-only, like a ROM, and cannot be written. Choose a user bank."
            )
        if len(items) > self.bank.size:
            return f"These are {len(items)} sounds, and the bank has {self.bank.size} slots."
        strange = next(
            (card for card, _, _ in items if (card.family, card.kind) != (self.unit.family.key, self.bank.kind)), None
        )
        if strange:
            return f'"{strange.name}" does not belong in {self.bank.title} of the {self.unit.model}.'
        return self._its_own_refusal(items)

    def _its_own_refusal(self, items: Sequence[Item]) -> str:
        ours = (
            each for _, _, each in items if each and (each.family, each.kind) == (self.unit.family.key, self.bank.kind)
        )
        return next(filter(None, (self.unit.refusal(self.bank, patch) for patch in ours)), "")

    async def put(self, items: Sequence[Item], landing: Landing) -> Change | None:
        if not landing.is_between:
            return self.becoming([*self.items[: landing.row], *items, *self.items[landing.row + len(items) :]])
        blanks = {id(item) for item, card in zip(self.items, self.cards, strict=True) if is_blank(card)}
        return self.becoming(arranging.inserted(self.items, items, landing.row, lambda item: id(item) in blanks))

    def remove(self, rows: Sequence[int]) -> Change | None:
        """A slot cannot be empty, so this takes back what was staged for it."""
        chosen = set(rows)
        return self.becoming([self.stored[row] if row in chosen else item for row, item in enumerate(self.items)])

    def keep_staged(self, patches: dict[int, Patch]) -> None:
        """Stage just these, as bytes: once writing has begun, the slots that they came from may be replaced."""
        waiting = {slot: Item(Card.of(patch, self.home), (self.home, slot), patch) for slot, patch in patches.items()}
        self.items = [waiting.get(slot, item) for slot, item in enumerate(self.stored, self.bank.first)]
        self.refresh()
