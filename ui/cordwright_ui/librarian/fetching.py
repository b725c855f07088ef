"""The bytes of a place's rows, with progress where they must come over the wire."""

from collections.abc import Iterable

from cordwright.library.transfers import Progress, Reading, duration
from cordwright.midi.errors import RefusedError
from cordwright_ui.models.library.place import Item, Place
from cordwright_ui.models.library.staged import UnitBank
from cordwright_ui.models.tasks import Tasks


async def fetch(tasks: Tasks, place: Place, rows: Iterable[int]) -> dict[int, Item]:
    """Complete items by row. In a task with a title, that shows the progress and can be cancelled."""
    items = {row: place.item(row) for row in rows}
    if not isinstance(place, UnitBank):
        return dict(zip(items, await place.complete(list(items.values())), strict=True))

    def show(progress: Progress) -> None:
        done, total, seconds = progress
        tasks.retitle(f"Reading {place.title}: {done} of {total}, {duration(seconds)} left")

    slots = {row: slot for row, item in items.items() if (slot := place.slot_of(item)) is not None}
    reading = Reading((place.bank, slot) for slot in slots.values())
    await reading.run(place.unit, show)
    if not reading.is_complete:
        raise RefusedError(" ".join(reading.report()))
    place.note({slot: patch for (_, slot), patch in reading.patches.items()})
    return items | {row: place.read[slot] for row, slot in slots.items()}
