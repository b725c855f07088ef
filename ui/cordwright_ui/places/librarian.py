"""All the places, and moving sounds between them."""

import asyncio
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.events import Event
from cordwright.library.bank_changes import losses_in
from cordwright.library.cards import Card
from cordwright.library.counting import counted
from cordwright.library.files import Contents, read_path
from cordwright.library.search import remembered_namer
from cordwright.library.store import Added
from cordwright.library.transfers import Progress, duration
from cordwright.model.banks import Bank
from cordwright.model.patch import Patch, in_quotes
from cordwright_ui.editing.editor import Editor
from cordwright_ui.places.audition import Audition
from cordwright_ui.places.collection import BinPlace, Collection, SavedSearch, Trash, WholeLibrary
from cordwright_ui.places.file_place import FilePlace
from cordwright_ui.places.place import DropPosition, Item, Place
from cordwright_ui.places.staged import History, Recent, Staged, UnitBank, filled, items_in
from cordwright_ui.places.staged_journal import journal_of
from cordwright_ui.places.steps import Change, Steps
from cordwright_ui.places.unit_places import UnitPlaces
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.services import Services

CONVERSION = "conversion"


class Clipboard(NamedTuple):
    items: list[Item]
    cut_from: tuple[Place, list[int]] | None = None


class PatchToEdit(NamedTuple):
    """A patch on its way to its editor, and where it is stored."""

    patch: Patch
    title: str
    bank: Bank | None = None
    path: Path | None = None
    connection: Connection | None = None
    """That of the unit whose bank it is in."""


