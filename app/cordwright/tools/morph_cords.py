"""The cords of a morph.

The heaviest corner's cords stay where they are. A cord that another corner also has, in whichever slot, glides to its
amount there. One that it lacks fades out towards it, while its own fade in through the free slots.
"""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cordwright.model.anatomy import Anatomy, Cord, Values
from cordwright.model.parameter import Address


class Route(NamedTuple):
    """What a cord joins, wherever it lies."""

    source: int
    destination: "int | Route"
    """A route if it moves that cord's amount."""
    repeat: int = 0
    """Tells twins apart."""


class Wiring:
    """One corner's live cords in one layer. A cord comes after the one whose amount it moves."""

    def __init__(self, anatomy: Anatomy, values: Values, layer: int | None) -> None:
        self.slots: dict[Route, Cord] = {}
        self.amounts: dict[Route, int] = {}
        self.fading: set[Route] = set()
        cords = [cord for cord in anatomy.cords(layer) if cord.amount in values]
        waiting = [cord for cord in cords if anatomy.is_live(values, cord)]
        moved = {cord: anatomy.cord_moved(values, cord) for cord in waiting}
        # A dead slot that a cord points at is not free: whatever came to lie there would be moved.
        self.free = [cord for cord in cords if cord not in moved and cord not in moved.values()]
        routes: dict[Cord | None, Route] = {}
        while ready := [cord for cord in waiting if moved[cord] is None or moved[cord] in routes]:
            for cord in ready:
                route = Route(values[cord.source], routes.get(moved[cord], values[cord.destination]))
                while route in self.slots:
                    route = route._replace(repeat=route.repeat + 1)
                routes[cord], self.slots[route] = route, cord
                if anatomy.can_glide(amount := cord.addresses[-1], values[amount]):
                    self.amounts[route] = values[amount]
                    if anatomy.fades(values, cord):
                        self.fading.add(route)
                waiting.remove(cord)
        self.moved = {routes[cord] for cord in moved.values() if cord in routes}


def blend_cords(anatomy: Anatomy, shares: Sequence[tuple[Wiring, float]]) -> dict[Address, int]:
    """The changes to the first wiring, which is the heaviest."""
    owner = shares[0][0]
    fading = {route for wiring, _ in shares for route in wiring.fading}
    amounts = {
        route: _amount(route, shares, route in fading)
        for route in dict.fromkeys(route for wiring, _ in shares for route in wiring.amounts)
    }
    changes = {owner.slots[route].addresses[-1]: amounts[route] for route in owner.amounts}
    guests = [route for route in amounts if route in fading and route not in owner.slots and amounts[route]]
    needed = {each for route in guests for each in _chain(route)}
    # A cord that lies at 0 and that nothing raises does nothing, so it gives way when the free slots run out.
    idle = [route for route in owner.amounts if not amounts[route] and route not in owner.moved | needed]
    free, slots = owner.free + [owner.slots[route] for route in idle], dict(owner.slots)
    for guest in sorted(guests, key=lambda route: -abs(amounts[route])):
        missing = [route for route in _chain(guest) if route not in slots]
        if len(missing) <= len(free) and fading.issuperset(missing):
            for route in missing:
                slots[route] = cord = free.pop(0)
                end = route.destination
                destination = anatomy.destination_for(slots[end]) if isinstance(end, Route) else end
                changes |= zip(cord.addresses, (route.source, destination, amounts[route]), strict=True)
    return changes


def _chain(route: Route) -> list[Route]:
    return [*_chain(route.destination), route] if isinstance(route.destination, Route) else [route]


def _amount(route: Route, shares: Sequence[tuple[Wiring, float]], fades: bool) -> int:
    counted = [
        (wiring.amounts.get(route, 0), weight)
        for wiring, weight in shares
        if route in wiring.amounts or (fades and route not in wiring.slots)
    ]
    return math.floor(sum(amount * weight for amount, weight in counted) / sum(weight for _, weight in counted) + 0.5)
