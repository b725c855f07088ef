"""Ties controls to a preset's parameters, whose values may be unknown."""

from bisect import bisect_left

from cordwright.devices.dp4 import config
from cordwright.devices.dp4.algorithms import ALGORITHM, CATEGORIES, SECOND_HALVES, algorithm
from cordwright.devices.dp4.layout import UNKNOWN_TEXT, Address
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.naming import parameter_title
from cordwright.devices.dp4.preset import UNIT_LETTERS, Preset
from cordwright.devices.dp4.scale import Scale
from cordwright.model.parameter import Limits, Option, numbered
from cordwright_ui.families.dp4.model import PresetModel
from cordwright_ui.widgets.binding import Binding, State

UNKNOWN = 1 << 20
"""Stands for the value while it is not known. No parameter can have it."""
_WORD = range(-0x8000, 0x10000)
_RAW = "raw "
_KILO = {"kHz": "Hz"}
_ALGORITHMS = tuple(
    Option(number, algorithm(number).name, category)
    for number, category in CATEGORIES.items()
    if number not in SECOND_HALVES
)


class ParameterBinding(Binding):
    """It holds while its unit has the same algorithm, or the config the same number of sources."""

    def __init__(self, model: PresetModel, address: Address, label: str, scale: Scale) -> None:
        super().__init__(address[1])
        self.address, self._model, self._label = address, model, label
        self._has_place = model.layouts.value(model.shown, address) is not None
        # Until the unit has been asked, nothing bears out the table's terms, so its numbers are raw.
        self._scale = scale if self._has_place else scale._replace(unit=None)
        self._options = numbered(*scale.options, start=scale.minimum)
        self._name = parameter_title(model.shown, address, model.layouts)

    @property
    def state(self) -> State:
        value, group = self._model.value(self.address), self.address[0]
        limits = Limits(self._scale.minimum, self._scale.maximum, 0, bool(self.hindrance))
        shown, text = (UNKNOWN, UNKNOWN_TEXT) if value is None else (value, self.text(value))
        return State(shown, text, self._label, self._name, limits, None if group == CONFIG_GROUP else group)

    @property
    def hindrance(self) -> str:
        return self._model.hindrance(self.address)

    def text(self, value: int) -> str:
        """A number that the unit would show as another is marked."""
        return _RAW * (self._is_raw and self._has_place) + self._scale.text(value)

    @property
    def _is_raw(self) -> bool:
        return self._scale.unit is None and bool(self._scale.shown)

    def _amount_of(self, value: int) -> float | None:
        amount = self._scale.amount(value)
        return amount and amount * (1000 if self._scale.unit in _KILO else 1)

    def amount(self, unit: str) -> float | None:
        """Its value in that unit, such as "Hz"; None unless it is known to be so."""
        value, own = self._model.value(self.address), self._scale.unit
        return None if value is None or _KILO.get(own or "", own) != unit else self._amount_of(value)

    def set_amount(self, amount: float, gesture: object) -> None:
        """To the nearest that it can take."""
        values = range(self._scale.minimum, self._scale.maximum + 1)
        above = bisect_left(values, amount, key=lambda value: self._amount_of(value) or 0)
        near = values[max(0, above - 1) : above + 1]
        nearest = min(near, key=lambda value: abs((self._amount_of(value) or 0) - amount))
        if self._amount_of(nearest) != self._amount_of(self.state.value):  # several values can be shown alike
            self.set(nearest, gesture)

    def set(self, value: int, gesture: object = None) -> None:
        if value != UNKNOWN:
            self._model.set_value(self.address, value, gesture)

    def step(self, steps: int, gesture: object = None, start: int | None = None) -> None:
        """From a value that is not known, the first step would be a jump."""
        if self.state.value != UNKNOWN:
            super().step(steps, gesture, start)
        elif steps:
            how = "Choose from its list" if self._options else "Type a value"
            remedy = self.hindrance or f"{how} to set it anyway."
            self._model.tell(f"{self._name} is not known, so turning it would make the sound jump. {remedy}")

    def take_back(self, gesture: object) -> None:
        self._model.take_back(gesture)

    def options(self) -> tuple[Option, ...]:
        return self._options

    def parse(self, typed: str) -> int | None:
        """With no place its range is a guess, so it takes any number that the message can carry."""
        if self._has_place:
            return self._scale.parse(typed.removeprefix(_RAW))
        try:
            return int(typed) if int(typed) in _WORD else None
        except ValueError:
            return self._scale.parse(typed) if self._options else None

    def help(self) -> str:
        model, scale = self._model, self._scale
        why = model.layouts.why_no_place(model.shown, self.address)
        lines = (
            f"Parameter {self.address[1]:02}.",
            f"This is the raw value. The unit shows it as {scale.shown}." * self._is_raw,
            f"It {why.reason}, so it cannot be read." if why else "",
            "It is not known until its algorithm has been learnt." * (not self._has_place and not why),
        )
        return "\n".join(filter(None, lines))


class AlgorithmBinding(ParameterBinding):
    def __init__(self, model: PresetModel, unit: int) -> None:
        super().__init__(model, (unit, ALGORITHM), "Algorithm", Scale("", 0, max(CATEGORIES)))
        is_paired = unit % 2 == 0 and model.shown.type.units > 1
        self._options = tuple(each for each in _ALGORITHMS if is_paired or each.value not in SECOND_HALVES.values())

    def text(self, value: int) -> str:
        return algorithm(value).title

    def parse(self, typed: str) -> int | None:
        wanted = typed.strip().casefold()
        named = (
            each for each in self._options if wanted == str(each.value) or each.label.casefold().startswith(wanted)
        )
        return next((each.value for each in named if wanted), None)


class HeardOnBinding(Binding):
    """Which of the unit's four plays a 1-unit or 2-unit preset. It is no part of the preset."""

    def __init__(self, model: PresetModel) -> None:
        super().__init__()
        self._model, size = model, model.shown.type.units
        self._options = tuple(Option(n, " and ".join(UNIT_LETTERS[n : n + size])) for n in range(0, 4, size))

    @property
    def state(self) -> State:
        first = self._model.placed(self._model.shown).units[0]
        text = next((each.label for each in self._options if each.value == first), "")
        return State(first, text, "Heard on", "The unit that plays this preset", Limits(0, 3, 0))

    def set(self, value: int, gesture: object = None) -> None:
        if value != self.state.value:
            self._model.hear_on(value)

    def options(self) -> tuple[Option, ...]:
        return self._options

    def parse(self, typed: str) -> int | None:
        return next((each.value for each in self._options if typed.strip().upper()[:1] in each.label.split()), None)


def bind(model: PresetModel, address: Address, label: str = "") -> ParameterBinding:
    (group, number), preset = address, model.shown
    if group == CONFIG_GROUP:
        setting = config.settings(preset.sources)[number]
        return ParameterBinding(model, address, label or setting.name, setting.scale)
    if (entry := model.layouts.entry(preset, address)) is None:
        return AlgorithmBinding(model, group)
    return ParameterBinding(model, address, label or entry.name or f"{number:02}", entry.scale)


def unit_addresses(model: PresetModel, preset: Preset) -> list[Address]:
    return [
        (unit, number)
        for unit, chosen in enumerate(preset.algorithms)
        for number in range(len(model.layouts.algorithm(chosen).parameters) + 1)
    ]
