"""Presets that lie between two to four others.

Rules:
- Choices, and values outside the tables, come from the heaviest corner. So do the name and the layout.
- An amount glides between the corners in which it is heard.
- A layer is made from the corners in which it sounds, and fades out towards the others.
- Cords are matched by what they join, not by where they lie (``morph_cords``).
"""

import math
from collections.abc import Sequence

from cordwright.errors import CordwrightError
from cordwright.model.anatomy import Values
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch
from cordwright.tools.morph_cords import Wiring, blend_cords
from cordwright.tools.presets import anatomy_of

_CORNERS = {
    2: ((0.0, 0.5), (1.0, 0.5)),
    3: ((0.0, 0.0), (1.0, 0.0), (0.5, 1.0)),
    4: ((0.0, 0.0), (1.0, 0.0), (0.0, 1.0), (1.0, 1.0)),
}
_INAUDIBLE = 0.001  # -60 dB: factory presets park layers down there
_LOUDEST = 1.13  # 1 dB, a step of the volume

_Shares = list[tuple[int, float]]
"""Corners with their weights, the heaviest first."""


def corners(count: int) -> tuple[tuple[float, float], ...]:
    """Where the presets lie on a pad that runs from 0 to 1, rightwards and downwards."""
    if count not in _CORNERS:
        raise CordwrightError(f"A morph needs two, three or four presets, not {count}.")
    return _CORNERS[count]


def pad_weights(count: int, x: float, y: float) -> tuple[float, ...]:
    """They add up to 1. A point beyond the corners counts as being on the edge."""
    corners(count)
    x, y = max(0.0, min(1.0, x)), max(0.0, min(1.0, y))
    if count == 2:
        return 1 - x, x
    if count == 4:
        return (1 - x) * (1 - y), x * (1 - y), (1 - x) * y, x * y
    right = max(0.0, min(1 - y, x - y / 2))
    return 1 - y - right, right, y


