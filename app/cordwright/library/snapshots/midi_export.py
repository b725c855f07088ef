"""A snapshot as a Standard MIDI File, to be played to the rack at the start of a song.

Each unit has a track. Units that shared a port take turns, and the others play at once.
"""

import math
from collections import Counter
from itertools import groupby
from operator import itemgetter
from typing import NamedTuple

from cordwright.formats.midi_writing import END, TEMPO, TEXT, TRACK_NAME, TrackEvent, meta, midi_file, sysex
from cordwright.library.snapshots.snapshot import Snapshot, UnitSnapshot
from cordwright.library.transfers import duration
from cordwright.midi.port import wire_time

_BPM = 120
_TICKS_IN_A_BEAT = 480
_TICKS_IN_A_SECOND = _TICKS_IN_A_BEAT * _BPM // 60


class MidiExport(NamedTuple):
    data: bytes
    lines: list[str]
    """How to play it, and what it overwrites. The file holds these too."""


def _overwriting(unit: UnitSnapshot) -> str:
    titles = (title.rpartition(" ") for each in unit.pieces if (title := unit.rules.overwritten_by(each)))
    slots = (f"{bank} {', '.join(label for *_, label in same)}" for bank, same in groupby(titles, itemgetter(0)))
    return f"{unit.title}: overwrites {'; '.join(slots) or 'no stored slot'}."


def _track(unit: UnitSnapshot, start: int) -> list[TrackEvent]:
    track, wait = [meta(TRACK_NAME, unit.title), meta(TEXT, _overwriting(unit))], start
    for message, pause in (cue for piece in unit.pieces for cue in unit.rules.cues(piece)):
        track.append(sysex(message, wait))
        wait = math.ceil((wire_time(len(message)) + pause) * _TICKS_IN_A_SECOND)
    return [*track, meta(END, ticks=wait)]


def as_midi_file(snapshot: Snapshot) -> MidiExport:
    busy_until, tracks = Counter[str](), []
    for unit in snapshot.units:
        tracks.append(track := _track(unit, busy_until[port := unit.entry.route.output]))
        busy_until[port] = sum(event.ticks for event in track)
    ticks = max(busy_until.values())
    lines = [
        f"Play it at {_BPM} bpm or slower, with each track sent to its unit. At {_BPM} bpm it takes "
        f"{duration(ticks / _TICKS_IN_A_SECOND)}, or {math.ceil(ticks / (4 * _TICKS_IN_A_BEAT))} bars of 4/4.",
        "It replaces each unit's settings and edit buffer. It keeps no copies and checks nothing.",
        "Each unit must have the device ID that it had when the snapshot was saved.",
        *filter(None, dict.fromkeys(unit.rules.cue_caution for unit in snapshot.units)),
        *(f"{unit.title}: {each}" for unit in snapshot.units for each in unit.shortcomings),
        *map(_overwriting, snapshot.units),
    ]
    tempo = meta(TEMPO, (60_000_000 // _BPM).to_bytes(3))
    first = [meta(TRACK_NAME, snapshot.name), tempo, *(meta(TEXT, each) for each in lines), meta(END)]
    return MidiExport(midi_file([first, *tracks], _TICKS_IN_A_BEAT), lines)
