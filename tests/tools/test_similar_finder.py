"""The index of a library, its cache, and the command."""

import contextlib
import json

import pytest
from click.testing import CliRunner

from cordwright.devices.registry import ANATOMIES, FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library.store import Library
from cordwright.model.parameter import Address
from cordwright.tools.similar import similar
from cordwright.tools.similarity.finder import Finder
from cordwright_ui.cli.commands import cordwright

P2K, P1 = ANATOMIES["proteus2000"], ANATOMIES["proteus1"]


def sound(name, instrument=10, cutoff=100, rom=4, number=0):
    values = {Address(1409, 0): instrument, Address(1439, 0): rom, Address(1537, 0): 0, Address(1538, 0): cutoff}
    family = FAMILIES["proteus2000"]
    return family.numbered(family.renamed(P2K.with_values(P2K.blank(), values), name), number)


def classic(name, instrument):
    return FAMILIES["proteus1"].renamed(P1.with_values(P1.blank(), {Address(23): instrument}), name)


START = sound("pad:Start")
OTHERS = [
    sound("Far", 900, 0, rom=7, number=1),
    sound("Bright", cutoff=180, number=2),
    sound("Next", 12, 180, number=3),
]


@pytest.fixture
def library():
    with contextlib.closing(Library()) as store:
        store.add((patch, "test") for patch in (START, *OTHERS, classic("Old", 5), classic("Older", 6)))
        yield store


def names(finder, **options):
    return [each.card.name for each in finder.nearest(START, 10, **options)]


def caught_up(finder):
    """How many profiles had to be worked out."""
    return max((total for _, total in finder.catching_up()), default=0)


def test_the_nearest_come_first_without_the_preset_itself_or_another_family(library):
    found = similar(sound("Renamed"))
    assert [(each.patch.name, each.summary) for each in found[:2]] == [
        ("Bright", "Brighter"),
        ("Next", "Plays CMPSR #12; brighter"),
    ]
    assert [each.patch.data for each in found] == [OTHERS[n].data for n in (1, 2, 0)]
    assert 100 > found[0].likeness > found[1].likeness > found[2].likeness
    assert len(similar(START, count=2)) == 2
    assert [each.summary for each in similar(classic("Old", 5))] == ["Plays Pop/Rock #6"]


def test_only_sounds_for_some_roms_can_be_asked_for(library):
    caught_up(finder := Finder(library, "proteus2000"))
    assert (names(finder, roms={7}), names(finder, roms={4}), names(finder, roms=())) == (
        ["Far"],
        ["Bright", "Next"],
        [],
    )


def test_it_follows_additions_the_trash_and_its_emptying(library):
    finder = Finder(library, "proteus2000")
    assert caught_up(finder) == 4
    (added,) = library.add([(sound("Close", cutoff=101), "test")])
    assert (caught_up(finder), names(finder)[0]) == (1, "Close")
    (card,) = library.cards([added.id])
    library.mark([card._replace(trashed=True)])
    assert "Close" not in names(finder)  # even before it has caught up
    assert (caught_up(finder), len(finder)) == (0, 4)
    library.mark([card])
    assert (caught_up(finder), names(finder)[0]) == (0, "Close")
    library.mark([card._replace(trashed=True)])
    library.empty_trash()
    assert (caught_up(finder), names(finder)) == (0, ["Bright", "Next", "Far"])


def test_a_sound_that_is_deleted_during_indexing_is_left_out(library):
    finder = Finder(library, "proteus2000")
    next(steps := finder.catching_up())
    library.mark([card._replace(trashed=True) for card in library.cards() if card.name == "Next"])
    library.empty_trash()
    list(steps)
    assert (names(finder), len(finder)) == (["Bright", "Far"], 3)


def test_the_cache_serves_another_library_in_which_the_ids_mean_other_sounds(library, tmp_path):
    caught_up(Finder(library, "proteus2000"))
    with contextlib.closing(Library(tmp_path / "other.sqlite")) as other:
        other.add((patch, "test") for patch in (sound("New", 300), *OTHERS[::-1]))
        finder = Finder(other, "proteus2000")
        assert (caught_up(finder), names(finder)) == (1, ["Bright", "Next", "New", "Far"])


