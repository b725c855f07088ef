"""``cordwright snapshot``. The footprint test has its writes and its undo."""

import asyncio
import json
import signal

from cordwright.library.snapshots import snapshot_folder
from cordwright.library.snapshots.file import encode, read_snapshot
from cordwright.library.transfers import WriteTransfer
from cordwright.midi.port import Route
from tests.library.snapshots.test_file import RELEASED

DP4 = ("--port", "demo:dp4")


def test_saving_names_a_dead_port_keeps_the_rest_and_an_unchanged_rack_is_not_asked_about(run, tmp_path):
    saved = run("snapshot", "save", *DP4, "--port", "demo:nothing", "-o", path := tmp_path / "Song.snapshot.zip")
    assert (saved.exit_code, "demo:nothing" in saved.stderr) == (1, True)
    recalled = run("snapshot", "recall", *DP4, path)
    assert (recalled.exit_code, "Nothing was written." in recalled.stdout) == (0, True)
    assert [each.snapshot.name for each in snapshot_folder.listed()[0]] == ["Song"]
    assert "no recall to undo" in run("snapshot", "undo", *DP4).stderr
    assert "overwrites Config preset 49" in run("snapshot", "export", path, "-o", tmp_path / "song.mid").stdout


def test_diff_lists_a_move_and_the_missing_units(run):
    result = run("snapshot", "diff", "--port", "demo:proteus1", RELEASED, "--move", "2:64=100", "--json")
    rows = [json.loads(line) for line in result.stdout.splitlines()]
    assert [(row["unit"], row["change"], row.get("title")) for row in rows] == [
        (1, "missing unit", None), (2, "differs", "User preset 100"), (2, "differs", "Channel mix"),
        (3, "missing unit", None), (4, "missing unit", None),
    ]  # fmt: skip
    assert result.exit_code == 1


def test_a_unit_whose_port_is_silent_is_not_taken_for_its_twin(run, tmp_path):
    song = read_snapshot(RELEASED)
    unit = song.units[2]._replace(entry=song.units[2].entry._replace(route=Route("demo:nothing", "demo:nothing")))
    (path := tmp_path / "song.zip").write_bytes(encode(song._replace(units=(unit,))))
    result = run("snapshot", "diff", *DP4, "--port", "demo:nothing", path, "--json")
    assert (result.exit_code, json.loads(result.stdout)["change"]) == (1, "missing unit")


def test_a_recall_that_is_interrupted_says_how_far_it_got(run, monkeypatch, tmp_path):
    async def interrupt(*_):
        signal.raise_signal(signal.SIGINT)
        await asyncio.sleep(5)

    monkeypatch.setattr(WriteTransfer, "run", interrupt)
    song = read_snapshot(RELEASED)
    unit = song.units[1]._replace(pieces=song.units[1].pieces[:1])
    (path := tmp_path / "song.zip").write_bytes(encode(song._replace(units=(unit,))))
    result = run("snapshot", "recall", "--port", "demo:proteus1", path, "--move", "64=100", "--yes")
    assert (result.exit_code, snapshot_folder.listed()[0][0].snapshot.is_unfinished) == (1, True)
    assert "demo:proteus1: Stopped. Run it again to finish it.\n  0 of 1 done" in result.stderr


def test_the_library_is_exported_with_its_snapshots_even_those_that_do_not_open(run, tmp_path):
    path, song = snapshot_folder.add_file(RELEASED)
    (snapshot_folder.folder() / "newer.snapshot.zip").write_bytes(b"PK")
    assert run("library", "export", tmp_path / "out").exit_code == 0
    assert {each.name: each.read_bytes() for each in (tmp_path / "out/Snapshots").iterdir()} == {
        f"Harbour Lights {song.date:%Y-%m-%d}.snapshot.zip": path.read_bytes(),
        "newer.snapshot.zip": b"PK",
    }


def test_mistakes_are_told_before_any_port_is_opened(run, tmp_path):
    (cut := tmp_path / "cut.zip").write_bytes(RELEASED.read_bytes()[:-40])
    for words, code, cause in (
        (("recall", "--port", "demo:nothing", cut, "--yes"), 1, "damaged zip"),
        (("recall", "--port", "demo:nothing", RELEASED, "--move", "400=3"), 2, "no such slot"),
        (("diff", RELEASED), 2, "No rack is remembered"),
        (("save", "--port", "demo:nothing", "-o", tmp_path), 1, "not a file that can be written"),
    ):
        result = run("snapshot", *words)
        assert (result.exit_code, cause in result.stderr) == (code, True), result.stderr
