"""The client and its banks, against virtual units."""

import asyncio
from itertools import pairwise

import pytest

from cordwright.devices.proteus1.driver import DRIVER
from cordwright.devices.proteus1.protocol.records import Preset, ProgramMap, Settings, Tuning
from cordwright.devices.proteus1.virtual.unit import VirtualUnit
from cordwright.devices.registry import banks_of
from cordwright.errors import CordwrightError
from cordwright.library.plans import plan_restore
from cordwright.library.transfers import ReadTransfer
from cordwright.midi.cable import Faults
from cordwright.midi.errors import NotPutBackError
from cordwright.model.parameter import Address
from tests.devices.proteus1.rig import REQUESTS, connected, damaging, patches_in


def ignoring(unit, start):
    """The unit no longer heeds messages whose command and data begin so."""
    receive = unit.receive
    unit.receive = lambda message, now: message[4:].startswith(bytes.fromhex(start)) or receive(message, now)
    return unit


async def stepping(rig):
    basic = rig.unit.settings[Address(256)]
    for _ in range(500):
        await asyncio.sleep(0.01)
        if rig.unit.settings[Address(256)] != basic:
            return
    pytest.fail("the basic channel has not moved")


async def backup(client, *, disturbing=False):
    banks = banks_of(client)
    chosen = [bank for bank in banks.banks if bank.writable and (disturbing or not bank.disturbs)]
    reading = ReadTransfer((bank, number) for bank in chosen for number in bank.numbers)
    await reading.run(banks)
    assert reading.is_complete
    return reading.data()


async def restore(client, data):
    writing, remarks = await plan_restore(banks_of(client), "file", patches_in(data))
    await writing.run(banks_of(client))
    assert writing.is_complete
    return remarks


@pytest.mark.parametrize(
    ("model", "title", "fitted", "presets", "instruments"),
    [
        ("proteus1xr", "Proteus/1 XR", "Pop/Rock", 384, 125),
        ("proteus2", "Proteus/2", "Orchestral 1, Orchestral 2", 192, 144),
        ("proteus3", "Proteus/3", "World", 192, 211),
        ("proteus1orchestral", "Proteus/1 + Orchestral", "Pop/Rock, Orchestral 2", 256, 204),
        ("proteus1early", "Proteus/1", "Pop/Rock (assumed)", 192, 0),
    ],
)
async def test_a_unit_is_identified_and_listed_by_requests_alone(model, title, fitted, presets, instruments):
    rig = await connected(VirtualUnit(model, device=11))
    assert (rig.client.model, rig.client.fitted, len(await rig.client.read_instruments())) == (
        title,
        fitted,
        instruments,
    )
    names = {number: name async for number, name in rig.client.preset_names()}
    assert names == {number: rig.unit.presets[number].name for number in range(presets)}
    assert rig.commands() <= REQUESTS


async def test_an_xr_before_firmware_2_10_is_known_by_its_version():
    unit = VirtualUnit("proteus1xr")
    unit.firmware = "2.03"
    client = (await connected(unit)).client
    assert (client.firmware, client.hardware.user, client.hardware.has_chorus_depth) == ("2.03", range(256), False)


async def test_a_proteus_fx_is_refused():
    unit = VirtualUnit()
    unit.hardware = unit.hardware._replace(preset_count=512)
    with pytest.raises(CordwrightError, match="512 presets, so it is not a Proteus/1"):
        await connected(unit)


async def test_names_come_from_dumps_when_the_list_does_not_get_through():
    rig = await connected(ignoring(VirtualUnit(), "12"))
    assert [name async for _, name in rig.client.preset_names(range(64, 66))] == ["Slow Harbour", "Front Room"]


@pytest.mark.parametrize(
    ("model", "index", "code", "requests"),
    [
        ("proteus1", 1, "7f7f", 1),
        ("proteus1", 0, "7e7f", 1),
        ("proteus1xr", 5, "0508", 1),
        ("proteus1early", 2, "0208", 65),
    ],
)
async def test_a_bank_comes_by_one_request_where_the_firmware_knows_it(model, index, code, requests):
    rig = await connected(model)
    rig.sent.clear()
    found = {number: preset async for number, preset in rig.client.read_bank(index)}
    assert found == {number: rig.unit.presets[number] for number in range(64 * index, 64 * index + 64)}
    assert (rig.sent[0].hex(), len(rig.sent)) == (f"f018040000{code}f7", requests)


