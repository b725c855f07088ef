import io
import os
import random

import mido
import pytest

from cordwright.devices.proteus2000.family import FAMILY
from cordwright.devices.proteus2000.protocol.sequence import Sequence
from cordwright.errors import CordwrightError
from cordwright.library.files import read_path
from cordwright.library.score_words import ScoreWording, summary
from cordwright.model.score import Note, Program, Reference, Step, Track
from tests.sequences_made import END, midi_file, pattern, song, text, track

EVERY = 1 if os.environ.get("CORDWRIGHT_WALKS") else 12


def changed_bytes(before, after):
    pairs = zip(Sequence.of(before).file, Sequence.of(after).file, strict=True)
    return [(old, new) for old, new in pairs if old != new]


def test_a_pattern_is_read_with_the_tracks_that_its_header_does_not_count():
    patch = pattern(0, "Two", track(0, 14, 300), track(1, 7, 2, silent=True), track(2, 4, 9), counted=2)
    score = FAMILY.score(patch)
    assert summary(score) == ["120 bpm", "2 bars of 3/4", "3 tracks"]
    assert score.tracks[0] == Track(1, "", (Program(14, 300),), (Note(0, 384, 60),))
    assert (FAMILY.facts(patch).roms, score.fault) == ((4, 14), "")
    assert changed_bytes(patch, FAMILY.with_roms_replaced(patch, {14: 7, 7: 14, 60: 1})) == [(14, 7), (7, 14)]
    with pytest.raises(CordwrightError, match="cannot name ROM 200"):
        FAMILY.with_roms_replaced(patch, {14: 200})


def test_a_songs_steps_name_patterns_by_bank_and_number():
    patch = song(0, "Song", (10, "Verse"), (130, "Chorus"))
    steps = (
        Step(0, 1536, 10, "Verse", (2,)),
        Step(1536, 3072, 130, "Chorus", (2,)),
        Step(3072, 3072, None, "Stop", ()),
    )
    assert FAMILY.score(patch).steps == steps
    moved = FAMILY.redirected(patch, {Reference("pattern", 10, "Verse"): 1023})
    assert moved == song(0, "Song", (1023, "Verse"), (130, "Chorus"))


@pytest.mark.parametrize(("source", "roms"), [("0", (7,)), ("1", ()), ("2", ()), ("3", (7,))])
def test_a_song_needs_the_roms_of_its_own_presets_only_if_it_uses_them(source, roms):
    patch = song(0, "Song", (1, "A"), start=f"00 {text(f'Event Sources: [0{source}33331]')} 00 B0 00 07 00 C0 01")
    assert FAMILY.facts(patch).roms == roms
    assert changed_bytes(patch, FAMILY.with_roms_replaced(patch, {7: 14})) == [(7, 14)]


def test_user_presets_follow_unless_one_bank_select_would_have_to_name_two_banks():
    patch = pattern(0, "Own", track(0, 0, 5, more="00 06"), track(1, 14, 5))
    five, six = FAMILY.references(patch)
    assert (five, six) == (Reference("preset", 5), Reference("preset", 6))
    assert FAMILY.redirected(patch, {five: 130, six: 131}) == pattern(
        0, "Own", track(0, 0, 130, more="00 03"), track(1, 14, 5)
    )
    assert FAMILY.redirected(patch, {five: 130}) is None


def test_a_units_names_win_and_an_unknown_preset_goes_by_its_place():
    wording = ScoreWording(FAMILY, {0: {5: "pad:Mine "}})
    tracks = FAMILY.score(pattern(0, "Own", track(0, 0, 5), track(1, 14, 300))).tracks
    assert [*map(wording.track, tracks)] == ["pad:Mine (User 005)", "XL-7 300"]


def test_a_track_is_muted_and_unmuted_within_a_step():
    step = text(f"Pattern Change: 000'0 {'Verse':<16}\nMutes: PM{'P' * 14}")
    file = midi_file(
        f"00 {step} 10 {text('Mute Trk:01')} 00 {text('Unmute Trk:02')} 10 {text('Unmute Trk:01')} 10 {END}"
    )
    (only,) = FAMILY.score(Sequence("song", 0, "Song", file).patch()).steps
    assert [only.heard(number) for number in (1, 2, 3)] == [[(0, 16), (32, 48)], [(16, 48)], [(0, 48)]]


def test_a_damaged_track_is_named_and_never_changed():
    patch = pattern(0, "Hurt", track(0, 14, 1), track(1, 14, 2).replace("3C 64", "3C E4"))
    assert FAMILY.score(patch).fault == "1 of its 3 MIDI tracks cannot be read"
    assert changed_bytes(patch, FAMILY.with_roms_replaced(patch, {14: 7})) == [(14, 7)]


def test_no_damage_raises():
    chance = random.Random(1)
    for patch in [pattern(0, "P", track(0, 0, 1), track(1, 14, 2)), song(0, "S", (1, "A"), (2, "B"))] * 150:
        file = bytearray(Sequence.of(patch).file)
        for _ in range(chance.randint(1, 4)):
            file[chance.randrange(len(file))] = chance.choice([0, 0xFF, chance.randrange(256)])
        hurt = Sequence.of(patch)._replace(file=bytes(file[: chance.choice([None, chance.randint(1, 90)])])).patch()
        summary(FAMILY.score(hurt))
        FAMILY.redirected(hurt, dict.fromkeys(FAMILY.references(hurt), 200))
        assert set(changed_bytes(hurt, FAMILY.with_roms_replaced(hurt, {14: 7}))) <= {(14, 7)}


def test_real_sequences_read_as_mido_reads_them_and_remapping_changes_only_bank_selects(corpus):
    paths = sorted((corpus / "sequences").glob("*/*.mid"))
    assert len(paths) == 214
    for path in {*paths[::EVERY], *(each for each in paths if "Slow Trip" in each.name)}:
        (patch,), file = next(read_path(path)).patches, path.read_bytes()
        theirs = mido.MidiFile(file=io.BytesIO(file[:10] + file.count(b"MTrk").to_bytes(2) + file[12:]))
        score, events = FAMILY.score(patch), [event for each in theirs.tracks for event in each]
        roms = [each.value for each in events if each.is_cc(0)]
        assert (score.fault, score.length) == ("", max(sum(event.time for event in each) for each in theirs.tracks))
        assert score.tempo == round(mido.tempo2bpm(next(each.tempo for each in events if each.type == "set_tempo")), 1)
        struck = sorted(each.note for each in events if each.type == "note_on" and each.velocity)
        assert sorted(note.key for each in score.tracks for note in each.notes) == struck
        assert len(score.steps) == file.count(b"Pattern Change: ")
        assert patch.kind == "song" or FAMILY.facts(patch).roms == tuple(sorted(set(roms)))
        remapped = FAMILY.with_roms_replaced(patch, {rom: rom + 50 for rom in roms})
        assert changed_bytes(patch, remapped) == [(rom, rom + 50) for rom in roms]
        assert FAMILY.with_roms_replaced(remapped, {rom + 50: rom for rom in roms}).data == patch.data
        for step in (step for step in score.steps if step.pattern is not None):
            patterns = path.parent.with_name(path.parent.name.replace("Songs", "Patterns"))
            assert (patterns / f"P.0.{step.pattern:03}-{step.title}.mid").exists()
