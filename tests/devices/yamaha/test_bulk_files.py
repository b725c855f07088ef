"""Bytes in, records out: against the manual's layout, and the dumps of real 01V96 consoles."""

import struct

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cordwright.devices.registry import describe
from cordwright.devices.yamaha import equaliser, kinds, routing
from cordwright.devices.yamaha.family import FAMILY
from cordwright.devices.yamaha.record import Record
from cordwright.errors import CordwrightError
from cordwright.midi.framing import find_sysex
from cordwright.midi.packing import pack, unpack
from cordwright.model.patch import Damage, Patch


def dump(letter, number, field, packed=b"", model=b"8C91", device=0):
    """A block, as the manual lays it out."""
    body = b"LM  " + model + letter + bytes(divmod(number, 128)) + bytes(field) + packed
    return bytes([0xF0, 0x43, device, 0x7E, *divmod(len(body), 128), *body, (~sum(body) + 1) & 0x7F, 0xF7])


def titled(title, body=b"\x00\x01\xfe\xdc"):
    content = title.ljust(16) + body
    return content + ((0xFFFF - sum(struct.unpack(f">{len(content) // 2}H", content))) % 65536).to_bytes(2)


def effect(number=60, title=b"Hall", **form):
    return dump(b"E", number, [0, 0], pack(titled(title)), **form)


def read(data):
    return list(FAMILY.read(frame for frame in find_sysex(data) if FAMILY.owns(frame.message)))


@pytest.fixture
def real(corpus):
    return lambda name: (corpus.parent / "yamaha" / f"01v96_{name}.syx").read_bytes()


def test_top_bits_go_first_from_bit_six_and_the_last_group_is_not_padded():
    assert pack(bytes.fromhex("80 01 02 03 04 05 FF 01 82")) == bytes.fromhex("41 00 01 02 03 04 05 7F 20 01 02")


