"""The drawn front panel. Everything is placed on a grid of 1000 by 250 and scaled to fit."""

from functools import partial

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import QFont, QKeyEvent, QLinearGradient, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from cordwright.devices.dp4.algorithms import algorithm
from cordwright.devices.dp4.describe import BUTTON_NAMES
from cordwright.devices.dp4.messages import Button
from cordwright.devices.dp4.preset import NAME_LENGTH, UNIT_LETTERS, Preset
from cordwright.model.picture import Picture
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.lcd import Lcd
from cordwright_ui.widgets.rack_parts import ENCODER_KEYS, Encoder, RackButton, RackLamp
from cordwright_ui.widgets.theme import theme

_WIDTH, _HEIGHT = 1000, 250
Key = Qt.Key
# The key that presses it, and its centre.
_BUTTONS = {
    **{Button(unit): (Key(Key.Key_A + unit), 92 + 88 * unit, 92) for unit in range(4)},
    Button.CONFIG: (Key.Key_G, 356, 192),
    Button.FOOT1: (Key.Key_1, 92, 192),
    Button.FOOT2: (Key.Key_2, 180, 192),
    Button.SELECT: (Key.Key_S, 462, 192),
    Button.EDIT: (Key.Key_E, 530, 192),
    Button.SYSTEM: (Key.Key_Y, 598, 192),
    Button.CANCEL: (Key.Key_Escape, 690, 192),
    Button.WRITE: (Key.Key_W, 758, 192),
    Button.LEFT: (Key.Key_Left, 848, 192),
    Button.RIGHT: (Key.Key_Right, 908, 192),
}
_ARROWS = {Button.LEFT: "left", Button.RIGHT: "right"}
_LCD, _KNOB = QRectF(444, 44, 332, 80), QRectF(822, 30, 112, 112)


def _around(x: float, y: float, width: float, height: float) -> QRectF:
    return QRectF(x - width / 2, y - height / 2, width, height)


