"""What the shell does for a command elsewhere, and on Windows leaves to it: ``*.syx`` and ``~``.

click would expand every word, the name of the file to write included. Here only the files to read are patterns.
"""

import glob
import os
import sys
from pathlib import Path

import click

SHELL_EXPANDS = sys.platform != "win32"


def with_home(word: str) -> str:
    is_in_home = not SHELL_EXPANDS and word.replace("\\", "/").partition("/")[0] == "~"
    return str(Path.home()) + word[1:] if is_in_home else word


def _matches(path: Path) -> list[Path]:
    """A pattern that matches nothing stays, so that it is reported as missing."""
    if SHELL_EXPANDS or not {"*", "?"} & set(str(path)) or os.path.lexists(path):
        return [path]
    pattern = str(path).replace("[", "[[]")  # on Windows a bracket is part of a name
    return sorted(map(Path, glob.glob(pattern, recursive=True))) or [path]  # noqa: PTH207 (it may be absolute)


def only_match(path: Path) -> Path:
    first, *others = _matches(path)
    if others:
        raise click.UsageError(f"{path} matches {len(others) + 1} files. Name one of them.")
    return first


def one_file(_context: click.Context, _parameter: click.Parameter, path: Path | None) -> Path | None:
    return path and only_match(path)


def all_files(_context: click.Context, _parameter: click.Parameter, paths: tuple[Path, ...]) -> tuple[Path, ...]:
    return tuple(match for path in paths for match in _matches(path))
