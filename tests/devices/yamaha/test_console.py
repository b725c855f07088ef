"""The client and its banks, on virtual consoles and on a real console's recorded replies."""

import pytest

from cordwright.devices.registry import banks_of
from cordwright.devices.yamaha import kinds
from cordwright.devices.yamaha.client import Client
from cordwright.devices.yamaha.consoles import DM1000, V96
from cordwright.devices.yamaha.driver import DRIVER
from cordwright.devices.yamaha.family import FAMILY
from cordwright.devices.yamaha.quirks import Quirks
from cordwright.devices.yamaha.record import Record, sealed
from cordwright.devices.yamaha.virtual import VirtualConsole
from cordwright.errors import CordwrightError
from cordwright.library.copies import copies_folder
from cordwright.library.exporting import as_bank
from cordwright.library.plans import plan_backup, plan_restore
from cordwright.library.transfers import ReadTransfer, WriteTransfer
from cordwright.midi.cable import Cable, Faults
from cordwright.midi.errors import CorruptDataError, NoReplyError, RefusedError, TooLongError
from cordwright.midi.framing import find_sysex
from cordwright.midi.link import Link
from tests.rig import ask, scripted


def plug(model="dm1000", faults=None, **options):
    console = VirtualConsole(model, **options)
    link, sent = Link(Cable(console, faults, wire_speed=True).plug()), []
    link.sent.connect(sent.append)
    return console, banks_of(Client(link, console.console, console.device)), sent


def bank(unit, title):
    return next(each for each in unit.banks if each.title == title)


@pytest.fixture
def sync(corpus):
    files = (corpus.parent / "yamaha" / f"01v96_studio_manager_sync_{part}.syx" for part in ("requests", "replies"))
    return [[frame.message for frame in find_sysex(path.read_bytes())] for path in files]


async def test_our_requests_are_studio_managers_and_its_replies_are_understood(sync):
    requests, replies = sync
    link, heard = scripted(lambda request: [reply for reply in replies if reply[6:17] == request[4:15]])
    client, got = Client(link, V96, 0), []
    for reply in (each for each in replies if each[18] == 0):
        got += (await client.read(kinds.lettered(chr(reply[14])), reply[15] * 128 + reply[16])).messages()
    assert (heard, got) == (requests, replies)


async def test_a_backup_of_an_01v96_asks_for_what_studio_manager_does(sync):
    _, unit, sent = plug("01v96")
    await ReadTransfer(
        (each, n) for each in unit.banks if each.writable and each.is_backed_up for n in each.numbers
    ).run(unit)
    assert set(sent) <= set(sync[0])
    passed_over = {(chr(each[12]), each[13] * 128 + each[14]) for each in set(sync[0]) - set(sent)}
    assert passed_over == {*((c, 8192) for c in "mQGYHERO"), *(("m", n) for n in range(101, 200)), ("N", 0)}


def test_a_virtual_01v96_answers_studio_manager_as_the_real_one_did(sync):
    requests, replies = sync
    assert ask(DRIVER.virtual("01v96", FAMILY.read(find_sysex(b"".join(replies)))), *requests) == replies


@pytest.mark.parametrize(
    ("title", "number", "name"),
    [
        ("Effect library", 127, "45 00 7F"),
        ("Effect processors", 259, "45 02 03"), ("Channel library", 128, "48 01 00"),
        ("Channel inputs", 303, "48 02 2F"),
        ("Channel stereo", 768, "48 06 00"), ("Input patch undo", 8192, "52 40 00"),
        ("Current output patch", 256, "4F 02 00"),
    ],
)  # fmt: skip
async def test_requests_are_as_in_the_dm1000_manual(title, number, name):
    _, unit, sent = plug(device=5)
    assert (await unit.read(bank(unit, title), number)).number == number
    assert sent == [bytes.fromhex(f"F0 43 25 7E 4C 4D 20 20 38 43 39 31 {name} F7")]


@pytest.mark.parametrize(
    ("kind", "accepted"),
    [
        ("channel", [*range(2, 129), *range(256, 304), *range(384, 392), *range(512, 520), 768, 8192]),
        ("input-patch", [*range(1, 33), 256, 8192]),
        ("output-patch", [*range(1, 33), 256]),
    ],
)
async def test_the_user_area_is_the_manuals(kind, accepted):
    _, unit, _ = plug()
    assert [n for each in unit.banks if each.kind == kind and each.writable for n in each.numbers] == accepted


@pytest.mark.parametrize("model", DRIVER.models)
async def test_a_console_is_found_on_any_channel(model):
    console = VirtualConsole(model, device=11)
    (answer,) = ask(console, *DRIVER.probes(None))
    client = await DRIVER.connect(Link(Cable(console).plug()), answer)
    assert (DRIVER.answering(answer), client.device, client.model) == (11, 11, DRIVER.models[model])
    assert not ask(console, *DRIVER.probes(3))


