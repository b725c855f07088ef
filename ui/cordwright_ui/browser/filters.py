"""Filters to click, with counts: a few lines of them above a narrow list, and all of them beside a wide one."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import QObject, QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QFontMetrics, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QBoxLayout, QWidget

from cordwright.library.query import PLAYS_HERE, PLAYS_LABEL, Chosen, Filter, Player, quoted
from cordwright.library.search import Index
from cordwright.model.banks import Banks
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import CTRL, column, row, scrolling, tooltip
from cordwright_ui.widgets.popups import Popup
from cordwright_ui.widgets.theme import theme

_CHIP_HEIGHT, _GAP, _PADDING, _HEADING_HEIGHT = 20, 3, 7, 24
_PANEL_WIDTH = 250
_MOST_CATEGORIES, _MOST_OTHERS = 28, 6
_TAKE_OFF, _ADD = "Click again to take it off.", f"{CTRL}-click to add it to those chosen."
_HEADINGS = {
    Filter.PLAYS: "Unit", Filter.CATEGORY: "Category", Filter.RATING: "Rating", Filter.TAG: "Tag", Filter.ROM: "ROM",
    Filter.FAMILY: "Family", Filter.KIND: "Kind", Filter.SOURCE: "From",
}  # fmt: skip
SEARCH_HELP = tooltip(
    "Type a name, or a kind of sound such as bass or drums.\nAlso: cat:pad  tag:live  rating:4  rom:cmpsr  from:FILE  "
    "model:audity  filter:vowel  instrument:piano  arp:on  family:dp4  kind:eq  is:duplicate"
)


class Offer(NamedTuple):
    filter: Filter
    value: str
    words: str
    sounds: int
    is_chosen: bool


def player_of(unit: Banks | None) -> Player | None:
    if unit is None:
        return None
    sequences = tuple(bank.kind for bank in unit.banks if bank.kind in unit.family.own_file_kinds)
    return Player(unit.family.key, unit.roms, sequences)


class Filters(QObject):
    """What can be chosen, and what has been."""

    offered = Signal()
    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.groups: dict[Filter, list[Offer]] = {}
        self.chosen: dict[Filter, set[str]] = {}

    def search(self, index: Index, text: str, player: Player | None, scope: Chosen | None = None) -> Sequence[int]:
        """The rows that match, best first. ``scope`` narrows them unseen, and cannot be taken off."""
        scope, groups = scope or {}, {}
        found = index.search(text, {**scope, **self.chosen}, player)
        for filter in _HEADINGS:
            offers = [
                Offer(filter, value, label, count, value in self.chosen.get(filter, ()))
                for value, label, count, _ in found.choices[filter]
                if filter not in scope or (count and value in scope[filter])
            ]
            if filter is Filter.PLAYS and player and index.cards and not offers:  # it keeps its place, and tells
                offers = [Offer(filter, PLAYS_HERE, PLAYS_LABEL, 0, False)]
            narrows = offers[1:] or any(each.is_chosen or each.sounds != len(found.rows) for each in offers)
            if narrows or (offers and filter in (Filter.CATEGORY, Filter.PLAYS)):
                groups[filter] = offers
        if groups != self.groups:
            self.groups = groups
            self.offered.emit()
        return found.rows

    def toggle(self, offer: Offer, *, beside_others: bool = False) -> None:
        values = self.chosen.pop(offer.filter, set())
        if values := values ^ {offer.value} if beside_others or offer.value in values else {offer.value}:
            self.chosen[offer.filter] = values
        self.changed.emit()

    def as_words(self) -> str | None:
        """The same as a typed search; None if no search can say it."""
        chosen = [each for group in self.groups.values() for each in group if each.is_chosen]
        if Filter.PLAYS in self.chosen or len(chosen) > len(self.chosen):
            return None
        by_label = (Filter.ROM, Filter.SOURCE)
        return " ".join(quoted(each.filter, each.words if each.filter in by_label else each.value) for each in chosen)


def _chip_width(words: str, count: str = "") -> int:
    advance = QFontMetrics(theme.small).horizontalAdvance
    return advance(words) + (advance(count) + theme.px(4) if count else 0) + 2 * theme.px(_PADDING) + 1


def _width_of(offer: Offer) -> int:
    return _chip_width(offer.words, f"{offer.sounds:,}")


class Chip(QAbstractButton):
    """A filter and its count; with no filter, a way to more of them."""

    def __init__(self, parent: QWidget, words: str = "") -> None:
        super().__init__(parent)
        self.offer: Offer | None = None
        self.words = words
        self.setAccessibleName(words)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)

    def show_offer(self, offer: Offer) -> None:
        self.offer, self.words = offer, offer.words
        self.setCheckable(True)
        self.setChecked(offer.is_chosen)
        self.setAccessibleName(name := f"{_HEADINGS[offer.filter]}: {offer.words}, {offer.sounds:,}")
        self.setToolTip(tooltip(f"{name}\n{_TAKE_OFF if offer.is_chosen else _ADD}"))
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        is_on, room = self.isChecked(), self.rect().adjusted(theme.px(_PADDING), 0, -theme.px(_PADDING), 0)
        fill = theme.accent if is_on else theme.field if self.offer else None
        edge = theme.text if self.hasFocus() else theme.accent if self.underMouse() else None if fill else theme.line
        with paint.painting(self) as painter:
            paint.box(painter, self.rect(), fill, edge, _CHIP_HEIGHT / 2)
            if self.offer:
                count = f"{self.offer.sounds:,}"
                paint.text(painter, room, count, theme.on_accent if is_on else theme.dim, paint.RIGHT, theme.small)
                room.setRight(room.right() - painter.fontMetrics().horizontalAdvance(count) - theme.px(3))
            paint.text(painter, room, self.words, theme.on_accent if is_on else theme.text, paint.LEFT, theme.small)


class _Chips(QWidget):
    def __init__(self, filters: Filters) -> None:
        super().__init__()
        self.filters = filters
        self.chips: list[Chip] = []
        filters.offered.connect(self._arrange_if_shown)

    def _arrange(self) -> None:
        raise NotImplementedError

    def _arrange_if_shown(self) -> None:
        if self.isVisible():
            self._arrange()

    def showEvent(self, event: object) -> None:
        self._arrange()

    def resizeEvent(self, event: QResizeEvent) -> None:
        if event.size().width() != event.oldSize().width():
            self._arrange_if_shown()

    def _flow(self, widths: Sequence[int], top: int = 0) -> list[QRect]:
        """Like words in a paragraph."""
        places, at, height, gap = [], QPoint(0, top), theme.px(_CHIP_HEIGHT), theme.px(_GAP)
        for width in widths:
            if at.x() and at.x() + width > self.width():
                at = QPoint(0, at.y() + height + gap)
            places.append(QRect(at, QSize(min(width, self.width()), height)))
            at += QPoint(width + gap, 0)
        return places

    def _place(self, offers: Sequence[Offer], places: Sequence[QRect]) -> None:
        while len(self.chips) < len(offers):
            self.chips.append(chip := Chip(self))
            chip.clicked.connect(partial(self._toggle, chip))
        for chip, offer, place in zip(self.chips, offers, places, strict=False):
            chip.show_offer(offer)
            chip.setGeometry(place)
            chip.show()
        for chip in self.chips[len(offers) :]:
            chip.hide()

    def _toggle(self, chip: Chip, _checked: bool = False) -> None:
        if chip.offer:
            is_added = QApplication.keyboardModifiers() & Qt.KeyboardModifier.ControlModifier
            self.filters.toggle(chip.offer, beside_others=bool(is_added))


class FilterPanel(_Chips):
    """Every group, under its heading. Long ones are folded."""

    def __init__(self, filters: Filters) -> None:
        super().__init__(filters)
        self._headings: dict[Filter, QRect] = {}
        self._unfolders: dict[Filter, Chip] = {}
        self._unfolded: set[Filter] = set()

    def _unfold(self, group: Filter, _checked: bool = False) -> None:
        self._unfolded.add(group)
        self._arrange()

    def _arrange(self) -> None:
        shown: list[Offer] = []
        places: list[QRect] = []
        self._headings, top = {}, 0
        for chip in self._unfolders.values():
            chip.hide()
        for group, all_of_it in self.filters.groups.items():
            most = (
                len(all_of_it)
                if group in self._unfolded
                else _MOST_CATEGORIES
                if group is Filter.CATEGORY
                else _MOST_OTHERS
            )
            some = [each for n, each in enumerate(all_of_it) if n < most or each.is_chosen]
            more = f"{len(all_of_it) - len(some):,} more"
            self._headings[group] = QRect(2, top, self.width(), theme.px(_HEADING_HEIGHT))
            *flowed, last = self._flow([*map(_width_of, some), _chip_width(more)], self._headings[group].bottom())
            if is_folded := len(some) < len(all_of_it):
                if group not in self._unfolders:
                    self._unfolders[group] = Chip(self)
                    self._unfolders[group].clicked.connect(partial(self._unfold, group))
                chip = self._unfolders[group]
                chip.words = more
                chip.setAccessibleName(f"{_HEADINGS[group]}: {more}")
                chip.setGeometry(last)
                chip.show()
            shown, places = shown + some, places + flowed
            top = (last if is_folded else flowed[-1]).bottom() + theme.px(6)
        self._place(shown, places)
        self.setMinimumHeight(top)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with paint.painting(self) as painter:
            for group, place in self._headings.items():
                paint.text(painter, place, _HEADINGS[group], theme.dim, paint.LEFT, theme.small)
            if not self._headings:
                paint.remark(painter, self.rect(), "There is nothing here to filter by.")


class FilterStrip(_Chips):
    """As many as fit in a few lines, those that are chosen always among them, and a way to the rest."""

    def __init__(self, filters: Filters, lines: int) -> None:
        super().__init__(filters)
        self._lines = lines
        self.more = Chip(self, "More…")
        self.more.setToolTip("All the filters")
        self.more.clicked.connect(self._show_all)
        self.setFixedHeight(0)

    def _arrange(self) -> None:
        groups = self.filters.groups
        every = [each for group in groups.values() for each in group]
        fullest = sorted(groups.get(Filter.CATEGORY) or every, key=lambda each: (each.words.islower(), -each.sounds))
        first = [*groups.get(Filter.PLAYS, ()), *fullest[:_MOST_CATEGORIES]]
        shown = list(dict.fromkeys([*first, *(each for each in every if each.is_chosen)]))
        bottom = self._lines * theme.px(_CHIP_HEIGHT + _GAP)
        while True:
            has_more = len(shown) < len(every)
            places = self._flow([*map(_width_of, shown), *[_chip_width(self.more.words)] * has_more])
            spare = [each for each in shown if not each.is_chosen]
            if not spare or places[-1].bottom() < bottom:
                break
            shown.remove(spare[-1])
        self._place(shown, places)
        self.more.setVisible(has_more)
        if has_more:
            self.more.setGeometry(places[-1])
        self.setFixedHeight(places[-1].bottom() + 1 if places else 0)

    def _show_all(self) -> None:
        popup, panel = Popup(self), FilterPanel(self.filters)
        popup.setLayout(column(scrolling(panel), margin=8))
        popup.show_at(QSize(theme.px(400), theme.px(440)), QRect(self.width() + theme.px(8), 0, 0, 0))


class FilteredList(QWidget):
    """A list with its filters: above it, or beside it once the list would keep ``list_width``."""

    def __init__(self, filters: Filters, body: QBoxLayout, *, lines: int, list_width: int) -> None:
        super().__init__()
        self._list_width, self._has_had_filters = list_width, False
        filters.offered.connect(self._choose_layout)
        self.strip, self.panel = FilterStrip(filters, lines), FilterPanel(filters)
        self._side = scrolling(self.panel)
        self._side.hide()
        self.setLayout(row(self._side, (column(self.strip, (body, 1), gap=5), 1)))

    def minimumSizeHint(self) -> QSize:
        return QSize(0, theme.px(60))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._choose_layout()

    def _choose_layout(self) -> None:
        """The panel waits until there is something to put in it, and then stays, so that a search moves nothing."""
        self._has_had_filters |= bool(self.panel.filters.groups)
        is_wide = self._has_had_filters and self.width() >= theme.px(_PANEL_WIDTH + self._list_width)
        self._side.setFixedWidth(theme.px(_PANEL_WIDTH))
        self._side.setVisible(is_wide)
        self.strip.setHidden(is_wide)
