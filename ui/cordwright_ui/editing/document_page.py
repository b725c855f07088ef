"""A page for a setup, pattern, map or tuning, with a row of buttons for its files and its slots on the unit."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Coroutine, Mapping
from functools import cached_property, partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import QRegularExpression, Qt
from PySide6.QtGui import QHideEvent, QRegularExpressionValidator, QShowEvent
from PySide6.QtWidgets import QWidget

from cordwright import storage
from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library.copies import keep_copy
from cordwright.library.files import read_path
from cordwright.library.plans import lack_of
from cordwright.library.transfers import WriteTransfer
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch
from cordwright_ui.editing.origin import Origin, UnitSlot
from cordwright_ui.editing.patch_document import PatchDocument
from cordwright_ui.editing.patch_page import PatchPage
from cordwright_ui.editing.writing import write_or_fail
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.first_backup import may_write
from cordwright_ui.services.commands import Handler
from cordwright_ui.services.recent import last_folder
from cordwright_ui.services.sound_files import choose_sounds
from cordwright_ui.widgets.basics import Button, Card, Combo, Item, Line, column, row, search_field
from cordwright_ui.widgets.dialogs import Question, Role, ask, run_dialog

Work = Callable[[], Coroutine[Any, Any, object]]
Fetch = Callable[[], Awaitable[Patch]]


class DocumentPage(PatchPage):
    document: PatchDocument
    kinds: tuple[str, ...]

    def __init__(self, connection: Connection, document: PatchDocument) -> None:
        super().__init__(connection, document)
        self.family = FAMILIES[document.patch.family]
        self.buttons: dict[str, Button] = {}
        self.name, self.slot, self.origin = search_field("Name"), Combo(f"The unit's {self.noun}"), Line()
        self._needing_a_unit: list[QWidget] = []
        self.name.setValidator(QRegularExpressionValidator(QRegularExpression("[ -~]*"), self))
        self.name.setMaxLength(self.family.name_length(document.patch))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # a click on a lane takes the keys from the name
        self.name.textEdited.connect(partial(document.rename, gesture=object()))
        self.document.changed.connect(self.show_state)
        self.document.status_changed.connect(self.show_state)
        self.document.status_changed.connect(self.commands_changed)
        self.document.opened.connect(self._show_its_slot)
        connection.changed.connect(self.show_state)
        connection.recalled.connect(self.follow_recall)

    def follow_recall(self) -> None:
        if self.connection.online_unit and self.is_of_the_chosen_slot and not self.document.modified:
            self.read_unasked()

    @cached_property
    def commands(self) -> Mapping[str, Handler]:
        return self.stored_handlers(f"S&how the Stored {self.noun.title()} (A/B)")

    def hideEvent(self, event: QHideEvent) -> None:
        self.document.compare(False)

    def button(self, name: str, work: Work, *, on_unit: bool = False, role: str = "", tip: str = "") -> Button:
        title = name.rstrip("…") if on_unit else ""

        def press() -> None:
            self.document.compare(False)  # it acts on the edited one, which must be the one in view
            self.tasks.spawn(work(), title)

        self.buttons[name] = button = Button(name, press, role=role, tip=tip)
        self._needing_a_unit += [button] * on_unit
        return button

    def assemble(self, body: Item, *unit_tools: Item) -> None:
        files = (
            self.button("Open…", self.open),
            self.button("Save As…", self.save_as),
            self.button("Add to Library", self.add_to_library),
        )
        naming = [(self.name, 2)] if self.name.maxLength() else []
        self.setLayout(column(Card("", row(*naming, (self.origin, 3), *files, *unit_tools, gap=4)), body))
        self.show_state()

    def slot_tools(self, *, numbered: bool = True) -> tuple[Item, ...]:
        self.slot.activated.connect(self._slot_chosen)
        slots = [(self.slot, 2)] if numbered else []
        return (
            *slots,
            self.button("Read", self.read, on_unit=True),
            self.button("Store…", self.store, on_unit=True),
        )

    @property
    def is_of_the_chosen_slot(self) -> bool:
        return self.document.origin.slot == UnitSlot(self.number, self.bank.key)

    def _slot_chosen(self) -> None:
        """While browsing the unit it is read. With edits or a file on the page, it is only where Store will write."""
        if self.document.origin.slot and not self.document.modified:
            self.buttons["Read"].click()

    def status(self) -> str:
        return self.document.title + " · edited" * self.document.modified

    def _lack(self) -> str:
        unit, patch = self.connection.banks, self.document.patch
        missing = lack_of(unit, patch) if unit and patch.kind in unit.family.remappable else ""
        return missing and f"Needs {missing}, which this unit lacks"

    def show_state(self, *_changes: object) -> None:
        if self.name.text().rstrip() != self.document.patch.name:
            self.name.setText(self.document.patch.name)
        lack = self._lack()
        status = f"This is the stored {self.noun} (A/B)" if self.document.comparing else self.status()
        self.origin.set_text(" · ".join(filter(None, (lack, status))), warning=self.unsaved or bool(lack))
        for widget in self._needing_a_unit:
            widget.setEnabled(self.connection.online_unit is not None)

    @property
    def folder(self) -> Path:
        return last_folder(self.settings)

    @property
    def unit(self) -> Banks:
        return self.connection.require_banks()

    @property
    def bank(self) -> Bank:
        return next(each for each in self.unit.banks if each.kind == self.kinds[0])

    def keep_unsaved(self) -> None:
        """For when there is no time to ask. It then shows in the librarian's History."""
        with contextlib.suppress(storage.FileError):
            if self.unsaved:
                keep_copy(f"unsaved {self.noun} {self.document.patch.name}", self.document.patch.data)
        with contextlib.suppress(storage.FileError):
            super().keep_unsaved()

    def close_down(self, *, keep_edits: bool) -> None:
        if keep_edits:
            self.keep_unsaved()
        super().close_down(keep_edits=keep_edits)

    def _show_its_slot(self) -> None:
        patch = self.document.patch
        if patch.number is not None and 0 <= patch.number < self.slot.count():
            self.slot.setCurrentIndex(patch.number)

    async def open(self) -> None:
        for path in (await choose_sounds(self, self.settings, f"Open {self.noun.title()}"))[:1]:
            await self.open_path(path)

    async def open_path(self, path: Path) -> None:
        found = await asyncio.to_thread(list, read_path(path))
        self.notices.list_problems("files", [line for each in found for line in each.problems])
        wanted = [(self.document.patch.family, kind) for kind in self.kinds]
        if not (patches := [patch for each in found for patch in each.patches if (patch.family, patch.kind) in wanted]):
            raise CordwrightError(f"{path} holds no {self.noun}. Choose another file.")
        patches = self.joined(patches)
        choice = Combo(f"Which {self.noun}")
        labels = ("" if each.number is None else self.family.label(each.kind, each.number) for each in patches)
        choice.offer([(f"{label}  {patches[n].name}", n) for n, label in enumerate(labels)])
        if len(patches) == 1 or await run_dialog(
            Question(self, "Open", "Open", f"{path.name} holds {len(patches)}:", choice)
        ):
            await self.show_patch(patches[choice.currentIndex()], path.name)

    def joined(self, patches: list[Patch]) -> list[Patch]:
        """Lets a page make one of those in a file that belong together."""
        return patches

    async def add_to_library(self) -> None:
        from cordwright.library.store import Library

        def add() -> bool:
            with contextlib.closing(Library()) as library:
                return library.add([(patch, title)])[0].is_new

        patch, title = self.document.patch, self.document.title
        is_new = await asyncio.to_thread(add)
        self.document.now_stored_at(Origin(patch, "In the library"))
        self.notices.remarked.emit(f'"{patch.name}" is {"now" if is_new else "already"} in the library.')

    @property
    def number(self) -> int:
        return max(0, self.slot.currentIndex())

    def place_name(self) -> str:
        return " ".join([f"the unit's {self.noun}", *self.slot.currentText().split()[:1]])

    def showEvent(self, event: QShowEvent) -> None:
        self.read_if_new()

    def read_if_new(self) -> None:
        if self.document.is_placeholder:
            self.read_unasked()

    def read_unasked(self) -> None:
        """A page that shows in order to open something has that opened first, and then does not read."""
        before = self.document.patch

        async def read() -> None:
            if self.document.patch is before:
                await self.read()

        if self.connection.online_unit:
            self.tasks.spawn(read(), "Read")

    async def fetch(self) -> Patch:
        return await self.unit.read(self.bank, self.number)

    def show_read(self, patch: Patch, number: int, place: str) -> None:
        self.document.open(Origin(patch, f"From {place}", UnitSlot(number, self.bank.key)))

    async def read(self, fetch: Fetch | None = None) -> None:
        before, number, place = self.document.stored, self.number, self.place_name()
        patch = await (fetch or self.fetch)()
        # Or else a file was opened, or an edit sent, meanwhile.
        if self.document.stored is before and await self.may_discard():
            if self.document.stored is before:
                self.show_read(patch, number, place)
            else:  # the answer was to keep the edits, perhaps in the very slot that was read
                await self.read(fetch)

    async def write(self, bank: Bank, number: int, place: str) -> bool:
        """Asks first, keeps a copy, and reads back. False if the user said no."""
        if not await may_write(self, self.connection):
            return False
        unit, patch = self.unit, self.document.patch
        await unit.check_reach(bank)
        # Reading such a slot changes the unit, so that waits for the user's yes.
        old = "" if bank.disturbs else f', "{(await unit.read(bank, number)).name}",'
        fitted, losses = await unit.fit(bank, patch, number)
        detail = (
            "A copy of it is kept in the librarian's History."
            + f"\nOn this model it loses {'; '.join(losses)}." * bool(losses)
            + f"\n{self._lack()}." * bool(self._lack())
        )
        answers = {"Replace": Role.AcceptRole, "Cancel": Role.RejectRole}
        names = f'{old} with "{patch.name}"' * bool(self.family.name_length(patch))
        if await ask(self, f"On the {unit.title}, replace {place}{names}?", detail, answers) != "Replace":
            return False
        with self.connection.tidying_up():
            await write_or_fail(WriteTransfer({(bank, number): fitted}), unit, self.notices)
        self.connection.slots_written.emit({(bank, number): fitted})
        self.document.now_stored_at(Origin(patch, f"Stored as {place}", UnitSlot(number, bank.key)))
        self.notices.remarked.emit(f"Stored as {place}, and read back.")
        return True

    async def store(self) -> None:
        await self.write(self.bank, self.number, self.place_name())
