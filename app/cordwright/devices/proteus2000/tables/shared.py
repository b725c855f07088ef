"""The arpeggiator and the effects, which a preset and a setup each have, at different IDs."""

from cordwright.devices.proteus2000.tables import displays as show
from cordwright.devices.proteus2000.tables import effects
from cordwright.model.parameter import Option, Parameter, Section, choice, numbered, switch

_ARP_MODES = numbered("Up", "Down", "Up/down", "Forward", "Backward", "Forward/back", "Random", "Pattern")
NOTE_VALUES = numbered(*show.TEMPO_DIVISIONS[:19], start=1)
_NOTE_VALUES_OR_OFF = (Option(0, "Off"), *NOTE_VALUES)


def rom_id(id: int, name: str, minimum: int = 0) -> Parameter:
    return Parameter(id, name, minimum, 255, moving_limits=True)


def listed(id: int, name: str, catalogue: str, rom: int, *, minimum: int = 0, default: int = 0) -> Parameter:
    """A number in one of a ROM's lists. How far the list goes is for the ROM to say."""
    display = show.unit(words={-1: "Off"})
    return Parameter(id, name, minimum, 8191, default, display, governor=rom, catalogue=catalogue, moving_limits=True)


def name_section(prefix: str, ids: range) -> Section:
    characters = (Parameter(id, f"Character {n}", 32, 127, 32, show.character) for n, id in enumerate(ids, 1))
    return Section(prefix, *characters)


def arpeggiator(prefix: str, first: int, pattern_rom: int, post_delay: int, *more: Parameter) -> Section:
    """``first`` is the ID of its switch."""
    return Section(
        prefix,
        switch(first, "Status"),
        choice(first + 1, "Mode", _ARP_MODES),
        listed(first + 2, "Pattern", "arp", pattern_rom),
        choice(first + 3, "Note value", NOTE_VALUES, 7),
        Parameter(first + 4, "Velocity", 0, 127, 0, show.unit(words={0: "Played"})),
        Parameter(first + 5, "Gate", 1, 100, 100, show.percent, help="How much of each step a note sounds for."),
        Parameter(first + 6, "Extensions", 0, 15, help="How many times the notes repeat, each time higher."),
        Parameter(first + 7, "Interval", 1, 16, 12, show.unit(" st"), help="How much higher each extension is."),
        choice(first + 8, "Sync", numbered("Key sync", "Quantized")),
        choice(first + 9, "Pre-delay", _NOTE_VALUES_OR_OFF, help="Notes play plainly for this long first."),
        choice(first + 10, "Duration", _NOTE_VALUES_OR_OFF, help="The arpeggio stops after this long."),
        choice(first + 11, "Recycle", numbered("Off", "On", "No pre-delay")),
        switch(first + 12, "Keyboard thru", help="The held keys sound as well as the arpeggio."),
        switch(first + 13, "Latch"),
        Parameter(first + 14, "Low key", 0, 127, 0, show.note),
        Parameter(first + 15, "High key", 0, 127, 127, show.note),
        choice(post_delay - 2, "Pattern speed", numbered("4x", "2x", "1x", "1/2x", "1/4x", start=-2)),
        rom_id(pattern_rom, "Pattern ROM"),
        choice(post_delay, "Post-delay", _NOTE_VALUES_OR_OFF, help="The pause before the arpeggio recycles."),
        *more,
    )


def effect_sections(prefix: str, first: int, *, may_use_master: bool) -> tuple[Section, Section]:
    """``first`` is the ID of FX A's algorithm."""
    master = (Option(effects.USE_MASTER, "Master effect"),) if may_use_master else ()
    a, b = first, first + 7

    def setting(id: int, name: str, maximum: int, algorithm: int, default: int = 0, help: str = "") -> Parameter:
        return Parameter(id, name, 0, maximum, default, governor=algorithm, applies=effects.is_own, help=help)

    def sends(algorithm: int, *ids: int) -> list[Parameter]:
        return [
            Parameter(id, f"Send {n}", 0, 100, 0, show.percent, governor=algorithm, applies=effects.is_own)
            for n, id in enumerate(ids, 1)
        ]

    return (
        Section(
            f"{prefix} A",
            choice(a, "Algorithm", master + effects.A_OPTIONS, 1),
            setting(a + 1, "Decay", 90, a, 40),
            setting(a + 2, "HF damping", 127, a, 96),
            # The spec calls this "A>B".
            setting(a + 3, "From FX B", 127, a, help="How much of FX B is fed into FX A."),
            *sends(a, a + 4, a + 5, a + 6, first + 14),
        ),
        Section(
            f"{prefix} B",
            choice(b, "Algorithm", master + effects.B_OPTIONS, 1),
            setting(b + 1, "Feedback", 127, b),
            Parameter(b + 2, "LFO rate", 0, 127, 3, governor=b, applies=effects.uses_lfo),
            Parameter(b + 3, "Delay", -12, 127, 0, show.effect_delay, governor=b, applies=effects.uses_delay),
            *sends(b, b + 4, b + 5, b + 6, first + 15),
        ),
    )
