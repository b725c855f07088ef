"""What every drawn front panel of the family does. Its subclasses say which parts there are, and where."""

import asyncio
from collections.abc import Mapping
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QRectF, Qt
from PySide6.QtGui import QHideEvent, QKeyEvent, QShowEvent

from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.panel import (
    CHANGE_THE_SEQUENCE,
    AnyButton,
    Button,
    Led,
    LedState,
    Rotary,
    StationButton,
)
from cordwright.model.parameter import Limits
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.models.panel import PanelModel
from cordwright_ui.families.proteus2000.panel.mirror import Mirror
from cordwright_ui.widgets.binding import PlainBinding
from cordwright_ui.widgets.dialogs import Role, ask
from cordwright_ui.widgets.rack_face import RackFace, around
from cordwright_ui.widgets.rack_parts import ENCODER_KEYS, Encoder, RackButton, RackKnob, RackLamp

Spot = tuple[str, float, float]
"""A part's name and centre."""
_FLASH_TIME = 0.35
Key = Qt.Key
_BUTTON_KEYS: dict[AnyButton, tuple[Qt.Key, ...]] = {
    Button.MASTER: (Key.Key_M,),
    Button.EDIT: (Key.Key_E,),
    Button.MULTI: (Key.Key_U,),
    Button.AUDITION: (Key.Key_A,),
    Button.SAVE: (Key.Key_S,),
    Button.ENTER: (Key.Key_Return, Key.Key_Enter),
    Button.LEFT: (Key.Key_Left,),
    Button.RIGHT: (Key.Key_Right,),
    Button.CONTROL: (Key.Key_C,),
    StationButton.PLAY: (Key.Key_P,),
    StationButton.STOP: (Key.Key_O,),
    StationButton.RECORD: (Key.Key_R,),
    StationButton.TAP: (Key.Key_T,),
}
# While one is held, Up and Down turn its knob.
_KNOB_KEYS = {Key.Key_V: Rotary.VOLUME, **{Key(Key.Key_1 + n): Rotary(Rotary.KNOB_1 + n) for n in range(4)}}


def key_of(button: AnyButton) -> str:
    return _BUTTON_KEYS[button][0].name.removeprefix("Key_") if button in _BUTTON_KEYS else ""


def plain_button(button: AnyButton, name: str) -> RackButton:
    return RackButton(name, key_of(button), button.name.lower() if button in (Button.LEFT, Button.RIGHT) else "")


