"""Patterns and songs to and from a Command Station, whichever way it turns out to behave."""

import asyncio
import contextlib
import os
from functools import partial
from pathlib import Path

import pytest

from cordwright.devices import discovery
from cordwright.devices.proteus2000 import patch_values
from cordwright.devices.proteus2000.banks import PATTERNS, SONGS, UnitBanks
from cordwright.devices.proteus2000.check import Check
from cordwright.devices.proteus2000.family import FAMILY
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.sequence import Sequence
from cordwright.devices.proteus2000.tables.setup import CHANNEL_VOLUME
from cordwright.devices.proteus2000.utilities import CopyOrder
from cordwright.devices.proteus2000.virtual.demo_sequences import demo_sequences
from cordwright.devices.proteus2000.virtual.models import Quirks
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.errors import CordwrightError
from cordwright.library.copies import copies_folder
from cordwright.library.files import read_path
from cordwright.library.plans import plan_backup, plan_restore, usual_backup
from cordwright.library.safety import keep_slot
from cordwright.library.slots import chosen_slots
from cordwright.library.store import Library
from cordwright.library.transfers import ReadTransfer
from cordwright.midi.cable import Cable, Faults
from cordwright.midi.file_dump import Handshake, Signal, packets_of
from cordwright.midi.framing import find_sysex
from cordwright.midi.link import Link
from cordwright.midi.port import wire_time
from cordwright.model.parameter import Address
from cordwright.tools.compare import differences
from tests.clock import now
from tests.rig import ask, connect, is_request

FERRY, RAIN, TRAM, SONG = demo_sequences()
REQUEST = bytes.fromhex("F0 7E 00 07 03 00") + b"SMF "
RELEASED = Path(__file__).parents[2] / "released/0.4.0/command-station.syx"
EVERY = 1 if os.environ.get("CORDWRIGHT_WALKS") else 50
WAYS = [
    Quirks(),
    Quirks(request_form=2, silent_slots=True),
    Quirks(request_form=3, no_handshakes=True),
]


async def station(*arguments, **options):
    rig = await connect("xl7", *arguments, **options)
    return rig, UnitBanks(rig.client)


async def backed_up(banks, patterns=range(5), songs=range(2)):
    reading, _ = await plan_backup(banks, {PATTERNS: patterns, SONGS: songs}, insisting=True)
    await reading.run(banks)
    return reading


async def restored(banks, *sequences):
    writing, remarks = await plan_restore(banks, "set.syx", [each.patch() for each in sequences])
    await writing.run(banks)
    return writing, remarks


def test_the_virtual_unit_sends_the_real_header_and_the_packets_that_an_owner_logged(corpus):
    (contents,) = read_path(corpus / "sequences/P-2500 Patterns/P.0.043-StarSeeker.mid")
    unit = VirtualUnit("xl7", contents.patches, Quirks(no_handshakes=True))
    wait, header, *packets = ask(unit, REQUEST + b"PAT:0.43:\xf7")
    assert (wait.hex(" "), header) == (
        "f0 7e 00 7c 00 f7",
        (corpus / "captures/p2500-file-dump-header.syx").read_bytes(),
    )
    assert (len(packets), len(packets[0]), packets[0][-2], len(packets[-1]), packets[-1][6]) == (34, 137, 53, 110, 0x64)
    assert packets[0].startswith(bytes.fromhex("F0 7E 00 07 02 00 7F 00 4D 54 68 64"))


def real_files(corpus, model):
    return [path for kind in ("Patterns", "Songs") for path in sorted((corpus / f"sequences/{model} {kind}").iterdir())]


@pytest.mark.parametrize(("model", "count"), [("XL-7", 135), ("P-2500", 79)])
def test_every_real_file_comes_back_from_a_unit_with_its_name_and_bytes(corpus, model, count):
    unit, paths, came_back = VirtualUnit("xl7", (), Quirks(no_handshakes=True)), real_files(corpus, model), []
    for path in paths:
        (sent,) = next(read_path(path)).patches
        for frame in find_sysex(sent.data):
            unit.receive(frame.message, 0)
        request = REQUEST + f"{'PAT' if sent.kind == 'pattern' else 'SNG'}:0.{sent.number}:".encode() + b"\xf7"
        came_back += FAMILY.read(find_sysex(b"".join(ask(unit, request))))
    assert [*map(FAMILY.own_file, came_back)] == [(path.name, path.read_bytes()) for path in paths]
    assert len(came_back) == count


