"""What a virtual console holds. The titles and EQ settings are our own; other bodies are filler of a likely size."""

import random

from cordwright.devices.yamaha import kinds as k
from cordwright.devices.yamaha.consoles import Area, Use
from cordwright.devices.yamaha.equaliser import HIGH_PASS, HIGH_SHELF, LAYOUT, LOW_PASS, LOW_SHELF
from cordwright.devices.yamaha.record import BANK_NAME_AT, FILLER_MARK, TITLE_LENGTH, sealed
from cordwright.devices.yamaha.routing import NAMES_AT, SCENES_AT, SOURCES_AT, UNASSIGNED

_TITLES = {
    k.SCENE: "Line check,Doors open,Support act,Changeover,Opening number,Acoustic set,Brass feature,Duet,Drum solo,"
    "Last song,Encore,Walk-out music,Sunday matinee,Overdubs,Mixdown A,Mixdown B",
    k.CHANNEL: "Lead vocal,Backing vocal,Kick inside,Snare top,Bass DI,Nylon guitar,Upright piano,Lectern,Headset,"
    "Playback L",
    k.EQ: "Vocal presence,Kick weight,Snare crack,Bass cleanup,Nylon sparkle,Piano lid shut,Telephone,Lectern ring,"
    "Overheads air,Tom body,Cello warmth,Wedge 1 notch,Room tilt,Mix polish",
    k.COMPRESSOR: "Vocal leveller,Kick clamp,Bass steady,Drum bus glue,Speech limiter,Slow strings,Room crush",
    k.GATE: "Kick tight,Snare no spill,Floor tom,Amp hiss,Talkback duck",
    k.EFFECT: "Stone chapel,Short plate,Drum booth,Slap 110 ms,Dotted echo,Wide doubler,Slow swirl,Endless tail",
    k.GEQ: "Front of house,Wedge 1,Side fills",
    k.INPUT_PATCH: "Stage box,Tracking,Tape returns,Conference",
    k.OUTPUT_PATCH: "Mains + wedges,Recorder feeds,Broadcast",
    k.BUS_TO_STEREO: "All buses in,Stems only",
    k.SURROUND: "Control room,Dub stage",
    k.AUTOMIX: "Ballad pass 3,Title music",
    k.REMOTE: "Rack synths,Sampler,Lighting,Spare",
    k.KEYS: "Scenes,Mute groups,Transport,Talkback,Effects,Monitors,Editing,Spare",
}
_CHANNEL_NAMES = (
    b"KICK SNR HAT TOM1 TOM2 FLR OH-L OH-R BASS AMP GTR1 GTR2 ACST KEYL KEYR ORGN "
    b"VOX BV1 BV2 BV3 SAX TPT TBN PERC PB-L PB-R CLIK TALK AMBL AMBR SPR1 SPR2"
)
# Shape, frequency and gain of each band, in the order of the EQ titles.
_EQS = (
    ((LOW_SHELF, 32, -45), (17, 52, -55), (18, 92, 60), (HIGH_SHELF, 114, 35)),
    ((16, 24, 70), (14, 55, -90), (15, 95, 55), (LOW_PASS, 114, 0)),
    ((HIGH_PASS, 30, 0), (16, 44, 35), (19, 98, 60), (HIGH_SHELF, 110, 20)),
    ((HIGH_PASS, 14, 0), (15, 47, -50), (18, 68, 40), (LOW_PASS, 104, 0)),
    ((HIGH_PASS, 28, 0), (13, 43, -40), (22, 88, 15), (HIGH_SHELF, 106, 45)),
    ((LOW_SHELF, 36, -20), (18, 56, -45), (20, 90, 35), (HIGH_SHELF, 108, 40)),
    ((HIGH_PASS, 56, 0), (20, 72, 40), (15, 84, 80), (LOW_PASS, 92, 0)),
    ((HIGH_PASS, 38, 0), (2, 59, -120), (3, 87, -90), (HIGH_SHELF, 112, -20)),
    ((HIGH_PASS, 46, 0), (20, 60, -25), (17, 92, -20), (HIGH_SHELF, 116, 55)),
    ((15, 32, 50), (14, 60, -70), (18, 96, 40), (HIGH_SHELF, 112, -30)),
    ((LOW_SHELF, 40, 30), (22, 54, 15), (16, 86, -35), (HIGH_SHELF, 110, 10)),
    ((HIGH_PASS, 34, 0), (0, 64, -150), (0, 89, -130), (2, 104, -80)),
    ((LOW_SHELF, 44, 25), (20, 60, 0), (20, 84, 0), (HIGH_SHELF, 96, -30)),
    ((LOW_SHELF, 24, 15), (24, 50, -10), (26, 90, 10), (HIGH_SHELF, 116, 20)),
)


def demo_data(area: Area, number: int) -> bytes:
    """Empty for an empty slot."""
    kind, index = area.kind, number - area.numbers[0]
    titles = _TITLES.get(kind, "").split(",")
    if area.use is Use.UNDO or (area.use is Use.USER and kind.is_titled and index >= len(titles)):
        return b""
    title = f"Demo preset {number + kind.shown_from}" if area.use is Use.FACTORY else titles[index % len(titles)]
    name, chance = title.encode().ljust(TITLE_LENGTH), random.Random(f"{kind.letter}{number}")
    if kind is k.EQ:
        low, low_mid, high_mid, high = _EQS[index % len(_EQS)]
        if area.use is Use.FACTORY:
            low_mid = (*low_mid[:2], chance.randrange(-60, 60, 5))
        return sealed(LAYOUT.pack(name, 0, *low, 1, *low_mid, *high_mid, *high, 1))
    content = bytearray(name if kind.is_titled else b" " * TITLE_LENGTH)
    content += FILLER_MARK + chance.randbytes(kind.usual_size - TITLE_LENGTH - 4)
    if kind is k.PROGRAMS:
        content[SCENES_AT : SCENES_AT + 128] = bytes([*range(1, 100), 0]).ljust(128, bytes([UNASSIGNED]))
    if kind is k.INPUT_PATCH:
        names = [name.ljust(4) for name in _CHANNEL_NAMES.split()]
        content[SOURCES_AT : SOURCES_AT + 64] = b"".join(((n + 8 * index) % 32 + 1).to_bytes(2) for n in range(32))
        content[NAMES_AT : NAMES_AT + 128] = bytes(name[place] for place in range(4) for name in names)
    if kind in BANK_NAME_AT:
        _, at = BANK_NAME_AT[kind]
        content[at : at + TITLE_LENGTH] = name
    return sealed(bytes(content))
