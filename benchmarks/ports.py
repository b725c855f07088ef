"""Notes and stalls through real RtMidi, on the stand-in drivers in ``../shared/tools``.

This process is the far end of the cables: a keyboard, a virtual unit, and the one clock that times both.
The window is ``benchmarks.ports_window``, in a process of its own, and ``benchmarks.ports_bare`` is its yardstick.
"""

import asyncio
import contextlib
import os
import random
import shutil
import statistics
import subprocess
import sys
import time
from collections.abc import AsyncIterator, Iterator
from pathlib import Path

from benchmarks.common import Result, empty_home
from cordwright import storage
from cordwright.devices import discovery
from cordwright.devices.connect import virtual_models
from cordwright.devices.registry import FAMILIES, banks_of
from cordwright.errors import CordwrightError
from cordwright.library.plans import plan_backup, usual_backup
from cordwright.midi import tcp
from cordwright.midi.cable import Cable
from cordwright.midi.framing import Reassembler
from cordwright.midi.link import Link
from cordwright.midi.port import Port
from cordwright.model.unit import Emulation

TOOLS = Path(__file__).parents[2] / "shared" / "tools"
NEEDS = {"alsa": ["gcc"], "windows": ["wine", "x86_64-w64-mingw32-gcc"]}
NOTES, CHORDS, CHORD = 1000, 100, (48, 52, 55, 60, 64, 67)
_PATIENCE = 120


class Rig:
    """What is behind the ports called Keys and Rack."""

    def __init__(self, unit: Emulation) -> None:
        self.cable, self.keyboards = Cable(unit), list[Port]()
        self._arrivals: asyncio.Queue[float] = asyncio.Queue()
        self.window: asyncio.subprocess.Process

    def attach(self, port: Port) -> None:
        reassembler = Reassembler()

        def note_the_time(fragment: bytes) -> None:
            now = time.perf_counter()
            for message in reassembler.feed(fragment):
                if message[0] & 0xE0 == 0x80:
                    self._arrivals.put_nowait(now)

        port.received.connect(note_the_time)
        self.cable.attach(port)

    async def arrivals(self, count: int) -> list[float]:
        async with asyncio.timeout(_PATIENCE):
            return [await self._arrivals.get() for _ in range(count)]

    async def play(self, notes: tuple[int, ...], velocity: int) -> float:
        """Milliseconds from the keyboard until the unit has the last of them."""
        await asyncio.sleep(random.uniform(0.008, 0.024))  # so as not to fall into step with a clock or a repaint
        started = time.perf_counter()
        self.keyboards[-1].write(b"".join(bytes([0x90, note, velocity]) for note in notes))
        return ((await self.arrivals(len(notes)))[-1] - started) * 1000

    async def tell(self, order: str) -> list[float]:
        """Has the window do something, and gives the figures that it answers with."""
        assert self.window.stdin
        assert self.window.stdout
        self.window.stdin.write(f"{order}\n".encode())
        answer = await asyncio.wait_for(self.window.stdout.readline(), _PATIENCE * 2)
        assert answer, f'the window ended at "{order}"'
        return [float(word) for word in answer.split()]


@contextlib.asynccontextmanager
async def _running(tool: str, unit: Emulation, program: str = "ports_window") -> AsyncIterator[Rig]:
    rig = Rig(unit)
    servers = {"Keys": await tcp.listen(":0", rig.keyboards.append), "Rack": await tcp.listen(":0", rig.attach)}
    with empty_home() as home:
        ports = home / "ports"
        ports.write_text("".join(f"{name} = {each.sockets[0].getsockname()[1]}\n" for name, each in servers.items()))
        rig.window = await asyncio.create_subprocess_exec(
            TOOLS / tool, *[sys.executable] * (tool == "alsa"), "-m", f"benchmarks.{program}",
            env=os.environ | {"MIDI_PORTS": str(ports), "WINDOWS_COARSE_CLOCK": "1"},
            stdin=asyncio.subprocess.PIPE, stdout=asyncio.subprocess.PIPE,
        )  # fmt: skip
        try:
            await rig.tell("connect")
            yield rig
        finally:
            assert rig.window.stdin
            rig.window.stdin.close()
            try:
                await asyncio.wait_for(rig.window.wait(), 20)
            except TimeoutError:
                rig.window.kill()
            for server in servers.values():
                server.close()


def _percentile_99(times: list[float]) -> float:
    return statistics.quantiles(times, n=100, method="inclusive")[-1]


def _result(what: str, times: list[float], limit: float, bare: list[float], detail: str = "") -> Result:
    figure, least = _percentile_99(times), _percentile_99(bare)
    medians = f"medians {statistics.median(times):.1f} and {statistics.median(bare):.1f}"
    compared = f"{figure / least:.1f} times the {least:.1f} ms of bare RtMidi; {medians}{detail}"
    return Result(f"{what}, 99th percentile", figure, limit, "ms", compared)


def _proteus() -> Emulation:
    return virtual_models()["proteus2000"].virtual("proteus2000")


