"""What is heard of a Proteus 2000 preset, with its knobs and cords applied. Estimates are marked with ≈."""

import math
from collections.abc import Iterator

from cordwright.devices.proteus2000 import modulation
from cordwright.devices.proteus2000.cord_signals import signals
from cordwright.devices.proteus2000.envelope_times import rough_time, stage_seconds
from cordwright.devices.proteus2000.sketches import filter_response
from cordwright.devices.proteus2000.tables import cords, filters, ids
from cordwright.devices.proteus2000.tables import preset as table
from cordwright.model import qualities as q
from cordwright.model.anatomy import Values
from cordwright.model.parameter import Address, Section
from cordwright.model.qualities import Quality, Ramp

_Named = Iterator[tuple[str, Quality]]
_CUTOFF_WORDS = {"LPF": ("darker", "brighter"), "HPF": ("fuller", "thinner")}
# Below the first of these seconds, and above the second, a stage's length hardly matters.
_HEARD_TIMES = {"attack": (0.08, 8), "decay": (0.15, 12), "release": (0.15, 10)}
# A swing of this part of the destination's range is plain to hear.
_SWINGS = {
    cords.FILTER_FREQUENCY: ("filter wobble", 0.07), cords.AMP_PAN: ("auto-pan", 0.25),
    cords.PITCH: ("vibrato", 0.01), cords.AMP_VOLUME: ("tremolo", 0.04),
}  # fmt: skip


def played(values: Values, layer: int | None) -> dict[Address, int]:
    return {Address(id, layer): round(each.held) for id, each in modulation.evaluate(values, layer).items()}


class _Part:
    """A layer, or the preset as a whole."""

    def __init__(self, values: Values, layer: int | None) -> None:
        self._values, self._layer = values, layer
        self._played, self._wiring = played(values, layer), modulation.wiring(values, layer)
        self._in_use, self._reached = frozenset(self._wiring.cords[::3]), frozenset(self._wiring.cords[1::3])

    def __getitem__(self, id: int) -> int:
        at = Address(id, self._layer)
        return self._played.get(at, self._values.get(at, 0))

    def text(self, id: int, value: int) -> str:
        parameter = table.PRESET[id]
        words = parameter.text(value, self[parameter.governor] if parameter.governor else 0)
        return f"≈{words}" if Address(id, self._layer) in self._played else words

    def amount(self, id: int, step: float, words: tuple[str, str]) -> Quality:
        return Quality(self[id], table.PRESET[id].limits[:2], step, self.text(id, self[id]), words)

    def choice(self, id: int, step: float, what: str) -> Quality:
        return self.amount(id, step, q.other(what))._replace(scale=None)

    def around(self, destination: int, sources: tuple[int, ...]) -> tuple[float, float]:
        """How far these sources take it below and above where it is held, in parts of its range."""
        if destination not in self._reached or not (moving := self._in_use.intersection(sources)):
            return 0, 0
        signal = signals(self._wiring, moving).at(destination)
        return signal.low - signal.held, signal.high - signal.held


def _lengths(part: _Part, envelope: Section, prefix: str, step: float) -> _Named:
    mode, level, seconds = envelope.ids[0], 0, dict.fromkeys(_HEARD_TIMES, 0.0)
    for stage, offset in table.STAGES.items():
        distance, level = part[mode + offset + 1] - level, part[mode + offset + 1]
        seconds[stage[:-2].lower()] += stage_seconds(part[mode + offset], distance, part[mode])
    for stage, (least, most) in _HEARD_TIMES.items():
        heard, scale = math.log2(1 + min(most, seconds[stage]) / least), (0, math.log2(1 + most / least))
        text, name = rough_time(seconds[stage]).replace("about ", "≈"), prefix + stage
        plain = 3 * step if prefix and stage == "release" else step  # the note is fading by then
        ramp = Ramp(seconds[stage], rises=stage == "attack")
        yield name, Quality(heard, scale, plain, text, q.shorter_or_longer(name), ramp)


