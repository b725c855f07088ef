"""The main window: it puts the parts together, and shows each thing on its page."""

import asyncio
import contextlib
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QUndoStack
from PySide6.QtWidgets import QApplication, QMainWindow, QWidget

from cordwright.devices.connect import Connector
from cordwright.devices.registry import FAMILIES, KEYS
from cordwright.library.files import Contents
from cordwright.library.traffic import Traffic
from cordwright.model.patch import Patch
from cordwright_ui.editing.editor import Editor
from cordwright_ui.editing.page import Page
from cordwright_ui.families.interface import CREATE, pages_of
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.inputs import Inputs
from cordwright_ui.rack.playing import Playing
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.commands import Command, Commands
from cordwright_ui.services.services import Services
from cordwright_ui.widgets.basics import Button, column, holding, row, scrolling
from cordwright_ui.window import menus
from cordwright_ui.window.appearance import Appearance
from cordwright_ui.window.header import Header
from cordwright_ui.window.midi_learn import MidiLearn
from cordwright_ui.window.notice_bar import NoticeBar
from cordwright_ui.window.opening import is_meant_for_names, is_named_as_snapshot, open_files
from cordwright_ui.window.play_bar import PlayBar
from cordwright_ui.window.rack_bar import RackBar
from cordwright_ui.window.rack_commands import RackCommands
from cordwright_ui.window.status_bar import StatusBar
from cordwright_ui.window.tool_windows import ToolWindows
from cordwright_ui.window.typing_keys import TypingKeys
from cordwright_ui.window.workspace import Workspace

if TYPE_CHECKING:
    from cordwright_ui.librarian.page import LibrarianPage
    from cordwright_ui.places.librarian import Librarian, PatchToEdit


