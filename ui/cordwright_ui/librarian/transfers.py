"""Write, Back Up and Restore, step by step. Each keeps to the unit that it began with."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from cordwright.errors import CordwrightError
from cordwright.library.bank_changes import Plan
from cordwright.library.copies import copies_folder, overwrite
from cordwright.library.counting import counted
from cordwright.library.joining import as_found
from cordwright.library.plans import backup_name, cautions_for, differences, plan_backup, plan_restore, seconds_to_write
from cordwright.library.transfers import Place as Slot
from cordwright.library.transfers import ReadTransfer, WriteTransfer, duration
from cordwright.model.banks import Banks
from cordwright.model.patch import Patch
from cordwright_ui.librarian.transfer_dialog import CANCEL, CLOSE, TransferDialog
from cordwright_ui.librarian.transfer_questions import ask_about_backup, ask_for_slots, ask_what_to_compare
from cordwright_ui.places.file_place import FilePlace
from cordwright_ui.places.librarian import CONVERSION, Librarian
from cordwright_ui.places.place import Place
from cordwright_ui.places.staged import UnitBank, items_in, patches_of
from cordwright_ui.rack import first_backup
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.transferring import transferring
from cordwright_ui.services.recent import last_folder
from cordwright_ui.services.sound_files import choose_sounds
from cordwright_ui.widgets.dialogs import choose_new_file

_WRITE, _SKIP, _KEEP_PART = "Write", "Skip This Check", "Save What Was Read"
_HALF_DONE = "Until the rest is written, what was moving may be only in History."
_HALF_A_MOVE = "What is not ticked goes on waiting, so a sound that moves may be off the unit until then."
_SKIP_THE_REST = "Skip the Rest"
_FRESH_SECONDS = 120
"""After a longer wait, a slot may well have been edited at the panel and saved under its old name."""
_BACKUP = "backup"
_SYX = "SysEx (*.syx)"
_DEMO_FORGETS = "The demo unit forgets everything when Cordwright closes."


class _UnitTransfer:
    """The steps that a write, a backup and a restore share."""

    def __init__(self, librarian: Librarian, connection: Connection, dialog: TransferDialog) -> None:
        self.dialog, self._librarian, self._connection = dialog, librarian, connection
        self.places, self._model = librarian.units[connection], connection.require_banks().model
        self.title = self.places.title if connection.is_one_of_several else connection.title
        self.comparing = f"Comparing with the {self.title}…"
        self.outcome: tuple[str, list[str], list[str]] | None = None
        """A heading, lines and cautions, to be shown once the unit is free again."""
        self._changes: dict[Slot, str] = {}
        self._may_have_changed = False

    @contextlib.contextmanager
    def watching_the_panel(self) -> Iterator[None]:
        """After a save at the panel, or a time without the unit, a slot's name is not enough to go by."""

        def doubt() -> None:
            self._may_have_changed = True

        def doubt_if_lost() -> None:
            self._may_have_changed |= self._connection.online_unit is None

        self._connection.saved_at_panel.connect(doubt)
        self._connection.changed.connect(doubt_if_lost)
        try:
            yield
        finally:
            self._connection.saved_at_panel.disconnect(doubt)
            self._connection.changed.disconnect(doubt_if_lost)

    def unit(self) -> Banks:
        """Asked for each time, as a transfer may be resumed after the unit was lost."""
        if (unit := self._connection.require_banks()).model != self._model:
            raise CordwrightError(f"A {unit.model} now answers in place of the {self._model}. Connect that again.")
        return unit

    async def read(self, heading: str, reading: ReadTransfer, way_out: str = "") -> str:
        try:
            return await self.dialog.carry_out(heading, reading, self.unit, way_out=way_out)
        finally:
            self.places.holds(reading.patches)

    async def confirm(
        self, verb: str, plan: Plan, found: Mapping[Slot, Patch], *more: str, if_partial: str = ""
    ) -> WriteTransfer | str:
        """The write of the slots that differ and are ticked; or else the other answer that was given."""
        unit, patches, clock = self.unit(), plan.writing.patches, asyncio.get_running_loop().time
        changes = {slot: plan.changes.get(slot, words) for slot, words in differences(plan.writing, found).items()}
        same, compared = sum(slot in found for slot in patches) - len(changes), clock()
        if not changes:
            self.outcome = (
                f"Nothing differs: the {self.title} already holds all {same} that were compared.",
                [],
                plan.cautions,
            )
            return plan.writing.after_comparing(found, [], is_fresh=True)

        def question(ticked: list[Slot]) -> str:
            if not ticked:
                return f"Tick what you want to {verb.lower()} to the {self.title}."
            time = duration(sum(seconds_to_write(unit, slot[0], patches[slot]) for slot in ticked))
            words = f"{verb} {counted(patches[slot] for slot in ticked)} to the {self.title}? It takes about {time}."
            return f"{words} {if_partial}".rstrip() if len(ticked) < len(changes) else words

        lines = [
            f"{same:,} of the {same + len(changes):,} {'is' if same == 1 else 'are'} already the same, and not listed."
        ] * bool(same)
        cautions = plan.cautions + [_DEMO_FORGETS] * self._connection.is_demo
        answer, ticked = await self.dialog.choose_slots(
            unit.family, changes, question, [verb, *more, CANCEL], lines, cautions
        )
        if answer != verb:
            return answer
        self._changes = {slot: changes[slot] for slot in ticked}
        is_fresh = not (self._may_have_changed or self.dialog.has_stopped) and clock() - compared < _FRESH_SECONDS
        return plan.writing.after_comparing(found, ticked, is_fresh=is_fresh)

    async def write(self, writing: WriteTransfer, ended: Callable[[], object] = lambda: None) -> None:
        librarian, banks = self._librarian, self.places.banks
        librarian.services.notices.withdraw(CONVERSION)
        librarian.services.notices.remarked.emit("")  # what it said to be playing may be replaced
        try:
            if writing.is_complete:
                return
            stopped = await self.dialog.carry_out(
                "Writing, and reading back…", writing, self.unit, changes=self._changes, if_stopped=[_HALF_DONE]
            )
        finally:
            self._connection.slots_written.emit({place: writing.patches[place] for place in writing.written})
            self.places.holds({place: writing.patches[place] for place in writing.done}, writing.written - writing.done)
            ended()
            librarian.steps.forget(banks)  # those steps speak of slots as they were
            librarian.services.tasks.spawn(librarian.read_history())
        if not stopped:
            summary, *warnings = writing.report()
            self.outcome = (summary, ["Every slot was read back. What was replaced is in History."], warnings)


