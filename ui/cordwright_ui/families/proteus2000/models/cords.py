"""The patchcords of one layer, or the preset's own."""

from collections.abc import Iterable, Sequence

from PySide6.QtCore import QObject, Signal

from cordwright.devices.proteus2000.cord_routes import acting, cord_values
from cordwright.devices.proteus2000.tables import cords as table
from cordwright.devices.proteus2000.tables.preset import LAYER_CORDS, PRESET_CORDS
from cordwright.model.cord import Cord
from cordwright.model.parameter import Address
from cordwright_ui.families.proteus2000.models.preset import PresetModel

_AMOUNT_OF_A_NEW_CORD = 50


class CordModel(QObject):
    changed = Signal()

    def __init__(self, preset: PresetModel, layer: int | None) -> None:
        super().__init__(preset)
        self.layer = layer
        self.sections = PRESET_CORDS if layer is None else LAYER_CORDS
        self._preset = preset
        self._addresses = [[Address(id, layer) for id in section.ids] for section in self.sections]
        self._all_addresses = frozenset(address for cord in self._addresses for address in cord)
        self.cords: list[Cord] = []
        self._values: tuple[int, ...] = ()
        self._follow(None)
        preset.changed.connect(self._follow)

    def _follow(self, addresses: frozenset[Address] | None) -> None:
        if addresses is None or addresses & self._all_addresses:
            shown = self._preset.shown
            held = sum(cord[-1] in shown for cord in self._addresses)
            self._values = flat = cord_values(shown, self.layer)[: 3 * held]
            self.cords = list(map(Cord, range(held), flat[::3], flat[1::3], flat[2::3]))
            self.changed.emit()

    def connected(self) -> list[Cord]:
        return [cord for cord in self.cords if table.OFF not in (cord.source, cord.destination)]

    def effective(self) -> Sequence[Cord]:
        """A cord with no amount still acts if another cord moves its amount."""
        return acting(self._values)

    def free(self) -> set[int]:
        """Cords that join nothing, and whose amount no other cord is aimed at."""
        taken = {cord.number for cord in self.connected()}
        aimed_at = {cord.destination - table.FIRST_CORD_AMOUNT for cord in self.connected()}
        return {cord.number for cord in self.cords} - taken - aimed_at

    def end_names(self, cord: Cord) -> tuple[str, str]:
        source, destination, _ = self.sections[cord.number].parameters
        return source.text(cord.source), destination.text(cord.destination)

    def values(self, number: int, values: Iterable[int | None]) -> dict[Address, int]:
        """Source, destination and amount by address; None leaves one as it is."""
        return {at: value for at, value in zip(self._addresses[number], values, strict=True) if value is not None}


class Cords:
    """All five sets. Changes to a layer's set go to every layer that is edited together with it."""

    def __init__(self, preset: PresetModel) -> None:
        self.of = {layer: CordModel(preset, layer) for layer in (None, 0, 1, 2, 3)}
        self._preset = preset

    def first_free(self, layers: Sequence[int | None]) -> int | None:
        """In all of these layers. One that is half set up is taken last."""
        free = set.intersection(*(self.of[layer].free() for layer in layers))
        return min(free, key=lambda n: (any(any(self.of[each].cords[n][1:3]) for each in layers), n), default=None)

    def add(self, layers: Sequence[int | None], source: int, destination: int) -> int | None:
        """The new cord's number; None if there is no cord that is free in all of these layers."""
        number = self.first_free(layers)
        if number is not None:
            self.write(layers, number, (source, destination, _AMOUNT_OF_A_NEW_CORD), "Add Cord")
        return number

    def write(
        self,
        layers: Iterable[int | None],
        number: int,
        values: tuple[int | None, ...],
        text: str,
        gesture: object = None,
    ) -> None:
        changes = {at: value for layer in layers for at, value in self.of[layer].values(number, values).items()}
        self._preset.edit(changes, text, gesture)