class MainWindow(QMainWindow):
    def __init__(self, services: Services, connector: Connector, family: str = KEYS[0]) -> None:
        """It starts on that family's pages."""
        super().__init__()
        self.services, self.finished = services, asyncio.Event()
        self.open_librarian_model: Librarian | None = None
        """None until something has needed the library."""
        self._librarian_page: LibrarianPage | None = None
        self._closing: asyncio.Task[Any] | None = None
        self.appearance = Appearance(services.settings)
        self.traffic = Traffic()
        connector.opened.connect(self.traffic.watch)
        self.rack = Rack(connector, partial(self._new_connection, connector), family)
        self.playing = Playing(self.rack, services.tasks)
        self.inputs = Inputs(self.playing.player, self.rack, services.tasks, services.notices)
        self._typing = TypingKeys(self, self.playing)
        self.commands = Commands(self, services.tasks, lambda command: self.pages.handler_of(command))
        self.tools = ToolWindows(self, services, self.rack, self.traffic, self.inputs)
        # Last, since a first page may ask for the librarian, which needs those.
        self.pages: Workspace = Workspace(self.rack, self.playing, self.librarian_model, self._build_librarian)
        self.learn = MidiLearn(self, services, self.inputs, self.pages)
        self._rack_commands = RackCommands(self, services, self.rack)
        self._declare_menus()
        self._lay_out()
        self._connect_signals()
        self._page_built(self.pages.first_page)
        self._show_unit()
        self.setFocus()

    def _new_connection(self, connector: Connector, family: str) -> Connection:
        connection = pages_of(family).connection_type(family, self.services, connector)
        connection.transfer_changed.connect(self._transfer_changed)
        connection.back_up = partial(self._back_up, connection)
        return connection

    def _transfer_changed(self) -> None:
        self.pages.hold_pages()
        self.commands.refresh()

    async def _back_up(self, connection: Connection, parent: QWidget) -> None:
        from cordwright_ui.librarian.transfers import Transfers

        await Transfers(parent, self.librarian_model()).back_up(connection)

    def _declare_menus(self) -> None:
        pages, tools = self.pages, self.tools
        self.commands.declare(
            {
                "&File": menus.file_items(pages, self.services, tools, self.edit_paths),
                "&Edit": menus.edit_items(pages, tools, self.commands),
                "&Unit": [
                    *menus.rack_items(self.rack, self._rack_commands, lambda: self.rack_bar),
                    *menus.unit_items(pages, tools),
                    *menus.playing_items(pages, self.playing, self.inputs, self.learn),
                    Command("monitor", "MIDI &Monitor", tools.show_monitor, ("Ctrl+Shift+M",)),
                ],
                "&View": menus.view_items(pages, self.appearance),
                "&Help": menus.help_items(self, tools),
            }
        )

    def _lay_out(self) -> None:
        actions = self.commands.actions
        self.notices = NoticeBar(self.services.notices)
        self.header, self.play_bar = Header(self.rack, actions["connect"]), PlayBar(self.playing)
        self.rack_bar = RackBar(self.rack, self.services.tasks, self.pages.is_edited, actions)
        keys = Button.of(actions["keys"], glyph="keys", role="quiet")
        self.status = StatusBar(self.services, self.rack, self.traffic, keys)
        self.setMenuWidget(
            holding(row(column(None, self.commands.menu_bar, None, gap=0), None, self.pages.tabs, None, None))
        )
        layout = column(self.rack_bar, self.header, self.notices, (self.pages, 1), self.play_bar, self.status, gap=5)
        layout.setContentsMargins(6, 3, 6, 0)
        self.setCentralWidget(scrolling(holding(layout)))  # it scrolls only when zoomed past the screen
        self.setMinimumSize(640, 420)
        self.setAcceptDrops(True)
        self.appearance.restore(self, keys=self.play_bar)
        self.notices.refresh()  # some were posted before the window was built

    def _connect_signals(self) -> None:
        self.pages.tabs.currentChanged.connect(self._page_changed)
        self.pages.page_built.connect(self._page_built)
        self.pages.unit_changed.connect(self._show_unit)
        self.rack.changed.connect(self.commands.refresh)
        self.rack.changed.connect(self._show_title)
        self.rack_bar.tabs.moved.connect(self._rack_commands.move)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._typing.follow_focus)

    def librarian_model(self) -> "Librarian":
        from cordwright_ui.places.librarian import Librarian

        if self.open_librarian_model is None:
            self.open_librarian_model = librarian = Librarian(self.services, self.rack, self._editor_of)
            librarian.steps.changed.connect(self.commands.refresh)
            librarian.similar_wanted.connect(self._show_similar)
            self.tools.copies_kept.connect(lambda: self.services.tasks.spawn(librarian.read_history()))
            librarian.file_written.connect(self._file_written)
        return self.open_librarian_model

    def _file_written(self, contents: Contents) -> None:
        for *_, page in self.pages.all_pages():
            page.file_written(contents)

    def _editor_of(self, connection: Connection) -> Editor | None:
        return self.pages.first_page_of(connection).editor

    def _build_librarian(self) -> "LibrarianPage":
        from cordwright_ui.librarian.page import LibrarianPage

        if self._librarian_page is None:
            self._librarian_page = LibrarianPage(self.librarian_model())
            self._librarian_page.edit_wanted.connect(lambda opening: self.services.tasks.spawn(self._edit(opening)))
        return self._librarian_page

    def open_librarian(self) -> "LibrarianPage":
        return self.pages.open_librarian()

    def _page_built(self, page: Page) -> None:
        page.use_actions(self.commands.actions)
        page.windowTitleChanged.connect(self._show_title)
        page.commands_changed.connect(self.commands.refresh)
        page.page_wanted.connect(self.pages.show_page)
        page.file_saved.connect(self._file_written)
        if page.history is not None:
            self._follow_history(page, page.history)

    def _follow_history(self, page: Page, history: QUndoStack) -> None:
        """Qt signals at every step of a drag, where going through all commands would take as long as the painting."""
        last: object = None

        def refresh_if_changed() -> None:
            nonlocal last
            if last != (now := (history.index(), history.undoText(), history.redoText(), page.unsaved)):
                last = now
                self.commands.refresh()

        history.undoTextChanged.connect(refresh_if_changed)
        history.redoTextChanged.connect(refresh_if_changed)

    def _page_changed(self) -> None:
        self.pages.hold_pages()
        if page := self.pages.page:
            page.setFocus()  # not on its name, which the keys that play notes would change
        self.commands.refresh()

    def _show_unit(self) -> None:
        first = self.pages.first_page
        self.header.show_bar(first.bar)
        self.appearance.allow("keys", self.pages.has_keys)
        self.play_bar.show_controllers(first.controllers)
        self.commands.use_family_items(first.family_items)
        self._show_title()

    def _show_title(self, *_changes: object) -> None:
        subject = self.pages.first_page.windowTitle() or FAMILIES[self.pages.family].name
        if self.rack.showing.is_one_of_several and self.rack.showing.route:
            subject += f" – {self.rack.showing.title}"
        self.setWindowTitle(f"{subject.replace('[*]', '[*][*]')} – Cordwright")  # Qt's own placeholder

    async def _edit(self, opening: "PatchToEdit") -> None:
        patch = opening.patch
        if opening.connection and self.pages.title_for(patch):
            self.rack.show(opening.connection)
        if page := self.pages.page_for(patch):
            await page.show_stored(patch, opening.title, opening.path, patch.number if opening.bank else None)
        else:
            self.services.notices.remarked.emit(f"A {patch.kind} has no editor. It can be moved, copied and written.")

    def _show_similar(self, patch: Patch) -> None:
        from cordwright_ui.create.page import CreatePage

        if CREATE in pages_of(patch.family).tabs and patch.kind == "preset":
            self.pages.use(patch.family)
            page = self.pages.open(CREATE)
            assert isinstance(page, CreatePage)
            page.show_similar(patch)

    def open_paths(self, paths: list[Path]) -> asyncio.Task[Any] | None:
        """In a pane if the librarian is showing, and otherwise to be edited."""
        if self.pages.librarian is None or all(map(is_meant_for_names, paths)) or any(map(is_named_as_snapshot, paths)):
            return self.edit_paths(paths)
        self.pages.librarian.show_files(paths)
        return None

    def edit_paths(self, paths: list[Path]) -> asyncio.Task[Any] | None:
        def show_in_librarian(files: list[Path]) -> None:
            self.open_librarian().show_files(files)

        if not paths:
            return None
        title = f"Opening {paths[0].name}" if len(paths) == 1 else f"Opening {len(paths)} files"
        whole = [path.absolute() for path in paths]
        opening = open_files(whole, self.pages, self.services.notices, show_in_librarian, self.tools.show_snapshots)
        return self.services.tasks.spawn(opening, title)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._typing.press(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._typing.release(event)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and not self.isActiveWindow():
            self._typing.release_all()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.source() is None and any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        self.open_paths([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.finished.is_set())
        if not self.finished.is_set() and (self._closing is None or self._closing.done()):
            self._closing = self.services.tasks.spawn(self._close_if_allowed())

    async def _close_if_allowed(self) -> None:
        from cordwright_ui.window.closing import may_close

        if await may_close(self.pages, self.rack, self.open_librarian_model):
            await self.shut_down(keep_edits=False, is_attended=True)

    async def shut_down(self, *, keep_edits: bool, is_attended: bool = False) -> None:
        """With ``keep_edits``, unsaved work is offered again at the next start."""
        from cordwright_ui.window.closing_failures import telling_of_failures

        try:
            self.appearance.remember(self)
            for _, _, page in self.pages.all_pages():
                page.close_down(keep_edits=keep_edits)
                if page.history is not None:
                    page.history.blockSignals(True)  # a QUndoStack would signal from its destructor
            for window in (self, *self.tools.opened.values()):
                window.hide()
            async with telling_of_failures(self.services.notices) if is_attended else contextlib.nullcontext():
                await self.rack.close()
                await self.services.tasks.cancel_all()
        finally:
            self.finished.set()
