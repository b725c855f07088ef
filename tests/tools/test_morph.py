import math
import random

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cordwright.devices.registry import ANATOMIES, FAMILIES
from cordwright.errors import CordwrightError
from cordwright.model.parameter import Address
from cordwright.tools.morph import Morph, corners, pad_weights
from tests.tools.making import (
    FILTER,
    FREQUENCY,
    INSTRUMENT,
    KNOB_A,
    LFO_1,
    LFO_2,
    MIDI_A,
    MOD_WHEEL,
    P2K,
    ROM,
    TO_CORD_1,
    TO_FREQUENCY,
    TO_PAN,
    TO_PITCH,
    TO_VOLUME,
    VOLUME,
    assert_valid,
    classic,
    cords,
    cords_of,
    decibels,
    demo,
    groups,
    layer_of,
    preset,
    real,
)

positions = st.floats(-0.2, 1.2)


def between(one, other, position):
    return Morph([one, other]).at([1 - position, position])


def check(patches, x, y):
    anatomy, count, morph = ANATOMIES[patches[0].family], len(patches), Morph(patches)
    for patch, corner in zip(patches, corners(count), strict=True):
        assert morph.at(pad_weights(count, *corner)).data == patch.data
    result = morph.at(pad_weights(count, x, y))
    assert_valid(result)
    values, sources = anatomy.values(result), [anatomy.values(patch) for patch in patches]
    all_cords = [cord for layer in (None, *range(len(anatomy.layers))) for cord in anatomy.cords(layer)]
    in_cords = {at for cord in all_cords for at in cord.addresses}
    balanced = {at for n, layer in enumerate(anatomy.layers) for at in (layer.volume, *anatomy.pushes(values, n))}
    for at, value in values.items():
        held = [source[at] for source in sources if at in source]
        if value not in held:
            assert anatomy.table[at.id].knows(value), at
            assert at in in_cords or anatomy.is_amount(at), at
            assert at in in_cords or at in balanced or min(held) <= value <= max(held), at
    for whole in anatomy.wholes:
        assert [values.get(at) for at in whole] in [[source.get(at) for at in whole] for source in sources]
    for low, high in anatomy.ranges:
        assert values[low] <= values[high] or (values[low], values[high]) in [(s[low], s[high]) for s in sources]

    def joined(values, cord):
        ends = values[cord.source], "a cord" if anatomy.cord_moved(values, cord) else values[cord.destination]
        return cord.source.part, cord.amount is None, ends

    known = {joined(source, cord) for source in sources for cord in all_cords}
    assert {joined(values, cord) for cord in all_cords} <= known
    for n in range(len(anatomy.layers)):
        assert anatomy.level(values, n) <= 1.13 * max(0.001, *(anatomy.level(source, n) for source in sources))


@settings(max_examples=60)
@given(groups(2, 4), positions, positions)
def test_a_morph_stays_in_range_switches_wholes_and_has_the_originals_at_its_corners(patches, x, y):
    check(patches, x, y)


@pytest.mark.parametrize("family", ANATOMIES)
def test_so_does_one_of_real_presets(corpus, family):
    chance = random.Random(1)
    for _ in range(60):
        check(chance.sample(real(corpus, family), chance.randint(2, 4)), chance.random(), chance.random())


@settings(max_examples=20)
@given(groups(1, 1), st.floats(0, 1))
def test_a_preset_morphed_with_itself_is_itself(patches, position):
    assert between(patches[0], patches[0], position).data == patches[0].data


@given(st.integers(2, 4), positions, positions)
def test_the_pads_weights_add_up_to_one(count, x, y):
    weights = pad_weights(count, x, y)
    assert len(weights) == count
    assert min(weights) >= 0
    assert sum(weights) == pytest.approx(1)


@pytest.mark.parametrize("count", [2, 3, 4])
def test_the_middle_of_the_corners_weighs_them_alike(count):
    x, y = (sum(each) / count for each in zip(*corners(count), strict=True))
    assert pad_weights(count, x, y) == pytest.approx([1 / count] * count)


def test_amounts_glide_and_choices_switch():
    one = preset({FILTER: 0, FREQUENCY: 100, 1429: 0})
    other = preset({FILTER: 8, FREQUENCY: 200, 1429: 12, INSTRUMENT: 700, ROM: 7})
    ids = (FILTER, FREQUENCY, 1429, INSTRUMENT, ROM)
    assert [layer_of(between(one, other, 0.4))[id] for id in ids] == [0, 140, 0, 10, 4]
    assert [layer_of(between(one, other, 0.6))[id] for id in ids] == [8, 160, 12, 700, 7]


def test_a_layer_that_one_corner_lacks_fades_in_with_its_own_settings():
    one, other = preset({}, {INSTRUMENT: 0, 1411: -60}), preset({}, {INSTRUMENT: 55, 1411: 30})
    layers = [layer_of(between(one, other, position), 1) for position in (0.01, 0.1, 0.5)]
    assert [(each[INSTRUMENT], each[1411], each[VOLUME]) for each in layers] == [
        (55, 30, -20),
        (55, 30, -10),
        (55, 30, -3),
    ]


