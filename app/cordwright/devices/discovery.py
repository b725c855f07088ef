"""Finding units of any family. Only requests are sent."""

import asyncio
import contextlib
from collections.abc import AsyncIterator
from typing import NamedTuple

from cordwright.devices.connect import Connector
from cordwright.devices.registry import DRIVERS
from cordwright.errors import CordwrightError
from cordwright.midi.errors import CorruptDataError, MidiError, MidiLoopError, WrongUnitError
from cordwright.midi.identity import ANY_DEVICE, Identity, identity_request, is_damaged_reply
from cordwright.midi.link import Link
from cordwright.midi.port import Route
from cordwright.midi.system import PortNames, lasting_name
from cordwright.model.unit import Unit

_WAIT = 0.6
_ROUNDS = 3
_ALSA_LOOPBACK = "Midi Through"


class Found(NamedTuple):
    route: Route
    family: str
    device: int
    model: str
    firmware: str
    fitted: str

    @classmethod
    def of(cls, route: Route, unit: Unit) -> "Found":
        return cls(route, unit.family, unit.device, unit.model, unit.firmware, unit.fitted)


def _sender(message: bytes, family: str = "") -> tuple[str, int] | None:
    """The family and device ID of the unit that answers with this."""
    for key in [family] if family else DRIVERS:
        if (device := DRIVERS[key].answering(message)) is not None:
            return key, device
    return None


def _probes(device: int, family: str = "") -> list[bytes]:
    only = None if device == ANY_DEVICE else device
    return [probe for key in ([family] if family else DRIVERS) for probe in DRIVERS[key].probes(only)]


async def _answers(link: Link, device: int, family: str, linger: float) -> dict[tuple[str, int], bytes]:
    """Most units answer the identity request, so the older ones' own requests follow only if that finds none."""
    request, found, strangers = identity_request(device), dict[tuple[str, int], bytes](), list[bytes]()
    async with link.conversation() as talk:

        def note(message: bytes) -> bool | None:
            if message == request:
                raise MidiLoopError(link.name)
            talk.saw_damage |= is_damaged_reply(message)
            sender = _sender(message, family)
            if sender is None and Identity.decode(message):
                strangers.append(message)
            if sender is None or sender in found or device not in (ANY_DEVICE, sender[1]):
                return None
            found[sender] = message
            return True

        for attempt in range(_ROUNDS):
            for message in (request, *(_probes(device, family) if attempt or linger or family else ())):
                await talk.send(message)
            if await talk.expect(note, _WAIT):
                while linger and await talk.expect(note, linger):
                    pass
                return found
        raise WrongUnitError(link.name) if strangers and not talk.saw_damage else talk.failure()


async def connect(link: Link, device: int = ANY_DEVICE, family: str = "") -> Unit:
    """To the first unit that answers."""
    (key, _), answer = next(iter((await _answers(link, device, family, 0)).items()))
    return await DRIVERS[key].connect(link, answer)


async def ask_route(connector: Connector, route: Route, linger: float = 0.3) -> list[Found]:
    """Every unit that answers there, on any device ID."""
    async with connector.link(route) as link:
        answers = await _answers(link, ANY_DEVICE, "", linger)
        return [Found.of(route, await DRIVERS[key].connect(link, answer)) for (key, _), answer in answers.items()]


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
                    for requests in ([identity_request(), *_probes(ANY_DEVICE)], [identity_request()]):
                        await asyncio.gather(*map(link.post, requests))
                        await asyncio.sleep(_WAIT / 2)
            except MidiError as error:
                yield error
            for input, message in dict.fromkeys(heard):
                if message == identity_request():
                    yield MidiLoopError(str(Route(input, output)))
                elif is_damaged_reply(message):
                    yield CorruptDataError(input)
                elif _sender(message):
                    routes.append(Route(input, output))
    for route in dict.fromkeys(routes):
        try:
            for found in await ask_route(connector, route):
                yield found
        except CordwrightError as error:
            yield error
