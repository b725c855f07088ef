"""``cordwright info``"""

import json
import sys
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import Any

import click

from cordwright.devices.registry import FAMILIES
from cordwright.library.files import Contents
from cordwright.library.score_words import ScoreWording, damage, summary
from cordwright.model.family import parts_of
from cordwright.model.patch import FROM_EDIT_BUFFER, Patch, in_quotes
from cordwright_ui.cli.scores import score_json, score_lines
from cordwright_ui.terminal.inputs import INPUT_PATH, Inputs, printable
from cordwright_ui.terminal.options import json_option
from cordwright_ui.terminal.patterns import all_files


def as_json(patch: Patch, with_values: bool = False) -> dict[str, Any]:
    row = {"family": patch.family, "kind": patch.kind, "number": patch.number, "name": patch.name}
    return row | FAMILIES[patch.family].values(patch) if with_values else row


def _needs(patch: Patch) -> dict[str, Any]:
    family = FAMILIES[patch.family]
    facts = family.facts(patch)
    return {"layout": facts.model or None, "roms": facts.roms, "rom_names": [*map(family.rom_name, facts.roms)]}


def _score(patch: Patch, source: str, wording: ScoreWording, *, in_full: bool) -> tuple[dict[str, Any], list[str], str]:
    """A pattern's or song's JSON, its lines, and its damage."""
    if (score := FAMILIES[patch.family].score(patch)) is None:
        return {}, [], ""
    lines = [", ".join(summary(score)), *(score_lines(score, wording) if in_full else ())]
    problem = score.fault and f"{source}: {patch.kind} {in_quotes(patch.name)} is {damage(score)}"
    return score_json(score, wording), [f"      {printable(line)}" for line in lines if line], problem


def _summary(contents: Contents) -> Iterator[str]:
    patches = contents.patches
    facts = [(FAMILIES[patch.family], FAMILIES[patch.family].facts(patch)) for patch in patches]
    if layouts := dict.fromkeys(each.model for _, each in facts if each.model):
        yield f"  {', '.join(layouts)} layout{'s' * (len(layouts) > 1)}"
    if roms := sorted({(family.key, rom) for family, each in facts for rom in each.roms}):
        *others, last = (FAMILIES[key].rom_label(rom) for key, rom in roms)
        yield f"  Needs {', '.join(others)}{' and ' * bool(others)}{last}"
    if slotless := next((patch for patch in patches if patch.number == FROM_EDIT_BUFFER), None):
        why = FAMILIES[slotless.family].why_no_slot(slotless.kind)
        yield f"  Number -1 means {why}, with no slot. `restore --start SLOT` gives it one."
    if left_out := contents.left_out:
        yield f"  Also holds {printable(left_out)}"


def _value_lines(patch: Patch) -> Iterator[str]:
    for title, content in parts_of(FAMILIES[patch.family].values(patch)):
        if isinstance(content, dict):
            content = " ".join(f"{id}={value}" for id, value in content.items())
        elif isinstance(content, bool):
            content = "yes" if content else "no"
        if content != "":
            yield f"      {title}: {content}"


@click.command()
@click.argument("paths", nargs=-1, required=True, type=INPUT_PATH, callback=all_files)
@json_option
@click.option("--values", is_flag=True, help="Add every parameter's raw value.")
def info(paths: tuple[Path, ...], wants_json: bool, values: bool) -> None:
    """Show what files, folders or zips hold."""
    inputs, wording = Inputs(paths), cache(lambda key: ScoreWording(FAMILIES[key]))
    for contents in inputs:
        lines = [printable(contents.source)] if contents.patches and not wants_json else []
        width = max((6, *(len(patch.kind) for patch in contents.patches)))
        for patch in contents.patches:
            in_full = values or len(contents.patches) == 1
            played, its_lines, problem = _score(patch, contents.source, wording(patch.family), in_full=in_full)
            if problem:
                click.echo(printable(problem), err=True)
                inputs.failed = True
            if wants_json:
                lines.append(json.dumps(as_json(patch) | _needs(patch) | played | as_json(patch, values)))
                continue
            number = "" if patch.number is None else patch.number
            lines.append(f"  {patch.family} {patch.kind:<{width}} {number:>4}  {printable(patch.name)}")
            lines += its_lines
            lines += _value_lines(patch) if values else ()
        if lines and not wants_json and not values:
            lines += _summary(contents)
        if lines:
            click.echo("\n".join(lines))
    sys.exit(inputs.failed)
