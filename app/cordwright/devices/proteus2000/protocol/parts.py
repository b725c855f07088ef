"""The parts of a preset that can be copied or dumped by themselves."""

from typing import NamedTuple

from cordwright.devices.proteus2000.protocol.messages import PartialDump
from cordwright.devices.proteus2000.protocol.preset import PROTEUS_2000, Preset
from cordwright.devices.proteus2000.protocol.record import NAME_LENGTH
from cordwright.devices.proteus2000.protocol.words import decode_words, encode_word
from cordwright.model.parameter import Address

COPY_PRESET, COPY_ARP_PATTERN, COPY_SETUP, COPY_PATTERN, COPY_SONG = 0x20, 0x2B, 0x2C, 0x2D, 0x2E
_FIRST_LAYER_ID = 1409


class Part(NamedTuple):
    ids: range
    dump: int
    """Its subcommand in a partial dump or request."""
    copy: int | None
    """Its copy command."""
    size: int
    """The bytes in its partial dump, by the spec."""

    @property
    def is_of_a_layer(self) -> bool:
        return self.ids.start >= _FIRST_LAYER_ID

    def addresses(self, preset: Preset, layer: int | None) -> list[Address]:
        return [at for at in preset if at.id in self.ids and at.part == (layer if self.is_of_a_layer else None)]


PARTS = {
    "common": Part(range(899, 1409), 0x10, 0x21, 240),
    "general": Part(range(899, 1024), 0x11, None, 126),
    "arp": Part(range(1025, 1152), 0x12, 0x22, 38),
    "effects": Part(range(1153, 1280), 0x13, 0x23, 38),
    "links": Part(range(1281, 1408), 0x14, 0x24, 46),
    "layer": Part(range(1409, 2048), 0x20, 0x25, 332),
    "layer-general": Part(range(1409, 1536), 0x21, 0x26, 70),
    "filter": Part(range(1537, 1664), 0x22, 0x27, 14),
    "lfos": Part(range(1665, 1792), 0x23, 0x28, 28),
    "envelopes": Part(range(1793, 1920), 0x24, 0x29, 92),
    "cords": Part(range(1921, 2048), 0x25, 0x2A, 152),
}
BY_DUMP = {part.dump: part for part in PARTS.values()}
_MODEL = Preset(bytes(PROTEUS_2000.size), PROTEUS_2000)


def _is_a_letter(address: Address) -> bool:
    return address.id < 899 + NAME_LENGTH


def partial_dump(part: Part, preset: Preset, layer: int) -> PartialDump:
    """The spec's sizes leave room for a prefix whose meaning is not known. It is sent as zeros."""
    shaped = preset.in_layout(PROTEUS_2000)
    values = (
        bytes([shaped[at]]) if _is_a_letter(at) else encode_word(shaped[at]) for at in part.addresses(shaped, layer)
    )
    return PartialDump(part.dump, b"".join(values).rjust(part.size, b"\0"))


def partial_values(dump: PartialDump) -> dict[int, int]:
    """By ID, on the guess that the values come last whatever precedes them. Empty if it is too short."""
    addresses = BY_DUMP[dump.part].addresses(_MODEL, 0)
    letters = sum(map(_is_a_letter, addresses))
    if (start := len(dump.data) - 2 * len(addresses) + letters) < 0:
        return {}
    values = (*dump.data[start : start + letters], *decode_words(dump.data[start + letters :]))
    return {address.id: value for address, value in zip(addresses, values, strict=True)}
