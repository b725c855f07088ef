"""The library: every distinct sound once, with each form in which it arrived, and the bins."""

import sqlite3
import sys
import time
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from cordwright import storage
from cordwright.devices.registry import FAMILIES
from cordwright.library.cards import Card
from cordwright.library.database import Database, LibraryError
from cordwright.library.files import Contents
from cordwright.model.family import ABSENT, Facts
from cordwright.model.patch import Patch

# Lists in a column are joined by a character that is in no 7-bit name, and that we take out of tags.
_BETWEEN = "\u241f"
_BATCH = 1000


class Added(NamedTuple):
    id: int
    is_new: bool
    """False for a duplicate, unless it has just been taken out of the trash."""
    copy: int = 0


class Member(NamedTuple):
    """A sound in a bin, in the form in which it was put there."""

    id: int
    copy: int
    name: str = ""
    number: int | None = None
    source: str = ""

    def card(self, sound: Card) -> Card:
        others = tuple(name for name in (sound.name, *sound.other_names) if name != self.name)
        sources = tuple(source for source in sound.sources if source != self.source)
        return sound._replace(
            copy=self.copy, name=self.name, number=self.number, source=self.source, other_names=others,
            other_sources=sources,
        )  # fmt: skip


class Bin(NamedTuple):
    id: int
    parent: int | None
    position: float
    name: str
    query: str | None = None
    """Set for a saved search."""
    trashed: bool = False


def _split(text: str) -> tuple[str, ...]:
    return tuple(map(sys.intern, text.split(_BETWEEN))) if text else ()


@lru_cache(maxsize=1024)
def _roms(text: str) -> tuple[int, ...]:
    return tuple(map(int, text.split()))


def _storable(text: str) -> str:
    return text.encode(errors="backslashreplace").decode()  # a file's name need not be Unicode


def _listed(ids: Iterable[int]) -> str:
    return f"({', '.join(str(int(id)) for id in ids)})"


def _given(extras: bytes) -> int:
    return len(extras) - extras.count(ABSENT)


def _agree(one: bytes, other: bytes) -> bool:
    return all(a == b or ABSENT in (a, b) for a, b in zip(one, other, strict=False))


