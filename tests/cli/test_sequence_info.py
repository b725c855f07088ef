import json

from tests.sequences_made import pattern, song, track


def test_info_shows_tracks_steps_and_roms(run, tmp_path):
    (one := tmp_path / "one.syx").write_bytes(pattern(3, "Verse", track(0, 14, 300)).data)
    (two := tmp_path / "two.syx").write_bytes(song(0, "Song", (3, "Verse")).data)
    lines = [line.strip() for line in run("info", one, two).stdout.splitlines()]
    assert lines[2:5] == [
        "120 bpm, 2 bars of 3/4, 1 track",
        f"track  1  {'x-----':.<32}  XL-7 300",
        "Needs XL-7 (ROM 14)",
    ]
    assert "bar   1   x.xxxxxxxxxxxxxx  003 Verse" in lines
    first, second = map(json.loads, run("info", "--json", one, two).stdout.splitlines())
    assert (first["tempo"], first["bars"], first["roms"]) == (120, 2, [14])
    assert first["tracks"] == [{"track": 1, "notes": 1, "presets": [{"rom": 14, "number": 300, "name": None}]}]
    assert second["steps"][0] == {"bar": 1, "pattern": 3, "name": "Verse", "muted": [2]}


def test_a_damaged_sequence_gets_one_clear_line(run, tmp_path):
    (path := tmp_path / "hurt.syx").write_bytes(pattern(3, "Verse", track(0, 14, 1), "00 90 3C").data)
    result = run("info", path)
    problem = f'{path}: pattern "Verse" is damaged: 1 of its 3 MIDI tracks cannot be read. Look for a better copy.\n'
    assert (result.exit_code, result.stderr, "XL-7 001" in result.stdout) == (1, problem, True)
    assert "only its whole tracks" in run("convert", path, "-o", tmp_path / "out.syx", "--remap-rom", "14=7").stderr
