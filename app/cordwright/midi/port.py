"""A two-way path for raw MIDI bytes, and how users name one."""

from abc import ABC, abstractmethod
from typing import NamedTuple, Protocol

from cordwright.events import Event

WIRE_BYTES_PER_SECOND = 3125


def wire_time(byte_count: int) -> float:
    return byte_count / WIRE_BYTES_PER_SECOND


class Route(NamedTuple):
    """Where a unit is: parts of two ports' names, or twice the same ``tcp://HOST:PORT`` or ``demo``."""

    input: str
    output: str

    def __str__(self) -> str:
        return self.output if self.input == self.output else f"{self.output} / {self.input}"


class Port(ABC):
    """Its events are always emitted on the asyncio loop that opened it."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.received: Event[bytes] = Event()
        self.lost: Event[()] = Event()

    @abstractmethod
    def write(self, message: bytes) -> None: ...

    @abstractmethod
    async def close(self) -> None: ...


class VirtualDevice(Protocol):
    """What can stand at the far end of a ``Cable``."""

    name: str
    output: Event[bytes, float]
    """A message, and how long the device waits before it sends it."""

    def receive(self, message: bytes, now: float) -> None: ...
