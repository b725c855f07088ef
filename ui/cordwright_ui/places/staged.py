"""Places whose changes are only staged until they are written, and a unit's banks as such places."""

from collections.abc import Callable, Sequence
from functools import partial

from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library import arranging
from cordwright.library.bank_changes import UNREAD, BankChanges, OtherBank, is_blank, refusal
from cordwright.library.cards import Card
from cordwright.library.copies import copies_folder, is_in_history
from cordwright.library.files import Contents, read_path
from cordwright.library.search import Namer
from cordwright.library.transfers import Progress, ReadTransfer
from cordwright.midi.errors import RefusedError
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch
from cordwright_ui.places.place import DropPosition, Item, Place, Reaches
from cordwright_ui.places.steps import Change
from cordwright_ui.rack.connection import Connection

_MOST_HISTORY = 2000


def patches_of(items: Sequence[Item]) -> list[Patch]:
    return [item.patch for item in items if item.patch]


def items_in(found: Sequence[Contents]) -> list[Item]:
    return [
        Item(Card.of(patch, each.source), (each.source, patch.number), patch)
        for each in found
        for patch in each.patches
    ]


def filled(items: Sequence[Item]) -> list[Item]:
    return [item for item in items if not (item.patch and FAMILIES[item.patch.family].is_empty(item.patch))]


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
        change = Change(partial(self._become, items), partial(self._become, self.items), self)
        return change if items != self.items else None

    async def _become(self, items: list[Item]) -> None:
        self.items = items
        self.refresh()

    def rearrange(self, rows: Sequence[int], landing: DropPosition) -> Change | None:
        arrange = arranging.moved if landing.is_between else arranging.swapped
        return self.becoming(arrange(self.items, rows, landing.row))

    async def replace(self, items: dict[int, Item]) -> Change | None:
        return self.becoming([items.get(row, item) for row, item in enumerate(self.items)])


class History(Staged):
    title = "History"
    empty_text = "Whatever Write, Store or Restore replaces on the unit is kept here, newest first."
    is_ordered = False

    def number(self, row: int) -> int | None:
        return self.items[row].card.number

    @staticmethod
    def read() -> list[Item]:
        paths = sorted(copies_folder().glob("*.syx"), key=lambda path: path.stat().st_mtime, reverse=True)
        slots = [path for path in paths if is_in_history(path.name)]
        return items_in([contents for path in slots[:_MOST_HISTORY] for contents in read_path(path)])


class Recent(Staged):
    """It is read when a pane turns to it, and then keeps still, so that it can be walked."""

    title = "Recently played"
    empty_text = "The sounds that you open or listen to are listed here, latest first."
    is_ordered = False

    async def read(self, connections: Sequence[Connection], rating_of: Callable[[Patch], int]) -> None:
        played = {each.patch.data: each for unit in connections for each in await unit.played.latest_first()}
        self.stored = self.items = [
            Item(each.card._replace(rating=rating_of(each.patch)), (each.source, each.patch.number), each.patch)
            for each in played.values()
        ]
        self.refresh()