@pytest.mark.parametrize("harm", [lambda data: b"", lambda data: data[:-9], lambda data: data[:99] + b"x" + data[100:]])
def test_a_damaged_cache_is_built_again(library, home, harm):
    caught_up(Finder(library, "proteus2000"))
    (path,) = (home / "cache" / "similar").iterdir()
    path.write_bytes(harm(path.read_bytes()))
    assert [caught_up(Finder(library, "proteus2000")) for _ in range(2)] == [4, 0]


def test_it_works_where_no_cache_can_be_written(library, home):
    (home / "cache").write_text("not a folder")
    assert similar(START)[0].patch.name == "Bright"


def test_wrong_questions_are_refused():
    with pytest.raises(CordwrightError, match="not a Proteus preset"):
        similar(START._replace(kind="arp"))
    with pytest.raises(CordwrightError, match="1 or more"):
        similar(START, count=0)


def run(*words):
    return CliRunner().invoke(cordwright, ["similar", *map(str, words)], catch_exceptions=False)


def test_the_command_starts_from_the_library_or_a_file(library, tmp_path):
    (bank := tmp_path / "bank.syx").write_bytes(b"".join(patch.data for patch in (START, *OTHERS)))
    (single := tmp_path / "single").write_bytes(START.data)
    (folder := tmp_path / "folder").mkdir()
    (folder / "one.syx").write_bytes(START.data)
    ways = ["start"], ["--id", 1], [bank, "sta"], [bank, "--number", 0], [single], [folder]
    outputs = {run(*words).stdout for words in ways}
    (output,) = outputs
    assert output.splitlines()[0].split()[1:] == ["Bright", "Brighter"]
    (row,) = map(json.loads, run("start", "--json", "--count", 1).stdout.splitlines())
    assert 80 < row.pop("likeness") < 100
    assert row == {
        "family": "proteus2000", "kind": "preset", "number": 2, "name": "Bright", "id": 3, "roms": [4],
        "source": "test", "differences": ["brighter"],
    }  # fmt: skip
    assert "Older" in run("old").stdout  # a whole name wins
    assert "--number 3" in run(bank).stderr


@pytest.mark.parametrize(
    ("words", "code", "said"),
    [
        ([], 2, "Say which preset"),
        (["zzz"], 1, 'no Proteus preset that matches "zzz"'),
        (["ol"], 1, "--id 6"),
        (["--id", 99], 1, "ID 99"),
        (["gone.syx"], 1, "Could not read gone.syx"),
        (["gone.syx", "--id", 1], 2, "--id is for the library"),
    ],
)
def test_the_command_says_what_is_wrong(library, words, code, said):
    result = run(*words)
    assert (result.exit_code, result.stdout) == (code, "")
    assert said in result.stderr


def test_the_command_says_what_to_do_about_an_empty_library(tmp_path):
    (path := tmp_path / "one.syx").write_bytes(START.data)
    result = run(path, "--json")
    assert (result.exit_code, result.stdout) == (0, "")
    assert "library import" in result.stderr


def test_an_abandoned_indexing_goes_on_from_its_last_block_and_unused_blocks_go(library, home, monkeypatch):
    for name in ("_BATCH", "_BLOCK", "_WORTH_A_FILE"):
        monkeypatch.setattr(f"cordwright.tools.similarity.finder.{name}", 1)
    assert (2, 4) in Finder(library, "proteus2000").catching_up()
    finder = Finder(library, "proteus2000")
    assert (caught_up(finder), names(finder)) == (2, ["Bright", "Next", "Far"])
    library.mark([card._replace(trashed=True) for card in library.cards() if card.name == "Far"])
    library.empty_trash()
    caught_up(finder)
    assert [finder.worded(each).summary for each in finder.nearest(START, 9)] == [
        "Brighter",
        "Plays CMPSR #12; brighter",
    ]
    assert len(list((home / "cache" / "similar").iterdir())) == 3


def test_sounds_that_differ_only_in_the_last_four_knobs_are_both_found(library):
    wide = FAMILIES["proteus2000"].convert(sound("Twin", cutoff=101), "command-station").patch
    library.add((P2K.with_values(wide, {Address(967): knob}), "test") for knob in (1, 2))
    assert [each.patch.name for each in similar(START, count=3)] == ["Twin", "Twin", "Bright"]


def test_a_silent_preset_is_further_from_a_sound_than_one_from_another_rom_is():
    with contextlib.closing(Library()) as store:
        store.add([(sound("Silent", instrument=0), "test"), (sound("Other ROM", rom=7), "test")])
    assert [match.card.name for match in similar(START)] == ["Other ROM", "Silent"]
