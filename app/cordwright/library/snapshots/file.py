"""A snapshot as a file: a zip with a plain .syx for each piece, and a manifest. docs/snapshots.md gives the format.

Rules:
- All of a file is checked before any of it is used. One fault refuses it whole.
- A member's name only finds it in the zip. Nothing is unpacked to the disk.
"""

import hashlib
import io
import json
import zipfile
from datetime import datetime
from pathlib import Path
from typing import Any, TypeVar

from cordwright import __version__, storage
from cordwright.devices.registry import SNAPSHOTS
from cordwright.formats.zips import open_zip, unpack_member
from cordwright.library.files import found_in_bytes
from cordwright.library.rack import RackUnit, as_json
from cordwright.library.snapshots import ENDING
from cordwright.library.snapshots.snapshot import Snapshot, UnitSnapshot
from cordwright.midi.framing import find_sysex
from cordwright.midi.identity import ANY_DEVICE
from cordwright.midi.port import Route
from cordwright.model.patch import Damage, Patch, plain_name
from cordwright.model.snapshots import Piece, Role, Voice, in_order
from cordwright.storage import DamagedFileError, FileError, NewerFormatError

VERSION = 1
_FORMAT, _MANIFEST = "Cordwright snapshot", "manifest.json"
_LARGEST, _MOST_UNITS, _MOST_VOICES, _LONGEST_IN_A_NAME = 16 << 20, 64, 128, 50
_ZIP_YEARS = range(1980, 2108)
_Value = TypeVar("_Value")


class _FaultError(Exception):
    """Its text is the cause."""


def file_name(name: str, ending: str = ENDING) -> str:
    return storage.safe_file_name(name[:_LONGEST_IN_A_NAME]) + ending


def encode(snapshot: Snapshot) -> bytes:
    members: dict[str, bytes] = {}
    units = []
    for count, unit in enumerate(snapshot.units, 1):
        pieces = []
        for place, piece in enumerate(unit.pieces, 1):
            title, name = unit.rules.title(piece), plain_name(piece.patch.name)
            words = f"{place:02} {title}" + f" {name}" * (name != title)
            member = f"{file_name(f'{count} {unit.entry.model}', '')}/{file_name(words, '.syx')}"
            members[member] = piece.patch.data
            pieces.append({"file": member, "role": piece.role, "sha256": hashlib.sha256(piece.patch.data).hexdigest()})
        voices = [each._asdict() for each in unit.voices]
        units.append(as_json(unit.entry) | {"roms": unit.roms, "pieces": pieces, "voices": voices, "gaps": unit.gaps})
    manifest = {
        "format": _FORMAT, "version": VERSION, "made_by": f"Cordwright {__version__}", "name": snapshot.name,
        "note": snapshot.note, "date": snapshot.date.isoformat(), "undo": snapshot.is_undo,
        "unfinished": snapshot.is_unfinished, "units": units,
    }  # fmt: skip
    date = snapshot.date if snapshot.date.year in _ZIP_YEARS else datetime(_ZIP_YEARS[0], 1, 1)
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for member, data in {_MANIFEST: json.dumps(manifest, indent=1).encode(), **members}.items():
            info = zipfile.ZipInfo(member, date.timetuple()[:6])
            info.external_attr = 0o644 << 16
            archive.writestr(info, data, zipfile.ZIP_DEFLATED)
    return content.getvalue()


def is_snapshot(path: Path) -> bool:
    """Whether it is meant as one, though it may be damaged or newer."""
    try:
        return path.name.lower().endswith(ENDING) or bool(_Reader(path).manifest())
    except (FileError, _FaultError):
        return False


def read_snapshot(path: Path) -> Snapshot:
    try:
        reader = _Reader(path)
        if not (manifest := reader.manifest()):
            raise FileError(f"{path} is not a snapshot: it is a zip without a snapshot's {_MANIFEST}. Choose another.")
        if (version := _field(manifest, "version", int)) > VERSION:
            raise _newer(path, f"its format is version {version}")
        return reader.snapshot(manifest)
    except _FaultError as fault:
        raise DamagedFileError(f"{path} is a damaged snapshot: {fault}. Look for a better copy.") from None


def _newer(path: Path, cause: str) -> NewerFormatError:
    return NewerFormatError(f"{path} comes from a newer Cordwright: {cause}. Update Cordwright to use it.")


def _checked(value: object, kind: type[_Value], key: str) -> _Value:
    if type(value) is not kind:
        raise _FaultError(f'"{key}" in its manifest is missing or not what it should be')
    # JSON can hold half of a character, which no label or file can.
    return value.encode(errors="replace").decode() if isinstance(value, str) else value  # type: ignore[return-value]


def _field(entry: dict[str, Any], key: str, kind: type[_Value]) -> _Value:
    return _checked(entry.get(key), kind, key)


def _listed(entry: dict[str, Any], key: str, kind: type[_Value]) -> list[_Value]:
    return [_checked(each, kind, key) for each in _field(entry, key, list)]


