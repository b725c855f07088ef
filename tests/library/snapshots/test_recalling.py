"""What a snapshot holds, and putting it back."""

import io

import mido
import pytest

from cordwright.devices.dp4.preset import Type
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.registry import DRIVERS
from cordwright.errors import CordwrightError
from cordwright.library.files import read_path
from cordwright.library.rack import RackUnit
from cordwright.library.snapshots.matching import Candidate, matched
from cordwright.library.snapshots.midi_export import as_midi_file
from cordwright.library.snapshots.recalling import UnitRecall
from cordwright.library.snapshots.snapshot import UnitSnapshot
from cordwright.library.snapshots.taking import take
from cordwright.library.snapshots.undo import keep_undo
from cordwright.midi.port import Route
from cordwright.model.footprint import LOOKING
from cordwright.model.parameter import Address
from tests.library.snapshots import racks
from tests.library.snapshots.racks import carried_out, compared, edit, set_up, snapshot_of, song_unit, titles
from tests.rig import is_request


def sounds(unit):
    held = unit.memory
    presets = [held.preset(Slot(number)) for number in (0, 1, 20, 200)]
    return [*presets, held.arp(Slot(5)), held.arp(Slot(60)), [*held.tunings], held.setup, held.edit_buffer]


def overwrite_the_song(unit):
    held = unit.memory
    edit(unit, 20, name="bas:Newer")
    held.write_arp(held.arp(Slot(6)).but(number=5))
    held.tunings[2] = held.tunings[2].with_pitches({60: held.tunings[2].pitches[61]})
    set_up(unit, {Address(racks.VOLUME, 1): 20})
    held.reload_edit_buffer()


def classic(mode, device=0):
    unit = DRIVERS["proteus1"].virtual("proteus1", (), ["unsaved"], device)
    unit.settings |= {Address(264): mode} | {Address(384 + channel): 0 for channel in range(2, 16)}
    unlinked = dict.fromkeys(map(Address, (12, 13, 14)), -1)
    unit.sounding = unit.sounding.with_values(unlinked)
    for number, values in {64: {}, 65: {Address(12): 100, Address(13): 3}, 100: {Address(127): 5}}.items():
        unit.presets[number] = unit.presets[number].with_values(unlinked | values)
    return unit


async def test_saving_asks_for_just_what_plays_and_an_unchanged_unit_is_sent_only_requests():
    unit, sent = song_unit(), []
    saved = await take(*await racks.connected(unit, sent))
    assert titles(saved) == [
        *("User 000", "User 001", "User 020", "Arp pattern 005", "Tuning 3", "Current setup", "Edit buffer")
    ]
    assert [(each.part, each.name) for each in saved.voices] == [("01A", "pad:Not Stored"), ("02A", "bas:Tar Pit")]
    recall = await compared(await snapshot_of(unit), unit, sent)
    await recall.look_again()
    await recall.write()
    assert (recall.changes, recall.same_count, recall.unit.footprint) == ([], 7, LOOKING)
    assert all(map(is_request, sent))


async def test_an_arp_pattern_counts_if_a_channel_switches_it_on_and_a_rom_preset_is_only_named():
    unit = song_unit()
    edit(unit, 20, {racks.ARP_ON: 0})
    assert "Arp pattern 005" not in titles((await snapshot_of(unit)).units[0])
    set_up(unit, {Address(racks.CHANNEL_ARP, 1): -1})
    assert "Arp pattern 005" in titles((await snapshot_of(unit)).units[0])
    set_up(unit, {Address(racks.ROM, 1): next(iter(unit.memory.roms))})
    (saved,) = (await snapshot_of(unit)).units
    assert (titles(saved), saved.voices[1].name) == (["User 000", "Current setup", "Edit buffer"], "bas:Tar Pit")


async def test_omni_and_poly_mode_need_one_channel_and_multi_mode_needs_the_fx_channel_too():
    unit = song_unit()
    for values, slots in (
        ({Address(385): 0, Address(140): 31}, ["User 000"]),
        ({Address(386): 1}, ["User 000", "User 001", "User 020", "User 031"]),  # a song may change the mode
    ):
        set_up(unit, values)
        assert [each for each in titles((await snapshot_of(unit)).units[0]) if "User" in each] == slots


async def test_triggers_and_knobs_are_recalled_apart_from_the_setup_and_a_lost_dump_takes_nothing_back():
    unit, trigger, volume = song_unit("xl7"), Address(170, 3), Address(racks.VOLUME, 1)
    set_up(unit, {Address(racks.ENABLE, 1): 0})
    snapshot, held, receive = await snapshot_of(unit), unit.memory, unit.receive
    set_up(unit, {volume: 20})
    recall = await compared(snapshot, unit)
    assert [each.title for each in recall.changes] == ["Current setup"]
    held.loose[trigger], recall.declined = 33, {recall.changes[0].piece}
    await carried_out(snapshot, recall)
    assert (held.loose[trigger], held.setup[volume], held.edit_buffer.name) == (60, 20, "pad:Not Stored")

    lost = []
    unit.receive = lambda data, now: lost.append(data) if len(data) > 1000 and not lost else receive(data, now)
    held.loose[trigger] = 33
    await carried_out(snapshot, await compared(snapshot, unit))
    assert (len(lost), held.loose[trigger], held.setup[volume]) == (1, 60, 127)

    unit.quirks.ignores = {"master"}
    (saved,) = (await snapshot_of(unit)).units
    assert (titles(saved), saved.gaps) == (["User 000", "Current setup", "Edit buffer"], ())
    set_up(unit, {volume: 20})
    recall = await compared(snapshot, unit)
    assert [each.title for each in recall.changes] == ["Current setup"]
    assert recall.unread[0].startswith("Triggers and knobs could not be read. The XL-7 (ID 0) answers short")


