import pytest
from hypothesis import given
from hypothesis import strategies as st

from cordwright.devices.proteus2000.protocol import codec
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.words import checksum, decode_word, encode_word
from cordwright.devices.registry import describe
from cordwright.midi.framing import find_sysex
from cordwright.midi.identity import Identity
from tests.rig import capture, h

FROM_THE_SPEC = [
    (m.ParameterEdit(((257, -127),)), "01 02 01 02 01 7F"),
    (m.ParameterEdit(((897, -1), (1538, 255))), "01 04 01 07 7F 7F 02 0C 7F 01"),
    (m.ParameterRequest((1409, 1410)), "02 02 01 0B 02 0B"),
    (m.LimitsReply(1410, -96, 10, 0, 0), "03 02 0B 20 7F 0A 00 00 00 00"),
    (m.LimitsRequest(1410), "04 02 0B"),
    (m.Configuration(256, (m.Rom(3, 640, 288),)), "09 02 00 02 01 06 03 00 00 05 20 02"),
    (m.ConfigurationRequest(), "0A"),
    (m.NameReply(2, 130, 4, "AB"), "0B 02 02 01 04 00 41 42"),
    (m.NameRequest(6, 130, 4), "0C 06 02 01 04 00"),
    (m.PresetPacket(False, 7, b"\x01\x02", 0x7C), "10 04 07 00 01 02 7C"),
    (m.PresetRequest(True, -1, 0), "11 02 7F 7F 00 00"),
    (m.PresetRequest(False, 600, 4), "11 04 58 04 04 00"),
    (m.SetupRequest(), "1D"),
    (m.Error(2, 1538), "70 02 00 02 0C"),
    (m.EndOfFile(), "7B"),
    (m.Wait(), "7C"),
    (m.Cancel(), "7D"),
    (m.Nak(3), "7E 03 00"),
    (m.Ack(129), "7F 01 01"),
]


def test_words_follow_the_specs_two_examples():
    assert encode_word(-127) == bytes.fromhex("01 7F")
    assert encode_word(257) == bytes.fromhex("01 02")
    assert decode_word(bytes.fromhex("01 7F")) == -127


def test_a_value_too_large_for_a_word_is_refused_rather_than_wrapped():
    with pytest.raises(ValueError, match="14 bits"):
        encode_word(8192)


@pytest.mark.parametrize(("message", "text"), FROM_THE_SPEC)
def test_messages_have_the_specs_bytes(message, text):
    assert codec.encode(message, 5) == h(text, device=5)
    assert codec.decode(h(text)) == message


def test_a_configuration_with_longer_blocks_is_read_by_its_lengths():
    longer = h("09 03 00 04 55 02 07 04 00 00 08 16 09 11 07 00 00 04 3B 09 22")
    assert codec.decode(longer) == m.Configuration(512, (m.Rom(4, 1024, 1174), m.Rom(7, 512, 1211)))


@pytest.mark.parametrize("text", ["01 04 01 07 7F 7F", "01 01 01 07", "7F 00", "7F 00 00 00", "09 02 00"])
def test_a_wrong_length_is_malformed(text):
    assert isinstance(codec.decode(h(text)), m.Malformed)


@given(st.lists(st.integers(0, 127), max_size=40).map(bytes), st.sampled_from([b"\xf7", b""]))
def test_any_bytes_can_be_decoded_and_described(body, end):
    message = b"\xf0\x18\x0f\x00\x55" + body + end
    assert isinstance(codec.decode(message), m.Message)
    assert describe(message)


def test_real_short_replies_are_read(corpus):
    def read(name):
        return (corpus / "captures" / name).read_bytes()

    assert Identity.decode(read("xl7-identity.syx")) == Identity(0, b"\x18", b"\x04\x04", 13, b"2.00")
    assert codec.decode(read("xl7-configuration.syx")) == m.Configuration(512, (m.Rom(14, 512, 1211),))
    name = codec.decode(read("mophatt-name-reply.syx"))
    assert (name.kind, name.number, name.rom, len(name.name)) == (1, 1, 13, 16)
    assert codec.device_of(read("mophatt-name-reply.syx")) == 4


def test_every_message_of_a_real_conversation_encodes_to_its_own_bytes(corpus):
    ours = [message for _, message in capture(corpus) if codec.is_ours(message)]
    assert len(ours) == 28
    assert [codec.encode(codec.decode(message), 0) for message in ours] == ours


def test_the_checksum_is_that_of_a_real_unit(corpus):
    frames = list(find_sysex((corpus / "single/xl7-preset-with-eof.syx").read_bytes()))[1:8]
    assert [checksum(frame.message[9:-2]) for frame in frames] == [frame.message[-2] for frame in frames]
