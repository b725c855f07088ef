"""The strip of bins below every view: any result is one drag from being kept."""

from functools import partial

from PySide6.QtCore import QMimeData, QRectF, QSize, Qt
from PySide6.QtGui import QFontMetrics, QPaintEvent

from cordwright.model.patch import in_quotes
from cordwright_ui.create.dragging import Draggable, carried
from cordwright_ui.editing.editor import Editor
from cordwright_ui.librarian.dragging import DraggedRows
from cordwright_ui.librarian.questions import ask_text
from cordwright_ui.places.collection import BinPlace
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import DropPosition, Place
from cordwright_ui.places.steps import Step
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, Card, Line, holding, label, row, scrolling, tooltip
from cordwright_ui.widgets.theme import blend, theme


class BinButton(Draggable):
    def __init__(self, strip: "BinStrip", place: Place | None) -> None:
        """With no place, it stands for a bin that is yet to be made."""
        super().__init__()
        self.place, self._strip = place, strip
        self.title = place.title if place else "+ New Bin"
        purpose = f"Keep the edited sound in {self.title}" if place else "Make a bin"
        self.setAccessibleName(purpose)
        self.setToolTip(tooltip(f"{purpose}, or drop any sound here"))
        self.setAcceptDrops(True)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.clicked.connect(partial(strip.clicked, place))

    @property
    def _count(self) -> str:
        return f"{len(self.place.cards):,}" if self.place else ""

    def sizeHint(self) -> QSize:
        words = QFontMetrics(theme.font).horizontalAdvance(f"{self.title}  {self._count}")
        return QSize(min(theme.px(190), words + theme.px(26)), theme.px(28))

    def minimumSizeHint(self) -> QSize:
        return self.sizeHint()

    def takes(self, data: QMimeData) -> bool:
        return isinstance(data, DraggedRows)

    def take(self, data: QMimeData) -> None:
        assert isinstance(data, DraggedRows)
        self._strip.keep(data, self.place)

    def paintEvent(self, event: QPaintEvent) -> None:
        is_lit, count = self.is_aimed_at or self.hasFocus(), self._count
        edge = theme.accent if is_lit else theme.line if self.underMouse() or not self.place else None
        fill = blend(theme.field, theme.accent, 0.25) if self.is_aimed_at else theme.field if self.place else None
        words = QRectF(self.rect()).adjusted(theme.px(12), 0, -theme.px(10), 0)
        with paint.painting(self) as painter:
            paint.box(painter, self.rect(), fill, edge, 14)
            paint.text(painter, words, count, theme.dim, paint.RIGHT, theme.small)
            words.setRight(words.right() - painter.fontMetrics().horizontalAdvance(count))
            paint.text(painter, words, self.title, theme.text, paint.LEFT)


class BinStrip(Card):
    def __init__(self, librarian: Librarian, editor: Editor) -> None:
        self._services, self._librarian, self._editor = librarian.services, librarian, editor
        self._row, self._hint = row(), Line()
        area = scrolling(holding(row(self._row, (self._hint, 1), gap=10)))
        area.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        area.setFixedHeight(theme.px(38))
        self.buttons: list[BinButton] = []
        line = row(label(" Keep in", "title"), (area, 1), gap=8)
        super().__init__("", line)
        self.new = BinButton(self, None)
        self._kept: list[Step] = []
        self.take_back = Button(
            "Take Back", self._take_back, role="low", tip="Take the sound that was last kept here out again"
        )
        line.addWidget(self.take_back)
        line.addWidget(self.new)
        if layout := self.layout():
            layout.setContentsMargins(6, 1, 6, 1)
        self._hint.set_text("Drag any sound onto a bin, or click one to keep the edited sound there.")
        self._librarian.places_changed.connect(self._fill)
        self._librarian.library.changed.connect(self._fill)
        self._librarian.steps.changed.connect(self._offer_take_back)
        self._fill()
        self._offer_take_back()

    @property
    def _can_take_back(self) -> bool:
        """Undo is the editor's on this page. The librarian's latest step must be one that was taken here."""
        return any(step is kept for step in self._librarian.steps.done[-1:] for kept in self._kept)

    def _offer_take_back(self) -> None:
        self.take_back.setVisible(self._can_take_back)

    def _take_back(self) -> None:
        async def undo() -> None:
            await self._librarian.steps.undo()
            self._services.notices.remarked.emit("Taken back. Redo on the Librarian page keeps it after all.")

        if self._can_take_back:
            self._kept.remove(self._librarian.steps.done[-1])  # so that a second click cannot undo another step
            self._services.tasks.spawn(undo())

    def _fill(self) -> None:
        librarian = self._librarian
        places = [librarian.library, *(each for each in librarian.bins.values() if isinstance(each, BinPlace))]
        if [(each, each.title) for each in places] != [(each.place, each.title) for each in self.buttons]:
            for button in self.buttons:
                button.hide()
                button.deleteLater()
            self.buttons = [BinButton(self, place) for place in places]
            for button in self.buttons:
                self._row.addWidget(button)
        for button in self.buttons:
            button.updateGeometry()
            button.update()

    def clicked(self, place: Place | None) -> None:
        if place:
            self.keep(carried([self._editor.patch()]), place)
        else:
            self._services.tasks.spawn(self._new_bin())

    def keep(self, data: DraggedRows, place: Place | None) -> None:
        source, rows = data.place, list(data.rows)  # Qt deletes the data when the drag ends

        async def keep() -> None:
            if target := place or await self._new_bin():
                what = f"{len(rows)} sounds are" if rows[1:] else f"{in_quotes(source.cards[rows[0]].name)} is"
                steps = self._librarian.steps
                before = len(steps.done)
                await self._librarian.drop(source, rows, target, DropPosition(len(target.cards)), copy=True)
                self._kept += steps.done[before:][-1:]
                self._offer_take_back()
                self._services.notices.remarked.emit(f"{what} in {target.title}.")

        self._services.tasks.spawn(keep(), "Keeping the sound" if place else "")

    async def _new_bin(self) -> Place | None:
        name = await ask_text(self, "New Bin", "Make Bin", "A name for the bin:", "New sounds")
        return None if name is None else await self._librarian.new_bin(name.strip() or "New sounds")
