"""Undoing a recall that did not go in one piece."""

from datetime import timedelta

import pytest

from cordwright.devices.dp4.preset import Type
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.registry import DRIVERS
from cordwright.errors import CordwrightError
from cordwright.library.snapshots import snapshot_folder
from cordwright.library.snapshots.undo import finish_undo, keep_undo, last_undo
from tests.library.snapshots import racks
from tests.library.snapshots.racks import carried_out, compared, edit, snapshot_of, song_unit, titles


async def broken_off(snapshot, unit, is_time):
    """The cable is pulled as soon as that is true, and plugged in again afterwards."""
    recall, receive = await compared(snapshot, unit), unit.receive
    await recall.look_again()
    undo = await keep_undo(snapshot, [recall])
    unit.receive = lambda data, now: is_time() or receive(data, now)
    with pytest.raises(CordwrightError):
        await recall.write()
    del unit.receive
    return await finish_undo(undo, [recall])


def names(unit):
    return [unit.memory.preset(Slot(number)).name for number in (0, 1)]


async def half_recalled():
    unit = song_unit()
    edit(unit, 1, {racks.LINK: -1})
    snapshot = await snapshot_of(unit)
    edit(unit, 0, name="pad:New")
    edit(unit, 1, name="bas:New")
    return snapshot, unit, await broken_off(snapshot, unit, lambda: names(unit)[0] != "pad:New")


async def test_a_recall_or_an_undo_that_is_run_again_is_finished_and_counts_as_one():
    snapshot, unit, _ = await half_recalled()
    await carried_out(snapshot, await compared(snapshot, unit))
    assert len(snapshot_folder.listed()[0]) == 1
    await broken_off(last_undo(), unit, lambda: names(unit)[0] == "pad:New")
    await carried_out(last_undo(), await compared(last_undo(), unit))
    assert names(unit) == ["pad:New", "bas:New"]
    assert [each.name for _, each in snapshot_folder.listed()[0]] == ["Before an undo", 'Before recalling "Song"']
    assert last_undo().name == "Before an undo"


@pytest.mark.parametrize("since", ["a sound was saved", "a day has passed", "it was finished"])
async def test_a_later_recall_has_an_undo_of_its_own(since):
    snapshot, unit, (path, first) = await half_recalled()
    if since == "a sound was saved":
        edit(unit, 0, name="pad:Newest")
    elif since == "a day has passed":
        snapshot_folder.put(path, first._replace(date=first.date - timedelta(days=1)))
    else:
        snapshot_folder.put(path, first._replace(is_unfinished=False))
    second = await keep_undo(snapshot, [await compared(snapshot, unit)])
    assert second.path != path
    assert ("pad:Newest" in [each.patch.name for each in last_undo().units[0].pieces]) == (since == "a sound was saved")


async def test_the_undo_has_a_dp4s_borrowed_slot_unless_that_was_put_back():
    unit = DRIVERS["dp4"].virtual("dp4")
    snapshot, store = await snapshot_of(unit), unit.store
    store.change(1, 1, 12)
    later, own = store.buffer, store.ram[Type.CONFIG][49]
    await broken_off(snapshot, unit, lambda: store.ram[Type.CONFIG][49] != own)
    await carried_out(snapshot, await compared(snapshot, unit))
    await carried_out(last_undo(), await compared(last_undo(), unit))
    assert (store.buffer, store.ram[Type.CONFIG][49]) == (later, own)
    assert titles((await carried_out(snapshot, await compared(snapshot, unit))).units[0]) == ["Edit buffer"]
