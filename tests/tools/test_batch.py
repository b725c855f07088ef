import pytest

from cordwright.devices.proteus1.protocol.records import Preset as ClassicPreset
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.preset import AUDITY
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.devices.registry import ANATOMIES
from cordwright.library.files import read_path
from cordwright.model.parameter import Address
from cordwright.tools.batch import BatchEdit, BatchError, Operation, find_target, targets
from cordwright.tools.batch_scales import scale_of

MODERN, CLASSIC = ANATOMIES["proteus2000"], ANATOMIES["proteus1"]


def sound(values=()):
    """Only layers 1 and 3 have instruments. ``values`` are for layer 1."""
    instruments = {Address(1409, layer): number for layer, number in enumerate((1, 0, 2, 0))}
    changes = {Address(id, 0): value for id, value in dict(values).items()}
    return preset_patch(PresetDump(demo_preset(0).with_values(instruments | changes)))


def edit(name, operation, typed, *layers, anatomy=MODERN, **options):
    return BatchEdit(anatomy, find_target(anatomy, name), Operation(operation), typed, layers or None, **options)


def changed(anatomy, before, after):
    old, new = anatomy.values(before), anatomy.values(after)
    return {at: new[at] for at in old if old[at] != new[at]}


@pytest.mark.parametrize(
    ("name", "operation", "typed", "values", "after", "remark"),
    [
        ("volume", "add", "-3 dB", {1410: -5}, "-8 dB", ""),
        ("volume", "add", "6", {1410: 8}, "+10 dB", "Clipped"),
        ("volume", "set", "-200", {1410: -96}, "-96 dB", "Clipped: already at the limit"),
        ("pan", "add", "10L", {1411: 4}, "6L", ""),
        ("pan", "scale", "-1", {1411: 20}, "20L", ""),
        ("pan", "set", "centre", {1411: 20}, "Centre", ""),
        ("chorus", "add", "5", {1427: 0}, "5", ""),
        ("LFO 1 rate", "scale", "200%", {1665: 24}, "2.07 Hz", ""),
        ("LFO 1 rate", "add", "-5 Hz", {1665: 24}, "0.08 Hz", "Clipped"),
        ("LFO 1 rate", "add", "1", {1665: -10}, "1/4", "1/4 is not on the scale"),
        ("LFO 1 rate", "set", "1/8t", {1665: 24}, "1/8t", ""),
        ("glide rate", "set", "40 ms", {1432: 0}, "0.040 s", ""),
        ("filter-frequency", "set", "20 kHz", {1537: 0, 1538: 9}, "20000 Hz", ""),
        ("filter frequency", "set", "20k", {1537: 16, 1538: 9}, "10000 Hz", "Clipped"),
        ("filter frequency", "set", "2 kHz", {1537: 127, 1538: 9}, "9", "Not in use: Filter type is Off"),
        ("key low", "add", "24", {1413: 48, 1415: 60}, "C3", "Clipped"),
        ("solo mode", "set", "fingered", {1437: 0}, "Fingered glide", ""),
    ],
)
def test_values_are_typed_and_changed_in_the_units_terms(name, operation, typed, values, after, remark):
    (outcome,) = edit(name, operation, typed, 0).preview(sound(values))
    assert (outcome.after, outcome.remark) == (after, remark)


@pytest.mark.parametrize(
    "words",
    [
        ("volume", "set", "loud"), ("volume", "set", ""), ("volume", "add", "3 Hz"), ("volume", "scale", "50%"),
        ("pan", "scale", "nan"), ("pan", "add", "centre"), ("filter type", "add", "1"), ("filter type", "set", "zzz"),
        ("instrument", "set", "1"), ("volume", "set", "0", 4),
    ],
)  # fmt: skip
def test_what_makes_no_sense_is_refused(words):
    with pytest.raises(BatchError):
        edit(*words)


def test_only_sounding_layers_change_unless_the_others_are_asked_for():
    def layers(*chosen, **options):
        after = edit("volume", "set", "-33", *chosen, **options).applied(sound())
        return [at.part for at in changed(MODERN, sound(), after)]

    assert (layers(), layers(1, 2), layers(1), layers(1, 2, silent_too=True)) == ([0, 2], [2], [], [1, 2])


def test_a_preset_that_lacks_the_parameter_is_left_as_it_is():
    audity, classic = preset_patch(PresetDump(demo_preset(0).in_layout(AUDITY))), ClassicPreset.blank().to_patch(64)
    batch = edit("controller M", "set", "5")
    for patch in (audity, classic):
        assert batch.preview(patch)[0].remark.startswith("Does not have it")
        assert batch.applied(patch) is patch


def test_a_classic_layer_parameter_is_one_choice_for_both_layers():
    before = ClassicPreset.blank().with_values({Address(23): 1, Address(41): 2, Address(45): 50}).to_patch(64)
    after = edit("volume", "scale", "50%", anatomy=CLASSIC).applied(before)
    assert changed(CLASSIC, before, after) == {Address(27): 55, Address(45): 25}


@pytest.mark.parametrize("anatomy", [MODERN, CLASSIC])
def test_every_scale_rises_so_that_adding_goes_the_right_way(anatomy):
    for target in filter(lambda each: each.is_amount, targets(anatomy)):
        governor = anatomy.table.get(target.parameter.governor)
        for governing in [option.value for option in governor.options] if governor and governor.options else [0]:
            amounts = list(scale_of(target.parameter, governing).amounts.values())
            assert amounts == sorted(amounts), target.name


@pytest.mark.parametrize(
    "file", ["proteus2000/banks/audity-xtrem.syx", "proteus2000/banks/command-station-b-3.syx", "proteus1/PR2_BRAS.SYX"]
)
def test_nothing_else_changes_in_real_presets(corpus, file):
    (contents,) = read_path(corpus.parent / file)
    anatomy, count = ANATOMIES[contents.patches[0].family], 0
    for target, patch in zip(targets(anatomy), contents.patches * 3, strict=False):
        words = (
            (Operation.ADD, "7")
            if target.is_amount
            else (Operation.SET, target.parameter.text(target.parameter.maximum))
        )
        after = BatchEdit(anatomy, target, *words).applied(patch)
        changes, old = changed(anatomy, patch, after), anatomy.values(patch)
        assert set(changes) <= set(target.addresses)
        assert all(map(target.parameter.knows, changes.values()))
        assert anatomy.with_values(after, {at: old[at] for at in changes}).data == patch.data
        if target.is_amount:
            assert BatchEdit(anatomy, target, Operation.ADD, "0").applied(patch) is patch
        count += bool(changes)
    assert count > len(targets(anatomy)) / 2