async def test_what_a_unit_does_not_send_is_named_and_the_rest_is_saved():
    unit = song_unit()
    unit.quirks.ignores = {"tuning"}
    (saved,) = (snapshot := await snapshot_of(unit)).units
    assert any("not complete. Tunings 3" in line for line in as_midi_file(snapshot).lines)
    assert (len(saved.pieces), [gap.partition(" could")[0] for gap in saved.gaps]) == (6, ["Tunings 3"])


async def test_only_what_differs_is_written_and_the_undo_puts_it_all_back():
    unit = song_unit()
    snapshot, then = await snapshot_of(unit), sounds(unit)
    overwrite_the_song(unit)
    later, writes = sounds(unit), unit.memory.flash_writes
    recall = await compared(snapshot, unit)
    assert [each.title for each in recall.changes] == titles(snapshot.units[0])[2:]
    undo = await carried_out(snapshot, recall)
    assert (sounds(unit), unit.memory.flash_writes - writes) == (then, 2)
    await carried_out(undo, await compared(undo, unit))
    assert sounds(unit) == later


async def test_sounds_go_to_other_slots_and_all_that_plays_them_follows():
    unit = song_unit()
    snapshot, held = await snapshot_of(unit), unit.memory
    pattern = held.arp(Slot(5))
    overwrite_the_song(unit)
    later, recall = sounds(unit), await compared(snapshot, unit)
    pieces = dict(zip(titles(snapshot.units[0]), snapshot.units[0].pieces, strict=True))
    for title, number in {"User 020": 200, "User 001": 201, "Arp pattern 005": 60, "Tuning 3": 9}.items():
        recall.move(pieces[title], number)
    for taken in (0, 20, 200, 512):
        with pytest.raises(CordwrightError, match="cannot go to"):
            recall.move(pieces["User 001"], taken)
    await recall.compare()
    undo = await carried_out(snapshot, recall)
    assert [held.preset(Slot(1)), held.preset(Slot(20)), held.arp(Slot(5))] == [later[1], later[2], later[4]]
    assert (held.setup[Address(racks.PRESET, 1)], held.preset(Slot(201))[racks.LINK]) == (201, 200)
    assert (held.preset(Slot(200))[racks.ARP_PATTERN], held.preset(Slot(200))[racks.TUNING]) == (60, 21)
    assert (held.arp(Slot(60)), held.edit_buffer.name) == (pattern.but(number=60), "pad:Not Stored")
    await carried_out(undo, await compared(undo, unit))
    assert sounds(unit) == later


async def test_a_sound_that_is_saved_after_the_comparison_stops_the_recall():
    unit = song_unit()
    snapshot = await snapshot_of(unit)
    overwrite_the_song(unit)
    recall = await compared(snapshot, unit)
    edit(unit, 20, {Address(1410, 0): -33})
    with pytest.raises(CordwrightError, match="was saved to User 020 after it was compared"):
        await recall.look_again()


async def test_a_declined_edit_buffer_outlasts_the_setup_and_a_recall_in_two_parts_has_one_undo():
    unit = song_unit()
    snapshot = await snapshot_of(unit)
    overwrite_the_song(unit)
    unit.memory.edit_buffer = unit.memory.edit_buffer.with_name("led:Today")
    later = sounds(unit)
    for declined in (("User 020", "Edit buffer"), ()):
        assert unit.memory.edit_buffer.name == "led:Today"
        recall = await compared(snapshot, unit)
        recall.declined = {each.piece for each in recall.changes if each.title in declined}
        undo = await keep_undo(snapshot, [recall])
        await recall.write()
    await carried_out(undo.snapshot, await compared(undo.snapshot, unit))
    assert sounds(unit) == later


async def test_real_presets_reach_a_unit_on_another_id_which_keeps_its_id_and_delay_and_lacks_their_rom(corpus):
    real = next(read_path(corpus / "banks/command-station-xl-7.syx")).patches[:21]
    unit, other = song_unit("xl7", real), song_unit("xl7", device=9)
    set_up(other, {Address(405): 10, Address(racks.VOLUME, 0): 3})
    recall = await compared(snapshot := await snapshot_of(unit), other)
    assert "lacks" in recall.lacking_roms[0]
    await carried_out(snapshot, recall)
    assert sounds(other)[:3] == sounds(unit)[:3]
    assert other.memory.setup == unit.memory.setup.with_values({Address(388): 9, Address(405): 10})