class Transfers:
    def __init__(self, window: QWidget, librarian: Librarian, verb: str = _WRITE) -> None:
        """``verb`` is the page's word for writing to the unit."""
        self._window, self._librarian, self._verb = window, librarian, verb
        self._settings = librarian.services.settings

    @contextlib.asynccontextmanager
    async def _with_unit(self, connection: Connection, what: str, title: str) -> AsyncIterator[_UnitTransfer]:
        """Until it ends, the unit starts no other transfer and, unless it is a backup, nothing is staged for it."""
        places, is_write = self._librarian.units[connection], what != _BACKUP
        connection.require_no_transfer()
        title = title.format(places.title if connection.is_one_of_several else "the Unit")
        async with TransferDialog.shown(self._window, title, connection.services.tasks) as dialog:
            transfer, locked = _UnitTransfer(self._librarian, connection, dialog), places.banks * is_write
            with transferring(connection, what), transfer.watching_the_panel():
                for bank in locked:
                    bank.is_being_written = True
                try:
                    yield transfer
                finally:
                    for bank in locked:
                        bank.is_being_written = False
            if transfer.outcome:
                heading, lines, cautions = transfer.outcome
                await dialog.choose(heading, [CLOSE], lines, cautions, is_harmless=True)

    async def write(self, place: Place) -> None:
        if isinstance(place, UnitBank):
            await self.write_bank(place)
        elif isinstance(place, FilePlace):
            await self.write_file(place)

    async def write_bank(self, place: UnitBank) -> None:
        if not await first_backup.may_write(self._window, place.connection):
            return
        if not place.is_connected:
            raise CordwrightError(f"The unit of {place.title} is no longer connected. Connect it, and try again.")
        async with self._with_unit(place.connection, "write", f"{self._verb} to {{}}") as transfer:
            changes = partial(place.changes, transfer.places.banks)
            checks_links = changes().must_check_links
            while True:
                heading = "Reading the unit, to find the links that must follow…"
                for_links = changes().reading_for_links()
                if checks_links and await transfer.read(heading, for_links, _SKIP) == CLOSE:
                    return
                reading = changes().reading_to_compare()
                for slot, patch in for_links.patches.items():
                    reading.take(slot, patch)
                if await transfer.read(transfer.comparing, reading):
                    return
                transfer.dialog.wait(transfer.comparing)
                plan = await changes().plan()
                unread = len(changes().reading_for_links().places)
                plan.cautions.extend(changes().unchecked())
                check = [f"Check Links ({duration(unread * place.unit.seconds_to_read)})"] * bool(unread)
                if_partial = _HALF_A_MOVE * changes().moves_its_own
                writing = await transfer.confirm(self._verb, plan, reading.patches, *check, if_partial=if_partial)
                if writing not in check:
                    break
                checks_links = True
            if isinstance(writing, WriteTransfer):
                wanted = {slot: patch for (bank, slot), patch in plan.writing.patches.items() if bank == place.bank}
                place.keep_staged(wanted)
                self._librarian.journal.save_soon()

                def keep_the_rest() -> None:
                    rest = {at: patch for at, patch in plan.writing.patches.items() if at not in writing.done}
                    for each in transfer.places.banks:
                        its = {slot: patch for (bank, slot), patch in rest.items() if bank == each.bank}
                        if each is place:
                            place.keep_staged(its)
                        elif its:
                            each.stage_too(its)

                await transfer.write(writing, keep_the_rest)

    async def write_file(self, place: FilePlace) -> None:
        data, broken = await asyncio.to_thread(place.arranged)
        stored = as_found(patches_of(place.stored))
        path: Path | None = place.path
        # A file with anything else in it, or that has changed meanwhile, would lose that.
        if not place.is_plain or await asyncio.to_thread(_content, place.path) != stored:
            path = await choose_new_file(
                self._window, "Write as a New File", place.path.with_name(f"{place.path.stem} arranged.syx"), _SYX
            )
        if path:
            tasks = self._librarian.services.tasks
            async with TransferDialog.shown(self._window, "Write the File", tasks, is_modal=True) as dialog:
                lines = [f"A copy of what it replaces is kept in {copies_folder()}", *place.changes()]
                if await dialog.choose(f"Write {path.name}?", [_WRITE, CANCEL], lines, broken) != _WRITE:
                    return
            await asyncio.to_thread(overwrite, path, data)
            found = await self._librarian.read([path])
            place.use(path, found, await asyncio.to_thread(items_in, found))
            self._librarian.file_written.emit(found[0])
            self._librarian.steps.forget([place])
            self._librarian.places_changed.emit()

    def _free(self, connection: Connection | None) -> tuple[Connection, Banks]:
        connection = connection or self._librarian.rack.showing
        connection.require_no_transfer()
        return connection, connection.require_banks()

    async def back_up(self, connection: Connection | None = None) -> None:
        """Of that unit, or else of the one that is showing as it begins. So too ``restore``."""
        connection, unit = self._free(connection)
        suggestion = last_folder(self._settings) / backup_name(connection.name or unit.model)
        if not (path := await choose_new_file(self._window, f"Back Up the {connection.title}", suggestion, _SYX)):
            return
        async with self._with_unit(connection, _BACKUP, "Back Up {}") as transfer:
            dialog, unit = transfer.dialog, transfer.unit()
            dialog.wait("Looking at the unit…")
            if (slots := await ask_about_backup(dialog, unit, transfer.title)) is None:
                return
            dialog.wait("Asking the unit what it will send…")
            reading, left_out = await plan_backup(unit, slots)
            stopped = await transfer.read(f"Reading the {transfer.title}…", reading, _KEEP_PART)
            if stopped == CLOSE or not reading.done:
                return
            path = path.with_suffix(".partial.syx") if stopped else path
            while path:
                try:
                    await asyncio.to_thread(overwrite, path, reading.data())
                except CordwrightError as error:
                    again = await dialog.choose(
                        "The backup could not be saved.", ["Choose Another Place", CLOSE], cautions=[str(error)]
                    )
                    path = None if again == CLOSE else await choose_new_file(dialog, "Save the Backup", path, _SYX)
                else:
                    self._settings.set(folder=str(path.parent))
                    if not stopped:
                        first_backup.settle(connection)
                    transfer.outcome = (reading.report()[0], [f"Saved in {path}", *left_out], [])
                    return

    async def restore(self, connection: Connection | None = None) -> None:
        connection, _ = self._free(connection)
        for path in (await choose_sounds(self._window, self._settings, "Restore a Backup"))[:1]:
            found = await self._librarian.read([path])
            if any(each.problems for each in found):
                raise CordwrightError(
                    f"{path} is damaged, so nothing was written. Open it in a pane to drag out what is whole."
                )
            patches = [patch for each in found for patch in each.patches]
            if (placed := await ask_for_slots(self._window, unit := connection.require_banks(), patches)) is None:
                return
            planned = plan_restore(unit, str(path), placed)
            writing, cautions = await connection.services.tasks.spawn(planned, "Preparing to restore")
            if not await first_backup.may_write(self._window, connection):
                return
            if connection.require_banks().title != unit.title:
                raise CordwrightError(f"The {unit.title} is no longer connected, so nothing was written.")
            async with self._with_unit(connection, "restore", "Restore a Backup to {}") as transfer:
                await self._restore(transfer, writing, cautions)

    async def _restore(self, transfer: _UnitTransfer, whole: WriteTransfer, cautions: list[str]) -> None:
        if (asked := await ask_what_to_compare(transfer.dialog, transfer.unit(), whole.places)) is None:
            return
        reading, left_out = asked
        if await transfer.read(transfer.comparing, reading, _SKIP_THE_REST) == CLOSE or not reading.done:
            return
        if unread := len(reading.places) - len(reading.done):
            left_out.append(f"{unread} of the slots could not be compared or were skipped, and stay as they are.")
        changes, unit = differences(whole, reading.patches), transfer.unit()
        of_all = cautions_for(unit, whole.patches)
        of_changes = cautions_for(unit, {slot: whole.patches[slot] for slot in changes})
        cautions = left_out + of_changes + [line for line in cautions if line not in of_all]
        writing = await transfer.confirm(self._verb, Plan(whole, changes, cautions), reading.patches)
        if isinstance(writing, WriteTransfer):
            await transfer.write(writing)


def _content(path: Path) -> bytes | None:
    try:
        return path.read_bytes()
    except OSError:
        return None
