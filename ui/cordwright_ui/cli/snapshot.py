"""``cordwright snapshot save``, ``recall``, ``diff``, ``undo`` and ``export``"""

import asyncio
import contextlib
import json
import os
import re
from collections.abc import AsyncIterator, Awaitable, Callable
from functools import cache, partial
from pathlib import Path

import click

from cordwright import storage
from cordwright.devices.connect import Connector
from cordwright.devices.registry import banks_of
from cordwright.errors import CordwrightError
from cordwright.library.copies import overwrite
from cordwright.library.rack import Outcome, RackUnit, side_by_side, with_each_unit
from cordwright.library.snapshots import ENDING, snapshot_folder
from cordwright.library.snapshots.file import encode, read_snapshot
from cordwright.library.snapshots.matching import Candidate, absence, matched
from cordwright.library.snapshots.recalling import UnitRecall
from cordwright.library.snapshots.snapshot import Snapshot, UnitSnapshot, now
from cordwright.library.snapshots.taking import Warn, take
from cordwright.library.snapshots.undo import finish_undo, keep_undo, last_undo
from cordwright.model.snapshots import Piece, Role
from cordwright.model.unit import Unit
from cordwright.tools.recall_changes import in_words, values_changed
from cordwright_ui.cli.rack import NO_RACK, ports_option, say, wanted_units
from cordwright_ui.terminal.inputs import INPUT_PATH, printable
from cordwright_ui.terminal.options import json_option
from cordwright_ui.terminal.patterns import one_file
from cordwright_ui.terminal.unit import run

_MOVE = re.compile(r"(?:(\d{1,2}):)?([a-z]*) *(\d{1,4})=(\d{1,4})")
_file_argument = click.argument("path", metavar="FILE", type=INPUT_PATH, callback=one_file)
_output_option = click.option("-o", "--output-file", "out", required=True, type=click.Path(path_type=Path))
_yes_option = click.option("--yes", is_flag=True, help="Do not ask first.")
_move_option = click.option(
    "--move", "moves", metavar="12=200", multiple=True,
    help="Send the snapshot's preset 12 to slot 200; also arp3=40, or 2:12=200 for its second unit. Repeatable.",
)  # fmt: skip
_Moves = dict[tuple[int, Piece], int]


def _rack(ports: tuple[str, ...]) -> list[RackUnit]:
    if not (wanted := wanted_units(ports)):
        raise click.UsageError(NO_RACK)
    return wanted


def _warning_once(entry: RackUnit) -> Warn:
    return cache(partial(say, entry, err=True))


def _moves(snapshot: Snapshot, typed: tuple[str, ...]) -> _Moves:
    """By the unit's place in the snapshot. Slots are typed as the unit shows them."""
    moves: _Moves = {}
    for text in typed:
        if not (match := _MOVE.fullmatch(text.strip().lower())):
            raise click.UsageError(f'Write --move like 12=200, arp3=40 or 2:12=200, not "{printable(text)}".')
        fitting = [
            (index, piece)
            for index, unit in enumerate(snapshot.units)
            for piece in unit.pieces
            if piece.role is Role.SLOT and piece.patch.kind == (match[2] or "preset")
            if int(match[1] or index + 1) == index + 1 and int(unit.rules.family.label(*piece.slot)) == int(match[3])
        ]
        if len(fitting) != 1:
            many = f"Several units have that slot. Put the unit's place in the snapshot first, as in 1:{text}."
            raise click.UsageError(f"--move {text}: {many if fitting else 'The snapshot holds no such slot.'}")
        moves[fitting[0]] = fitting[0][1].slot.number + int(match[4]) - int(match[3])
    return moves


