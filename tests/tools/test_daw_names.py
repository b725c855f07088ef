"""Names for a DAW. Each reader here holds a file to its format's rules, and gives what a DAW would find in it."""

import csv
import io
import re
from xml.etree import ElementTree

import pytest
from click.testing import CliRunner
from hypothesis import given, settings
from hypothesis import strategies as st

from cordwright.devices.proteus1.protocol.records import Preset, ProgramMap
from cordwright.devices.proteus2000.presets import blank_preset
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.preset import COMMAND_STATION
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.errors import CordwrightError
from cordwright.library.files import read_path
from cordwright.tools.programs import FORMATS, export_names, names_in
from cordwright_ui.cli.commands import cordwright

AWKWARD = ["=1+1", "<a&b>", 'say "hi", ok', "  lead", "// gone", "a // b", "Bank 1 2 x", "--Default--", "]]>-->", "'q"]
# Of the elements that we write: the order of their children, and the attributes that they must have.
MIDNAM = {
    "MIDINameDocument": ("Author (MasterDeviceNames )+", ""),
    "MasterDeviceNames": ("Manufacturer (Model )+(CustomDeviceMode )+(ChannelNameSet )*", ""),
    "CustomDeviceMode": ("ChannelNameSetAssignments ", "Name"),
    "ChannelNameSetAssignments": ("(ChannelNameSetAssign )+", ""),
    "ChannelNameSetAssign": ("", "Channel NameSet"),
    "ChannelNameSet": ("AvailableForChannels (PatchBank )+", "Name"),
    "AvailableForChannels": ("(AvailableChannel )+", ""),
    "AvailableChannel": ("", "Channel Available"),
    "PatchBank": ("(MIDICommands )?PatchNameList ", "Name"),
    "MIDICommands": ("(ControlChange )+", ""),
    "ControlChange": ("", "Control Value"),
    "PatchNameList": ("(Patch )+", ""),
    "Patch": ("", "Number Name ProgramChange"),
    **dict.fromkeys(("Author", "Manufacturer", "Model"), ("", "")),
}


def midnam_sets(data):
    assert b'PUBLIC "-//MIDI Manufacturers Association//DTD MIDINameDocument 1.0//EN"' in data
    root, sets = ElementTree.fromstring(data), []
    for element in root.iter():
        children, attributes = MIDNAM[element.tag]
        assert re.fullmatch(children, "".join(f"{child.tag} " for child in element)), element.tag
        assert set(element.attrib) == set(attributes.split())
    for device in root.iter("MasterDeviceNames"):
        titles = [each.get("Name") for each in device.iter("ChannelNameSet")]
        assert sorted(titles) == sorted({each.get("NameSet") for each in device.iter("ChannelNameSetAssign")})
    for name_set in root.iter("ChannelNameSet"):
        sets.append({})
        for bank in name_set.iter("PatchBank"):
            select = {each.get("Control"): int(each.get("Value")) for each in bank.iter("ControlChange")}
            for patch in bank.iter("Patch"):
                key = (select.get("0"), select.get("32"), int(patch.get("ProgramChange")))
                assert key not in sets[-1]
                sets[-1][key] = patch.get("Name")
    return sets


def reabank(data):
    """Each line is empty, a comment, a bank, or a program of the bank above, its number without leading zeros."""
    found, bank = {}, None
    for line in data.decode().splitlines():
        if match := re.fullmatch(r"Bank (\d+) (\d+) \S.*", line):
            bank = (int(match[1]), int(match[2]))
        elif line and not line.startswith("//"):
            program, name = re.fullmatch(r"(0|[1-9]\d*) (.*\S.*)", line).groups()
            key = (*bank, int(program))
            assert key not in found
            assert max(key) < 128
            found[key] = name
    return found


def table(data):
    """Records end in CR LF and have as many fields as the header; quotes and commas stand only within quotes."""
    field = r'("([^"]|"")*"|[^",\r\n]*)'
    text = data.decode("utf-8-sig")
    assert all(re.fullmatch(rf"{field}(,{field}){{7}}\r\n", line) for line in text.splitlines(keepends=True))
    return list(csv.DictReader(io.StringIO(text)))


BLANK = blank_preset(COMMAND_STATION)


def preset(name, number, rom=0):
    return preset_patch(PresetDump(BLANK, Slot(number, rom)))._replace(name=name)


def classic(name, number):
    return Preset.blank().renamed(name).to_patch(number)


def written(format, *files):
    return FORMATS[format](names_in((f"file{n}.syx", patches) for n, patches in enumerate(files)).sets)


def run(*words):
    return CliRunner().invoke(cordwright, ["names", *map(str, words)], catch_exceptions=False)


def test_the_msb_is_the_rom_and_the_lsb_counts_banks_of_128():
    patches = [preset("a", 0), preset("b", 127), preset("c", 128), preset("d", 511), preset("e", 1023, rom=4)]
    expected = {(0, 0, 0): "a", (0, 0, 127): "b", (0, 1, 0): "c", (0, 3, 127): "d", (4, 7, 127): "e"}
    assert midnam_sets(written("midnam", patches)) == [expected]
    assert reabank(written("reabank", patches)) == expected
    rows = table(written("csv", patches))
    assert {(int(row["msb"]), int(row["lsb"]), int(row["program"])): row["name"] for row in rows} == expected


def test_awkward_names_stay_text():
    patches = [preset(name, number) for number, name in enumerate(AWKWARD)]
    assert list(midnam_sets(written("midnam", patches))[0].values()) == AWKWARD
    assert list(reabank(written("reabank", patches)).values()) == AWKWARD
    assert [row["name"] for row in table(written("csv", patches))] == [
        "'=1+1",
        *AWKWARD[1:7],
        "'--Default--",
        "]]>-->",
        "''q",
    ]