class Face(RackFace):
    help: str
    """What the page says under it."""

    def __init__(self, panel: PanelModel, connection: Proteus2000Connection, lcd: QRectF, *grooves: QRectF) -> None:
        super().__init__(lcd, *grooves)
        self._panel, self._connection, self._tasks = panel, connection, connection.services.tasks
        self._leds: dict[int, int] = {}
        self._knob_keys: list[int] = []
        self._flashing: asyncio.Task[Any] | None = None
        self._asking: asyncio.Task[Any] | None = None
        self._is_first_half = True
        self.lcd, self.encoder = Mirror(panel, 3), Encoder()
        self.fit({self.lcd: lcd})

    def _assemble(
        self,
        encoder: QRectF,
        buttons: Mapping[AnyButton, tuple[RackButton, QRectF]],
        knobs: Mapping[Rotary, Spot],
        knob_size: float,
        lamps: Mapping[Led, Spot],
    ) -> None:
        self.buttons = {button: widget for button, (widget, _) in buttons.items()}
        self.positions = {rotary: PlainBinding(name, Limits(0, 127, 64)) for rotary, (name, *_) in knobs.items()}
        self.knobs = {rotary: RackKnob(binding) for rotary, binding in self.positions.items()}
        self.lamps = {led: RackLamp(name) for led, (name, _, _) in lamps.items()}
        self.fit({self.encoder: encoder})
        self.fit(dict(buttons.values()))
        self.fit({self.knobs[each]: around(x, y, knob_size, knob_size) for each, (_, x, y) in knobs.items()})
        self.fit({self.lamps[each]: around(x, y, 20, 20) for each, (_, x, y) in lamps.items()})
        for button, widget in self.buttons.items():
            widget.pressed.connect(partial(self._hold, button, True))
            widget.released.connect(partial(self._hold, button, False))
        for rotary, binding in self.positions.items():
            binding.moved.connect(partial(self._turn, rotary))
            self.knobs[rotary].setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.encoder.turned.connect(partial(self._turn, Rotary.ENCODER))
        self._panel.heard.connect(self._show_event)
        self._panel.session_changed.connect(self._session_changed)
        self._session_changed()

    def _hold(self, button: AnyButton, pressed: bool) -> None:
        self.buttons[button].setDown(pressed)
        client, panel = self._connection.online, self._panel
        saves = button is Button.SAVE and client and (not panel.may_save or client.hidden_roms)
        sequences = button in CHANGE_THE_SEQUENCE and not panel.may_sequence
        if not (client and pressed and (saves or sequences)):
            panel.operate(lambda remote: remote.hold(button, pressed))
        elif self._asking is None or self._asking.done():
            asking = self._press_save(client.title) if saves else self._press_to_sequence(button, client.title)
            self._asking = self._tasks.spawn(asking)

    async def _agrees(self, button: AnyButton, unit: str, detail: str) -> bool:
        name = self.buttons[button].accessibleName()
        answers = {"Cancel": Role.RejectRole, f"Use {name}": Role.DestructiveRole}
        return await ask(self.window(), f"Use the {name} button of the {unit}?", detail, answers) != "Cancel"

    async def _press_save(self, unit: str) -> None:
        detail = "It overwrites the slot that you choose on the unit, and no copy of that can be kept. Store keeps one."
        if self._panel.may_save or await self._agrees(Button.SAVE, unit, detail):
            await self._panel.allow_saving()
            self._panel.operate(lambda remote: remote.tap(Button.SAVE))

    async def _press_to_sequence(self, button: AnyButton, unit: str) -> None:
        detail = (
            "Record, Pattern Edit and Song Edit change the pattern or song that is open on the unit, and no copy of "
            "that can be kept. If it holds work that you want, save it first."
        )
        if await self._agrees(button, unit, detail):
            self._panel.may_sequence = True
            self._panel.operate(lambda remote: remote.tap(button))

    def _turn(self, rotary: Rotary, value: int) -> None:
        self._panel.operate(lambda remote: remote.turn(rotary, value))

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
            case m.ButtonEvent(number, pressed) if number in self.buttons:
                self._show_press(Button(number), pressed)
            case m.StationEvent(button, pressed) if button in self.buttons:
                self._show_press(button, pressed)
            case m.RotaryEvent(Rotary.ENCODER, clicks):
                self.encoder.show_turn(clicks)
            case m.RotaryEvent(rotary, position) if rotary in self.positions:
                self.positions[Rotary(rotary)].show(position)
            case m.LedEvent(led, state):
                self._leds[led] = state
                self._show_lamps()

    def _show_press(self, button: AnyButton, pressed: bool) -> None:
        self.buttons[button].is_pressed_there = pressed
        self.buttons[button].update()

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
        self._flashing = self._flashing or self._tasks.spawn(self._flash())
        self.setFocus()

    def hideEvent(self, event: QHideEvent) -> None:
        self._panel.show_face(id(self), False)
        if self._flashing:
            self._flashing.cancel()
            self._flashing = None

    def key_event(self, event: QKeyEvent, pressed: bool) -> None:
        key = event.key()
        button = next((each for each, keys in _BUTTON_KEYS.items() if key in keys and each in self.buttons), None)
        if not self._panel.is_open or (pressed and event.modifiers() & Qt.KeyboardModifier.ControlModifier):
            event.ignore()
        elif key in ENCODER_KEYS:
            clicks = ENCODER_KEYS[Key(key)] * pressed
            if self._knob_keys:
                self.positions[_KNOB_KEYS[Key(self._knob_keys[-1])]].step(clicks)
            else:
                self.encoder.turn(clicks)
        elif button is not None and not event.isAutoRepeat():
            self._hold(button, pressed)
        elif key in _KNOB_KEYS and not event.isAutoRepeat():
            self._knob_keys = [each for each in self._knob_keys if each != key] + [key] * pressed

    def event(self, event: QEvent) -> bool:
        if event.type() in (QEvent.Type.FocusOut, QEvent.Type.WindowDeactivate):  # the release will go elsewhere
            self._knob_keys = []
            for button in self.buttons:
                self._hold(button, False)
        return super().event(event)
