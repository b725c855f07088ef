"""``cordwright library``"""

import contextlib
import json
import sys
from pathlib import Path

import click

from cordwright.library import exporting
from cordwright.library.search import Index, remembered_namer
from cordwright.library.store import Library
from cordwright_ui.terminal.inputs import INPUT_PATH, Inputs, printable
from cordwright_ui.terminal.options import json_option
from cordwright_ui.terminal.patterns import all_files


@click.group()
def library() -> None:
    """Import, search and export the library."""


@library.command("import")
@click.argument("paths", nargs=-1, required=True, type=INPUT_PATH, callback=all_files)
def import_(paths: tuple[Path, ...]) -> None:
    """Add the sounds in files, folders or zips."""
    inputs = Inputs(path.absolute() for path in paths)
    with contextlib.closing(Library()) as store:
        added = [each for batch in store.add_all(inputs) for each in batch]
    new = sum(each.is_new for each in added)
    click.echo(f"{len(added)} read: {new} new, {len(added) - new} already in the library.")
    sys.exit(inputs.failed)


@library.command()
@click.argument("text", nargs=-1)
@json_option
def search(text: tuple[str, ...], wants_json: bool) -> None:
    """List the sounds that match, the best first. TEXT is as in the window: bass filter:classic rating:4"""
    with contextlib.closing(Library()) as store:
        cards = [card for card in store.cards() if not card.trashed]
    index = Index(cards, remembered_namer())
    keys = ("family", "kind", "number", "name", "id", "other_names", "tags", "rating", "model", "roms", "source")
    # JSON stays in the order of the names, as scripts have always had it.
    rows = index.find(" ".join(text)) if wants_json else index.search(" ".join(text)).rows
    for card in (cards[row] for row in rows):
        plain = f"{card.name:<16}  {card.kind:<6} {'*' * card.rating:<5} {', '.join(card.tags + card.other_names)}"
        click.echo(json.dumps({key: getattr(card, key) for key in keys}) if wants_json else printable(plain).rstrip())


@library.command()
@click.argument("folder", type=click.Path(path_type=Path, file_okay=False))
def export(folder: Path) -> None:
    """Write every sound, and every bin, as plain .syx files; patterns and songs as .mid; and every snapshot."""
    with contextlib.closing(Library()) as store:
        count = sum(1 for _ in exporting.export(store, folder))
    click.echo(f"Exported {count} sounds to {folder}")
