"""Yamaha's consoles, as the rest of the program sees them."""

from collections.abc import Iterable, Iterator
from typing import Any

from cordwright.devices.yamaha import equaliser, kinds, record
from cordwright.devices.yamaha.bulk import is_block, requested
from cordwright.devices.yamaha.consoles import Use, area_of, home_area
from cordwright.devices.yamaha.describe import PARAMETER_MESSAGE, describe
from cordwright.devices.yamaha.reading import read_patches
from cordwright.devices.yamaha.record import TITLE_LENGTH, Record
from cordwright.errors import CordwrightError
from cordwright.midi.framing import Frame
from cordwright.model.family import Facts, Family, digest
from cordwright.model.patch import Damage, Patch


class Yamaha(Family):
    key = record.FAMILY
    name = "Yamaha DM1000 family"
    short_name = "Yamaha"
    first_device = 1

    def owns(self, message: bytes) -> bool:
        return is_block(message) or bool(PARAMETER_MESSAGE.match(message) or requested(message))

    def read(self, frames: Iterable[Frame]) -> Iterator[Patch | Damage]:
        return read_patches(frames)

    def values(self, patch: Patch) -> dict[str, Any]:
        found = Record.of(patch)
        return {"common": equaliser.values(found), "console": found.address.console.name, "empty": found.is_empty}

    def describe(self, message: bytes) -> str:
        return describe(message)

    def facts(self, patch: Patch) -> Facts:
        found = Record.of(patch)
        console, _, kind, _ = found.address
        return Facts(digest(console.bulk_id + kind.letter.encode() + found.settings), model=console.name)

    def numbered(self, patch: Patch, number: int) -> Patch:
        found = Record.of(patch)
        home = home_area(found.address.console, found.address.kind)
        if home is None or home.numbers[0] == kinds.CURRENT:
            return patch
        return found.at(min(number, kinds.CURRENT - 1)).patch()  # any higher, and sending it would change the mix

    def first_number(self, patch: Patch) -> int:
        address = Record.of(patch).address
        home = home_area(address.console, address.kind)
        return home.numbers[0] if home else address.number

    def keeps_number(self, patch: Patch) -> bool:
        """A buffer or a factory preset is not one of the slots among which a file's records move."""
        console, _, kind, number = Record.of(patch).address
        area = area_of(console, kind, number)
        return area is None or area.use is not Use.USER

    def noun(self, kind: str) -> str:
        return "record"

    def label(self, kind: str, number: int) -> str:
        return kinds.keyed(kind).label(number)

    def is_empty(self, patch: Patch) -> bool:
        return not patch.name and Record.of(patch).is_empty

    def name_length(self, patch: Patch) -> int:
        return TITLE_LENGTH if Record.of(patch).can_be_renamed else 0

    def renamed(self, patch: Patch, name: str) -> Patch:
        found = Record.of(patch)
        if not found.can_be_renamed:
            raise CordwrightError(
                f"{found.address} has no title and inner checksum of the known form, so it was left as it is. "
                "Rename it on the console."
            )
        return found.renamed(name).patch()


FAMILY = Yamaha()