@pytest.mark.parametrize("model", ["XL-7", "P-2500"])
async def test_real_files_are_restored_and_backed_up_with_their_names_and_bytes(corpus, model):
    """The longest is among them, for packet numbers that wrap."""
    paths = sorted(real_files(corpus, model), key=lambda path: -path.stat().st_size)[::EVERY]
    _, banks = await station(wire_speed=False)
    writing, _ = await plan_restore(banks, model, [next(read_path(path)).patches[0] for path in paths])
    await writing.run(banks)
    await (reading := ReadTransfer(writing.places)).run(banks)
    assert set(map(FAMILY.own_file, reading.patches.values())) == {(path.name, path.read_bytes()) for path in paths}


@pytest.mark.parametrize("quirks", WAYS)
async def test_a_backup_only_asks_and_holds_the_filled_slots_as_file_dumps(quirks):
    rig, banks = await station(quirks=quirks)
    reading = await backed_up(banks)
    assert reading.report() == ["7 of 7 read, 3 of them empty (3 patterns and 1 song found)."]
    assert reading.data() == b"".join(each.patch().data for each in demo_sequences())
    assert all(map(is_request, rig.sent))


async def test_the_request_forms_are_tried_in_order():
    rig, banks = await station(quirks=Quirks(request_form=3))
    await banks.read(PATTERNS, 1)
    names = dict.fromkeys(each[10:-1] for each in rig.sent if each.startswith(REQUEST + b"PAT:0.1"))
    assert list(names) == [b"PAT:0.1:", b"PAT:0.1:" + b" " * 16, b"PAT:0.1"]


async def test_a_unit_on_another_device_id_is_read_and_written():
    unit = VirtualUnit("xl7", device=64)
    banks = UnitBanks(await discovery.connect(Link(Cable(unit).plug())))
    writing, _ = await restored(banks, RAIN._replace(number=1000))
    assert (writing.is_complete, Sequence.of(await banks.read(PATTERNS, 1000)).file) == (True, RAIN.file)


async def test_a_pattern_of_more_than_128_packets_takes_little_more_than_its_wire_time():
    long = FERRY._replace(file=bytes(range(256)) * 60).patch()
    _, banks = await station([long, RAIN.patch()])
    await banks.check_reach(PATTERNS)
    started = now()
    assert await banks.read(PATTERNS, 0) == long
    assert now() - started < 1.2 * wire_time(len(long.data))


async def test_blank_patterns_are_kept_as_the_unit_sends_them():
    _, banks = await station(quirks=Quirks(blank_slots=True))
    assert (await backed_up(banks)).patches[PATTERNS, 4].name == "untitled"


@pytest.mark.parametrize("seed", range(4))
async def test_a_bad_cable_neither_spoils_a_pattern_nor_passes_one_for_empty(seed):
    held = [TRAM._replace(number=number, title=f"Take {number}").patch() for number in range(0, 12, 2)]
    rig, banks = await station(held, Quirks(silent_slots=True), Faults(seed=seed))
    rig.cable.faults.lose = rig.cable.faults.corrupt = 0.025
    assert (await backed_up(banks, range(12), ())).data() == b"".join(patch.data for patch in held)


async def test_a_unit_that_has_stopped_sending_any_does_not_pass_for_empty():
    rig, banks = await station()
    await banks.read(PATTERNS, 0)
    await asyncio.sleep(60)
    rig.unit.quirks.ignores = frozenset({"pattern", "song"})
    reading = ReadTransfer([(PATTERNS, 2)])
    await reading.run(banks)
    assert not reading.done
    rig.unit.quirks.ignores = frozenset()
    await asyncio.sleep(60)
    await reading.run(banks)
    assert reading.data() == TRAM.patch().data


async def test_the_only_pattern_on_a_unit_is_found_if_it_is_asked_for():
    _, banks = await station([RAIN._replace(number=700).patch()])
    assert (await backed_up(banks, [700, 701], ())).summary() == "2 of 2 read, 1 of them empty (1 pattern found)"


