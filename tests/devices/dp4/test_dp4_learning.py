"""CORDWRIGHT_SHUFFLES=0-63 runs the seeded tests on those seeds."""

import asyncio
import os
import random
import re
from functools import partial

import pytest

from cordwright.devices.dp4 import codec, layout_store, learning
from cordwright.devices.dp4.borrowed_buffer import put_back
from cordwright.devices.dp4.dumps import dump_in, preset_in
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import Layout, NoPlace, storable
from cordwright.devices.dp4.learning import learn
from cordwright.devices.dp4.messages import Code, ParameterChange
from cordwright.devices.dp4.preset import BLOCKS, Type
from cordwright.devices.dp4.tables import UNKNOWN
from cordwright.devices.dp4.virtual.arrangement import block, cells, layout
from cordwright.devices.dp4.virtual.quirks import Quirks
from cordwright.devices.dp4.virtual.unit import VirtualUnit
from cordwright.errors import CordwrightError
from cordwright.library import safety
from cordwright.library.copies import copies_folder
from cordwright.midi.cable import Faults
from cordwright.midi.errors import NotPutBackError
from cordwright.model.footprint import Area
from tests.clock import now, until
from tests.devices.dp4.rig import connect, read


def seeds(usual):
    first, _, last = os.environ.get("CORDWRIGHT_SHUFFLES", usual).partition("-")
    return range(int(first), int(last or first) + 1)


def shuffled(seed, preset=0):
    unit = VirtualUnit(quirks=Quirks(shuffle=seed % 64))
    unit.store.load(unit.store.ram[Type.CONFIG][preset % 50])
    return unit


def everything_in(unit):
    store = unit.store
    return bytes(store.buffer), store.active, bytes(store.system), [[*bank] for bank in store.ram.values()]


def truth(seed, number):
    """But for the limits of a parameter that might be anything, which are not safe to try."""
    whole = layout(seed % 64, number)
    parameters = list(whole.parameters)
    for entry in (each for each in whole.listed.parameters if each.scale == UNKNOWN):
        if place := whole.places.get(entry.number):
            values = storable(place.width, place.is_signed)
            parameters[entry.number - 1] = place._replace(minimum=values[0], maximum=values[-1])
    return Layout(number, tuple(parameters))


def assert_exact(report, seed):
    assert report.learnt == [truth(seed, each.number) for each in report.learnt]
    stored = layout_store.for_firmware(Firmware(seed=seed % 64)).known
    assert all(stored[each.number] == (each if seed % 64 else layout(0, each.number)) for each in report.learnt)


@pytest.mark.parametrize("seed", seeds("1-8"))
@pytest.mark.parametrize("faults", [{}, {"corrupt": 0.05}], ids=["clean", "spoilt"])
async def test_the_shuffled_layout_is_learnt_exactly_and_the_unit_is_as_it_was(seed, faults):
    rig = connect(unit=shuffled(seed, seed), faults=Faults(**faults, seed=seed))
    before = everything_in(rig.unit)
    report = await learn(rig.client, safety, again=True)
    assert {each.number for each in report.learnt} == set(rig.unit.store.edit_buffer.algorithms)
    assert_exact(report, seed)
    assert everything_in(rig.unit) == before


def changes(rig):
    return [each for each in map(codec.decode, rig.sent) if isinstance(each, ParameterChange)]


def holding(*algorithms, seed=0):
    """From unit A on; the rest have no effect."""
    unit = shuffled(seed)
    for place, number in enumerate([*algorithms, 0, 0, 0, 0][:4]):
        unit.store.buffer[BLOCKS[place] : BLOCKS[place] + 34] = block(seed, number, random.Random(place))
    return unit


def only_these(monkeypatch, *numbers):
    monkeypatch.setattr(learning, "CATEGORIES", numbers)


def altered(unit, change):
    """``change`` is given the store's own way with a Parameter Change, and then its arguments."""
    unit.store.change = partial(change, unit.store.change)
    return unit