class Face(QWidget):
    held = Signal(int, bool)

    def __init__(self) -> None:
        super().__init__()
        self.lcd, self.knob = Lcd(3), Encoder()
        self.buttons = {
            button: RackButton(BUTTON_NAMES[button], key.name.removeprefix("Key_"), _ARROWS.get(button, ""))
            for button, (key, _, _) in _BUTTONS.items()
        }
        self.lamps = [RackLamp(f"Unit {letter} in use") for letter in UNIT_LETTERS]
        self._preset: Preset | None = None
        self._model = ""
        self._places: dict[QWidget, QRectF] = {self.lcd: _LCD, self.knob: _KNOB}
        self._places |= {self.buttons[each]: _around(x, y, 50, 28) for each, (_, x, y) in _BUTTONS.items()}
        self._places |= {lamp: _around(_BUTTONS[Button(n)][1], 64, 20, 20) for n, lamp in enumerate(self.lamps)}
        for part in self._places:
            part.setParent(self)
        for button, widget in self.buttons.items():
            widget.pressed.connect(partial(self._hold, button, True))
            widget.released.connect(partial(self._hold, button, False))
        self.lcd.setAccessibleName("The edit buffer")
        self.setAccessibleName("Front panel")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def show_unit(self, model: str, preset: Preset | None) -> None:
        """With no model, nothing is connected."""
        self._model, self._preset = model, preset
        lines = ("Reading..." if model else "No unit", "")
        if preset:
            lines = (preset.name, f"{preset.sources} source{'s' * (preset.sources > 1)}")
        self.lcd.show_picture(Picture.of_text(*lines, columns=NAME_LENGTH), is_live=preset is not None)
        for unit, lamp in enumerate(self.lamps):
            is_on = preset is not None and not preset.is_bypassed(unit)
            lamp.show_state(is_on, "on" if is_on else "off")
        for part in (self.knob, *self.buttons.values()):
            part.setEnabled(bool(model))
        self.update()

    def _hold(self, button: Button, pressed: bool) -> None:
        self.buttons[button].setDown(pressed)
        self.held.emit(button, pressed)

    def let_go(self) -> None:
        for button in self.buttons:
            self._hold(button, False)

    def _key_event(self, event: QKeyEvent, pressed: bool) -> None:
        button = next((each for each, (key, _, _) in _BUTTONS.items() if key == event.key()), None)
        if not self._model or (pressed and event.modifiers() & Qt.KeyboardModifier.ControlModifier):
            event.ignore()
        elif event.key() in ENCODER_KEYS:
            self.knob.turn(ENCODER_KEYS[Key(event.key())] * pressed)
        elif button is not None and not event.isAutoRepeat():
            self._hold(button, pressed)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._key_event(event, True)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._key_event(event, False)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusOut, QEvent.Type.WindowDeactivate, QEvent.Type.Hide):
            self.let_go()  # the release will go elsewhere
        return super().event(event)

    def minimumSizeHint(self) -> QSize:
        return QSize(_WIDTH * 3 // 5, _HEIGHT * 3 // 5)

    def _scale(self) -> float:
        return min(self.width() / _WIDTH, self.height() / _HEIGHT)

    def _on_screen(self, rect: QRectF) -> QRect:
        scale = self._scale()
        corner = QPointF(self.width() - _WIDTH * scale, self.height() - _HEIGHT * scale) / 2
        return QRect((corner + rect.topLeft() * scale).toPoint(), (rect.size() * scale).toSize())

    def resizeEvent(self, event: QResizeEvent) -> None:
        for part, place in self._places.items():
            part.setGeometry(self._on_screen(place))

    def _captions(self) -> list[tuple[str, QRectF, float]]:
        """Each with its place and the size of its letters."""
        captions = [
            (self._model, _around(_LCD.center().x(), 22, 300, 16), 10.5),
            ("Edit buffer: the DP/4 does not send its own display", _around(_LCD.center().x(), 143, 340, 16), 8.5),
            ("Data", _around(878, 154, 80, 16), 10.5),
            ("Parameter", _around(878, 219, 80, 16), 10.5),
        ]
        for button, (_, x, y) in _BUTTONS.items():
            if button < Button.CONFIG:
                captions.append((BUTTON_NAMES[button], _around(x, 42, 40, 20), 15))
            elif button not in _ARROWS:
                captions.append((BUTTON_NAMES[button], _around(x, y + 27, 86, 16), 10.5))
            if self._preset and button < Button.CONFIG:
                captions.append((algorithm(self._preset.algorithms[button]).name, _around(x, y + 27, 86, 16), 9))
                captions.append(("Bypassed" * self._preset.is_bypassed(button), _around(x, y + 41, 86, 16), 9))
        return captions

    def paintEvent(self, event: QPaintEvent) -> None:
        scale, whole = self._scale(), self._on_screen(QRectF(0, 0, _WIDTH, _HEIGHT))
        edge, dark, font = theme.rack("edge"), theme.rack("face").darker(220), QFont(theme.font)
        metal = QLinearGradient(whole.topLeft(), whole.bottomLeft())
        metal.setColorAt(0, theme.rack("face").lighter(122))
        metal.setColorAt(1, theme.rack("face").darker(118))
        with paint.painting(self) as painter:
            painter.setPen(edge)
            painter.setBrush(metal)
            painter.drawRoundedRect(QRectF(whole).adjusted(0.5, 0.5, -0.5, -0.5), 8 * scale, 8 * scale)
            for groove in (
                *(QRectF(x, 14, 1.4, _HEIGHT - 28) for x in (36, 412, _WIDTH - 36)),
                QRectF(52, 156, 344, 1.4),
            ):
                painter.fillRect(self._on_screen(groove), edge)
            for x, y in ((x, y) for x in (18, _WIDTH - 18) for y in (36, _HEIGHT - 36)):
                paint.box(painter, self._on_screen(_around(x, y, 19, 12)), dark, edge, 6 * scale / theme.zoom)
            paint.box(painter, self._on_screen(_LCD.adjusted(-7, -7, 7, 7)), dark, radius=7)
            for words, place, size in self._captions():
                font.setPixelSize(max(8, round(size * scale)))
                paint.text(painter, self._on_screen(place), words, theme.rack("print"), font=font)
