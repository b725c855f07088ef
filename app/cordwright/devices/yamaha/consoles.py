"""The four consoles, and which numbers of each kind they have and accept."""

from collections.abc import Iterator
from enum import Enum
from functools import cache
from typing import NamedTuple

from cordwright.devices.yamaha import kinds as k
from cordwright.devices.yamaha.kinds import Kind


class Console(NamedTuple):
    key: str
    name: str
    bulk_id: bytes
    channels: int
    auxes: int = 8
    matrices: int = 0
    stereo: int = 1
    effects: int = 4
    first_user_effect: int = 52
    """It depends on firmware. The lowest that is known keeps a backup from missing an owner's effects."""
    cards: int = 2
    lacks: tuple[Kind, ...] = (k.GEQ, k.PLUG_IN)


DM1000 = Console("dm1000", "DM1000", b"LM  8C91", 48)
V96 = Console(
    "01v96", "01V96", b"LM  8C93", 32, first_user_effect=56, cards=1,
    lacks=(k.GEQ, k.PLUG_IN, k.BUS_TO_STEREO, k.SURROUND, k.AUTOMIX),
)  # fmt: skip
R96 = Console("02r96", "02R96", b"LM  8C54", 56, cards=4)
DM2000 = Console("dm2000", "DM2000", b"LM  8C12", 96, auxes=12, matrices=8, stereo=2, effects=8, cards=6, lacks=())
CONSOLES = {console.key: console for console in (DM1000, V96, R96, DM2000)}
BY_ID = {console.bulk_id: console for console in CONSOLES.values()}


class Use(Enum):
    USER = "user"
    FACTORY = "factory"
    CURRENT = "current"
    """In use now, and held nowhere else."""
    STRIP = "strip"
    """In use now on a channel or processor, and so part of the current scene."""
    UNDO = "undo"


class Area(NamedTuple):
    kind: Kind
    use: Use
    name: str
    numbers: range
    accepts: bool = True

    @property
    def title(self) -> str:
        if self.name == "current":
            return f"Current {self.kind.title.lower()}"
        return f"{self.kind.title} {self.name}".strip()

    @property
    def span(self) -> str:
        first, last = self.kind.label(self.numbers[0]), self.kind.label(self.numbers[-1])
        return first if first == last else f"{first} to {last}"


def _run(kind: Kind, use: Use, name: str, first: int, count: int) -> Area:
    return Area(kind, use, name, range(first, first + count))


def _library(kind: Kind, first_user: int, size: int, *live: Area, accepts_undo: bool = True) -> Iterator[Area]:
    yield Area(kind, Use.USER, "library", range(first_user, size))
    yield Area(kind, Use.FACTORY, "factory", range(first_user), accepts=False)
    yield from live or [_run(kind, Use.CURRENT, "current", k.CURRENT, 1)]
    yield Area(kind, Use.UNDO, "undo", range(k.UNDO, k.UNDO + 1), accepts_undo)


def _strips(console: Console, kind: Kind) -> list[Area]:
    return [
        _run(kind, Use.STRIP, "inputs", k.CHANNELS, console.channels),
        _run(kind, Use.STRIP, "buses", k.BUSES, 8),
        _run(kind, Use.STRIP, "auxes", k.AUXES, console.auxes),
        _run(kind, Use.STRIP, "matrices", k.MATRICES, console.matrices),
        _run(kind, Use.STRIP, "stereo", k.STEREO, console.stereo),
    ]


@cache
def areas(console: Console) -> tuple[Area, ...]:
    """In the order of a restore. The setup is last, as it holds the MIDI settings by which we reach the console."""
    processors = _run(k.EFFECT, Use.STRIP, "processors", k.CURRENT, console.effects)
    every = (
        *_library(k.SCENE, 1, 100, accepts_undo=False),
        *_library(k.CHANNEL, 2, 129, *_strips(console, k.CHANNEL)),
        *_library(k.EQ, 40, 200, *_strips(console, k.EQ)),
        *_library(k.COMPRESSOR, 36, 128, *_strips(console, k.COMPRESSOR)),
        *_library(k.GATE, 4, 128, _strips(console, k.GATE)[0]),
        *_library(k.EFFECT, console.first_user_effect, 128, processors),
        _run(k.GEQ, Use.USER, "library", 1, 128),
        Area(k.GEQ, Use.FACTORY, "factory", range(1), accepts=False),
        _run(k.GEQ, Use.STRIP, "processors", k.CURRENT, 6),
        *_library(k.INPUT_PATCH, 1, 33),
        *_library(k.OUTPUT_PATCH, 1, 33, accepts_undo=False),
        *_library(k.BUS_TO_STEREO, 1, 33, accepts_undo=console is DM1000),
        *_library(k.SURROUND, 1, 33, accepts_undo=console is DM1000),
        _run(k.AUTOMIX, Use.USER, "library", 0, 16),
        _run(k.AUTOMIX, Use.CURRENT, "current", k.CURRENT, 1),
        _run(k.REMOTE, Use.USER, "banks", 0, 4),
        _run(k.KEYS, Use.USER, "banks", 0, 8),
        _run(k.LAYER, Use.USER, "banks", 0, 4),
        _run(k.PLUG_IN, Use.USER, "banks", 0, 8),
        _run(k.CARD, Use.USER, "slots", 0, console.cards),
        *(_run(kind, Use.CURRENT, "", k.CURRENT, 1) for kind in (k.PROGRAMS, k.CONTROLS, k.SETUP)),
    )
    return tuple(area for area in every if area.numbers and area.kind not in console.lacks)


def area_of(console: Console, kind: Kind, number: int) -> Area | None:
    return next((area for area in areas(console) if area.kind is kind and number in area.numbers), None)


def home_area(console: Console, kind: Kind) -> Area | None:
    """Where an owner keeps records of a kind."""
    return next((area for area in areas(console) if area.kind is kind), None)
