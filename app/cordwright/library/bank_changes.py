"""Changes that are staged for one bank of a unit: whether it can take them, and what writing them would do."""

import asyncio
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.library.arranging import Home, follow_links
from cordwright.library.cards import Card
from cordwright.library.counting import counted
from cordwright.library.plans import cautions_for, missing_roms
from cordwright.library.references import Arrangement, UpdatedReferences, plays
from cordwright.library.transfers import Place, ReadTransfer, WriteTransfer
from cordwright.model.banks import Bank, Banks
from cordwright.model.patch import Patch, in_quotes

if TYPE_CHECKING:
    from cordwright.model.score import Reference

UNREAD = "…"
"""The name of a slot whose name is not known yet."""
_BLANK_NAMES = ("untitled", "default", "")
_MOST_NAMED, _MOST_LOSSES = 8, 3


def is_blank(card: Card) -> bool:
    return card.title.strip().casefold() in _BLANK_NAMES


def refusal(unit: Banks, bank: Bank, cards: Sequence[Card], patches: Sequence[Patch]) -> str:
    """Why these cannot go into the bank; empty if they can. ``patches`` are those whose bytes are at hand."""
    ours = (unit.family.key, bank.kind)
    reasons = (unit.refusal(bank, patch) for patch in patches if (patch.family, patch.kind) == ours)
    if not bank.writable:
        read_only = f"{bank.title} is read-only, like a ROM, and cannot be written. Choose a user bank."
        return next(filter(None, reasons), read_only)
    if strange := next((card for card in cards if (card.family, card.kind) != ours), None):
        return _why_not_here(unit, bank, strange)
    if len(cards) > bank.size:
        return f"These are {counted(cards)}, and the bank has room for {bank.size}."
    return next(filter(None, reasons), "")


def _why_not_here(unit: Banks, bank: Bank, card: Card) -> str:
    what = "That" if card.name in (UNREAD, "") else in_quotes(card.name)
    if card.family != unit.family.key:
        maker = FAMILIES[card.family].name if card.family in FAMILIES else card.family
        return f"{what} is for the {maker}, so the {unit.model} cannot use it. Keep it in a bin or a file."
    homes = (each for each in unit.banks if each.kind == card.kind and each.writable and not each.disturbs)
    if home := next(homes, None):
        return f'{what} goes into "{home.title}", not "{bank.title}". Show that in a pane, and put it there.'
    return f"{what} is a kind of data that the {unit.model} cannot take here. Keep it in a bin or a file."


async def losses_in(unit: Banks, bank: Bank, patches: Sequence[Patch]) -> list[str]:
    """In a few sentences: what converting these for the bank would lose, and the ROMs that the unit lacks."""
    losers: dict[str, list[str]] = {}
    for patch in patches:
        if losses := (await unit.fit(bank, patch, bank.first)).losses:
            losers.setdefault("; ".join(losses), []).append(in_quotes(patch.name))
        await asyncio.sleep(0)  # hundreds would hold up the window
    lines = [
        f"{names[0]}{f' and {len(names) - 1} more' * bool(names[1:])} will lose {losses}."
        for losses, names in losers.items()
    ]
    more = ["Write lists the other losses."] * (len(lines) > _MOST_LOSSES)
    return lines[:_MOST_LOSSES] + more + missing_roms(unit, patches)


class Plan(NamedTuple):
    writing: WriteTransfer
    changes: dict[Place, str]
    """What happens in each slot, in words."""
    cautions: list[str]


class OtherBank(NamedTuple):
    """Another writable bank of the unit, as far as it is known."""

    bank: Bank
    stored: dict[int, Patch]
    names: dict[int, str]


