"""The arpeggiator, the preset's general settings, and what each controller moves."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy

from cordwright.devices.proteus2000.controller_labels import controller_labels
from cordwright.devices.proteus2000.tables import ids
from cordwright.devices.proteus2000.tables.cords import CONTROLLER_SOURCES
from cordwright.devices.proteus2000.tables.preset import CONTROLLER_IDS
from cordwright_ui.editing.forms import only_if_present
from cordwright_ui.families.proteus2000.editor.assignments import Assignments
from cordwright_ui.families.proteus2000.models.bindings import Bindings
from cordwright_ui.families.proteus2000.models.cords import Cords
from cordwright_ui.families.proteus2000.models.layers import Layers
from cordwright_ui.widgets.arp_figure import ArpFigure
from cordwright_ui.widgets.basics import Card, Well, column, label, row
from cordwright_ui.widgets.controls import Choose, Knob, Selector, Toggle
from cordwright_ui.widgets.knob_grid import KnobGrid
from cordwright_ui.widgets.pages import LazyView
from cordwright_ui.widgets.sources import SourceHandle
from cordwright_ui.widgets.theme import theme

_ARP_CHOICES = (
    ids.ARP_MODE, ids.ARP_NOTE_VALUE, ids.ARP_SYNC, ids.ARP_PATTERN_SPEED,
    ids.ARP_PRE_DELAY, ids.ARP_DURATION, ids.ARP_RECYCLE, ids.ARP_POST_DELAY,
)  # fmt: skip
_ARP_KNOBS = (ids.ARP_VELOCITY, ids.ARP_GATE, ids.ARP_EXTENSIONS, ids.ARP_INTERVAL, ids.ARP_LOW_KEY, ids.ARP_HIGH_KEY)
_HEIGHT_FOR_FIGURE = 460
_SHORT_LABELS = {ids.ARP_NOTE_VALUE: "Note", ids.ARP_PATTERN_SPEED: "Speed", ids.ARP_EXTENSIONS: "Extend"}


class PerformancePage(LazyView):
    def __init__(self, bind: Bindings, layers: Layers, cords: Cords, pick: Choose) -> None:
        super().__init__()
        self._bind, self._pick = bind, pick
        self.assignments = {letter: Assignments(layers, cords, letter) for letter in CONTROLLER_IDS}
        self.handles = {
            letter: SourceHandle(bind.cord_maker, (source,), f"Knob {letter}", is_title=True)
            for letter, source in CONTROLLER_SOURCES.items()
        }
        for each in self.assignments.values():
            each.cords_wanted.connect(bind.modulation_wanted)
        self.figure = ArpFigure(bind(ids.ARP_EXTENSIONS), bind(ids.ARP_INTERVAL), bind(ids.ARP_GATE))
        self.figure.hide()
        general = column(
            Selector(bind(ids.KEYBOARD_TUNING), None),
            Selector(bind(ids.TEMPO_OFFSET), None),
            Selector(bind(ids.RIFF), None, 150, choose=pick),
            gap=3,
        )
        self.setLayout(row((column((self._arpeggiator(), 1), Card("Preset", general)), 3), (self._controllers(), 7)))
        bind.preset.changed.connect(self.refresh)

    def fill(self) -> None:
        for letter, words in controller_labels(self._bind.preset.shown).items():
            self.handles[letter].show_words(words or "Unused")
        for each in self.assignments.values():
            each.refresh()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.figure.setVisible(self.height() >= theme.px(_HEIGHT_FOR_FIGURE))

    def _arpeggiator(self) -> Card:
        bind, choices = self._bind, QGridLayout()
        choices.setSpacing(3)
        for place, id in enumerate(_ARP_CHOICES):
            choices.addWidget(Selector(bind(id), _SHORT_LABELS.get(id), 154), *divmod(place, 2))
        knobs = KnobGrid([Knob(bind(id), _SHORT_LABELS.get(id)) for id in _ARP_KNOBS], len(_ARP_KNOBS))
        switches = row(Toggle(bind(ids.ARP_KEYBOARD_THRU)), Toggle(bind(ids.ARP_LATCH)), gap=3)
        pattern = Selector(bind(ids.ARP_PATTERN), None, 150, choose=self._pick)
        body = column(pattern, choices, (self.figure, 1), (knobs, 1), switches, gap=3)
        return Card("Arpeggiator", body, None, Toggle(bind(ids.ARP_STATUS), "On"))

    def _controllers(self) -> Card:
        grid = QGridLayout()
        grid.setSpacing(4)
        for place, (letter, id) in enumerate(CONTROLLER_IDS.items()):
            knob = Knob(self._bind(id))
            self.handles[letter].setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            cell = Well(column(self.handles[letter], row((knob, 2), (self.assignments[letter], 5), gap=0), gap=0))
            grid.addWidget(cell, *divmod(place, 4))
            grid.setColumnStretch(place % 4, 1)
            only_if_present(cell, [knob])
        return Card("Controllers", grid, None, label("Where each starts, and what it moves in which layers", "small"))
