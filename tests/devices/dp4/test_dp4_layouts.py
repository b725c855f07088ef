import json
from pathlib import Path

import pytest

from cordwright.devices.dp4 import layout_file, layout_store
from cordwright.devices.dp4.algorithms import algorithm
from cordwright.devices.dp4.dumps import preset_in, preset_patch
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import Layout, Layouts, NoPlace, Place
from cordwright.devices.dp4.preset import Preset, Type
from cordwright.devices.dp4.tables import LEVEL
from cordwright.devices.dp4.virtual.arrangement import layout
from cordwright.devices.dp4.virtual.quirks import Quirks
from cordwright.devices.dp4.virtual.unit import VirtualUnit
from cordwright.storage import DamagedFileError, NewerFormatError
from cordwright.tools.compare import differences
from tests.devices.dp4.rig import read
from tests.devices.dp4.test_dp4_commands import run

SAMPLE = Path(__file__).parents[2] / "released" / "0.4.0" / "dp4-layouts.txt"
OLD, NEW = Firmware("1.06"), Firmware("1.15")
FLANGER = Preset(Type.ONE_UNIT, bytes(17) + bytes([23, 9, 9, 9, 0x81]).ljust(34, b"\x07"))
# Regen's place and range are as an editor's notes report them.
REGEN = Layout(23, (*[NoPlace.METER] * 5, Place(4, 1, True, -127, 127), *[NoPlace.METER] * 8))


def test_a_value_is_read_shown_and_changed_in_its_place_alone():
    layouts = Layouts([REGEN])
    assert [layouts.value(FLANGER, (0, 6)), layouts.text(FLANGER, (0, 6))] == [-127, "-98"]
    changed = layouts.with_value(FLANGER, (0, 6), 127)
    assert (changed.data, layouts.text(changed, (0, 6))) == (FLANGER.data.replace(b"\x81", b"\x7f"), "+99")
    assert [layouts.text(FLANGER, each) for each in ((0, 5), (1, 6), (0, 99))] == ["?"] * 3
    for address, value in (((0, 5), 1), ((0, 6), 128), ((0, 0), 3)):
        with pytest.raises(ValueError, match=r"place|fit"):
            layouts.with_value(FLANGER, address, value)


def test_the_real_dumps_long_delay_reads_as_its_time(corpus):
    real = preset_in(*read(next((corpus.parent / "dp4").glob("*.syx")).read_bytes()))
    layout_store.keep(NEW, Layout(43, (NoPlace.METER, NoPlace.METER, Place(1, 2, False, 0, 3668))))
    assert layout_store.for_preset(real).text(real, (2, 3)) == "3360 ms"


def test_limits_that_belie_the_table_leave_raw_numbers():
    gain = algorithm(12).parameters[3].scale
    assert (gain.text(6), gain.parse("-6db"), gain.within(0, 72).text(6)) == ("+6 dB", -6, "6")
    assert (LEVEL.text(127), LEVEL.within(0, 99).text(50), LEVEL.within(0, 255).amount(50)) == ("99", "50", None)


def test_names_are_dropped_if_the_unit_has_more_parameters_than_the_table():
    longer = Layout(23, (*layout(0, 23).parameters[:6], NoPlace.METER, *layout(0, 23).parameters[6:]))
    titles = [each.title for each in longer.algorithm.parameters]
    assert titles[1:8] == ["Volume", *(f"Parameter {number}" for number in range(3, 8)), "Modulator 1: Source"]


def test_a_real_preset_is_read_only_where_the_real_versions_agree():
    layout_store.keep(Firmware(seed=3), layout(3, 23))
    assert layout_store.for_preset(FLANGER, Firmware(seed=3)).known == {}
    layout_store.keep(OLD, REGEN)
    assert layout_store.for_preset(FLANGER).known == {23: REGEN}
    assert layout_store.for_firmware(NEW).known == {}
    layout_store.keep(NEW, other := Layout(23, REGEN.parameters[1:]))
    assert (layout_store.for_preset(FLANGER).known, layout_store.for_preset(FLANGER, NEW).known) == ({}, {23: other})


def test_a_virtual_units_preset_has_that_units_layouts_and_no_others():
    layout_store.keep(NEW, REGEN)
    demo, other = (VirtualUnit(quirks=Quirks(shuffle=seed)).store.edit_buffer for seed in (0, 3))
    assert (layout_store.for_preset(demo, NEW).unknown_in(demo), layout_store.for_preset(other, NEW).known) == ([], {})


