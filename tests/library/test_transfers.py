import asyncio

import pytest

from cordwright.devices.proteus2000.banks import UnitBanks
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol import preset as layouts
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.reading import decode_preset, preset_patch
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.errors import CordwrightError
from cordwright.library.copies import CopyName, is_in_history, keep_copy
from cordwright.library.files import read_path
from cordwright.library.plans import plan_restore
from cordwright.library.transfers import ReadTransfer
from cordwright.midi.cable import Faults
from cordwright.midi.errors import NoReplyError
from cordwright.midi.framing import find_sysex
from cordwright.model.parameter import Address
from tests.clock import until
from tests.rig import ask, background, connect, is_request


def bank(count):
    presets = (demo_preset(71 - n).in_layout(layouts.PROTEUS_2000) for n in range(count))
    return [preset_patch(PresetDump(preset, m.Slot(n))) for n, preset in enumerate(presets)]


async def unit_and_rig(*arguments):
    rig = await connect(*arguments)
    await rig.client.read_preset()
    return UnitBanks(rig.client), rig


@pytest.mark.parametrize("seed", range(6))
async def test_restore_and_backup_are_exact_over_a_link_that_spoils_one_message_in_twenty(seed):
    unit, rig = await unit_and_rig()
    rig.cable.faults = Faults(lose=0.025, corrupt=0.025)
    rig.cable._random.seed(seed)
    writing, _ = await plan_restore(unit, "bank", bank(64))
    await writing.run(unit)
    reading = ReadTransfer(writing.places)
    await reading.run(unit)
    assert (writing.is_complete, reading.report()) == (True, ["64 of 64 read."])
    assert reading.data() == b"".join(patch.data for patch in bank(64))


async def test_a_backup_only_asks_and_can_be_played_back_by_any_tool():
    unit, rig = await unit_and_rig("xl7")
    reading = ReadTransfer((unit.banks[0], number) for number in range(3))
    await reading.run(unit)
    assert all(map(is_request, rig.sent))
    _, other = await unit_and_rig("xl7", bank(3))
    assert ask(other.unit, *(frame.message for frame in find_sysex(reading.data()))) == []  # no handshake
    assert [other.unit.memory.preset(m.Slot(n)) for n in range(3)] == [demo_preset(n) for n in range(3)]


async def test_a_slot_that_is_already_right_is_not_written_and_the_others_are_kept_first(home):
    unit, rig = await unit_and_rig()
    old = rig.unit.memory.preset(m.Slot(1))
    writing, _ = await plan_restore(unit, "bank", [preset_patch(PresetDump(demo_preset(0), m.Slot(0))), bank(2)[1]])
    await writing.run(unit)
    assert (writing.report(), rig.unit.memory.flash_writes) == (["2 of 2 done: 1 written, 1 already the same."], 1)
    ((kept,),) = [contents.patches for contents in read_path(home / "copies")]
    assert (kept.number, decode_preset(kept.data).preset) == (1, old)


async def test_a_slot_that_fails_is_named_and_the_rest_are_written():
    unit, rig = await unit_and_rig()
    write = rig.unit.memory.write
    rig.unit.memory.write = lambda number, preset: number == 1 or write(number, preset)
    writing, _ = await plan_restore(unit, "bank", bank(3))
    await writing.run(unit)
    assert writing.report()[0].startswith("2 of 3 done")
    assert writing.report()[1].startswith("User 001 failed")


async def test_a_write_that_lands_in_the_wrong_slot_is_put_right_or_reported():
    unit, rig = await unit_and_rig()
    write, wrong = rig.unit.memory.write, {1: 0, 2: 130}
    rig.unit.memory.write = lambda number, preset: write(wrong.pop(number, number), preset)
    writing, _ = await plan_restore(unit, "bank", bank(3))
    await writing.run(unit)
    assert [rig.unit.memory.preset(m.Slot(n)).name for n in range(3)] == [patch.name for patch in bank(3)]
    assert any(line.startswith("Check User 130") for line in writing.report())


