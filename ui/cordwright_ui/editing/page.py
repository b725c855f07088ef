"""What the window asks of a page that edits one family's things."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction, QUndoStack
from PySide6.QtWidgets import QWidget

from cordwright.library.files import Contents
from cordwright.model.patch import Patch
from cordwright_ui.editing.editor import Editor
from cordwright_ui.editing.recovery import UnsavedEdits
from cordwright_ui.services.commands import Handler, Item
from cordwright_ui.widgets.binding import Binding
from cordwright_ui.widgets.entry import Entry


class Page(QWidget):
    """It is built when it is first shown or, if it is a family's first page, with the unit.

    What it gives ``setWindowTitle`` goes into the window's title.
    """

    commands_changed = Signal()
    """Some command is now possible, or no longer is."""

    page_wanted = Signal(str)
    """The title of one of this unit's pages, to be shown."""

    file_saved = Signal(object)
    """The ``Contents`` of a file that it has written, for every page's ``file_written``."""

    history: QUndoStack | None = None
    """What Undo and Redo work on while it shows."""
    bar: QWidget | None = None
    """A family's first page may have one. It stands in the header, beside the unit, on all of that family's pages."""
    controllers: QWidget | None = None
    """A first page may have knobs to stand beside the keyboard."""
    editor: Editor | None = None
    """The preset editor that a first page is, for the tools that find and make sounds."""
    saves = stores = False
    """Whether the window's Save and Store commands do anything here."""
    lends_to_first = False
    """It holds nothing of its own, so Undo, Save and Store are those of the first page."""
    uses_librarian = False
    """Undo and Redo take the librarian's steps."""

    @property
    def commands(self) -> Mapping[str, Handler]:
        """Its handlers for the window's commands, by their names in ``window/menus.py``: new, rename, compare,
        revert, keep, search, previous, next, read, send, audition, cut, copy and paste.
        """
        return {}

    @property
    def family_items(self) -> Mapping[str, Sequence[Item]]:
        """A first page's commands that other families lack, for the menus "file", "edit", "unit", "view" and "help"."""
        return {}

    @property
    def store_title(self) -> str:
        """What the Store command is called while it acts on this page."""
        return "Store…"

    def parameters(self) -> list[Entry]:
        """Those that Ctrl+K can find. Each key is one that ``reveal`` takes."""
        return []

    def reveal(self, key: int) -> object:
        """Bring a parameter's control into view, and give it the keyboard."""
        raise NotImplementedError

    def parameter_of(self, binding: Binding) -> tuple[str, int, int | None] | None:
        """The name, ID and fixed layer of a parameter that has several controls, by which MIDI learn remembers it."""
        return None

    def binding_of(self, id: int, layer: int | None) -> Binding | None:
        return None

    def binding_named(self, name: str) -> Binding | None:
        """For MIDI learn: a parameter whose control is made only while its part is the chosen one."""
        return None

    @property
    def open_files(self) -> list[Path]:
        return []

    def file_written(self, contents: Contents) -> None:
        """Anywhere in the window."""

    def use_actions(self, actions: Mapping[str, QAction]) -> None:
        """The window's commands, for buttons in its ``bar``."""

    @property
    def unsaved(self) -> bool:
        return False

    async def may_discard(self) -> bool:
        """Asks, if there is something to lose."""
        return True

    def keep_unsaved(self) -> None:
        """For when there is no time to ask."""

    async def recover(self, edits: UnsavedEdits) -> bool:
        """Take up what a crash left behind. False if the user would rather keep what is open."""
        return False

    def close_down(self, *, keep_edits: bool) -> None:
        """The window is closing."""
        if keep_edits:
            self.keep_unsaved()

    async def save(self) -> None:
        raise NotImplementedError

    async def save_as(self) -> None:
        await self.save()

    async def store(self) -> None:
        raise NotImplementedError

    async def show_patch(self, patch: Patch, title: str) -> None:
        """One of the kinds that it is listed for. ``title`` says where it came from."""
        raise NotImplementedError

    async def show_stored(self, patch: Patch, title: str, path: Path | None, slot: int | None) -> None:
        """The same, with the plain file or the unit's slot that holds it, for a page that saves back there."""
        await self.show_patch(patch, title)

    async def open_path(self, path: Path) -> None:
        """A file that holds one of those kinds."""
        raise NotImplementedError

    async def open_found(self, found: Mapping[Path, list[Contents]]) -> None:
        """Files that have been read already."""
        for path in found:
            await self.open_path(path)
