"""Choosing a slot, seeing what it holds, and writing there."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

from PySide6.QtWidgets import QAbstractItemView, QDialog, QProgressBar, QPushButton, QWidget

from cordwright.errors import CordwrightError
from cordwright.library.transfers import Writing
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch, in_quotes
from cordwright_ui.documents.writing import write_or_fail
from cordwright_ui.models.session import Session
from cordwright_ui.widgets.basics import Item, column, label, row, search_field
from cordwright_ui.widgets.dialogs import run_dialog
from cordwright_ui.widgets.lists import EntryList
from cordwright_ui.widgets.theme import theme

_FORGETFUL = "The demo unit forgets everything when Cordwright closes. To keep a sound, save it as a file."


class SlotDialog(QDialog):
    """Subclasses fill ``slots``, name what a slot holds, and write it."""

    def __init__(self, parent: QWidget, session: Session, heading: str, cautions: list[str]) -> None:
        super().__init__(parent)
        self.session, self._window = session, parent
        self.has_begun_writing = False
        self._work: asyncio.Task[Any] | None = None
        self._number = 0
        self.setWindowTitle("Store on the Unit")
        self.search = search_field("Search slots by name or number")
        self.slots = EntryList("User slots", self.search)
        self.outcome, self.problem = label("Choose a slot.", wrap=True), label(role="error", wrap=True)
        self._progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.store, cancel = QPushButton("Store"), QPushButton("Cancel")
        warnings = [
            label(words, "warning", wrap=True) for words in cautions + [_FORGETFUL] * session.connection.is_demo
        ]
        below: tuple[Item, ...] = (*warnings, self.outcome, self.problem, self._progress, row(None, cancel, self.store))
        self.setLayout(column(label(heading, "title"), self.search, (self.slots, 1), *below, gap=8, margin=14))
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

    def label(self, number: int) -> str:
        """What the unit calls a slot."""
        return f"{number:03}"

    async def name_in(self, number: int) -> str:
        """Asked afresh, as the list may be out of date."""
        raise NotImplementedError

    async def write(self, number: int) -> None:
        raise NotImplementedError

    async def write_checked(self, unit: Banks, bank: Bank, number: int, patch: Patch) -> Patch:
        """For ``write``. It returns the patch as the slot now holds it."""
        fitted, losses = await unit.fit(bank, patch, number)
        self.outcome.setText("Keeping a copy of what is there, writing, and reading back…")
        writing = Writing({(bank, number): fitted})
        try:
            await write_or_fail(writing, unit, self.session.notices, losses)
        finally:
            self.has_begun_writing |= bool(writing.written)
        return fitted

    async def run_from(self, number: int | None) -> bool:
        """True if it was stored."""
        from cordwright_ui.librarian.transfers import may_write

        if not await may_write(self._window, self.session):
            self.deleteLater()
            return False
        if number is not None:
            self._slot_chosen(number)
            self.slots.scrollTo(self.slots.currentIndex(), QAbstractItemView.ScrollHint.PositionAtCenter)
        try:
            stored = await run_dialog(self)
        finally:
            if self._work:
                self._work.cancel()
        if self.has_begun_writing and not stored:
            text = "Storing did not finish, so check that slot. What it held is under File > Show Safety Copies."
            self.session.notices.post("store", text, "warning")
        return stored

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
        self._work = self.session.tasks.spawn(guarded())

    def _slot_chosen(self, number: int) -> None:
        async def name_what_is_replaced() -> None:
            name = await self.name_in(number)
            self.outcome.setText(
                f"This replaces {self.label(number)} {in_quotes(name)}. A copy of that is kept on this computer."
            )
            self.store.setEnabled(True)

        self._number = number
        self.slots.select(number)
        self.store.setEnabled(False)
        self.outcome.setText(f"Looking at slot {self.label(number)}…")
        self._attempt(name_what_is_replaced)

    def _set_busy(self, busy: bool) -> None:
        self._progress.setVisible(busy)
        for widget in (self.store, self.slots, self.search):
            widget.setEnabled(not busy)

    def _start_storing(self) -> None:
        async def store() -> None:
            await self.write(self._number)
            self.accept()

        self._set_busy(True)
        self._attempt(store)
