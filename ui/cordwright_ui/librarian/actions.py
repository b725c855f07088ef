"""What can be done with the selected sounds, and with a place."""

import asyncio
from collections.abc import Callable, Coroutine
from functools import partial
from typing import Any, Protocol

from PySide6.QtWidgets import QMenu, QWidget

from cordwright import storage
from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library import exporting
from cordwright.library.copies import overwrite
from cordwright.library.counting import counted
from cordwright.library.joining import joined_in_order
from cordwright_ui.librarian.questions import ask_name, ask_tags
from cordwright_ui.librarian.table import HIDDEN_SLOTS, Table
from cordwright_ui.places.collection import BinPlace
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import DropPosition, Place
from cordwright_ui.rack.connection import Connection
from cordwright_ui.services.recent import last_folder
from cordwright_ui.widgets.basics import menu_text
from cordwright_ui.widgets.dialogs import choose_folder, choose_new_file


class ShownPane(Protocol):
    @property
    def place(self) -> Place: ...

    @property
    def table(self) -> Table: ...


class Selection:
    """The rows that are selected in a pane at this moment."""

    def __init__(self, window: QWidget, librarian: Librarian, pane: ShownPane) -> None:
        self._window, self._librarian = window, librarian
        self.place, self.rows = pane.place, pane.table.selected()
        self._hides_slots = pane.table.hides_slots
        self.cards = [self.place.cards[row] for row in self.rows]
        self.is_in_library = bool(self.cards) and all(card.id for card in self.cards) and not self.place.staged_count

    def run(self, work: Callable[[], Coroutine[Any, Any, object]]) -> None:
        self._librarian.services.tasks.spawn(work(), "Working")

    async def copy(self, *, cut: bool = False) -> None:
        if self.rows:
            await self._librarian.copy(self.place, self.rows, cut=cut)

    def landing(self, count: int, *, insert: bool = False) -> DropPosition:
        """Where so many sounds go. It raises rather than replace a slot that is not in sight, or was not chosen."""
        if self.place.has_fixed_slots and self.place.accepts:
            if not self.rows:
                raise CordwrightError(f"No slot is selected in {self.place.title}. Click the first one to replace.")
            if self._hides_slots and (insert or count > 1):
                raise CordwrightError(HIDDEN_SLOTS)
        row = self.rows[0] if self.rows else len(self.place.cards)
        return DropPosition(row, is_between=insert or not self.place.has_fixed_slots)

    async def paste(self, *, insert: bool = False) -> None:
        if clipboard := self._librarian.clipboard:
            await self._librarian.paste(self.place, self.landing(len(clipboard.items), insert=insert))

    async def copy_across(self, other: "Selection") -> None:
        await self.copy_to(other.place, other.landing(len(self.rows)))

    async def copy_to(self, target: Place, landing: DropPosition) -> None:
        await self._librarian.drop(self.place, self.rows, target, landing, copy=True)

    async def delete(self) -> None:
        if self.place.can_remove:
            await self._librarian.steps.take("Delete", self.place.remove(self.rows))

    async def mark(self, text: str, **changes: Any) -> None:
        if self.is_in_library:
            by_id = self._librarian.collection.by_id
            cards = [by_id[id]._replace(**changes) for id in dict.fromkeys(card.id for card in self.cards)]
            await self._librarian.steps.take(text, self._librarian.collection.marking(cards))

    async def tag(self) -> None:
        """The tags that all share are edited; each keeps its others."""
        shared = [tag for tag in self.cards[0].tags if all(tag in card.tags for card in self.cards)]
        if (tags := await ask_tags(self._window, shared)) is not None:
            cards = [
                self._librarian.collection.by_id[card.id]._replace(
                    tags=tuple(dict.fromkeys([*(tag for tag in card.tags if tag not in shared), *tags]))
                )
                for card in self.cards
            ]
            await self._librarian.steps.take("Tags", self._librarian.collection.marking(cards))

    @property
    def can_rename(self) -> bool:
        """The library keeps each sound as it arrived; files, banks and bins can hold it under another name."""
        return len(self.rows) == 1 and self.place.accepts and self.place.is_ordered

    async def rename(self) -> None:
        if not self.can_rename:
            raise CordwrightError("Select one sound in a bin, a file or a bank of the unit, and rename it there.")
        (item,) = await self.place.complete([self.place.item(self.rows[0])])
        assert item.patch is not None
        if not (length := FAMILIES[item.patch.family].name_length(item.patch)):
            raise CordwrightError(f"This {item.patch.kind} has no name that can be changed. Choose another.")
        if (name := await ask_name(self._window, item.patch.name, length)) is not None:
            await self._librarian.rename(self.place, self.rows[0], item, name)

    async def find_similar(self) -> None:
        (item,) = await self.place.complete([self.place.item(self.rows[0])])
        assert item.patch is not None
        self._librarian.similar_wanted.emit(item.patch)

    async def export(self, *, join: bool = False) -> None:
        if not self.cards:
            raise CordwrightError("Nothing is selected. Click what you want to export, and try again.")
        if all(card.family in FAMILIES and card.kind in FAMILIES[card.family].own_file_kinds for card in self.cards):
            await self._export_own_files()
            return
        name = self.place.title if self.cards[1:] else self.cards[0].name.replace(":", " ", 1)
        suggestion = last_folder(self._librarian.services.settings) / f"{storage.safe_file_name(name)}.syx"
        if path := await choose_new_file(self._window, "Export", suggestion, "SysEx (*.syx)"):
            items = (await self._librarian.fetch(self.place, self.rows)).values()
            sounds = [(item.patch, item.home) for item in items if item.patch]
            data, broken = await asyncio.to_thread(exporting.as_bank, sounds)
            if join:
                data, remarks = joined_in_order([patch for patch, _ in sounds])
                broken = list(remarks)
            await asyncio.to_thread(overwrite, path, data)
            notices = self._librarian.services.notices
            notices.list_problems("export", [f"In {path.name}, {line}" for line in broken[:3]])
            notices.remarked.emit(f"Exported {counted(patch for patch, _ in sounds)} to {path}")

    async def _export_own_files(self) -> None:
        """Each is named for its slot and title, so only the folder is asked for."""
        services = self._librarian.services
        if folder := await choose_folder(self._window, "Export to a Folder", last_folder(services.settings)):
            items = (await self._librarian.fetch(self.place, self.rows)).values()
            patches = [item.patch for item in items if item.patch and item.patch.data]
            if not patches:
                raise CordwrightError("Those slots are empty, so there is nothing to export.")
            await asyncio.to_thread(exporting.write_own_files, folder, patches)
            services.notices.remarked.emit(f"Exported {counted(patches)} to {folder}")

    async def _put_back(self, connection: Connection, show: Callable[[Place], object]) -> None:
        show(await self._librarian.put_back(self.rows, connection))

    def fill(self, menu: QMenu, other: "Selection", show: Callable[[Place], object]) -> None:
        """``show`` is given the bank in which Put Back has staged something."""
        librarian, place, has_rows = self._librarian, self.place, bool(self.rows)

        def add(
            to: QMenu, text: str, work: Callable[[], Coroutine[Any, Any, object]], enabled: object = has_rows
        ) -> None:
            to.addAction(text, partial(self.run, work)).setEnabled(bool(enabled))

        if place is librarian.trash:
            add(menu, "Put Back in the Library", partial(self.mark, "Put Back", trashed=False))
        if place is librarian.history:
            families = {card.family for card in self.cards}
            units = [each for each in librarian.connected if each.connection.family in families]
            for unit in units or [librarian.unit_for(place)]:
                text = "Put Back in Its Slot" + f" on {menu_text(unit.title)}" * bool(units[1:])
                add(menu, text, partial(self._put_back, unit.connection, show))
        add(menu, "Cut", partial(self.copy, cut=True), has_rows and place.is_ordered)
        add(menu, "Copy", self.copy)
        add(menu, "Paste", self.paste, librarian.clipboard and place.accepts)
        if place.has_fixed_slots:
            add(menu, "Paste Before This Slot", partial(self.paste, insert=True), librarian.clipboard and place.accepts)
        words = "Take Back Changes" if place.has_fixed_slots else "Remove" if place.is_ordered else "Move to the Trash"
        add(
            menu,
            words,
            self.delete,
            place.can_remove and (any(map(place.is_staged, self.rows)) if place.has_fixed_slots else has_rows),
        )
        menu.addSeparator()
        add(
            menu,
            f"Copy to {menu_text(other.place.title)}",
            partial(self.copy_across, other),
            has_rows and other.place.accepts and other.place is not place,
        )
        bins = menu.addMenu("Add to Bin")
        for bin in librarian.bins.values():
            if isinstance(bin, BinPlace):
                add(bins, menu_text(bin.title), partial(self.copy_to, bin, DropPosition(len(bin.cards))))
        bins.setEnabled(not bins.isEmpty())
        ratings = menu.addMenu("Rating")
        ratings.setEnabled(self.is_in_library)
        for stars in range(6):
            add(ratings, f"{'★' * stars or 'None'}\t{stars}", partial(self.mark, "Rating", rating=stars))
        add(menu, "Tags…", self.tag, self.is_in_library)
        menu.addSeparator()
        add(menu, "Rename…\tF2", self.rename, self.can_rename)
        add(menu, "Export…", self.export)
        if any(FAMILIES[family].has_bank_messages for family in {card.family for card in self.cards}):
            add(menu, "Export as Bank Dumps…", partial(self.export, join=True))
