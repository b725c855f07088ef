"""The Setup page: the global settings and the sixteen channels, edited live."""

import asyncio
from collections.abc import Mapping
from functools import partial

from cordwright.devices.proteus1.client import Client
from cordwright.devices.proteus1.parameter_access import prepare_to_set
from cordwright.devices.proteus1.parameter_writer import CHOOSING
from cordwright.devices.proteus1.patch_values import RecordCodec, device_of
from cordwright.devices.proteus1.protocol.records import Settings
from cordwright.devices.proteus1.tables import settings as table
from cordwright.errors import CordwrightError
from cordwright.library import safety
from cordwright.model.footprint import BORROWING
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch
from cordwright.model.unit import Unit
from cordwright_ui.editing.forms import bound, panel, plain_control
from cordwright_ui.editing.live_setup import LiveSetup, LiveSetupPage
from cordwright_ui.editing.mixer import Mixer, Strip
from cordwright_ui.editing.origin import Origin
from cordwright_ui.families.proteus1.document import UnitDocument
from cordwright_ui.families.proteus1.unit_info import UnitInfo
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.first_backup import may_write
from cordwright_ui.rack.playing import Playing
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Line, column, holding, row, scrolling
from cordwright_ui.widgets.dialogs import Role, ask

_DEVICE_ID, _BASIC_CHANNEL = Address(table.DEVICE_ID), Address(table.BASIC_CHANNEL)
_GESTURE_PAUSE = 3.0
"""Edits of one setting that follow each other within this many seconds share their safety copies."""
_CHANNELS = range(len(table.CHANNEL_SWITCHES))


def _about(client: Client) -> str:
    model, firmware = client.hardware, f"firmware {client.firmware}" if client.firmware else "early firmware"
    presets = f"{model.preset_count} presets, of which {model.user[0]:03} to {model.user[-1]:03} are yours"
    return f"{client.title} · {firmware} · {client.fitted} · {presets}"


class _LiveSettings(LiveSetup):
    _last_sent: tuple[frozenset[Address], float] = frozenset(), 0.0

    def use(self, unit: Unit | None) -> None:
        self._last_sent = frozenset(), 0.0
        super().use(unit)

    async def send_some(self) -> None:
        patch, values = self.document.patch, {each: self.document.values[each] for each in self.unsent}
        client, self.unsent = self.connection.require_as(Client), set()
        try:
            with self.connection.tidying_up():
                await self._send(client, values)
        except CordwrightError:
            self.use(None)
            self.document.now_stored_at(Origin(self.document.stored, "Not sent to the unit"))
            raise
        self.document.now_stored_at(Origin(patch, self.document.title))
        if _DEVICE_ID in values:
            self.connection.renumbered.emit()

    async def _send(self, client: Client, values: dict[Address, int]) -> None:
        clock, (addresses, time) = asyncio.get_running_loop().time, self._last_sent
        goes_on = addresses >= values.keys() and clock() - time < _GESTURE_PAUSE
        if not goes_on or any(at.id in CHOOSING for at in values):
            await prepare_to_set(client, values, safety)
        await client.write_settings(values)
        self._last_sent = frozenset(values), clock()


class SetupPage(LiveSetupPage):
    kinds = ("settings", "channels")
    status_while_live = "The unit's settings: edits take effect at once"

    def __init__(self, connection: Connection, info: UnitInfo, playing: Playing) -> None:
        super().__init__(
            _LiveSettings(connection, UnitDocument(Settings.blank().to_patch(), RecordCodec(Settings), info))
        )
        self._hint, self._about = Line(paint.RIGHT), Line()
        self.mixer = Mixer([*map(self._strip, _CHANNELS)])
        self.mixer.meter(connection, playing)
        settings = row(
            (panel(plain_control, "Master", bound(self.document, table.MASTER), 3), 3),
            (panel(plain_control, "MIDI", bound(self.document, table.MIDI), 2, 3), 4),
            (panel(plain_control, "Controller numbers", bound(self.document, table.CONTROLLERS), 7), 5),
        )
        tip = "Steps the basic channel through all sixteen, and puts it back"
        read = self.button(
            "Read All Channels", partial(self.read, self._fetch_all_channels), on_unit=True, role="low", tip=tip
        )
        remarks = row((self._about, 1), (self._hint, 1), read)
        sheet = scrolling(holding(column(remarks, (self.mixer, 3), (settings, 1), gap=4)))
        self.assemble(
            (sheet, 1),
            self.button("Read", self.read, on_unit=True, tip="Show the unit's settings, and edit them live"),
            self.button("Send…", self.store, on_unit=True, role="main", tip="Give the unit these settings"),
        )

    def _strip(self, channel: int) -> Strip:
        bind, name = self.document.bind, str(channel + 1)
        volume, pan, preset = (bind(each, channel, name) for each in table.CHANNEL.parameters)
        return Strip(name, preset, pan, volume, [*map(bind, table.CHANNEL_SWITCHES[channel].parameters)])

    def show_state(self, *_changes: object) -> None:
        super().show_state()
        is_whole = all(Address(table.CURRENT_PRESET, each) in self.document.values for each in _CHANNELS)
        self._hint.set_text("The unit tells only its basic channel's preset, volume and pan." * (not is_whole))
        client = self.connection.unit
        self._about.set_text(_about(client) if isinstance(client, Client) else "No unit is connected.")

    def is_shown(self, patch: Patch) -> bool:
        return dict(Settings.from_patch(patch)) == self.document.values

    def joined(self, patches: list[Patch]) -> list[Patch]:
        if tuple(each.kind for each in patches) != self.kinds:
            return patches
        settings, channels = map(Settings.from_patch, patches)
        return [channels.with_values(settings).to_patch(device_of(patches[0]))]

    async def fetch(self, known: Mapping[Address, int] | None = None) -> Patch:
        """The unit tells only of its basic channel, so what is ``known`` of the others is kept."""
        client, known = self.connection.require_as(Client), known or (self.document.values if self.live.is_live else {})
        return Settings(known).with_values(await client.read_settings()).to_patch(client.device)

    async def _fetch_all_channels(self) -> Patch:
        client = self.connection.require_as(Client)
        await safety.prepare(self.unit, BORROWING)
        with self.connection.tidying_up():
            return (await client.read_settings()).with_values(await client.read_channels()).to_patch(client.device)

    @property
    def store_title(self) -> str:
        return "Send Setup…"

    async def store(self) -> None:
        """The device ID is not sent, as a file's says nothing of how this unit is wired."""
        self.document.compare(False)
        await self.live.sent()
        client = self.connection.require_as(Client)
        if not await may_write(self, self.connection):
            return
        detail = "A copy of the present ones is kept in the librarian's History. The device ID stays as it is."
        answers = {"Replace": Role.AcceptRole, "Cancel": Role.RejectRole}
        if await ask(self, f"Replace the settings of the {client.title}?", detail, answers) != "Replace":
            return
        patch = self.document.patch
        # In a channel mix, the basic channel only serves to reach the others.
        left_out = (_DEVICE_ID, _BASIC_CHANNEL) if patch.kind == "channels" else (_DEVICE_ID,)
        values = {at: value for at, value in self.document.values.items() if at not in left_out}
        with self.connection.tidying_up():
            await prepare_to_set(client, values, safety)
            await client.write_settings(values)
        self.document.now_stored_at(Origin(patch, "Sent to the unit"))
        await self.read(partial(self.fetch, values))
        self.notices.remarked.emit("The settings were sent, and read back.")
