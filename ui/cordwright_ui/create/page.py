"""The Create page: presets at the side, the four tools, and bins to keep the results in."""

import asyncio
import importlib
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QRectF, QSize, Qt
from PySide6.QtGui import (
    QDragEnterEvent,
    QDragMoveEvent,
    QDropEvent,
    QHideEvent,
    QKeyEvent,
    QKeySequence,
    QPaintEvent,
    QShowEvent,
)
from PySide6.QtWidgets import QSplitter, QWidget

from cordwright.model.patch import Patch, plain_name
from cordwright_ui.create.bins import BinStrip
from cordwright_ui.create.dragging import Draggable, carried, holds_presets
from cordwright_ui.create.sources import Sources
from cordwright_ui.create.trial import Trial
from cordwright_ui.editing.editor import Editor
from cordwright_ui.librarian.dragging import DraggedRows
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.rack.connection import Connection
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, column, holding, menu_text, row, scrolling
from cordwright_ui.widgets.controls import Toggle
from cordwright_ui.widgets.pages import Pages
from cordwright_ui.widgets.theme import theme

SIMILAR, LAYERS = "Similar", "Layers"
# Each view's module and class, and what it does with a preset that it is given through ``show_for``.
_VIEWS = {
    SIMILAR: ("similar", "SimilarView", "Find Similar"),
    "Morph": ("morph", "MorphView", "Add to Pad"),
    "Variations": ("variations", "VariationsView", "Vary This"),
    LAYERS: ("layers", "LayersView", "Show Layers"),
}


class EditedSound(Draggable):
    """A handle on whatever the editor holds."""

    def __init__(self, editor: Editor) -> None:
        super().__init__()
        self._editor = editor
        self.setAccessibleName("Use the edited sound")
        self.setToolTip("Drag the edited sound to a bin, a tool or a folder. A click hands it to the tool that shows.")
        self.setCursor(Qt.CursorShape.OpenHandCursor)
        editor.changed.connect(self.update)

    def carried(self) -> DraggedRows:
        return carried([self._editor.patch()])

    def sizeHint(self) -> QSize:
        return QSize(theme.px(214), theme.size("row"))

    def paintEvent(self, event: QPaintEvent) -> None:
        edge = theme.accent if self.hasFocus() or self.underMouse() else theme.line
        with paint.painting(self) as painter:
            paint.box(painter, self.rect(), theme.card, edge, 11)
            paint.glyph(painter, QRectF(0, 0, theme.px(28), self.height()).center(), "menu", theme.accent, 11)
            words = self.rect().adjusted(theme.px(26), 0, -theme.px(8), 0)
            paint.text(painter, words, f"Edited: {plain_name(self._editor.patch().name)}", theme.text, paint.LEFT)


class CreatePage(QWidget):
    """It holds no preset of its own, so Undo, Save and Store are those of the family's editor."""

    def __init__(self, librarian: Librarian, connection: Connection, editor: Editor) -> None:
        super().__init__()
        self._librarian, self._connection = librarian, connection
        self._showing_layers: asyncio.Task[Any] | None = None
        self.trial = trial = Trial(librarian, connection, editor)
        self.sources, self.bins = Sources(librarian, connection), BinStrip(librarian, editor)
        self.views = Pages("Tools", {title: partial(self._build, title) for title in _VIEWS})
        self.edited = EditedSound(editor)
        self.back = Button(
            "Back", trial.go_back, role="low", tip="Return to the sound that you had before trying these"
        )
        heading = row(self.views.tabs, None, self.back, Toggle(trial.plays_notes), self.edited)
        splitter = QSplitter()
        splitter.addWidget(self.sources)
        splitter.addWidget(scrolling(holding(column(heading, (self.views, 1), self.bins, gap=5))))
        splitter.setHandleWidth(6)
        splitter.setChildrenCollapsible(False)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([theme.px(206), 10_000])
        self.setLayout(column(splitter))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setAcceptDrops(True)
        self.sources.use.clicked.connect(lambda: self._hand_over(self.sources.carried()))
        self.sources.picked.connect(self._picked)
        self.edited.clicked.connect(lambda: self._hand_over(self.edited.carried()))
        self.views.tabs.currentChanged.connect(self._show_state)
        connection.changed.connect(trial.changed.emit)  # the fitted ROMs
        trial.changed.connect(self._show_state)
        self._show_state()

    def _build(self, title: str) -> QWidget:
        module, name, _ = _VIEWS[title]
        make = getattr(importlib.import_module(f"cordwright_ui.create.{module}"), name)
        view: QWidget = make(self.trial)
        return view

    def show_similar(self, patch: Patch) -> None:
        view: Any = self.views.open(SIMILAR)
        view.show_for(patch)

    def _hand_over(self, data: DraggedRows | None) -> None:
        if data:
            view: Any = self.views.currentWidget()
            self.trial.fetch(data, view.show_for)

    def _picked(self) -> None:
        if self._showing_layers:
            self._showing_layers.cancel()
        if self.views.title == LAYERS and (data := self.sources.carried()):
            view: Any = self.views.currentWidget()
            self._showing_layers = self.trial.fetch(data, view.show_for)

    def _show_state(self) -> None:
        if self.isVisible():
            own = self.trial.own
            self.back.setVisible(own is not None)
            self.back.setText(menu_text(f"Back to {own.name}") if own else "")
            self.sources.use.setText(_VIEWS[self.views.title][2])
            self.sources.use.setAccessibleName(self.sources.use.text())
            self.sources.use.setToolTip("Hand the selected preset to this tool (Enter, or a double click)")

    def event(self, event: QEvent) -> bool:
        """Here Find means this page's list, not the Edit page's."""
        is_pressed = event.type() in (QEvent.Type.ShortcutOverride, QEvent.Type.KeyPress)
        if not (is_pressed and isinstance(event, QKeyEvent) and event.matches(QKeySequence.StandardKey.Find)):
            return super().event(event)
        self.sources.search.setFocus()
        self.sources.search.selectAll()
        event.accept()
        return True

    def showEvent(self, event: QShowEvent) -> None:
        self._show_state()
        self.setFocus()
        self._librarian.services.tasks.spawn(self._librarian.collection.catch_up())

    def hideEvent(self, event: QHideEvent) -> None:
        self._librarian.audition.stop()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(isinstance(event.mimeData(), DraggedRows))

    def dragMoveEvent(self, event: QDragMoveEvent) -> None:
        source, view = event.source(), self.views
        is_its_own = isinstance(source, QWidget) and view.isAncestorOf(source)
        is_over = view.rect().contains(view.mapFrom(self, event.position().toPoint()))
        event.setAccepted(is_over and not is_its_own and holds_presets(event.mimeData(), self.trial.editor.family))

    def dropEvent(self, event: QDropEvent) -> None:
        if isinstance(data := event.mimeData(), DraggedRows):
            self._hand_over(data)
            event.accept()