@given(st.binary(max_size=80))
def test_packing_is_undone(data):
    packed = pack(data)
    assert packed.isascii()
    assert len(packed) == len(data) + -(-len(data) // 7)
    assert unpack(packed) == data


@pytest.mark.parametrize(
    ("name", "filled", "empty"), [("all_three_user_eqs", 25, 0), ("studio_manager_sync_replies", 27, 841)]
)
def test_real_dumps_come_back_as_the_same_bytes_from_their_plain_data(real, name, filled, empty):
    patches = read(real(name))
    assert b"".join(patch.data for patch in patches) == real(name)
    records = [Record.of(patch) for patch in patches if not FAMILY.is_empty(patch)]
    assert (len(records), len(patches) - len(records)) == (filled, empty)
    for record in records:
        assert record.is_sealed
        assert b"".join(Record.holding(record.address, record.data).messages()) in real(name)


def test_renaming_a_real_record_gives_the_one_that_the_console_made(real):
    by_name = {patch.name: patch for patch in read(real("all_three_user_eqs"))}
    first, second = by_name["flashstore"], by_name["test"]
    assert FAMILY.numbered(FAMILY.renamed(first, "test"), 44).data == second.data
    assert FAMILY.facts(first).sound == FAMILY.facts(second).sound != FAMILY.facts(by_name["tiff sub"]).sound
    assert {"   New Data", "Initial Data", "NUENDO VST MIXER", "Scene Recall", "Setup"} <= by_name.keys()


def test_a_real_eq_shows_its_bands(real):
    patch = next(patch for patch in read(real("all_three_user_eqs")) if patch.name == "tiff sub")
    assert [(band.shape_text, band.frequency_text, band.gain_text) for band in equaliser.bands(Record.of(patch))] == [
        ("Q 0.50", "50 Hz", "+14.7 dB"),
        ("Q 1.0", "375 Hz", "+0.5 dB"),
        ("Q 1.4", "300 Hz", "+0.5 dB"),
        ("Q 0.10", "10.6 kHz", "-18.0 dB"),
    ]
    assert FAMILY.values(patch)["common"][13] == -180


def test_real_routing_tables_are_listed(real):
    by_kind = {
        patch.kind: Record.of(patch) for patch in read(real("studio_manager_sync_replies")) if patch.number == 256
    }
    inputs, programs = (routing.listing(by_kind[kind]).entries for kind in ("input-patch", "program-table"))
    assert (inputs[0], inputs[31]) == (("CH 1", "BUMB ← 1"), ("CH 32", "CH32 ← 32"))
    assert (programs[0], programs[99], programs[127]) == (("1", "01"), ("100", "00"), ("128", "–"))
    assert routing.listing(by_kind["output-patch"]) is None


def test_a_rename_keeps_both_checksums_right_across_blocks():
    def split(title):
        data = titled(title, bytes(range(200, 240)))
        return dump(b"m", 3, [1, 0], pack(data[:10])) + dump(b"m", 3, [1, 1], pack(data[10:]))

    (patch,) = read(split(b"Old"))
    assert FAMILY.renamed(patch, "Sixteen letters!").data == split(b"Sixteen letters!")


@pytest.mark.parametrize("data", [titled(b"Hall")[:-1] + b"\x00", titled(b"Hall") + b"\x00", titled(b"\x01\x90")])
def test_a_record_that_breaks_the_inner_rule_loads_but_is_not_renamed(data):
    (patch,) = read(dump(b"E", 60, [0, 0], pack(data)))
    assert FAMILY.name_length(patch) == 0
    with pytest.raises(CordwrightError, match="Rename it on the console"):
        FAMILY.renamed(patch, "Room")


def test_automix_has_four_bytes_of_block_numbers_with_its_own_first():
    data = b"".join(dump(b"a", 0, [*divmod(n, 128), 1, 1], pack(b"Long mix".ljust(21))) for n in range(130))
    (patch,) = read(data)
    assert (patch.kind, patch.name, patch.data, len(patch.spans)) == ("automix", "Long mix", data, 130)


def test_an_unknown_letter_is_kept():
    (patch,) = read(data := dump(b"z", 5, [0, 0], b"\x00\x01\x02"))
    assert (patch.kind, patch.data, FAMILY.label(patch.kind, 5)) == ("data-7A", data, "005")


def test_only_settings_and_console_tell_sounds_apart():
    same, moved, other = read(effect() + effect(99, b"Other name", device=3) + effect(model=b"8C93"))
    assert FAMILY.facts(same).sound == FAMILY.facts(moved).sound != FAMILY.facts(other).sound


@pytest.mark.parametrize(
    ("kind", "number", "label"),
    [
        ("eq", 40, "041"), ("channel", 2, "002"), ("gate", 303, "CH 48"), ("channel", 391, "BUS 8"),
        ("compressor", 512, "AUX 1"), ("eq", 768, "STEREO"), ("eq", 647, "MTX 4R"), ("effect", 259, "FX 4"),
        ("input-patch", 256, "Current"), ("scene", 8192, "UNDO"), ("user-keys", 7, "Bank H"), ("automix", 15, "016"),
    ],
)  # fmt: skip
def test_numbers_are_shown_as_the_console_shows_them(kind, number, label):
    assert FAMILY.label(kind, number) == label


def test_every_one_bit_error_but_in_the_device_number_is_named_and_the_rest_load():
    good = effect(61)
    for at in range(1, len(good) - 1):
        for bit in range(4 if at == 2 else 0, 7):
            bad = good[:at] + bytes([good[at] ^ 1 << bit]) + good[at + 1 :]
            assert [type(each) for each in read(effect(60) + bad + effect(62))] == [Patch, Damage, Patch], (at, bit)


def test_a_message_cut_off_anywhere_after_its_format_is_named():
    for length in range(4, len(effect())):
        damage, patch = read(effect()[:length] + effect(62))
        assert (damage.cause, patch.number) == ("it is cut off", 62)
    assert damage.what == "DM1000 Effect 061"


@pytest.mark.parametrize(
    ("places", "cause"),
    [([0, 1], "block 3 of 3 is missing"), ([0, 2], "block 2 of 3 is missing"), ([1, 2], "block 1 of 3 is missing"),
     ([0, None, 2], "its checksum is wrong")],
)  # fmt: skip
def test_a_record_that_lacks_a_block_is_named_once(places, cause):
    spoilt = dump(b"C", 256, [2, 1], b"\x00\x01").replace(b"\x00\x01", b"\x00\x02")
    data = b"".join(spoilt if place is None else dump(b"C", 256, [2, place], b"\x00\x01") for place in places)
    damage, patch = read(data + effect())
    assert (damage.what, damage.cause, patch.name) == ("DM1000 Control change table Current", cause, "Hall")


def test_other_yamaha_products_are_not_claimed():
    assert not FAMILY.owns(dump(b"E", 0, [0, 0], model=b"8C92"))
    assert not FAMILY.owns(bytes.fromhex("F0 43 10 4C 00 00 7E 00 F7"))


@given(st.sampled_from(kinds.KINDS), st.integers(0, 16383), st.binary(max_size=60))
def test_any_well_framed_message_is_read_or_named(kind, number, rest):
    message = dump(kind.letter.encode(), number, [], bytes(byte & 0x7F for byte in b"\0\0\0\0"[: number % 5] + rest))
    (found,) = read(message)
    assert describe(message)
    if isinstance(found, Patch):
        assert found.data == message
        assert FAMILY.facts(found).sound
        assert FAMILY.values(found)["console"] == "DM1000"


@pytest.mark.parametrize(
    ("message", "words"),
    [
        (effect(256).hex(), "Bulk dump: DM1000 Effect FX 1"),
        ("F0 43 20 7E 4C 4D 20 20 38 43 39 31 48 03 00 F7", "Bulk request: DM1000 Channel BUS 1"),
        ("F0 43 10 3E 7F 10 21 00 29 00 00 F7", "Function call: store, EQ 41"),
        ("F0 43 10 3E 7F 01 1C 00 00 00 00 00 00 F7", "Parameter change: edit buffer, element 28"),
    ],
)
def test_messages_in_words(message, words):
    assert describe(bytes.fromhex(message)) == words
