"""A mouse drag, which Shift slows down."""

from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QMouseEvent, QWheelEvent

FINE = 0.15


def is_fine(event: QMouseEvent | QWheelEvent) -> bool:
    return bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier)


class Drag:
    """How far the mouse has gone since it was pressed; slowly while Shift is down. It is also the undo gesture."""

    def __init__(self, event: QMouseEvent) -> None:
        self.travel = QPointF()
        self._last = event.position()

    def follow(self, event: QMouseEvent) -> QPointF:
        self.travel += (event.position() - self._last) * (FINE if is_fine(event) else 1.0)
        self._last = event.position()
        return self.travel