async def test_a_unit_that_answers_no_request_is_backed_up_without_them_and_is_sent_none():
    rig, banks = await station(quirks=Quirks(ignores=frozenset({"pattern", "song"})), wire_speed=False)
    reading, (left_out,) = await plan_backup(banks, dict.fromkeys(usual_backup(banks), (0,)))
    await reading.run(banks)
    assert reading.is_complete and "patterns (the unit does not send that); songs (" in left_out
    assert "answers none of the requests" in (await backed_up(banks)).report()[1]
    with pytest.raises(CordwrightError, match="Patterns cannot be restored"):
        await restored(banks, FERRY)
    assert all(map(is_request, rig.sent))


@pytest.mark.parametrize("quirks", WAYS)
async def test_an_upload_is_marked_as_unconfirmed_and_keeps_what_it_replaces(quirks):
    rig, banks = await station(quirks=quirks)
    writing, remarks = await restored(banks, RAIN._replace(number=0), TRAM, SONG._replace(number=9))
    assert (writing.report(), "unconfirmed" in remarks[0]) == (["3 of 3 done: 2 written, 1 already the same."], True)
    assert [rig.unit.sequences.slots[each].file for each in (("pattern", 0), ("song", 9))] == [RAIN.file, SONG.file]
    assert [path.read_bytes() for path in copies_folder().iterdir()] == [FERRY.patch().data]


@pytest.mark.parametrize("fault", ["takes none", "alters it"])
async def test_an_upload_stops_at_the_first_that_differs(fault):
    rig, banks = await station(quirks=Quirks(no_sequence_uploads=fault == "takes none"))
    store = rig.unit.sequences.store
    rig.unit.sequences.store = lambda sequence: store(sequence._replace(file=sequence.file[:-8]))
    writing, _ = await restored(banks, RAIN._replace(number=0), FERRY._replace(number=1), SONG._replace(number=3))
    headers = [each for each in rig.sent if each[:5] == bytes.fromhex("F0 7E 00 07 01")]
    assert (len(headers), writing.done) == (1, set())
    _, failure, *untried = writing.report()
    assert ("is as it was" if fault == "takes none" else "is in History") in failure
    assert [line.partition(".")[0] for line in untried] == ["Patterns: 1 not tried", "Songs: 1 not tried"]


async def test_a_slot_that_a_busy_unit_refused_to_send_is_not_overwritten_as_if_empty():
    rig, banks = await station()
    store, refusals = rig.unit.sequences, iter(range(2))
    before, usual = dict(store.slots), store._start_sending

    def busy(request, device):
        is_refused = request.name.startswith(f"PAT:0.{TRAM.number}:") and next(refusals, None) is not None
        return [] if is_refused else usual(request, device)

    store._start_sending = busy
    writing, _ = await restored(banks, RAIN._replace(number=TRAM.number))
    assert (store.slots, writing.done) == (before, set())
    assert "does not show for certain" in "".join(writing.report())


def without_songs(rig):
    """It takes songs, but does not understand our request for one."""
    store, usual = rig.unit.sequences, rig.unit.sequences._start_sending
    store._start_sending = lambda request, device: [] if "SNG" in request.name else usual(request, device)
    return store


async def test_a_unit_that_sends_no_songs_is_sent_none_and_its_backup_says_that_it_has_none():
    rig, banks = await station()
    before = dict((store := without_songs(rig)).slots)
    assert (await backed_up(banks)).summary().endswith("(3 patterns and no songs found)")
    writing, _ = await restored(banks, SONG._replace(title="Other"))
    _, cause = writing.report()
    assert (store.slots, writing.written, "has not sent a song yet" in cause) == (before, set(), True)
    assert "no copy of it can be kept" in await CopyOrder("song", Slot(1), 0).question(rig.client)


async def test_a_copy_does_not_overwrite_a_slot_that_a_busy_unit_refused_to_send():
    rig, _ = await station()
    store, refusals = rig.unit.sequences, iter(range(2))
    before, usual = dict(store.slots), store._start_sending
    store._start_sending = lambda request, device: (
        [] if request.name == "PAT:0.2:" and next(refusals, None) is not None else usual(request, device)
    )
    with pytest.raises(CordwrightError, match="does not show for certain"):
        await CopyOrder("pattern", Slot(0), 2).carry_out(rig.client, partial(keep_slot, UnitBanks(rig.client)))
    assert store.slots == before


