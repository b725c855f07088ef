"""How often a preset's nearest neighbour has its category, on real banks with the names hidden.

``python -m benchmarks.similar_quality`` prints the figures of docs/similar.md. With ``--tune`` it first learns the
weights again, from the tuning banks alone, and writes them into the source.
"""

import sys

import numpy as np

from benchmarks import similar_tuning
from benchmarks.presets import BANKS
from benchmarks.similar_banks import Part, all_distances, parts
from cordwright.tools.similarity.distance import Ruler, instrument_distances


def _plain(values: np.ndarray, power: int) -> np.ndarray:
    values = values.astype(np.float32)
    return np.array([(abs(values - row) ** power).sum(axis=1) for row in values])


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
