"""Inside a pattern's or song's MIDI file: what it plays, and the bytes that name ROMs, presets and patterns.

Rules:
- Every track chunk counts, also those beyond the header's number.
- A damaged track is left out whole, so that no byte is changed on a guess.
- A change replaces single bytes, and never alters the length.
"""

import re
from collections import defaultdict
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from cordwright.devices.proteus2000.protocol.messages import USER_ROM
from cordwright.devices.proteus2000.protocol.sequence import BANK_SIZE, SLOTS
from cordwright.errors import CordwrightError
from cordwright.formats.midi_file import META, TrackEvent, events_in, track_spans
from cordwright.model.family import RomUse
from cordwright.model.score import Note, Program, Reference, Score, Step, Switch, Track

_TEXT, _TRACK_NAME, _END, _TEMPO, _METRE = 0x01, 0x03, 0x2F, 0x51, 0x58
_NOTE_OFF, _NOTE_ON, _CONTROL, _PROGRAM = 0x80, 0x90, 0xB0, 0xC0
_ROM_SELECT, _BANK_SELECT = 0, 32
_HIGHEST_ROM, _USUAL_DIVISION = 127, 384
_A_WHOLE_UNIT = sum(SLOTS.values())
_STEP = re.compile(rb"Pattern Change: ([0-9]{3}|-[0-9]{2})'([0-9]) ([^\n]*)(?:\nMutes: ([PM]*))?")
_SWITCH = re.compile(rb"(Mute|Unmute) Trk:([0-9]{2})")
_TAKES_ITS_PATTERNS_PRESETS = re.compile(rb"Event Sources: \[.[12]")


class _Byte(NamedTuple):
    position: int
    value: int


class _Choice(NamedTuple):
    """A program change with the bank selects that hold for it, or a ROM select that no program change follows."""

    rom: _Byte | None
    bank: _Byte | None
    program: _Byte | None

    @property
    def is_of_the_user(self) -> bool:
        return bool(self.program and self.rom and self.rom.value == USER_ROM)

    @property
    def number(self) -> int:
        return (self.bank.value if self.bank else 0) * BANK_SIZE + (self.program.value if self.program else 0)


@dataclass
class _Channel:
    choices: list[_Choice] = field(default_factory=list)
    notes: list[Note] = field(default_factory=list)
    _sounding: dict[int, int] = field(default_factory=dict)
    _chosen: _Choice = field(default=_Choice(None, None, None))

    def take(self, event: TrackEvent) -> None:
        kind, first, last = event.status & 0xF0, event.data[0], event.data[-1]
        if kind in (_NOTE_ON, _NOTE_OFF):
            if first in self._sounding:
                self.notes.append(Note(self._sounding.pop(first), event.tick, first))
            if kind == _NOTE_ON and last:
                self._sounding[first] = event.tick
            return
        byte = _Byte(event.position + len(event.data) - 1, last)
        if (kind, first) == (_CONTROL, _ROM_SELECT):
            self._keep_lone_rom()
            self._chosen = self._chosen._replace(rom=byte)
        elif (kind, first) == (_CONTROL, _BANK_SELECT):
            self._chosen = self._chosen._replace(bank=byte)
        elif kind == _PROGRAM:
            self.choices.append(self._chosen._replace(program=byte))

    def _keep_lone_rom(self) -> None:
        if self._chosen.rom and not (self.choices and self.choices[-1].rom == self._chosen.rom):
            self.choices.append(self._chosen)

    def finish(self, tick: int) -> None:
        self._keep_lone_rom()
        self.notes += [Note(start, tick, key) for key, start in self._sounding.items()]


class _Reading(NamedTuple):
    score: Score
    choices: list[tuple[_Choice, bool]]
    """Each with whether it is heard."""
    steps: list[tuple[int, Step]]
    """Those that name a pattern, each after the position of its digits."""


def _text(data: bytes) -> str:
    return re.sub(rb"[^ -~]", b"?", data.strip(b" \0")).decode()


def _whole_track(file: bytes, start: int, end: int) -> list[TrackEvent] | None:
    try:
        events = list(events_in(file[:end], start))
    except IndexError:
        return None
    has_strays = any(status > 0xF0 and status not in (0xF7, META) for status in {each.status for each in events})
    has_bad_data = not b"".join([each.data for each in events if each.status < 0xF0]).isascii()
    is_ended = bool(events) and (events[-1].status, events[-1].meta) == (META, _END)
    return events if end <= len(file) and is_ended and not has_strays and not has_bad_data else None


def _steps(texts: list[TrackEvent], length: int) -> Iterator[tuple[int, Step]]:
    found: list[tuple[TrackEvent, re.Match[bytes], list[Switch]]] = []
    for event in texts:
        if match := _STEP.match(event.data):
            found.append((event, match, []))
        elif found and (match := _SWITCH.match(event.data)):
            found[-1][2].append(Switch(event.tick, int(match[2]), match[1] == b"Mute"))
    ends = [event.tick for event, *_ in found[1:]] + [length]
    for (event, match, switches), end in zip(found, ends, strict=False):
        pattern = None if int(match[1]) < 0 else int(match[2]) * BANK_SIZE + int(match[1])
        title = _text(match[3]) if pattern is not None else _text(match[3]).strip("-").capitalize()
        muted = tuple(number for number, letter in enumerate(match[4] or b"", 1) if letter == ord("M"))
        yield event.position + match.start(1), Step(event.tick, end, pattern, title, muted, tuple(switches))


