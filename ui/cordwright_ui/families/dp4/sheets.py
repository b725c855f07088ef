"""The controls of the config, and those of the chosen unit. Each set is made anew when its parameters are others."""

from itertools import combinations, groupby, pairwise
from typing import NamedTuple

from PySide6.QtWidgets import QLayout, QWidget

from cordwright.devices.dp4 import config
from cordwright.devices.dp4.algorithms import ALGORITHM, MODULATOR_GROUPS, OUTPUT_GROUP, Entry
from cordwright.devices.dp4.drawings import Drawing, drawings_of
from cordwright.devices.dp4.layout import Address
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.preset import UNIT_LETTERS, Preset
from cordwright_ui.families.dp4.bindings import HeardOnBinding, ParameterBinding, bind
from cordwright_ui.families.dp4.controls import Amount, Choice, Dial
from cordwright_ui.families.dp4.graphs import EqGraph, TapsGraph
from cordwright_ui.families.dp4.model import PresetModel
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Card, Item, column, holding, label, row, scrolling
from cordwright_ui.widgets.binding import Binding
from cordwright_ui.widgets.control import Control
from cordwright_ui.widgets.knob_grid import KnobGrid

_KNOBS_IN_A_ROW, _KNOBS_FOR_A_LIST, _MOST_IN_ONE_ROW = 17, 2.4, 8


class _Sheet(QWidget):
    def __init__(self, model: PresetModel) -> None:
        super().__init__()
        self.model = model
        self.controls: dict[Address, Control] = {}
        self._bindings: list[Binding] = []
        self._key: object = ()
        self._body = QWidget()
        self._frame = column(self._body)
        self.setLayout(self._frame)
        model.redraw_wanted.connect(self._show)
        self._show()

    def key(self, preset: Preset) -> object:
        """What decides which controls there are."""
        raise NotImplementedError

    def build(self, preset: Preset) -> QLayout:
        raise NotImplementedError

    def bind(self, address: Address, name: str = "") -> ParameterBinding:
        self._bindings.append(binding := bind(self.model, address, name))
        return binding

    def field(self, address: Address, width: int, name: str = "") -> Control:
        binding = self.bind(address, name)
        self.controls[address] = (Choice if binding.options() else Amount)(binding, None, width)
        return self.controls[address]

    def setting(self, preset: Preset, setting: config.Setting, name: str = "") -> Control:
        return self.field((CONFIG_GROUP, config.settings(preset.sources).index(setting)), 190, name)

    def _show(self) -> None:
        preset = self.model.preset
        if (key := preset and self.key(preset)) != self._key:
            self._key, self.controls, self._bindings, old = key, {}, [], self._body
            self._body = holding(self.build(preset)) if preset else QWidget()
            self._frame.replaceWidget(old, self._body)
            old.hide()
            old.deleteLater()
        for binding in self._bindings:
            binding.changed.emit()


class ConfigSheet(_Sheet):
    def key(self, preset: Preset) -> object:
        return preset.type, preset.sources

    def build(self, preset: Preset) -> QLayout:
        held = [each for each in config.settings(preset.sources) if each.value_in(preset) is not None]
        controls: list[Item] = [self.setting(preset, each) for each in held if each.unit is None]
        if preset.type.units < len(UNIT_LETTERS):
            self._bindings.append(heard_on := HeardOnBinding(self.model))
            self.heard_on = Choice(heard_on, None, 190)
            controls.append(self.heard_on)
        return column(*controls, None, gap=4)


class UnitHeading(_Sheet):
    """Apart from the parameters, so that the list of algorithms stays open while they are tried."""

    def key(self, preset: Preset) -> object:
        return preset.type, preset.sources, self.model.unit

    def build(self, preset: Preset) -> QLayout:
        unit = self.model.unit
        items: list[Item] = [label(f"Unit {UNIT_LETTERS[unit]}", "title"), self.field((unit, ALGORITHM), 260)]
        if (kill := config.KILLS[unit]) in config.settings(preset.sources) and kill.value_in(preset) is not None:
            items.append(self.setting(preset, kill, "When bypassed"))
        return row(*items, gap=8)


class _AlgorithmSheet(_Sheet):
    def key(self, preset: Preset) -> object:
        number = preset.algorithms[self.model.unit]
        return self.model.unit, number, self.model.layouts.known.get(number)

    def entries(self, preset: Preset) -> tuple[Entry, ...]:
        return self.model.layouts.algorithm(preset.algorithms[self.model.unit]).parameters


class OutputSheet(_AlgorithmSheet):
    def build(self, preset: Preset) -> QLayout:
        held = (entry for entry in self.entries(preset) if entry.group == OUTPUT_GROUP)
        return row(*((self.field((self.model.unit, entry.number), 130), 1) for entry in held), gap=8)


class _Panel(NamedTuple):
    widget: QWidget
    width: float
    """In knobs."""


