"""What textbook filters would do with an EQ band's values. No maker publishes its own curves."""

import math
from enum import Enum, auto
from typing import NamedTuple


class Shape(Enum):
    BELL = auto()
    LOW_SHELF = auto()
    HIGH_SHELF = auto()
    LOW_PASS = auto()
    HIGH_PASS = auto()


class Filter(NamedTuple):
    shape: Shape
    hertz: float
    gain: float = 0.0
    """In decibels."""
    q: float = 1.0

    def decibels(self, hertz: float) -> float:
        s, gain = 1j * hertz / self.hertz, 10 ** (self.gain / 40)
        if self.shape is Shape.BELL:
            response = (s * s + s * gain / self.q + 1) / (s * s + s / gain / self.q + 1)
        elif self.shape in (Shape.LOW_SHELF, Shape.HIGH_SHELF):
            s, slope = (s if self.shape is Shape.LOW_SHELF else 1 / s), math.sqrt(2 * gain)
            response = gain * (s * s + slope * s + gain) / (gain * s * s + slope * s + 1)
        else:
            response = (s * s if self.shape is Shape.HIGH_PASS else 1) / (s * s + math.sqrt(2) * s + 1)
        return 20 * math.log10(abs(response))
