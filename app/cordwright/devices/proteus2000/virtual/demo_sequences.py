"""A few patterns and a song for a virtual Command Station, laid out as the real ones are."""

import struct
from collections.abc import Iterable
from functools import cache
from typing import NamedTuple

from cordwright.devices.proteus2000.protocol import codec
from cordwright.devices.proteus2000.protocol.messages import ParameterEdit
from cordwright.devices.proteus2000.protocol.sequence import TITLE_LENGTH, Sequence
from cordwright.devices.proteus2000.tables.models import DEMO_ROM
from cordwright.devices.proteus2000.tables.setup import SETUP
from cordwright.midi.identity import ANY_DEVICE

_QUARTER, _STEP, _STEPS_IN_A_BAR = 384, 96, 16
_MASTER_EFFECTS = range(513, 529)
_KIT, _BASS, _PAD, _KEYS, _LEAD, _BELL = 10, 1, 0, 3, 2, 8
_Event = tuple[int, bytes]


class _Part(NamedTuple):
    preset: int
    rhythms: dict[int, str]
    """For each key, a bar of sixteenths: "x" strikes, "-" holds."""
    follows_the_chords: bool = True


class _Pattern(NamedTuple):
    title: str
    tempo: int
    roots: tuple[int, ...]
    """A bar each, in semitones."""
    parts: tuple[_Part, ...]

    @property
    def ticks(self) -> int:
        return len(self.roots) * _STEPS_IN_A_BAR * _STEP


def _chord(rhythm: str, *keys: int) -> dict[int, str]:
    return dict.fromkeys(keys, rhythm)


_PATTERNS = (
    _Pattern("Night Ferry", 112, (0, 0, -4, -2), (
        _Part(_KIT, {36: "x...x...x...x...", 38: "....x.......x...", 42: "..x...x...x...x."}, False),
        _Part(_BASS, {33: "x-.x..x-..x.....", 45: "............x-.."}),
        _Part(_PAD, _chord("x---------------", 57, 64, 71)),
    )),
    _Pattern("Tin Roof Rain", 92, (0, 5), (
        _Part(_KIT, {36: "x......x..x.....", 38: "....x.......x..x", 42: "x.x.x.x.x.x.x.x."}, False),
        _Part(_BASS, {38: "x--....x..x--..."}),
        _Part(_KEYS, _chord("..x-....x---....", 60, 65, 69)),
        _Part(_BELL, {81: "x.......", 77: "...x......x.", 74: "......x.......x."}),
    )),
    _Pattern("Last Tram Home", 128, (0, 3, -2, -5), (
        _Part(_KIT, {36: "x...x...x...x...", 46: "..x...x...x...x."}, False),
        _Part(_BASS, {36: "..x...x...x...xx"}),
        _Part(_LEAD, {72: "x--.......x-", 75: "....x-", 79: "......x--.....x-"}),
    )),
)  # fmt: skip
_SONG = ((0, "PPM"), (0, "PPP"), (2, "PPP"), (1, "MPPP"))


def _number(value: int) -> bytes:
    groups = [value >> shift & 0x7F for shift in range(0, max(1, value.bit_length()), 7)]
    return bytes([*(group | 0x80 for group in groups[:0:-1]), groups[0]])


def _meta(kind: int, data: bytes) -> bytes:
    return bytes([0xFF, kind]) + _number(len(data)) + data


def _track(events: Iterable[_Event], end: int) -> bytes:
    body, now = b"", 0
    for tick, event in [*sorted(events, key=lambda each: each[0]), (end, _meta(0x2F, b""))]:
        body, now = body + _number(tick - now) + event, tick
    return b"MTrk" + len(body).to_bytes(4) + body


def _file(tracks: list[bytes]) -> bytes:
    data = struct.pack(">4sIHHH", b"MThd", 6, len(tracks) > 1, len(tracks), _QUARTER) + b"".join(tracks)
    return data + bytes(-len(data) % 4)


def _part_track(pattern: _Pattern, channel: int, part: _Part) -> bytes:
    controllers = {7: 100, 10: 64, 79: 0, 80: 2, 0: DEMO_ROM, 32: 0}
    events = [(0, bytes([0xB0 | channel, *pair])) for pair in controllers.items()]
    events.append((0, bytes([0xC0 | channel, part.preset])))
    for bar, root in enumerate(pattern.roots):
        for key, rhythm in part.rhythms.items():
            note = bytes([0x90 | channel, key + root * part.follows_the_chords])
            for step in (step for step, mark in enumerate(rhythm) if mark == "x"):
                start, rest = (bar * _STEPS_IN_A_BAR + step) * _STEP, rhythm[step + 1 :]
                length = (1 + len(rest) - len(rest.lstrip("-"))) * _STEP - _STEP // 4
                events += [(start, note + bytes([84 if step % 4 else 108])), (start + length, note + b"\0")]
    return _track(events, pattern.ticks)


def _pattern_file(pattern: _Pattern) -> bytes:
    effects = codec.encode(ParameterEdit(tuple((id, SETUP[id].default) for id in _MASTER_EFFECTS)), ANY_DEVICE)
    opening = (
        b"\xf0" + _number(len(effects) - 1) + effects[1:],
        _meta(0x03, pattern.title.encode()),
        _meta(0x58, bytes([4, 2, 24, 8])),
        _meta(0x51, (60_000_000 // pattern.tempo).to_bytes(3)),
    )
    parts = (_part_track(pattern, channel, part) for channel, part in enumerate(pattern.parts))
    return _file([_track(((0, event) for event in opening), pattern.ticks), *parts])


def _song_file() -> bytes:
    texts, tick = [(0, "Event Sources: [2222222]")], 0
    for number, plays in _SONG:
        title = _PATTERNS[number].title.ljust(TITLE_LENGTH)
        texts.append((tick, f"Pattern Change: {number:03}'0 {title}\nMutes: {plays.ljust(16, 'P')}"))
        tick += 2 * _PATTERNS[number].ticks
    texts.append((tick, f"Pattern Change: -02'0 ------STOP------\nMutes: {'M' * 16}"))
    return _file([_track(((at, _meta(0x01, text.encode())) for at, text in texts), tick)])


@cache
def demo_sequences() -> tuple[Sequence, ...]:
    patterns = (Sequence("pattern", n, each.title, _pattern_file(each)) for n, each in enumerate(_PATTERNS))
    return (*patterns, Sequence("song", 0, "Crossing Town", _song_file()))


@cache
def blank_file() -> bytes:
    return _pattern_file(_Pattern("", 120, (0,), ()))
