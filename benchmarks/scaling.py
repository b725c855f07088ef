"""Each command on a usual collection of 5,000 presets, and on ten times as many.

A machine's speed can drift by a third within seconds. So one large run shares a core with ten usual ones, which follow
each other, and their processor times are compared.
"""

import os
import statistics
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from benchmarks.common import Result, empty_home, peak_megabytes
from benchmarks.presets import made_up

USUAL, TIMES, IN_A_FILE = 5_000, 10, 500


def _commands(sounds: Path, folder: Path) -> dict[str, list[object]]:
    return {
        "info": ["info", sounds, "--json"],
        "convert": ["convert", sounds, "-o", folder / "all.syx"],
        "diff": ["diff", sounds, folder / "all.syx"],
        "names": ["names", sounds, "--format", "midnam", "-o", folder / "names.midnam"],
        "library import": ["library", "import", sounds],
        "library search": ["library", "search", "cat:pad"],
        "similar, with indexing": ["similar", "--id", "1"],
    }


def _collection(folder: Path, count: int) -> Path:
    (sounds := folder / str(count)).mkdir()
    for first in range(0, count, IN_A_FILE):
        data = b"".join(made_up(number).data for number in range(first, first + IN_A_FILE))
        (sounds / f"{first:06}.syx").write_bytes(data)
    return sounds


def _cost(name: str, sounds: Path, home: Path) -> tuple[float, float]:
    """Processor seconds, and peak megabytes."""
    home.mkdir(exist_ok=True)
    command = [sys.executable, "-m", "cordwright_ui", *map(str, _commands(sounds, home)[name])]
    environment = os.environ | {"CORDWRIGHT_HOME": str(home)}
    process = subprocess.Popen(command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    if status:
        raise RuntimeError(f"{command} failed")
    return usage.ru_utime + usage.ru_stime, peak_megabytes(usage)


def measure() -> list[Result]:
    if hasattr(os, "sched_setaffinity"):
        os.sched_setaffinity(0, [min(os.sched_getaffinity(0))])
    results = []
    with empty_home() as folder, ThreadPoolExecutor() as beside:
        usual, large = _collection(folder, USUAL), _collection(folder, USUAL * TIMES)
        for name in _commands(usual, folder):
            running = beside.submit(_cost, name, large, folder / "large")
            costs = [_cost(name, usual, folder / f"usual {run}") for run in range(TIMES)]
            (seconds, memory), means = running.result(), [statistics.mean(each) for each in zip(*costs, strict=True)]
            growth = (seconds / means[0], memory / means[1])
            detail = f"time {growth[0]:.1f} × to {seconds:.1f} s, memory {growth[1]:.1f} × to {memory:.0f} MB"
            results.append(Result(f"{name} at ten times the size", max(growth), TIMES, "times", detail))
    return results
