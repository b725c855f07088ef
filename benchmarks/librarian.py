"""Backing up, importing, and a library of 100,000 distinct presets."""

import asyncio
import contextlib
import itertools
import tempfile
import time
from pathlib import Path

import mido

from benchmarks.common import Result, empty_home, in_qt, peak_megabytes, percentile_95, window_on_a_wire
from benchmarks.presets import BANKS, LARGE, made_up, make_large_library
from cordwright.devices import discovery
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.devices.registry import banks_of
from cordwright.library.files import read_path
from cordwright.library.query import PLAYS_HERE, Filter, Player
from cordwright.library.search import Index
from cordwright.library.store import Library
from cordwright.library.transfers import ReadTransfer
from cordwright.midi.cable import Cable
from cordwright.midi.link import Link
from cordwright.midi.port import wire_time

QUERIES = (
    "bass",
    "strings from:made",
    "slow har",
    "e",
    "cat:pad filter:classic",
    "arp:on rom:106 g",
    "instrument:23",
    "model:command a 7",
    "zzz",
)


async def _backup() -> Result:
    link, sizes = Link(Cable(VirtualUnit(), wire_speed=True).plug()), []
    unit = banks_of(await discovery.connect(link))
    for event in (link.sent, link.received):
        event.connect(lambda message: sizes.append(len(message)))
    started = time.perf_counter()
    await ReadTransfer((unit.banks[0], number) for number in range(24)).run(unit)
    elapsed = time.perf_counter() - started
    detail = f"24 presets in {elapsed:.1f} s; both directions' bytes"
    return Result("Backup", elapsed / wire_time(sum(sizes)), 1.05, "times its wire time", detail)


def _importing() -> Result:
    with tempfile.TemporaryDirectory() as folder, empty_home():
        banks = BANKS if BANKS.is_dir() else Path(folder)
        if banks != BANKS:
            (banks / "made up.syx").write_bytes(b"".join(made_up(number).data for number in range(4736)))
        count, ours, theirs = 0, 0.0, 0.0
        with contextlib.closing(Library()) as library:
            for path in sorted(banks.iterdir()):  # in turn, so that both meet the same drift in the machine's speed
                started = time.perf_counter()
                count += sum(map(len, library.add_all(read_path(path))))
                between = time.perf_counter()
                mido.read_syx_file(path)
                ours, theirs = ours + between - started, theirs + time.perf_counter() - between
    detail = f"{count} {'corpus' if banks == BANKS else 'made-up'} presets in {ours:.2f} s against {theirs:.1f} s"
    return Result("Import", ours / theirs, 0.1, "of the time that mido takes to read", detail)


def _searching_with_counts(index: Index) -> Result:
    clicked = {Filter.PLAYS: [PLAYS_HERE], Filter.CATEGORY: ["Bass", "Pads"], Filter.KIND: ["preset"]}
    player, times = Player("proteus2000", index.cards[0].roms), []
    for query, chosen in itertools.product(QUERIES, ({}, clicked)):
        for length in range(len(query) + 1):
            started = time.perf_counter()
            index.search(query[:length], chosen, player)
            times.append((time.perf_counter() - started) * 1000)
    title = "Search in 100,000, ranked and with all its counts, 95th percentile"
    return Result(title, percentile_95(times), 30, "ms", f"slowest {max(times):.0f} ms")


async def _large() -> list[Result]:
    make_large_library()
    async with window_on_a_wire() as window:
        pane, started = window.pages.open("Librarian").panes[0], time.perf_counter()
        loaded = asyncio.Event()
        pane.table.rows.modelReset.connect(lambda: pane.table.rows.rowCount() == LARGE and loaded.set())
        await asyncio.wait_for(loaded.wait(), 60)
        opening, searches, scrolls = time.perf_counter() - started, [], []
        for query in QUERIES:
            for length in range(len(query) + 1):
                started = time.perf_counter()
                pane.search.setText(query[:length])
                searches.append((time.perf_counter() - started) * 1000)
                await asyncio.sleep(0.02)
        pane.search.clear()
        for step in range(200):
            started = time.perf_counter()
            pane.table.verticalScrollBar().setValue(step * 487)
            pane.table.viewport().repaint()
            scrolls.append((time.perf_counter() - started) * 1000)
            await asyncio.sleep(0)
        with_counts = _searching_with_counts(pane.place.index)
    peak = peak_megabytes()
    return [
        with_counts,
        Result(
            "Search in 100,000, 95th percentile", percentile_95(searches), 30, "ms", f"slowest {max(searches):.0f} ms"
        ),
        Result("Scrolling a whole page, 95th percentile", percentile_95(scrolls), 16.7, "ms", "one frame at 60 Hz"),
        Result("Peak memory with 100,000", peak, 300, "MB", f"the library opens in {opening:.1f} s"),
    ]


def measure() -> list[Result]:
    # The large library goes before mido, whose messages would be counted in the peak of memory.
    return [asyncio.run(_backup()), *in_qt(_large), _importing()]