async def test_a_library_entry_goes_to_a_channel_on_the_consoles_own_device_number():
    console, unit, _ = plug(device=2)
    inputs, patch = bank(unit, "EQ inputs"), VirtualConsole().holds(kinds.EQ, 46).patch()
    writing = WriteTransfer({(inputs, 267): (await unit.fit(inputs, patch, 267)).patch})
    await writing.run(unit)
    assert writing.is_complete
    assert console.holds(kinds.EQ, 267).data == Record.of(patch).data


@pytest.mark.parametrize(
    ("model", "source", "title", "number", "reason"),
    [
        ("dm1000", 40, "EQ factory", 3, "EQ 001 to 040 is outside the user area.*Use 041 to 200"),
        ("dm1000", 40, "EQ library", 200, "EQ 201 is outside the user area"),
        ("01v96", 40, "EQ library", 50, "is 01V96 data, which the DM1000 does not accept"),
        ("dm1000", 199, "EQ library", 50, "An empty slot cannot be sent"),
        ("dm1000", 40, "Gate library", 50, "another kind"),
    ],
)
async def test_what_cannot_go_in_is_refused_with_the_reason(model, source, title, number, reason):
    _, unit, sent = plug()
    patch = VirtualConsole(model).holds(kinds.EQ, source).at(number).patch()
    with pytest.raises(CordwrightError, match=reason):
        await unit.fit(bank(unit, title), patch, number)
    with pytest.raises(CordwrightError, match=reason):
        await unit.write(bank(unit, title), patch)
    assert not sent


async def test_the_demos_filler_is_not_sent_to_a_console_whose_presets_are_real():
    filler = VirtualConsole().holds(kinds.COMPRESSOR, 0)
    genuine = Record.holding(filler.address, sealed(b"Comp".ljust(16) + bytes(16)))
    _, unit, sent = plug(patches=[genuine.patch()])
    with pytest.raises(CordwrightError, match="comes from the demo console"):
        await unit.write(bank(unit, "Compressor library"), filler.renamed("Mine").at(50).patch())
    assert [len(message) for message in sent] == [16]
    await unit.write(bank(unit, "Compressor library"), genuine.at(50).patch())
    assert sent[1:] == genuine.at(50).messages()


async def test_a_restore_puts_no_factory_preset_or_buffer_into_another_slot():
    console, unit, _ = plug()
    scene, eq = console.holds(kinds.SCENE, 1), console.holds(kinds.EQ, 40)
    records = [scene.at(0), scene.at(150), scene.at(8192), eq.at(3), eq.at(400), eq.at(385), eq.at(90)]
    writing, remarks = await plan_restore(unit, "mixed.syx", [record.patch() for record in records])
    assert [(each.title, n) for each, n in writing.places] == [("EQ library", 90), ("EQ buses", 385)]
    assert "the mix may change at once" in remarks[0]
    assert "3 × scene (outside the user area, which is 001 to 099" in remarks[1]
    assert [FAMILY.keeps_number(record.patch()) for record in records] == [True] * 6 + [False]
    with pytest.raises(CordwrightError, match="outside the user area, which is 041 to 200"):
        await plan_restore(unit, "factory.syx", [eq.at(3).patch()], start=50)


async def test_an_effect_slot_that_later_firmware_keeps_for_itself_is_reported():
    console, unit, _ = plug("dm2000", quirks=Quirks(factory_effects=61))
    effects, patch = bank(unit, "Effect library"), console.holds(kinds.EFFECT, 52).at(55).patch()
    writing = WriteTransfer({(effects, 55): patch})
    await writing.run(unit)
    assert "does not read back" in writing.failures[effects, 55]


async def test_a_record_of_several_blocks_survives_a_faulty_cable():
    console, unit, _ = plug(faults=Faults(lose=0.1, corrupt=0.1, repeat=0.2, late=0.2, clock=True, seed=3))
    mixes, wanted = bank(unit, "Automix library"), console.holds(kinds.AUTOMIX, 0)
    writing = WriteTransfer({(mixes, n): wanted.at(n).patch() for n in range(4, 8)})
    await writing.run(unit)
    assert len(wanted.blocks) == 2
    assert [console.holds(kinds.AUTOMIX, n).data for n in range(4, 8)] == [wanted.data] * 4


async def test_a_record_that_reads_back_in_other_blocks_has_arrived():
    console, unit, _ = plug()
    record = console.holds(kinds.SCENE, 1)
    (packed,) = record.blocks
    assert unit.same(Record(record.address, (packed[:80], packed[80:])).patch(), record.patch())
    assert not unit.same(record.renamed("Another").patch(), record.patch())
    assert unit.same(record.renamed("Another").at(256).patch(), record.at(256).patch())


