"""Each parameter's limits, as the unit reports them; the table stands in for silence and nonsense."""

import contextlib
from collections.abc import Iterable
from pathlib import Path

from cordwright import storage
from cordwright.devices.proteus2000.client import Client
from cordwright.events import Event
from cordwright.midi.errors import CorruptDataError, NoReplyError, RefusedError
from cordwright.model.parameter import Limits, Parameter, Table

_VERSION = 1
_SILENCES_BEFORE_GIVING_UP = 4


def makes_sense(reported: Limits, parameter: Parameter) -> bool:
    if not reported.holds(reported.default):
        return False
    if reported.minimum == reported.maximum and not reported.read_only:
        return False
    overlaps = reported.minimum <= parameter.maximum and reported.maximum >= parameter.minimum
    # Replies have no checksum; a range many times the table's is a damaged one.
    return overlaps and reported.maximum - reported.minimum <= max(255, 4 * (parameter.maximum - parameter.minimum))


class LimitBook:
    def __init__(self, table: Table, folder: Path) -> None:
        self.learnt: Event[int] = Event()
        self._table = table
        self._folder = folder
        self._path: Path | None = None
        self._reported: dict[int, Limits] = {}
        self._queue: list[int] = []
        self._visible: list[int] = []

    def __call__(self, id: int) -> Limits:
        return self._reported.get(id) or self._table[id].limits

    def ask_first(self, ids: Iterable[int]) -> None:
        self._visible = list(ids)
        first = set(self._visible)
        self._queue.sort(key=lambda id: id not in first)

    def use(self, client: Client | None) -> None:
        """Switch to what is cached for this model and firmware, or with None to the table."""
        self._reported, self._queue, self._path = {}, [], None
        if client is None:
            return
        self._path = self._folder / f"{storage.safe_file_name(f'{client.model} {client.firmware}')}.json"
        try:
            for id, row in storage.read_document(self._path, _VERSION).get("limits", {}).items():
                self._accept(int(id), Limits(int(row[0]), int(row[1]), int(row[2]), bool(row[3])))
        except storage.NewerFormatError:
            self._path = None
        except (storage.FileError, ValueError, TypeError, LookupError, AttributeError):
            self._reported = {}  # a damaged cache is simply asked for again
        # A virtual unit has a real one's model and firmware, and must not answer for it. It only repeats the table.
        if all(limits == self._table[id].limits for id, limits in self._reported.items()):
            self._reported = {}
        self._queue = [id for id, each in self._table.items() if id not in self._reported and not each.moving_limits]
        self.ask_first(self._visible)

    def _accept(self, id: int, reported: Limits) -> None:
        parameter = self._table.get(id)
        if parameter and not parameter.moving_limits:
            self._reported[id] = reported if makes_sense(reported, parameter) else parameter.limits

    async def read(self, client: Client) -> None:
        """Ask for all that are not known yet."""
        silences, known = 0, len(self._reported)
        while self._queue:
            id = self._queue.pop(0)
            try:
                self._accept(id, await self._ask(client, id))
                silences = 0
                self.learnt.emit(id)
            except RefusedError:
                self._reported[id] = self._table[id].limits
            except (NoReplyError, CorruptDataError):
                silences += 1
                if silences == _SILENCES_BEFORE_GIVING_UP:
                    self._queue = []
        if self._path and len(self._reported) > known:
            with contextlib.suppress(storage.FileError):  # without a cache we only ask again
                storage.write_document(self._path, _VERSION, {"limits": self._reported})

    async def _ask(self, client: Client, id: int) -> Limits:
        reported = await client.read_limits(id)
        # What differs from the table is cached for good, so it has to be said twice.
        if reported != self._table[id].limits and await client.read_limits(id) != reported:
            raise CorruptDataError(client.link.name)
        return reported
