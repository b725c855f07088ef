"""What every control does: drag, wheel, arrow keys, a typed value, and double-click for the default."""

import time
from typing import ClassVar, Protocol

from PySide6.QtCore import QPointF, QRect, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QContextMenuEvent,
    QEnterEvent,
    QFontMetrics,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QMenu, QScrollArea, QWidget

from cordwright_ui.widgets import estimates, paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.binding import Binding, State
from cordwright_ui.widgets.drag import Drag, is_fine
from cordwright_ui.widgets.learn_sign import Sign
from cordwright_ui.widgets.popups import ChoicePopup
from cordwright_ui.widgets.theme import theme
from cordwright_ui.widgets.typed_value import TypedValue

_WHEEL_NOTCH = 120
_PAUSE_THAT_ENDS_A_STEP = 1.0
_KEY_STEPS = {
    Qt.Key.Key_Up: 1,
    Qt.Key.Key_Right: 1,
    Qt.Key.Key_Down: -1,
    Qt.Key.Key_Left: -1,
    Qt.Key.Key_PageUp: 10,
    Qt.Key.Key_PageDown: -10,
    Qt.Key.Key_End: 20000,
    Qt.Key.Key_Home: -20000,
}
_RANGE_KEYS = {Qt.Key.Key_Less: -0.02, Qt.Key.Key_Greater: 0.02}


class Learner(Protocol):
    """Binds a MIDI controller's knobs to controls."""

    def sign(self, control: "Control") -> Sign | None: ...

    def learn(self, control: "Control") -> None: ...

    def cancel(self) -> None: ...

    def forget(self, control: "Control") -> None: ...


