"""A patchcord, as it is drawn."""

from typing import NamedTuple


class Cord(NamedTuple):
    number: int
    source: int
    destination: int
    amount: int
