"""A parameter's values as the amounts that the unit shows, so that 200 Hz or 3 dB can be added to them."""

import re
from functools import lru_cache
from typing import NamedTuple

from cordwright.model.parameter import Parameter

_QUANTITY = re.compile(r"([-+]?(?:\d{1,9}\.?\d*|\.\d+))([a-z%]*)")
_MULTIPLES = {"k": (1000.0, "hz"), "khz": (1000.0, "hz"), "ms": (0.001, "s"), "l": (-1.0, "r")}


class Quantity(NamedTuple):
    amount: float
    unit: str
    """In lower case. Pan counts to the right, in "r"."""


def quantity(text: str) -> Quantity | None:
    match = _QUANTITY.fullmatch("".join(text.casefold().replace(",", ".").replace("\N{MINUS SIGN}", "-").split()))
    if not match:
        return None
    factor, unit = _MULTIPLES.get(match[2], (1.0, match[2]))
    return Quantity(float(match[1]) * factor, unit)


class Scale(NamedTuple):
    amounts: dict[int, float]
    """By value. Those that are not amounts, such as Master or 1/8t, are left out."""
    unit: str
    bare: float = 1.0
    """What a number without a unit stands for: 0.001 where the display is in milliseconds."""

    def amount_of(self, typed: Quantity) -> float | None:
        """None if it is in another unit."""
        return typed.amount * self.bare if not typed.unit else typed.amount if typed.unit == self.unit else None

    def nearest(self, amount: float, old: int) -> tuple[int, bool]:
        """The value, and whether the amount lay beyond the ends."""
        value = min(self.amounts, key=lambda each: (round(abs(self.amounts[each] - amount), 9), abs(each - old)))
        return value, not min(self.amounts.values()) - 1e-9 <= amount <= max(self.amounts.values()) + 1e-9


@lru_cache(maxsize=256)
def scale_of(parameter: Parameter, governing: int) -> Scale:
    texts = {value: parameter.text(value, governing) for value in range(parameter.minimum, parameter.maximum + 1)}
    shown = {value: found for value, text in texts.items() if (found := quantity(text))}
    if not shown:  # keys
        return Scale({value: float(value) for value in texts}, "st")
    lowest = 0 if min(shown) == 1 and texts.get(0) == "Off" else min(shown)
    # Among the numbers lie Centre, and the note values of an envelope that follows the tempo.
    amounts = {value: shown[value].amount if value in shown else value for value in range(lowest, max(shown) + 1)}
    top = max(shown)
    return Scale(amounts, shown[top].unit, 0.001 if texts[top].endswith(" ms") else 1.0)
