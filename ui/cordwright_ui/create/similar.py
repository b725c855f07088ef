"""Similar sounds: the library's nearest to a starting sound, to hear, take, go on from, or keep."""

import html
from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QHideEvent
from PySide6.QtWidgets import QStackedWidget

from cordwright.model.patch import Patch, in_quotes, plain_name
from cordwright_ui.create.similar_list import MatchList
from cordwright_ui.create.similar_search import Search
from cordwright_ui.create.trial import Trial
from cordwright_ui.librarian.dragging import DraggedRows
from cordwright_ui.places.place import Item
from cordwright_ui.places.staged import Staged
from cordwright_ui.services.sound_files import choose_sounds
from cordwright_ui.widgets import basics
from cordwright_ui.widgets.basics import Button, Line, column, holding, label, row, scrolling, tooltip
from cordwright_ui.widgets.pages import LazyView
from cordwright_ui.widgets.theme import theme

_EMPTY = (
    "The library has no other presets for this device to compare with.\n"
    "Import some banks, or drag the unit's presets into the library on the Librarian page."
)
_NONE_FITTED = "No other preset in the library plays on this unit's ROMs. Turn off Fitted ROMs Only, or import some."
_HINT = (
    "Click a sound to hear it on the unit. Your edited sound stays as it is.\n\n"
    "The ring shows likeness: 100 is the same in all that is compared, and unrelated sounds get 20 to 30.\n\n"
    "Drop any preset here to start from it."
)


def _bullets(phrases: Sequence[str]) -> str:
    """A table, so that a long phrase wraps beside its bullet."""
    rows = (f"<tr><td>•&nbsp;</td><td>{html.escape(each[0].upper() + each[1:])}</td></tr>" for each in phrases)
    return f'<table cellpadding="1">{"".join(rows)}</table>'


