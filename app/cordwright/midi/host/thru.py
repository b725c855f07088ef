"""A keyboard's notes go straight from its host process to the unit's, so that a busy window cannot delay them.

They travel as datagrams inside this computer, which never keep their sender waiting. Each begins with a secret that
only the parent passes on, so no other program can play the unit.
"""

import contextlib
import os
import re
import socket
import threading
from collections.abc import Callable

from cordwright.midi.notes import HeldNotes, for_the_unit
from cordwright.midi.port import Inlet, Thru

_LOOPBACK = "127.0.0.1"
_BUFFER_SIZE = 1 << 20
_LONGEST_DATAGRAM = 1 << 12
_CHANNEL_MESSAGE = re.compile(rb"[\x80-\xef][\0-\x7f]{1,2}")


def open_inlet(play: Callable[[list[bytes]], None]) -> Inlet | None:
    """None where sockets are forbidden. Notes then go by way of the parent."""
    secret = os.urandom(16)
    try:
        listener = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
        listener.bind((_LOOPBACK, 0))
        listener.setsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF, _BUFFER_SIZE)
    except OSError:
        return None

    def listen() -> None:
        while True:
            with contextlib.suppress(OSError):
                if (data := listener.recv(_LONGEST_DATAGRAM)).startswith(secret):
                    play(_CHANNEL_MESSAGE.findall(data, len(secret)))

    threading.Thread(target=listen, daemon=True).start()
    return Inlet(listener.getsockname()[1], secret.hex())


class Forwarder:
    def __init__(self) -> None:
        self._thru: Thru | None = None
        self._socket: socket.socket | None = None
        self._sounding = HeldNotes()

    def route(self, thru: Thru | None) -> None:
        """What is held is released where it was played."""
        if self._thru and (thru is None or (thru.inlet, thru.channel) != (self._thru.inlet, self._thru.channel)):
            for release in self._sounding.releases():
                self._send(self._thru.inlet, [release])
        self._thru = thru

    def forward(self, messages: list[bytes]) -> list[bool]:
        """Which of them have gone, all in one datagram. The others are left to the parent."""
        played = [self._as_played(message) for message in messages]
        has_gone = self._thru is not None and self._send(self._thru.inlet, list(filter(None, played)))
        return [has_gone and each is not None for each in played]

    def _as_played(self, message: bytes) -> bytes | None:
        if not (message and self._thru):
            return None
        is_withheld = message[0] & 0xF0 == 0xB0 and (message[0] & 15, message[1]) in self._thru.withheld
        return None if is_withheld else for_the_unit(message, self._thru.channel)

    def _send(self, inlet: Inlet, messages: list[bytes]) -> bool:
        if not messages:
            return False
        try:
            self._socket = self._socket or socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
            self._socket.sendto(bytes.fromhex(inlet.secret) + b"".join(messages), (_LOOPBACK, inlet.number))
        except OSError:
            return False
        for message in messages:
            self._sounding.note(message)
        return True
