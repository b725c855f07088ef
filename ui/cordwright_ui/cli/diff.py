"""``cordwright diff``"""

import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import click

from cordwright.tools.compare import Difference, Verdict, differences, grouped, section_title, summary, verdict
from cordwright.tools.compare_banks import BankEntry, Pair, compare_banks, held_in, tally
from cordwright_ui.cli.info import as_json
from cordwright_ui.terminal.inputs import INPUT_PATH, Inputs, printable
from cordwright_ui.terminal.patterns import one_file


def _picked(side: list[BankEntry], wanted: str | None, path: Path) -> list[BankEntry]:
    if wanted is None:
        return side
    name = wanted.strip().casefold()
    number = (name.lstrip("0") or "0") if name.isascii() and name.isdecimal() else None
    found = [each for each in side if str(each.number) == number]
    found = found or [each for each in side if each.patch.name.strip().casefold() == name]
    found = found or [each for each in side if name in each.title.casefold()]
    found = [each for each in found if each.patch.kind == "preset"] or found
    if not found:
        raise click.UsageError(printable(f'{path} has no "{wanted}". `cordwright info` lists its numbers and names.'))
    if len(found) > 1:
        some = "; ".join(each.title for each in found[:4]) + "; …" * (len(found) > 4)
        raise click.UsageError(printable(f'"{wanted}" fits {len(found)} in {path}: {some}. Give one of these in full.'))
    return found


def _differences(pair: Pair) -> list[Difference]:
    return differences(pair.before.patch, pair.after.patch) if pair.before and pair.after else []


def _as_json(pair: Pair) -> dict[str, Any]:
    a, b = (each and as_json(each.patch) | {"file": each.file or None} for each in (pair.before, pair.after))
    lines = [
        {
            "name": line.name,
            "section": line.section,
            "layer": None if line.layer is None else line.layer + 1,
            "ids": [at.id for at in line.addresses],
            "a": line.before,
            "b": line.after,
            "in_use": line.is_heard,
        }
        for line in _differences(pair)
    ]
    return {"verdict": pair.verdict, "a": a, "b": b, "differences": lines}


def _table(pair: Pair, lines: list[Difference], indent: str = "") -> Iterator[str]:
    label = max((len(line.label) for line in lines), default=0)
    before = max((len(line.before) for line in lines), default=0)
    for part, group in grouped(lines, pair.before.patch.family if pair.before else "").items():
        yield indent + (part or "Common")
        for line in group:
            words = (
                f"{section_title(line.section):<11}  {line.label:<{label}}  {line.before:<{before}}  |  {line.after}"
            )
            yield f"{indent}  {words}" + "  (not in use)" * (not line.is_heard)


def _slots(pairs: list[Pair], details: bool, everything: bool) -> Iterator[str]:
    shown = [pair for pair in pairs if everything or pair.verdict != Verdict.SAME]
    width = max((len(pair.before.title) for pair in shown if pair.before), default=0)
    for pair in shown:
        a, b = (each.title if each else "" for each in (pair.before, pair.after))
        yield f"{pair.verdict:<7}  {a:<{width}}  |  {b}".rstrip()
        if details and pair.verdict == Verdict.CHANGED:
            yield from _table(pair, _differences(pair), "    ")
    yield f"{tally(pairs)}."


@click.command()
@click.argument("a", type=INPUT_PATH, callback=one_file)
@click.argument("b", type=INPUT_PATH, callback=one_file)
@click.option("--pick", metavar="WHICH", help="Compare one preset of each: its number, or its name or part of it.")
@click.option("--pick-a", metavar="WHICH", help="The same, for A alone.")
@click.option("--pick-b", metavar="WHICH", help="The same, for B alone.")
@click.option("--details", is_flag=True, help="For banks: list what differs in each changed slot.")
@click.option("--all", "everything", is_flag=True, help="For banks: list the slots that are the same too.")
@click.option("--json", "wants_json", is_flag=True, help="One JSON object a line, for every slot.")
def diff(
    a: Path,
    b: Path,
    pick: str | None,
    pick_a: str | None,
    pick_b: str | None,
    details: bool,
    everything: bool,
    wants_json: bool,
) -> None:
    """Compare two presets or banks: files, folders or zips. It exits with 0 whether or not they differ."""
    inputs = Inputs([a]), Inputs([b])
    old, new = map(held_in, inputs)
    failed = any(each.failed for each in inputs)
    if failed and not (old and new):
        sys.exit(1)
    try:
        old, new = _picked(old, pick_a or pick, a), _picked(new, pick_b or pick, b)
    except click.UsageError as error:
        raise click.ClickException(error.message) if failed else error from None  # it may be the damaged one
    if len(old) == len(new) == 1:
        found = differences(old[0].patch, new[0].patch)
        pairs = [Pair(verdict(found), old[0], new[0])]
        lines = iter([f"A: {old[0].title}", f"B: {new[0].title}", *_table(pairs[0], found), summary(found)])
    else:
        pairs = compare_banks(old, new)
        lines = _slots(pairs, details, everything)
    for line in (json.dumps(_as_json(pair)) for pair in pairs) if wants_json else lines:
        click.echo(printable(line))
    sys.exit(failed)