def test_a_classic_layer_fades_in_too():
    layer = layer_of(between(classic({41: 0, 46: -7}), classic({41: 9, 45: 120, 46: 3}), 1 / 16), None)
    assert (layer[41], layer[45], layer[46]) == (9, 60, 3)


def test_cords_are_matched_whatever_their_order():
    one = preset(cords((LFO_1, TO_PITCH, 0), (MOD_WHEEL, TO_CORD_1, 10), (LFO_2, TO_PAN, 100)))
    other = preset(cords((LFO_2, TO_PAN, 0), (MOD_WHEEL, TO_CORD_1 + 2, 50), (LFO_1, TO_PITCH, 8)))
    assert cords_of(between(one, other, 0.25), 4) == [
        (LFO_1, TO_PITCH, 2), (MOD_WHEEL, TO_CORD_1, 20), (LFO_2, TO_PAN, 75), (0, 0, 0),
    ]  # fmt: skip


def test_cords_that_one_corner_lacks_fade_and_keep_pointing_at_each_other():
    one = preset(cords((LFO_2, TO_PAN, 100)))
    other = preset(cords((LFO_1, TO_PITCH, 0), (MOD_WHEEL, TO_CORD_1, 40)))
    assert cords_of(between(one, other, 0.25), 3) == [
        (LFO_2, TO_PAN, 75), (LFO_1, TO_PITCH, 0), (MOD_WHEEL, TO_CORD_1 + 1, 10),
    ]  # fmt: skip


def test_cords_that_point_at_each_other_in_a_circle_are_left_alone():
    circle = (MOD_WHEEL, TO_CORD_1 + 1, 40), (LFO_1, TO_CORD_1, 30)
    assert cords_of(between(preset(cords(*circle)), preset({}), 0.3), 2) == list(circle)


def test_a_layer_opened_by_a_knob_does_not_jump_in_volume():
    opened = preset({VOLUME: -96} | cords((MIDI_A, TO_VOLUME, 100)), common={KNOB_A: 127})
    assert [round(decibels(between(opened, preset({}), n / 10))) for n in range(11)] == [0] * 11


@pytest.mark.parametrize("count", [1, 4])
def test_a_parked_layer_is_not_opened_by_the_other_corners_knob(count):
    parked = preset({VOLUME: -30}, {VOLUME: -96} | cords(*[(MIDI_A, TO_VOLUME, 100)] * count), common={KNOB_A: 0})
    other = preset({VOLUME: -30} | cords((MIDI_A, TO_PAN, 50)), common={KNOB_A: 127})
    assert P2K.level(P2K.values(between(parked, other, 0.49)), 1) < 0.0012


def test_a_filter_opened_by_a_knob_does_not_close_on_the_way_to_no_filter():
    opened = preset({FILTER: 0, FREQUENCY: 0} | cords((MIDI_A, TO_FREQUENCY, 100)), common={KNOB_A: 127})
    result = between(opened, preset({}), 0.4)
    assert layer_of(result)[FREQUENCY] + 2.55 * cords_of(result, 1)[0][2] == pytest.approx(255, abs=1)


def test_note_values_and_values_outside_the_tables_do_not_glide():
    one, other = preset({1665: -10, 1794: -32}), preset({1665: 100, 1794: 100})
    assert [layer_of(between(one, other, 0.4))[id] for id in (1665, 1794)] == [-10, -32]
    assert [layer_of(between(one, other, 0.6))[id] for id in (1665, 1794)] == [100, 100]


def test_a_link_switches_whole_unless_both_have_the_same():
    one, other, same = (
        preset({}, common={1281: number, 1282: volume}) for number, volume in ((3, 0), (9, -40), (3, -40))
    )
    assert [P2K.values(between(one, each, 0.25))[Address(1282)] for each in (other, same)] == [0, -10]


def test_the_heaviest_corner_gives_the_layout():
    station, audity = demo("proteus2000")[0], FAMILIES["proteus2000"].convert(demo("proteus2000")[1], "audity").patch
    check([station, audity], 0.4, 0)
    assert Address(967) in P2K.values(between(station, audity, 0.4))
    assert Address(967) not in P2K.values(between(station, audity, 0.6))


@pytest.mark.parametrize("weights", [[1], [0, 0], [-1, 2], [math.nan, 1], [math.inf, 1]])
def test_wrong_weights_are_refused(weights):
    with pytest.raises(CordwrightError, match="eights"):
        Morph(demo("proteus1")[:2]).at(weights)


def test_wrong_corners_are_refused():
    with pytest.raises(CordwrightError, match="two, three or four"):
        Morph(demo("proteus1")[:5])
    with pytest.raises(CordwrightError, match="one family"):
        Morph([preset({}), classic({})])
