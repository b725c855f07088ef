"""What the rest of the program needs to know of a device family."""

import hashlib
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, NamedTuple

from cordwright.midi.framing import Frame
from cordwright.model.categories import Category
from cordwright.model.parameter import Table
from cordwright.model.patch import Damage, Patch

if TYPE_CHECKING:
    from cordwright.model.score import Reference, Score

ABSENT = 0xFF

_NOUNS = {"preset": "preset", "arp": "arp pattern", "map": "program map", "setup": "setup", "tuning": "tuning"}


class Facts(NamedTuple):
    """What the library finds a patch by."""

    sound: bytes
    """Equal for patches that differ only in name, slot or layout."""
    extras: bytes = b""
    """The values that only some layouts have, with ``ABSENT`` for those that this one lacks."""
    model: str = ""
    roms: tuple[int, ...] = ()
    terms: tuple[str, ...] = ()
    """Each of the form "field:text", in lower case."""


def digest(data: bytes) -> bytes:
    """For ``Facts.sound``. Libraries store it, so it can never change."""
    return hashlib.blake2b(data, digest_size=16).digest()


class RomUse(NamedTuple):
    """One place where a patch points into a ROM."""

    user: str
    """Such as "layer", "link" or "channel"."""
    rom: int
    catalogue: str
    """Which of the ROM's lists, as ``Parameter.catalogue`` has it."""
    number: int
    is_in_use: bool
    """False for a layer without an instrument, a link that is off, and the like."""


class Converted(NamedTuple):
    patch: Patch
    losses: tuple[str, ...] = ()


class PatchDifference(NamedTuple):
    """One thing in which two patches differ, in words."""

    part: str
    """Empty for the patch as a whole."""
    name: str
    before: str
    after: str


class Joined(NamedTuple):
    data: bytes
    remarks: tuple[str, ...] = ()
    """What could not be joined, and why."""


class OwnFile(NamedTuple):
    """A patch as a file that is not SysEx."""

    name: str
    """Safe on every system."""
    data: bytes


def parts_of(values: Mapping[str, Any]) -> Iterator[tuple[str, Any]]:
    """The entries of ``Family.values``, with each list's elements under titles of their own, such as "layer 1"."""
    for key, content in values.items():
        if isinstance(content, list):
            first = 0 if key in ("programs", "keys") else 1  # as MIDI counts those
            yield from ((f"{key[:-1]} {number}", each) for number, each in enumerate(content, first))
        else:
            yield key, content


