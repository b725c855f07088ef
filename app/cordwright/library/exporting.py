"""The whole library as plain .syx files, and sequences as the files that other programs know."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path

from cordwright import storage
from cordwright.devices.registry import FAMILIES
from cordwright.library.arranging import Home, follow_links
from cordwright.library.file_layout import following
from cordwright.library.search import Index
from cordwright.library.snapshots import ENDING
from cordwright.library.store import Bin, Library
from cordwright.model.family import OwnFile
from cordwright.model.patch import Patch

_HIGHEST = 8192


def as_bank(sounds: Sequence[tuple[Patch, Home]]) -> tuple[bytes, list[str]]:
    """A file of these, and the links that break in it.

    One sound stays exactly as it is. Several are numbered from the first user slot, by kind. Links and songs follow.
    """
    if len(sounds) == 1:
        return sounds[0][0].data, []
    kinds: dict[tuple[str, str], list[tuple[Patch, Home]]] = {}
    for patch, home in sounds:
        kinds.setdefault((patch.family, patch.kind), []).append((patch, home))
    by_row, homes, numbers, broken = dict[int, Patch](), list[Home](), list[int](), list[str]()
    for (family, _), listed in kinds.items():
        first = FAMILIES[family].first_number(listed[0][0])
        patches = dict(enumerate((patch for patch, _ in listed), first))
        relinked = follow_links(dict(enumerate((home for _, home in listed), first)), patches, bank=None)
        by_row |= enumerate((patches | relinked.patches).values(), len(by_row))
        homes += [home for _, home in listed]
        numbers += [number % _HIGHEST for number in patches]
        broken += relinked.broken
    for row, followed in following(by_row, homes, numbers, stored=()):
        by_row[row] = followed.patch
        broken += followed.broken
    placed = (
        each if FAMILIES[each.family].keeps_number(each) else FAMILIES[each.family].numbered(each, number)
        for each, number in zip(by_row.values(), numbers, strict=True)
    )
    return b"".join(each.data for each in placed), broken


def own_file(patch: Patch) -> OwnFile | None:
    return FAMILIES[patch.family].own_file(patch)


def own_files(patches: Iterable[Patch]) -> list[OwnFile]:
    """Of those that have one, under names that differ. An empty slot gives none."""
    files, taken = [], Counter[str]()
    for name, data in filter(None, map(own_file, patches)):
        if data:
            taken[name.casefold()] += 1
            count, (stem, _, ending) = taken[name.casefold()], name.rpartition(".")
            files.append(OwnFile(f"{stem}{f' ({count})' * (count > 1)}.{ending}", data))
    return files


def write_own_files(folder: Path, patches: Iterable[Patch]) -> None:
    """No file that is already there is replaced."""
    for name, data in filter(None, map(own_file, patches)):
        if data:
            stem, _, ending = name.rpartition(".")
            _write_beside_others(folder / stem, data, ending)


def _write_beside_others(path: Path, data: bytes, ending: str = "syx") -> None:
    """It is numbered if its name is taken by a file with other bytes."""
    count, stem = 1, path.name
    try:
        while (path := path.with_name(f"{stem}{f' ({count})' * (count > 1)}.{ending}")).exists():
            if path.read_bytes() == data:
                return
            count += 1
    except OSError as error:
        raise storage.FileError.failed("write", path, error) from error
    storage.write_atomically(path, data, make_folder=True)


def export(library: Library, folder: Path) -> Iterator[tuple[int, int]]:
    """Each sound in every form that it arrived in, each bin as one bank, and each snapshot. It yields the progress.

    No file that is already there is replaced.
    """
    from cordwright.library.snapshots.snapshot_folder import files

    cards = [card for card in library.cards() if not card.trashed]
    bins, contents = library.bins(), library.bin_contents()
    index, alive = Index(cards), {card.id: card for card in cards}

    def place_of(bin: Bin) -> Path | None:
        above = place_of(bins[bin.parent]) if bin.parent in bins else folder / "Bins"
        return None if bin.trashed or above is None else above / storage.safe_file_name(bin.name[:60])

    for done, card in enumerate(cards, 1):
        for patch, _ in library.copies(card.id):
            subfolder = folder / "Sounds" / storage.safe_file_name(card.category or card.kind)
            write_own_files(subfolder, [patch])
            if not ((own := own_file(patch)) and patch.name in own.name):  # a file's name cannot hold every title
                _write_beside_others(subfolder / storage.safe_file_name(patch.name.replace(":", " ", 1)), patch.data)
        yield done, len(cards)
    for bin in bins.values():
        held = [member.card(alive[member.id]) for member in contents.get(bin.id, []) if member.id in alive]
        held = held if bin.query is None else [cards[row] for row in index.find(bin.query)]
        if held and (place := place_of(bin)):
            _write_beside_others(
                place, as_bank([*zip(library.patches(held), (card.home for card in held), strict=True)])[0]
            )
    for name, data in files():
        _write_beside_others(folder / "Snapshots" / name, data, ENDING.removeprefix("."))
