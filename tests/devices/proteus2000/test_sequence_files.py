"""Patterns and songs in files: E-Loader's .mid files, and File Dump messages."""

import io
import json
import zipfile
from pathlib import Path

import mido
import pytest
from click.testing import CliRunner

from cordwright.devices.proteus2000.family import FAMILY
from cordwright.devices.proteus2000.protocol.sequence import Sequence
from cordwright.devices.proteus2000.virtual.demo_sequences import demo_sequences
from cordwright.devices.registry import describe
from cordwright.library.files import read_path
from cordwright.midi import file_dump
from cordwright.midi.framing import find_sysex
from cordwright_ui.cli.commands import cordwright
from tests.rig import bank_bytes
from tests.sequences_made import pattern, song, track

FERRY, RAIN, _, SONG = demo_sequences()


def run(*words):
    return CliRunner().invoke(cordwright, [*map(str, words)], catch_exceptions=False)


def read(folder, name, data):
    (folder / name).write_bytes(data)
    found = list(read_path(folder / name))
    return [patch for each in found for patch in each.patches], [line for each in found for line in each.problems]


def messages(sequence):
    return [frame.message for frame in find_sysex(sequence.patch().data)]


def test_a_packet_has_the_form_of_the_midi_standard_and_its_checksum_covers_the_device_id():
    packet = file_dump.Packet(3, bytes.fromhex("FF 2F 00"))
    assert packet.encode(0) == bytes.fromhex("F0 7E 00 07 02 03 03 40 7F 2F 00 6B F7")
    assert packet.encode(5)[-2] == 0x6B ^ 5


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("P.0.043-Star Seeker.mid", ("pattern", 43, "Star Seeker")),
        ("s.0.002-A.B-c.MID", ("song", 2, "A.B-c")),
        ("P.1.002-Second bank.mid", ("pattern", 130, "Second bank")),
        ("P.0.130-Second bank.mid", ("pattern", 130, "Second bank")),
        ("P.9.000-No such bank.mid", ("pattern", -1, "No such bank")),
        ("P.0.000-Café {0} ♫ and a long tail.mid", ("pattern", 0, "Cafe {0} _ and a")),
        ("My groove.mid", ("pattern", -1, "My groove")),
    ],
)
def test_the_slot_and_title_come_from_the_files_name(name, expected, tmp_path):
    (patch,), _ = read(tmp_path, name, FERRY.file)
    assert ((patch.kind, patch.number, patch.name), Sequence.of(patch).file) == (expected, FERRY.file)
    assert read(tmp_path, "again.syx", patch.data)[0][0][:5] == patch[:5]


def test_they_are_found_in_a_zip_and_a_renamed_song_is_still_a_song(tmp_path):
    with zipfile.ZipFile(packed := io.BytesIO(), "w") as archive:
        archive.writestr("Set/P.0.007-Rain.mid", RAIN.file)
        archive.writestr("Set/Finale.mid", SONG.file)
    patches, _ = read(tmp_path, "set.zip", packed.getvalue())
    assert [patch[1:4] for patch in patches] == [("pattern", 7, "Rain"), ("song", -1, "Finale")]


def test_an_ordinary_midi_file_is_no_pattern_and_one_that_carries_dumps_gives_only_those(tmp_path):
    dumps = [mido.Message.from_bytes(frame.message) for frame in find_sysex(bank_bytes(1))]
    plain = mido.MidiFile(ticks_per_beat=384, tracks=[mido.MidiTrack([mido.Message("note_on")])])
    plain.save(tmp_path / "tune.mid")
    assert "without SysEx" in next(read_path(tmp_path / "tune.mid")).remark
    carrier = mido.MidiFile(file=io.BytesIO(FERRY.file))
    carrier.tracks.append(mido.MidiTrack(dumps))
    carrier.save(file=(saved := io.BytesIO()))
    assert [patch.kind for patch in read(tmp_path, "tune.mid", saved.getvalue())[0]] == ["preset"]
    assert [patch.kind for patch in read(tmp_path, "P.0.001-Both.mid", saved.getvalue())[0]] == ["pattern", "preset"]


