"""Two presets side by side, or two banks slot by slot."""

from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QWidget

from cordwright.tools.compare import Difference, Verdict, differences, grouped, section_title, summary
from cordwright.tools.compare_banks import BankEntry, Pair, tally
from cordwright_ui.librarian.report import ListenButtons, Report, Row, toggle
from cordwright_ui.widgets.basics import Button, Card, Line, column, label, row, search_field
from cordwright_ui.widgets.theme import theme

_TONES = {
    Verdict.SAME: "dim", Verdict.RENAMED: "accent", Verdict.MOVED: "accent",
    Verdict.CHANGED: "warning", Verdict.ADDED: "good", Verdict.REMOVED: "error",
}  # fmt: skip


def _difference_rows(lines: list[Difference], family: str) -> Iterator[Row]:
    for part, group in grouped(lines, family).items():
        layer, section = group[0].layer, ""
        yield Row((part or "Common",), ("text" if layer is None else layer,), is_heading=True)
        for line in group:
            tone, title = "text" if line.is_heard else "dim", section_title(line.section) * (line.section != section)
            name = line.label + " (not in use)" * (not line.is_heard)
            yield Row((title, name, line.before, line.after), ("dim", tone, tone, tone))
            section = line.section


def _slot_row(pair: Pair) -> Row:
    titles = (each.title if each else "" for each in (pair.before, pair.after))
    tone = "dim" if pair.verdict == Verdict.SAME else "text"
    return Row((pair.verdict.capitalize(), *titles), (_TONES[pair.verdict], tone, tone))


class CompareWindow(QDialog):
    """It leaves the main window free, so that its keyboard can be played."""

    def __init__(
        self, parent: QWidget, hearing: ListenButtons, titles: tuple[str, str], pairs: list[Pair], *, banks: bool
    ) -> None:
        super().__init__(parent)
        self._pairs = self._shown = pairs
        self._lines: list[Difference] = []
        self._family = ""
        self._nothing = ""
        self.setWindowTitle("Compare")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.slots = Report("Slots", {"Result": 72, "A": 0, "B": 0})
        self.table = Report("Differences", {"Section": 86, "Parameter": 0, "A": 0, "B": 0})
        self.same, self.unheard = toggle("Show the Same"), toggle("Show Unused")
        self.unheard.setToolTip(
            "What both sounds ignore: layers with no instrument, loose cords, a filter that is off."
        )
        self.search, self.hearing = search_field("Search the differences"), hearing
        self.tally, self.summary, self._names = label(f"{tally(pairs)}.", wrap=True), label(), (Line(), Line())
        places = (Line(), Line())
        for letter, line, title in zip("AB", places, titles, strict=True):
            line.set_text(f"{letter}: {title}")
        slots = Card("", column(row((column(*places, gap=3), 1), self.same), (self.slots, 1), self.tally, gap=3))
        heading = row((column(*self._names, gap=3), 3), (self.search, 2))
        details = Card("", column(heading, (self.table, 1), row(self.summary, None, self.unheard), gap=3))
        footer = row(self.hearing, None, Button("Close", self.close))
        self.setLayout(column((row((slots, 4), (details, 7)), 1), footer, margin=8))
        self._places = ("", "") if banks else tuple(f", in {title}" for title in titles)
        slots.setVisible(banks)
        room = parent.window().size()
        self.resize(min(theme.px(1280 if banks else 860), room.width() - 40), min(theme.px(620), room.height() - 40))
        self.same.setChecked(not banks)
        self.slots.chosen.connect(self._show_pair)
        self.same.toggled.connect(self._show_slots)
        self.unheard.toggled.connect(self._show_lines)
        self.search.textChanged.connect(self._show_lines)
        self._show_slots()
        (self.slots if banks else self.table).setFocus()

    def _show_slots(self) -> None:
        self._shown = [pair for pair in self._pairs if self.same.isChecked() or pair.verdict != Verdict.SAME]
        self.slots.show_rows([*map(_slot_row, self._shown)], "Every slot is the same." if self._pairs else "", 0)

    def _show_pair(self) -> None:
        sides: tuple[BankEntry | None, ...] = (None, None)
        if (line := self.slots.line) is not None:
            sides = self._shown[line][1:]
        for letter, name, side, place in zip("AB", self._names, sides, self._places, strict=True):
            name.set_text(f"{letter}: {side.title}{place}" if side else "")
        before, after = (side and side.patch for side in sides)
        if before and after:
            editor, self._family = self.hearing.editor, before.family
            self._lines = differences(
                before, after, editor.instrument_name if editor and editor.family == before.family else None
            )
            self.summary.setText(summary(self._lines))
            self._nothing = "Nothing differs: these are the same sound under the same name."
        else:
            self._lines = []
            self.summary.clear()
            self._nothing = f"This is only in {'A' if before else 'B'}." if before or after else "No slot is chosen."
        self.hearing.offer(before, after)
        self._show_lines()

    def _show_lines(self) -> None:
        words = self.search.text().casefold().split()
        found = [
            line
            for line in self._lines
            if all(word in f"{line.name} {line.section} {line.before} {line.after}".casefold() for word in words)
        ]
        self.unheard.setEnabled(not all(line.is_heard for line in self._lines))
        lines = [line for line in found if line.is_heard or self.unheard.isChecked()]
        hidden = "They differ only in what is not in use. Choose Show Unused to see it."
        empty = hidden if found else "Nothing matches. Try fewer letters." if self._lines else self._nothing
        self.table.show_rows(list(_difference_rows(lines, self._family)), empty)
