"""The drawn front panel. Everything is placed on a grid of 1000 by 250 and scaled to fit."""

import asyncio
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QFont, QHideEvent, QKeyEvent, QLinearGradient, QPaintEvent, QResizeEvent, QShowEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.panel import Button, Led, LedState, Rotary
from cordwright.model.parameter import Limits
from cordwright_ui.models.session import Session
from cordwright_ui.panel.mirror import Mirror
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.binding import PlainBinding
from cordwright_ui.widgets.rack_parts import ENCODER_KEYS, Encoder, RackButton, RackKnob, RackLamp
from cordwright_ui.widgets.theme import theme

WIDTH, HEIGHT = 1000, 250
_FLASH_TIME = 0.35
Key = Qt.Key
# Name, the keys that press it, and its centre.
_BUTTONS = {
    Button.MASTER: ("Master", (Key.Key_M,), 372, 192),
    Button.EDIT: ("Edit", (Key.Key_E,), 440, 192),
    Button.MULTI: ("Multi", (Key.Key_U,), 508, 192),
    Button.AUDITION: ("Audition", (Key.Key_A,), 576, 192),
    Button.SAVE: ("Save/Copy", (Key.Key_S,), 668, 192),
    Button.ENTER: ("Home/Enter", (Key.Key_Return, Key.Key_Enter), 748, 192),
    Button.LEFT: ("Cursor left", (Key.Key_Left,), 848, 192),
    Button.RIGHT: ("Cursor right", (Key.Key_Right,), 908, 192),
    Button.CONTROL: ("Control", (Key.Key_C,), 172, 76),
}
# Name, the key that makes Up and Down turn it, and its centre.
_KNOBS = {
    Rotary.VOLUME: ("Volume", Key.Key_V, 84, 72),
    **{
        Rotary(Rotary.KNOB_1 + n): ("/".join("ABCDEFGHIJKL"[n::4]), Key(Key.Key_1 + n), 84 + 64 * n, 186)
        for n in range(4)
    },
}
_LAMPS = {
    **{Led(button): (name, x, y - 27) for button, (name, _, x, y) in _BUTTONS.items() if button < Button.LEFT},
    Led.MIDI: ("MIDI", 282, 76),
    **{Led(Led.A_TO_D + n): (name, 214, 56 + 20 * n) for n, name in enumerate(("A-D", "E-H", "I-L"))},
    **{Led(Led.KNOB_1 + n): (f"Knob {n + 1}", 84 + 64 * n, 150) for n in range(4)},
}
_LCD, _ENCODER = QRectF(338, 44, 448, 76), QRectF(822, 30, 112, 112)


def _around(x: float, y: float, width: float, height: float) -> QRectF:
    return QRectF(x - width / 2, y - height / 2, width, height)


