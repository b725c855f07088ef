"""Each command on a usual collection of 5,000 presets, and on ten times as many."""

import os
import subprocess
import sys
import time
from pathlib import Path

from benchmarks.common import Result, empty_home, peak_megabytes
from benchmarks.presets import made_up

USUAL, TIMES, IN_A_FILE = 5_000, 10, 500


def _commands(folder: Path) -> dict[str, list[object]]:
    sounds = folder / "sounds"
    return {
        "info": ["info", sounds, "--json"],
        "convert": ["convert", sounds, "-o", folder / "all.syx"],
        "diff": ["diff", sounds, folder / "all.syx"],
        "names": ["names", sounds, "--format", "midnam", "-o", folder / "names.midnam"],
        "library import": ["library", "import", sounds],
        "library search": ["library", "search", "cat:pad"],
        "similar, with indexing": ["similar", "--id", "1"],
    }


def _cost(words: list[object]) -> tuple[float, float]:
    """Seconds, and peak megabytes."""
    started = time.perf_counter()
    command = [sys.executable, "-m", "cordwright_ui", *map(str, words)]
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    return time.perf_counter() - started, peak_megabytes(usage)


def _costs(count: int) -> dict[str, tuple[float, float]]:
    with empty_home() as folder:
        (folder / "sounds").mkdir()
        for first in range(0, count, IN_A_FILE):
            data = b"".join(made_up(number).data for number in range(first, first + IN_A_FILE))
            (folder / "sounds" / f"{first:06}.syx").write_bytes(data)
        return {name: _cost(words) for name, words in _commands(folder).items()}


def measure() -> list[Result]:
    usual, large = _costs(USUAL), _costs(USUAL * TIMES)
    results = []
    for name, (seconds, memory) in large.items():
        growth = (seconds / usual[name][0], memory / usual[name][1])
        detail = f"time {growth[0]:.1f} × to {seconds:.1f} s, memory {growth[1]:.1f} × to {memory:.0f} MB"
        results.append(Result(f"{name} at ten times the size", max(growth), TIMES, "times", detail))
    return results
