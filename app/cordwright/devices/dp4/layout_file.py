"""Layouts as a small text file, in TOML: the form in which they are stored, exported and imported."""

import tomllib
from collections.abc import Mapping
from pathlib import Path

from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import Layout, NoPlace, Place, storable
from cordwright.devices.dp4.preset import BLOCK_SIZE
from cordwright.storage import DamagedFileError, NewerFormatError

Collection = Mapping[Firmware, Mapping[int, Layout]]
_FORMAT, _VERSION = "Cordwright DP/4 layouts", 1
_STORED_AS = {"byte": (1, False), "signed byte": (1, True), "word": (2, False), "signed word": (2, True)}
_WORDS_FOR = {form: words for words, form in _STORED_AS.items()}
_MOST_PARAMETERS = 127
_HEADING = f"""\
# Where an Ensoniq DP/4 keeps each algorithm's parameters, under ["firmware".algorithm].
# A parameter is: its number = [offset in the unit's 34 bytes, how it is stored, lowest value, highest value].
format = "{_FORMAT}"
version = {_VERSION}
"""


def _line(parameter: Place | NoPlace) -> str:
    if isinstance(parameter, NoPlace):
        return f'"{parameter}"'
    form = _WORDS_FOR[parameter.width, parameter.is_signed]
    return f'[{parameter.offset}, "{form}", {parameter.minimum}, {parameter.maximum}]'


def encode(collection: Collection) -> bytes:
    lines = [_HEADING + f"algorithms = {sum(map(len, collection.values()))}"]
    for firmware in sorted(collection, key=lambda each: each.name):
        for number, layout in sorted(collection[firmware].items()):
            lines += ["", f'["{firmware.name}".{number}]  # {layout.algorithm.title}']
            lines += [f"parameters = {len(layout.parameters)}"]
            lines += [f"{place} = {_line(each)}" for place, each in enumerate(layout.parameters, 1)]
    return "\n".join([*lines, ""]).encode()


def _parameter(written: object) -> Place | NoPlace | None:
    match written:
        case str() if written in list(NoPlace):
            return NoPlace(written)
        case [int(offset), str(form), int(low), int(high)] if form in _STORED_AS and bool not in map(type, written):
            place, values = Place(offset, *_STORED_AS[form], low, high), storable(*_STORED_AS[form])
            if 0 < offset <= BLOCK_SIZE - place.width and values[0] <= low <= high <= values[-1]:
                return place
    return None


def _layout(number: str, rows: object) -> Layout:
    if not (number.isascii() and number.isdecimal() and len(number) < 4 and int(number) < 256):
        raise ValueError("an algorithm's number is none from 0 to 255")
    if not isinstance(rows, dict) or rows.get("parameters") != len(rows) - 1 or len(rows) - 1 > _MOST_PARAMETERS:
        raise ValueError(f"algorithm {number} does not have as many parameters as it says")
    parameters = []
    for place in range(1, len(rows)):
        if (parameter := _parameter(rows.get(str(place)))) is None:
            raise ValueError(f"parameter {place} of algorithm {number} is missing or impossible")
        parameters.append(parameter)
    layout = Layout(int(number), tuple(parameters))
    offsets = [offset for each in layout.places.values() for offset in each.offsets]
    if len(offsets) != len(set(offsets)):
        raise ValueError(f"two parameters of algorithm {number} have the same place")
    return layout


def _collection(document: dict[str, object]) -> dict[Firmware, dict[int, Layout]]:
    count, found = document.pop("algorithms", None), {}
    for name, algorithms in document.items():
        if (firmware := Firmware.named(name)) is None or not isinstance(algorithms, dict):
            raise ValueError("a heading names no firmware version")
        found[firmware] = {each.number: each for each in (_layout(*item) for item in algorithms.items())}
    if count != sum(map(len, found.values())):
        raise ValueError("it does not have as many algorithms as it says, so it may be cut short")
    return found


def decode(data: bytes, path: Path) -> dict[Firmware, dict[int, Layout]]:
    """All of it or nothing: a wrong place would alter sounds. ``path`` is for the error."""
    is_utf16 = data[:2] in (b"\xff\xfe", b"\xfe\xff")  # as Notepad may save it
    text = data.decode("utf-16" if is_utf16 else "utf-8-sig", "replace")
    if _FORMAT not in text:
        raise DamagedFileError(f"{path} is not a file of DP/4 layouts. Choose one that Cordwright has exported.")
    try:
        document = tomllib.loads("\n".join(text.splitlines()))
        if document.pop("format", None) != _FORMAT or type(version := document.pop("version", None)) is not int:
            raise ValueError("its format or version is missing")
        if version > _VERSION:
            raise NewerFormatError(f"{path} comes from a newer Cordwright. Update Cordwright to use it.")
        return _collection(document)
    except (ValueError, RecursionError) as error:
        raise DamagedFileError(f"{path} is damaged ({error}), so none of it is used. Export it again.") from error
