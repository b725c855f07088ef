"""Ties controls to parameters of the preset, by ID."""

import re
from collections import defaultdict
from collections.abc import Iterable
from functools import cache

from PySide6.QtCore import QObject, Signal

from cordwright.devices.proteus2000.cord_routes import destination_of
from cordwright.devices.proteus2000.modulation import span
from cordwright.devices.proteus2000.protocol.messages import NameKind, Slot
from cordwright.devices.proteus2000.protocol.preset import Preset
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.devices.proteus2000.tables.side_effects import side_effects
from cordwright.model.parameter import Address, Limits, Option
from cordwright_ui.editing.patch_document import ValueBinding
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.models.catalogue import catalogue_state, find_in_catalogue
from cordwright_ui.families.proteus2000.models.cord_maker import CordDestination, CordMaker, Parts
from cordwright_ui.families.proteus2000.models.cords import Cords
from cordwright_ui.families.proteus2000.models.layers import Layers
from cordwright_ui.families.proteus2000.models.modulation import Modulation
from cordwright_ui.families.proteus2000.models.preset import PresetModel
from cordwright_ui.widgets.binding import State, Swing

_LARGE_NUMBER = re.compile(r"\d{3,}(?= Hz)")


@cache
def _options(id: int, limits: Limits, member: int, has_sixteen_knobs: bool) -> tuple[Option, ...]:
    in_range = (option for option in PRESET[id].options if limits.holds(option.value))
    return tuple(each for each in in_range if not models.lacks_option(member, has_sixteen_knobs, id, each.value))


class Bindings(QObject):
    modulation_wanted = Signal(object, object)
    """A layer (None for the preset's own cords), and the numbers of the cords to show."""

    def __init__(self, preset: PresetModel, layers: Layers, cords: Cords, connection: Proteus2000Connection) -> None:
        super().__init__()
        self.preset, self.layers, self.cords, self.connection = preset, layers, cords, connection
        self._made: dict[tuple[int, int | None], ParameterBinding] = {}
        self._watching: defaultdict[int, list[ParameterBinding]] = defaultdict(list)
        self.modulation = Modulation(preset)
        self.cord_maker = CordMaker(preset, layers, cords, self.modulation, self.options)
        self.modulation.changed.connect(self._refresh)
        preset.changed.connect(self._values_changed)
        layers.selection_changed.connect(self._refresh_all)
        connection.changed.connect(self._refresh_all)
        connection.limits.learnt.connect(lambda id: self._refresh([id]))
        connection.names.reloaded.connect(self._refresh_all)
        connection.names.learnt.connect(self._name_learnt)

    def __call__(self, id: int, layer: int | None = None) -> "ParameterBinding":
        """With no layer given, a layer's parameter follows the selection."""
        if (id, layer) not in self._made:
            kind = CatalogueBinding if PRESET[id].catalogue else ParameterBinding
            self._made[id, layer] = binding = kind(self, id, layer)
            for watched in filter(None, (id, PRESET[id].governor)):
                self._watching[watched].append(binding)
        return self._made[id, layer]

    def unit_has(self, address: Address) -> bool:
        client = self.connection.client
        if client is None or client.layout is None:
            return True
        return client.layout.has(address) and not models.lacks_parameter(client.identity.member, address.id)

    def options(self, id: int) -> tuple[Option, ...]:
        """Those of the table that the unit has."""
        client = self.connection.client
        member = client.identity.member if client else 0
        return _options(id, self.connection.limits(id), member, self.unit_has(Address(models.LAST_KNOB)))

    def _values_changed(self, addresses: frozenset[Address] | None) -> None:
        moved = self.modulation.follow(addresses)
        if addresses is None:
            self._refresh_all()
        else:
            self._refresh(moved | {id for id, _ in addresses})

    def _name_learnt(self, kind: NameKind, rom: int, number: int) -> None:
        for binding in self._made.values():
            if isinstance(binding, CatalogueBinding) and (binding.kind, binding.state.value) == (kind, number):
                binding.refresh()

    def _refresh(self, ids: Iterable[int]) -> None:
        for id in ids:
            for binding in self._watching.get(id, ()):
                binding.refresh()

    def _refresh_all(self) -> None:
        for binding in list(self._made.values()):
            binding.refresh()


