"""What is shown of a sound in a list, and searched."""

from typing import NamedTuple

from cordwright.devices.registry import FAMILIES
from cordwright.model.patch import Patch, category_of, without_category


class Card(NamedTuple):
    id: int
    """Its number in the library, or 0 if it is not from there."""
    family: str
    kind: str
    name: str
    number: int | None = None
    source: str = ""
    model: str = ""
    roms: tuple[int, ...] = ()
    terms: tuple[str, ...] = ()
    other_names: tuple[str, ...] = ()
    rating: int = 0
    tags: tuple[str, ...] = ()
    trashed: bool = False
    copy: int = 0
    """Which of the forms in which it arrived is meant; 0 for the one that stands for it."""

    @classmethod
    def of(cls, patch: Patch, source: str) -> "Card":
        facts = FAMILIES[patch.family].facts(patch)
        return cls(0, patch.family, patch.kind, patch.name, patch.number, source, facts.model, facts.roms, facts.terms)

    @property
    def category(self) -> str:
        return category_of(self.name)

    @property
    def title(self) -> str:
        return without_category(self.name)

    @property
    def home(self) -> tuple[tuple[str, str], int | None]:
        """For one from the library: its links mean its source as that was then, not as it is now."""
        return ("library", self.source), self.number

    def label(self, number: int) -> str:
        """What its unit calls a slot."""
        return FAMILIES[self.family].label(self.kind, number) if self.family in FAMILIES else f"{number:03}"

    def rom_name(self, rom: int) -> str:
        return FAMILIES[self.family].rom_name(rom) if self.family in FAMILIES else str(rom)