@pytest.mark.parametrize("seed", seeds("2"))
async def test_all_algorithms_are_learnt_with_the_same_guarantee(seed, monkeypatch):
    wanted = set(learning.CATEGORIES) if "CORDWRIGHT_SHUFFLES" in os.environ else {17, 29, 32, 41, 43, 44}
    only_these(monkeypatch, *sorted(wanted))
    rig, shares = connect(unit=shuffled(seed, seed), faults=Faults(corrupt=0.02, seed=seed)), []
    before = everything_in(rig.unit)
    report = await learn(
        rig.client, safety, everything=True, again=True, on_progress=lambda share, _: shares.append(share)
    )
    assert ({each.number for each in report.learnt} >= wanted, report.left_out) == (True, {})
    assert_exact(report, seed)
    assert everything_in(rig.unit) == before
    assert (shares, shares[-1]) == (sorted(shares), pytest.approx(1, abs=0.1))


async def test_no_unit_is_given_another_algorithm_unless_all_its_bytes_can_be_set_again(monkeypatch):
    only_these(monkeypatch, 15, 43)
    rig = connect(unit=holding(seed=3))
    for start in BLOCKS[:3]:
        rig.unit.store.buffer[start + 5] = 99
    before = everything_in(rig.unit)
    report = await learn(rig.client, safety, everything=True)
    assert (15 in {each.number for each in report.learnt}, 43 in report.left_out) == (True, True)
    assert {each.group for each in changes(rig) if each.parameter == 0} == {3}
    assert everything_in(rig.unit) == before


async def test_a_copy_comes_first_and_each_parameter_is_back_before_the_next_is_touched():
    def watch(change, group, parameter, value):
        assert original.data in [
            dump_in(each).data for path in copies_folder().iterdir() for each in read(path.read_bytes())
        ]
        if [(group, parameter)] != last:
            assert unit.store.edit_buffer == original
        last[:] = [(group, parameter)]
        return change(group, parameter, value)

    unit, last = altered(holding(23, seed=5), watch), []
    original, rig = unit.store.edit_buffer, connect(unit=unit)
    await learn(rig.client, safety)
    assert rig.client.footprint.replaces == Area.CONTROLS
    assert {message[5] for message in rig.sent if message[1] == 0x0F} <= {0x01, 0x13, 0x15}


async def test_nothing_is_changed_if_no_copy_can_be_kept(home):
    home.mkdir()
    copies_folder().write_text("in the way")
    rig = connect(unit=shuffled(1))
    with pytest.raises(CordwrightError, match="Could not"):
        await learn(rig.client, safety)
    assert changes(rig) == []


async def test_what_is_loud_or_builds_up_is_only_ever_given_gentle_values():
    def watch(change, group, parameter, value):
        code, entry = change(group, parameter, value), layouts.entry(original, (group, parameter))
        if code == Code.DONE and value != layouts.value(original, (group, parameter)):
            taken.setdefault(entry.title, []).append(value)
        return code

    unit, taken = altered(holding(9, 13, 3, 24), watch), {}
    original, layouts = unit.store.edit_buffer, layout_store.for_firmware(Firmware(seed=0))
    await learn(connect(unit=unit).client, safety, again=True)
    levels = [title for title in taken if re.search("Mix|Volume|[Ll]evel|Regen$|Feedback|[Dd]ecay|[Ss]end|: Q", title)]
    assert len(levels) > 20
    assert {value for title in levels for value in taken[title]} <= {-9, 9, 1, 3}
    assert max(value for title in taken if re.search("[Gg]ain", title) for value in taken[title]) < -20
    assert 1834 in taken["Tap 1: Time"]


@pytest.mark.parametrize("after", [0.3, 0.55, 1.2, 3.33, 7.1, 13.9, 22.05, 26.5])
async def test_a_cancel_at_any_moment_leaves_the_unit_as_it_was(after, monkeypatch):
    only_these(monkeypatch, 23, 43, 44)
    rig = connect(unit=holding(15, seed=9))
    before, task = everything_in(rig.unit), asyncio.create_task(learn(rig.client, safety, everything=True))
    await asyncio.sleep(after)
    for _ in range(2):
        task.cancel()
        await asyncio.sleep(0.05)
    await asyncio.wait([task])
    assert (task.cancelled(), everything_in(rig.unit)) == (True, before)


