"""Names as CSV (RFC 4180): a row for each preset, or for each of its programs if it has several."""

import csv
import io
import re
from collections.abc import Sequence

from cordwright.model.programs import NameSet, one_line

_HEADER = ("msb", "lsb", "program", "name", "number", "bank", "source", "note")
# Quotes do not stop a spreadsheet from taking a field for a formula, a number, a date or a truth value.
_NOT_TAKEN_AS_TEXT = re.compile(r"(?i)'|\s*([=+\-@]|(true|false)\s*$|[($.]*\d[\d\s.,:/%)e+\-]*([ap]m)?$)")


def _text(words: str) -> str:
    """One that begins with an apostrophe gets another, so that a script can always take off just one."""
    line = one_line(words)
    return f"'{line}" if _NOT_TAKEN_AS_TEXT.match(line) else line


def encode(sets: Sequence[NameSet]) -> bytes:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_HEADER)
    for name, number, bank, reach, source in (preset for each in sets for preset in each.presets):
        selections = [(*(each.bank or ("", "")), each.number) for each in reach.programs]
        for selection in selections or [("", "", "")]:
            note = reach.note if selections else reach.words
            writer.writerow((*selection, _text(name), number, _text(bank), _text(source), note))
    # Excel reads UTF-8 only after a byte order mark.
    return text.getvalue().encode("ascii" if text.getvalue().isascii() else "utf-8-sig")
