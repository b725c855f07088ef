"""The parts of the front panel, by the numbers that remote control gives them."""

from enum import IntEnum


class Button(IntEnum):
    MASTER = 0x01
    EDIT = 0x02
    MULTI = 0x03
    AUDITION = 0x04
    SAVE = 0x10
    ENTER = 0x11
    LEFT = 0x20
    RIGHT = 0x21
    CONTROL = 0x30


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