def _side_by_side(panels: list[_Panel]) -> QLayout:
    return row(*((panel.widget, round(10 * panel.width)) for panel in panels))


def _in_rows(panels: list[_Panel], count: int) -> _Panel:
    """Of about one width."""
    widths = [panel.width for panel in panels]
    ways = ((0, *cuts, len(widths)) for cuts in combinations(range(1, len(widths)), min(count, len(widths)) - 1))
    cuts = min(ways, key=lambda cuts: sum(sum(widths[start:end]) ** 2 for start, end in pairwise(cuts)))
    rows = column(*((_side_by_side(panels[start:end]), 1) for start, end in pairwise(cuts)))
    return _Panel(holding(rows), max(sum(widths[start:end]) for start, end in pairwise(cuts)))


class UnitSheet(_AlgorithmSheet):
    graphs: list[EqGraph | TapsGraph]

    def _knobs(self, entries: list[Entry]) -> tuple[QLayout, float]:
        items: list[Item] = []
        width, unit = 0.3, self.model.unit
        for is_list, run in groupby(entries, lambda entry: bool(entry.scale.options)):
            addresses = [(unit, each.number) for each in run]
            if is_list:
                items.append((column(None, *(self.field(each, 150) for each in addresses), None, gap=4), 2))
            else:
                self.controls |= {each: Dial(self.bind(each)) for each in addresses}
                items += [(self.controls[each], 1) for each in addresses]
            width += _KNOBS_FOR_A_LIST if is_list else len(addresses)
        return row(*items, gap=0), width

    def _card(self, title: str, entries: list[Entry]) -> _Panel:
        knobs, width = self._knobs(entries)
        return _Panel(Card(title, knobs), width)

    def _tall_card(self, title: str, entries: list[Entry]) -> _Panel:
        """For one that stands alone beside drawings."""
        addresses = {(self.model.unit, each.number): bool(each.scale.options) for each in entries}
        knobs = {address: Dial(self.bind(address)) for address, is_list in addresses.items() if not is_list}
        lists = [self.field(address, 150) for address, is_list in addresses.items() if is_list]
        self.controls |= knobs
        return _Panel(Card(title, column((KnobGrid([*knobs.values()], 3), 1), *lists)), 4)

    def _drawn(self, drawing: Drawing, groups: list[tuple[str, list[Entry]]]) -> _Panel:
        """The drawing stands above its knobs."""

        def numbered(number: int) -> ParameterBinding:
            return self.bind((self.model.unit, number))

        graph = EqGraph(drawing.bands, numbered) if drawing.bands else TapsGraph(drawing.taps, numbered)
        self.graphs.append(graph)
        if len(groups) == 1:
            knobs, width = self._knobs(groups[0][1])
            return _Panel(Card(groups[0][0], column((graph, 2), (knobs, 1))), max(width, 5))
        cards = [self._card(*group) for group in groups]
        both = column((Card("", column(graph)), 5), (_side_by_side(cards), 3))
        return _Panel(holding(both), sum(card.width for card in cards))

    def _modulator(self, title: str, entries: list[Entry]) -> Card:
        looks = zip(entries, ("", "", "Min", "Max"), (120, 170, 64, 64), strict=True)
        fields = ((self.field((self.model.unit, each.number), width, name), width) for each, name, width in looks)
        card = Card("", row(label(title.replace("Modulator", "Mod"), "title"), *fields, gap=4))
        card.setAccessibleName(title)
        return card

    def build(self, preset: Preset) -> QLayout:
        number, self.graphs = preset.algorithms[self.model.unit], []
        entries = [entry for entry in self.entries(preset) if entry.group != OUTPUT_GROUP]
        # A long run of numbered parameters is cut where the second row begins.
        runs = groupby(entries, lambda entry: (entry.group, not entry.name and entry.number > _KNOBS_IN_A_ROW))
        groups = [(title, list(run)) for (title, _), run in runs]
        modulators = [(self._modulator(*group), 1) for group in groups if group[0] in MODULATOR_GROUPS]
        groups = [group for group in groups if group[0] not in MODULATOR_GROUPS]
        drawn = []
        for drawing in drawings_of(self.model.layouts.algorithm(number)) if number in self.model.layouts.known else ():
            drawn.append(self._drawn(drawing, [group for group in groups if group[0] in drawing.groups]))
            groups = [group for group in groups if group[0] not in drawing.groups]
        cards = [(self._tall_card if drawn and len(groups) == 1 else self._card)(*group) for group in groups]
        width = sum(card.width for card in cards)
        rows = 2 if drawn or width > _MOST_IN_ONE_ROW else 1
        panels = [*([_in_rows(cards, rows)] if cards else []), *drawn]
        if not panels:
            (words := label("This algorithm has no parameters of its own.", "dim")).setAlignment(paint.CENTRE)
            panels = [_Panel(Card("", column(words)), 1)]
        return column(scrolling(holding(column((_side_by_side(panels), 1), *[row(*modulators)] * bool(modulators)))))
