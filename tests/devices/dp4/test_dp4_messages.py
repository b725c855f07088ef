import pytest
from hypothesis import given
from hypothesis import strategies as st

from cordwright.devices.dp4 import codec, config
from cordwright.devices.dp4 import messages as m
from cordwright.devices.dp4.algorithms import CATEGORIES, algorithm
from cordwright.devices.dp4.describe import describe, status_words
from cordwright.devices.dp4.driver import DRIVER
from cordwright.devices.dp4.dumps import preset_in
from cordwright.devices.dp4.family import FAMILY
from cordwright.devices.dp4.messages import Subject
from cordwright.devices.dp4.preset import Type
from cordwright.devices.dp4.virtual.unit import VirtualUnit
from cordwright.model.patch import Damage
from tests.devices.dp4.rig import IDENTITY, PRESETS, SYSTEM, bank, h, preset, read
from tests.rig import ask


@pytest.mark.parametrize(
    ("message", "text", "words"),
    [
        (m.ParameterChange(2, 3, 127), "01 00 01 00 02 00 03 00 00 07 0F", "Unit C, parameter 3 = 127"),
        (m.ParameterChange(0, 3, 3360), "01 00 01 00 00 00 03 00 0D 02 00", "Unit A, parameter 3 = 3360"),
        (m.ParameterChange(5, 50, -2), "01 00 01 00 05 03 02 0F 0F 0F 0E", "System, parameter 50 = -2"),
        (m.ButtonEvent(1, True), "01 00 02 00 01", "B down"),
        (m.ButtonEvent(1, False), "01 00 02 08 01", "B up"),
        (m.ButtonEvent(13, False), "01 00 02 08 0D", "Foot switch 2 up"),
        (m.Turn(5), "01 00 03 08 05", "+5"),
        (m.Turn(-63), "01 00 03 03 0F", "-63"),
        (m.Status(3), "02 03", "busy"),
        (m.Request.for_preset(Type.FOUR_UNIT, 49), "10 02 31", "4-unit preset 49"),
        (m.Request.for_bank(Type.TWO_UNIT), "11 01", "2-unit preset bank"),
        (m.Request.for_bank(Type.CONFIG, m.Memory.ROM), "11 13", "ROM config preset bank"),
        (m.Request.for_bank(Type.ONE_UNIT, m.Memory.INITIAL), "11 20", "initial ROM 1-unit"),
        (m.Request(Subject.ALL_PRESETS), "12", "all presets"),
        (m.Request(Subject.SYSTEM), "13", "system parameters"),
        (m.Request(Subject.EVERYTHING), "14", "all presets with system"),
        (m.Request(Subject.EDIT_BUFFER), "15", "edit buffer"),
    ],
)
def test_messages_are_as_the_spec_has_them(message, text, words):
    assert codec.encode(message, 0) == h(text)
    assert codec.decode(h(text)) == message
    assert words in describe(h(text))


def test_each_of_the_eleven_status_codes_has_its_own_words():
    words = {status_words(code) for code in range(11)}
    assert len(words) == 11
    assert not any("does not list" in each for each in words)
    assert "status 11" in status_words(11)


@pytest.mark.parametrize(
    ("request_text", "dump_type", "length"),
    [
        *((f"10 0{type} 07", 32, length) for type, length in enumerate((111, 183, 325, 335))),
        *((f"11 {rom}{type}", 33, size) for rom in "012" for type, size in enumerate((5108, 8708, 15808, 16308))),
        ("12", 34, 45907),
        ("13", 35, 2631),
        ("14", 36, 48531),
        ("15", 37, 334),
    ],
)
def test_each_request_brings_a_dump_of_the_size_in_the_spec(request_text, dump_type, length):
    (reply,) = ask(VirtualUnit(), h(request_text))
    request = codec.decode(h(request_text))
    assert (reply[5], len(reply), codec.reply_length(request)) == (dump_type, length, length)
    assert request.is_answered_by(codec.decode(reply))
    assert codec.encode(codec.decode(reply), 0) == reply


