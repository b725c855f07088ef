"""Which values are gentle enough to send to a unit that may be playing, and which limits are safe to try."""

import re

from cordwright.devices.dp4.algorithms import MODULATOR_GROUPS, Entry
from cordwright.devices.dp4.tables import UNKNOWN

NEGATIVE, WIDE = -9, 0x010B
"""They show the sign and the width. A unit that heeds only the low byte takes the second for 11."""
_QUIET_DECIBELS = (-23, -22)
_SMALL = (1, 3, 0, 2)
_TELLING = 9
"""Still small, but a unit that stretches 0-99 to 0-127 stores it as another number."""
LONG_SHOTS = (5, 10, 50, 64, 100, 101, 127, 600, 1000, 2000)
"""For a parameter that refuses all the small ones."""
# Neither end of these makes a sound louder or lets it build up, as gains, levels, decays, feedback and Q do.
_HARMLESS = re.compile(
    r"\b(time|predelay|pre-trigger|left|right|pan|balance|diffusion|density|rate|speed|inertia|tempo|fine|semitones"
    r"|spread|attack|hold|release|smoothing|fc|pass|lfo)\b"
)


def may_try_highest(entry: Entry) -> bool:
    is_resonant = "VCF" in entry.group
    return entry.group not in MODULATOR_GROUPS and not is_resonant and bool(_HARMLESS.search(entry.name.lower()))


def may_try_lowest(entry: Entry) -> bool:
    """A gain's lowest is its quietest, and shows whether the unit counts in decibels. A threshold's is not."""
    is_gain = entry.scale.unit == "dB" and bool(re.search("gain|trim|attenuation", entry.title.lower()))
    return is_gain or may_try_highest(entry)


def gentle_values(entry: Entry) -> list[int]:
    """The best first. The later ones are for a parameter that refuses those."""
    scale = entry.scale
    near = (
        *_QUIET_DECIBELS * (scale.unit == "dB"),
        *[_TELLING] * (scale.maximum > 50),
        *_SMALL,
        scale.minimum,
        scale.minimum + 1,
    )
    listed = [value for value in near if scale.minimum <= value <= scale.maximum] if scale != UNKNOWN else [_TELLING]
    return list(dict.fromkeys([*(value for value in listed if value > -24), *_SMALL, *LONG_SHOTS]))
