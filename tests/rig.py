"""A client on a virtual unit, with a record of the traffic between them."""

import asyncio
from dataclasses import dataclass, field

from cordwright.devices import discovery
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol import codec
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.midi.cable import Cable
from cordwright.midi.link import Link
from cordwright.midi.pipe import PipeEnd
from tests.clock import now

# Commands that only ask or acknowledge, by the spec's numbers.
REQUESTS = {0x02, 0x04, 0x0A, 0x0C, 0x11, 0x17, 0x19, 0x1B, 0x1D, 0x7D, 0x7E, 0x7F}


def h(text, device=0):
    """A message of the editor protocol, written out by hand."""
    return bytes.fromhex(f"F0 18 0F {device:02X} 55 {text} F7")


def is_request(message):
    if message[:2] == b"\xf0\x7e":
        return message[3:5] in (b"\x06\x01", b"\x08\x00", b"\x07\x03") or message[3] in (0x7D, 0x7E, 0x7F)
    return message[:3] == b"\xf0\x18\x0f" and (message[5] in REQUESTS or (message[5] == 0x61 and len(message) == 14))


def bank_bytes(count, **form):
    return b"".join(PresetDump(demo_preset(n), m.Slot(n), **form).encode() for n in range(count))


def capture(corpus):
    lines = (corpus / "captures/xl7-connect.txt").read_text().splitlines()
    return [(line[0], bytes.fromhex(line[1:])) for line in lines if line[0] in "<>"]


@dataclass
class Rig:
    unit: VirtualUnit
    cable: Cable
    link: Link
    client: Client = None
    sent: list = field(default_factory=list)
    times: list = field(default_factory=list)

    def sent_of(self, kind):
        return [message for message in map(codec.decode, self.sent) if isinstance(message, kind)]


def plug(model="proteus2000", patches=(), quirks=None, faults=None, wire_speed=True):
    unit = VirtualUnit(model, patches, quirks)
    cable = Cable(unit, faults, wire_speed=wire_speed)
    rig = Rig(unit, cable, Link(cable.plug()))
    rig.link.sent.connect(rig.sent.append)
    rig.link.sent.connect(lambda _message: rig.times.append(now()))
    return rig


async def connect(*arguments, **options):
    rig = plug(*arguments, **options)
    rig.client = await discovery.connect(rig.link)
    return rig


def scripted(answer):
    """A link to a stand-in that knows nothing of our codec: ``answer`` turns bytes into a list of replies."""
    near, far = PipeEnd.pair("the test port")
    heard = []

    def receive(message):
        heard.append(message)
        for reply in answer(message):
            far.write(reply)

    far.received.connect(receive)
    return Link(near), heard


def ask(unit, *messages, at=0.0):
    """What a virtual unit answers."""
    replies = []

    def collect(message, _delay):
        replies.append(message)

    unit.output.connect(collect)
    for message in messages:
        unit.receive(message, at)
    unit.output.disconnect(collect)
    return replies


def background(coroutine):
    return asyncio.create_task(coroutine)
