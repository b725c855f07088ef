"""REAPER's .reabank: a line "Bank MSB LSB title", then a line "program name" for each of its programs.

Nothing can be escaped, so a name always follows its number, and never begins a line. A line that begins with // is a
comment. A file describes one unit, so sets after the first are written as comments.
"""

from collections.abc import Iterator, Sequence

from cordwright.model.programs import NameSet, one_line, shown_name, unreached_line


def encode(sets: Sequence[NameSet]) -> bytes:
    first, *others = [each for each in sets if each.banks()]
    lines = [f"// {_heading(first)}", *_banks(first)]
    for other in others:
        lines += ["", f"// Another set for the same programs. {_heading(other)}"]
        lines += (f"// {line}" for line in _banks(other) if line)
    if unreached := [f"// {unreached_line(preset)}" for each in sets for preset in each.unreached()]:
        lines += ["", "// No program selects these:", *unreached]
    return "".join(f"{line}\n" for line in lines).encode()


def _heading(names: NameSet) -> str:
    return one_line(f"E-MU {names.model}: {names.title}")


def _banks(names: NameSet) -> Iterator[str]:
    for title, select, programs in names.banks():
        msb, lsb = select or (0, 0)  # every program needs a bank; a unit without bank select ignores it
        yield from ("", f"Bank {msb} {lsb} {one_line(title)}")
        yield from (f"{program} {shown_name(preset)}" for program, preset in programs)