class ParameterBinding(ValueBinding):
    """It adds the unit's own limits, the cords, and layers that are edited together."""

    def __init__(self, bindings: Bindings, id: int, layer: int | None) -> None:
        self._bindings, self._layer = bindings, layer
        self._gesture_start: tuple[object, Preset] = (None, bindings.preset.preset)
        super().__init__(bindings.preset, PRESET[id], lambda: self.part)
        if destination_of(id) is not None:
            self.destination = CordDestination(bindings.cord_maker, id, self._edited_parts)

    def _edited_parts(self) -> Parts:
        follows_selection = self._layer is None and self.part is not None
        return self._bindings.cord_maker.edited_layers if follows_selection else [self.part]

    @property
    def part(self) -> int | None:
        if not self.parameter.section.per_part:
            return None
        return self._bindings.layers.current if self._layer is None else self._layer

    def _work_out(self) -> State:
        parameter, bindings, part, plain = self.parameter, self._bindings, self.part, super()._work_out()
        limits = bindings.connection.limits(parameter.id)
        moved, swing = bindings.modulation.of[part].get(parameter.id), None
        if moved and span(part, destination_of(parameter.id) or 0):
            swing = Swing(round(moved.low), round(moved.rest), round(moved.high), self._text(moved.rest))
        return State(
            plain.value,
            plain.text,
            parameter.names.get(self.governing, parameter.name),
            parameter.full_name if part is None else f"Layer {part + 1} {parameter.full_name}",
            limits,
            part,
            present=plain.present and bindings.unit_has(self.address),
            heeded=plain.heeded,
            modulated=moved is not None,
            swing=swing,
            lit=(parameter.id, part) in bindings.modulation.lit,
            warning="" if parameter.knows(plain.value) or limits != parameter.limits else _UNUSUAL,
        )

    def _text(self, value: float) -> str:
        """An estimate does not deserve four figures."""
        text = self.parameter.text(round(value), self.governing)
        return _LARGE_NUMBER.sub(lambda found: f"{float(f'{int(found[0]):.2g}'):.0f}", text)

    def set(self, value: int, gesture: object = None) -> None:
        """Also the value that it has, which other selected layers may not."""
        self._write({self.parameter.id: value}, gesture)

    def _write(self, values: dict[int, int], gesture: object) -> None:
        bindings = self._bindings
        if self._state.limits.read_only or not self._state.present or not bindings.preset.may_edit(gesture):
            return
        changes: dict[Address, int] = {}
        for part in self._edited_parts():
            for id, value in values.items():
                # As on the unit's own panel, a new effect brings its own settings.
                if bindings.preset.preset.get(Address(id, part)) != value:
                    changes |= {Address(other, part): setting for other, setting in side_effects(id, value).items()}
            changes |= {Address(id, part): self._for_part(id, part, value, gesture) for id, value in values.items()}
        bindings.preset.edit(changes, self.parameter.full_name, gesture)

    def _for_part(self, id: int, part: int | None, value: int, gesture: object) -> int:
        """Layers edited together keep their distances in a drag; a choice or a typed value is the same for all."""
        if part == self.part or gesture is None or self.parameter.options or self.parameter.catalogue:
            return value
        if self._gesture_start[0] is not gesture:
            self._gesture_start = (gesture, self._bindings.preset.preset)
        start = self._gesture_start[1]
        moved = value - start.get(Address(id, self.part))
        return self._state.limits.clip(start.get(Address(id, part)) + moved) if moved else start.get(Address(id, part))

    def options(self) -> tuple[Option, ...]:
        return self._bindings.options(self.parameter.id) if self.parameter.options else ()

    def duration(self) -> str:
        return self._bindings.modulation.duration(self.parameter.id, self.part)

    def _cord_numbers(self) -> tuple[int, ...]:
        moved = self._bindings.modulation.of[self.part].get(self.parameter.id)
        return moved.cords if moved else ()

    def help(self) -> str:
        model, swing = self._bindings.cords.of[self.part], self._state.swing
        lines = [self.parameter.help, (time := self.duration()) and f"Time: {time}"]
        if swing:
            lines.append(f"At rest: about {swing.rest_text}")
            lines.append(f"Range: about {self._text(swing.low)} to {self._text(swing.high)}" * (swing.low < swing.high))
        dragged = swing and self._bindings.cord_maker.range_cord(self.parameter.id, self.part)
        for cord in (model.cords[number] for number in self._cord_numbers()):
            how = " (drag the range, or press < or >)" * (cord == dragged)
            lines.append(f"Cord {cord.number + 1}: {model.end_names(cord)[0]} {cord.amount:+d}{how}")
        return "\n".join(filter(None, lines))

    def show_modulation(self) -> None:
        self._bindings.modulation_wanted.emit(self.part, set(self._cord_numbers()))


_UNUSUAL = "This is outside the documented values. It is kept as it is unless you change it."


class CatalogueBinding(ParameterBinding):
    """A number in a ROM's list, together with that ROM."""

    def __init__(self, bindings: Bindings, id: int, layer: int | None) -> None:
        self.kind = NameKind[PRESET[id].catalogue.upper()]
        super().__init__(bindings, id, layer)
        self.ids = (id, self.parameter.governor or 0)

    def _work_out(self) -> State:
        return catalogue_state(super()._work_out(), self.parameter, self.governing, self._bindings.connection)

    def set_slot(self, slot: Slot, gesture: object = None) -> None:
        self._write({self.ids[1]: slot.rom, self.ids[0]: slot.number}, gesture)

    def set(self, value: int, gesture: object = None) -> None:
        self.set_slot(Slot(value, self.governing), gesture)

    def parse(self, typed: str) -> int | None:
        return find_in_catalogue(typed, self._state, self.kind, self.governing, self._bindings.connection)

    def help(self) -> str:
        return f"From {models.rom_title(self.governing)}."
