"""Patterns and songs as ``info`` shows them."""

from collections.abc import Iterator
from typing import Any

from cordwright.library.score_words import ScoreWording
from cordwright.model.score import Score, Step, Track

_ROLL_WIDTH, _TRACKS = 32, 16


def _roll(score: Score, track: Track) -> str:
    """An x where a note starts, and a dash while it lasts."""
    cells, length = ["."] * _ROLL_WIDTH, max(1, score.length)
    spans = [[min(_ROLL_WIDTH - 1, tick * _ROLL_WIDTH // length) for tick in (n.start, n.end - 1)] for n in track.notes]
    for first, last in spans:
        cells[first : last + 1] = "-" * (last + 1 - first)
    for first, _ in spans:
        cells[first] = "x"
    return "".join(cells)


def _playing(step: Step) -> str:
    return "".join("." if track in step.muted else "x" for track in range(1, _TRACKS + 1))


def score_lines(score: Score, wording: ScoreWording) -> Iterator[str]:
    for step in score.steps:
        yield f"bar {score.bar_at(step.start):>3}   {_playing(step)}  {wording.step(step)}"
    for track in score.tracks:
        yield f"track {track.number:>2}  {_roll(score, track)}  {wording.track(track)}"


def score_json(score: Score, wording: ScoreWording) -> dict[str, Any]:
    tracks = [
        {
            "track": track.number,
            "notes": len(track.notes),
            "presets": [each._asdict() | {"name": wording.preset_name(each) or None} for each in track.programs],
        }
        for track in score.tracks
    ]
    steps = [
        {"bar": score.bar_at(step.start), "pattern": step.pattern, "name": step.title, "muted": step.muted}
        for step in score.steps
    ]
    return {"tempo": score.tempo, "metre": score.metre, "bars": score.bars, "tracks": tracks, "steps": steps}
