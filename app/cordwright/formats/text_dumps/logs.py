"""Runs of bytes among labels, time stamps and remarks. A message's first line shows how its bytes are written."""

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import groupby
from typing import NamedTuple

from cordwright.formats.text_dumps.checked import BREAK
from cordwright.formats.text_dumps.tables import REPEAT_WORDS, is_heading

_COUNTER = re.compile(r"(?i)(?:0x)?([0-9a-f]{4,16}):?")
_BLOCK_COMMENT = re.compile(r"/\*(?:(?!/\*).)*?\*/", re.DOTALL)
# Several semicolons in a line separate bytes, and "#2" is a label.
_COMMENT = re.compile(r"(?:#(?!\d)|(?<!:)//).*|^\s*;.*|\s;[^;]*$")
_LENGTH = re.compile(r"(?i)\b\d{1,9} bytes?\b|\b(?:len|length|size|time)\b ?[=:]? ?[\d.]+")
_BRACKETS = r"|{}\[\]()<>"
_WORD = re.compile(rf"[{_BRACKETS}]|\.{{3,}}|[^\s,;=\"'`{_BRACKETS}]+")
_LOOSE_WORD = re.compile(rf"[^\s,;:=\"'`*{_BRACKETS}-]+")
_NAMES_SYSEX = re.compile(r"(?i)sys(?:tem)?[ _-]?ex|\bsyx\b")
_MARKS = re.compile(r"(?i)0x|&h|\\x|[$%h:.\\_-]")
_HEX_ROW = re.compile(r"(?i)(?:\b[0-9a-f]{2} {1,2}){4,}")
_NOT_A_LETTER = re.compile(r"[^0-9A-Za-z]")
_GAP = re.compile(rf"(?i)\*|\.\.\.|\b[0-9a-f]{{2}}\b|{REPEAT_WORDS}|snip|cut")
_SHORTEST_UNFRAMED = 4
_SHORTEST_RUN = 3
"""Fewer numbers than this among words are taken for a part of the sentence."""


class _Spelling(NamedTuple):
    word: re.Pattern[str]
    base: int = 16

    def read(self, word: str) -> bytes | None:
        return _read_short(self.word, self.base, word) if len(word) < 8 else _read(self.word, self.base, word)


def _read(pattern: re.Pattern[str], base: int, word: str) -> bytes | None:
    if not pattern.fullmatch(word):
        return None
    if base == 10:
        return bytes([value]) if (value := int(word.rstrip("."))) < 256 else None
    digits = _MARKS.sub("", word)
    return bytes.fromhex(digits[-2:].zfill(2) if len(digits) % 2 else digits)


_read_short = lru_cache(maxsize=4096)(_read)
_PAIRS = _Spelling(re.compile(r"(?i)[0-9a-f]{2}|f7\."))
_DECIMAL = _Spelling(re.compile(r"[0-9]{1,3}|247\."), 10)
_MARKED = r"(?:0x|\$|&h)[0-9a-f]{1,2}|0?[0-9a-f]{2}h|(?:(?:\\x|%|0x|\$)[0-9a-f]{2})+\\?"
_ANY_HEX = _Spelling(re.compile(rf"(?i){_MARKED}|(?:0x)?(?:[0-9a-f]{{2}})+h?|[0-9a-f]"))
_SPELLINGS = (
    _PAIRS,
    _DECIMAL,
    _Spelling(re.compile(f"(?i){_MARKED}")),
    _Spelling(re.compile(r"(?i)[0-9a-f]{1,2}")),
    _Spelling(re.compile(r"(?i)(?:0x)?(?:[0-9a-f]{2})+")),
    *(_Spelling(re.compile(rf"(?i)[0-9a-f]{{2}}(?:[{joint}][0-9a-f]{{2}})*[{joint}]?")) for joint in ":-._"),
)
_MAY_BEGIN = re.compile(r"(?i)f0|240")


