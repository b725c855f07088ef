"""The pages of the unit that is showing, and the librarian, which serves them all."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QGraphicsOpacityEffect, QWidget

from cordwright.devices.registry import FAMILIES
from cordwright.model.patch import Patch
from cordwright_ui.editing.page import Page
from cordwright_ui.families.interface import CREATE, LIBRARIAN, FamilyPages, pages_of
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.playing import Playing
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.commands import Handler
from cordwright_ui.widgets.pages import Pages

if TYPE_CHECKING:
    from cordwright_ui.librarian.page import LibrarianPage
    from cordwright_ui.places.librarian import Librarian


class Workspace(Pages):
    """Each unit's pages stay as they are while another unit is showing."""

    unit_changed = Signal()
    page_built = Signal(object)

    def __init__(
        self,
        rack: Rack,
        playing: Playing,
        librarian: "Callable[[], Librarian]",
        librarian_page: "Callable[[], LibrarianPage]",
    ) -> None:
        self._rack, self._playing, self.librarian_model, self._librarian_page = rack, playing, librarian, librarian_page
        self._families: dict[Connection, FamilyPages] = {}
        self._built_for: dict[Connection, dict[str, QWidget]] = {}
        self._last_title: dict[Connection, str] = {}
        self.connection = rack.showing
        super().__init__("Pages", self._builders_for(rack.showing))
        self._built_for[rack.showing] = self.built
        rack.added.connect(self.pages_for)
        rack.switched.connect(self._switch)

    @property
    def family(self) -> str:
        return self.connection.family

    def _builders_for(self, connection: Connection) -> dict[str, Callable[[], QWidget]]:
        shared: dict[str, Callable[[], QWidget]] = {
            LIBRARIAN: self._librarian_page,
            CREATE: partial(self._build_create, connection),
        }
        titles = pages_of(connection.family).tabs
        return {title: shared.get(title) or partial(self._build, connection, title) for title in titles}

    def _build(self, connection: Connection, title: str) -> Page:
        if connection not in self._families:
            self._families[connection] = pages_of(connection.family)(connection, self._playing, self.librarian_model)
        page = self._families[connection].build(title)
        if self._built_for:
            self.page_built.emit(page)
        return page

    def _build_create(self, connection: Connection) -> QWidget:
        from cordwright_ui.create.page import CreatePage

        editor = self.first_page_of(connection).editor
        assert editor is not None
        return CreatePage(self.librarian_model(), connection, editor)

    def pages_for(self, connection: Connection) -> dict[str, QWidget]:
        if connection not in self._built_for:
            title, build = next(iter(self._builders_for(connection).items()))
            self._built_for[connection] = {title: build()}
            self.addWidget(page := self._built_for[connection][title])
            page.ensurePolished()  # now, so that the first switch to it is quick
        return self._built_for[connection]

    @property
    def has_keys(self) -> bool:
        return FAMILIES[self.family].has_keys

    @property
    def librarian(self) -> "LibrarianPage | None":
        """That page, while it is the one that is showing."""
        return self._librarian_page() if self.title == LIBRARIAN else None

    def open_librarian(self) -> "LibrarianPage":
        self.open(LIBRARIAN)
        return self._librarian_page()

    def show_page(self, title: str) -> None:
        """The first, if this unit has no such page."""
        self.open(title if title in self.titles else self.titles[0])

    def handler_of(self, command: str) -> Handler | None:
        if self.librarian and (handler := self.librarian.commands.get(command)):
            return handler
        pages = () if self.connection.transfer else filter(None, (self.page, self.first_page))
        return next((handler for page in pages if (handler := page.commands.get(command))), None)

    def is_edited(self, connection: Connection) -> bool:
        return any(isinstance(page, Page) and page.unsaved for page in self._built_for.get(connection, {}).values())

    def hold_pages(self) -> None:
        """A unit is not edited during its own transfer, which may have borrowed its edit buffer or its settings."""
        for connection, built in self._built_for.items():
            own = [page for title, page in built.items() if title != LIBRARIAN]
            for widget in filter(None, (*own, self.first_page_of(connection).bar)):
                if widget.isEnabled() == bool(connection.transfer):
                    widget.setEnabled(not connection.transfer)
                    dimmed = QGraphicsOpacityEffect(widget, opacity=0.4) if connection.transfer else None
                    widget.setGraphicsEffect(dimmed)  # type: ignore[arg-type]  # Qt takes None

    def use(self, family: str) -> None:
        self._rack.show(self._rack.of_family(family))

    def _switch(self) -> None:
        self._last_title[self.connection] = title = self.title
        self.connection, self._builders = self._rack.showing, self._builders_for(self._rack.showing)
        self.titles, self.built = list(self._builders), self.pages_for(self.connection)
        self.tabs.blockSignals(True)
        while self.tabs.count():
            self.tabs.removeTab(0)
        for each in self.titles:
            self.tabs.addTab(each)
        last = self._last_title.get(self.connection)
        self.open(LIBRARIAN if title == LIBRARIAN else last if last and last != LIBRARIAN else self.titles[0])
        self.tabs.blockSignals(False)
        self.unit_changed.emit()

    @property
    def page(self) -> Page | None:
        """The one that is showing, unless that is the librarian. Create works on the editor's preset."""
        if self.title == CREATE:
            return self.first_page
        return shown if isinstance(shown := self.currentWidget(), Page) else None

    @property
    def first_page(self) -> Page:
        return self.first_page_of(self.connection)

    def first_page_of(self, connection: Connection) -> Page:
        first = next(iter(self.pages_for(connection).values()))
        assert isinstance(first, Page)
        return first

    def all_pages(self) -> Iterator[tuple[Connection, str, Page]]:
        """Those that have been built, each with its unit and title."""
        for connection, built in self._built_for.items():
            yield from ((connection, title, page) for title, page in built.items() if isinstance(page, Page))

    @staticmethod
    def title_for(patch: Patch) -> str | None:
        return next((title for title, kinds in pages_of(patch.family).tabs.items() if patch.kind in kinds), None)

    def page_for(self, patch: Patch) -> Page | None:
        """Opens the page that edits such patches, if there is one."""
        if (title := self.title_for(patch)) is None:
            return None
        self.use(patch.family)
        self.open(title)
        return self.page
