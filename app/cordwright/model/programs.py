"""How a sequencer selects a preset. Every number is as it is sent, counted from 0."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from cordwright.model.patch import Patch

PROGRAMS = range(128)


class Program(NamedTuple):
    number: int
    bank: tuple[int, int] | None = None
    """Controllers 0 and 32; None on a unit that has no bank select."""


class Reach(NamedTuple):
    """The programs that select one preset."""

    programs: tuple[Program, ...] = ()
    note: str = ""
    """Why there are none, or what they depend on."""

    @property
    def brief(self) -> str:
        if not self.programs:
            return "no PC"
        number, bank = self.programs[0]
        return f"{bank[0]}·{bank[1]}·{number}" if bank else f"PC {number}" + "+" * (len(self.programs) > 1)

    @property
    def words(self) -> str:
        if not self.programs:
            return f"No program selects it: {self.note}"
        bank, numbers = self.programs[0].bank, ", ".join(str(each.number) for each in self.programs)
        lead = f"MSB {bank[0]}, LSB {bank[1]}, program" if bank else "Program" + "s" * (len(self.programs) > 1)
        return f"{lead} {numbers}" + f" ({self.note})" * bool(self.note)


ProgramMap = Sequence[int]
"""The preset that each program selects."""


class ProgramNumbers(ABC):
    """Which programs select a family's presets. A ``bank`` is a ``Bank.key``."""

    model: str
    """What a DAW calls the family."""
    has_bank_select = True

    @abstractmethod
    def reach(self, number: int | None, bank: int, program_map: ProgramMap | None) -> Reach: ...

    def bank_of(self, preset: Patch, number: int | None) -> int:
        """Where a file's preset belongs when it has that number."""
        return 0

    def bank_title(self, number: int | None, bank: int) -> str:
        """Of the 128 programs that it is among."""
        return "Programs"

    def map_in(self, patches: Iterable[Patch]) -> ProgramMap | None:
        """For a family whose programs all go by a map."""
        return None

    def map_remarks(self, sources: Sequence[tuple[str, Sequence[Patch]]]) -> list[str]:
        """What the user should know of the maps in these files, each with its name."""
        return []


class Named(NamedTuple):
    """One preset in a list of names."""

    name: str
    number: int | None
    bank: str
    """The title of the bank that its programs are in."""
    reach: Reach
    source: str


class NameSet(NamedTuple):
    """Presets that one unit can hold at once: no program selects two different names."""

    model: str
    title: str
    presets: list[Named]

    def banks(self) -> list[tuple[str, tuple[int, int] | None, list[tuple[int, Named]]]]:
        """Each bank's title, its bank select, and its programs in order."""
        by_program = {program: each for each in self.presets for program in each.reach.programs}
        banks: dict[tuple[int, int] | None, list[tuple[int, Named]]] = {}
        for program in sorted(by_program, key=lambda each: (each.bank or (), each.number)):
            banks.setdefault(program.bank, []).append((program.number, by_program[program]))
        return [(programs[0][1].bank, select, programs) for select, programs in banks.items()]

    def unreached(self) -> list[Named]:
        return [each for each in self.presets if not each.reach.programs]


def one_line(text: str) -> str:
    """None of the formats can carry a control character, and a line break would begin another entry."""
    return "".join(each if each.isprintable() else "?" for each in text)


def shown_name(preset: Named) -> str:
    """For a DAW's menu, where an empty name could not be chosen."""
    return one_line(preset.name) if preset.name.strip(" ") else "(no name)"


def unreached_line(preset: Named) -> str:
    number = "" if preset.number is None or preset.number < 0 else f"{preset.number:03} "
    return one_line(f"{preset.source}: {number}{shown_name(preset)} ({preset.reach.note})")