def _voice(entry: dict[str, Any]) -> Voice:
    part, name, place = (_field(entry, key, str) for key in ("part", "name", "place"))
    return Voice(part, name, place, None if entry.get("volume") is None else _field(entry, "volume", int))


def _members(archive: zipfile.ZipFile) -> dict[str, list[zipfile.ZipInfo]]:
    """By their names in the manifest. Zipping an unpacked snapshot again may put all of it into one folder."""
    named = [(each.filename.replace("\\", "/").removeprefix("./"), each) for each in archive.infolist()]
    named = [(name, each) for name, each in named if name and not name.startswith("__MACOSX/")]
    is_in_a_folder = len({name.partition("/")[0] for name, _ in named}) == 1
    members: dict[str, list[zipfile.ZipInfo]] = {}
    for name, member in named:
        members.setdefault(name.split("/", 1)[-1] if is_in_a_folder else name, []).append(member)
    return members


class _Reader:
    def __init__(self, path: Path) -> None:
        self._path, self._room = path, _LARGEST
        try:
            if path.exists() and not path.is_file():
                raise FileError(f"{path} is not a snapshot: it is a folder or a device. If it was unpacked, zip it.")
            if path.stat().st_size > _LARGEST:
                raise FileError(f"{path} is not a snapshot: it is larger than {_LARGEST >> 20} MB. Choose another.")
            data = path.read_bytes()
        except OSError as error:
            raise FileError.failed("read", path, error) from error
        if not data.startswith(b"PK"):
            raise FileError(f"{path} is not a snapshot: it is not a zip. Choose another file.")
        self._archive = open_zip(str(path), data)
        self._members = _members(self._archive)

    def _unpack(self, name: str) -> bytes:
        members = self._members.get(name, [])
        if len(members) != 1:
            raise _FaultError(f"{name} is {'in it twice' if members else 'missing'}")
        self._room -= members[0].file_size
        if self._room < 0:
            raise _FaultError(f"it would unpack to more than {_LARGEST >> 20} MB")
        if isinstance(data := unpack_member(self._archive, members[0], name), FileError):
            raise _FaultError(str(data).partition("). ")[0] + ")")
        return data

    def manifest(self) -> dict[str, Any]:
        """Empty for a zip of something else."""
        if _MANIFEST not in self._members:
            return {}
        try:
            manifest = json.loads(self._unpack(_MANIFEST))
        except (ValueError, RecursionError):
            raise _FaultError(f"its {_MANIFEST} is not JSON") from None
        return manifest if isinstance(manifest, dict) and manifest.get("format") == _FORMAT else {}

    def snapshot(self, manifest: dict[str, Any]) -> Snapshot:
        try:
            date = datetime.fromisoformat(_field(manifest, "date", str))
        except ValueError:
            date = None
        if date is None or date.tzinfo is None:
            raise _FaultError("its date is not a date with a time zone")
        if not 0 < len(units := _listed(manifest, "units", dict)) <= _MOST_UNITS:
            raise _FaultError(f"it lists {len(units)} units")
        name, note = _field(manifest, "name", str), _field(manifest, "note", str)
        is_undo, is_unfinished = _field(manifest, "undo", bool), manifest.get("unfinished") is True
        return Snapshot(name, note, date, tuple(map(self._unit, units)), is_undo, is_unfinished)

    def _unit(self, entry: dict[str, Any]) -> UnitSnapshot:
        family, model, name, *ports = (_field(entry, key, str) for key in ("family", "model", "name", *Route._fields))
        if family not in SNAPSHOTS:
            raise _newer(self._path, f"it holds a {model}, which this one does not know")
        if (device := _field(entry, "device", int)) not in range(ANY_DEVICE):
            raise _FaultError(f"its {model} has device ID {device}")
        pieces = [self._piece(family, each) for each in _listed(entry, "pieces", dict)]
        if not pieces or len(set(map(SNAPSHOTS[family].title, pieces))) < len(pieces):
            raise _FaultError(f"it holds {'two things for one place' if pieces else 'nothing'} of its {model}")
        return UnitSnapshot(
            RackUnit(Route(*ports), family, device, model, name),
            tuple(_listed(entry, "roms", int)),
            in_order(pieces),
            tuple(map(_voice, _listed(entry, "voices", dict)[:_MOST_VOICES])),
            tuple(_listed(entry, "gaps", str)),
        )

    def _piece(self, family: str, entry: dict[str, Any]) -> Piece:
        data = self._unpack(name := _field(entry, "file", str))
        found = found_in_bytes(data, list(find_sysex(data)))
        if damage := next((each for each in found if isinstance(each, Damage)), None):
            raise _FaultError(f"in {name}, {damage.what} is damaged: {damage.cause}")
        if hashlib.sha256(data).hexdigest() != _field(entry, "sha256", str):
            raise _FaultError(f"{name} has changed since it was saved")
        role = next((each for each in Role if each == entry.get("role")), None)
        match found:
            case [Patch() as patch] if role and (patch.family, patch.data) == (family, data):
                if SNAPSHOTS[family].holds(piece := Piece(role, patch._replace(spans=()))):
                    return piece
        raise _FaultError(f"{name} does not hold what its manifest says")
