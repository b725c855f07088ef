"""Opening files, each on the page that edits what it holds."""

import asyncio
import contextlib
import re
from collections.abc import Awaitable, Callable
from functools import partial
from pathlib import Path

from cordwright.devices.registry import Parts
from cordwright.library.files import Contents, read_path
from cordwright.model.patch import Patch
from cordwright_ui.families.interface import pages_of
from cordwright_ui.rack.connection import Connection
from cordwright_ui.services.notices import Notices
from cordwright_ui.window.workspace import Workspace

_NAME_TAKERS = Parts[Callable[..., Awaitable[list[Path]]]]("dropped_names", "take_names", "cordwright_ui.families")
_NAMES = re.compile(r"(?i).*\.(jar|midnam|ins|reabank)|\.?prodatum|n_(ins|prs|arp|rff)_\d.*")


def is_meant_for_names(path: Path) -> bool:
    """Whatever else it holds: Edisyn's jar has sounds in it too."""
    return bool(_NAMES.fullmatch(path.name))


def is_named_as_snapshot(path: Path) -> bool:
    from cordwright.library.snapshots import ENDING

    return path.name.lower().endswith(ENDING)


def _is_snapshot(path: Path) -> bool:
    """Most files are no zips, and for them nothing more is imported."""
    with contextlib.suppress(OSError):
        if path.is_file():
            with path.open("rb") as file:
                is_zip = file.read(2) == b"PK"
            if is_zip or is_named_as_snapshot(path):
                from cordwright.library.snapshots.file import is_snapshot

                return is_snapshot(path)
    return False


async def _take_names(paths: list[Path], workspace: Workspace) -> list[Path]:
    """Returns those that held some."""

    def show_unit(family: str) -> Connection:
        workspace.use(family)
        return workspace.connection

    taken: list[Path] = []
    for family in _NAME_TAKERS:
        if rest := [path for path in paths if path not in taken]:
            taken += await _NAME_TAKERS[family](rest, workspace.window(), partial(show_unit, family))
    return taken


async def open_files(
    paths: list[Path],
    workspace: Workspace,
    notices: Notices,
    show_in_librarian: Callable[[list[Path]], object],
    show_snapshots: Callable[[list[Path]], object],
) -> None:
    if snapshots := await asyncio.to_thread(list, filter(_is_snapshot, paths)):
        show_snapshots(snapshots)
        paths = [path for path in paths if path not in snapshots]
    problems: dict[Path, list[str]] = {}
    without_sounds = []
    of_names = await _take_names(list(filter(is_meant_for_names, paths)), workspace)
    by_page: dict[tuple[str, str | None], tuple[Patch, dict[Path, list[Contents]]]] = {}
    for path in (path for path in paths if path not in of_names):
        found, reading = [], read_path(path)
        while contents := await asyncio.to_thread(next, reading, None):
            found.append(contents)
        problems[path] = [problem for contents in found for problem in contents.problems]
        if patch := _leading_patch(found, workspace.family):
            by_page.setdefault((patch.family, workspace.title_for(patch)), (patch, {}))[1][path] = found
            continue
        without_sounds.append(path)
        if not problems[path]:
            problems[path].append(
                found[0].remark if len(found) == 1 else f"None of the {len(found)} files in {path} holds a preset."
            )
    for patch, files in reversed(by_page.values()):
        if page := workspace.page_for(patch):
            await page.open_found(files)
        else:
            show_in_librarian(list(files))
    for path in await _take_names(without_sounds, workspace):
        del problems[path]
    notices.list_problems("files", [problem for each in problems.values() for problem in each])


def _leading_patch(found: list[Contents], showing: str) -> Patch | None:
    """One for a family's first page if there is one, since presets are what most files are opened for."""

    def rank(patch: Patch) -> tuple[bool, bool]:
        return patch.kind not in next(iter(pages_of(patch.family).tabs.values())), patch.family != showing

    kinds = {(patch.family, patch.kind): patch for contents in reversed(found) for patch in reversed(contents.patches)}
    first = next((contents.patches[0] for contents in found if contents.patches), None)
    return min([first, *kinds.values()], key=rank) if first else None
