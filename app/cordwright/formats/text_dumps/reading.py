"""Choosing among the ways in which a text can be read, by the lengths and checksums of what each gives."""

import contextlib
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from cordwright.formats.text_dumps.cells import NOTATIONS
from cordwright.formats.text_dumps.checked import BREAK, Check, Checked
from cordwright.formats.text_dumps.logs import Log, LogStyle, begins_with_half_a_byte, read_log, unframed_readings
from cordwright.formats.text_dumps.markup import visible_lines
from cordwright.formats.text_dumps.tables import is_heading, tables_at
from cordwright.midi.framing import find_sysex

MOST_REPEATED = 16 << 20
"""The bytes that a text's lines may stand for, beyond its own length."""
_SURE_ROWS = 4
"""Fewer rows than this may count upwards by chance."""
_MOST_STRAYS = 64
_SAMPLE_LINES = 1000
_HINT = re.compile(r"(?i)f0|240|360|sys(?:tem)?[ _-]?ex|syx")
_NUMBERS = re.compile(r"(?i)(?:\b(?:0x)?[0-9a-f]{1,22}h?\b\W{1,8}){24}|[0-9a-f]{48}|(?:\\x[0-9a-f]{2}.?){8}")
_MANNERS = (
    LogStyle(),
    LogStyle(has_columns=True),
    LogStyle(is_loose=True),
    LogStyle(is_loose=True, has_columns=True),
    LogStyle(has_comments=False),
    LogStyle(has_columns=True, has_comments=False),
)


class Reading(NamedTuple):
    data: bytes
    has_unread_numbers: bool = False


class UnreadableError(ValueError):
    """Its text goes on from a file's name."""


def _framed(data: bytes) -> int:
    return sum(len(message) for message, _, _ in find_sysex(data) if message[-1] == 0xF7 and len(message) > 4)


def _has_bytes_outside_messages(data: bytes) -> bool:
    return len(data) - sum(end - start for _, start, end in find_sysex(data)) > _MOST_STRAYS


def _without_previews(data: bytes) -> bytes:
    """A monitor may show how a message begins before it lists all of it."""
    kept, position = [], 0
    for frame, following in pairwise(find_sysex(data)):
        if frame.message[-1] != 0xF7 and following.message.startswith(frame.message):
            kept.append(data[position : frame.start])
            position = frame.end
    return b"".join([*kept, data[position:]])


def _parts(lines: Sequence[str], check: Check, fewest_rows: int) -> Iterator[bytes | Sequence[str]]:
    """The bytes of each table, and the lines in between."""
    at, done, next_offset, room = 0, 0, 0, MOST_REPEATED + sum(map(len, lines))
    while at < len(lines):
        found = []
        for table in (each for each in tables_at(lines, at) if len(each.rows) >= fewest_rows):
            if table.size > room:
                raise UnreadableError(f"has repeats that stand for more than {MOST_REPEATED >> 20} MB")
            found += [(table, data) for data in table.readings()]
        if not found:
            at += 1
            continue
        table, data = max(found, key=lambda each: (len(check(each[1]).sounds), _framed(each[1]), len(each[0].rows)))
        yield lines[done:at]
        follows_on = table.rows[0].offset in (0, next_offset) or (not done and data[0] == 0xF0)
        yield data if follows_on else BREAK + data
        next_offset = table.rows[0].offset + len(data)
        at = done = table.lines.stop
        room -= table.size
    yield lines[done:]


def _joined(parts: Sequence[bytes | Sequence[str]], manner: LogStyle) -> Log:
    pieces, is_guess = [], False
    for part in parts:
        if isinstance(part, bytes):
            pieces.append(part)
        elif (log := read_log(part, manner)).data:
            is_lone_row = bool(pieces) and 0xF7 in log.data.partition(b"\xf0")[0]
            pieces += [BREAK * is_lone_row, log.data]
            is_guess |= log.is_guess
    return Log(b"".join(pieces), is_guess)


def _readings(lines: Sequence[str], check: Check) -> Iterator[Log]:
    """The likeliest first."""
    tried: list[list[bytes | Sequence[str]]] = []
    for fewest_rows in (2, _SURE_ROWS):
        if (parts := list(_parts(lines, check, fewest_rows))) not in tried:
            for manner in _MANNERS:
                log = _joined(parts, manner)
                yield log._replace(is_guess=log.is_guess or bool(tried))
            tried.append(parts)
    if len(parts) == 1:
        words = sum(len(line.split()) for line in lines)
        has_headings = any(map(is_heading, lines))
        has_halves = any(begins_with_half_a_byte(line.split()) for line in lines)
        for notation in NOTATIONS:
            cells = [cell for line in lines for cell in notation(line)]
            data = b"".join(cells)
            is_irregular = has_headings or has_halves or len(cells) < words
            yield Log(data, is_irregular or _framed(data) < len(data.rstrip(b"\0")))
        with contextlib.suppress(ValueError):  # wrapped in the middle of a byte
            rows = [row for row in ("".join(line.split()) for line in lines) if row]
            digits = [row for row in rows if re.fullmatch("(?i)[0-9a-f]+", row)]
            data = bytes.fromhex("".join(digits))
            yield Log(data, has_headings or digits != rows or _framed(data) < len(data))
        yield from unframed_readings(lines)


def _confirmed(log: Log, check: Check) -> tuple[bytes, Checked]:
    """A guess stands only where lengths and checksums bear it out. Any other sound is cut off, and so reported."""
    found = check(data := log.data if log.data.startswith(b"MThd") else _without_previews(log.data))
    if log.is_guess and found.unprotected and (found.has_damage or found.unprotected == found.sounds):
        for first in (sound[: sound.index(0xF7)] for sound in found.unprotected):
            data = data.replace(first + b"\xf7", first + BREAK)
        return data, check(data)
    return data, found


def _is_promising(lines: Sequence[str], check: Check) -> bool:
    """Trying every reading of a long table of other numbers would take minutes."""
    sample = lines[:_SAMPLE_LINES]
    return sample == lines or any(check(log.data) != Checked() for log in _readings(sample, check))


def read_text(text: str, check: Check) -> Reading:
    with contextlib.suppress(ValueError):
        found = check(data := bytes.fromhex(text))
        if _framed(data) == len(data) and not found.has_damage and not found.unprotected:
            return Reading(data)
    lines = visible_lines(text)
    has_numbers = bool(_NUMBERS.search(shown := "\n".join(lines)))
    if not has_numbers and not _HINT.search(shown):
        return Reading(b"")
    readings = (_confirmed(log, check) for log in _readings(lines, check))
    data, best = next(readings)
    is_settled = best.sounds and not best.has_damage and not _has_bytes_outside_messages(data)
    if not is_settled and (best != Checked() or ((has_numbers or data) and _is_promising(lines, check))):
        for other, found in readings:
            if found.sounds > best.sounds or (found.has_damage and best == Checked() and not _framed(data)):
                data, best = other, found
            elif not found.sounds <= best.sounds:
                raise UnreadableError("is text whose layout can be read in more than one way")
    return Reading(data, has_numbers and (_has_bytes_outside_messages(data) or not _framed(data)))