@pytest.mark.parametrize("end", [-40, FERRY.file.rindex(b"MTrk")], ids=["in a track", "between two"])
def test_a_file_that_is_cut_off_is_refused_by_name(end, tmp_path):
    patches, (problem,) = read(tmp_path, "P.0.001-Short.mid", FERRY.file[:end])
    assert (patches, "P.0.001-Short.mid" in problem, "damaged" in problem) == ([], True, True)


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda each: each[:2] + each[3:], "packet 1 is missing"),
        (lambda each: [*each[:2], each[2][:20] + bytes([each[2][20] ^ 1]) + each[2][21:], *each[3:]], "wrong checksum"),
        (lambda each: each[:-1], "it ends after"),
        (lambda each: each[1:], "its header is missing"),
    ],
)
def test_a_damaged_file_dump_is_named_and_the_rest_load(spoil, cause, tmp_path):
    patches, (problem,) = read(tmp_path, "d.syx", b"".join(messages(SONG) + spoil(messages(FERRY)) + messages(RAIN)))
    assert ([patch.name for patch in patches], cause in problem) == ([SONG.title, RAIN.title], True)


def test_a_recorded_conversation_with_a_packet_sent_again_gives_the_pattern(tmp_path):
    header, first, *rest = messages(FERRY)
    wait, nak = bytes.fromhex("F0 7E 00 7C 00 F7"), bytes.fromhex("F0 7E 00 7E 00 F7")
    patches, problems = read(
        tmp_path, "d.syx", b"".join([wait, header, first[:50] + b"\xf7", nak, first, first, *rest])
    )
    assert ([patch.data for patch in patches], problems) == ([FERRY.patch().data], [])


@pytest.mark.parametrize("length", [len(FERRY.file), 0], ids=["with a length", "of unknown length"])
def test_another_makers_file_dump_is_passed_over(length, tmp_path):
    header = file_dump.Header(0, "MIDI", length, "song.mid").encode(0)
    assert read(tmp_path, "d.syx", b"".join([header, *messages(FERRY)[1:]])) == ([], [])


def test_the_monitor_names_the_messages():
    request = bytes.fromhex("F0 7E 00 07 03 00") + b"SMF PAT:0.43:\xf7"
    assert [*map(describe, (request, bytes.fromhex("F0 7E 00 7C 00 F7"), *messages(FERRY)[:2]))] == [
        'File Dump request: "PAT:0.43:"',
        "Dump handshake: WAIT 0",
        f'File Dump header: "PAT:0.0:Night Ferry", {len(FERRY.file)} bytes',
        "File Dump packet 0: 112 bytes",
    ]


def test_convert_goes_both_ways_and_titles_stay_in_their_folder(tmp_path):
    awkward = FERRY._replace(number=130, title="../a:b*")
    (dump := tmp_path / "all.syx").write_bytes(awkward.patch().data + SONG.patch().data)
    rows = [json.loads(line) for line in run("info", dump, "--json").stdout.splitlines()]
    assert [(row["kind"], row["name"]) for row in rows] == [("pattern", "../a:b*"), ("song", SONG.title)]
    (folder := tmp_path / "each").mkdir()
    run("convert", dump, "--split", "-o", folder)
    written = {path.name: path.read_bytes() for path in folder.iterdir()}
    assert written == {"P.1.002-.._a_b_.mid": FERRY.file, "S.0.000-Crossing Town.mid": SONG.file}
    run("convert", folder / "S.0.000-Crossing Town.mid", "-o", one := tmp_path / "one.syx")
    run("convert", one, "-o", tmp_path / "one.mid")
    assert (one.read_bytes(), (tmp_path / "one.mid").read_bytes()) == (SONG.patch().data, SONG.file)
    refused = run("convert", dump, "-o", tmp_path / "two.mid")
    assert (refused.exit_code, "--split" in refused.stderr, (tmp_path / "two.mid").exists()) == (1, True, False)


