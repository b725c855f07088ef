"""The recent MIDI traffic, for the monitor and the lamps."""

import time
from collections import deque
from typing import NamedTuple

from cordwright.devices.registry import describe, is_routine
from cordwright.midi.link import Link

KEPT = 20_000


class LoggedMessage(NamedTuple):
    time: float
    outgoing: bool
    message: bytes
    port: str

    @property
    def is_routine(self) -> bool:
        return is_routine(self.message)

    @property
    def clock(self) -> str:
        return time.strftime("%H:%M:%S", time.localtime(self.time)) + f".{int(self.time % 1 * 1000):03}"


class Traffic:
    def __init__(self) -> None:
        self.passages: deque[LoggedMessage] = deque(maxlen=KEPT)
        self.counts = {True: 0, False: 0}
        """Messages so far, by whether they were outgoing."""

    def watch(self, link: Link) -> None:
        link.sent.connect(lambda message: self._add(True, message, link.name))
        link.received.connect(lambda message: self._add(False, message, link.name))

    def _add(self, outgoing: bool, message: bytes, port: str) -> None:
        self.passages.append(LoggedMessage(time.time(), outgoing, message, port))
        self.counts[outgoing] += 1


def as_text(passages: list[LoggedMessage]) -> str:
    """Hex text, which Cordwright can open again."""
    lines = [
        f"{'>' if each.outgoing else '<'} {each.message.hex(' ').upper()}"
        f"  # {each.clock} {each.port!a} {describe(each.message)!a}"
        for each in passages
    ]
    return "\n".join(["# > to the unit, < from the unit", *lines, ""])
