"""A sound, as scripts see it."""

from collections.abc import Iterable

from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.model.anatomy import Anatomy, Values
from cordwright.model.parameter import Address, Parameter
from cordwright.model.patch import Patch, in_quotes
from cordwright.scripting import checks
from cordwright.scripting.places import address_of, layer_index, named
from cordwright.tools import mixing
from cordwright.tools.batch_scales import quantity, scale_of
from cordwright.tools.presets import anatomy_of


class Sound:
    """A preset, or anything else that a unit stores. It never changes: each ``with_`` method returns a new one.

    Sounds come from ``read``, ``demo_sounds`` and the tools. Two are equal if their bytes are. Layers count from 1.
    """

    __slots__ = ("_patch", "_values")

    def __init__(self, _patch: Patch, /) -> None:
        self._patch = checks.of_kind("A Sound's content", _patch, Patch, "a file to cordwright.read() instead")
        self._values: Values | None = None

    def __repr__(self) -> str:
        return f"<Sound {self.name!r}, {self.family} {self.kind}{'' if self.number is None else f' {self.number}'}>"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Sound) and self.data == other.data

    def __hash__(self) -> int:
        return hash(self.data)

    @property
    def family(self) -> str:
        """One of "proteus2000", "proteus1", "dp4" and "yamaha"."""
        return self._patch.family

    @property
    def kind(self) -> str:
        """Such as "preset", "setup" or "arp"."""
        return self._patch.kind

    @property
    def number(self) -> int | None:
        """The slot that its SysEx is addressed to. The edit buffer is -1; some kinds have None."""
        return self._patch.number

    @property
    def name(self) -> str:
        return self._patch.name

    @property
    def data(self) -> bytes:
        """Its SysEx."""
        return self._patch.data

    @property
    def layers(self) -> tuple[int, ...]:
        """Those that have an instrument."""
        anatomy, values = self._opened()
        return tuple(layer + 1 for layer in anatomy.sounding_layers(values))

    def values(self, *, layer: int | None = None) -> dict[str, int]:
        """The raw values of one layer, or of the preset itself, by name."""
        anatomy, values = self._opened()
        places = named(anatomy, None if layer is None else layer_index(anatomy, layer))
        return {name: values[at] for name, at in places.items() if at in values}

    def value(self, parameter: str | int, *, layer: int | None = None) -> int:
        """The raw value of a parameter, given by name or ID."""
        return self._opened()[1][self._address(parameter, layer)]

    def text(self, parameter: str | int, *, layer: int | None = None) -> str:
        """The value in the unit's terms, such as "-6 dB"."""
        anatomy, values = self._opened()
        return anatomy.text(values, self._address(parameter, layer))

    def with_value(self, parameter: str | int, value: int | str, *, layer: int | None = None) -> "Sound":
        """An int is the raw value. A str is in the unit's terms, and gives the nearest step."""
        (anatomy, values), at = self._opened(), self._address(parameter, layer)
        row, governing = anatomy.table[at.id], anatomy.governing(values, at)
        raw = _parsed(row, value, governing) if isinstance(value, str) else checks.whole(row.full_name, value)
        if raw is None or not (row.knows(raw) or raw == values[at]):
            raise checks.wrong(anatomy.place_name(at), value, _allowed(row, governing))
        return Sound(anatomy.with_values(self._patch, {at: raw}))

    def with_name(self, name: str) -> "Sound":
        family = FAMILIES[self.family]
        if not (length := family.name_length(self._patch)):
            raise CordwrightError(
                f"{in_quotes(self.name)} ({self.kind}) has no name of its own to change. Keep it as it is."
            )
        if not (isinstance(name, str) and name.isascii() and name.isprintable() and len(name) <= length):
            raise checks.wrong("The name", name, f"up to {length} characters of plain ASCII")
        return Sound(family.renamed(self._patch, name))

    def with_layer(self, layer: int, source: "Sound", source_layer: int) -> "Sound":
        """With one of ``source``'s layers in the place of its own."""
        return Sound(mixing.with_layer(self._patch, self._index(layer), patch_of(source), self._index(source_layer)))

    def without_layer(self, layer: int) -> "Sound":
        return Sound(mixing.without_layer(self._patch, self._index(layer)))

    def with_cords(self, source: "Sound", *, layer: int | None = None, source_layer: int | None = None) -> "Sound":
        """With ``source``'s preset cords or, given ``layer``, a layer's: the same one, unless ``source_layer``."""
        ends = (layer, layer if source_layer is None else source_layer)
        to, start = (None if each is None else self._index(each) for each in ends)
        return Sound(mixing.with_cords(self._patch, to, patch_of(source), start))

    def with_effects(self, source: "Sound") -> "Sound":
        return Sound(mixing.with_effects(self._patch, patch_of(source)))

    def _opened(self) -> tuple[Anatomy, Values]:
        anatomy = anatomy_of([self._patch])
        if self._values is None:
            self._values = anatomy.values(self._patch)
        return anatomy, self._values

    def _index(self, layer: int) -> int:
        return layer_index(anatomy_of([self._patch]), layer)

    def _address(self, parameter: str | int, layer: int | None) -> Address:
        anatomy, values = self._opened()
        if (at := address_of(anatomy, parameter, layer)) not in values:
            raise CordwrightError(
                f"{in_quotes(self.name)} is from a model without {anatomy.place_name(at)}. "
                "Use cordwright convert --to first."
            )
        return at


def patch_of(sound: object) -> Patch:
    return checks.of_kind("The sound", sound, Sound, "a Sound, such as one of those that read() returns")._patch


def patches_of(sounds: "Sound | Iterable[Sound]") -> list[Patch]:
    return [
        patch_of(each) for each in ([sounds] if isinstance(sounds, Sound) else checks.several("The sounds", sounds))
    ]


def _parsed(row: Parameter, typed: str, governing: int) -> int | None:
    """Unlike a control, it refuses what lies beyond the ends: a script's author is not looking."""
    if row.options or (given := quantity(typed)) is None:
        return row.parse(typed, governing)
    scale = scale_of(row, governing)
    if (amount := scale.amount_of(given)) is None:
        return None
    value, is_clipped = scale.nearest(amount, row.default)
    return None if is_clipped else value


def _allowed(row: Parameter, governing: int) -> str:
    if row.options:
        return "one of " + ", ".join(f'"{each.label}" ({each.value})' for each in row.options)
    lowest, highest = (row.text(end, governing) for end in (row.minimum, row.maximum))
    return f'{row.minimum} to {row.maximum}, or "{lowest}" to "{highest}"'
