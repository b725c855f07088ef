"""The patchcords of the layer being edited, or of the preset: a table beside a diagram."""

from collections.abc import Sequence
from itertools import starmap

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QTabBar

from cordwright.devices.proteus2000.tables import cords as ends
from cordwright.devices.proteus2000.tables.preset import LAYER_CORDS, PRESET_CORDS
from cordwright.model.parameter import Option, Parameter, Section, values_named
from cordwright_ui.families.proteus2000.editor.layer_menu import menu_button
from cordwright_ui.families.proteus2000.models.bindings import Bindings
from cordwright_ui.families.proteus2000.models.cords import CordModel, Cords
from cordwright_ui.families.proteus2000.models.layers import Layers
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, Card, Line, column, holding, row, scrolling
from cordwright_ui.widgets.controls import Selector, Slider
from cordwright_ui.widgets.cord_diagram import CordDiagram, CordRow
from cordwright_ui.widgets.cord_layout import Sockets
from cordwright_ui.widgets.pages import LazyView

# The sources and destinations that the diagram offers before any cord uses them.
_USUAL_IN_A_LAYER = (
    values_named(
        ends.LAYER_SOURCES, "Velocity +", "Mod wheel", "LFO 1 ~", "LFO 2 ~", "Filter env +", "Aux env +", "Pressure",
        "Key +", "MIDI A", "MIDI B",
    ),
    values_named(
        ends.LAYER_DESTINATIONS, "Pitch", "Filter frequency", "Filter resonance", "Amp volume", "Amp pan",
        "Fine pitch", "Sample start", "LFO 1 rate", "Volume env attack", "Filter env attack",
    ),
)  # fmt: skip
_USUAL_IN_A_PRESET = (
    values_named(
        ends.PRESET_SOURCES, "Mod wheel", "MIDI A", "MIDI B", "MIDI C", "MIDI D", "MIDI E", "MIDI F", "Pedal",
    ),
    values_named(
        ends.PRESET_DESTINATIONS, "FX A send 1", "FX A send 2", "FX B send 1", "FX B send 2", "Arp rate",
        "Arp extension", "Arp velocity", "Arp gate",
    ),
)  # fmt: skip
_HINT = "Drag from a source to a destination, or onto another cord's amount. Dashed cords are negative."


class CordsPage(LazyView):
    def __init__(self, bind: Bindings, layers: Layers, cords: Cords) -> None:
        super().__init__()
        self._bind, self._layers, self._cords = bind, layers, cords
        self.scope = QTabBar()
        self.scope.setAccessibleName("Whose cords")
        self.scope.setDrawBase(False)
        self.scope.setUsesScrollButtons(False)
        self.scope.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        self.scope.addTab("Layer")
        self.scope.addTab("Preset")
        self.diagram = CordDiagram()
        self._clear_buttons: dict[Section, Button] = {}
        self._rows = [[*starmap(self._row, enumerate(sections))] for sections in (LAYER_CORDS, PRESET_CORDS)]
        self._tables = [scrolling(holding(column(*rows, None, gap=0))) for rows in self._rows]
        self._menu, self._count, self._hint = (
            menu_button(layers, "Cords"),
            Line(paint.RIGHT),
            Line(paint.CENTRE),
        )
        table = Card("", column(row(self.scope, (self._count, 1), self._menu), *self._tables, gap=4))
        for area, rows in zip(self._tables, self._rows, strict=True):
            area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            area.setMinimumWidth(rows[0].minimumSizeHint().width() + 12)
        self.setLayout(row((table, 4), (Card("", column(scrolling(self.diagram), self._hint, gap=0)), 7)))
        self.diagram.joined.connect(self._join)
        self.diagram.amount_moved.connect(self._move_amount)
        self.diagram.removed.connect(self.remove)
        self.diagram.selection_changed.connect(self._scroll_to_selection)
        self.scope.currentChanged.connect(self.refresh)
        layers.selection_changed.connect(self.refresh)
        bind.connection.changed.connect(self.refresh)
        for model in cords.of.values():
            model.changed.connect(lambda model=model: self.refresh() if model is self.model else None)

    def _row(self, number: int, section: Section) -> CordRow:
        source, destination, amount = map(self._bind, section.ids)
        clear = Button(f"Remove cord {number + 1}", lambda: self.remove(number), glyph="close", role="quiet")
        self._clear_buttons[section] = clear
        controls = (Selector(source, width=116), 1), (Selector(destination, width=128), 1), Slider(amount, width=56)
        tip = f"Show cord {number + 1} in the diagram"
        return CordRow(self.diagram, number, str(number + 1), tip, *controls, clear)

    @property
    def model(self) -> CordModel:
        return self._cords.of[None if self.scope.currentIndex() else self._layers.current]

    @property
    def _edited(self) -> Sequence[int | None]:
        return [None] if self.model.layer is None else sorted(self._layers.selected)

    def fill(self) -> None:
        model, index = self.model, self.scope.currentIndex()
        if self.scope.tabText(0) != (title := f"Layer {self._layers.current + 1}"):  # else it is laid out again
            self.scope.setTabText(0, title)
        self._tables[1 - index].hide()
        self._tables[index].show()
        self._menu.setEnabled(model.layer is not None)
        source, destination, _ = model.sections[0].parameters
        sources = self._ends(source, {cord.source for cord in model.connected()})
        destinations = self._ends(destination, {cord.destination for cord in model.connected()})
        if model.layer is None:
            sockets, usual = Sockets(sources, destinations, {}, {}), _USUAL_IN_A_PRESET
        else:
            amounts = {ends.FIRST_CORD_AMOUNT + number: number for number in range(ends.LAYER_CORDS)}
            sockets, usual = Sockets(sources, destinations, ends.PROCESSOR_INPUTS, amounts), _USUAL_IN_A_LAYER
        self.diagram.show_cords(sockets, model.connected(), model.layer, usual)
        for cord, section in zip(model.cords, model.sections, strict=False):
            self._clear_buttons[section].setEnabled(any(cord[1:]))
        self._count.set_text(f"{len(model.connected())} of {len(model.cords)} in use")
        self._hint.set_text(_HINT)

    def _ends(self, parameter: Parameter, in_use: set[int]) -> tuple[Option, ...]:
        """Those that the unit has, and any that a preset from another model uses, so that these have names too."""
        offered = self._bind.options(parameter.id)
        lacking = in_use - {each.value for each in offered}
        return (*offered, *(each for each in parameter.options if each.value in lacking))

    def show_cords(self, layer: int | None, numbers: set[int]) -> None:
        if layer is not None:
            self._layers.select(layer)
        self.scope.setCurrentIndex(int(layer is None))
        self.diagram.select(numbers)

    def _scroll_to_selection(self) -> None:
        index = self.scope.currentIndex()
        if numbers := self.diagram.selected:
            self._tables[index].ensureWidgetVisible(self._rows[index][min(numbers)])

    def _join(self, source: int, destination: int) -> None:
        self._bind.preset.compare(False)
        twins = [cord.number for cord in self.model.cords if (cord.source, cord.destination) == (source, destination)]
        number = twins[0] if twins else self._cords.add(self._edited, source, destination)
        if number is None:
            self._hint.set_text("Every cord is in use. Remove one first.")
        else:
            self.diagram.select({number})

    def _move_amount(self, number: int, amount: int, gesture: object) -> None:
        if self._bind.preset.may_edit(gesture):
            self._cords.write(self._edited, number, (None, None, amount), f"Cord {number + 1} amount", gesture)

    def remove(self, number: int) -> None:
        self._cords.write(self._edited, number, (ends.OFF, ends.OFF, 0), "Remove Cord")
