"""A page with one document: saving it, crash recovery, and the question that comes before edits are lost."""

from collections.abc import Awaitable, Callable
from typing import Any

from cordwright.model.patch import Patch, in_quotes
from cordwright_ui.editing import saving
from cordwright_ui.editing.document import Document
from cordwright_ui.editing.origin import Origin
from cordwright_ui.editing.page import Page
from cordwright_ui.editing.recovery import UnsavedEdits, journal_of
from cordwright_ui.rack.connection import Connection
from cordwright_ui.services.commands import Handler
from cordwright_ui.widgets.dialogs import Role, ask

_STORE = "Store on the Unit"


class PatchPage(Page):
    saves = stores = True
    noun = ""
    """What its patch is called in a sentence, such as "tuning", if not by its name."""

    def __init__(self, connection: Connection, document: Document[Any]) -> None:
        super().__init__()
        self.connection, self.document, self.history = connection, document, document.history
        self.notices, self.tasks, self.settings = connection.services
        self.journal = journal_of(self._unsaved_edits, connection.services)
        # Edits that only the unit held are unsaved once it has gone, and the journal names their unit by its title.
        for signal in (document.changed, document.status_changed, connection.rack_changed):
            signal.connect(self.journal.save_soon)

    @property
    def store_title(self) -> str:
        return f"Store {self.noun.split()[-1].title()}…"

    @property
    def unsaved(self) -> bool:
        return self.document.modified

    @property
    def is_silencing(self) -> bool:
        """The unit plays it with layers muted."""
        return False

    def stored_handlers(self, title: str = "") -> dict[str, Handler]:
        """The commands A/B and Revert All."""
        document = self.document

        def modified() -> bool:
            return document.modified

        def switch() -> None:
            document.compare(not document.comparing)

        return {
            "compare": Handler(switch, modified, lambda: document.comparing, (lambda: title) if title else None),
            "revert": Handler(lambda: document.replace(document.stored, "Revert All"), modified),
        }

    def other_ways_to_save(self) -> dict[str, Callable[[], Awaitable[None]]]:
        """Further answers to the question, by their words."""
        return {}

    async def may_discard(self) -> bool:
        if not self.unsaved:
            return True
        can_store = self.connection.online_unit and not self.connection.is_demo
        ways = {"Save": self.save, **self.other_ways_to_save(), **({_STORE: self.store} if can_store else {})}
        answers = dict.fromkeys(ways, Role.AcceptRole)
        answers |= {"Discard": Role.DestructiveRole, "Cancel": Role.RejectRole}
        subject = f"The {self.noun}" if self.noun else in_quotes(self.document.name)
        question = f"{subject} has edits that are not saved."
        answer = await ask(self.window(), question, "If you go on without saving, they are lost.", answers)
        if answer in ("Discard", "Cancel"):
            return answer == "Discard"
        await ways[answer]()
        return not self.unsaved

    async def open_origin(self, origin: Origin) -> None:
        if await self.may_discard():
            self.document.open(origin)

    async def show_patch(self, patch: Patch, title: str) -> None:
        await self.open_origin(Origin(patch, title))

    async def save(self) -> None:
        """Into the file that it came from, if there is one."""
        document, origin = self.document, self.document.origin
        if origin.path is None:
            await self.save_as()
        elif document.modified:
            answer = await saving.ask_before_replacing(self.window(), origin.path, origin.patch, document.patch)
            if answer == saving.SAVE_AS:
                await self.save_as()
            elif answer == saving.REPLACE and document.origin is origin:
                edited, patch = document.edited, document.for_its_file()
                self._saved(origin, edited, await saving.save_in_place(self.connection.services, origin, patch))

    async def save_as(self) -> None:
        origin, edited = self.document.origin, self.document.edited
        if saved := await saving.save_as(self.window(), self.connection.services, self.document.patch):
            self._saved(origin, edited, saved)

    def _saved(self, origin: Origin, content: object, saved: saving.Saved) -> None:
        self.file_saved.emit(saved.contents)
        if self.document.origin is origin:  # or else another patch was opened meanwhile
            self.document.now_stored_at(saved.origin, content)

    def _unsaved_edits(self) -> UnsavedEdits | None:
        document, unit = self.document, self.connection.title * self.connection.is_one_of_several
        if not self.unsaved and not self.is_silencing:
            return None
        stored = document.patch_of(document.stored)
        return UnsavedEdits(document.origin, stored, document.patch, self.noun, self.is_silencing, unit)

    async def recover(self, edits: UnsavedEdits) -> bool:
        if not await self.may_discard():
            return False
        self.document.open(edits.origin, self.document.content_of(edits.stored))
        self.document.replace_patch(edits.edited, "Recovered Edits")
        self.journal.save()
        return True

    def keep_unsaved(self) -> None:
        self.journal.save()

    def close_down(self, *, keep_edits: bool) -> None:
        self.journal.close(keep=keep_edits and self.unsaved)
