"""The models that the virtual unit can be, and the ways it can be told to misbehave."""

from dataclasses import dataclass, field
from typing import NamedTuple

from cordwright.devices.proteus2000.protocol import preset
from cordwright.devices.proteus2000.protocol.dump import COMMAND_STATION_PACKET, FULL_PACKET
from cordwright.devices.proteus2000.protocol.setup import Setup, setup_size
from cordwright.devices.proteus2000.protocol.words import encode_words
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables import setup as table
from cordwright.devices.proteus2000.tables.setup import CHANNEL_PRESET, SETUP
from cordwright.model.parameter import Address


class VirtualModel(NamedTuple):
    member: int
    firmware: bytes
    layout: preset.Layout
    packet_size: int
    setup_counts: tuple[int, ...]
    setup_tail: bytes

    def new_setup(self) -> Setup:
        empty = Setup(bytes(setup_size(self.setup_counts)) + self.setup_tail, self.setup_counts)
        values = {
            at: SETUP[at.id].default for at in empty if at.id in SETUP and SETUP[at.id].section not in table.ELEMENTS
        }
        presets = {address: address.part or 0 for address in empty if address.id == CHANNEL_PRESET}
        return empty.with_values(values | presets).with_name("Demo Setup")

    def loose_values(self) -> dict[Address, int]:
        """The parameters that have no known place in this model's setup dump."""
        ids = [table.VIEW_ANGLE]
        if self.member in models.HAVE_MASTER_DATA:
            own = table.PRESET_TRIGGERS if self.member in models.KEYBOARDS else table.PROGRAMMABLE_KNOBS
            sections = (table.ROUTING, table.BEATS_TRIGGERS, table.BEATS_PARTS, table.NOTE_TRIGGERS, own)
            ids += [*(table.KNOB_IDS[letter] for letter in "MNOP"), *(id for each in sections for id in each.ids)]
        parts = {id: range(table.ELEMENTS.get(SETUP[id].section, 0)) or [None] for id in ids}
        return {Address(id, part): SETUP[id].default for id in ids for part in parts[id]}


_BEATS = encode_words([24, 2, *(value for key in range(36, 60) for value in (key, 0)), 16, 3, *[-1, 0, 0] * 16])

MODELS = {
    "proteus2000": VirtualModel(
        models.PROTEUS_2000, b"2.26", preset.PROTEUS_2000, FULL_PACKET, (20, 22, 16, 21, 3, 32, 9), _BEATS
    ),
    "audity2000": VirtualModel(
        models.AUDITY_2000, b"2.00", preset.AUDITY, FULL_PACKET, (11, 22, 16, 20, 3, 16, 9), bytes(288)
    ),
    "xl7": VirtualModel(
        models.XL_7, b"2.00", preset.COMMAND_STATION, COMMAND_STATION_PACKET, (30, 35, 16, 21, 3, 32, 9), b""
    ),
    "pk6": VirtualModel(
        models.PK_6, b"2.00", preset.COMMAND_STATION, COMMAND_STATION_PACKET, (30, 35, 16, 21, 3, 32, 9), b""
    ),
}


@dataclass
class Quirks:
    too_fast: bool = False
    """Drops an edit that follows another too closely, and shows "Sysex too fast"."""
    deaf_after_dump: bool = False
    """Ignores preset edits after a transfer, until parameter 138 is set to 0."""
    wait: bool = False
    """Sends WAIT, and pauses, before it acknowledges a packet."""
    no_requests: bool = False
    """Stays silent when asked for a parameter's value or limits."""
    no_lcd: bool = False
    """Does not send its display, as the XL-7 never does."""
    long_palette: bool = False
    """Sends the palette with the extra byte of the spec's example."""
    no_high_dumps: bool = False
    """Will not dump presets numbered 512 and up."""
    basic_channel: int = field(default=1, metadata={"values": range(1, 33), "usual": 17})
    """From 1; 17 is 01B. It then plays a preset of its first ROM, and so does every second channel."""
    selectors: bool = False
    """Another editor has left them on another channel, a stored preset, a layer and an arp pattern."""
    setups_id: int = field(default=-1, metadata={"values": range(127), "usual": 1})
    """The device ID that its stored setups hold, if not its own."""
    packet_delay: int = field(default=-1, metadata={"values": range(8001), "usual": 1200})
    """Its packet delay in ms, which then also spaces closed-loop packets and parameter replies."""
    ignores: frozenset[str] = field(
        default=frozenset(),
        metadata={"values": ("arp", "map", "tuning", "master", "setup", "pattern", "song"), "usual": "tuning"},
    )
    """The kinds that it neither sends nor takes."""
    unsaved: bool = False
    """Its edit buffer and its current setup hold work that is stored nowhere."""
    guards_setup: bool = False
    """Refuses to store over the setup that is selected."""
    request_form: int = field(default=1, metadata={"values": range(1, 4), "usual": 3})
    """Which of the three forms of request for a pattern or song it answers."""
    silent_slots: bool = False
    """Says nothing, rather than CANCEL, when asked for an empty pattern or song."""
    blank_slots: bool = False
    """Sends a blank one instead."""
    no_handshakes: bool = False
    """Neither waits for nor gives answers to the packets of a pattern or song."""
    no_sequence_uploads: bool = False
    """Sends patterns and songs, but takes none."""
    refuse: int = field(default=0, metadata={"values": range(1, 1_000_000), "usual": 5})
    """Answers the command of that number, counting from 1, with an error. It counts down to it."""
