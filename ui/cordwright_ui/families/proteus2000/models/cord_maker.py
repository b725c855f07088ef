"""Making cords, and setting their amounts, from the controls that they move."""

from collections.abc import Callable, Sequence

from cordwright.devices.proteus2000.cord_routes import destination_of, targets
from cordwright.devices.proteus2000.modulation import reach
from cordwright.devices.proteus2000.new_cords import amount_after, first_setting
from cordwright.devices.proteus2000.protocol.preset import Preset
from cordwright.devices.proteus2000.tables.cords import CONTROLLER_SOURCES, OFF
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.events import Event
from cordwright.model.cord import Cord
from cordwright.model.parameter import Address, Option
from cordwright_ui.families.proteus2000.models.cords import Cords
from cordwright_ui.families.proteus2000.models.layers import Layers
from cordwright_ui.families.proteus2000.models.modulation import PARTS, Modulation
from cordwright_ui.families.proteus2000.models.preset import PresetModel
from cordwright_ui.widgets.binding import Forms

Parts = Sequence[int | None]
"""The layers that an edit goes to, with the one that is shown first; or None alone, for the preset's own cords."""


class CordMaker:
    def __init__(
        self,
        preset: PresetModel,
        layers: Layers,
        cords: Cords,
        modulation: Modulation,
        options: Callable[[int], Sequence[Option]],
    ) -> None:
        """``options`` gives those of a parameter that the unit has."""
        self.said: Event[str, bool] = Event()
        """What came of a drop, and whether that is a warning."""
        self._preset, self._layers, self._cords, self._modulation = preset, layers, cords, modulation
        self._options = options
        self._last_joined: Forms = ()
        self._pointed_at: Forms = ()
        self._carried: Forms = ()
        self._range_drag: tuple[object, Cord, Preset] | None = None
        preset.changed.connect(lambda _changed: self._pointed_at and self.light_moved(self._pointed_at))

    @property
    def edited_layers(self) -> Parts:
        return [self._layers.current, *sorted(self._layers.selected - {self._layers.current})]

    def _ends(self, part: int | None, end: int) -> list[Option]:
        return [each for each in self._options(self._cords.of[part].sections[0].ids[end]) if each.value != OFF]

    def sources(self, part: int | None) -> Sequence[Option]:
        return self._ends(part, 0) if self._cords.of[part].cords else ()

    def destinations(self) -> Sequence[Option]:
        return self._ends(self._layers.current, 1)

    def light_moved(self, source: Forms) -> None:
        self._pointed_at = source
        if not self._carried:
            self._modulation.light(self._modulation.moved_by(source))

    def light_destinations(self, source: Forms) -> None:
        self._carried = source
        if not source:
            self.light_moved(self._pointed_at)
            return
        parts = [part for part in PARTS if any(each.value in source for each in self.sources(part))]
        ends = ((part, end.value) for part in parts for end in self._ends(part, 1))
        self._modulation.light({Address(id, part) for part, end in ends for id in targets(part).get(end, ())})

    def join_to(self, source: Forms, destination: int) -> None:
        self.join(self.edited_layers, source, destination)

    def _twin(self, part: int | None, source: Forms, destination: int) -> Cord | None:
        cords = self._cords.of[part].cords
        twins = [cord for cord in cords if cord.source in source and cord.destination == destination]
        return max(twins, key=lambda cord: abs(cord.amount), default=None)

    def _resting_share(self, part: int | None, destination: int) -> float:
        if not (ids := targets(part).get(destination)):
            return 0
        parameter = PRESET[ids[0]]
        return (self._modulation.rest(parameter.id, part) - parameter.minimum) / (parameter.maximum - parameter.minimum)

    def join(self, parts: Parts, source: Forms, destination: int) -> None:
        """One step to undo. A cord that is there already is used, and given an amount if it does nothing."""
        self._preset.compare(False)
        changes: dict[Address, int] = {}
        told: list[str] = []
        for part in parts:
            model, twin = self._cords.of[part], self._twin(part, source, destination)
            number = twin.number if twin else self._cords.first_free([part])
            if number is None:
                whose = "the preset" if part is None else f"layer {part + 1}"
                self.said.emit(f"All {len(model.cords)} cords of {whose} are in use. Remove one under Cords.", True)
                return
            forms = (twin.source,) if twin else source
            form, amount = first_setting(forms, part, destination, self._resting_share(part, destination))
            is_acting = twin in model.effective()
            if not is_acting:
                changes |= model.values(number, (form, destination, amount))
            names = " to ".join(model.end_names(Cord(number, form, destination, amount)))
            told.append(f"Cord {number + 1} {'already' if is_acting else 'now'} joins {names}.")
        self._last_joined = source
        self._preset.edit(changes, "Add Cord")
        self.said.emit(told[0], False)

    def range_cord(self, id: int, part: int | None) -> Cord | None:
        """The one whose amount a drag of the range sets: from the source last dropped, or else the strongest."""
        moved, shown, knobs = self._modulation.of[part].get(id), self._preset.shown, self._modulation.knobs

        def rank(cord: Cord) -> tuple[bool, bool, float]:
            size = abs(reach(shown, part, cord.number, knobs))
            return cord.source in self._last_joined, size > 0 and cord.source not in CONTROLLER_SOURCES.values(), size

        return max((self._cords.of[part].cords[n] for n in moved.cords), key=rank) if moved else None

    def move_range(self, id: int, parts: Parts, steps: float, gesture: object) -> str:
        """By so many of the parameter's steps from where the gesture found it. It gives the amount, in words."""
        if not self._preset.may_edit(gesture):
            return ""
        if self._range_drag is None or self._range_drag[0] is not gesture:
            if (found := self.range_cord(id, parts[0])) is None:
                return ""
            self._range_drag = (gesture, found, self._preset.preset)
        (_, cord, start), knobs = self._range_drag, self._modulation.knobs
        changes: dict[Address, int] = {}
        for part in parts:
            if each := cord if part == parts[0] else self._twin(part, (cord.source,), cord.destination):
                (address,) = self._cords.of[part].values(each.number, (None, None, 0))
                changes[address] = amount_after(start, part, each.number, steps, knobs)
        self._preset.edit(changes, f"Cord {cord.number + 1} amount", gesture)
        model = self._cords.of[parts[0]]
        amount = f"{model.cords[cord.number].amount:+d}"
        self.said.emit(f"Cord {cord.number + 1}, {' to '.join(model.end_names(cord))}: {amount}", False)
        return amount


class CordDestination:
    """One control's part in it."""

    def __init__(self, cord_maker: CordMaker, id: int, parts: Callable[[], Parts]) -> None:
        self._cord_maker, self._id, self._parts = cord_maker, id, parts

    def sources(self) -> Sequence[Option]:
        return self._cord_maker.sources(self._parts()[0])

    def join(self, source: Forms) -> None:
        self._cord_maker.join(self._parts(), source, destination_of(self._id) or OFF)

    def move_range(self, steps: float, gesture: object) -> str:
        return self._cord_maker.move_range(self._id, self._parts(), steps, gesture)