class Family(ABC):
    key: str
    name: str
    short_name: str
    """For a list's column."""
    layouts: tuple[str, ...] = ()
    """What ``convert`` can convert to."""
    audible: tuple[str, ...] = ()
    """The kinds that a unit can play without storing them."""
    remappable: tuple[str, ...] = ()
    """The kinds that name ROMs by an ID which can be replaced."""
    own_file_kinds: tuple[str, ...] = ()
    """The kinds that have an ``own_file``."""
    known_roms: tuple[int, ...] = ()
    """Those that have a name."""
    first_device = 0
    """What its units call the device ID that is sent as 0."""
    has_bank_messages = False
    """Whether one message can hold many patches. ``read`` splits it, and its patches share its span."""
    is_instrument = True
    """False for an effects unit, whose presets are heard but not played."""

    @property
    def has_keys(self) -> bool:
        return self.is_instrument and bool(self.audible)

    @property
    def linking(self) -> tuple[str, ...]:
        """The kinds that can have ``links``."""
        return self.audible if self.is_instrument else ()

    @abstractmethod
    def owns(self, message: bytes) -> bool: ...

    @abstractmethod
    def read(self, frames: Iterable[Frame]) -> Iterator[Patch | Damage]:
        """The patches in this family's messages."""

    @abstractmethod
    def values(self, patch: Patch) -> dict[str, Any]:
        """A patch's raw values, as ``--json --values`` prints them.

        Each entry is values by ID, a list of those under a plural such as "layers", or a single fact.
        """

    @abstractmethod
    def describe(self, message: bytes) -> str:
        """One of this family's messages in words."""

    @abstractmethod
    def facts(self, patch: Patch) -> Facts: ...

    @abstractmethod
    def numbered(self, patch: Patch, number: int) -> Patch:
        """The same patch, addressed to a user slot."""

    def read_midi_file(self, name: str, data: bytes) -> Patch | Damage | None:
        """The patch that a whole MIDI file with this name is in itself, for a family whose units have a sequencer."""
        return None

    def why_no_slot(self, kind: str) -> str:
        """What is said of a patch that is numbered ``FROM_EDIT_BUFFER``, after "was"."""
        return "saved from the edit buffer"

    def own_file(self, patch: Patch) -> OwnFile | None:
        """For a kind that other programs know in another form than SysEx. It is exported in that form."""
        return None

    def first_number(self, patch: Patch) -> int:
        """The slot from which a new file of such patches is numbered."""
        return 0

    def noun(self, kind: str) -> str:
        """What patches of a kind are counted as; empty if there is no good word."""
        return _NOUNS.get(kind, "")

    def category(self, code: str) -> Category | None:
        """What a lower-case code at the start of a name means, if that is known."""
        return None

    def label(self, kind: str, number: int) -> str:
        """What the unit calls a slot."""
        return f"{number:03}"

    def is_empty(self, patch: Patch) -> bool:
        """It only says that its slot is empty. It is kept in files, but neither imported nor written to a unit."""
        return False

    def is_held_as(self, wanted: Patch, found: Patch) -> bool:
        """Whether a slot that reads as ``found`` needs no writing. It may hold more than the fitted patch says."""
        return found.data == wanted.data

    def keeps_number(self, patch: Patch) -> bool:
        """Its number says what it is, such as a channel's buffer, so arranging a file must not change that."""
        return False

    def name_length(self, patch: Patch) -> int:
        """0 if it cannot be renamed."""
        return 0

    def renamed(self, patch: Patch, name: str) -> Patch:
        """``name`` is printable ASCII, no longer than ``name_length``."""
        return patch

    def convert(self, patch: Patch, layout: str) -> Converted:
        """A patch that has no such layout comes back as it is."""
        return Converted(patch)

    def joined(self, patches: Sequence[Patch], *, whole: bool = False) -> Joined:
        """As bank messages or, with ``whole``, as the fewest messages that hold them."""
        return Joined(b"".join(patch.data for patch in patches))

    def file_order(self, patches: Sequence[Patch]) -> Sequence[Patch]:
        """The order to write them in, where the order tells a reader something."""
        return patches

    def links(self, patch: Patch) -> tuple[int, ...]:
        """The user slots that it plays along with itself."""
        return ()

    def relinked(self, patch: Patch, moves: Mapping[int, int]) -> Patch:
        return patch

    def referring_to(self, kind: str) -> tuple[str, ...]:
        """The other kinds that can name a slot of this kind among their ``references``."""
        return ()

    def references(self, patch: Patch) -> "tuple[Reference, ...]":
        return ()

    def redirected(self, patch: Patch, moves: "Mapping[Reference, int]") -> Patch | None:
        """With those references pointing to other slots. None if its format has no room for that."""
        return None

    def score(self, patch: Patch) -> "Score | None":
        """What a pattern or song plays. It does not raise for a damaged one."""
        return None

    def remembered_presets(self, rom: int) -> Mapping[int, str]:
        """The names of a ROM's presets, as far as they are known without a unit."""
        return {}

    def parts(self, patch: Patch) -> list[tuple[str, str]]:
        """For a patch without layers: the titles of what it is made of, and what each is."""
        return []

    def is_routine(self, message: bytes) -> bool:
        """Whether it is sent, or answers what is sent, without the user's doing. The monitor can hide those."""
        return False

    def table(self, kind: str) -> Table:
        """The parameters in ``values`` for a kind of patch, so that ``diff`` can put them into words."""
        return Table()

    def unlike(self, before: Patch, after: Patch) -> list[PatchDifference] | None:
        """All that differs but the name, for a kind whose parameters no one ``table`` can list."""
        return None

    def rom_name(self, rom: int) -> str:
        return str(rom)

    def rom_label(self, rom: int) -> str:
        """Its name and ID, for a warning that has little room."""
        return self.rom_name(rom)

    def rom_title(self, rom: int) -> str:
        """In full, for a warning. A ROM's short name alone can be mistaken for a model's."""
        return self.rom_label(rom)

    def rom_called(self, typed: str) -> int | None:
        """By ID or by any of its names."""
        return None

    def rom_length(self, rom: int, catalogue: str) -> int | None:
        """Of one of its lists, if that is known."""
        return None

    def rom_uses(self, patch: Patch) -> list[RomUse]:
        return []

    def with_roms_replaced(self, patch: Patch, pairs: Mapping[int, int]) -> Patch:
        """Each old ID by its new one, all at once. Every other byte is kept."""
        return patch
