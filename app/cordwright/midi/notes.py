"""Playing a unit: channel messages, with a record of what is held so that nothing is left hanging."""

from collections.abc import Callable

from cordwright.events import Event

_NAMES = ("C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B")
_NOTE_OFF, _NOTE_ON, _CONTROL, _PROGRAM, _BEND = 0x80, 0x90, 0xB0, 0xC0, 0xE0
MOD_WHEEL, _SUSTAIN, _ALL_SOUND_OFF, _ALL_NOTES_OFF = 1, 64, 120, 123
_BANK_SELECT = (0, 32)
_PEDALS = (_SUSTAIN, 66, 67, 69)
_BEND_AT_REST = b"\x00\x40"


def note_name(note: int) -> str:
    """Middle C, 60, is C3."""
    return f"{_NAMES[note % 12]}{note // 12 - 2}"


def program_change(channel: int, bank_high: int, bank_low: int, program: int) -> list[bytes]:
    return [
        bytes([_CONTROL | channel, 0, bank_high]),
        bytes([_CONTROL | channel, 32, bank_low]),
        bytes([_PROGRAM | channel, program]),
    ]


def describe_channel_message(message: bytes) -> str:
    kind, data = message[0] & 0xF0, message[1:]
    if kind == 0xF0:
        return "System message"
    if kind == _NOTE_ON and data[1]:
        text = f"Note on {note_name(data[0])}, velocity {data[1]}"
    elif kind in (_NOTE_ON, _NOTE_OFF):
        text = f"Note off {note_name(data[0])}"
    elif kind == _CONTROL:
        text = f"Controller {data[0]} = {data[1]}"
    elif kind == _PROGRAM:
        text = f"Program change {data[0]}"
    elif kind == _BEND:
        text = f"Pitch wheel {(data[0] | data[1] << 7) - 8192}"
    else:
        text = f"Pressure {data[-1]}"
    return f"{text} (channel {(message[0] & 15) + 1})"


def for_the_unit(message: bytes, channel: int) -> bytes | None:
    """What a MIDI keyboard sent, on the unit's channel.

    SysEx is never passed on. Nor are bank and program changes: they would discard the edit buffer.
    """
    kind = message[0] & 0xF0
    if kind in (_PROGRAM, 0xF0) or (kind == _CONTROL and message[1] in _BANK_SELECT):
        return None
    return bytes([kind | channel]) + message[1:]


class HeldNotes:
    """The notes, pedals and pitch wheels that messages on any channel have left held."""

    def __init__(self) -> None:
        self._held: set[bytes] = set()
        """Each as the message that lets it go."""

    @staticmethod
    def _effect(message: bytes) -> tuple[bytes, bool]:
        """What lets go of the thing that it moves, if anything need, and whether it holds that."""
        kind = message[0] & 0xF0 if len(message) == 3 else None
        if kind in (_NOTE_ON, _NOTE_OFF):
            return bytes([_NOTE_OFF | message[0] & 15, message[1], 64]), kind == _NOTE_ON and message[2] > 0
        if kind == _CONTROL and message[1] in _PEDALS:
            return message[:2] + b"\x00", message[2] > 0
        if kind == _BEND:
            return message[:1] + _BEND_AT_REST, message[1:] != _BEND_AT_REST
        return b"", False

    def note(self, message: bytes, *, may_be_lost: bool = False) -> None:
        release, holds = self._effect(message)
        if holds:
            self._held.add(release)
        elif not may_be_lost:
            self._held.discard(release)

    def paired(self, message: bytes) -> list[bytes]:
        """What to send for it, so that each note-on gets one note-off, though two keyboards play the same key."""
        release, holds = self._effect(message)
        if message[0] & 0xE0 != _NOTE_OFF:
            return [message]
        if release in self._held:
            return [release, message] if holds else [message]
        return [message] if holds else []

    def releases(self) -> list[bytes]:
        return sorted(self._held)


class Player:
    def __init__(self, send: Callable[[bytes], object]) -> None:
        self.played: Event[int, int] = Event()
        """A note and its velocity, which is 0 on release."""
        self.controlled: Event[int, int] = Event()
        """A controller's number and its value."""
        self.held: set[int] = set()
        self._send = send
        self.channel = 0
        self._sustained = self._is_bent = False

    def use_channel(self, channel: int) -> None:
        if channel != self.channel:
            self.release_all()
            self.channel = channel

    def note_on(self, note: int, velocity: int) -> None:
        self.note_off(note)  # the unit pairs each note-on with one note-off
        self.held.add(note)
        self._send(bytes([_NOTE_ON | self.channel, note, velocity]))
        self.played.emit(note, velocity)

    def note_off(self, note: int, velocity: int = 64) -> None:
        if note in self.held:
            self.held.remove(note)
            self._send(bytes([_NOTE_OFF | self.channel, note, velocity]))
            self.played.emit(note, 0)

    def control(self, number: int, value: int) -> None:
        if number == _SUSTAIN:
            self._sustained = value >= 64
        self._send(bytes([_CONTROL | self.channel, number, value]))
        self.controlled.emit(number, value)

    def bend(self, amount: int) -> None:
        """From -8192 to 8191."""
        self._send(bytes([_BEND | self.channel, amount & 0x7F, (amount + 8192) >> 7]))

    def pass_through(self, message: bytes) -> None:
        """Play what a MIDI keyboard sent."""
        if (played := for_the_unit(message, self.channel)) is None:
            return
        kind = message[0] & 0xF0
        if kind == _NOTE_ON and message[2]:
            self.note_on(message[1], message[2])
        elif kind in (_NOTE_ON, _NOTE_OFF):
            self.note_off(message[1], message[2] if kind == _NOTE_OFF else 64)
        elif kind == _CONTROL:
            self.control(message[1], message[2])
        else:
            self._is_bent = message[1:] != _BEND_AT_REST if kind == _BEND else self._is_bent
            self._send(played)

    def follow(self, message: bytes) -> None:
        """Keep track of what a MIDI keyboard has already played on the unit."""
        send, self._send = self._send, lambda _message: None
        try:
            self.pass_through(message)
        finally:
            self._send = send

    def release_all(self) -> None:
        for note in sorted(self.held):
            self.note_off(note)
        if self._sustained:
            self.control(_SUSTAIN, 0)
        if self._is_bent:
            self._is_bent = False
            self.bend(0)

    def panic(self) -> None:
        self.release_all()
        for channel in range(16):
            for number in (_SUSTAIN, _ALL_NOTES_OFF, _ALL_SOUND_OFF):
                self._send(bytes([_CONTROL | channel, number, 0]))