class LogStyle(NamedTuple):
    """What a line alone cannot settle."""

    is_loose: bool = False
    """Any punctuation separates bytes, and they are spelt in any way."""
    has_columns: bool = False
    """Every line has as many words before its bytes as the one that began the message, and headings may recur."""
    has_comments: bool = True


class Log(NamedTuple):
    data: bytes
    is_guess: bool
    """Something within a message was passed over, or could be either a byte or a label."""


class _Run(NamedTuple):
    start: int
    words: int
    data: bytes


def _runs(words: Sequence[str], spelling: _Spelling) -> Iterator[_Run]:
    start = 0
    for are_bytes, group in groupby(map(spelling.read, words), lambda cell: cell is not None):
        cells = list(group)
        if are_bytes:
            yield _Run(start, len(cells), b"".join(filter(None, cells)))
        start += len(cells)


def _longest(words: Sequence[str], spelling: _Spelling) -> _Run:
    return max(_runs(words, spelling), key=lambda run: (0xF7 in run.data, len(run.data)), default=_Run(0, 0, b""))


class _Reader:
    def __init__(self, manner: LogStyle) -> None:
        self.data, self._manner = bytearray(), manner
        self._spellings = (_ANY_HEX, _DECIMAL) if manner.is_loose else _SPELLINGS
        self._spelling, self._columns, self._is_open = self._spellings[0], 0, False
        self._label: list[str] = []
        self._remark: list[str] = []
        self._counter = 0
        self._is_label_like_bytes = self._is_label_repeated = self._was_unframed = False
        self.is_guess = manner.has_columns or not manner.has_comments

    def feed(self, line: str) -> None:
        words = (_LOOSE_WORD if self._manner.is_loose else _WORD).findall(_LENGTH.sub("?", line))
        self.is_guess |= self._is_open and not self._label and begins_with_half_a_byte(words)
        if _MAY_BEGIN.search(line) and self._begin(words):
            return
        if not self._is_open and (name := _NAMES_SYSEX.search(line)):
            after = _WORD.findall(_LENGTH.sub("?", line[name.end() :]))
            body = max((_longest(after, each).data for each in self._spellings), key=len)
            if len(body) >= _SHORTEST_UNFRAMED and body.isascii():
                self.data += b"\xf0" + body + b"\xf7"
                self._was_unframed = True
                return
        if words and not ((self._manner.has_columns or not self._is_open) and is_heading(line)):
            self._continue(line, words)

    def _continue(self, line: str, words: Sequence[str]) -> None:
        is_labelled = bool(self._label) and _shape(words[: self._columns]) == self._label
        self._is_label_repeated |= is_labelled and self._spelling.read(words[self._columns - 1]) is None
        if is_labelled and self._is_open and (counter := _COUNTER.fullmatch(words[self._columns - 1])):
            self.data += BREAK * (0 < int(counter[1], 16) < self._counter)  # offsets and times never run backwards
            self._counter = int(counter[1], 16)
        if self._manner.has_columns or (is_labelled and self._is_label_repeated):
            words = words[self._columns :]
        run = _longest(words, self._spelling)
        is_last, remark = 0xF7 in run.data, words[run.start + run.words :]
        is_data = len(run.data) >= _SHORTEST_RUN or is_last or run.words == len(words)
        if not is_data or b"\x80" <= run.data < b"\xf1":  # a note or a controller may be listed in between
            self.is_guess |= self._is_open and bool(_GAP.search(line)) and run.data[:1].isascii()
            return
        if self._is_open:
            is_irregular = run.start > 0 or (not is_last and _shape(remark) != self._remark) or is_heading(line)
            self.is_guess |= is_irregular or self._is_label_like_bytes
        else:
            self.is_guess |= self._was_unframed
        self._keep(run.data)

    def _keep(self, data: bytes) -> None:
        self.data += data
        if 0xF0 in data or 0xF7 in data:
            self._is_open = data.rfind(0xF0) > data.rfind(0xF7)

    def _begin(self, words: Sequence[str]) -> bool:
        def message_in(run: _Run) -> bytes:
            """What comes before an F0 is the end of an earlier message only if it says so."""
            head, start, body = run.data.partition(b"\xf0")
            may_stand_alone = 0xF7 in head or len(words) == 1
            is_message = body[:_SHORTEST_RUN].replace(b"\xf7", b"").isascii() and (body or may_stand_alone)
            return (head if 0xF7 in head else b"") + (start + body if is_message else b"")

        def length(spelling: _Spelling) -> int:
            messages = (message_in(run) for run in _runs(words, spelling))
            return sum(len(each) for each in messages if 0xF0 in each)

        if not length(spelling := max(self._spellings, key=length)):
            return False
        first = next((at for at, word in enumerate(words) if 0xF0 in (spelling.read(word) or b"")), 0)
        before = _longest(words[:first], spelling).data
        if not (self._is_open and 0xF7 in before):
            self._columns, self._label, self._is_label_repeated = first, _shape(words[:first]), False
            self._is_label_like_bytes = first > 0 and 0xF7 not in before and spelling.read(words[first - 1]) is not None
        self._spelling, self._counter = spelling, 0
        for run in _runs(words, spelling):
            message = message_in(run)
            has_columns = self._manner.has_columns or self._is_label_repeated
            if has_columns and run.start < self._columns < run.start + run.words and 0xF7 in before:
                message = message_in(_longest(words[self._columns :], spelling))
            if message:
                self._remark = _shape(words[run.start + run.words :])
            elif self._is_open and run.start > first:
                self.is_guess = True
            self._keep(message)
        return True


