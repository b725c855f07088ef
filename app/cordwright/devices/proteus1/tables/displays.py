"""Values in the unit's own terms. Times and rates stay plain numbers, as their curves are not published."""

from cordwright.midi.notes import note_name

STEPS_IN_A_SEMITONE = 64


def signed(value: int, _governing: int) -> str:
    return f"{value:+d}" if value else "0"


def semitones(value: int, _governing: int) -> str:
    return f"{signed(value, 0)} st"


def cents(value: int, _governing: int) -> str:
    return f"{value * 100 / STEPS_IN_A_SEMITONE:+.1f} ct" if value else "0 ct"


def note(value: int, _governing: int) -> str:
    return note_name(value)


def pitch(value: int, _governing: int) -> str:
    key, steps = divmod(value, STEPS_IN_A_SEMITONE)
    return note_name(key) + (f" {cents(steps, 0)}" if steps else "")


def pan(value: int, _governing: int) -> str:
    if value < -7:
        return "Preset"
    return f"{abs(value)}{'L' if value < 0 else 'R'}" if value else "Centre"


def depth(value: int, _governing: int) -> str:
    return str(value) if value else "Off"


def bend_range(value: int, _governing: int) -> str:
    return "Global" if value > 12 else f"{value} st"


def preset_number(value: int, _governing: int) -> str:
    return "Off" if value < 0 else f"{value:03}"


def channel(value: int, _governing: int) -> str:
    return str(value + 1)


def controller(value: int, _governing: int) -> str:
    return f"CC {value}"


def character(value: int, _governing: int) -> str:
    return chr(value)
