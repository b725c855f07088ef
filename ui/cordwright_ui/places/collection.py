"""The library in memory, and the places that show parts of it. The database is worked in threads."""

import asyncio
from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import QObject, Signal

from cordwright.library import arranging
from cordwright.library.cards import Card
from cordwright.library.search import Index, Namer
from cordwright.library.store import Added, Bin, Library, Member
from cordwright.model.patch import Patch
from cordwright_ui.places.place import DropPosition, Item, Place
from cordwright_ui.places.steps import Change


class Collection(QObject):
    changed = Signal()
    bins_changed = Signal()

    def __init__(self, namer: Namer) -> None:
        super().__init__()
        self.namer = namer
        self.by_id: dict[int, Card] = {}
        self.index = Index([])
        """Of those that are not in the trash."""
        self.bins: dict[int, Bin] = {}
        self.contents: dict[int, list[Member]] = {}
        self._store: Library | None = None
        self._revision = 0
        self._loading = asyncio.Lock()

    async def store(self) -> Library:
        if self._store is None:
            opened = await asyncio.to_thread(Library)
            self._store = self._store or opened
        return self._store

    async def load(self) -> None:
        store = await self.store()
        async with self._loading:
            self._revision = store.revision()
            self.by_id = await asyncio.to_thread(lambda: {card.id: card for card in store.cards()})
            await self._reindex()
        await self.load_bins()

    async def _reindex(self) -> None:
        cards = list(self.by_id.values())
        self.index = await asyncio.to_thread(
            lambda: Index([card for card in cards if not card.trashed], self.namer).prepared()
        )
        self.changed.emit()

    async def load_bins(self) -> None:
        store = await self.store()
        self.bins, self.contents = await asyncio.to_thread(lambda: (store.bins(), store.bin_contents()))
        self.bins_changed.emit()

    async def catch_up(self) -> None:
        """Another running copy, or the command line, may have written."""
        if self._store and not self._loading.locked() and self._store.revision() != self._revision:
            await self.load()

    async def loaded(self) -> None:
        """Wait for the cards, if they are still being read."""
        await self.store()
        async with self._loading:
            pass

    def card_of(self, patch: Patch) -> Card | None:
        """That of the same sound, under whatever name, unless it is in the trash."""
        card = self.by_id.get(self._store.id_of(patch) or 0) if self._store else None
        return None if card is None or card.trashed else card

    def rating_of(self, patch: Patch) -> int:
        return card.rating if (card := self.card_of(patch)) else 0

    def patch(self, card: Card) -> Patch | None:
        return self._store.patches([card])[0] if self._store else None

    def origins(self, id: int) -> list[str]:
        return list(dict.fromkeys(source for _, source in self._store.copies(id))) if self._store else []

    async def add(self, items: Sequence[Item]) -> list[Added]:
        store = await self.store()
        pairs = [(item.patch, item.card.source) for item in items if item.patch and not self._is_here(item.card)]
        added = iter(await asyncio.to_thread(store.add, pairs))
        results = [
            Added(item.card.id, False, item.card.copy) if self._is_here(item.card) else next(added) for item in items
        ]
        if pairs:
            await self.load()
        return results

    def _is_here(self, card: Card) -> bool:
        return card.id in self.by_id and not self.by_id[card.id].trashed

    def marking(self, cards: Sequence[Card]) -> Change | None:
        """A change of ratings, tags, or being in the trash."""
        before = [self.by_id[card.id] for card in cards]
        return Change(partial(self._mark, cards), partial(self._mark, before)) if before != cards else None

    def trashing(self, cards: Sequence[Card]) -> Change | None:
        return self.marking([self.by_id[id]._replace(trashed=True) for id in dict.fromkeys(card.id for card in cards)])

    def adding(self, added: Sequence[Added]) -> Change | None:
        """They are in already. Undoing that puts the new ones in the trash."""
        new = [self.by_id[each.id] for each in added if each.is_new]
        gone = [card._replace(trashed=True) for card in new]
        return Change(partial(self._mark, new), partial(self._mark, gone)) if new else None

    async def _mark(self, cards: Sequence[Card]) -> None:
        if changed := [card for card in cards if self.by_id.get(card.id, card) != card]:
            await asyncio.to_thread((await self.store()).mark, changed)
            async with self._loading:
                self.by_id.update({card.id: card for card in changed})
                await self._reindex()

    def changing(self, bin: Bin, before: Bin | None = None) -> Change:
        return Change(partial(self._change_bin, bin), partial(self._change_bin, before or self.bins[bin.id]))

    async def _change_bin(self, bin: Bin) -> None:
        await asyncio.to_thread((await self.store()).change_bin, bin)
        await self.load_bins()

    def filling(self, bin: int, members: list[Member]) -> Change | None:
        before = self.contents.get(bin, [])
        return (
            Change(partial(self._fill, bin, members), partial(self._fill, bin, before)) if members != before else None
        )

    async def _fill(self, bin: int, members: list[Member]) -> None:
        await asyncio.to_thread((await self.store()).fill_bin, bin, members)
        await self.load_bins()


