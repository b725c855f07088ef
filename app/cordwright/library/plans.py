"""What a backup or a restore would do, worked out before it starts."""

import contextlib
import time
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from cordwright import storage
from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library.references import left_behind
from cordwright.library.transfers import Place, ReadTransfer, WriteTransfer, is_costly_to_check, is_there
from cordwright.midi.errors import PASSING_FAULTS, CorruptDataError, TooLongError
from cordwright.midi.port import wire_time
from cordwright.midi.retries import patiently, unless_ignored
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import FROM_EDIT_BUFFER, Patch, in_quotes


def backup_name(model: str) -> str:
    return storage.safe_file_name(f"{model} backup {time.strftime('%Y-%m-%d %H.%M')}") + ".syx"


class Backup(NamedTuple):
    reading: ReadTransfer
    left_out: list[str]


def usual_backup(unit: Banks, *, disturbing: bool = False) -> dict[Bank, Iterable[int]]:
    banks = (bank for bank in unit.banks if bank.writable and bank.is_backed_up)
    return {bank: bank.numbers for bank in banks if disturbing or not bank.disturbs}


async def plan_backup(unit: Banks, slots: Mapping[Bank, Iterable[int]], *, insisting: bool = False) -> Backup:
    """Of those of the banks that the unit turns out to send. With ``insisting``, one that it does not is a failure."""
    wanted, left_out = dict(slots), [unit.beyond_reach] * bool(unit.beyond_reach)
    samples: dict[Place, Patch] = {}
    for bank in [each for each in wanted if each != unit.banks[0] and not each.disturbs and not insisting]:
        with contextlib.suppress(TooLongError, CorruptDataError):  # the cable's fault, which the reading reports
            if sample := await unless_ignored(partial(unit.read, bank, bank.first), unit.ping):
                samples[bank, bank.first] = sample
            else:
                del wanted[bank]
                left_out.append(f"{bank.in_a_sentence} (the unit does not send that)")
    left_out += [bank.in_a_sentence for bank in unit.banks if (bank.disturbs or bank.is_sparse) and bank not in slots]
    reading = ReadTransfer((bank, number) for bank, numbers in wanted.items() for number in numbers)
    for place, patch in samples.items():
        reading.take(place, patch)
    return Backup(reading, [f"Left out: {'; '.join(left_out)}."] * bool(left_out))


class Restoration(NamedTuple):
    writing: WriteTransfer
    remarks: list[str]


async def plan_restore(unit: Banks, source: str, patches: Sequence[Patch], start: int | None = None) -> Restoration:
    """Checks everything, and writes nothing. With ``start``, patches go in order from that slot, not to their own."""
    fitted: dict[Place, Patch] = {}
    remarks, left_out, moves = [], Counter[str](), dict[int | None, int]()
    unreadable: dict[Bank, str] = {}
    filled = [patch for patch in patches if not FAMILIES[patch.family].is_empty(patch)]
    renumbered = min(filter(None, map(unit.bank_for, filled)), key=unit.banks.index, default=None)
    for patch in filled:
        if (bank := unit.bank_for(patch)) is None:
            left_out[_without_a_place(unit, patch)] += 1
            continue
        number = bank.first if bank.size == 1 else patch.number
        if start is not None and bank == renumbered:
            number = moves[patch.number] = start + sum(each == bank for each, _ in fitted)
        if refusal := unit.refusal(bank, patch):
            raise CordwrightError(f"In {source}, {in_quotes(patch.name)} cannot be written, so nothing was. {refusal}")
        if number == FROM_EDIT_BUFFER:
            raise CordwrightError(
                f"In {source}, {in_quotes(patch.name)} was {unit.family.why_no_slot(patch.kind)} (number {number}) "
                f"and has no slot, so nothing was written. Give it one from {bank.first} to {bank.numbers[-1]} "
                "with restore --start SLOT, or drag it to a slot in the Librarian."
            )
        if number is None or number not in bank.numbers or (bank, number) in fitted:
            numbered = f" (number {number})" * (number is not None)
            fault = "is for the same slot as another" if (bank, number) in fitted else _misfit(unit, bank, number)
            raise CordwrightError(
                f"In {source}, {in_quotes(patch.name)}{numbered} {fault}, so nothing was written. "
                "Arrange the file in the Librarian, or give a first slot with restore --start."
            )
        if bank in unreadable:
            continue
        try:
            fitted[bank, number], losses = await patiently(partial(unit.fit, bank, patch, number), unit.ping)
        except PASSING_FAULTS as error:
            await unit.ping()
            unreadable[bank] = f"The {unit.title} does not send its own, so no copy could be kept. {error}"
            continue
        remarks += [
            f"{unit.family.label(bank.kind, number)} {in_quotes(patch.name)} loses {'; '.join(losses)}."
        ] * bool(losses)
    lacking = [f"{bank.title} cannot be restored. {cause}" for bank, cause in unreadable.items()]
    if lacking and not fitted:
        raise CordwrightError(" ".join(lacking))
    if not fitted:
        if patches and not filled:
            raise CordwrightError(f"All {len(patches)} slots in {source} are empty, so there is nothing to write.")
        held = f" It holds {', '.join(f'{count} × {kind}' for kind, count in left_out.items())}." * bool(left_out)
        raise CordwrightError(f"{source} holds nothing that the {unit.model} can store.{held} Choose another file.")
    remarks += _links_left_behind(unit, fitted.values(), moves)
    remarks += left_behind(fitted.values(), renumbered.kind, moves) if renumbered and moves else []
    if empty := len(patches) - len(filled):
        remarks.append(f"{empty} slots are empty in the file. A dump cannot empty a slot, so those stay as they are.")
    remarks += [f"Left out, as it cannot be restored here: {count} × {kind}." for kind, count in left_out.items()]
    in_order = dict(sorted(fitted.items(), key=lambda item: unit.banks.index(item[0][0])))
    writing = WriteTransfer(in_order)
    writing.warnings += lacking
    return Restoration(writing, lacking + cautions_for(unit, in_order) + remarks)


