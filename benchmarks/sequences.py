"""Backing up a Command Station's patterns: filled slots against their wire time, and what empty ones cost."""

import asyncio
import time

from benchmarks.common import Result, empty_home
from cordwright.devices import discovery
from cordwright.devices.proteus2000.banks import PATTERNS
from cordwright.devices.proteus2000.driver import DRIVER
from cordwright.devices.proteus2000.protocol.sequence import Sequence
from cordwright.devices.registry import banks_of
from cordwright.library.transfers import ReadTransfer
from cordwright.midi.cable import Cable
from cordwright.midi.link import Link
from cordwright.midi.port import wire_time

FILLED, EMPTY, MEDIAN_LENGTH = 8, 64, 5284


async def _read(numbers: range, *quirks: str) -> tuple[float, float]:
    """The time that it took, and the wire time of all that crossed the cable."""
    held = [Sequence("pattern", n, f"Pattern {n}", bytes([n]) * MEDIAN_LENGTH).patch() for n in range(FILLED)]
    link, crossed = Link(Cable(DRIVER.virtual("xl7", held, quirks), wire_speed=True).plug()), list[bytes]()
    unit, reading = banks_of(await discovery.connect(link)), ReadTransfer((PATTERNS, number) for number in numbers)
    await unit.check_reach(PATTERNS)
    for event in (link.sent, link.received):
        event.connect(crossed.append)
    started = time.perf_counter()
    await reading.run(unit)
    assert reading.is_complete
    return time.perf_counter() - started, wire_time(sum(map(len, crossed)))


def measure() -> list[Result]:
    async def all_at_once() -> tuple[tuple[float, float], ...]:
        empty = range(FILLED, FILLED + EMPTY)
        return await asyncio.gather(_read(range(FILLED)), _read(empty), _read(empty, "silent-slots"))

    with empty_home():
        (elapsed, needed), (refused, _), (silent, _) = asyncio.run(all_at_once())
    detail = (
        f"{elapsed:.1f} s; an empty slot takes {refused / EMPTY:.2f} s if refused, {silent / EMPTY:.2f} s if silent"
    )
    return [Result(f"Backup of {FILLED} patterns", elapsed / needed, 1.2, "times its wire time", detail)]
