"""What is asked before a backup or a restore reads the unit, above all if reading would change it for a moment."""

from collections.abc import Iterable, Sequence

from PySide6.QtWidgets import QSpinBox, QWidget

from cordwright.errors import CordwrightError
from cordwright.library.counting import counted
from cordwright.library.plans import usual_backup
from cordwright.library.transfers import Place, ReadTransfer, duration
from cordwright.midi.errors import OutOfReachError
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import FROM_EDIT_BUFFER, Patch, in_quotes
from cordwright_ui.librarian.transfer_dialog import CANCEL, TransferDialog
from cordwright_ui.widgets.dialogs import Question, run_dialog

_BACK_UP, _COMPARE, _LEAVE_OUT = "Back Up", "Compare", "Leave Out"
_QUICKER = "Sounds Only"


def _time_for(unit: Banks, banks: Iterable[Bank]) -> str:
    return duration(unit.seconds_to_read * sum(bank.size * bank.effort for bank in banks))


def _both(banks: Iterable[Bank]) -> str:
    return " and ".join(bank.in_a_sentence for bank in banks)


def _line(bank: Bank) -> str:
    title = bank.title + " presets" * (bank.kind == "preset" and "preset" not in bank.title)
    return f"•  {title}" + f", all {bank.size}" * (bank.size > 1) + " slots" * bank.is_sparse


async def ask_about_backup(dialog: TransferDialog, unit: Banks, title: str) -> dict[Bank, Iterable[int]] | None:
    """The slots to read; None if the user would rather not."""
    usual, unanswered = usual_backup(unit), dict[Bank, str]()
    for bank in [each for each in usual if each.is_unconfirmed]:
        try:
            await unit.check_reach(bank)
        except OutOfReachError as error:
            unanswered[bank] = str(error)
    held = [bank for bank in usual if bank not in unanswered]
    lines, answers = ["The backup will hold:", *map(_line, held)], [_BACK_UP]
    if sparse := [bank for bank in held if bank.is_sparse]:
        lines.append(
            f"\nEvery slot of the {_both(sparse)} is asked for, so the time depends on how many are filled. "
            f"{_QUICKER} leaves them out, and takes about {_time_for(unit, set(held) - set(sparse))}."
        )
        answers.append(_QUICKER)
    lines += [f"\nIt cannot hold the {_both(unanswered)}. {cause}" for cause in set(unanswered.values())]
    lines += [f"\nIt cannot hold {unit.beyond_reach.replace('; ', ', or ')}."] * bool(unit.beyond_reach)
    cautions = [unit.slowness] * bool(unit.slowness)
    for bank in (each for each in unit.banks if each.disturbs):
        try:
            await unit.check_reach(bank)
        except OutOfReachError as error:
            lines.append(f"\nIt cannot hold the {bank.in_a_sentence} now. {error}")
        else:
            answers.append(answer := f"{bank.title.title()} Too")
            lines.append(
                f"\n{answer} adds the {bank.in_a_sentence}, and about {_time_for(unit, [bank])}. {unit.disturbance}"
            )
    question = f"Back up the {title}? It takes about {_time_for(unit, held)}."
    answer = await dialog.choose(question, [*answers, CANCEL], lines, cautions, is_harmless=True)
    if answer == _QUICKER:
        return {bank: numbers for bank, numbers in usual.items() if bank not in sparse}
    return None if answer == CANCEL else usual_backup(unit, disturbing=answer != _BACK_UP)


async def ask_for_slots(window: QWidget, unit: Banks, patches: list[Patch]) -> list[Patch] | None:
    """The patches, with slots for those saved from the edit buffer; None if the user would rather not."""
    banks = {row: unit.bank_for(patch) for row, patch in enumerate(patches) if patch.number == FROM_EDIT_BUFFER}
    bank = next((each for each in banks.values() if each and each.size > 1), None)
    rows = [row for row, each in banks.items() if each == bank]
    if bank is None or len(rows) > bank.size:
        return patches
    slot = QSpinBox(minimum=bank.first, maximum=bank.numbers[-len(rows)])
    slot.setAccessibleName("Slot")
    slot.setPrefix("Slot ")
    slot.setButtonSymbols(QSpinBox.ButtonSymbols.NoButtons)
    why = unit.family.why_no_slot(bank.kind)
    if len(rows) == 1:
        words = f"{in_quotes(patches[rows[0]].name)} was {why}, so it has no slot. Choose one."
    else:
        words = f"{counted(patches[row] for row in rows)} were {why}, so they have no slots. Choose the first."
    words += "\nYou will see what is replaced before anything is written."
    if not await run_dialog(Question(window, "Restore a Backup", "Continue", words, slot)):
        return None
    numbers = {row: number for number, row in enumerate(rows, slot.value())}
    return [unit.family.numbered(patch, numbers[row]) if row in numbers else patch for row, patch in enumerate(patches)]


async def ask_what_to_compare(
    dialog: TransferDialog, unit: Banks, places: Sequence[Place]
) -> tuple[ReadTransfer, list[str]] | None:
    """The reading of a restore's slots, and what is left out of it; None if the user would rather not."""
    left_out: dict[Bank, str] = {}
    dialog.wait("Looking at the unit…")
    for bank in dict.fromkeys(bank for bank, _ in places if bank.disturbs):
        try:
            await unit.check_reach(bank)
        except OutOfReachError as error:
            left_out[bank] = f"The {bank.in_a_sentence} cannot be restored now. {error}"
            continue
        time = duration(unit.seconds_to_read * bank.effort * sum(each == bank for each, _ in places))
        question = f"Compare the {bank.in_a_sentence} with the file? That takes about {time}."
        lines = [unit.disturbance, "Only what has been compared can be restored. Nothing is written until you choose."]
        has_others = any(each != bank for each, _ in places)
        answer = await dialog.choose(question, [_COMPARE, *[_LEAVE_OUT] * has_others, CANCEL], lines)
        if answer == CANCEL:
            return None
        if answer == _LEAVE_OUT:
            left_out[bank] = f"Left out: the {bank.in_a_sentence}."
    if not (reading := ReadTransfer(place for place in places if place[0] not in left_out)).places:
        raise CordwrightError(" ".join(left_out.values()))
    return reading, list(left_out.values())
