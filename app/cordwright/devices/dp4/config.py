"""The config parameters, whose numbers depend on the number of sources, and how they wire the four units."""

from typing import NamedTuple

from cordwright.devices.dp4.preset import UNIT_LETTERS, Field, Preset
from cordwright.devices.dp4.scale import Scale

SERIAL, PARALLEL, FEEDBACK_1, FEEDBACK_2 = range(4)
_ROUTINGS = ("Serial", "Parallel", "Feedback 1", "Feedback 2")
_INPUTS, _OUTPUTS = ("Stereo", "Mono"), ("Dual mono", "Mixed stereo")
_MOST_AMOUNT = 99


class Setting(NamedTuple):
    name: str
    field: Field
    options: tuple[str, ...] = ()
    unit: int | None = None
    """Set for a unit's bypass mode, which is one bit of its field."""

    @property
    def maximum(self) -> int:
        return len(self.options) - 1 if self.options else _MOST_AMOUNT

    @property
    def scale(self) -> Scale:
        return Scale("" if self.options else f"0 to {self.maximum}", 0, self.maximum, self.options, "")

    def set_in(self, preset: Preset, value: int) -> Preset:
        if self.unit is not None:
            bit = 2 << 2 * self.unit
            value = preset.data[self.field] & ~bit | bit * bool(value)
        return preset.with_bytes(self.field, bytes([value]))

    def value_in(self, preset: Preset) -> int | None:
        value = preset.field(self.field)
        return value if value is None or self.unit is None else int(preset.kills(self.unit))


SOURCES = Setting("Sources", Field.SOURCES, ("1 source", "2 sources", "3 sources", "4 sources"))
AB_TO_CD = Setting("AB to CD", Field.AB_TO_CD, _ROUTINGS[:2])
AB_ROUTING, CD_ROUTING = (
    Setting("AB routing", Field.AB_ROUTING, _ROUTINGS),
    Setting("CD routing", Field.CD_ROUTING, _ROUTINGS),
)
AB_AMOUNT, CD_AMOUNT = Setting("AB amount", Field.AB_AMOUNT), Setting("CD amount", Field.CD_AMOUNT)
AB_INPUT, CD_INPUT = Setting("AB input", Field.AB_INPUT, _INPUTS), Setting("CD input", Field.CD_INPUT, _INPUTS)
AB_OUTPUT, CD_OUTPUT = (
    Setting("AB output", Field.AB_ROUTING, _OUTPUTS),
    Setting("CD output", Field.CD_ROUTING, _OUTPUTS),
)
KILLS = tuple(
    Setting(f"{letter} when bypassed", Field.BYPASS, ("Passes dry", "Silent"), unit)
    for unit, letter in enumerate(UNIT_LETTERS)
)

# The DP/4's own order. The DP/4+ numbers them differently.
_PAGES = {
    1: (AB_TO_CD, AB_ROUTING, CD_ROUTING, AB_AMOUNT, CD_AMOUNT, AB_INPUT),
    2: (AB_ROUTING, CD_ROUTING, AB_INPUT, CD_INPUT, AB_AMOUNT, CD_AMOUNT),
    3: (AB_OUTPUT, CD_ROUTING, CD_INPUT, CD_AMOUNT),
    4: (AB_OUTPUT, CD_OUTPUT),
}


def settings(sources: int) -> tuple[Setting, ...]:
    """Each stands at its parameter number."""
    return (SOURCES, *_PAGES[sources], *KILLS) if sources in _PAGES else (SOURCES,)


def values(preset: Preset) -> dict[int, int]:
    """Those that the preset holds, by parameter number. One without a config counts as having one source."""
    found = ((number, setting.value_in(preset)) for number, setting in enumerate(settings(preset.sources)))
    return {number: value for number, value in found if value is not None}
