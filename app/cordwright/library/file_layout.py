"""The numbers that a rearranged file gives its patches, and its bytes once their links have followed."""

from collections.abc import Hashable, Iterator, Sequence

from cordwright.devices.registry import FAMILIES
from cordwright.library.arranging import Home, follow_links
from cordwright.library.references import Arrangement, UpdatedReferences
from cordwright.model.patch import Patch


def numbers_for(patches: Sequence[Patch], stored: Sequence[Patch]) -> list[int | None]:
    """The numbers of the ``stored`` stay where they are and the patches move among them. More are added at the end."""
    free: dict[tuple[str, str], list[int | None]] = {}
    for patch in reversed(stored):
        if not FAMILIES[patch.family].keeps_number(patch):
            free.setdefault((patch.family, patch.kind), []).append(patch.number)
    highest = {kind: max(number or 0 for number in numbers) for kind, numbers in free.items()}
    numbers = []
    for patch in patches:
        family, kind = FAMILIES[patch.family], (patch.family, patch.kind)
        if family.keeps_number(patch):
            numbers.append(patch.number)
        elif free.get(kind):
            numbers.append(free[kind].pop())
        else:
            highest[kind] = highest.get(kind, family.first_number(patch) - 1) + 1
            numbers.append(highest[kind])
    return numbers


def following(
    patches: dict[int, Patch],
    homes: Sequence[Home],
    numbers: Sequence[int | None],
    stored: Sequence[tuple[Home, Patch]],
) -> Iterator[tuple[int, UpdatedReferences]]:
    """By row. All that was opened together counts as one bank, since each pattern and song may be a file of its own."""
    own = {origin for (origin, _), _ in stored}
    kinds = dict.fromkeys((each.family, each.kind) for each in (*patches.values(), *(each for _, each in stored)))
    for family, kind in kinds:
        referring = {(family, each) for each in FAMILIES[family].referring_to(kind)}
        slots = [
            (number, homes[row], each.name)
            for row, each in patches.items()
            if (each.family, each.kind) == (family, kind) and (number := numbers[row]) is not None
        ]
        had = {each.number for _, each in stored if (each.family, each.kind) == (family, kind)}
        arrangement = Arrangement(kind, slots, had)
        for row in [row for row, each in patches.items() if (each.family, each.kind) in referring]:
            was_here = (origin := homes[row][0]) in own
            yield row, arrangement.follow(patches[row], own if was_here else {origin}, was_here=was_here)


def arranged(
    patches: Sequence[Patch],
    homes: Sequence[Home],
    numbers: Sequence[int | None],
    file: Hashable,
    stored: Sequence[tuple[Home, Patch]] = (),
) -> tuple[bytes, list[str]]:
    """The file as it would be written, and the links that would break. ``stored`` is what it held."""
    by_row, broken = dict(enumerate(patches)), []
    # Each family's slots are its own, so a preset's links do not follow another family's preset of that number.
    for kind in dict.fromkeys((each.family, each.kind) for each in patches if FAMILIES[each.family].links(each)):
        rows = {numbers[row] or 0: row for row, each in by_row.items() if (each.family, each.kind) == kind}
        relinked = follow_links(
            {slot: homes[row] for slot, row in rows.items()}, {slot: by_row[row] for slot, row in rows.items()}, file
        )
        by_row |= {rows[slot]: patch for slot, patch in relinked.patches.items()}
        broken += relinked.broken
    for row, followed in following(by_row, homes, numbers, stored):
        by_row[row] = followed.patch
        broken += followed.broken
    placed = (
        patch if number in (None, patch.number) else FAMILIES[patch.family].numbered(patch, number or 0)
        for patch, number in zip(by_row.values(), numbers, strict=True)
    )
    return b"".join(patch.data for patch in placed), broken
