import contextlib
import dataclasses
import doctest
import inspect
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import cordwright
from cordwright import CordwrightError, Sound
from cordwright.library.files import read_path
from cordwright.library.store import Library

MANUAL = Path(__file__).parents[2] / "docs" / "scripting.md"
PROMISED = """
    batch_edit(sounds, parameter, operation, value, *, layers=None)
    compare(before, after)
    compare_banks(before, after)
    demo_sounds(family='proteus2000')
    export_names(sounds, path, *, format)
    morph(sounds, weights)
    read(path, *, skip_damaged=False)
    read_snapshot(path)
    save(sounds, path, *, first_slot=None)
    similar(sound, *, count=10)
    variations(parents, *, seed, amount=0.5, count=8, lock=(), roms=None)
    BankChange.verdict  BankChange.before  BankChange.after
    Difference.name  Difference.before  Difference.after  Difference.layer  Difference.in_use
    Match.sound  Match.likeness  Match.differences
    Snapshot.name  Snapshot.note  Snapshot.date  Snapshot.units
    SnapshotUnit.family  SnapshotUnit.model  SnapshotUnit.name
    SnapshotUnit.stored  SnapshotUnit.settings  SnapshotUnit.edit_buffer
    Sound.data  Sound.family  Sound.kind  Sound.layers  Sound.name  Sound.number
    Sound.text(self, parameter, *, layer=None)
    Sound.value(self, parameter, *, layer=None)
    Sound.values(self, *, layer=None)
    Sound.with_cords(self, source, *, layer=None, source_layer=None)
    Sound.with_effects(self, source)
    Sound.with_layer(self, layer, source, source_layer)
    Sound.with_name(self, name)
    Sound.with_value(self, parameter, value, *, layer=None)
    Sound.without_layer(self, layer)
    CordwrightError  __version__
"""


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture(scope="module")
def sounds():
    return cordwright.demo_sounds()


def described(name, thing):
    if dataclasses.is_dataclass(thing):
        return [f"{name}.{field.name}" for field in dataclasses.fields(thing)]
    if thing is Sound:
        return [line for key, each in vars(thing).items() if key[0] != "_" for line in described(f"{name}.{key}", each)]
    if not inspect.isfunction(thing):
        return [name]
    bare = [each.replace(annotation=each.empty) for each in inspect.signature(thing).parameters.values()]
    return [f"{name}{inspect.Signature(bare)}"]


def test_the_public_names_and_signatures_are_as_promised():
    found = [line for name in cordwright.__all__ for line in described(name, getattr(cordwright, name))]
    assert sorted(found) == sorted(re.split(r"\s{2,}", PROMISED.strip()))


def test_type_checkers_see_the_same_names():
    stub = {}
    exec(Path(cordwright.__file__).with_suffix(".pyi").read_text(encoding="utf-8"), stub)
    assert stub["__all__"] == cordwright.__all__
    assert all(stub[name] is getattr(cordwright, name) for name in cordwright.__all__ if name != "__version__")


def test_importing_the_package_loads_nothing_else():
    script = "import cordwright, sys; print([name for name in sys.modules if name.startswith('cordwright.')])"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, text=True).stdout == "[]\n"


def test_the_manuals_examples_run(sounds, tmp_path):
    cordwright.save(sounds, "demo.syx")
    shutil.copy(MANUAL.parents[1] / "tests/released/0.4.0/snapshots/song.snapshot.zip", tmp_path)
    with contextlib.closing(Library()) as library:
        assert list(library.add_all(read_path(tmp_path / "demo.syx")))
    failed, tried = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert (failed, tried) == (0, MANUAL.read_text(encoding="utf-8").count(">>> "))


@pytest.mark.parametrize("family", ["proteus2000", "proteus1"])
def test_every_listed_name_and_every_text_leads_back_to_its_value(family):
    sound = cordwright.demo_sounds(family)[0]
    for layer in (None, 1, 2):
        for name, value in sound.values(layer=layer).items():
            assert sound.value(name, layer=layer) == value
            assert sound.with_value(name, sound.text(name, layer=layer), layer=layer) == sound, name


@pytest.mark.parametrize("family", ["proteus2000", "proteus1"])
def test_the_parameters_keep_their_names(family):
    """They are made from the tables' labels. Names may be added; if a label changes, the old name has to stay."""
    sound = cordwright.demo_sounds(family)[0]
    promised = json.loads(Path(__file__).with_name("parameter_names.json").read_text(encoding="utf-8"))[family]
    for layer, names in ((None, promised["preset"]), (1, promised["layer"]), (2, promised["layer"])):
        assert set(names.split()) <= set(sound.values(layer=layer))


def test_saving_keeps_a_copy_of_what_it_replaces(sounds, home):
    cordwright.save(sounds[:3], "bank.syx")
    assert cordwright.read("bank.syx") == sounds[:3]
    cordwright.save(sounds[5], "bank.syx")
    assert cordwright.read("bank.syx") == [sounds[5]]
    assert cordwright.read(home / "copies") == sounds[:3]


