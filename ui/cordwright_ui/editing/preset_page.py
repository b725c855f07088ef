"""A page whose preset the unit plays as it is edited: reading, storing, A/B and the other common commands."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtGui import QAction

from cordwright.model.banks import Bank
from cordwright.model.patch import Patch, in_quotes, plain_name
from cordwright_ui.editing.bar import HeaderBar
from cordwright_ui.editing.document import Document
from cordwright_ui.editing.origin import Origin, UnitSlot
from cordwright_ui.editing.patch_page import PatchPage
from cordwright_ui.editing.sync import EditBufferSync, Reason
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.playing import Playing
from cordwright_ui.services.commands import Handler
from cordwright_ui.widgets.basics import menu_text
from cordwright_ui.widgets.name_field import visible_name

_PAUSE_BEFORE_READING = 0.06  # a held arrow key passes over presets without starting a transfer for each


class PresetPage(PatchPage):
    opening_ended = Signal()
    """An attempt to open a preset has ended, whether or not it did."""
    bar: HeaderBar

    def __init__(
        self, connection: Connection, document: Document[Any], sync: EditBufferSync[Any], playing: Playing
    ) -> None:
        super().__init__(connection, document)
        self.sync, self.playing = sync, playing
        self._opening: asyncio.Task[Any] | None = None
        sync.take_wanted.connect(self.read)
        connection.slots_written.connect(self._slots_written)
        document.opened.connect(lambda: self.notices.remarked.emit(""))
        document.changed.connect(self._show_title)
        document.status_changed.connect(self._show_title)
        document.status_changed.connect(self.commands_changed)
        sync.instead_changed.connect(self.commands_changed)
        self._show_title()

    def new_origin(self) -> Origin:
        """A blank preset that suits the unit."""
        raise NotImplementedError

    def slot_of(self, patch: Patch) -> UnitSlot:
        """For a patch that was read from the unit."""
        raise NotImplementedError

    def slot_title(self, slot: UnitSlot) -> str:
        raise NotImplementedError

    def cautions(self) -> Sequence[str]:
        """What the user should know before storing the preset on this unit."""
        return ()

    def _show_title(self, *_changes: object) -> None:
        self.setWindowTitle(visible_name(self.document.name) + " *" * self.document.modified)

    def use_actions(self, actions: Mapping[str, QAction]) -> None:
        self.bar.use_actions(actions, self.commands)
        for signal in (self.sync.instead_changed, self.document.status_changed):
            signal.connect(self._show_heard)
        self._show_heard()

    def _show_heard(self) -> None:
        if other := self.sync.instead:
            words = f"{other.reason.value} {other.place}".strip()
            own = f" · the editor has {in_quotes(self.document.name)}" * (other.reason is not Reason.OPENING)
            self.bar.show_heard(visible_name(plain_name(other.name)) or "(no name)", words + own)
        else:
            self.bar.show_heard("", "Hearing the stored sound (A/B)" * self.document.comparing)

    @property
    def store_title(self) -> str:
        """It names the editor's sound while the header names another."""
        is_another = self.sync.instead and self.sync.instead.reason is not Reason.OPENING
        return f"Store {menu_text(in_quotes(self.document.name)) if is_another else 'Preset'}…"

    @cached_property
    def commands(self) -> Mapping[str, Handler]:
        return self._handlers()

    def _handlers(self) -> dict[str, Handler]:
        def online() -> object:
            return self.connection.online_unit

        return {
            "new": Handler(lambda: self.open_origin(self.new_origin())),
            "rename": Handler(self.bar.start_renaming),
            **self.stored_handlers(),
            "read": Handler(self.read, online),
            "send": Handler(self.sync.send_all, online),
            "audition": Handler(self.audition, online),
        }

    def preview(self) -> None:
        """Play a short note, once the latest edit has reached the unit."""
        self.playing.preview(self.sync.arrived)

    def audition(self) -> None:
        self.preview()

    async def show_stored(self, patch: Patch, title: str, path: Path | None, slot: int | None) -> None:
        place = None if slot is None else self.slot_of(patch)
        await self.open_origin(Origin(patch, self.slot_title(place) if place else title, place, path))

    def open_soon(self, origin: Origin) -> None:
        """Instead of whatever else is still being opened."""
        self._start_opening(lambda: self.open_origin(origin))

    def open_slot(self, slot: UnitSlot) -> None:
        is_one_of_a_run = self._opening is not None and not self._opening.done()

        async def fetch() -> Origin:
            if self.sync.fetching_selects:
                await asyncio.sleep(_PAUSE_BEFORE_READING * is_one_of_a_run)
            else:
                self.sync.play_slot(slot, Reason.OPENING)
                await self.sync.arrived()
                await asyncio.sleep(_PAUSE_BEFORE_READING)
            return await self.sync.fetch(slot)

        title = f"Reading {self.slot_title(slot)}"
        self._start_opening(lambda: self._open_from_unit(fetch, is_playing=self.sync.fetching_selects), title)

    def read(self) -> None:
        async def read_plain() -> Origin:
            await self.sync.leave_plain()
            return await self.sync.read()

        self._start_opening(lambda: self._open_from_unit(read_plain, is_playing=True), "Reading the unit's sound")

    def _start_opening(self, work: Callable[[], Awaitable[None]], title: str = "") -> None:
        async def attempt() -> None:
            try:
                await work()
            finally:
                if self._opening is asyncio.current_task():
                    self.sync.give_up_slot()
                    self.opening_ended.emit()

        if self._opening:
            self._opening.cancel()
        self._opening = self.tasks.spawn(attempt(), title)

    async def _open_from_unit(self, read: Callable[[], Awaitable[Origin]], *, is_playing: bool) -> None:
        """Editing goes on while the unit is being read, so edits made meanwhile get their own question."""
        if not await self.may_discard():
            return
        before = self.document.edited
        origin = await read()
        if self.document.edited == before:
            (self.sync.adopt if is_playing else self.document.open)(origin)
        elif await self.may_discard():
            self.document.open(origin)
        elif is_playing:
            self.sync.send_all()

    async def store(self) -> None:
        await self.store_in_a_slot()

    async def store_in_a_slot(self) -> bool:
        from cordwright_ui.editing.store_dialog import Stored, StoreDialog

        if self._opening and self.sync.instead and self.sync.instead.reason is Reason.OPENING:
            await asyncio.wait([self._opening])  # the header names that one already
        document, slot = self.document, self.document.origin.slot
        patch = document.for_elsewhere()
        bank = self.connection.require_banks().bank_for(patch)
        assert bank is not None

        def stored(where: Stored) -> None:
            place = UnitSlot(where.number, bank.key)
            document.now_in_slot(Origin(where.held, self.slot_title(place), place), where.sent)

        dialog = StoreDialog(self.window(), self.connection, bank, patch, self.cautions(), document.for_slot)
        dialog.stored.connect(stored)
        return await dialog.run(slot.number if slot and slot.bank == bank.key else None)

    def _slots_written(self, written: Mapping[tuple[Bank, int], Patch]) -> None:
        """The preset follows its sound to another slot, or loses its slot, so that Store hits no stranger."""
        document, origin = self.document, self.document.origin
        patches = {UnitSlot(n, bank.key): each for (bank, n), each in written.items() if bank.kind == origin.patch.kind}
        if origin.slot is None or origin.slot not in patches:
            return
        homes = [slot for slot, patch in patches.items() if document.are_alike(patch, origin.patch)]
        if not homes:
            self._slot_taken(origin._replace(patch=patches[origin.slot]))
        elif origin.slot not in homes:
            document.now_stored_at(Origin(patches[homes[0]], self.slot_title(homes[0]), homes[0]), document.stored)

    def _slot_taken(self, newcomer: Origin) -> None:
        self.document.now_stored_at(Origin(self.document.origin.patch, "No longer in a slot"), self.document.stored)
