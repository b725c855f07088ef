"""The field in which a control's value is typed."""

from PySide6.QtCore import QPoint, QRect, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent
from PySide6.QtWidgets import QLineEdit, QToolTip, QWidget

from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.binding import Binding


class TypedValue(QLineEdit):
    def __init__(self, control: QWidget, binding: Binding, place: QRect, start: str) -> None:
        super().__init__(start or binding.state.text, control)
        self._control, self._binding, self._is_open = control, binding, True
        self.setProperty("role", "inline")
        self.setAccessibleName(binding.state.name)
        self.setAlignment(paint.CENTRE)
        self.setGeometry(place)
        self.show()
        self.setFocus()
        if not start:
            self.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        state = self._binding.state
        if event.key() == Qt.Key.Key_Escape:
            self.setText(state.text)
            self._finish()
        elif event.key() not in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            super().keyPressEvent(event)
        elif self._value() is None:
            advice = f'"{self.text()}" is not a value of {state.name}. Write it like "{state.text}".'
            QToolTip.showText(self.mapToGlobal(QPoint(0, self.height())), tooltip(advice), self)
            self.selectAll()
        else:
            self._finish()
        event.accept()

    def _value(self) -> int | None:
        # Several values can be shown alike, so text that was not touched must not be read back.
        state = self._binding.state
        return state.value if self.text() == state.text else self._binding.parse(self.text())

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._finish()

    def _finish(self) -> None:
        if self._is_open:
            self._is_open = False
            if (value := self._value()) not in (None, self._binding.state.value):
                self._binding.set(value or 0)
            if self.hasFocus():
                self._control.setFocus()
            self.hide()
            self.deleteLater()
