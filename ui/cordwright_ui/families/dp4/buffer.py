"""A connected DP/4's edit buffer: which presets it can be given, and how far it has got with the last.

Rules:
- Another preset is sent only if its algorithms have been learnt, and those that it replaces, so that they can return.
- No preset passes from a real unit to a virtual one, or back.
"""

from collections.abc import Iterable

from cordwright.devices.dp4 import layout_store
from cordwright.devices.dp4.algorithms import algorithm
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import NOTHING_LEARNT, Address, Layouts
from cordwright.devices.dp4.live import LiveEdits
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.placed_preset import PlacedPreset, unequal
from cordwright.devices.dp4.preset import Preset


def algorithm_names(numbers: Iterable[int]) -> str:
    *others, last = dict.fromkeys(algorithm(number).name for number in numbers)
    return f"{', '.join(others)} and {last}" if others else last


class Buffer:
    def __init__(self, edits: LiveEdits) -> None:
        self.edits = edits
        self.wanted: Preset | None = None
        """The preset that it was last given or found with; None while the unit has something else."""
        self.has_arrived = False
        """It has been read back since a whole preset was last sent."""
        self.name: str | None = None
        """What the unit calls it, as last dealt with. No message changes that, so a new name is another preset."""

    @property
    def is_new(self) -> bool:
        """It has not been read since the unit was connected."""
        return self.name is None

    def forget(self) -> None:
        self.has_arrived = False

    async def arrived(self) -> None:
        await self.edits.sent()

    def is_of_its_kind(self, preset: Preset) -> bool:
        firmware = self.edits.client.system_version
        return Firmware.of_virtual_preset(preset) == (firmware if firmware.is_virtual else None)

    def stored_layouts(self) -> Layouts:
        """A virtual unit's do not apply to another unit's preset that it has been loaded with."""
        firmware, held = self.edits.client.system_version, self.edits.preset
        is_foreign = firmware.is_virtual and held and not self.is_of_its_kind(held)
        return NOTHING_LEARNT if is_foreign else layout_store.for_firmware(firmware)

    def refusal(self, placed: PlacedPreset) -> str:
        """Why it cannot be given that preset, in a sentence; empty if it can."""
        if (held := self.edits.expected) is None:
            return "The unit's edit buffer has not been read yet."
        if not (replaced := placed.replaced(held)):
            return ""
        if not (self.is_of_its_kind(placed.preset) and self.is_of_its_kind(held)):
            return "A virtual DP/4 keeps its values in an order of its own, so it shares no presets with other units."
        if unknown := [new for _, new in replaced if new not in self.edits.layouts.known]:
            return f"The unit can play it once you have learnt {algorithm_names(unknown)}."
        if unknown := [old for old, _ in replaced if old not in self.edits.layouts.known]:
            return f"It would replace {algorithm_names(unknown)}, which cannot be put back until learnt."
        return ""

    def _reaches(self, address: Address) -> bool:
        """Other members of the family number their config parameters differently."""
        return address[0] != CONFIG_GROUP or self.edits.client.is_plain_dp4

    def missed(self, placed: PlacedPreset, held: Preset) -> dict[Address, int]:
        """The preset's known values that ``held`` does not have."""
        found = unequal(held, placed.over(held), self.edits.layouts)
        groups = (*placed.units, CONFIG_GROUP)
        return {address: value for address, value in found.items() if address[0] in groups and self._reaches(address)}

    def send_values(self, placed: PlacedPreset, held: Preset) -> bool:
        """False, with nothing sent, if it differs from ``wanted`` in more than values that can go one by one."""
        if self.wanted is None or not self.has_arrived:
            return False
        changes = unequal(placed._replace(preset=self.wanted).over(held), placed.over(held), self.edits.layouts)
        if any(number == 0 or not self.edits.accepts((group, number)) for group, number in changes):
            return False
        self.wanted = placed.preset
        for address in filter(self._reaches, changes):
            self.edits.change(address, changes[address])
        return True

    def send_whole(self, placed: PlacedPreset, around: Preset) -> None:
        """``around`` is for the units that a short preset leaves free."""
        self.wanted, self.has_arrived = placed.preset, False
        self.edits.want(placed.over(around))
