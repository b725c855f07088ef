"""Hearing a sound on a unit, in place of its editor's sound."""

import asyncio
from collections.abc import Callable
from typing import Any

from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library.cards import Card
from cordwright.model.patch import Patch, in_quotes
from cordwright_ui.places.place import Place
from cordwright_ui.places.staged import UnitBank
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.rack import Rack

_PAUSE = 0.08
"""So that stepping through a list sends only where it stops."""


def unit_of(place: Place) -> Connection | None:
    return place.connection if isinstance(place, UnitBank) else None


def can_play(connection: Connection, sound: Card | Patch | None) -> bool:
    unit = connection.banks if connection.online_unit and not connection.transfer else None
    return bool(unit and sound and sound.family == unit.family.key and sound.kind in unit.family.audible)


class Audition:
    """One sound at a time in the whole rack."""

    def __init__(self, rack: Rack) -> None:
        self._rack = rack
        self._on: Connection | None = None
        self._task: asyncio.Task[Any] | None = None

    def play(self, place: Place, row: int, on: Connection | None = None) -> None:
        """Unless told where, on the unit whose bank it is, or else on the one that is showing."""
        item, unit = place.item(row), on or unit_of(place) or self._rack.showing

        async def read() -> Patch | None:
            try:
                return place.known_patch(item) or (await place.complete([item]))[0].patch
            except CordwrightError:
                unit.auditioned.emit(None)
                raise

        async def play() -> None:
            if isinstance(place, UnitBank) and place.connection is unit and (slot := place.slot_of(item)) is not None:
                unit.slot_auditioned.emit(place.bank, slot)
                await unit.sound_arrived()  # or reading the slot would go first
            await asyncio.sleep(_PAUSE)
            if patch := await read():
                how = "Play the keyboard" if unit is self._rack.showing else "Switch to it, and play the keyboard"
                has_keys = FAMILIES[unit.family].has_keys
                self._send(unit, patch, in_quotes(patch.name) + f". {how} to hear it" * has_keys)

        if self._prepare(unit, place.cards[row]):
            self._task = unit.services.tasks.spawn(play())

    def play_patch(self, patch: Patch, on: Connection, then: Callable[[], object], *, is_edited: bool = False) -> None:
        async def play() -> None:
            await asyncio.sleep(_PAUSE)
            self._send(on, None if is_edited else patch, in_quotes(patch.name))
            then()

        if self._prepare(on, patch):
            self._task = on.services.tasks.spawn(play())
        else:
            on.services.notices.remarked.emit("Connect a unit of this kind to hear it.")

    def play_now(self, patch: Patch, on: Connection) -> None:
        if self._prepare(on, patch):
            self._send(on, patch, in_quotes(patch.name))

    def _prepare(self, on: Connection, sound: Card | Patch) -> bool:
        if is_possible := can_play(on, sound):
            if self._task:
                self._task.cancel()
            if self._on is not on:
                self.stop()
            self._on = on
        return is_possible

    @staticmethod
    def _send(on: Connection, patch: Patch | None, words: str) -> None:
        why_not = on.cannot_play(patch) if patch else ""
        on.auditioned.emit(None if why_not else patch)
        playing = f"{on.title if on.is_one_of_several else 'The unit'} is playing {words}."
        on.services.notices.remarked.emit(
            f"{in_quotes(patch.name)} was not sent. {why_not}" if patch and why_not else playing
        )

    def stop(self) -> None:
        """The editor's own sound comes back."""
        if self._task:
            self._task.cancel()
        on, self._task, self._on = self._on, None, None
        if on:
            on.auditioned.emit(None)
            on.services.notices.remarked.emit("")
