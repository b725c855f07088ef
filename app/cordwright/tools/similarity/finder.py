"""The profiles of one family's presets in the library, and the nearest of them to any preset."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

import numpy as np

from cordwright.devices.registry import FAMILIES
from cordwright.library.cards import Card
from cordwright.library.store import Library
from cordwright.model.patch import Patch
from cordwright.tools.similarity import cache
from cordwright.tools.similarity.distance import Ruler, likeness
from cordwright.tools.similarity.profiles import PROFILE, Array, profiles_of
from cordwright.tools.similarity.wording import differences

KnownName = Callable[[int, int], str | None]
"""An instrument's, by ROM or sound set, and number."""
_BATCH = 400
_WORTH_SAVING = 0.01
"""The share of new profiles from which writing the whole cache again is quicker than working them out next time."""


class Match(NamedTuple):
    card: Card
    patch: Patch
    likeness: int
    """From 0 to 100; about 20 for an unrelated sound."""
    differences: tuple[str, ...]
    """What it is like beside the preset that was asked about, the weightiest first."""

    @property
    def summary(self) -> str:
        words = "; ".join(self.differences) or "the same instruments; differs only in details"
        return words[0].upper() + words[1:]


class Neighbour(NamedTuple):
    card: Card
    patch: Patch
    distance: float
    profile: Array
    start: Array
    """The profile of the preset that was asked about."""


class _Rows(NamedTuple):
    ids: Array
    digests: Array
    hidden: Array
    profiles: Array


class Finder:
    """It may be asked from one thread while it catches up in another: its rows are only ever replaced as a whole."""

    def __init__(self, library: Library, family: str) -> None:
        self._library, self._family, self._ruler = library, family, Ruler()
        self._rows: _Rows | None = None

    def __len__(self) -> int:
        """How many presets it searches."""
        return int((~self._rows.hidden).sum()) if self._rows else 0

    def catching_up(self) -> Iterator[tuple[int, int]]:
        """Takes in what has changed in the library. It yields how many new presets are done, and how many there are."""
        listed = np.fromiter(
            self._library.digests(self._family, "preset"), [("id", "i8"), ("digest", cache.DIGEST), ("trashed", "?")]
        )
        ids, digests, hidden = listed["id"], listed["digest"], listed["trashed"]
        profiles, missing = self._known(digests)
        for start in range(0, len(missing), _BATCH):
            yield start, len(missing)
            rows = missing[start : start + _BATCH]
            dumps = self._library.dumps(ids[rows].tolist())
            is_there = np.isin(ids[rows], list(dumps))  # another running copy may have emptied the trash
            hidden[rows[~is_there]], digests[rows[~is_there]] = True, b""
            profiles[rows[is_there]] = profiles_of(self._family, [dumps[id] for id in ids[rows[is_there]].tolist()])
        if len(missing) > len(ids) * _WORTH_SAVING:
            cache.save(self._family, digests, profiles)
        self._rows = _Rows(ids, digests, hidden, profiles)

    def _known(self, wanted: Array) -> tuple[Array, Array]:
        """A profile for each digest, and the rows that are yet to be filled."""
        rows = self._rows
        digests, profiles = (rows.digests, rows.profiles) if rows else cache.load(self._family)
        if np.array_equal(digests, wanted):
            return profiles, np.arange(0)
        if not len(digests):
            return np.zeros(len(wanted), PROFILE), np.arange(len(wanted))
        order = np.argsort(digests)
        places = order[np.searchsorted(digests, wanted, sorter=order).clip(max=len(digests) - 1)]
        return profiles[places], np.flatnonzero(digests[places] != wanted)

    def nearest(self, patch: Patch, count: int) -> list[Neighbour]:
        """The likest first. The preset itself, under whatever name, is not among them."""
        if not (rows := self._rows):
            return []
        start, itself = profiles_of(self._family, [patch.data])[0], FAMILIES[self._family].facts(patch).sound
        distances = self._ruler.distances(start, rows.profiles)
        distances[rows.hidden | (rows.digests == np.array(itself, cache.DIGEST))] = np.inf
        best = {int(rows.ids[row]): row for row in _least(distances, count)}
        known = {card.id: card for card in self._library.cards(best) if not card.trashed}
        cards = [known[id] for id in best if id in known]
        return [
            Neighbour(card, each, distances[best[card.id]], rows.profiles[best[card.id]].copy(), start)
            for card, each in zip(cards, self._library.patches(cards), strict=True)
        ]

    def worded(self, neighbour: Neighbour, known_name: KnownName = lambda _rom, _number: None) -> Match:
        """A step of its own, since names may be learnt later, and belong to the thread that talks to the unit."""
        card, patch, distance, profile, start = neighbour

        def name(rom: int, number: int) -> str:
            known = known_name(rom, number) or ""
            title = known[4:] if known[3:4] == ":" else known
            return title.strip() or f"{card.rom_name(rom).removeprefix('the ').removesuffix(' set')} #{number}"

        return Match(card, patch, likeness(distance), differences(start, profile, self._ruler.weights, name))


def _least(distances: Array, count: int) -> Array:
    """Of equals, those that came into the library first."""
    limit = np.partition(distances, count - 1)[count - 1] if count < len(distances) else np.inf
    rows = np.flatnonzero((distances <= limit) & np.isfinite(distances))
    return rows[np.argsort(distances[rows], kind="stable")[:count]]
