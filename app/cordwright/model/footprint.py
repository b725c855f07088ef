"""What an operation may change on the unit that it is for. It may change nothing on any other unit.

An operation declares its footprint before it sends anything but requests, through ``library.safety``,
which keeps the copies. One that declares nothing may only look.
"""

from dataclasses import dataclass
from enum import Flag, auto
from typing import NamedTuple


class Area(Flag):
    """The parts of a unit other than its stored slots."""

    NOTHING = 0
    CONTROLS = auto()
    """Selectors, master volume, the display and held notes. They hold no sound, so they need no copy."""
    EDIT_BUFFER = auto()
    SETTINGS = auto()
    """The current setup, master settings or system parameters."""
    UNSAVED_SEQUENCE = auto()
    """The pattern or song in a sequencer's working memory. It cannot be read, so only the user may allow a change."""
    LIVE = EDIT_BUFFER | SETTINGS


class StoredSlot(NamedTuple):
    kind: str
    number: int


@dataclass(frozen=True)
class Footprint:
    replaces: Area = Area.NOTHING
    borrows: Area = Area.NOTHING
    """Changed for a moment and put back. It needs a copy too, in case the cable is pulled meanwhile."""
    slots: frozenset[StoredSlot] = frozenset()
    any_slot: bool = False
    """The unit's own Save button chooses the slot, so no copy can be kept. Only the user may allow that."""

    def __or__(self, other: "Footprint") -> "Footprint":
        return Footprint(
            self.replaces | other.replaces,
            self.borrows | other.borrows,
            self.slots | other.slots,
            self.any_slot or other.any_slot,
        )

    @property
    def needs_copies(self) -> Area:
        return (self.replaces | self.borrows) & Area.LIVE


LOOKING = Footprint()
PLAYING = Footprint(Area.CONTROLS)
EDITING = Footprint(Area.CONTROLS | Area.EDIT_BUFFER)
CHANGING_SETTINGS = Footprint(Area.CONTROLS | Area.LIVE)
"""A setting may choose another preset, and so replace the edit buffer."""
BORROWING = Footprint(Area.CONTROLS, borrows=Area.LIVE)
WORKING_THE_PANEL = CHANGING_SETTINGS
SAVING_AT_THE_PANEL = WORKING_THE_PANEL | Footprint(any_slot=True)
SEQUENCING_AT_THE_PANEL = WORKING_THE_PANEL | Footprint(Area.UNSAVED_SEQUENCE)


def writing(kind: str, number: int) -> Footprint:
    return Footprint(Area.CONTROLS, slots=frozenset({StoredSlot(kind, number)}))
