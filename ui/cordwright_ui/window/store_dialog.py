"""Choosing a user slot, and writing the preset there."""

import asyncio
from collections.abc import Awaitable, Callable
from dataclasses import replace
from typing import Any

from PySide6.QtWidgets import QAbstractItemView, QDialog, QProgressBar, QPushButton, QWidget

from cordwright.devices.proteus2000.converting import losses
from cordwright.devices.proteus2000.presets import roms_needed
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import USER_ROM, NameKind, Slot
from cordwright.devices.proteus2000.tables.models import rom_title
from cordwright.errors import CordwrightError
from cordwright.library.copies import keep_copy
from cordwright_ui.models.preset import Origin
from cordwright_ui.models.session import Session
from cordwright_ui.models.shelf import slot_title
from cordwright_ui.widgets.basics import column, label, row, search_field
from cordwright_ui.widgets.dialogs import run_dialog
from cordwright_ui.widgets.lists import EntryList
from cordwright_ui.widgets.theme import theme


class StoreDialog(QDialog):
    def __init__(self, parent: QWidget, session: Session) -> None:
        super().__init__(parent)
        self._session, self._preset = session, session.preset.preset
        self._client = session.connection.require()
        self._work: asyncio.Task[Any] | None = None
        self._has_begun_writing = False
        self.setWindowTitle("Store on the Unit")
        self.search = search_field("Search slots by name or number")
        self.slots = EntryList("User slots", self.search)
        self.outcome, self.problem = label("Choose a slot.", wrap=True), label(role="error", wrap=True)
        self._progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.store, cancel = QPushButton("Store"), QPushButton("Cancel")
        heading = label(f'Store "{self._preset.name}" on the {self._client.model}', "title")
        cautions = [label(words, "warning", wrap=True) for words in self._cautions()]
        below = (*cautions, self.outcome, self.problem, self._progress)
        self.setLayout(
            column(heading, self.search, (self.slots, 1), *below, row(None, cancel, self.store), gap=8, margin=14)
        )
        self.resize(theme.px(420), theme.px(520))
        self._progress.hide()
        self.problem.hide()
        self.store.setDefault(True)
        self.store.setEnabled(False)
        self.store.clicked.connect(self._start_storing)
        cancel.clicked.connect(self.reject)
        self.slots.stepped.connect(self._slot_chosen)
        self.slots.chosen.connect(
            lambda number: self.store.click() if number == self.slots.key else self._slot_chosen(number)
        )

    def _cautions(self) -> list[str]:
        names = self._session.connection.names
        dropped = losses(self._preset, self._client.as_held(self._preset).layout)
        missing = [rom_title(rom) for rom in sorted(roms_needed(self._preset)) if not names.fitted(rom)]
        cautions = {
            f"On this model it loses {'; '.join(dropped[:6])}.": dropped,
            f"It needs {' and '.join(missing)}, which this unit does not have.": missing,
            "The demo unit forgets everything when Cordwright closes. To keep a sound, save it as a file.": (
                self._session.connection.is_demo
            ),
        }
        return [words for words, applies in cautions.items() if applies]

    async def run(self) -> None:
        session, slot = self._session, self._session.preset.origin.slot
        is_open = True

        def fill() -> None:
            if is_open:
                self.slots.set_entries(session.shelf.entries(USER_ROM))

        fill_soon = session.tasks.throttled(0.2, fill)
        session.connection.names.learnt.connect(fill_soon)
        session.connection.names.read_list(NameKind.PRESET, USER_ROM)
        fill()
        if slot and slot.rom == USER_ROM:
            self._slot_chosen(slot.number)
            self.slots.scrollTo(self.slots.currentIndex(), QAbstractItemView.ScrollHint.PositionAtCenter)
        try:
            stored = await run_dialog(self)
        finally:
            is_open = False
            session.connection.names.learnt.disconnect(fill_soon)
            if self._work:
                self._work.cancel()
        if self._has_begun_writing and not stored:
            text = "Storing did not finish, so check that slot. What it held is under File > Show Safety Copies."
            session.notices.post("store", text, "warning")

    def _attempt(self, work: Callable[[], Awaitable[None]]) -> None:
        async def guarded() -> None:
            try:
                await work()
            except CordwrightError as error:
                self.problem.setText(str(error))
                self.problem.show()
                self._set_busy(False)

        if self._work:
            self._work.cancel()
        self.problem.hide()
        self._work = self._session.tasks.spawn(guarded())

    def _slot_chosen(self, number: int) -> None:
        async def name_what_is_replaced() -> None:
            # Asked afresh, as the list may come from the cache.
            name = await self._session.connection.require().read_name(NameKind.PRESET, Slot(number))
            self._session.connection.names.learn(NameKind.PRESET, Slot(number), name)
            self.outcome.setText(f'This replaces {number:03} "{name}". A copy of that is kept on this computer.')
            self.store.setEnabled(True)

        self._slot = Slot(number)
        self.slots.select(number)
        self.store.setEnabled(False)
        self.outcome.setText(f"Looking at slot {number:03}…")
        self._attempt(name_what_is_replaced)

    def _set_busy(self, busy: bool) -> None:
        self._progress.setVisible(busy)
        for widget in (self.store, self.slots, self.search):
            widget.setEnabled(not busy)

    def _start_storing(self) -> None:
        self._set_busy(True)
        self._attempt(self._store)

    def _keep(self, old: PresetDump) -> None:
        keep_copy(f"{self._client.model} slot {old.slot.number:03} {old.preset.name}", old.for_file().encode())
        self._has_begun_writing = True
        self.outcome.setText("Writing, and reading back…")

    async def _store(self) -> None:
        session, slot = self._session, self._slot
        self.outcome.setText("Keeping a copy of what is there…")
        stored = await session.connection.require().store(self._preset, slot.number, self._keep)
        session.connection.names.learn(NameKind.PRESET, slot, stored.preset.name)
        origin = Origin(replace(stored.for_file(), preset=self._preset), slot_title(slot), slot)
        session.preset.now_stored_at(origin)
        session.notices.remarked.emit(f'Stored "{stored.preset.name}" in {slot_title(slot)}, and read it back.')
        self.accept()