class UnitBank(Staged):
    """Its slots stand for themselves until their bytes are needed, so that moving them needs no transfer."""

    has_fixed_slots = True

    def __init__(self, namer: Namer, connection: Connection, unit: Banks, bank: Bank, home: str) -> None:
        blank = Card(0, unit.family.key, bank.kind, UNREAD, source=home)
        super().__init__(namer, [Item(blank, (home, number)) for number in bank.numbers])
        self.connection, self.unit, self.bank, self.home = connection, unit, bank, home
        self.is_being_written = False
        self.accepts = self.is_ordered = self.can_remove = bank.writable
        self.names: dict[int, str] = {}
        self.read: dict[int, Item] = {}

    @property
    def is_connected(self) -> bool:
        return self.unit is self.connection.banks

    @property
    def _wait_for_write(self) -> str:
        return f"{self.title} is being written. Let that finish, or cancel it." * self.is_being_written

    async def _become(self, items: list[Item]) -> None:
        if self.is_being_written:
            raise CordwrightError(self._wait_for_write)
        await super()._become(items)

    def slot_of(self, item: Item) -> int | None:
        """The slot that an item still only stands for."""
        home, slot = item.home
        return slot if home == self.home and self.stored[(slot or 0) - self.bank.first] == item else None

    def _as_known(self) -> OtherBank:
        stored = {slot: item.patch for slot, item in self.read.items() if item.patch}
        return OtherBank(self.bank, stored, self.names | {slot: patch.name for slot, patch in stored.items()})

    def changes(self, beside: Sequence["UnitBank"] = ()) -> BankChanges:
        """``beside`` are the unit's banks."""
        items = dict(enumerate(self.items, self.bank.first))
        return BankChanges(
            self.unit,
            self.bank,
            self.home,
            staged=[slot for row, slot in enumerate(items) if self.is_staged(row)],
            homes={slot: item.home for slot, item in items.items()},
            sources={slot: source for slot, item in items.items() if (source := self.slot_of(item)) is not None},
            known={slot: patch for slot, item in items.items() if (patch := self.known_patch(item))},
            stored_cards={slot: self.stored_card(slot) for slot in items},
            stored=self._as_known().stored,
            others=[each._as_known() for each in beside if each is not self and each.bank.writable],
        )

    def _list_cards(self) -> Sequence[Card]:
        return [item.card if (slot := self.slot_of(item)) is None else self.stored_card(slot) for item in self.items]

    def stored_card(self, slot: int) -> Card:
        if slot in self.read:
            return self.read[slot].card
        return self.stored[slot - self.bank.first].card._replace(name=self.names.get(slot, UNREAD), number=slot)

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

    async def complete(
        self, items: Sequence[Item], show: Callable[[Progress], object] = lambda _progress: None
    ) -> list[Item]:
        """Read afresh, as a slot may have been saved to at the panel."""
        slots = [self.slot_of(item) for item in items]
        reading = ReadTransfer((self.bank, slot) for slot in slots if slot is not None)
        if reading.places:
            self.connection.require_no_transfer()
        await reading.run(self.unit, show)
        if not reading.is_complete:
            raise RefusedError(" ".join(reading.report()))
        self.note({slot: patch for (_, slot), patch in reading.patches.items()})
        return [item if slot is None else self.read[slot] for item, slot in zip(items, slots, strict=True)]

    def refusal(self, items: Sequence[Item]) -> str:
        return refusal(self.unit, self.bank, [item.card for item in items], patches_of(items)) or self._wait_for_write

    def reaches(self) -> Reaches | None:
        bank, has_programs = self.bank, self.bank.kind == "preset" and self.unit.family.audible
        return (lambda row: self.connection.reach(bank, bank.first + row)) if has_programs else None

    async def put(self, items: Sequence[Item], landing: DropPosition) -> Change | None:
        if not landing.is_between:
            return self.becoming([*self.items[: landing.row], *items, *self.items[landing.row + len(items) :]])
        blanks = {id(item) for item, card in zip(self.items, self.cards, strict=True) if is_blank(card)}
        return self.becoming(arranging.inserted(self.items, items, landing.row, lambda item: id(item) in blanks))

    def remove(self, rows: Sequence[int]) -> Change | None:
        """A slot cannot be empty, so this takes back what was staged for it."""
        chosen = set(rows)
        return self.becoming([self.stored[row] if row in chosen else item for row, item in enumerate(self.items)])

    def stage_too(self, patches: dict[int, Patch]) -> None:
        """In those of their slots for which nothing else waits."""
        rows = {slot - self.bank.first: slot for slot in patches if not self.is_staged(slot - self.bank.first)}
        self.items = [
            Item(Card.of(patches[rows[row]], self.home), (self.home, rows[row]), patches[rows[row]])
            if row in rows
            else item
            for row, item in enumerate(self.items)
        ]
        self.refresh()

    def keep_staged(self, patches: dict[int, Patch]) -> None:
        """Stage just these, as bytes: once writing has begun, the slots that they came from may be replaced."""
        waiting = {slot: Item(Card.of(patch, self.home), (self.home, slot), patch) for slot, patch in patches.items()}
        self.items = [waiting.get(slot, item) for slot, item in enumerate(self.stored, self.bank.first)]
        self.refresh()
