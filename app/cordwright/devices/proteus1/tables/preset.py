"""All 128 parameters of a preset. A parameter's ID is also its place in a dump."""

from typing import NamedTuple

from cordwright.devices.proteus1.tables import displays as show
from cordwright.devices.proteus1.tables.models import HIGHEST_PRESET
from cordwright.model.parameter import Option, Parameter, Section, Table, choice, numbered, switch

NAME_LENGTH = 12
LFO_SHAPES = numbered("Random", "Triangle", "Sine", "Sawtooth", "Square")
CURVES = numbered("Off", "Curve 1", "Curve 2", "Curve 3", "Curve 4")
OUTPUTS = numbered("Main", "Sub 1", "Sub 2")
_TUNINGS = numbered("Equal", "Just C", "Vallotti", "19-tone", "Gamelan", "User")


def _by_layer(start: int, *targets: str) -> tuple[Option, ...]:
    """Each target comes three times: for both layers, for the primary and for the secondary."""
    return tuple(
        Option(start + 3 * index + offset, f"{layer}{target}".capitalize(), target)
        for index, target in enumerate(targets)
        for offset, layer in enumerate(("", "primary ", "secondary "))
    )


KEY_SOURCES = numbered("Key number", "Velocity")
REALTIME_SOURCES = numbered(
    "Pitch wheel", *(f"Controller {letter}" for letter in "ABCD"), "Mono pressure", "Poly pressure",
    "LFO 1", "LFO 2", "Aux envelope",
)  # fmt: skip
REALTIME_DESTINATIONS = (
    Option(0, "Off"),
    *_by_layer(1, "Pitch", "Volume", "Attack", "Decay", "Release"),
    Option(16, "Crossfade"),
    *numbered("LFO 1 amount", "LFO 1 rate", "LFO 2 amount", "LFO 2 rate", start=17, group="LFOs"),
    *numbered("Aux amount", "Aux attack", "Aux decay", "Aux release", start=21, group="Aux envelope"),
)
KEY_DESTINATIONS = (*REALTIME_DESTINATIONS, *_by_layer(25, "Sample start", "Pan", "Tone"))
FOOTSWITCH_DESTINATIONS = (
    Option(0, "Off"),
    *_by_layer(1, "Sustain", "Alt envelope", "Alt release"),
    Option(10, "Cross-switch"),
)


def _amount(id: int, name: str = "Amount", default: int = 0) -> Parameter:
    return Parameter(id, name, -128, 127, default, show.signed, help="A negative amount turns the effect around.")


def _keys(low: int, high: int) -> tuple[Parameter, Parameter]:
    return Parameter(low, "Low key", 0, 127, 0, show.note), Parameter(high, "High key", 0, 127, 127, show.note)


def _stages(first: int, decay: int) -> list[Parameter]:
    defaults = {"Attack": 0, "Hold": 0, "Decay": decay, "Sustain": 99, "Release": 12}
    return [Parameter(id, name, 0, 99, default) for id, (name, default) in enumerate(defaults.items(), first)]


class Layer(NamedTuple):
    title: str
    instrument: Parameter
    start: Parameter
    coarse: Parameter
    fine: Parameter
    volume: Parameter
    pan: Parameter
    delay: Parameter
    low_key: Parameter
    high_key: Parameter
    solo: Parameter
    chorus: Parameter
    reverse: Parameter
    envelope: Section
    """Attack, hold, decay, sustain, release, and the switch."""


def _layer(title: str, first: int, decay: int) -> Layer:
    parameters = (
        Parameter(first, "Instrument", 0, 8191, catalogue="instrument"),
        Parameter(first + 1, "Start offset", 0, 127, help="Skips the start of the sample."),
        Parameter(first + 2, "Coarse tune", -36, 36, 0, show.semitones),
        Parameter(first + 3, "Fine tune", -64, 64, 0, show.cents),
        Parameter(first + 4, "Volume", 0, 127, 110),
        Parameter(first + 5, "Pan", -7, 7, 0, show.pan),
        Parameter(first + 6, "Delay", 0, 127, help="The time from the key to the start of the layer."),
        *_keys(first + 7, first + 8),
        switch(first + 15, "Solo mode", help="Plays one note at a time."),
        Parameter(first + 16, "Chorus", 0, 15, 0, show.depth, help="Doubles the voice. Before firmware 2.10: 0 or 1."),
        switch(first + 17, "Reverse", help="Plays the sample backwards."),
    )
    Section(title, *parameters)
    on = switch(first + 14, "On", help="Takes the place of the instrument's own volume envelope.")
    return Layer(title, *parameters, Section(f"{title} envelope", *_stages(first + 9, decay), on))


