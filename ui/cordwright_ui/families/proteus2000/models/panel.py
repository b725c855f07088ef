"""The unit's front panel and display, for as long as something shows them.

Rules:
- The remote-control session is open while a panel is shown, and the display is mirrored while an LCD is.
- A press can discard the edit buffer or change a setting, so presses wait until copies of both have been kept.
- What can be changed with no copy (a slot by Save, a Command Station's open pattern or song) needs the user's yes.
- Whatever hints that the sound was changed at the panel has the edit buffer read again, once things are quiet.
  That reading gives way to the next press or edit.
"""

import asyncio
import contextlib
from collections.abc import Callable
from typing import Any

from PySide6.QtCore import QObject, Signal

from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.display import Display, Status, why_silent
from cordwright.devices.proteus2000.dump_transfer import finish_editing
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.panel import (
    CHANGE_THE_SEQUENCE,
    Button,
    Led,
    LedState,
    Rotary,
    StationButton,
)
from cordwright.devices.proteus2000.remote import Remote
from cordwright.devices.registry import banks_of
from cordwright.errors import CordwrightError
from cordwright.library.safety import keep_copies
from cordwright.midi.errors import MidiError
from cordwright.midi.link import Priority
from cordwright.model.footprint import SAVING_AT_THE_PANEL, SEQUENCING_AT_THE_PANEL, WORKING_THE_PANEL, Area
from cordwright.model.picture import Picture
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.models.sync import EDIT_BUFFER_TITLE, PresetSync
from cordwright_ui.rack.connection import State
from cordwright_ui.services.notices import Notices
from cordwright_ui.services.tasks import Tasks

_TOPIC = "panel"
_QUIET_BEFORE_READING = 0.7
_ECHO_OF_AN_EDIT = 1.0
_COLUMNS = 24
_OWN_WORDS = "The channel, slot and name shown here are Cordwright's own."
_KNOB_ROWS: dict[int, str] = {Led.A_TO_D: "ABCD", Led.E_TO_H: "EFGH", Led.I_TO_L: "IJKL"}
_CONTROL_CHANGE, _PROGRAM_CHANGE = 0xB0, 0xC0


