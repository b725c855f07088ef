"""A parameter's raw range, and how the unit shows its values.

Only the displayed ranges are published, so a raw range is an inference until the unit has been asked.
"""

import math
from typing import NamedTuple

from cordwright.model.parameter import Parameter, numbered

_FULL_RANGES = ((0, 127), (1, 127), (-127, 127), (-128, 127))


class Scale(NamedTuple):
    shown: str
    """The range on the unit's display, in words."""
    minimum: int = 0
    maximum: int = 127
    options: tuple[str, ...] = ()
    unit: str | None = None
    """Such as "ms", or empty for a plain number. None if it is not known how a raw value is shown."""
    shows_127_as_99: bool = False

    def amount(self, value: int) -> int | None:
        """The number on the unit's display, in ``unit``; None if that is not known."""
        if self.unit is None or not self.minimum <= value <= self.maximum:
            return None
        # The one rounding that gives both -98 to 99 for -127 to 127, as reported, and 0 to 99 for 0 to 127.
        return math.ceil(value * 99 / 128) if self.shows_127_as_99 else value

    def text(self, value: int) -> str:
        """In the unit's terms where they are known, and otherwise the raw number."""
        if 0 <= value - self.minimum < len(self.options):
            return self.options[value - self.minimum]
        if (amount := self.amount(value)) is None:
            return str(value)
        return f"{'+' * (amount > 0 > self.minimum)}{amount} {self.unit}".rstrip()

    def parameter(self, number: int, name: str) -> Parameter:
        options = numbered(*self.options, start=self.minimum)
        return Parameter(number, name, self.minimum, self.maximum, 0, lambda value, _: self.text(value), options)

    def parse(self, typed: str) -> int | None:
        """The raw value that ``text`` shows as ``typed``, or the nearest; None if there is none."""
        return self.parameter(0, "").parse(typed)

    def within(self, minimum: int, maximum: int) -> "Scale":
        """With a unit's own limits. Where they belie the table, its way of showing values is dropped too."""
        limits = minimum, maximum
        if (
            limits == (self.minimum, self.maximum)
            or (self.shows_127_as_99 and limits in _FULL_RANGES)
            or len(self.options) == maximum - minimum + 1
        ):
            return self._replace(minimum=minimum, maximum=maximum)
        return Scale(self.shown, minimum, maximum, unit="" if self.shows_127_as_99 and maximum == 99 else None)
