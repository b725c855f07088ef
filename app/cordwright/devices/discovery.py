"""Finding units. Only requests are sent."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from typing import NamedTuple

from cordwright.devices.connect import Connector
from cordwright.devices.proteus2000.client import Client, WrongUnitError, is_family_member
from cordwright.devices.proteus2000.tables.models import rom_name
from cordwright.errors import CordwrightError
from cordwright.midi.errors import CorruptDataError, MidiError, MidiLoopError
from cordwright.midi.identity import Identity, identify, identity_request, is_damaged_reply
from cordwright.midi.link import Link
from cordwright.midi.port import Route
from cordwright.midi.system import PortNames, lasting_name

_WAIT = 0.6
_ALSA_LOOPBACK = "Midi Through"


class Found(NamedTuple):
    route: Route
    device: int
    model: str
    firmware: str
    roms: str

    @classmethod
    def of(cls, route: Route, client: Client) -> "Found":
        roms = ", ".join(rom_name(rom.id) for rom in client.configuration.roms)
        return cls(route, client.identity.device, client.model, client.firmware, roms)


async def ask_route(connector: Connector, route: Route, linger: float = 0.3) -> list[Found]:
    """Every unit that answers there, on any device ID."""
    async with connector.link(route) as link:
        devices = [each.device for each in await identify(link, linger=linger) if is_family_member(each)]
        if not devices:
            raise WrongUnitError(link.name)
        return [Found.of(route, await Client.connect(link, device)) for device in devices]


async def search(connector: Connector, names: PortNames) -> AsyncIterator[Found | CordwrightError]:
    """Ask on each output in turn while listening on every input, as their names need not match."""
    inputs, outputs = ([lasting_name(name) for name in listed if _ALSA_LOOPBACK not in name] for listed in names)
    routes: list[Route] = []
    async with contextlib.AsyncExitStack() as stack:
        heard: list[tuple[str, bytes]] = []

        def listen(name: str, link: Link) -> None:
            link.received.connect(lambda message: heard.append((name, message)))

        for name in inputs:
            try:
                listen(name, await stack.enter_async_context(connector.link(Route(name, ""))))
            except MidiError as error:
                yield error
        for output in outputs:
            heard.clear()
            try:
                async with connector.link(Route("", output)) as link:
                    for _ in range(2):
                        link.post(identity_request())
                        await asyncio.sleep(_WAIT / 2)
            except MidiError as error:
                yield error
            for input, message in dict.fromkeys(heard):
                if message == identity_request():
                    yield MidiLoopError(str(Route(input, output)))
                elif is_damaged_reply(message):
                    yield CorruptDataError(input)
                elif (identity := Identity.decode(message)) and is_family_member(identity):
                    routes.append(Route(input, output))
    for route in dict.fromkeys(routes):
        try:
            for found in await ask_route(connector, route):
                yield found
        except CordwrightError as error:
            yield error
