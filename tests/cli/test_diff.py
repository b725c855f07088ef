import json
import zipfile

import pytest

from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.model.parameter import Address


def dumps(*presets):
    return b"".join(PresetDump(preset, Slot(n)).encode() for n, preset in enumerate(presets))


@pytest.fixture
def banks(tmp_path):
    a, b, c = map(demo_preset, range(3))
    (tmp_path / "a.syx").write_bytes(dumps(a, b, c))
    (tmp_path / "b.syx").write_bytes(dumps(a.with_values({Address(1410, 1): -20}), b, c.with_name("\x1b[2J")))
    return tmp_path / "a.syx", tmp_path / "b.syx"


def rows(result):
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_banks_that_differ_are_no_error(run, banks):
    result = run("diff", *banks, "--details")
    assert result.exit_code == 0
    assert "-5 dB  |  -20 dB" in result.stdout
    assert "\x1b" not in result.stdout
    assert result.stdout.endswith("1 same, 1 renamed, 1 changed.\n")
    found = rows(run("diff", *banks, "--json"))
    assert [row["verdict"] for row in found] == ["changed", "same", "renamed"]
    assert found[0]["differences"] == [
        {
            "name": "Layer 2 Volume",
            "section": "amp",
            "layer": 2,
            "ids": [1410],
            "a": "-5 dB",
            "b": "-20 dB",
            "in_use": True,
        }
    ]


def test_one_preset_is_picked_by_number_or_name(run, banks):
    assert run("diff", *banks, "--pick", "001").stdout.endswith("The same.\n")
    (row,) = rows(run("diff", *banks, "--pick-a", "tar pit", "--pick-b", "0", "--json"))
    assert (row["a"]["number"], row["b"]["number"], row["verdict"]) == (1, 0, "changed")
    for wanted in ("77", "r"):
        assert run("diff", *banks, "--pick", wanted).exit_code == 2


def test_a_folder_and_a_zip_are_matched_file_by_file(run, banks, tmp_path):
    folder, archive = tmp_path / "sounds", tmp_path / "sounds.zip"
    folder.mkdir()
    with zipfile.ZipFile(archive, "w") as packed:
        for number, name in enumerate(("new.syx", "one.syx", "two.syx")):
            packed.writestr(f"top/{name}", dumps(demo_preset(number)))
            if number:
                (folder / name).write_bytes(dumps(demo_preset(number)))
    found = rows(run("diff", folder, archive, "--json"))
    assert [(row["verdict"], row["b"]["file"]) for row in found] == [
        ("added", "new.syx"), ("same", "one.syx"), ("same", "two.syx"),
    ]  # fmt: skip


def test_damage_is_told_and_the_rest_is_compared(run, banks, tmp_path):
    banks[1].write_bytes(banks[0].read_bytes()[:-300])
    result = run("diff", *banks)
    assert (result.exit_code, "damaged" in result.stderr) == (1, True)
    assert result.stdout.endswith("2 same, 1 removed.\n")
    assert run("diff", *banks, "--pick", "2").exit_code == 1
    assert run("diff", banks[0], tmp_path / "none.syx").exit_code == 1
    assert run("diff", banks[0]).exit_code == 2
