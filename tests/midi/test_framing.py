from hypothesis import given
from hypothesis import strategies as st

from cordwright.midi.framing import Reassembler, find_sysex

data_bytes = st.lists(st.integers(0, 127), max_size=20).map(bytes)
messages = st.one_of(
    data_bytes.map(lambda data: b"\xf0" + data + b"\xf7"),
    st.sampled_from([b"\x90\x3c\x40", b"\xc5\x07", b"\xf2\x01\x02"]),
)


@given(st.lists(messages, max_size=8), st.randoms())
def test_fragments_and_clock_bytes_make_no_difference(sent, chance):
    stream = b"".join(bytes([byte]) + chance.choice([b"", b"", b"\xf8", b"\xfe"]) for byte in b"".join(sent))
    cuts = sorted(chance.randint(0, len(stream)) for _ in range(6))
    reassembler = Reassembler()
    pieces = [stream[start:end] for start, end in zip([0, *cuts], [*cuts, None], strict=True)]
    assert [message for piece in pieces for message in reassembler.feed(piece)] == sent
    assert [frame.message for frame in find_sysex(stream)] == [message for message in sent if message[0] == 0xF0]


def test_running_status_is_filled_in():
    assert Reassembler().feed(bytes.fromhex("90 3C 40 3E 00")) == [b"\x90\x3c\x40", b"\x90\x3e\x00"]


def test_a_cut_off_message_is_passed_on_without_an_end():
    assert Reassembler().feed(bytes.fromhex("05 F7 F0 01 F0 02 F7 03")) == [b"\xf0\x01", b"\xf0\x02\xf7"]
