"""The ``cordwright`` command. Each subcommand is imported only when it is used."""

import gc
import importlib
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import click

from cordwright import __version__
from cordwright.devices.registry import DRIVERS, KEYS, Parts
from cordwright.errors import CordwrightError
from cordwright_ui import no_console
from cordwright_ui.terminal.options import route_from, route_options
from cordwright_ui.terminal.patterns import all_files, with_home

# A command keeps most of what it reads, and Python's usual 700 would have it all looked over again and again.
_OBJECTS_BETWEEN_COLLECTIONS = 100_000
_STOPPED_BY_HAND = ("emulate", "record")
_COMMANDS = {
    "ports": "ports:ports",
    "info": "info:info",
    "get": "parameters:get",
    "set": "parameters:set_",
    "parameters": "parameters:parameters",
    "convert": "convert:convert",
    "diff": "diff:diff",
    "similar": "similar:similar",
    "backup": "transfers:backup",
    "restore": "transfers:restore",
    "rack": "rack:rack",
    "snapshot": "snapshot:snapshot",
    "record": "record:record",
    "library": "library:library",
    "names": "names:names",
    "lcd": "panel:lcd",
    "press": "panel:press",
    "turn": "panel:turn",
}
_LAST_COMMANDS = {"emulate": "emulate:emulate"}
_OF_FAMILIES = Parts[Sequence[click.Command]]("commands", "COMMANDS", "cordwright_ui.families")


def _families_commands() -> dict[str, click.Command]:
    return {str(command.name): command for commands in _OF_FAMILIES.values() for command in commands}


@click.command("open")
@click.option("--demo", is_flag=True, help="Connect to the virtual unit, which makes no sound.")
@click.option("--demo-rack", is_flag=True, help="Connect to a rack of virtual units, of every family.")
@route_options
@click.option(
    "--page",
    type=click.Choice(["edit", "panel", "librarian", "create", "setup", "arps", "map", "tuning"]),
    default="edit",
    help="The page to start on.",
)
@click.argument("files", nargs=-1, type=click.Path(path_type=Path), callback=all_files)
def open_window(
    demo: bool,
    demo_rack: bool,
    port: str | None,
    input: str | None,
    output: str | None,
    device_id: int | None,
    family: str | None,
    page: str,
    files: tuple[Path, ...],
) -> None:
    """Open the window. This is what happens when no command is given."""
    if demo and (port or input or output):
        raise click.UsageError("Give either --demo or a port, not both.")
    if demo_rack and (demo or port or input or output or family or device_id is not None):
        raise click.UsageError("--demo-rack chooses its own units, so give no other way to name one.")
    if demo:
        port = f"demo:{next(iter(DRIVERS[family].models))}" if family and family != KEYS[0] else "demo"
    route = route_from(port, input, output) if port or input or output else None
    from cordwright_ui.launch import launch

    launch(route, device_id, list(files), page, family or "", demo_rack=demo_rack)


class _Commands(click.Group):
    def main(self, *arguments: Any, **options: Any) -> Any:
        return super().main(*arguments, **options | {"windows_expand_args": False})

    def list_commands(self, ctx: click.Context) -> list[str]:
        return ["open", *_COMMANDS, *_families_commands(), *_LAST_COMMANDS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in (shared := _COMMANDS | _LAST_COMMANDS):
            return open_window if cmd_name == "open" else _families_commands().get(cmd_name)
        module, name = shared[cmd_name].split(":")
        command: click.Command = getattr(importlib.import_module(f"cordwright_ui.cli.{module}"), name)
        return command

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        args = list(map(with_home, args))
        first = args[0] if args else "--"
        if first.startswith("-"):
            is_for_window = first not in ("-h", "--help", "--version")
        else:
            is_for_window = (not first.isalpha() or Path(first).exists()) and first not in self.list_commands(ctx)
        if is_for_window:
            args = ["open", *args]
        return super().parse_args(ctx, args)

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except CordwrightError as error:
            from cordwright_ui.terminal.inputs import printable

            raise click.ClickException("\n".join(map(printable, str(error).split("\n")))) from error


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, prog_name="Cordwright")
def cordwright() -> None:
    """Editor and librarian for the E-MU Proteus families, the Ensoniq DP/4 and the Yamaha DM1000.

    \b
    To open the window:
      cordwright [--demo | --demo-rack | --port P] [FILE...]
    """
    command = click.get_current_context().invoked_subcommand
    if command in _STOPPED_BY_HAND and no_console.is_output_unseen():
        raise CordwrightError(f"Nothing could stop `{command}` here. {no_console.advice()}")
    if command != "open":
        gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
