"""A host process from start to end. It ends when its parent hangs up or dies, as either closes the pipe.

The first line from the parent is ``list`` or ``open``. Every call to a driver but a send is made on the main thread:
CoreMIDI tells of new ports only through the run loop of the thread that made its first client.
"""

import contextlib
import itertools
import os
import queue
import signal
import sys
import threading
import time
from io import FileIO
from typing import Any, NoReturn

from cordwright.midi.framing import Reassembler
from cordwright.midi.host.channel import Channel, Line
from cordwright.midi.host.driver import Driver, Input, NotListedError, Output
from cordwright.midi.host.sender import Sender
from cordwright.midi.host.thru import Forwarder, open_inlet
from cordwright.midi.host.watchdog import Watchdog
from cordwright.midi.port import Inlet, Thru

_POLL_INTERVAL = 0.001
_IDLE_INTERVAL = 0.1
_MOST_IN_A_POLL = 256
_FLUSH_TIME = 0.05
_PARTING_TIME = 0.5


class _Host:
    def __init__(self, channel: Channel, patience: float) -> None:
        self.orders: queue.SimpleQueue[Line | None] = queue.SimpleQueue()
        self.sender: Sender | None = None
        self._channel, self._patience = channel, patience
        self._watchdog = Watchdog(patience)
        self._watchdog.feed(2 * patience)
        self._fed_at = time.perf_counter()
        self._reassembler, self._forwarder = Reassembler(), Forwarder()

    def _next_order(self, wait: float) -> Line | None:
        """Empty if there is none yet, and None at the end."""
        if time.perf_counter() - self._fed_at > self._patience / 5:
            self._fed_at = time.perf_counter()
            self._watchdog.feed()
        try:
            return self.orders.get(block=wait > 0, timeout=wait)
        except queue.Empty:
            return []

    def list_ports(self, driver: Driver) -> None:
        ends = driver.input(), driver.output()
        while (order := self._next_order(_IDLE_INTERVAL)) is not None:
            if sys.platform == "darwin":
                ends[0].count()
            if order:
                names = [end.names() for end in ends]
                self._channel.tell("ports", ends[0].system, *names)
                if not any(names):  # JACK's clients stay deaf if their server starts after them
                    for end in ends:
                        end.close()
                    ends = driver.input(), driver.output()
        for end in ends:
            end.close()

    def serve(self, driver: Driver, wanted_input: Any, wanted_output: Any) -> None:
        """Each is None, a new virtual port's name, or what ``open`` needs to find a port."""
        source = driver.input() if wanted_input else None
        output = driver.output(virtual=isinstance(wanted_output, str)) if wanted_output else None
        try:
            if self._open(source, wanted_input) and self._open(output, wanted_output):
                self.sender = Sender(output, self._channel, self._watchdog) if output else None
                self._channel.tell("opened", self.sender and open_inlet(self.sender.play))
                _ask_for_real_time()
                self._run(source)
        finally:
            self._forwarder.route(None)
            if self.sender:
                self.sender.stop()
                time.sleep(_FLUSH_TIME)  # JACK sends on its next cycle
            for end in filter(None, (output, source)):
                end.close()

    def _open(self, end: Input | Output | None, wanted: Any) -> bool:
        try:
            if end and isinstance(wanted, str):
                end.open_virtual(wanted)
            elif end:
                end.open(*wanted)
        except NotListedError:
            self._channel.tell("gone")
        except NotImplementedError:
            self._channel.tell("no virtual ports")
        except Exception:
            self._channel.tell("busy")
        else:
            return True
        return False

    def _run(self, source: Input | None) -> None:
        while (order := self._next_order(0 if source else _IDLE_INTERVAL)) is not None:
            match order:
                case ["thru", [inlet, channel, withheld]]:
                    self._forwarder.route(Thru(Inlet(*inlet), channel, {(each[0], each[1]) for each in withheld}))
                case ["thru", None]:
                    self._forwarder.route(None)
            if source:
                self._poll(source)
                time.sleep(_POLL_INTERVAL)  # even in a flood, as the window may have to wait for this process

    def _poll(self, source: Input) -> None:
        if fragments := list(itertools.islice(iter(source.poll, b""), _MOST_IN_A_POLL)):
            passed = self._forwarder.forward([each if self._is_whole(each) else b"" for each in fragments])
            for fragment, has_passed in zip(fragments, passed, strict=True):
                if has_passed:
                    self._channel.tell_after_the_chord("passed", fragment.hex())
                else:
                    self._channel.tell("heard", fragment.hex())

    def _is_whole(self, fragment: bytes) -> bool:
        """RtMidi gives a channel message whole, and only SysEx in pieces."""
        return 0x80 <= fragment[0] < 0xF0 and self._reassembler.feed(fragment)[-1:] == [fragment]


def _ask_for_real_time() -> None:
    """Linux grants it to members of the audio group. The lowest such priority stays below any audio engine's."""
    if sys.platform == "linux":
        with contextlib.suppress(OSError):
            for thread in map(int, os.listdir("/proc/self/task")):  # noqa: PTH208 (only the names are wanted)
                if os.sched_getscheduler(thread) == os.SCHED_OTHER:
                    os.sched_setscheduler(thread, os.SCHED_RR, os.sched_param(1))


def main() -> NoReturn:
    channel = Channel(FileIO(os.dup(0)), FileIO(os.dup(1), "w"))
    os.dup2(2, 1)  # drivers print
    sys.setswitchinterval(_POLL_INTERVAL / 2)
    try:
        _work(channel)
    except Exception as error:
        channel.tell("failed", str(error) or type(error).__name__)
    finally:
        channel.hang_up(_PARTING_TIME)
        os._exit(0)  # RtMidi's destructors close again, which can hang or crash after an error


def _work(channel: Channel) -> None:
    batches = channel.batches()
    (job, binding, api, patience, *wanted), *early = next(batches)
    host = _Host(channel, patience)

    def read() -> None:
        for lines in itertools.chain([early], batches):
            if host.sender:
                host.sender.post((bytes.fromhex(line[1]), line[2]) for line in lines if line[0] == "send")
            for line in lines:
                if line[0] != "send":
                    host.orders.put(line)
        host.orders.put(None)

    signal.signal(signal.SIGTERM, lambda *_: host.orders.put(None))
    threading.Thread(target=read, daemon=True).start()
    if job == "list":
        host.list_ports(Driver(binding, api))
    else:
        host.serve(Driver(binding, api), *wanted)
