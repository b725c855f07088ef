"""The parts of the front panel, by the numbers that remote control gives them.

A Command Station has two numberings, which collide: 04 is Audition in the specification's and Save in its firmware's.
So a ``StationButton`` is not a number, and has no member for a button that the specification names.
"""

from enum import Enum, IntEnum


class Button(IntEnum):
    """The specification's nine, which every model takes."""

    MASTER = 0x01
    EDIT = 0x02
    MULTI = 0x03
    AUDITION = 0x04
    SAVE = 0x10
    ENTER = 0x11
    LEFT = 0x20
    RIGHT = 0x21
    CONTROL = 0x30


class StationButton(Enum):
    """A Command Station's other buttons. The values are its firmware's events for pressing them."""

    SONG_EDIT = 0x07
    PATTERN_EDIT = 0x17
    CONTROLLERS = 0x47
    ARP = 0x06
    MIDI = 0x16
    COMPARE = 0x45
    SONG = 0x46
    PATTERN = 0x05
    PRESET = 0x15
    MIX = 0x25
    DISPLAY_SELECT = 0x34
    DISPLAY_EDIT = 0x44
    TRIGGER_MODE = 0x24
    STOP = 0x32
    PLAY = 0x42
    RECORD = 0x01
    TAP = 0x11
    TRACK1 = 0x03
    TRACK2 = 0x13
    TRACK3 = 0x23
    TRACK4 = 0x33
    TRACK5 = 0x43
    TRACK6 = 0x02
    TRACK7 = 0x12
    TRACK8 = 0x22
    TRACK9 = 0x21
    TRACK10 = 0x31
    TRACK11 = 0x41
    TRACK12 = 0x00
    TRACK13 = 0x10
    TRACK14 = 0x20
    TRACK15 = 0x30
    TRACK16 = 0x40


AnyButton = Button | StationButton
TRACKS = tuple(StationButton[f"TRACK{number}"] for number in range(1, 17))
CHANGE_THE_SEQUENCE = (StationButton.RECORD, StationButton.PATTERN_EDIT, StationButton.SONG_EDIT)
FIRMWARE_TWINS = {
    0x37: Button.MASTER,
    0x27: Button.EDIT,
    0x35: Button.AUDITION,
    0x04: Button.SAVE,
    0x14: Button.ENTER,
    0x26: Button.LEFT,
    0x36: Button.RIGHT,
}
"""The firmware's events for buttons of the specification. They are understood, and never sent."""
RELEASED = 0x100
"""Added to a firmware event."""


class Rotary(IntEnum):
    ENCODER = 0x01
    VOLUME = 0x10
    KNOB_1 = 0x11
    KNOB_2 = 0x12
    KNOB_3 = 0x13
    KNOB_4 = 0x14


class Led(IntEnum):
    MASTER = 0x01
    EDIT = 0x02
    MULTI = 0x03
    AUDITION = 0x04
    SAVE = 0x10
    ENTER = 0x11
    MIDI = 0x20
    A_TO_D = 0x30
    E_TO_H = 0x31
    I_TO_L = 0x32
    KNOB_1 = 0x40
    KNOB_2 = 0x41
    KNOB_3 = 0x42
    KNOB_4 = 0x43


class LedState(IntEnum):
    """The spec names 2 "Flash On" and 3 "Flash Off". Both are taken as flashing, and say with which half it starts."""

    OFF = 0
    ON = 1
    FLASH_ON = 2
    FLASH_OFF = 3
