"""Makes the unit's edit buffer follow the editor, and settles which of the two wins on connecting."""

import asyncio
import contextlib

from PySide6.QtCore import QObject

from cordwright.devices.proteus2000.presets import place_name
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.preset import Preset
from cordwright.library.copies import keep_copy
from cordwright.model.parameter import Address
from cordwright.storage import FileError
from cordwright_ui.models.connection import Connection, State
from cordwright_ui.models.layers import Layers
from cordwright_ui.models.notices import Notices
from cordwright_ui.models.preset import Origin, PresetModel

TOPIC = "edit buffer"
EDIT_BUFFER_TITLE = "Edit buffer"
_LONGEST_SEND = 5.0


class Following(QObject):
    def __init__(self, preset: PresetModel, layers: Layers, connection: Connection, notices: Notices) -> None:
        super().__init__()
        self._preset, self._layers, self._connection, self._notices = preset, layers, connection, notices
        self._is_receiving = False
        self._has_sent = False
        """The unit has, or is owed, changes of ours."""
        self._unkept: PresetDump | None = None
        preset.changed.connect(self.send)
        layers.hearing_changed.connect(self.send)
        connection.buffer_found.connect(self._connected)
        connection.changed.connect(self._connection_changed)
        connection.closing.connect(self.drop_listening_aids)

    @property
    def heard(self) -> Preset:
        return self._layers.as_heard(self._preset.shown)

    def send(self, *_changes: object) -> None:
        if self._is_receiving or self._connection.state is State.OFFLINE:
            return
        self._has_sent = True
        self._notices.withdraw(TOPIC)
        if live := self._connection.live:
            self._keep_what_was_there()
            live.follow(self.heard)

    def send_all(self) -> None:
        if live := self._connection.live:
            live.forget()
        self.send()

    def drop_listening_aids(self) -> None:
        """Leave the unit with the edited sound itself, which someone may then save at its panel."""
        self._layers.hear_all()
        self._preset.compare(False)

    async def leave_plain(self) -> None:
        """The same, waiting until the unit has it."""
        self.drop_listening_aids()
        if live := self._connection.live:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(live.arrived(), _LONGEST_SEND)

    def adopt(self, found: PresetDump) -> None:
        """Show what the edit buffer holds. A reply never causes a send."""
        self._is_receiving = True
        try:
            self._preset.open(Origin(found.for_file(), EDIT_BUFFER_TITLE))
        finally:
            self._is_receiving = False
        self._has_sent, self._unkept = False, found
        self._notices.withdraw(TOPIC)
        if live := self._connection.live:
            live.found(found.preset)

    def _keep_what_was_there(self) -> None:
        """The edit buffer may hold work done at the panel that is stored nowhere else."""
        found, self._unkept = self._unkept, None
        if found and not self._connection.is_demo:
            try:
                keep_copy(f"edit buffer {found.preset.name}", found.for_file().encode())
            except FileError as error:
                self._notices.post("copies", f"No copy of the unit's edit buffer could be kept. {error}", "warning")

    def _connection_changed(self) -> None:
        if self._connection.state is State.OFFLINE:
            self._has_sent, self._unkept = False, None
            self._notices.withdraw(TOPIC)

    def _connected(self, found: PresetDump) -> None:
        client, live, preset = self._connection.client, self._connection.live, self._preset
        assert client and live
        live.declined.connect(self._declined)
        self._unkept = found
        if self._has_sent:
            self.send()
        elif preset.is_placeholder or (preset.origin.title == EDIT_BUFFER_TITLE and not preset.modified):
            self.adopt(found)
        elif found.preset != client.as_held(self.heard):
            self._notices.post(
                TOPIC,
                f'The {client.model} is playing "{found.preset.name}". Your next edit sends it the sound shown here.',
                "info",
                {"Send It Now": self.send},
            )

    def _declined(self, address: Address, value: int) -> None:
        self._notices.post(
            "declined",
            f"The unit keeps {place_name(address)} at {value}. It may limit this by other settings.",
            "warning",
            {"Use Its Value": lambda: self._preset.edit({address: value}, place_name(address))},
        )
