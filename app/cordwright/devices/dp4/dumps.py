"""Dumps as patches: a bank splits into single presets, and those join into banks again."""

from collections.abc import Iterator, Sequence
from itertools import takewhile

from cordwright.devices.dp4 import codec
from cordwright.devices.dp4.describe import subject_words
from cordwright.devices.dp4.messages import Dump, Malformed, Piece, Subject, pieces
from cordwright.devices.dp4.preset import BANK_SIZE, Preset, Type
from cordwright.midi.framing import Frame, is_whole
from cordwright.model.family import Joined
from cordwright.model.patch import Damage, Patch

FAMILY, SYSTEM_KIND = "dp4", "system"


def patch_of(dump: Dump, device: int) -> Patch:
    """For a dump of one thing. An edit buffer is a config preset that has no slot."""
    ((type, number, _, _),) = dump.pieces()
    kind, name = (SYSTEM_KIND, "System parameters") if type is None else (type.kind, Preset(type, dump.data).name)
    return Patch(FAMILY, kind, number, name, codec.encode(dump, device))


def preset_patch(preset: Preset, number: int, device: int) -> Patch:
    return patch_of(Dump.of_preset(preset, number), device)


def dump_in(patch: Patch) -> Dump:
    dump = codec.decode(patch.data)
    assert isinstance(dump, Dump)
    return dump


def preset_in(patch: Patch) -> Preset:
    return dump_in(patch).presets()[0]


def _alone(piece: Piece, data: bytes) -> Dump:
    if piece.type is None:
        return Dump(Subject.SYSTEM, b"", data)
    return Dump.of_preset(Preset(piece.type, data), piece.number or 0)


def split(frame: Frame) -> Iterator[Patch | Damage]:
    """Requests, commands and status messages give nothing."""
    if (parts := codec.dump_parts(frame.message)) is None:
        return
    title, device = f"The DP/4 dump of {subject_words(*parts[:2])}", codec.device_of(frame.message)
    dump, spans = codec.decode(frame.message), ((frame.start, frame.end),)
    listed = pieces(*parts[:2]) if parts.has_good_heading else []
    if isinstance(dump, Dump) and len(listed) == 1:
        yield patch_of(dump, device)._replace(spans=spans)
        return
    found = [(piece, codec.from_nybbles(parts.nybbles[2 * piece.start : 2 * piece.end])) for piece in listed]
    if isinstance(dump, Malformed) and not (
        listed[1:] and is_whole(frame.message) and len(parts.nybbles) == 2 * listed[-1].end
    ):
        # Where bytes are missing from a message that has its end, nothing tells which presets they shifted.
        found = [] if is_whole(frame.message) else list(takewhile(lambda each: _is_in_step(*each), found[:-1]))
        yield Damage(frame.start, f"{title}, after its first {len(found)} presets," if found else title, dump.cause)
    for piece, data in found:
        if data is not None:
            yield patch_of(_alone(piece, data), device)._replace(spans=spans)
        elif isinstance(dump, Malformed):
            what = "the system part" if piece.type is None else f"{piece.type.kind} {piece.number:02}"
            yield Damage(frame.start, f"In a DP/4 dump of {subject_words(*parts[:2])}, {what}", dump.cause)


def _is_in_step(piece: Piece, data: bytes | None) -> bool:
    if piece.type is None or data is None:
        return False
    return len(data) == piece.type.size and Preset(piece.type, data).has_readable_name


def _bank_of(patches: Sequence[Patch]) -> bytes:
    """Each goes to its own slot if no two have the same, and otherwise they stay in the order given."""
    by_slot = {patch.number % BANK_SIZE: patch for patch in patches if patch.number is not None}
    ordered = [by_slot[slot] for slot in range(BANK_SIZE)] if len(by_slot) == BANK_SIZE else patches
    return b"".join(dump_in(patch).data for patch in ordered)


def join(patches: Sequence[Patch], *, whole: bool) -> Joined:
    """A bank message overwrites all 50 slots, so fewer presets than that are never padded to make one."""
    banks: list[tuple[Dump, int]] = []
    singles: list[Patch] = []
    remarks = []
    for type in Type:
        listed = [patch for patch in patches if patch.kind == type.kind]
        stored = [patch for patch in listed if patch.number is not None]
        # An edit buffer lying beside a full bank must not push one of its presets out.
        listed = stored + [patch for patch in listed if patch.number is None]
        full = len(listed) - len(listed) % BANK_SIZE
        for start in range(0, full, BANK_SIZE):
            bank = Dump(Subject.BANK, bytes([type]), _bank_of(listed[start : start + BANK_SIZE]))
            banks.append((bank, codec.device_of(listed[start].data)))
        if left := listed[full:]:
            singles += left
            remarks.append(f"{len(left)} × {type.kind} stayed single: a DP/4 bank takes {BANK_SIZE} of one type.")
    systems = [patch for patch in patches if patch.kind == SYSTEM_KIND]
    if whole and [bank.arguments[0] for bank, _ in banks] == list(Type):
        system = dump_in(systems.pop(0)).data if systems else b""
        data = b"".join(bank.data for bank, _ in banks) + system
        banks = [(Dump(Subject.EVERYTHING if system else Subject.ALL_PRESETS, b"", data), banks[0][1])]
    # System parameters go last: they may change the device ID that the rest is addressed to.
    messages = [codec.encode(*bank) for bank in banks] + [patch.data for patch in singles + systems]
    return Joined(b"".join(messages), tuple(remarks))