@pytest.mark.parametrize(
    ("faults", "kind", "error", "words"),
    [
        (Faults(silence=True), kinds.SCENE, NoReplyError, "Bulk Rx must be on"),
        (Faults(silence=True), kinds.CARD, NoReplyError, "Bulk Rx must be on"),
        (Faults(truncate=True), kinds.SCENE, CorruptDataError, "arriving damaged"),
        (Faults(drop_long_in=True), kinds.SCENE, TooLongError, "drop long SysEx"),
        (Faults(), kinds.CARD, RefusedError, "no plug-in card"),
    ],
)
async def test_no_good_reply_is_explained(faults, kind, error, words):
    client = Client(Link(Cable(VirtualConsole(), faults).plug()), DM1000, 0)
    with pytest.raises(error, match=words):
        await client.read(kind, 1)


def test_a_virtual_console_lists_another_models_records_as_not_loaded():
    patches = [VirtualConsole("01v96").holds(kinds.EQ, 40).patch()]
    assert (VirtualConsole("dm1000", patches).not_loaded, VirtualConsole("01v96", patches).not_loaded) == (patches, [])


async def test_a_banks_only_slot_is_named_once_in_a_report():
    _, unit, _ = plug(quirks=Quirks(ignores={"scene"}))
    reading = ReadTransfer([(bank(unit, "Current scene"), 256), (bank(unit, "Scene library"), 7)])
    await reading.run(unit)
    assert [line.split(" failed")[0] for line in reading.report()[1:]] == ["Current scene", "Scene library 007"]


async def restore(unit, *records):
    writing, _ = await plan_restore(unit, "show.syx", [record.patch() for record in records])
    await writing.run(unit)
    return writing


def setup_of(device):
    return VirtualConsole(device=device).holds(kinds.SETUP, 256)


async def test_a_kind_that_is_ignored_ends_neither_a_backup_nor_a_restore():
    console, unit, _ = plug(quirks=Quirks(ignores={"gate", "input-patch"}))
    _, (left_out,) = await plan_backup(unit, {bank(unit, "Input patch library"): [1]})
    assert "input patch library (the unit does not send that)" in left_out
    gate, effect = console.holds(kinds.GATE, 4), console.holds(kinds.EFFECT, 52)
    writing = await restore(unit, *(gate.at(n) for n in range(20, 30)), effect.at(100))
    assert "DM1000 (ID 1) answers other requests, but none for Gate 021" in writing.report()[1]
    assert console.holds(kinds.EFFECT, 100).data == effect.data


async def test_the_current_scene_is_kept_before_a_channel_is_changed():
    console, unit, _ = plug(quirks=Quirks(unsaved=True))
    await restore(unit, console.holds(kinds.EQ, 46).at(256))
    assert console.holds(kinds.SCENE, 256).patch().data in [path.read_bytes() for path in copies_folder().iterdir()]


@pytest.mark.parametrize("pause", [0, 3, 8, 40, 150, 200, 260])
async def test_the_console_is_followed_to_the_channel_that_its_setup_holds(pause):
    console, unit, _ = plug(faults=Faults(pause=pause))
    assert (await restore(unit, setup_of(4))).is_complete
    assert (console.device, unit.title) == (4, "DM1000 (ID 5)")


@pytest.mark.parametrize("cuts_the_count", [False, True])
async def test_a_setup_is_not_sent_beside_another_console(cuts_the_count):
    console, neighbour = VirtualConsole(), VirtualConsole(device=4)
    cable = Cable(console)

    def fall_silent(_message, _delay):
        if cuts_the_count and not cable.faults.pause:
            cable.faults.pause = cable.carried + 1

    neighbour.output.connect(fall_silent)
    cable.add(neighbour)
    writing = await restore(banks_of(Client(Link(cable.plug()), DM1000, 0)), setup_of(4))
    assert "could give the DM1000 (ID 1) the ID of the DM1000 (ID 5)" in writing.report()[1]
    assert console.device == 0


async def test_a_setup_that_switches_bulk_rx_off_says_where_to_look():
    setup = setup_of(0)
    with pytest.raises(CordwrightError, match=r"has not answered since.*Bulk Rx switch"):
        await restore(plug()[1], Record.holding(setup.address, sealed(setup.data[:21] + b"\1" + setup.data[22:-2])))


def test_a_long_export_is_not_numbered_on_into_the_channels_that_are_in_use():
    patch = VirtualConsole().holds(kinds.EQ, 40).patch()
    data, _ = as_bank([(patch, ("a bin", row)) for row in range(220)])
    numbers = [each.number for each in FAMILY.read(find_sysex(data))]
    assert (len(numbers), numbers[0], max(numbers)) == (220, 40, 255)
