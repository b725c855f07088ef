"""The computer's own MIDI ports, through mido and python-rtmidi. Both are imported on first use."""

import asyncio
import contextlib
import importlib.util
import os
import re
import sys
from pathlib import Path
from typing import Any, NamedTuple

from cordwright.midi.errors import NoMidiSystemError, NoRtMidiError, NoSuchPortError, PortInUseError
from cordwright.midi.port import Port

_CLIENT_NAME = "Cordwright"
_PRESENCE_INTERVAL = 1.0
_FLUSH_TIME = 0.05
_CLOSE_TIMEOUT = 2.0
# ALSA ends a name in "24:0" and Windows in an index; both change when an interface is plugged in again.
_CHANGING_SUFFIX = re.compile(r" \d+$" if sys.platform == "win32" else r" \d+:\d+$")


class PortNames(NamedTuple):
    inputs: list[str]
    outputs: list[str]


def lasting_name(name: str) -> str:
    return _CHANGING_SUFFIX.sub("", name)


def find_name(wanted: str, names: list[str], direction: str) -> str:
    lasting = lasting_name(wanted)
    matches = (
        [name for name in names if name == wanted]
        or [name for name in names if lasting_name(name) == lasting]
        or [name for name in names if lasting.casefold() in name.casefold()]
    )
    if len(matches) == 1:
        return matches[0]
    if matches:
        raise NoSuchPortError(
            f'"{wanted}" fits several MIDI {direction}s: {"; ".join(matches)}. Give more of the name.'
        )
    choice = f"choose one of: {'; '.join(names)}" if names else "install its driver"
    raise NoSuchPortError(f'There is no MIDI {direction} called "{wanted}". Plug the interface in, or {choice}.')


def _backend() -> Any:
    if "rtmidi" in os.environ.get("MIDO_BACKEND", "rtmidi") and importlib.util.find_spec("rtmidi") is None:
        raise NoRtMidiError
    if sys.platform == "linux" and "MIDO_BACKEND" not in os.environ and not Path("/dev/snd/seq").exists():
        raise NoMidiSystemError("ALSA's sequencer is not loaded")
    import mido

    return mido.Backend()


def list_ports() -> PortNames:
    try:
        backend = _backend()
        return PortNames(backend.get_input_names(), backend.get_output_names())
    except (ImportError, OSError, ValueError) as error:
        raise NoMidiSystemError(str(error)) from error
    except Exception as error:
        # rtmidi's errors share a base class that cannot be named unless rtmidi loads.
        if type(error).__module__.startswith("rtmidi"):
            raise NoMidiSystemError(str(error)) from error
        raise


class SystemPort(Port):
    """An input, an output or one of each. ``virtual`` makes new ports for other programs to connect to."""

    def __init__(self, input_name: str | None, output_name: str | None, *, virtual: bool = False) -> None:
        super().__init__(lasting_name(output_name or input_name or ""))
        self._input_name, self._output_name, self._virtual = input_name, output_name, virtual
        self._loop = asyncio.get_running_loop()
        self._input: Any = None
        self._output: Any = None
        self._watcher: asyncio.Task[None] | None = None

    async def open(self) -> "SystemPort":
        opening = asyncio.ensure_future(asyncio.to_thread(self._open))
        try:
            await asyncio.shield(opening)
        except asyncio.CancelledError:
            # The thread cannot be stopped, and what it opens would stay locked against other programs.
            await asyncio.gather(opening, return_exceptions=True)
            await self.close()
            raise
        if not self._virtual:
            self._watcher = asyncio.create_task(self._watch())
        return self

    def _open(self) -> None:
        names = list_ports()
        import rtmidi

        if not self._virtual:
            self._input_name = self._input_name and find_name(self._input_name, names.inputs, "input")
            self._output_name = self._output_name and find_name(self._output_name, names.outputs, "output")
            self.name = lasting_name(self._output_name or self._input_name or "")
        try:
            if self._input_name:
                self._open_input(rtmidi, self._input_name)
            if self._output_name:
                self._output = _backend().open_output(self._output_name, virtual=self._virtual)
        except (rtmidi.RtMidiError, OSError, ValueError) as error:
            self._close()
            raise PortInUseError(self.name) from error

    def _open_input(self, rtmidi: Any, name: str) -> None:
        # mido's inputs drop a SysEx message that arrives in pieces, so the input is rtmidi's own.
        api = getattr(rtmidi, f"API_{_backend().api or 'UNSPECIFIED'}")
        self._input = rtmidi.MidiIn(rtapi=api, name=_CLIENT_NAME)
        self._input.ignore_types(sysex=False)
        self._input.set_callback(self._hand_over)
        if self._virtual:
            self._input.open_virtual_port(name)
        else:
            self._input.open_port(self._input.get_ports().index(name))

    def _hand_over(self, event: tuple[list[int], float], _data: object) -> None:
        with contextlib.suppress(RuntimeError):  # the loop has closed
            self._loop.call_soon_threadsafe(self.received.emit, bytes(event[0]))

    async def _watch(self) -> None:
        """No back end reports an unplugged interface; its name just leaves the list."""
        with contextlib.suppress(NoMidiSystemError):
            while True:
                await asyncio.sleep(_PRESENCE_INTERVAL)
                names = await asyncio.to_thread(list_ports)
                if self._input_name not in (None, *names.inputs):
                    break
                if self._output_name not in (None, *names.outputs):
                    break
        self.lost.emit()

    def write(self, message: bytes) -> None:
        import mido
        import rtmidi

        if self._output is None:
            return
        try:
            parsed = mido.Message.from_bytes(message)
        except ValueError:
            return  # drivers take whole messages only; just a faulty virtual cable makes others
        try:
            self._output.send(parsed)
        except (rtmidi.RtMidiError, OSError):
            self.lost.emit()

    async def close(self) -> None:
        if self._watcher:
            self._watcher.cancel()
        await asyncio.sleep(_FLUSH_TIME)  # JACK sends on its next cycle
        # Windows is reported to hang when an input closes in the middle of a message.
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(asyncio.to_thread(self._close), _CLOSE_TIMEOUT)

    def _close(self) -> None:
        opened_input, opened_output, self._input, self._output = self._input, self._output, None, None
        if opened_output is not None:
            opened_output.close()
        if opened_input is not None:
            opened_input.close_port()
            opened_input.delete()