async def test_a_preset_whose_number_was_damaged_in_a_bank_is_not_believed():
    rig = await connected()
    emit, damaged = rig.unit.output.emit, {70: 71}
    rig.unit.output.emit = lambda data, delay: emit(data[:5] + bytes([damaged.pop(data[5], data[5])]) + data[6:], delay)
    banks = banks_of(rig.client)
    found = {n: Preset.from_patch(patch) async for n, patch in banks.read_together(banks.banks[0], range(64, 128))}
    assert found == {number: rig.unit.presets[number] for number in range(64, 128)}


async def test_a_request_waits_for_the_rest_of_an_abandoned_bank():
    rig = await connected()
    presets = rig.client.read_bank(1)
    await anext(presets)
    await presets.aclose()
    await rig.client.ping()
    assert await rig.client.current_preset() == 64


@pytest.mark.parametrize("model", ["proteus1", "proteus1early"])
async def test_a_backup_changes_nothing_and_restores_everything(model):
    rig = await connected(model)
    await rig.client.write_settings({Address(261): -5, Address(256): 3, Address(258, 9): 4, Address(514): 150})
    rig.unit.tuning = Tuning.blank().with_values({Address(60): 3850})
    rig.unit.presets[100] = Preset.blank()
    before = rig.stored()
    rig.sent.clear()
    plain = await backup(rig.client)
    assert rig.commands() <= REQUESTS
    whole = await backup(rig.client, disturbing=True)
    assert whole.startswith(plain) and rig.stored() == before

    other = await connected(model)
    await restore(other.client, whole)
    assert other.stored() == before
    assert VirtualUnit(model, patches_in(whole)).settings == rig.unit.settings, "as any SysEx tool would send it"


@pytest.mark.parametrize("seed", range(4))
async def test_a_faulty_cable_does_not_alter_what_has_no_checksum(seed):
    clean, faulty = await connected(), await connected(faults=Faults(0.05, 0.1, late=0.05, repeat=0.1, seed=seed))
    assert faulty.client.hardware == clean.client.hardware
    for read in ("read_map", "read_tuning", "read_settings"):
        assert await getattr(faulty.client, read)() == await getattr(clean.client, read)()


async def test_stepping_through_the_channels_comes_back_when_it_is_cancelled():
    rig = await connected(DRIVER.virtual("proteus1", quirks=["unsaved", "basic-channel=5"]))
    edited, task = rig.unit.sounding, asyncio.create_task(rig.client.read_channels())
    await stepping(rig)
    task.cancel()
    await asyncio.wait([task])
    assert (rig.unit.settings[Address(256)], rig.unit.sounding, task.cancelled()) == (4, edited, True)


@pytest.mark.parametrize("seconds", [6, 60])
async def test_stepping_outlasts_a_silence_or_says_what_was_not_put_back(seconds):
    rig = await connected(DRIVER.virtual("proteus1", quirks=["unsaved", "basic-channel=5"], device=3))
    before, task = (rig.stored(), rig.unit.sounding), asyncio.create_task(rig.client.read_channels())
    await stepping(rig)
    rig.cable.faults.silence = True
    await asyncio.sleep(seconds)
    rig.cable.faults.silence = False
    if seconds == 6:
        assert ((await task)[Address(257, 1)], (rig.stored(), rig.unit.sounding)) == (77, before)
    else:
        with pytest.raises(NotPutBackError, match=r"Proteus/1 \(ID 3\).* basic channel to 5 .*Unsaved Work"):
            await task


async def test_a_neighbours_device_id_is_refused_before_anything_is_sent():
    rig = await connected()
    rig.cable.add(VirtualUnit("proteus2", device=7))
    with pytest.raises(CordwrightError, match=r"another unit on .* has device ID 7"):
        await rig.client.write_settings({Address(274): 7, Address(260): 9})
    assert (rig.unit.device, rig.unit.settings[Address(260)]) == (0, 0)


