"""Starting and ending host processes, and the one that lists the ports."""

import atexit
import contextlib
import importlib.util
import os
import queue
import subprocess
import sys
import threading
from collections.abc import Callable
from io import FileIO
from pathlib import Path
from typing import NamedTuple, cast

from cordwright.midi import host
from cordwright.midi.errors import NoMidiSystemError, NoRtMidiError
from cordwright.midi.host.channel import Channel, Line
from cordwright.midi.port_names import ListedPort, name_ports

PATIENCE = 5.0
"""How long a driver may keep a host waiting, beyond a message's own time. Starting may take three times as long."""
_BINDINGS = ("rtmidi", "supriya_midi")
_START = "import sys; sys.path[:] = sys.argv[1:]; from cordwright.midi.host.main import main; main()"
ENDED = "ended"


def _backend() -> tuple[str, str]:
    """MIDO_BACKEND is MODULE or MODULE/API. Any of mido's own modules means whichever binding is installed."""
    module, _, api = os.environ.get("MIDO_BACKEND", "").partition("/")
    if not module or module.startswith("mido.backends."):
        module = next(filter(importlib.util.find_spec, _BINDINGS), "")
    if not module:
        raise NoRtMidiError
    if sys.platform == "linux" and "MIDO_BACKEND" not in os.environ and not Path("/dev/snd/seq").exists():
        raise NoMidiSystemError("ALSA's sequencer is not loaded")
    return module, api


class Host:
    """Starting and ending one both block. ``hear`` is called on another thread, and last of all with ``ENDED``."""

    def __init__(self, hear: Callable[[list[Line]], object], job: str, *details: object) -> None:
        self.backend = _backend()
        arguments = [host.ARGUMENT] if getattr(sys, "frozen", False) else ["-c", _START, *map(str, sys.path)]
        # Ctrl+C is for the parent, which may still have a unit to put back.
        flags = 0
        if sys.platform == "win32":
            flags = subprocess.CREATE_NO_WINDOW | subprocess.CREATE_NEW_PROCESS_GROUP
            flags |= subprocess.ABOVE_NORMAL_PRIORITY_CLASS  # so that a busy window does not hold up notes
        try:
            self.process = subprocess.Popen(
                [sys.executable, *arguments], bufsize=0, creationflags=flags, start_new_session=True,
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL,
            )  # fmt: skip
        except OSError as error:
            raise NoMidiSystemError(f"the process for its ports did not start: {error}") from error
        self._channel = Channel(cast(FileIO, self.process.stdout), cast(FileIO, self.process.stdin))
        self.tell = self._channel.tell
        self.tell(job, *self.backend, PATIENCE, *details)
        threading.Thread(target=self._read, args=(hear,), daemon=True).start()

    def _read(self, hear: Callable[[list[Line]], object]) -> None:
        try:
            for lines in self._channel.batches():
                hear(lines)
        finally:
            self.end()
            hear([[ENDED]])

    def hang_up(self) -> None:
        """It releases its notes, closes its ports and ends."""
        self._channel.hang_up()

    def end(self, patience: float | None = None) -> None:
        self.hang_up()
        try:
            self.process.wait(PATIENCE if patience is None else patience)
        except subprocess.TimeoutExpired:
            self.process.kill()
            with contextlib.suppress(subprocess.TimeoutExpired):  # it can be stuck inside the kernel
                self.process.wait(PATIENCE)


class Listing(NamedTuple):
    inputs: list[ListedPort]
    outputs: list[ListedPort]


class _Lister:
    """It starts on first use and after a fault. It remembers names, so that none comes to mean another port."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._host: Host | None = None
        self._replies: queue.SimpleQueue[list[Line]] = queue.SimpleQueue()
        self._last = Listing([], [])

    def list(self) -> Listing:
        """It blocks, so it is not for the window's thread."""
        with self._lock:
            if self._host and self._host.backend != _backend():
                self.reset()
            was_running = self._host is not None
            reply = self._ask()
            if reply[0] != "ports" and was_running:
                reply = self._ask()
            if reply[0] != "ports":
                raise NoMidiSystemError(reply[1] if reply[0] == "failed" else "its driver crashed or does not answer")
            _, system, *names = reply
            self._last = Listing(*map(name_ports, names, (system, system), self._last))
            return self._last

    def _ask(self) -> Line:
        if (running := self._host) is None:
            self._replies = queue.SimpleQueue()
            running = self._host = Host(self._replies.put, "list")
        running.tell("list")
        reply = [ENDED]
        with contextlib.suppress(queue.Empty):
            reply = self._replies.get(timeout=4 * PATIENCE)[0]
        if reply[0] != "ports":
            running.end(0)
            self._host = None
        return reply

    def reset(self) -> None:
        running, self._host, self._last = self._host, None, Listing([], [])
        if running:
            running.end()


lister = _Lister()
atexit.register(lister.reset)
