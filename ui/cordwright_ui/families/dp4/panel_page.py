"""The Panel page: the unit's buttons and knob, and what it answered to each."""

from collections import deque

from PySide6.QtGui import QHideEvent, QShowEvent

from cordwright.devices.dp4.describe import BUTTON_NAMES
from cordwright.devices.dp4.live import LiveEdits
from cordwright.devices.dp4.messages import Button, Turn
from cordwright.devices.dp4.remote import PanelEvent, Remote
from cordwright.errors import CordwrightError
from cordwright_ui.editing.page import Page
from cordwright_ui.families.dp4.front_panel import FrontPanel
from cordwright_ui.families.dp4.sync import Dp4Sync
from cordwright_ui.rack.connection import Connection
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Card, column, label, row

_KEYS = (
    "A, B, C, D   ·   G Config   ·   S Select   ·   E Edit   ·   Y System   ·   W Write   ·   Esc Cancel\n"
    "1 and 2 are the foot switches. Left and Right are the arrows.\n"
    "Up, Down, Page Up and Page Down turn the knob.\n"
    "A key holds its button for as long as it is down.\n"
    "Write is the unit's own: unlike Store, it keeps no copy of what it replaces."
)
_OFFLINE = "No DP/4 is connected. Choose Connect in the Unit menu."
# Two keys that overlap while typing must not do this.
_WITH_SYSTEM = {Button.A: "restarts the unit", Button.B: "starts to erase its presets"}
_ANSWERS_SHOWN = 5


class PanelPage(Page):
    def __init__(self, connection: Connection, sync: Dp4Sync) -> None:
        super().__init__()
        self._connection, self._sync, self._model = connection, sync, sync.model
        self._live: LiveEdits | None = None
        self._remote: Remote | None = None
        self._down: set[int] = set()
        """It outlives a connection, so that a button that was down when the cable came out is let go afterwards."""
        self._lines: deque[str] = deque([""] * _ANSWERS_SHOWN, _ANSWERS_SHOWN)
        self.face, self.problem = FrontPanel(), label(role="warning", wrap=True)
        self.answers = label("Press a button, or turn the knob.", "small")
        self.problem.setAlignment(paint.CENTRE)
        notes = (Card("The unit's answers", column(self.answers, None)), Card("Keys", column(label(_KEYS, "small"))))
        self.setLayout(column((self.face, 1), self.problem, row(*((card, 1) for card in notes)), gap=10))
        self.setFocusProxy(self.face)
        self.face.held.connect(self._hold)
        self.face.knob.turned.connect(self._turn)
        self._model.redraw_wanted.connect(self._show)
        connection.closing.connect(self._closing)
        self._show()

    def _show(self) -> None:
        if (live := self._model.live) is not self._live:
            self._live, copies = live, self._sync.copies
            self._remote = Remote(live.client, self._down, copies.before_panel) if live and copies else None
            self.problem.clear()
            if self._remote and live:
                self._remote.answered.connect(self._answered)
                self._remote.went_idle.connect(live.refresh)
        if live is None:
            self.problem.setText(_OFFLINE)
        self.face.show_unit(live.client.model if live else "", live.preset if live else None)

    def _closing(self) -> None:
        if self._remote:
            self._connection.finish_first(self._remote.close())

    def _hold(self, number: int, pressed: bool) -> None:
        if self._remote is None:
            return
        together = self._remote.held | {Button(number)}
        perils = [each for each in _WITH_SYSTEM if pressed and {each, Button.SYSTEM} <= together]
        if perils:
            self.problem.setText(
                f"System with {perils[0].name} {_WITH_SYSTEM[perils[0]]}, so do that on the unit itself."
            )
            return
        if pressed:
            self.problem.clear()
        self._remote.hold(Button(number), pressed)

    def _turn(self, clicks: int) -> None:
        if self._remote:
            self.problem.clear()
            self._remote.turn(clicks)

    def _answered(self, event: PanelEvent, error: CordwrightError | None) -> None:
        if isinstance(event, Turn):
            what = f"Knob {event.clicks:+}"
        else:
            what = f"{BUTTON_NAMES[event.button]} {'down' if event.pressed else 'up'}"
        self._lines.appendleft(f"{what}: {'failed' if error else 'done'}")
        self.answers.setText("\n".join(self._lines))
        if error:
            self.problem.setText(f"{what}: {error}")

    def showEvent(self, event: QShowEvent) -> None:
        if self._model.live and self._sync.instead and not (self._sync.auditioned or self._model.modified):
            self._sync.take_wanted.emit()  # the header should name what the buttons act on
        self._sync.watch(self, True)

    def hideEvent(self, event: QHideEvent) -> None:
        self._sync.watch(self, False)
