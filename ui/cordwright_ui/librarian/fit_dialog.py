"""Hearing, changing and accepting a fitted instrument for each one that the unit lacks."""

import asyncio
from typing import Any

from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from cordwright.devices.registry import FAMILIES
from cordwright.model.anatomy import Instrument
from cordwright.model.patch import plain_name
from cordwright.tools.fitting import Fitting, NameMatcher, Proposal, is_same_name
from cordwright_ui.editing.editor import Editor
from cordwright_ui.librarian.report import ListenButtons, Report, Row
from cordwright_ui.rack.connection import Connection
from cordwright_ui.widgets.basics import Button, Card, Line, column, label, row, search_field
from cordwright_ui.widgets.entry import Entry
from cordwright_ui.widgets.lists import EntryList
from cordwright_ui.widgets.theme import theme

_IMPORT = (
    "To import them, close this and choose File > Import Names, which takes Edisyn's jar or a list of names. "
    "Until then you can choose by ear."
)


class FitDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        connection: Connection,
        editor: Editor,
        hearing: ListenButtons,
        fitting: Fitting,
        outlook: str,
    ) -> None:
        """``outlook`` says where the results will go."""
        super().__init__(parent)
        self._connection, self._editor, self._fitting = connection, editor, fitting
        self._family, self._missing = FAMILIES[editor.family], list(fitting.users)
        self._names: dict[Instrument, str] = {}
        self._fitted: dict[Instrument, str] = {}
        self._matcher, self._listed = NameMatcher({}), list[Instrument]()
        self._proposals: dict[Instrument, Proposal] = {}
        self._decided: dict[Instrument, tuple[Instrument, bool]] = {}
        """What the user has chosen, and whether it is accepted. Names that come in later do not change these."""
        self._proposing: asyncio.Task[Any] | None = None
        self.setWindowTitle("Fit to This Unit")
        columns = {"Missing": 0, "From": 125, "Used by": 130, "Replacement": 0, "Match": 112, "Accepted": 75}
        self.table, self.search = Report("Missing instruments", columns), search_field("Search the unit's instruments")
        self.instruments = EntryList("The unit's instruments, nearest name first", self.search)
        self.hearing, self.advice, self.summary, where = hearing, label(wrap=True), Line(), Line()
        where.set_text(outlook)
        self.accept_one = Button("Accept", self._toggle, tip="Use this replacement, or leave the instrument as it is")
        self.accept_one.setCheckable(True)
        self.accept_all = Button("Accept All", self._accept_all, tip="Accept the nearest names too")
        self.go, cancel = QPushButton("Fit"), QPushButton("Cancel")
        buttons = row(hearing, self.accept_one, self.accept_all, (self.summary, 1), gap=8)
        left = Card("", column((self.table, 1), self.advice, buttons))
        cards = row((left, 8), (Card("", column(self.search, (self.instruments, 1))), 3))
        self.setLayout(column((cards, 1), row((where, 1), cancel, self.go, gap=8), margin=8))
        room = parent.window().size()
        self.resize(min(theme.px(1140), room.width() - 40), min(theme.px(560), room.height() - 40))
        self.go.setDefault(True)
        for button in (self.go, self.accept_one, self.accept_all):
            button.setEnabled(False)
        self.go.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)
        self.table.chosen.connect(self._show_chosen)
        self.table.doubleClicked.connect(self._toggle)
        self.instruments.stepped.connect(self._choose)
        editor.changed.connect(self._propose_soon)
        self._propose_soon()
        self.table.setFocus()

    def _propose_soon(self) -> None:
        if self._proposing is None or self._proposing.done():
            self._proposing = self._connection.services.tasks.spawn(self._propose())

    async def _propose(self) -> None:
        """Again for as long as names come in from the unit."""
        while True:
            names = {each: self._editor.instrument_name(*each) or "" for each in self._missing}
            fitted = dict(self._editor.instruments() or {})
            if (names, fitted) == (self._names, self._fitted):
                return
            matcher = await asyncio.to_thread(NameMatcher, fitted)
            self._proposals = await asyncio.to_thread(matcher.proposals, names)
            self._names, self._fitted, self._matcher = names, fitted, matcher
            self._show_advice()
            self._show()

    def _choice(self, missing: Instrument) -> tuple[Instrument | None, bool]:
        """The replacement, and whether it is accepted. The same name is, until the user says otherwise."""
        return self._decided.get(missing) or self._proposals.get(missing) or (None, False)

    @property
    def accepted_choices(self) -> dict[Instrument, Instrument]:
        choices = ((each, *self._choice(each)) for each in self._missing)
        return {missing: new for missing, new, is_accepted in choices if new and is_accepted}

    @property
    def _chosen(self) -> Instrument | None:
        return None if self.table.line is None else self._missing[self.table.line]

    def _choose(self, key: int) -> None:
        if missing := self._chosen:
            self._decided[missing] = self._listed[key], True
            self._show()

    def _toggle(self) -> None:
        if (missing := self._chosen) and (choice := self._choice(missing))[0]:
            self._decided[missing] = choice[0], not choice[1]
            self._show()

    def _accept_all(self) -> None:
        self._decided = {each: (new, True) for each in self._missing if (new := self._choice(each)[0])}
        self._show()

    def _row(self, missing: Instrument) -> Row:
        (new, is_accepted), name, users = self._choice(missing), self._names[missing], self._fitting.users[missing]
        proposal, new_name = self._proposals.get(missing), self._fitted.get(new, "") if new else ""
        if new is None:
            match = "None is near" if name and all(self._fitted.values()) else "Names needed"
        elif is_same_name(name, new_name):
            match = "Same name"
        else:
            match = "Nearest name" if proposal and proposal.instrument == new else "Your choice"
        cells = (
            f"{missing.number} {plain_name(name)}",
            self._family.rom_label(missing.rom),
            f"{len(users):,} presets" if users[1:] else plain_name(self._fitting.patches[users[0]].name),
            f"{plain_name(new_name) or new.number} · {self._family.rom_name(new.rom)}" if new else "",
            match,
            "Yes" * is_accepted,
        )
        return Row(
            cells, ("text", "dim", "dim", "text" if is_accepted else "dim", "dim" if new else "warning", "accent")
        )

    def _show(self) -> None:
        choices = self.accepted_choices
        self.table.update_rows([*map(self._row, self._missing)])
        self.summary.set_text(f"{len(choices):,} of {len(self._missing):,} accepted")
        self.accept_all.setEnabled(any(self._choice(each)[0] and each not in choices for each in self._missing))
        count = len(self._fitting.affected(choices))
        self.go.setText(f"Fit {count:,} Preset{'s' * (count != 1)}")
        self.go.setEnabled(bool(count))

    def _show_advice(self) -> None:
        def titles(roms: set[int]) -> str:
            return " and ".join(map(self._family.rom_title, sorted(roms)))

        lines = []
        if unnamed := {each.rom for each, name in self._names.items() if not name}:
            lines.append(f"The instruments' names of {titles(unnamed)} are not known. {_IMPORT}")
        if unread := {each.rom for each, name in self._fitted.items() if not name}:
            is_reading = self._connection.background_work().total
            remedy = "They are being read." if is_reading else "Connect again to read them, or import them."
            lines.append(f"Not all names of the unit's {titles(unread)} are known. {remedy}")
        if others := self._fitting.other_needs:
            lines.append(f"Links or arp patterns will still need {titles(others)}.")
        self.advice.setText("\n".join(lines))
        self.advice.setVisible(bool(lines))

    def _show_chosen(self) -> None:
        missing = self._chosen
        new, is_accepted = self._choice(missing) if missing else (None, False)
        self.accept_one.setEnabled(new is not None)
        self.accept_one.setChecked(is_accepted)
        if missing:
            self._list_instruments(missing, new)
        if missing and new:
            choices, user = self.accepted_choices | {missing: new}, self._fitting.users[missing][0]
            self.hearing.offer(self._fitting.fitted(user, choices), self._fitting.fitted(user, choices, missing))
        else:
            self.hearing.offer(None, None)

    def _list_instruments(self, missing: Instrument, chosen: Instrument | None) -> None:
        likeness = self._matcher.likenesses(self._names[missing]) if self._names[missing] else {}
        self._listed = sorted(self._fitted, key=lambda each: -likeness.get(each, 0))
        self.instruments.set_entries(
            Entry.named(key, self._fitted[each] or None, each.number)._replace(aside=self._family.rom_name(each.rom))
            for key, each in enumerate(self._listed)
        )
        self.instruments.select(self._listed.index(chosen) if chosen and chosen in self._fitted else None)

    def hideEvent(self, event: QHideEvent) -> None:
        if self._proposing and not event.spontaneous():
            self._proposing.cancel()
            self._proposing = None
            self._editor.changed.disconnect(self._propose_soon)
