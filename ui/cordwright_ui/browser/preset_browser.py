"""The browser beside an editor. It opens what is clicked, and remembers the list that the open sound came from."""

from collections.abc import Callable, Collection, Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QEvent, QObject, Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QWidget

from cordwright.library.files import Contents
from cordwright.model.banks import Bank
from cordwright_ui.browser.browser import Browser
from cordwright_ui.browser.keep_bar import KeepBar
from cordwright_ui.browser.library_access import LibraryAccess
from cordwright_ui.browser.place_source import PlaceSource
from cordwright_ui.browser.sources import BankSource, FileSource, PresetSource, ReachInFile, RecentSource
from cordwright_ui.editing.origin import Origin
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.slot_names import SlotNames
from cordwright_ui.widgets.basics import Button

_REFRESH_INTERVAL = 0.2
_LIBRARY = "library"
_NO_SOUNDS = "Connect a unit, open a file, or drop one on this window."

Grouping = Callable[[list[Bank]], Iterable[tuple[str, Sequence[Bank]]]]
"""Given the unit's banks of presets, it gives the title and the banks of each source."""


def _each_and_all(banks: list[Bank]) -> list[tuple[str, Sequence[Bank]]]:
    return [*((f"Unit: {bank.title}", [bank]) for bank in banks), ("Unit: All", banks)]


class _UnopenedLibrary(RecentSource):
    """Stands for the library until it is wanted, since the window starts without it."""

    empty_text = _NO_SOUNDS

    def __init__(self, connection: Connection, open_soon: Callable[[], object]) -> None:
        super().__init__(connection, ())
        self.key, self.title, self._open_soon = _LIBRARY, "Library", open_soon

    def load(self) -> None:
        self._open_soon()


class _Walk(NamedTuple):
    """A list as it was when a sound was chosen from it, and where in it that sound is."""

    source: PresetSource
    keys: Sequence[int]
    key: int