def _lfo(number: int, first: int) -> Section:
    return Section(
        f"LFO {number}",
        choice(first, "Shape", LFO_SHAPES, 2),
        Parameter(first + 1, "Rate", 0, 127, 60),
        Parameter(first + 2, "Delay", 0, 127),
        Parameter(first + 3, "Variation", 0, 127, help="Gives each note a slightly different rate."),
        _amount(first + 4),
    )


NAME = Section("Name", *(Parameter(id, f"Character {id + 1}", 32, 127, 32, show.character) for id in range(12)))
KEY_RANGE = Section("", *_keys(15, 19))
LINKS = tuple(
    Section(
        f"Link {n}",
        Parameter(11 + n, "Preset", -1, HIGHEST_PRESET, -1, show.preset_number, catalogue="preset"),
        *_keys(15 + n, 19 + n),
    )
    for n in (1, 2, 3)
)
LAYERS = (_layer("Primary", 23, decay=70), _layer("Secondary", 41, decay=56))
CROSSFADE = Section(
    "Crossfade",
    choice(59, "Mode", numbered("Off", "Crossfade", "Cross-switch")),
    choice(60, "Direction", numbered("Pri > Sec", "Sec > Pri")),
    Parameter(61, "Balance", 0, 127, 64, governor=59, applies=lambda mode: mode == 1, help="Where the fade is even."),
    Parameter(62, "Amount", 0, 255, 128, governor=59, applies=lambda mode: mode == 1, help="How steep the fade is."),
    Parameter(
        63, "Switch point", 0, 127, 64, lambda value, _: f"{value} ({show.note(value, 0)})",
        governor=59, applies=lambda mode: mode == 2, help="The key, velocity or controller value where layers swap.",
    ),
)  # fmt: skip
LFOS = (_lfo(1, 64), _lfo(2, 69))
AUX_ENVELOPE = Section("Aux envelope", Parameter(74, "Delay", 0, 127), *_stages(75, decay=10), _amount(80))
KEY_CORDS = tuple(
    Section(
        f"Key/velocity {n + 1}",
        choice(81 + n, "Source", KEY_SOURCES, source),
        choice(87 + n, "Destination", KEY_DESTINATIONS, destination),
        _amount(93 + n, default=amount),
    )
    for n, (source, destination, amount) in enumerate(
        [(0, 0, 32), (0, 0, 32), (1, 4, 48), (1, 31, 32), (1, 0, 0), (1, 0, 0)]
    )
)
REALTIME_CORDS = tuple(
    Section(
        f"Realtime {n + 1}",
        choice(99 + n, "Source", REALTIME_SOURCES, source),
        choice(107 + n, "Destination", REALTIME_DESTINATIONS, destination),
    )
    for n, (source, destination) in enumerate([(0, 1), (1, 17), (2, 0), (5, 0), (6, 0), (7, 1), (8, 1), (9, 0)])
)
FOOTSWITCHES = Section(
    "", *(choice(115 + n, f"Footswitch {n + 1}", FOOTSWITCH_DESTINATIONS, int(n == 0)) for n in range(3))
)
AMOUNTS = Section(
    "",
    *(_amount(id, f"Controller {letter} amount", 32 if letter == "A" else 64) for id, letter in enumerate("ABCD", 118)),
    _amount(122, "Pressure amount", 24),
)
GENERAL = Section(
    "",
    Parameter(123, "Bend range", 0, 13, 13, show.bend_range),
    choice(124, "Velocity curve", (*CURVES, Option(5, "Global")), 5),
    Parameter(125, "Keyboard centre", 0, 127, 48, show.note, help="The key at which Key number has no effect."),
    choice(126, "Submix", OUTPUTS, help="Heeded on channels whose output is set to Preset."),
    choice(127, "Keyboard tuning", _TUNINGS),
)
SOURCE_AMOUNTS = dict(enumerate((123, 118, 119, 120, 121, 122, 122, 68, 73, 80)))
"""A realtime cord has no amount of its own. This is the ID that sets each source's depth."""

PRESET = Table(
    NAME, KEY_RANGE, *LINKS,
    *(section for layer in LAYERS for section in (layer.instrument.section, layer.envelope)),
    CROSSFADE, *LFOS, AUX_ENVELOPE, *KEY_CORDS, *REALTIME_CORDS, FOOTSWITCHES, AMOUNTS, GENERAL,
)  # fmt: skip
