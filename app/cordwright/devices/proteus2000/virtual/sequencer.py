"""A virtual Command Station's transport, modes and track mutes. It has no clock, so it plays no notes."""

from cordwright.devices.proteus2000.protocol.panel import TRACKS, StationButton
from cordwright.devices.proteus2000.protocol.reading import SEQUENCES
from cordwright.devices.proteus2000.tables import sequencer as table
from cordwright.events import Event

_VIEWS = (StationButton.SONG, StationButton.PATTERN, StationButton.PRESET, StationButton.MIX)
_MODES = _VIEWS[:2]
_MENUS = (
    StationButton.SONG_EDIT,
    StationButton.PATTERN_EDIT,
    StationButton.CONTROLLERS,
    StationButton.ARP,
    StationButton.MIDI,
)


class Sequencer:
    def __init__(self) -> None:
        self.pattern_loaded: Event[int] = Event()
        self.mode = StationButton.PATTERN
        self.screen: StationButton | None = StationButton.PRESET
        """The button of the view or menu that shows; None in one of the menus that every model has."""
        self.pattern = self.next_pattern = self.song = 0
        self.is_playing = self.is_armed = self.is_tap_down = self.has_triggers = False
        self.muted: set[int] = set()
        self.takes = 0
        """Recordings made since the pattern was loaded."""
        self._view = StationButton.PRESET

    @property
    def is_recording(self) -> bool:
        return self.is_playing and self.is_armed

    def hold(self, button: StationButton, pressed: bool) -> None:
        was_recording = self.is_recording
        if button is StationButton.TAP:
            self.is_tap_down = pressed
        elif pressed:
            self._press(button)
        self.takes += self.is_recording and not was_recording

    def _press(self, button: StationButton) -> None:
        if button is StationButton.PLAY:
            self.is_playing = True
        elif button is StationButton.STOP:
            self.is_playing = self.is_armed = False
        elif button is StationButton.RECORD:
            self.is_armed = not self.is_armed
        elif button is StationButton.TRIGGER_MODE:
            self.has_triggers = not self.has_triggers
        elif button in TRACKS:
            self.muted ^= set() if self.has_triggers else {TRACKS.index(button)}
        elif button in _VIEWS:
            self.screen = self._view = button
            self.mode = button if button in _MODES else self.mode
        elif button in _MENUS:
            self.screen = self._view if self.screen is button else button

    def show_menu(self, is_open: bool) -> None:
        self.screen = None if is_open else self._view

    @property
    def has_the_encoder(self) -> bool:
        return self.screen not in (None, StationButton.PRESET, StationButton.MIX)

    def turn(self, clicks: int) -> None:
        if self.screen is StationButton.PATTERN:
            self.set(table.NEXT_PATTERN, self.next_pattern + clicks)
        elif self.screen is StationButton.SONG:
            self.set(table.SONG, self.song + clicks)

    def enter(self) -> None:
        if self.next_pattern != self.pattern:
            self.set(table.CONFIRM_PATTERN, self.next_pattern)

    def set(self, id: int, value: int) -> bool:
        """False if it is not one of the hidden parameters."""
        can_change_pattern = self.screen is StationButton.PATTERN and not self.is_recording
        if id == table.TAP_IS_DOWN:
            self.is_tap_down = bool(value)
        elif id == table.SONG:
            self.song = max(0, min(SEQUENCES["song"] - 1, value))
        elif id == table.NEXT_PATTERN and can_change_pattern:
            self.next_pattern = max(0, min(SEQUENCES["pattern"] - 1, value))
        elif id == table.CONFIRM_PATTERN and can_change_pattern and value == self.next_pattern:
            self.pattern, self.takes = value, 0
            self.muted = self.muted if self.is_tap_down else set()
            self.pattern_loaded.emit(value)
        return id in (table.TAP_IS_DOWN, table.SONG, table.NEXT_PATTERN, table.CONFIRM_PATTERN)
