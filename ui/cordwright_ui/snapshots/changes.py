"""One unit's card in a recall: a line for each thing that differs."""

from collections.abc import Sequence
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QGridLayout, QHBoxLayout, QWidget

from cordwright.library.snapshots.recalling import Change, UnitRecall
from cordwright.library.snapshots.snapshot import UnitSnapshot
from cordwright.model.patch import plain_name
from cordwright.model.snapshots import Piece, Role
from cordwright.tools.recall_changes import is_another_sound, some_values, values_changed
from cordwright_ui.rack.connection import Connection
from cordwright_ui.snapshots.job import UnitCard
from cordwright_ui.widgets.basics import Button, Combo, Line, Well, label, menu_text, row, tooltip
from cordwright_ui.widgets.theme import theme

_MOST_IN_A_TIP = 24
_HEADINGS = ("Place", "The snapshot has", "In place of")


def _replaced(change: Change) -> QHBoxLayout:
    """Another stored sound stands out, since that is what a recall costs."""
    values, lines = Line(), values_changed(change)
    values.set_text(some_values(change))
    more = [f"and {len(lines) - _MOST_IN_A_TIP} more"] * (len(lines) > _MOST_IN_A_TIP)
    values.setToolTip(tooltip("\n".join(lines[:_MOST_IN_A_TIP] + more)))
    if not is_another_sound(change):
        name = label("Other values", "dim")
    else:
        name = label(plain_name(change.found.name) or "(no name)", "warning" * (change.piece.role is Role.SLOT))
    return row(name, (values, 1), gap=10)


class ChangesCard(UnitCard):
    ticked = Signal()
    move_wanted = Signal(object)
    unit_chosen = Signal(object)

    def __init__(self, saved: UnitSnapshot, member: Connection | None, of_its_model: Sequence[Connection]) -> None:
        has_choice = len(of_its_model) > 1
        super().__init__(member.title if member and not has_choice else saved.title, member)
        self.saved = saved
        self.recall: UnitRecall | None = None
        self.ticks: dict[str, QCheckBox] = {}
        self.movers: dict[str, Button] = {}
        self._table: QWidget | None = None
        self.choice = Combo(f"Where {saved.title} goes")
        self._offered = [*of_its_model, None]
        self.choice.addItems([f"to {each.title if each else 'no unit'}" for each in self._offered])
        self.use(member)
        self.choice.setMinimumWidth(theme.px(260))
        self.choice.activated.connect(lambda index: self.unit_chosen.emit(self._offered[index]))
        self.beside_title.addWidget(self.choice)
        self.choice.setVisible(has_choice)

    def fail(self, problem: str, verdict: str = "Left out") -> None:
        """A write that has begun also says how far it got."""
        so_far = self.recall.problems if self.recall and self.recall.is_begun else []
        super().fail("\n".join([problem, *so_far]), verdict)

    def use(self, member: Connection | None) -> None:
        self.member = member
        self.choice.setCurrentIndex(self._offered.index(member))

    @property
    def chosen(self) -> list[Change]:
        return self.recall.chosen if self.recall and not self.has_failed else []

    def allow_changes(self, is_allowed: bool) -> None:
        for widget in (self.choice, *self.ticks.values(), *self.movers.values()):
            widget.setEnabled(is_allowed)
        for mover in self.movers.values():
            mover.setVisible(not (self.recall and self.recall.is_begun))

    def clear(self) -> None:
        if self._table:
            self._table.hide()
            self._table.deleteLater()
        self._table, self.ticks, self.movers = None, {}, {}

    def show_comparison(self) -> None:
        assert self.recall
        self.clear()
        if changes := self.recall.changes:
            grid = QGridLayout()
            grid.setHorizontalSpacing(theme.px(14))
            grid.setVerticalSpacing(theme.px(3))
            grid.setContentsMargins(8, 6, 8, 6)
            for place, (heading, width) in enumerate(zip(_HEADINGS, (130, 190, 0), strict=True)):
                grid.addWidget(label(heading, "small"), 0, place)
                grid.setColumnMinimumWidth(place, theme.px(width))
            grid.setColumnStretch(2, 1)
            for line, change in enumerate(changes, 1):
                self._add_line(grid, line, change)
            self._table = Well(grid)
            self.body.addWidget(self._table)
        self._show_verdict()

    def _add_line(self, grid: QGridLayout, line: int, change: Change) -> None:
        assert self.recall
        own_title = self.saved.rules.title(change.piece)
        tick = self.ticks[own_title] = QCheckBox(menu_text(change.title))
        tick.setProperty("role", "tick")
        tick.setChecked(change.piece not in self.recall.declined)
        tick.setToolTip("Untick it to keep what the unit has here.")
        tick.toggled.connect(partial(self._tick, change.piece))
        name = plain_name(change.wanted.name) + f" (from {own_title})" * (own_title != change.title)
        grid.addWidget(tick, line, 0)
        grid.addWidget(label(name), line, 1)
        grid.addLayout(_replaced(change), line, 2)
        grid.setRowMinimumHeight(line, theme.size("row"))
        if change.can_move:
            tip = f"Send {plain_name(change.wanted.name)} to another slot. The setup and links follow."
            mover = Button("Another Slot…", partial(self.move_wanted.emit, change), role="low", tip=tip)
            grid.addWidget(mover, line, len(_HEADINGS))
            self.movers[own_title] = mover

    def _tick(self, piece: Piece, is_ticked: bool) -> None:
        assert self.recall
        (self.recall.declined.discard if is_ticked else self.recall.declined.add)(piece)
        self._show_verdict()
        self.ticked.emit()

    def _show_verdict(self) -> None:
        assert self.recall
        count, same = len(self.recall.changes), self.recall.same_count
        verdict = f"{count} differ{'s' * (count == 1)}, {same} the same" if count else f"All {same} the same"
        self.say(verdict, [*self.recall.cautions, *self.recall.unread], self.recall.already_there)
