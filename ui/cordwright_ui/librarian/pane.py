"""One of the two panes: a choice of place, a search, the list, and Write."""

from collections.abc import Sequence

from PySide6.QtCore import QRect, QSize, Signal
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QWidget

from cordwright_ui.browser.filters import SEARCH_HELP, FilteredList, Filters, player_of
from cordwright_ui.librarian.place_pane import PlacePane
from cordwright_ui.librarian.rows import COLUMNS, Rows
from cordwright_ui.librarian.table import Table
from cordwright_ui.places.audition import unit_of
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import Place
from cordwright_ui.places.staged import Staged, UnitBank
from cordwright_ui.rack.browsing import BrowsingWatch
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, Line, column, row
from cordwright_ui.widgets.theme import theme

_NARROWEST_TABLE = 520


class _Titles(QWidget):
    def __init__(self, rows: Rows) -> None:
        super().__init__()
        self._rows = rows

    def sizeHint(self) -> QSize:
        return QSize(0, theme.px(18))

    def paintEvent(self, event: QPaintEvent) -> None:
        with paint.painting(self) as painter:
            for title, x in zip(self._rows.titles(), COLUMNS.values(), strict=True):
                place = QRect(theme.px(x), 0, self.width() - theme.px(x), self.height())
                paint.text(painter, place, title, theme.dim, paint.LEFT, theme.small)
            painter.fillRect(0, self.height() - 1, self.width(), 1, theme.line)


class Pane(PlacePane):
    save_search_wanted = Signal(str)

    def __init__(self, librarian: Librarian, name: str) -> None:
        super().__init__(librarian, Table(librarian), name)
        self.filters = Filters(self)
        self.save_search = Button(
            "Save Search", self._save_search, tip="Save this search as a bin that keeps itself up to date"
        )
        self.status = Line()
        self._titles = _Titles(self.table.rows)
        self.playable = Line()
        """Which of several units can play the selected sound."""
        footer = row((self.status, 1), self.revert, self.write)
        heading = row((self.chooser, 4), (self.search, 5), self.save_search, gap=4)
        table = column(self._titles, (self.table, 1), gap=3)
        self.filtered = FilteredList(self.filters, table, lines=2, list_width=_NARROWEST_TABLE)
        self.filters.changed.connect(self._show_rows)
        self.body.addLayout(column(heading, (self.filtered, 1), self.playable, footer, gap=3))
        self.search.setToolTip(SEARCH_HELP)
        self.chooser.activated.connect(lambda index: self.show_place(librarian.places[index]))
        BrowsingWatch(self.table, lambda: unit_of(self.place))
        self.table.stepped.connect(lambda row: librarian.audition.play(self.place, row))
        self.table.selectionModel().selectionChanged.connect(self._show_playable)
        librarian.programs_changed.connect(self._show_rows)
        librarian.places_changed.connect(self._list_places)
        self._list_places()

    def minimumSizeHint(self) -> QSize:
        return QSize(theme.px(380), theme.px(160))

    def _list_places(self) -> None:
        places = self._librarian.places
        if self.place not in places:
            self.show_place(self._librarian.library)
        self.chooser.offer([(place.title, index) for index, place in enumerate(places)], places.index(self.place))
        self._show_rows()

    def show_place(self, place: Place) -> None:
        if place is not self.place:
            self.filters.chosen = {}
            self._use(place)
            self._librarian.show_first(place)
            self._list_places()

    def _show_rows(self) -> None:
        super()._show_rows()
        self.save_search.setVisible(self.is_narrowed)
        self._titles.update()
        self.table.viewport().update()  # an empty list's words may have changed
        self._show_playable()

    def _show_playable(self) -> None:
        place, rows = self.place, self.table.selected() if len(self._librarian.connected) > 1 else []
        self.playable.setVisible(len(self._librarian.connected) > 1)
        if len(rows) != 1:
            self.playable.set_text("Select a sound to see which of your units can play it.")
        elif isinstance(place, UnitBank) and not place.known_patch(place.item(rows[0])):
            self.playable.set_text("Which units can play it is known once it has been read.")
        else:
            able, lacks = self._librarian.who_can_play(place.cards[rows[0]])
            verdict = f"Plays on {', '.join(able)}" if able else "None of your units can play it"
            self.playable.set_text(" · ".join([verdict, *lacks]), warning=not able)

    def _show_status(self, hint: str = "") -> None:
        place, shown, staged = self.place, len(self.table.rows.shown), self.place.staged_count
        parts = [f"{shown:,} of {len(place.cards):,}" if self.is_narrowed else place.count_in_words]
        if isinstance(place, UnitBank) and place.bank.is_sparse and not self.is_narrowed:
            filled = [card for card in place.cards if card.name]
            is_known = len(place.names) == len(place.cards)
            parts = [f"{len(place.cards):,} slots" + f", {len(filled):,} filled" * is_known]
        if isinstance(place, UnitBank) and place.connection.transfer:
            parts.append(f"a {place.connection.transfer} is under way")
        parts += [f"{staged} not written yet"] * bool(staged)
        if isinstance(place, UnitBank) and place.unit.roms:
            parts.append("fitted: " + ", ".join(map(place.unit.family.rom_name, sorted(place.unit.roms))))
        self.status.set_text(hint or " · ".join(parts), warning=bool(hint or staged))

    @property
    def is_narrowed(self) -> bool:
        return bool(self.search.text() or self.filters.chosen)

    def _find(self) -> Sequence[int]:
        """Slots, files and bins keep their order, as sounds are dropped between their rows."""
        place = self.place
        unit = None if isinstance(place, UnitBank) else self._librarian.unit_for(place).connection.banks
        rows = self.filters.search(place.index, self.search.text(), player_of(unit))
        return sorted(rows) if isinstance(place, Staged) or place.is_ordered else rows

    def _save_search(self) -> None:
        if (words := self.filters.as_words()) is None:
            self._show_status('A saved search takes one filter of each kind, and not "Plays on this unit".')
        else:
            self.save_search_wanted.emit(f"{self.search.text()} {words}".strip())
