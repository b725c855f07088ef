"""From the way a user names a unit to an open link."""

import asyncio
import contextlib
from collections.abc import AsyncIterator

from cordwright.midi import tcp
from cordwright.midi.cable import Cable
from cordwright.midi.link import Link
from cordwright.midi.port import Route
from cordwright.midi.system import SystemPort

DEMO = "demo"
DEMO_ROUTE = Route(DEMO, DEMO)


class Connector:
    """It keeps its demo unit, so that what was stored there is still there after reconnecting."""

    def __init__(self, demo: Cable | None = None) -> None:
        self._demo = demo

    async def open(self, route: Route) -> Link:
        if route == DEMO_ROUTE:
            if self._demo is None:
                from cordwright.devices.proteus2000.virtual.unit import VirtualUnit

                self._demo = Cable(VirtualUnit())
            return Link(self._demo.plug())
        if route.output.startswith(tcp.SCHEME):
            return Link(await tcp.connect(route.output))
        return Link(await SystemPort(route.input or None, route.output or None).open())

    @contextlib.asynccontextmanager
    async def link(self, route: Route) -> AsyncIterator[Link]:
        link = await self.open(route)
        try:
            yield link
        finally:
            await asyncio.shield(link.close())
