"""A connected unit as the librarian sees it: banks of numbered slots."""

from abc import ABC, abstractmethod
from typing import NamedTuple

from cordwright.model.family import Converted, Family
from cordwright.model.patch import Patch


class Bank(NamedTuple):
    key: int
    title: str
    kind: str
    size: int
    writable: bool
    disturbs: bool = False
    """Reaching it changes the unit for a moment, so it is read only when that is asked for."""
    effort: float = 1.0
    """The time for one of its slots, against ``seconds_to_read``."""


class Banks(ABC):
    family: Family
    model: str
    banks: tuple[Bank, ...]
    roms: frozenset[int]
    beyond_reach: str
    """What the unit holds that no bank does."""
    seconds_to_read: float
    """About how long one slot takes."""

    @abstractmethod
    async def read(self, bank: Bank, number: int) -> Patch:
        """In a form that any SysEx tool can send back. It changes nothing on the unit."""

    @abstractmethod
    async def read_name(self, bank: Bank, number: int) -> str: ...

    @abstractmethod
    async def fit(self, bank: Bank, patch: Patch, number: int) -> Converted:
        """The patch exactly as ``read`` would return it once it is in that slot."""

    @abstractmethod
    async def write(self, bank: Bank, patch: Patch) -> None:
        """Send a fitted patch, and return when the unit is ready for more. It is not checked."""

    async def at_risk(self) -> list[Patch]:
        """What a bank that disturbs replaces for a moment. It would stay replaced if the cable were pulled then."""
        return []

    def same(self, found: Patch, wanted: Patch) -> bool:
        """Whether a write has arrived."""
        return found.data == wanted.data

    def bank_for(self, patch: Patch) -> Bank | None:
        is_ours = patch.family == self.family.key
        return next((bank for bank in self.banks if is_ours and bank.writable and bank.kind == patch.kind), None)
