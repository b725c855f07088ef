"""The whole library as plain .syx files."""

from collections.abc import Iterator
from pathlib import Path

from cordwright import storage
from cordwright.devices.registry import FAMILIES
from cordwright.library.search import Index
from cordwright.library.store import Bin, Library
from cordwright.model.patch import Patch


def as_bank(patches: list[Patch]) -> bytes:
    """Several of a kind are numbered from 0, so that they do not all go to the same slot."""
    counts: dict[tuple[str, str], int] = {}
    pieces = []
    for patch in patches:
        counts[patch.family, patch.kind] = number = counts.get((patch.family, patch.kind), -1) + 1
        pieces.append(FAMILIES[patch.family].numbered(patch, number % 512).data if patches[1:] else patch.data)
    return b"".join(pieces)


def export(library: Library, folder: Path) -> Iterator[tuple[int, int]]:
    """Each sound in every form that it arrived in, and each bin as one bank. It yields the progress.

    No file that is already there is replaced.
    """
    cards, bins, contents = (
        [card for card in library.cards() if not card.trashed],
        library.bins(),
        library.bin_contents(),
    )
    index, alive = Index(cards), {card.id for card in cards}

    def write(path: Path, data: bytes) -> None:
        count, stem = 1, path.name
        try:
            while (path := path.with_name(f"{stem}{f' ({count})' * (count > 1)}.syx")).exists():
                if path.read_bytes() == data:
                    return
                count += 1
        except OSError as error:
            raise storage.FileError.failed("write", path, error) from error
        storage.write_atomically(path, data, make_folder=True)

    def place_of(bin: Bin) -> Path | None:
        above = place_of(bins[bin.parent]) if bin.parent in bins else folder / "Bins"
        return None if bin.trashed or above is None else above / storage.safe_file_name(bin.name[:60])

    for done, card in enumerate(cards, 1):
        for patch, _ in library.copies(card.id):
            shelf = folder / "Sounds" / storage.safe_file_name(card.category or card.kind)
            write(shelf / storage.safe_file_name(patch.name.replace(":", " ", 1)), patch.data)
        yield done, len(cards)
    for bin in bins.values():
        ids = [cards[row].id for row in index.find(bin.query)] if bin.query is not None else contents.get(bin.id, [])
        if (place := place_of(bin)) and (kept := [id for id in ids if id in alive]):
            write(place, as_bank(library.patches(kept)))
