from dataclasses import replace

import pytest

from cordwright.devices.proteus2000.protocol import reading
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.registry import ANATOMIES, FAMILIES
from cordwright.model.parameter import Address
from tests.tools.making import KNOB_A, MIDI_A, P2K, TO_VOLUME, VOLUME, cords, decibels, demo, layer_of, preset, real

each_family = pytest.mark.parametrize("family", ANATOMIES)


@each_family
def test_every_parameter_but_the_name_is_in_exactly_one_section(family):
    anatomy = ANATOMIES[family]
    listed = [id for ids in anatomy.sections.values() for id in ids] + [at.id for at in anatomy.name_addresses]
    assert sorted(listed) == sorted(anatomy.table)


@each_family
def test_layers_list_like_parameters_in_like_order(family):
    anatomy = ANATOMIES[family]
    assert len({tuple(anatomy.table[at.id].name for at in layer.addresses) for layer in anatomy.layers}) == 1


@each_family
def test_the_sections_that_can_be_locked_are_those_that_vary(family):
    anatomy = ANATOMIES[family]
    moves = [item for patch in demo(family) for item in anatomy.moves(anatomy.values(patch)).items()]
    moved = {anatomy.section_of(at) for at, _ in moves} - {"general"}  # its knobs are held with the cords
    assert moved | {"instruments"} == set(anatomy.varied_sections)
    assert all("cords" in move.touches for at, move in moves if anatomy.section_of(at) == "general")


def test_bytes_without_a_name_are_kept():
    plain = reading.decode_preset(preset({1832: 77}).data).preset
    longer = reading.preset_patch(PresetDump(replace(plain, data=plain.data + b"\x12\x34")))
    changed = P2K.with_values(longer, {Address(VOLUME, 0): -3, Address(967): 5})
    assert reading.preset_in(changed.data).data.endswith(b"\x12\x34")
    assert layer_of(changed) == layer_of(longer) | {VOLUME: -3}


def test_a_knob_counts_towards_the_level_through_its_cord():
    layer = {VOLUME: -96} | cords((MIDI_A, TO_VOLUME, 100))
    assert decibels(preset(layer, common={KNOB_A: 127})) == pytest.approx(0, abs=0.01)
    assert decibels(preset(layer, common={KNOB_A: 0})) < -90


@each_family
def test_real_presets_agree_with_the_library_on_their_roms(corpus, family):
    anatomy = ANATOMIES[family]
    for patch in real(corpus, family)[::20]:
        values = anatomy.values(patch)
        assert anatomy.roms(values) == set(FAMILIES[family].facts(patch).roms)
        assert anatomy.with_values(patch, values).data == patch.data
