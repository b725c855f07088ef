"""A DP/4 in software. It makes no sound."""

from collections.abc import Iterable

from cordwright.devices.dp4 import codec, dumps
from cordwright.devices.dp4 import messages as m
from cordwright.devices.dp4.firmware import virtual_version
from cordwright.devices.dp4.messages import Code, Memory, Subject
from cordwright.devices.dp4.preset import BANK_SIZE, Type
from cordwright.devices.dp4.virtual.memory import RECEPTION_OFF, SYSEX_ID, Store
from cordwright.devices.dp4.virtual.panel import Panel
from cordwright.devices.dp4.virtual.quirks import Quirks
from cordwright.events import Event
from cordwright.midi.identity import ANY_DEVICE, Identity, device_asked
from cordwright.model.patch import Patch

_REBUILDING, _BUTTON_TIME = 2.0, 0.05


class VirtualUnit:
    name = "Virtual DP/4"

    def __init__(self, patches: Iterable[Patch] = (), quirks: Quirks | None = None, device: int | None = None) -> None:
        self.quirks = quirks or Quirks()
        self.output: Event[bytes, float] = Event()
        self.store = Store(self.quirks.shuffle)
        self.panel = Panel(self.store)
        self._busy_until = 0.0
        self.not_loaded: list[Patch] = []
        for patch in patches:
            if patch.family == dumps.FAMILY and (patch.number or 0) < BANK_SIZE:
                self.store.keep(dumps.dump_in(patch))
            else:
                self.not_loaded.append(patch)
        if device is not None:
            self.store.system[SYSEX_ID] = device
        if self.quirks.selectors:
            self.panel.show(m.Button.C, 2)
        if self.quirks.unsaved:
            self.store.buffer[:] = self.store.edit_buffer.renamed("Unsaved Work").data
            self.store.change(m.Button.A, 1, 77)

    @property
    def device(self) -> int:
        return self.store.system[SYSEX_ID] & 0x0F

    @property
    def identity(self) -> Identity:
        return Identity(self.device, m.MAKER, m.PRODUCT_FAMILY, 0, virtual_version(self.store.seed))

    def receive(self, message: bytes, now: float) -> None:
        if self.store.system[RECEPTION_OFF] == 1:
            return
        if device_asked(message) in (self.device, ANY_DEVICE):
            self.output.emit(self.identity.encode(), 0.0)
        received = codec.decode(message)
        if received is None or isinstance(received, m.Status) or codec.device_of(message) != self.device:
            return
        if self._ignores(received):
            return
        self.quirks.refuse -= 1
        reply: m.Dump | Code | None
        if self.quirks.refuse == 0:
            reply = Code.BAD_ARGUMENT
        else:
            reply = Code.BUSY if now < self._busy_until else self._answer(received, now)
        if reply is not None:
            self.output.emit(codec.encode(m.Status(reply) if isinstance(reply, Code) else reply, self.device), 0.0)

    def _ignores(self, message: m.Message | m.Malformed) -> bool:
        if not isinstance(message, m.Request | m.Dump) or message.subject == Subject.EDIT_BUFFER:
            return False
        held = {piece.type for piece in m.pieces(message.subject, message.arguments)}
        return any(
            (dumps.SYSTEM_KIND if each is None else each.kind.split()[0]) in self.quirks.ignores for each in held
        )

    def _answer(self, message: m.Command | m.Request | m.Dump | m.Malformed, now: float) -> m.Dump | Code | None:
        match message:
            case m.Malformed(code):
                return code
            case m.Request():
                return self._dump(message) or Code.BAD_ARGUMENT
            case m.Dump():
                return self._take(message)
            case m.ParameterChange(group, parameter, value):
                if code := self.store.change(group, parameter, value):
                    return code
                self.panel.show(group, parameter)
                self._busy_until = now + _REBUILDING * ((group, parameter) == (m.CONFIG_GROUP, 0))
            case m.ButtonEvent(button, pressed):
                if button > max(m.Button):
                    return Code.BAD_BUTTON
                self.panel.hold(m.Button(button), pressed)
                self._busy_until = now + _BUTTON_TIME
            case m.Turn(clicks):
                if abs(clicks) > m.MOST_CLICKS:
                    return Code.BAD_TURN
                self.panel.turn(clicks)
        return Code.DONE

    def _dump(self, request: m.Request) -> m.Dump | None:
        store, subject, arguments = self.store, request.subject, request.arguments
        if subject == Subject.EDIT_BUFFER:
            return m.Dump(subject, bytes([store.active]), bytes(store.buffer))
        if subject == Subject.PRESET:
            type, number = arguments
            is_legal = type <= max(Type) and number < BANK_SIZE
            return m.Dump.of_preset(store.ram[Type(type)][number], number) if is_legal else None
        if subject == Subject.BANK:
            memory, type = divmod(arguments[0], 16)
            if type > max(Type) or memory > max(Memory):
                return None
            return m.Dump(
                subject, bytes([type]), b"".join(each.data for each in store.bank(Type(type), Memory(memory)))
            )
        presets = [] if subject == Subject.SYSTEM else [each.data for type in Type for each in store.ram[type]]
        return m.Dump(subject, b"", b"".join(presets) + (b"" if subject == Subject.ALL_PRESETS else store.system))

    def _take(self, dump: m.Dump) -> Code | None:
        if dump.subject == Subject.EDIT_BUFFER:  # nothing says that a real unit takes one
            return None
        if dump.subject == Subject.PRESET and dump.arguments[1] >= BANK_SIZE:
            return Code.BAD_ARGUMENT
        self.store.keep(dump)
        if dump.subject == Subject.PRESET:
            (preset,) = dump.presets()
            if preset.type != self.store.active_type():
                return Code.NOT_LOADED
            self.store.load(preset)
        return Code.DONE