class _Comparison:
    """A snapshot's units, each with today's unit or the reason why it has none."""

    def __init__(self, snapshot: Snapshot) -> None:
        self.snapshot = snapshot
        self.recalls: dict[int, UnitRecall] = {}
        self.errors: dict[int, str] = {}
        self.entries = [each.entry for each in snapshot.units]
        """Where each is today, if it has been found."""

    @classmethod
    @contextlib.asynccontextmanager
    async def made(cls, snapshot: Snapshot, rack: list[RackUnit], moves: _Moves) -> AsyncIterator["_Comparison"]:
        """The ports stay open meanwhile."""
        comparison, connector = cls(snapshot), Connector()
        async with contextlib.AsyncExitStack() as links:

            async def hold(entry: RackUnit, unit: Unit) -> Unit:
                await links.enter_async_context(connector.link(entry.route))
                return unit

            found = await with_each_unit(connector, rack, hold)
            # A unit on a port that is silent is taken to be off, so that its sounds do not go to its twin.
            silent = {entry.route: error for entry, _, error in found if not entry.family}
            entries = (each.entry for each in snapshot.units)
            found += [Outcome(each, error=silent[each.route]) for each in entries if each.route in silent]
            candidates = [Candidate(entry, banks_of(unit).roms if unit else None) for entry, unit, _ in found]
            chosen = matched(snapshot.units, candidates)
            for index, (saved, match) in enumerate(zip(snapshot.units, chosen, strict=True)):
                if match is None:
                    comparison.errors[index] = absence(saved)
                elif unit := found[match].result:
                    entry = comparison.entries[index] = found[match].unit
                    comparison.recalls[index] = UnitRecall(saved, entry, unit, _warning_once(entry))
                else:
                    comparison.errors[index] = f"It is left out. {found[match].error}"
            for entry, _, error in (each for n, each in enumerate(found) if n not in chosen and None in chosen):
                if error:
                    say(entry, error, err=True)
            for (index, piece), number in moves.items():
                if index in comparison.recalls:
                    comparison.recalls[index].move(piece, number)
            click.echo("Comparing…", err=True)
            await comparison.with_each(UnitRecall.compare)
            yield comparison

    async def with_each(self, work: Callable[[UnitRecall], Awaitable[None]], *, only_changed: bool = False) -> None:
        """One that fails drops out, and the rest go on."""

        async def attempt(index: int) -> None:
            try:
                await work(self.recalls[index])
            except CordwrightError as error:
                recall = self.recalls.pop(index)
                self.errors[index] = "\n".join([str(error), *(recall.problems if recall.is_begun else ())])

        indexes = [index for index, recall in self.recalls.items() if recall.chosen or not only_changed]
        routes = {index: recall.entry.route for index, recall in self.recalls.items()}
        await side_by_side(indexes, routes.__getitem__, attempt)

    def print_differences(self) -> None:
        for recall in self.recalls.values():
            changes = recall.changes
            verdict = f"{len(changes)} to replace, {recall.same_count} the same." if changes else "Nothing differs."
            say(recall.entry, "\n".join([verdict, *map(in_words, changes)]))

    def print_json(self) -> None:
        for index, entry in enumerate(self.entries):
            recall = self.recalls.get(index)
            unit = {"unit": index + 1, "family": entry.family, "model": entry.model, "device": entry.device}
            if recall is None:
                click.echo(json.dumps(unit | {"change": "missing unit", "error": self.errors[index]}))
                continue
            for each in recall.changes:
                number = each.place[1] if each.place and each.piece.role is Role.SLOT else None
                what = {"role": each.piece.role, "kind": each.wanted.kind, "number": number, "title": each.title}
                names = {"name": each.wanted.name, "replaces": each.found.name, "values": values_changed(each)}
                click.echo(json.dumps(unit | {"change": "differs"} | what | names))

    def print_cautions(self) -> None:
        for recall in self.recalls.values():
            for line in [*recall.cautions, *recall.unread]:
                say(recall.entry, line, err=True)
        self.print_errors()

    def print_errors(self, but: frozenset[int] = frozenset()) -> None:
        for index in sorted(self.errors.keys() - but):
            say(self.entries[index], self.errors[index], err=True)

    def fail_unless_whole(self, verb: str) -> None:
        if failed := len(self.errors) + sum(bool(each.problems) for each in self.recalls.values()):
            raise CordwrightError(f"{failed} of {len(self.entries)} units could not be {verb} in full; see above.")


async def _recall(snapshot: Snapshot, rack: list[RackUnit], moves: _Moves, *, yes: bool) -> None:
    async with _Comparison.made(snapshot, rack, moves) as comparison:
        comparison.print_differences()
        comparison.print_cautions()
        if count := sum(len(each.chosen) for each in comparison.recalls.values()):
            if not yes:
                click.confirm(f"Replace {'this' if count == 1 else f'these {count}'}?", abort=True, err=True)
            await _write(comparison)
        else:
            click.echo("Nothing was written.")
    comparison.fail_unless_whole("recalled")


