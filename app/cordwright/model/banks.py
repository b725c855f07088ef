"""A connected unit as the librarian sees it: banks of numbered slots."""

import contextlib
from abc import ABC, abstractmethod
from collections.abc import AsyncIterator, Collection
from pathlib import Path
from typing import NamedTuple, Protocol

from cordwright.model.family import Converted, Family
from cordwright.model.footprint import BORROWING, LOOKING, Area, Footprint, writing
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
    is_sparse: bool = False
    """It has very many slots, most of them empty, so a choice of slots may be meant for it rather than for presets."""
    is_unconfirmed: bool = False
    """How it is reached rests on guesses. The unit may not answer, and writing stops at the first slot that differs."""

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


class BankOwner(Protocol):
    """What banks pass on to their ``Unit``."""

    model: str

    @property
    def title(self) -> str: ...

    @property
    def known_as(self) -> str: ...

    def declare(self, footprint: Footprint) -> None: ...

    async def ping(self) -> None: ...


class SafetyCopies(Protocol):
    """``library.safety``, as it is handed to a family that has to keep copies of what it replaces."""

    async def prepare(self, unit: "Banks", footprint: Footprint) -> None: ...

    async def keep_live(self, unit: "Banks", area: Area, patch: Patch) -> Path: ...

    async def keep_slot(self, unit: "Banks", number: int, patch: Patch) -> None: ...


class Banks(ABC):
    """Slots go by their own numbers, ``Bank.numbers``. A restore goes in the order of ``banks``, main bank first."""

    family: Family
    banks: tuple[Bank, ...]
    roms: frozenset[int]
    beyond_reach: str
    """What the unit holds that no bank does."""
    disturbance = "It can be read only by changing the unit for a moment, which is then put back."
    """What reading a bank that ``disturbs`` takes."""
    seconds_to_store = 0.0
    """About how long ``write`` waits for the unit once the bytes have gone."""

    def __init__(self, unit: BankOwner) -> None:
        self.model = unit.model
        self._owner = unit

    @property
    def title(self) -> str:
        return self._owner.title

    @property
    def known_as(self) -> str:
        return self._owner.known_as

    @property
    @abstractmethod
    def seconds_to_read(self) -> float:
        """About how long one slot takes."""

    def declare(self, footprint: Footprint) -> None:
        self._owner.declare(footprint)

    async def ping(self) -> None:
        await self._owner.ping()

    @abstractmethod
    async def read(self, bank: Bank, number: int) -> Patch:
        """In a form that any SysEx tool can send back. What has no checksum is read twice."""

    @abstractmethod
    async def read_name(self, bank: Bank, number: int) -> str: ...

    def tells_names(self, bank: Bank) -> bool:
        """Whether ``read_name`` is much quicker than ``read``."""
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

    def footprint_of_reading(self, bank: Bank) -> Footprint:
        return BORROWING if bank.disturbs else LOOKING

    def footprint_of_writing(self, bank: Bank, number: int) -> Footprint:
        """A family adds what else the write may replace, such as an edit buffer."""
        return writing(bank.kind, number) | self.footprint_of_reading(bank)

    async def read_live(self, area: Area) -> list[Patch]:
        """The edit buffer or the settings, for a safety copy. It is asked only for what a footprint names."""
        return []

    async def check_reach(self, bank: Bank) -> None:
        """Raises ``OutOfReachError`` if the bank cannot safely be reached now. It sends requests only."""
        return

    def reaching(self, bank: Bank) -> contextlib.AbstractAsyncContextManager[object]:
        """Surrounds the work on many slots of a bank, so that what they disturb is put back once, at the end."""
        return contextlib.nullcontext()

    @property
    def slowness(self) -> str:
        """A setting of the unit's that has been seen to slow its transfers: by how much, and what to do."""
        return ""

    def advice(self, bank: Bank) -> str:
        """What the user should do after it has been written to."""
        return ""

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
