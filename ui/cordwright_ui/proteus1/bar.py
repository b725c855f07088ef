"""What stands in the header: the preset's name and state, and the commands used most."""

from collections.abc import Callable, Mapping

from PySide6.QtWidgets import QWidget

from cordwright.devices.proteus1.protocol.records import Preset
from cordwright.devices.proteus1.tables.preset import NAME_LENGTH
from cordwright_ui.proteus1.shelf import Shelf
from cordwright_ui.proteus1.sound import Sound
from cordwright_ui.widgets.basics import Button, Line, column, label, row
from cordwright_ui.widgets.name_field import NameField


class Bar(QWidget):
    def __init__(self, sound: Sound, shelf: Shelf, commands: Mapping[str, Callable[[], object]]) -> None:
        super().__init__()
        self._sound, self._shelf = sound, shelf
        self.name = NameField("Name", NAME_LENGTH, sound.rename)
        self.mark, self.origin = label(role="warning"), Line()
        self.buttons = buttons = {
            "previous": Button("Previous preset (Ctrl+Left)", commands["previous"], glyph="left"),
            "next": Button("Next preset (Ctrl+Right)", commands["next"], glyph="right"),
            "undo": Button("Undo an edit of the preset", sound.history.undo, glyph="undo"),
            "redo": Button("Redo an edit of the preset", sound.history.redo, glyph="redo"),
            "compare": Button("A/B", commands["compare"], tip="Hear the stored sound (Ctrl+B)"),
            "audition": Button("Audition", commands["audition"], tip="Play a note"),
            "store": Button("Store", commands["store"], role="main", tip="Store the preset in a user slot"),
        }
        buttons["compare"].setCheckable(True)
        self.setLayout(
            row(
                row(buttons["previous"], buttons["next"], gap=2),
                (column(row(self.name, self.mark, None, gap=0), self.origin, gap=0), 1),
                row(buttons["undo"], buttons["redo"], gap=2),
                *(buttons[each] for each in ("compare", "audition", "store")),
            )
        )
        self.name.entered.connect(lambda: sound.compare(False))
        for signal in (sound.changed, sound.history.indexChanged, shelf.changed):
            signal.connect(self._show)
        self._show()

    def _show(self) -> None:
        sound, shown = self._sound, Preset.from_patch(self._sound.shown)
        self.name.show_name(shown.name)
        self.mark.setText("●" if sound.modified else "")
        self.mark.setToolTip("Edited, and not yet saved or stored" if sound.modified else "")
        lack = sound.rack.lack(shown.sound_sets)
        remarks = (
            lack,
            sound.title,
            "edited" * sound.modified,
            f"On this unit it loses {'; '.join(sound.losses)}" * bool(sound.losses),
        )
        self.origin.set_text(" · ".join(filter(None, remarks)), warning=bool(lack))
        self.buttons["compare"].setChecked(sound.comparing)
        for names, is_enabled in {
            ("previous", "next"): bool(self._shelf.banks()),
            ("undo",): sound.history.canUndo(),
            ("redo",): sound.history.canRedo(),
            ("compare",): sound.modified,
            ("audition", "store"): sound.rack.online is not None,
        }.items():
            for name in names:
                self.buttons[name].setEnabled(is_enabled)
