"""A short label for each of the controllers A to P, by what it does in one preset."""

from collections import Counter
from collections.abc import Iterable, Mapping
from functools import lru_cache
from types import MappingProxyType

from cordwright.devices.proteus2000.cord_routes import PresetValues, Step, acting, cord_values, steps_among
from cordwright.devices.proteus2000.tables import cords, filters, ids
from cordwright.model.cord import Cord
from cordwright.model.parameter import Address

_Sets = dict[int | None, tuple[Cord, ...]]
_STAGES = ("speed", "attack", "decay", "release", "sustain")
_LAYER_ENDS = {
    **{option.value: option.label.replace("Sample retrigger", "Retrigger") for option in cords.LAYER_DESTINATIONS},
    cords.FILTER_FREQUENCY: "Cutoff", cords.FILTER_RESONANCE: "Resonance", cords.AMP_VOLUME: "Volume",
    cords.AMP_PAN: "Pan", cords.CROSSFADE: "Crossfade", cords.FINE_PITCH: "Pitch", cords.CHORUS: "Chorus",
    **{
        forms[0] + n: f"{name} {stage}".strip().capitalize()
        for name, forms in zip(("", "Filter", "Aux"), cords.ENVELOPES, strict=True)
        for n, stage in enumerate(_STAGES)
    },
    cords.VOLUME_ENVELOPE[0]: "Envelope speed",
}  # fmt: skip
_PRESET_ENDS = {option.value: option.label for option in cords.PRESET_DESTINATIONS} | {
    send: f"FX {'AB'[n // 4]} send" for n, send in enumerate(cords.SENDS)
}
_SOURCES = {
    **{option.value: option.label.rstrip(" +~<") for option in cords.LAYER_SOURCES},
    **dict.fromkeys(cords.VOLUME_ENVELOPE, "Amp env"), **dict.fromkeys(cords.CLOCKS, "Clock"),
    **dict.fromkeys(cords.NOISE, "Noise"), **dict.fromkeys(cords.KEY_RANDOM, "Random"),
    **{source: f"Knob {letter}" for letter, source in cords.CONTROLLER_SOURCES.items()},
}  # fmt: skip
_USUAL_NAMES = {
    **{(source, "Cutoff"): "Filter envelope" for source in cords.FILTER_ENVELOPE},
    **{
        (source, end): name
        for source in (*cords.LFO_1, *cords.LFO_2)
        for end, name in (("Pitch", "Vibrato"), ("Volume", "Tremolo"), ("Pan", "Auto-pan"))
    },
}
_FILTER = (cords.FILTER_FREQUENCY, cords.FILTER_RESONANCE)
# A knob that moves several things is named after the one that is heard the most. Small amounts of pitch are.
_WEIGHTS = {cords.FILTER_FREQUENCY: 2.0, cords.PITCH: 4.0, cords.AMP_VOLUME: 1.5, cords.FINE_PITCH: 0.5} | {
    cords.VOLUME_ENVELOPE[0] + n: 2.5 for n in range(len(_STAGES))
}
_LEVELS = ("Cutoff", "Resonance", "Volume", "Pitch")
LONGEST = 22


def controller_labels(values: PresetValues) -> Mapping[str, str]:
    """By letter. No two are alike, and a controller that moves nothing has an empty one."""
    layers = [layer for layer in range(4) if values.get(Address(ids.INSTRUMENT, layer), 0)]
    unfiltered = frozenset(n for n in layers if values.get(Address(ids.FILTER_TYPE, n), 0) == filters.OFF)
    return _labels(tuple((layer, cord_values(values, layer)) for layer in (*layers, None)), unfiltered)


@lru_cache(maxsize=32)
def _labels(wired: tuple[tuple[int | None, tuple[int, ...]], ...], unfiltered: frozenset[int]) -> Mapping[str, str]:
    sets = {layer: acting(flat) for layer, flat in wired}
    choices = {}
    for letter, source in cords.CONTROLLER_SOURCES.items():
        ends = (step for step in steps_among(sets, (source,)) if step.is_end)
        heard = (step for step in ends if step.layer not in unfiltered or step.cord.destination not in _FILTER)
        choices[letter] = _choices(heard, sets)
    return MappingProxyType(_distinct(choices))


def _origin(source: int, among: tuple[Cord, ...]) -> int:
    """What feeds a processor, for the name of that says more."""
    for _ in among:
        feeding = [cord.source for cord in among if cord.destination == cords.PROCESSOR_INPUTS.get(source)]
        source = next((each for each in feeding if each != cords.DC), source)
    return source


def _lower(name: str) -> str:
    return name if name[1].isupper() else name[0].lower() + name[1:]


def _name(step: Step, sets: _Sets) -> str:
    end = (_PRESET_ENDS if step.layer is None else _LAYER_ENDS).get(step.cord.destination, "")
    if not end or step.carried is None or (source := _origin(step.carried, sets[step.layer])) == cords.DC:
        return end
    if source not in _SOURCES:
        return ""
    whole = _USUAL_NAMES.get((source, end), f"{_SOURCES[source]} to {_lower(end)}")
    return whole if len(whole) <= LONGEST else f"{end} depth"


def _choices(steps: Iterable[Step], sets: _Sets) -> list[str]:
    """The best label, and then others that tell it from another knob's."""
    weights: dict[str, float] = {}
    named: dict[str, list[Step]] = {}
    for step in steps:
        if name := _name(step, sets):
            weight = 0.25 if step.layer is None else _WEIGHTS.get(step.cord.destination, 1)
            weights[name] = weights.get(name, 0) + weight * step.strength
            named.setdefault(name, []).append(step)
    if not weights:
        return []
    best, *others = sorted(weights, key=lambda name: -weights[name])
    found = [best]
    layers = sorted({step.layer + 1 for step in named[best] if step.layer is not None})
    if 0 < len(layers) < len(sets) - 1:
        found.append(f"{best.replace('envelope', 'env')} L{'+'.join(map(str, layers))}")
    if best in _LEVELS and all(step.carried is None for step in named[best]):
        found.append(f"{best} {'up' if sum(step.cord.amount for step in named[best]) > 0 else 'down'}")
    found += (f"{best}, {_lower(other)}" for other in others[:1])
    return [label for label in (*found, *others) if len(label) <= LONGEST] or [best]


def _distinct(choices: dict[str, list[str]]) -> dict[str, str]:
    offers = Counter(label for each in choices.values() for label in each)
    firsts = Counter(each[0] for each in choices.values() if each)
    labels = dict.fromkeys(choices, "")
    for letter, each in choices.items():
        if each:
            labels[letter] = each[0] if firsts[each[0]] == 1 else next((x for x in each if offers[x] == 1), each[0])
    # Knobs that do just the same are told apart by their letters.
    uses = Counter(labels.values())
    return {letter: f"{label} ({letter})" if label and uses[label] > 1 else label for letter, label in labels.items()}