def begins_with_half_a_byte(words: Sequence[str]) -> bool:
    """One digit, where other bytes are padded to two."""
    return bool(words) and len(words[0]) == 1 and any(re.fullmatch(r"0\w", word) for word in words)


def _shape(label: Sequence[str]) -> list[str]:
    return [re.sub(r"(?i)\b[0-9a-f]+\b|\d+", "0", word) for word in label]


def _without_letters(line: str) -> str:
    """A column that shows the row's bytes as letters may hold anything, even what looks like bytes or a comment."""
    if (row := _HEX_ROW.search(line)) and len(line) - row.end() > 2:
        for cell in [*re.finditer(r"\w\w", row[0])][:-4:-1]:
            end = row.start() + cell.end()
            data, letters = bytes.fromhex(line[row.start() : end]), line[end:].strip()
            shown = _NOT_A_LETTER.sub("", data.decode("latin-1"))
            is_column = "." in letters or (line[end:].startswith(("  ", " |", " >")) and len(letters) >= len(data))
            if is_column and letters != "..." and _NOT_A_LETTER.sub("", letters) == shown:
                return line[:end]
    return line


def _uncommented(lines: Iterable[str]) -> list[str]:
    return [_COMMENT.sub("", line.strip()) for line in _BLOCK_COMMENT.sub("", "\n".join(lines)).split("\n")]


def read_log(lines: Sequence[str], manner: LogStyle) -> Log:
    reader, rows = _Reader(manner), map(_without_letters, lines)
    for line in _uncommented(rows) if manner.has_comments else rows:
        reader.feed(line)
    return Log(bytes(reader.data), reader.is_guess)


def unframed_readings(lines: Sequence[str]) -> Iterator[Log]:
    """For messages without F0 and F7: one wherever a line begins as the first does, or one a line."""
    words = [_WORD.findall(_LENGTH.sub("?", line)) for line in _uncommented(lines)]
    for spelling in (_PAIRS, _ANY_HEX, _DECIMAL):
        runs = [(_longest(each, spelling), len(each)) for each in words]
        rows = [run.data for run, count in runs if len(run.data) >= _SHORTEST_RUN or 0 < run.words >= count - 1]
        if rows and all(row.isascii() for row in rows):
            for start in (rows[0][:3], b""):
                data = b"".join(b"\xf7\xf0" * row.startswith(start) + row for row in rows)[1:] + b"\xf7"
                yield Log(data, any(0 < run.words < count for run, count in runs))
