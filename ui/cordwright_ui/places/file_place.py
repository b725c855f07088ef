"""An open file: its sounds move among its numbers, and their links follow when it is written."""

from collections.abc import Sequence
from pathlib import Path

from cordwright.devices.registry import PROGRAM_NUMBERS
from cordwright.library import file_layout
from cordwright.library.files import Contents
from cordwright.library.search import Namer
from cordwright.model.patch import in_quotes
from cordwright.tools.programs import reach_among
from cordwright_ui.places.place import DropPosition, Item, Reaches
from cordwright_ui.places.staged import Staged, items_in, patches_of
from cordwright_ui.places.steps import Change


class FilePlace(Staged):
    empty_text = "This file has no sounds. Drag some here."
    accepts = can_remove = True

    def __init__(self, namer: Namer, path: Path, found: Sequence[Contents], items: list[Item] | None = None) -> None:
        super().__init__(namer, [])
        self.use(path, found, items)

    def use(self, path: Path, found: Sequence[Contents], items: list[Item] | None = None) -> None:
        """``items`` are those in ``found``, if they have been made in a thread."""
        self.path, self.title = path, path.name
        self.stored = self.items = items or items_in(found)
        self.is_plain = len(found) == 1 and found[0].path is not None
        """It is one SysEx file, rather than a folder, a zip or text."""
        self.refresh()

    def refresh(self) -> None:
        self._numbers = file_layout.numbers_for(patches_of(self.items), patches_of(self.stored))
        super().refresh()

    def number(self, row: int) -> int | None:
        return self._numbers[row]

    def reaches(self) -> Reaches | None:
        if not any(card.family in PROGRAM_NUMBERS for card in self.cards):
            return None
        reach = reach_among(patches_of(self.items))
        return lambda row: reach(patch, self.number(row)) if (patch := self.item(row).patch) else None

    async def put(self, items: Sequence[Item], landing: DropPosition) -> Change | None:
        return self.becoming([*self.items[: landing.row], *items, *self.items[landing.row :]])

    def remove(self, rows: Sequence[int]) -> Change | None:
        gone = set(rows)
        return self.becoming([item for row, item in enumerate(self.items) if row not in gone])

    def changes(self) -> list[str]:
        lines = [
            f"{item.card.label(self.number(row) or 0)}  {in_quotes(item.card.name)}"
            for row, item in enumerate(self.items)
            if self.is_staged(row)
        ]
        homes = {item.home for item in self.items}
        return lines + [
            f"{in_quotes(item.card.name)} leaves the file" for item in self.stored if item.home not in homes
        ]

    def arranged(self) -> tuple[bytes, list[str]]:
        homes = [item.home for item in self.items]
        stored = [(item.home, item.patch) for item in self.stored if item.patch]
        return file_layout.arranged(patches_of(self.items), homes, self._numbers, str(self.path), stored)