def test_the_released_file_is_imported_for_the_virtual_unit_that_it_names(tmp_path):
    assert "No real unit or real file uses these" in run("learn", "--import", SAMPLE).stdout
    known = layout_store.for_firmware(Firmware(seed=7)).known
    assert (sorted(known), known[3].places[4], known[3].unplaced[8]) == (
        [3, 9, 12, 26],
        (2, 2, False, 0, 450),
        "several",
    )
    assert layout_store.for_firmware(NEW).known == layout_store.for_preset(FLANGER).known == {}
    assert run("learn", "--export", tmp_path / "out.txt").exit_code == 0
    assert layout_file.decode((tmp_path / "out.txt").read_bytes(), tmp_path) == {Firmware(seed=7): known}


def test_one_owners_export_serves_another_but_does_not_replace_what_is_known(tmp_path, monkeypatch):
    assert run("learn", "--export", tmp_path / "out.txt").exit_code == 1
    layout_store.keep(NEW, REGEN, layout(1, 3))
    layout_store.export_file(tmp_path / "out.txt")
    monkeypatch.setenv("CORDWRIGHT_HOME", str(tmp_path / "another"))
    layout_store.keep(NEW, layout(2, 3))
    assert layout_store.import_file(tmp_path / "out.txt") == [(NEW, 1, 0, 1)]
    assert layout_store.for_firmware(NEW).known == {23: REGEN, 3: layout(2, 3)}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_that_notepad_has_saved_reads_the_same(encoding):
    saved = SAMPLE.read_text().replace("\n", "\r\n").encode(encoding)
    assert layout_file.decode(saved, SAMPLE) == layout_file.decode(SAMPLE.read_bytes(), SAMPLE)


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("[33,", "[34,"),
        ("[33,", "[0,"),
        ("[33,", "[32,"),
        ("[33,", "[true,"),
        ("0, 127]", "0, 256]"),
        ('"word"', '"long"'),
        ("\n8 = ", "\n80 = "),
        ("virtual 7", "fast"),
        ('".3]', '".x]'),
        ("version = 1", "version = 2"),
        ("= [", "= " + "[" * 5000),
    ],
    ids=lambda text: text[:12],
)
def test_a_damaged_file_is_refused_whole(old, new, tmp_path):
    comments, _, rest = SAMPLE.read_text().partition("format")
    (path := tmp_path / "bad.txt").write_text(f"{comments}format{rest.replace(old, new, 1)}")
    result = run("learn", "--import", path)
    assert (result.exit_code, str(path) in result.stderr, layout_store.store_path().exists()) == (1, True, False)


def test_a_file_that_is_cut_short_anywhere_is_refused():
    data = layout_file.encode({NEW: {23: REGEN, 0: layout(0, 0)}})
    for length in range(len(data) - 1):
        with pytest.raises(DamagedFileError):
            layout_file.decode(data[:length], SAMPLE)


def test_a_damaged_store_is_set_aside_and_a_newer_one_left_alone():
    layout_store.keep(NEW, REGEN)
    (path := layout_store.store_path()).write_bytes(damaged := path.read_bytes()[:-9])
    assert layout_store.for_firmware(NEW).known == {}
    layout_store.keep(NEW, REGEN)
    assert path.with_suffix(".damaged").read_bytes() == damaged
    path.write_bytes(newer := path.read_bytes().replace(b"version = 1", b"version = 2"))
    with pytest.raises(NewerFormatError):
        layout_store.keep(OLD, REGEN)
    assert path.read_bytes() == newer


def test_diff_and_info_name_what_is_learnt_and_count_the_rest_as_bytes(tmp_path):
    changed = FLANGER.with_bytes(20, b"\x08\x40")
    for name, preset in (("a.syx", FLANGER), ("b.syx", changed)):
        (tmp_path / name).write_bytes(preset_patch(preset, 0, 0).data)
    assert "Bytes 3, 4 (not learnt)  9 129  |  8 64" in run("diff", tmp_path / "a.syx", tmp_path / "b.syx").stdout
    layout_store.keep(NEW, REGEN)
    lines = json.loads(run("diff", tmp_path / "a.syx", tmp_path / "b.syx", "--json").stdout)["differences"]
    assert [(each["name"], each["a"], each["b"]) for each in lines] == [
        ("Unit A Flanger: Regen", "-98", "+50"),
        ("Unit A Byte 3 (no name known)", "9", "8"),
    ]
    assert json.loads(run("info", tmp_path / "b.syx", "--json", "--values").stdout)["units"] == [{"0": 23, "6": 64}]


def test_no_changed_bit_of_a_preset_escapes_diff():
    preset = VirtualUnit().store.edit_buffer
    for offset in range(len(preset.data)):
        for bit in range(8) if offset > 154 else (0,):
            changed = preset.with_bytes(offset, bytes([preset.data[offset] ^ 1 << bit]))
            assert differences(preset_patch(preset, 0, 0), preset_patch(changed, 0, 0)), (offset, bit)
