"""Finding presets, setups and arp patterns among the messages of a file."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from cordwright.devices.proteus2000.protocol import codec
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.dump import Assembly, PresetDump, Verdict, is_plausible
from cordwright.devices.proteus2000.protocol.generic import places_in
from cordwright.devices.proteus2000.protocol.parts import COPY_SETUP
from cordwright.devices.proteus2000.protocol.preset import Layout, Preset
from cordwright.devices.proteus2000.protocol.record import NAME_LENGTH
from cordwright.devices.proteus2000.protocol.setup import NAME_IDS as SETUP_NAME_IDS
from cordwright.devices.proteus2000.protocol.setup import Setup
from cordwright.devices.proteus2000.protocol.tuning import Tuning, is_tuning_dump
from cordwright.devices.proteus2000.protocol.words import decode_words
from cordwright.midi.framing import Frame, find_sysex
from cordwright.model.parameter import Address
from cordwright.model.patch import Damage, Patch, in_quotes

FAMILY = "proteus2000"
SEQUENCES = {"pattern": 1024, "song": 512}
"""The kinds that ``sequence`` reads, and how many slots a Command Station has for each."""
_PACKET_COMMANDS = (b"\x10\x02", b"\x10\x04")
_COUNTS, _PACKET_DATA = slice(13, 33), slice(9, -1)
_CAUSES = {
    Verdict.BAD_CHECKSUM: "packet {} has a wrong checksum",
    Verdict.OUT_OF_ORDER: "packet {} is missing",
    Verdict.TOO_LONG: "packet {} holds more bytes than the header announces",
}
_WHAT: dict[type[m.Message] | None, str] = {
    m.PresetHeader: "preset",
    m.SetupDump: "setup",
    m.ArpDump: "arp pattern",
    m.ProgramMap: "program map",
    m.GenericDump: "master data",
}


class _PresetInProgress:
    def __init__(self, header: m.PresetHeader, frame: Frame) -> None:
        self.assembly = Assembly(header, codec.device_of(frame.message))
        self.frames = [frame]
        self.ended = False
        self._cause = ""

    def explain(self, packet: m.Message) -> None:
        """Note what is wrong with a packet that was not the next."""
        expected = self.assembly.last_packet + 1
        if not isinstance(packet, m.PresetPacket):
            self._cause = self._cause or f"packet {expected} is cut off"
            return
        verdict = self.assembly.add(packet)
        if verdict in _CAUSES:
            self._cause = self._cause or _CAUSES[verdict].format(expected)

    def add_if_next(self, frame: Frame) -> bool:
        """Seven messages in eight are such packets, so they skip the codec."""
        message = frame.message
        is_packet = len(message) > 10 and message[5:7] in _PACKET_COMMANDS and message[-1] == 0xF7
        if not is_packet or not self.assembly.add_next(message[7] | message[8] << 7, message[9:-2], message[-2]):
            return False
        self.frames.append(frame)
        self._cause = ""  # in a recorded conversation, a bad packet is followed by a good copy
        return True

    def continues_with(self, packet: m.PresetPacket) -> bool:
        """A packet from the start of another preset, whose header was lost, must not fill a gap in this one."""
        return packet.number >= self.assembly.last_packet and not (
            self.assembly.complete and packet.number > self.assembly.last_packet
        )

    def result(self) -> Patch | Damage:
        header, start = self.assembly.header, self.frames[0].start
        name = self.assembly.data()[:NAME_LENGTH].decode("ascii").rstrip(" ")
        if is_plausible(header) and self.assembly.complete:
            return _patch("preset", header.number, name, self.frames)
        what = f"preset {header.number} {in_quotes(name)}" if name else f"preset {header.number}"
        if not is_plausible(header):
            return Damage(start, what, "its header's counts do not fit its length")
        return Damage(start, what, self._cause or f"it ends after {self.assembly.received} of {header.size} bytes")


def _patch(kind: str, number: int | None, name: str, frames: list[Frame]) -> Patch:
    data = b"".join(frame.message for frame in frames)
    return Patch(FAMILY, kind, number, name, data, tuple((frame.start, frame.end) for frame in frames))


def _single_message_patch(message: m.Message, frame: Frame) -> Patch | Damage | None:
    match message:
        case m.SetupDump() if setup := Setup.from_dump(message):
            return _patch("setup", None, setup.name, [frame])
        case m.ArpDump() if len(message.data) == 2 * message.steps * message.values_per_step:
            return _patch("arp", message.number, message.name.rstrip(" "), [frame])
        case m.ProgramMap():
            return _patch("map", None, "Program map", [frame])
        case m.GenericDump() if places := places_in(message):
            letters = (message.words[places[at]] & 0x7F for at in map(Address, SETUP_NAME_IDS) if at in places)
            return _patch("master", None, bytes(letters).decode().rstrip(" "), [frame])
        case m.SetupDump() | m.ArpDump() | m.GenericDump():
            return Damage(frame.start, _WHAT[type(message)], "its length does not fit its counts")
        case m.Malformed(body) if what := _WHAT.get(codec.kind_of(body)):
            return Damage(frame.start, what, "it is cut off or of the wrong length")
    return None


def storing(number: int) -> m.Copy:
    """The message that stores the current setup. After a setup in a file, it makes that a stored one."""
    return m.Copy(COPY_SETUP, (-1, number))


def read_patches(frames: Iterable[Frame]) -> Iterator[Patch | Damage]:
    """Requests, acknowledgements and other messages may come anywhere in between."""
    listed = list(frames)
    stored = dict(_stored_setups(listed))
    taken = {frame.start for _, rest in stored.values() for frame in rest}
    for found in _read([frame for frame in listed if frame.start not in taken] if taken else listed):
        if isinstance(found, Patch) and found.kind == "setup" and found.spans[0][0] in stored:
            number, rest = stored[found.spans[0][0]]
            data, spans = b"".join(frame.message for frame in rest), tuple(frame[1:] for frame in rest)
            yield found._replace(number=number, data=found.data + data, spans=found.spans + spans)
        else:
            yield found


def _stored_setups(frames: list[Frame]) -> Iterator[tuple[int, tuple[int, list[Frame]]]]:
    """By where each begins: its number, and the messages that follow its dump.

    Those are the command that stores it and, before that, the master data of a model that has triggers and knobs.
    """
    for at, frame in enumerate(frames):
        store = codec.decode(frame.message) if frame.message[5:8] == b"\x2c\x7f\x7f" else None
        if at and isinstance(store, m.Copy) and len(store.words) == 2:
            master = codec.decode(frames[at - 1].message) if at > 1 else None
            first = at - 2 if isinstance(master, m.GenericDump) and places_in(master) else at - 1
            if isinstance(codec.decode(frames[first].message), m.SetupDump):
                yield frames[first].start, (store.words[1], frames[first + 1 : at + 1])


def _tuning(frame: Frame) -> Patch | Damage:
    if tuning := Tuning.decode(frame.message):
        return _patch("tuning", tuning.number, tuning.name, [frame])
    return Damage(frame.start, "tuning", "its length or checksum is wrong")


def _read(frames: Iterable[Frame]) -> Iterator[Patch | Damage]:
    current: _PresetInProgress | None = None
    last_stray: int | None = None  # the latest packet of a preset already reported as having no header
    for frame in frames:
        if current and current.add_if_next(frame):
            continue
        message = codec.decode(frame.message)
        kind = codec.kind_of(message.body) if isinstance(message, m.Malformed) else type(message)
        if message is None:
            yield from [_tuning(frame)] if is_tuning_dump(frame.message) else []
            continue
        if current and (
            kind is m.PresetHeader or (isinstance(message, m.PresetPacket) and not current.continues_with(message))
        ):
            yield current.result()
            current = None
        if isinstance(message, m.PresetHeader):
            current, last_stray = _PresetInProgress(message, frame), None
        elif kind is m.PresetPacket:
            if current:
                current.explain(message)
            elif isinstance(message, m.PresetPacket):
                if last_stray is None or message.number < last_stray:
                    yield Damage(frame.start, "preset", "its header is missing")
                last_stray = message.number
        elif isinstance(message, m.EndOfFile):
            if current and current.assembly.complete and not current.ended:
                current.frames.append(frame)
                current.ended = True
        elif found := _single_message_patch(message, frame):
            yield found
            if kind is m.PresetHeader:
                last_stray = 0
    if current:
        yield current.result()


def decode_preset(data: bytes) -> PresetDump:
    """The preset in a patch's data. Anything else raises ValueError."""
    header, *others = [codec.decode(frame.message) for frame in find_sysex(data)] or [None]
    if isinstance(header, m.PresetHeader) and is_plausible(header):
        assembly = Assembly(header, codec.device_of(data))
        for message in others:
            if isinstance(message, m.PresetPacket):
                assembly.add(message)
        if assembly.complete:
            return assembly.dump(ends_with_eof=isinstance(others[-1], m.EndOfFile))
    raise ValueError("not a whole preset")


def preset_in(data: bytes) -> Preset:
    """The preset in a patch that has already been checked: much quicker than ``decode_preset``."""
    header, *others = data[:-1].split(b"\xf7")
    layout = _layout_of(header[_COUNTS])
    return Preset(b"".join([message[_PACKET_DATA] for message in others]), layout)


@lru_cache(maxsize=16)
def _layout_of(counts: bytes) -> Layout:
    return Layout(*decode_words(counts))


def preset_patch(dump: PresetDump) -> Patch:
    return Patch(FAMILY, "preset", dump.slot.number, dump.preset.name, dump.encode())


def decode_setup(data: bytes) -> Setup:
    message = codec.decode(data[: data.find(0xF7) + 1])
    if isinstance(message, m.SetupDump) and (setup := Setup.from_dump(message)):
        return setup
    raise ValueError("not a whole setup")


def is_file_dump(message: bytes) -> bool:
    """A header, a packet, or a CANCEL."""
    return message[:2] == b"\xf0\x7e" and message[3:5] in (b"\x07\x01", b"\x07\x02", b"\x7d\x00")


def is_preset(patch: Patch) -> bool:
    return (patch.family, patch.kind) == (FAMILY, "preset")
