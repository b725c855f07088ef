"""One snapshot: its name and note, which can be edited, and what each unit was playing."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QLineEdit, QPlainTextEdit, QWidget

from cordwright.library.snapshots.snapshot import Snapshot, UnitSnapshot
from cordwright.model.patch import plain_name
from cordwright.model.snapshots import Voice
from cordwright_ui.snapshots.channel_list import ChannelList
from cordwright_ui.widgets.basics import Button, Card, column, holding, label, row, scrolling
from cordwright_ui.widgets.theme import theme

_LONGEST_NAME = 80


def _card(unit: UnitSnapshot, *, is_undo: bool) -> Card:
    held = [Voice("", plain_name(each.patch.name), unit.rules.title(each)) for each in unit.pieces]
    gaps = [label("\n".join(unit.gaps), "warning", wrap=True)] if unit.gaps else []
    words = f"{unit.contents}." + f" {unit.rules.left_out}" * (not is_undo)
    body = column(*gaps, ChannelList(unit.voices or held), label(words, "small", wrap=True), gap=5, margin=2)
    roms = ", ".join(map(unit.rules.family.rom_name, unit.roms))
    return Card(unit.title, body, None, label(roms, "dim"))


class Details(QWidget):
    edited = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.name, self.date = QLineEdit(placeholderText="Name"), label(role="dim")
        self.name.setProperty("role", "name")
        self.name.setAccessibleName("Name")
        self.note = QPlainTextEdit(placeholderText="Add a note, such as the song and the take", tabChangesFocus=True)
        self.note.setProperty("role", "note")
        self.note.setAccessibleName("Note")
        self.note.setFixedHeight(theme.px(54))
        self._units = scrolling(QWidget())
        self.delete = Button("Delete…")
        self.export = Button("Export File…", tip="Save it as one file, to keep beside a song")
        self.export_midi = Button("Export MIDI…", tip="Make a MIDI file that recalls it at the start of a song")
        self.recall = Button("Compare and Recall…", role="main", tip="See what differs, before anything is written")
        buttons = row(self.delete, None, self.export, self.export_midi, self.recall)
        self.setLayout(column(row((self.name, 1), self.date), self.note, (self._units, 1), buttons))
        self.name.textEdited.connect(self.edited)
        self.note.textChanged.connect(self.edited)

    def show_snapshot(self, snapshot: Snapshot) -> None:
        self.blockSignals(True)
        self.name.setMaxLength(max(_LONGEST_NAME, 2 * len(snapshot.name)))
        self.name.setText(snapshot.name)
        self.name.setCursorPosition(0)
        self.note.setPlainText(snapshot.note)
        self.blockSignals(False)
        self.date.setText(snapshot.when)
        self.recall.setText("Compare and Undo…" if snapshot.is_undo else "Compare and Recall…")
        cards = holding(column(*(_card(each, is_undo=snapshot.is_undo) for each in snapshot.units), None))
        self._units.setWidget(cards)
        cards.setAutoFillBackground(False)
