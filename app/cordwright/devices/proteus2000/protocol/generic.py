"""The generic dump (61h), in which Command Stations send all their master data.

It is groups of four words (first ID, ID count, first element, element count) and their values. The spec does not
say whether all descriptors come first or each precedes its own values, so both are tried.
"""

from collections.abc import Iterable, Mapping

from cordwright.devices.proteus2000.protocol.messages import GenericDump
from cordwright.model.parameter import Address

MASTER_DATA = 1
_MOST_ELEMENTS = 128


def _places(words: tuple[int, ...], groups: int, *, descriptors_first: bool) -> dict[Address, int] | None:
    places, position = {}, 4 * groups if descriptors_first else 0
    for group in range(groups):
        start = 4 * group if descriptors_first else position
        position += 0 if descriptors_first else 4
        if len(descriptor := words[start : start + 4]) < 4:
            return None
        first_id, ids, first_element, elements = descriptor
        if min(first_id, ids, elements) < 1 or not 0 <= first_element <= _MOST_ELEMENTS - elements:
            return None
        if position + ids * elements > len(words):
            return None
        for element in range(first_element, first_element + elements):
            for id in range(first_id, first_id + ids):
                places[Address(id, element if first_element + elements > 1 else None)] = position
                position += 1
    return places if position == len(words) else None


def places_in(dump: GenericDump) -> dict[Address, int] | None:
    """The index in ``dump.words`` of each value; None if the descriptors make no sense either way."""
    readings = (_places(dump.words, dump.groups, descriptors_first=order) for order in (False, True))
    return next(filter(None, readings), None) if 0 < dump.groups <= len(dump.words) else None


def generic_dump(values: Mapping[Address, int]) -> GenericDump:
    """Every element of a parameter must be there, from 0."""
    counts: dict[int, int] = {}
    for id, part in values:
        counts[id] = max(counts.get(id, 0), 0 if part is None else part + 1)
    groups: list[list[int]] = []
    for id in sorted(counts):
        if groups and groups[-1][-1] == id - 1 and counts[id - 1] == counts[id]:
            groups[-1].append(id)
        else:
            groups.append([id])
    words: list[int] = []
    for ids in groups:
        parts: Iterable[int | None] = range(counts[ids[0]]) or [None]
        words += [
            ids[0],
            len(ids),
            0,
            counts[ids[0]] or 1,
            *(values[Address(id, part)] for part in parts for id in ids),
        ]
    return GenericDump(0, MASTER_DATA, 0, 0, 0, len(groups), tuple(words))
