"""Remap ROMs and Fit to This Unit: from the selected or edited sounds, through a dialog, to one undo step."""

import asyncio
from collections.abc import Mapping
from functools import partial

from PySide6.QtWidgets import QWidget

from cordwright.devices.registry import ANATOMIES, FAMILIES
from cordwright.errors import CordwrightError
from cordwright.model.patch import Patch
from cordwright.tools.fitting import Fitting
from cordwright.tools.remapping import damage_in
from cordwright_ui.editing.editor import Editor
from cordwright_ui.librarian.changed_sounds import ChangedSounds
from cordwright_ui.librarian.fit_dialog import FitDialog
from cordwright_ui.librarian.remap_dialog import RemapDialog
from cordwright_ui.librarian.report import ListenButtons
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import Place
from cordwright_ui.rack.connection import Connection
from cordwright_ui.widgets.dialogs import run_dialog

_FIT = "Fit to This Unit"


async def remap_selected(window: QWidget, librarian: Librarian, place: Place, rows: list[int]) -> None:
    changing = ChangedSounds(librarian, place, rows, "remapped")
    patches = await changing.fetch()
    uses = await asyncio.to_thread(
        lambda: {row: found for row, each in patches.items() if (found := FAMILIES[each.family].rom_uses(each))}
    )
    damage = await asyncio.to_thread(lambda: [*filter(None, map(damage_in, patches.values()))])
    if damage:
        librarian.services.notices.post("remap", " ".join(damage[:3]), "warning")
    if not uses:
        raise CordwrightError("None of these uses a ROM. Select other sounds.")
    family, unit = FAMILIES[patches[next(iter(uses))].family], librarian.unit_for(place).connection.banks
    fitted = unit.roms if unit and unit.family is family else None

    async def ask() -> None:
        sounds = [(patches[row], found) for row, found in uses.items()]
        names = ANATOMIES[family.key].remembered_names()
        dialog = RemapDialog(window, family, sounds, fitted, names, changing.outlook)
        if await run_dialog(dialog):
            pairs = dialog.pairs
            users = [row for row, found in uses.items() if any(use.rom in pairs for use in found)]
            changing.apply("Remap ROMs", lambda: {row: family.with_roms_replaced(patches[row], pairs) for row in users})

    librarian.services.tasks.spawn(ask())  # with no title, as there is nothing to wait for while the dialog is open


async def _fitting(connection: Connection, patches: Mapping[int, Patch]) -> Fitting:
    """It raises if there is nothing to propose."""
    unit = connection.banks
    if unit is None or unit.family.key not in ANATOMIES:
        raise CordwrightError(f"{_FIT} needs to know which ROMs you have. Connect your Proteus, and try again.")
    fitting = await asyncio.to_thread(Fitting, ANATOMIES[unit.family.key], patches, unit.roms)
    if not fitting.patches:
        raise CordwrightError(f"{_FIT} is for the {unit.model}'s kind of preset. Select some of those.")
    if fitting.other_needs and not fitting.users:
        roms = " and ".join(map(unit.family.rom_title, sorted(fitting.other_needs)))
        raise CordwrightError(
            f"The {unit.model} has every instrument. Only links or arp patterns need {roms}, which it lacks. "
            "Choose others in the editor, or use Remap ROMs in the Librarian."
        )
    return fitting


def _fit_dialog(
    window: QWidget, librarian: Librarian, connection: Connection, fitting: Fitting, outlook: str
) -> FitDialog | None:
    hearing = ListenButtons(librarian, connection, "Hear the Preset", "Hear It Alone")
    if not fitting.users or hearing.editor is None:
        hearing.deleteLater()
        connection.services.notices.remarked.emit("There is nothing to fit: the unit has every instrument needed.")
        return None
    return FitDialog(window, connection, hearing.editor, hearing, fitting, outlook)


async def fit_selected(window: QWidget, librarian: Librarian, place: Place, rows: list[int]) -> None:
    if not rows:
        raise CordwrightError(f"{_FIT} changes the selected presets. Select some in a pane first.")
    changing, connection = ChangedSounds(librarian, place, rows, "fitted"), librarian.unit_for(place).connection
    fitting = await _fitting(connection, await changing.fetch())

    async def ask() -> None:
        dialog = _fit_dialog(window, librarian, connection, fitting, changing.outlook)
        if dialog and await run_dialog(dialog):
            changing.apply(_FIT, partial(fitting.results, dialog.accepted_choices))

    librarian.services.tasks.spawn(ask())


async def fit_edited(window: QWidget, librarian: Librarian, connection: Connection, editor: Editor) -> None:
    before = editor.patch()
    fitting = await _fitting(connection, {0: before})
    outlook = "The stored preset stays as it is until you store or save this one."
    dialog = _fit_dialog(window, librarian, connection, fitting, outlook)
    if dialog and await run_dialog(dialog):
        if editor.patch() != before:
            raise CordwrightError(f"The preset has changed meanwhile, so nothing was fitted. Choose {_FIT} again.")
        editor.replace(fitting.fitted(0, dialog.accepted_choices), _FIT)
