"""The table of algorithms, each with its parameters in front-panel order."""

from cordwright.devices.dp4.scale import Scale

Row = tuple[str, Scale]
Group = tuple[str, tuple[Row, ...]]


def _span(minimum: int, maximum: int, unit: str = "") -> Scale:
    return Scale(f"{minimum} to {'+' * (minimum < 0 < maximum)}{maximum} {unit}".strip(), minimum, maximum, unit=unit)


def _to_99(shown: str, minimum: int) -> Scale:
    return Scale(shown, minimum, unit="", shows_127_as_99=True)


def _ms(maximum: int) -> Scale:
    return _span(0, maximum, "ms")


def _choice(*options: str) -> Scale:
    return Scale("", 0, len(options) - 1, options)


def _group(title: str, *rows: Row) -> Group:
    return title, rows


def _several(name: str, count: int, scale: Scale) -> list[Row]:
    return [(f"{name} {n}", scale) for n in range(1, count + 1)]


UNKNOWN = Scale("", -128, 255)
LEVEL, _SIGNED, _FROM_1 = _to_99("0 to 99", 0), _to_99("-99 to +99", -128), _to_99("1 to 99", 1)
_TIME, _ATTACK, _SMOOTH = Scale("1 ms to 10 s"), Scale("50 µs to 100 ms"), Scale("50 µs to 10 s")
_THRESHOLD, _TRIM = _span(-96, 0, "dB"), _span(-24, 0, "dB")
_GAIN, _WIDE_GAIN = _span(-48, 24, "dB"), _span(-48, 48, "dB")
_BASS, _MID, _TREBLE = _span(0, 1000, "Hz"), _span(100, 9999, "Hz"), _span(1, 16, "kHz")
# These must be steps: as words of hertz, a guitar amp's parameters would not fit in its 23 bytes.
_LOW_CUT, _HIGH_PASS, _LOW_PASS = Scale("4 to 1000 Hz"), Scale("4 to 8000 Hz"), Scale("100 Hz to 16 kHz")
_RATIO, _DELAY, _SWITCH = Scale("1:1 to 40:1, and infinity"), _ms(1500), _choice("Off", "On")
_NOTES = [f"1/{length}{style}" for length in (16, 8, 4) for style in (" triplet", "", " dotted")]

METER: Row = ("Gain change", UNKNOWN)
_DIFFUSION = _several("Diffusion", 2, LEVEL)
_DAMPING, _BANDWIDTH, _DEFINITION = ("HF damping", LEVEL), ("HF bandwidth", _FROM_1), ("Definition", LEVEL)
_BALANCE, _PHASE = ("L/R balance", _SIGNED), ("L/R LFO", _choice("Out of phase", "In phase"))
_HOLD = ("S&H rate", Scale("Off, 1 to 100", 0, 100, unit=""))
_RATE_AND_WIDTH = (("Rate", LEVEL), ("Width", LEVEL))
_LFO = _group("LFO", *_RATE_AND_WIDTH)
_GATE = (("Off below", _THRESHOLD), ("On above", _THRESHOLD))
_NOISE_GATE = _group("Noise gate", *_GATE, ("Release", _TIME))
_ECHO = _group("Echo", ("Left", _DELAY), ("Right", _DELAY), ("Level", LEVEL))
_SHELVES = (("Bass Fc", _BASS), ("Bass gain", _GAIN), ("Treble Fc", _TREBLE), ("Treble gain", _GAIN))
_EQ = _group("EQ", *_SHELVES, ("Input trim", _TRIM))
_BAND = (("Fc", _MID), ("Gain", _GAIN), ("Q", _span(1, 18)))
_VOICE = (("Fine", _SIGNED), ("Level", LEVEL), ("Pan", _SIGNED))
_VOICES = [_group(f"Voice {n}", ("Semitones", _span(-12, 12)), *_VOICE) for n in (1, 2)]
_TRIGGERED = (("Hold", _TIME), ("Attack", _TIME), ("Release", _TIME), ("Trigger", _THRESHOLD))
_SPEAKER = [
    _group("Low cut", ("High pass", _LOW_CUT)),
    *(_group(f"Out EQ {n}", *_BAND) for n in (1, 2)),
    _group("High cut", ("Low pass", Scale("2 to 16 kHz"))),
]
_PREAMP = (("Preamp gain", _WIDE_GAIN), ("Output level", LEVEL))
_FILTER = [_group("Filter", ("High pass", _HIGH_PASS), ("Low pass", _LOW_PASS), ("Gain", _WIDE_GAIN))]


