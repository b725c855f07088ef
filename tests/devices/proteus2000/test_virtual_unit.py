import pytest

from cordwright.devices.proteus2000.presets import sounding_layers
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.devices.proteus2000.virtual import demo
from cordwright.devices.proteus2000.virtual.models import Quirks
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.library.files import read_path
from cordwright.model.parameter import Address
from tests.rig import ask, capture, h


def test_as_an_xl7_it_answers_with_the_real_units_bytes(corpus):
    files = [corpus / "single/xl7-setup.syx", corpus / "single/xl7-preset-with-eof.syx"]
    unit = VirtualUnit("xl7", [patch for path in files for patch in next(read_path(path)).patches])
    lines = capture(corpus)
    assert ask(unit, *(data for way, data in lines if way == ">")) == [data for way, data in lines if way == "<"]


def test_a_rom_bank_fills_both_its_rom_and_the_user_slots(corpus):
    patches = next(read_path(corpus / "banks/command-station-cmpsr.syx")).patches
    memory = VirtualUnit("proteus2000", patches).memory
    assert memory.preset(Slot(5)).name == memory.preset(Slot(5, 4)).name == patches[5].name
    assert memory.edit_buffer.name == patches[0].name
    assert len(memory.not_loaded) == 512


def test_the_demo_sounds_are_many_named_varied_and_in_range():
    presets = [demo.demo_preset(number) for number in range(len(demo.preset_names()))]
    assert len({preset.name for preset in presets}) == len({preset.data[16:] for preset in presets}) >= 64
    assert [preset.name for preset in presets] == demo.preset_names()
    assert len({preset[Address(1537, 0)] for preset in presets}) > 15
    assert all(PRESET[at.id].knows(each[at]) for each in presets for at in each if at.id in PRESET)
    assert all(map(sounding_layers, presets))
    names = demo.instrument_names()
    assert len(set(names)) == len(names) >= 1200
    assert max(map(len, names)) <= 16


@pytest.mark.parametrize(
    ("model", "member", "setup_size"), [("audity2000", 2, 757), ("proteus2000", 3, 977), ("xl7", 13, 823)]
)
def test_each_model_has_its_real_identity_and_setup_size(model, member, setup_size):
    identity, setup = ask(VirtualUnit(model), bytes.fromhex("F0 7E 7F 06 01 F7"), h("1D"))
    assert identity[:10] == bytes.fromhex(f"F0 7E 00 06 02 18 04 04 {member:02X} 00")
    assert len(setup) == setup_size


def test_values_are_clipped_and_go_to_the_selected_layer():
    unit = VirtualUnit()
    before = unit.memory.edit_buffer
    assert ask(unit, h("01 04 02 07 02 00 02 0B 63 00"), h("02 01 02 0B")) == [h("01 02 02 0B 0A 00")]
    assert unit.memory.edit_buffer.differences(before) == [Address(1410, 2)]


def test_layer_minus_one_edits_all_layers():
    unit = VirtualUnit()
    ask(unit, h("01 04 02 07 7F 7F 03 0B 05 00"))
    assert [unit.memory.edit_buffer[Address(1411, layer)] for layer in range(4)] == [5] * 4


def test_selecting_a_user_preset_makes_edits_write_flash():
    unit = VirtualUnit()
    ask(unit, h("01 04 01 07 09 00 1B 07 03 00"))
    assert (unit.memory.preset(Slot(9))[Address(923)], unit.memory.flash_writes) == (3, 1)
    assert unit.memory.edit_buffer[Address(923)] == 0


def test_limits_errors_and_names_have_the_specs_form():
    unit = VirtualUnit()
    assert ask(unit, h("04 02 0B")) == [h("03 02 0B 20 7F 0A 00 00 00 00")]
    assert ask(unit, h("02 01 47 07")) == [h("70 02 00 47 07")]  # a Proteus 2000 has no controller M
    assert ask(unit, h("0C 01 00 04 00 00")) == [h("0B 01 00 04 00 00" + b"(not installed) ".hex())]
    assert ask(unit, h("0C 01 7F 7F 00 00"), h("0A", device=9), h("7F 00 00")) == []


def test_a_program_change_on_the_basic_channel_replaces_the_edit_buffer():
    unit = VirtualUnit()
    ask(unit, b"\xb0\x00\x6a", b"\xb0\x20\x00", b"\xc0\x07", b"\xc1\x09")
    assert unit.memory.edit_buffer.name == demo.preset_names()[7]


def test_on_request_it_drops_edits_that_come_too_fast():
    unit = VirtualUnit(quirks=Quirks(too_fast=True))
    ask(unit, h("01 02 1B 07 01 00"), h("01 02 1B 07 02 00"))
    assert (unit.memory.edit_buffer[Address(923)], unit.overruns) == (1, 1)
