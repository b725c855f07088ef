"""The four things that can be compared from the librarian."""

import asyncio
from collections.abc import Callable, Coroutine, Sequence
from functools import partial
from typing import Any

from PySide6.QtWidgets import QMenu, QWidget

from cordwright.devices.registry import FAMILIES
from cordwright.tools.compare import differences, verdict
from cordwright.tools.compare_banks import BankEntry, Pair, compare_banks
from cordwright_ui.editing.editor import Editor
from cordwright_ui.librarian.actions import Selection
from cordwright_ui.librarian.compare_window import CompareWindow
from cordwright_ui.librarian.report import ListenButtons
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import Place
from cordwright_ui.places.staged import UnitBank
from cordwright_ui.rack.connection import Connection
from cordwright_ui.widgets.basics import menu_text


class CompareCommands:
    def __init__(self, window: QWidget, librarian: Librarian) -> None:
        self._window, self._librarian, self._tasks = window, librarian, librarian.services.tasks

    def _connection_for(self, family: str, *places: Place) -> Connection:
        """The unit that plays what is compared: that of a bank, or else one of the family."""
        rack, own = self._librarian.rack, (place.connection for place in places if isinstance(place, UnitBank))
        fitting = (each for each in (*own, rack.showing, *rack.members, *rack.connections) if each.family == family)
        return next(fitting, rack.showing)

    def fill(self, menu: QMenu, left: Selection, right: Selection, active: Selection) -> None:
        """What cannot be chosen says what it needs."""

        def add(text: str, need: str, enabled: object, work: Callable[[], Coroutine[Any, Any, None]]) -> None:
            action = menu.addAction(text if enabled else f"{text}\t{need}")
            action.triggered.connect(lambda: self._tasks.spawn(work(), "Comparing"))
            action.setEnabled(bool(enabled))

        family = active.cards[0].family if len(active.rows) == 1 else ""
        editor = self._librarian.editor_of(self._connection_for(family, active.place))
        add("The Two Selected Sounds", "select two", len(active.rows) == 2, partial(self._sounds, active))
        one_each = len(left.rows) == len(right.rows) == 1
        add("The Sound in Each Pane", "select one in each", one_each, partial(self._sounds, left, right))
        is_open = editor and editor.family == family and editor.patch().data
        fits = is_open and active.cards[0].kind in FAMILIES[family].audible
        add(
            "This Sound with the Editor's",
            "select a preset of its family",
            fits,
            partial(self._with_editor, active, editor),
        )
        menu.addSeparator()
        differ = left.place is not right.place
        text = menu_text(f"All of {left.place.title} with {right.place.title}") if differ else "All of Both Panes"
        add(text, "show two places", differ, partial(self._places, left.place, right.place))

    async def _held(self, place: Place, rows: Sequence[int]) -> list[BankEntry]:
        numbers = [place.number(row) for row in rows]
        items = await self._librarian.fetch(place, rows)
        return [
            BankEntry(item.patch, number) for item, number in zip(items.values(), numbers, strict=True) if item.patch
        ]

    def _show(self, places: Sequence[Place], titles: tuple[str, str], pairs: list[Pair], *, banks: bool) -> None:
        family = next((held.patch.family for pair in pairs for held in (pair.before, pair.after) if held), "")
        hearing = ListenButtons(self._librarian, self._connection_for(family, *places), "Hear A", "Hear B")
        CompareWindow(self._window, hearing, titles, pairs, banks=banks).show()

    def _show_two(self, places: Sequence[Place], titles: tuple[str, str], before: BankEntry, after: BankEntry) -> None:
        self._show(places, titles, [Pair(verdict(differences(before.patch, after.patch)), before, after)], banks=False)

    async def _sounds(self, *selections: Selection) -> None:
        before, after = [held for each in selections for held in await self._held(each.place, each.rows)]
        places = [each.place for each in selections]
        self._show_two(places, (places[0].title, places[-1].title), before, after)

    async def _with_editor(self, selection: Selection, editor: Editor | None) -> None:
        (held,) = await self._held(selection.place, selection.rows)
        assert editor is not None
        self._show_two([selection.place], (selection.place.title, "the editor"), held, BankEntry(editor.patch(), None))

    async def _places(self, *places: Place) -> None:
        before, after = [await self._held(place, range(len(place.cards))) for place in places]
        self._tasks.retitle("Comparing")
        by_slot = all(place.is_ordered or place.has_fixed_slots for place in places)
        pairs = await asyncio.to_thread(compare_banks, before, after, by_slot=by_slot)
        left, right = (place.title + ", with its unwritten changes" * bool(place.staged_count) for place in places)
        self._show(places, (left, right), pairs, banks=True)