async def half_way(unit, **options):
    """Stops while parameter 4 of unit A is away from its own value."""
    rig, held = connect(unit=unit), unit.store.value(0, 4)
    rig.before, rig.task = everything_in(unit), asyncio.create_task(learn(rig.client, safety, again=True, **options))
    await until(lambda: unit.store.value(0, 4) != held)
    return rig


async def test_learning_carries_on_when_a_pulled_cable_comes_back():
    said = []
    rig = await half_way(holding(23, seed=4), on_progress=lambda _, words: said.append(words))
    rig.cable.faults.silence = True
    await asyncio.sleep(25)
    rig.cable.faults.silence = False
    assert_exact(await rig.task, 4)
    assert (everything_in(rig.unit), any("Check its cables" in words for words in said)) == (rig.before, True)


@pytest.mark.parametrize("how", ["cable", "port", "cable and cancel"])
async def test_a_unit_that_stays_away_is_reported_with_the_copy_and_can_be_put_back_later(how):
    rig = await half_way(holding(23, seed=4))
    rig.client.link.port.lost.emit() if how == "port" else setattr(rig.cable.faults, "silence", True)
    if "cancel" in how:
        rig.task.cancel()
    with pytest.raises(NotPutBackError, match="What differs: perhaps Unit A, Flanger: Width") as caught:
        await rig.task
    (copy,) = (path for path in copies_folder().iterdir() if str(path) in str(caught.value))
    assert (now() < 60, everything_in(rig.unit) != rig.before) == (True, True)
    await put_back(connect(unit=rig.unit).client, safety, dump_in(*read(copy.read_bytes())), copy, print)
    assert everything_in(rig.unit) == rig.before


async def test_a_preset_that_is_chosen_at_the_unit_meanwhile_is_left_alone():
    rig = await half_way(holding(23, seed=4))
    rig.unit.store.load(chosen := rig.unit.store.ram[Type.CONFIG][8])
    with pytest.raises(NotPutBackError, match="Another preset was chosen"):
        await rig.task
    found = rig.unit.store.edit_buffer
    assert (found.name, found.algorithms, found.data[BLOCKS[1] :]) == (
        chosen.name,
        chosen.algorithms,
        chosen.data[BLOCKS[1] :],
    )


@pytest.mark.parametrize("stray", [(0, 0, 3), (0, 0, 43), (2, 4, 1), (0, 6, 9), (4, 4, 1), (4, 0, 2), (5, 4, 1)])
async def test_a_change_that_goes_astray_is_mended(stray):
    rig = await half_way(holding(23, 15, 12, seed=6))
    assert rig.unit.store.change(*stray) == Code.DONE
    assert_exact(await rig.task, 6)
    assert everything_in(rig.unit) == rig.before


def _drops_the_high_byte(change, group, parameter, value):
    low = value & 0xFF
    return change(group, parameter, low - 256 * (low > 127 and parameter == 6))


def _refuses_a_meter(change, group, parameter, value):
    return Code.BAD_ARGUMENT if (group, parameter) == (0, 4) else change(group, parameter, value)