@pytest.mark.parametrize("name", ["+1", "@SUM(A1)", "  =A1", "007", "1/2", "1e5", "TRUE", "12:30", "50%"])
def test_a_spreadsheet_does_not_work_a_name_out(name):
    assert table(written("csv", [preset(name, 0)]))[0]["name"] == f"'{name}"


@settings(max_examples=60, derandomize=True, deadline=None)
@given(st.text(st.characters(max_codepoint=127), max_size=16), st.text(max_size=8))
def test_no_name_of_a_preset_or_a_file_breaks_a_format(name, source):
    sets = names_in([(source, [preset(name, 5), preset(name, -1), preset("other", 5)])]).sets
    plain = re.sub(r"[\x00-\x1f\x7f]", "?", name)
    shown = plain if plain.strip() else "(no name)"
    assert midnam_sets(FORMATS["midnam"](sets))[0] == reabank(FORMATS["reabank"](sets)) == {(0, 0, 5): shown}
    rows = table(FORMATS["csv"](sets))
    assert [row["name"].removeprefix("'") for row in rows] == [plain, plain, "other"]
    assert not any(cell.lstrip().startswith(("=", "+", "@", "-")) for cell in (rows[0]["name"], rows[0]["source"]))


def test_a_classic_proteus_goes_by_its_map_and_has_no_bank_select():
    patches = [classic("Low", 64), classic("High", 200), classic("Lost", 65)]
    assert midnam_sets(written("midnam", patches)) == [{(None, None, 64): "Low", (None, None, 65): "Lost"}]
    program_map = ProgramMap((200, 64, 200, *[0] * 125)).to_patch()
    assert reabank(written("reabank", patches, [program_map])) == {
        (0, 0, 0): "High",
        (0, 0, 1): "Low",
        (0, 0, 2): "High",
    }
    assert "map in b" in names_in([("a", patches), ("b", [program_map])]).remarks[0]
    rows = table(written("csv", [*patches, program_map]))
    assert [(row["msb"], row["program"], row["name"]) for row in rows] == [
        ("", "1", "Low"), ("", "0", "High"), ("", "2", "High"), ("", "", "Lost"),
    ]  # fmt: skip
    assert rows[-1]["note"] == "No program selects it: it is not in the program map"


@pytest.mark.parametrize("format", FORMATS)
def test_repeated_and_missing_numbers_are_all_in_the_file_and_told_of(format, tmp_path):
    patches = [preset("One", 0), preset("Two", 1), preset("Three", 0), preset("Four", 1), preset("Five", -1)]
    remarks = " ".join(export_names([("two.syx", patches)], tmp_path / "out", format))
    data = (tmp_path / "out").read_bytes()
    assert all(patch.name.encode() in data for patch in patches)
    assert "No program selects 1 preset" in remarks
    assert "by 2 sets" in remarks
    if format == "midnam":
        assert [list(each.values()) for each in midnam_sets(data)] == [["One", "Two"], ["Three", "Four"]]
    elif format == "reabank":
        assert list(reabank(data).values()) == ["One", "Two"]


def test_nothing_is_written_when_there_is_nothing_to_select(tmp_path):
    for patches, cause in (([], "no Proteus presets"), ([preset("Edit", -1)], "edit buffer")):
        with pytest.raises(CordwrightError, match=cause):
            export_names([("x", patches)], tmp_path / "out", "midnam")
    assert not (tmp_path / "out").exists()


def test_real_banks(corpus, tmp_path):
    out, banks = tmp_path / "out", corpus.parent / "proteus2000" / "banks"
    files = [banks / "command-station-cmpsr.syx", banks / "audity-user.syx"]
    composer, user = ([patch.name for each in read_path(path) for patch in each.patches] for path in files)
    result = run(*files, "--format", "midnam", "-o", out)
    assert (result.exit_code, "No program selects 512 presets" in result.stderr) == (0, True)
    (found,) = midnam_sets(out.read_bytes())
    assert (len(found), found[4, 3, 127], found[0, 1, 2]) == (1024, composer[511], user[130])
    run(*files, "--format", "csv", "-o", out)
    assert [row["name"].removeprefix("'") for row in table(out.read_bytes())] == composer + user


@pytest.mark.real_io
def test_the_command_reads_a_unit(tmp_path):
    result = run("--port", "demo:proteus1", "--format", "reabank", "-o", tmp_path / "out")
    assert (result.exit_code, "No program selects 64 presets" in result.stderr) == (0, True)
    assert list(reabank((tmp_path / "out").read_bytes())) == [(0, 0, program) for program in range(128)]


def test_the_command_keeps_sounds_and_tells_of_damage(tmp_path):
    sounds, out = tmp_path / "sounds.syx", tmp_path / "out.csv"
    sounds.write_bytes(data := classic("Whole", 64).data + classic("Cut", 65).data[:100] + b"\xf7")
    refused = run(sounds, "--format", "csv", "-o", sounds)
    assert (refused.exit_code, "holds sounds" in refused.stderr, sounds.read_bytes()) == (1, True, data)
    result = run(sounds, "--format", "csv", "-o", out)
    assert (result.exit_code, "damaged" in result.stderr) == (1, True)
    assert [row["name"] for row in table(out.read_bytes())] == ["Whole"]
    assert (
        run("--format", "csv", "-o", out).exit_code
        == run(sounds, "--port", "demo", "--format", "csv", "-o", out).exit_code
        == 2
    )
