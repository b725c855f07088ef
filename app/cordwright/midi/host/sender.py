"""A host's output: paced to the cable on the precise clock, and silent when it ends."""

import contextlib
import threading
import time
from collections.abc import Iterable

from cordwright.midi.host.channel import Channel
from cordwright.midi.host.driver import Output
from cordwright.midi.host.watchdog import Watchdog
from cordwright.midi.notes import HeldNotes
from cordwright.midi.outbox import Outbox, is_playing
from cordwright.midi.port import wire_time

_PLAYING_LEAD = 0.01
"""Any interface has room for the ten notes that may go so far ahead of the cable."""
_LONGEST_NAP = 0.001
_SLOWEST_DRIVER = 2
"""In times the cable's own time."""
Entry = tuple[bytes, int | None]


class Sender:
    """Each message that sets out is reported, with the parent's ticket if it came from there."""

    def __init__(self, output: Output, channel: Channel, watchdog: Watchdog) -> None:
        self._output, self._channel, self._watchdog = output, channel, watchdog
        self._outbox: Outbox[int | None] = Outbox()
        self._sounding = HeldNotes()
        self._changed = threading.Condition()
        self._is_stopping = False
        self._wire_free_at = 0.0
        self._thread = threading.Thread(target=self._run, daemon=True)
        self._thread.start()

    def post(self, entries: Iterable[Entry]) -> None:
        with self._changed:
            for message, ticket in entries:
                self._outbox.add(message, ticket)
            self._changed.notify()

    def play(self, messages: Iterable[bytes]) -> None:
        self.post((message, None) for message in messages)

    def stop(self) -> None:
        """What still waits is dropped, and what sounds is released."""
        with self._changed:
            self._is_stopping = True
            self._changed.notify()
        self._thread.join()

    def _run(self) -> None:
        try:
            while (entry := self._next()) is not None:
                message, ticket = entry
                for each in self._sounding.paired(message) if ticket is None else [message]:
                    self._send(each, ticket)
        except Exception:
            self._channel.tell("lost")
        with contextlib.suppress(Exception):
            for message in self._sounding.releases():
                self._send(message, None)

    def _next(self) -> Entry | None:
        while True:
            with self._changed:
                self._changed.wait_for(lambda: self._outbox or self._is_stopping)
                if self._is_stopping:
                    return None
                lead = _PLAYING_LEAD if is_playing(self._outbox.peek()) else 0.0
                if (wait := self._wire_free_at - lead - time.perf_counter()) <= 0:
                    return self._outbox.pop()
            time.sleep(min(wait, _LONGEST_NAP))  # on Windows, a lock's time-out is good to 15 ms only

    def _send(self, message: bytes, ticket: int | None) -> None:
        tell = self._channel.tell_after_the_chord if is_playing(message) else self._channel.tell
        tell("sent", message.hex(), ticket)
        if message:
            seconds = wire_time(len(message))
            self._wire_free_at = max(self._wire_free_at, time.perf_counter()) + seconds
            self._sounding.note(message)
            self._watchdog.send_begins(_SLOWEST_DRIVER * seconds)
            try:
                self._output.send(message)
            finally:
                self._watchdog.send_ends()
