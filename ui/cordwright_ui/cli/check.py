"""``cordwright check``"""

import sys
import time
from pathlib import Path
from typing import Any

import click

from cordwright import storage
from cordwright.devices.proteus2000.check import Check
from cordwright.devices.proteus2000.client import Client
from cordwright.library.copies import overwrite
from cordwright_ui.cli.inputs import printable
from cordwright_ui.cli.options import route_options
from cordwright_ui.cli.unit import with_proteus2000


@click.command()
@route_options
@click.option("-o", "--output-file", "out", type=click.Path(path_type=Path, dir_okay=False), help="For the report.")
def check(out: Path | None, **where: Any) -> None:
    """Test the cable, ask the unit what we do not know, and save a report. It stores nothing on the unit."""
    path = out or storage.home() / "reports" / time.strftime("check %Y-%m-%d %H.%M.%S.txt")

    if out and not out.parent.is_dir():
        raise storage.FileError(f"There is no folder {out.parent}. Choose another place for the report.")

    async def work(client: Client) -> bool:
        checking = Check(client)
        try:
            async for line in checking.run():
                click.echo(printable(line))
        finally:
            if out:
                overwrite(out, checking.report().encode())
            else:
                storage.write_atomically(path, checking.report().encode(), make_folder=True)
            click.echo(f"The report, with the raw traffic, is in {path}")
        return checking.cable_is_good

    sys.exit(not with_proteus2000(work, where))
