import asyncio
from itertools import pairwise
from types import SimpleNamespace

import pytest

from cordwright.devices import discovery
from cordwright.devices.dp4 import messages as m
from cordwright.devices.dp4.banks import RAM, SYSTEM
from cordwright.devices.dp4.client import StatusError
from cordwright.devices.dp4.driver import DRIVER
from cordwright.devices.dp4.messages import Button
from cordwright.devices.dp4.preset import Type
from cordwright.devices.dp4.remote import Remote, operate
from cordwright.devices.dp4.virtual.unit import VirtualUnit
from cordwright.devices.registry import banks_of
from cordwright.errors import CordwrightError
from cordwright.events import Event
from cordwright.library.copies import copies_folder
from cordwright.library.plans import plan_backup, plan_restore, usual_backup
from cordwright.library.transfers import ReadTransfer
from cordwright.midi.cable import Cable, Faults
from cordwright.midi.errors import CorruptDataError, NoReplyError, TooLongError
from cordwright.midi.link import Link
from tests.clock import now
from tests.devices.dp4 import rig as made
from tests.devices.dp4.rig import client_of, connect, h, preset, read
from tests.rig import ask

EVERYTHING = h("24", made.PRESETS + made.SYSTEM)
DONE = h("02 00")


async def back_up(unit):
    reading, left_out = await plan_backup(unit, usual_backup(unit))
    await reading.run(unit)
    assert reading.is_complete
    return reading.data(), left_out


async def restore(unit, data):
    writing, remarks = await plan_restore(unit, "the file", read(data))
    await writing.run(unit)
    assert writing.is_complete, writing.report()
    return remarks


def dropping_long_messages(limit, patches=()):
    unit = VirtualUnit(patches)
    return client_of(lambda sent: [] if len(sent) > limit else [r for r in ask(unit, sent) if len(r) <= limit])[0]


async def test_a_backup_and_its_restore_use_small_messages_only():
    source, target, heard = connect(read(EVERYTHING)), connect(), []
    source.client.link.received.connect(heard.append)
    started = now()
    data, _ = await back_up(banks_of(source.client))
    assert now() - started < 1.1 * sum(map(len, heard + source.sent)) / 3125
    await restore(banks_of(target.client), data)
    assert ask(target.unit, h("14")) == [EVERYTHING]
    assert {len(message) for message in heard + target.sent if len(message) > 335} == {2631}


async def test_a_backup_is_right_through_a_cable_that_alters_and_repeats_messages():
    rig = connect(read(EVERYTHING), Faults(corrupt=0.06, repeat=0.3, lose=0.02, seed=1))
    assert (await back_up(banks_of(rig.client)))[0] == b"".join(patch.data for patch in read(EVERYTHING))


async def test_an_echo_of_a_wrong_reading_does_not_confirm_it():
    replies = iter([[h("20 00 00", preset(0, 1))] * 2, *[[h("20 00 00", preset(0, 0))]] * 2])
    client, _ = client_of(lambda _message: next(replies))
    assert (await banks_of(client).read(RAM[Type.ONE_UNIT], 0)).name == "Type 0 no. 0"


async def test_readings_that_never_agree_are_an_error():
    numbers = iter(range(50))
    client, _ = client_of(lambda _message: [h("20 00 00", preset(0, next(numbers)))])
    with pytest.raises(CorruptDataError):
        await banks_of(client).read(RAM[Type.ONE_UNIT], 0)


async def test_a_long_message_that_does_not_get_through_is_named():
    client = dropping_long_messages(16000)
    with pytest.raises(TooLongError, match=r"all presets with system parameters \(48,531 bytes"):
        await client.read(m.Request(m.Subject.EVERYTHING))
    unit = banks_of(client)
    small, large = (next(b for b in unit.banks if b.key == key) for key in (0x10, 0x13))
    assert (await unit.read(small, 99)).number == 99
    with pytest.raises(CordwrightError, match=r"ROM config preset bank \(16,308 bytes"):
        await ReadTransfer((large, number) for number in large.numbers).run(unit)


