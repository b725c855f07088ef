"""Raw MIDI bytes over TCP, as mido's socket ports speak them."""

import asyncio
import contextlib
import os
from collections.abc import Callable
from urllib.parse import urlsplit

from cordwright.midi.errors import MidiError, NoSuchPortError
from cordwright.midi.port import Port

SCHEME = "tcp://"
_LOOPBACK = "127.0.0.1"
_CONNECT_TIMEOUT = 5.0
_CLOSE_TIMEOUT = 1.0


def parse_address(text: str) -> tuple[str, int]:
    """``HOST:PORT``, ``:PORT`` or ``PORT``. With no host it is this computer alone."""
    address = text.removeprefix(SCHEME)
    with contextlib.suppress(ValueError):
        parts = urlsplit("//" + (address if ":" in address else f":{address}"))
        host = parts.hostname or _LOOPBACK
        host.encode("idna")
        if parts.port is not None:
            return host, parts.port
    raise NoSuchPortError(f"{text} is not a network address. Write it as HOST:PORT, such as 127.0.0.1:9000.")


def _reason(error: OSError) -> str:
    return os.strerror(error.errno) if error.errno and error.errno > 0 else str(error) or "no answer"


class TcpPort(Port, asyncio.Protocol):
    def __init__(self, name: str) -> None:
        super().__init__(name)
        self._transport: asyncio.WriteTransport | None = None
        self._closed = asyncio.Event()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.WriteTransport)
        self._transport = transport

    def data_received(self, data: bytes) -> None:
        self.received.emit(data)

    def connection_lost(self, exc: Exception | None) -> None:
        self._closed.set()
        if self._transport:
            self._transport = None
            self.lost.emit()

    def write(self, message: bytes) -> None:
        if self._transport and not self._transport.is_closing():
            self._transport.write(message)

    async def close(self) -> None:
        transport, self._transport = self._transport, None
        if transport:
            # Closing with replies unread resets the connection, and the far end may lose our last bytes.
            with contextlib.suppress(OSError):
                transport.write_eof()
                await asyncio.wait_for(self._closed.wait(), _CLOSE_TIMEOUT)
            transport.close()


async def connect(address: str) -> TcpPort:
    host, number = parse_address(address)
    port = TcpPort(address)
    try:
        async with asyncio.timeout(_CONNECT_TIMEOUT):
            await asyncio.get_running_loop().create_connection(lambda: port, host, number)
    except OSError as error:
        raise NoSuchPortError(
            f"Could not reach {address}: {_reason(error)}. Check the address, and that the other end is running."
        ) from error
    return port


async def listen(address: str, accept: Callable[[Port], None]) -> asyncio.Server:
    def new_port() -> TcpPort:
        port = TcpPort(address)
        accept(port)
        return port

    try:
        return await asyncio.get_running_loop().create_server(new_port, *parse_address(address))
    except OSError as error:
        raise MidiError(f"Could not listen on {address}: {_reason(error)}. Choose another address.") from error
