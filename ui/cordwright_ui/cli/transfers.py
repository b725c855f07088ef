"""``cordwright backup`` and ``restore``"""

import contextlib
import os
import re
import sys
from pathlib import Path
from typing import Any

import click

from cordwright import storage
from cordwright.errors import CordwrightError
from cordwright.library.copies import copies_folder, overwrite
from cordwright.library.files import read_path
from cordwright.library.plans import backup_name, plan_backup, plan_restore, usual_backup
from cordwright.library.transfers import Place, Progress, Transfer, duration
from cordwright.model.banks import Bank, Banks
from cordwright.model.unit import Unit
from cordwright_ui.cli.inputs import INPUT_PATH, Inputs, printable
from cordwright_ui.cli.options import route_options
from cordwright_ui.cli.unit import with_any_unit


def _slots(_context: click.Context, _option: click.Parameter, typed: str | None) -> list[int] | None:
    if typed is None:
        return None
    parts = [re.fullmatch(r"\s*(\d{1,4})(?:-(\d{1,4}))?\s*", part) for part in typed.split(",")]
    ranges = [range(int(part[1]), int(part[2] or part[1]) + 1) if part else range(0) for part in parts]
    if not all(ranges):
        raise click.BadParameter("write it like 0-15 or 3,8,20-29.")
    return sorted({number for each in ranges for number in each})


def _is_called(bank: Bank, word: str) -> bool:
    kind, word = bank.kind.casefold(), word.casefold()
    words = {kind, *["preset"] * ("preset" in kind), *["setup"] * (kind == "master")}
    return word in words or word.removesuffix("s") in words


def _chosen(unit: Banks, only: tuple[str, ...], slots: list[int] | None, stored_setups: bool) -> dict[Bank, list[int]]:
    """The slots that the options ask for."""
    offered = list(usual_backup(unit, disturbing=True))
    for word in only:
        if not any(_is_called(bank, word) for bank in offered):
            kinds = ", ".join(dict.fromkeys(bank.kind for bank in offered))
            raise click.UsageError(f'The {unit.model} has no "{word}" to back up. --only takes {kinds}.')
    plain = {bank.kind for bank in offered if not bank.disturbs}
    named = [bank for bank in offered if any(_is_called(bank, word) for word in only)]
    named = [bank for bank in named if not (bank.disturbs and bank.kind in plain)]
    narrowed = ([bank for bank in offered if _is_called(bank, "preset")] or named or offered[:1]) if slots else []
    usual = named + narrowed or [bank for bank in offered if not bank.disturbs]
    if strays := [n for n in slots or () if not any(n in bank.numbers for bank in narrowed)]:
        first, last = narrowed[0].first, narrowed[0].numbers[-1]
        raise click.UsageError(f"The {unit.model} has user slots {first} to {last}. Leave out {strays[-1]}.")
    return {
        bank: [n for n in bank.numbers if not slots or bank not in narrowed or n in slots]
        for bank in offered
        if bank in usual or (stored_setups and bank.disturbs)
    }


def _slots_in_words(unit: Banks, bank: Bank, places: list[Place]) -> str:
    labels = [unit.family.label(bank.kind, n) for n in sorted(number for each, number in places if each == bank)]
    if bank.size == 1:
        return f"the {bank.in_a_sentence}"
    return f"{bank.title} {labels[0]}" + f" to {labels[-1]} ({len(labels)} slots)" * (len(labels) > 1)


async def _run(transfer: Transfer, unit: Banks, title: str) -> None:
    """The report is printed however it ends."""
    bar = click.progressbar(
        length=len(transfer.places),
        label=title,
        show_pos=True,
        show_eta=False,
        file=sys.stderr,
        item_show_func=lambda left: left,
    )

    def show(progress: Progress) -> None:
        bar.update(progress.done - bar.pos, f"{duration(progress.seconds_left)} left" if progress.seconds_left else "")

    try:
        with bar:
            await transfer.run(unit, show)
    finally:
        summary, *problems = transfer.report()
        click.echo(summary)
        for line in problems:
            click.echo(printable(line), err=True)


