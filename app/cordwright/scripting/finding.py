"""Comparing sounds, and finding like ones. The results are read by attribute, so that more can be added."""

from collections.abc import Iterable
from dataclasses import dataclass

from cordwright.scripting import checks
from cordwright.scripting.sound import Sound, patch_of, patches_of
from cordwright.tools import compare_banks as banks
from cordwright.tools.compare import differences


@dataclass(frozen=True, kw_only=True)
class Difference:
    name: str
    before: str
    after: str
    layer: int | None
    in_use: bool
    """False if neither sound uses it."""


@dataclass(frozen=True, kw_only=True)
class BankChange:
    verdict: str
    """One of "same", "renamed", "moved", "changed", "added" and "removed"."""
    before: Sound | None
    after: Sound | None


@dataclass(frozen=True, kw_only=True)
class Match:
    sound: Sound
    likeness: int
    """From 0 to 100."""
    differences: tuple[str, ...]


def compare(before: Sound, after: Sound) -> list[Difference]:
    """What differs, in the unit's terms. The slot does not count."""
    return [
        Difference(
            name=line.name,
            before=line.before,
            after=line.after,
            layer=None if line.layer is None else line.layer + 1,
            in_use=line.is_heard,
        )
        for line in differences(patch_of(before), patch_of(after))
    ]


def compare_banks(before: Iterable[Sound], after: Iterable[Sound]) -> list[BankChange]:
    """What became of each sound."""
    old, new = ([banks.BankEntry(patch, patch.number) for patch in patches_of(side)] for side in (before, after))
    return [
        BankChange(verdict=pair.verdict.value, before=_sound(pair.before), after=_sound(pair.after))
        for pair in banks.compare_banks(old, new)
    ]


def _sound(held: banks.BankEntry | None) -> Sound | None:
    return Sound(held.patch) if held else None


def similar(sound: Sound, *, count: int = 10) -> list[Match]:
    """The presets in your library that are most like this one, the nearest first."""
    from cordwright.tools.similar import similar as search

    return [
        Match(sound=Sound(each.patch), likeness=each.likeness, differences=tuple(each.differences))
        for each in search(patch_of(sound), count=checks.whole("The count", count, 1))
    ]
