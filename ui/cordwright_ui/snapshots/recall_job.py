"""Comparing the rack with a snapshot, and then writing what the user leaves ticked."""

from collections.abc import Awaitable, Callable, Sequence
from functools import partial

from PySide6.QtCore import Signal

from cordwright.errors import CordwrightError
from cordwright.library.snapshots.matching import Candidate, absence, matched
from cordwright.library.snapshots.recalling import Change, UnitRecall
from cordwright.library.snapshots.snapshot import Snapshot
from cordwright.library.snapshots.snapshot_folder import SavedSnapshot
from cordwright.library.snapshots.undo import finish_undo, keep_undo
from cordwright_ui.rack import first_backup
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.tasks import Tasks
from cordwright_ui.snapshots.changes import ChangesCard
from cordwright_ui.snapshots.job import Job
from cordwright_ui.snapshots.slot_choice import choose_slot
from cordwright_ui.widgets.basics import Button

_UNFINISHED = "The recall is not finished"
_WAYS_ON = "Compare again to write the rest, or undo what was written."


def _units_of(rack: Rack) -> list[tuple[Connection, str]]:
    return [(each, each.model) for each in rack.members]


def _with_its_recall(
    work: Callable[[UnitRecall, ChangesCard], Awaitable[None]],
) -> Callable[[ChangesCard], Awaitable[None]]:
    async def if_still_connected(card: ChangesCard) -> None:
        if not (card.recall and card.member and card.recall.unit is card.member.online_unit):
            raise CordwrightError("It has been connected anew since it was compared. Compare again.")
        await work(card.recall, card)

    return if_still_connected


def _tell_the_window(member: Connection, recall: UnitRecall) -> None:
    writing = recall.writing
    written = {place: writing.patches[place] for place in writing.written & writing.done}
    for bank, number in writing.written if member.slot_names else ():
        assert member.slot_names
        member.slot_names.learn(bank, number, written[bank, number].name if (bank, number) in written else None)
    if len(written) < len(writing.written):
        member.saved_at_panel.emit()  # a slot holds something that we do not know
    member.slots_written.emit(written)
    member.recalled.emit()


