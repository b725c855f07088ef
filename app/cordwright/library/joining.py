"""Bank messages, for the families that have them. Reading a file splits them; this puts them together."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby

from cordwright.devices.registry import FAMILIES
from cordwright.model.family import Joined
from cordwright.model.patch import Patch


def joined(patches: Sequence[Patch], *, whole: bool = False) -> Joined:
    """With ``whole``, several banks go into one message where the family has such a thing."""
    parts = [
        FAMILIES[family].joined([patch for patch in patches if patch.family == family], whole=whole)
        for family in dict.fromkeys(patch.family for patch in patches)
    ]
    return Joined(b"".join(part.data for part in parts), tuple(line for part in parts for line in part.remarks))


def joined_in_order(patches: Sequence[Patch]) -> Joined:
    """Each kind is numbered from 0 as it is listed, whatever slots its patches came from."""
    numbers: defaultdict[str, Iterator[int]] = defaultdict(count)
    return joined(
        [
            family.numbered(patch, next(numbers[patch.kind])) if family.has_bank_messages else patch
            for patch, family in ((patch, FAMILIES[patch.family]) for patch in patches)
        ]
    )


def as_found(patches: Iterable[Patch]) -> bytes:
    """The patches of one file, in the messages that they came in."""
    groups = (list(group) for _, group in groupby(patches, lambda patch: patch.spans or object()))
    return b"".join(joined(group, whole=True).data if group[1:] else group[0].data for group in groups)
