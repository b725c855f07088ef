"""``cordwright convert``"""

import sys
from collections import Counter
from pathlib import Path

import click

from cordwright import storage
from cordwright.devices.registry import ANATOMIES, FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library import joining
from cordwright.library.copies import overwrite
from cordwright.library.counting import counted
from cordwright.library.exporting import own_file, own_files
from cordwright.model.patch import Patch, in_quotes
from cordwright.tools.remapping import Remapping, pairs_in
from cordwright_ui.terminal.inputs import INPUT_PATH, Inputs, printable
from cordwright_ui.terminal.patterns import all_files


def _remapping(_context: click.Context, _option: click.Parameter, typed: tuple[str, ...]) -> Remapping | None:
    if not typed:
        return None
    family = next(each for each in FAMILIES.values() if each.remappable)
    try:
        return Remapping(family, pairs_in(family, typed), ANATOMIES[family.key].remembered_names())
    except CordwrightError as error:
        raise click.BadParameter(printable(str(error))) from None


def _converted(patch: Patch, to: str | None, remap_rom: Remapping | None) -> Patch:
    family = FAMILIES[patch.family]
    converted, losses = family.convert(patch, to) if to else (patch, ())
    if losses:
        click.echo(printable(f"{in_quotes(patch.name)} loses {'; '.join(losses)}."), err=True)
    return (remap_rom.apply(converted) if remap_rom else converted)._replace(spans=patch.spans)


def _write_each(folder: Path, patches: list[Patch]) -> None:
    for name, data in own_files(patches):
        overwrite(folder / name, data)
    taken = Counter[str]()
    for patch in (each for each in patches if not own_file(each)):
        slot = "" if patch.number is None else FAMILIES[patch.family].label(patch.kind, patch.number)
        name = storage.safe_file_name(" ".join(filter(None, (patch.kind, slot, patch.name))))
        taken[name.casefold()] += 1
        count = taken[name.casefold()]
        overwrite(folder / f"{name}{f' ({count})' * (count > 1)}.syx", patch.data)


@click.command()
@click.argument("paths", nargs=-1, required=True, type=INPUT_PATH, callback=all_files)
@click.option("-o", "--output-file", "out", required=True, type=click.Path(path_type=Path))
@click.option("--to", type=click.Choice([layout for family in FAMILIES.values() for layout in family.layouts]))
@click.option(
    "--remap-rom",
    multiple=True,
    callback=_remapping,
    metavar="OLD=NEW",
    help="Use another ROM wherever this one is, by ID or name. Repeatable.",
)
@click.option("--split", is_flag=True, help="Bank dumps become single presets; a file each, if -o is a folder.")
@click.option("--join", is_flag=True, help="Each 50 DP/4 presets of one type become a bank dump.")
@click.option("--join-all", is_flag=True, help="As --join, but four banks and the system data become one dump.")
def convert(
    paths: tuple[Path, ...],
    out: Path,
    to: str | None,
    remap_rom: Remapping | None,
    split: bool,
    join: bool,
    join_all: bool,
) -> None:
    """Write the sounds in files, folders or zips as one plain .syx file, or a pattern or song as a .mid."""
    if split and (join or join_all):
        raise click.UsageError("--split and --join undo each other. Give one of them.")
    inputs = Inputs(paths, tells_left_out=True)
    files = [[_converted(patch, to, remap_rom) for patch in contents.patches] for contents in inputs]
    if patches := [patch for file in files for patch in file]:
        if split and out.is_dir():
            _write_each(out, patches)
        elif out.suffix.lower() in (".mid", ".midi") and (own := own_files(patches)):
            if patches[1:]:
                raise CordwrightError(
                    f"{out} can hold one pattern or song, and these are {counted(patches)}. "
                    "Give a .syx file for them all, or --split and a folder for a file each."
                )
            overwrite(out, own[0].data)
        elif join or join_all:
            data, remarks = joining.joined(patches, whole=join_all)
            for remark in remarks:
                click.echo(remark, err=True)
            overwrite(out, data)
        else:
            pieces = (patch.data for patch in patches) if split else map(joining.as_found, files)
            overwrite(out, b"".join(pieces))
        for remark in (*remap_rom.counts(), *remap_rom.warnings()) if remap_rom else ():
            click.echo(printable(remark), err=True)
        click.echo(f"Wrote {len(patches)} to {out}")
    sys.exit(inputs.failed)
