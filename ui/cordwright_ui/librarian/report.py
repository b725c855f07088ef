"""A table of plain text, quick at any length, and buttons that play what it shows."""

from collections.abc import Sequence
from functools import partial
from typing import Any, NamedTuple

from PySide6.QtCore import QAbstractTableModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QColor, QPaintEvent
from PySide6.QtWidgets import QHeaderView, QWidget

from cordwright.model.patch import Patch
from cordwright_ui.places.audition import can_play
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.rack.connection import Connection
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, row, tooltip
from cordwright_ui.widgets.lists import Index
from cordwright_ui.widgets.row_table import RowTable
from cordwright_ui.widgets.theme import blend, theme

_Role = Qt.ItemDataRole


class Row(NamedTuple):
    cells: tuple[str, ...]
    tones: tuple[str | int, ...] = ()
    """For each cell a colour of the theme by name, or a layer's by number. The rest are plain."""
    is_heading: bool = False


def _colour(tone: str | int) -> QColor:
    return theme.part(tone) if isinstance(tone, int) else QColor(getattr(theme, tone))


def toggle(name: str, *, on: bool = False, tip: str = "") -> Button:
    button = Button(name, role="low", tip=tip)
    button.setCheckable(True)
    button.setChecked(on)
    return button


class _Rows(QAbstractTableModel):
    def __init__(self, parent: QWidget, titles: Sequence[str]) -> None:
        super().__init__(parent)
        self.titles = titles
        self.rows: Sequence[Row] = []

    def rowCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008 - Qt's own signature
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = QModelIndex()) -> int:  # noqa: B008
        return len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        return self.titles[section] if role == _Role.DisplayRole and orientation == Qt.Orientation.Horizontal else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        line, place = self.rows[index.row()], index.column()
        text = line.cells[place] if place < len(line.cells) else ""
        if role in (_Role.DisplayRole, _Role.ToolTipRole):
            return text if role == _Role.DisplayRole else tooltip(text)
        if role == _Role.ForegroundRole and place < len(line.tones):
            return _colour(line.tones[place])
        if line.is_heading and role in (_Role.FontRole, _Role.BackgroundRole):
            return theme.bold if role == _Role.FontRole else blend(theme.card, theme.field, 0.7)
        return None


class Report(RowTable):
    chosen = Signal()
    """``line`` has changed."""

    def __init__(self, name: str, columns: dict[str, int]) -> None:
        """Each column's title with its width; those of width 0 share the rest."""
        super().__init__(name)
        self._rows, self._empty_text = _Rows(self, list(columns)), ""
        self.setModel(self._rows)
        header = self.horizontalHeader()
        header.setDefaultAlignment(paint.LEFT)
        header.setHighlightSections(False)
        for place, width in enumerate(columns.values()):
            header.setSectionResizeMode(
                place, QHeaderView.ResizeMode.Fixed if width else QHeaderView.ResizeMode.Stretch
            )
            if width:
                header.resizeSection(place, theme.px(width))
        self.selectionModel().selectionChanged.connect(self.chosen)

    @property
    def rows(self) -> Sequence[Row]:
        return self._rows.rows

    @property
    def line(self) -> int | None:
        return next((index.row() for index in self.selectedIndexes()), None)

    def show_rows(self, rows: Sequence[Row], empty_text: str, line: int | None = None) -> None:
        self._rows.beginResetModel()
        self._rows.rows, self._empty_text = rows, empty_text
        self._rows.endResetModel()
        self.scrollToTop()
        if line is None or not rows:
            self.chosen.emit()
        else:
            self.setCurrentIndex(self._rows.index(line, 0))

    def update_rows(self, rows: Sequence[Row]) -> None:
        """The same lines with other words. The chosen one stays so, where it is on the screen."""
        scrolled = self.verticalScrollBar().value()
        self.show_rows(rows, self._empty_text, self.line or 0)
        self.verticalScrollBar().setValue(scrolled)

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        if not self.rows:
            with paint.painting(self.viewport()) as painter:
                paint.remark(painter, self.viewport().rect(), self._empty_text)


class ListenButtons(QWidget):
    """A button for each side, lit while the unit plays it. The editor's sound comes back when they are hidden."""

    def __init__(self, librarian: Librarian, connection: Connection, *names: str) -> None:
        super().__init__()
        self._connection, self.editor = connection, librarian.editor_of(connection)
        self._audition = librarian.audition
        self._patches: tuple[Patch | None, ...] = (None,) * len(names)
        self._side: int | None = None
        self.buttons = [Button(name, partial(self._toggle, side)) for side, name in enumerate(names)]
        for button in self.buttons:
            button.setCheckable(True)
        self.setLayout(row(*self.buttons, gap=4))

    def offer(self, *patches: Patch | None) -> None:
        """The side that is being heard goes on being heard."""
        self._patches = patches
        if self._side is not None:
            self._play(self._side)
        self._show()

    def _toggle(self, side: int) -> None:
        self._play(None if side == self._side else side)

    def _play(self, side: int | None) -> None:
        patch = None if side is None or not can_play(self._connection, self._patches[side]) else self._patches[side]
        if patch:
            self._audition.play_now(patch, self._connection)
        else:
            self._audition.stop()
        self._side = side if patch else None
        if patch and self.editor:
            self.editor.preview()
        self._show()

    def _let_go(self, *_cause: object) -> None:
        self._side = None
        self._show()

    def _show(self) -> None:
        for side, (button, patch) in enumerate(zip(self.buttons, self._patches, strict=True)):
            button.setChecked(side == self._side)
            why_not = self._connection.cannot_play(patch) if patch and can_play(self._connection, patch) else ""
            button.setEnabled(can_play(self._connection, patch) and not why_not)
            words = "Plays it in the edit buffer. Nothing is stored." if button.isEnabled() else why_not
            button.setToolTip(words or ("Connect a unit that can play it." if patch else "Choose a sound first."))

    def showEvent(self, event: object) -> None:
        self._connection.auditioned.connect(self._let_go)
        self._connection.changed.connect(self._show)
        self._show()

    def hideEvent(self, event: object) -> None:
        self._connection.auditioned.disconnect(self._let_go)
        self._connection.changed.disconnect(self._show)
        if self._side is not None:
            self._play(None)
