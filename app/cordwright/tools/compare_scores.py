"""What differs between two patterns or two songs, as far as their scores show it."""

from collections.abc import Iterator

from cordwright.library.score_words import ScoreWording
from cordwright.model.family import Family
from cordwright.model.score import Score

_NONE = "none"


def _worded(score: Score, wording: ScoreWording) -> dict[str, str]:
    words = {
        "Tempo": f"{score.tempo:g} bpm" if score.tempo else _NONE,
        "Metre": "/".join(map(str, score.metre)),
        "Bars": f"{score.bars:g}",
    }
    for number, step in enumerate(score.steps, 1):
        words[f"Step {number}"] = f"{wording.step(step)}, at bar {score.bar_at(step.start)}"
        words[f"Step {number} mutes"] = " ".join(map(str, step.muted)) or _NONE
    return words | {f"Track {track.number} preset": wording.track(track) for track in score.tracks}


def score_differences(family: Family, before: Score, after: Score) -> Iterator[tuple[str, str, str]]:
    """Each one's name, and its two sides. Velocities and controllers are not in a score."""
    wording = ScoreWording(family)
    old, new = _worded(before, wording), _worded(after, wording)
    lines = ((name, old.get(name, _NONE), new.get(name, _NONE)) for name in old | new)
    yield from (line for line in lines if line[1] != line[2])
    had, has = ({track.number: set(track.notes) for track in score.tracks} for score in (before, after))
    for number in sorted(had | has):
        if (first := had.get(number, set())) != (second := has.get(number, set())):
            yield f"Track {number} notes", str(len(first)), f"{len(second)}, {len(second - first)} of them new"