def differences(writing: WriteTransfer, found: Mapping[Place, Patch]) -> dict[Place, str]:
    """In words, for each slot that has been read and does not hold what it is to hold."""
    return {
        place: _difference(patch, found[place])
        for place, patch in writing.patches.items()
        if place in found and not is_there(patch, found[place])
    }


def _difference(wanted: Patch, found: Patch) -> str:
    if FAMILIES[found.family].is_empty(found):
        return f"{in_quotes(wanted.name)} goes into an empty slot"
    if wanted.name != found.name:
        return f"{in_quotes(wanted.name)} replaces {in_quotes(found.name)}"
    return f"{in_quotes(wanted.name)} replaces another version of itself" if wanted.name.strip() else "Other values"


def seconds_to_write(unit: Banks, bank: Bank, patch: Patch) -> float:
    """For a slot that has just been compared: checking it, writing it and reading it back."""
    sending = wire_time(len(patch.data))
    reading = max(sending, bank.effort * unit.seconds_to_read)
    checking = 0 if unit.tells_names(bank) or is_costly_to_check(bank) else reading
    return checking + (reading if bank.disturbs else sending) + unit.seconds_to_store + reading


def _links_left_behind(unit: Banks, patches: Iterable[Patch], moves: Mapping[int | None, int]) -> list[str]:
    return [
        f"{in_quotes(patch.name)} still links to slot {link:03}, though that sound goes to {moves[link]:03}. "
        "For links to follow, arrange the file in the Librarian."
        for patch in (patches if moves else ())
        for link in unit.family.links(patch)
        if moves.get(link, link) != link
    ]


def _without_a_place(unit: Banks, patch: Patch) -> str:
    if patch.family != unit.family.key:
        return f"{FAMILIES[patch.family].name} {patch.kind}"
    return f"{patch.kind} ({why})" if (why := unit.why_no_bank(patch)) else patch.kind


def _misfit(unit: Banks, bank: Bank, number: int | None) -> str:
    if number is None:
        return "has no slot of its own"
    slots = f"the {bank.size} slots that can be written, {bank.first} to {bank.numbers[-1]}"
    others = (each for each in unit.banks if each.kind == bank.kind and each.first != bank.first and not each.writable)
    fixed = next((each for each in others if number in each.numbers), None)
    return (
        f'is for "{fixed.title}", which is read-only and not among {slots}' if fixed else f"has no place among {slots}"
    )


def cautions_for(unit: Banks, patches: Mapping[Place, Patch]) -> list[str]:
    """What to know before these are written."""
    of_banks = dict.fromkeys(unit.caution(bank) for bank, _ in patches)
    return [*filter(None, of_banks), *missing_roms(unit, patches.values())]


def lack_of(unit: Banks, patch: Patch) -> str:
    """The ROMs that one patch needs and the unit does not have, in words."""
    return " and ".join(unit.family.rom_title(rom) for rom in unit.family.facts(patch).roms if rom not in unit.roms)


def missing_roms(unit: Banks, patches: Iterable[Patch]) -> list[str]:
    needed = Counter(rom for patch in patches for rom in unit.family.facts(patch).roms if rom not in unit.roms)
    return [
        f"The {unit.model} lacks {unit.family.rom_title(rom)}, which is needed by {count} of these."
        for rom, count in needed.items()
    ]
