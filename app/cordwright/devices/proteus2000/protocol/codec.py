"""One table of message kinds, which drives encoding and decoding."""

from cordwright.devices.proteus2000.protocol import fields as f
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.panel import FIRMWARE_TWINS, RELEASED, StationButton
from cordwright.devices.proteus2000.protocol.words import decode_word, encode_word

_PREFIX = b"\xf0\x18\x0f"
_EDITOR = b"\x55"

# The bytes that name the kind, then its fields in the order of the class's own.
_KINDS: dict[type[m.Message], tuple[str, tuple[f.Field, ...]]] = {
    m.ParameterEdit: ("01", (f.PAIRS,)),
    m.ParameterRequest: ("02", (f.COUNTED_WORDS,)),
    m.LimitsReply: ("03", (f.WORD, f.WORD, f.WORD, f.WORD, f.BYTE)),
    m.LimitsRequest: ("04", (f.WORD,)),
    m.Configuration: ("09", (f.USER_PRESETS, f.ROMS)),
    m.ConfigurationRequest: ("0A", ()),
    m.NameReply: ("0B", (f.BYTE, f.WORD, f.WORD, f.text())),
    m.NameRequest: ("0C", (f.BYTE, f.WORD, f.WORD)),
    m.PresetHeader: ("10", (f.flag(1, 3), f.WORD, f.LONG, f.words(10), f.WORD)),
    m.PresetPacket: ("10", (f.flag(2, 4), f.WORD, f.rest(leaving=1), f.BYTE)),
    m.PresetRequest: ("11", (f.flag(2, 4), f.WORD, f.WORD)),
    m.ArpDump: ("18", (f.WORD, f.WORD, f.WORD, f.WORD, f.text(12), f.rest(leaving=2), f.WORD)),
    m.PartialDump: ("10", (f.BYTE, f.rest())),
    m.PartialRequest: ("11", (f.BYTE, f.REMAINING_WORDS)),
    m.ProgramMap: ("16", (f.words(128), f.words(128))),
    m.ProgramMapRequest: ("17", ()),
    m.ArpRequest: ("19", (f.WORD, f.WORD)),
    m.Copy: ("", (f.BYTE, f.REMAINING_WORDS)),
    m.GenericRequest: ("61", (f.BYTE, f.BYTE, f.BYTE, f.WORD, f.WORD)),
    m.GenericDump: ("61", (f.BYTE, f.BYTE, f.BYTE, f.WORD, f.WORD, f.WORD, f.REMAINING_WORDS)),
    m.Randomize: ("71", (f.WORD, f.WORD)),
    m.RandomizeFromSeed: ("72", (f.WORD, f.WORD, f.LONG)),
    m.Screen: ("1A 01", (f.BYTE, f.BYTE, f.COUNTED_BYTES, f.rest())),
    m.Palette: ("1A 02", (f.GLYPHS,)),
    m.ScreenRequest: ("1B 01", ()),
    m.PaletteRequest: ("1B 02", ()),
    m.SetupDump: ("1C", (f.words(7), f.rest())),
    m.SetupRequest: ("1D", ()),
    m.OpenPanel: ("40 10", ()),
    m.ClosePanel: ("40 11", ()),
    # With any state but 0 and 1, or none, a Command Station reads the word in its firmware's numbering.
    m.ButtonEvent: ("40 20", (f.WORD, f.flag(1, 0))),
    m.RotaryEvent: ("40 22", (f.WORD, f.WORD)),
    m.LedEvent: ("40 23", (f.BYTE, f.BYTE)),
    m.Error: ("70", (f.WORD, f.WORD)),
    m.EndOfFile: ("7B", ()),
    m.Wait: ("7C", ()),
    m.Cancel: ("7D", ()),
    m.Nak: ("7E", (f.WORD,)),
    m.Ack: ("7F", (f.WORD,)),
}
# Kinds whose first field is also a subcommand or command, with the values that it can take.
_PARTS = bytes([*range(0x10, 0x15), *range(0x20, 0x26)])
_FIRST_FIELDS = {
    m.PresetHeader: b"\x01\x03",
    m.PresetPacket: b"\x02\x04",
    m.PresetRequest: b"\x02\x04",
    m.PartialDump: _PARTS,
    m.PartialRequest: _PARTS,
    m.Copy: bytes(range(0x20, 0x2F)),
}
_GENERIC_REQUEST_LENGTH = 8
_COMMANDS = {kind: bytes.fromhex(command) for kind, (command, _) in _KINDS.items()}
_BY_START: dict[bytes, type[m.Message]] = {
    **{command: kind for kind, command in _COMMANDS.items() if kind not in _FIRST_FIELDS},
    **{_COMMANDS[kind] + bytes([sub]): kind for kind, subs in _FIRST_FIELDS.items() for sub in subs},
}
_BUTTON_COMMAND, _FIRMWARE_STATE = _COMMANDS[m.ButtonEvent], b"\x7f"
_FIRMWARE_EVENTS = {
    m.StationEvent(button, pressed): button.value + (0 if pressed else RELEASED)
    for button in StationButton
    for pressed in (True, False)
}
_BY_FIRMWARE_EVENT: dict[int, m.Message] = {
    **{number: event for event, number in _FIRMWARE_EVENTS.items()},
    **{number: m.ButtonEvent(button, True) for number, button in FIRMWARE_TWINS.items()},
    **{number + RELEASED: m.ButtonEvent(button, False) for number, button in FIRMWARE_TWINS.items()},
}


def is_ours(data: bytes) -> bool:
    return data.startswith(_PREFIX) and data[4:5] == _EDITOR


def device_of(data: bytes) -> int:
    return data[3]


def kind_of(body: bytes) -> type[m.Message] | None:
    kind = _BY_START.get(body[:2]) or _BY_START.get(body[:1])
    # The generic dump and its request share a command, and differ only in length.
    return m.GenericRequest if kind is m.GenericDump and len(body) == _GENERIC_REQUEST_LENGTH else kind


def _body(message: m.Message) -> bytes:
    if isinstance(message, m.StationEvent):
        return _BUTTON_COMMAND + encode_word(_FIRMWARE_EVENTS[message]) + _FIRMWARE_STATE
    kind = type(message)
    values = zip(_KINDS[kind][1], vars(message).values(), strict=True)
    return _COMMANDS[kind] + b"".join(field.write(value) for field, value in values)


def encode(message: m.Message, device: int) -> bytes:
    return _PREFIX + bytes([device]) + _EDITOR + _body(message) + b"\xf7"


def decode(data: bytes) -> m.Message | None:
    """None for a message that is not of this protocol. It never raises."""
    if not is_ours(data):
        return None
    if data[-1] != 0xF7:
        return m.Malformed(data[5:])
    body = data[5:-1]
    if (kind := kind_of(body)) is None:
        return m.Unknown(body)
    if kind is m.ButtonEvent and len(body) in (4, 5) and body[4:] not in (b"\0", b"\1"):
        return _BY_FIRMWARE_EVENT.get(decode_word(body[2:4]), m.Unknown(body))
    reader = f.Reader(body[len(_COMMANDS[kind]) :])
    try:
        message = kind(*[field.read(reader) for field in _KINDS[kind][1]])
    except ValueError:
        return m.Malformed(body)
    return m.Malformed(body) if reader.remaining else message