async def test_presets_are_backed_up_even_if_the_system_dump_is_too_long():
    unit = banks_of(dropping_long_messages(1024))
    reading, _ = await plan_backup(unit, usual_backup(unit))
    await reading.run(unit)
    assert (len(read(reading.data())), reading.is_complete) == (200, False)
    assert "2,631 bytes in one message) did not get through" in reading.report()[1]
    with pytest.raises(TooLongError):
        await unit.write(SYSTEM, read(h("23", made.SYSTEM))[0])


async def test_silence_is_not_blamed_on_length():
    with pytest.raises(NoReplyError, match="No reply"):
        await connect(faults=Faults(silence=True)).client.read(m.Request(m.Subject.SYSTEM))


async def test_the_client_follows_a_system_dump_that_changes_the_id():
    rig, system = connect(), made.SYSTEM[:50] + b"\x05" + made.SYSTEM[51:]
    remarks = await restore(banks_of(rig.client), h("23", system) + h("20 00 01", preset(0, 1)))
    assert any("SysEx ID" in line for line in remarks)
    assert rig.client.device == 5
    assert ask(rig.unit, h("13", device=5), h("10 00 01", device=5)) == [
        h("23", system, 5),
        h("20 00 01", preset(0, 1), 5),
    ]


async def test_a_system_dump_that_switches_sysex_off_says_where_to_look():
    with pytest.raises(CordwrightError, match=r"System mode \(50 and 51\)"):
        await restore(banks_of(connect().client), h("23", made.SYSTEM[:51] + b"\x01" + made.SYSTEM[52:]))


async def test_the_edit_buffer_is_kept_before_a_written_preset_replaces_it():
    rig = connect()
    (before,) = ask(rig.unit, h("15"))
    await restore(banks_of(rig.client), h("20 03 09", preset(3, 9)))
    assert rig.unit.store.buffer == preset(3, 9)
    assert before in [path.read_bytes() for path in copies_folder().iterdir()]


async def test_each_type_keeps_to_its_own_ram_bank():
    unit, (patch,) = banks_of(connect().client), read(h("20 01 00", preset(1, 0), 4))
    assert (await unit.fit(RAM[Type.TWO_UNIT], patch, 49)).patch.data == h("20 01 31", preset(1, 0))
    with pytest.raises(CordwrightError, match="each type keeps to its own bank"):
        await unit.fit(RAM[Type.FOUR_UNIT], patch, 0)
    with pytest.raises(CordwrightError, match="only in RAM"):
        await unit.fit(next(bank for bank in unit.banks if bank.key == 0x21), patch, 0)


async def test_a_busy_unit_is_asked_again_and_a_refusal_is_in_words():
    replies = iter(["02 03", "02 03", "02 00", "02 07"])
    client, heard = client_of(lambda _message: [h(next(replies))])
    await client.send(m.Turn(1))
    assert heard == [h("01 00 03 08 01")] * 3
    with pytest.raises(StatusError, match="does not take that value"):
        await client.send(m.ParameterChange(0, 1, 999))


async def test_a_unit_that_stays_busy_is_given_up_on():
    with pytest.raises(StatusError, match="still busy"):
        await client_of(lambda _message: [h("02 03")])[0].send(m.Turn(1))


async def test_the_unit_is_left_alone_while_it_rebuilds_for_new_sources():
    rig = connect()
    await rig.client.send(m.ParameterChange(m.CONFIG_GROUP, 0, 3))
    await rig.client.ping()
    assert rig.times[1] - rig.times[0] >= 2.5


async def test_buttons_are_paced_and_a_long_turn_is_split():
    rig = connect()
    await operate(rig.client, [Button.EDIT], [Button.B, Button.B], -70)
    texts = ["02 00 06", *["02 00 01", "02 08 01"] * 2, "03 03 0F", "03 00 07", "02 08 06"]
    assert rig.sent == [h(f"01 00 {text}") for text in texts]
    assert all(later - earlier >= 0.1 for earlier, later in pairwise(rig.times[:6]))
    assert not rig.unit.panel.held


async def test_nothing_follows_a_command_until_it_is_acknowledged():
    slow, order = SimpleNamespace(name="Slow", output=Event()), []
    slow.receive = lambda _message, _now: slow.output.emit(DONE, 0.9)
    rig = connect(unit=slow)
    rig.client.link.sent.connect(lambda _message: order.append("out"))
    rig.client.link.received.connect(lambda _message: order.append("in"))
    await operate(rig.client, [], [Button.LEFT, Button.RIGHT], 0)
    assert order == ["out", "in"] * 4


