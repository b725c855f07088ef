"""Trying sounds in the editor, without ever losing the one that the user had there."""

import asyncio
from collections.abc import Callable
from functools import lru_cache
from typing import Any

from cordwright.devices.registry import ANATOMIES
from cordwright.errors import CordwrightError
from cordwright.events import Event
from cordwright.library.copies import keep_copy
from cordwright.model.parameter import Limits
from cordwright.model.patch import Patch, in_quotes, plain_name
from cordwright.tools.sketch import Sketch
from cordwright_ui.create.dragging import SOURCE
from cordwright_ui.editing.editor import Editor
from cordwright_ui.librarian.dragging import DraggedRows
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.staged import filled
from cordwright_ui.rack.connection import Connection
from cordwright_ui.widgets.binding import PlainBinding


@lru_cache(maxsize=8)
def _fingerprint(patch: Patch) -> int:
    # As text, since Python gives -1 and -2 the same hash.
    return hash(str(list(ANATOMIES[patch.family].values(patch).values())))


class Trial:
    def __init__(self, librarian: Librarian, connection: Connection, editor: Editor) -> None:
        self.librarian, self.connection, self.editor = librarian, connection, editor
        self.services = connection.services
        self.changed: Event[()] = Event()
        self.plays_notes = PlainBinding("Play a note after each choice", Limits(0, 1, 1), "Play a note")
        self._own: Patch | None = None
        self._tried: set[int] = set()
        editor.changed.connect(self.changed.emit)

    @property
    def state(self) -> int:
        """The same whenever the editor holds the same sound, in whichever slot or file."""
        return _fingerprint(self.editor.patch())

    @property
    def _is_trying(self) -> bool:
        return self.editor.history.count() > 0 and self.state in self._tried

    @property
    def own(self) -> Patch | None:
        """The user's sound, while one that was tried here stands in its place."""
        return self._own if self._is_trying else None

    @property
    def fitted(self) -> frozenset[int] | None:
        """The ROMs or sound sets of the unit; None without one."""
        return (self.connection.banks and self.connection.banks.roms) or None

    def sketch(self, patch: Patch) -> Sketch:
        return Sketch(patch, self.editor.instrument_name)

    def hear(self, patch: Patch, text: str) -> None:
        self.replace(patch, text, None)
        self.preview()

    def go_back(self) -> None:
        if own := self.own:
            self.librarian.audition.stop()
            self.editor.replace(own, f"Back to {plain_name(own.name)}", None)

    def replace(self, patch: Patch, text: str, gesture: object) -> None:
        """The views change the editor only through this."""
        editor = self.editor
        if self._own is None or not self._is_trying:
            if editor.history.count() == 0:  # another preset has been opened
                self._tried.clear()
            self._own = editor.patch()
            if editor.modified():
                self._keep(self._own)
        self.librarian.audition.stop()
        editor.replace(patch, text, gesture)
        self._tried.add(self.state)
        self._tried.discard(_fingerprint(self._own))
        self.changed.emit()

    def _keep(self, patch: Patch) -> None:
        """Undo does not outlast a crash, or opening another preset. The librarian's History does."""
        try:
            keep_copy(f"unsaved {patch.name}", patch.data)
        except CordwrightError as error:
            text = (
                f"No copy of your edits to {in_quotes(patch.name)} could be kept. Undo still brings them back. {error}"
            )
            self.services.notices.post("copies", text, "warning")

    def preview(self) -> None:
        if self.plays_notes.state.value:
            self.editor.preview()

    def fetch(self, data: DraggedRows, use: Callable[[Patch], object]) -> "asyncio.Task[Any]":
        """Hand on the first preset of a drag. One in the unit's slots has to be read."""
        place, row = data.place, data.rows[0]
        item, name = place.item(row), place.cards[row].name

        async def fetch() -> None:
            found = filled([item] if item.patch else await place.complete([item]))
            if not (patch := found[0].patch if found else None):
                raise CordwrightError("That slot is empty. Choose another.")
            use(patch if item.home[0] == SOURCE else self.editor.adapted(patch))

        return self.services.tasks.spawn(fetch(), "" if item.patch else f"Reading {in_quotes(name)}")
