"""The filters that are clicked: what they leave, and the count beside each of their values."""

from collections.abc import Collection

import numpy as np

from cordwright.devices.registry import FAMILIES
from cordwright.library.cards import file_name
from cordwright.library.matching import Matcher
from cordwright.library.postings import Marks, Postings
from cordwright.library.query import PLAYS_HERE, PLAYS_LABEL, Choice, Chosen, Filter, Found, Player, Query
from cordwright.model.categories import Category

MOST_CHOICES = 200
"""Of one filter. A library can have come from more files than anybody would look through; the fullest are offered."""
_BEST_RATING = "5"
_PLAYS_BONUS = 1000
"""More than any words can score, so that a list starts with what the unit can play, and then the rest of its family."""
_CATEGORY_TITLES = {category.title for category in Category}


def _playable(matcher: Matcher, player: Player) -> Marks:
    marks = matcher.fields["family"].marks([player.family])
    if player.family in FAMILIES and (kinds := FAMILIES[player.family].audible):
        marks &= matcher.fields["kind"].marks(kinds + player.sequences)
    if player.roms is not None:
        roms, fitted = matcher.fields["rom"], tuple(f"{player.family} {rom}/" for rom in player.roms)
        marks &= ~roms.marks(value for value in roms.values if not value.startswith(fitted))
    return marks


def _postings(matcher: Matcher, filter: Filter, player: Player | None) -> Postings:
    if filter is Filter.PLAYS:
        rows = {PLAYS_HERE: np.flatnonzero(_playable(matcher, player)).astype(np.int32)} if player else {}
        return Postings(matcher.size, rows)
    return matcher.categories if filter is Filter.CATEGORY else matcher.fields[filter]


def _label(filter: Filter, value: str) -> str:
    match filter:
        case Filter.PLAYS:
            return PLAYS_LABEL
        case Filter.ROM:
            return value.partition("/")[2]
        case Filter.RATING if value.isdecimal():
            return "★" * int(value) + " or more" * (value != _BEST_RATING)
        case Filter.FAMILY if value in FAMILIES:
            return FAMILIES[value].short_name
        case Filter.KIND:
            return value.replace("-", " ").capitalize()
        case Filter.SOURCE:
            return file_name(value)
    return value


def _choices(filter: Filter, postings: Postings, among: Marks, chosen: Collection[str]) -> list[Choice]:
    counts = postings.counts(among)
    fullest = np.argsort(-counts, kind="stable")[: min(MOST_CHOICES, np.count_nonzero(counts))]
    offered = {postings.values[place]: int(counts[place]) for place in fullest.tolist()}
    offered |= {value: int(counts[postings.places[value]]) if value in postings.places else 0 for value in chosen}
    choices = [Choice(value, _label(filter, value), count, value in chosen) for value, count in offered.items()]
    if filter is Filter.RATING:
        return sorted(choices, reverse=True)
    # Bare codes come after the categories that have words.
    words = _CATEGORY_TITLES if filter is Filter.CATEGORY else ()
    return sorted(choices, key=lambda choice: (choice.value not in words, choice.label.casefold(), choice.value))


def filtered(matcher: Matcher, query: Query, chosen: Chosen, player: Player | None) -> Found:
    scores = matcher.scores(query)
    matches = scores > 0
    postings = {filter: _postings(matcher, filter, player) for filter in Filter}
    active = {filter: values for filter, values in chosen.items() if values and (player or filter != Filter.PLAYS)}
    passed = {filter: postings[filter].marks(values) for filter, values in active.items()}

    def left_by_all_but(ignored: Filter | None) -> Marks:
        left = matches.copy()
        for filter, marks in passed.items():
            if filter != ignored:
                left &= marks
        return left

    choices = {each: _choices(each, postings[each], left_by_all_but(each), active.get(each, ())) for each in Filter}
    if player:
        for nearer in (matcher.fields["family"].marks([player.family]), postings[Filter.PLAYS].marks([PLAYS_HERE])):
            scores = scores + nearer * np.int32(_PLAYS_BONUS)
    return Found(matcher.best_first(scores, left_by_all_but(None)), choices)
