"""What a unit needs to sound as it does: its settings, its channel mix, the sound being played, and their presets.

Only the basic channel can be read by requests alone. The others are stepped through only where they can be heard.
"""

import contextlib
from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType

from cordwright.devices.proteus1 import fitting
from cordwright.devices.proteus1.client import Client
from cordwright.devices.proteus1.exchange import PARAMETER_SPACING, PAUSE_AFTER_DUMP
from cordwright.devices.proteus1.family import FAMILY
from cordwright.devices.proteus1.patch_values import device_of
from cordwright.devices.proteus1.protocol.messages import Command, Message
from cordwright.devices.proteus1.protocol.records import TITLES, Preset, Settings
from cordwright.devices.proteus1.tables.settings import BASIC_CHANNEL, CHANNEL, CURRENT_PRESET
from cordwright.midi.errors import PASSING_FAULTS, RefusedError
from cordwright.midi.framing import find_sysex
from cordwright.midi.link import TRIES
from cordwright.model.banks import Bank, Banks, SafetyCopies
from cordwright.model.footprint import StoredSlot
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch
from cordwright.model.snapshots import Cue, Piece, Role, SnapshotRules, Voice

_MODE, _OMNI, _POLY, _VOLUME, _FIRST_ENABLE = 264, 0, 1, 257, 384
_TUNING, _USER_TUNING = Address(127), 5
_STEPPING = (
    "To write the channel mix, the basic channel steps through all sixteen several times. Do not play the unit until "
    "the recall has finished."
)


def _values(patches: Sequence[Patch]) -> dict[Address, int]:
    kinds = ("channels", "settings")
    return {at: value for each in patches if each.kind in kinds for at, value in Settings.from_patch(each).items()}


def _playing(values: Mapping[Address, int]) -> dict[int, int]:
    """The preset of each channel that plays."""
    presets = {at.part: number for at, number in values.items() if at.id == CURRENT_PRESET and at.part is not None}
    basic = values.get(Address(BASIC_CHANNEL))
    return {n: preset for n, preset in presets.items() if n == basic or values.get(Address(_FIRST_ENABLE + n), 1)}


class Proteus1Snapshots(SnapshotRules[Client]):
    family = FAMILY
    slots = MappingProxyType({"preset": "User preset", "tuning": TITLES["tuning"]})
    settings = MappingProxyType({kind: TITLES[kind] for kind in ("settings", "channels")})
    buffer_kind = "preset"
    left_out = "A snapshot leaves out the program map. In Omni and Poly mode it holds the basic channel alone."

    def holds(self, piece: Piece) -> bool:
        return super().holds(piece) or (piece.role, piece.patch.kind) == (Role.SLOT, "tuning")

    def slot_title(self, slot: StoredSlot) -> str:
        return TITLES["tuning"] if slot.kind == "tuning" else super().slot_title(slot)

    async def glance(self, client: Client, bank: Bank, wanted: Patch | None) -> Patch | None:
        found = await client.read_parameters([BASIC_CHANNEL, _MODE, *CHANNEL.ids])
        if wanted:
            is_enough = {at.part for at in Settings.from_patch(wanted)} <= {None, found[BASIC_CHANNEL]}
        else:
            is_enough = found[_MODE] in (_OMNI, _POLY)
        mix = Settings.after((id, found[id]) for id in (BASIC_CHANNEL, *CHANNEL.ids))
        return mix.to_patch(client.device) if is_enough else None

    def needs(self, patches: Sequence[Patch]) -> list[StoredSlot]:
        presets = [Preset.from_patch(each) for each in patches if each.kind == "preset"]
        numbers = [*_playing(_values(patches)).values(), *(n for each in presets for n in each.links.values())]
        is_retuned = any(each[_TUNING] == _USER_TUNING for each in presets)
        return [StoredSlot("preset", number) for number in numbers] + [StoredSlot("tuning", 0)] * is_retuned

    def redirected(self, patches: Sequence[Patch], moves: Mapping[StoredSlot, int]) -> list[Patch]:
        numbers = {slot.number: new for slot, new in moves.items() if slot.kind == "preset"}
        playing = _playing(_values(patches)).items()
        chosen = {Address(CURRENT_PRESET, channel): numbers[old] for channel, old in playing if old in numbers}
        return [
            Settings.from_patch(each).with_values(chosen).to_patch(device_of(each))
            if each.kind == "channels"
            else FAMILY.relinked(each, numbers)
            for each in patches
        ]

    async def voices(self, client: Client, pieces: Sequence[Piece]) -> list[Voice]:
        values = _values([patch for _, patch in pieces])
        names = {patch.number: patch.name for role, patch in pieces if role is Role.SLOT}
        sounding = {values.get(Address(BASIC_CHANNEL)): patch.name for role, patch in pieces if role is Role.BUFFER}
        playing = _playing(values)
        with contextlib.suppress(*PASSING_FAULTS):  # they are only for showing
            for channel, number in playing.items():
                if channel not in sounding and number not in names and number < client.hardware.preset_count:
                    names[number] = (await client.read_preset(number)).name
        return [
            Voice(
                str(channel + 1),
                sounding.get(channel) or names.get(number, ""),
                f"{'User' if number in client.hardware.user else 'ROM'} {number:03}",
                values.get(Address(_VOLUME, channel)),
            )
            for channel, number in playing.items()
        ]

    def caution(self, unit: Banks, bank: Bank) -> str:
        """The bank's own is about losing the sound being played, which a recall sends last."""
        return _STEPPING * bank.disturbs

    def same_buffer(self, client: Client, found: Patch, wanted: Patch) -> bool:
        preset = Preset.from_patch(wanted)
        return Preset.from_patch(found) in (preset, fitting.playable(preset, client.hardware))

    async def load_buffer(self, client: Client, patch: Patch, safety: SafetyCopies) -> None:
        """No dump reaches the sound being played, so it goes value by value."""
        wanted = fitting.playable(Preset.from_patch(patch), client.hardware)
        for _ in range(TRIES + 1):
            if not (differing := (await client.read_sounding()).differences(wanted)):
                return
            await client.write_settings({at: wanted[at] for at in differing})
        raise RefusedError(f"The sound that the {client.title} plays does not read back as it was sent. Try again.")

    def cues(self, piece: Piece) -> Iterator[Cue]:
        role, patch = piece
        if role is Role.BUFFER:
            edits = (Message.of(Command.PARAMETER, at.id, value) for at, value in Preset.from_patch(patch).items())
            return (Cue(each.encode(device_of(patch)), PARAMETER_SPACING) for each in edits)
        pause = PAUSE_AFTER_DUMP if role is Role.SLOT else PARAMETER_SPACING
        return (Cue(frame.message, pause) for frame in find_sysex(patch.data))


SNAPSHOTS = Proteus1Snapshots()
