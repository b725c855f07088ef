"""``cordwright backup`` and ``restore``"""

import os
import sys
from pathlib import Path
from typing import Any

import click

from cordwright import storage
from cordwright.devices.registry import banks_of
from cordwright.errors import CordwrightError
from cordwright.library.copies import copies_folder, overwrite
from cordwright.library.counting import counted
from cordwright.library.files import read_path
from cordwright.library.plans import backup_name, plan_backup, plan_restore
from cordwright.library.slots import chosen_slots
from cordwright.library.transfers import Place, Progress, Transfer, duration
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch
from cordwright.model.unit import Unit
from cordwright_ui.terminal.inputs import INPUT_PATH, Inputs, printable
from cordwright_ui.terminal.options import route_options, slot_options
from cordwright_ui.terminal.patterns import one_file
from cordwright_ui.terminal.unit import with_any_unit


def _slots_in_words(unit: Banks, bank: Bank, places: list[Place]) -> str:
    labels = [unit.family.label(bank.kind, n) for n in sorted(number for each, number in places if each == bank)]
    if bank.size == 1:
        return f"the {bank.in_a_sentence}"
    return f"{bank.title} {labels[0]}" + f" to {labels[-1]} ({len(labels)} slots)" * (len(labels) > 1)


def _narrowed(unit: Banks, path: Path, patches: list[Patch], only: tuple[str, ...], slots: list[int]) -> list[Patch]:
    """``--slots`` goes by the numbers in the file."""
    chosen = chosen_slots(unit, only, slots, restoring=True)

    def is_chosen(patch: Patch) -> bool:
        bank = unit.bank_for(patch)
        return bank is not None and bank in chosen and (len(chosen[bank]) == bank.size or patch.number in chosen[bank])

    if not (wanted := list(filter(is_chosen, patches))):
        raise CordwrightError(
            f"{path} holds none of that, so nothing was written. `cordwright info` lists what it holds."
        )
    return wanted


def _without_midi_files(unit: Banks, patches: list[Patch]) -> list[Patch]:
    """Patterns that merely lie in one folder with the dumps are sent only when asked for, as they used not to be."""
    loose = [patch for patch in patches if not patch.spans and unit.bank_for(patch)]
    if not loose or not any(patch.spans for patch in patches):
        return patches
    kinds = " ".join(dict.fromkeys(f"--only {patch.kind}s" for patch in loose))
    click.echo(f"Left out: {counted(loose)} in MIDI files. To send those, run it again with {kinds}.", err=True)
    return [patch for patch in patches if patch not in loose]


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

    has_advised = False

    def show(progress: Progress) -> None:
        nonlocal has_advised
        if not has_advised and (slowness := unit.slowness):
            has_advised = True
            click.echo(f"\n{slowness}", err=True)
        left = f"{duration(progress.seconds_left)} left" if progress.seconds_left else ""
        bar.label = title if progress.compared is None else "Comparing"
        bar.update((progress.done if progress.compared is None else progress.compared) - bar.pos, left)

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
@slot_options
@click.option("--stored-setups", is_flag=True, help="These too. Each is loaded; the current one is then put back.")
@click.option("--resume", is_flag=True, help="Carry on from the .partial.syx that an unfinished backup left.")
@click.option("--twice", is_flag=True, hidden=True, expose_value=False)  # released, and now what always happens
def backup(
    out: Path,
    only: tuple[str, ...],
    slots: list[int],
    stored_setups: bool,
    resume: bool,
    **where: Any,
) -> None:
    """Save all that the unit will send as one plain .syx file."""
    is_dated = out.is_dir()
    folder = out if is_dated else out.parent
    if not os.access(folder, os.W_OK):
        raise storage.FileError(f"{folder} is not a folder that can be written to. Choose another place.")

    async def work(client: Unit) -> None:
        unit = banks_of(client)
        chosen = chosen_slots(unit, only, slots, stored_setups=stored_setups)
        path = out / backup_name(unit.model) if is_dated else out
        partial = folder / f"{storage.safe_file_name(unit.model) if is_dated else out.stem}.partial.syx"
        reading, left_out = await plan_backup(unit, chosen, insisting=bool(only or slots))
        for patch in next(read_path(partial)).patches if resume else ():
            if bank := unit.bank_for(patch):
                reading.take((bank, bank.first if patch.number is None else patch.number), patch)
        try:
            await _run(reading, unit, "Reading")
        finally:
            if reading.data() and not reading.is_complete:
                overwrite(partial, reading.data())
                click.echo(f"What was read is in {partial}. Add --resume to carry on.", err=True)
        if not reading.is_complete:
            raise CordwrightError(f"The backup is not complete, so {path} was not written.")
        if not (data := reading.data()):
            raise CordwrightError(f"The {unit.title} sent nothing for those slots, so {path} was not written.")
        overwrite(path, data)
        if resume:
            storage.discard(partial)
        click.echo(f"Saved in {path}")
        for line in () if only or slots else left_out:
            click.echo(line)

    with_any_unit(work, where, writes=stored_setups)


@click.command()
@route_options
@click.argument("path", type=INPUT_PATH, callback=one_file)
@slot_options
@click.option("--yes", is_flag=True, help="Do not ask first.")
@click.option(
    "--start", type=click.IntRange(0), help="Write in order from this slot: the presets, or else the first kind."
)
def restore(path: Path, only: tuple[str, ...], slots: list[int], yes: bool, start: int | None, **where: Any) -> None:
    """Write what a file holds to the unit. Run it again to carry on after a break."""
    inputs = Inputs([path])
    patches = inputs.patches()
    if inputs.failed:
        raise CordwrightError("Nothing was written. `cordwright convert` makes a file of the sounds that are whole.")

    async def work(client: Unit) -> None:
        unit = banks_of(client)
        wanted = _narrowed(unit, path, patches, only, slots) if only or slots else _without_midi_files(unit, patches)
        writing, remarks = await plan_restore(unit, str(path), wanted, start)
        for line in remarks:
            click.echo(printable(line), err=True)
        what = [
            _slots_in_words(unit, bank, writing.places) for bank in dict.fromkeys(bank for bank, _ in writing.places)
        ]
        if not yes:
            click.echo(
                "Each replaced slot is kept. For all of the unit's memory, run `cordwright backup` first.", err=True
            )
            click.confirm(f"On the {unit.title}, replace {'; '.join(what)}?", abort=True, err=True)
        await _run(writing, unit, "Writing")
        if writing.written:
            click.echo(f"What they replaced is in {copies_folder()}", err=True)
        if not writing.is_complete or writing.warnings:
            raise CordwrightError("The restore did not go as it should; see above. Running it again is safe.")

    with_any_unit(work, where, families={patch.family for patch in patches}, writes=True)
