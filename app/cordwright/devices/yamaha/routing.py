"""What can be read from an input patch and a program change table. Both layouts are inferred from an 01V96's."""

import struct
from typing import NamedTuple

from cordwright.devices.yamaha import kinds
from cordwright.devices.yamaha.consoles import V96
from cordwright.devices.yamaha.record import Record

# The word at 18 is no channel's: only from 20 do real patches have source 5 on channel 5, and groups of eight.
SOURCES_AT, NAMES_AT, SCENES_AT = 20, 268, 19
UNASSIGNED = 100
_SHORT_NAME, _PROGRAMS = 4, 128


class Listing(NamedTuple):
    title: str
    entries: list[tuple[str, str]]


def listing(record: Record) -> Listing | None:
    """None for other kinds, and for records that do not fit the layout."""
    kind, data = record.address.kind, record.data
    if len(data) != kind.usual_size:
        return None
    if kind is kinds.INPUT_PATCH and record.address.console is V96:
        return _inputs(data, V96.channels)
    if kind is kinds.PROGRAMS and max(scenes := data[SCENES_AT : SCENES_AT + _PROGRAMS]) <= UNASSIGNED:
        entries = [(str(n), "–" if scene == UNASSIGNED else f"{scene:02}") for n, scene in enumerate(scenes, 1)]
        return Listing("The scene that each program recalls", entries)
    return None


def _inputs(data: bytes, channels: int) -> Listing | None:
    """The names are stored by column: all first letters, then all second letters."""
    letters = data[NAMES_AT : NAMES_AT + _SHORT_NAME * channels].decode("latin-1")
    if not (letters.isascii() and letters.isprintable()):
        return None
    sources = struct.unpack_from(f">{channels}H", data, SOURCES_AT)
    entries = [(f"CH {n + 1}", f"{letters[n::channels].strip()} ← {source}") for n, source in enumerate(sources)]
    return Listing("Each channel's short name and source number", entries)
