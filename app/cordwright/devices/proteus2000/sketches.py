"""What the filter and LFO pictures show."""

import math
import random

from cordwright.devices.proteus2000.tables import filters
from cordwright.devices.proteus2000.tables.preset import LFO_SHAPES
from cordwright.model.sketches import BASIC_WAVES, Response, Wave, pulse, waves_by_value

_TEXTBOOK_FILTERS = ("Classic", "Smooth", "Steeper", "Shallow", "Deeper", "Band-pass1", "Band-pass2")
_OCTAVES_WIDE_AT_THE_BOTTOM = {"Swept1oct": 1, "Swept2>1oct": 2, "Swept3>1oct": 3}


def filter_response(filter_type: int, frequency: int, q: int) -> Response | str:
    """Textbook curves, for the types that are textbook filters."""
    hertz, known = filters.hertz(frequency, filter_type), filters.FILTERS.get(filter_type)
    if filter_type == filters.OFF:
        return "No filter.\nChoose a type above."
    if known is None:
        return f"Filter type {filter_type} is not documented."
    if hertz is None or known.name not in (*_TEXTBOOK_FILTERS, *_OCTAVES_WIDE_AT_THE_BOTTOM):
        return f"{known.name}\nIts response is not published."
    if filter_type in filters.SWEPT_EQ:
        octaves = 1 + (_OCTAVES_WIDE_AT_THE_BOTTOM[known.name] - 1) * (1 - frequency / 255)
        gain = filters.gain(max(0, min(127, q)))
        return Response(hertz, lambda ratio: gain / (1 + (2 * math.log2(ratio) / octaves) ** 2))
    stages = known.order // 2
    sharpness = 0.707 * 10 ** (max(0, min(127, q)) / 127 * 24 / 20 / stages)
    power = {"LPF": 0, "BPF": 1, "HPF": 2}[known.kind]

    def decibels(ratio: float) -> float:
        return 20 * stages * math.log10(ratio**power / math.hypot(1 - ratio**2, ratio / sharpness))

    return Response(hertz, decibels)


def _sine(phase: float, *harmonics: int) -> float:
    return sum(math.sin(math.tau * phase * n) / n for n in harmonics)


def _steps(*heights: float) -> Wave:
    return lambda phase: heights[int(phase * len(heights)) % len(heights)]


_WAVES: dict[str, Wave] = {
    **BASIC_WAVES,
    **{f"Pulse {percent}%": pulse(percent / 100) for percent in (33, 25, 16, 12)},
    # The patterns step through the intervals in their names.
    "Octaves": _steps(0, 12, 0, -12),
    "Fifth+octave": _steps(0, 7, 12, 7),
    "Sus4 trip": _steps(0, 5, 7, 12, 7, 5),
    "Sine 1,2": lambda phase: _sine(phase, 1, 2),
    "Sine 1,3,5": lambda phase: _sine(phase, 1, 3, 5),
    "Sine+noise": lambda phase: _sine(phase, 1) + random.Random(phase).uniform(-0.3, 0.3),
}
lfo_wave = waves_by_value(LFO_SHAPES, _WAVES)
