"""Changed versions of the selected sounds, as one step of the librarian's history. The originals are kept."""

import asyncio
from collections.abc import Callable

from cordwright.errors import CordwrightError
from cordwright.library.cards import Card
from cordwright.model.patch import Patch
from cordwright_ui.places.collection import BinPlace
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import Item, Place
from cordwright_ui.places.staged import Staged


class ChangedSounds:
    def __init__(self, librarian: Librarian, place: Place, rows: list[int], tag: str) -> None:
        """Copies that go into the library get ``tag``."""
        self._librarian, self._place, self._rows, self._tag = librarian, place, rows, tag
        self._listed = [place.item(row) for row in rows]
        self._items: dict[int, Item] = {}
        self._is_staged = isinstance(place, Staged) and place.accepts

    async def fetch(self) -> dict[int, Patch]:
        """By row."""
        self._items = await self._librarian.fetch(self._place, self._rows)
        return {row: item.patch for row, item in self._items.items() if item.patch}

    @property
    def outlook(self) -> str:
        """Where the results will go."""
        place, tag = self._place, self._tag
        if self._is_staged:
            return f"The changes wait in {place.title} until you choose Write."
        if isinstance(place, BinPlace):
            return f'Changed copies, tagged "{tag}", take their places in the bin. The originals stay in the library.'
        return f'Changed copies are added to the library, tagged "{tag}". The originals stay as they are.'

    def apply(self, text: str, results: Callable[[], dict[int, Patch]]) -> None:
        """``results`` gives the changed patches by row, and is called in a thread."""
        place = self._place
        is_in_place = self._is_staged or isinstance(place, BinPlace)
        if is_in_place and self._listed != [place.item(row) for row in self._rows if row < len(place.cards)]:
            raise CordwrightError(f"{place.title} has changed meanwhile, so nothing was edited. Select them again.")

        def as_items() -> dict[int, Item]:
            old = self._items
            return {row: Item(Card.of(new, old[row].card.source), old[row].home, new) for row, new in results().items()}

        async def work() -> None:
            changed = await asyncio.to_thread(as_items)
            # Stopping half way would leave sounds in the library with no step to undo them.
            await asyncio.shield(self._take_step(changed, text))

        self._librarian.services.tasks.spawn(work(), "Editing")

    async def _take_step(self, changed: dict[int, Item], text: str) -> None:
        librarian, place, tag = self._librarian, self._place, self._tag
        collection, remark = librarian.collection, f"{len(changed):,} changed. Choose Write to keep them."
        if self._is_staged:
            await librarian.steps.take(text, await place.replace(changed))
        else:
            added = await collection.add(list(changed.values()))
            new = [collection.by_id[each.id] for each in added if each.is_new]
            tagging = collection.marking([card._replace(tags=tuple(dict.fromkeys((*card.tags, tag)))) for card in new])
            filling = await place.replace(changed) if isinstance(place, BinPlace) else None
            await librarian.steps.take(text, collection.adding(added), tagging, filling)
            remark = f'{len(changed):,} changed: {len(new):,} new in the library, tagged "{tag}".'
        librarian.services.notices.remarked.emit(remark)
