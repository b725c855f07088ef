"""What the browser can list. Each sound has a key: a slot's number, or a position in the source."""

import copy
from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path

from cordwright.devices.registry import FAMILIES
from cordwright.events import Event
from cordwright.library.cards import Card, file_name
from cordwright.library.files import Contents
from cordwright.library.query import Chosen
from cordwright.library.recently_played import Played
from cordwright.library.search import Index, instrument_namer
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch
from cordwright.model.programs import Reach
from cordwright_ui.editing.origin import Origin, UnitSlot
from cordwright_ui.rack.connection import Connection
from cordwright_ui.widgets.entry import Entry

ReachInFile = Callable[[Contents, Patch], Reach | None]
_KEYS_PER_BANK = 100_000


class Source(ABC):
    is_ordered = True
    """Its sounds stay in their own order until they are searched."""
    scope: Chosen | None = None
    """Which of its cards are listed at all."""
    empty_text = ""

    def __init__(self) -> None:
        self.changed: Event[()] = Event()
        self._index: Index | None = None

    @abstractmethod
    def _make_index(self) -> Index: ...

    @property
    def index(self) -> Index:
        self._index = self._index or self._make_index()
        return self._index

    def refresh(self) -> None:
        self._index = None
        self.changed.emit()

    @property
    def player(self) -> Banks | None:
        """The unit by which to judge what can be played; None where that is no question."""
        return None

    @property
    def keys(self) -> Sequence[int]:
        return range(len(self.index.cards))

    def keys_of(self, rows: Sequence[int]) -> Sequence[int]:
        """For rows of ``index``."""
        return rows

    def card(self, key: int) -> Card:
        return self.index.cards[key]

    def number(self, key: int) -> str:
        return ""

    def entry(self, key: int) -> Entry:
        card, unit = self.card(key), self.player
        lacking = " and ".join(card.rom_title(rom) for rom in card.roms if rom not in unit.roms) if unit else ""
        kind = card.kind.split()[0] * (card.kind != "preset")
        return Entry(
            key, card.title, self.number(key), card.category, "★" * card.rating or kind,
            detail=" · ".join(filter(None, (*card.tags, *map(card.rom_name, card.roms), file_name(card.source)))),
            warning=lacking and f"It needs {lacking}, which the unit lacks.",
        )  # fmt: skip

    def reach(self, key: int) -> Reach | None:
        """The programs that select it."""
        return None

    def load(self) -> None:
        """It is being shown, so what it lacks should be read."""
        return


class NameSource(Source):
    """Things of which only the names are known, such as a ROM's instruments."""

    def __init__(self, family: str) -> None:
        super().__init__()
        self._family = family
        self._entries: dict[int, Entry] = {}

    def use(self, entries: Iterable[Entry]) -> None:
        self._entries = {entry.key: entry for entry in entries}
        self.refresh()

    def _make_index(self) -> Index:
        names = (f"{each.category:3}:{each.text}" for each in self._entries.values())
        return Index([Card(0, self._family, "preset", name) for name in names])

    @property
    def keys(self) -> Sequence[int]:
        return list(self._entries)

    def keys_of(self, rows: Sequence[int]) -> Sequence[int]:
        keys = self.keys
        return [keys[row] for row in rows]

    def entry(self, key: int) -> Entry:
        return self._entries[key]


class PresetSource(Source):
    """One whose sounds an editor can open."""

    def __init__(self, connection: Connection, key: str, title: str) -> None:
        super().__init__()
        self.connection, self.key, self.title = connection, key, title

    @abstractmethod
    def _list_cards(self) -> Sequence[Card]: ...

    def _make_index(self) -> Index:
        names = self.connection.instrument_names()
        namer = instrument_namer({self.connection.family: lambda rom, number: names.get(rom, {}).get(number)})
        return Index(self._list_cards(), namer)

    @property
    def player(self) -> Banks | None:
        return self.connection.banks

    @abstractmethod
    def at(self, key: int) -> Origin | tuple[Bank, int]:
        """The preset itself, or the slot to read it from."""

    @abstractmethod
    def holds(self, key: int, origin: Origin) -> bool: ...

    def key_of(self, origin: Origin) -> int | None:
        return next((key for key in self.keys if self.holds(key, origin)), None)

    def as_it_is(self) -> "PresetSource":
        """With keys that go on meaning the same sounds."""
        return self