class Library(Database):
    def __init__(self, path: Path | None = None) -> None:
        super().__init__(path or storage.library_path())

    def add(self, patches: Iterable[tuple[Patch, str]]) -> list[Added]:
        """Patches with where each came from. All of them are added, or none."""
        prepared = [(patch, _storable(source), FAMILIES[patch.family].facts(patch)) for patch, source in patches]
        with self.writing() as db:
            return [self._add(db, *each) for each in prepared]

    def add_all(self, files: Iterable[Contents]) -> Iterator[list[Added]]:
        """A batch at a time, so that it can be stopped and other writers get their turn."""
        patches = ((patch, contents.source) for contents in files for patch in contents.filled)
        while batch := list(islice(patches, _BATCH)):
            yield self.add(batch)

    @staticmethod
    def _add(db: sqlite3.Connection, patch: Patch, source: str, facts: Facts) -> Added:
        def add_copy(id: int) -> int:
            row = (id, patch.name, patch.number, source, int(time.time()), patch.data)
            return db.execute("INSERT INTO copies VALUES (NULL, ?, ?, ?, ?, ?, ?)", row).lastrowid or 0

        query = "SELECT id, extras, name, other_names, trashed FROM sounds WHERE sound = ? AND family = ? AND kind = ?"
        alike = db.execute(query, (facts.sound, patch.family, patch.kind)).fetchall()
        if (same := next((row for row in alike if _agree(row[1], facts.extras)), None)) is None:
            id = db.execute(
                "INSERT INTO sounds (family, kind, sound, extras, copy, name, number, source, model, roms, terms) "
                "VALUES (?, ?, ?, ?, 0, ?, ?, ?, ?, ?, ?)",
                (patch.family, patch.kind, facts.sound, facts.extras, patch.name, patch.number, source, facts.model,
                 " ".join(map(str, facts.roms)), _BETWEEN.join(facts.terms)),
            ).lastrowid or 0  # fmt: skip
            db.execute("UPDATE sounds SET copy = ? WHERE id = ?", (copy := add_copy(id), id))
            return Added(id, True, copy)
        id, extras, name, other_names, trashed = same
        query = "SELECT id FROM copies WHERE sound = ? AND source = ? AND data = ?"
        if known := db.execute(query, (id, source, patch.data)).fetchone():
            copy = known[0]
        else:
            copy = add_copy(id)
            if _given(facts.extras) > _given(extras):  # the fuller form stands for the sound
                row = (copy, facts.extras, facts.model, patch.number, source, id)
                db.execute(
                    "UPDATE sounds SET copy = ?, extras = ?, model = ?, number = ?, source = ? WHERE id = ?", row
                )
                name, other_names = patch.name, _BETWEEN.join([name, *_split(other_names)])
        others = _BETWEEN.join(each for each in dict.fromkeys([*_split(other_names), patch.name]) if each != name)
        db.execute("UPDATE sounds SET name = ?, other_names = ?, trashed = 0 WHERE id = ?", (name, others, id))
        return Added(id, bool(trashed), copy)

    def id_of(self, patch: Patch) -> int | None:
        """Of the sound that ``add`` would take it for."""
        facts = FAMILIES[patch.family].facts(patch)
        query = "SELECT id, extras FROM sounds WHERE sound = ? AND family = ? AND kind = ?"
        with self.reading() as db:
            alike = db.execute(query, (facts.sound, patch.family, patch.kind)).fetchall()
        return next((id for id, extras in alike if _agree(extras, facts.extras)), None)

    def cards(self, ids: Iterable[int] | None = None) -> list[Card]:
        """All of them, or those with these IDs, by name. Those in the trash are among them."""
        wanted = "1" if ids is None else f"sounds.id IN {_listed(ids)}"
        query = (
            "SELECT id, family, kind, name, number, source, model, roms, terms, other_names, rating, tags, trashed "
            f"FROM sounds WHERE {wanted} ORDER BY name COLLATE NOCASE, id"
        )
        elsewhere = (
            "SELECT DISTINCT sounds.id, copies.source FROM sounds JOIN copies ON copies.sound = sounds.id "
            f"WHERE {wanted} AND copies.id != copy AND copies.source NOT IN (sounds.source, '')"
        )
        keep = sys.intern
        with self.reading() as db:
            sources: dict[int, tuple[str, ...]] = {}
            for id, source in db.execute(elsewhere):
                sources[id] = (*sources.get(id, ()), keep(source))
            cards = [
                Card(id, keep(family), keep(kind), name, number, keep(source), keep(model), _roms(roms), _split(terms),
                     _split(others), rating, _split(tags), bool(trashed), 0, sources.get(id, ()))
                for id, family, kind, name, number, source, model, roms, terms, others, rating, tags, trashed
                in db.execute(query)
            ]  # fmt: skip
            return [card if card.roms or card.kind == "preset" else self._with_roms(db, card) for card in cards]

    @staticmethod
    def _with_roms(db: sqlite3.Connection, card: Card) -> Card:
        """Releases up to 0.2.0 stored only presets' ROMs. The rest are worked out, so that those can still open it.

        Patterns and songs came later, and are slow to work out.
        """
        family = FAMILIES.get(card.family)
        if family is None or card.kind not in family.remappable or card.kind in family.own_file_kinds:
            return card
        query = "SELECT data FROM sounds JOIN copies ON copies.id = copy WHERE sounds.id = ?"
        patch = Patch(card.family, card.kind, card.number, card.name, db.execute(query, (card.id,)).fetchone()[0])
        return card._replace(roms=family.facts(patch).roms)

    def patches(self, cards: Iterable[Card]) -> list[Patch]:
        query = (
            "SELECT family, kind, copies.number, copies.name, data FROM sounds "
            "JOIN copies ON copies.id = coalesce(nullif(?, 0), copy) WHERE sounds.id = ?"
        )
        with self.reading() as db:
            rows = [db.execute(query, (card.copy, card.id)).fetchone() for card in cards]
        if None in rows:
            raise LibraryError("That sound has been deleted from the library by another copy of Cordwright.")
        return [Patch(*row) for row in rows]

    def digests(self, family: str, kind: str) -> Iterator[tuple[int, bytes, int]]:
        """Each such sound's ID, its ``Facts.sound`` and whether it is in the trash, by ID."""
        query = "SELECT id, sound, trashed FROM sounds WHERE family = ? AND kind = ? ORDER BY id"
        with self.reading() as db:
            yield from db.execute(query, (family, kind))

    def dumps(self, ids: Iterable[int]) -> dict[int, bytes]:
        """The bytes that stand for those of these sounds that are still there."""
        query = f"SELECT sounds.id, data FROM sounds JOIN copies ON copies.id = copy WHERE sounds.id IN {_listed(ids)}"
        with self.reading() as db:
            return dict(db.execute(query))

    def copies(self, id: int) -> list[tuple[Patch, str]]:
        """Each form in which a sound arrived, with where from."""
        query = (
            "SELECT family, kind, copies.number, copies.name, data, copies.source FROM copies "
            "JOIN sounds ON sounds.id = copies.sound WHERE sounds.id = ? ORDER BY copies.id"
        )
        with self.reading() as db:
            return [(Patch(*row[:5]), row[5]) for row in db.execute(query, (id,))]

    def mark(self, cards: Iterable[Card]) -> None:
        """Store these cards' ratings and tags, and whether they are in the trash."""
        rows = [
            (card.rating, _BETWEEN.join(tag.replace(_BETWEEN, "") for tag in card.tags), card.trashed, card.id)
            for card in cards
        ]
        with self.writing() as db:
            db.executemany("UPDATE sounds SET rating = ?, tags = ?, trashed = ? WHERE id = ?", rows)

    def empty_trash(self) -> None:
        with self.writing() as db:
            db.execute("DELETE FROM sounds WHERE trashed")
            db.execute(
                "WITH RECURSIVE gone (id) AS (SELECT id FROM bins WHERE trashed "
                "UNION SELECT bins.id FROM bins JOIN gone ON parent = gone.id) DELETE FROM bins WHERE id IN gone"
            )

    def bins(self) -> dict[int, Bin]:
        with self.reading() as db:
            return {
                row[0]: Bin._make((*row[:5], bool(row[5])))
                for row in db.execute("SELECT * FROM bins ORDER BY position, id")
            }

    def bins_holding(self, id: int) -> list[Bin]:
        """Those that a sound has been put in, unless they are in the trash, or inside a bin that is."""
        bins = self.bins()
        with self.reading() as db:
            holding = {bin for (bin,) in db.execute("SELECT bin FROM bin_items WHERE sound = ?", (id,))}

        def is_kept(bin: Bin) -> bool:
            return not bin.trashed and (bin.parent not in bins or is_kept(bins[bin.parent]))

        return [bin for bin in bins.values() if bin.id in holding and is_kept(bin)]

    def new_bin(self, name: str, parent: int | None = None, query: str | None = None) -> Bin:
        with self.writing() as db:
            (position,) = db.execute("SELECT coalesce(max(position), 0) + 1 FROM bins").fetchone()
            id = db.execute("INSERT INTO bins VALUES (NULL, ?, ?, ?, ?, 0)", (parent, position, name, query)).lastrowid
        return Bin(id or 0, parent, position, name, query)

    def change_bin(self, bin: Bin) -> None:
        with self.writing() as db:
            parents, above = dict(db.execute("SELECT id, parent FROM bins")), bin.parent
            while above is not None:
                if above == bin.id:
                    raise LibraryError(f'The bin "{bin.name}" cannot go inside itself. Choose another place.')
                above = parents.get(above)
            row = (*bin[1:], bin.id)
            db.execute("UPDATE bins SET parent = ?, position = ?, name = ?, query = ?, trashed = ? WHERE id = ?", row)

    def bin_contents(self) -> dict[int, list[Member]]:
        contents: dict[int, list[Member]] = {}
        query = (
            "SELECT bin, copies.sound, copy, name, number, source FROM bin_items JOIN copies ON copies.id = copy "
            "ORDER BY bin, position"
        )
        with self.reading() as db:
            for bin, *member in db.execute(query):
                contents.setdefault(bin, []).append(Member(*member))
        return contents

    def fill_bin(self, bin: int, members: Sequence[Member]) -> None:
        with self.writing() as db:
            db.execute("DELETE FROM bin_items WHERE bin = ?", (bin,))
            db.executemany(
                "INSERT INTO bin_items SELECT ?, ?, id, coalesce(nullif(?, 0), copy) FROM sounds WHERE id = ?",
                [(bin, position, member.copy, member.id) for position, member in enumerate(members)],
            )
