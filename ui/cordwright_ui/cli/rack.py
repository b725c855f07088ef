"""``cordwright rack list`` and ``rack backup``"""

import json
from pathlib import Path

import click

from cordwright.devices.connect import Connector
from cordwright.devices.registry import banks_of
from cordwright.errors import CordwrightError
from cordwright.library.rack import RackUnit, as_json, remembered_units, with_each_unit
from cordwright.library.rack_backup import RackBackup, Saved
from cordwright.model.unit import Unit
from cordwright_ui.terminal.inputs import printable
from cordwright_ui.terminal.options import json_option, route_from, slot_options
from cordwright_ui.terminal.unit import run

NO_RACK = "No rack is remembered. Connect your units in the window, or give --port."
ports_option = click.option(
    "--port", "ports", metavar="P", multiple=True, help="Every unit there, in place of the remembered rack; repeatable."
)


def wanted_units(ports: tuple[str, ...]) -> list[RackUnit]:
    return list(dict.fromkeys(RackUnit(route_from(port, None, None)) for port in ports)) or remembered_units()


def say(unit: RackUnit, text: object, *, err: bool = False) -> None:
    click.echo("\n  ".join(map(printable, f"{printable(unit.title)}: {text}".split("\n"))), err=err)


@click.group()
def rack() -> None:
    """List or back up several units at once."""


@rack.command("list")
@ports_option
@json_option
def list_(ports: tuple[str, ...], wants_json: bool) -> None:
    """List the rack's units, and say whether each answers."""

    async def details(_entry: RackUnit, unit: Unit) -> tuple[str, str]:
        return unit.firmware, unit.fitted

    if not (wanted := wanted_units(ports)):
        click.echo(NO_RACK, err=True)
    for entry, result, error in run(with_each_unit(Connector(), wanted, details)):
        firmware, fitted = result or ("", "")
        if wants_json:
            state = {"online": not error, "firmware": firmware, "fitted": fitted, "error": error and str(error)}
            click.echo(json.dumps(as_json(entry) | state))
        else:
            facts = ["online", f"on {entry.route}" * bool(entry.name), f"firmware {firmware}" * bool(firmware), fitted]
            say(entry, f"offline. {error}" if error else ", ".join(filter(None, facts)))


@rack.command()
@ports_option
@click.option("-o", "--output-folder", "folder", required=True, type=click.Path(path_type=Path), metavar="FOLDER")
@slot_options
def backup(ports: tuple[str, ...], folder: Path, only: tuple[str, ...], slots: list[int]) -> None:
    """Save each unit as a .syx file in FOLDER. One that is off or fails does not stop the others."""
    if not (wanted := wanted_units(ports)):
        raise click.UsageError(NO_RACK)
    job = RackBackup(folder, only, slots)

    async def work(entry: RackUnit, unit: Unit) -> Saved:
        say(entry, "Reading…", err=True)
        saved = await job.back_up(entry, banks_of(unit))
        say(entry, "\n".join([saved.summary + f" Saved in {saved.path}" * bool(saved.path), *saved.remarks]))
        return saved

    try:
        outcomes = run(with_each_unit(Connector(), wanted, work))
    except (click.Abort, KeyboardInterrupt):
        for path in job.partial_files:
            click.echo(printable(f"What was read is in {path}."), err=True)
        raise
    if failed := [each for each in outcomes if each.error]:
        for entry, _, error in failed:
            say(entry, error, err=True)
        raise CordwrightError(f"{len(failed)} of {len(outcomes)} could not be backed up; see above.")
    if job.unknown_kinds:
        raise click.UsageError(f'No unit has any "{job.unknown_kinds[0]}" to back up. Check --only.')
    if not any(each.result and each.result.path for each in outcomes):
        raise click.UsageError("No unit has anything in those slots, so nothing was saved. Check --slots.")
