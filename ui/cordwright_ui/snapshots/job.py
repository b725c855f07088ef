"""Work on several units at once, with a card for each."""

import asyncio
import contextlib
from collections.abc import Awaitable, Callable, Coroutine, Iterable, Iterator, Sequence
from typing import Any, TypeVar

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QProgressBar, QWidget

from cordwright.errors import CordwrightError
from cordwright.library.rack import side_by_side
from cordwright.library.transfers import Progress, duration
from cordwright.midi.errors import NotPutBackError
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.transferring import transferring
from cordwright_ui.services.tasks import NOT_PUT_BACK, Tasks
from cordwright_ui.widgets.basics import Button, Card, column, holding, label, row, scrolling

OFF = "It does not answer, so it is left out. Switch it on, check its cables, and try again."
_LONGEST_SEND = 5.0


class UnitCard(Card):
    def __init__(self, title: str, member: Connection | None) -> None:
        self.member, self.has_failed = member, False
        self.bar, self.verdict = QProgressBar(textVisible=False), label(role="dim")
        self.problem, self.remark = label(role="warning", wrap=True), label(role="small", wrap=True)
        self.body, self.beside_title = column(gap=0), row()
        self.bar.setAccessibleName(f"Progress of {title}")
        parts = column(self.bar, self.problem, self.body, self.remark, gap=5, margin=2)
        super().__init__(title, parts, self.beside_title, None, self.verdict)
        for words in (self.problem, self.remark):
            words.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self.say("")

    def say(self, verdict: str, problems: Iterable[str] = (), remarks: Iterable[str] = ()) -> None:
        self.bar.hide()
        self.verdict.setText(verdict)
        for words, lines in ((self.problem, problems), (self.remark, remarks)):
            words.setText("\n".join(lines))
            words.setVisible(bool(words.text()))

    def fail(self, problem: str, verdict: str = "Left out") -> None:
        self.has_failed = True
        self.say(verdict, [problem])

    def warn(self, words: str) -> None:
        """While the work goes on."""
        self.problem.setText(words)
        self.problem.show()

    def wait(self, verdict: str) -> None:
        self.verdict.setText(verdict)
        self.bar.setRange(0, 0)
        self.bar.show()

    def show_progress(self, progress: Progress) -> None:
        if progress.compared is None and progress.seconds_left:
            self.bar.setRange(0, progress.total)
            self.bar.setValue(progress.done)
            self.verdict.setText(f"{progress.done} of {progress.total}, about {duration(progress.seconds_left)} left")


_Card = TypeVar("_Card", bound=UnitCard)


class Job(QWidget):
    """One step runs at a time. Stopping it lets each unit tidy up first."""

    left = Signal()
    """The user has finished with it."""

    def __init__(self, tasks: Tasks, cards: Sequence[UnitCard], *buttons: QWidget) -> None:
        super().__init__()
        self._tasks = tasks
        self._step: asyncio.Task[Any] | None = None
        self.is_running = False
        self.heading, self.summary = label(role="heard", wrap=True), label(role="dim", wrap=True)
        self.way_out = Button("Back", self.stop_or_leave)
        cards_area = scrolling(holding(column(*cards, None)))
        self.setLayout(column(self.heading, self.summary, (cards_area, 1), row(self.way_out, None, *buttons)))

    def start(self, step: Coroutine[Any, Any, None]) -> None:
        self.is_running, self._step = True, self._tasks.spawn(step)
        self._step.add_done_callback(self._ended)
        self.show_state()

    def _ended(self, step: "asyncio.Task[Any]") -> None:
        self.is_running = False
        if step.cancelled():
            self.stopped("Stopped.")
        elif error := step.exception():
            self.stopped(str(error))
        self.show_state()

    def stopped(self, cause: str) -> None:
        self.summary.setText(cause)

    def show_state(self) -> None:
        self.way_out.setText(words := "Stop" if self.is_running else "Back")
        self.way_out.setAccessibleName(words)
        self.way_out.setToolTip(words)

    def stop_or_leave(self) -> None:
        if not self.is_running:
            self.left.emit()
        elif self._step and not self._step.cancelling():
            self.summary.setText("Stopping…")
            self._step.cancel()

    @contextlib.contextmanager
    def holding_units(self, cards: Sequence[_Card], what: str) -> Iterator[list[_Card]]:
        """It gives the cards of those that answer and are free. Their pages are locked meanwhile."""
        with contextlib.ExitStack() as units:
            held = []
            for card in cards:
                try:
                    if card.member is None or card.member.online_unit is None:
                        raise CordwrightError(OFF)
                    units.enter_context(transferring(card.member, what))
                    held.append(card)
                except CordwrightError as error:
                    card.fail(str(error))
            yield held

    async def with_each(self, cards: Sequence[_Card], title: str, work: Callable[[_Card], Awaitable[None]]) -> None:
        """Each runs as its unit's own task, which the status bar can end alone. One that fails stops no other."""

        async def attempt(card: _Card, member: Connection) -> None:
            try:
                with contextlib.suppress(TimeoutError):
                    await asyncio.wait_for(member.sound_arrived(), _LONGEST_SEND)
                await work(card)
            except CordwrightError as error:
                card.fail(str(error), "Failed")
                if isinstance(error, NotPutBackError):
                    member.services.notices.post(NOT_PUT_BACK, str(error))

        async def take_turn(card: _Card) -> None:
            assert card.member
            card.wait(f"{title}…")
            task = card.member.services.tasks.spawn(attempt(card, card.member), title)
            try:
                await asyncio.wait([task])
            finally:
                task.cancel()
                await asyncio.wait([task])
                if task.cancelled() or task.exception():
                    card.fail("It was stopped before it had finished.", "Stopped")

        for card in cards:
            card.verdict.setText("Waiting for its port")
        routes = {card: card.member.entry.route for card in cards if card.member}
        try:
            await side_by_side(cards, routes.__getitem__, take_turn)
        except asyncio.CancelledError:
            for card in (each for each in cards if each.verdict.text() == "Waiting for its port"):
                card.fail("It was stopped before its turn.", "Stopped")
            raise
