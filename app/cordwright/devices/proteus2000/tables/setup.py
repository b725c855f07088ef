"""The parameters of a setup: the unit's master, MIDI and channel settings."""

from cordwright.devices.proteus2000.protocol.setup import NAME_IDS
from cordwright.devices.proteus2000.tables import displays as show
from cordwright.devices.proteus2000.tables.shared import arpeggiator, effect_sections, listed, name_section, rom_id
from cordwright.model.parameter import Parameter, Section, Table, choice, numbered, switch

CHANNEL_PRESET, CHANNEL_VOLUME, CHANNEL_PAN, CHANNEL_ROM = 130, 131, 132, 138
VIEW_ANGLE, BASIC_CHANNEL, SETUP_NUMBER, DEVICE_ID, PACKET_DELAY = 1, 139, 279, 388, 405
# The parameters that hold the CC number of each controller, and the factory's numbers.
KNOB_IDS = dict(zip("ABCDEFGHIJKLMNOP", (*range(391, 399), *range(406, 410), *range(411, 415)), strict=True))
_KNOB_NUMBERS = (74, 71, 25, 26, 73, 75, 85, 72, 78, 77, 27, 28, 1, 3, 82, 83)
_ARPS_AND_RIFFS = numbered("Off", "Arps", "Riffs", "Both")


def channel_name(value: int, _governing: int = 0) -> str:
    return f"{value % 16 + 1:02}{'AB'[value // 16 % 2]}"


def _tempo_controller(id: int, name: str) -> Parameter:
    return Parameter(id, name, -3, 31, -3, show.unit(words={-3: "Off", -2: "Pressure", -1: "Pitch wheel"}))


NAME = name_section("Setup name", NAME_IDS)
CHANNEL = Section(
    "Channel",
    listed(CHANNEL_PRESET, "Preset", "preset", CHANNEL_ROM),
    Parameter(CHANNEL_VOLUME, "Volume", 0, 127, 127),
    Parameter(CHANNEL_PAN, "Pan", 0, 127, 64, lambda value, _: show.pan(value - 64, 0)),
    choice(133, "Output", numbered("Preset", "Send 1", "Send 2", "Send 3", "Send 4", start=-1), -1),
    choice(134, "Arp", numbered("Off", "On", "Preset", "Master", start=-2)),
    switch(135, "Enable", 1),
    Parameter(136, "Bank map", 0, 6),
    switch(137, "Program change", 1),
    rom_id(CHANNEL_ROM, "ROM"),
    per_part=True,
)
MULTI = Section(
    "",
    Parameter(BASIC_CHANNEL, "Basic channel", 0, 31, 0, channel_name, help="The edit buffer holds its preset."),
    Parameter(140, "FX channel", -1, 31, -1, lambda value, _: channel_name(value) if value >= 0 else "Master"),
    Parameter(141, "Tempo channel", 0, 31, 0, channel_name),
)
MASTER = Section(
    "Master",
    Parameter(257, "Tempo", 0, 300, 120, show.unit(" bpm", words={0: "External"})),
    choice(258, "Effects", numbered("Bypassed", "On"), 1),
    Parameter(259, "Transpose", -24, 24, 0, show.semitones),
    Parameter(260, "Tune", -63, 63, 0, show.cents),
    Parameter(264, "Bend range", 0, 12, 2, show.unit(" st")),
    Parameter(265, "Velocity curve", 0, 13, 0, show.unit(words={0: "Linear"})),
    choice(266, "Digital output", numbered("S/PDIF", "AES pro", start=1), 1),
    switch(267, "Knob quick edit", 1),
    switch(268, "Knob deep edit"),
    switch(269, "Edit all layers"),
    switch(270, "Demo mode", 1, help="The spec lists this without an ID; that it is this one is an inference."),
)
MIDI = Section(
    "MIDI",
    choice(385, "Mode", numbered("Omni", "Poly", "Multi"), 2),
    switch(386, "Mode change"),
    Parameter(DEVICE_ID, "Device ID", 0, 126),
    *(
        Parameter(id, f"Knob {letter}", 0, 95, number, help="The CC number of this controller.")
        for (letter, id), number in zip(KNOB_IDS.items(), _KNOB_NUMBERS, strict=True)
    ),
    *(Parameter(399 + n, f"Footswitch {n + 1}", 64, 95, 64 + n) for n in range(3)),
    _tempo_controller(402, "Tempo up"),
    _tempo_controller(403, "Tempo down"),
    switch(404, "Knobs transmit"),
    Parameter(PACKET_DELAY, "Packet delay", 0, 8000, 300, show.unit(" ms"), help="The pause in the unit's own dumps."),
)
FX_A, FX_B = effect_sections("Master FX", 513, may_use_master=False)
ARP = arpeggiator(
    "Master arp", 641, 660, 661, choice(657, "Transmit", _ARPS_AND_RIFFS), choice(658, "Song start", _ARPS_AND_RIFFS)
)