async def _by_turns(rigs: tuple[Rig, Rig], notes: tuple[int, ...], count: int) -> list[list[float]]:
    """Pressed and released on each in turn, so that both meet the same load."""
    turns = [[await rig.play(notes, 0 if turn % 2 else 100) for rig in rigs] for turn in range(count)]
    return [list(times) for times in zip(*turns, strict=True)]


async def _thru() -> list[Result]:
    async with _running("alsa", _proteus()) as rig, _running("alsa", _proteus(), "ports_bare") as bare:
        await rig.tell("repaint")
        with _cores_awake():
            ours, least = await _by_turns((rig, bare), (60,), NOTES)
        (repaints,) = await rig.tell("rest")
    return [_result("A note from keyboard to unit on ALSA", ours, 3, least, f"; during {repaints:.0f} repaints")]


async def _chords() -> list[Result]:
    async with _running("windows", _proteus()) as rig, _running("windows", _proteus(), "ports_bare") as bare:
        played, least = await _by_turns((rig, bare), CHORD, CHORDS)
        clicked = []
        for count in range(CHORDS):
            await asyncio.sleep(random.uniform(0.008, 0.024))
            await rig.tell(f"{'release' if count % 2 else 'press'} {' '.join(map(str, CHORD))}")
            first, *_, last = await rig.arrivals(len(CHORD))
            clicked.append((last - first) * 1000)
    usual = f"that is the 99th percentile, and the median is {statistics.median(clicked):.1f}"
    return [
        _result("A six-note chord from keyboard to unit, on Windows' coarse clock", played, 10, least),
        Result("Such a chord from the window, first note to last", _percentile_99(clicked), 10, "ms", usual),
    ]


async def _renamed_backup(console: Emulation) -> bytes:
    """Its titles differ from the console's, so that a restore has to write."""
    link = Link(Cable(console).plug())
    unit = banks_of(await discovery.connect(link))
    reading, _ = await plan_backup(unit, usual_backup(unit))
    await reading.run(unit)
    await link.close()
    family = FAMILIES["yamaha"]
    patches = {place: patch for place, patch in reading.patches.items() if not family.is_empty(patch)}
    for place, patch in patches.items():
        with contextlib.suppress(CordwrightError):  # it has no title
            patches[place] = family.renamed(patch, "Restored")
    return b"".join(patch.data for patch in patches.values())


async def _restore() -> list[Result]:
    console = virtual_models()["dm1000"].virtual("dm1000")
    backup = await _renamed_backup(console)
    async with _running("windows", console) as rig:
        await asyncio.to_thread((storage.home() / "console.syx").write_bytes, backup)
        stall, worked, written, seconds = await rig.tell("restore console.syx")
    detail = f"{written:.0f} slots written in {seconds:.0f} s; its thread worked at most {worked:.0f} ms at a stretch"
    return [Result("Longest stall while a DM1000 is restored on Windows", stall, 50, "ms", detail)]


def _missing(tool: str) -> list[str]:
    if sys.platform != "linux":
        return ["Linux"]
    absent = [program for program in NEEDS[tool] if not shutil.which(program)]
    return absent + [f"../shared/tools/{tool}"] * (not (TOOLS / tool).exists())


@contextlib.contextmanager
def _never_waiting() -> Iterator[bool]:
    """A real keyboard and unit do not queue for this computer's processor. What is started from here still does."""
    try:
        os.sched_setscheduler(0, os.SCHED_RR | os.SCHED_RESET_ON_FORK, os.sched_param(1))
    except (AttributeError, OSError):
        yield False
        return
    try:
        yield True
    finally:
        os.sched_setscheduler(0, os.SCHED_OTHER | os.SCHED_RESET_ON_FORK, os.sched_param(0))


@contextlib.contextmanager
def _cores_awake() -> Iterator[None]:
    """A virtual core that has gone idle can take milliseconds to wake. These loops give way to any other work."""
    spin = "import os; os.sched_setscheduler(0, os.SCHED_IDLE, os.sched_param(0))\nwhile True: pass"
    spinners = [subprocess.Popen([sys.executable, "-c", spin]) for _ in range(os.cpu_count() or 1)]
    try:
        yield
    finally:
        for each in spinners:
            each.kill()
            each.wait()


def _stolen_seconds() -> float:
    """How long a virtual machine's host has kept its cores waiting. No priority in here helps against that."""
    stat = Path("/proc/stat")
    return int(stat.read_text().split()[8]) / os.sysconf("SC_CLK_TCK") if stat.exists() else 0.0


def measure() -> list[Result]:
    results, stolen = [], _stolen_seconds()
    for tool, part, title in (("alsa", _thru, "thru"), ("windows", _chords, "chords"), ("windows", _restore, "stalls")):
        if missing := _missing(tool):
            print(f"skip {title}: needs {' and '.join(missing)}")
        else:
            with _never_waiting() as is_real_time:
                results += asyncio.run(part())
    if results:
        granted = "granted" if is_real_time else "refused"
        print(f"Real time was {granted}. The cores waited for their host {_stolen_seconds() - stolen:.1f} s.")
    return results
