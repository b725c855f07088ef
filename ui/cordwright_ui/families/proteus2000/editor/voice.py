"""One layer's signal path: pitch, filter and amp, with the LFOs and envelopes that move them."""

from PySide6.QtWidgets import QLayout, QWidget

from cordwright.devices.proteus2000.sketches import filter_response, lfo_wave
from cordwright.devices.proteus2000.tables import cords, ids
from cordwright.devices.proteus2000.tables import preset as table
from cordwright.model.parameter import Section
from cordwright_ui.families.proteus2000.editor.layer_menu import menu_button
from cordwright_ui.families.proteus2000.models.bindings import Bindings
from cordwright_ui.families.proteus2000.models.layers import Layers
from cordwright_ui.widgets.basics import Card, Item, column, row
from cordwright_ui.widgets.binding import Forms
from cordwright_ui.widgets.controls import Knob, Selector, Toggle, knob_row
from cordwright_ui.widgets.curves import FilterGraph, WaveGraph
from cordwright_ui.widgets.envelope import EnvelopeGraph, Shape, Stage, stage_sliders
from cordwright_ui.widgets.sources import SourceDrag, SourceHandle

_SUSTAINED_STAGE = list(table.STAGES).index("Decay 2")
_SOURCES: dict[Section, Forms] = dict(
    zip((*table.LFOS, *table.ENVELOPES), (cords.LFO_1, cords.LFO_2, *cords.ENVELOPES), strict=True)
)


class VoicePage(QWidget):
    def __init__(self, bind: Bindings, layers: Layers) -> None:
        super().__init__()
        self._bind, self._layers = bind, layers
        path = row(
            (self._pitch(), 23),
            (self._filter(), 26),
            (self._amp(), 23),
            *((self._lfo(each), 19) for each in table.LFOS),
        )
        self.setLayout(column((path, 11), (row(*((self._envelope(each), 1) for each in table.ENVELOPES)), 12)))

    def _card(self, title: str, body: QLayout, *beside_title: Item) -> Card:
        return Card(title, body, *beside_title, menu_button(self._layers, title))

    def _source_card(self, section: Section, graph: QWidget, body: QLayout, *beside_title: Item) -> Card:
        """It is dragged by its title or its picture."""
        title, source, cord_maker = section.prefix, _SOURCES[section], self._bind.cord_maker
        SourceDrag(graph, cord_maker, source, title)
        card = self._card(title, body, SourceHandle(cord_maker, source, title, is_title=True), *beside_title)
        card.title.hide()
        return card

    def _knobs(self, labels: dict[int, str]) -> Item:
        return knob_row(*(Knob(self._bind(id), words) for id, words in labels.items())), 1

    def _pitch(self) -> Card:
        tuning = {ids.TRANSPOSE: "Transp.", ids.COARSE_TUNE: "Coarse", ids.FINE_TUNE: "Fine", ids.BEND_RANGE: "Bend"}
        others = {ids.GLIDE_RATE: "Glide", ids.GLIDE_CURVE: "Curve", ids.CHORUS: "Chorus", ids.CHORUS_WIDTH: "Width"}
        knobs = column(self._knobs(tuning), self._knobs(others), gap=0)
        return self._card("Pitch", knobs, None, Toggle(self._bind(ids.NON_TRANSPOSE)))

    def _filter(self) -> Card:
        kind, frequency, q = map(self._bind, table.FILTER.ids)
        graph = FilterGraph(kind, frequency, q, filter_response)
        knobs = column(Knob(frequency), Knob(q), gap=0)
        return self._card("Filter", row((graph, 5), (knobs, 2), gap=2), (Selector(kind, width=130), 1))

    def _amp(self) -> Card:
        knobs = {ids.VOLUME: "Volume", ids.PAN: "Pan", ids.START_OFFSET: "Offset", ids.START_DELAY: "Delay"}
        choices = (
            Selector(self._bind(ids.SOLO_MODE), "Solo"),
            Selector(self._bind(ids.ASSIGN_GROUP), "Group"),
            Selector(self._bind(ids.SEND), "Output"),
        )
        return self._card("Amp", column(self._knobs(knobs), *choices, gap=2), None, Toggle(self._bind(ids.LOOP)))

    def _lfo(self, section: Section) -> Card:
        rate, shape, delay, variation, sync = section.ids
        graph = WaveGraph(f"{section.prefix} wave", self._bind(shape), lfo_wave)
        graph.setToolTip(f"{graph.toolTip()} Drag it onto a control to make a cord.")
        knobs = self._knobs({rate: "Rate", delay: "Delay", variation: "Vary"})
        body = column((graph, 1), knobs, Selector(self._bind(sync), "Sync"), gap=2)
        return self._source_card(section, graph, body, (Selector(self._bind(shape), width=100), 1))

    def _envelope(self, section: Section) -> Card:
        mode, layers = section.ids[0], self._layers
        stages = [Stage(name, self._bind(mode + at), self._bind(mode + at + 1)) for name, at in table.STAGES.items()]

        def others() -> dict[int, Shape]:
            shapes: dict[int, Shape] = {}
            for layer in layers.each:
                values = layer.values(section.ids) if layer.index != layers.current and layer.has_instrument else {}
                if values.get(mode):
                    shapes[layer.index] = [
                        (values.get(mode + at, 0), values.get(mode + at + 1, 0)) for at in table.STAGES.values()
                    ]
            return shapes

        unused = "The instrument's own envelope is in use.\nChoose Time or Tempo to shape your own."
        graph = EnvelopeGraph(section.prefix, stages, _SUSTAINED_STAGE, others, unused)
        shaping = {ids.INSTRUMENT, *section.ids}
        self._bind.preset.changed.connect(
            lambda changed: graph.update() if changed is None or any(id in shaping for id, _ in changed) else None
        )
        names, rates, levels = zip(*stages, strict=True)
        grid = stage_sliders([name[0] + name[-1] for name in names], {"Rate": rates, "Level": levels})
        repeat = [Toggle(self._bind(id)) for id in section.ids[1 + 2 * len(stages) :]]
        return self._source_card(
            section, graph, column((graph, 1), grid, gap=1), None, *repeat, Selector(self._bind(mode), width=68)
        )
