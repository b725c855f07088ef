"""Setups, arp patterns, the map, tunings, the unit's own commands, and a backup of all of it."""

import asyncio
import contextlib
from functools import partial

import pytest

from cordwright.devices.proteus2000 import dump_transfer, patch_values, utilities
from cordwright.devices.proteus2000.banks import ARPS, MAP, MASTER, PATTERNS, SETUP, TUNINGS, UnitBanks
from cordwright.devices.proteus2000.check import Check
from cordwright.devices.proteus2000.protocol import codec, generic, parts, tuning
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.reading import decode_setup
from cordwright.devices.proteus2000.protocol.tuning import Tuning
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.virtual import memory, unit
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.devices.proteus2000.virtual.models import MODELS
from cordwright.devices.registry import banks_of
from cordwright.errors import CordwrightError
from cordwright.library.files import read_path
from cordwright.library.plans import plan_backup, plan_restore, usual_backup
from cordwright.library.safety import keep_slot
from cordwright.library.transfers import ReadTransfer
from cordwright.midi.cable import Faults
from cordwright.model.parameter import Address
from tests.rig import ask, background, connect, h, is_request, plug

TEMPO, DEVICE_ID, FREQUENCY = Address(257), Address(388), 1538


@pytest.fixture(autouse=True)
def _a_small_unit(monkeypatch):
    for module in (memory, unit):
        monkeypatch.setattr(module, "USER_PRESETS", 6)


@pytest.mark.parametrize(
    ("message", "text"),
    [
        (m.ProgramMapRequest(), "17"),
        (m.ProgramMap((129,) * 128, (4,) * 128), "16" + " 01 01" * 128 + " 04 00" * 128),
        (m.ArpRequest(99, 7), "19 63 00 07 00"),
        (m.PartialRequest(0x22, (130, 3, 4)), "11 22 02 01 03 00 04 00"),
        (m.GenericRequest(0, 1, 0, 0, 0), "61 00 01 00 00 00 00 00"),
        (m.Randomize(-1, 0), "71 7F 7F 00 00"),
        (m.RandomizeFromSeed(2, 0, 1 << 21 | 5), "72 02 00 00 00 05 00 00 01"),
        (utilities.CopyOrder("preset", m.Slot(128, 4), -1).message(), "20 00 01 7F 7F 04 00"),
        (utilities.CopyOrder("cords", m.Slot(1, 4), 2, 0, 3).message(), "2A 01 00 00 00 02 00 03 00 04 00"),
        (utilities.CopyOrder("setup", m.Slot(-1), 5).message(), "2C 7F 7F 05 00"),
    ],
)
def test_messages_have_the_bytes_that_the_spec_gives(message, text):
    assert (codec.encode(message, 0), codec.decode(h(text))) == (h(text), message)


def test_there_is_a_copy_for_each_command_of_the_spec():
    assert sorted(utilities.COPIES.values()) == [*range(0x20, 0x2F)]


def test_a_tuning_has_the_form_of_the_midi_standard():
    data = Tuning.equal(3).with_pitches({69: 68 << 14 | 0x3FFF}).encode(5)
    assert (len(data), data[:6], data[22 + 3 * 69 :][:6]) == (408, b"\xf0\x7e\x05\x08\x01\x03", b"\x44\x7f\x7f\x46\0\0")
    assert Tuning.decode(data[:99] + bytes([data[99] ^ 1]) + data[100:]) is None
    assert tuning.note_change(5, 3, {60: 60 << 14 | 0x2000}).hex(" ") == "f0 7f 05 08 02 03 01 3c 3c 40 00 f7"


def test_every_corpus_setup_and_arp_is_taken_apart_and_put_together_to_the_same_bytes(corpus):
    paths = [*(corpus / "arps").iterdir(), *(corpus / "single").glob("*setup.syx")]
    patches = [patch for path in paths for contents in read_path(path) for patch in contents.patches]
    assert sorted(patch.kind for patch in patches) == ["arp"] * 700 + ["setup"] * 2
    for patch in patches:
        values = patch_values.values_of(patch)
        other = patch_values.with_values(patch, {at: value ^ 1 for at, value in values.items() if at.part is not None})
        assert other.data != patch.data
        assert patch_values.with_values(other, values).data == patch.data


@pytest.mark.parametrize(
    "words", [(257, 2, 0, 1, 90, 1, 160, 1, 0, 2, 36, 37), (257, 2, 0, 1, 160, 1, 0, 2, 90, 1, 36, 37)]
)
def test_a_generic_dump_is_read_in_either_order(words):
    values = patch_values.values_of(patch_values.patch_of(m.GenericDump(0, 1, 0, 0, 0, 2, words)))
    assert values == {TEMPO: 90, Address(258): 1, Address(160, 0): 36, Address(160, 1): 37}
    assert generic.places_in(m.GenericDump(0, 1, 0, 0, 0, 2, words[:-1])) is None