class PanelModel(QObject):
    display_changed = Signal()
    heard = Signal(object)
    """A button, rotary or LED event of the unit's."""
    knob_turned = Signal(str, int)
    """A controller's letter and position. The letter is known only once the unit has told which row's lamp is lit."""
    session_changed = Signal()
    saved = Signal()
    """Something has been saved at the panel, into a slot that we cannot know."""

    def __init__(self, connection: Proteus2000Connection, sync: PresetSync, tasks: Tasks, notices: Notices) -> None:
        super().__init__()
        self.remote: Remote | None = None
        self.display: Display | None = None
        self._connection, self._sync, self._tasks = connection, sync, tasks
        self.may_save = False
        """The user has agreed to the unit's own Save button, for this connection."""
        self.may_sequence = False
        """The same for the buttons that record into a pattern or song, or edit it."""
        self.may_choose = False
        """The same for leaving the open pattern or song, until there is a sign of new work in it."""
        self.may_be_recording = False
        """Record has been pressed, here or on the unit, and Stop has not since."""
        self._notices = notices
        self._waiting: list[Callable[[Remote], None]] | None = []
        """What has been done on the panel while the copies are made; None once they have been."""
        self._copying: asyncio.Task[Any] | None = None
        self._client: Client | None = None
        self._lcds: set[object] = set()
        self._faces: set[object] = set()
        self._picture: Picture | None = None
        self._mirroring: asyncio.Task[Any] | None = None
        self._reading: asyncio.Task[Any] | None = None
        self._last_edit = float("-inf")
        self._is_saving = self._has_saved = False
        self._row_lamp: int | None = None
        self.session_changed.connect(self._forget_knob_row)
        connection.changed.connect(self._connection_changed)
        connection.closing.connect(self._close)
        connection.heard.connect(self._listen_for_the_panel)
        sync.sent.connect(self._edited)
        for signal in (sync.heard_changed, connection.setup_read):
            signal.connect(self._heard_changed)

    @property
    def is_open(self) -> bool:
        return self.remote is not None and self.remote.is_open

    def show_lcd(self, lcd: object, is_seen: bool) -> None:
        self._lcds = self._lcds | {lcd} if is_seen else self._lcds - {lcd}
        self._follow_views()

    def show_face(self, face: object, is_seen: bool) -> None:
        self._faces = self._faces | {face} if is_seen else self._faces - {face}
        self._follow_views()

    def operate(self, action: Callable[[Remote], None]) -> None:
        if self._waiting is not None:
            self._waiting.append(action)
            self._start_copying()
        elif self.remote and self._client:
            self._client.declare(SAVING_AT_THE_PANEL if self.may_save else WORKING_THE_PANEL)
            if self.may_sequence or self.may_choose:
                self._client.declare(SEQUENCING_AT_THE_PANEL)
            action(self.remote)

    async def allow_saving(self) -> None:
        """The unit is left with the plain sound and its true ROMs, since those are what it would save."""
        await self._sync.leave_plain()
        async with (client := self._connection.require()).live_state:
            await finish_editing(client)
        self.may_save = True

    def _start_copying(self) -> None:
        if self._client and self.is_open and (self._copying is None or self._copying.done()):
            self._copying = self._tasks.spawn(self._keep_copies(self._client))

    async def _keep_copies(self, client: Client) -> None:
        try:
            if not self._connection.is_demo:
                async with client.live_state:
                    await keep_copies(banks_of(client), Area.LIVE)
        except CordwrightError as error:
            self._waiting = []
            text = f"The panel waits, as no copy of what the {client.title} is playing could be kept. {error}"
            self._notices.post(_TOPIC, text, "warning", {"Use It Without a Copy": self._stop_waiting})
        else:
            self._stop_waiting()

    def _stop_waiting(self) -> None:
        waiting, self._waiting = self._waiting or [], None
        self._notices.withdraw(_TOPIC)
        for action in waiting:
            self.operate(action)

    def view(self) -> tuple[Picture, Status | None, str]:
        """What an LCD should show, how true it is (None while there is nothing to show), and an explanation."""
        display, client = self.display, self._connection.client
        if display is None and self._picture and self._connection.state is State.LOST:
            return self._picture, Status.STALE, "This is the last picture before the unit stopped answering."
        if display is None or client is None:
            return Picture.of_text("No unit", "is connected"), None, "Connect a unit to see its display."
        if display.status is Status.SILENT:
            return self._own_picture(client), Status.SILENT, f"{why_silent(client.model)} {_OWN_WORDS}"
        if display.picture is None:
            return Picture.of_text("Asking for", "the display"), None, ""
        is_stale = display.status is Status.STALE
        return display.picture, display.status, "This may be out of date: the unit is busy or silent." * is_stale

    def _own_picture(self, client: Client) -> Picture:
        name, place = self._sync.name_and_place
        port, channel = divmod(client.basic_channel, 16)
        lines = f"C{channel + 1:02}{'B' * port} {place or EDIT_BUFFER_TITLE}", name
        return Picture.of_text(*(line.ljust(_COLUMNS) for line in lines))  # the mark covers the right corner

    def _heard_changed(self, *_changes: object) -> None:
        if self.display and self.display.status is Status.SILENT:
            self.display_changed.emit()

    def _connection_changed(self) -> None:
        if (client := self._connection.online) is not self._client:
            self._close()
            self._client = client
            if client:
                self.remote, self.display, self._picture = Remote(client), Display(client), None
                self.remote.sent.connect(self._panel_touched)
                self.remote.heard.connect(self._panel_touched)
                self.remote.heard.connect(self.heard.emit)
                self.display.changed.connect(self._display_changed)
            self._follow_views()
        self.display_changed.emit()

    def _close(self) -> None:
        if self.remote:
            self.remote.close()
        for task in (self._mirroring, self._reading, self._copying):
            if task:
                task.cancel()
        self.remote = self.display = self._mirroring = self._reading = self._copying = None
        self.may_save = self.may_sequence = self.may_choose = False
        self._notices.withdraw(_TOPIC)
        self.session_changed.emit()

    def _follow_views(self) -> None:
        if self.remote and bool(self._faces) != self.remote.is_open:
            if self._faces:
                self._sync.drop_listening_aids()
                self.remote.open()
                self._waiting = []
                self._start_copying()
            else:
                if self._copying:
                    self._copying.cancel()
                self._copying = None
                self.remote.close()
            self.session_changed.emit()
        if self._mirroring and not self._lcds:
            self._mirroring.cancel()
            self._mirroring = None
        elif self.display and self._lcds and self._mirroring is None:
            self._mirroring = self._tasks.spawn(self._mirror(self.display))

    @staticmethod
    async def _mirror(display: Display) -> None:
        with contextlib.suppress(MidiError):  # the connection reports a lost port
            await display.mirror()

    def _display_changed(self) -> None:
        before, self._picture = self._picture, self.display.picture if self.display else None
        is_our_doing = asyncio.get_running_loop().time() - self._last_edit < _ECHO_OF_AN_EDIT
        if before and before != self._picture and not is_our_doing:
            self.read_soon()
        self.display_changed.emit()

    def _listen_for_the_panel(self, message: bytes) -> None:
        if message[0] & 0xF0 == _PROGRAM_CHANGE:
            self.read_soon()
        elif message[0] & 0xF0 == _CONTROL_CHANGE and (live := self._connection.live):
            live.freshness.doubt()  # its knobs can edit the preset

    def _forget_knob_row(self) -> None:
        self._row_lamp = None

    def _follow_knobs(self, event: m.Message) -> None:
        match event:
            case m.LedEvent(led, LedState.ON) if led in _KNOB_ROWS:
                self._row_lamp = led
            case m.LedEvent(led, _) if led == self._row_lamp:
                self._forget_knob_row()
            case m.RotaryEvent(knob, position) if self._row_lamp and Rotary.KNOB_1 <= knob <= Rotary.KNOB_4:
                self.knob_turned.emit(_KNOB_ROWS[self._row_lamp][knob - Rotary.KNOB_1], max(0, min(127, position)))

    def _follow_sequencer(self, event: m.Message) -> None:
        if isinstance(event, m.StationEvent) and event.pressed:
            self.may_choose &= event.button not in CHANGE_THE_SEQUENCE
            if event.button in (StationButton.RECORD, StationButton.STOP):
                self.may_be_recording = event.button is StationButton.RECORD

    def _panel_touched(self, event: m.Message) -> None:
        self._follow_knobs(event)
        self._follow_sequencer(event)
        if self.display:
            self.display.poke()
        if event == m.ButtonEvent(Button.SAVE, True):
            self._sync.drop_listening_aids()
            self._is_saving = True
        elif event == m.ButtonEvent(Button.ENTER, True) and self._is_saving:
            self._is_saving, self._has_saved = False, True
        if not isinstance(event, m.LedEvent):  # the MIDI lamp blinks with every note
            self.read_soon()

    def _edited(self) -> None:
        self._last_edit = asyncio.get_running_loop().time()
        if self._reading and not self._reading.done():
            self.read_soon()
        if self.display:
            self._tasks.spawn(self._look_after_edit(self.display))

    async def _look_after_edit(self, display: Display) -> None:
        if live := self._connection.live:
            revision = live.revision
            await asyncio.sleep(0.1)
            if live.revision == revision:
                await live.arrived()
                self._last_edit = asyncio.get_running_loop().time()
                display.poke()

    def read_soon(self) -> None:
        if live := self._connection.live:
            live.freshness.doubt()
        if self._reading:
            self._reading.cancel()
        self._reading = self._tasks.spawn(self._read_again())

    async def _read_again(self) -> None:
        await asyncio.sleep(_QUIET_BEFORE_READING)
        client, live = self._connection.online, self._connection.live
        if client is None or live is None:
            return
        await live.arrived()
        with contextlib.suppress(MidiError):  # the connection reports a silent unit
            async with client.live_state:
                self._sync.reconcile(await client.read_preset(priority=Priority.MIRROR))
                await client.read_setup(Priority.MIRROR)
            self._connection.setup_read.emit()
            if self._has_saved:
                self._has_saved = False
                self.saved.emit()
                self._connection.names.read_list(m.NameKind.PRESET, m.USER_ROM, again=True)