class Morph:
    """All that does not depend on the weights is worked out once, so that ``at`` can follow a mouse."""

    def __init__(self, patches: Sequence[Patch]) -> None:
        corners(len(patches))
        self._patches = tuple(patches)
        self._anatomy = anatomy = anatomy_of(patches)
        self._values = [anatomy.values(patch) for patch in patches]
        layers = range(len(anatomy.layers))
        self._levels = [[anatomy.level(values, layer) for values in self._values] for layer in layers]
        self._pushes = [[anatomy.pushes(values, layer) for values in self._values] for layer in layers]
        self._wirings = {layer: [Wiring(anatomy, each, layer) for each in self._values] for layer in (None, *layers)}
        self._knobs = [anatomy.knobs_in_use(values) for values in self._values]
        self._all_knobs = set().union(*self._knobs)
        self._link_of = {at: [*link[:1], *self._rom_of(link[0])] for link in anatomy.links for at in link}
        self._ends_of = {at: ends for ends in anatomy.ranges for at in ends}
        in_cords = {at for layer in self._wirings for cord in anatomy.cords(layer) for at in cord.addresses}
        # For each amount that differs: the corners that have a say in it.
        self._voices: dict[int | None, dict[Address, set[int]]] = {layer: {} for layer in self._wirings}
        for at in dict.fromkeys(at for values in self._values for at in values):
            if anatomy.is_amount(at) and at not in in_cords and len({each.get(at) for each in self._values}) > 1:
                voices = {corner for corner in range(len(patches)) if self._has_say(corner, at)}
                self._voices.get(anatomy.layer_of(at), {})[at] = voices

    def at(self, weights: Sequence[float]) -> Patch:
        """The weights need not add up to 1."""
        shares = self._shares(weights)
        leader = shares[0][0]
        if len(shares) == 1:
            return self._patches[leader]
        values = self._values[leader] | self._blend(None, shares)
        for knob in self._all_knobs - self._knobs[leader]:
            # It has no say in a knob that it does not use, and the other corners' cords count on theirs.
            users = [(corner, weight) for corner, weight in shares if knob in self._knobs[corner]]
            if users and knob in values and knob in self._values[users[0][0]] and self._anatomy.is_amount(knob):
                values[knob] = self._glide(knob, self._voices[None].get(knob, set()), users)
        for layer, levels in enumerate(self._levels):
            if heard := [(corner, weight) for corner, weight in shares if levels[corner] > _INAUDIBLE]:
                self._make_layer(values, layer, shares, heard)
            self._tame(values, layer, _LOUDEST * max(_INAUDIBLE, self._mean_level(layer, shares)))
        return self._anatomy.with_values(self._patches[leader], values)

    def _shares(self, weights: Sequence[float]) -> _Shares:
        if len(weights) != len(self._patches):
            raise CordwrightError(f"{len(self._patches)} presets need as many weights, not {len(weights)}.")
        if not all(0 <= weight < math.inf for weight in weights) or not any(weights):
            raise CordwrightError("Weights are numbers from 0 up, and at least one has to be above 0.")
        scaled = [weight / max(weights) for weight in weights]
        shares = [(corner, weight / sum(scaled)) for corner, weight in enumerate(scaled) if weight > 1e-9]
        return sorted(shares, key=lambda share: -share[1])

    def _make_layer(self, values: dict[Address, int], layer: int, shares: _Shares, heard: _Shares) -> None:
        owner, places = self._values[heard[0][0]], self._anatomy.layers[layer]
        values |= {at: owner[at] for at in places.addresses if at in owner}
        values |= self._blend(layer, heard)
        pushes = self._anatomy.pushes(values, layer)
        values[places.volume] = self._volume(places.volume, pushes.pop(places.volume, 0), layer, shares, heard)
        values |= {at: self._between(at, values[at], pushes[at], layer, heard) for at in pushes if at in owner}

    def _mean_level(self, layer: int, shares: _Shares) -> float:
        return math.sqrt(sum(weight * self._levels[layer][corner] ** 2 for corner, weight in shares))

    def _tame(self, values: dict[Address, int], layer: int, ceiling: float) -> None:
        """A knob that has glided can open a layer whose volume is already at the bottom. Its cord has to yield."""
        anatomy, volume = self._anatomy, self._anatomy.layers[layer].volume
        for amount in (cord.amount for cord in anatomy.cords(layer) if cord.amount and cord.amount in values):
            if anatomy.level(values, layer) <= ceiling:
                return
            if anatomy.pushes(values | {amount: 0}, layer)[volume] < anatomy.pushes(values, layer)[volume]:
                while values[amount] and anatomy.level(values, layer) > ceiling:
                    values[amount] -= 1 if values[amount] > 0 else -1

    def _rom_of(self, address: Address) -> list[Address]:
        rom = self._anatomy.table[address.id].governor
        return [] if rom is None else [Address(rom)]

    def _has_say(self, corner: int, at: Address) -> bool:
        values = self._values[corner]
        if at in self._all_knobs and at not in self._knobs[corner]:
            return False
        if ends := self._ends_of.get(at):  # both ends or neither, so that they stay in order
            is_sound = all(end in values and self._anatomy.can_glide(end, values[end]) for end in ends)
            return is_sound and values[ends[0]] <= values[ends[1]]
        return at in values and self._anatomy.can_glide(at, values[at]) and self._anatomy.is_heard(values, at)

    def _blend(self, layer: int | None, shares: _Shares) -> dict[Address, int]:
        owner = self._values[shares[0][0]]
        blended = {at: self._glide(at, voices, shares) for at, voices in self._voices[layer].items() if at in owner}
        wirings = [(self._wirings[layer][corner], weight) for corner, weight in shares]
        return blended | blend_cords(self._anatomy, wirings)

    def _glide(self, at: Address, voices: set[int], shares: _Shares) -> int:
        owner = self._values[shares[0][0]]
        if shares[0][0] not in voices:
            return owner[at]
        total = mass = 0.0
        link = self._link_of.get(at)
        for corner, weight in shares:
            if corner in voices and not (link and _differ(owner, self._values[corner], link)):
                total += weight * self._values[corner][at]
                mass += weight
        return math.floor(total / mass + 0.5 + 1e-9)

    def _volume(self, at: Address, push: float, layer: int, shares: _Shares, heard: _Shares) -> int:
        """The one at which the layer, with the cords that it now has, has the corners' mean power."""
        anatomy = self._anatomy
        limits, own = anatomy.table[at.id].limits, self._values[heard[0][0]][at]
        if not limits.holds(own):
            return own
        wanted = self._mean_level(layer, shares)
        # The push is an estimate, so it is not trusted to justify an unusually high volume.
        highest = limits.clip(max(limits.default, *(self._values[corner][at] for corner, _ in heard)))
        return min(
            range(limits.minimum, highest + 1),
            key=lambda volume: (round(abs(anatomy.gain(volume + round(push)) - wanted), 9), abs(volume - own)),
        )

    def _between(self, at: Address, value: int, push: float, layer: int, heard: _Shares) -> int:
        """A value, its cords and their knobs each glide alone. Their sum must not leave the corners' behind."""
        anatomy, clip = self._anatomy, self._anatomy.table[at.id].limits.clip
        voices = [corner for corner, _ in heard if self._has_say(corner, at)]
        if heard[0][0] not in voices or not anatomy.can_glide(at, value):
            return value
        sums = [clip(self._values[corner][at] + round(self._pushes[layer][corner][at])) for corner in voices]
        now = clip(value + round(push))
        wanted = max(min(sums), min(max(sums), now))
        return value if wanted == now else clip(wanted - round(push))


def _differ(one: Values, other: Values, addresses: list[Address]) -> bool:
    return any(one.get(at) != other.get(at) for at in addresses)
