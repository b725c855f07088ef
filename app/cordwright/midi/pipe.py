"""Two ports joined inside this process."""

import asyncio

from cordwright.midi.port import Port


class PipeEnd(Port):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._loop = asyncio.get_running_loop()
        self._other: PipeEnd | None = None

    @classmethod
    def pair(cls, name: str) -> "tuple[PipeEnd, PipeEnd]":
        near, far = cls(name), cls(name)
        near._other, far._other = far, near
        return near, far

    def write(self, message: bytes) -> None:
        if self._other:
            self._loop.call_soon(self._other.received.emit, message)

    async def close(self) -> None:
        if other := self._other:
            self._other = other._other = None
            self._loop.call_soon(other.lost.emit)
