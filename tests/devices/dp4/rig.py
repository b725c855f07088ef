"""DP/4 messages written out by hand, and a client on a virtual unit."""

import random
from types import SimpleNamespace

from cordwright.devices.dp4.client import Client, dp4_identity
from cordwright.devices.dp4.family import FAMILY
from cordwright.devices.dp4.virtual.unit import VirtualUnit
from cordwright.midi.cable import Cable
from cordwright.midi.framing import find_sysex
from cordwright.midi.link import Link
from tests.clock import now
from tests.rig import scripted

IDENTITY = bytes.fromhex("F0 7E 00 06 02 0F 40 00 00 00 00 00 01 0F F7")
SIZES = (51, 87, 158, 163)


def h(text, data=b"", device=0):
    nybbles = bytes(half for byte in data for half in divmod(byte, 16))
    return bytes.fromhex(f"F0 0F 40 00 {device:02X} {text}") + nybbles + b"\xf7"


def preset(type, number):
    """Noise, but for its name."""
    noise = random.Random(100 * type + number).randbytes(SIZES[type])
    return noise[:1] + f"Type {type} no. {number}".ljust(16).encode() + noise[17:]


def bank(type):
    return b"".join(preset(type, number) for number in range(50))


PRESETS = b"".join(map(bank, range(4)))
SYSTEM = bytes(64) + random.Random(0).randbytes(1312 - 64)


def read(data):
    return list(FAMILY.read(find_sysex(data)))


def connect(patches=(), faults=None, *, unit=None):
    unit = unit or VirtualUnit(patches)
    cable = Cable(unit, faults, wire_speed=True)
    link = Link(cable.plug())
    client = Client(link, getattr(unit, "identity", dp4_identity(IDENTITY)))
    rig = SimpleNamespace(unit=unit, cable=cable, client=client, sent=[], times=[])
    link.sent.connect(rig.sent.append)
    link.sent.connect(lambda _message: rig.times.append(now()))
    return rig


def client_of(answer):
    """On a stand-in that answers the identity request, and leaves the rest to ``answer``."""
    link, heard = scripted(lambda message: [IDENTITY] if message[1] == 0x7E else answer(message))
    return Client(link, dp4_identity(IDENTITY)), heard
