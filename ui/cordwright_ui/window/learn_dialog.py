"""The list of MIDI bindings, and the choice of a controller's input."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import QDialog, QPushButton, QWidget

from cordwright.devices.registry import FAMILIES
from cordwright_ui.rack.inputs import Inputs
from cordwright_ui.services.services import Services
from cordwright_ui.widgets.basics import Combo, column, label, row, search_field
from cordwright_ui.widgets.entry import Entry
from cordwright_ui.widgets.lists import EntryList
from cordwright_ui.widgets.theme import theme
from cordwright_ui.window.knob_assignments import Assignments, Target


def _place_of(target: Target) -> str:
    family = FAMILIES[target.family].name if target.family in FAMILIES else target.family
    return ", ".join((family, *target.pages[-1:]))


class LearnDialog(QDialog):
    def __init__(self, parent: QWidget, services: Services, inputs: Inputs, assignments: Assignments) -> None:
        super().__init__(parent)
        self._services, self._assignments = services, assignments
        self._inputs = inputs
        self._targets: list[Target] = []
        self.setWindowTitle("MIDI Bindings")
        self.input, self._advice = Combo("Controller input"), label(role="dim", wrap=True)
        search = search_field("Search bindings")
        self.list = EntryList("MIDI bindings", search)
        self.list.empty_text = "Nothing is bound. Right-click any control, choose MIDI Learn, and turn a knob."
        self._remove, self._remove_all, close = QPushButton("Remove"), QPushButton("Remove All"), QPushButton("Close")
        source, buttons = (
            row(label("Controller input"), (self.input, 1)),
            row(self._remove, self._remove_all, None, close),
        )
        self.setLayout(column(source, self._advice, search, (self.list, 1), buttons, gap=8, margin=14))
        self.resize(theme.px(680), theme.px(400))
        close.setDefault(True)
        close.clicked.connect(self.accept)
        self._remove.clicked.connect(self._remove_chosen)
        self._remove_all.clicked.connect(lambda: assignments.remove(*self._targets))
        delete = QShortcut(QKeySequence(QKeySequence.StandardKey.Delete), self.list, self._remove_chosen)
        delete.setContext(Qt.ShortcutContext.WidgetShortcut)
        self.list.marked.connect(self._allow_removing)
        self.input.activated.connect(self._input_chosen)
        assignments.changed.connect(self._fill)
        self.destroyed.connect(lambda: assignments.changed.disconnect(self._fill))
        inputs.listed.connect(self._offer_inputs)
        self._offer_inputs()
        self._fill()

    def _offer_inputs(self) -> None:
        inputs = self._inputs
        others = [(name, name) for name in inputs.choices(inputs.controller_name)]
        plain = f"Only the MIDI keyboard ({inputs.keyboard_name})" if inputs.keyboard_name else "None"
        self.input.offer([(plain, ""), *others], inputs.controller_name)
        if inputs.keyboard_name or inputs.controller_name:
            advice = "Knobs are heard from this input and from the MIDI keyboard. Only the keyboard plays the unit."
        elif others:
            advice = "Choose your controller here, or in Unit > MIDI Keyboard if it should also play the unit."
        else:
            advice = "No MIDI input was found, apart from the unit's own. Plug your controller in, and open this again."
        self._advice.setText(advice)

    def _input_chosen(self) -> None:
        self._inputs.use_controller(self.input.currentData())
        self._services.settings.set(controller=self.input.currentData())
        self._offer_inputs()

    def _fill(self) -> None:
        knobs = self._assignments.knobs
        self._targets = sorted(knobs, key=lambda target: (target.family, knobs[target]))
        self.list.select(None)
        self.list.set_entries(
            Entry(place, f"{target.name}  –  {knobs[target]}", aside=_place_of(target))
            for place, target in enumerate(self._targets)
        )

    def _allow_removing(self) -> None:
        self._remove.setEnabled(self.list.key is not None)
        self._remove_all.setEnabled(0 < len(self.list.rows.shown) == len(self._targets))  # not those a search hides

    def _remove_chosen(self) -> None:
        if self.list.key is not None:
            self._assignments.remove(self._targets[self.list.key])
