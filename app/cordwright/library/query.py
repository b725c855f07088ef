"""What a search asks, and what it answers."""

import re
from collections.abc import Callable, Collection, Mapping, Sequence
from enum import StrEnum
from typing import NamedTuple

FIELDS = (
    "category", "tag", "rating", "rom", "model", "filter", "algorithm", "instrument", "arp", "kind", "family", "is",
    "from",
)  # fmt: skip
_SHORT_FOR = {"cat": "category", "inst": "instrument"}
_WORD = re.compile(r'(?:"[^"]*"?|[^\s"])+')
Namer = Callable[[str], str]
"""Gives a family's term, such as "KEY instrument:4/23", its name, or nothing."""


class Query(NamedTuple):
    """Words that must all match, in lower case. Quotes keep spaces together."""

    words: list[str]
    fields: list[tuple[str, str]]
    """Each ``field:text``."""

    @classmethod
    def parse(cls, text: str) -> "Query":
        query = cls([], [])
        for word in filter(None, (each.replace('"', "") for each in _WORD.findall(text.casefold()))):
            field, colon, wanted = word.partition(":")
            field = _SHORT_FOR.get(field, field)
            # "arp:" is also a category, as in the name "arp:Pinwheel".
            if not colon or field not in FIELDS or (field == "arp" and wanted not in ("on", "off")):
                query.words.append(word)
            elif wanted:
                query.fields.append((field, wanted))
        return query


def quoted(field: str, text: str) -> str:
    return f'{field}:"{text}"' if " " in text else f"{field}:{text}"


class Filter(StrEnum):
    """What a list can be narrowed by with a click."""

    CATEGORY = "category"
    PLAYS = "plays"
    ROM = "rom"
    RATING = "rating"
    TAG = "tag"
    FAMILY = "family"
    KIND = "kind"
    SOURCE = "from"


PLAYS_HERE = "here"
"""The one value of ``Filter.PLAYS``."""
PLAYS_LABEL = "Plays on this unit"
Chosen = Mapping[Filter, Collection[str]]
"""A sound must have one of the chosen values of each filter."""


class Player(NamedTuple):
    """The unit that ``Filter.PLAYS`` means."""

    family: str
    roms: Collection[int] | None = None
    """None if they are not known, so that no sound is left out for its ROMs."""
    sequences: tuple[str, ...] = ()
    """The kinds that its sequencer plays, if it has one."""


class Choice(NamedTuple):
    value: str
    """For ``Chosen``. It means the same in every index."""
    label: str
    matches: int
    """How many sounds have it, of those that the words and the other filters leave."""
    is_chosen: bool = False


class Found(NamedTuple):
    rows: Sequence[int]
    """The places of the cards that match: what the player plays and then the best first, and blank presets last."""
    choices: Mapping[Filter, Sequence[Choice]]
    """For every filter, the values that would find something or are chosen, in the order in which to show them."""
