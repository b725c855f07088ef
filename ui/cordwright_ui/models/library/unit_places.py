"""The connected unit's banks as places, and what is known of their slots."""

import dataclasses
from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from cordwright.devices.proteus2000.banks import NAME_KINDS, UnitBanks
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.reading import decode_preset
from cordwright.library.search import Namer
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch
from cordwright_ui.models.library.staged import UnitBank
from cordwright_ui.models.session import Session
from cordwright_ui.models.shelf import slot_title


class UnitPlaces(QObject):
    changed = Signal()

    def __init__(self, session: Session, namer: Namer) -> None:
        super().__init__()
        self._session, self._namer = session, namer
        self.unit: Banks | None = None
        self.banks: list[UnitBank] = []
        self.all_banks: dict[str, UnitBank] = {}
        """Also those of units that have been disconnected, with what is staged for them."""
        session.connection.changed.connect(self._connection_changed)
        session.connection.names.learnt.connect(session.tasks.throttled(0.3, self._show_names))
        self._connection_changed()

    def _connection_changed(self) -> None:
        client = self._session.connection.client
        self.unit, self.banks = UnitBanks(client) if client else None, []
        for bank in [each for each in self.unit.banks if not each.disturbs] if self.unit else ():
            assert client and self.unit
            home = f"{client.model}, ID {client.identity.device} on {client.link.name}, {bank.title} ({bank.size})"
            place = self.all_banks[home] = self.all_banks.get(home) or UnitBank(self._namer, self.unit, bank, home)
            place.unit, place.read = self.unit, {}
            place.refresh()
            self.banks.append(place)
        self._show_names()
        self.changed.emit()

    def _show_names(self) -> None:
        for place in self.banks:
            if kind := NAME_KINDS.get(place.bank.kind):
                place.use_names(self._session.connection.names.names(kind, place.bank.key))

    def show_first(self, place: UnitBank) -> None:
        if kind := NAME_KINDS.get(place.bank.kind):
            self._session.connection.names.read_list(kind, place.bank.key)
        else:
            self._session.tasks.spawn(place.complete(place.stored), "Reading")

    def holds(self, patches: dict[tuple[Bank, int], Patch], unsure: Iterable[tuple[Bank, int]] = ()) -> None:
        """``unsure`` are slots that were written and not read back."""
        book = self._session.connection.names
        for (bank, number), patch in patches.items():
            if kind := NAME_KINDS.get(bank.kind):
                book.learn(kind, Slot(number, bank.key), patch.name)
        for bank, number in unsure:
            if kind := NAME_KINDS.get(bank.kind):
                book.forget(kind, Slot(number, bank.key))
            for place in self.banks:
                if place.bank == bank:
                    place.read.pop(number, None)
        self._show_names()
        for place in self.banks:
            place.note({number: patch for (bank, number), patch in patches.items() if bank == place.bank})

    async def read_names(self, place: UnitBank, slots: Iterable[int]) -> None:
        """A slot may have been saved to at the panel since its name was read."""
        if kind := NAME_KINDS.get(place.bank.kind):
            for slot in slots:
                name = await place.unit.read_name(place.bank, slot)
                self._session.connection.names.learn(kind, Slot(slot, place.bank.key), name)
            self._show_names()

    def was_written(self, written: dict[tuple[Bank, int], Patch]) -> None:
        """The editor's preset follows its sound to another slot, or loses its slot, so that Store hits no stranger."""
        editor, origin = self._session.preset, self._session.preset.origin
        presets = {Slot(n, bank.key): patch for (bank, n), patch in written.items() if bank.kind == "preset"}
        if origin.slot in presets:
            homes = [slot for slot, patch in presets.items() if decode_preset(patch.data).preset == editor.stored]
            if origin.slot not in homes:
                slot = homes[0] if homes else None
                title = slot_title(slot) if slot else "No longer in a slot"
                editor.now_stored_at(dataclasses.replace(origin, slot=slot, title=title))
        if any(bank.kind in ("setup", "master") for bank, _ in written):
            self._session.panel.read_soon()