class BankSource(PresetSource):
    """One or several of the unit's banks."""

    def __init__(self, connection: Connection, title: str, *banks: Bank) -> None:
        super().__init__(connection, title, title)
        self._banks = banks
        self._share_numbers = len({number for bank in banks for number in bank.numbers}) < sum(b.size for b in banks)
        step = _KEYS_PER_BANK * self._share_numbers
        self._slots = {n * step + number: (bank, number) for n, bank in enumerate(banks) for number in bank.numbers}
        self._keys = sorted(self._slots)

    def _name(self, key: int) -> str | None:
        bank, number = self._slots[key]
        return self.connection.slot_names.of(bank).get(number) if self.connection.slot_names else None

    def _list_cards(self) -> Sequence[Card]:
        listed, family = self.connection.slot_names, self.connection.family
        names = {bank: listed.of(bank) if listed else {} for bank in self._banks}
        slots = (self._slots[key] for key in self._keys)
        return [Card(0, family, bank.kind, names[bank].get(n, ""), n, bank.title) for bank, n in slots]

    @property
    def player(self) -> None:
        return None

    @property
    def keys(self) -> Sequence[int]:
        return self._keys

    def keys_of(self, rows: Sequence[int]) -> Sequence[int]:
        return [self._keys[row] for row in rows]

    def entry(self, key: int) -> Entry:
        bank, number = self._slots[key]
        label = FAMILIES[self.connection.family].label(bank.kind, number)
        return Entry.named(key, self._name(key))._replace(number=label, detail=bank.title * self._share_numbers)

    def at(self, key: int) -> tuple[Bank, int]:
        return self._slots[key]

    def holds(self, key: int, origin: Origin) -> bool:
        bank, number = self._slots[key]
        return origin.slot == UnitSlot(number, bank.key)

    def key_of(self, origin: Origin) -> int | None:
        return super().key_of(origin) if origin.slot else None

    def reach(self, key: int) -> Reach | None:
        return self.connection.reach(*self._slots[key]) if key in self._slots else None

    def load(self) -> None:
        if (names := self.connection.slot_names) and self.connection.online_unit:
            for bank in self._banks:
                names.want(bank)


class FileSource(PresetSource):
    """A family's patches of some kinds in a file, folder or zip."""

    def __init__(
        self,
        connection: Connection,
        path: Path,
        found: Iterable[Contents],
        kinds: Collection[str],
        reach: ReachInFile | None,
    ) -> None:
        super().__init__(connection, str(path), path.name)
        self.path, self._kinds, self._reach = path, kinds, reach
        self._use(found)

    def _use(self, found: Iterable[Contents]) -> None:
        self._found = list(found)
        self.presets = [
            (contents, patch)
            for contents in self._found
            for patch in contents.patches
            if patch.family == self.connection.family and patch.kind in self._kinds
        ]
        slots = {(patch.kind, patch.number) for _, patch in self.presets if patch.number not in (None, -1)}
        self._cards: dict[int, Card] = {}
        self._has_own_numbers = len(slots) == len(self.presets)

    def reread(self, fresh: Contents) -> None:
        if any(each.path == fresh.path for each in self._found):
            self._use(fresh if each.path == fresh.path else each for each in self._found)
            self.refresh()

    def _list_cards(self) -> Sequence[Card]:
        return list(map(self.card, self.keys))

    @property
    def keys(self) -> Sequence[int]:
        return range(len(self.presets))

    def card(self, key: int) -> Card:
        """Made when it is wanted, so that a file's first lines show before all of it has been looked through."""
        if key not in self._cards:
            contents, patch = self.presets[key]
            self._cards[key] = Card.of(patch, contents.source)
        return self._cards[key]

    def number(self, key: int) -> str:
        card = self.card(key)
        return card.label((card.number or 0) if self._has_own_numbers else key)

    def at(self, key: int) -> Origin:
        contents, patch = self.presets[key]
        return Origin(patch, self.title, path=contents.path)

    def holds(self, key: int, origin: Origin) -> bool:
        return any((each.path, patch) == (origin.path, origin.patch) for each, patch in self.presets[key : key + 1])

    def reach(self, key: int) -> Reach | None:
        return self._reach(*self.presets[key]) if self._reach and key < len(self.presets) else None


class RecentSource(PresetSource):
    """What has been played, latest first. It keeps still while it is showing, so that it can be walked."""

    empty_text = "The sounds that you open or listen to are listed here."

    def __init__(self, connection: Connection, kinds: Collection[str]) -> None:
        super().__init__(connection, "recent", "Recently played")
        self._kinds = kinds
        self._played: list[Played] = []

    def _list_cards(self) -> Sequence[Card]:
        return [each.card for each in self._played]

    def load(self) -> None:
        async def read() -> None:
            family, played = self.connection.family, await self.connection.played.latest_first()
            self._played = [each for each in played if each.patch.family == family and each.patch.kind in self._kinds]
            self.refresh()

        self.connection.services.tasks.spawn(read())

    def at(self, key: int) -> Origin:
        """With no slot or file, as those may hold something else by now."""
        return Origin(self._played[key].patch, self._played[key].source or self.title)

    def holds(self, key: int, origin: Origin) -> bool:
        return any(each.patch == origin.patch for each in self._played[key : key + 1])

    def as_it_is(self) -> "RecentSource":
        return copy.copy(self)
