"""What a family tells of itself so that its units can be kept in a snapshot, and recalled."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from enum import StrEnum
from typing import Generic, NamedTuple, TypeVar

from cordwright.model.banks import Bank, Banks, SafetyCopies
from cordwright.model.family import Family
from cordwright.model.footprint import StoredSlot
from cordwright.model.patch import Patch
from cordwright.model.unit import Unit

_Client = TypeVar("_Client", bound=Unit)


class Role(StrEnum):
    """In the order of a recall, as each may choose what the next replaces. Snapshot files hold these words."""

    SLOT = "slot"
    SETTINGS = "settings"
    BUFFER = "edit buffer"


class Piece(NamedTuple):
    role: Role
    patch: Patch

    @property
    def slot(self) -> StoredSlot:
        return StoredSlot(self.patch.kind, self.patch.number or 0)


def in_order(pieces: Iterable[Piece]) -> tuple[Piece, ...]:
    return tuple(sorted(pieces, key=lambda piece: list(Role).index(piece.role)))


class Voice(NamedTuple):
    """What one channel or processor was playing. It is only for showing."""

    part: str
    name: str
    place: str = ""
    volume: int | None = None


class Cue(NamedTuple):
    message: bytes
    pause: float
    """The seconds that the unit needs after its last byte."""


class SnapshotRules(ABC, Generic[_Client]):
    family: Family
    slots: Mapping[str, str]
    """The kinds of stored slot that a snapshot may hold, each with its title."""
    settings: Mapping[str, str]
    """The same for what is in use now and is reached as a bank. A snapshot holds all of these."""
    optional_kind = ""
    """The one among those that a unit may not send at all, and that ``read_optional`` gives."""
    buffer_kind = ""
    """Of the edit buffer, which ``Banks.read_live`` gives. Empty if ``settings`` cover it."""
    left_out: str
    """A sentence on what a snapshot of this family does not hold."""
    buffer_caution = ""
    """What the user should know before the edit buffer is loaded."""
    cue_caution = ""
    """The same before its ``cues`` are played."""

    def holds(self, piece: Piece) -> bool:
        """Whether a snapshot can have it. A file with anything else could write where it does not say."""
        kind, number = piece.patch.kind, piece.patch.number
        if piece.role is Role.SLOT:
            return kind in self.slots and number is not None and number >= 0
        return kind == self.buffer_kind if piece.role is Role.BUFFER else kind in self.settings and number is None

    def slot_title(self, slot: StoredSlot) -> str:
        return f"{self.slots[slot.kind]} {self.family.label(*slot)}"

    def title(self, piece: Piece) -> str:
        if piece.role is Role.SLOT:
            return self.slot_title(piece.slot)
        return "Edit buffer" if piece.role is Role.BUFFER else self.settings[piece.patch.kind]

    def settings_banks(self, unit: Banks) -> list[Bank]:
        return [bank for bank in unit.banks if bank.kind in self.settings and bank.size == 1]

    async def read_optional(self, client: _Client) -> Patch | None:
        return None

    async def glance(self, client: _Client, bank: Bank, wanted: Patch | None) -> Patch | None:
        """Enough of a bank that ``disturbs``, to save or to compare with ``wanted``, if requests alone give that."""
        return None

    def needs(self, patches: Sequence[Patch]) -> Iterable[StoredSlot]:
        """The slots that these play. Any that no writable bank has are passed over."""
        return ()

    def redirected(self, patches: Sequence[Patch], moves: Mapping[StoredSlot, int]) -> list[Patch]:
        """The same patches, playing what they need from its new slot."""
        return list(patches)

    @abstractmethod
    async def voices(self, client: _Client, pieces: Sequence[Piece]) -> list[Voice]:
        """It may ask the unit for names."""

    def caution(self, unit: Banks, bank: Bank) -> str:
        """What the user should know before a recall writes to it."""
        return unit.caution(bank)

    def why_left_alone(self, client: _Client, saved: Patch) -> str:
        """Why these settings must not go to this unit; empty if they may."""
        return ""

    def keeping_its_own(self, wanted: Patch, found: Patch) -> Patch:
        """Fitted settings, with the unit's present values for all that a recall should not change by way of these."""
        return wanted

    def agreeing(self, patches: Sequence[Patch]) -> list[Patch]:
        """What is about to be written, such that none takes back what another sets."""
        return list(patches)

    def borrowed_slots(self) -> list[StoredSlot]:
        """Those that ``load_buffer`` writes for a moment."""
        return []

    def same_buffer(self, client: _Client, found: Patch, wanted: Patch) -> bool:
        raise NotImplementedError

    async def load_buffer(self, client: _Client, patch: Patch, safety: SafetyCopies) -> None:
        """It raises unless the buffer reads back. The caller has declared ``EDITING``, and kept the buffer."""
        raise NotImplementedError

    @abstractmethod
    def cues(self, piece: Piece) -> Iterator[Cue]:
        """What recalls it when nothing listens for a reply."""

    def overwritten_by(self, piece: Piece) -> str:
        """The title of the stored slot that its ``cues`` replace, if any."""
        return self.title(piece) if piece.role is Role.SLOT else ""
