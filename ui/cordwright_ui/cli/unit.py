"""Running one piece of work on a connected unit."""

import asyncio
import contextlib
import signal
from collections.abc import Awaitable, Callable
from typing import Any, TypeVar

import click

from cordwright.devices import discovery
from cordwright.devices.connect import Connector
from cordwright.devices.proteus2000.client import Client
from cordwright.errors import CordwrightError
from cordwright.midi.identity import ANY_DEVICE
from cordwright.model.unit import Unit
from cordwright_ui.cli.options import route_from

_Result = TypeVar("_Result")


def with_any_unit(work: Callable[[Unit], Awaitable[_Result]], where: dict[str, Any]) -> _Result:
    """``where`` holds the values of ``route_options``."""
    route = route_from(where["port"], where["input"], where["output"])
    device = ANY_DEVICE if where["device_id"] is None else where["device_id"]

    async def run() -> _Result:
        task = asyncio.current_task()
        assert task is not None
        # Like Ctrl+C, SIGTERM lets the work tidy up on the unit.
        with contextlib.suppress(NotImplementedError):
            asyncio.get_running_loop().add_signal_handler(signal.SIGTERM, task.cancel)
        async with Connector().link(route) as link:
            return await work(await discovery.connect(link, device, where["family"] or ""))

    try:
        return asyncio.run(run())
    except asyncio.CancelledError:
        raise click.Abort from None


def not_for(unit: Unit) -> CordwrightError:
    command = click.get_current_context().info_name
    return CordwrightError(
        f"The unit on {unit.link.name} is a {unit.model}, which `{command}` does not work on. "
        "If another unit is there too, choose it with --family."
    )


def with_proteus2000(work: Callable[[Client], Awaitable[_Result]], where: dict[str, Any]) -> _Result:
    async def if_it_is_one(unit: Unit) -> _Result:
        if not isinstance(unit, Client):
            raise not_for(unit)
        return await work(unit)

    return with_any_unit(if_it_is_one, where)