async def _write(comparison: _Comparison) -> None:
    told = frozenset(comparison.errors)

    async def write(recall: UnitRecall) -> None:
        try:
            await recall.write()
        except asyncio.CancelledError:
            say(recall.entry, "\n".join(["Stopped. Run it again to finish it.", *recall.problems]), err=True)
            raise
        if problems := recall.problems:
            rest = ["The rest is recalled, and read back."] * (problems == recall.unread)
            say(recall.entry, "\n".join([*problems, *rest, *recall.writing.advice]), err=True)
        else:
            say(recall.entry, "\n".join(["Recalled, and read back.", *recall.writing.advice]))

    try:
        await comparison.with_each(UnitRecall.look_again, only_changed=True)
        if changed := [each for each in comparison.recalls.values() if each.chosen]:
            undo = await keep_undo(comparison.snapshot, changed)
            click.echo(
                printable(f"`cordwright snapshot undo` puts back what this replaces, from {undo.path}"), err=True
            )
            await comparison.with_each(write, only_changed=True)
            await finish_undo(undo, changed)
    finally:
        comparison.print_errors(but=told)


@click.group()
def snapshot() -> None:
    """Save what the rack needs to sound as it does now, and recall it."""


@snapshot.command()
@ports_option
@_output_option
@click.option("--name", help="Without this, the file's.")
@click.option("--note", default="")
def save(ports: tuple[str, ...], out: Path, name: str | None, note: str) -> None:
    """Save a snapshot as a file, and in the library. A unit that is off or fails does not stop the others."""
    rack = _rack(ports)
    if os.path.isdir(out) or not os.access(out.parent, os.W_OK):  # noqa: PTH112 (it never raises)
        raise storage.FileError(f"{out} is not a file that can be written. Choose another name or place.")

    async def read(entry: RackUnit, unit: Unit) -> UnitSnapshot:
        say(entry, "Reading…", err=True)
        return await take(entry, unit, warn=_warning_once(entry))

    outcomes = run(with_each_unit(Connector(), rack, read))
    units: list[UnitSnapshot] = []
    for entry, saved, error in outcomes:
        if saved:
            units.append(saved)
            say(entry, f"{saved.contents}.")
        for problem in saved.gaps if saved else [error]:
            say(entry, problem, err=True)
    if not units:
        raise CordwrightError(f"No unit could be read, so {out} was not written.")
    own_name = out.name.removesuffix(ENDING) if out.name.endswith(ENDING) else out.stem
    taken = Snapshot(name or own_name, note, now(), tuple(units))
    overwrite(out, encode(taken))
    click.echo(printable(f"Saved in {out}"))
    try:
        snapshot_folder.add(taken)
    except storage.FileError as error:
        click.echo(printable(f"It is not in the library. {error}"), err=True)
    if failed := len(outcomes) - sum(not each.gaps for each in units):
        raise CordwrightError(f"{failed} of {len(outcomes)} units could not be saved in full; see above.")


@snapshot.command()
@ports_option
@_file_argument
@_move_option
@_yes_option
def recall(ports: tuple[str, ...], path: Path, moves: tuple[str, ...], yes: bool) -> None:
    """Compare the rack with a snapshot, and write what differs."""
    saved = read_snapshot(path)
    run(_recall(saved, _rack(ports), _moves(saved, moves), yes=yes))


@snapshot.command()
@ports_option
@_file_argument
@_move_option
@json_option
def diff(ports: tuple[str, ...], path: Path, moves: tuple[str, ...], wants_json: bool) -> None:
    """List what a recall would replace."""
    saved = read_snapshot(path)

    async def compare(rack: list[RackUnit], chosen: _Moves) -> None:
        async with _Comparison.made(saved, rack, chosen) as comparison:
            comparison.print_json() if wants_json else comparison.print_differences()
            comparison.print_cautions()
        comparison.fail_unless_whole("compared")

    run(compare(_rack(ports), _moves(saved, moves)))


@snapshot.command()
@ports_option
@_yes_option
def undo(ports: tuple[str, ...], yes: bool) -> None:
    """Put back all that the last recall replaced."""
    last = last_undo()
    click.echo(printable(f"{last.name}, {last.when}"), err=True)
    run(_recall(last, _rack(ports), {}, yes=yes))


@snapshot.command()
@_file_argument
@_output_option
def export(path: Path, out: Path) -> None:
    """Make a MIDI file that recalls a snapshot, for the start of a song."""
    from cordwright.library.snapshots.midi_export import as_midi_file

    data, lines = as_midi_file(read_snapshot(path))
    if out.resolve() == path.resolve():
        raise click.UsageError(f"{out} is the snapshot itself. Choose another name for the MIDI file.")
    overwrite(out, data)
    for line in [f"Saved in {out}", *lines]:
        click.echo(printable(line))
