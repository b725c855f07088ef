"""``cordwright convert``"""

import re
import sys
from pathlib import Path

import click

from cordwright.devices.registry import FAMILIES
from cordwright.library.copies import overwrite
from cordwright_ui.cli.info import Inputs, printable


def _rom_pair(_context: click.Context, _option: click.Parameter, typed: str | None) -> tuple[int, int] | None:
    if typed is None:
        return None
    if (match := re.fullmatch(r"(\d{1,3})=(\d{1,3})", typed)) and all(0 < int(each) < 256 for each in match.groups()):
        return int(match[1]), int(match[2])
    raise click.BadParameter("write two ROM IDs from 1 to 255, like 14=7.")


@click.command()
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@click.option("-o", "--output-file", "out", required=True, type=click.Path(path_type=Path))
@click.option("--to", type=click.Choice([layout for family in FAMILIES.values() for layout in family.layouts]))
@click.option("--remap-rom", callback=_rom_pair, metavar="OLD=NEW", help="Use another ROM's ID wherever this one is.")
def convert(paths: tuple[Path, ...], out: Path, to: str | None, remap_rom: tuple[int, int] | None) -> None:
    """Write the sounds in files, folders or zips as one plain .syx file."""
    inputs, pieces = Inputs(paths), []
    for patch in (patch for contents in inputs for patch in contents.patches):
        family = FAMILIES[patch.family]
        converted, losses = family.convert(patch, to) if to else (patch, ())
        if losses:
            click.echo(printable(f'"{patch.name}" loses {"; ".join(losses)}.'), err=True)
        pieces.append((family.with_rom_replaced(converted, *remap_rom) if remap_rom else converted).data)
    if pieces:
        overwrite(out, b"".join(pieces))
        click.echo(f"Wrote {len(pieces)} to {out}")
    sys.exit(inputs.failed)