def test_identity_is_answered_on_its_own_id_and_on_all():
    asked = [bytes.fromhex(f"F0 7E {device} 06 01 F7") for device in ("00", "01", "7F")]
    marked = IDENTITY[:10] + b"V" + IDENTITY[11:]  # in a byte that a real unit leaves at zero
    assert ask(VirtualUnit(), *asked) == [marked, marked]
    assert DRIVER.answering(IDENTITY) == 0
    assert DRIVER.answering(IDENTITY.replace(b"\x0f\x40", b"\x0f\x05")) is None


@pytest.mark.parametrize(
    ("messages", "code"),
    [
        ([h("01 00 02 00 01")], 0),
        ([h("20 03 00", preset(3, 0))], 0),
        ([h("20 00 00", preset(0, 0))[:40]], 1),
        ([h("01")], 2),
        ([h("01 00 01 00 04 00 00 00 00 00 01"), h("15")], 3),
        ([h("01 00 01 00 02")], 4),
        ([h("20 00 00", preset(0, 0) + b"\0")], 5),
        ([h("01 00 01 00 06 00 00 00 00 00 00")], 6),
        ([h("20 00 32", preset(0, 0))], 6),
        ([h("01 00 01 00 00 00 01 00 01 00 00")], 7),
        ([h("01 00 02 00 0E")], 8),
        ([h("01 00 03 04 00")], 9),
        ([h("20 00 00", preset(0, 0))], 10),
    ],
)
def test_the_virtual_unit_gives_each_status_for_its_cause(messages, code):
    assert ask(VirtualUnit(), *messages)[-1] == h(f"02 {code:02X}")


def test_the_virtual_unit_ignores_status_messages_and_other_ids():
    assert ask(VirtualUnit(), h("02 00"), h("15", device=1), h("7F")) == []


@pytest.mark.parametrize(
    ("sources", "active", "loaded"),
    [(1, 2, 2), (2, 0, 1), (2, 3, 1), (3, 2, 1), (3, 1, 0), (4, 3, 0), (3, 4, 3)],
)
def test_a_received_preset_is_loaded_only_where_the_spec_says(sources, active, loaded):
    for type in range(4):
        unit = VirtualUnit()
        unit.store.buffer[158], unit.store.active = sources - 1, active
        assert ask(unit, h(f"20 0{type} 05", preset(type, 5))) == [h("02 00" if type == loaded else "02 0A")]
        assert (preset(type, 5)[17:] in unit.store.buffer) == (type == loaded)
        assert ask(unit, h(f"10 0{type} 05")) == [h(f"20 0{type} 05", preset(type, 5))]


def test_the_real_edit_buffer(corpus):
    data = (corpus.parent / "dp4/dp4_edit_buffer_2_source_config.syx").read_bytes()
    (patch,) = read(data)
    assert (patch.kind, patch.number, patch.name, patch.data) == ("config preset", None, "2 Source Config", data)
    assert codec.encode(codec.decode(data), 0) == data
    found = preset_in(patch)
    assert [algorithm(number).title for number in found.algorithms] == [
        "Small Room Rev", "Hall Reverb", "3.3 sec DDL 2U", "3.3 sec DDL 2U, second unit",
    ]  # fmt: skip
    assert (found.sources, config.AB_ROUTING.value_in(found)) == (2, config.SERIAL)
    assert FAMILY.numbered(patch, 7).data == data[:5] + b"\x20\x03\x07" + data[7:]
    assert FAMILY.values(patch)["units"] == [{0: 1}, {0: 3}, {0: 43}, {0: 44}]


# The number of each algorithm's first modulator parameter, as the manual has it.
FIRST_MODULATORS = {
    3: (0,), 23: (1, 2, 3, 50), 24: (4, 46, 59), 15: (5, 6, 14, 20), 20: (7, 9), 13: (8, 24, 36), 12: (54,),
    11: (11, 16, 48, 29), 14: (12, 45, 26), 22: (13, 27), 4: (15,), 17: (17, 58), 16: (19, 25), 7: (23, 32, 33, 34, 35),
    21: (47,), 18: (38, 39, 40, 53), 6: (28, 55),
}  # fmt: skip


def test_parameter_numbers_add_up_to_where_the_manual_puts_the_modulators():
    found = {
        number: entry.number
        for number in CATEGORIES
        for entry in algorithm(number).parameters
        if (entry.group, entry.name) == ("Modulator 1", "Source")
    }
    assert found == {number: first for first, numbers in FIRST_MODULATORS.items() for number in numbers}


