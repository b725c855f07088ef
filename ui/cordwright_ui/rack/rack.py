"""All the units that are connected at once, and which of them is showing.

No two members may be one unit. Units of a family that have the same device ID count as one if they have either port in
common, since each would take what is sent to the other, or be taken for it.
"""

import asyncio
from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject, Signal

from cordwright.devices import discovery
from cordwright.devices.connect import DEMO_ROUTE, Connector, demo_route
from cordwright.devices.registry import DRIVERS
from cordwright.errors import CordwrightError
from cordwright.library.rack import RackUnit
from cordwright.midi.identity import ANY_DEVICE
from cordwright.midi.port import Route
from cordwright_ui.rack.connection import Connection, State


class Rack(QObject):
    """A connection outlasts its unit, since its pages may hold unsaved work. The next unit of its family gets it."""

    added = Signal(object)
    """A new connection, which is still offline."""
    changed = Signal()
    """Any connection has changed, or their order."""
    switched = Signal()
    """Another connection is showing."""
    showing_changed = Signal()
    """Another connection is showing, or the one that shows has changed."""

    def __init__(self, connector: Connector, new_connection: Callable[[str], Connection], family: str) -> None:
        super().__init__()
        self.connector = connector
        self.connections: list[Connection] = []
        self.asking: Route | None = None
        """Where a unit is being looked for, whose family is not known yet."""
        self._new_connection = new_connection
        self.showing = self._add(family)
        self.showing.set_showing(True)

    @property
    def members(self) -> list[Connection]:
        """Those that have a unit, or are looking for one."""
        return [each for each in self.connections if each.state is not State.OFFLINE]

    def _add(self, family: str) -> Connection:
        self.connections.append(connection := self._new_connection(family))
        connection.rack_mates = partial(self._members_but, connection)
        connection.changed.connect(lambda: self._connection_changed(connection))
        connection.renumbered.connect(connection.changed)
        self.changed.connect(connection.rack_changed)
        self.added.emit(connection)
        return connection

    def _members_but(self, connection: Connection) -> list[Connection]:
        return [each for each in self.members if each is not connection]

    def _connection_changed(self, connection: Connection) -> None:
        self.changed.emit()
        if connection is self.showing:
            self.showing_changed.emit()

    def show(self, connection: Connection) -> None:
        if connection is not self.showing:
            self.showing.set_showing(False)
            self.showing = connection
            connection.set_showing(True)
            self.switched.emit()
            self.showing_changed.emit()

    def rename(self, connection: Connection, name: str) -> None:
        name = " ".join(name.split())
        if name and any(each.title.casefold() == name.casefold() for each in connection.rack_mates()):
            raise CordwrightError(f'Another unit is called "{name}" already. Choose another name.')
        connection.name = name
        connection.changed.emit()

    def move(self, connection: Connection, to: Connection) -> None:
        """It takes that one's place, and those between them close up."""
        place = self.connections.index(to)
        self.connections.remove(connection)
        self.connections.insert(place, connection)
        self.changed.emit()

    def of_family(self, family: str) -> Connection:
        """The one that is showing if it fits, or else one that has a unit, or else one for working offline."""
        candidates = (self.showing, *self.members, *self.connections)
        return next((each for each in candidates if each.family == family), None) or self._add(family)

    def member_at(self, route: Route, family: str, device: int) -> Connection | None:
        return next((each for each in self.members if each.is_at(route, family, device)), None)

    def _vacant(self, family: str, replacing: Connection | None = None) -> Connection:
        """It takes the place of the one that is replaced, or else the last."""
        candidates = (each for each in (self.showing, *self.connections) if each.state is State.OFFLINE)
        connection = next((each for each in candidates if each.family == family), None) or self._add(family)
        if connection is not replacing:
            self.connections.remove(connection)
            self.connections.insert(
                self.connections.index(replacing) if replacing else len(self.connections), connection
            )
        connection.name, connection.is_on_trial = "", False
        return connection

    def wait_for(self, unit: RackUnit) -> Connection:
        """It joins the rack at once, and is connected whenever it answers."""
        if (connection := self.member_at(unit.route, unit.family, unit.device)) is None:
            connection = self._vacant(unit.family)
            connection.name, connection.model = unit.name, unit.model
            connection.look_for(self.as_opened(unit.route), unit.device)
        return connection

    async def add_demo_rack(self) -> Connection:
        """A unit of each family, and a second of the first, to carry sounds between. It gives the first."""
        models = [list(driver.models) for driver in DRIVERS.values()]
        joined: list[Connection] = []
        for model in [*models[0][:2], *(each[0] for each in models[1:])]:
            before = self.members
            joined.append(connection := await self.connect_to(demo_route(model) if joined else DEMO_ROUTE))
            connection.is_on_trial |= connection not in before
        return joined[0]

    def as_opened(self, route: Route) -> Route:
        """A cable has one link, though its ports can be named in several ways."""
        return next((each.route for each in self.members if each.route and all(each.ports_among(route))), route)

    async def connect_to(
        self, route: Route, device: int = ANY_DEVICE, family: str = "", *, replacing: Connection | None = None
    ) -> Connection:
        """It joins the rack. If that fails it raises. A unit that is in the rack already is left as it is."""
        if known := self.member_at(route, family, device):
            return known
        if replacing:
            await replacing.close()
        self._ask(route := self.as_opened(route))
        try:
            async with self.connector.link(route) as link:
                found = await discovery.choose(link, device, [family] if family else [], for_writing=True)
                if (connection := self.member_at(route, found.unit.family, found.unit.device)) is None:
                    connection = self._vacant(found.unit.family, replacing)
                    await connection.open(self.as_opened(route), found.unit.device, found)
                return connection
        finally:
            self._ask(None)

    def _ask(self, route: Route | None) -> None:
        self.asking = route
        if self.showing.state is State.OFFLINE:
            self.showing_changed.emit()

    async def remove(self, connection: Connection) -> None:
        await connection.close()
        if connection is self.showing and self.members:
            self.show(self.members[0])

    async def close(self) -> None:
        await asyncio.gather(*(each.close() for each in self.connections))
