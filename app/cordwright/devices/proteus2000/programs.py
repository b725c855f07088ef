"""Selecting a preset: controller 0 is the ROM's ID, controller 32 counts banks of 128, and the program is the rest."""

from cordwright.devices.proteus2000.protocol import codec
from cordwright.devices.proteus2000.protocol.messages import USER_ROM, PresetHeader
from cordwright.model.patch import Patch
from cordwright.model.programs import PROGRAMS, Program, Reach


def reach(number: int | None, rom: int) -> Reach:
    if number is None or number < 0:
        return Reach(note="it was saved from the edit buffer, and has no slot")
    if rom not in range(128):
        return Reach(note="its ROM ID is beyond bank select")
    bank, program = divmod(number, len(PROGRAMS))
    return Reach((Program(program, (rom, bank)),))


def rom_of(preset: Patch) -> int:
    """Where its dump says that it came from."""
    header = codec.decode(preset.data[: preset.data.index(0xF7) + 1])
    return header.rom if isinstance(header, PresetHeader) else USER_ROM