def test_what_is_not_known_goes_by_number():
    assert algorithm(99).name == "Algorithm 99"
    assert [entry.name for entry in algorithm(10).parameters[:4]] == ["Mix", "Volume", "", ""]


def test_a_whole_dump_lists_its_presets_and_system_data():
    patches = read(h("24", PRESETS + SYSTEM, device=3))
    assert [patch.data for patch in patches] == [
        *(h(f"20 0{type} {number:02X}", preset(type, number), 3) for type in range(4) for number in range(50)),
        h("23", SYSTEM, 3),
    ]
    assert (patches[57].kind, patches[57].number, patches[57].name) == ("2-unit preset", 7, "Type 1 no. 7")
    assert (patches[200].kind, patches[200].number) == ("system", None)


@pytest.mark.parametrize("data", [h("21 02", bank(2), 9), h("22", PRESETS), h("24", PRESETS + SYSTEM)], ids=len)
def test_presets_join_into_the_dump_that_they_came_from(data):
    assert FAMILY.joined(read(data)[::-1], whole=True) == (data, ())


def test_a_bank_is_never_padded_or_mixed():
    patches = read(h("21 00", bank(0)))[:30] + read(h("21 01", bank(1)))[30:]
    data, remarks = FAMILY.joined(patches)
    assert data == b"".join(patch.data for patch in patches)
    assert remarks[0].startswith("30 × 1-unit preset stayed single")


def test_presets_for_one_slot_join_in_the_order_given():
    singles = b"".join(h("20 00 04", preset(0, number)) for number in range(50))
    assert FAMILY.joined(read(singles)).data == h("21 00", bank(0))


def test_renaming_changes_the_name_alone():
    (patch,), old = read(h("20 03 09", preset(3, 9), 2)), preset(3, 9)
    renamed = FAMILY.renamed(patch, "<a&b>")
    assert (renamed.name, renamed.data) == ("<a&b>", h("20 03 09", old[:1] + b"<a&b>" + b" " * 11 + old[17:], 2))
    assert FAMILY.facts(renamed).sound == FAMILY.facts(read(h("25 01", old))[0]).sound
    assert FAMILY.facts(renamed).sound != FAMILY.facts(read(h("20 03 09", old[:-1] + bytes([old[-1] ^ 1])))[0]).sound
    assert (FAMILY.name_length(patch), FAMILY.name_length(read(h("23", SYSTEM))[0])) == (16, 0)


def test_a_bad_byte_in_a_bank_costs_one_preset():
    data = bytearray(h("21 00", bank(0)))
    data[7 + 102 * 12 + 50] = 0x40
    found = read(bytes(data))
    assert "1-unit preset 12" in found.pop(12).what
    assert [patch.number for patch in found] == [*range(12), *range(13, 50)]


def test_a_bank_that_is_cut_off_gives_the_presets_before_the_cut():
    damage, *patches = read(h("21 00", bank(0))[: 7 + 102 * 20 + 31] + h("20 01 00", preset(1, 0)))
    assert "after its first 20 presets" in damage.what
    assert damage.cause == "it is cut off after 2,078 of its 5,108 bytes"
    assert [patch.name for patch in patches] == [*(f"Type 0 no. {n}" for n in range(20)), "Type 1 no. 0"]


def test_a_bank_that_lost_bytes_somewhere_gives_no_shifted_presets():
    data = h("21 00", bank(0))
    assert read(data[:900] + data[902:]) == [
        Damage(0, "The DP/4 dump of 1-unit preset bank", "it has 5,106 bytes, and should have 5,108")
    ]


@given(st.sampled_from([1, 2, 0x10, 0x11, 0x15, 0x20, 0x21, 0x23, 0x25]), st.binary(max_size=12), st.booleans())
def test_nonsense_is_described_and_never_becomes_a_patch(type, body, ends):
    message = h(f"{type:02X}")[:-1] + bytes(byte & 0x1F for byte in body) + b"\xf7" * ends
    assert describe(message)
    assert all(isinstance(each, Damage) for each in read(message))
    assert len(ask(VirtualUnit(), message)) <= 1
