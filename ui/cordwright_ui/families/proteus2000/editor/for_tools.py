"""The preset editor, as the tools that find and make sounds see it."""

from collections.abc import Callable

from cordwright.devices.proteus2000.protocol.messages import NameKind, Slot
from cordwright.devices.proteus2000.tables.models import stand_in_name
from cordwright.model.anatomy import Instrument
from cordwright_ui.editing.editor import Editor
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.models.preset import PresetModel

_NAMES_INTERVAL = 0.5


class PresetEditor(Editor):
    def __init__(self, preset: PresetModel, connection: Proteus2000Connection, preview: Callable[[], object]) -> None:
        super().__init__(preset, preview)
        self._connection, self._names = connection, connection.names
        tell_soon = connection.services.tasks.throttled(_NAMES_INTERVAL, self.changed.emit)
        self._names.reloaded.connect(self.changed.emit)
        self._names.learnt.connect(lambda kind, _rom, _number: kind is NameKind.INSTRUMENT and tell_soon())

    def instrument_name(self, rom: int, number: int) -> str | None:
        return self._names.name(NameKind.INSTRUMENT, Slot(number, rom))

    def _real_names(self, rom: int) -> dict[int, str]:
        names = self._names.names(NameKind.INSTRUMENT, rom)
        return {number: name for number, name in names.items() if name.rstrip() != stand_in_name(number)}

    def instruments(self) -> dict[Instrument, str] | None:
        if (client := self._connection.client) is None:
            return None
        known = {rom.id: self._real_names(rom.id) for rom in client.configuration.roms}
        return {
            Instrument(rom, number): names.get(number, "")
            for rom, names in known.items()
            for number in range(1, self._names.count(NameKind.INSTRUMENT, rom))
        }