@pytest.mark.parametrize("name", parts.PARTS)
async def test_a_partial_dump_has_the_size_in_the_spec_and_ends_with_its_values(name):
    part, rig = parts.PARTS[name], plug()
    request = m.PartialRequest(part.dump, (1, 2, 0) if part.is_of_a_layer else (1, 0))
    (reply,) = ask(rig.unit, codec.encode(request, 0))
    preset = rig.unit.memory.preset(m.Slot(1))
    assert len(reply) == part.size + 8
    assert parts.partial_values(codec.decode(reply)) == {at.id: preset[at] for at in part.addresses(preset, 2)}


async def backup(rig):
    banks = UnitBanks(rig.client)
    reading, _ = await plan_backup(banks, usual_backup(banks, disturbing=True))
    await reading.run(banks)
    assert reading.is_complete
    return reading.data()


@pytest.mark.parametrize("model", MODELS)
async def test_a_whole_backup_restored_to_an_empty_unit_gives_the_same_backup(model, tmp_path, monkeypatch):
    monkeypatch.setattr(models, "stored_setups", lambda _member: 3)
    full, empty = await connect(model, wire_speed=False), await connect(model, wire_speed=False)
    held = full.unit.memory
    held.setups[1] = held.setup.with_name("Gig").with_values({TEMPO: 77})
    held.setup = held.setup.with_values({TEMPO: 99, Address(131, 9): 12})
    held.loose = {at: 1 if at.id == 173 else value for at, value in held.loose.items()}
    held.setups_loose[1] = {at: 2 if at.id == 173 else value for at, value in held.loose.items() if at.id != 1}
    held.tunings[11] = Tuning.equal(11).with_pitches({60: 12345})
    held.program_map = m.ProgramMap((3,) * 128, (106,) * 128)
    for number in range(6):
        empty.unit.memory.write(number, demo_preset(70))
    for number in range(ARPS.size):
        empty.unit.memory.write_arp(patch_values.blank_arp(number))
    (path := tmp_path / "all.syx").write_bytes(first := await backup(full))
    assert await backup(empty) != first

    banks = UnitBanks(empty.client)
    writing, remarks = await plan_restore(banks, "all.syx", next(read_path(path)).patches)
    await writing.run(banks)
    assert (writing.is_complete, remarks) == (True, [banks.caution(PATTERNS)] * (model == "xl7"))
    assert "permanent" in writing.report()[-1]
    assert {ARPS, MAP, TUNINGS, banks.stored_setups} < {bank for bank, _ in writing.written}
    assert (await backup(empty), empty.unit.memory.loose) == (first, held.loose)
    assert empty.unit.memory.setups_loose[1] == held.setups_loose[1]


async def test_a_backup_without_stored_setups_only_asks_and_says_what_it_leaves_out():
    rig = await connect("xl7", wire_speed=False)
    banks = UnitBanks(rig.client)
    reading, left_out = await plan_backup(banks, dict.fromkeys(usual_backup(banks), (0,)))
    await reading.run(banks)
    assert ((MASTER, 0) in reading.done, left_out) == (
        True,
        ["Left out: stored setups."],
    )
    assert all(map(is_request, rig.sent))


@pytest.mark.parametrize("after", [None, 0.9, 1.9, 2.8, 3.3, 3.8, 4.3, 4.8, 5.3, 5.8, 6.5, 7.2])
async def test_reading_a_stored_setup_with_another_device_id_leaves_the_unit_as_it_was_even_if_cancelled(after):
    rig = await connect()
    held, banks = rig.unit.memory, UnitBanks(rig.client)
    held.setups[4] = held.setup.with_name("Other").with_values({DEVICE_ID: 9, Address(130, 0): 3})
    held.edit_buffer = held.edit_buffer.with_name("unsaved work")
    before = (held.setup, held.edit_buffer)
    reading = background(banks.read(banks.stored_setups, 4))
    if after:
        await asyncio.sleep(after)
        assert reading.cancel()
    with contextlib.suppress(asyncio.CancelledError):
        assert ((await reading).name, reading.result().number) == ("Other", 4)
    assert (held.setup, held.edit_buffer) == before


async def test_reading_stored_setups_keeps_copies_first_and_puts_the_models_own_settings_back(home):
    rig = await connect("xl7")
    held, banks = rig.unit.memory, UnitBanks(rig.client)
    held.setups_loose[2], before = {Address(170, 5): 99}, dict(held.loose)
    await ReadTransfer([(banks.stored_setups, 2)]).run(banks)
    kept = [patch.kind for contents in read_path(home / "copies") for patch in contents.patches]
    assert (held.loose, sorted(kept)) == (before, ["master", "preset", "setup"])
    await banks.write(banks.stored_setups, patch_values.renamed(await banks.read(banks.stored_setups, 2), "New"))
    assert (held.setups[2].name, held.setups_loose[2][Address(170, 5)], held.loose) == ("New", 99, before)


