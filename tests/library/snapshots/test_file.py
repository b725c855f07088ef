"""Snapshots as files, and in the library."""

import hashlib
import json
import random
import zipfile
from pathlib import Path

import pytest

from cordwright.library.files import read_path
from cordwright.library.snapshots import snapshot_folder
from cordwright.library.snapshots.file import encode, is_snapshot, read_snapshot
from cordwright.storage import FileError

RELEASED = Path(__file__).parents[2] / "released/0.4.0/snapshots/song.snapshot.zip"


@pytest.fixture(scope="module")
def song():
    return read_snapshot(RELEASED)


def test_the_released_sample_opens_whole_and_its_members_are_plain_sysex(song):
    assert (song.name, song.note, song.is_undo) == ("Harbour Lights", "Final mix", False)
    assert [(each.entry.model, len(each.pieces)) for each in song.units] == [
        ("Proteus 2000", 34), ("Proteus/1", 4), ("DP/4", 2), ("DM1000", 3)
    ]  # fmt: skip
    as_any_zip = [patch.data for contents in read_path(RELEASED) for patch in contents.patches]
    assert as_any_zip == [patch.data for unit in song.units for _, patch in unit.pieces]


def test_the_library_keeps_any_text_adds_nothing_twice_and_only_moves_what_is_deleted(song):
    odd = song._replace(name='../<b>"x"\\ 🎹', note="two\nlines")
    first = snapshot_folder.add(odd)
    assert (snapshot_folder.add(odd).path, first.path.parent) == (first.path, snapshot_folder.folder())
    (snapshot_folder.folder() / "broken.snapshot.zip").write_bytes(b"PK\3\4")
    found, (problem,) = snapshot_folder.listed()
    assert (found, "broken.snapshot.zip" in problem) == ([first], True)
    snapshot_folder.delete(first.path)
    assert (snapshot_folder.listed()[0], read_snapshot(snapshot_folder.deleted_folder() / first.path.name)) == ([], odd)


@pytest.mark.parametrize(("folder", "slash"), [("Song.snapshot/", "/"), ("./", "/"), ("Song/", "\\")])
def test_a_snapshot_that_was_unpacked_and_zipped_again_opens(song, folder, slash, tmp_path):
    with zipfile.ZipFile(RELEASED) as archive, zipfile.ZipFile(path := tmp_path / "Archive.zip", "w") as again:
        for name in (folder, f"{folder}.DS_Store", f"__MACOSX/{folder}._manifest.json"):
            again.writestr(name, b"")
        for name in archive.namelist():
            again.writestr((folder + name).replace("/", slash), archive.read(name))
    assert (is_snapshot(path), read_snapshot(path)) == (True, song)


def _piece(manifest, index=0):
    return manifest["units"][0]["pieces"][index]


def _replace(manifest, members, data):
    members[_piece(manifest)["file"]] = data
    _piece(manifest)["sha256"] = hashlib.sha256(data).hexdigest()


def _flip_in_the_setup(manifest, members):
    name = _piece(manifest, -2)["file"]
    members[name] = members[name][:50] + bytes([members[name][50] ^ 1]) + members[name][51:]


FAULTS = {
    "newer Cordwright: its format is version 2": lambda manifest, _: manifest.update(version=2, units=None),
    "newer Cordwright: it holds a Proteus 2000": lambda manifest, _: manifest["units"][0].update(family="future"),
    "is not a snapshot": lambda manifest, _: manifest.update(format="other"),
    '"version"': lambda manifest, _: manifest.update(version=True),
    '"name"': lambda manifest, _: manifest.update(name=None),
    "its date": lambda manifest, _: manifest.update(date="yesterday"),
    "it lists 0 units": lambda manifest, _: manifest.update(units=[]),
    "device ID 127": lambda manifest, _: manifest["units"][3].update(device=127),
    "../../x.syx is missing": lambda manifest, _: _piece(manifest).update(file="../../x.syx"),
    "has changed since it was saved": _flip_in_the_setup,
    "is damaged: it ends after": lambda m, members: _replace(m, members, members[_piece(m)["file"]][:291]),
    "does not hold what": lambda manifest, _: _piece(manifest).update(role="edit buffer"),
    "does not hold what its": lambda m, members: _replace(m, members, members[_piece(m)["file"]] + b"\xf0\x41\xf7"),
    "two things for one place": lambda manifest, _: manifest["units"][0]["pieces"].append(_piece(manifest)),
    "more than 16 MB": lambda manifest, members: _replace(manifest, members, bytes(17 << 20)),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_faulty_file_is_refused_with_the_cause(cause, tmp_path):
    with zipfile.ZipFile(RELEASED) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    manifest = json.loads(members.pop("manifest.json"))
    FAULTS[cause](manifest, members)
    with zipfile.ZipFile(path := tmp_path / "x.zip", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, data in {"manifest.json": json.dumps(manifest), **members}.items():
            archive.writestr(name, data)
    with pytest.raises(FileError) as refusal:
        read_snapshot(path)
    assert cause in str(refusal.value)
    assert str(path) in str(refusal.value)
    assert is_snapshot(path) == (cause != "is not a snapshot")


def test_any_cut_or_flipped_bit_is_refused_or_changes_nothing(song, tmp_path):
    small = song._replace(units=song.units[1:3])
    whole, chance, refused = encode(small), random.Random(1), 0
    for turn in range(150):
        at = chance.randrange(len(whole))
        flipped = whole[:at] + bytes([whole[at] ^ 1 << turn % 8]) + whole[at + 1 :]
        (path := tmp_path / "x.snapshot.zip").write_bytes(flipped if turn % 10 else whole[:at])
        try:
            assert read_snapshot(path) == small
        except FileError:
            refused += 1
    assert refused > 75
