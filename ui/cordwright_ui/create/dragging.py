"""Dragging results out of the Create page's views, and presets into them."""

from collections.abc import Sequence

from PySide6.QtCore import QMimeData, QPoint, Qt
from PySide6.QtGui import QDrag, QDragEnterEvent, QDragLeaveEvent, QDropEvent, QMouseEvent
from PySide6.QtWidgets import QAbstractButton, QApplication, QWidget

from cordwright.library.cards import Card
from cordwright.model.patch import Patch
from cordwright_ui.librarian.dragging import DraggedRows
from cordwright_ui.places.place import Item
from cordwright_ui.places.staged import Staged
from cordwright_ui.widgets.theme import theme

SOURCE = "the Create page"


def carried(patches: Sequence[Patch]) -> DraggedRows:
    """For a bin, another view, or as a .syx file for another program."""
    items = [Item(Card.of(patch, SOURCE), (SOURCE, None), patch) for patch in patches]
    return DraggedRows(Staged(lambda _term: "", items), range(len(items)))


def holds_presets(data: QMimeData, family: str) -> bool:
    if not isinstance(data, DraggedRows) or not data.rows:
        return False
    return all((card := data.place.cards[row]).family == family and card.kind == "preset" for row in data.rows)


def start_drag(source: QWidget, data: QMimeData) -> None:
    drag = QDrag(source)
    drag.setMimeData(data)
    if isinstance(source, Draggable):
        picture = source.grab()
        width = min(picture.width(), round(theme.px(220) * picture.devicePixelRatio()))
        drag.setPixmap(picture.scaledToWidth(width, Qt.TransformationMode.SmoothTransformation))
        drag.setHotSpot(QPoint(-theme.px(8), -theme.px(8)))  # beside the pointer, so that it hides no target
    drag.exec(Qt.DropAction.CopyAction)


class Draggable(QAbstractButton):
    """A drawn button that may be dragged away, and may take a drop. A drag is no click."""

    def __init__(self) -> None:
        super().__init__()
        self.is_aimed_at = False
        self._pressed_at: QPoint | None = None
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def carried(self) -> QMimeData | None:
        return None

    def takes(self, data: QMimeData) -> bool:
        return False

    def take(self, data: QMimeData) -> None:
        raise NotImplementedError

    def _aim(self, is_aimed_at: bool) -> None:
        self.is_aimed_at = is_aimed_at
        self.update()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(event.source() is not self and self.takes(event.mimeData()))
        self._aim(event.isAccepted())

    def dragLeaveEvent(self, event: QDragLeaveEvent) -> None:
        self._aim(False)

    def dropEvent(self, event: QDropEvent) -> None:
        self._aim(False)
        self.take(event.mimeData())
        event.accept()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position().toPoint() if event.button() == Qt.MouseButton.LeftButton else None
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = None
        super().mouseReleaseEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        start = self._pressed_at
        if start is None or (event.position().toPoint() - start).manhattanLength() < QApplication.startDragDistance():
            return
        self._pressed_at = None
        if data := self.carried():
            self.setDown(False)
            start_drag(self, data)
