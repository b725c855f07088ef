from collections import Counter

import pytest
from hypothesis import given
from hypothesis import strategies as st

from cordwright.devices.proteus2000.presets import blank_preset, roms_needed, value_text
from cordwright.devices.proteus2000.protocol import codec, preset
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.preset import Layout, Preset
from cordwright.devices.proteus2000.protocol.reading import decode_preset, decode_setup
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.library.files import read_path
from cordwright.model.parameter import Address


def test_every_corpus_preset_encodes_to_the_bytes_it_came_from(corpus):
    layouts = Counter()
    for path in (corpus / "banks").iterdir():
        (contents,) = read_path(path)
        dumps = [decode_preset(patch.data) for patch in contents.patches]
        # Written out value by value into blank memory, so that a wrong offset would show.
        for dump in dumps[::16]:
            blank = Preset(bytes(dump.preset.layout.size), dump.preset.layout)
            assert blank.with_values({address: dump.preset[address] for address in dump.preset}) == dump.preset
        assert b"".join(dump.encode() for dump in dumps) == path.read_bytes()
        layouts.update(dump.preset.layout for dump in dumps)
    assert layouts == {preset.AUDITY: 768, preset.COMMAND_STATION: 3968}


@pytest.mark.parametrize("name", ["proteus2000-default-preset.syx", "xl7-preset-with-eof.syx"])
def test_open_loop_and_eof_files_encode_to_the_same_bytes(corpus, name):
    data = (corpus / "single" / name).read_bytes()
    assert decode_preset(data).encode() == data


def test_values_land_on_the_right_parameters_of_a_real_preset(corpus):
    real = decode_preset((corpus / "single/xl7-preset-with-eof.syx").read_bytes()).preset
    expected = {(915, None): 95, (929, None): 14, (1027, None): 210, (1153, None): 14, (1281, None): -1}
    expected |= {(1409, 0): 44, (1537, 0): 2, (1670, 0): -22, (1921, 0): 20, (1411, 1): -5, (1410, 2): -88}
    assert {key: real[Address(*key)] for key in expected} == expected
    assert roms_needed(real) == {14}


def test_nearly_all_corpus_values_are_in_the_table_and_the_rest_are_shown_as_numbers(corpus):
    total, outside = 0, Counter()
    for path in (corpus / "banks").iterdir():
        for patch in next(read_path(path)).patches[::8]:
            real = decode_preset(patch.data).preset
            for address in real:
                total += 1
                if address.id in PRESET and not PRESET[address.id].knows(real[address]):
                    assert value_text(real, address) == str(real[address])
                    outside[address.id] += 1
    assert 0 < outside.total() < total / 2000


@pytest.mark.parametrize(
    ("layout", "size", "first_layer"),
    [(preset.AUDITY, 1492, 228), (preset.PROTEUS_2000, 1494, 230), (preset.COMMAND_STATION, 1502, 238)],
)
def test_layouts_have_the_measured_sizes_and_offsets(layout, size, first_layer):
    marked = Preset(bytes(layout.size), layout).with_values({Address(1409, 0): 1, Address(1537, 1): 2})
    assert len(marked.data) == size
    assert {offset: byte for offset, byte in enumerate(marked.data) if byte} == {
        first_layer: 1,
        first_layer + 316 + 62: 2,
    }


@given(st.tuples(*[st.integers(0, 140)] * 4, st.integers(0, 5), *[st.integers(0, 140)] * 5), st.randoms())
def test_any_layout_survives_an_edit_with_its_unknown_words(counts, chance):
    layout = Layout(*counts)
    original = Preset(bytes(index * 7 % 128 for index in range(layout.size + 6)), layout)
    read = decode_preset(PresetDump(original).encode()).preset
    address = chance.choice(list(read))
    edited = read.with_values({address: read[address] ^ 1})
    assert read == original
    assert sum(a != b for a, b in zip(edited.data, original.data, strict=True)) == 1
    assert edited.differences(original) == [address]


def test_another_layout_keeps_the_shared_values_and_adds_zeros():
    original = blank_preset(preset.AUDITY).with_values({Address(1538, 3): 99, Address(1042): 3})
    wider = original.in_layout(preset.COMMAND_STATION)
    assert [wider[Address(*at)] for at in ((1538, 3), (1042,), (970,), (1043,))] == [99, 3, 0, 0]
    assert wider.in_layout(preset.AUDITY) == original


def test_the_table_has_every_word_of_the_largest_layout_but_the_unused_one():
    assert {address.id for address in blank_preset(preset.COMMAND_STATION)} ^ set(PRESET) == {1832}
    assert len({parameter.key for parameter in PRESET.values()}) == len(PRESET)
    assert all(parameter.knows(parameter.default) for parameter in PRESET.values())


def test_real_setups_are_read_by_their_counts(corpus):
    xl7, audity = ((corpus / "single" / name).read_bytes() for name in ("xl7-setup.syx", "audity-setup.syx"))
    assert [codec.encode(decode_setup(data).to_dump(), 0) for data in (xl7, audity)] == [xl7, audity]
    assert [decode_setup(xl7)[Address(*at)] for at in ((279,), (391,), (141,), (130, 0))] == [62, 74, 31, 131]
    assert [decode_setup(audity)[Address(*at)] for at in ((257,), (405,), (141,), (130, 15))] == [120, 300, 15, 15]
