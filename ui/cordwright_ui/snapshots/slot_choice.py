"""Asking where a snapshot's sound should go instead of its own slot."""

from PySide6.QtWidgets import QListWidget, QWidget

from cordwright.library.snapshots.recalling import Change, UnitRecall
from cordwright.model.patch import in_quotes
from cordwright_ui.rack.slot_names import SlotNames
from cordwright_ui.widgets.basics import search_field
from cordwright_ui.widgets.dialogs import Question, run_dialog
from cordwright_ui.widgets.theme import theme


async def choose_slot(parent: QWidget, recall: UnitRecall, change: Change, names: SlotNames) -> int | None:
    """The names fill in as they are read."""
    assert change.place
    (bank, present), numbers = change.place, recall.free_slots(change.piece)
    search, slots = search_field("Search names and numbers"), QListWidget()
    slots.setAccessibleName("Slots")
    slots.setMinimumHeight(theme.px(320))
    slots.addItems([""] * len(numbers))

    def show_names() -> None:
        known = names.of(bank)
        for row, number in enumerate(numbers):
            own = "   (its own slot)" * (number == change.piece.slot.number)
            text = f"{recall.banks.family.label(bank.kind, number)}   {known.get(number, '…')}{own}"
            slots.item(row).setText(text)
            slots.setRowHidden(row, not all(word in text.casefold() for word in search.text().casefold().split()))
        question.go.setEnabled(not slots.currentItem().isHidden())

    words = f"Where should {in_quotes(change.wanted.name)} go? The setup and links will follow it."
    question = Question(parent, "Choose Another Slot", "Choose", words, search, slots)
    slots.setCurrentRow(numbers.index(present))
    slots.itemDoubleClicked.connect(question.accept)
    show_names()
    search.textChanged.connect(show_names)
    slots.currentRowChanged.connect(show_names)
    names.changed.connect(show_names)
    names.want(bank)
    try:
        return numbers[slots.currentRow()] if await run_dialog(question) else None
    finally:
        names.changed.disconnect(show_names)