@click.command()
@route_options
@click.option(
    "-o",
    "--output-file",
    "out",
    required=True,
    type=click.Path(path_type=Path),
    help="A file, or a folder for a dated one.",
)
@click.option("--only", metavar="KIND", multiple=True, help="Such as presets, arps, map, tunings or setup; repeatable.")
@click.option("--slots", callback=_slots, metavar="0-15", help="Only the presets in these user slots.")
@click.option("--stored-setups", is_flag=True, help="These too. Each is loaded; the current one is then put back.")
@click.option("--resume", is_flag=True, help="Carry on from the .partial.syx that an unfinished backup left.")
@click.option("--twice", is_flag=True, help="Read twice what has no checksum, even on a cable that shows no fault.")
def backup(
    out: Path,
    only: tuple[str, ...],
    slots: list[int] | None,
    stored_setups: bool,
    resume: bool,
    twice: bool,
    **where: Any,
) -> None:
    """Save all that the unit will send as one plain .syx file."""
    is_dated = out.is_dir()
    folder = out if is_dated else out.parent
    if not os.access(folder, os.W_OK):
        raise storage.FileError(f"{folder} is not a folder that can be written to. Choose another place.")

    async def work(client: Unit) -> None:
        unit = client.banks()
        chosen = _chosen(unit, only, slots, stored_setups)
        path = out / backup_name(unit.model) if is_dated else out
        partial = folder / f"{storage.safe_file_name(unit.model) if is_dated else out.stem}.partial.syx"
        reading, left_out = await plan_backup(unit, chosen, twice=twice)
        if not reading.places:
            raise CordwrightError(f"The {unit.model} does not send that, so {path} was not written. Leave out --only.")
        for patch in next(read_path(partial)).patches if resume else ():
            if bank := unit.bank_for(patch):
                reading.take((bank, bank.first if patch.number is None else patch.number), patch)
        try:
            await _run(reading, unit, "Reading")
        finally:
            if reading.done and not reading.is_complete:
                overwrite(partial, reading.data())
                click.echo(f"What was read is in {partial}. Add --resume to carry on.", err=True)
        if not reading.is_complete:
            raise CordwrightError(f"The backup is not complete, so {path} was not written.")
        overwrite(path, reading.data())
        with contextlib.suppress(OSError):
            if resume:
                partial.unlink()
        click.echo(f"Saved in {path}")
        for line in () if only or slots else left_out:
            click.echo(line)

    with_any_unit(work, where)


@click.command()
@route_options
@click.argument("path", type=INPUT_PATH)
@click.option("--yes", is_flag=True, help="Do not ask first.")
@click.option(
    "--start", type=click.IntRange(0), help="Write in order from this slot: the presets, or else the first kind."
)
def restore(path: Path, yes: bool, start: int | None, **where: Any) -> None:
    """Write what a file holds to the unit. Run it again to carry on after a break."""
    inputs = Inputs([path])
    patches = inputs.patches()
    if inputs.failed:
        raise CordwrightError("Nothing was written. `cordwright convert` makes a file of the sounds that are whole.")

    async def work(client: Unit) -> None:
        unit = client.banks()
        writing, remarks = await plan_restore(unit, str(path), patches, start)
        for line in remarks:
            click.echo(printable(line), err=True)
        what = [
            _slots_in_words(unit, bank, writing.places) for bank in dict.fromkeys(bank for bank, _ in writing.places)
        ]
        if not yes:
            click.echo(
                "Each replaced slot is kept. For all of the unit's memory, run `cordwright backup` first.", err=True
            )
            click.confirm(f"On the {unit.model}, replace {'; '.join(what)}?", abort=True, err=True)
        await _run(writing, unit, "Writing")
        if writing.written:
            click.echo(f"What they replaced is in {copies_folder()}", err=True)
        if not writing.is_complete or writing.warnings:
            raise CordwrightError("The restore did not go as it should; see above. Running it again is safe.")

    with_any_unit(work, where)
