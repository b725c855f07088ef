"""Learning one algorithm of a virtual DP/4, at the speed of a MIDI cable."""

import asyncio
import time

from benchmarks.common import Result, empty_home
from cordwright.devices.dp4 import layout_store
from cordwright.devices.dp4.algorithms import algorithm
from cordwright.devices.dp4.client import Client
from cordwright.devices.dp4.learning import learn
from cordwright.devices.dp4.preset import BLOCKS
from cordwright.devices.dp4.virtual.arrangement import layout
from cordwright.devices.dp4.virtual.quirks import Quirks
from cordwright.devices.dp4.virtual.unit import VirtualUnit
from cordwright.library import safety
from cordwright.midi.cable import Cable
from cordwright.midi.link import Link
from cordwright.midi.port import wire_time

# A usual algorithm, and the one with most parameters. On unit B the system parameters are read too.
CASES = ((1, 0, 12), (2, 0, 4), (3, 1, 4))


async def _learn(seed: int, place: int, number: int) -> Result:
    unit = VirtualUnit(quirks=Quirks(shuffle=seed))
    for each in range(len(BLOCKS)):
        unit.store.change(each, 0, number if each == place else 0)
    link, crossed = Link(Cable(unit, wire_speed=True).plug()), list[bytes]()
    for event in (link.sent, link.received):
        event.connect(crossed.append)
    client = Client(link, unit.identity)
    layout_store.keep(client.system_version, layout(seed, 0))
    started = time.perf_counter()
    (learnt,) = (await learn(client, safety)).learnt
    elapsed = time.perf_counter() - started
    assert learnt == layout(seed, number)
    detail = (
        f"{len(learnt.parameters)} parameters, {elapsed / wire_time(sum(map(len, crossed))):.2f} times its wire time"
    )
    return Result(f"Learning {algorithm(number).title} on unit {'ABCD'[place]}", elapsed, 20, "s", detail)


def measure() -> list[Result]:
    with empty_home():
        return [asyncio.run(_learn(*case)) for case in CASES]
