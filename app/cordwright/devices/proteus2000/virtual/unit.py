"""The virtual unit as MIDI sees it: messages in, messages out, with no I/O and no clock of its own."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from cordwright.devices.proteus2000.protocol import codec
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.reading import FAMILY, SEQUENCES
from cordwright.devices.proteus2000.protocol.record import NAME_LENGTH
from cordwright.devices.proteus2000.protocol.tuning import volume_set
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.devices.proteus2000.tables.setup import CHANNEL_PRESET, CHANNEL_ROM, DEVICE_ID
from cordwright.devices.proteus2000.virtual import menus
from cordwright.devices.proteus2000.virtual.data_commands import DataCommands
from cordwright.devices.proteus2000.virtual.dumping import Dumper
from cordwright.devices.proteus2000.virtual.editing import Editor
from cordwright.devices.proteus2000.virtual.initial_state import leave_as_found, pause_before_replies
from cordwright.devices.proteus2000.virtual.memory import USER_PRESETS, Memory
from cordwright.devices.proteus2000.virtual.models import MODELS, Quirks
from cordwright.devices.proteus2000.virtual.panel import Panel
from cordwright.events import Event
from cordwright.midi.identity import ANY_DEVICE, Identity, device_asked
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch

if TYPE_CHECKING:
    from cordwright.devices.proteus2000.virtual.sequence_store import SequenceStore

_SHORTEST_EDIT_GAP = 0.015
_EDIT, _REQUEST, _LIMITS = 0x01, 0x02, 0x04
_CHANNEL_ENABLE, _RECEIVES_PROGRAM_CHANGE = 135, 137
_MASTER_EFFECTS = range(513, 529)


class VirtualUnit:
    def __init__(
        self,
        model: str = "proteus2000",
        patches: Iterable[Patch] = (),
        quirks: Quirks | None = None,
        device: int | None = None,
    ) -> None:
        self.output: Event[bytes, float] = Event()
        self.memory = Memory(MODELS[model], patches)
        self.not_loaded = self.memory.not_loaded
        self.name = f"Virtual {models.model_name(self.memory.model.member)}"
        self.quirks = quirks or Quirks()
        self.overruns = 0
        """Edits dropped with "Sysex too fast"."""
        self.notes: set[tuple[int, int]] = set()
        """The channel and key of each note that would be sounding."""
        self.editor = Editor(self.memory)
        self._dumper = Dumper(self.memory, self.quirks, self.send)
        self.panel = Panel(self.memory, self.send)
        self.sequences = self._sequence_store() if self.memory.model.member in models.COMMAND_STATIONS else None
        self._data_commands = DataCommands(self.memory, self.quirks, self.send, self.sequences)
        if self.panel.sequencer:
            self.panel.sequencer.pattern_loaded.connect(self._load_pattern)
        self._banks: dict[tuple[int, int], int] = {}
        self._last_edit = -1.0
        self._deaf = False
        leave_as_found(self.memory, self.editor, self.quirks, device)

    def _sequence_store(self) -> "SequenceStore":
        from cordwright.devices.proteus2000.virtual.sequence_store import SequenceStore

        ours = [patch for patch in self.not_loaded if patch.family == FAMILY and patch.kind in SEQUENCES]
        store = SequenceStore(ours, self.quirks, self.output.emit)
        self.not_loaded = [patch for patch in self.not_loaded if patch not in ours] + store.not_loaded
        return store

    def _load_pattern(self, number: int) -> None:
        """Its tracks choose their presets. Like a real unit, it then sends the master effects unasked."""
        from cordwright.devices.proteus2000.scores import score_of

        held = self.sequences.slots.get(("pattern", number)) if self.sequences else None
        for track in score_of(held.file).tracks if held else ():
            for rom, preset in track.programs[:1]:
                self._choose_preset(
                    track.number - 1, self.memory.slot_of(track.number - 1).rom if rom is None else rom, preset
                )
        self.send(m.ParameterEdit(tuple((id, self.editor.get(id) or 0) for id in _MASTER_EFFECTS)))

    def _choose_preset(self, channel: int, rom: int, number: int) -> None:
        memory = self.memory
        if channel < memory.setup.channels and 0 <= number < memory.count(m.NameKind.PRESET, rom):
            selection = {Address(CHANNEL_ROM, channel): rom, Address(CHANNEL_PRESET, channel): number}
            memory.setup = memory.setup.with_values(selection)
            if channel == memory.basic_channel:
                memory.reload_edit_buffer()

    @property
    def device(self) -> int:
        return self.memory.setup.get(Address(DEVICE_ID)) & 0x7F

    def send(self, message: m.Message, delay: float = 0.0) -> None:
        self.output.emit(codec.encode(message, self.device), delay)

    def receive(self, message: bytes, now: float) -> None:
        model = self.memory.model
        if message[0] < 0xF0:
            self._play(message[0] & 0xF0, message[0] & 0x0F, *message[1:])
            self.panel.hear_notes(bool(self.notes))
        elif device_asked(message) in (self.device, ANY_DEVICE):
            identity = Identity(self.device, models.MAKER, models.FAMILY_CODE, model.member, model.firmware)
            self.output.emit(identity.encode(), 0.0)
        elif message[1:2] in (b"\x7e", b"\x7f") and message[2:3] in (bytes([self.device]), bytes([ANY_DEVICE])):
            if reply := self._data_commands.handle_universal(message, self.device):
                self.output.emit(reply, 0.0)
            elif (volume := volume_set(message)) is not None:
                self.panel.volume = volume
            elif self.sequences:
                self.sequences.handle(message, self.device)
        elif (decoded := codec.decode(message)) and codec.device_of(message) in (self.device, ANY_DEVICE):
            self._handle(decoded, now)

    def _handle(self, message: m.Message, now: float) -> None:
        memory = self.memory
        if self.quirks.refuse:
            self.quirks.refuse -= 1
            if not self.quirks.refuse:
                self.send(m.Error(codec.encode(message, self.device)[5], 0))
                return
        match message:
            case m.ParameterEdit(values):
                self._edit(values, now)
            case m.ParameterRequest(ids) if not self.quirks.no_requests:
                for id in ids:
                    value = self.editor.get(id)
                    reply = m.Error(_REQUEST, id) if value is None else m.ParameterEdit(((id, value),))
                    self.send(reply, pause_before_replies(memory, self.quirks))
            case m.LimitsRequest(id) if not self.quirks.no_requests:
                limits = self.editor.limits(id)
                self.send(m.LimitsReply(id, *limits) if limits else m.Error(_LIMITS, id))
            case m.ConfigurationRequest():
                self.send(m.Configuration(USER_PRESETS, tuple(rom.counts for rom in memory.roms.values())))
            case m.NameRequest(kind, number, rom) if number >= 0 and 1 <= kind <= len(m.NameKind):
                name = memory.name(m.NameKind(kind), m.Slot(number, rom))
                self.send(m.NameReply(kind, number, rom, name.ljust(NAME_LENGTH)))
            case m.ScreenRequest() | m.PaletteRequest() if (
                not self.quirks.no_lcd and memory.model.member not in models.COMMAND_STATIONS
            ):
                self._send_display(message)
            case m.Screen(rows, columns, _, characters) if (rows, columns, len(characters)) == (2, 24, 48):
                self.panel.overlay = message
            case m.OpenPanel() | m.ClosePanel() | m.ButtonEvent() | m.StationEvent() | m.RotaryEvent():
                self.panel.handle(message)
            case _ if not self._data_commands.handle(message):
                self._deaf |= self.quirks.deaf_after_dump and isinstance(message, m.PresetRequest | m.PresetHeader)
                self._dumper.handle(message)

    def _send_display(self, request: m.Message) -> None:
        if isinstance(request, m.ScreenRequest):
            self.send(self.panel.screen())
        else:
            palette = codec.encode(menus.PALETTE, self.device)
            self.output.emit(palette[:8] + b"\x08" * self.quirks.long_palette + palette[8:], 0.0)

    def _edit(self, values: Iterable[tuple[int, int]], now: float) -> None:
        too_soon, self._last_edit = now - self._last_edit < _SHORTEST_EDIT_GAP, now
        if too_soon and self.quirks.too_fast:
            self.overruns += 1
            self.panel.overlay = menus.screen(f"{menus.GLYPH['warning']} Error! Code = 000", "  Sysex too fast")
            return
        for id, value in values:
            if self.panel.sequencer and self.panel.sequencer.set(id, value):
                continue
            self._deaf &= (id, value) != (CHANNEL_ROM, 0)
            if not (self._deaf and id in PRESET) and not self.editor.set(id, value):
                self.send(m.Error(_EDIT, id))

    def _play(self, kind: int, channel: int, first: int, second: int = 0) -> None:
        setup = self.memory.setup
        if not setup.get(Address(_CHANNEL_ENABLE, channel)):
            return
        if kind == 0x90 and second:
            self.notes.add((channel, first))
        elif kind in (0x80, 0x90):
            self.notes.discard((channel, first))
        elif kind == 0xB0 and first in (120, 123):
            self.notes = {note for note in self.notes if note[0] != channel}
        elif kind == 0xB0 and first in (0, 32):
            self._banks[channel, first] = second
        elif kind == 0xC0 and setup.get(Address(_RECEIVES_PROGRAM_CHANGE, channel)):
            current = self.memory.slot_of(channel)
            rom = self._banks.get((channel, 0), current.rom)
            number = 128 * self._banks.get((channel, 32), current.number // 128) + first
            if number < 128 and rom == m.USER_ROM:  # the map applies to the first bank alone
                number, rom = self.memory.program_map.presets[number], self.memory.program_map.roms[number]
            self._choose_preset(channel, rom, number)
