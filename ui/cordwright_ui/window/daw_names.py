"""File > Export Names for a DAW: of the unit, or of any file that is open."""

from functools import partial

from cordwright.devices.registry import PROGRAM_NUMBERS
from cordwright_ui.librarian.daw_names import TITLE, Reader, can_export, export, read_file, read_unit
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.services.sound_files import choose_sounds
from cordwright_ui.window.workspace import Workspace


async def choose_and_export(pages: Workspace, librarian: Librarian) -> None:
    paths = [path for *_, page in pages.all_pages() for path in page.open_files]
    paths += [place.path for place in librarian.files if can_export(place)]
    readers: dict[str, Reader] = {}
    if (unit := pages.connection.online_unit) and unit.family in PROGRAM_NUMBERS:
        readers[unit.model] = partial(read_unit, pages.connection, librarian.services.tasks)
    elif not paths:
        paths = await choose_sounds(pages.window(), librarian.services.settings, f"{TITLE}: Choose the Presets")
    for path in dict.fromkeys(paths):
        readers[str(path) if path.name in readers else path.name] = partial(read_file, path)
    if readers:
        await export(pages.window(), librarian.services, readers)
