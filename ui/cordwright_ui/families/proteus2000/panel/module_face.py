"""The front panel of a rack module, which has the specification's nine buttons and four knobs."""

from PySide6.QtCore import QRectF

from cordwright.devices.proteus2000.protocol.panel import Button, Led, Rotary
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.models.panel import PanelModel
from cordwright_ui.families.proteus2000.panel.face import Face, Spot, plain_button
from cordwright_ui.widgets.rack_face import HEIGHT, Caption, around

_BUTTONS: dict[Button, Spot] = {
    Button.MASTER: ("Master", 372, 192),
    Button.EDIT: ("Edit", 440, 192),
    Button.MULTI: ("Multi", 508, 192),
    Button.AUDITION: ("Audition", 576, 192),
    Button.SAVE: ("Save/Copy", 668, 192),
    Button.ENTER: ("Home/Enter", 748, 192),
    Button.LEFT: ("Cursor left", 848, 192),
    Button.RIGHT: ("Cursor right", 908, 192),
    Button.CONTROL: ("Control", 172, 76),
}
_KNOBS: dict[Rotary, Spot] = {
    Rotary.VOLUME: ("Volume", 84, 72),
    **{Rotary(Rotary.KNOB_1 + n): ("/".join("ABCDEFGHIJKL"[n::4]), 84 + 64 * n, 186) for n in range(4)},
}
_LAMPS: dict[Led, Spot] = {
    **{Led(button): (name, x, y - 27) for button, (name, x, y) in _BUTTONS.items() if button < Button.LEFT},
    Led.MIDI: ("MIDI", 282, 76),
    **{Led(Led.A_TO_D + n): (name, 214, 56 + 20 * n) for n, name in enumerate(("A-D", "E-H", "I-L"))},
    **{Led(Led.KNOB_1 + n): (f"Knob {n + 1}", 84 + 64 * n, 150) for n in range(4)},
}
_LCD, _ENCODER = QRectF(338, 44, 448, 76), QRectF(822, 30, 112, 112)


class ModuleFace(Face):
    help = (
        "M Master   ·   E Edit   ·   U Multi   ·   A Audition   ·   S Save/Copy   ·   C Control   ·   Enter   ·   "
        "Left and Right move the cursor\nUp, Down, Page Up and Page Down turn the encoder, or a knob while you hold "
        "1, 2, 3, 4 or V. A key holds its button for as long as it is down.\n"
        "Save/Copy is the unit's own: unlike Store, it keeps no copy of what it replaces."
    )

    def __init__(self, panel: PanelModel, connection: Proteus2000Connection) -> None:
        super().__init__(panel, connection, _LCD, QRectF(322, 14, 1.4, HEIGHT - 28))
        self._assemble(
            _ENCODER,
            {each: (plain_button(each, name), around(x, y, 50, 28)) for each, (name, x, y) in _BUTTONS.items()},
            _KNOBS,
            46,
            _LAMPS,
        )

    def captions(self) -> list[Caption]:
        client = self._connection.client
        return [
            *(Caption(name, x, y + 27) for name, x, y in _BUTTONS.values() if "Cursor" not in name),
            *(Caption(name, x, y + 33) for name, x, y in _KNOBS.values()),
            *(Caption(_LAMPS[led][0], 240, _LAMPS[led][2]) for led in (Led.A_TO_D, Led.E_TO_H, Led.I_TO_L)),
            Caption("MIDI", 282, 103),
            Caption("Cursor", 878, 219),
            Caption("Data", 878, 154),
            Caption(client.model if client else "", _LCD.center().x(), 22),
        ]