@dataclass(frozen=True)
class BankChanges:
    """As they stand at one moment. Each mapping is by slot."""

    unit: Banks
    bank: Bank
    home: str
    staged: list[int]
    homes: dict[int, Home]
    """Where what it will hold comes from."""
    sources: dict[int, int]
    """The slot of this bank whose present content it will hold, if any."""
    known: dict[int, Patch]
    """What it will hold, where the bytes are at hand."""
    stored_cards: dict[int, Card]
    stored: dict[int, Patch]
    """What it holds now, where that has been read."""
    others: Sequence[OtherBank] = ()

    @property
    def _may_link(self) -> bool:
        return self.bank.kind in self.unit.family.linking

    @property
    def moves_its_own(self) -> bool:
        return bool(self._may_link or self._referring) and any(slot in self.sources for slot in self.staged)

    @property
    def _referring(self) -> list[OtherBank]:
        return [each for each in self.others if each.bank.kind in self.unit.family.referring_to(self.bank.kind)]

    @property
    def _unread_referrers(self) -> list[Place]:
        """None matters while only empty slots are filled."""
        if not any(self.stored_cards[slot].name and self.homes[slot] != (self.home, slot) for slot in self.staged):
            return []
        return [(each.bank, slot) for each in self._referring for slot in each.bank.numbers if slot not in each.stored]

    def _named_elsewhere(self) -> Iterator[tuple[Patch, "Reference", OtherBank]]:
        """The slots of other banks in which what is staged here expects a patch of a certain name."""
        for patch in (self.known[slot] for slot in self.staged if slot in self.known):
            for reference in self.unit.family.references(patch):
                fitting = (each for each in self.others if each.bank.kind == reference.kind and reference.name)
                yield from ((patch, reference, each) for each in fitting if reference.number in each.bank.numbers)

    @property
    def must_check_links(self) -> bool:
        return self.moves_its_own or any(self._named_elsewhere())

    def reading_for_links(self) -> ReadTransfer:
        """Any preset may link to one that moves, and any song may play a pattern that does. Only reading can tell.

        All the patterns would take too long to read for the sake of a preset.
        """
        own = [(self.bank, slot) for slot in self.bank.numbers if slot not in self.stored]
        named = ((each.bank, to.number) for _, to, each in self._named_elsewhere() if to.number not in each.names)
        return ReadTransfer(own if self._may_link else dict.fromkeys([*self._unread_referrers, *named]))

    def unchecked(self) -> list[str]:
        """Cautions about what has not been read."""
        counts = Counter(bank.kind for bank, _ in self.reading_for_links().places)
        lines = [
            f"{count} {kind}s have not been read, so links {'from' if self._may_link else 'with'} them are not checked."
            for kind, count in counts.items()
        ]
        if self._may_link and self.moves_its_own and self._unread_referrers:
            kinds = " and ".join(dict.fromkeys(f"{bank.kind}s" for bank, _ in self._unread_referrers))
            lines.append(f"Only {kinds} that have been read follow a preset that moves. Back Up reads them all.")
        return lines

    @cached_property
    def _followed(self) -> dict[Place, UpdatedReferences]:
        """Those patches of other banks that follow what moves here, or lose it."""
        names = {
            slot: self.known[slot].name if slot in self.known else self.stored_cards[self.sources.get(slot, slot)].name
            for slot in self.homes
        }
        slots = [(slot, home, names[slot]) for slot, home in self.homes.items()]
        arrangement = Arrangement(self.bank.kind, slots, self.bank.numbers)
        results = (
            (each.bank, slot, patch, arrangement.follow(patch, {self.home}, was_here=True))
            for each in self._referring
            for slot, patch in sorted(each.stored.items())
        )
        return {(bank, slot): new for bank, slot, old, new in results if new.broken or new.patch is not old}

    def _followers(self) -> dict[Place, Patch]:
        stored = {each.bank: each.stored for each in self._referring}
        followed = self._followed.items()
        return {(bank, slot): each.patch for (bank, slot), each in followed if each.patch != stored[bank][slot]}

    def _misnamed(self) -> Iterator[str]:
        for patch, reference, other in self._named_elsewhere():
            if (held := other.names.get(reference.number, reference.name).strip()) != reference.name:
                yield f"{plays(patch, reference)}, but that slot {f'holds {in_quotes(held)}' if held else 'is empty'}."

    def reading_to_compare(self) -> ReadTransfer:
        """The slots that will be replaced, or copied somewhere. They are read afresh, however lately they were seen."""
        written = sorted({*self.staged, *follow_links(self.homes, self.known, self.home).patches})
        sources = [self.sources[slot] for slot in written if slot in self.sources]
        return ReadTransfer([*((self.bank, slot) for slot in sorted({*written, *sources})), *self._followers()])

    async def plan(self) -> Plan:
        unit, bank, staged = self.unit, self.bank, self.staged
        relinked, cautions = follow_links(self.homes, self.known, self.home)
        if not self.known.keys() >= set(staged):
            raise CordwrightError(
                f"The {unit.model} was changed or reconnected meanwhile, so nothing was written. Use Write again."
            )
        kept, fitted, changes, edited = set(self.sources.values()), {}, {}, set()
        for slot in sorted({*staged, *relinked}):
            label, card = unit.family.label(bank.kind, slot), self.stored_cards[slot]
            if unit.family.is_empty(wanted := relinked.get(slot) or self.known[slot]):
                if not is_blank(card):
                    cautions.append(f"A dump cannot empty a slot, so {in_quotes(card.name)} also stays in {label}.")
                continue
            patch, losses = await unit.fit(bank, wanted, slot)
            fitted[bank, slot] = patch
            old = in_quotes(card.name) + (", which moves" if slot in kept else "")
            is_untitled = bank.is_sparse and slot in self.stored and not unit.family.is_empty(self.stored[slot])
            action = f"replaces {old}" if card.name or is_untitled else "goes into an empty slot"
            if self.homes[slot] == (self.home, slot) and patch.name == card.name:
                action = "is changed"
                edited.add(slot)
            change = f"{in_quotes(patch.name)} {action if slot in staged else 'stays'}"
            changes[bank, slot] = change + "; its link follows" * (slot in relinked)
            cautions += [f"{label} {in_quotes(patch.name)} loses {'; '.join(losses)}."] * bool(losses)
        replaced = [slot for slot in staged if slot not in kept | edited and (bank, slot) in fitted]
        cautions += self._leaving(replaced, list(fitted.values()))
        for (other, slot), follower in self._followers().items():
            fitted[other, slot] = (await unit.fit(other, follower, slot)).patch
            changes[other, slot] = f"{in_quotes(follower.name)} stays, and follows its {bank.kind}s"
        cautions += [*(line for each in self._followed.values() for line in each.broken), *self._misnamed()]
        return Plan(WriteTransfer(fitted), changes, cautions + cautions_for(unit, fitted))

    def _leaving(self, replaced: list[int], arriving: list[Patch]) -> list[str]:
        """A sound that arrives again under another name does not leave."""
        facts = self.unit.family.facts
        sounds = {facts(patch).sound for patch in arriving}
        gone = (slot for slot in replaced if slot not in self.stored or facts(self.stored[slot]).sound not in sounds)
        names = [in_quotes(card.name) for slot in gone if not is_blank(card := self.stored_cards[slot])]
        more = f" and {len(names) - _MOST_NAMED} more" * (len(names) > _MOST_NAMED)
        words = f"No longer on the unit after this, but kept in History: {', '.join(names[:_MOST_NAMED])}{more}."
        return [words] * bool(names)
