"""What moving patches does to those of another kind that name their slots, as a song names its patterns."""

from collections.abc import Collection, Hashable, Iterable, Mapping
from typing import TYPE_CHECKING, NamedTuple

from cordwright.devices.registry import FAMILIES
from cordwright.library.arranging import Home
from cordwright.model.patch import Patch, in_quotes

if TYPE_CHECKING:
    from cordwright.model.score import Reference


class UpdatedReferences(NamedTuple):
    patch: Patch
    """The very same one if nothing in it follows."""
    broken: list[str]


def plays(patch: Patch, reference: "Reference") -> str:
    """The start of a sentence."""
    label = FAMILIES[patch.family].label(reference.kind, reference.number)
    name = f" {in_quotes(reference.name)}" * bool(reference.name)
    return f"{patch.kind.capitalize()} {in_quotes(patch.name)} plays {reference.kind} {label}{name}"


def left_behind(patches: Iterable[Patch], kind: str, moves: Mapping[int | None, int]) -> list[str]:
    """For a restore that gives one kind new slots, and changes no patch."""
    return [
        f"{plays(patch, each)}, which goes to {FAMILIES[patch.family].label(kind, moves[each.number])}. "
        "For it to follow, arrange the file in the Librarian."
        for patch in patches
        for each in FAMILIES[patch.family].references(patch)
        if each.kind == kind and moves.get(each.number, each.number) != each.number
    ]


class Arrangement:
    """The slots of one kind as they will be: where each one's patch comes from, and its name."""

    def __init__(self, kind: str, slots: Collection[tuple[int, Home, str]], had: Collection[int | None]) -> None:
        """``had`` are the slots that were there before."""
        self._kind, self._had = kind, had
        self._names = {slot: name for slot, _, name in slots}
        self._by_old_number: dict[int | None, list[tuple[int, Hashable, str]]] = {}
        for slot, (origin, number), name in slots:
            self._by_old_number.setdefault(number, []).append((slot, origin, name.strip()))

    def _place_of(self, reference: "Reference", origins: Collection[Hashable]) -> int | None:
        """One from elsewhere counts if it had that slot and has that name. A copy draws nothing from its original."""
        ranked = [
            (origin in origins, bool(name) and name == reference.name, slot == reference.number, slot)
            for slot, origin, name in self._by_old_number.get(reference.number, ())
        ]
        return best[-1] if any((best := max(ranked, default=(False, False, False, 0)))[:2]) else None

    def follow(self, patch: Patch, origins: Collection[Hashable], *, was_here: bool) -> UpdatedReferences:
        """``origins`` are the banks or files whose slots its references mean."""
        family = FAMILIES[patch.family]
        places = {each: self._place_of(each, origins) for each in family.references(patch) if each.kind == self._kind}
        broken = [
            f"{plays(patch, each)}, but that slot will {'hold another' if each.number in self._names else 'be gone'}."
            for each, place in places.items()
            if place is None and self._is_lost(each, was_here=was_here)
        ]
        moves: Mapping[Reference, int] = {
            each: place for each, place in places.items() if place is not None and place != each.number
        }
        if moves and (followed := family.redirected(patch, moves)):
            return UpdatedReferences(followed, broken)
        stuck = (
            f"{plays(patch, each)}, which goes to {family.label(each.kind, place)}, and cannot be made to follow it."
            for each, place in moves.items()
        )
        return UpdatedReferences(patch, [*broken, *stuck])

    def _is_lost(self, reference: "Reference", *, was_here: bool) -> bool:
        if reference.name and self._names.get(reference.number, "").strip() == reference.name:
            return False
        return reference.number in self._had if was_here else reference.number in self._names