class Librarian(QObject):
    places_changed = Signal()
    programs_changed = Signal()

    def __init__(self, services: Services, rack: Rack, editor_of: Callable[[Connection], Editor | None]) -> None:
        super().__init__()
        self.services, self.rack, self.editor_of = services, rack, editor_of
        self.similar_wanted: Event[Patch] = Event()
        """The sounds that are like this one are to be shown."""
        self.file_written: Event[Contents] = Event()
        self.steps = Steps()
        self._instruments: dict[str, str] = {}
        """A copy of the units' names, by search term, which searching reads from another thread."""
        remembered = remembered_namer()
        self._namer = lambda term: self._instruments.get(term) or remembered(term)
        self.collection = Collection(self._namer)
        self.library, self.trash = WholeLibrary(self.collection), Trash(self.collection)
        self.recent, self.history = Recent(self._namer, []), History(self._namer, [])
        self.bins: dict[int, BinPlace | SavedSearch] = {}
        self.files: list[FilePlace] = []
        self.units: dict[Connection, UnitPlaces] = {}
        self.banks_by_home: dict[str, UnitBank] = {}
        """Also those of units that have been disconnected, with what is staged for them."""
        self.journal = journal_of(services, lambda: self.unwritten)
        self.clipboard: Clipboard | None = None
        self.audition = Audition(rack)
        self.collection.bins_changed.connect(self._bins_changed)
        self.steps.changed.connect(self.journal.save_soon)
        for connection in rack.connections:
            self._add_unit(connection)
        rack.added.connect(self.places_of)
        rack.switched.connect(self.places_changed)
        rack.changed.connect(self._title_units)
        self._title_units()
        services.tasks.spawn(self.collection.load(), "Opening the library")

    def places_of(self, connection: Connection) -> UnitPlaces:
        """A new unit's page may ask before ``Rack.added`` has reached the librarian."""
        if connection not in self.units:
            self._add_unit(connection)
        return self.units[connection]

    def _add_unit(self, connection: Connection) -> None:
        self.units[connection] = UnitPlaces(connection, self._namer, self.banks_by_home)
        self.units[connection].changed.connect(self._title_units)
        connection.transfer_changed.connect(self.places_changed)
        connection.programs_changed.connect(self.programs_changed)
        connection.instruments_changed.connect(self.services.tasks.throttled(0.3, self._learn_instruments))
        self._learn_instruments()

    def _title_units(self) -> None:
        for unit in self.connected:
            unit.title_banks()
        self.places_changed.emit()

    @property
    def connected(self) -> list[UnitPlaces]:
        """In the rack's order."""
        return [unit for each in self.rack.connections if (unit := self.units.get(each)) and unit.banks and each.unit]

    @property
    def banks(self) -> list[UnitBank]:
        return [bank for unit in self.connected for bank in unit.banks]

    def unit_for(self, place: Place | None) -> UnitPlaces:
        """The one that plays and judges a place's sounds: a bank's own, or else the one that is showing."""
        return self.places_of(place.connection if isinstance(place, UnitBank) else self.rack.showing)

    @property
    def places(self) -> list[Place]:
        return [self.library, *self.bins.values(), *self.banks, *self.files, self.recent, self.history, self.trash]

    @property
    def unwritten(self) -> list[Staged]:
        return [place for place in (*self.banks_by_home.values(), *self.files) if place.staged_count]

    def who_can_play(self, card: Card) -> tuple[list[str], list[str]]:
        """The titles of the units that have all its ROMs, and each reason why others of its family cannot play it."""
        titles: dict[tuple[str, str] | None, list[str]] = {}
        for unit in self.connected:
            if unit.connection.family == card.family:
                titles.setdefault(unit.why_unplayable(card), []).append(unit.title)
        able = titles.pop(None, [])
        return able, [f"{', '.join(each)} {why[len(each) > 1]}" for why, each in titles.items() if why]

    def _bins_changed(self) -> None:
        collection, before = self.collection, self.bins
        self.bins = {}

        def add_children_of(parent: int | None) -> None:
            for bin in collection.bins.values():
                if bin.parent == parent and not bin.trashed:
                    place = before.get(bin.id) or (BinPlace if bin.query is None else SavedSearch)(collection, bin)
                    place.bin, place.title, self.bins[bin.id] = bin, bin.name, place
                    place.refresh()
                    add_children_of(bin.id)

        add_children_of(None)
        self.places_changed.emit()

    def _learn_instruments(self) -> None:
        known = {
            f"{each.family} instrument:{rom}/{number}": name
            for each in self.rack.connections
            for rom, names in each.instrument_names().items()
            for number, name in names.items()
        }
        if known != self._instruments:
            self._instruments = known
            self.collection.index.learn_names()
            for place in (*self.bins.values(), *self.files, *self.banks_by_home.values()):
                place.learn_names()

    def show_first(self, place: Place) -> None:
        """Have what a place needs read before other things."""
        if isinstance(place, UnitBank):
            self.unit_for(place).show_first(place)
        elif place is self.recent:
            connections = [self.rack.showing, *self.rack.connections]
            self.services.tasks.spawn(self.recent.read(connections, self.collection.rating_of))
        elif place is self.history:
            self.services.tasks.spawn(self.read_history())

    async def fetch(self, place: Place, rows: Sequence[int]) -> dict[int, Item]:
        """Complete items by row. In a task with a title, that shows the progress and can be cancelled."""

        def show(progress: Progress) -> None:
            done, total, seconds, _ = progress
            self.services.tasks.retitle(f"Reading {place.title}: {done} of {total}, {duration(seconds)} left")

        items = [place.item(row) for row in rows]
        completing = place.complete(items, show) if isinstance(place, UnitBank) else place.complete(items)
        return dict(zip(rows, await completing, strict=True))

    async def read_history(self) -> None:
        self.history.stored = self.history.items = await asyncio.to_thread(History.read)
        self.history.refresh()

    async def read(self, paths: Sequence[Path]) -> list[Contents]:
        """Problems are told to the user, and the rest is returned."""
        found = []
        for path in paths:
            reading = read_path(path.absolute())
            while contents := await asyncio.to_thread(next, reading, None):
                found.append(contents)
        remarks = [] if any(each.patches for each in found) else [each.remark for each in found if each.remark]
        self.services.notices.list_problems("files", [line for each in found for line in each.problems] + remarks)
        return found

    async def open_file(self, path: Path) -> FilePlace | None:
        if place := next((each for each in self.files if each.path == path), None):
            return place
        found = await self.read([path])
        items = await asyncio.to_thread(items_in, found)
        return self.add_file(path, found, items) if items else None

    def add_file(self, path: Path, found: Sequence[Contents], items: list[Item] | None = None) -> FilePlace:
        self.files.append(FilePlace(self._namer, path, found, items))
        self.places_changed.emit()
        return self.files[-1]

    def close_file(self, place: FilePlace) -> None:
        self.files.remove(place)
        self.places_changed.emit()

    async def import_paths(self, paths: Sequence[Path]) -> None:
        found, added = await self.read(paths), list[Added]()
        batches, total = (await self.collection.store()).add_all(found), sum(len(each.filled) for each in found)
        try:
            while batch := await asyncio.to_thread(next, batches, None):
                added += batch
                self.services.tasks.retitle(f"Importing: {len(added)} of {total}")
        finally:
            await asyncio.shield(self.collection.load())
        await self.steps.take("Import", self.collection.adding(added))
        new = sum(each.is_new for each in added)
        self.services.notices.remarked.emit(f"{len(added)} read: {new} new, {len(added) - new} already in the library.")

    async def drop_paths(self, paths: Sequence[Path], target: Place, landing: DropPosition) -> None:
        if target is self.library:
            await self.import_paths(paths)
        elif items := filled(await asyncio.to_thread(items_in, await self.read(paths))):
            await self._put("Add Sounds", "Added", items, target, self._checked(items, target, landing))

    async def _put(
        self,
        step: str,
        verb: str,
        items: Sequence[Item],
        target: Place,
        landing: DropPosition,
        leaving: Change | None = None,
    ) -> None:
        before = len(target.cards)
        await self.steps.take(step, await target.put(items, landing), leaving)
        where = f"to {target.title}"
        if target.has_fixed_slots:
            first, last = target.slot_label(landing.row), target.slot_label(landing.row + len(items) - 1)
            where += f" {first}" + f" to {last}" * (last != first)
        elif target is self.library and (known := len(items) - len(target.cards) + before):
            verb, where = "The library already had", ""
            if known < len(items):
                verb, where = "Added", f"to the library, which already had {known} of them"
        elif isinstance(target, BinPlace):
            where += f", which now holds {len(target.cards):,}"
        self._tell(verb, [item.card for item in items], where, target)

    def _tell(self, verb: str, cards: Sequence[Card], where: str, target: Place) -> None:
        what = counted(cards) if len(cards) != 1 else in_quotes(cards[0].name)
        waits = " Nothing is written yet." * bool(target.staged_count)
        self.services.notices.remarked.emit(f"{verb} {what} {where}".rstrip() + f".{waits}")

    @staticmethod
    def _checked(items: Sequence[Item], target: Place, landing: DropPosition) -> DropPosition:
        if refusal := target.refusal(items):
            raise CordwrightError(refusal)
        return fitted(landing, len(items), target)

    async def drop(
        self, source: Place, rows: Sequence[int], target: Place, landing: DropPosition, *, copy: bool
    ) -> None:
        """Without ``copy`` they leave the place that they came from, if it can lose them."""
        items, cards = [source.item(row) for row in rows], [source.cards[row] for row in rows]
        if target is self.trash:
            await self.steps.take("Delete", self.collection.trashing([item.card for item in items]))
            self._tell("Moved", cards, "to the Trash", target)
        elif source is target and not copy:
            place = landing if landing.is_between else fitted(landing, len(rows), target)
            if change := target.rearrange(rows, place):
                is_swap = not landing.is_between and isinstance(target, Staged)
                where = f"with {target.slot_label(place.row)}" + " onwards" * (len(rows) > 1)
                await self.steps.take("Swap" if is_swap else "Move", change)
                self._tell(
                    "Swapped" if is_swap else "Moved", cards, f"{where * is_swap} in {target.title}".lstrip(), target
                )
        else:
            self._checked(items, target, landing)
            leaving = source.remove(rows) if not copy and isinstance(source, BinPlace | FilePlace) else None
            if not (items := filled(await source.complete(items))):
                raise CordwrightError("Those slots are empty, so there is nothing to copy. Choose others.")
            landing = self._checked(items, target, landing)  # some refusals need the bytes
            step, verb = ("Move", "Moved") if leaving else ("Copy", "Copied")
            await self._put(step, verb, items, target, landing, leaving)
            await self._tell_losses(items, target)

    async def _tell_losses(self, items: Sequence[Item], target: Place) -> None:
        """Of presets that come from another unit. Write converts them, and says so again."""
        if not isinstance(target, UnitBank) or target.bank.kind != "preset" or not target.connection.online_unit:
            return
        others = {home for home, bank in self.banks_by_home.items() if bank.unit is not target.unit}
        patches = [patch for _, (home, _), patch in items if patch and home in others]
        self.services.notices.withdraw(CONVERSION)
        if not target.connection.transfer and (lines := await losses_in(target.unit, target.bank, patches)):
            self.services.notices.post(CONVERSION, " ".join([f"On {self.unit_for(target).title}:", *lines]), "warning")

    async def copy(self, source: Place, rows: Sequence[int], *, cut: bool) -> None:
        items = await source.complete([source.item(row) for row in rows])
        self.clipboard = Clipboard(items, (source, list(rows)) if cut else None)
        self.steps.changed.emit()
        self.services.notices.remarked.emit(
            f"{counted(item.card for item in items)} to be {'moved' if cut else 'copied'}: choose where, and paste."
        )

    async def paste(self, target: Place, landing: DropPosition) -> None:
        if clipboard := self.clipboard:
            self.clipboard, (source, rows) = Clipboard(clipboard.items), clipboard.cut_from or (None, [])
            in_place = source and [source.item(row).home for row in rows if row < len(source.cards)]
            if source and in_place == [item.home for item in clipboard.items]:
                await self.drop(source, rows, target, landing, copy=False)
            else:
                landing = self._checked(clipboard.items, target, landing)
                await self._put("Paste", "Pasted", filled(clipboard.items), target, landing)
                await self._tell_losses(clipboard.items, target)

    async def keep(self, patch: Patch, source: str, place: Place) -> None:
        """In the library, or at the end of a bin that does not have it yet."""
        await self.collection.loaded()
        known = self.collection.card_of(patch)
        is_there = known and any((card.id, card.name) == (known.id, patch.name) for card in place.cards)
        if not is_there:
            item = Item(Card.of(patch, source), (source, patch.number), patch)
            await self.steps.take("Keep", await place.put([item], DropPosition(len(place.cards))))
        where = "the library" if place is self.library else place.title
        self.services.notices.remarked.emit(
            f"{in_quotes(patch.name)} is {'already' if is_there else 'kept'} in {where}."
        )

    async def rate(self, patch: Patch, source: str, stars: int) -> None:
        """Ratings are the library's, so a sound from elsewhere goes there first."""
        await self.collection.loaded()
        if stars and not self.collection.card_of(patch):
            await self.keep(patch, source, self.library)
        if card := self.collection.card_of(patch):
            await self.steps.take("Rating", self.collection.marking([card._replace(rating=stars)]))
            self.services.notices.remarked.emit(
                f"{in_quotes(patch.name)} has {'★' * stars or 'no stars'} in the library."
            )

    def revert(self, place: Place) -> None:
        if isinstance(place, Staged):
            self.services.tasks.spawn(self.steps.take("Revert", place.becoming(place.stored)))

    async def new_bin(self, name: str, parent: int | None = None, query: str | None = None) -> Place:
        bin = await asyncio.to_thread((await self.collection.store()).new_bin, name, parent, query)
        await self.steps.take("New Bin", self.collection.changing(bin, before=bin._replace(trashed=True)))
        return self.bins[bin.id]

    async def put_back(self, rows: Sequence[int], connection: Connection | None = None) -> UnitBank:
        """Stage sounds of the history for the slots that they were in, on that unit or else the one that is showing."""
        items = [self.history.item(row) for row in reversed(rows)]  # for one slot, the newest wins
        connection = connection or self.rack.showing
        home = connection.banks.bank_for(items[0].patch) if connection.banks and items[0].patch else None
        place = next((each for each in self.units[connection].banks if each.bank == home), None)
        only_slot = place.bank.first if place and place.bank.size == 1 else -1
        slots = {only_slot if item.card.number is None else item.card.number: item for item in items}
        if place is None or place.refusal(items) or not all(slot in place.bank.numbers for slot in slots):
            raise CordwrightError(
                "This needs a connected unit, and sounds that came from its slots. Drag them instead."
            )
        changes = {slot - place.bank.first: item._replace(home=(place.home, slot)) for slot, item in slots.items()}
        await self.steps.take("Put Back", await place.replace(changes))
        return place

    async def opening(self, place: Place, row: int) -> PatchToEdit:
        is_stored = not place.is_staged(row)
        ((_, _, patch),) = await place.complete([place.item(row)])
        assert patch is not None
        if isinstance(place, UnitBank):
            return PatchToEdit(patch, place.title, place.bank if is_stored else None, connection=place.connection)
        if isinstance(place, FilePlace) and place.is_plain and is_stored:
            return PatchToEdit(patch, place.title, path=place.path)
        return PatchToEdit(patch, place.title)

    async def rename(self, place: Place, row: int, item: Item, name: str) -> None:
        """``item`` is that row's, complete. In the library the sound gets it as another name."""
        assert item.patch is not None
        patch = FAMILIES[item.patch.family].renamed(item.patch, name)
        if patch.data != item.patch.data:
            renamed = Item(Card.of(patch, item.card.source), item.home, patch)
            await self.steps.take("Rename", await place.replace({row: renamed}))


def fitted(landing: DropPosition, count: int, place: Place) -> DropPosition:
    """Moved up, if need be, so that all of them fall inside a bank."""
    return (
        landing._replace(row=max(0, min(landing.row, len(place.cards) - count))) if place.has_fixed_slots else landing
    )