def _room(decay: str) -> list[Group]:
    return [
        _group("Reverb", ("Decay", Scale(decay)), ("Predelay", _ms(450)), ("LF decay", _SIGNED), _DAMPING, _BANDWIDTH),
        _group("Texture", *_DIFFUSION, _DEFINITION, ("Detune rate", LEVEL), ("Detune depth", LEVEL),
               ("Primary send", _SIGNED)),
        *(_group(f"Reflection {n}", ("Time", _ms(120)), ("Level", LEVEL), ("Send", LEVEL)) for n in (1, 2)),
        _group("Position", *_several("Balance", 3, _SIGNED)),
    ]  # fmt: skip


def _non_linear(longest: int) -> list[Group]:
    return [
        _group("Envelope", *_several("Level", 9, LEVEL)),
        _group("Texture", _DAMPING, _BANDWIDTH, *_DIFFUSION, *_several("Density", 2, LEVEL), ("Primary send", _SIGNED)),
        *(_group(f"Reflection {n}", ("Time", _ms(longest)), ("Send", _SIGNED)) for n in (1, 2)),
        _group("Stereo", _BALANCE),
    ]  # fmt: skip


_EARLY = [_group("Early reflections", *_several("Level", 4, _SIGNED)), _group("Stereo", _BALANCE)]


def _plate(decay: str, predelay: int) -> list[Group]:
    reverb = _group("Reverb", ("Decay", Scale(decay)), ("Predelay", _ms(predelay)), _DAMPING, _BANDWIDTH)
    return [reverb, _group("Texture", *_DIFFUSION, _DEFINITION), *_EARLY]


def _slapback(longest: int) -> Group:
    return _group("Slapback", ("Time", _ms(longest)), ("Level", LEVEL))


def _dynamics(title: str, ratio: Scale, *more: Row, first: tuple[Row, ...] = ()) -> Group:
    rows = (("Ratio", ratio), ("Threshold", _THRESHOLD), METER, ("Attack", _ATTACK))
    return _group(title, *first, *rows, ("Release", _TIME), *more)


def _delays(time: Scale, *more: Row) -> Group:
    return _group("Delay", ("Left", time), ("Right", time), *more)


def _swept(title: str, rate: Scale, width: str) -> list[Group]:
    sweep = _group(title, ("Rate", rate), (width, LEVEL), _PHASE, _HOLD)
    return [sweep, _delays(_DELAY, ("Regen", _SIGNED)), _ECHO, _EQ]


def _notched(title: str, centre: Scale) -> Group:
    rows = (("Center", centre), ("Feedback", _SIGNED), ("Notch depth", _SIGNED))
    return _group(title, *_RATE_AND_WIDTH, *rows, _PHASE, _HOLD)


_TEXTURE = _group("Texture", _DAMPING, *_DIFFUSION, _DEFINITION)
_AMP = [
    _group("Amp", *_PREAMP, ("Tube bias", LEVEL)),
    _group("Pre-EQ", ("Trim", _TRIM), ("High pass", _LOW_CUT), *_BAND),
    _NOISE_GATE,
    *_SPEAKER,
]
_EXPANDER = [
    _dynamics("Expander", Scale("1:1 to 1:40, and infinity"), ("Gate hold", _TIME)),
    _group("Sidechain", ("Gain", _WIDE_GAIN), ("High pass", _HIGH_PASS), ("Low pass", _LOW_PASS)),
    _group("Trigger mask", ("Mask", _SWITCH), ("Time", _TIME), ("Threshold", _THRESHOLD)),
]
_VOCODER = [
    _group("Vocoder", ("Speech gain", _WIDE_GAIN), ("Sibilance", LEVEL),
           ("Response", _choice("Slow", "Normal", "Fast")), ("Pre-emphasis", LEVEL))
]  # fmt: skip

