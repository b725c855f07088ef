"""A client on a cable to a virtual Proteus."""

import asyncio
from typing import NamedTuple

from cordwright.devices.proteus1.client import Client
from cordwright.devices.proteus1.family import FAMILY
from cordwright.devices.proteus1.virtual.unit import VirtualUnit
from cordwright.midi.cable import Cable
from cordwright.midi.framing import find_sysex
from cordwright.midi.link import Link

REQUESTS = {0x00, 0x02, 0x04, 0x06, 0x08, 0x0A, 0x0C, 0x0E, 0x12}


class Rig(NamedTuple):
    unit: VirtualUnit
    client: Client
    cable: Cable
    sent: list
    times: list

    def commands(self):
        return {message[4] if message[0] == 0xF0 else message[0] for message in self.sent}

    def stored(self):
        return dict(self.unit.presets), self.unit.program_map, self.unit.tuning, dict(self.unit.settings)


async def connected(unit="proteus1", faults=None):
    unit = VirtualUnit(unit) if isinstance(unit, str) else unit
    cable, sent, times = Cable(unit, faults, wire_speed=True), [], []
    link = Link(cable.plug())
    link.sent.connect(sent.append)
    link.sent.connect(lambda _: times.append(asyncio.get_running_loop().time()))
    return Rig(unit, await Client.connect(link, unit.device), cable, sent, times)


def patches_in(data):
    return list(FAMILY.read(find_sysex(data)))


def damaging(unit, sent, arriving):
    """One message reaches it as another, once. Both are in hex, from the command byte on."""
    receive, swaps = unit.receive, {bytes.fromhex(sent): bytes.fromhex(arriving)}
    unit.receive = lambda data, now: receive(data[:4] + swaps.pop(data[4:-1], data[4:-1]) + data[4:][-1:], now)
    return unit
