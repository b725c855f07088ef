"""What a character display shows."""

from typing import NamedTuple

Cell = int | bytes
"""A character's code, or the eight rows of a custom one: five bits each, the highest at the left."""
_ARROWS = {126: "→", 127: "←"}


class Picture(NamedTuple):
    rows: tuple[tuple[Cell, ...], ...]

    @classmethod
    def of_text(cls, *lines: str, columns: int = 24) -> "Picture":
        return cls(tuple(tuple(line.center(columns)[:columns].encode("ascii", "replace")) for line in lines))

    def lines(self) -> list[str]:
        """A custom character has no letter, and reads as an asterisk."""
        return [
            "".join(_ARROWS.get(cell, chr(cell)) if isinstance(cell, int) and cell >= 32 else "*" for cell in row)
            for row in self.rows
        ]