async def test_no_program_change_is_sent_on_a_shared_cable():
    rig = await connected(ignoring(VirtualUnit(), "03 03 02"))
    rig.cable.add(neighbour := VirtualUnit("proteus2", device=7))
    with pytest.raises(CordwrightError, match=r"could also reach the .*\(ID 7\)"):
        await rig.client.select(9)
    assert neighbour.sounding == neighbour.presets[64]


@pytest.mark.parametrize("arriving", ["03 04 02 03 00", "03 01 02 03 00"])
async def test_a_setting_with_one_bit_of_its_id_damaged_changes_nothing_else(arriving):
    rig = await connected(damaging(VirtualUnit(), "03 05 02 03 00", arriving))
    expected = rig.unit.settings | {Address(261): 3}, rig.unit.sounding
    await rig.client.write_settings({Address(261): 3})
    assert (rig.unit.settings, rig.unit.sounding) == expected


async def test_a_damaged_list_of_names_is_not_believed():
    rig = await connected()
    emit, damaged = rig.unit.output.emit, {b"Slow": b"Slov"}
    rig.unit.output.emit = lambda data, delay: emit(data.replace(b"Slow", damaged.pop(b"Slow", b"Slow")), delay)
    assert [name async for _, name in rig.client.preset_names(range(64, 65))] == ["Slow Harbour"]


async def test_the_client_follows_a_new_device_id():
    rig = await connected()
    await rig.client.write_settings({Address(274): 7, Address(260): 9})
    assert (rig.client.device, await rig.client.read_parameters([260])) == (7, {260: 9})


async def test_nothing_is_sent_to_rom_or_out_of_range():
    rig = await connected()
    banks, patch = banks_of(rig.client), Preset.blank().to_patch(5)
    for refused in (
        lambda: rig.client.write_preset(128, Preset.blank()),
        lambda: banks.fit(banks.banks[1], patch, 5),
        lambda: banks.write(banks.banks[0], patch),
        lambda: rig.client.write_settings({Address(260): 1, Address(259): 192}),
        lambda: rig.client.write_settings({Address(512): 300}),
        lambda: restore(rig.client, patch.data),
    ):
        with pytest.raises(CordwrightError, match=r"not in RAM|nothing was"):
            await refused()
    assert rig.commands() <= REQUESTS


async def test_a_value_that_does_not_take_is_reported():
    rig = await connected(ignoring(VirtualUnit(), "03 05 02"))
    with pytest.raises(CordwrightError, match="did not take the new value of Transpose"):
        await rig.client.write_settings({Address(261): 2})


async def test_dumps_and_parameters_are_paced():
    rig = await connected()
    rig.times.clear()
    rig.sent.clear()
    for number in (64, 65):
        await rig.client.write_preset(number, Preset.blank())
    await rig.client.write_settings({Address(260): 1, Address(261): 1})
    gaps = [later - earlier for earlier, later in pairwise(rig.times)]
    after_values = [gap for message, gap in zip(rig.sent, gaps, strict=False) if message[4] == 3]
    assert min(gaps[:2]) > 0.18 and len(after_values) == 2 and min(after_values) > 0.0099


async def test_selecting_falls_back_on_a_program_that_the_map_has():
    rig = await connected(ignoring(VirtualUnit(), "03 03 02"))
    await rig.client.select(9)
    assert rig.unit.sounding == rig.unit.presets[9]
    with pytest.raises(CordwrightError, match="did not go to preset 150"):
        await rig.client.select(150)
    assert rig.unit.program_map == ProgramMap.blank()


async def test_a_missing_sound_set_is_warned_of():
    rig = await connected("proteus3")
    remarks = await restore(rig.client, VirtualUnit().presets[64].to_patch(64).data)
    assert remarks == ["The Proteus/3 lacks Pop/Rock, which is needed by 1 of these."]


async def test_an_xrs_own_links_and_map_survive_a_move_and_fit_a_standard_unit():
    xr, standard = await connected("proteus1xr"), await connected()
    xr.unit.presets[70] = Preset.blank().with_values({Address(12): 5})
    banks = banks_of(xr.client)
    patch = await banks.read(banks.banks[0], 70)
    assert await banks.fit(banks.banks[0], patch, 71) == (xr.unit.presets[70].to_patch(71), ())
    programs = ProgramMap.blank().with_values({Address(512): 330, Address(576): 200})
    assert "64 of its entries" in (await restore(standard.client, programs.to_patch().data))[0]
    assert standard.unit.program_map == ProgramMap.blank().with_values({Address(512): 138})


