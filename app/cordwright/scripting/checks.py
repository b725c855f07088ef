"""A script's arguments, checked before they reach code that trusts its callers."""

import difflib
import math
import numbers
import os
import reprlib
from collections.abc import Collection, Iterable
from pathlib import Path
from typing import TypeVar

from cordwright.errors import CordwrightError

_Kind = TypeVar("_Kind")


def wrong(what: str, given: object, wanted: str) -> CordwrightError:
    return CordwrightError(f"{what} cannot be {reprlib.repr(given)}. Give {wanted}.")


def of_kind(what: str, given: object, kind: type[_Kind], wanted: str) -> _Kind:
    if not isinstance(given, kind):
        raise wrong(what, given, wanted)
    return given


def whole(what: str, given: object, lowest: float = -math.inf, highest: float = math.inf) -> int:
    """NumPy's integers pass too."""
    if isinstance(given, numbers.Integral) and lowest <= int(given) <= highest:
        return int(given)
    span = f" from {lowest} to {highest}" if highest < math.inf else f" from {lowest} up" * (lowest > -math.inf)
    raise wrong(what, given, f"a whole number{span}")


def number(what: str, given: object) -> float:
    if isinstance(given, numbers.Real) and abs(given) < 1e300:  # type: ignore[operator]
        return float(given)
    raise wrong(what, given, "a number")


def several(what: str, given: object) -> list[object]:
    """A text is not taken apart into its letters."""
    if not isinstance(given, Iterable) or isinstance(given, str | bytes):
        raise wrong(what, given, "a list")
    return list(given)


def one_of(what: str, given: object, allowed: Collection[str]) -> str:
    if not isinstance(given, str) or given not in allowed:
        raise wrong(what, given, f"one of {', '.join(allowed)}")
    return given


def path_of(given: object) -> Path:
    text = os.fspath(given) if isinstance(given, os.PathLike) else given
    if not isinstance(text, str) or not text or "\0" in text:
        raise wrong("The path", given, "the name of a file")
    return Path(text)


def nearest(name: str, names: Iterable[str]) -> str:
    close = difflib.get_close_matches(name, list(names), n=3)
    return f"Did you mean {' or '.join(map(repr, close))}? " if close else ""
