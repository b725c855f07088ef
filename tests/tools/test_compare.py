import random
from dataclasses import replace

import pytest

from cordwright.devices.proteus1.protocol.records import Preset as ClassicPreset
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.preset import AUDITY, COMMAND_STATION, Layout
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.devices.registry import FAMILIES
from cordwright.library.files import read_path
from cordwright.model.parameter import Address
from cordwright.tools.compare import differences, grouped, verdict
from cordwright.tools.compare_banks import BankEntry, compare_banks, held_in

SOUND = demo_preset(0)


def patch(preset, **dump):
    return preset_patch(PresetDump(preset, **dump))


def told(before, after):
    return [line[:3] for line in differences(patch(before), patch(after))]


def bank(*presets):
    return [BankEntry(patch(preset, slot=Slot(n)), n) for n, preset in enumerate(presets)]


def results(before, after, **options):
    pairs = compare_banks(before, after, **options)
    return [(verdict, old and old.number, new and new.number) for verdict, old, new in pairs]


def test_the_slot_device_and_packets_are_not_part_of_a_sound():
    assert differences(patch(SOUND), patch(SOUND, slot=Slot(9), device=3, packet_size=100, closed_loop=True)) == []


def test_a_cord_and_an_instrument_are_each_one_line_in_the_units_terms():
    cord = dict(zip((Address(id, 0) for id in (1921, 1922, 1923)), (0, 0, 0), strict=True))
    before = SOUND.with_values(
        cord | {Address(1409, 0): 5, Address(1439, 0): 4, Address(1411, 3): 0, Address(1409, 3): 0}
    )
    changes = {Address(1921, 0): 96, Address(1922, 0): 48, Address(1923, 0): 7, Address(1439, 0): 14}
    after = before.with_values(changes | {Address(1411, 3): -20, Address(1154): 77})
    lines = differences(patch(before), patch(after), lambda rom, number: "Piano" if rom == 4 else None)
    groups = grouped(lines, "proteus2000")
    assert list(groups) == ["", "Layer 1", "Layer 4"]
    assert [(line.label, line.before, line.after) for line in groups["Layer 1"] + groups["Layer 4"]] == [
        ("Instrument", "Piano (CMPSR 5)", "XL-7 5"),
        ("Cord 1", "Off → Off 0", "LFO 1 ~ → Pitch +7"),
        ("Pan", "Centre", "20L"),
    ]
    assert [line.is_heard for line in groups["Layer 1"] + groups["Layer 4"]] == [True, True, False]


def test_a_value_that_one_layout_lacks_counts_only_if_it_is_used():
    old = SOUND.in_layout(AUDITY)
    new = old.in_layout(COMMAND_STATION)
    assert told(old, new) == []
    assert told(old, new.with_values({Address(967): 64})) == [("Controller M", "not in this model", "64")]
    assert verdict(differences(patch(old), patch(old.in_layout(Layout(52, 18, layers=5))))) == "changed"


def test_no_byte_of_a_preset_can_differ_unnoticed():
    longer = replace(SOUND, data=SOUND.data + b"\x01\x02")  # more than its counts announce
    for place in (*range(0, len(longer.data), 7), len(longer.data) - 1):
        data = bytearray(longer.data)
        data[place] ^= 1
        assert len(told(longer, replace(longer, data=bytes(data)))) == 1, place
    assert results(bank(SOUND), bank(longer)) == [("changed", 0, 0)]


def test_every_word_of_a_classic_preset_is_compared_and_has_its_layer():
    blank = ClassicPreset.blank()
    for at in blank:
        (line,) = differences(blank.to_patch(64), blank.with_values({at: blank[at] + 1}).to_patch(70))
        assert line.before != line.after
        assert line.part == ("Primary" if 23 <= at.id < 41 else "Secondary" if 41 <= at.id < 59 else "")
    assert differences(blank.to_patch(64), patch(SOUND))[0].name == "Kind"


def test_each_slot_of_a_bank_is_accounted_for():
    a, b, c, d, e, f, g = map(demo_preset, range(7))
    quieter = c.with_values({Address(1410, 0): -50})
    assert results(bank(a, b, c, d, e, f), bank(a, b.with_name("New"), quieter, e, g)) == [
        ("same", 0, 0), ("renamed", 1, 1), ("changed", 2, 2),
        ("removed", 3, None), ("moved", 4, 3), ("added", None, 4), ("removed", 5, None),
    ]  # fmt: skip
    assert results(bank(a, c), bank(quieter, a)) == [("changed", 1, 0), ("moved", 0, 1)]
    assert results(bank(a, b), bank(g, b, a), by_slot=False) == [("added", None, 0), ("same", 1, 1), ("same", 0, 2)]


def test_every_patch_is_in_exactly_one_pair():
    chance, sounds = random.Random(1), [demo_preset(n).with_name(name) for n in range(3) for name in "ab"]
    for _ in range(40):
        before, after = (bank(*chance.choices(sounds, k=chance.randrange(7))) for _ in "ab")
        found = results(before, after)
        for side, column in ((before, 1), (after, 2)):
            assert sorted(row[column] for row in found if row[column] is not None) == list(range(len(side)))


@pytest.mark.parametrize("folder", ["proteus1", "dp4", "yamaha", "proteus2000/single", "proteus2000/arps"])
def test_real_dumps_of_every_kind_are_told_apart(corpus, folder):
    held = held_in(read_path(corpus.parent / folder))
    assert {pair.verdict for pair in compare_banks(held, held)} == {"same"}
    for kind in {each.patch.kind for each in held}:
        first, *others = [each.patch for each in held if each.patch.kind == kind][:8]
        family = FAMILIES[first.family]
        for other in others:
            is_changed = family.facts(first).sound != family.facts(other).sound
            assert (verdict(differences(first, other)) == "changed") == is_changed
        if family.name_length(first):
            assert verdict(differences(first, family.renamed(first, "Zz"))) == "renamed"


def test_a_setups_values_are_named_and_its_name_is_one_line(corpus):
    (old,), (new,) = (held_in(read_path(corpus / "single" / f"{name}-setup.syx")) for name in ("audity", "xl7"))
    lines = differences(old.patch, FAMILIES["proteus2000"].renamed(new.patch, "Stage"))
    assert [line[:3] for line in lines if "name" in line.name.lower()] == [("Name", "User Setup", "Stage")]
    assert any("tempo" in line.name.lower() and line.before.startswith("120") for line in lines)
