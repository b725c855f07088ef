"""Units that behave in legal but awkward ways. The expected bytes are those of an editor used on real units."""

import pytest

from cordwright.devices import discovery
from cordwright.devices.proteus2000 import dump_transfer, patch_values
from cordwright.devices.proteus2000.banks import ARPS, SETUP, TUNINGS
from cordwright.devices.proteus2000.names import read_all
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.reading import decode_setup
from cordwright.devices.proteus2000.protocol.tuning import Tuning
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.devices.proteus2000.virtual.models import Quirks
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.devices.registry import banks_of
from cordwright.library.files import read_path
from cordwright.library.plans import plan_backup, plan_restore
from cordwright.library.transfers import ReadTransfer, WriteTransfer
from cordwright.midi.errors import NotPutBackError, OutOfReachError
from cordwright.model.parameter import Address
from tests.rig import ask, connect, h, is_request, plug

DEMO_ROM, END = 106, -52


def miss(rig, is_missed):
    receive = rig.unit.receive
    rig.unit.receive = lambda message, now: None if is_missed(message) else receive(message, now)


def first(count, command):
    seen = []
    return lambda message: message[5:6] == bytes([command]) and (seen.append(1) or len(seen) <= count)


@pytest.mark.parametrize(("model", "device"), [("proteus2000", 1), ("xl7", 5), ("audity2000", 0)])
async def test_no_stored_setup_is_loaded_while_any_other_of_the_family_is_on_the_cable(model, device):
    rig = await connect(quirks=Quirks(setups_id=device))
    rig.cable.add(VirtualUnit(model, device=device))
    banks = banks_of(rig.client)
    with pytest.raises(OutOfReachError, match=rf"\(ID {device}\) on the same cable"):
        await banks.read(banks.stored_setups, 3)
    assert all(map(is_request, rig.sent))


@pytest.mark.parametrize("model", ["proteus2000", "audity2000"])
@pytest.mark.parametrize("missed", [0, 1, 2, 99])
async def test_the_live_setup_never_passes_for_a_stored_one(model, missed):
    rig = await connect(model, quirks=Quirks(unsaved=True, setups_id=9))
    miss(rig, first(missed, 0x2C))
    banks, before = banks_of(rig.client), (rig.unit.memory.setup, rig.unit.memory.edit_buffer)
    reading = ReadTransfer([(banks.stored_setups, 0), (banks.stored_setups, 4)])
    await reading.run(banks)
    assert [patch.name for patch in reading.patches.values()] == ([] if missed == 99 else ["Setup 0", "Setup 4"])
    assert (rig.unit.memory.setup, rig.unit.memory.edit_buffer) == before


async def test_a_live_setup_that_cannot_be_put_back_is_an_error_and_has_a_copy(home):
    rig = await connect(quirks=Quirks(unsaved=True))
    miss(rig, lambda message: message[5:6] == b"\x1c" and h("2C 04 00 7F 7F") in rig.sent)
    banks = banks_of(rig.client)
    with pytest.raises(NotPutBackError, match="current setup"):
        await ReadTransfer([(banks.stored_setups, 4)]).run(banks)
    assert "Unsaved Mix" in [patch.name for each in read_path(home / "copies") for patch in each.patches]


async def test_nothing_is_loaded_if_long_messages_do_not_reach_the_unit():
    rig = await connect(quirks=Quirks(unsaved=True))
    rig.cable.faults.drop_long_out, banks = True, banks_of(rig.client)
    reading = ReadTransfer([(banks.stored_setups, 4)])
    await reading.run(banks)
    assert "none was loaded" in reading.report()[1]
    assert (rig.sent_of(m.Copy), rig.unit.memory.setup.name) == ([], "Unsaved Mix")


async def test_a_unit_that_will_not_store_over_the_selected_setup_has_another_selected_first():
    rig = await connect("xl7", quirks=Quirks(guards_setup=True))
    held, banks = rig.unit.memory, banks_of(rig.client)
    held.setups_loose = {4: {Address(170, 5): 99}, 5: {Address(170, 5): 11}}
    patch, _ = await banks.fit(banks.stored_setups, patch_values.renamed(await banks.read(SETUP, 0), "Gig"), 4)
    await (writing := WriteTransfer({(banks.stored_setups, 4): patch})).run(banks)
    assert (writing.is_complete, list(held.setups), held.setups[4].name) == (True, [4], "Gig")
    assert held.setups_loose[4][Address(170, 5)] == 99


@pytest.mark.parametrize("no_requests", [False, True])
async def test_138_goes_to_the_basic_channel_of_the_moment_whose_true_rom_is_read_and_given_back(no_requests):
    rig = await connect(quirks=Quirks(basic_channel=3, selectors=True, deaf_after_dump=True, no_requests=no_requests))
    held = rig.unit.memory
    await rig.client.read_setup()
    held.setup = before = held.setup.with_values({Address(139): 16})  # at the panel
    await rig.client.read_preset()
    await rig.client.edit_preset({1538: 5}, 0)
    assert rig.sent[-1] == h("01 0A 01 01 10 00 0A 01 00 00 01 07 7F 7F 02 07 00 00 02 0C 05 00")
    assert held.setup.differences(before) == [Address(138, 16)]
    assert decode_setup((await banks_of(rig.client).read(SETUP, 0)).data) == before
    await dump_transfer.finish_editing(rig.client)
    assert (held.setup, held.edit_buffer[Address(1538, 0)]) == (before, 5)


