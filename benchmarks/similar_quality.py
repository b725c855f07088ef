"""How often a preset's nearest neighbour has its category, on real banks with the names hidden.

``python -m benchmarks.similar_quality`` prints the figures of docs/similar.md. With ``--tune`` it first learns the
weights again, from the tuning banks alone, and writes them into the source.
"""

import sys
from collections import Counter
from pathlib import Path
from typing import NamedTuple

import numpy as np

from cordwright.devices.proteus2000.protocol.preset import AUDITY
from cordwright.devices.proteus2000.protocol.reading import preset_in
from cordwright.devices.proteus2000.protocol.record import NAME_LENGTH
from cordwright.devices.registry import FAMILIES
from cordwright.library.cards import Card
from cordwright.library.files import read_path
from cordwright.tools.similarity.distance import Ruler, instrument_distances
from cordwright.tools.similarity.profiles import ROM_STEP, profiles_of

BANKS = Path(__file__).parents[2] / "shared/corpus/proteus2000/banks"


class Part(NamedTuple):
    categories: np.ndarray
    raw: np.ndarray
    profiles: np.ndarray


def parts() -> tuple[Part, Part, Counter]:
    """The banks, in the order of their names, go by turns to tuning and to testing. Also, how many were left out."""
    family, counts, seen, kept = FAMILIES["proteus2000"], Counter(), set(), ([], [])
    for turn, path in enumerate(sorted(BANKS.iterdir())):
        for patch in (patch for contents in read_path(path) for patch in contents.patches):
            category, nameless = Card.of(patch, "").category.lower(), family.renamed(patch, "")
            preset = preset_in(nameless.data).in_layout(AUDITY)
            profile = profiles_of(family.key, [nameless.data])[0]
            anywhere = profile["traits"].tobytes(), *sorted(profile["instruments"] % ROM_STEP)
            reason = (
                "no category" if not category
                else "exact duplicates" if preset.data in seen
                else "twins but for details or the ROM" if anywhere in seen
                else "used"
            )  # fmt: skip
            counts[reason] += 1
            if category:
                seen |= {preset.data, anywhere}
            if reason == "used":
                kept[turn % 2].append((category, [preset[at] for at in preset][NAME_LENGTH:], profile))
    tuning, testing = (Part(*map(np.array, zip(*rows, strict=True))) for rows in kept)
    return tuning, testing, counts


def _plain(values: np.ndarray, power: int) -> np.ndarray:
    values = values.astype(np.float32)
    return np.array([(abs(values - row) ** power).sum(axis=1) for row in values])


def all_distances(part: Part, ruler: Ruler) -> np.ndarray:
    return np.array([ruler.distances(profile, part.profiles) for profile in part.profiles])


def agreement(part: Part, rulers: dict[str, Ruler]) -> dict[str, tuple[float, float]]:
    """For each method, the share of hits: among all others, and among those with no instrument in common."""
    varying = part.raw[:, part.raw.std(axis=0) > 0]
    methods = {
        "Raw values, Euclidean": _plain(varying, 2),
        "Raw values, sum of differences": _plain(varying, 1),
        "Raw values, standardised, sum of differences": _plain(varying / varying.std(axis=0), 1),
        **{name: all_distances(part, ruler) for name, ruler in rulers.items()},
    }
    same, others = part.categories[:, None] == part.categories, ~np.eye(len(part.raw), dtype=bool)
    is_shared = np.zeros(1 << 16)
    is_shared[0] = 1
    strangers = others & np.array([instrument_distances(each, part.profiles, is_shared) == 0 for each in part.profiles])

    def hits(distances: np.ndarray, allowed: np.ndarray) -> float:
        return same[np.arange(len(same)), np.where(allowed, distances, np.inf).argmin(axis=1)].mean()

    chance = tuple(((same & allowed).sum(axis=1) / allowed.sum(axis=1)).mean() for allowed in (others, strangers))
    return {"Chance": chance} | {name: (hits(each, others), hits(each, strangers)) for name, each in methods.items()}


def main() -> int:
    from benchmarks import similar_tuning

    if not BANKS.is_dir():
        sys.exit(f"This needs the real banks in {BANKS}.")
    tuning, testing, counts = parts()
    print(f"{counts.total()} presets:", ", ".join(f"{count} {reason}" for reason, count in counts.most_common()))
    ruler = Ruler(similar_tuning.tune_and_save(tuning)) if "--tune" in sys.argv else Ruler()
    rulers = {"Cordwright before tuning": Ruler(similar_tuning.FIRST_GUESS), "Cordwright": ruler}
    for title, part in (("Tuning", tuning), ("Testing", testing)):
        print(f"\n{title} banks: {len(part.raw)} presets, {len(set(part.categories))} categories")
        print(f"  {'':<46} {'any':>6}  no instrument in common")
        figures = agreement(part, rulers)
        for name, (overall, strict) in figures.items():
            print(f"  {name:<46} {overall:6.1%}  {strict:6.1%}")
    return int(any(each[0] >= figures["Cordwright"][0] for name, each in figures.items() if name not in rulers))


if __name__ == "__main__":
    sys.exit(main())
