"""A unit's current setup, whose edits are sent as they are made for as long as it is that unit's."""

import asyncio
from abc import ABC, abstractmethod
from typing import Any

from PySide6.QtGui import QShowEvent

from cordwright.model.parameter import Address
from cordwright.model.patch import Patch
from cordwright.model.unit import Unit
from cordwright_ui.editing.document_page import DocumentPage, Fetch
from cordwright_ui.editing.origin import Origin
from cordwright_ui.editing.patch_document import PatchDocument
from cordwright_ui.rack.connection import Connection


class LiveSetup(ABC):
    """Only the newest value of a drag is sent."""

    def __init__(self, connection: Connection, document: PatchDocument) -> None:
        self.connection, self.document = connection, document
        self.unit: Unit | None = None
        """The one that the document was read from."""
        self.unsent: set[Address] = set()
        self._sending: asyncio.Task[Any] | None = None
        document.changed.connect(self._changed)

    @property
    def is_live(self) -> bool:
        return self.unit is not None and self.unit is self.connection.online_unit

    def use(self, unit: Unit | None) -> None:
        """The document has just been read from this unit. With None, its edits are no longer sent."""
        self.unit, self.unsent = unit, set()
        self.document.changed.emit(frozenset())

    def _changed(self, addresses: frozenset[Address] | None) -> None:
        if addresses is None:
            self.use(None)
        elif addresses and self.is_live:
            self.edited(addresses)

    def edited(self, addresses: frozenset[Address]) -> None:
        self.unsent |= addresses
        if self._sending is None or self._sending.done():
            self._sending = self.connection.services.tasks.spawn(self._send_all())

    async def _send_all(self) -> None:
        while self.unsent and self.is_live:
            await self.send_some()

    @abstractmethod
    async def send_some(self) -> None:
        """Take values out of ``unsent``, and send them."""

    async def sent(self) -> None:
        if self._sending:
            await asyncio.wait([self._sending])


class LiveSetupPage(DocumentPage):
    noun = "setup"
    status_while_live: str

    def __init__(self, live: LiveSetup) -> None:
        self.live = live
        super().__init__(live.connection, live.document)
        live.connection.changed.connect(self._connection_changed)

    @property
    def unsaved(self) -> bool:
        """During A/B the unit has the stored setup, and the edits are only here."""
        return self.document.modified and (self.document.comparing or not self.live.is_live)

    def status(self) -> str:
        return self.status_while_live if self.live.is_live else super().status()

    def showEvent(self, event: QShowEvent) -> None:
        if not event.spontaneous():
            self.read_if_untouched()

    def _connection_changed(self) -> None:
        if self.isVisible() and not self.live.is_live:
            self.read_if_untouched()

    def follow_recall(self) -> None:
        if self.isVisible():  # otherwise it reads when it is next shown
            self.read_if_untouched()

    def read_if_untouched(self) -> None:
        is_the_units = self.live.unit is not None or self.document.is_placeholder
        if is_the_units and not self.unsaved and not self.live.unsent:
            self.read_unasked()

    async def read(self, fetch: Fetch | None = None) -> None:
        await self.live.sent()
        await super().read(fetch)

    def show_read(self, patch: Patch, number: int, place: str) -> None:
        """What is shown already keeps its undo history."""
        if not (self.live.is_live and self.is_shown(patch)):
            self.document.open(Origin(patch, "From the unit"))
            self.live.use(self.connection.online_unit)

    def is_shown(self, patch: Patch) -> bool:
        return patch.data == self.document.patch.data
