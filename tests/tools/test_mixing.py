import random

import pytest

from cordwright.devices.registry import ANATOMIES
from cordwright.errors import CordwrightError
from cordwright.tools.mixing import with_cords, with_effects, with_layer, without_layer
from tests.tools.making import (
    FILTER,
    FREQUENCY,
    INSTRUMENT,
    KNOB_A,
    KNOB_B,
    LFO_1,
    MIDI_A,
    ROM,
    TO_FREQUENCY,
    TO_PAN,
    TO_VOLUME,
    VOLUME,
    assert_valid,
    classic,
    cords,
    cords_of,
    layer_of,
    preset,
    real,
)

OPENED = {FILTER: 0, FREQUENCY: 0} | cords((MIDI_A, TO_FREQUENCY, 100))


def test_a_layer_is_copied_and_nothing_else_changes():
    target, source = preset({VOLUME: -5}), preset({}, {INSTRUMENT: 77, ROM: 7, 1794: -32} | cords((LFO_1, TO_PAN, 9)))
    mixed = with_layer(target, 3, source, 1)
    assert layer_of(mixed, 3) == layer_of(source, 1)
    assert [layer_of(mixed, n) for n in (None, 0, 1, 2)] == [layer_of(target, n) for n in (None, 0, 1, 2)]


def test_a_classic_primary_layer_can_become_the_secondary():
    source = classic({23: 9, 27: 80, 32: 14, 37: 1, 40: 1})
    mixed, given = layer_of(with_layer(classic({}), 1, source, 0), None), layer_of(source, None)
    assert mixed == layer_of(classic({}), None) | {id + 18: given[id] for id in range(23, 41)}


def test_a_layer_brings_the_knobs_that_the_target_does_not_use():
    source = preset(OPENED, common={KNOB_A: 100, KNOB_B: 50})
    mixed = with_layer(preset({}, common={KNOB_A: 0, KNOB_B: 0}), 1, source, 0)
    assert (layer_of(mixed, None)[KNOB_A], layer_of(mixed, None)[KNOB_B]) == (100, 0)
    assert layer_of(mixed, 1) == layer_of(source)


def test_a_knob_that_the_target_uses_stays_and_the_new_layers_filter_makes_up_for_it():
    target = preset(cords((MIDI_A, TO_PAN, 50)), common={KNOB_A: 0})
    mixed = with_layer(target, 1, preset(OPENED, common={KNOB_A: 127}), 0)
    assert (layer_of(mixed, None)[KNOB_A], layer_of(mixed, 1)[FREQUENCY]) == (0, 255)


def test_new_cords_neither_close_the_filter_nor_raise_the_volume():
    source = preset({VOLUME: -48} | cords((160, TO_VOLUME, 50)))
    mixed = with_cords(preset(OPENED, common={KNOB_A: 127}), 0, source, 0)
    assert cords_of(mixed, 2) == cords_of(source, 2)
    assert (layer_of(mixed)[FREQUENCY], layer_of(mixed)[VOLUME]) == (255, -48)


def test_classic_cords_bring_the_depths_of_their_sources():
    mixed = layer_of(with_cords(classic({}), None, classic({87: 28, 93: -50, 68: 33, 27: 1}), None), None)
    assert (mixed[87], mixed[93], mixed[68], mixed[27]) == (28, -50, 33, 110)


def test_effects_come_with_the_sends_that_a_knob_gave_them():
    source = preset({VOLUME: -9}, common={1153: 25, 1160: 8, 1164: 30, KNOB_A: 127, 931: MIDI_A, 932: 1, 933: 40})
    mixed = with_effects(preset({}), source)
    assert [layer_of(mixed, None)[id] for id in (1153, 1157, 1160, 1164)] == [25, 40, 8, 30]
    assert layer_of(mixed) == layer_of(preset({}))


def test_a_layer_is_removed_by_taking_its_instrument():
    assert without_layer(preset({}, {VOLUME: -7}), 1) == preset({}, {VOLUME: -7, INSTRUMENT: 0})


@pytest.mark.parametrize("family", ANATOMIES)
def test_real_presets_mix_into_valid_ones_whose_other_layers_stay_as_loud(corpus, family):
    anatomy, chance = ANATOMIES[family], random.Random(3)
    for _ in range(60):
        target, source = chance.sample(real(corpus, family), 2)
        assert with_layer(target, 0, target, 0).data == with_cords(target, None, target, None).data == target.data
        mixed = with_layer(target, 1, source, 0)
        assert_valid(mixed)
        values = anatomy.values(mixed)
        assert anatomy.instrument(values, 1) == anatomy.instrument(anatomy.values(source), 0)
        assert anatomy.level(values, 0) == anatomy.level(anatomy.values(target), 0)


@pytest.mark.parametrize(("mix", "message"), [
    (lambda: with_layer(preset({}), 0, classic({}), 0), "one family"),
    (lambda: with_layer(classic({}), 2, classic({}), 0), "no layer 3"),
    (lambda: with_effects(classic({}), classic({})), "no effects"),
    (lambda: with_cords(classic({}), 0, classic({}), 0), "share their cords"),
    (lambda: with_cords(preset({}), 0, preset({}), None), "two of a kind"),
])  # fmt: skip
def test_what_does_not_fit_is_explained(mix, message):
    with pytest.raises(CordwrightError, match=message):
        mix()
