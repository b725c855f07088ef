"""Every family that Cordwright knows, and the parts that each has in its folder, ``devices/KEY``."""

import importlib
import importlib.util
from collections.abc import Callable, Iterator, Mapping
from functools import cached_property
from typing import TYPE_CHECKING, Any, TypeVar

from cordwright.midi.framing import is_whole
from cordwright.midi.identity import Identity, device_asked
from cordwright.midi.notes import describe_channel_message
from cordwright.model.family import Family

if TYPE_CHECKING:
    from cordwright.model.anatomy import Anatomy
    from cordwright.model.banks import Banks
    from cordwright.model.likeness import LayersIn
    from cordwright.model.programs import ProgramNumbers
    from cordwright.model.remote_control import FrontPanel, ParameterAccess
    from cordwright.model.snapshots import SnapshotRules
    from cordwright.model.unit import Driver, Unit

KEYS = ("proteus2000", "proteus1", "dp4", "yamaha")
"""The first is the one that is meant when none is named."""
_Part = TypeVar("_Part")


class Parts(Mapping[str, _Part]):
    """``name`` in ``package.KEY.module``, for each family that has that module. It is imported when first needed."""

    def __init__(self, module: str, name: str, package: str = "cordwright.devices") -> None:
        self._path, self._name = f"{package}.{{}}.{module}", name
        self._loaded: dict[str, _Part] = {}

    @cached_property
    def _keys(self) -> list[str]:
        return [key for key in KEYS if importlib.util.find_spec(self._path.format(key))]

    def __getitem__(self, key: str) -> _Part:
        if key not in self._loaded:
            if key not in self._keys:
                raise KeyError(key)
            self._loaded[key] = getattr(importlib.import_module(self._path.format(key)), self._name)
        return self._loaded[key]

    def __contains__(self, key: object) -> bool:
        return key in self._keys

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)


# Every family has these three.
FAMILIES: Mapping[str, Family] = Parts("family", "FAMILY")
DRIVERS: "Mapping[str, Driver]" = Parts("driver", "DRIVER")
BANKS: "Mapping[str, Callable[[Any], Banks]]" = Parts("banks", "BANKS")
# A family that lacks one of these is left out of the tools and commands that need it.
ANATOMIES: "Mapping[str, Anatomy]" = Parts("anatomy", "ANATOMY")
LIKENESS: "Mapping[str, LayersIn]" = Parts("likeness", "layers_in")
PROGRAM_NUMBERS: "Mapping[str, ProgramNumbers]" = Parts("programs", "PROGRAM_NUMBERS")
PARAMETER_ACCESS: "Mapping[str, ParameterAccess[Any]]" = Parts("parameter_access", "PARAMETER_ACCESS")
FRONT_PANELS: "Mapping[str, FrontPanel[Any, Any]]" = Parts("front_panel", "FRONT_PANEL")
SNAPSHOTS: "Mapping[str, SnapshotRules[Any]]" = Parts("snapshots", "SNAPSHOTS")

_MAKERS = {
    0x01: "Sequential", 0x04: "Moog", 0x06: "Lexicon", 0x07: "Kurzweil", 0x0F: "Ensoniq", 0x10: "Oberheim",
    0x18: "E-MU", 0x33: "Clavia", 0x3E: "Waldorf", 0x40: "Kawai", 0x41: "Roland", 0x42: "Korg", 0x43: "Yamaha",
    0x44: "Casio", 0x47: "Akai", 0x7E: "universal", 0x7F: "universal",
}  # fmt: skip


def family_of(message: bytes) -> Family | None:
    return next((family for family in FAMILIES.values() if family.owns(message)), None)


def banks_of(unit: "Unit") -> "Banks":
    return BANKS[unit.family](unit)


def is_routine(message: bytes) -> bool:
    """Whether it is a request, or the reply to one, that is sent without the user's doing."""
    is_identity = message[:2] == b"\xf0\x7e" and message[3:4] == b"\x06"
    return is_identity or bool(message[0] == 0xF0 and (family := family_of(message)) and family.is_routine(message))


def maker_of(message: bytes) -> str:
    return _MAKERS.get(message[1], "another maker's") if len(message) > 2 else "empty"


def describe(message: bytes) -> str:
    """Any MIDI message in words."""
    if message[0] != 0xF0:
        return describe_channel_message(message)
    from cordwright.midi import file_dump

    if words := file_dump.describe(message):
        return words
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
