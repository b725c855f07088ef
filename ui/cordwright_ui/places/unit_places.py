"""One unit's banks as places, and what is known of their slots."""

from collections.abc import Iterable

from PySide6.QtCore import QObject, Signal

from cordwright.library.cards import Card
from cordwright.library.search import Namer
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch
from cordwright_ui.places.staged import UnitBank
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.slot_names import SlotNames


class UnitPlaces(QObject):
    changed = Signal()

    def __init__(self, connection: Connection, namer: Namer, by_home: dict[str, UnitBank]) -> None:
        """``by_home`` is the whole rack's, so that what is staged for a unit is there again when that unit is."""
        super().__init__()
        self.connection, self._namer, self._by_home = connection, namer, by_home
        self.banks: list[UnitBank] = []
        self._seen: object = None
        self._names: SlotNames | None = None
        self._wanted: list[UnitBank] = []
        self._show_names_soon = connection.services.tasks.throttled(0.3, self._show_names)
        connection.changed.connect(self._connection_changed)
        connection.slots_written.connect(self.holds)
        connection.saved_at_panel.connect(self._forget_what_was_read)
        self._connection_changed()

    @property
    def title(self) -> str:
        return self.connection.short_title

    def title_banks(self) -> None:
        for place in self.banks:
            place.title = f"{self.title}: {place.bank.title}"

    def is_its_preset(self, card: Card) -> bool:
        return (card.family, card.kind) == (self.connection.family, "preset")

    def lacking(self, card: Card) -> list[int]:
        """The ROMs that a sound of this family needs and the unit does not have."""
        unit = self.connection.banks
        return [rom for rom in card.roms if rom not in unit.roms] if unit and card.family == unit.family.key else []

    def lack(self, card: Card) -> str:
        return " and ".join(map(card.rom_label, self.lacking(card)))

    def why_unplayable(self, card: Card) -> tuple[str, str] | None:
        """Words to follow one unit's title, and those of several. None if it can play a patch of its family."""
        unit = self.connection.banks
        if unit and card.kind in unit.family.remappable and all(bank.kind != card.kind for bank in unit.banks):
            return f"has no place for {card.kind} data", f"have no place for {card.kind} data"
        return (f"lacks {lack}", f"lack {lack}") if (lack := self.lack(card)) else None

    def _place_for(self, unit: Banks, bank: Bank) -> UnitBank:
        connection = self.connection
        assert connection.unit
        home = f"{unit.model}, ID {connection.unit.device} on {connection.unit.link.name}, {bank.title} ({bank.size})"
        while (place := self._by_home.get(home)) and place.is_connected and place.connection is not connection:
            home += ", again"  # two interfaces can have one name
        place = self._by_home[home] = place or UnitBank(self._namer, connection, unit, bank, home)
        place.connection, place.unit = connection, unit
        return place

    def _connection_changed(self) -> None:
        connection, unit = self.connection, self.connection.banks
        if self._seen == (unit, connection.state):
            return
        self._seen = (unit, connection.state)
        if (names := connection.slot_names) is not self._names and names:
            names.changed.connect(self._show_names_soon)
        self._names = names
        self.banks = [self._place_for(unit, bank) for bank in unit.banks if not bank.disturbs] if unit else []
        self.title_banks()
        self._forget_what_was_read()
        self._show_names()
        self.changed.emit()
        for place in self._wanted[:] if connection.online_unit else ():
            self.show_first(place)

    def _forget_what_was_read(self) -> None:
        for place in self.banks:
            place.read = {}
            place.refresh()

    def _show_names(self) -> None:
        for place in self.banks if self._names else ():
            assert self._names
            place.use_names(self._names.of(place.bank))

    def show_first(self, place: UnitBank) -> None:
        self._wanted = [*(each for each in self._wanted[-1:] if each is not place), place]  # one for each pane
        if self._names and place in self.banks:
            self._names.want(place.bank)

    def holds(self, patches: dict[tuple[Bank, int], Patch], unsure: Iterable[tuple[Bank, int]] = ()) -> None:
        """``unsure`` are slots that were written and not read back."""
        if self._names is None:
            return
        for (bank, number), patch in patches.items():
            self._names.learn(bank, number, patch.name)
        for bank, number in unsure:
            self._names.learn(bank, number, None)
            for place in self.banks:
                if place.bank == bank:
                    place.read.pop(number, None)
        self._show_names()
        for place in self.banks:
            if found := {number: patch for (bank, number), patch in patches.items() if bank == place.bank}:
                place.note(found)
