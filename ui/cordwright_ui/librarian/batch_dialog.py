"""Choosing a batch edit, with what it would do to each preset."""

import asyncio
from collections.abc import Iterator
from typing import Any

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from cordwright.model.anatomy import Anatomy
from cordwright.model.parameter import Option
from cordwright.model.patch import Patch
from cordwright.tools.batch import BatchEdit, BatchError, Operation, Outcome, Target, example, targets
from cordwright.tools.compare import section_title
from cordwright.tools.compare_banks import BankEntry
from cordwright_ui.librarian.report import ListenButtons, Report, Row, toggle
from cordwright_ui.services.tasks import Tasks
from cordwright_ui.widgets.basics import Button, Card, Combo, Line, column, holding, label, row, search_field
from cordwright_ui.widgets.entry import Entry
from cordwright_ui.widgets.lists import EntryList
from cordwright_ui.widgets.popups import ChoicePopup
from cordwright_ui.widgets.theme import theme

_OPERATIONS = {Operation.SET: "Set to", Operation.ADD: "Add", Operation.SCALE: "Scale by"}
_AT_A_TIME = 200
_PAUSE_IN_TYPING = 0.1


def _rows(anatomy: Anatomy, held: BankEntry, outcomes: list[Outcome]) -> Iterator[Row]:
    for place, each in enumerate(outcomes):
        layer, changes = "" if each.layer is None else anatomy.layers[each.layer].title, each.value is not None
        cells = (held.title * (not place), layer, each.before, each.after * changes, each.remark)
        yield Row(cells, ("text", each.layer or 0, "dim", "text", "warning" if each.is_clipped else "dim"))


class BatchDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        tasks: Tasks,
        hearing: ListenButtons,
        anatomy: Anatomy,
        sounds: dict[int, BankEntry],
        outlook: str,
    ) -> None:
        """``outlook`` says where the results will go."""
        super().__init__(parent)
        self._tasks, self._anatomy, self._sounds, self._targets = tasks, anatomy, sounds, targets(anatomy)
        self.changed: dict[int, Patch] = {}
        """The presets as the preview shows them, by the keys of ``sounds``."""
        self._lines: list[tuple[int, list[Outcome]]] = []
        self._keys: list[int] = []
        self._previewing: asyncio.Task[Any] | None = None
        self.setWindowTitle("Batch Edit")
        self.search, self.value = search_field("Search the parameters"), search_field("Value")
        self.parameters = EntryList("Parameters", self.search)
        self.parameters.proposes_first = True
        self.parameters.set_entries(
            Entry(key, each.name, aside=section_title(each.section)) for key, each in enumerate(self._targets)
        )
        self.parameters.select(next(key for key, each in enumerate(self._targets) if each.name == "Volume"))
        self.operation, self.choices = Combo("What to do"), Button("Choose a value", self._offer_values, glyph="down")
        self.operation.setMinimumWidth(theme.px(100))
        self.layers = [toggle(layer.title, on=True) for layer in anatomy.layers]
        self.silent = toggle("Silent Layers Too", tip="Also change the layers that have no instrument")
        self._layer_row = holding(row(*self.layers, None, self.silent, gap=4))
        self._name, self.hint, self.summary = label(role="title"), Line(), label()
        self.preview = Report("Preview", {"Preset": 170, "Layer": 80, "Before": 130, "After": 130, "Note": 0})
        self.noted = toggle("Only Those with Notes", tip="List only what is clipped or left as it is")
        self.hearing = hearing
        self.go, cancel, where = QPushButton(), QPushButton("Cancel"), Line()
        where.set_text(outlook)
        change = row(self._name, self.operation, (self.value, 1), self.choices, gap=8)
        right = column(change, self.hint, self._layer_row, (self.preview, 1), row(self.summary, None, self.noted))
        cards = row((Card("", column(self.search, (self.parameters, 1))), 3), (Card("", right), 8))
        self.setLayout(column((cards, 1), row(self.hearing, (where, 1), cancel, self.go, gap=8), margin=8))
        room = parent.window().size()
        self.resize(min(theme.px(1100), room.width() - 40), min(theme.px(580), room.height() - 40))
        self.go.setDefault(True)
        self.go.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        self.parameters.marked.connect(self._follow_list)
        self.parameters.chosen.connect(lambda _key: self.value.setFocus())
        self.operation.currentIndexChanged.connect(self._refresh)
        self.value.textChanged.connect(self._refresh)
        for box in (*self.layers, self.silent):
            box.toggled.connect(self._refresh)
        self.noted.toggled.connect(self._show_lines)
        self.preview.chosen.connect(self._offer_hearing)
        self._choose(self.parameters.key or 0)
        self.search.setFocus()

    def _follow_list(self) -> None:
        if (key := self.parameters.key) is None or self._targets[key] is self.target:
            self._refresh()
        else:
            self._choose(key)

    def _choose(self, key: int) -> None:
        self.target: Target = self._targets[key]
        self._name.setText(self.target.name)
        allowed = [each for each in Operation if self.target.is_amount or each == Operation.SET]
        self.operation.offer([(_OPERATIONS[each], each.value) for each in allowed])
        self.choices.setVisible(bool(self.target.parameter.options))
        self._layer_row.setVisible(self.target.is_in_layers)
        self.value.clear()
        self._refresh()

    def _offer_values(self) -> None:
        options: tuple[Option, ...] = self.target.parameter.options
        ChoicePopup(
            self.value, options, None, lambda value: self.value.setText(self.target.parameter.text(value))
        ).open()

    def _refresh(self) -> None:
        """Until the preview is up to date, nothing can be applied."""
        if self._previewing:
            self._previewing.cancel()
        self.changed = {}
        self.go.setEnabled(False)
        self.go.setText("Change")
        operation, typed = Operation(self.operation.currentData()), self.value.text()
        layers = [index for index, box in enumerate(self.layers) if box.isChecked()]
        self.hint.set_text(f"Type {example(self.target, operation)}.")
        try:
            if self.parameters.key is None:
                raise BatchError("Choose a parameter in the list.")
            edit = BatchEdit(self._anatomy, self.target, operation, typed, layers, silent_too=self.silent.isChecked())
        except BatchError as error:
            if typed.strip():
                self.hint.set_text(str(error), warning=True)
            self.summary.setText(f"{len(self._sounds):,} selected.")
            self._lines = []
            self._show_lines()
        else:
            self._previewing = self._tasks.spawn(self._show_preview(edit))

    async def _show_preview(self, edit: BatchEdit) -> None:
        def work(part: list[int]) -> dict[int, tuple[list[Outcome], Patch]]:
            previews = {key: edit.preview(self._sounds[key].patch) for key in part}
            return {key: (found, edit.applied(self._sounds[key].patch, found)) for key, found in previews.items()}

        await asyncio.sleep(_PAUSE_IN_TYPING)
        keys, lines, changed = list(self._sounds), [], {}
        for start in range(0, len(keys), _AT_A_TIME):
            if start:
                self.summary.setText(f"Looking at {start:,} of {len(keys):,}…")
            for key, (outcomes, patch) in (await asyncio.to_thread(work, keys[start : start + _AT_A_TIME])).items():
                lines.append((key, outcomes))
                if patch is not self._sounds[key].patch:
                    changed[key] = patch
        self.changed, self._lines = changed, lines
        self._show_lines()
        counts = {
            "clipped": sum(any(each.is_clipped for each in outcomes) for _, outcomes in lines),
            "passed over": sum(all(each.obstacle for each in outcomes) for _, outcomes in lines),
        }
        notes = "".join(f", {count:,} {words}" for words, count in counts.items() if count)
        self.summary.setText(f"{len(changed):,} of {len(keys):,} would change{notes}.")
        self.go.setText(f"Change {len(changed):,}")
        self.go.setEnabled(bool(changed))

    def _show_lines(self) -> None:
        """The preset that was chosen stays so, and goes on being heard."""
        chosen = None if self.preview.line is None else self._keys[self.preview.line]
        lines = [line for line in self._lines if not self.noted.isChecked() or any(each.remark for each in line[1])]
        self._keys = [key for key, outcomes in lines for _ in outcomes]
        rows = [each for key, outcomes in lines for each in _rows(self._anatomy, self._sounds[key], outcomes)]
        empty = "None has a note." if self._lines else "Choose a parameter and type a value to see what would change."
        self.preview.show_rows(rows, empty, self._keys.index(chosen) if chosen in self._keys else 0)

    def _offer_hearing(self) -> None:
        key = None if self.preview.line is None else self._keys[self.preview.line]
        before = None if key is None else self._sounds[key].patch
        self.hearing.offer(before, None if key is None else self.changed.get(key, before))

    def hideEvent(self, event: QHideEvent) -> None:
        if self._previewing and not event.spontaneous():
            self._previewing.cancel()
