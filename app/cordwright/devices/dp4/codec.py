"""Messages to bytes and back."""

from typing import NamedTuple

from cordwright.devices.dp4 import messages as m
from cordwright.devices.dp4.messages import Code, Malformed, Subject
from cordwright.devices.dp4.preset import Type
from cordwright.midi.framing import is_whole

HEAD = bytes.fromhex("F0 0F 40 00")
_COMMAND, _STATUS, _FIRST_REQUEST, _FIRST_DUMP = 0x01, 0x02, 0x10, 0x20
_CHANGE, _BUTTON, _KNOB = 1, 2, 3
_COMMAND_SIZES = {_CHANGE: 5, _BUTTON: 2, _KNOB: 2}
_REQUEST_ARGUMENTS = {Subject.PRESET: 2, Subject.BANK: 1}
_DUMP_ARGUMENTS = _REQUEST_ARGUMENTS | {Subject.EDIT_BUFFER: 1}
_TO_NYBBLES = bytes.maketrans(b"0123456789abcdef", bytes(range(16)))
_FROM_NYBBLES = b"0123456789abcdef".ljust(256, b"?")


class DumpParts(NamedTuple):
    """A dump before it is checked."""

    subject: Subject
    arguments: bytes
    nybbles: bytes

    @property
    def has_good_heading(self) -> bool:
        has_type = self.subject in _REQUEST_ARGUMENTS
        is_complete = len(self.arguments) == _DUMP_ARGUMENTS.get(self.subject, 0)
        return is_complete and not (has_type and self.arguments[0] > max(Type))


def is_ours(message: bytes) -> bool:
    return message.startswith(HEAD)


def device_of(message: bytes) -> int:
    return message[4]


def addressed(message: bytes, device: int) -> bytes:
    return HEAD + bytes([device]) + message[5:]


def to_nybbles(data: bytes) -> bytes:
    return data.hex().encode().translate(_TO_NYBBLES)


def from_nybbles(nybbles: bytes) -> bytes | None:
    try:
        return bytes.fromhex(nybbles.translate(_FROM_NYBBLES).decode())
    except ValueError:
        return None


def encode(message: m.Message, device: int) -> bytes:
    match message:
        case m.ParameterChange(group, parameter, value):
            type, body = _COMMAND, to_nybbles(bytes([_CHANGE, group, parameter]) + (value & 0xFFFF).to_bytes(2))
        case m.ButtonEvent(button, pressed):
            type, body = _COMMAND, to_nybbles(bytes([_BUTTON, button | (0 if pressed else 0x80)]))
        case m.Turn(clicks):  # the spec's byte table has message type 3 for this, against its own heading
            type, body = _COMMAND, to_nybbles(bytes([_KNOB, abs(clicks) | (0x80 if clicks > 0 else 0)]))
        case m.Status(code):
            type, body = _STATUS, bytes([code])
        case m.Request(subject, arguments):
            type, body = _FIRST_REQUEST + subject, arguments
        case m.Dump(subject, arguments, data):
            type, body = _FIRST_DUMP + subject, arguments + to_nybbles(data)
    return HEAD + bytes([device, type]) + body + b"\xf7"


def reply_length(request: m.Request) -> int:
    arguments = _DUMP_ARGUMENTS.get(request.subject, 0)
    return len(HEAD) + 3 + arguments + 2 * m.pieces(request.subject, request.arguments)[-1].end


def _body(message: bytes) -> bytes:
    return message[6:].removesuffix(b"\xf7")


def dump_parts(message: bytes) -> DumpParts | None:
    if not is_ours(message) or len(message) < 6 or not 0 <= message[5] - _FIRST_DUMP < len(Subject):
        return None
    subject, body = Subject(message[5] - _FIRST_DUMP), _body(message)
    count = _DUMP_ARGUMENTS.get(subject, 0)
    return DumpParts(subject, body[:count], body[count:])


def decode(message: bytes) -> m.Message | Malformed | None:
    """None for another maker's message, and for a message type that the DP/4 does not have."""
    if not is_ours(message) or len(message) < 6:
        return None
    type, body = message[5], _body(message)
    if parts := dump_parts(message):
        return _dump(parts, message)
    if type == _COMMAND:
        return _command(body, message)
    if type == _STATUS:
        return _length_fault(message, len(body), 1) or m.Status(body[0])
    if 0 <= type - _FIRST_REQUEST < len(Subject):
        subject = Subject(type - _FIRST_REQUEST)
        return _length_fault(message, len(body), _REQUEST_ARGUMENTS.get(subject, 0)) or m.Request(subject, body)
    return None


def _length_fault(message: bytes, found: int, wanted: int) -> Malformed | None:
    whole = len(message) + wanted - found + (not is_whole(message))
    if not is_whole(message):
        code = Code.TIMED_OUT if found < wanted else Code.TOO_LONG
        return Malformed(code, f"it is cut off after {len(message):,} of its {whole:,} bytes")
    if found != wanted:
        code = Code.TOO_SHORT if found < wanted else Code.TOO_LONG
        return Malformed(code, f"it has {len(message):,} bytes, and should have {whole:,}")
    return None


def _dump(parts: DumpParts, message: bytes) -> m.Dump | Malformed:
    if not parts.has_good_heading:
        return Malformed(Code.BAD_ARGUMENT if parts.nybbles else Code.TOO_SHORT, "its heading is cut short or wrong")
    if fault := _length_fault(message, len(parts.nybbles), 2 * m.pieces(parts.subject, parts.arguments)[-1].end):
        return fault
    if (data := from_nybbles(parts.nybbles)) is None:
        return Malformed(Code.BAD_ARGUMENT, "it holds a byte that no DP/4 sends")
    return m.Dump(parts.subject, parts.arguments, data)


def _command(body: bytes, message: bytes) -> m.Command | Malformed:
    if len(body) < 2:
        return Malformed(Code.NO_COMMAND, "it has no command code")
    if body[0] or body[1] not in _COMMAND_SIZES:
        return Malformed(Code.BAD_ARGUMENT, "its command code is unknown")
    if fault := _length_fault(message, len(body), 2 * _COMMAND_SIZES[body[1]]):
        return fault
    if (data := from_nybbles(body)) is None:
        return Malformed(Code.BAD_ARGUMENT, "it holds a byte that is no nybble")
    if data[0] == _CHANGE:
        return m.ParameterChange(data[1], data[2], int.from_bytes(data[3:], signed=True))
    number, is_high = data[1] & 0x7F, data[1] >= 0x80
    return m.ButtonEvent(number, not is_high) if data[0] == _BUTTON else m.Turn(number if is_high else -number)
