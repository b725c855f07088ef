import asyncio
import contextlib

import pytest

from cordwright.devices.dp4 import config, dumps, layout_store
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import NOTHING_LEARNT
from cordwright.devices.dp4.live import LiveEdits
from cordwright.devices.dp4.messages import Memory
from cordwright.devices.dp4.preset import Type
from tests.clock import until
from tests.devices.dp4.rig import connect


@contextlib.asynccontextmanager
async def editing(layouts=None):
    rig, kept = connect(), []

    async def keep(patch):
        kept.append(patch)

    live = LiveEdits(rig.client, keep, layouts or layout_store.for_firmware(rig.client.system_version))
    rig.live, rig.store, rig.kept, rig.failures, rig.followed = live, rig.unit.store, kept, [], []
    live.failed.connect(lambda *failure: rig.failures.append(failure))
    live.followed.connect(lambda *states: rig.followed.append(states))
    running = asyncio.create_task(live.run())
    await until(lambda: live.preset)
    yield rig
    running.cancel()
    assert {message[5] for message in rig.sent if message[1] == 0x0F} <= {0x01, 0x15}  # so no slot is written


async def match(live, preset, layouts=None, at=0):
    """What is still not as in the preset, once the unit has been read back."""
    live.want(preset, layouts, at)
    found, target_preset = dumps.preset_in(await live.snapshot()), live._target_preset(preset, layouts, at)
    missed = [
        each
        for each, value in target_preset.values(found).items()
        if live.layouts.value(found, each) not in (value, None)
    ]
    return [*target_preset.obstacles(found), *missed]


def sound(preset):
    return [preset.block(unit) for unit in range(4)], config.values(preset)


async def test_presets_are_auditioned_and_the_first_comes_back_byte_for_byte():
    async with editing() as rig:
        first = rig.live.preset
        for preset in [*rig.store.ram[Type.CONFIG][1:6], first]:
            assert await match(rig.live, preset, layout_store.for_preset(preset)) == []
            assert sound(rig.store.edit_buffer) == sound(preset)
        assert (rig.live.preset, rig.live.is_settled, rig.failures, rig.followed) == (first, True, [], [])
        assert [patch.name for patch in rig.kept] == [first.name]


@pytest.mark.parametrize(("type", "at", "units"), [(Type.ONE_UNIT, 1, [1]), (Type.TWO_UNIT, 3, [2, 3])])
async def test_a_short_preset_goes_to_the_chosen_units_alone(type, at, units):
    async with editing() as rig:
        before, preset = rig.live.preset, rig.store.bank(type, Memory.ROM)[3]
        assert await match(rig.live, preset, layout_store.for_preset(preset), at) == []
        wanted = [preset.block(units.index(unit)) if unit in units else before.block(unit) for unit in range(4)]
        assert [rig.store.edit_buffer.block(unit) for unit in range(4)] == wanted


@pytest.mark.parametrize("wait", [0.01, 0.25, 0.6, 2, 5])
async def test_the_newest_wish_wins_whenever_it_comes(wait):
    async with editing() as rig:
        first = rig.live.preset
        rig.live.want(rig.store.ram[Type.CONFIG][2])
        await asyncio.sleep(wait)
        assert await match(rig.live, first) == []
        assert (rig.store.edit_buffer, rig.failures) == (first, [])


async def test_a_value_that_is_on_its_way_is_taken_back_too():
    async with editing() as rig:
        first = rig.live.preset
        rig.live.want(rig.live.layouts.with_value(first, (0, 3), 1234))
        leaving = asyncio.Event()
        rig.client.link.sent.connect(lambda message: leaving.set() if message[5] == 0x01 else None)
        await leaving.wait()
        rig.live.want(first)
        await asyncio.sleep(5)
        assert (rig.store.edit_buffer, rig.live.is_settled) == (first, True)


async def test_undoing_one_value_sends_one_change():
    async with editing() as rig:
        first = rig.live.preset
        rig.live.change((0, 3), 1234)
        assert rig.live.layouts.value(rig.live.expected, (0, 3)) == 1234
        await match(rig.live, first)
        assert rig.store.edit_buffer == first
        assert len([message for message in rig.sent if message[1::4][:2] == b"\x0f\x01"]) <= 2


async def test_the_panel_is_followed_and_told_from_our_own_edits():
    async with editing() as rig:
        rig.live.is_watched = True
        rig.live.change((0, 1), 5)
        await rig.live.sent()
        rig.store.change(0, 3, 777)
        await until(lambda: rig.followed)
        ((expected, found),) = rig.followed
        assert (rig.live.value((0, 1)), rig.live.value((0, 3))) == (5, 777)
        assert rig.live.layouts.with_value(expected, (0, 3), 777) == found


async def test_what_is_not_learnt_is_named_and_not_guessed():
    async with editing(NOTHING_LEARNT) as rig:
        preset = rig.store.ram[Type.ONE_UNIT][0]
        assert rig.live.obstacles(preset) == await match(rig.live, preset) == ["EQ-Vibrato-DDL has not been learnt"]
        assert rig.store.values == {}


async def test_a_virtual_presets_values_are_not_sent_to_a_real_unit():
    async with editing(NOTHING_LEARNT) as rig:
        rig.client.system_version, preset = Firmware("1.15"), rig.store.ram[Type.ONE_UNIT][0]
        assert await match(rig.live, preset, layout_store.for_preset(preset))
        assert rig.store.values == {}


async def test_nothing_is_sent_or_followed_during_a_pause():
    async with editing() as rig:
        rig.live.is_watched = True
        async with rig.live.paused():
            count = len(rig.sent)
            rig.live.change((0, 1), 5)
            await asyncio.sleep(10)
            assert len(rig.sent) == count
        await rig.live.sent()
        assert rig.store.value(0, 1) == 5
