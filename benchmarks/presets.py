"""Presets to measure with: real banks, and any number of made-up ones that all differ."""

import contextlib
import random
from pathlib import Path

from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.devices.proteus2000.virtual.demo import demo_preset, preset_names
from cordwright.library.store import Library
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch

BANKS = Path(__file__).parents[2] / "shared/corpus/proteus2000/banks"
LARGE = 100_000


def made_up(number: int) -> Patch:
    chance = random.Random(number)
    preset = demo_preset(number % len(preset_names()))
    values = {
        Address(1409, 0): chance.randrange(1, 1200),
        Address(1538, 0): number % 256,
        Address(1538, 1): number // 256 % 256,
    }
    changed = preset.with_values(values | {Address(1539, 2): number // 65536}).with_name(f"{preset.name[:10]} {number}")
    return preset_patch(PresetDump(changed, Slot(number % 512)))


def make_large_library() -> None:
    with contextlib.closing(Library()) as library:
        for start in range(0, LARGE, 2000):
            library.add((made_up(number), "made up") for number in range(start, start + 2000))
