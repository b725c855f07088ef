"""The front panel of a Command Station.

Only the specification's lamps are drawn, as the numbers of the others are not known. Remote control turns only the
first four knobs, so the other twelve send their controllers, as those beside the keyboard do.
"""

from PySide6.QtCore import QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QLinearGradient, QPainter

from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.panel import (
    TRACKS,
    AnyButton,
    Button,
    Led,
    LedState,
    Rotary,
    StationButton,
)
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.models.controllers import Controllers
from cordwright_ui.families.proteus2000.models.panel import PanelModel
from cordwright_ui.families.proteus2000.panel.face import Face, Spot, key_of, plain_button
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.rack_face import Caption, around
from cordwright_ui.widgets.rack_parts import RackButton, RackKnob
from cordwright_ui.widgets.theme import blend, theme

_WIDTH, _HEIGHT, _CHEEK = 1260, 420, 18
_TRIMS = {"XL-7": "amber", "MP-7": "violet"}
_LCD, _ENCODER = QRectF(365, 44, 448, 76), around(902, 76, 108, 108)
_SECTIONS = {
    "Controllers": QRectF(32, 62, 308, 344),
    "Mode and view": QRectF(352, 158, 252, 100),
    "Command": QRectF(614, 158, 398, 100),
    "Edit": QRectF(1022, 14, 206, 244),
    "Transport": QRectF(352, 268, 252, 138),
    "Tracks": QRectF(614, 268, 614, 138),
}
_S = StationButton
_BUTTONS: dict[AnyButton, Spot] = {
    Button.CONTROL: ("Control", 149, 117),
    _S.SONG: ("Song", 388, 212),
    _S.PATTERN: ("Pattern", 448, 212),
    _S.PRESET: ("Preset", 508, 212),
    _S.MIX: ("Mix", 568, 212),
    Button.AUDITION: ("Audition", 652, 212),
    _S.COMPARE: ("Compare", 714, 212),
    Button.SAVE: ("Save/Copy", 780, 212),
    Button.ENTER: ("Home/Enter", 850, 212),
    Button.LEFT: ("Cursor left", 920, 212),
    Button.RIGHT: ("Cursor right", 976, 212),
    _S.SONG_EDIT: ("Song Edit", 1073, 56),
    _S.PATTERN_EDIT: ("Pattern Edit", 1163, 56),
    Button.EDIT: ("Preset Edit", 1073, 110),
    Button.MASTER: ("Global", 1163, 110),
    _S.CONTROLLERS: ("Controllers", 1073, 164),
    _S.ARP: ("Arp", 1163, 164),
    _S.MIDI: ("MIDI", 1073, 218),
    Button.MULTI: ("Multi", 1163, 218),
    _S.TAP: ("Tap", 398, 368),
    _S.DISPLAY_SELECT: ("Display Select", 478, 368),
    _S.DISPLAY_EDIT: ("Display Edit", 558, 368),
    _S.TRIGGER_MODE: ("Trigger Mode", 662, 338),
}
_PADS = {
    _S.STOP: around(398, 318, 70, 46),
    _S.PLAY: around(478, 318, 70, 46),
    _S.RECORD: around(558, 318, 70, 46),
    **{track: around(741 + 64 * (n % 8), 310 + 58 * (n // 8), 56, 50) for n, track in enumerate(TRACKS)},
}
_KNOB_SIZE, _LETTERS = 40, "ABCDEFGHIJKLMNOP"
_DIALS = {letter: (75 + 74 * (n % 4), 179 + 61.5 * (n // 4)) for n, letter in enumerate(_LETTERS)}
_KNOBS: dict[Rotary, Spot] = {
    Rotary.VOLUME: ("Volume", 75, 111),
    **{Rotary(Rotary.KNOB_1 + n): (f"Knob {n + 1}", *_DIALS[letter]) for n, letter in enumerate("ABCD")},
}
_ROW_LAMPS: dict[Led, Spot] = {
    Led(Led.A_TO_D + n): (name, 204, 97 + 21 * n) for n, name in enumerate(("A-D", "E-H", "I-L"))
}
_LAMPS: dict[Led, Spot] = {
    **{
        Led(button): (name, x + 37, y) if button < Button.AUDITION else (name, x, y - 23)
        for button, (name, x, y) in _BUTTONS.items()
        if isinstance(button, Button) and button < Button.LEFT
    },
    Led.MIDI: ("MIDI", 297, 117),
    **_ROW_LAMPS,
}


def _lettering(pixels: float, spacing: float = 100) -> QFont:
    font = QFont(theme.bold)
    font.setPixelSize(max(8, round(pixels)))
    font.setLetterSpacing(QFont.SpacingType.PercentageSpacing, spacing)
    return font


class _Pad(RackButton):
    """A large button, with a track's number or a transport sign on its cap."""

    def __init__(self, button: StationButton) -> None:
        self._button, self._number = button, str(TRACKS.index(button) + 1) if button in TRACKS else ""
        super().__init__(f"Track {self._number}" if self._number else button.name.title(), key_of(button))

    def draw_legend(self, painter: QPainter, cap: QRectF) -> None:
        centre, size = cap.center(), cap.height() * 0.2
        colour = theme.rack({_S.PLAY: "led", _S.RECORD: "record"}.get(self._button, "print"))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        if self._number:
            paint.text(painter, cap, self._number, colour, font=_lettering(cap.height() * 0.34))
        elif self._button is _S.PLAY:
            painter.drawPolygon([centre + QPointF(x, y) * size for x, y in ((-0.8, -1.1), (1.1, 0), (-0.8, 1.1))])
        elif self._button is _S.RECORD:
            painter.drawEllipse(centre, size, size)
        else:
            painter.drawRect(around(centre.x(), centre.y(), 1.8 * size, 1.8 * size))


class StationFace(Face):
    grid = QSize(_WIDTH, _HEIGHT)
    help = (
        "The transport, mode, menu and track buttons and Choose Song are not in E-MU's specification, and rest on one "
        "source. Their lamps are not known, so watch the unit.\n"
        "Save/Copy, Record, Pattern Edit and Song Edit keep no copy of what they change.   ·   "
        "P Play   ·   O Stop   ·   R Record   ·   T Tap   ·   Up and Down turn the encoder"
    )

    def __init__(self, panel: PanelModel, connection: Proteus2000Connection, controllers: Controllers) -> None:
        super().__init__(panel, connection, _LCD)
        self._controllers = controllers
        self.dials = {letter: RackKnob(controllers.knobs[letter]) for letter in _LETTERS[4:]}
        buttons: dict[AnyButton, tuple[RackButton, QRectF]] = {
            **{each: (plain_button(each, name), around(x, y, 50, 26)) for each, (name, x, y) in _BUTTONS.items()},
            **{each: (_Pad(each), place) for each, place in _PADS.items()},
        }
        self._assemble(_ENCODER, buttons, _KNOBS, _KNOB_SIZE, _LAMPS)
        self.fit({dial: around(*_DIALS[letter], _KNOB_SIZE, _KNOB_SIZE) for letter, dial in self.dials.items()})
        for dial in self.dials.values():
            dial.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        controllers.changed.connect(self.update)
        for knob in controllers.knobs.values():
            knob.changed.connect(self._follow_controllers)
        self._follow_controllers()

    @property
    def _top_row(self) -> str:
        """The controllers that the first four knobs turn, as far as the unit's lamps have told."""
        row = next((row for row, led in enumerate(_ROW_LAMPS) if self._leds.get(led) == LedState.ON), 0)
        return _LETTERS[4 * row : 4 * row + 4]

    def _follow_controllers(self) -> None:
        for number, letter in enumerate(self._top_row):
            self.positions[Rotary(Rotary.KNOB_1 + number)].show(self._controllers.knobs[letter].state.value)

    def _show_event(self, event: m.Message) -> None:
        super()._show_event(event)
        if isinstance(event, m.LedEvent) and event.led in _ROW_LAMPS:
            self._follow_controllers()
            self.update()

    def _session_changed(self) -> None:
        super()._session_changed()
        for dial in self.dials.values():
            dial.setEnabled(self._panel.is_open)

    @property
    def _model(self) -> str:
        return self._connection.client.model if self._connection.client else ""

    def _draw_cheeks(self, painter: QPainter, trim: QColor) -> None:
        for left in (0, _WIDTH - _CHEEK):
            cheek = self._on_screen(QRectF(left, 0, _CHEEK, _HEIGHT))
            shine = QLinearGradient(cheek.topLeft(), cheek.bottomLeft())
            shine.setColorAt(0, trim)
            shine.setColorAt(1, trim.darker(165))
            painter.setPen(Qt.PenStyle.NoPen)
            painter.setBrush(shine)
            painter.drawRoundedRect(cheek, 7 * self._scale(), 7 * self._scale())

    def draw_plate(self, painter: QPainter) -> None:
        scale, trim = self._scale(), theme.rack(_TRIMS.get(self._model, "steel"))
        self._draw_cheeks(painter, trim)
        for title, section in _SECTIONS.items():
            fill, edge = theme.rack("face").darker(122), blend(theme.rack("face"), theme.rack("edge"), 0.7)
            paint.box(painter, self._on_screen(section), fill, edge, 7 * scale / theme.zoom)
            heading = self._on_screen(QRectF(section.left() + 11, section.top() + 6, section.width() - 22, 16))
            paint.text(painter, heading, title.upper(), trim, paint.LEFT, _lettering(10 * scale, 112))
        badge = self._on_screen(QRectF(36, 14, 300, 40))
        paint.text(painter, badge, self._model, trim, paint.LEFT, _lettering(26 * scale))
        if not self._model.startswith("Proteus"):  # the 2500 is the rack version, and its name fills the badge
            paint.text(
                painter, badge, "COMMAND STATION", theme.rack("print"), paint.RIGHT, _lettering(9.5 * scale, 112)
            )

    def captions(self) -> list[Caption]:
        labels = {letter: words.replace("Velocity to", "Vel. to") for letter, words in self._controllers.labels.items()}
        return [
            *(Caption(name, x, y + 23) for name, x, y in _BUTTONS.values() if "Cursor" not in name),
            *(
                Caption(f"{letter}  {labels.get(letter, '')}".strip(), x, y + 29, 72, 9.5)
                for letter, (x, y) in zip(self._top_row + _LETTERS[4:], _DIALS.values(), strict=True)
            ),
            *(Caption(name, x + 24, y) for name, x, y in _ROW_LAMPS.values()),
            Caption("Volume", 75, 140),
            Caption("MIDI", 297, 140),
            Caption("Cursor", 948, 235),
            Caption("Data", 902, 142),
        ]
