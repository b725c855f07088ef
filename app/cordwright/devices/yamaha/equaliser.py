"""The bands of an EQ record. The layout is inferred from three records of an 01V96, so it is shown, never edited."""

import struct
from typing import NamedTuple

from cordwright.devices.yamaha import kinds
from cordwright.devices.yamaha.record import Record
from cordwright.model.eq_response import Filter, Shape

LOW_SHELF, HIGH_SHELF, LOW_PASS, HIGH_PASS = 41, 42, 43, 44
LAYOUT = struct.Struct(">16s2xH" + "BBhB" + "BBxh" + "BBh" + "BBhBx")
"""Up to the second checksum. After the title, the fields are in the order of the console's parameter numbers."""
_SHAPES = {LOW_SHELF: "Low shelf", HIGH_SHELF: "High shelf", LOW_PASS: "LPF", HIGH_PASS: "HPF"}
_FILTERS = {
    LOW_SHELF: Shape.LOW_SHELF,
    HIGH_SHELF: Shape.HIGH_SHELF,
    LOW_PASS: Shape.LOW_PASS,
    HIGH_PASS: Shape.HIGH_PASS,
}
_BANDS = {"Low": 1, "Low-mid": 5, "High-mid": 8, "High": 11}
_SWITCHES = {HIGH_PASS: 4, LOW_PASS: 14}
# Twelve steps an octave are, near enough, forty a decade: the preferred numbers, which the console displays.
_DECADE = (
    100, 106, 112, 118, 125, 132, 140, 150, 160, 170, 180, 190, 200, 212, 224, 236, 250, 265, 280, 300,
    315, 335, 355, 375, 400, 425, 450, 475, 500, 530, 560, 600, 630, 670, 710, 750, 800, 850, 900, 950,
)  # fmt: skip


class Band(NamedTuple):
    name: str
    shape: int
    """0 to 40 is a bell, from narrow to wide."""
    hertz: float
    decibels: float
    is_on: bool

    @property
    def q(self) -> float:
        return float(10 ** (1 - self.shape / 20))

    @property
    def is_filter(self) -> bool:
        return self.shape in _SWITCHES

    @property
    def filter(self) -> Filter:
        return Filter(_FILTERS.get(self.shape, Shape.BELL), self.hertz, self.decibels, self.q)

    @property
    def shape_text(self) -> str:
        return _SHAPES.get(self.shape) or f"Q {self.q:.{1 if self.q >= 1 else 2}f}"

    @property
    def frequency_text(self) -> str:
        return f"{self.hertz:g} Hz" if self.hertz < 1000 else f"{self.hertz / 1000:g} kHz"

    @property
    def gain_text(self) -> str:
        return ("On" if self.is_on else "Off") if self.is_filter else f"{self.decibels:+.1f} dB"


def values(record: Record) -> dict[int, int]:
    """By parameter number; none unless this is an EQ record of the known size."""
    if record.address.kind is not kinds.EQ or len(record.data) != LAYOUT.size + 2:
        return {}
    return dict(enumerate(LAYOUT.unpack_from(record.data)[1:]))


def bands(record: Record) -> list[Band]:
    """None if any value is outside its range, as the layout is then not the one that we know."""
    found, result = values(record), []
    for name, first in _BANDS.items() if found else ():
        shape, frequency, gain = found[first], found[first + 1], found[first + 2]
        if shape > HIGH_PASS or not 5 <= frequency <= 124 or abs(gain) > 180:
            return []
        decade, step = divmod(frequency + 8, 40)
        is_on = shape not in _SWITCHES or bool(found[_SWITCHES[shape]])
        result.append(Band(name, shape, _DECADE[step] * 10**decade / 10, gain / 10, is_on))
    return result
