"""A setup, arp pattern, program map or tuning being edited, with its undo history."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack

from cordwright.devices.proteus2000 import objects
from cordwright.devices.proteus2000.protocol.messages import NameKind, Slot
from cordwright.devices.proteus2000.tables.side_effects import side_effects
from cordwright.model.parameter import Address, Option, Parameter
from cordwright.model.patch import Patch
from cordwright_ui.models.catalogue import catalogue_state, find_in_catalogue
from cordwright_ui.models.connection import Connection
from cordwright_ui.models.undo import Edit, take_back
from cordwright_ui.widgets.binding import Binding, State


class Document(QObject):
    changed = Signal(object)
    """The addresses that changed, or None when another has been opened."""

    def __init__(self, patch: Patch, connection: Connection) -> None:
        super().__init__()
        self.history = QUndoStack(self)
        self.connection = connection
        self.patch = self.stored = patch
        self.values = objects.values_of(patch)
        self.title = "New"
        self._bindings: list[ValueBinding] = []
        connection.names.reloaded.connect(self._refresh_names)
        connection.names.learnt.connect(self._refresh_names)

    @property
    def modified(self) -> bool:
        return self.patch.data != self.stored.data

    def open(self, patch: Patch, title: str) -> None:
        self.history.clear()
        self.patch = self.stored = patch
        self.values, self.title = objects.values_of(patch), title
        self.refresh(self._bindings)
        self.changed.emit(None)

    def now_stored(self, patch: Patch, title: str) -> None:
        self.stored, self.title = patch, title
        self.changed.emit(frozenset())

    def edit(self, values: Mapping[Address, int], text: str, gesture: object = None) -> None:
        self.replace(objects.with_values(self.patch, values), text, gesture)

    def replace(self, patch: Patch, text: str, gesture: object = None) -> None:
        if patch.data != self.patch.data:
            self.history.push(Edit(self._become, self.patch, patch, text, gesture))

    def _become(self, patch: Patch) -> None:
        before, self.patch, self.values = self.values, patch, objects.values_of(patch)
        changed = frozenset(address for address, value in self.values.items() if before.get(address) != value)
        parts = {address.part for address in changed}
        self.refresh([binding for binding in self._bindings if binding.address.part in parts])
        self.changed.emit(changed)

    def bind(
        self, parameter: Parameter, part: int | Callable[[], int] | None = None, place: str = ""
    ) -> "ValueBinding":
        return self.add(ValueBinding(self, parameter, part, place))

    def add(self, binding: "ValueBinding") -> "ValueBinding":
        self._bindings.append(binding)
        return binding

    @staticmethod
    def refresh(bindings: "list[ValueBinding]") -> None:
        for binding in bindings:
            binding.refresh()

    def _refresh_names(self, kind: NameKind | None = None, _rom: int = 0, number: int | None = None) -> None:
        self.refresh(
            [each for each in self._bindings if each.parameter.catalogue and number in (None, each.state.value)]
        )


class ValueBinding(Binding):
    def __init__(
        self, document: Document, parameter: Parameter, part: int | Callable[[], int] | None, place: str
    ) -> None:
        """``place`` names its channel, step or key."""
        super().__init__(parameter.id, *[parameter.governor or 0] * bool(parameter.catalogue))
        self.parameter = parameter
        self._document, self._part, self._place = document, part, place
        self._state = self._work_out()

    @property
    def state(self) -> State:
        return self._state

    @property
    def address(self) -> Address:
        return Address(self.parameter.id, self._part() if callable(self._part) else self._part)

    @property
    def kind(self) -> NameKind:
        return NameKind[self.parameter.catalogue.upper()]

    @property
    def governing(self) -> int:
        return self._document.values.get(Address(self.parameter.governor or 0, self.address.part), 0)

    def refresh(self) -> None:
        before, self._state = self._state, self._work_out()
        if before != self._state:
            self.changed.emit()

    def _work_out(self) -> State:
        parameter, values, governing = self.parameter, self._document.values, self.governing
        value = values.get(self.address, parameter.default)
        state = State(
            value, parameter.text(value, governing), parameter.name, f"{parameter.full_name} {self._place}".strip(),
            parameter.limits, present=self.address in values,
            heeded=parameter.applies(governing) if parameter.applies else True,
        )  # fmt: skip
        return catalogue_state(state, parameter, governing, self._document.connection) if parameter.catalogue else state

    def set(self, value: int, gesture: object = None) -> None:
        if value != self._state.value:
            self._write({**side_effects(self.parameter.id, value), self.parameter.id: value}, gesture)

    def set_slot(self, slot: Slot, gesture: object = None) -> None:
        self._write(dict(zip(self.ids, slot, strict=True)), gesture)

    def _write(self, values: dict[int, int], gesture: object) -> None:
        changes = {Address(id, self.address.part): value for id, value in values.items()}
        self._document.edit(changes, self.parameter.full_name, gesture)

    def take_back(self, gesture: object) -> None:
        take_back(self._document.history, gesture)

    def options(self) -> tuple[Option, ...]:
        return self.parameter.options

    def parse(self, typed: str) -> int | None:
        if self.parameter.catalogue:
            return find_in_catalogue(typed, self._state, self.kind, self.governing, self._document.connection)
        return self.parameter.parse(typed, self.governing)

    def help(self) -> str:
        return self.parameter.help