async def test_a_press_with_no_answer_is_released_and_not_repeated():
    client, heard = client_of(lambda message: [DONE] * (message != h("01 00 02 00 0B")))
    with pytest.raises(NoReplyError):
        await operate(client, [Button.EDIT], [Button.WRITE, Button.WRITE], 3)
    assert heard == [h(f"01 00 02 {text}") for text in ("00 06", "00 0B", "08 06", "08 0B")]


async def test_cancelling_lets_go_of_every_button():
    rig = connect()
    work = asyncio.create_task(operate(rig.client, [Button.EDIT], [Button.RIGHT] * 20, 0))
    await asyncio.sleep(0.15)
    assert rig.unit.panel.held == {Button.EDIT, Button.RIGHT}
    work.cancel()
    await asyncio.wait([work])
    assert (len(rig.sent), rig.unit.panel.held) == (4, set())


async def test_clicks_that_wait_go_together():
    rig = connect()
    remote = Remote(rig.client)
    for _ in range(10):
        remote.turn(1)
    await remote.settle()
    assert rig.sent == [h("01 00 03 08 0A")]
    assert rig.unit.store.edit_buffer == rig.unit.store.ram[Type.CONFIG][10]


async def _whole_backup(faults):
    cable = Cable(DRIVER.virtual("dp4"), Faults(seed=faults.get("seed", 0)))
    link, sent = Link(cable.plug()), []
    unit = banks_of(await discovery.connect(link))
    link.sent.connect(sent.append)
    vars(cable.faults).update(faults)
    reading, _ = await plan_backup(unit, usual_backup(unit))
    await reading.run(unit)
    assert reading.is_complete
    return reading.data(), len(sent)


@pytest.mark.parametrize("message", range(40, 46))
async def test_one_flipped_bit_on_a_clean_cable_does_not_pass(message):
    assert (await _whole_backup({"flip": message, "seed": message}))[0] == (await _whole_backup({}))[0]


async def test_system_parameters_are_not_sent_beside_another_dp4_but_presets_are():
    rig, neighbour = connect(), DRIVER.virtual("dp4", device=5)
    rig.cable.add(neighbour)
    unit, system = banks_of(rig.client), made.SYSTEM[:50] + b"\x05" + made.SYSTEM[51:]
    writing, _ = await plan_restore(unit, "the file", read(h("23", system) + h("20 00 01", preset(0, 1))))
    await writing.run(unit)
    assert "could give the DP/4 (ID 1) the ID of the DP/4 (ID 6)" in writing.failures[SYSTEM, 0]
    assert (rig.unit.device, rig.unit.store.ram[Type.ONE_UNIT][1].data) == (0, preset(0, 1))


@pytest.mark.parametrize("message", range(1, 34, 2))
async def test_a_new_id_is_followed_through_six_seconds_of_silence(message):
    rig = connect(faults=Faults(pause=message))
    await restore(banks_of(rig.client), h("23", made.SYSTEM[:50] + b"\x05" + made.SYSTEM[51:]))
    assert rig.client.device == rig.unit.device == 5


async def test_a_kind_that_is_ignored_is_not_blamed_on_the_cable():
    data, (left_out,) = await back_up(banks_of(connect(unit=DRIVER.virtual("dp4", quirks=["ignores"])).client))
    assert len(read(data)) == 200
    assert "system parameters (the unit does not send that)" in left_out


async def test_a_button_is_let_go_after_six_seconds_of_silence():
    rig = connect(faults=Faults(pause=3))
    await operate(rig.client, [], [Button.EDIT], 0)
    assert (rig.unit.panel.mode, rig.unit.panel.held) == (Button.EDIT, set())


@pytest.mark.parametrize("seed", range(8))
async def test_a_backup_is_right_on_a_cable_that_often_flips_bits(seed):
    assert (await _whole_backup({"corrupt": 0.02, "seed": seed}))[0] == (await _whole_backup({}))[0]


def test_the_virtual_unit_lists_what_it_has_no_place_for():
    patches = read(h("20 00 31", preset(0, 49)) + h("20 00 32", preset(0, 50)))
    assert [each.number for each in VirtualUnit(patches).not_loaded] == [50]
