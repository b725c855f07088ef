"""The Console page: the kinds of data, two lists of the chosen kind, and the chosen record."""

import asyncio
from collections.abc import Callable, Coroutine, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QMenu

from cordwright.devices.yamaha import kinds
from cordwright.devices.yamaha.client import Client
from cordwright.devices.yamaha.consoles import Use
from cordwright.devices.yamaha.record import FAMILY
from cordwright.errors import CordwrightError
from cordwright.model.patch import Patch
from cordwright_ui.editing.page import Page
from cordwright_ui.families.yamaha.details import Details, Heading
from cordwright_ui.families.yamaha.kind_list import KindList, kind_counts
from cordwright_ui.families.yamaha.preview import Preview
from cordwright_ui.families.yamaha.record_pane import RecordPane
from cordwright_ui.families.yamaha.record_reader import RecordReader, area_shown
from cordwright_ui.librarian.actions import Selection
from cordwright_ui.librarian.transfers import Transfers
from cordwright_ui.places.file_place import FilePlace
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import DropPosition
from cordwright_ui.places.staged import UnitBank
from cordwright_ui.rack.connection import Connection
from cordwright_ui.services.commands import Handler
from cordwright_ui.services.sound_files import choose_sounds
from cordwright_ui.widgets.basics import Button, Card, Line, column, holding, row


