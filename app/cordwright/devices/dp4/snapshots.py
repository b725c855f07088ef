"""What a DP/4 needs to sound as it does: its edit buffer, which holds all four effects, and its system parameters.

Rules:
- No message is known to load the edit buffer. A config preset that is stored while Config is active is loaded too.
- So the last config slot is borrowed. It is kept first, put back whatever happens, and read back.
- Pressing the active unit's button bypasses it, so a button is pressed only when a status has shown that it is not.
"""

from collections.abc import Iterator, Sequence
from functools import partial
from types import MappingProxyType

from cordwright.devices.dp4 import banks, codec, dumps
from cordwright.devices.dp4.client import REBUILD_PAUSE, Client
from cordwright.devices.dp4.family import FAMILY
from cordwright.devices.dp4.messages import Button, ButtonEvent, Code, Dump, Request, Subject
from cordwright.devices.dp4.preset import UNIT_LETTERS, Type
from cordwright.midi.errors import MidiError, NotPutBackError, RefusedError
from cordwright.midi.link import TRIES
from cordwright.midi.retries import patiently, to_the_end
from cordwright.model.banks import SafetyCopies
from cordwright.model.footprint import StoredSlot, writing
from cordwright.model.patch import Patch
from cordwright.model.snapshots import Cue, Piece, Role, SnapshotRules, Voice

_BUFFER = Request(Subject.EDIT_BUFFER)


def _last_config() -> int:
    return banks.RAM[Type.CONFIG].numbers[-1]


async def _press(client: Client, button: Button) -> None:
    try:
        await client.send(ButtonEvent(button, True))
    finally:
        await to_the_end(patiently(partial(client.send, ButtonEvent(button, False)), client.ping))


async def _load(client: Client, dump: Dump) -> None:
    """It leaves unit A active, so that the next config preset is only stored."""
    if await client.send(dump) == Code.NOT_LOADED:
        await _press(client, Button.CONFIG)
        if await client.send(dump) == Code.NOT_LOADED:
            raise RefusedError(f"The {client.title} did not load its effects. Press Select and Config, and try again.")
    await _press(client, Button.A)


async def _put_back(client: Client, own: Dump) -> None:
    request = Request.for_preset(Type.CONFIG, _last_config())

    async def restore() -> None:
        for _ in range(TRIES + 1):
            if await client.read(request) == own:
                return
            await client.send(own)
        raise RefusedError("It does not read back as it was sent.")

    try:
        await patiently(restore, client.ping)
    except MidiError as error:
        raise NotPutBackError(
            f"Config preset {_last_config()} of the {client.title} could not be put back. {error} "
            "Undo the recall, or restore it from the librarian's History."
        ) from error


class Dp4Snapshots(SnapshotRules[Client]):
    family = FAMILY
    slots = MappingProxyType({Type.CONFIG.kind: "Config preset"})  # only in an undo
    settings = MappingProxyType({dumps.SYSTEM_KIND: banks.SYSTEM.title})
    buffer_kind = Type.CONFIG.kind
    left_out = "A snapshot holds the effects that are in use, and none of the stored presets."
    buffer_caution = (
        "A DP/4 takes effects only by way of a slot. Its last config preset is borrowed for a moment and put back, "
        "which leaves unit A active."
    )
    cue_caution = "A DP/4 loads its effects only while Config is active, so see that it is before you play the file."

    async def voices(self, client: Client, pieces: Sequence[Piece]) -> list[Voice]:
        effects = (name for role, patch in pieces if role is Role.BUFFER for _, name in FAMILY.parts(patch))
        return [Voice(letter, name) for letter, name in zip(UNIT_LETTERS, effects, strict=False)]

    def why_left_alone(self, client: Client, saved: Patch) -> str:
        has_other_id = codec.device_of(saved.data) != client.device
        return f"They would give the {client.title} the SysEx ID that the snapshot's unit had." * has_other_id

    def borrowed_slots(self) -> list[StoredSlot]:
        return [StoredSlot(Type.CONFIG.kind, _last_config())]

    def same_buffer(self, client: Client, found: Patch, wanted: Patch) -> bool:
        return dumps.preset_in(found) == dumps.preset_in(wanted)

    async def load_buffer(self, client: Client, patch: Patch, safety: SafetyCopies) -> None:
        unit, number, wanted = banks.UnitBanks(client), _last_config(), dumps.preset_in(patch)
        own = await unit.read(banks.RAM[Type.CONFIG], number)
        await safety.keep_slot(unit, number, own)
        unit.declare(writing(Type.CONFIG.kind, number))
        for _ in range(TRIES):
            try:
                await patiently(partial(_load, client, Dump.of_preset(wanted, number)), client.ping)
            finally:
                await to_the_end(_put_back(client, dumps.dump_in(own)))
            if (await client.read(_BUFFER)).presets() == [wanted]:
                return
        raise RefusedError(
            f"The edit buffer of the {client.title} does not read back as it was sent. Open the snapshot in the "
            "Librarian, store its config preset in a slot, and select that on the unit."
        )

    def cues(self, piece: Piece) -> Iterator[Cue]:
        patch = FAMILY.numbered(piece.patch, _last_config()) if piece.role is Role.BUFFER else piece.patch
        yield Cue(patch.data, REBUILD_PAUSE)

    def overwritten_by(self, piece: Piece) -> str:
        return f"Config preset {_last_config()}" if piece.role is Role.BUFFER else super().overwritten_by(piece)


SNAPSHOTS = Dp4Snapshots()
