"""A connected unit as the librarian sees it: banks of numbered slots."""

from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Collection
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
    first: int = 0
    """The number of its first slot, as patches and messages have it."""
    is_backed_up: bool = True
    """False for writable buffers that a backup should pass over."""

    @property
    def in_a_sentence(self) -> str:
        return self.title[0].lower() + self.title[1:] if self.title[1:2].islower() else self.title

    def slot_title(self, label: str) -> str:
        """``label`` is the family's for the slot. A bank's only slot needs none."""
        return self.title if self.size == 1 else f"{self.title} {label}"

    @property
    def is_main(self) -> bool:
        """Worth listing everywhere, unlike a console's dozens of buffers."""
        return self.is_backed_up or (not self.writable and self.size > 1)

    @property
    def numbers(self) -> range:
        return range(self.first, self.first + self.size)


class Banks(ABC):
    """Slots go by their own numbers, ``Bank.numbers``. A restore goes in the order of ``banks``, main bank first."""

    family: Family
    model: str
    banks: tuple[Bank, ...]
    roms: frozenset[int]
    beyond_reach: str
    """What the unit holds that no bank does."""
    seconds_to_read: float
    """About how long one slot takes."""
    disturbance = "It can be read only by changing the unit for a moment, which is then put back."
    """What reading a bank that ``disturbs`` takes."""
    lacks_checksums = False
    """Whether ``read_once`` is quicker, and less sure, than ``read``."""

    @abstractmethod
    async def read(self, bank: Bank, number: int) -> Patch:
        """In a form that any SysEx tool can send back. It changes nothing on the unit."""

    @abstractmethod
    async def read_name(self, bank: Bank, number: int) -> str: ...

    async def read_once(self, bank: Bank, number: int) -> Patch:
        """Where ``read`` makes up for a missing checksum by reading twice, this does not."""
        return await self.read(bank, number)

    @property
    def doubts_the_cable(self) -> bool:
        """Whether a message has been lost or damaged on this connection, so that ``read_once`` will not do."""
        return False

    async def read_together(self, bank: Bank, numbers: Collection[int]) -> AsyncIterator[tuple[int, Patch]]:
        """Those of these slots that come quicker in one go. The rest are read singly."""
        for nothing in list[tuple[int, Patch]]():
            yield nothing

    async def list_names(self, bank: Bank) -> AsyncIterator[tuple[int, str]]:
        """Every slot's number and name, in the quickest way. It runs in the background."""
        for number in bank.numbers:
            yield number, await self.read_name(bank, number)

    def refusal(self, bank: Bank, patch: Patch) -> str:
        """Why a patch of this bank's family and kind cannot go into it, with the remedy; empty if it can."""
        return ""

    @abstractmethod
    async def fit(self, bank: Bank, patch: Patch, number: int) -> Converted:
        """The patch exactly as ``read`` would return it once it is in that slot."""

    @abstractmethod
    async def write(self, bank: Bank, patch: Patch) -> None:
        """Send a fitted patch, and return when the unit is ready for more. It is not checked."""

    async def at_risk(self) -> list[Patch]:
        """What a bank that disturbs replaces for a moment. It would stay replaced if the cable were pulled then."""
        return []

    async def replaced_by_writing(self) -> list[Patch]:
        """What any write may replace besides its own slot, such as an edit buffer."""
        return []

    def caution(self, bank: Bank) -> str:
        """What the user should know before writing to it."""
        return ""

    def why_no_bank(self, patch: Patch) -> str:
        """Why ``bank_for`` has none for a patch of this family, if there is more to say than that."""
        return ""

    def same(self, found: Patch, wanted: Patch) -> bool:
        """Whether a write has arrived."""
        return found.data == wanted.data

    def bank_for(self, patch: Patch) -> Bank | None:
        """Where a restore puts it: the writable bank of its kind that has its number, or else the first."""
        fitting = [
            bank for bank in self.banks if patch.family == self.family.key and bank.writable and bank.kind == patch.kind
        ]
        return next((bank for bank in fitting if patch.number in bank.numbers), fitting[0] if fitting else None)