def test_the_library_finds_them_and_exports_midi_files_without_losing_a_title(tmp_path):
    moved = FAMILY.renamed(FAMILY.numbered(FERRY.patch(), 9), "AC/DC")
    (dump := tmp_path / "all.syx").write_bytes(FERRY.patch().data + moved.data + SONG.patch().data)
    run("library", "import", dump)
    found = [json.loads(line) for line in run("library", "search", "kind:pattern", "--json").stdout.splitlines()]
    assert [row["name"] for row in found] == [FERRY.title]
    run("library", "export", out := tmp_path / "out")
    assert {path.name: path.read_bytes() for path in out.rglob("*.*")} == {
        "P.0.000-Night Ferry.mid": FERRY.file,
        "P.0.009-AC_DC.mid": FERRY.file,
        "AC_DC.syx": moved.data,
        "S.0.000-Crossing Town.mid": SONG.file,
    }


@pytest.mark.parametrize("title", ["CON", "nul.x", 'a<>:"/\\|?*\t', "dots...", " ", "x" * 300])
@pytest.mark.parametrize("number", [7, -1])
def test_any_title_makes_a_file_that_reads_back(title, number, tmp_path):
    name, data = FAMILY.own_file(FERRY._replace(number=number, title=title).patch())
    (patch,), _ = read(tmp_path, name, data)
    assert (patch.number, Sequence.of(patch).file, [each.name for each in tmp_path.iterdir()]) == (number, data, [name])


def test_an_empty_slot_cannot_be_renamed():
    assert [FAMILY.name_length(FERRY._replace(file=file).patch()) for file in (FERRY.file, b"")] == [16, 0]


def test_diff_says_what_differs_in_the_music(tmp_path):
    def lines(*sides):
        for name, side in zip("ab", sides, strict=True):
            (tmp_path / name).write_bytes(side.data)
        rows = json.loads(run("diff", tmp_path / "a", tmp_path / "b", "--json").stdout)["differences"]
        assert rows[-1]["name"] == "The MIDI file as a whole"
        return [(row["name"], row["a"], row["b"]) for row in rows[:-1]]

    assert lines(pattern(0, "A", track(0, 14, 3)), pattern(0, "A", track(0, 14, 4, silent=True))) == [
        ("Track 1 preset", "XL-7 003", "XL-7 004"),
        ("Track 1 notes", "1", "0, 0 of them new"),
    ]
    assert lines(song(0, "S", (0, "A")), song(0, "S", (1, "B"))) == [("Step 1", "000 A, at bar 1", "001 B, at bar 1")]


def test_restoring_a_folder_of_dumps_sends_the_midi_files_among_them_only_when_asked(tmp_path):
    (tmp_path / "bank.syx").write_bytes(bank_bytes(1))
    (tmp_path / "P.0.001-Other.mid").write_bytes(FERRY.file)
    (tmp_path / "Renamed.mid").write_bytes(RAIN.file)
    result = run("restore", "--port", "demo:xl7", tmp_path, "--yes")
    assert (result.exit_code, result.stdout[:11], "--only patterns" in result.stderr) == (0, "1 of 1 done", True)
    asked = CliRunner().invoke(
        cordwright, ["restore", "--port", "demo:xl7", str(tmp_path), "--only", "patterns", "--start", "8"], "n"
    )
    assert "replace Patterns 008 to 009" in asked.stderr


def test_a_backup_of_empty_slots_replaces_no_file(tmp_path):
    (out := tmp_path / "songs.syx").write_bytes(SONG.patch().data)
    result = run("backup", "--port", "demo:xl7", "--only", "songs", "--slots", "5", "-o", out)
    assert (result.exit_code, "sent nothing" in result.stderr, out.read_bytes()) == (1, True, SONG.patch().data)


def test_patterns_that_version_0_4_saved_and_exported_open_whole():
    folder = Path(__file__).parents[2] / "released/0.4.0/patterns"
    exported, dumped, slotless = (patch for each in read_path(folder) for patch in each.patches)
    assert [patch[1:4] for patch in (exported, dumped, slotless)] == [("pattern", 130, "Verse")] * 2 + [
        ("pattern", -1, "Verse")
    ]
    assert {Sequence.of(patch).file for patch in (exported, dumped, slotless)} == {
        (folder / "P.1.002-Verse.mid").read_bytes()
    }