class PresetBrowser(Browser):
    slot_wanted = Signal(object, int)
    """A ``Bank``, and a slot's number."""
    origin_wanted = Signal(object)
    """A preset that needs no reading."""

    def __init__(
        self,
        connection: Connection,
        library: LibraryAccess,
        kinds: Collection[str] = ("preset",),
        *,
        grouping: Grouping = _each_and_all,
        reach_in_file: ReachInFile | None = None,
        above: Sequence[QWidget] = (),
    ) -> None:
        self._close = Button("Close this file", self._close_file, glyph="close", role="quiet")
        self.keep_bar = KeepBar(library)
        super().__init__(connection, above=above, beside=[self._close], below=[self.keep_bar])
        self.library, self._kinds, self._grouping, self._reach_in_file = library, kinds, grouping, reach_in_file
        self.files: dict[str, FileSource] = {}
        self._of_unit: list[BankSource] = []
        self._of_library: list[PlaceSource] = []
        self._names: SlotNames | None = None
        self._open: Origin | None = None
        self._is_kept_still = self._lacks_names = False
        self._walk: _Walk | None = None
        self._asked: _Walk | None = None
        """What has been asked for and is not open yet. It becomes the walk only if it does open."""
        throttled = connection.services.tasks.throttled
        self._unopened = _UnopenedLibrary(connection, throttled(_REFRESH_INTERVAL, self._open_library_if_shown))
        self._recent = RecentSource(connection, kinds)
        self._show_names_soon = throttled(_REFRESH_INTERVAL, self._show_names)
        self.list.stepped.connect(self.want)
        self.list.chosen.connect(self.want)
        self.chooser.installEventFilter(self)
        self.source_changed.connect(self._source_changed)
        library.changed.connect(self._list_sources)
        connection.changed.connect(self._connection_changed)
        self._connection_changed()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        """The bins are wanted as soon as the user reaches for the list of sources."""
        if event.type() in (QEvent.Type.Enter, QEvent.Type.FocusIn):
            self.library.open_if_there()
        return False

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.library.catch_up()
        if self._lacks_names:
            self._show_names()

    def _open_library_if_shown(self) -> None:
        if self.source is self._unopened:
            self.library.open_if_there()

    def add_file(self, path: Path, found: list[Contents]) -> bool:
        """It is shown, unless it holds none of these presets."""
        source = FileSource(self._connection, path, found, self._kinds, self._reach_in_file)
        if source.presets:
            self.files[source.key] = source
            self.search.clear()
            self._list_sources()
            self.show_source(source.key)
        return bool(source.presets)

    def reread(self, fresh: Contents) -> None:
        """A file has been written."""
        for source in self.files.values():
            source.reread(fresh)

    def _close_file(self) -> None:
        self.files.pop(self.chooser.currentData(), None)
        self._list_sources()

    def _connection_changed(self) -> None:
        connection = self._connection
        if connection.slot_names is not self._names:
            self._names, self._walk = connection.slot_names, None if self._of_unit else self._walk
            if self._names:
                self._names.changed.connect(self._show_names_soon)
            banks = [bank for bank in (connection.banks.banks if connection.banks else ()) if bank.kind in self._kinds]
            groups = self._grouping(banks) if banks else ()
            self._of_unit = [BankSource(connection, title, *group) for title, group in groups]
        self._loaded = None
        self._list_sources()

    def keep_still(self) -> None:
        """A value is being dragged, which would stutter each time that the list took in more names."""
        self._is_kept_still = True

    def _show_names(self) -> None:
        """Names arrive for minutes on end, and indexing them for a list that nobody sees would slow the page in use."""
        self._lacks_names = self._is_kept_still or not self.isVisible()
        if self._is_kept_still:
            self._is_kept_still = False
            self._show_names_soon()
        elif not self._lacks_names:
            for source in self._of_unit:
                source.refresh()

    def _list_sources(self) -> None:
        known = {source.place: source for source in self._of_library}
        self._of_library = [
            known.get(place) or PlaceSource(self._connection, place, self._kinds, _LIBRARY * (n == 0))
            for n, place in enumerate(self.library.places)
        ]
        for source in self._of_library[1:]:
            source.title = f"Bin: {source.place.title}"
        library: Sequence[PresetSource] = [*self._of_library] or [self._unopened]
        self.offer([*self._of_unit, *self.files.values(), *library, self._recent])

    def _source_changed(self) -> None:
        self._close.setVisible(isinstance(self.source, FileSource))
        if isinstance(self.source, PlaceSource):
            self.library.aim_at_if_bin(self.source.place)
        self.mark(self._open)

    def _fill(self) -> None:
        super()._fill()
        if not self._asked:  # while one is being fetched, the click stays marked
            self.mark(self._open, reveal=False)

    def mark(self, origin: Origin | None, *, reveal: bool = True) -> None:
        """Highlight the preset that is open. Of two that are alike, it is the one that was chosen."""
        self._open, source, key = origin, self.source, None
        if source and origin:
            walk = self._walk
            is_chosen = walk and walk.source.key == source.key and source.holds(walk.key, origin)
            key = walk.key if walk and is_chosen else source.key_of(origin)
        self.list.select(key, reveal=reveal)

    def opened(self, origin: Origin) -> None:
        """The editor has another sound."""
        walks = (each for each in (self._asked, self._walk) if each and each.source.holds(each.key, origin))
        self._walk = next(walks, None)
        holding = [] if self._walk else [each for each in self._of_unit if each.key_of(origin) is not None]
        if holding and self.source in self._of_unit and self.source not in holding:
            self.show_source(holding[0].key)

    def opening_ended(self) -> None:
        self._asked = None

    def want(self, key: int) -> None:
        assert self.source is not None
        self.has_chosen = True
        self._ask_for(_Walk(self.source.as_it_is(), self.list.rows.keys, key))

    @property
    def can_step(self) -> bool:
        return bool(self._walk or self.list.rows.keys)

    def step(self, steps: int) -> None:
        """Along the list that the sound came from. If it was alone there, or came from none, along the one showing."""
        walk = self._asked or self._walk
        if walk is None or len(walk.keys) < 2 or walk.key not in walk.keys:
            self.list.step(steps)
        elif 0 <= (line := walk.keys.index(walk.key) + steps) < len(walk.keys):
            if self.source and walk.source.index is self.source.index:
                self.list.select(walk.keys[line])
            self._ask_for(walk._replace(key=walk.keys[line]))

    def _ask_for(self, walk: _Walk) -> None:
        found, self._asked = walk.source.at(walk.key), walk
        if isinstance(found, Origin):
            self.origin_wanted.emit(found)
        else:
            self.slot_wanted.emit(*found)