def test_links_follow_when_presets_are_numbered(sounds):
    linked = sounds[0].with_value("link 1 preset", 9).with_value("link 1 rom", 0)
    cordwright.save([linked, sounds[9]], "bank.syx", first_slot=40)
    first, second = cordwright.read("bank.syx")
    assert (first.number, first.value("link 1 preset"), second.number) == (40, 41, 41)


def test_damage_raises_unless_it_is_to_be_skipped(sounds):
    Path("cut.syx").write_bytes(sounds[0].data + sounds[1].data[:700])
    with pytest.raises(CordwrightError, match=r"cut\.syx.*damaged.*skip_damaged=True"):
        cordwright.read("cut.syx")
    assert cordwright.read("cut.syx", skip_damaged=True) == sounds[:1]


def test_variations_use_the_roms_that_are_given(sounds):
    for child in cordwright.variations(sounds[0], seed=1, roms={7: 20}, count=3):
        assert child.value("instrument rom", layer=1) == 7
        assert 1 <= child.value("instrument", layer=1) <= 20


@pytest.mark.parametrize("family", ["proteus2000", "proteus1", "dp4", "yamaha"])
def test_real_sounds_of_every_family_are_saved_as_they_were_read(corpus, family):
    sound = cordwright.read(corpus.parent / family, skip_damaged=True)[0]
    cordwright.save(sound, "one.syx")
    assert cordwright.read("one.syx") == [sound]
    if family in ("dp4", "yamaha"):
        with pytest.raises(CordwrightError, match="not a Proteus preset"):
            sound.values()


@pytest.mark.parametrize(("call", "message"), [
    (lambda s: cordwright.read("missing.syx"), "missing.syx"),
    (lambda s: cordwright.read(MANUAL), "holds no sounds"),
    (lambda s: cordwright.read(None), "name of a file"),
    (lambda s: cordwright.save([], "a.syx"), "no sounds to save"),
    (lambda s: cordwright.save("a.syx", s), "Give a list"),
    (lambda s: cordwright.save(s, "a.mid"), r"\.syx"),
    (lambda s: cordwright.save(s, "nowhere/a.syx"), "Could not write"),
    (lambda s: cordwright.save([s, s.with_name("other")], "a.syx"), "both for slot 0"),
    (lambda s: cordwright.save([s, s], "a.syx", first_slot=511), "past slot 511"),
    (lambda s: cordwright.demo_sounds("dp4"), "one of proteus2000, proteus1"),
    (lambda s: Sound(s.data), r"read\(\)"),
    (lambda s: s.value("filter freqency", layer=1), "Did you mean 'filter-frequency'"),
    (lambda s: s.value(5), "no parameter 5"),
    (lambda s: s.value("volume"), "Add layer=1 to 4"),
    (lambda s: s.value("volume", layer=0), "from 1 to 4"),
    (lambda s: s.value("fx a decay", layer=1), "Leave out layer"),
    (lambda s: s.with_value("volume", 11, layer=1), "-96 to 10"),
    (lambda s: s.with_value("volume", 1.5, layer=1), "whole number"),
    (lambda s: s.with_value("volume", "3 Hz", layer=1), "-96 to 10"),
    (lambda s: s.with_value("filter type", 83, layer=1), "Classic"),
    (lambda s: s.with_name("é"), "ASCII"),
    (lambda s: s.with_name("x" * 17), "up to 16"),
    (lambda s: s.with_layer(1, "pad", 1), "Give a Sound"),
    (lambda s: cordwright.morph([s, s], 0.5), "Give a list"),
    (lambda s: cordwright.morph([s, s], ["1", 1]), "Give a number"),
    (lambda s: cordwright.variations(s, seed=1.5), "seed"),
    (lambda s: cordwright.variations(s, seed=1, lock="filter"), "Give a list"),
    (lambda s: cordwright.variations(s, seed=1, roms=[4]), "such as"),
    (lambda s: cordwright.variations(s, seed=1, roms={4: 10**9}), "from 1 to 8191"),
    (lambda s: cordwright.batch_edit([s], "volume", "double", "1"), "set, add, scale"),
    (lambda s: cordwright.batch_edit([s], "filter frequency", "set", 100), "a text in the unit's terms"),
    (lambda s: cordwright.batch_edit([s], "filter freq", "set", "1 kHz"), '"Filter frequency"'),
    (lambda s: cordwright.batch_edit([s], "fx a decay", "set", "9", layers=[1]), "Leave out layers"),
    (lambda s: cordwright.similar(s, count=0), "from 1 up"),
    (lambda s: cordwright.export_names([s], "a.txt", format="txt"), "midnam"),
])  # fmt: skip
def test_wrong_input_is_explained_and_writes_nothing(sounds, call, message):
    with pytest.raises(CordwrightError, match=message):
        call(sounds[0])
    assert not list(Path().glob("a.*"))
