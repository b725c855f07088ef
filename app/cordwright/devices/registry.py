"""Every family that Cordwright knows."""

from cordwright.devices.proteus2000.family import Proteus2000
from cordwright.midi.framing import is_whole
from cordwright.midi.identity import Identity, device_asked
from cordwright.midi.notes import describe_channel_message
from cordwright.model.family import Family

FAMILIES: dict[str, Family] = {family.key: family for family in (Proteus2000(),)}

_MAKERS = {
    0x01: "Sequential", 0x04: "Moog", 0x06: "Lexicon", 0x07: "Kurzweil", 0x0F: "Ensoniq", 0x10: "Oberheim",
    0x18: "E-MU", 0x33: "Clavia", 0x3E: "Waldorf", 0x40: "Kawai", 0x41: "Roland", 0x42: "Korg", 0x43: "Yamaha",
    0x44: "Casio", 0x47: "Akai", 0x7E: "universal", 0x7F: "universal",
}  # fmt: skip


def family_of(message: bytes) -> Family | None:
    return next((family for family in FAMILIES.values() if family.owns(message)), None)


def maker_of(message: bytes) -> str:
    return _MAKERS.get(message[1], "another maker's") if len(message) > 2 else "empty"


def describe(message: bytes) -> str:
    """Any MIDI message in words."""
    if message[0] != 0xF0:
        return describe_channel_message(message)
    if family := family_of(message):
        return family.describe(message)
    if device_asked(message) is not None:
        return "Identity request"
    if identity := Identity.decode(message):
        return f"Identity: device ID {identity.device}, model {identity.member}, version {identity.version.decode()}"
    return f"SysEx ({maker_of(message)}), {len(message)} bytes" + ("" if is_whole(message) else ", cut off")
