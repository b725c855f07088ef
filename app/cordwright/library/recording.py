"""Recording a dump that is started at a unit's panel, for any family.

Rules:
- Nothing is sent, and no other conversation runs meanwhile.
- Every SysEx byte is kept as it came, whether or not it can be read. Clock and notes are dropped.
- However a recording ends, what has come stays in ``Recorder.data``.
"""

import asyncio
import contextlib
import tempfile
import time
from collections import Counter
from collections.abc import Callable
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from cordwright import storage
from cordwright.devices.connect import is_demo
from cordwright.devices.registry import FAMILIES, family_of
from cordwright.library.copies import keep_copy
from cordwright.library.files import found_in_bytes
from cordwright.midi.framing import SysExFilter, find_sysex, is_whole
from cordwright.midi.link import Link
from cordwright.midi.port import Route
from cordwright.midi.tcp import SCHEME
from cordwright.model.patch import Damage, Patch

QUIET_TIME = 20.0
"""A Proteus 2000 may pause 8 s between packets, and some drivers hold a long message back until its last byte."""
NOTHING_CAME = (
    "No dump came. Check that the unit's MIDI OUT goes to this input, and start the dump at the unit's panel "
    "once the recording has begun."
)
_LOOK_INTERVAL = 0.25
_LONGEST_CHATTER = 100
"""Units report their buttons and display in messages shorter than this."""


class Ending(Enum):
    STOPPED = auto()
    QUIET = auto()
    NO_DUMP = auto()
    PORT_GONE = auto()


class RecordedSoFar(NamedTuple):
    size: int = 0
    patches: tuple[Patch, ...] = ()
    damage: tuple[str, ...] = ()
    unread: int = 0
    """Whole messages that are part of no patch."""
    is_dump: bool = False
    """False while there is no more than a unit sends when its buttons are pressed."""

    def in_words(self) -> str:
        kinds = Counter((each.family, each.kind) for each in self.patches if not FAMILIES[each.family].is_empty(each))
        families: dict[str, list[str]] = {}
        for (key, kind), count in kinds.items():
            families.setdefault(FAMILIES[key].short_name, []).append(_so_many(count, _noun(key, kind)))
        parts = [f"{family}: {', '.join(counts)}" for family, counts in families.items()]
        if empty := len(self.patches) - kinds.total():
            parts.append(_so_many(empty, "empty slot"))
        if self.damage:
            parts.append(f"{len(self.damage):,} damaged")
        elif self.unread:
            parts.append(_so_many(self.unread, "other message"))
        return f"{', '.join(parts) or 'Nothing complete yet'} ({_so_many(self.size, 'byte')})"


def _so_many(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def _noun(family: str, kind: str) -> str:
    words, noun = kind.replace("-", " "), FAMILIES[family].noun(kind) or "dump"
    return noun if words in noun else words if noun in words else f"{words} {noun}"


def _survey(data: bytes, headless: int, *, is_over: bool) -> RecordedSoFar:
    """Until it is over, what follows the last whole patch may only be unfinished, so it is not yet judged."""
    frames = list(find_sysex(data))
    found = found_in_bytes(data, frames)
    patches = tuple(each for each in found if isinstance(each, Patch))
    faults = sorted(each for each in found if isinstance(each, Damage))
    is_chatter = not found and all(len(each.message) < _LONGEST_CHATTER and family_of(each.message) for each in frames)
    read = {start for patch in patches for start, _ in patch.spans}
    unread = [frame for frame in frames if frame.start not in read]
    if not is_over:
        settled = max((*read, *(each.position for each in faults)), default=0)
        faults = [each for each in faults if each.position < settled]
        unread = [frame for frame in unread if frame.start < settled]
    damage = [f"At byte {each.position:,}, {each.what} is damaged: {each.cause}." for each in faults]
    if not damage and (broken := headless + sum(not is_whole(frame.message) for frame in unread)):
        damage = ["A message came without its beginning or its end."] * broken
    return RecordedSoFar(len(data), patches, tuple(damage), len(unread), bool(headless) or not is_chatter)


def listening_route(name: str) -> Route:
    """The input alone, where there is such a thing."""
    both = Route(name, name)
    return both if is_demo(both) or name.startswith(SCHEME) else Route(name, "")


def dated_name() -> str:
    return time.strftime("recorded dump %Y-%m-%d %H.%M.%S.syx")


def keep_recording(data: bytes) -> Path:
    """For one that has no file yet: among the safety copies, or failing that with the temporary files."""
    try:
        return keep_copy("recorded dump", data)
    except storage.FileError:
        with contextlib.suppress(OSError):
            path = Path(tempfile.mkdtemp(prefix="cordwright-")) / dated_name()
            storage.write_atomically(path, data)
            return path
        raise


class Recorder:
    def __init__(self, *, quiet: float | None = QUIET_TIME, wait: float | None = None) -> None:
        """Seconds of silence that end a dump, and seconds to wait for one to begin. None is for ever."""
        self.quiet, self._wait = quiet, wait
        self.arrived = RecordedSoFar()
        self._filter = SysExFilter()
        self._stopped = asyncio.Event()

    @property
    def data(self) -> bytes:
        return bytes(self._filter.kept)

    def stop(self) -> None:
        self._stopped.set()

    async def run(self, link: Link, show: Callable[[RecordedSoFar], object] = lambda _arrived: None) -> Ending:
        """``show`` is called when listening begins, and whenever more has come."""
        async with link.conversation():
            link.fragment_received.connect(self._filter.feed)  # only now, after the last reply to anything else
            try:
                show(self.arrived)
                ending = await self._listen(link, show)
            finally:
                link.fragment_received.disconnect(self._filter.feed)
        await self._look(is_over=True)
        return ending

    async def _look(self, *, is_over: bool) -> None:
        self.arrived = await asyncio.to_thread(_survey, self.data, self._filter.headless, is_over=is_over)

    async def _listen(self, link: Link, show: Callable[[RecordedSoFar], object]) -> Ending:
        clock = asyncio.get_running_loop().time
        last_heard = clock()
        while link.is_open:
            with contextlib.suppress(TimeoutError):
                await asyncio.wait_for(self._stopped.wait(), _LOOK_INTERVAL)
                return Ending.STOPPED
            patience = self.quiet if self.arrived.is_dump else self._wait
            if len(self._filter.kept) > self.arrived.size:
                await self._look(is_over=False)
                show(self.arrived)
                last_heard = clock()
            elif patience is not None and clock() - last_heard >= patience:
                return Ending.QUIET if self.arrived.is_dump else Ending.NO_DUMP
        return Ending.PORT_GONE

    def problems(self, ending: Ending, port: str) -> list[str]:
        """Each reason not to trust the recording, with its remedy."""
        problems = list(dict.fromkeys(self.arrived.damage))
        if problems:
            problems.append("Record the dump again. If that goes wrong too, try another MIDI interface.")
        if ending is Ending.PORT_GONE:
            problems.append(f"{port} went away, so the dump may be incomplete. Plug it in and record again.")
        elif not self.arrived.is_dump:
            problems.append(NOTHING_CAME)
        return problems
