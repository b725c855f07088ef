"""The command that only this family has. Nothing here loads Qt."""

import asyncio
import sys
from contextlib import AbstractContextManager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from cordwright.errors import CordwrightError
from cordwright_ui.terminal import patterns
from cordwright_ui.terminal.inputs import INPUT_PATH, Inputs, printable
from cordwright_ui.terminal.options import names_a_port, route_options
from cordwright_ui.terminal.signals import when_signalled
from cordwright_ui.terminal.unit import with_unit_of

if TYPE_CHECKING:
    from cordwright.devices.dp4.client import Client
    from cordwright.devices.dp4.firmware import Firmware

_FAMILY = ["dp4"]
_MOST_NAMED = 4


class _ProgressLines:
    """A line for each new thing that is being done."""

    def __init__(self) -> None:
        self._last = ""

    def __call__(self, share: float, words: str) -> None:
        if words != self._last:
            click.echo(f"{share:4.0%}  {words}", err=True)
        self._last = words


def _patient_with_ctrl_c() -> AbstractContextManager[None]:
    """Left to asyncio, a second Ctrl+C would cut short the putting back."""
    task = asyncio.current_task()
    assert task is not None
    return when_signalled(("SIGINT",), task.cancel)


async def _learn(client: "Client", *, everything: bool, again: bool, yes: bool) -> bool:
    """Whether nothing was left out."""
    from cordwright.devices.dp4 import learning
    from cordwright.devices.dp4.algorithms import algorithm
    from cordwright.library import safety

    (buffer,) = (await client.read_buffer()).presets()
    wanted = learning.to_learn(client.system_version, buffer, everything=everything, again=again)
    if not wanted:
        click.echo(f"Every algorithm is known for {client.system_version.title}. With --again, the unit is asked anew.")
        return True
    click.echo(learning.CAUTION_FOR_ALL if everything else learning.CAUTION, err=True)
    if not yes:
        names = ", ".join(algorithm(each).title for each in wanted)
        what = f"{len(wanted)} algorithms" if len(wanted) > _MOST_NAMED else names
        minutes = max(1, round(len(wanted) * learning.SECONDS_EACH / 60))
        question = f"Learn {what} from the {client.title}? It takes about {minutes} minute{'s' * (minutes > 1)}."
        click.confirm(question, abort=True, err=True)
    try:
        with _patient_with_ctrl_c():
            report = await learning.learn(
                client, safety, everything=everything, again=again, on_progress=_ProgressLines()
            )
    except asyncio.CancelledError:
        click.echo("Stopped. The edit buffer is as it was, and what was learnt so far is kept.", err=True)
        raise
    click.echo("\n".join([*report.lines(), report.summary]))
    return not report.left_out


def _put_back(path: Path, where: dict[str, Any]) -> None:
    from cordwright.devices.dp4 import borrowed_buffer, dumps
    from cordwright.library import safety

    patches = Inputs([path]).patches()
    if [(patch.family, patch.number) for patch in patches] != [(dumps.FAMILY, None)] or patches[
        0
    ].kind == dumps.SYSTEM_KIND:
        raise CordwrightError(f"{path} is not a copy of a DP/4's edit buffer. Give the file that `learn` has named.")

    async def work(client: "Client") -> None:
        click.echo("Other parameters may be changed for a moment, to find the ones that differ.", err=True)
        await borrowed_buffer.put_back(
            client, safety, dumps.dump_in(patches[0]), path, lambda words: click.echo(words, err=True)
        )
        click.echo("The edit buffer is as in the copy.")

    with_unit_of(_FAMILY, work, where, writes=True)


def _export(path: Path, firmware: "Firmware | None" = None) -> None:
    from cordwright.devices.dp4 import layout_store
    from cordwright.library.copies import overwrite

    click.echo(printable(layout_store.export_file(path, firmware, overwrite)))


def _import(path: Path) -> None:
    from cordwright.devices.dp4 import layout_store

    click.echo("\n".join(each.words for each in layout_store.import_file(path)))


_file_option = partial(click.option, type=INPUT_PATH, callback=patterns.one_file)


@click.command()
@route_options
@click.option("--all", "everything", is_flag=True, help="Every algorithm that is not yet known, loaded in turn.")
@click.option("--again", is_flag=True, help="With --all: the known ones too.")
@click.option("--yes", is_flag=True, help="Do not ask first.")
@click.option(
    "--export",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write what is known to a text file; with --port, after learning.",
)
@_file_option("--import", "import_", metavar="FILE", help="Instead, take in such a file. It needs no unit.")
@_file_option("--put-back", metavar="COPY", help="Instead, make the edit buffer as in this copy.")
def learn(
    everything: bool,
    again: bool,
    yes: bool,
    export: Path | None,
    import_: Path | None,
    put_back: Path | None,
    **where: Any,
) -> None:
    """Ask a DP/4 where it keeps its parameters, so that their values can be read.

    Without --all, it learns the algorithms that are in the edit buffer. Turn your monitors down first.
    """
    if sum(map(bool, (everything or again or export, import_, put_back))) > 1:
        raise click.UsageError("--import and --put-back learn nothing, so give each by itself.")

    async def work(client: "Client") -> bool:
        is_complete = await _learn(client, everything=everything, again=again or not everything, yes=yes)
        if export:
            _export(export, client.system_version)
        return is_complete

    if import_:
        _import(import_)
    elif put_back:
        _put_back(put_back, where)
    elif export and not (names_a_port(where) or everything or again):
        _export(export)
    else:
        sys.exit(not with_unit_of(_FAMILY, work, where, writes=True))


COMMANDS = (learn,)
