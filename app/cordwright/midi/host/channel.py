"""The two pipes between a host process and its parent. Each line is a JSON list: a word and what goes with it."""

import contextlib
import itertools
import json
import queue
import threading
import time
from collections.abc import Iterator
from io import FileIO
from typing import Any

Line = list[Any]
_CHORD_TIME = 0.008


class Channel:
    def __init__(self, incoming: FileIO, outgoing: FileIO) -> None:
        self._incoming, self._outgoing = incoming, outgoing
        self._unwritten: queue.SimpleQueue[Line | None] = queue.SimpleQueue()
        self._quiet_until = 0.0
        self._writer = threading.Thread(target=self._write, daemon=True)
        self._writer.start()

    def tell(self, *line: object) -> None:
        """It never waits, however busy the other side is."""
        self._unwritten.put(list(line))

    def tell_after_the_chord(self, *line: object) -> None:
        """Telling of a note wakes the window, which would compete for the processor with the notes that follow it."""
        self._quiet_until = time.perf_counter() + _CHORD_TIME
        self.tell(*line)

    def hang_up(self, wait: float = 0.0) -> None:
        """The other side hears of it after all that it was told."""
        self._unwritten.put(None)
        self._writer.join(wait)

    def batches(self) -> Iterator[list[Line]]:
        """Whatever has come, until the other side hangs up or dies."""
        rest = b""
        with contextlib.suppress(OSError), self._incoming:
            while data := self._incoming.read(1 << 16):
                *texts, rest = (rest + data).split(b"\n")
                # Python's own start-up can be set to print.
                if lines := [json.loads(text) for text in texts if text.startswith(b'["')]:
                    yield lines

    def _write(self) -> None:
        with contextlib.suppress(OSError), self._outgoing:
            while True:
                first = self._unwritten.get()
                if (wait := self._quiet_until - time.perf_counter()) > 0:
                    time.sleep(wait)
                # All that waits goes in one write, so that a chord wakes the other side once.
                lines = [first, *(self._unwritten.get() for _ in range(self._unwritten.qsize()))]
                before_the_end = itertools.takewhile(lambda line: line is not None, lines)
                data = "".join(f"{json.dumps(line)}\n" for line in before_the_end).encode()
                while data:
                    data = data[self._outgoing.write(data) :]
                if None in lines:
                    return
