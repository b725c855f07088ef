"""The filter types, and what the two controls mean for each."""

from functools import cache
from typing import NamedTuple

from cordwright.model.parameter import Option

OFF = 127
_KINDS = {
    "LPF": "Low-pass",
    "HPF": "High-pass",
    "BPF": "Band-pass",
    "EQ+": "EQ boost",
    "EQ-": "EQ cut",
    "VOW": "Vowel",
    "PHA": "Phaser",
    "FLG": "Flanger",
    "REZ": "Resonant",
    "WAH": "Wah",
    "DST": "Distortion",
    "SFX": "Special effect",
}


class FilterType(NamedTuple):
    name: str
    order: int
    kind: str


_TWELFTH_ORDER = """
    AceOfBass EQ+ MegaSweepz LPF EarlyRizer LPF Millennium LPF MeatyGizmo REZ
    KlubKlassik LPF BassBox-303 LPF FuzziFace DST DeadRinger REZ TB-OrNot-TB EQ+
    Ooh-To-Eee VOW BolandBass EQ+ MultiQVox VOW TalkingHedz VOW ZoomPeaks REZ
    DJAlkaline EQ+ BassTracer EQ+ RogueHertz EQ+ RazorBlades EQ- RadioCraze EQ-
    Eeh-To-Aah VOW UbuOrator VOW DeepBouche VOW FreakShifta PHA CruzPusher PHA
    AngelzHairz FLG DreamWeava FLG AcidRavage REZ BassOMatic REZ LucifersQ REZ
    ToothComb REZ EarBender WAH KlangKling SFX
""".split()

FILTERS = {
    0: FilterType("Classic", 4, "LPF"),
    1: FilterType("Smooth", 2, "LPF"),
    2: FilterType("Steeper", 6, "LPF"),
    8: FilterType("Shallow", 2, "HPF"),
    9: FilterType("Deeper", 4, "HPF"),
    16: FilterType("Band-pass1", 2, "BPF"),
    17: FilterType("Band-pass2", 4, "BPF"),
    18: FilterType("ContraBand", 6, "BPF"),
    32: FilterType("Swept1oct", 6, "EQ+"),
    33: FilterType("Swept2>1oct", 6, "EQ+"),
    34: FilterType("Swept3>1oct", 6, "EQ+"),
    64: FilterType("PhazeShift1", 6, "PHA"),
    65: FilterType("PhazeShift2", 6, "PHA"),
    66: FilterType("BlissBatz", 6, "PHA"),
    72: FilterType("FlangerLite", 6, "FLG"),
    80: FilterType("Aah-Ay-Eeh", 6, "VOW"),
    81: FilterType("Ooh-To-Aah", 6, "VOW"),
    **{
        value: FilterType(name, 12, kind)
        for value, (name, kind) in enumerate(zip(_TWELFTH_ORDER[::2], _TWELFTH_ORDER[1::2], strict=True), 131)
    },
}

FILTER_OPTIONS = (
    Option(OFF, "Off"),
    *(
        Option(value, f"{each.name} {each.order} {kind}", group)
        for kind, group in _KINDS.items()
        for value, each in FILTERS.items()
        if each.kind == kind
    ),
)

SWEPT_EQ = (32, 33, 34)
FREQUENCY_NAMES = dict.fromkeys((80, 81), "Morph")
Q_NAMES = dict.fromkeys(SWEPT_EQ, "Gain") | dict.fromkeys((80, 81), "Body size")

# The top frequency, and the 1024ths of it that are left after each step down.
_SCALES = (
    dict.fromkeys((0, 1, 2), (20000, 1002))
    | dict.fromkeys((8, 9), (18000, 1003))
    | dict.fromkeys((16, 17, 18, *SWEPT_EQ, 64, 65, 66, 72), (10000, 1006))
)


@cache
def _frequencies(top: int, step: int) -> list[int]:
    downwards = [top]
    for _ in range(255):
        downwards.append(downwards[-1] * step // 1024)
    return downwards[::-1]


def hertz(value: int, filter_type: int) -> int | None:
    """None where the type has no published scale."""
    scale = _SCALES.get(filter_type)
    return _frequencies(*scale)[value] if scale and 0 <= value <= 255 else None


def gain(value: int) -> float:
    """The swept EQs' boost or cut, in dB."""
    return (value * 120 // 32 - 240) / 10


def filter_frequency(value: int, filter_type: int) -> str:
    frequency = hertz(value, filter_type)
    return str(value) if frequency is None else f"{frequency} Hz"


def filter_q(value: int, filter_type: int) -> str:
    return f"{gain(value):+.1f} dB" if filter_type in SWEPT_EQ else str(value)