async def test_it_resumes_after_a_cancel_and_after_losing_the_unit():
    unit, rig = await unit_and_rig()
    writing, _ = await plan_restore(unit, "bank", bank(12))
    seen = []
    running = background(writing.run(unit, seen.append))
    await until(lambda: len(writing.done) == 3)
    await asyncio.sleep(0.1)
    running.cancel()
    assert (seen[11].compared, seen[-1].seconds_left) == (11, pytest.approx(9 * 2.1, rel=0.05))
    await asyncio.wait([running])
    rig.cable.faults.silence = True
    with pytest.raises(NoReplyError):
        await writing.run(unit)
    assert "8 not tried" in writing.report()[0]
    rig.cable.faults.silence = False
    await writing.run(unit)
    assert (writing.is_complete, rig.unit.memory.flash_writes) == (True, 12)


@pytest.mark.parametrize("number", [-1, 0, 512])
async def test_a_file_with_a_slot_that_cannot_be_is_refused_before_any_write(number):
    unit, rig = await unit_and_rig()
    patches = [*bank(2), preset_patch(PresetDump(demo_preset(0), m.Slot(number)))]
    with pytest.raises(CordwrightError, match="nothing was written"):
        await plan_restore(unit, "bank", patches)
    assert all(map(is_request, rig.sent))
    assert [number for _, number in (await plan_restore(unit, "bank", patches, start=9)).writing.places] == [9, 10, 11]


async def test_presets_are_converted_on_the_way_and_what_is_lost_or_lacking_is_said():
    unit, _ = await unit_and_rig()
    preset = demo_preset(0).with_values({Address(967): 80, Address(1921, 0): 45, Address(1439, 0): 14})
    writing, remarks = await plan_restore(unit, "bank", [preset_patch(PresetDump(preset, m.Slot(4, 14)))])
    assert remarks == [
        "The Proteus 2000 lacks XL-7 / X-Lead 2 (ROM 14), which is needed by 1 of these.",
        '004 "pad:Slow Harbour" loses Controller M (80); the effect of cords with MIDI N.',
    ]
    (patch,) = writing.patches.values()
    assert (len(patch.data), decode_preset(patch.data).slot) == (1614, m.Slot(4, 0))


async def test_a_restore_to_other_slots_tells_of_the_links_that_do_not_follow():
    unit, _ = await unit_and_rig()
    linking = demo_preset(0).with_values({Address(1281): 1, Address(1299): 0, Address(1290): 40, Address(1300): 0})
    patches = [preset_patch(PresetDump(linking.in_layout(layouts.PROTEUS_2000), m.Slot(0))), bank(2)[1]]
    assert (await plan_restore(unit, "file", patches, start=0)).remarks == []
    (remark,) = (await plan_restore(unit, "file", patches, start=100)).remarks
    assert remark.startswith('"pad:Slow Harbour" still links to slot 001, though that sound goes to 101.')


@pytest.mark.parametrize("unit", ["Top slot synth", "🎹" * 40, f"XL-7 (ID 0) on {'Interface ' * 12}Out B"])
def test_a_copy_is_in_history_with_its_unit_whatever_that_is_called(unit):
    data = bank(1)[0].data
    other, copy = (keep_copy("slot 003 pad:Slow", data, each) for each in (f"{unit} 2", unit))
    assert other != copy == keep_copy("slot 003 pad:Slow", data, unit)
    _, told, place = CopyName.of(copy.name)
    assert (is_in_history(copy.name), told[:5], told[-5:], place) == (True, unit[:5], unit[-5:], "slot 003")
    assert CopyName.of("2026-01-02 03.04.05 XL-7 slot 003 pad_Slow 290bdf91.syx")[:2] == ("2026-01-02 03.04.05", "XL-7")


def test_a_replaced_slot_is_in_history_though_a_file_of_the_same_bytes_has_been_kept():
    data = bank(1)[0].data
    as_a_file, as_a_slot = keep_copy("one.syx", data), keep_copy("XL-7 slot 000 pad", data)
    assert as_a_file != as_a_slot == keep_copy("XL-7 slot 001 pad", data)
    assert " slot " in as_a_slot.name and as_a_slot.read_bytes() == data
