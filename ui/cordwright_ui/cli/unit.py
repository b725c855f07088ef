"""Running one piece of work on a connected unit."""

import asyncio
from collections.abc import Awaitable, Callable
from typing import Any

from cordwright.devices.connect import Connector
from cordwright.devices.proteus2000.client import Client
from cordwright.midi.identity import ANY_DEVICE
from cordwright_ui.cli.options import route_from


def with_unit(work: Callable[[Client], Awaitable[None]], where: dict[str, Any]) -> None:
    """``where`` holds the values of ``route_options``."""
    route = route_from(where["port"], where["input"], where["output"])
    device = ANY_DEVICE if where["device_id"] is None else where["device_id"]

    async def run() -> None:
        async with Connector().link(route) as link:
            await work(await Client.connect(link, device))

    asyncio.run(run())
