"""Asking before a backup: what it will hold, how long it takes, and the ways to make it more thorough."""

from collections.abc import Iterable
from typing import NamedTuple

from cordwright.library.plans import usual_backup
from cordwright.library.transfers import duration
from cordwright.model.banks import Bank, Banks
from cordwright_ui.librarian.transfer_dialog import CANCEL, TransferDialog

_BACK_UP, _TWICE = "Back Up", "Read Twice"


class Thoroughness(NamedTuple):
    twice: bool
    disturbing: bool


def _time_for(unit: Banks, banks: Iterable[Bank]) -> str:
    return duration(unit.seconds_to_read * sum(bank.size * bank.effort for bank in banks))


def _line(bank: Bank) -> str:
    title = bank.title + " presets" * (bank.kind == "preset" and "preset" not in bank.title)
    return f"•  {title}" + f", all {bank.size}" * (bank.size > 1)


async def ask_about_backup(dialog: TransferDialog, unit: Banks) -> Thoroughness | None:
    usual = usual_backup(unit)
    lines, answers = ["The backup will hold:", *map(_line, usual)], [_BACK_UP]
    if unit.lacks_checksums:
        answers.append(_TWICE)
        lines.append(
            f"\nThis unit sends nothing by which damage on the cable could be told. {_BACK_UP} reads everything a "
            f"second time if the cable shows a fault. {_TWICE} always does, which is slower and surer."
        )
    for bank in (each for each in unit.banks if each.disturbs):
        answers.append(answer := f"{bank.title.title()} Too")
        lines.append(
            f"\n{answer} adds the {bank.in_a_sentence}, and about {_time_for(unit, [bank])}. {unit.disturbance}"
        )
    # The time of a unit without checksums is that for reading twice.
    question = (
        f"Back up the {unit.model}? It takes {'up to' if unit.lacks_checksums else 'about'} {_time_for(unit, usual)}."
    )
    answer = await dialog.choose(question, [*answers, CANCEL], lines, is_harmless=True)
    return None if answer == CANCEL else Thoroughness(answer == _TWICE, answer not in (_BACK_UP, _TWICE))
