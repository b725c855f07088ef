"""Similar sounds in a library of 100,000 distinct presets. ``similar_quality`` measures how good they are."""

import asyncio
import time
from collections.abc import Callable

from PySide6.QtCore import QEvent
from PySide6.QtWidgets import QApplication

from benchmarks.common import Result, in_qt, peak_megabytes, percentile_95, window_on_a_wire
from benchmarks.presets import LARGE, made_up, make_large_library


async def _until(condition: Callable[[], object]) -> tuple[float, float]:
    """How long it took, and the longest time for which the window's loop stood still meanwhile."""
    started = last = time.perf_counter()
    stall = 0.0
    while not condition():
        await asyncio.sleep(0.003)
        stall, last = max(stall, time.perf_counter() - last), time.perf_counter()
    return time.perf_counter() - started, stall


async def _large() -> list[Result]:
    make_large_library()
    async with window_on_a_wire() as window:
        librarian = window.pages.open("Librarian").model
        opening, _ = await _until(lambda: len(librarian.library.cards) == LARGE)
        before = peak_megabytes()
        view = window.pages.open("Create").views.open("Similar")
        await asyncio.sleep(0)
        building, stall = await _until(lambda: view.search.searched == LARGE and not view.search.progress)
        queries, work = [], time.process_time()
        for number in range(60):
            patch, started = made_up(number * 1543), time.perf_counter()
            view.show_for(patch)
            await _until(lambda: not view.search.progress)
            QApplication.sendPostedEvents(None, QEvent.Type.UpdateRequest)  # which paints
            queries.append((time.perf_counter() - started) * 1000)
        work = (time.process_time() - work) * 1000 / len(queries)
        store = await librarian.collection.store()
        store.add([(made_up(LARGE), "made up")])
        view.search.library_changed()
        view.refresh()
        adding, _ = await _until(lambda: view.search.searched > LARGE)
        peak = peak_megabytes()

        from cordwright.tools.similarity.finder import Finder

        started = time.perf_counter()
        list(Finder(store, "proteus2000").catching_up())
        loading = time.perf_counter() - started
    shown = f"from the question to the painted list; slowest {max(queries):.0f} ms; {work:.0f} ms of processor each"
    return [
        Result("Similar sounds in 100,000, 95th percentile", percentile_95(queries), 100, "ms", shown),
        Result(
            "Indexing 100,000, once", building, 20, "s", f"the window stood still for {stall * 1000:.0f} ms at most"
        ),
        Result("Loading the index", loading / opening, 1, "of the time that the library takes", f"{loading:.2f} s"),
        Result("Taking in a new preset", adding, 1, "s", "to the new list"),
        Result("Peak memory with 100,000", peak, 300, "MB", f"{before:.0f} MB with the librarian alone"),
    ]


def measure() -> list[Result]:
    return in_qt(_large)
