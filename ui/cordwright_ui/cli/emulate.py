"""``cordwright emulate``"""

import asyncio
import contextlib
import dataclasses
import re
import signal
import sys
from pathlib import Path
from typing import Any

import click

from cordwright.devices.connect import virtual_models
from cordwright.devices.registry import DRIVERS
from cordwright.midi import tcp
from cordwright.midi.cable import Cable, Faults
from cordwright.midi.port import VirtualDevice
from cordwright.midi.system import SystemPort
from cordwright_ui.cli.inputs import Inputs

_OTHER_NAMES = {"p2000": "proteus2000", "audity": "audity2000", "commandstation": "xl7", "yamaha": "dm1000"}
MODELS = virtual_models()
_USUAL_SHARE = 0.05
_CABLE_FAULTS = [field.name for field in dataclasses.fields(Faults) if field.name != "seed"]
_FAULTS = [*_CABLE_FAULTS, *(name for driver in DRIVERS.values() for name in driver.quirks)]


def _model(_context: click.Context, _option: click.Parameter, typed: str) -> str:
    name = re.sub(r"[^a-z0-9]", "", typed.lower())
    if (name := _OTHER_NAMES.get(name, name)) not in MODELS:
        raise click.BadParameter(f"choose from {', '.join(MODELS)}.")
    return name


def _fault(typed: str) -> tuple[str, Any]:
    name, _, share = typed.partition("=")
    if name not in _FAULTS:
        raise click.UsageError(f'There is no fault "{name}". Choose from {", ".join(_FAULTS)}.')
    if name in _CABLE_FAULTS and not isinstance(getattr(Faults, name), bool):
        return name, click.FloatRange(0, 1)(share) if share else _USUAL_SHARE
    if share:
        raise click.UsageError(f"The fault in {typed} is either on or off: leave out the value.")
    return name, True


async def _serve(unit: VirtualDevice, faults: Faults, wire_speed: bool, listen: str | None, name: str | None) -> None:
    stop = asyncio.Event()
    for number in (signal.SIGINT, signal.SIGTERM):
        with contextlib.suppress(NotImplementedError):  # Windows raises KeyboardInterrupt instead
            asyncio.get_running_loop().add_signal_handler(number, stop.set)
    cable = Cable(unit, faults, wire_speed=wire_speed)
    async with contextlib.AsyncExitStack() as stack:
        if listen:
            server = await tcp.listen(listen, cable.attach)
            stack.callback(server.close)
            host, number = server.sockets[0].getsockname()[:2]
            place = f"{tcp.SCHEME}{f'[{host}]' if ':' in host else host}:{number}"
        else:
            port = await SystemPort(name, name, virtual=True).open()
            stack.push_async_callback(port.close)
            cable.attach(port)
            place = f'the MIDI port "{name}"'
        click.echo(f"{unit.name} is listening on {place}")
        click.echo("It makes no sound, and forgets everything when it stops. Ctrl+C stops it.", err=True)
        await stop.wait()


@click.command()
@click.option("--model", default="proteus2000", callback=_model, help=f"One of {', '.join(MODELS)}.")
@click.option("--load", multiple=True, type=click.Path(path_type=Path), help="Dumps to fill it with.")
@click.option("--listen", metavar="HOST:PORT", help="Serve raw MIDI over TCP; on loopback if HOST is left out.")
@click.option("--virtual-port", metavar="NAME", help="Make a MIDI port (Linux and macOS).")
@click.option("--wire-speed", is_flag=True, help="Be as slow as a MIDI cable.")
@click.option("--fault", "typed_faults", multiple=True, metavar="NAME[=SHARE]", help=f"One of {', '.join(_FAULTS)}.")
@click.option("--seed", default=0, help="Makes the faults repeatable.")
def emulate(
    model: str,
    load: tuple[Path, ...],
    listen: str | None,
    virtual_port: str | None,
    wire_speed: bool,
    typed_faults: tuple[str, ...],
    seed: int,
) -> None:
    """Run a virtual unit. It makes no sound."""
    if bool(listen) == bool(virtual_port):
        raise click.UsageError("Give either --listen HOST:PORT or --virtual-port NAME.")
    driver, asked = MODELS[model], dict(map(_fault, typed_faults))
    faults = Faults(seed=seed, **{name: asked.pop(name) for name in _CABLE_FAULTS if name in asked})
    if asked.keys() - driver.quirks:
        its_own = ", ".join([*_CABLE_FAULTS, *driver.quirks])
        raise click.UsageError(f"The virtual {driver.models[model]} has only these faults: {its_own}.")
    inputs = Inputs(load)
    patches = inputs.patches()
    if inputs.failed:
        sys.exit(1)
    unit = driver.virtual(model, patches, quirks=asked)
    if left := len(unit.not_loaded):
        click.echo(f"{left} of {len(patches)} were left out, as the {unit.name} has no place for them.", err=True)
    asyncio.run(_serve(unit, faults, wire_speed, listen, virtual_port))
