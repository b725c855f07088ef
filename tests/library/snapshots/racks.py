"""Virtual units, and snapshots of them."""

from cordwright.devices import discovery
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.library.rack import RackUnit
from cordwright.library.snapshots.recalling import UnitRecall
from cordwright.library.snapshots.snapshot import Snapshot, now
from cordwright.library.snapshots.taking import take
from cordwright.library.snapshots.undo import finish_undo, keep_undo
from cordwright.midi.cable import Cable
from cordwright.midi.link import Link
from cordwright.midi.port import Route
from cordwright.model.parameter import Address

PRESET, VOLUME, CHANNEL_ARP, ENABLE, ROM = 130, 131, 134, 135, 138
LINK, LINK_ROM, TUNING = Address(1281), Address(1299), Address(923)
ARP_ON, ARP_MODE, ARP_PATTERN, ARP_ROM = map(Address, (1025, 1026, 1027, 1042))
_PLAIN = {LINK: -1, Address(1290): -1, TUNING: 0, ARP_ON: 0, ARP_MODE: 0}


def edit(unit, number, values=(), name=None):
    preset = unit.memory.preset(Slot(number)).with_values(dict(values))
    unit.memory.write(number, preset.with_name(name or preset.name))


def set_up(unit, values):
    unit.memory.setup = unit.memory.setup.with_values(values)


def song_unit(model="proteus2000", patches=(), device=None):
    """Channels 1 and 2 play presets 0 and 1. Preset 1 links to 20, which plays arp pattern 5 in user tuning 3."""
    unit = VirtualUnit(model, patches, None, device)
    set_up(unit, {Address(ENABLE, channel): channel < 2 for channel in range(unit.memory.setup.channels)})
    edit(unit, 0, _PLAIN)
    edit(unit, 1, _PLAIN | {LINK: 20, LINK_ROM: 0})
    edit(unit, 20, _PLAIN | {TUNING: 14, ARP_ON: 1, ARP_MODE: 7, ARP_PATTERN: 5, ARP_ROM: 0})
    set_up(unit, {Address(PRESET, 0): 0, Address(PRESET, 1): 1})
    unit.memory.edit_buffer = unit.memory.preset(Slot(0)).with_name("pad:Not Stored")
    return unit


async def connected(virtual, sent=None):
    link = Link(Cable(virtual).plug())
    unit = await discovery.connect(link)
    if sent is not None:
        link.sent.connect(sent.append)
    return RackUnit.of(Route("Port", "Port"), unit), unit


async def snapshot_of(*virtuals):
    return Snapshot("Song", "A note", now(), tuple([await take(*await connected(each)) for each in virtuals]))


async def compared(snapshot, virtual, sent=None):
    recall = UnitRecall(snapshot.units[0], *await connected(virtual, sent))
    await recall.compare()
    return recall


async def carried_out(snapshot, recall):
    """It gives the undo."""
    await recall.look_again()
    undo = await keep_undo(snapshot, [recall])
    await recall.write()
    assert recall.problems == []
    return (await finish_undo(undo, [recall])).snapshot


def titles(saved):
    return [saved.rules.title(each) for each in saved.pieces]