class _LibraryPlace(Place):
    """Some of the library's sounds."""

    def __init__(self, collection: Collection) -> None:
        super().__init__(collection.namer)
        self.collection = collection
        collection.changed.connect(self.refresh)

    def item(self, row: int) -> Item:
        card = self.cards[row]
        return Item(card, card.home)

    def known_patch(self, item: Item) -> Patch | None:
        return self.collection.patch(item.card)

    async def complete(self, items: Sequence[Item]) -> list[Item]:
        patches = await asyncio.to_thread((await self.collection.store()).patches, [item.card for item in items])
        return [item._replace(patch=patch) for item, patch in zip(items, patches, strict=True)]

    async def put(self, items: Sequence[Item], landing: DropPosition) -> Change | None:
        return self.collection.adding(await self.collection.add(items))

    def remove(self, rows: Sequence[int]) -> Change | None:
        return self.collection.trashing([self.cards[row] for row in rows])


class WholeLibrary(_LibraryPlace):
    title = "Library"
    accepts = can_remove = True

    empty_text = "The library is not open yet."

    def refresh(self) -> None:
        self.empty_text = (
            "The library is empty. Drop files, folders or zips here, or choose Import, or File > Import a Folder."
        )
        super().refresh()

    @property
    def index(self) -> Index:
        return self.collection.index


class SavedSearch(_LibraryPlace):
    empty_text = "Nothing in the library matches this saved search."
    can_remove = True

    def __init__(self, collection: Collection, bin: Bin) -> None:
        super().__init__(collection)
        self.bin, self.title = bin, bin.name

    def _list_cards(self) -> Sequence[Card]:
        index = self.collection.index
        return [index.cards[row] for row in index.find(self.bin.query or "")]


class Trash(_LibraryPlace):
    title = "Trash"
    empty_text = "The trash is empty. What you delete from the library waits here."

    def _list_cards(self) -> Sequence[Card]:
        return [card for card in self.collection.by_id.values() if card.trashed]


class BinPlace(_LibraryPlace):
    empty_text = "This bin is empty. Drag sounds here from the other pane."
    accepts = is_ordered = can_remove = True

    def __init__(self, collection: Collection, bin: Bin) -> None:
        super().__init__(collection)
        self.bin, self.title = bin, bin.name

    def _members(self, *, trashed: bool = False) -> list[Member]:
        by_id, members = self.collection.by_id, self.collection.contents.get(self.bin.id, [])
        return [member for member in members if member.id in by_id and by_id[member.id].trashed == trashed]

    def _list_cards(self) -> Sequence[Card]:
        return [member.card(self.collection.by_id[member.id]) for member in self._members()]

    def number(self, row: int) -> int | None:
        return row

    def _holding(self, members: list[Member]) -> Change | None:
        """Those in the trash stay in the bin unseen, for when they are put back."""
        return self.collection.filling(self.bin.id, members + self._members(trashed=True))

    async def _as_members(self, items: Sequence[Item]) -> list[Member]:
        return [Member(added.id, added.copy) for added in await self.collection.add(items)]

    async def put(self, items: Sequence[Item], landing: DropPosition) -> Change | None:
        new, members = await self._as_members(items), self._members()
        return self._holding(members[: landing.row] + new + members[landing.row :])

    def rearrange(self, rows: Sequence[int], landing: DropPosition) -> Change | None:
        return self._holding(arranging.moved(self._members(), rows, landing.row))

    def remove(self, rows: Sequence[int]) -> Change | None:
        gone = set(rows)
        return self._holding([member for row, member in enumerate(self._members()) if row not in gone])

    async def replace(self, items: dict[int, Item]) -> Change | None:
        new = dict(zip(items, await self._as_members(list(items.values())), strict=True))
        return self._holding([new.get(row, member) for row, member in enumerate(self._members())])
