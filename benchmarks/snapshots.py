"""Saving a snapshot of sixteen channels at the speed of a MIDI cable, and recalling it onto the unchanged unit."""

import asyncio
import time

from benchmarks.common import Result, empty_home
from cordwright.devices import discovery
from cordwright.devices.proteus2000.tables.ids import KEYBOARD_TUNING
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.library.rack import RackUnit
from cordwright.library.snapshots import snapshot_folder
from cordwright.library.snapshots.recalling import UnitRecall
from cordwright.library.snapshots.snapshot import Snapshot, now
from cordwright.library.snapshots.taking import take
from cordwright.midi.cable import Cable
from cordwright.midi.link import Link
from cordwright.midi.port import Route, wire_time
from cordwright.model.footprint import LOOKING
from cordwright.model.parameter import Address

_ENABLE, _FIRST_USER_TUNING = 135, 12
_MASTER_PATTERN = {Address(641): 1, Address(642): 7, Address(643): 2, Address(660): 0}


def _sixteen_channels() -> VirtualUnit:
    """Each plays a user preset of its own. A user arp pattern and a user tuning are in use too."""
    unit = VirtualUnit()
    held = unit.memory
    held.setup = held.setup.with_values({Address(_ENABLE, channel): 0 for channel in range(16, 32)} | _MASTER_PATTERN)
    held.edit_buffer = held.edit_buffer.with_values({Address(KEYBOARD_TUNING): _FIRST_USER_TUNING})
    return unit


async def _measure() -> list[Result]:
    virtual = _sixteen_channels()
    link = Link(Cable(virtual, wire_speed=True).plug())
    unit = await discovery.connect(link)
    entry, started = RackUnit.of(Route("demo", "demo"), unit), time.perf_counter()
    saved = await take(entry, unit)
    snapshot_folder.add(Snapshot("Benchmark", "", now(), (saved,)))
    elapsed, size = time.perf_counter() - started, sum(len(patch.data) for _, patch in saved.pieces)
    assert len(saved.voices) == 16

    writes, recall = virtual.memory.flash_writes, UnitRecall(saved, entry, unit)
    await recall.compare()
    await recall.look_again()
    await recall.write()
    written = virtual.memory.flash_writes - writes + len(recall.writing.written) + (unit.footprint != LOOKING)
    detail = f"{saved.contents}: {size:,} bytes in {elapsed:.1f} s"
    return [
        Result("Snapshot of sixteen channels", elapsed / wire_time(size), 1.2, "times its wire time", detail),
        Result("Recall onto an unchanged unit", written, 0, "writes", f"{recall.same_count} compared"),
    ]


def measure() -> list[Result]:
    with empty_home():
        return asyncio.run(_measure())