class ConsolePage(Page):
    uses_librarian = stores = True

    def __init__(self, connection: Connection, librarian: Librarian) -> None:
        super().__init__()
        self._connection, self._librarian, tasks = connection, librarian, connection.services.tasks
        self._spawn = tasks.spawn
        self.kind = kinds.EQ
        self.reader = RecordReader(connection, librarian.places_of(connection))
        self.transfers, self.kinds = Transfers(self, librarian, "Send"), KindList()
        self.panes = tuple(RecordPane(connection, librarian, self.reader, side) for side in ("left", "right"))
        self.active = self.panes[0]
        works: dict[str, Callable[[], Coroutine[Any, Any, None]]] = {
            "Rename…": self._rename, "Export…": lambda: self.selection().export(),
            "Add to Library": self._add_to_library, "Open File…": self._open_files,
            "Back Up…": partial(self.transfers.back_up, connection),
            "Restore…": partial(self.transfers.restore, connection),
        }  # fmt: skip
        self.buttons = {name: Button(name, partial(self._start, work)) for name, work in works.items()}
        buttons = list(self.buttons.values())
        self.details, self._heading, self._summary = Details(*buttons[:3]), Heading(17), Line()
        self._preview = Preview(self.details, self.reader, tasks)
        self.bar = holding(row((column(self._heading, self._summary, gap=0, margin=2), 1), *buttons[3:]))
        self.setLayout(row(Card("", column(self.kinds)), *((each, 33) for each in self.panes), (self.details, 46)))
        self._refresh_soon = tasks.throttled(0.1, self._refresh)
        self._had_console = False
        for pane in self.panes:
            self._connect(pane)
        self.kinds.chosen.connect(self.show_kind)
        self.reader.changed.connect(self._refresh_soon)
        self._librarian.places_changed.connect(self._places_changed)
        self._places_changed()
        self._activate(self.active)

    def _start(self, work: Callable[[], Coroutine[Any, Any, None]]) -> None:
        self._spawn(work())

    def _connect(self, pane: RecordPane) -> None:
        pane.changed.connect(self._refresh_soon)
        pane.chooser.activated.connect(pane.table.setFocus)
        pane.write_wanted.connect(lambda place: self._spawn(self.transfers.write(place)))
        pane.chooser.activated.connect(self._read_shown)
        pane.table.focused.connect(partial(self._activate, pane))
        pane.table.pressed.connect(lambda: self._activate(pane))
        pane.table.selectionModel().selectionChanged.connect(lambda: self._show_selection())
        pane.table.opened.connect(lambda: self._spawn(self._rename()))
        pane.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        pane.table.customContextMenuRequested.connect(partial(self._offer_menu, pane))

    @property
    def commands(self) -> Mapping[str, Handler]:
        return {
            "rename": Handler(self._rename),
            "search": Handler(lambda: self.active.search.setFocus()),
            "read": Handler(lambda: self.active.request.click()),
            "send": Handler(self.store),
            "revert": Handler(lambda: self.active.revert.click()),
            "cut": Handler(lambda: self.selection().copy(cut=True)),
            "copy": Handler(lambda: self.selection().copy()),
            "paste": Handler(lambda: self.selection().paste()),
        }

    def _places_changed(self) -> None:
        has_console = bool(self.reader.banks_of(kinds.SCENE))
        arrived, self._had_console = has_console and not self._had_console, has_console
        if arrived and isinstance(self.panes[0].place, FilePlace):
            self.panes[1].show_place(self.kind, self.panes[0].place)
        self.show_kind(self.kind, afresh=arrived)

    def show_kind(self, kind: kinds.Kind, *, afresh: bool = False) -> None:
        """Each list stays on its file, bin or part of the console, as far as this kind has one."""
        self.kind, banks = kind, self.reader.banks_of(kind)
        live = [each for each in banks[1:] if (area := area_shown(each)) and area.use in (Use.STRIP, Use.CURRENT)]
        for pane, usual in zip(self.panes, (banks, live), strict=True):
            place, was = pane.place, area_shown(pane.place)
            by_default = pane.is_on_default or (afresh and (pane is self.panes[0] or not isinstance(place, FilePlace)))
            if was:
                place = next((each for each in banks if (area := area_shown(each)) and area.name == was.name), place)
            if by_default or place not in (banks if was else self._librarian.places):
                place = usual[0] if usual else self._librarian.library
                pane.show_place(kind, place, by_default=True)
            else:
                pane.show_place(kind, place)
        self._read_shown()
        self._refresh()

    def _read_shown(self) -> None:
        self.reader.read_first(pane.place for pane in self.panes)

    def _activate(self, active: RecordPane) -> None:
        self.active = active
        for pane in self.panes:
            pane.is_active = pane is active
            pane.update()
        self._show_selection()

    def _refresh(self) -> None:
        client, place = self._connection.unit, self.panes[0].place
        self.kinds.show_counts(kind_counts(self.reader, place), self.kind)
        subject = f"{place.unit.model} libraries" if isinstance(place, UnitBank) else place.title
        self.setWindowTitle(subject)
        self._heading.set_text(subject)
        own = [
            each
            for each in self._librarian.unwritten
            if not isinstance(each, UnitBank) or each.connection is self._connection
        ]
        waiting = ", ".join(each.title for each in own)
        state = f"MIDI channel {client.device + 1}" if isinstance(client, Client) else "No console is connected"
        self._summary.set_text(f"Changes are waiting in {waiting}" if waiting else state, warning=bool(waiting))
        for name in ("Back Up…", "Restore…"):
            self.buttons[name].setEnabled(self._connection.online_as(Client) is not None)
        self._show_selection()

    def _show_selection(self) -> None:
        self._preview.show_selection(self.active)
        selection, record = self.selection(), self.details.record
        has_records = any(card.name for card in selection.cards)
        self.buttons["Rename…"].setEnabled(selection.can_rename and bool(record and record.can_be_renamed))
        self.buttons["Export…"].setEnabled(has_records)
        self.buttons["Add to Library"].setEnabled(has_records and not selection.is_in_library)

    def selection(self, pane: RecordPane | None = None) -> Selection:
        return Selection(self, self._librarian, pane or self.active)

    def record_menu(self) -> QMenu:
        menu, other = QMenu(self), self.panes[self.active is self.panes[0]]
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.selection().fill(menu, self.selection(other), lambda place: other.show_place(self.kind, place))
        return menu

    def _offer_menu(self, pane: RecordPane, point: QPoint) -> None:
        self._activate(pane)
        self.record_menu().popup(pane.table.viewport().mapToGlobal(point))

    async def _rename(self) -> None:
        record = self.details.record
        if record and record.address.kind.is_titled and not record.can_be_renamed:
            raise CordwrightError(f'"{record.name}" has no inner checksum of the known form. Rename it on the console.')
        await self.selection().rename()

    async def _add_to_library(self) -> None:
        if (selection := self.selection()).rows:
            await selection.copy_to(self._librarian.library, DropPosition(0))
            self._connection.services.notices.remarked.emit("Added to the library.")

    @property
    def store_title(self) -> str:
        return "Send Changes…"

    async def store(self) -> None:
        if not (waiting := [each.place for each in (self.active, *self.panes) if each.place.staged_count]):
            raise CordwrightError("Neither list has changes. Drag a record to a slot, or rename one, first.")
        await self.transfers.write(waiting[0])

    async def _open_files(self) -> None:
        for path in await choose_sounds(self, self._connection.services.settings, "Open a Bulk Dump"):
            await self.open_path(path)

    async def open_path(self, path: Path) -> None:
        if place := await self._librarian.open_file(await asyncio.to_thread(path.absolute)):
            held = [kinds.keyed(card.kind) for card in place.cards if card.family == FAMILY and card.name]
            pane = self.panes[self._had_console]
            pane.show_place(self.kind, place)
            self.show_kind(held[0] if held and self.kind not in held else self.kind)
            pane.table.setFocus()

    async def show_patch(self, patch: Patch, title: str) -> None:
        kind, pane = kinds.keyed(patch.kind), self.panes[0]
        self.show_kind(kind)
        pane.show_place(kind, next((each for each in pane.places if each.title == title), pane.place))
        self._read_shown()
        for line, at in enumerate(pane.table.rows.shown):
            if pane.place.cards[at].name == patch.name and pane.place.number(at) in (None, patch.number):
                pane.table.selectRow(line)
                break
        self._activate(pane)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if self.active.table.hasFocus() and event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self._spawn(self.selection().delete())
        else:
            event.ignore()
