"""The main window: it puts the parts together, and sees to starting and closing."""

import asyncio
import importlib
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtCore import QEvent
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QKeyEvent, QPaintEvent
from PySide6.QtWidgets import QApplication, QLineEdit, QMainWindow, QMenuBar, QWidget

from cordwright.devices.connect import DEMO_ROUTE
from cordwright.errors import CordwrightError
from cordwright.midi.identity import ANY_DEVICE
from cordwright.midi.port import Route
from cordwright.model.parameter import Parameter
from cordwright.model.patch import Patch
from cordwright_ui.editor.page import DETAILS, EditPage
from cordwright_ui.editor.play_bar import PlayBar
from cordwright_ui.models import connection
from cordwright_ui.models.notices import Level
from cordwright_ui.models.preset import Origin
from cordwright_ui.models.session import Session
from cordwright_ui.widgets.basics import Button, column, holding, row, scrolling
from cordwright_ui.widgets.pages import Pages
from cordwright_ui.window.commands import Commands
from cordwright_ui.window.documents import Documents
from cordwright_ui.window.header import Header, visible_name
from cordwright_ui.window.look import Look
from cordwright_ui.window.menus import menus
from cordwright_ui.window.notice_bar import NoticeBar
from cordwright_ui.window.status_bar import StatusBar
from cordwright_ui.window.typing_keys import TypingKeys

if TYPE_CHECKING:
    from cordwright_ui.librarian.page import LibrarianPage
    from cordwright_ui.setup.page import DocumentPage

# Each page's module and class, and the kinds that it edits.
_DOCUMENT_PAGES = {
    "Setup": ("setup_page", "SetupPage", ("setup", "master")),
    "Arps": ("arps", "ArpPage", ("arp",)),
    "Map": ("program_map", "MapPage", ("map",)),
    "Tuning": ("tuning", "TuningPage", ("tuning",)),
}