def _fault(file: bytes, chunks: int, damaged: int) -> str:
    if not file.startswith(b"MThd") or not chunks:
        return "it is not a MIDI file"
    if damaged:
        return f"{damaged} of its {chunks} MIDI tracks cannot be read"
    if not 0 < int.from_bytes(file[12:14]) < 0x8000:
        return "its header gives no length for a beat"
    return "some of its tracks are missing" * (chunks < int.from_bytes(file[10:12]))


@lru_cache(maxsize=8)
def _read(file: bytes) -> _Reading:
    chunks = [_whole_track(file, *span) for span in track_spans(file)]
    metas: defaultdict[int, list[TrackEvent]] = defaultdict(list)
    played: list[tuple[Track, list[_Choice]]] = []
    for index, events in enumerate(chunks):
        channels: defaultdict[int, _Channel] = defaultdict(_Channel)
        for event in events or ():
            if event.status == META:
                metas[event.meta].append(event)
            elif event.status < 0xF0:
                channels[event.status & 0x0F].take(event)
        name = next((each.data for each in events or () if (each.status, each.meta) == (META, _TRACK_NAME)), b"")
        for number, channel in sorted(channels.items()):
            channel.finish(events[-1].tick if events else 0)
            chosen = (each for each in channel.choices if each.program)
            programs = tuple(dict.fromkeys(Program(each.rom and each.rom.value, each.number) for each in chosen))
            # A song has all its channels in one chunk. A pattern's first chunk is its tempo track.
            track = Track(index or number + 1, _text(name) if index else "", programs, tuple(sorted(channel.notes)))
            played += [(track, channel.choices)] if channel.choices or channel.notes else []
    length = max((event.tick for event in metas[_END]), default=0)
    steps = list(_steps(sorted(metas[_TEXT]), length))
    beat = next((int.from_bytes(each.data) for each in sorted(metas[_TEMPO]) if any(each.data)), 0)
    metres = (each.data for each in sorted(metas[_METRE]) if len(each.data) > 1 and each.data[0] and each.data[1] < 8)
    beats, power = next(metres, b"\4\2")[:2]
    ignores_its_presets = any(_TAKES_ITS_PATTERNS_PRESETS.match(each.data) for each in metas[_TEXT])
    tracks = [track._replace(programs=()) if ignores_its_presets else track for track, _ in played]
    score = Score(
        tempo=round(60_000_000 / beat, 1) if beat else None,
        metre=(beats, 2**power),
        ticks_in_a_bar=(int.from_bytes(file[12:14]) or _USUAL_DIVISION) * 4 * beats / 2**power,
        length=length,
        tracks=tuple(track for track in tracks if track.programs or track.notes),
        steps=tuple(step for _, step in steps),
        fault=_fault(file, len(chunks), chunks.count(None)),
    )
    # A song's presets are for its patterns' notes as well as its own.
    choices = [
        (choice, bool(track.notes or steps) and not ignores_its_presets)
        for track, listed in played
        for choice in listed
    ]
    return _Reading(score, choices, [each for each in steps if each[1].pattern is not None])


def score_of(file: bytes) -> Score:
    return _read(file).score


class Needs(NamedTuple):
    roms: tuple[RomUse, ...]
    references: tuple[Reference, ...]


@lru_cache(maxsize=_A_WHOLE_UNIT)
def needs_of(file: bytes) -> Needs:
    """Unlike its notes, these are small enough to be remembered for a whole unit."""
    _, choices, steps = _read(file)
    roms = tuple(
        RomUse("track", choice.rom.value, "preset", choice.number, is_heard and choice.program is not None)
        for choice, is_heard in choices
        if choice.rom and choice.rom.value != USER_ROM
    )
    patterns = (Reference("pattern", step.pattern or 0, step.title) for _, step in steps)
    presets = (Reference("preset", each.number) for each, _ in choices if each.is_of_the_user)
    return Needs(roms, tuple(dict.fromkeys([*patterns, *presets])))


def _with_bytes(file: bytes, changes: Mapping[int, int]) -> bytes:
    changed = bytearray(file)
    for position, value in changes.items():
        changed[position] = value
    return bytes(changed)


def with_roms_replaced(file: bytes, pairs: Mapping[int, int]) -> bytes:
    selects = (choice.rom for choice, _ in _read(file).choices if choice.rom and choice.rom.value != USER_ROM)
    changes = {position: pairs[rom] for position, rom in selects if rom in pairs}
    if (highest := max(changes.values(), default=0)) > _HIGHEST_ROM:
        raise CordwrightError(
            f"A pattern or song chooses its ROMs by bank select, which cannot name ROM {highest}. "
            f"Choose one up to {_HIGHEST_ROM}, or leave the patterns and songs out."
        )
    return _with_bytes(file, changes)


def redirected(file: bytes, moves: Mapping[Reference, int]) -> bytes | None:
    """None if presets that share one bank select would need two, or one that has none would need it."""
    changes: dict[int, int] = {}
    for position, step in _read(file).steps:
        if (moved := moves.get(Reference("pattern", step.pattern or 0, step.title))) is not None:
            bank, number = divmod(moved, BANK_SIZE)
            if not 0 <= bank <= 9:
                return None
            changes |= dict(enumerate(b"%03d'%d" % (number, bank), position))
    for choice, _ in _read(file).choices:
        if choice.program:
            moved = moves.get(Reference("preset", choice.number)) if choice.is_of_the_user else None
            bank, changes[choice.program.position] = divmod(choice.number if moved is None else moved, BANK_SIZE)
            if bank != (changes.setdefault(choice.bank.position, bank) if choice.bank else 0):
                return None
    return _with_bytes(file, changes)