@pytest.mark.parametrize("delay", [300, 1200, 8000])
async def test_reads_allow_for_the_packet_delay_and_its_cost_is_told(delay):
    rig = await connect(quirks=Quirks(packet_delay=delay))
    banks = banks_of(rig.client)
    assert (await banks.read(banks.banks[0], 2)).name == rig.unit.memory.preset(m.Slot(2)).name
    assert (rig.sent_of(m.Nak), await rig.client.read_parameters([257, 258])) == ([], {257: 120, 258: 1})
    assert f"delay of {delay} ms" in banks.slowness and f"{0.551 + delay * 0.008:.1f} s for a preset" in banks.slowness


async def test_a_packet_delay_that_slows_nothing_is_not_mentioned():
    rig = await connect()
    await rig.client.read_setup()
    await rig.client.read_preset()
    assert banks_of(rig.client).slowness == ""


@pytest.mark.parametrize("at", [1, 2, 3, 5])
async def test_six_seconds_of_silence_drop_no_kind_from_a_backup(at):
    rig = await connect()
    banks = banks_of(rig.client)
    rig.cable.faults.pause = rig.cable.carried + at
    reading, left_out = await plan_backup(banks, {ARPS: [0, 1], TUNINGS: [0]})
    await reading.run(banks)
    assert (len(reading.done), left_out) == (3, ["Left out: stored setups."])


async def test_a_kind_that_the_unit_ignores_does_not_end_a_restore():
    rig = await connect(quirks=Quirks(ignores=frozenset({"tuning"})))
    banks = banks_of(rig.client)
    tunings = [patch_values.patch_of(Tuning.equal(number)) for number in range(12)]
    writing, _ = await plan_restore(banks, "a.syx", [*tunings, patch_values.renamed(await banks.read(SETUP, 0), "Gig")])
    await writing.run(banks)
    assert (rig.unit.memory.setup.name, writing.is_complete) == ("Gig", False)
    assert "Tunings: 10 not tried" in " ".join(writing.report())


def test_keyboard_tunings_have_the_numbers_of_real_presets():
    names = ["Just C2", "Just C minor", "Just C3", "Vallotti", "19-tone", "Gamelan"]
    assert [PRESET[923].text(value, 0) for value in range(2, 8)] == names


async def test_an_arp_pattern_is_selected_before_its_dump_and_named_after_it():
    rig = await connect(quirks=Quirks(selectors=True))
    arp = patch_values.blank_arp(5).but(name="AB".ljust(12))
    miss(rig, first(1, 0x01))
    await dump_transfer.write_arp(rig.client, arp)
    select, dump, name = [message for message in rig.sent if not is_request(message)][-3:]
    assert (select, dump[5], name[:15]) == (h("01 02 01 06 05 00"), 0x18, h("01 18 03 06 41 00 04 06 42 00")[:15])
    assert rig.unit.memory.arps == {5: arp}


@pytest.mark.parametrize(("loop", "end", "expected"), [(4, 9, 9), (5, 9, 10), (4, None, 31), (5, 31, 31), (7, 4, 7)])
def test_the_loop_point_follows_the_end_step(loop, end, expected):
    keys = {Address(784, step): END if step == end else 0 for step in range(32)}
    edited = patch_values.with_values(patch_values.patch_of(patch_values.blank_arp().but(loop_point=loop)), keys)
    assert patch_values.values_of(edited)[Address(783)] == expected


async def test_the_virtual_rom_ends_its_lists_as_real_ones_do_and_the_client_stops_there():
    rig = await connect(wire_speed=False)
    (riff,), (arp,) = ask(rig.unit, h("0C 06 20 00 6A 00")), ask(rig.unit, h("19 64 00 6A 00"))
    assert (riff[11:13], arp[14:26]) == (b"ff", b"(not instld)")
    kinds = (m.NameKind.RIFF, m.NameKind.ARP)
    assert [len([each async for each in read_all(rig.client, kind, DEMO_ROM)]) for kind in kinds] == [32, 100]


async def test_a_device_id_is_not_changed_to_a_neighbours():
    rig = await connect()
    rig.cable.add(VirtualUnit("xl7", device=4))
    with pytest.raises(OutOfReachError, match=r"XL-7 \(ID 4\)"):
        await rig.client.edit_setup({388: 4})
    miss(rig, first(1, 0x01))
    await rig.client.edit_setup({388: 6})
    assert (rig.unit.device, rig.client.device) == (6, 6)


@pytest.mark.parametrize(
    ("other", "device", "words"),
    [
        (3, 0x7F, r"Several units.*Proteus 2000 \(ID 0\), which is --device-id 0; XL-7 \(ID 3\)"),
        (0, 0, r"same device ID: Proteus 2000 \(ID 0\) and XL-7 \(ID 0\)"),
        (3, 9, r"device ID 9.*cables work.*XL-7 \(ID 3\)"),
    ],
)
async def test_a_write_needs_one_unit_and_the_error_lists_those_that_answer(other, device, words):
    rig = plug()
    rig.cable.add(VirtualUnit("xl7", device=other))
    with pytest.raises(discovery.WhichUnitError, match=words):
        await discovery.choose(rig.link, device, for_writing=True)


async def test_twins_on_one_id_are_told_from_a_repeated_reply():
    rig = plug()
    rig.cable.add(VirtualUnit())
    with pytest.raises(discovery.WhichUnitError, match="same device ID"):
        await discovery.connect(rig.link)
    alone = plug()
    alone.cable.faults.repeat = 0.2
    assert (await discovery.connect(alone.link)).device == 0
