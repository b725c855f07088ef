"""Narrowing a backup or a restore to some kinds of patch, and to some slots."""

from collections.abc import Sequence

from cordwright.errors import UsageError
from cordwright.library.plans import usual_backup
from cordwright.model.banks import Bank, Banks


def _is_called(bank: Bank, word: str) -> bool:
    kind, word = bank.kind.casefold(), word.casefold()
    words = {kind, *["preset"] * ("preset" in kind), *["setup"] * (kind == "master")}
    return word in words or word.removesuffix("s") in words


def _offered(unit: Banks, restoring: bool) -> list[Bank]:
    return [bank for bank in unit.banks if bank.writable] if restoring else list(usual_backup(unit, disturbing=True))


def _named(offered: list[Bank], only: Sequence[str], restoring: bool) -> list[Bank]:
    plain = {bank.kind for bank in offered if not bank.disturbs}
    named = [bank for bank in offered if any(_is_called(bank, word) for word in only)]
    return [bank for bank in named if restoring or not (bank.disturbs and bank.kind in plain)]


def _numbered(offered: list[Bank], named: list[Bank]) -> list[Bank]:
    """The banks that slot numbers are meant for."""
    if sparse := [bank for bank in named if bank.is_sparse]:
        return [bank for bank in named if _is_called(bank, "preset")] + sparse
    return [bank for bank in offered if _is_called(bank, "preset")] or named or offered[:1]


def chosen_slots(
    unit: Banks, only: Sequence[str], slots: Sequence[int], *, stored_setups: bool = False, restoring: bool = False
) -> dict[Bank, list[int]]:
    """A backup takes stored setups only when told to; a restore, by their kind."""
    offered = _offered(unit, restoring)
    if unknown := [word for word in only if word not in kinds_held(unit, only, restoring=restoring)]:
        kinds = ", ".join(dict.fromkeys(bank.kind for bank in offered))
        verb = "restore" if restoring else "back up"
        raise UsageError(f'The {unit.model} has no "{unknown[0]}" to {verb}. --only takes {kinds}.')
    named = _named(offered, only, restoring)
    narrowed = _numbered(offered, named) if slots else []
    usual = named + narrowed or [bank for bank in offered if not bank.disturbs]
    if beyond := [n for n in slots if not any(n in bank.numbers for bank in narrowed)]:
        first, last = narrowed[0].first, max(bank.numbers[-1] for bank in narrowed if bank.first == narrowed[0].first)
        raise UsageError(f"The {unit.model} has user slots {first} to {last}. Leave out {beyond[-1]}.")
    return {
        bank: [n for n in bank.numbers if bank not in narrowed or n in slots]
        for bank in offered
        if bank in usual or (stored_setups and bank.disturbs)
    }


def kinds_held(unit: Banks, only: Sequence[str], *, restoring: bool = False) -> list[str]:
    return [word for word in only if any(_is_called(bank, word) for bank in _offered(unit, restoring))]


def slots_held(unit: Banks, only: Sequence[str], slots: Sequence[int]) -> dict[Bank, list[int]]:
    """For a backup of several units: as much of what is asked for as this one has, which may be nothing."""
    if not (kinds := kinds_held(unit, only)) and only:
        return {}
    if not slots:
        return chosen_slots(unit, kinds, ())
    offered = _offered(unit, restoring=False)
    named = _named(offered, kinds, restoring=False)
    narrowed = _numbered(offered, named)
    chosen = {
        bank: [n for n in bank.numbers if bank not in narrowed or n in slots]
        for bank in offered
        if bank in named + narrowed
    }
    return {bank: numbers for bank, numbers in chosen.items() if numbers}
