"""An estimate of what a preset's cords do to a firm note in the middle of the keyboard.

It matters because most factory presets keep the filter's frequency at 0 and open it with a cord from a knob. E-MU does
not publish the scales: we take it that a full source through a full amount spans its destination's range.
"""

from cordwright.devices.proteus2000.tables import cords
from cordwright.devices.proteus2000.tables import preset as table
from cordwright.model.anatomy import OFF, Cord, Values
from cordwright.model.parameter import Address

FREQUENCY, RESONANCE, VOLUME, PAN = 56, 57, 64, 65
VOLUME_RATES, ATTACK, DECAY, RELEASE = 72, 73, 74, 75

CORDS = {
    layer: tuple(
        Cord(*(Address(id, layer) for id in cord.ids))
        for cord in (table.PRESET_CORDS if layer is None else table.LAYER_CORDS)
    )
    for layer in (None, 0, 1, 2, 3)
}
KNOBS = {source: Address(table.CONTROLLER_IDS[letter]) for letter, source in cords.CONTROLLER_SOURCES.items()}
SENDS = {destination: Address(ids[0]) for destination, ids in cords.PRESET_TARGETS.items() if destination <= 8}

# Of 1: keys, velocities, the gate, MIDI volume, pan and expression, LFOs that only add, and DC. The rest lie at 0.
_RESTING = {8: 0.5, 10: 0.8, 11: 0.3, 12: -0.2, 14: 1.0, 26: 1.0, 27: 0.5, 28: 1.0, 97: 0.5, 105: 0.5, 160: 1.0}
_SWINGING = frozenset((4, *range(96, 110), *range(144, 152), *range(161, 168)))
# Each envelope is a source three times over: from 0 up, around 0, and up to 0.
_ENVELOPES = {
    first + n: (envelope.ids[0], -0.5 * n)
    for first, envelope in zip((72, 80, 88), table.ENVELOPES, strict=True)
    for n in range(3)
}
_PROCESSED = frozenset((*cords.PROCESSOR_INPUTS, 128, 129))
# Switches and triggers have no half-way, and a cord to the volume is only safe beside the volume that it was made for.
_SUDDEN = frozenset((8, 53, 54, VOLUME, 66, 86, 94, 97, 105, *cords.PROCESSOR_INPUTS.values()))
_PUSHED = {FREQUENCY: (1538, 255), RESONANCE: (1539, 127), VOLUME: (1410, 96)}


def is_live(values: Values, cord: Cord) -> bool:
    return values.get(cord.source, OFF) != OFF and values.get(cord.destination, OFF) != OFF


def cord_moved(values: Values, cord: Cord) -> Cord | None:
    layer, index = cord.source.part, values[cord.destination] - cords.FIRST_CORD_AMOUNT
    return CORDS[layer][index] if layer is not None and 0 <= index < cords.LAYER_CORDS else None


def final_destination(values: Values, cord: Cord) -> int:
    """What is moved in the end, through any cords' amounts. Off for a dead end or a circle."""
    for _ in range(cords.LAYER_CORDS):
        if not is_live(values, cord):
            break
        if (moved := cord_moved(values, cord)) is None:
            return values[cord.destination]
        cord = moved
    return OFF


def fades(values: Values, cord: Cord) -> bool:
    source, destination = values[cord.source], final_destination(values, cord)
    if source in _PROCESSED or not table.PRESET[cord.source.id].knows(source):
        return False
    if cord.source.part is None:
        return destination in SENDS
    return destination in cords.LAYER_TARGETS and destination not in _SUDDEN


def _position(values: Values, source: int, layer: int | None, at_peak: bool) -> float:
    if knob := KNOBS.get(source):
        position = values.get(knob, -1)
        return position / 127 if position >= 0 else 0.5  # Off leaves the knob wherever it is
    if source in _ENVELOPES:
        mode, shift = _ENVELOPES[source]
        levels = [values.get(Address(mode + offset, layer), 0) for offset in ((2, 8, 4, 10) if at_peak else (10,))]
        return max(levels) / 100 + shift
    return _RESTING.get(source, 0.0)


class Modulation:
    """By destination, in parts of its range."""

    def __init__(self, values: Values, layer: int | None) -> None:
        live = [(cord, values[cord.source], values[cord.destination]) for cord in CORDS[layer] if is_live(values, cord)]
        amounts = {cord: values.get(cord.addresses[-1], 0) / 100 for cord, _, _ in live}
        depths = dict(amounts)
        for cord, source, _ in live:
            if (moved := cord_moved(values, cord)) and moved in depths:
                depths[moved] += amounts[cord] * _position(values, source, layer, at_peak=False)
        self.held: dict[int, float] = {}
        self.peak: dict[int, float] = {}
        """While the envelopes are at their highest."""
        self.swing: dict[int, float] = {}
        """How far LFOs, clocks and chance take it to either side."""
        for cord, source, destination in live:
            if depth := max(-1.0, min(1.0, depths[cord])):
                for sums, at_peak in ((self.held, False), (self.peak, True)):
                    sums[destination] = sums.get(destination, 0) + depth * _position(values, source, layer, at_peak)
                if source in _SWINGING:
                    self.swing[destination] = self.swing.get(destination, 0) + abs(depth) / 2


def pushes(values: Values, layer: int | None) -> dict[Address, float]:
    modulation = Modulation(values, layer)
    if layer is None:
        return {at: 100 * modulation.held.get(destination, 0) for destination, at in SENDS.items()}
    # An envelope that opens the volume is heard by its peak.
    sums = modulation.held | {VOLUME: max(modulation.held.get(VOLUME, 0), modulation.peak.get(VOLUME, 0))}
    return {Address(id, layer): span * sums.get(destination, 0) for destination, (id, span) in _PUSHED.items()}
