"""The rows of a pane, as a Qt model."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionViewItem

from cordwright.devices.registry import FAMILIES, PROGRAM_NUMBERS
from cordwright.library.cards import Card
from cordwright.library.copies import CopyName
from cordwright.model.patch import plain_name
from cordwright.model.programs import Reach
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import Place, Reaches
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.lists import Index
from cordwright_ui.widgets.theme import blend, theme

# Each column's title, and where it starts.
COLUMNS = {"No.": 8, "Cat.": 58, "Name": 92, "Rating": 214, "ROMs": 288, "Notes": 376}
_RATING = 3
"""Slots have no rating, so their bank and program stand in that column."""


class Rows(QAbstractTableModel):
    """One column for Qt, which the delegate divides: a row then costs one call to paint instead of six."""

    def __init__(self, librarian: Librarian) -> None:
        super().__init__()
        self.is_narrowed = False
        self.librarian = librarian
        self.place: Place = librarian.library
        self.unit = librarian.unit_for(None)
        self.cards: Sequence[Card] = ()
        self.shown: Sequence[int] = ()
        """The place's row for each of ours."""
        self._reaches: Reaches | None = None
        self._is_mixed = False

    def show(self, place: Place, found: Sequence[int], *, is_narrowed: bool) -> None:
        self.is_narrowed = is_narrowed
        if place.cards is not self.cards:
            self._is_mixed = len({card.family for card in place.cards}) > 1
        is_same = place is self.place and len(place.cards) == len(self.cards) and found == self.shown
        if not is_same:
            self.beginResetModel()
        self.place, self.cards, self.shown = place, place.cards, found
        self._reaches, self.unit = place.reaches(), self.librarian.unit_for(place)
        if not is_same:
            self.endResetModel()
        elif found:
            self.dataChanged.emit(self.index(0, 0), self.index(len(found) - 1, 0))

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008 - Qt's own signature
        return 0 if parent.isValid() else len(self.shown)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return 1

    def flags(self, index: Index) -> Qt.ItemFlag:
        return Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable | Qt.ItemFlag.ItemIsDragEnabled

    def titles(self) -> list[str]:
        titles = list(COLUMNS)
        if self._reaches:
            numbers = PROGRAM_NUMBERS.get(self.cards[0].family) if self.cards else None
            titles[_RATING] = "Program" if numbers and not numbers.has_bank_select else "MSB·LSB·PC"
        return titles

    def reach(self, row: int) -> Reach | None:
        return self._reaches(row) if self._reaches else None

    def cells(self, line: int) -> tuple[str, ...]:
        row = self.shown[line]
        card, number, lacking = self.cards[row], self.place.number(row), self.unit.lacking(self.cards[row])
        notes = [*card.tags, *(f"= {plain_name(name)}" for name in card.other_names)]
        notes += [card.kind.replace("-", " ")] * (card.kind != "preset")
        if self._is_mixed or (self.unit.banks and self.unit.connection.family != card.family):
            notes.insert(0, FAMILIES[card.family].short_name if card.family in FAMILIES else card.family)
        if lacking:
            notes.insert(0, f"{' and '.join(map(card.rom_name, lacking))} ROM{'s' * (len(lacking) > 1)} not fitted")
        if self.place is self.librarian.history:
            time, unit, place = CopyName.of(Path(card.source).name)
            first = [unit, time] if self.unit.connection.is_one_of_several else [time, unit]  # the end may be cut off
            notes = list(filter(None, [*first, place * ("slot" not in place), *notes]))
        return (
            ("" if number is None or number < 0 else card.label(number)) + " ●" * self.place.is_staged(row),
            card.category,
            card.title or "(empty)" * (not card.name),
            reach.brief if (reach := self.reach(row)) else "★" * card.rating,
            " ".join(map(card.rom_name, sorted(card.roms, key=lambda rom: rom not in lacking))),
            ", ".join(notes),
        )

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if role == Qt.ItemDataRole.AccessibleTextRole:
            return " ".join(self.cells(index.row()))
        if role != Qt.ItemDataRole.ToolTipRole:
            return None
        row = self.shown[index.row()]
        card = self.cards[row]
        sources = self.librarian.collection.origins(card.id)[:5] if card.id else [card.source]
        lines = [
            card.name,
            self.cells(index.row())[-1],
            f"{card.model} {card.kind.replace('-', ' ')}".strip(),
            reach.words if (reach := self.reach(row)) else "",
            *(f"From {each}" for each in sources),
        ]
        lines += [f"Needs {card.rom_title(rom)}, which the unit lacks." for rom in self.unit.lacking(card)]
        return tooltip("\n".join(filter(None, lines + ["Not written yet."] * self.place.is_staged(row))))


class RowDelegate(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        return QSize(0, theme.size("row"))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        rows, rect = index.model(), option.rect
        assert isinstance(rows, Rows)
        row, is_selected = rows.shown[index.row()], bool(option.state & QStyle.StateFlag.State_Selected)
        is_staged = rows.place.is_staged(row)
        if is_selected or is_staged:
            painter.fillRect(rect, theme.accent if is_selected else blend(theme.card, theme.warning, 0.12))
        roms = theme.warning if rows.unit.lacking(rows.cards[row]) else theme.dim
        rating = theme.accent if rows.cards[row].rating else theme.dim
        colours = (theme.warning if is_staged else theme.dim, theme.dim, theme.text, rating, roms, roms)
        edges = [*map(theme.px, COLUMNS.values()), rect.width()]
        for place, words in enumerate(rows.cells(index.row())):
            if words:
                cell = rect.adjusted(edges[place], 0, edges[place + 1] - rect.width() - 4, 0)
                colour = theme.on_accent if is_selected else colours[place]
                paint.text(painter, cell, words, colour, paint.LEFT, theme.font if place == 2 else theme.small)