def _filter(part: _Part) -> _Named:
    kind, held = part[ids.FILTER_TYPE], part[ids.FILTER_FREQUENCY]

    def reached(sources: tuple[int, ...]) -> list[float]:
        return [max(0, min(255, held + 255 * each)) for each in part.around(cords.FILTER_FREQUENCY, sources)]

    low, peak = reached((*cords.VOLUME_ENVELOPE, *cords.FILTER_ENVELOPE, *cords.AUX_ENVELOPE))
    middle = round((held + peak) / 2)  # the start of a note is heard as much as what is held
    curve = filter_response(kind, middle, part[ids.FILTER_Q])
    picture = None if isinstance(curve, str) else curve
    words = _CUTOFF_WORDS.get(filters.FILTERS[kind].kind, ("filter lower", "filter higher"))
    # The top octave holds little.
    level = middle - 0.6 * max(0, middle - 225)
    yield "cutoff", Quality(level, (0, 237), 11, part.text(ids.FILTER_FREQUENCY, middle), words, picture)
    name = table.PRESET[ids.FILTER_Q].names.get(kind, "Resonance").lower()
    yield name, part.amount(ids.FILTER_Q, 14 if level == middle else 40, q.less_or_more(name))._replace(picture=picture)
    yield "filter", part.choice(ids.FILTER_TYPE, 0.7, "filter")._replace(picture=picture)
    yield "filter sweep", Quality(peak - low, (0, 255), 22, f"≈{(peak - low) / 255:.0%}", q.less_or_more("sweep"))
    for envelope, sources, name in zip(table.ENVELOPES[1:], cords.ENVELOPES[1:], ("filter ", "aux "), strict=True):
        low, high = reached(sources)
        if high > low:
            yield from _lengths(part, envelope, name, 0.7 * max(1, 80 / (high - low)))


def _swings(part: _Part, destinations: list[int]) -> _Named:
    def width(destination: int, sources: tuple[int, ...]) -> float:
        low, high = part.around(destination, sources)
        return min(1, high - low)

    for destination in destinations:
        (name, step), depth = _SWINGS[destination], width(destination, (*cords.LFO_1, *cords.LFO_2))
        yield name, Quality(depth, (0, 1), step, f"≈{depth:.0%}", q.less_or_more(name))
    for lfo, sources in zip(table.LFOS, (cords.LFO_1, cords.LFO_2), strict=True):
        if heard := min(1, max(width(each, sources) / _SWINGS[each][1] for each in destinations)):
            yield f"{lfo.prefix} rate", part.amount(lfo.ids[0], 12 / heard, q.slower_or_faster(lfo.prefix))
            yield f"{lfo.prefix} shape", part.choice(lfo.ids[1], 1.5 / heard, "LFO shape")


def _layer(part: _Part) -> _Named:
    is_filtered = part[ids.FILTER_TYPE] in filters.FILTERS
    if is_filtered:
        yield from _filter(part)
    if part[table.ENVELOPES[0].ids[0]]:
        yield from _lengths(part, table.ENVELOPES[0], "", 0.55)
    yield from _swings(part, [each for each in _SWINGS if is_filtered or each != cords.FILTER_FREQUENCY])
    yield "volume", part.amount(ids.VOLUME, 2.5, q.LOUDNESS)
    yield "pan", part.amount(ids.PAN, 22, q.PAN)
    yield "pitch", part.amount(ids.COARSE_TUNE, 2, q.PITCH)
    yield "fine tune", part.amount(ids.FINE_TUNE, 10, q.TUNING)
    yield "glide", part.amount(ids.GLIDE_RATE, 18, q.shorter_or_longer("glide"))
    yield "chorus", part.amount(ids.CHORUS, 20, q.less_or_more("chorus"))
    if part[ids.CHORUS]:
        yield "chorus width", part.amount(ids.CHORUS_WIDTH, 100, ("narrower", "wider"))


def _preset(part: _Part, buses: set[int]) -> _Named:
    for section, name in ((table.FX_A, "FX A"), (table.FX_B, "FX B")):
        sends = [id for bus, id in enumerate(section.ids[-4:]) if bus in buses]
        for id in sends:
            yield table.PRESET[id].full_name, part.amount(id, 10, q.less_or_more(name))
        if heard := min(1, max((part[id] for id in sends), default=0) / 20):
            algorithm, length = section.ids[:2]
            yield name, part.choice(algorithm, 0.8 / heard, name)
            yield table.PRESET[length].full_name, part.amount(length, 20 / heard, q.shorter_or_longer(name))
    if part[ids.ARP_STATUS]:
        yield "arp mode", part.choice(ids.ARP_MODE, 0.3, "arp order")
        yield "arp note", part.choice(ids.ARP_NOTE_VALUE, 0.2, "arp speed")
        yield "arp gate", part.amount(ids.ARP_GATE, 18, q.shorter_or_longer("arp notes"))
        yield "arp extensions", part.amount(ids.ARP_EXTENSIONS, 0.4, ("narrower arp", "wider arp"))


def qualities(values: Values, layer: int | None, sounding: list[int]) -> dict[str, Quality]:
    part = _Part(values, layer)
    buses = {values.get(Address(ids.SEND, each), 0) for each in sounding}
    return dict(_preset(part, buses) if layer is None else _layer(part))
