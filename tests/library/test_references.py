from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.library.exporting import as_bank
from cordwright.library.file_layout import arranged, numbers_for
from cordwright.library.references import left_behind
from tests.sequences_made import pattern, song, track

VERSE, CHORUS = pattern(0, "Verse"), pattern(1, "Chorus")
SONG = song(0, "Song", (0, "Verse"), (1, "Chorus"))


def written(stored, patches):
    """Each comes from a file of its own, as in a folder."""
    homes = [(each.name, each.number) for each in patches]
    held = [((each.name, each.number), each) for each in stored]
    return arranged(patches, homes, numbers_for(patches, stored), "folder", held)


def test_a_song_follows_patterns_that_are_swapped():
    data, broken = written([VERSE, CHORUS, SONG], [CHORUS, VERSE, SONG])
    assert (data.endswith(song(0, "Song", (1, "Verse"), (0, "Chorus")).data), broken) == (True, [])


def test_a_song_is_flagged_when_its_pattern_leaves():
    data, broken = written([VERSE, CHORUS, SONG], [CHORUS, SONG])
    assert data.endswith(song(0, "Song", (0, "Verse"), (0, "Chorus")).data)
    assert broken == ['Song "Song" plays pattern 000 "Verse", but that slot will hold another.']
    assert "will be gone" in written([VERSE, CHORUS, SONG], [VERSE, SONG])[1][0]


def test_a_song_from_elsewhere_finds_its_patterns_by_old_slot_and_title():
    other = pattern(0, "Other")
    data, broken = written([other], [other, VERSE, CHORUS, SONG])
    assert (data.endswith(song(0, "Song", (1, "Verse"), (2, "Chorus")).data), broken) == (True, [])


def test_a_file_of_songs_alone_is_left_as_it_is():
    assert written([SONG], [SONG]) == (SONG.data, [])


def test_a_pattern_follows_its_user_presets_or_says_that_it_cannot():
    first, second = (preset_patch(PresetDump(demo_preset(n), Slot(slot))) for n, slot in enumerate((5, 200)))
    plain, stuck = pattern(0, "Plain", track(0, 0, 5)), pattern(1, "Stuck", track(0, 0, 5, more="00 06"))
    data, broken = written([first, second, plain, stuck], [second, first, plain, stuck])
    assert data.endswith(pattern(0, "Plain", track(0, 0, 200)).data + stuck.data)
    assert broken == ['Pattern "Stuck" plays preset 005, which goes to 200, and cannot be made to follow it.']


def test_a_restore_from_another_slot_names_the_songs_that_it_leaves_behind():
    (remark,) = left_behind([VERSE, SONG], "pattern", {0: 40, 1: 1})
    assert remark.startswith('Song "Song" plays pattern 000 "Verse", which goes to 040.')


def test_in_an_exported_bank_a_song_follows_its_renumbered_patterns_or_is_flagged():
    verse, chorus = pattern(40, "Verse"), pattern(0, "Chorus")
    whole = song(0, "Song", (40, "Verse"), (0, "Chorus"))
    data, broken = as_bank([(each, (each.name, each.number)) for each in (verse, chorus, whole)])
    assert (data.endswith(SONG.data), broken) == (True, [])
    _, broken = as_bank([(each, (each.name, each.number)) for each in (verse, whole)])
    assert broken == ['Song "Song" plays pattern 000 "Chorus", but that slot will hold another.']
