"""What a console needs to sound as it does: its current scene, and the patching, which a scene does not hold."""

from collections.abc import Iterator, Sequence
from types import MappingProxyType

from cordwright.devices.yamaha import kinds
from cordwright.devices.yamaha.client import PAUSE_AFTER_BLOCK, Client
from cordwright.devices.yamaha.family import FAMILY
from cordwright.devices.yamaha.record import Record
from cordwright.model.banks import Bank, Banks
from cordwright.model.snapshots import Cue, Piece, Role, SnapshotRules, Voice

_KINDS = (kinds.SCENE, kinds.INPUT_PATCH, kinds.OUTPUT_PATCH)


class ConsoleSnapshots(SnapshotRules[Client]):
    family = FAMILY
    slots = MappingProxyType({})
    settings = MappingProxyType({kind.key: f"Current {kind.title.lower()}" for kind in _KINDS})
    left_out = "A snapshot leaves out the setup, automix, surround monitor, plug-in cards and libraries."

    def holds(self, piece: Piece) -> bool:
        role, patch = piece
        is_current = role is Role.SETTINGS and patch.kind in self.settings and patch.number == kinds.CURRENT
        return is_current and not FAMILY.is_empty(patch)

    def settings_banks(self, unit: Banks) -> list[Bank]:
        return [bank for bank in super().settings_banks(unit) if bank.first == kinds.CURRENT]

    async def voices(self, client: Client, pieces: Sequence[Piece]) -> list[Voice]:
        return [Voice("", piece.patch.name, self.title(piece)) for piece in pieces]

    def cues(self, piece: Piece) -> Iterator[Cue]:
        return (Cue(message, PAUSE_AFTER_BLOCK) for message in Record.of(piece.patch).messages())


SNAPSHOTS = ConsoleSnapshots()
