"""The library, as far as an editor uses it."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Signal

from cordwright import storage
from cordwright.model.patch import Patch
from cordwright_ui.services.tasks import Tasks

if TYPE_CHECKING:
    from cordwright_ui.places.librarian import Librarian
    from cordwright_ui.places.place import Place


class LibraryAccess(QObject):
    """The library as an editor uses it: opened when it is first needed, and with a current bin to keep sounds in."""

    changed = Signal()
    """The places, or the current bin."""
    ratings_changed = Signal()

    def __init__(self, librarian: "Callable[[], Librarian]", tasks: Tasks) -> None:
        super().__init__()
        self._make, self._tasks = librarian, tasks
        self._librarian: Librarian | None = None
        self._bin: Place | None = None

    def open(self) -> "Librarian":
        if self._librarian is None:
            self._librarian = self._make()
            self._librarian.places_changed.connect(self.changed)
            self._librarian.collection.changed.connect(self.ratings_changed)
            self.changed.emit()
        return self._librarian

    def open_if_there(self) -> None:
        if storage.library_path().exists():
            self.open()

    def catch_up(self) -> None:
        if self._librarian:
            self._tasks.spawn(self._librarian.collection.catch_up())

    @property
    def places(self) -> "list[Place]":
        """The whole library and then its bins, once it is open."""
        return [self._librarian.library, *self._librarian.bins.values()] if self._librarian else []

    @property
    def bin(self) -> "Place | None":
        return self._bin if self._bin in self.places[1:] else None

    @property
    def keep_words(self) -> str:
        return f"Keep in {self.bin.title if self.bin else 'the Library'}"

    def aim_at(self, place: "Place") -> None:
        self._bin = place
        self.changed.emit()

    def aim_at_if_bin(self, place: "Place") -> None:
        if place.accepts and place in self.places[1:] and place is not self._bin:
            self.aim_at(place)

    async def keep(self, patch: Patch, source: str) -> str:
        """It gives the title of the place."""
        librarian = self.open()
        await librarian.keep(patch, source, place := self.bin or librarian.library)
        return place.title

    def rating_of(self, patch: Patch) -> int:
        return self._librarian.collection.rating_of(patch) if self._librarian else 0
