"""The kinds of record, each with its DATA NAME letter, and what a console calls their numbers."""

from typing import NamedTuple

CURRENT = CHANNELS = 256
BUSES = 384
AUXES = 512
MATRICES = 640
STEREO = 768
UNDO = 8192
_STRIPS = {CHANNELS: "CH", BUSES: "BUS", AUXES: "AUX"}


class Kind(NamedTuple):
    letter: str
    key: str
    title: str
    usual_size: int
    """Unpacked, for estimates of time. Where no real record is known, it is a guess."""
    shown_from: int = 0
    """What the console displays for number 0."""
    buffer: str = ""
    """What numbers from 256 are called, when there are several."""
    slot: str = ""
    """What numbers from 0 are called, when they are not a library's."""
    is_titled: bool = True

    def label(self, number: int) -> str:
        if number == UNDO:
            return "UNDO"
        if number >= CURRENT:
            return self._buffer_label(number)
        if self.slot:
            return f"{self.slot} {chr(ord('A') + number) if self is KEYS and number < 26 else number + 1}"
        return f"{number + self.shown_from:03}"

    def _buffer_label(self, number: int) -> str:
        group, index = number - number % 128, number % 128
        if self.buffer == "CH" and number in (STEREO, STEREO + 1):
            return "STEREO" + " R" * index
        if self.buffer == "CH" and group == MATRICES:
            return f"MTX {index // 2 + 1}{'LR'[index % 2]}"
        if self.buffer == "CH" and group in _STRIPS:
            return f"{_STRIPS[group]} {index + 1}"
        if self.buffer and group == CURRENT:
            return f"{self.buffer} {index + 1}"
        return "Current" if number == CURRENT else str(number)


SCENE = Kind("m", "scene", "Scene", 700)
CHANNEL = Kind("H", "channel", "Channel", 180, buffer="CH")
EQ = Kind("Q", "eq", "EQ", 42, shown_from=1, buffer="CH")
COMPRESSOR = Kind("Y", "compressor", "Compressor", 34, shown_from=1, buffer="CH")
GATE = Kind("G", "gate", "Gate", 34, shown_from=1, buffer="CH")
EFFECT = Kind("E", "effect", "Effect", 96, shown_from=1, buffer="FX")
GEQ = Kind("F", "graphic", "Graphic EQ", 84, buffer="GEQ")
INPUT_PATCH = Kind("R", "input-patch", "Input patch", 990)
OUTPUT_PATCH = Kind("O", "output-patch", "Output patch", 542)
BUS_TO_STEREO = Kind("J", "bus-to-stereo", "Bus to stereo", 68)
# This letter is from the 02R96's manual.
SURROUND = Kind("K", "surround-monitor", "Surround monitor", 120)
AUTOMIX = Kind("a", "automix", "Automix", 4000, shown_from=1)
REMOTE = Kind("L", "midi-remote", "MIDI remote", 1894, slot="Bank", is_titled=False)
KEYS = Kind("V", "user-keys", "User keys", 54, slot="Bank", is_titled=False)
LAYER = Kind("U", "user-layer", "User layer", 54, slot="Bank", is_titled=False)
PLUG_IN = Kind("I", "user-plug-in", "User plug-in", 400, slot="Bank", is_titled=False)
CARD = Kind("N", "plug-in-card", "Plug-in card", 400, slot="Slot", is_titled=False)
PROGRAMS = Kind("P", "program-table", "Program change table", 150, is_titled=False)
CONTROLS = Kind("C", "control-table", "Control change table", 5494, is_titled=False)
SETUP = Kind("S", "setup", "Setup", 2074, is_titled=False)

KINDS = (
    SCENE, CHANNEL, EQ, COMPRESSOR, GATE, EFFECT, GEQ, INPUT_PATCH, OUTPUT_PATCH, BUS_TO_STEREO, SURROUND, AUTOMIX,
    REMOTE, KEYS, LAYER, PLUG_IN, CARD, PROGRAMS, CONTROLS, SETUP,
)  # fmt: skip
_BY_LETTER = {kind.letter: kind for kind in KINDS}
_BY_KEY = {kind.key: kind for kind in KINDS}
_UNKNOWN = "data-"


def lettered(letter: str) -> Kind:
    """A letter that we do not know is a kind of its own, so that its records are kept."""
    code = f"{ord(letter):02X}"
    return _BY_LETTER.get(letter) or Kind(letter, _UNKNOWN + code, f"Data {code}h", 0, is_titled=False)


def keyed(key: str) -> Kind:
    return _BY_KEY.get(key) or lettered(chr(int(key.removeprefix(_UNKNOWN), 16)))
