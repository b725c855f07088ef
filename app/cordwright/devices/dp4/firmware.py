"""Whose layout a unit or a preset has: a version of the real firmware's, or a virtual unit's own.

A virtual unit says so wherever its bytes may go, so that this holds over any port and in any file:
- in its identity reply, in the two bytes of the version that a real unit leaves at zero;
- in the first byte of its presets, which is meant for their size, with a number beyond that of any preset.
"""

import re
from typing import NamedTuple

from cordwright.devices.dp4.preset import Preset
from cordwright.midi.identity import Identity

SEEDS, DEMO_SEED = range(64), 0
_IDENTITY_MARK, _PRESET_MARK = ord("V"), 0xC0
_NAME = re.compile(r"virtual ([0-9]{1,2})|([0-9]{1,3}\.[0-9]{2,3})(?: on member ([0-9]{1,5}))?")


class Firmware(NamedTuple):
    version: str = ""
    member: int = 0
    """Which model of the family; 0 for the DP/4 itself."""
    seed: int | None = None
    """Set for a virtual unit, and then alone."""

    @classmethod
    def of(cls, identity: Identity) -> "Firmware":
        mark, seed, major, minor = identity.version
        return cls(seed=seed) if mark == _IDENTITY_MARK else cls(f"{major}.{minor:02}", identity.member)

    @classmethod
    def of_virtual_preset(cls, preset: Preset) -> "Firmware | None":
        """None for a real unit's preset, which does not say what firmware wrote it."""
        return cls(seed=preset.data[0] - _PRESET_MARK) if preset.data[0] >= _PRESET_MARK else None

    @classmethod
    def named(cls, name: str) -> "Firmware | None":
        if not (match := _NAME.fullmatch(name)):
            return None
        return cls(seed=int(match[1])) if match[1] else cls(match[2], int(match[3] or 0))

    @property
    def is_virtual(self) -> bool:
        return self.seed is not None

    @property
    def name(self) -> str:
        """As files have it."""
        if self.is_virtual:
            return f"virtual {self.seed}"
        return f"{self.version} on member {self.member}" if self.member else self.version

    @property
    def title(self) -> str:
        return f"the virtual DP/4 with shuffle {self.seed}" if self.is_virtual else f"firmware {self.name}"


def virtual_version(seed: int) -> bytes:
    return bytes([_IDENTITY_MARK, seed, 1, 15])


def preset_mark(seed: int) -> int:
    return _PRESET_MARK + seed
