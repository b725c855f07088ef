"""``cordwright record``"""

import asyncio
import contextlib
import math
import shutil
import sys
from pathlib import Path

import click

from cordwright import storage
from cordwright.devices.connect import Connector
from cordwright.library.copies import overwrite
from cordwright.library.recording import (
    QUIET_TIME,
    RecordedSoFar,
    Recorder,
    dated_name,
    keep_recording,
    listening_route,
)
from cordwright_ui.terminal.inputs import printable
from cordwright_ui.terminal.options import todays_name
from cordwright_ui.terminal.signals import when_signalled

_SECONDS = click.FloatRange(min=0, max=math.inf, max_open=True)
_STOPPING_SIGNALS = ("SIGINT", "SIGTERM", "SIGHUP", "SIGBREAK")
"""They end the recording, and a second one cannot interrupt the saving."""


class _Progress:
    """One line that rewrites itself on a terminal. Elsewhere, a line whenever another patch is complete."""

    def __init__(self, port: str) -> None:
        self._port, self._counts = port, (0, 0)

    def show(self, arrived: RecordedSoFar) -> None:
        counts = (len(arrived.patches), len(arrived.damage))
        with contextlib.suppress(OSError):  # a closed terminal must not cost the dump
            if not arrived.size:
                words = f"Listening on {self._port}. Start the dump at the unit's panel; Ctrl+C stops and saves."
                click.echo(printable(words), err=True)
            elif sys.stderr.isatty():
                self._rewrite(arrived.in_words())
            elif counts != self._counts:
                click.echo(arrived.in_words(), err=True)
        self._counts = counts

    def _rewrite(self, words: str) -> None:
        width = shutil.get_terminal_size().columns - 1
        click.echo(f"\r{words[:width]:<{width}}\r", err=True, nl=False)

    def clear(self) -> None:
        if sys.stderr.isatty():
            self._rewrite("")


def _save(path: Path, data: bytes) -> str:
    """What went wrong, if anything did. The dump is then somewhere else."""
    try:
        overwrite(path, data)
    except storage.FileError as error:
        try:
            return f"{error} The dump is in {keep_recording(data)} instead."
        except storage.FileError:
            click.echo(data.hex(" ").upper().replace("F7 ", "F7\n"))
            return f"{error} The dump was printed as hex instead. Paste that into a text file, which Cordwright opens."
    return ""


async def _record(port: str, path: Path, quiet: float | None, wait: float | None) -> list[str]:
    recorder = Recorder(quiet=quiet, wait=wait)
    async with Connector().link(listening_route(todays_name(port))) as link:
        progress = _Progress(link.name)
        with when_signalled(_STOPPING_SIGNALS, recorder.stop):
            try:
                ending = await recorder.run(link, progress.show)
            finally:
                failure = _save(path, recorder.data) if recorder.data else f"{path} was not written."
    progress.clear()
    if not failure:
        click.echo(printable(f"{path}: {recorder.arrived.in_words()}"))
    return [*recorder.problems(ending, link.name), *filter(None, [failure])]


@click.command()
@click.option("--port", metavar="P", help="Part of a MIDI input's name, or tcp://HOST:PORT.")
@click.option("--in", "input", metavar="P", help="The same as --port, since nothing is sent.")
@click.option("-o", "--output", required=True, type=click.Path(path_type=Path), help="A .syx file, or a folder.")
@click.option(
    "--quiet-time", type=_SECONDS, default=QUIET_TIME, show_default=True, metavar="SECONDS",
    help="The silence that ends the dump. With 0, only Ctrl+C does.",
)  # fmt: skip
@click.option(
    "--wait", type=_SECONDS, default=300, show_default=True, metavar="SECONDS",
    help="How long to wait for the dump to begin. 0 waits for ever.",
)  # fmt: skip
def record(port: str | None, input: str | None, output: Path, quiet_time: float, wait: float) -> None:
    """Record a dump that you start at the unit's panel."""
    if not (name := input or port):
        raise click.UsageError("Say where the dump arrives: --port P or --in P. `cordwright ports` lists them.")
    path = output / dated_name() if output.is_dir() else output
    problems = asyncio.run(_record(name, path, quiet_time or None, wait or None))
    for line in problems:
        click.echo(printable(line), err=True)
    sys.exit(bool(problems))
