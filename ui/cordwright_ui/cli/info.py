"""``cordwright info``"""

import json
import re
import sys
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import click

from cordwright.devices.registry import FAMILIES
from cordwright.library.files import Contents, read_path
from cordwright.model.patch import Patch


class Inputs:
    """Reads paths, tells of their problems on the way, and remembers whether there were any."""

    def __init__(self, paths: Iterable[Path]) -> None:
        self._paths = paths
        self.failed = False

    def __iter__(self) -> Iterator[Contents]:
        for path in self._paths:
            # A read-me beside the sounds is no fault; a path with no sounds at all is.
            has_patches = False
            for contents in read_path(path):
                for line in filter(None, [*contents.problems, contents.remark]):
                    click.echo(printable(line), err=True)
                self.failed |= bool(contents.problems)
                has_patches |= bool(contents.patches)
                yield contents
            self.failed |= not has_patches


def printable(text: str) -> str:
    """Names come from files, and must not steer the terminal."""
    return re.sub(r"[\x00-\x1f\x7f]", "?", text)


def as_json(patch: Patch, with_values: bool = False) -> dict[str, Any]:
    row = {"family": patch.family, "kind": patch.kind, "number": patch.number, "name": patch.name}
    return row | FAMILIES[patch.family].values(patch) if with_values else row


def _value_lines(patch: Patch) -> Iterator[str]:
    for group, content in FAMILIES[patch.family].values(patch).items():
        parts = {f"{group[:-1]} {n}": part for n, part in enumerate(content, 1)} if isinstance(content, list) else {}
        for title, values in (parts or {group: content}).items():
            if values:
                yield f"      {title}: " + " ".join(f"{id}={value}" for id, value in values.items())


@click.command()
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path, readable=False))
@click.option("--json", "wants_json", is_flag=True, help="One JSON object a line.")
@click.option("--values", is_flag=True, help="Add every parameter's raw value.")
def info(paths: tuple[Path, ...], wants_json: bool, values: bool) -> None:
    """Show what files, folders or zips hold."""
    inputs = Inputs(paths)
    for contents in inputs:
        lines = [printable(contents.source)] if contents.patches and not wants_json else []
        width = max((6, *(len(patch.kind) for patch in contents.patches)))
        for patch in contents.patches:
            if wants_json:
                lines.append(json.dumps(as_json(patch, values)))
                continue
            number = "" if patch.number is None else patch.number
            lines.append(f"  {patch.family} {patch.kind:<{width}} {number:>4}  {printable(patch.name)}")
            lines += _value_lines(patch) if values else ()
        if lines:
            click.echo("\n".join(lines))
    sys.exit(inputs.failed)
