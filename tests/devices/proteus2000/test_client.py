import asyncio
from functools import partial
from itertools import pairwise

import pytest

from cordwright.devices import discovery
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol import preset as layouts
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.reading import decode_preset, preset_patch
from cordwright.devices.proteus2000.utilities import fetch_for_editing
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.devices.proteus2000.virtual.models import Quirks
from cordwright.devices.registry import banks_of
from cordwright.library import safety
from cordwright.library.files import read_path
from cordwright.library.transfers import WriteTransfer
from cordwright.midi import errors
from cordwright.midi.cable import Faults
from cordwright.midi.errors import WrongUnitError
from cordwright.midi.identity import Identity
from cordwright.model.parameter import Address
from cordwright.storage import FileError
from tests.clock import now
from tests.rig import background, capture, connect, h, is_request, plug, scripted

XL7 = Identity(0, b"\x18", b"\x04\x04", 13, b"2.00")


def client_of(answer):
    link, heard = scripted(answer)
    return Client(link, XL7), heard


async def test_it_reads_the_real_xl7s_side_of_the_capture(corpus):
    lines = capture(corpus)
    real = [data for way, data in lines if way == "<"]
    # The real unit's answer to each request; our identity request goes to any device.
    answers = {bytes.fromhex("F0 7E 7F 06 01 F7"): real[0], h("0A"): real[1], h("1D"): real[2]}
    download = lines[[data for _, data in lines].index(h("11 02 03 01 00 00")) :][:18]
    answers |= {request: reply for (_, request), (_, reply) in zip(download[::2], download[1::2], strict=True)}
    link, heard = scripted(lambda message: [answers[message]])

    client = await discovery.connect(link)
    setup = await client.read_setup()
    dump = await client.read_preset(m.Slot(131))

    assert (client.model, client.firmware) == ("XL-7", "2.00")
    assert client.configuration == m.Configuration(512, (m.Rom(14, 512, 1211),))
    assert (setup[Address(405)], client.layout) == (160, layouts.COMMAND_STATION)
    assert dump.encode() == b"".join(real[3:])
    assert heard[heard.index(download[0][1]) :] == [data for way, data in download if way == ">"]


async def test_an_upload_is_a_real_units_own_dump_sent_back(corpus):
    data = (corpus / "single/xl7-preset-with-eof.syx").read_bytes()
    rig = await connect("xl7")
    await rig.client.read_preset()
    rig.sent.clear()
    await rig.client.write_preset(decode_preset(data).preset, 131)
    assert b"".join(rig.sent) == data


async def test_connecting_and_reading_send_requests_only():
    rig = await connect()
    await rig.client.read_preset()
    await rig.client.read_setup()
    await rig.client.read_name(m.NameKind.PRESET, m.Slot(3))
    assert len(rig.sent) > 10
    assert all(map(is_request, rig.sent))


async def test_a_unit_is_found_on_any_device_id():
    rig = plug()
    rig.unit.memory.setup = rig.unit.memory.setup.with_values({Address(388): 99})
    client = await discovery.connect(rig.link)
    assert (client.identity.device, (await client.read_preset()).preset) == (99, rig.unit.memory.edit_buffer)


@pytest.mark.parametrize(
    ("fault", "error"),
    [("silence", errors.NoReplyError), ("loop", errors.MidiLoopError), ("truncate", errors.CorruptDataError)],
)
async def test_each_cable_fault_has_its_own_error(fault, error):
    with pytest.raises(error, match="Virtual Proteus 2000"):
        await (await connect(faults=Faults(**{fault: True}))).client.read_preset()


async def test_another_makers_device_is_named_as_such():
    link, _ = scripted(lambda _: [bytes.fromhex("F0 7E 10 06 02 41 01 02 03 04 00 00 00 01 F7")])
    with pytest.raises(WrongUnitError):
        await discovery.connect(link)


@pytest.mark.parametrize("closed_loop", [True, False])
@pytest.mark.parametrize("model", ["audity2000", "proteus2000", "xl7"])
async def test_a_preset_goes_both_ways_in_the_units_own_layout(model, closed_loop):
    rig = await connect(model, quirks=Quirks(wait=True), faults=Faults(clock=True))
    await rig.client.read_preset(closed_loop=closed_loop)
    await rig.client.write_preset(demo_preset(9), closed_loop=closed_loop)
    expected = demo_preset(9).in_layout(rig.unit.memory.model.layout)
    assert (await rig.client.read_preset(closed_loop=closed_loop)).preset == expected
    assert {packet.closed_loop for packet in rig.sent_of(m.PresetPacket)} == {closed_loop}
    assert len(rig.sent_of(m.PresetPacket)) == 7  # WAIT is no reason to send a packet again


async def test_open_loop_packets_are_150_ms_apart():
    rig = await connect()
    await rig.client.write_preset(demo_preset(1), closed_loop=False)
    times = rig.times[-8:-1]
    assert min(b - a for a, b in pairwise(times)) >= 0.15 + 255 / 3125


@pytest.mark.parametrize("seed", range(12))
async def test_a_download_over_a_bad_cable_is_exact(seed):
    rig = await connect()
    rig.cable.faults = Faults(lose=0.05, corrupt=0.05, late=0.05, repeat=0.05)
    rig.cable._random.seed(seed)
    for number in range(6):
        assert (await rig.client.read_preset(m.Slot(number))).preset == rig.unit.memory.preset(m.Slot(number))


