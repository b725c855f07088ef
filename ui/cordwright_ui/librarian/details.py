"""Below the panes: what the selected sound is made of, where it came from, and where else it is."""

import asyncio
from collections.abc import Sequence
from typing import Any

from PySide6.QtCore import QRect, QSize
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from cordwright.devices.registry import FAMILIES
from cordwright.library.cards import Card, file_name
from cordwright.library.counting import counted
from cordwright.library.details import is_same_sound, parts
from cordwright.library.score_words import ScoreWording, damage, summary
from cordwright.model.patch import Patch, plain_name
from cordwright.model.score import Score
from cordwright_ui.librarian.score_view import Entry, ScoreView, entries_of
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import Place
from cordwright_ui.places.staged import UnitBank
from cordwright_ui.widgets import basics, paint
from cordwright_ui.widgets.basics import Button, Line, column, label, row, tooltip
from cordwright_ui.widgets.theme import theme

_LINES, _LINES_UNDER_A_SCORE, _LINE_HEIGHT = 4, 2, 15
_SHARES = {"Made of": 6, "ROMs": 5, "From": 5, "Other names": 3, "Bins": 3, "Slots": 6}
_NO_SELECTION = "Select a sound to see what it is made of, where it came from, and which bins and slots hold it."


class Section(QWidget):
    """A title over a few lines. Its tooltip has them all, in full."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self._title = title
        self.lines: Sequence[str] = ()
        self._room = _LINES
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def set_lines(self, lines: Sequence[str], in_full: Sequence[str] = ()) -> None:
        self.lines = lines
        self.setToolTip(tooltip("\n".join(in_full or lines)))
        self.setAccessibleName(f"{self._title}: {', '.join(lines) or 'none'}")
        self.update()

    def set_room(self, lines: int) -> None:
        self._room = lines
        self.updateGeometry()

    def sizeHint(self) -> QSize:
        return QSize(0, (1 + self._room) * theme.px(_LINE_HEIGHT))

    def paintEvent(self, event: QPaintEvent) -> None:
        lines, height = list(self.lines), theme.px(_LINE_HEIGHT)
        if len(lines) > self._room:
            lines[self._room - 1 :] = [f"and {len(lines) - self._room + 1} more"]
        with paint.painting(self) as painter:
            for place, words in enumerate([self._title, *(lines or ["–"])]):
                colour = theme.warning if words.startswith("! ") else theme.text if place and lines else theme.dim
                paint.text(
                    painter, QRect(0, place * height, self.width(), height), words, colour, paint.LEFT, theme.small
                )


class Details(basics.Card):
    def __init__(self, librarian: Librarian) -> None:
        self.name, self.summary = label(role="title"), Line()
        self.read = Button("Read It", self._read, role="low", tip="Read this slot from the unit, for all its details")
        self.sections = {title: Section(title) for title in _SHARES}
        self.score = ScoreView()
        heading = row(self.name, (self.summary, 1), self.read, gap=10)
        heading.addStrut(theme.size("row"))
        sections = row(*((self.sections[title], share) for title, share in _SHARES.items()), gap=12)
        super().__init__("", column(heading, self.score, sections, gap=0, margin=2))
        self.setAccessibleName("Details of the selected sound")
        self._librarian, self._tasks = librarian, librarian.services.tasks
        self._place: Place = librarian.library
        self._rows: Sequence[int] = ()
        self._looking: asyncio.Task[Any] | None = None
        self.show_rows(self._place, ())

    def show_rows(self, place: Place, rows: Sequence[int]) -> None:
        self._place, self._rows = place, rows
        if self._looking:
            self._looking.cancel()
        if len(rows) == 1:
            self._looking = self._tasks.spawn(self._show_sound(place, rows[0]))
            return
        self.name.setText(counted(place.cards[row] for row in rows) if rows else "Details")
        self.summary.set_text(_NO_SELECTION)
        self.read.hide()
        self._show_score(None)
        for section in self.sections.values():
            section.set_lines([])

    def _show_score(self, played: tuple[Score, list[Entry]] | None) -> None:
        if played:
            self.score.show_score(*played)
        self.score.setVisible(played is not None)
        self.sections["Made of"].setVisible(played is None)
        for section in self.sections.values():
            section.set_room(_LINES_UNDER_A_SCORE if played else _LINES)

    def _preset_names(self, place: Place, card: Card) -> dict[int, dict[int, str]]:
        """A sequence's user presets are known only while it is on a unit."""
        banks = (each for each in self._librarian.unit_for(place).banks if each.unit.family.key == card.family)
        return {
            each.bank.key: each.names
            for each in banks
            if each.bank.kind == "preset" and (isinstance(place, UnitBank) or not each.bank.writable)
        }

    def _read(self) -> None:
        self._tasks.spawn(self._librarian.fetch(self._place, self._rows), "Reading")

    async def _show_sound(self, place: Place, row: int) -> None:
        if row >= len(place.cards) or (card := place.cards[row]).family not in FAMILIES:
            return
        collection, patch = self._librarian.collection, place.known_patch(place.item(row))
        made_of = await asyncio.to_thread(parts, patch, collection.namer) if patch else []
        played = await asyncio.to_thread(_played, patch, self._preset_names(place, card)) if patch else None
        store = await collection.store()
        found = await asyncio.to_thread(store.id_of, patch) if patch and not card.id else None
        id = card.id or found or 0
        bins = await asyncio.to_thread(store.bins_holding, id) if id else []
        kept = collection.by_id.get(id, card)
        names = dict.fromkeys(map(plain_name, (card.name, kept.name, *kept.other_names)))
        sources = list(dict.fromkeys((*card.sources, *kept.sources)))
        lacking = self._librarian.unit_for(place).lacking(card)
        what = f"{card.model or FAMILIES[card.family].name} {card.kind.replace('-', ' ')}"
        facts = [
            card.category_title,
            what,
            *(summary(played[0]) if played else ()),
            "★" * kept.rating,
            ", ".join(kept.tags),
        ]
        self.name.setText(card.title.strip())
        fault = damage(played[0]) if played else ""
        self.summary.set_text(f"It is {fault}" if fault else " · ".join(filter(None, facts)), warning=bool(fault))
        self._show_score(played)
        self.read.setVisible(patch is None)
        shown = {
            "Made of": [f"{title}:  {words}" for title, words in made_of] if patch else ["Not read from the unit yet"],
            "ROMs": [
                f"! {card.rom_label(rom)}, not fitted" if rom in lacking else card.rom_name(rom) for rom in card.roms
            ],
            "Other names": list(names)[1:],
            "Bins": [bin.name for bin in bins],
            "Slots": [line for bank in self._librarian.banks for line in _slots_holding(bank, card, patch)],
        }
        for title, lines in shown.items():
            self.sections[title].set_lines(lines)
        homes = self._librarian.banks_by_home
        self.sections["From"].set_lines(
            [homes[each].title if each in homes else file_name(each) for each in sources], sources
        )


def _played(patch: Patch, presets: dict[int, dict[int, str]]) -> tuple[Score, list[Entry]] | None:
    family = FAMILIES[patch.family]
    return (score, entries_of(score, ScoreWording(family, presets))) if (score := family.score(patch)) else None


def _slots_holding(bank: UnitBank, card: Card, patch: Patch | None) -> list[str]:
    """Of a slot that has not been read, only the name is known."""
    if (bank.unit.family.key, bank.bank.kind) != (card.family, card.kind):
        return []
    found = {slot: " (by name)" for slot, name in bank.names.items() if name == card.name}
    for slot, item in bank.read.items() if patch else ():
        found.pop(slot, None)
        if patch and item.patch and item.card.terms == card.terms and is_same_sound(item.patch, patch):
            found[slot] = ""
    return [f"{bank.title} {card.label(slot)}{doubt}" for slot, doubt in sorted(found.items())]
