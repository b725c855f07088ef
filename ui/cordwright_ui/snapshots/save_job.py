"""Saving the rack as a new snapshot."""

import asyncio
from collections.abc import Sequence

from PySide6.QtCore import Signal

from cordwright.library.snapshots import snapshot_folder
from cordwright.library.snapshots.snapshot import Snapshot, UnitSnapshot, now
from cordwright.library.snapshots.taking import take
from cordwright_ui.rack.connection import Connection
from cordwright_ui.services.tasks import Tasks
from cordwright_ui.snapshots.job import Job, UnitCard


class SaveJob(Job):
    saved = Signal(object, bool)
    """The ``SavedSnapshot``, and whether all of the rack is in it."""

    def __init__(self, tasks: Tasks, members: Sequence[Connection]) -> None:
        self.cards = [UnitCard(each.title, each) for each in members]
        super().__init__(tasks, self.cards)
        self.heading.setText("Saving the rack…")
        self.summary.setText("Only what is being played is read.")
        self.start(self._save())

    def stopped(self, cause: str) -> None:
        self.heading.setText("No snapshot was saved")
        super().stopped(cause)

    async def _save(self) -> None:
        taken: dict[UnitCard, UnitSnapshot] = {}

        async def read(card: UnitCard) -> None:
            assert card.member
            assert card.member.unit
            taken[card] = unit = await take(card.member.entry, card.member.unit, card.show_progress, card.warn)
            card.say("Not complete" if unit.gaps else "Saved", unit.gaps, [f"{unit.contents}."])

        with self.holding_units(self.cards, "snapshot") as held:
            await self.with_each(held, "Reading", read)
        if not (units := tuple(taken[card] for card in self.cards if card in taken)):
            self.stopped("No unit could be read.")
            return
        date, whole = now(), sum(not each.gaps for each in units)
        saved_snapshot = await asyncio.to_thread(
            snapshot_folder.add, Snapshot(f"Rack, {date.day} {date:%b %H:%M}", "", date, units)
        )
        self.heading.setText("Saved" if whole == len(self.cards) else "Saved, but not all of the rack is in it")
        self.summary.setText("The snapshot is in the list. Go back to give it a name.")
        self.saved.emit(saved_snapshot, whole == len(self.cards))
