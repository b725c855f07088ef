"""The global settings, the program map and the tuning table."""

from cordwright.devices.proteus1.tables import displays as show
from cordwright.devices.proteus1.tables.models import HIGHEST_PRESET, Model
from cordwright.devices.proteus1.tables.preset import CURVES, LAYERS, OUTPUTS, PRESET
from cordwright.model.parameter import Limits, Option, Parameter, Section, Table, choice, numbered, switch

BASIC_CHANNEL, CURRENT_PRESET, DEVICE_ID = 256, 259, 274


def _preset(id: int, name: str, default: int = 0) -> Parameter:
    return Parameter(id, name, 0, HIGHEST_PRESET, default, show.preset_number, catalogue="preset")


MASTER = Section(
    "",
    Parameter(260, "Master tune", -64, 64, 0, show.cents),
    Parameter(261, "Transpose", -12, 12, 0, show.semitones),
    Parameter(262, "Global bend range", 0, 12, 2, show.bend_range, help="For presets whose bend range is Global."),
    choice(263, "Global velocity curve", CURVES, help="For presets whose velocity curve is Global."),
)
MIDI = Section(
    "",
    Parameter(BASIC_CHANNEL, "Basic channel", 0, 15, 0, show.channel, help="Its preset is the one that is edited."),
    choice(264, "MIDI mode", numbered("Omni", "Poly", "Multi", "Mono")),
    switch(265, "MIDI overflow", help="Sends the notes that the unit has no voice for to its MIDI OUT."),
    switch(273, "Mode change", help="Lets MIDI messages change the MIDI mode."),
    Parameter(DEVICE_ID, "Device ID", 0, 15),
)
CONTROLLERS = Section(
    "",
    *(Parameter(265 + n, f"Controller {'ABCD'[n - 1]} number", 0, 31, n, show.controller) for n in (1, 2, 3, 4)),
    *(Parameter(270 + n, f"Footswitch {n + 1} number", 64, 79, 64 + n, show.controller) for n in range(3)),
)
CHANNEL = Section(
    "Channel",
    Parameter(257, "Volume", 0, 127, 127),
    Parameter(258, "Pan", -8, 7, -8, show.pan, help="Turn fully left to use the preset's own pan."),
    _preset(CURRENT_PRESET, "Preset"),
    per_part=True,
)
"""Each channel has these, but only the basic channel's can be reached."""
CHANNEL_SWITCHES = tuple(
    Section(
        f"Channel {n + 1}",
        switch(384 + n, "Enable", 1),
        switch(400 + n, "Program change", 1),
        choice(416 + n, "Output", (*OUTPUTS, Option(3, "Preset"))),
    )
    for n in range(16)
)
SETTINGS = Table(MASTER, MIDI, CONTROLLERS, CHANNEL, *CHANNEL_SWITCHES)

PROGRAMS = Section("", *(_preset(512 + n, f"Program {n}", n) for n in range(128)))
PROGRAM_MAP = Table(PROGRAMS)

PARAMETERS = {**PRESET, **SETTINGS, **PROGRAM_MAP}
"""All that parameter messages reach."""

KEYS = Section("", *(Parameter(n, f"Key {n}", 0, 8191, n * show.STEPS_IN_A_SEMITONE, show.pitch) for n in range(128)))
TUNING = Table(KEYS)
"""These IDs are key numbers. No parameter message reaches the tuning table."""


def limits_on(model: Model, parameter: Parameter) -> Limits:
    if parameter.catalogue == "preset":
        return parameter.limits._replace(maximum=model.preset_count - 1)
    if not model.has_chorus_depth and any(parameter is layer.chorus for layer in LAYERS):
        return parameter.limits._replace(maximum=1)
    return parameter.limits
