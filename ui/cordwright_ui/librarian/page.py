"""The Librarian page: the places at the left, and two panes."""

import asyncio
from collections.abc import Callable, Coroutine, Mapping
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QEvent, QPoint, Qt, Signal
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from cordwright.devices.registry import ANATOMIES, FAMILIES
from cordwright.library import exporting
from cordwright.library.counting import counted
from cordwright_ui.librarian.actions import Selection
from cordwright_ui.librarian.details import Details
from cordwright_ui.librarian.pane import Pane
from cordwright_ui.librarian.sidebar import Row, Sidebar
from cordwright_ui.librarian.transfers import Transfers
from cordwright_ui.places.file_place import FilePlace
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import Place
from cordwright_ui.rack.connection import Connection
from cordwright_ui.services.commands import Handler
from cordwright_ui.services.recent import last_folder
from cordwright_ui.services.sound_files import choose_sounds
from cordwright_ui.widgets.basics import Button, Card, column, menu_text, row
from cordwright_ui.widgets.dialogs import Role, ask, choose_folder

_DETAILS_DELAY = 0.05
"""A held arrow key passes over most sounds."""


class LibrarianPage(QWidget):
    edit_wanted = Signal(object)
    """A ``PatchToEdit``."""

    def __init__(self, model: Librarian) -> None:
        super().__init__()
        self.model, self._services, self._spawn = model, model.services, model.services.tasks.spawn
        self.transfers = Transfers(self, model)
        self.sidebar = Sidebar(model)
        self.panes = (Pane(model, "left"), Pane(model, "right"))
        self.details = Details(model)
        self._show_details_soon = self._services.tasks.throttled(_DETAILS_DELAY, self._show_details)
        self.active, self._has_shown_a_bank = self.panes[0], False
        commands = {"Import…": self.import_files, "Open File…": self.open_files, "New Bin": self.new_bin}
        self.buttons = {name: Button(name, partial(self._start, work)) for name, work in commands.items()}
        self._for_a_unit = {"Back Up…": self.transfers.back_up, "Restore…": self.transfers.restore}
        self.buttons |= {name: Button(name, partial(self._choose_unit, name)) for name in self._for_a_unit}
        first, second, new_bin, *for_unit = self.buttons.values()
        compare = Button("Compare…", self.offer_comparisons, tip="Compare two sounds, or all that the two panes show")
        batch = Button("Batch Edit…", self.batch_edit, tip="Change one parameter in all the selected presets")
        self.buttons |= {"Compare…": compare, "Batch Edit…": batch}
        for button in self.buttons.values():
            button.setSizePolicy(self.sidebar.sizePolicy().horizontalPolicy(), button.sizePolicy().verticalPolicy())
        tools = row(compare, batch, gap=4)
        side = Card(
            "", column((self.sidebar, 1), new_bin, tools, row(first, second, gap=4), row(*for_unit, gap=4), gap=4)
        )
        self.setLayout(row((side, 18), (column((row(*((pane, 1) for pane in self.panes)), 1), self.details), 100)))
        for pane in self.panes:
            pane.table.focused.connect(partial(self._activate, pane))
            for signal in (
                pane.table.selectionModel().selectionChanged,
                pane.table.rows.modelReset,
                pane.table.rows.dataChanged,
            ):
                signal.connect(self._show_details_soon)
            pane.chooser.activated.connect(pane.table.setFocus)
            pane.table.opened.connect(lambda row, pane=pane: self._spawn(self._edit(pane.place, row), "Fetching"))
            pane.table.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
            pane.table.customContextMenuRequested.connect(partial(self._offer_menu, pane))
            pane.write_wanted.connect(lambda place: self._spawn(self.transfers.write(place)))
            pane.save_search_wanted.connect(lambda query: self._spawn(self.new_bin(query=query)))
        self.sidebar.chosen.connect(lambda place: self.active.show_place(place))
        self.sidebar.menu_wanted.connect(self.fill_place_menu)
        model.places_changed.connect(self._connection_changed)
        model.places_changed.connect(self._show_details_soon)
        self._connection_changed()
        self._activate(self.panes[0])

    @property
    def commands(self) -> Mapping[str, Handler]:
        spawn = self._spawn
        return {
            "cut": Handler(lambda: spawn(self.selection().copy(cut=True), "Fetching the sounds")),
            "copy": Handler(lambda: spawn(self.selection().copy(), "Fetching the sounds")),
            "paste": Handler(lambda: spawn(self.selection().paste(), "Pasting"), lambda: self.model.clipboard),
            "rename": Handler(lambda: self.selection().rename()),
            "fit": Handler(self.fit),
            "search": Handler(lambda: self.active.search.setFocus()),
        }

    def _start(self, work: Callable[..., Coroutine[Any, Any, None]], *arguments: object) -> None:
        self._spawn(work(*arguments))

    def _choose_unit(self, name: str) -> None:
        units, work = self.model.connected, self._for_a_unit[name]
        if len(units) == 1:
            self._start(work, units[0].connection)
            return
        menu = self._new_menu()
        for unit in units:
            self._add_transfer(menu, menu_text(unit.title), name, unit.connection)
        self._pop_up(menu, name)

    def _add_transfer(self, menu: QMenu, text: str, name: str, connection: Connection) -> None:
        action = menu.addAction(text, partial(self._start, self._for_a_unit[name], connection))
        action.setEnabled(connection.online_unit is not None and not connection.transfer)

    def _new_menu(self) -> QMenu:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        return menu

    def _pop_up(self, menu: QMenu, button: str) -> None:
        menu.popup(self.buttons[button].mapToGlobal(QPoint(0, -menu.sizeHint().height())))

    def _connection_changed(self) -> None:
        for name in self._for_a_unit:
            self.buttons[name].setEnabled(any(each.online_unit for each in self.model.rack.connections))
        banks = self.model.unit_for(None).banks or self.model.banks
        if banks and not self._has_shown_a_bank and self.panes[1].place is self.model.library:
            self.panes[1].show_place(banks[0])
        self._has_shown_a_bank = bool(banks)

    def _activate(self, active: Pane) -> None:
        self.active = active
        for pane in self.panes:
            pane.is_active = pane is active
            pane.update()
        self._show_details_soon()

    def _show_details(self) -> None:
        self.details.show_rows(self.active.place, self.active.table.selected())

    @property
    def _other(self) -> Pane:
        return self.panes[self.active is self.panes[0]]

    def selection(self, pane: Pane | None = None) -> Selection:
        return Selection(self, self.model, pane or self.active)

    def sound_menu(self) -> QMenu:
        menu, selection = self._new_menu(), self.selection()
        edit = menu.addAction("Open in the Editor", lambda: self.active.table.opened.emit(selection.rows[0]))
        edit.setEnabled(len(selection.rows) == 1)
        presets = [card for card in selection.cards if card.kind == "preset" and card.family in ANATOMIES]
        similar = menu.addAction("Find Similar Sounds", partial(selection.run, selection.find_similar))
        similar.setEnabled(len(presets) == len(selection.rows) == 1)
        self._fill_comparisons(menu.addMenu("Compare"))
        menu.addAction("Batch Edit…", self.batch_edit).setEnabled(bool(presets))
        if presets:
            menu.addAction("Fit to This Unit…", self.fit)
        if any(card.family in FAMILIES and card.kind in FAMILIES[card.family].remappable for card in selection.cards):
            menu.addAction("Remap ROMs…", self.remap)
        menu.addSeparator()
        selection.fill(menu, self.selection(self._other), self._other.show_place)
        self._offer_names(menu, selection.place)
        return menu

    def _fill_comparisons(self, menu: QMenu) -> None:
        from cordwright_ui.librarian.compare_commands import CompareCommands

        left, right = map(self.selection, self.panes)
        CompareCommands(self, self.model).fill(menu, left, right, self.selection())

    def offer_comparisons(self) -> None:
        self._fill_comparisons(menu := self._new_menu())
        self._pop_up(menu, "Compare…")

    def batch_edit(self) -> None:
        from cordwright_ui.librarian.batch_editing import batch_edit

        self._spawn(batch_edit(self, self.model, self.active.place, self.active.table.selected()), "Fetching")

    def fit(self) -> None:
        from cordwright_ui.librarian.between_roms import fit_selected

        self._spawn(fit_selected(self, self.model, self.active.place, self.active.table.selected()), "Fetching")

    def remap(self) -> None:
        from cordwright_ui.librarian.between_roms import remap_selected

        self._spawn(remap_selected(self, self.model, self.active.place, self.active.table.selected()), "Fetching")

    def _offer_names(self, menu: QMenu, place: Place | None) -> None:
        from cordwright_ui.librarian.daw_names import can_export, export_place

        if place and can_export(place):
            menu.addAction("Export Names for a DAW…", lambda: self._spawn(export_place(self, self._services, place)))

    def _offer_menu(self, pane: Pane, point: QPoint) -> None:
        self._activate(pane)
        self.sound_menu().popup(pane.table.viewport().mapToGlobal(point))

    def fill_place_menu(self, menu: QMenu, row: Row | None) -> None:
        place, bin = (row.place, row.bin) if row else (None, None)
        menu.addAction("New Bin", lambda: self._spawn(self.new_bin()))
        if bin and place:
            menu.addAction("New Bin Inside", lambda: self._spawn(self.new_bin(bin.id)))
            menu.addAction("Rename", partial(self.sidebar.rename, place))
            menu.addAction("Move to the Trash", partial(self.sidebar.change, "Delete Bin", bin._replace(trashed=True)))
        elif bin:
            parent = bin.parent if bin.parent in self.model.bins else None
            menu.addAction(
                "Put Back", partial(self.sidebar.change, "Put Back", bin._replace(trashed=False, parent=parent))
            )
        elif isinstance(place, FilePlace):
            menu.addAction("Close the File", partial(self.model.close_file, place)).setEnabled(not place.staged_count)
        elif row and row.connection:
            for name in self._for_a_unit:
                self._add_transfer(menu, name, name, row.connection)
        elif place is self.model.trash:
            menu.addAction("Empty the Trash…", lambda: self._spawn(self._empty_trash()))
        elif place is self.model.library:
            menu.addAction("Import a Folder…", lambda: self._spawn(self.import_folder()))
            menu.addAction("Export the Library…", lambda: self._spawn(self.export_library()))
        self._offer_names(menu, place)

    async def _edit(self, place: Place, row: int) -> None:
        self.edit_wanted.emit(await self.model.opening(place, row))

    async def new_bin(self, parent: int | None = None, query: str | None = None) -> None:
        self.sidebar.rename(await self.model.new_bin(query or "New bin", parent, query))

    def _import(self, paths: list[Path]) -> None:
        if paths:
            self._services.settings.set(folder=str(paths[0].parent))
            self._spawn(self.model.import_paths(paths), "Importing")

    async def import_files(self) -> None:
        self._import(await choose_sounds(self, self._services.settings, "Import into the Library"))

    async def import_folder(self) -> None:
        folder = await choose_folder(self, "Import a Folder", last_folder(self._services.settings))
        self._import([folder] if folder else [])

    async def open_files(self) -> None:
        self.show_files(await choose_sounds(self, self._services.settings, "Open in a Pane"))

    def show_files(self, paths: list[Path]) -> None:
        async def show(paths: list[Path]) -> None:
            for path in paths:
                if place := await self.model.open_file(path):
                    self.active.show_place(place)

        self._spawn(show([path.absolute() for path in paths]), "Opening")

    async def export_library(self) -> None:
        async def export(folder: Path) -> None:
            steps = exporting.export(await self.model.collection.store(), folder)
            while progress := await asyncio.to_thread(next, steps, None):
                self._services.tasks.retitle("Exporting: {} of {}".format(*progress))
            self._services.notices.remarked.emit(f"The library was exported to {folder}")

        if folder := await choose_folder(self, "Export the Library Into", last_folder(self._services.settings)):
            self._spawn(export(folder), "Exporting")

    async def _empty_trash(self) -> None:
        question = f"Delete {counted(self.model.trash.cards)}, and the bins in the trash, for good?"
        answers = {"Cancel": Role.RejectRole, "Delete": Role.DestructiveRole}
        if await ask(self, question, "This cannot be undone. Files on disk are not touched.", answers) == "Delete":
            await asyncio.to_thread((await self.model.collection.store()).empty_trash)
            self.model.steps.forget()
            await self.model.collection.load()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        selection = self.selection()
        if not self.active.table.hasFocus():
            event.ignore()
        elif event.key() in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            selection.run(selection.delete)
        elif event.text() in tuple("012345"):
            selection.run(partial(selection.mark, "Rating", rating=int(event.text())))
        else:
            event.ignore()

    def showEvent(self, event: QShowEvent) -> None:
        self._spawn(self.model.collection.catch_up())

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # while minimised, the unit goes on playing what was chosen
            self.model.audition.stop()

    def event(self, event: QEvent) -> bool:
        if event.type() == QEvent.Type.WindowActivate and self.isVisible():
            self._spawn(self.model.collection.catch_up())
        return super().event(event)
