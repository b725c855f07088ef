"""Putting other ROMs' IDs in place of some, and saying what came of it."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping

from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.model.anatomy import KnownName
from cordwright.model.family import Family, RomUse
from cordwright.model.patch import Patch, in_quotes

_NOUNS = {"arp": "arp pattern"}
_UNUSED = "unused setting"


def _rom_called(family: Family, typed: str) -> int:
    if (rom := family.rom_called(typed)) is None:
        known = ", ".join(f"{family.rom_name(each)} ({each})" for each in family.known_roms)
        raise CordwrightError(f'No ROM is called "{typed.strip()}". Give an ID from 1 to 255, or one of {known}.')
    return rom


def pairs_in(family: Family, typed: Iterable[str]) -> dict[int, int]:
    """From texts such as "14=7" or "XL-7=XLEAD,15=13"."""
    pairs: dict[int, int] = {}
    for pair in (part for text in typed for part in text.split(",")):
        if pair.count("=") != 1:
            raise CordwrightError(f'"{pair}" is not a pair. Write two ROMs by ID or name, like 14=7 or XL-7=XLEAD.')
        old, new = (_rom_called(family, each) for each in pair.split("="))
        if pairs.setdefault(old, new) != new:
            raise CordwrightError(f"{family.rom_title(old)} is given two replacements. Give it one.")
    return pairs


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def counted_uses(uses: Iterable[RomUse]) -> str:
    """Such as "3 layers, 1 riff, 2 unused settings"."""
    counts = Counter(use.user if use.is_in_use else _UNUSED for use in uses)
    in_order = sorted(counts, key=lambda noun: (noun == _UNUSED, -counts[noun], noun))
    return ", ".join(_count(counts[noun], noun) for noun in in_order)


def damage_in(patch: Patch) -> str:
    score = FAMILIES[patch.family].score(patch)
    return (
        f"{in_quotes(patch.name)} is damaged, so only its whole tracks are remapped." if score and score.fault else ""
    )


class Remapping:
    """All pairs are applied at once, so two of them can be a swap. It keeps a tally of what it is given."""

    def __init__(self, family: Family, pairs: Mapping[int, int], name_of: KnownName) -> None:
        self._family, self._name_of = family, name_of
        self.pairs = {old: new for old, new in pairs.items() if old != new}
        self._changed: list[tuple[str, list[RomUse]]] = []
        self._damaged: list[str] = []

    def apply(self, patch: Patch) -> Patch:
        """The very same patch if it uses none of the ROMs."""
        self._damaged += filter(None, [damage_in(patch)])
        if not self.pairs or not self.note(patch, FAMILIES[patch.family].rom_uses(patch)):
            return patch
        return FAMILIES[patch.family].with_roms_replaced(patch, self.pairs)

    def note(self, patch: Patch, uses: Iterable[RomUse]) -> list[RomUse]:
        """Tallies without changing anything. It gives those of a patch's uses that would change."""
        if changed := [use for use in uses if use.rom in self.pairs]:
            self._changed.append((in_quotes(patch.name) if patch.name.strip() else f"a {patch.kind}", changed))
        return changed

    def lack(self, use: RomUse) -> str:
        """In words, if the new ROM's list ends before this number."""
        new = self.pairs[use.rom]
        length = self._family.rom_length(new, use.catalogue)
        if not use.is_in_use or length is None or use.number < length:
            return ""
        name = self._name_of(use.rom, use.number) if use.catalogue == "instrument" else None
        named = f" ({in_quotes(name)})" if name else ""
        return f"ROM {new} has no {_NOUNS.get(use.catalogue, use.catalogue)} {use.number}{named}"

    def counts(self) -> Iterator[str]:
        """A sentence for each pair."""
        title = self._family.rom_title
        for old, new in self.pairs.items():
            users = [found for _, uses in self._changed if (found := [use for use in uses if use.rom == old])]
            if users:
                changed = counted_uses(use for uses in users for use in uses)
                yield f"{title(old)} becomes {title(new)} in {len(users):,} of these: {changed}."
            else:
                name = self._family.rom_name(old)
                yield f"Nothing uses ROM {old}{f' ({name})' * (old in self._family.known_roms)}."

    def warnings(self) -> Iterator[str]:
        """What the new ROMs lack, and then the instruments whose number means another one there."""
        yield from self._damaged
        lacking: dict[str, dict[str, None]] = {}
        others: dict[tuple[int, int], str] = {}
        for title, uses in self._changed:
            for use in uses:
                if lack := self.lack(use):
                    lacking.setdefault(lack, {})[title] = None
                elif other := self.other_instrument(use):
                    others[use.rom, use.number] = other
        for lack, users in lacking.items():
            more = f" and {len(users) - 1:,} more" * (len(users) > 1)
            yield f"{lack}, which is used by {next(iter(users))}{more}."
        if others:
            yield (
                f"{_count(len(others), 'instrument')} will have another name: {next(iter(others.values()))}, for one. "
                "Fit to This Unit, in the window, goes by name instead of number."
            )

    def other_instrument(self, use: RomUse) -> str:
        """In words, if both names are known and differ."""
        if use.catalogue != "instrument" or not use.is_in_use:
            return ""
        old, new = (self._name_of(rom, use.number) or "" for rom in (use.rom, self.pairs[use.rom]))
        return f"{in_quotes(old)} becomes {in_quotes(new)}" if old and new and old.split() != new.split() else ""