class Face(QWidget):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._panel = session, session.panel
        self._leds: dict[int, int] = {}
        self._knob_keys: list[int] = []
        self._flashing: asyncio.Task[Any] | None = None
        self._is_first_half = True
        self.lcd, self.encoder = Mirror(session.panel, 3), Encoder()
        self.buttons = {
            button: RackButton(name, keys[0].name.removeprefix("Key_"), button.name.lower() * ("Cursor" in name))
            for button, (name, keys, _, _) in _BUTTONS.items()
        }
        self.positions = {rotary: PlainBinding(name, Limits(0, 127, 64)) for rotary, (name, *_) in _KNOBS.items()}
        self.knobs = {rotary: RackKnob(binding) for rotary, binding in self.positions.items()}
        self.lamps = {led: RackLamp(name) for led, (name, _, _) in _LAMPS.items()}
        self._places: dict[QWidget, QRectF] = {self.lcd: _LCD, self.encoder: _ENCODER}
        self._places |= {self.buttons[each]: _around(x, y, 50, 28) for each, (*_, x, y) in _BUTTONS.items()}
        self._places |= {self.knobs[each]: _around(x, y, 46, 46) for each, (*_, x, y) in _KNOBS.items()}
        self._places |= {self.lamps[each]: _around(x, y, 20, 20) for each, (_, x, y) in _LAMPS.items()}
        for part in self._places:
            part.setParent(self)
        for button, widget in self.buttons.items():
            widget.pressed.connect(partial(self._hold, button, True))
            widget.released.connect(partial(self._hold, button, False))
        for rotary, binding in self.positions.items():
            binding.moved.connect(partial(self._turn, rotary))
            self.knobs[rotary].setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.encoder.turned.connect(partial(self._turn, Rotary.ENCODER))
        self.setAccessibleName("Front panel")
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)
        session.panel.heard.connect(self._show_event)
        session.panel.session_changed.connect(self._session_changed)
        self._session_changed()

    def _hold(self, button: Button, pressed: bool) -> None:
        self.buttons[button].setDown(pressed)
        if remote := self._panel.remote:
            remote.hold(button, pressed)

    def _turn(self, rotary: Rotary, value: int) -> None:
        if remote := self._panel.remote:
            remote.turn(rotary, value)

    def _session_changed(self) -> None:
        self._leds = {}
        for button in self.buttons.values():
            button.is_pressed_there = False
            button.setDown(False)
        for part in (self.encoder, *self.buttons.values(), *self.knobs.values()):
            part.setEnabled(self._panel.is_open)
        self._show_lamps()
        self.update()

    def _show_event(self, event: m.Message) -> None:
        match event:
            case m.ButtonEvent(button, pressed) if button in self.buttons:
                self.buttons[Button(button)].is_pressed_there = pressed
                self.buttons[Button(button)].update()
            case m.RotaryEvent(Rotary.ENCODER, clicks):
                self.encoder.show_turn(clicks)
            case m.RotaryEvent(rotary, position) if rotary in self.positions:
                self.positions[Rotary(rotary)].show(position)
            case m.LedEvent(led, state):
                self._leds[led] = state
                self._show_lamps()

    def _show_lamps(self) -> None:
        lit = (LedState.ON, LedState.FLASH_ON if self._is_first_half else LedState.FLASH_OFF)
        for led, lamp in self.lamps.items():
            state = self._leds.get(led, LedState.OFF)
            lamp.show_state(state in lit, {0: "off", 1: "on"}.get(state, "flashing"))

    async def _flash(self) -> None:
        while True:
            await asyncio.sleep(_FLASH_TIME)
            self._is_first_half = not self._is_first_half
            self._show_lamps()

    def showEvent(self, event: QShowEvent) -> None:
        self._panel.show_face(id(self), True)
        self._flashing = self._flashing or self._session.tasks.spawn(self._flash())
        self.setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        self._panel.show_face(id(self), False)
        if self._flashing:
            self._flashing.cancel()
            self._flashing = None

    def _key_event(self, event: QKeyEvent, pressed: bool) -> None:
        key = event.key()
        button = next((each for each, (_, keys, _, _) in _BUTTONS.items() if key in keys), None)
        knobs = {knob_key: rotary for rotary, (_, knob_key, _, _) in _KNOBS.items()}
        if not self._panel.is_open or (pressed and event.modifiers() & Qt.KeyboardModifier.ControlModifier):
            event.ignore()
        elif key in ENCODER_KEYS:
            clicks = ENCODER_KEYS[Key(key)] * pressed
            if self._knob_keys:
                self.positions[knobs[Key(self._knob_keys[-1])]].step(clicks)
            else:
                self.encoder.turn(clicks)
        elif button and not event.isAutoRepeat():
            self._hold(button, pressed)
        elif key in knobs and not event.isAutoRepeat():
            self._knob_keys = [each for each in self._knob_keys if each != key] + [key] * pressed

    def keyPressEvent(self, event: QKeyEvent) -> None:
        self._key_event(event, True)

    def keyReleaseEvent(self, event: QKeyEvent) -> None:
        self._key_event(event, False)

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusOut, QEvent.Type.WindowDeactivate):  # the release will go elsewhere
            self._knob_keys = []
            for button in self.buttons:
                self._hold(button, False)
        return super().event(event)

    def minimumSizeHint(self) -> QSize:
        return QSize(WIDTH * 3 // 5, HEIGHT * 3 // 5)

    def _scale(self) -> float:
        return min(self.width() / WIDTH, self.height() / HEIGHT)

    def _on_screen(self, rect: QRectF) -> QRect:
        scale = self._scale()
        corner = QPointF(self.width() - WIDTH * scale, self.height() - HEIGHT * scale) / 2
        return QRect((corner + rect.topLeft() * scale).toPoint(), (rect.size() * scale).toSize())

    def resizeEvent(self, event: QResizeEvent) -> None:
        for part, place in self._places.items():
            part.setGeometry(self._on_screen(place))

    def _captions(self) -> list[tuple[str, float, float]]:
        client = self._session.connection.client
        return [
            *((name, x, y + 27) for name, _, x, y in _BUTTONS.values() if "Cursor" not in name),
            *((name, x, y + 33) for name, _, x, y in _KNOBS.values()),
            *((_LAMPS[led][0], 240, _LAMPS[led][2]) for led in (Led.A_TO_D, Led.E_TO_H, Led.I_TO_L)),
            ("MIDI", 282, 103),
            ("Cursor", 878, 219),
            ("Data", 878, 154),
            (client.model if client else "", _LCD.center().x(), 22),
        ]

    def paintEvent(self, event: QPaintEvent) -> None:
        scale, whole = self._scale(), self._on_screen(QRectF(0, 0, WIDTH, HEIGHT))
        metal = QLinearGradient(whole.topLeft(), whole.bottomLeft())
        metal.setColorAt(0, theme.rack("face").lighter(122))
        metal.setColorAt(1, theme.rack("face").darker(118))
        font = QFont(theme.font)
        font.setPixelSize(max(8, round(10.5 * scale)))
        with paint.painting(self) as painter:
            painter.setPen(theme.rack("edge"))
            painter.setBrush(metal)
            painter.drawRoundedRect(QRectF(whole).adjusted(0.5, 0.5, -0.5, -0.5), 8 * scale, 8 * scale)
            for x in (36, 322, WIDTH - 36):
                painter.fillRect(self._on_screen(QRectF(x, 14, 1.4, HEIGHT - 28)), theme.rack("edge"))
            dark = theme.rack("face").darker(220)
            for x, y in ((x, y) for x in (18, WIDTH - 18) for y in (36, HEIGHT - 36)):
                paint.box(
                    painter, self._on_screen(_around(x, y, 19, 12)), dark, theme.rack("edge"), 6 * scale / theme.zoom
                )
            paint.box(painter, self._on_screen(_LCD.adjusted(-7, -7, 7, 7)), dark, radius=7)
            for words, across, down in self._captions():
                paint.text(
                    painter, self._on_screen(_around(across, down, 160, 16)), words, theme.rack("print"), font=font
                )
