"""The browser at the side. A click plays a preset and leaves the edited one alone."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QDragEnterEvent, QDragMoveEvent, QDropEvent
from PySide6.QtWidgets import QSizePolicy

from cordwright_ui.browser.browser import Browser
from cordwright_ui.browser.place_source import PlaceSource
from cordwright_ui.browser.sources import RecentSource
from cordwright_ui.create.dragging import carried, start_drag
from cordwright_ui.librarian.dragging import DraggedRows, paths_in
from cordwright_ui.places.audition import unit_of
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import Place
from cordwright_ui.places.staged import UnitBank
from cordwright_ui.rack.browsing import BrowsingWatch
from cordwright_ui.rack.connection import Connection
from cordwright_ui.services.sound_files import choose_sounds
from cordwright_ui.widgets.basics import Button, row


class Sources(Browser):
    picked = Signal()
    """A preset has been clicked or stepped to."""

    def __init__(self, librarian: Librarian, connection: Connection) -> None:
        self._librarian, self._services = librarian, librarian.services
        self._unit = librarian.places_of(connection)
        self._by_place: dict[Place, PlaceSource] = {}
        self._recent = RecentSource(connection, ["preset"])
        self.use = Button("Use")
        self.open = Button(
            "Open…", lambda: self._services.tasks.spawn(self._choose_files()), tip="List a file's presets"
        )
        super().__init__(connection, below=[row((self.use, 1), self.open)])
        self.use.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)  # its words change
        self.setAcceptDrops(True)
        BrowsingWatch(self.list, lambda: unit_of(self.source.place) if isinstance(self.source, PlaceSource) else None)
        self.list.setDragEnabled(True)
        self.list.dragged.connect(self._drag)
        self.list.stepped.connect(self._pick)
        self.list.chosen.connect(self.use.click)
        self.list.doubleClicked.connect(self.use.click)
        self.list.rated.connect(self._rate)
        self.list.marked.connect(lambda: self.use.setEnabled(self.list.key is not None))
        self.source_changed.connect(self._read_first)
        librarian.places_changed.connect(self._list_places)
        self._list_places()

    def _list_places(self) -> None:
        librarian, connection = self._librarian, self._connection
        banks = dict.fromkeys([*self._unit.banks, *librarian.banks])  # its own unit's come first
        presets = [each for each in banks if (each.unit.family.key, each.bank.kind) == (connection.family, "preset")]
        places = [librarian.library, *librarian.bins.values(), *presets, *librarian.files, librarian.history]
        self._by_place = {
            each: self._by_place.get(each) or PlaceSource(connection, each, ["preset"]) for each in places
        }
        for place, source in self._by_place.items():
            is_the_unit = isinstance(place, UnitBank) and not connection.is_one_of_several
            source.title = f"Unit: {place.bank.title}" if isinstance(place, UnitBank) and is_the_unit else place.title
        stocked = (each for each in places[:-1] if any(map(self._unit.is_its_preset, each.cards)))
        self.offer([*self._by_place.values(), self._recent], self._by_place[next(stocked, librarian.library)])

    def _read_first(self) -> None:
        if isinstance(self.source, PlaceSource):
            self._librarian.show_first(self.source.place)

    def choose(self, place: Place) -> None:
        self.show_source(self._by_place[place].key)

    def _selected(self) -> tuple[Place, int] | None:
        if (key := self.list.key) is None:
            return None
        self.has_chosen = True
        if isinstance(self.source, PlaceSource):
            return self.source.place, key
        return carried([self._recent.at(key).patch]).place, 0

    def carried(self) -> DraggedRows | None:
        return DraggedRows(selected[0], [selected[1]]) if (selected := self._selected()) else None

    def _drag(self) -> None:
        if data := self.carried():
            start_drag(self.list, data)

    def _pick(self) -> None:
        if selected := self._selected():
            self._librarian.audition.play(*selected, self._connection)
            self.picked.emit()

    def _rate(self, stars: int) -> None:
        async def rate(place: Place, row: int) -> None:
            (item,) = await place.complete([place.item(row)])
            assert item.patch is not None
            await self._librarian.rate(item.patch, item.card.source, stars)

        if selected := self._selected():
            self._services.tasks.spawn(rate(*selected))

    async def _choose_files(self) -> None:
        await self._open(await choose_sounds(self, self._services.settings, "Open"))

    async def _open(self, paths: Sequence[Path]) -> None:
        for path in paths:
            if place := await self._librarian.open_file(path.absolute()):
                self.choose(place)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.accept()  # or the window would open a file in the editor

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        event.setAccepted(not isinstance(event.mimeData(), DraggedRows) and bool(paths_in(event.mimeData())))

    def dropEvent(self, event: QDropEvent) -> None:
        self._services.tasks.spawn(self._open(paths_in(event.mimeData())), "Opening the files")
        event.setDropAction(Qt.DropAction.CopyAction)  # or a file manager would delete its file
        event.accept()