class RecallJob(Job):
    undo_wanted = Signal(object)
    rack_changed = Signal()
    """The units must be matched anew."""
    ended = Signal()
    """Something may have been written."""

    def __init__(self, tasks: Tasks, rack: Rack, snapshot: Snapshot) -> None:
        self.snapshot, self._rack, self._units = snapshot, rack, _units_of(rack)
        self._name = "what the recall replaced" if snapshot.is_undo else f'"{snapshot.name}"'
        self.undo: SavedSnapshot | None = None
        self._is_choosing = False
        """A comparison is showing, and has not been acted on."""
        self.cards = self._cards(rack.members)
        self.go = Button("Undo" if snapshot.is_undo else "Recall", lambda: self.start(self._recall()), role="main")
        self.again = Button("Compare Again", self._compare_again)
        self.undo_button = Button("Undo This Recall…", lambda: self.undo_wanted.emit(self.undo))
        super().__init__(tasks, self.cards, self.undo_button, self.again, self.go)
        self.start(self._compare(self.cards))

    def _cards(self, members: Sequence[Connection]) -> list[ChangesCard]:
        units = self.snapshot.units
        candidates = [Candidate(each.entry, each.banks.roms if each.banks else None) for each in members]
        cards = []
        for saved, match in zip(units, matched(units, candidates), strict=True):
            alike = [each for each, candidate in zip(members, candidates, strict=True) if candidate.is_model_of(saved)]
            cards.append(card := ChangesCard(saved, None if match is None else members[match], alike))
            card.ticked.connect(self.show_state)
            card.move_wanted.connect(partial(self._when_moved, card))
            card.unit_chosen.connect(partial(self._use_unit, card))
        return cards

    def show_state(self) -> None:
        super().show_state()
        is_free, count = not self.is_running, sum(len(card.chosen) for card in self.cards)
        self.go.setVisible(self._is_choosing)
        self.go.setEnabled(is_free and count > 0)
        self.again.setVisible(is_free)
        self.undo_button.setVisible(is_free and self.undo is not None)
        for card in self.cards:
            card.allow_changes(is_free and self._is_choosing)
        if is_free and self._is_choosing:
            self._ask(count)

    def _ask(self, count: int) -> None:
        compared = [card.recall for card in self.cards if card.recall and not card.has_failed]
        left_out = len(self.cards) - len(compared) if compared else 0
        if count:
            self.heading.setText("Undo the recall?" if self.snapshot.is_undo else f"Recall {self._name}?")
            words = f"Only what is ticked is written: {count} in all. What it replaces is kept, so you can undo this."
        elif any(each.changes for each in compared):
            words = "Tick what you want to write."
        elif compared:
            self.heading.setText("Nothing differs")
            words = "What was compared is as the snapshot has it, so there is nothing to write."
        else:
            self.heading.setText("Nothing could be compared")
            words = "Connect the snapshot's units, and try again."
        self.summary.setText(words + f" {left_out} of the {len(self.cards)} units cannot take part." * bool(left_out))

    def stopped(self, cause: str) -> None:
        self._is_choosing = False
        is_begun = any(card.recall and card.recall.is_begun for card in self.cards)
        self.heading.setText(_UNFINISHED if is_begun else "Nothing was written")
        super().stopped(cause + f" {_WAYS_ON}" * is_begun)

    def _compare_again(self) -> None:
        if _units_of(self._rack) == self._units:
            self.start(self._compare(self.cards))
        else:
            self.rack_changed.emit()

    def _use_unit(self, card: ChangesCard, member: Connection | None) -> None:
        """The card that had that unit gets this one's."""
        swapped = [each for each in self.cards if each is not card and member and each.member is member]
        for other in swapped:
            other.use(card.member)
        card.use(member)
        self.start(self._compare([card, *swapped]))

    async def _compare(self, cards: Sequence[ChangesCard]) -> None:
        async def compare(card: ChangesCard) -> None:
            assert card.member
            assert card.member.unit
            recall = UnitRecall(card.saved, card.member.entry, card.member.unit, card.warn)
            if (earlier := earlier_ones[card]) and earlier.entry == recall.entry:
                recall.moves, recall.declined = earlier.moves, earlier.declined
            await recall.compare(card.show_progress)
            card.recall = recall
            card.show_comparison()

        earlier_ones = {card: card.recall for card in cards}
        self._is_choosing = False
        self.heading.setText(f"Comparing with {self._name}…")
        self.summary.setText("Nothing is written yet.")
        for card in cards:
            card.recall, card.has_failed = None, False
            card.clear()
            card.say("")
            if card.member is None:
                card.fail(absence(card.saved) if card.choice.isHidden() else "No unit is chosen for it.")
        with self.holding_units([card for card in cards if card.member], "comparison") as held:
            await self.with_each(held, "Comparing", compare)
        self._is_choosing = True

    def _when_moved(self, card: ChangesCard, change: Change) -> None:
        self.start(self._move(card, change))

    async def _move(self, card: ChangesCard, change: Change) -> None:
        recall, names = card.recall, card.member and card.member.slot_names
        if not (recall and names) or (number := await choose_slot(self, recall, change, names)) is None:
            return

        async def move(recall: UnitRecall, card: ChangesCard) -> None:
            recall.move(change.piece, number)
            await recall.compare()
            card.show_comparison()

        with self.holding_units([card], "comparison") as held:
            await self.with_each(held, "Comparing", _with_its_recall(move))

    async def _recall(self) -> None:
        async def look_again(recall: UnitRecall, card: ChangesCard) -> None:
            await recall.look_again(card.show_progress)
            card.show_comparison()
            card.allow_changes(False)

        cards = [card for card in self.cards if card.chosen]
        for member in (card.member for card in cards if card.member and card.member.online_unit):
            if not await first_backup.may_write(self.window(), member):
                return
        self._is_choosing = False
        self.heading.setText("Undoing the recall…" if self.snapshot.is_undo else f"Recalling {self._name}…")
        self.summary.setText("Each place is kept, written and read back.")
        self.show_state()
        with self.holding_units(cards, "recall") as held:
            await self.with_each(held, "Looking again", _with_its_recall(look_again))
            if ready := [card for card in held if card.chosen]:
                recalls = [card.recall for card in ready if card.recall]
                self.undo = await keep_undo(self.snapshot, recalls)
                try:
                    await self.with_each(ready, "Recalling", _with_its_recall(self._write))
                    self.undo = await finish_undo(self.undo, recalls)
                finally:
                    self.ended.emit()
        self._conclude(is_written=bool(ready))

    @staticmethod
    async def _write(recall: UnitRecall, card: ChangesCard) -> None:
        assert card.member
        try:
            await recall.write(card.show_progress)
        finally:
            _tell_the_window(card.member, recall)
        card.has_failed = bool(recall.problems)
        verdict = "Not complete" if card.has_failed else "Recalled, and read back"
        card.say(verdict, [*recall.problems, *recall.lacking_roms], recall.writing.advice)

    def _conclude(self, *, is_written: bool) -> None:
        failed = sum(card.has_failed for card in self.cards)
        done = "The recall is undone" if self.snapshot.is_undo else f"{self._name} is recalled"
        if not is_written:
            heading, summary = "Nothing was written", ""
        elif failed:
            heading = f"Done for {len(self.cards) - failed} of {len(self.cards)} units"
            heading, summary = _UNFINISHED if failed == len(self.cards) else heading, _WAYS_ON
        else:
            heading, summary = done, "What was replaced is among your snapshots, and in the librarian's History."
        self.heading.setText(heading)
        self.summary.setText(summary)
