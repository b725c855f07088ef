"""Every family that Cordwright knows. Its folder has ``family.FAMILY``, ``driver.DRIVER`` and ``banks.BANKS``."""

import importlib
from collections.abc import Callable, Iterator, Mapping
from typing import TYPE_CHECKING, Any, TypeVar

from cordwright.midi.framing import is_whole
from cordwright.midi.identity import Identity, device_asked
from cordwright.midi.notes import describe_channel_message
from cordwright.model.family import Family

if TYPE_CHECKING:
    from cordwright.model.anatomy import Anatomy
    from cordwright.model.banks import Banks
    from cordwright.model.unit import Driver

KEYS = ("proteus2000", "proteus1", "dp4", "yamaha")
_Part = TypeVar("_Part")


class _Parts(Mapping[str, _Part]):
    """A family's code is imported when it is first needed."""

    def __init__(self, module: str, keys: tuple[str, ...] = KEYS) -> None:
        self._module, self._keys = module, keys
        self._loaded: dict[str, Any] = {}

    def __getitem__(self, key: str) -> _Part:
        if key not in self._loaded:
            if key not in self._keys:
                raise KeyError(key)
            module = importlib.import_module(f"cordwright.devices.{key}.{self._module}")
            self._loaded[key] = getattr(module, self._module.upper())
        part: _Part = self._loaded[key]
        return part

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


FAMILIES: Mapping[str, Family] = _Parts("family")
DRIVERS: "Mapping[str, Driver]" = _Parts("driver")
ANATOMIES: "Mapping[str, Anatomy]" = _Parts("anatomy", ("proteus2000", "proteus1"))
"""Of the families whose sounds the tools can take apart."""
BANKS: "Mapping[str, Callable[[Any], Banks]]" = _Parts("banks")
"""Each takes its family's client. Banks are built on a client, so the client reaches them through here."""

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
    if message[:2] == b"\xf0\x7e" and message[3:5] == b"\x08\x00":
        return "Tuning table request"
    if identity := Identity.decode(message):
        text = identity.version.decode()  # some makers send characters, and others numbers
        version = text if text.isprintable() else ".".join(map(str, identity.version))
        return f"Identity: device ID {identity.device}, model {identity.member}, version {version}"
    return f"SysEx ({maker_of(message)}), {len(message)} bytes" + ("" if is_whole(message) else ", cut off")
