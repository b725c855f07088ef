"""Choosing a slot, seeing what it holds, and writing there."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from typing import Any, NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QDialog, QProgressBar, QPushButton, QWidget

from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library.transfers import WriteTransfer
from cordwright.model.banks import Bank
from cordwright.model.patch import Patch, in_quotes
from cordwright_ui.editing.slot_entries import slot_entries
from cordwright_ui.editing.writing import write_or_fail
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.first_backup import may_write
from cordwright_ui.widgets.basics import Item, column, label, row, search_field
from cordwright_ui.widgets.dialogs import run_dialog
from cordwright_ui.widgets.lists import EntryList
from cordwright_ui.widgets.name_field import NameEntry
from cordwright_ui.widgets.theme import theme

_NO_SLOT = "Choose a slot in the list."
_FORGETFUL = "The demo unit forgets everything when Cordwright closes. To keep a sound, save it as a file."
_REFRESH_INTERVAL = 0.2


class Stored(NamedTuple):
    number: int
    sent: Patch
    """With the name that was typed. The editor takes that name only now that the slot holds it."""
    held: Patch
    """As the slot holds it."""


class StoreDialog(QDialog):
    """Only the highlighted slot is ever written."""

    stored = Signal(object)
    """A ``Stored``, just before the connection's ``slots_written``."""

    def __init__(
        self,
        parent: QWidget,
        connection: Connection,
        bank: Bank,
        patch: Patch,
        cautions: Sequence[str] = (),
        for_slot: Callable[[Patch, int], Patch] = lambda patch, _number: patch,
    ) -> None:
        super().__init__(parent)
        self._connection, self._bank, self._window, self._for_slot = connection, bank, parent, for_slot
        self._notices, self._tasks, _ = connection.services
        unit = connection.require_banks()
        self.has_begun_writing = False
        self._work: asyncio.Task[Any] | None = None
        self.patch, self._is_writing = patch, False
        self._described: int | None = None
        """The slot of which ``outcome`` speaks."""
        self.setWindowTitle("Store on the Unit")
        self.heading = label(f"Store on the {unit.title}", "title", wrap=True)
        self.name = NameEntry(patch.name, FAMILIES[patch.family].name_length(patch))
        self.search = search_field("Search slots by name or number")
        self.slots = EntryList("User slots", self.search)
        self.outcome, self.problem = label(_NO_SLOT, wrap=True), label(role="error", wrap=True)
        self._progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.store, cancel = QPushButton("Store"), QPushButton("Cancel")
        said = (*cautions, unit.caution(bank), _FORGETFUL * connection.is_demo)
        warnings = [label(words, "warning", wrap=True) for words in said if words]
        below: tuple[Item, ...] = (*warnings, self.outcome, self.problem, self._progress, row(None, cancel, self.store))
        above = (
            self.heading,
            row(label(f"Name of the {patch.kind}"), (self.name, 1), gap=8),
        )
        self.setLayout(column(*above, self.search, (self.slots, 1), *below, gap=8, margin=14))
        self.resize(theme.px(420), theme.px(520))
        self._progress.hide()
        self.problem.hide()
        self.store.setDefault(True)
        self.store.setEnabled(False)
        self.store.clicked.connect(self._start_storing)
        cancel.clicked.connect(self.reject)
        self.slots.marked.connect(self._follow_selection)
        self.slots.stepped.connect(self._slot_chosen)
        self.slots.chosen.connect(lambda _number: self.store.click())
        self.search.setFocus()

    def label(self, number: int) -> str:
        return FAMILIES[self.patch.family].label(self._bank.kind, number)

    def _fill(self) -> None:
        self.slots.set_entries(slot_entries(self._connection, self._bank))
        self.slots.rows.has_categories = any(entry.category for entry in self.slots.entries)

    def _learn(self, number: int, name: str) -> None:
        if names := self._connection.slot_names:
            names.learn(self._bank, number, name)

    async def _name_in(self, number: int) -> str:
        """Asked afresh, as the list may be out of date."""
        self._learn(number, name := await self._connection.require_banks().read_name(self._bank, number))
        return name

    async def _write(self, number: int, patch: Patch) -> None:
        unit = self._connection.require_banks()  # afresh, as it may have been lost and found while this was open
        fitted, losses = await unit.fit(self._bank, self._for_slot(patch, number), number)
        self.outcome.setText("Keeping a copy of what is there, writing, and reading back…")
        writing = WriteTransfer({(self._bank, number): fitted})
        try:
            await write_or_fail(writing, unit, self._notices, losses)
        finally:
            self.has_begun_writing |= bool(writing.written)
        self._learn(number, fitted.name)
        self.stored.emit(Stored(number, patch, fitted))
        self._connection.slots_written.emit({(self._bank, number): fitted})
        place = self._bank.slot_title(self.label(number))
        self._notices.remarked.emit(f"Stored {in_quotes(patch.name)} in {place}, and read it back.")

    async def run(self, number: int | None) -> bool:
        """It starts on that slot, if the bank has it. True if the patch was stored."""
        if not await may_write(self._window, self._connection) or not (names := self._connection.slot_names):
            self.deleteLater()
            return False
        is_open = True
        fill_soon = self._tasks.throttled(_REFRESH_INTERVAL, lambda: self._fill() if is_open else None)
        names.changed.connect(fill_soon)
        names.want(self._bank)
        self._fill()
        if number in self._bank.numbers:
            self.slots.select(number)
            self.slots.scrollTo(self.slots.currentIndex(), QAbstractItemView.ScrollHint.PositionAtCenter)
        try:
            stored = await run_dialog(self)
        finally:
            is_open = False
            names.changed.disconnect(fill_soon)
            if self._work:
                self._work.cancel()
        if self.has_begun_writing and not stored:
            text = "Storing did not finish, so check that slot. What it held is under File > Show Safety Copies."
            self._notices.post("store", text, "warning")
        return stored

    def _attempt(self, work: Callable[[], Awaitable[None]]) -> None:
        async def guarded() -> None:
            try:
                await work()
            except CordwrightError as error:
                self.problem.setText(str(error))
                self.problem.show()
                self._set_writing(False)

        if self._work:
            self._work.cancel()
        self.problem.hide()
        self._work = self._tasks.spawn(guarded())

    def _slot_chosen(self, number: int) -> None:
        if self.problem.isVisible():
            self._described = None  # choosing it again tries again
        self.slots.select(number)

    def _follow_selection(self) -> None:
        number = self.slots.key
        if self._is_writing or number == self._described:
            return

        async def describe() -> None:
            if number is not None:
                name = await self._name_in(number)
                self.outcome.setText(
                    f"This replaces {self.label(number)} {in_quotes(name)}. A copy of that is kept on this computer."
                )
                self.store.setEnabled(number == self._described)

        self._described = number
        self.store.setEnabled(False)
        self.outcome.setText(_NO_SLOT if number is None else f"Looking at slot {self.label(number)}…")
        self._attempt(describe)

    def _set_writing(self, is_writing: bool) -> None:
        self._is_writing = is_writing
        self._progress.setVisible(is_writing)
        for widget in (self.slots, self.search, self.name):
            widget.setEnabled(not is_writing)
        self.store.setEnabled(not is_writing and self.slots.key is not None)

    def _named_patch(self) -> Patch:
        patch, name = self.patch, self.name.text().rstrip(" ")
        return patch if name == patch.name.rstrip(" ") else FAMILIES[patch.family].renamed(patch, name)

    def _start_storing(self) -> None:
        if (number := self.slots.key) is None:
            return

        async def store() -> None:
            await self._write(number, self._named_patch())
            self.accept()

        self._set_writing(True)
        self._attempt(store)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not event.isAutoRepeat():  # Ctrl+Enter opens this dialog, and may still be held
            super().keyPressEvent(event)