def _channel(id: int, name: str, last: int = 31) -> Parameter:
    return Parameter(id, name, -1, last, -1, lambda value, _: channel_name(value) if value >= 0 else "Basic")


def _or_off(id: int, name: str) -> Parameter:
    return Parameter(id, name, -1, 127, -1, show.unit(words={-1: "Off"}))


_DESTINATIONS = numbered("Internal", "External", "Both", "Sequencer")
_FOOTSWITCH_FUNCTIONS = numbered(
    "Footswitch", "Start/stop", "Play", "Stop", "Punch in/out", "Tap tempo",
    "Channel up", "Channel down", "Sequence up", "Sequence down", "Preset up", "Preset down",
)  # fmt: skip

DISPLAY = Section("Display", Parameter(VIEW_ANGLE, "View angle", -7, 8, 0, show.unit(signed=True)))
BEATS = Section(
    "Beats",
    choice(271, "Mode", numbered("Off", "On", "Preset", "Master"), 2),
    _channel(272, "Channel", 15),
    _channel(273, "Trigger channel", 15),
    Parameter(274, "Trigger offset", -128, 127, 0, show.semitones),
    switch(275, "Ignore riff tempo"),
    switch(276, "Ignore riff controllers"),
    listed(278, "Master riff", "riff", 277),
    rom_id(277, "Master riff ROM"),
)
BEATS_TRIGGERS = Section(
    "Beats trigger",
    Parameter(160, "Key", 0, 127, 60, show.note),
    choice(161, "Latch", numbered("Unlatched", "Latched", "One bar")),
    per_part=True,
)
BEATS_PARTS = Section(
    "Beats part",
    Parameter(164, "Velocity", -1, 127, -1, show.unit(words={-1: "Trigger's"})),
    Parameter(165, "Transpose", -36, 36, 0, show.semitones),
    Parameter(166, "Group", 0, 4, 0, show.unit(words={0: "None"})),
    per_part=True,
)
NOTE_TRIGGERS = Section(
    "Trigger",
    Parameter(170, "Note", 0, 127, 60, show.note),
    Parameter(171, "Velocity", 0, 127, 100),
    _channel(172, "Channel"),
    switch(173, "Latch"),
    choice(174, "Destination", _DESTINATIONS),
    per_part=True,
)
PROGRAMMABLE_KNOBS = Section(
    "Knob", Parameter(179, "CC number", 1, 119, 1), _channel(180, "Channel"), choice(181, "Destination", _DESTINATIONS),
    per_part=True,
)  # fmt: skip
PRESET_TRIGGERS = Section(
    "Preset trigger",
    listed(190, "Preset", "preset", 191),
    rom_id(191, "ROM"),
    _or_off(192, "Send bank MSB"),
    _or_off(193, "Send bank LSB"),
    _or_off(194, "Send program"),
    per_part=True,
)
# How many curves there are depends on the model, so the unit is left to clip these.
LOCAL = Section(
    "Local",
    _channel(280, "Controllers' channel"),
    Parameter(281, "Aftertouch curve", 0, 15),
    Parameter(282, "Poly aftertouch curve", 0, 15),
    Parameter(283, "Velocity curve", 0, 15),
    Parameter(284, "Control", 0, 3, 1, show.unit(words={0: "Off", 1: "On"})),
    Parameter(285, "Keyboard transpose", -36, 36, 0, show.semitones),
    choice(286, "Footswitch 1", _FOOTSWITCH_FUNCTIONS),
    choice(287, "Footswitch 2", _FOOTSWITCH_FUNCTIONS),
    choice(288, "Pedal", numbered("Foot control", "Channel volume", "Master volume")),
    choice(289, "Trigger buttons", numbered("Play notes", "Play beats")),
)
ROUTING = Section(
    "MIDI",
    switch(415, "Keyboard transmits", 1),
    choice(416, "Clock out", numbered("Off", "Out A", "Out B", "Both")),
    switch(417, "Merge to out A"),
    switch(418, "Merge to out B"),
    switch(419, "Use B channels"),
    choice(420, "Setting 420", numbered("Off", "On", "On record only"), help="Its meaning is not documented."),
    switch(421, "Use track channel"),
    switch(422, "Allow local on/off"),
)
# Sections whose element is chosen by the layer selector, and how many elements each has.
ELEMENTS = {BEATS_TRIGGERS: 24, BEATS_PARTS: 16, NOTE_TRIGGERS: 16, PROGRAMMABLE_KNOBS: 16, PRESET_TRIGGERS: 16}

SETUP = Table(NAME, CHANNEL, MULTI, MASTER, MIDI, FX_A, FX_B, ARP, DISPLAY, BEATS, LOCAL, ROUTING, *ELEMENTS)
