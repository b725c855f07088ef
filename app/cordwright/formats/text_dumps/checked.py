"""What the readers of text share with those who judge their readings."""

from collections.abc import Callable
from typing import NamedTuple

BREAK = b"\xf4\xf5\xf6\xf4"
"""Status bytes that no unit sends. They stand where rows are missing or unclear, and cut off any message there."""


class Checked(NamedTuple):
    sounds: frozenset[bytes] = frozenset()
    """Those whose lengths and checksums are right."""
    has_damage: bool = False
    unprotected: frozenset[bytes] = frozenset()
    """Those of the sounds that would pass just as well with bytes added or lost."""


Check = Callable[[bytes], Checked]