class Control(QWidget):
    learner: ClassVar[Learner | None] = None
    is_list = False
    has_default = True

    def __init__(self, binding: Binding, label: str | None = None) -> None:
        super().__init__()
        self.binding = binding
        self.state: State = binding.state
        self._label = label
        self._drag: Drag | None = None
        self._drag_start = 0
        self._dragged = False
        self._is_on_range = False
        """The pointer is on the range, or is dragging it."""
        self._amount = ""
        """Shown in place of the value while the range is dragged."""
        self._wheel = 0
        self._stepping: tuple[object, float] = (None, 0.0)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setAttribute(Qt.WidgetAttribute.WA_Hover)
        self.setMouseTracking(binding.destination is not None)
        self._show_state(was_present=True)
        binding.changed.connect(self._refresh)

    def _refresh(self) -> None:
        before, self.state = self.state, self.binding.state
        if before != self.state:
            self._show_state(before.present)
            self.update()

    def _show_state(self, was_present: bool) -> None:
        self.setAccessibleName(self.state.name)
        self.setAccessibleDescription(self.state.text)
        if self.underMouse():
            self.setToolTip(tooltip(self.description()))
        if self.state.present != was_present:
            self.setVisible(self.state.present)

    @property
    def label(self) -> str:
        return self.state.label if self._label is None else self._label

    @property
    def colour(self) -> QColor:
        return theme.part(self.state.part) if self.is_active else theme.disabled

    @property
    def text_colour(self) -> QColor:
        return theme.warning if self.state.warning else theme.text if self.is_active else theme.disabled

    @property
    def is_active(self) -> bool:
        return self.state.heeded and not self.state.limits.read_only

    @property
    def sign(self) -> Sign | None:
        return self.learner.sign(self) if self.learner else None

    def share(self, value: int) -> float:
        """How far along its range a value lies."""
        limits = self.state.limits
        return (limits.clip(value) - limits.minimum) / max(1, limits.maximum - limits.minimum)

    @property
    def value_text(self) -> str:
        return self._amount or self.state.text

    def swing_shares(self) -> estimates.Shares:
        low, rest, high = map(self.share, self.state.extent)
        return low, rest, high

    def range_is_at(self, point: QPointF) -> bool:
        """The mark of modulation stands for the range too, as that may be too short to take hold of."""
        return self.mark_rect().adjusted(-2, -2, 2, 2).contains(point)

    def _point_at(self, point: QPointF | None) -> None:
        is_on_range = point is not None and self.state.swing is not None and self.range_is_at(point)
        if is_on_range != self._is_on_range:
            self._is_on_range = is_on_range
            self.setCursor(Qt.CursorShape.SizeBDiagCursor if is_on_range else Qt.CursorShape.ArrowCursor)
            self.update()

    def choose_source(self) -> None:
        if destination := self.binding.destination:
            ChoicePopup(self, destination.sources(), None, lambda source: destination.join((source,))).open()

    @property
    def _takes_cords(self) -> bool:
        return bool(self.binding.destination and self.binding.destination.sources())

    def origin(self) -> float:
        """Where the filled part starts: at 0 if the range goes as far below it as above."""
        limits = self.state.limits
        return self.share(0) if abs(limits.minimum + limits.maximum) <= 1 else 0.0

    def draw(self, painter: QPainter) -> None:
        raise NotImplementedError

    def value_rect(self) -> QRect:
        return self.rect()

    def mark_rect(self) -> QRectF:
        """Where the mark of modulation is."""
        return QRectF(self.width() - theme.px(15), (self.height() - theme.px(12)) / 2, theme.px(12), theme.px(12))

    def _sign_place(self) -> QPointF:
        """Across from the mark of modulation on a knob; after a field's label, or else in its corner."""
        mark, edge = self.mark_rect().center(), theme.px(6)
        if self.height() > 2 * theme.size("row"):
            return QPointF(max(edge, self.width() - mark.x()), mark.y())
        after_label = QFontMetrics(theme.small).horizontalAdvance(self.label) + 2.5 * edge
        has_gap = self.label and after_label + theme.px(30) < self.width()
        return QPointF(after_label, self.height() / 2) if has_gap else QPointF(edge, edge)

    def steps_per_pixel(self) -> float:
        limits = self.state.limits
        count = len(self.binding.options()) or limits.maximum - limits.minimum
        return max(1 / 14, min(count / 180, 100)) / theme.zoom

    def clicked(self) -> None:
        """A click that was not a drag."""

    def reset(self) -> None:
        self.binding.set(self.state.limits.default)

    def type_value(self, start: str = "") -> None:
        if not self.state.limits.read_only:
            TypedValue(self, self.binding, self.value_rect(), start)

    def paintEvent(self, event: QPaintEvent) -> None:
        with paint.painting(self) as painter:
            self.draw(painter)
            if self.state.modulated:
                centre = self.mark_rect().center()
                paint.dot(painter, centre, 5.5, self.colour)
                paint.glyph(painter, centre, "wave", theme.on_accent, 8.5)
            if self.state.lit:
                estimates.light(painter, self.rect())
            if self.hasFocus():
                paint.box(painter, self.rect(), None, theme.part(self.state.part))
            if sign := self.sign:
                sign.draw(painter, QRectF(self.rect()), self._sign_place())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            self._point_at(event.position())
            self._drag, self._drag_start, self._dragged = Drag(event), self.state.value, False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._drag:
            travel = self._drag.follow(event)
            steps = int((travel.x() - travel.y()) * self.steps_per_pixel())
            self._dragged |= travel.manhattanLength() > 3 or (is_fine(event) and steps != 0)
            if self._dragged and self._is_on_range and (destination := self.binding.destination):
                self._amount = destination.move_range((travel.x() - travel.y()) * self.steps_per_pixel(), self._drag)
                self.update()
            elif self._dragged:
                self.binding.step(steps, self._drag, self._drag_start)
        else:
            self._point_at(event.position())

    def leaveEvent(self, event: object) -> None:
        if not self._drag:
            self._point_at(None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        drag, self._drag, self._amount = self._drag, None, ""
        self.update()
        if drag and not self._dragged:
            if self.state.modulated and self.mark_rect().adjusted(-2, -2, 2, 2).contains(event.position()):
                self.binding.show_modulation()
            elif not self.state.limits.read_only:
                self.clicked()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and not self._is_on_range:
            self.reset()

    def wheelEvent(self, event: QWheelEvent) -> None:
        if not self.hasFocus() and self._is_in_scrolling_view():
            event.ignore()  # scrolling past a control must not change the sound
            return
        self._wheel += event.angleDelta().y() or event.angleDelta().x()
        notches = int(self._wheel / _WHEEL_NOTCH)
        self._wheel -= notches * _WHEEL_NOTCH
        self._step(notches * (1 if is_fine(event) else max(1, round(2 * self.steps_per_pixel()))))

    def _is_in_scrolling_view(self) -> bool:
        parent = self.parentWidget()
        while parent and not (isinstance(parent, QScrollArea) and parent.verticalScrollBar().maximum()):
            parent = parent.parentWidget()
        return parent is not None

    def _step(self, steps: int) -> None:
        gesture, last = self._stepping
        if gesture is None or time.monotonic() - last > _PAUSE_THAT_ENDS_A_STEP:
            gesture = object()
        self._stepping = (gesture, time.monotonic())
        self.binding.step(steps, gesture)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in _RANGE_KEYS and self.state.swing and (destination := self.binding.destination):
            limits = self.state.limits
            destination.move_range(_RANGE_KEYS[Qt.Key(key)] * (limits.maximum - limits.minimum), object())
        elif key == Qt.Key.Key_M and self._takes_cords:
            self.choose_source()
        elif key in _KEY_STEPS:
            # Up and Down go the way that the list does.
            flips = key in (Qt.Key.Key_Up, Qt.Key.Key_Down) and self.is_list
            self._step(_KEY_STEPS[Qt.Key(key)] * (-1 if flips else 1))
        elif key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.type_value()
        elif key == Qt.Key.Key_Space and not self.state.limits.read_only:
            self.clicked()
        elif key in (Qt.Key.Key_Delete, Qt.Key.Key_Backspace):
            self.reset()
        elif key == Qt.Key.Key_Escape and self.learner and (sign := self.sign) and sign.knob is None:
            self.learner.cancel()
        elif event.text() and event.text() in "0123456789+-.":
            self.type_value(event.text())
        else:
            event.ignore()  # letters play notes

    def contextMenuEvent(self, event: QContextMenuEvent) -> None:
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction("Type a Value", lambda: self.type_value()).setEnabled(not self.state.limits.read_only)
        if self.has_default:
            menu.addAction("Reset to Default", self.reset).setEnabled(not self.state.limits.read_only)
        if self._takes_cords:
            menu.addAction("Modulate With…\tM", self.choose_source)
        if self.state.modulated:
            menu.addAction("Show Its Cords", self.binding.show_modulation)
        if learner := self.learner:
            menu.addSeparator()
            menu.addAction("MIDI Learn", lambda: learner.learn(self)).setEnabled(not self.state.limits.read_only)
            if (sign := self.sign) and sign.knob:
                menu.addAction(f"Unbind {sign.knob}", lambda: learner.forget(self))
        menu.popup(event.globalPos())

    def read_only_reason(self) -> str:
        return "The unit does not let this be changed."

    def description(self) -> str:
        state = self.state
        lines = (
            f"{state.name}: {state.text}",
            state.warning,
            state.hint,
            self.binding.help(),
            self.read_only_reason() * state.limits.read_only,
            "With the present settings this has no effect." * (not state.heeded),
            sign.words if (sign := self.sign) else "",
        )
        return "\n".join(filter(None, lines))

    def enterEvent(self, event: QEnterEvent) -> None:
        self.setToolTip(tooltip(self.description()))