async def test_a_standard_bank_is_renumbered_for_an_xr_unless_it_is_the_xrs_own():
    rig, linked = await connected("proteus1xr"), Preset.blank().with_values({Address(12): 5})
    rig.unit.presets[70] = linked
    remarks = await restore(rig.client, b"".join(linked.to_patch(number).data for number in range(64, 128)))
    assert (rig.unit.presets[70][Address(12)], rig.unit.presets[71][Address(12)], len(remarks)) == (5, 261, 63)


async def test_an_owners_parameter_files_restore_only_what_they_hold(corpus):
    rig = await connected()
    await rig.client.write_settings({Address(386): 0, Address(261): 3, Address(258, 4): 2, Address(257, 4): 50})
    for name in ("PR1_ON.SYX", "PR1_TO_P.SYX"):
        await restore(rig.client, (corpus.parent / "proteus1" / name).read_bytes())
    assert Settings(VirtualUnit().settings).differences(rig.unit.settings) == [Address(261), Address(257, 4)]


def test_only_a_proteus_3_takes_a_standard_tuning_dump():
    dump = bytes.fromhex("F0 7E 00 08 01 00") + bytes(16) + bytes.fromhex("45 40 00") * 128 + b"\0\xf7"
    units = VirtualUnit("proteus3"), VirtualUnit("proteus1")
    for unit in units:
        unit.receive(dump, 0)
    assert [unit.tuning.words[0] for unit in units] == [69 * 64 + 32, 0]


async def test_an_xrs_backup_of_64_to_127_is_not_taken_for_a_standard_bank():
    rig = await connected("proteus1xr")
    rig.unit.presets |= dict.fromkeys(range(64, 128), Preset.blank().with_values({Address(12): 5}))
    banks, before = banks_of(rig.client), dict(rig.unit.presets)
    await (reading := ReadTransfer((banks.banks[0], number) for number in range(64, 128))).run(banks)
    rig.unit.presets |= dict.fromkeys(range(64, 128), Preset.blank())
    assert await restore(rig.client, reading.data()) == []
    assert rig.unit.presets == before
    standard = patches_in(b"".join(each.data for each in reading.patches.values()))
    assert banks.family.file_order(standard) == standard


async def test_a_slot_that_already_holds_a_preset_is_not_made_to_fit():
    rig = await connected("proteus1early")
    rig.unit.presets[70] = odd = Preset.blank().with_values({Address(12): 300, Address(39): 9})
    assert await restore(rig.client, odd.to_patch(70).data) == []
    assert rig.unit.presets[70] == odd


async def test_a_setting_that_lands_on_the_map_is_taken_back():
    rig = await connected(damaging(VirtualUnit(), "03 05 02 03 00", "03 05 04 03 00"))
    await rig.client.write_settings({Address(261): 3})
    assert bytes.fromhex("F0 18 04 00 03 05 04 05 00 F7") in rig.sent
    assert (rig.unit.settings[Address(261)], rig.unit.program_map) == (3, ProgramMap.blank())


def test_a_virtual_unit_lists_what_it_has_no_place_for():
    patches = [Preset.blank().to_patch(number) for number in (63, 64, 128)]
    assert [each.number for each in VirtualUnit("proteus1", patches).not_loaded] == [63, 128]
    assert VirtualUnit("proteus1xr", patches).not_loaded == []


@pytest.mark.parametrize("lapse", ["late", "lost"])
async def test_a_cable_that_lapses_while_connecting_does_not_pass_for_early_firmware(lapse):
    unit, loop = VirtualUnit("proteus2"), asyncio.get_running_loop()
    receive, held, ends = unit.receive, [], []

    def lapsing(message, now):
        if message[4] == 0x0A and not ends:  # the first request for its version
            ends.append(now + 2)
            loop.call_at(ends[0], lambda: [receive(each, now) for each in held if lapse == "late"])
        held.append(message) if ends and now < ends[0] else receive(message, now)

    unit.receive = lapsing
    client = (await connected(unit)).client
    assert ends and (client.model, client.firmware) == ("Proteus/2", unit.firmware)