class SimilarView(LazyView):
    """It starts from the edited sound, and follows that until it is given another."""

    def __init__(self, trial: Trial) -> None:
        super().__init__()
        self._connection, self._services, self._librarian = trial.connection, trial.services, trial.librarian
        self._trial, self._editor = trial, trial.editor
        self._unit = self._librarian.units[trial.connection]
        self._trail: list[Patch] = []
        """The starting sounds that it was given, the latest last."""
        self.search = Search(self._librarian.collection, trial.services.tasks, trial.editor)
        self.setLayout(row((self._build_list(), 1), self._build_details()))
        self.search.changed.connect(self._show_matches)
        self.list.picked.connect(self._pick)
        self.list.taken.connect(self.take.click)
        self.list.selectionModel().selectionChanged.connect(self._show_chosen)
        self._librarian.collection.changed.connect(self._library_changed)
        self._unit.changed.connect(self.refresh)  # another unit has other ROMs
        reword = trial.services.tasks.throttled(0.5, self._reword)
        for event in (trial.connection.instruments_changed, trial.editor.changed):
            event.connect(reword)
        trial.editor.changed.connect(self._edited)

    def _build_list(self) -> basics.Card:
        self.list, self.status = MatchList(self._unit.lack, self._carried), Line()
        self.previous = Button("Previous starting sound", self._go_back, glyph="left", role="small")
        self.hear_start = Button("Hear It", self._hear_start, role="low", tip="Hear the starting sound, to compare")
        self.from_edited = Button("Start from Edited Sound", self._follow_editor, role="low")
        self.playable = Button("Fitted ROMs Only", self.refresh, role="low", tip="Only sounds that the unit can play")
        self.playable.setCheckable(True)
        self.remark = label(role="dim", wrap=True)
        self.remark.setAlignment(Qt.AlignmentFlag.AlignCenter)
        self.import_ = Button("Import…", lambda: self._services.tasks.spawn(self._import()), role="main")
        self.again = Button("Try Again", self.refresh, role="main")
        self._body = QStackedWidget()
        self._body.addWidget(
            holding(column(None, self.remark, row(None, self.import_, self.again, None), None, gap=12))
        )
        self._body.addWidget(self.list)
        beside = (self.hear_start, (self.status, 1), self.previous, self.from_edited, self.playable)
        card = basics.Card("Like", column(self._body), *beside)
        self.heading = card.title
        return card

    def _build_details(self) -> basics.Card:
        self.needs, self.details, self.origin = label(role="warning", wrap=True), label(wrap=True), Line()
        self.details.setTextFormat(Qt.TextFormat.RichText)
        self.take = Button("Take into Editor", self._take, role="main", tip="Make it the edited sound (Enter)")
        self.go_on = Button("More Like This", self._go_on, tip="Make it the starting sound")
        words = scrolling(holding(column(self.needs, self.details, None)))
        card = basics.Card("What differs", column((words, 1), self.origin, row(self.take, self.go_on, None)))
        card.setFixedWidth(theme.px(300))
        self._chosen_name = card.title
        return card

    @property
    def start(self) -> Patch:
        return self._trail[-1] if self._trail else self._editor.patch()

    @property
    def _fitted(self) -> frozenset[int] | None:
        return self._connection.banks.roms if self._connection.banks else None

    def show_for(self, patch: Patch) -> None:
        self._start_from([*self._trail, patch] if self._trail[-1:] != [patch] else self._trail)

    def _start_from(self, trail: list[Patch]) -> None:
        self._trail = trail
        self._librarian.audition.stop()
        self.list.selectionModel().clear()
        self.list.scrollToTop()
        self.refresh()

    def _go_back(self) -> None:
        self._start_from(self._trail[:-1])

    def _follow_editor(self) -> None:
        self._start_from([])

    def _go_on(self) -> None:
        if match := self.list.chosen:
            self.show_for(match.patch)

    def _edited(self) -> None:
        if not self._trail:
            self.refresh()

    def _reword(self) -> None:
        if self.isVisible():
            self.search.reword()

    def _library_changed(self) -> None:
        self.search.library_changed()
        self.refresh()

    def fill(self) -> None:
        start = self.start
        self.heading.setText(f"Like {plain_name(start.name)}" + ("" if self._trail else " (the edited sound)"))
        self.previous.setVisible(bool(self._trail))
        self.from_edited.setVisible(bool(self._trail))
        self.playable.setVisible(self._fitted is not None)
        self.search.roms = self._fitted if self.playable.isChecked() else None
        self.search.ask(start)

    def _show_matches(self) -> None:
        search, count = self.search, len(self.search.matches)
        had_chosen = self.list.chosen
        self.list.show_matches(search.matches)
        if had_chosen and not self.list.chosen:
            self._librarian.audition.stop()
        busy = search.progress and f"{search.progress}…"
        self.status.set_text((busy or f"The nearest {count} of {search.searched:,}") if count else "")
        self.remark.setText(busy or search.stopped or (_EMPTY if search.roms is None else _NONE_FITTED))
        self.import_.setVisible(not busy and not search.stopped)
        self.again.setVisible(bool(search.stopped))
        self._body.setCurrentIndex(bool(count))
        self._show_chosen()

    def _show_chosen(self) -> None:
        match = self.list.chosen
        lack = self._unit.lack(match.card) if match else ""
        self._chosen_name.setText(f"How {plain_name(match.card.name)} differs" if match else "What differs")
        self.details.setText(_bullets(match.differences or [match.summary]) if match else tooltip(_HINT))
        self.needs.setText(f"Needs {lack}, which the unit lacks, so it will not sound as it should.")
        self.needs.setVisible(bool(lack))
        self.origin.set_text(f"From {Path(match.card.source).name}" if match else "")
        self.take.setEnabled(bool(match))
        self.go_on.setEnabled(bool(match))

    def _carried(self) -> DraggedRows | None:
        if not (match := self.list.chosen):
            return None
        return DraggedRows(
            Staged(self._librarian.collection.namer, [Item(match.card, match.card.home, match.patch)]), [0]
        )

    def _pick(self) -> None:
        if match := self.list.chosen:
            self._hear(match.patch)

    def _hear_start(self) -> None:
        self.list.selectionModel().clear()
        self._hear(self._trail[-1] if self._trail else None)

    def _hear(self, patch: Patch | None) -> None:
        """None is the edited sound."""
        sound = patch or self._editor.patch()
        self._librarian.audition.play_patch(sound, self._connection, self._trial.preview, is_edited=patch is None)

    def _take(self) -> None:
        if match := self.list.chosen:
            if not self._trail:  # the list stays as it is, though the edited sound changes
                self._trail = [self.start]
                self.refresh()
            self._trial.replace(self._editor.adapted(match.patch), f"Take {plain_name(match.card.name)}", None)
            self._librarian.audition.stop()
            self._services.notices.remarked.emit(
                f"{in_quotes(match.card.name)} is in the editor. Undo brings back what was there."
            )

    async def _import(self) -> None:
        if paths := await choose_sounds(self, self._services.settings, "Import into the Library"):
            self._services.tasks.spawn(self._librarian.import_paths(paths), "Importing")

    def hideEvent(self, event: QHideEvent) -> None:
        if not event.spontaneous():  # a window that is only minimised goes on being played
            self._librarian.audition.stop()