# Its name, and its parameters from number 3 on; None where they are not known.
BY_CATEGORY: dict[str, dict[int, tuple[str, list[Group] | None]]] = {
    "": {0: ("No Effect", [])},
    "Reverb": {
        1: ("Small Room Rev", _room("0.2 to 100 s")),
        2: ("Large Room Rev", _room("0.2 to 150 s")),
        3: ("Hall Reverb", _room("0.7 to 250 s")),
        5: ("Small Plate", _plate("0.2 to 100 s", 500)),
        6: ("Large Plate", _plate("0.4 to 140 s", 430)),
        7: ("Gated Reverb", [
            _group("Gate", ("Attack", _TIME), ("Hold", _TIME), ("Decay", Scale("0.2 to 100 s")), ("Release", _TIME),
                   ("Trigger", _THRESHOLD), ("Retrigger", _THRESHOLD)),
            _TEXTURE, _slapback(500), *_EARLY]),
        8: ("Reverse Reverb", [_group("Envelope", *_TRIGGERED), _TEXTURE, _slapback(530)]),
        54: ("Reverse Reverb 2", [_group("Envelope", *_TRIGGERED, ("Pre-trigger", _ms(530))), _TEXTURE]),
        4: ("Non Lin Reverb 1", _non_linear(600)),
        46: ("Non Lin Reverb 2", _non_linear(85)),
        59: ("Non Lin Reverb 3", _non_linear(600)),
    },
    "Delay": {
        9: ("MultiTap Delay", [
            *(_group(f"Tap {n}", ("Time", _ms(1834)), ("Level", LEVEL), ("Regen", LEVEL), ("Pan", _SIGNED))
              for n in (1, 2, 3, 4)),
            _group("Regen", ("Damping", LEVEL))]),
        10: ("Dual Delay", None),
        11: ("Tempo Delay", [
            _group("Tempo", ("Time", _choice("1/32", *_NOTES, "1/2 triplet", "1/2")), ("Tempo", _span(50, 250, "bpm")),
                   ("Fine tune", _SIGNED), ("Control", _choice("Internal", "MIDI clock", "Foot switch"))),
            # The manual prints Pan for both 8 and 10, so neither is named.
            _group("Delay", ("Regen", LEVEL), ("", _SIGNED), ("Smoothing", _SMOOTH), ("", _SIGNED))]),
        53: ("EQ-DDL-withLFO", [
            _delays(_ms(845)), _group("LFO", *_RATE_AND_WIDTH, _PHASE),
            _group("Regen", ("Amount", _SIGNED), ("Cross", _SIGNED), ("Damping", LEVEL)),
            _group("Right side", ("Input", _SWITCH), ("Output level", LEVEL)), _EQ]),
        43: ("3.3 sec DDL 2U", None),
        44: ("3.3 sec DDL 2U", None),
    },
    "Modulation": {
        21: ("8 Voice Chorus", None),
        22: ("EQ-Chorus-DDL", None),
        23: ("Flanger", [_group("Flanger", *_RATE_AND_WIDTH, ("Center", LEVEL), ("Regen", _SIGNED))]),
        47: ("EQ-Flanger-DDL", [_notched("Flanger", LEVEL), _delays(_DELAY, ("Feedback", _SIGNED)), _ECHO, _EQ]),
        24: ("Phaser-DDL", [_notched("Phaser", _SIGNED), _delays(_ms(1600), ("Feedback", _SIGNED))]),
        38: ("EQ-Tremolo-DDL", _swept("Tremolo", Scale("0 to 200", 0, 255), "Depth")),
        39: ("EQ-Vibrato-DDL", _swept("Vibrato", LEVEL, "Width")),
        40: ("EQ-Panner-DDL", _swept("Panner", LEVEL, "Width")),
        16: ("Rotating Speaker", [
            _group("Rotor", ("Slow speed", _span(1, 55)), ("Fast speed", _span(1, 55)),
                   ("Speed", _choice("Slow", "Fast")), ("Inertia", LEVEL)),
            _group("Distortion", ("In", _WIDE_GAIN), ("Out", LEVEL), ("Tone", _span(0, 127))),
            _group("Stereo", ("Spread", LEVEL))]),
    },
    "Pitch": {
        26: ("Pitch Shifter", [*_VOICES, _group("Quality", ("Delay", _choice("Long, smooth", "Short, coarse"))), _LFO]),
        25: ("PitchShift-DDL", [
            *_VOICES, _group("Delay", ("Dry to delay", LEVEL), ("Left", _DELAY), ("Right", _DELAY), ("Mix", LEVEL),
                             ("Regen", _SIGNED))]),
        48: ("FastPitchShift", [*(_group(f"Voice {n}", *_VOICE) for n in (1, 2)), _LFO]),
        36: ("Pitch Shift 2U", [*_VOICES, _LFO]),
        37: ("Pitch Shift 2U", None),
    },
    "Amp": {
        13: ("Guitar Amp 1", _AMP),
        27: ("Guitar Amp 2", _AMP),
        50: ("Guitar Amp 3", [
            _group("Amp", *_PREAMP), _group("Pre-EQ", ("Trim", _TRIM), *_BAND),
            _group("Expander", ("Ratio", _RATIO), ("Threshold", _THRESHOLD), METER),
            _NOISE_GATE, *_SPEAKER]),
        14: ("VCF-Distortion", [
            _group("Distortion", ("Level in", LEVEL), ("Level out", LEVEL)),
            *(_group(f"{place} VCF", ("Fc", _FROM_1), ("Q", _span(1, 25)), ("Envelope", _SIGNED))
              for place in ("Pre", "Post")),
            _group("Follower", ("Attack", _SMOOTH), ("Release", _TIME)),
            _group("Path", ("Dist. bypass", _SWITCH), ("High pass", _BASS))]),
        15: ("Speaker Cabinet", [_group("Cabinet", ("Output gain", _GAIN))]),
        45: ("Tunable Speaker", [
            *(_group(f"Mid {n}", *_BAND) for n in (1, 2, 3)), _group("Gain", ("Input", _TRIM), ("Output", _GAIN))]),
    },
    "Dynamics": {
        17: ("EQ-Compressor", [_dynamics("Compressor", _RATIO, first=(("Gain", _WIDE_GAIN),)), _NOISE_GATE, _EQ]),
        19: ("Expander", [*_EXPANDER, _group("Make-up", ("Output gain", _WIDE_GAIN))]),
        58: ("Keyed Expander", [*_EXPANDER, _group("Make-up", ("Output mix", LEVEL), ("Output gain", _WIDE_GAIN))]),
        20: ("InversExpander", [_dynamics("Expander", _RATIO), _group("Noise gate", *_GATE), _EQ]),
        41: ("De-esser", None),
        42: ("Ducker / Gate", None),
    },
    "Filter": {
        12: ("Parametric EQ", [
            _group("Bass", ("Fc", _BASS), ("Gain", _GAIN)), *(_group(f"Mid {n}", *_BAND) for n in (1, 2)),
            _group("Treble", ("Fc", _TREBLE), ("Gain", _GAIN)), _group("Input", ("Attenuation", _TRIM))]),
        28: ("VanderPolFilter", _FILTER),
        55: ("Rumble Filter", _FILTER),
    },
    "Other": {
        29: ("Sine/Noise Gen", [
            _group("Generator", ("Frequency", _span(0, 9999, "Hz")), ("Sine/noise", LEVEL), ("Low pass", _LOW_PASS)),
            _EQ]),
        **{32 + n: (f"Vocoder {band}", _VOCODER) for n, band in enumerate(("Low", "Mid 1", "Mid 2", "High"))},
    },
}  # fmt: skip

_OUTPUT_GAIN = ("Output gain", _WIDE_GAIN)
# The first few parameters of those whose others are not known.
BEGINNINGS: dict[int, list[Group]] = {
    22: [_group("Chorus", *_RATE_AND_WIDTH, ("Center", LEVEL))],
    41: [_dynamics("De-esser", _RATIO, first=(_OUTPUT_GAIN,)), _group("Noise gate", _GATE[0])],
    42: [_group("Ducker", _OUTPUT_GAIN, ("Output mix", LEVEL), ("Ratio", UNKNOWN))],
    43: [_group("Delay", ("Delay time", _ms(3668)))],
}
