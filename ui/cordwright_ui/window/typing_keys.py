"""The computer's keys as notes: A to L are white keys, the row above has the black ones, Z and X change octave."""

from PySide6.QtCore import QEvent, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QAbstractItemView, QComboBox, QWidget

from cordwright_ui.rack.playing import Playing

_SEMITONES = {ord(letter): semitone for semitone, letter in enumerate("AWSEDFTGYHUJKOLP")}
_OCTAVE_KEYS = {ord("Z"): -1, ord("X"): 1}
_COMMAND_MODIFIERS = (
    Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier | Qt.KeyboardModifier.MetaModifier
)
_TEXT_FIELDS = ("QLineEdit", "QAbstractSpinBox", "QTextEdit", "QPlainTextEdit")
_WINDOWS_THAT_USE_LETTERS = ("QFileDialog", "QMessageBox", "QMenu")


def _takes_text(widget: QWidget) -> bool:
    is_field = any(map(widget.inherits, _TEXT_FIELDS)) or (isinstance(widget, QComboBox) and widget.isEditable())
    return is_field or any(map(widget.window().inherits, _WINDOWS_THAT_USE_LETTERS))


class TypingKeys(QObject):
    """The window passes on the keys that reach it. Those that would not reach it are taken where the focus is."""

    def __init__(self, window: QWidget, playing: Playing) -> None:
        super().__init__(window)
        self._window, self._playing = window, playing
        self._held: dict[int, int] = {}

    def follow_focus(self, _old: QWidget | None, new: QWidget | None) -> None:
        """Where a key's release would not reach us, its note ends now."""
        if new is None or _takes_text(new):
            self.release_all()
        elif self._is_ours(new) and (
            new.window() is not self._window or isinstance(new, QAbstractItemView | QComboBox)
        ):
            new.installEventFilter(self)

    def _is_ours(self, widget: QWidget) -> bool:
        parent = widget.parentWidget()
        return widget is self._window or (parent is not None and self._is_ours(parent))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() not in (QEvent.Type.KeyPress, QEvent.Type.KeyRelease) or not isinstance(event, QKeyEvent):
            return False
        if event.type() == QEvent.Type.KeyRelease:
            self.release(event)
            return False
        is_ours = event.key() in _SEMITONES | _OCTAVE_KEYS and not event.modifiers() & _COMMAND_MODIFIERS
        # A key that a field inside it has passed up, such as a name being edited in a list, is no note.
        if not is_ours or not isinstance(watched, QWidget) or _takes_text(watched.focusWidget() or watched):
            return False
        self.press(event)
        return True

    def press(self, event: QKeyEvent) -> None:
        key, playing = event.key(), self._playing
        if event.isAutoRepeat() or event.modifiers() & _COMMAND_MODIFIERS:
            return
        if key in _OCTAVE_KEYS:
            playing.octave.step(_OCTAVE_KEYS[key])
        elif key in _SEMITONES and key not in self._held:
            self._held[key] = note = min(127, 12 * (playing.octave.state.value + 2) + _SEMITONES[key])
            playing.player.note_on(note, playing.velocity.state.value)

    def release(self, event: QKeyEvent) -> None:
        if not event.isAutoRepeat() and event.key() in self._held:
            self._playing.player.note_off(self._held.pop(event.key()))

    def release_all(self) -> None:
        while self._held:
            self._playing.player.note_off(self._held.popitem()[1])