async def test_a_setup_from_another_model_and_device_is_fitted_and_does_not_strand_us():
    rig = await connect("audity2000")
    banks, foreign = UnitBanks(rig.client), MODELS["xl7"].new_setup().with_values({DEVICE_ID: 9, TEMPO: 61})
    fitted, losses = await banks.fit(SETUP, patch_values.patch_of(foreign.to_dump(), device=9), 0)
    await banks.write(SETUP, fitted)
    found = decode_setup((await banks.read(SETUP, 0)).data)
    assert (found[TEMPO], found[DEVICE_ID], "settings that this model lacks" in losses[0]) == (61, 0, True)


async def test_dumps_without_a_checksum_are_not_believed_on_a_bad_cable():
    rig = await connect(wire_speed=False)
    rig.cable.faults = Faults(corrupt=0.15, seed=2)
    reading = ReadTransfer((ARPS, number) for number in range(30))
    for _ in range(3):
        await reading.run(UnitBanks(rig.client))
    assert [patch_values.contents(reading.patches[ARPS, n])[0] for n in range(30)] == [
        rig.unit.memory.arp(m.Slot(n)) for n in range(30)
    ]


async def test_a_first_slot_moves_arps_when_the_file_has_no_presets():
    banks = UnitBanks((await connect()).client)
    writing, _ = await plan_restore(banks, "a.syx", [patch_values.patch_of(patch_values.blank_arp(300))] * 2, start=5)
    assert writing.places == [(ARPS, 5), (ARPS, 6)]


async def test_copies_change_only_their_part_and_are_checked_first():
    rig = await connect()
    slots, order = rig.unit.memory, utilities.CopyOrder("filter", m.Slot(1), 2, 0, 3)
    before = slots.preset(m.Slot(2))
    assert f'the filter of preset 002, "{before.name}"' in await order.question(rig.client)
    await order.carry_out(rig.client, partial(keep_slot, banks_of(rig.client)))
    after = slots.preset(m.Slot(2))
    assert after[Address(FREQUENCY, 3)] == slots.preset(m.Slot(1))[Address(FREQUENCY, 0)]
    assert {(at.id // 128, at.part) for at in after.differences(before)} == {(12, 3)}
    for wrong in (
        ("song", m.Slot(0), 1),
        ("preset", m.Slot(0, 9), 1),
        ("preset", m.Slot(0), 6),
        ("setup", m.Slot(0), 1),
    ):
        with pytest.raises(CordwrightError):
            utilities.CopyOrder(*wrong).check(rig.client)


async def test_a_seed_repeats_a_random_sound_and_one_note_can_be_retuned():
    rig, sounds = await connect(), []
    for seed in (7, None, 7):
        await utilities.randomize(rig.client, seed)
        sounds.append(rig.unit.memory.edit_buffer)
    assert sounds[0] == sounds[2] != sounds[1]
    await dump_transfer.send_dump(rig.client, tuning.note_change(0, 2, {60: 999}))
    assert await dump_transfer.read_tuning(rig.client, 2) == Tuning.equal(2).with_pitches({60: 999})


@pytest.mark.parametrize("model", MODELS)
async def test_check_only_asks_and_its_report_holds_the_traffic(model):
    rig = await connect(model)
    check = Check(rig.client)
    lines = [line async for line in check.run()]
    assert check.cable_is_good and "Program map: 519 bytes" in lines
    assert "Limits of Keyboard tuning (923): 0 to 23, default 0" in lines
    assert any(line.startswith("Preset layout: ") and "layers 4, layer general 31" in line for line in lines)
    assert not set("".join(lines)) & set("[]{}")
    assert all(map(is_request, rig.sent))
    assert f"> {rig.sent[-1].hex(' ').upper()}" in check.report()


async def test_check_finds_a_cable_that_cuts_long_messages():
    rig = await connect()
    rig.cable.faults = Faults(truncate=True)
    check = Check(rig.client)
    assert any(["Cable from the unit: FAILED" in line async for line in check.run()]) and not check.cable_is_good


async def test_the_virtual_unit_takes_a_pattern_step_by_parameter():
    rig = plug()
    ask(rig.unit, h("01 06 01 06 05 00 02 06 03 00 10 06 4E 7F"))  # pattern 5, step 3, key offset: rest
    assert patch_values.values_of(patch_values.patch_of(rig.unit.memory.arp(m.Slot(5))))[Address(784, 3)] == -50
