"""``cordwright ports``"""

import click

from cordwright.midi.errors import NoMidiSystemError
from cordwright.midi.system import PortNames, list_ports


@click.command()
def ports() -> None:
    """List the MIDI ports."""
    try:
        names = list_ports()
    except NoMidiSystemError as error:
        click.echo(error, err=True)
        names = PortNames([], [])
    for name in dict.fromkeys(names.inputs + names.outputs):
        ways = [way for way, listed in (("in", names.inputs), ("out", names.outputs)) if name in listed]
        click.echo(f"{'/'.join(ways):<7} {name}")
    click.echo("in/out  demo")
