"""Anything that a pane can show: the library, a bin, a file or one of a unit's banks."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from cordwright.library.arranging import Home
from cordwright.library.cards import Card
from cordwright.library.counting import counted
from cordwright.library.search import Index, Namer
from cordwright.model.patch import Patch
from cordwright.model.programs import Reach
from cordwright_ui.places.steps import Change

Reaches = Callable[[int], Reach | None]


class Item(NamedTuple):
    card: Card
    home: Home
    patch: Patch | None = None
    """None while it is still only in the library or on the unit."""


class DropPosition(NamedTuple):
    row: int
    is_between: bool = True
    """Before that row, rather than onto it."""


class Place(QObject):
    changed = Signal()

    title = ""
    empty_text = ""
    accepts = False
    """Sounds can be dropped on it."""
    is_ordered = False
    has_fixed_slots = False
    can_remove = False

    def __init__(self, namer: Namer) -> None:
        super().__init__()
        self._namer = namer
        self._index: Index | None = None
        self._counted: tuple[Sequence[Card] | None, str] = (None, "")

    def _list_cards(self) -> Sequence[Card]:
        raise NotImplementedError

    def item(self, row: int) -> Item:
        raise NotImplementedError

    @property
    def index(self) -> Index:
        if self._index is None:
            self._index = Index(self._list_cards(), self._namer)
        return self._index

    @property
    def cards(self) -> Sequence[Card]:
        return self.index.cards

    @property
    def count_in_words(self) -> str:
        """Kept, as counting a large library takes longer than searching it."""
        if self._counted[0] is not (cards := self.cards):
            self._counted = (cards, counted(cards))
        return self._counted[1]

    def refresh(self) -> None:
        self._index = None
        self.changed.emit()

    def learn_names(self) -> None:
        if self._index:
            self._index.learn_names()

    def find(self, query: str) -> Sequence[int]:
        return self.index.find(query)

    def number(self, row: int) -> int | None:
        return None

    def slot_label(self, row: int) -> str:
        """Also of a row past the end."""
        number = self.number(row) if row < len(self.cards) else None
        return f"{row:03}" if number is None or number < 0 else self.cards[row].label(number)

    def reaches(self) -> Reaches | None:
        """The programs that select each row; None for a place without slots for presets."""
        return None

    def is_staged(self, row: int) -> bool:
        return False

    @property
    def staged_count(self) -> int:
        """How many changes wait for Write."""
        return 0

    def refusal(self, items: Sequence[Item]) -> str:
        """Why these cannot go here; empty if they can."""
        return "" if self.accepts else f"Nothing can be put into {self.title}."

    def known_patch(self, item: Item) -> Patch | None:
        """An item's bytes, if they can be had at once."""
        return item.patch

    async def complete(self, items: Sequence[Item]) -> list[Item]:
        """The same items, each with its patch."""
        return list(items)

    async def put(self, items: Sequence[Item], landing: DropPosition) -> Change | None:
        """Copies of complete items."""
        raise NotImplementedError

    def rearrange(self, rows: Sequence[int], landing: DropPosition) -> Change | None:
        return None

    def remove(self, rows: Sequence[int]) -> Change | None:
        return None

    async def replace(self, items: dict[int, Item]) -> Change | None:
        """Changed versions of some rows. Where nothing is ever altered, they are added beside the originals."""
        return await self.put(list(items.values()), DropPosition(len(self.cards)))
