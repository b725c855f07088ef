"""The rack that is remembered in the settings, and working on all its units. ``rack_backup`` backs them up."""

import asyncio
from collections.abc import Awaitable, Callable, Iterable, Mapping, Sequence
from typing import Any, Generic, NamedTuple, TypeVar

from cordwright import storage
from cordwright.devices import discovery
from cordwright.devices.census import census
from cordwright.devices.connect import Connector
from cordwright.devices.registry import FAMILIES, KEYS
from cordwright.errors import CordwrightError
from cordwright.midi.identity import ANY_DEVICE
from cordwright.midi.port import Route
from cordwright.model.unit import Unit

SETTINGS_VERSION = 1
_VERSION = 1
_Result = TypeVar("_Result")
_Item = TypeVar("_Item")


class RackUnit(NamedTuple):
    """Where a unit is, and what it is called. With a route alone, it stands for every unit that answers there."""

    route: Route
    family: str = ""
    device: int = ANY_DEVICE
    model: str = ""
    name: str = ""
    """The user's own, if any."""

    @classmethod
    def of(cls, route: Route, unit: Unit, name: str = "") -> "RackUnit":
        return cls(route, unit.family, unit.device, unit.model, name)

    @property
    def title(self) -> str:
        if not self.family or self.device == ANY_DEVICE:
            return self.name or str(self.route)
        family = FAMILIES[self.family]
        unit = f"{self.model or family.short_name} (ID {self.device + family.first_device})"
        return f"{self.name}, {unit}" if self.name else f"{unit} on {self.route}"


def _unit_from(stored: object) -> RackUnit | None:
    if not isinstance(stored, dict) or not all(isinstance(stored.get(key), str) for key in Route._fields):
        return None
    texts = (stored.get(key) for key in ("family", "model", "name"))
    family, model, name = (each if isinstance(each, str) else "" for each in texts)
    device = stored.get("device")
    device = device if type(device) is int and device in range(ANY_DEVICE) else ANY_DEVICE
    return RackUnit(Route(stored["input"], stored["output"]), family if family in KEYS else "", device, model, name)


def is_newer(rack: object) -> bool:
    """Whether the setting "rack" comes from a later release, and so must be left as it is."""
    return isinstance(rack, dict) and isinstance(rack.get("version"), int) and rack["version"] > _VERSION


def units_in(settings: Mapping[str, Any]) -> list[RackUnit]:
    """From the setting "rack", or else from "unit", which is all that releases up to 0.2.0 remembered."""
    rack = settings.get("rack")
    if is_newer(rack):
        raise storage.NewerFormatError("The rack was remembered by a newer Cordwright. Update Cordwright to use it.")
    stored = rack.get("units") if isinstance(rack, dict) else None
    units = map(_unit_from, stored if isinstance(stored, list) else [settings.get("unit")])
    return list(dict.fromkeys(filter(None, units)))


def as_setting(units: Iterable[RackUnit]) -> dict[str, Any]:
    """The value of the setting "rack"."""
    return {"version": _VERSION, "units": [as_json(each) for each in units]}


def as_json(unit: RackUnit) -> dict[str, Any]:
    device = None if unit.device == ANY_DEVICE else unit.device
    return {"name": unit.name, "family": unit.family, "model": unit.model, "device": device, **unit.route._asdict()}


def remembered_units() -> list[RackUnit]:
    return units_in(storage.read_document(storage.home() / "settings.json", SETTINGS_VERSION))


class Outcome(NamedTuple, Generic[_Result]):
    """One of ``result`` and ``error`` is None."""

    unit: RackUnit
    result: _Result | None = None
    error: CordwrightError | None = None


async def side_by_side(
    items: Sequence[_Item], route_of: Callable[[_Item], Route], work: Callable[[_Item], Awaitable[_Result]]
) -> list[_Result]:
    """Those that share a port take turns, and all others run at once. The results are in the items' order."""
    ports = {port: asyncio.Lock() for item in items for port in enumerate(route_of(item))}

    async def in_turn(item: _Item) -> _Result:
        input, output = enumerate(route_of(item))
        async with ports[input], ports[output]:
            return await work(item)

    async with asyncio.TaskGroup() as group:
        tasks = [group.create_task(in_turn(item)) for item in items]
    return [task.result() for task in tasks]


async def with_each_unit(
    connector: Connector, wanted: Sequence[RackUnit], work: Callable[[RackUnit, Unit], Awaitable[_Result]]
) -> list[Outcome[_Result]]:
    """Connect to each and do the work, ports side by side. One that is off or fails stops no other."""
    asked: set[object] = set()

    async def visit(entry: RackUnit) -> list[Outcome[_Result]]:
        outcomes = []
        try:
            async with connector.link(entry.route) as link:
                if entry.device != ANY_DEVICE:
                    unit = await discovery.connect(link, entry.device, entry.family)
                    unit.given_name = entry.name
                    entry = RackUnit.of(entry.route, unit, entry.name)
                    return [Outcome(entry, await work(entry, unit))]
                if (place := link.port.place or link) in asked:
                    return []
                asked.add(place)
                answers = await census(link, KEYS)
                for answer in {each.address: each for each in answers}.values():
                    found = RackUnit(entry.route, answer.family, answer.device, answer.model)
                    try:
                        unit = await discovery.connect_to_answer(link, answer, answers)
                        found = RackUnit.of(entry.route, unit)
                        outcomes.append(Outcome(found, await work(found, unit)))
                    except CordwrightError as error:
                        outcomes.append(Outcome(found, error=error))
        except CordwrightError as error:
            outcomes.append(Outcome(entry, error=error))
        return outcomes

    return [each for outcomes in await side_by_side(wanted, lambda entry: entry.route, visit) for each in outcomes]