async def test_a_neighbours_packets_and_refusals_are_not_taken_for_the_units():
    rig, banks = await station()
    strays = [Handshake(Signal.CANCEL), *packets_of(TRAM.file)]

    def interrupt(message):
        if message[3:5] == b"\x07\x03" or message[3] == Signal.ACK:
            rig.link.port.received.emit(b"".join(each.encode(1) for each in strays))

    rig.link.sent.connect(interrupt)
    assert await banks.read(PATTERNS, 0) == FERRY.patch()


async def test_the_titles_are_read_on_after_a_passing_silence():
    rig, banks = await station()
    await banks.check_reach(PATTERNS)
    rig.cable.faults.lose = 1
    asyncio.get_running_loop().call_later(6, setattr, rig.cable.faults, "lose", 0)
    assert await banks.read_name(PATTERNS, 2) == TRAM.title


async def test_the_time_left_falls_once_the_slots_turn_out_to_be_empty():
    _, banks = await station([FERRY._replace(file=bytes(20_000)).patch(), RAIN.patch()])
    await banks.check_reach(PATTERNS)
    shown = []
    reading = ReadTransfer([(PATTERNS, n) for n in range(120)])
    await reading.run(banks, lambda progress: shown.append((now(), progress.seconds_left)))
    (then, promised), (end, _) = shown[50], shown[-1]
    assert 0.5 < promised / (end - then) < 2


async def test_slots_narrow_the_sequences_that_are_named_and_otherwise_the_presets():
    _, banks = await station()
    assert chosen_slots(banks, ["patterns", "songs"], [3, 600]) == {PATTERNS: [3, 600], SONGS: [3]}
    assert chosen_slots(banks, [], [3]) == {banks.banks[0]: [3]}


async def test_check_tries_each_request_and_a_download(tmp_path):
    rig, _ = await station(quirks=Quirks(request_form=3))
    check = Check(rig.client)
    lines = [line async for line in check.run()]
    (path := tmp_path / "report.txt").write_text(check.report())
    (reopened,) = read_path(path)
    assert (reopened.problems, reopened.patches[-1].name) == ([], SONG.title)
    assert 'File Dump request "PAT:0.1:": no reply' in lines
    assert f'Download of song 0: "Crossing Town", {len(SONG.file)} bytes' in lines
    assert all(map(is_request, rig.sent))


async def test_a_stored_setup_from_an_older_backup_leaves_the_slots_triggers_alone():
    rig, banks = await station(wire_speed=False)
    trigger, memory = Address(173, 2), rig.unit.memory
    memory.setups_loose[1] = {trigger: 1}
    held = await banks.read(banks.stored_setups, 1)
    older = patch_values.numbered(patch_values.numbered(held, None), 1)
    assert (patch_values.values_of(held)[trigger], trigger in patch_values.values_of(older)) == (1, False)
    for patch, written in ((older, 0), (FAMILY.renamed(older, "Other"), 1)):
        writing, _ = await plan_restore(banks, "old.syx", [patch])
        await writing.run(banks)
        assert (writing.is_complete, len(writing.written), memory.setups_loose[1][trigger]) == (True, written, 1)


def test_a_stored_setup_is_the_same_as_in_an_older_backup_and_stands_for_it_in_the_library():
    newer = next(read_path(RELEASED)).patches[1]
    older = patch_values.numbered(patch_values.numbered(newer, None), 1)
    louder = patch_values.with_values(newer, {Address(CHANNEL_VOLUME, 2): 33})
    retriggered = patch_values.with_values(newer, {Address(173, 2): 0})
    assert [len(differences(*pair)) for pair in ((older, newer), (older, louder), (newer, retriggered))] == [0, 2, 2]
    with contextlib.closing(Library()) as library:
        library.add((patch, "backup") for patch in (older, newer, retriggered))
        assert [patch.data for patch in library.patches(library.cards())] == [newer.data, retriggered.data]


async def test_a_backup_of_version_0_4_opens_with_its_sequences_and_a_stored_setups_triggers():
    (contents,) = read_path(RELEASED)
    assert [patch[1:4] for patch in contents.patches] == [
        ("song", 0, "Crossing Town"), ("setup", 1, "Setup 1"),
        ("master", None, "Demo Setup"), ("setup", None, "Demo Setup"),
    ]  # fmt: skip
    rig, banks = await station(wire_speed=False)
    writing, _ = await plan_restore(banks, "backup", contents.patches[:2])
    await writing.run(banks)
    assert rig.unit.memory.setups_loose[1][Address(173, 2)] == 1
