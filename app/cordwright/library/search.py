"""Searching cards in memory, quickly enough for every keystroke.

A query is words that must all match. A plain word is looked for in the names and tags; ``field:text`` in that
field. Quotes keep spaces together.
"""

import re
from array import array
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import compress

from cordwright.library.cards import Card

FIELDS = (
    "category",
    "tag",
    "rating",
    "rom",
    "model",
    "filter",
    "algorithm",
    "instrument",
    "arp",
    "kind",
    "family",
    "is",
)
_SHORT_FOR = {"cat": "category", "inst": "instrument"}
_WORD = re.compile(r'(?:"[^"]*"?|[^\s"])+')
Namer = Callable[[str], str]
"""Gives a term such as "instrument:4/23" its name, or nothing."""


def quoted(field: str, text: str) -> str:
    return f'{field}:"{text}"' if " " in text else f"{field}:{text}"


def _terms(card: Card) -> list[str]:
    terms = [
        *card.terms,
        f"category:{card.category}",
        f"model:{card.model}",
        f"kind:{card.kind}",
        f"family:{card.family}",
    ]
    terms += [f"rom:{rom}/{card.rom_name(rom)}" for rom in card.roms]
    if card.tags or card.rating or card.other_names:
        terms += [f"tag:{tag}" for tag in card.tags] + [f"rating:{stars}" for stars in range(1, card.rating + 1)]
        terms += ["is:duplicate"] * bool(card.other_names)
    return terms


class Index:
    def __init__(self, cards: Sequence[Card], namer: Namer = lambda _term: "") -> None:
        self.cards = cards
        self._namer = namer
        self._texts = ["\n".join((card.name, *card.other_names, *card.tags)).casefold() for card in cards]
        postings: defaultdict[str, array[int]] = defaultdict(lambda: array("i"))
        for row, card in enumerate(cards):
            for term in _terms(card):
                postings[term].append(row)
        self._fields: dict[str, dict[str, array[int]]] = {field: {} for field in FIELDS}
        for term, rows in postings.items():
            field, text = term.split(":", 1)
            self._fields.setdefault(field, {})[text] = rows
        self._names: dict[str, dict[str, str]] = {}
        self.learn_names()

    def learn_names(self) -> None:
        self._names = {
            field: {text: f"{text} {self._namer(f'{field}:{text}')}".casefold().strip() for text in texts}
            for field, texts in self._fields.items()
        }

    def values(self, field: str) -> list[str]:
        """What is worth asking of a field."""
        return sorted((text.split("/")[-1] for text in self._fields[field] if text), key=str.casefold)

    def _rows_with(self, field: str, wanted: str) -> bytearray:
        names = self._names[field]
        if wanted.isdecimal():  # a whole number, not any that holds these digits
            texts = [text for text in names if wanted == text.split("/")[0 if field == "rom" else -1]]
        else:
            texts = [text for text, name in names.items() if wanted in (text, name)]
            texts = texts or [text for text, name in names.items() if wanted in name]
        marks = bytearray(len(self.cards))
        for text in texts:
            for row in self._fields[field][text]:
                marks[row] = 1
        return marks

    def find(self, query: str) -> Sequence[int]:
        """The places of the cards that match, in order."""
        rows: Sequence[int] = range(len(self.cards))
        plain, marks = [], -1
        for word in (each.replace('"', "") for each in _WORD.findall(query.casefold())):
            field, colon, wanted = word.partition(":")
            field = _SHORT_FOR.get(field, field)
            # "arp:" is also a category, as in the name "arp:Pinwheel".
            if not colon or field not in self._fields or (field == "arp" and wanted not in ("on", "off")):
                plain.append(word)
            elif wanted:
                marks &= int.from_bytes(self._rows_with(field, wanted))
        if marks >= 0:
            rows = list(compress(rows, marks.to_bytes(len(self.cards))))
        texts = self._texts
        for word in sorted(plain, key=len, reverse=True):
            rows = [row for row in rows if word in texts[row]]
        return rows


def instrument_namer(name_of: Callable[[int, int], str | None]) -> Namer:
    def namer(term: str) -> str:
        match = re.fullmatch(r"instrument:(\d+)/(\d+)", term)
        return (name_of(int(match[1]), int(match[2])) or "") if match else ""

    return namer