@pytest.mark.parametrize("seed", range(12))
async def test_a_store_over_a_bad_cable_is_exact(seed):
    rig = await connect()
    rig.cable.faults = Faults(lose=0.05, corrupt=0.05, late=0.05, repeat=0.05)
    rig.cable._random.seed(seed)
    assert (await store(rig, demo_preset(20), 100)).is_complete
    assert rig.unit.memory.preset(m.Slot(100)) == demo_preset(20).in_layout(layouts.PROTEUS_2000)


async def test_a_hit_on_a_packet_of_zeros_is_caught_although_its_checksum_says_unchecked():
    zeros = layouts.Preset(bytes(1494), layouts.PROTEUS_2000)
    good = PresetDump(zeros, closed_loop=True).encode_messages()
    hit = good[7][:12] + b"\x05" + good[7][13:]
    answers = {h("11 02 7F 7F 00 00"): good[0], h("7F 06 00"): hit, h("7E 07 00"): good[7]}
    client, _ = client_of(lambda message: [answers.get(message) or good[message[6] + 1]])
    assert hit[-2] == 0x7F
    assert (await client.read_preset()).preset == zeros


async def test_an_upload_resends_on_nak_and_stops_on_cancel():
    replies = iter([h("7F 00 00"), h("7E 01 00"), h("7F 01 00")])
    client, heard = client_of(lambda message: [next(replies, h("7D"))] if message[5] == 0x10 else [])
    with pytest.raises(errors.RefusedError, match="cancelled"):
        await client.write_preset(demo_preset(0))
    assert [message[6:8].hex() for message in heard[:4]] == ["017f", "0201", "0201", "0202"]


async def test_an_abandoned_transfer_is_cancelled_on_the_unit():
    rig = await connect()
    reading = background(rig.client.read_preset())
    await asyncio.sleep(0.2)
    reading.cancel()
    await asyncio.sleep(0.1)
    assert rig.sent[-1] == h("7D")


async def test_an_error_message_is_a_refusal():
    rig = await connect()
    with pytest.raises(errors.RefusedError, match="11h"):
        await rig.client.read_preset(m.Slot(0, 77))


async def test_a_late_name_is_not_taken_for_the_one_asked_for():
    client, _ = client_of(lambda _: [h("0B 01 04 00 00 00 41"), h("0B 01 05 00 00 00 42")])
    assert await client.read_name(m.NameKind.PRESET, m.Slot(5)) == "B"


@pytest.mark.parametrize("replies", [["01 04 01 02 78 00 03 02 7F 7F"], ["01 02 01 02 78 00", "01 02 03 02 7F 7F"]])
async def test_requested_values_may_come_in_one_message_or_several(replies):
    client, _ = client_of(lambda _: map(h, replies))
    assert await client.read_parameters([257, 259]) == {257: 120, 259: -1}


async def test_the_first_edit_after_a_transfer_sets_138_and_every_edit_has_its_selectors():
    rig = await connect(quirks=Quirks(deaf_after_dump=True))
    await rig.client.read_preset()
    await rig.client.edit_preset({1538: 10}, layer=1)
    await rig.client.edit_preset({1409: 7, 1439: 4}, layer=1)
    assert rig.sent[-2:] == [
        h("01 0A 01 01 00 00 0A 01 00 00 01 07 7F 7F 02 07 01 00 02 0C 0A 00"),
        h("01 08 01 07 7F 7F 02 07 01 00 1F 0B 04 00 01 0B 07 00"),
    ]
    assert [rig.unit.memory.edit_buffer[Address(id, 1)] for id in (1538, 1409)] == [10, 7]


async def store(rig, preset, number):
    banks = banks_of(rig.client)
    patch, _ = await banks.fit(banks.banks[0], preset_patch(PresetDump(preset)), number)
    writing = WriteTransfer({(banks.banks[0], number): patch})
    await writing.run(banks)
    return writing


async def test_storing_keeps_the_old_sound_first_waits_for_the_flash_and_reads_back(monkeypatch):
    rig, kept = await connect(), []
    monkeypatch.setattr(
        safety,
        "keep_copy",
        lambda _label, data, _unit: kept.append((decode_preset(data).preset, rig.unit.memory.flash_writes)),
    )
    old = rig.unit.memory.preset(m.Slot(3))
    await store(rig, demo_preset(8), 3)
    end = rig.sent.index(h("7B"))
    assert kept == [(old, 0)]
    assert rig.sent[end + 1] == h("11 02 03 00 00 00")
    assert rig.times[end + 1] - rig.times[end] >= 1.0


async def test_nothing_is_written_if_the_copy_cannot_be_kept(home):
    rig = await connect()
    home.write_text("a file where the folder should be")
    with pytest.raises(FileError):
        await store(rig, demo_preset(8), 3)
    assert rig.unit.memory.flash_writes == 0


async def test_a_slot_that_does_not_take_the_write_is_reported():
    rig = await connect()
    rig.unit.memory.write = lambda *_: None
    assert "003 failed" in (await store(rig, demo_preset(8), 3)).report()[1]


@pytest.mark.parametrize("refuses", [False, True])
async def test_high_presets_are_selected_only_if_they_cannot_be_dumped(tmp_path, refuses):
    (tmp_path / "rom").write_bytes(PresetDump(demo_preset(2), m.Slot(700, 4)).encode())
    rig = await connect(patches=next(read_path(tmp_path / "rom")).patches, quirks=Quirks(no_high_dumps=refuses))
    started = now()
    assert (
        await fetch_for_editing(rig.client, m.Slot(700, 4), partial(safety.prepare, banks_of(rig.client)))
    ).preset.name == demo_preset(2).name
    assert [message for message in rig.sent if not is_request(message)] == [h("20 3C 05 7F 7F 04 00")] * refuses
    assert now() - started < 10