async def test_a_classic_proteus_is_stepped_through_its_channels_only_in_multi_mode():
    entry, unit = await racks.connected(classic(mode=1))
    saved = await take(entry, unit, warn=(told := []).append)
    assert titles(saved) == ["User preset 064", "Master settings", "Channel mix", "Edit buffer"]
    assert (unit.footprint, told) == (LOOKING, [])

    unit = classic(mode=2)
    sounding, snapshot = unit.sounding, await snapshot_of(unit)
    assert titles(snapshot.units[0])[:4] == ["User preset 064", "User preset 065", "User preset 100", "Tuning table"]
    assert unit.sounding == sounding
    unit.presets[100] = newer = unit.presets[100].renamed("Newer")
    recall = UnitRecall(snapshot.units[0], *await racks.connected(unit), told.append)
    await recall.compare()
    assert "steps the basic channel" in told[0]
    for piece, number in zip(snapshot.units[0].pieces[1:3], (110, 111), strict=True):
        recall.move(piece, number)
    await recall.compare()
    assert [each for each in recall.cautions if "Do not play" in each] == recall.cautions != []
    await carried_out(snapshot, recall)
    assert (unit.settings[Address(259, 1)], unit.presets[110].words[12:14]) == (110, (111, 3))
    assert (unit.presets[100], unit.sounding) == (newer, sounding)


@pytest.mark.parametrize("active", [0, 2, 4])
async def test_a_real_dp4_edit_buffer_comes_back_whichever_unit_is_active_and_no_slot_changes(corpus, active):
    real = next(read_path(corpus.with_name("dp4") / "dp4_edit_buffer_2_source_config.syx")).patches
    snapshot = await snapshot_of(first := DRIVERS["dp4"].virtual("dp4", real))
    unit = DRIVERS["dp4"].virtual("dp4", device=3)
    unit.store.active, configs = active, list(unit.store.ram[Type.CONFIG])
    recall = await compared(snapshot, unit)
    assert any("SysEx ID" in each for each in recall.cautions)
    await carried_out(snapshot, recall)
    assert (unit.store.buffer, unit.store.ram[Type.CONFIG], unit.device) == (first.store.buffer, configs, 3)


def test_units_are_matched_by_model_and_twins_by_name_rom_and_id():
    def entry(model, port, device=0, name=""):
        return RackUnit(Route(port, port), "proteus2000", device, model, name)

    def match(saved, found):
        return matched([UnitSnapshot(each, roms, ()) for each, roms in saved], [Candidate(*each) for each in found])

    twins = [(entry("XL-7", "A"), (14,)), (entry("XL-7", "A", 1), (14,))]
    assert match(twins, [(entry("MP-7", "A"), {14}), (entry("XL-7", "B", 1), {14})]) == [None, 1]
    assert match(twins[:1], [(entry("XL-7", "B", 5), {4})]) == [0]
    assert match(twins[:1], [(entry("XL-7", "A", 1), {14}), (entry("XL-7", "A"), None)]) == [1]
    swapped = [(entry("XL-7", "A"), (14,)), (entry("XL-7", "B"), (14, 4))]
    assert match(swapped, [(entry("XL-7", "A"), {4, 14}), (entry("XL-7", "B"), {14})]) == [1, 0]
    named = [(entry("XL-7", "A", name="Left"), ()), (entry("XL-7", "B", name="Right"), ())]
    assert match(named, [(entry("XL-7", "A", name="Right"), ()), (entry("XL-7", "B", name="Left"), ())]) == [1, 0]


async def test_the_midi_file_recalls_each_family_at_its_pace_and_says_what_it_overwrites():
    def rack():
        return [song_unit(), classic(mode=2), DRIVERS["dp4"].virtual("dp4"), DRIVERS["yamaha"].virtual("dm1000")]

    snapshot, units = await snapshot_of(*rack()), rack()
    overwrite_the_song(units[0])
    units[1].presets[100], units[1].settings[Address(257, 1)] = units[1].presets[70], 5
    units[1].sounding = units[1].presets[71]
    units[2].store.change(1, 1, 12)
    data, lines = as_midi_file(snapshot)
    file, time, free_at, gaps = mido.MidiFile(file=io.BytesIO(data)), 0.0, 0.0, {}
    for event in file:
        time += event.time
        if event.type == "sysex":
            message = bytes(event.bytes())
            assert time >= free_at  # they shared a cable
            gaps.setdefault(message[1:3] + message[5:7], []).append(time - free_at)
            free_at = time + len(message) / 3125
            for unit in units:
                unit.receive(message, time)
    assert min(gaps[bytes.fromhex("180F 1004")]) >= 0.15
    assert min(gaps[bytes.fromhex("180F 1003")][1:3]) >= 1.0
    assert [each.pieces for each in (await snapshot_of(*units)).units] == [each.pieces for each in snapshot.units]
    assert "Proteus 2000 (ID 0): overwrites User 000, 001, 020; Arp pattern 005; Tuning 3." in lines
    assert "DP/4 (ID 1): overwrites Config preset 49." in lines
    assert [event.text for event in file.tracks[0] if event.type == "text"] == lines
