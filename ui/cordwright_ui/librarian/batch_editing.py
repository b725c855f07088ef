"""A batch edit of the selected sounds."""

from collections import Counter

from PySide6.QtWidgets import QWidget

from cordwright.devices.registry import ANATOMIES
from cordwright.errors import CordwrightError
from cordwright.tools.compare_banks import BankEntry
from cordwright_ui.librarian.batch_dialog import BatchDialog
from cordwright_ui.librarian.changed_sounds import ChangedSounds
from cordwright_ui.librarian.report import ListenButtons
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import Place
from cordwright_ui.widgets.dialogs import run_dialog

TAG = "batch edit"


async def batch_edit(window: QWidget, librarian: Librarian, place: Place, rows: list[int]) -> None:
    """It is for the family that most of them are of. The preview lists the others as lacking the parameter."""
    cards, tasks = [place.cards[row] for row in rows], librarian.services.tasks
    families = Counter(card.family for card in cards if card.kind == "preset" and card.family in ANATOMIES)
    if not families:
        raise CordwrightError("Batch Edit changes the selected Proteus presets. Select some in a pane first.")
    changing, numbers = ChangedSounds(librarian, place, rows, TAG), {row: place.number(row) for row in rows}
    sounds = {row: BankEntry(patch, numbers[row]) for row, patch in (await changing.fetch()).items()}

    async def ask() -> None:
        anatomy = ANATOMIES[families.most_common(1)[0][0]]
        hearing = ListenButtons(librarian, librarian.unit_for(place).connection, "Hear Before", "Hear After")
        dialog = BatchDialog(window, tasks, hearing, anatomy, sounds, changing.outlook)
        if await run_dialog(dialog):
            changing.apply(f"Batch Edit of {dialog.target.name}", dialog.changed.copy)

    tasks.spawn(ask())  # a task with no title, as there is nothing to wait for while the dialog is open
