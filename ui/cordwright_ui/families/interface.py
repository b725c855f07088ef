"""What a family gives the window. ``families/KEY/pages.py`` has one as ``PAGES``."""

import importlib
from abc import ABC, abstractmethod
from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, ClassVar

from cordwright_ui.browser.library_access import LibraryAccess
from cordwright_ui.editing.page import Page
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.playing import Playing

if TYPE_CHECKING:
    from cordwright_ui.places.librarian import Librarian

LIBRARIAN, CREATE = "Librarian", "Create"


class FamilyPages(ABC):
    """One is made for each connection. It holds the models that the unit's pages share."""

    connection_type: ClassVar[type[Connection]] = Connection
    tabs: ClassVar[Mapping[str, tuple[str, ...]]]
    """Each page's title, and the kinds of patch that it opens. ``LIBRARIAN`` and ``CREATE`` are built by the window.

    The first is built with the unit, and lends its bar and commands to the others.
    """

    def __init__(self, connection: Connection, playing: Playing, librarian: "Callable[[], Librarian]") -> None:
        self.connection, self.playing, self.librarian = connection, playing, librarian
        self.library = LibraryAccess(librarian, connection.services.tasks)

    @abstractmethod
    def build(self, title: str) -> Page: ...


def pages_of(family: str) -> type[FamilyPages]:
    pages: type[FamilyPages] = importlib.import_module(f"cordwright_ui.families.{family}.pages").PAGES
    return pages
