"""Selecting a preset. There is no bank select: the program map gives each of the 128 programs a preset."""

from collections.abc import Iterable, Sequence

from cordwright.devices.proteus1.protocol.messages import FAMILY
from cordwright.devices.proteus1.protocol.records import ProgramMap
from cordwright.model.patch import Patch
from cordwright.model.programs import PROGRAMS, Program, ProgramNumbers, Reach


def map_in(patches: Iterable[Patch]) -> Sequence[int] | None:
    """The last, as that is the one that a unit would keep."""
    maps = [patch for patch in patches if (patch.family, patch.kind) == (FAMILY, "map")]
    return ProgramMap.from_patch(maps[-1]).words if maps else None


def reach(number: int | None, program_map: Sequence[int] | None) -> Reach:
    """With no map it goes by the factory's, in which program n gives preset n."""
    if number is None or number < 0:
        return Reach(note="it has no slot")
    presets = PROGRAMS if program_map is None else program_map
    programs = tuple(Program(program) for program, preset in enumerate(presets) if preset == number)
    if program_map is None:
        return Reach(programs, "by the factory's program map" if programs else "it is not in the factory's program map")
    return Reach(programs, "" if programs else "it is not in the program map")


class Proteus1Programs(ProgramNumbers):
    model = "Proteus/1, /2 and /3"
    has_bank_select = False

    def reach(self, number: int | None, bank: int, program_map: Sequence[int] | None) -> Reach:
        return reach(number, program_map)

    def map_in(self, patches: Iterable[Patch]) -> Sequence[int] | None:
        return map_in(patches)

    def map_remarks(self, sources: Sequence[tuple[str, Sequence[Patch]]]) -> list[str]:
        lacking = (patches for _, patches in sources if not map_in(patches))
        if not any((each.family, each.kind) == (FAMILY, "preset") for patches in lacking for each in patches):
            return []
        if lenders := [title for title, patches in sources if map_in(patches)]:
            return [f"The program map in {lenders[-1]} is used for classic Proteus files that hold none."]
        return ["No program map came with the classic Proteus's presets, so the factory's is assumed."]


PROGRAM_NUMBERS = Proteus1Programs()