def _stores_a_curve(change, group, parameter, value):
    is_curved = (group, parameter) == (0, 4) and value >= 0
    return change(group, parameter, value + value * value // 200 + 5 if is_curved else value)


def _stretches_to_127(change, group, parameter, value):
    return change(group, parameter, value * 127 // 99 if (group, parameter) == (0, 4) else value)


def _bends_above_40(change, group, parameter, value):
    return change(group, parameter, 20 + value // 2 if (group, parameter) == (0, 4) and 40 < value < 128 else value)


def _scrambles(change, group, parameter, value):
    return change(group, parameter, value * 37 % 128 if (group, parameter) == (0, 4) and 0 <= value < 128 else value)


def _pushes_another(change, group, parameter, value):
    if (code := change(group, parameter, value)) == Code.DONE and (group, parameter) == (0, 4) and value < 20:
        change(0, 5, 0)
    return code


@pytest.mark.parametrize(
    ("way", "fourth"),
    [
        (_drops_the_high_byte, None),
        (_refuses_a_meter, NoPlace.METER),
        *((way, NoPlace.RECODED) for way in (_stores_a_curve, _stretches_to_127, _bends_above_40, _scrambles)),
        (_pushes_another, NoPlace.SEVERAL),
    ],
)
async def test_an_awkward_parameter_is_handled_or_stays_unknown(way, fourth):
    rig = connect(unit=altered(holding(23), way))
    rig.unit.store.change(0, 4, 70)
    before, expected = everything_in(rig.unit), list(layout(0, 23).parameters)
    expected[3] = fourth or expected[3]
    report = await learn(rig.client, safety, again=True)
    assert (list(report.learnt[0].parameters), everything_in(rig.unit)) == (expected, before)


async def test_an_algorithm_that_is_not_as_the_table_says_is_counted_and_has_no_limit_tried():
    unit = holding(23)
    unit.store.buffer[BLOCKS[0] : BLOCKS[0] + 34] = b"\x17" + block(0, 9)[1:]  # a Flanger in name only
    unit.store.cell = lambda group, number: cells(0, 0 if group else 9).get(number)
    rig, held = connect(unit=unit), {number: unit.store.value(0, number) for number in cells(0, 9)}
    learnt = (await learn(rig.client, safety, again=True)).learnt[0]
    assert [each[:3] for each in learnt.parameters] == [each[:3] for each in layout(0, 9).parameters]
    sent = {
        each.value for each in changes(rig) if each.group == 0 and held.get(each.parameter, each.value) != each.value
    }
    assert (learnt.algorithm.parameters[2].title, sent <= {-9, 0, 1, 2, 3, 9, 267}) == ("Parameter 3", True)


async def test_a_value_that_the_unit_will_not_take_back_stops_learning_and_is_named():
    rig = connect(unit=holding(23, seed=4))
    offset = layout(4, 23).places[4].offset
    rig.unit.store.buffer[BLOCKS[0] + offset] = 200
    with pytest.raises(NotPutBackError, match=rf"Unit A, Byte {offset} \(not learnt\) is \d+, not 200"):
        await learn(rig.client, safety)
    assert 5 not in {each.parameter for each in changes(rig)}
    assert layout_store.for_firmware(Firmware(seed=4)).known == {}


async def test_a_unit_that_takes_a_place_in_its_menu_for_the_algorithm_is_put_back(monkeypatch):
    only_these(monkeypatch, 23)
    rig = connect(
        unit=altered(
            holding(15, 0, 28, seed=4),
            lambda change, group, number, value: change(group, number, value + (group < 4 and number == 0)),
        )
    )
    before = everything_in(rig.unit)
    with pytest.raises(CordwrightError, match=r"loads another algorithm .* The edit buffer is as it was"):
        await learn(rig.client, safety, everything=True)
    assert everything_in(rig.unit) == before


async def test_a_real_dump_in_the_virtual_unit_comes_through_and_stays_unread(corpus):
    (real,) = read(next((corpus.parent / "dp4").glob("*.syx")).read_bytes())
    rig = connect(unit=VirtualUnit([real], Quirks(shuffle=0)))
    await learn(rig.client, safety, again=True)
    assert rig.unit.store.edit_buffer == preset_in(real)
    assert layout_store.for_preset(preset_in(real), rig.client.system_version).known == {}


async def test_a_spoilt_identity_reply_does_not_file_a_virtual_layout_as_a_real_one():
    rig = connect(unit=holding(seed=4))
    rig.client.system_version = Firmware("1.15")
    assert (await learn(rig.client, safety)).firmware == Firmware(seed=4)
    assert layout_store.for_firmware(Firmware("1.15")).known == {}