class MainWindow(QMainWindow):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self.session = session
        self.painted, self.finished = asyncio.Event(), asyncio.Event()
        self.look = Look(session.settings)
        self.documents = Documents(self, session)
        self.commands = Commands(self, session.tasks)
        self._typing = TypingKeys(session.playing)
        self._tool_windows: dict[str, QWidget] = {}
        self._librarian: LibrarianPage | None = None
        self.document_pages: dict[str, DocumentPage] = {}
        self._closing: asyncio.Task[Any] | None = None
        menu_bar = QMenuBar()
        for title, items in menus(self).items():
            self.commands.fill(menu_bar.addMenu(title), items)
        actions = self.commands.actions
        self.notices = NoticeBar(session.notices)
        self.edit = EditPage(session)
        self.pages = Pages(
            "Pages",
            {"Edit": lambda: self.edit, "Panel": self._build_panel, "Librarian": self._build_librarian}
            | {title: partial(self._build_document_page, title) for title in _DOCUMENT_PAGES},
        )
        self.header = Header(session, actions)
        self.setMenuWidget(holding(row(column(None, menu_bar, None, gap=0), None, self.pages.tabs, None, None)))
        self.play_bar = PlayBar(session.playing)
        self.status = StatusBar(session, Button.of(actions["keys"], glyph="keys", role="quiet"))
        layout = column(self.header, self.notices, (self.pages, 1), self.play_bar, self.status, gap=5)
        layout.setContentsMargins(6, 3, 6, 0)
        self.setCentralWidget(scrolling(holding(layout)))  # it scrolls only when zoomed past the screen
        self.setMinimumSize(640, 420)
        self.setAcceptDrops(True)
        self.look.restore(self, self.edit, browser=self.edit.browser, keys=self.play_bar)
        if (page := session.settings.get("page", "")) in DETAILS:
            self.edit.details.open(page)
        self._connect_signals()
        self.notices.start()
        self.commands.refresh()
        self._show_title()
        self.setFocus()

    def _build_panel(self) -> QWidget:
        from cordwright_ui.panel.page import PanelPage

        page = PanelPage(self.session)
        self._tool_windows["panel"] = page.floating
        return page

    def _build_librarian(self) -> QWidget:
        from cordwright_ui.librarian.page import LibrarianPage

        self._librarian = page = LibrarianPage(self.session)
        page.edit_wanted.connect(lambda origin: self.session.tasks.spawn(self._edit(origin)))
        page.model.steps.changed.connect(self.commands.refresh)
        return page

    def _build_document_page(self, title: str) -> QWidget:
        module, name, _ = _DOCUMENT_PAGES[title]
        page: DocumentPage = getattr(importlib.import_module(f"cordwright_ui.setup.{module}"), name)(self.session)
        page.document.history.indexChanged.connect(self.commands.refresh)
        self.document_pages[title] = page
        return page

    def page_for(self, kind: str) -> "DocumentPage":
        title = next(title for title, (*_, kinds) in _DOCUMENT_PAGES.items() if kind in kinds)
        self.pages.open(title)
        return self.document_pages[title]

    @property
    def document_page(self) -> "DocumentPage | None":
        """The setup, arp, map or tuning page, while it is showing."""
        return self.document_pages.get(self.pages.title) if self.document_pages else None

    @property
    def librarian(self) -> "LibrarianPage | None":
        """That page, while it is the one that is showing."""
        return self._librarian if self._librarian and self.pages.title == "Librarian" else None

    def open_librarian(self) -> "LibrarianPage":
        self.pages.open("Librarian")
        assert self._librarian is not None
        return self._librarian

    async def _edit(self, origin: Origin | Patch) -> None:
        if isinstance(origin, Patch):
            await self.page_for(origin.kind).show_patch(origin, "From the librarian")
        elif await self.documents.may_discard():
            self.session.preset.open(origin)
            self.pages.open("Edit")

    def _page_changed(self) -> None:
        if page := self.document_page:
            page.setFocus()  # not on its name, which the keys that play notes would change

    async def store(self) -> None:
        """What the page shows."""
        await (self.document_page or self.documents).store()

    def _connect_signals(self) -> None:
        session, preset = self.session, self.session.preset
        self.pages.tabs.currentChanged.connect(self._page_changed)
        self.documents.other_found.connect(lambda kind, path: session.tasks.spawn(self.page_for(kind).open_path(path)))
        self.header.lcd.clicked.connect(lambda: self.pages.open("Panel"))
        session.following.take_wanted.connect(self.commands.actions["read"].trigger)
        self.edit.browser.preset_wanted.connect(self.documents.open_from)
        self.documents.settled.connect(self.edit.browser.mark_open_preset)
        preset.changed.connect(self._show_title)
        preset.status_changed.connect(self._show_title)
        for signal in (
            preset.status_changed, preset.history.undoTextChanged, preset.history.redoTextChanged,
            self.pages.tabs.currentChanged,
            session.layers.selection_changed, session.layers.copied, session.shelf.changed,
        ):  # fmt: skip
            signal.connect(self.commands.refresh)
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        application.focusChanged.connect(self._focus_moved)

    def start(self, route: Route | None, device: int | None, files: list[Path]) -> None:
        """Connect to the unit that was named, or else to the one that was last chosen."""
        session, remembered = self.session, self.session.settings.get("unit", dict[str, Any]())
        if route is None and all(isinstance(remembered.get(key), str) for key in Route._fields):
            route, known = Route(remembered["input"], remembered["output"]), remembered.get("device")
            device = known if known in range(ANY_DEVICE) else None
        if route:
            session.tasks.spawn(self._connect(route, ANY_DEVICE if device is None else device))
        elif not files:
            self._offer_units("No unit is connected. You can edit files without one.", "info")
        (self.librarian.show_files if self.librarian else self.documents.open_paths)(files)
        self.documents.offer_recovery()
        session.playing.use_keyboard(session.settings.get("keyboard", ""))

    async def _connect(self, route: Route, device: int = ANY_DEVICE) -> None:
        try:
            await self.session.connection.open(route, device)
        except CordwrightError as error:
            self._offer_units(str(error), "error")

    def _offer_units(self, text: str, level: Level) -> None:
        choices = {
            "Connect…": self.commands.actions["connect"].trigger,
            "Try the Demo": lambda: self.session.tasks.spawn(self._connect(DEMO_ROUTE)),
        }
        self.session.notices.post(connection.TOPIC, text, level, choices)

    def _show_title(self, *_changes: object) -> None:
        preset = self.session.preset
        name = visible_name(preset.preset.name).replace("[*]", "[*][*]")  # Qt's own placeholder
        self.setWindowTitle(f"{name}{' *' * preset.modified} – Cordwright")

    async def choose_unit(self) -> None:
        from cordwright_ui.window.connect_dialog import ConnectDialog

        await ConnectDialog(self, self.session).run()

    def rename(self) -> None:
        self.header.name.setFocus()
        self.header.name.selectAll()

    def search_presets(self) -> None:
        if self.librarian:
            self.librarian.active.search.setFocus()
            return
        self.pages.open("Edit")
        if not self.look.shows("browser"):
            self.look.toggle("browser")
        self.edit.browser.search.setFocus()
        self.edit.browser.search.selectAll()

    def show_details(self, title: str) -> None:
        self.pages.open("Edit")
        self.edit.details.open(title)

    def reveal(self, parameter: Parameter) -> None:
        self.pages.open("Edit")
        self.edit.reveal(parameter)

    def show_finder(self) -> None:
        from cordwright_ui.window.finder import Finder

        Finder(self, self.session, self.commands.actions.values(), self.reveal)

    def show_monitor(self) -> None:
        from cordwright_ui.window.monitor import Monitor

        self._show_tool("monitor", lambda: Monitor(self, self.session))

    def show_differences(self) -> None:
        from cordwright_ui.window.differences import Differences

        actions = self.commands.actions
        buttons = (("revert", "Revert All"), ("compare", "A/B"))
        self._show_tool(
            "differences", lambda: Differences(self, self.session, *(Button.of(actions[a], b) for a, b in buttons))
        )

    def _show_tool(self, name: str, build: Callable[[], QWidget]) -> None:
        tool = self._tool_windows[name] = self._tool_windows.get(name) or build()
        tool.show()
        tool.raise_()

    def paintEvent(self, event: QPaintEvent) -> None:
        self.painted.set()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._typing.press(event)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._typing.release(event)

    def _focus_moved(self, _old: QWidget | None, new: QWidget | None) -> None:
        """Where a key's release would not reach us, its note ends now."""
        if new is None or new.window() is not self or isinstance(new, QLineEdit):
            self._typing.release_all()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and not self.isActiveWindow():
            self._typing.release_all()
        super().changeEvent(event)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if event.source() is None and any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        (self.librarian.show_files if self.librarian else self.documents.open_paths)(paths)

    def closeEvent(self, event: QCloseEvent) -> None:
        event.setAccepted(self.finished.is_set())
        if not self.finished.is_set() and (self._closing is None or self._closing.done()):
            self._closing = self.session.tasks.spawn(self._close_if_allowed())

    async def _close_if_allowed(self) -> None:
        for title, page in self.document_pages.items():
            if page.unsaved:
                self.pages.open(title)
            if not await page.may_discard():
                return
        if (not self._librarian or await self._librarian.may_close()) and await self.documents.may_discard():
            await self.shut_down(keep_edits=False)

    async def shut_down(self, *, keep_edits: bool) -> None:
        """With ``keep_edits``, unsaved work is offered again at the next start."""
        try:
            self.look.remember(self, self.edit, self.edit.details.title)
            for page in self.document_pages.values():
                if keep_edits:
                    page.keep_unsaved()
                page.document.history.blockSignals(True)  # a QUndoStack would signal from its destructor
            for window in (self, *self._tool_windows.values()):
                window.hide()
            await self.session.close(keep_edits=keep_edits)
        finally:
            self.finished.set()
