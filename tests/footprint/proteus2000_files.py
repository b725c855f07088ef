"""What the Proteus 2000 family's scenarios give a unit, and expect of a backup."""

from cordwright.devices.proteus2000 import patch_values
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.devices.proteus2000.protocol.tuning import Tuning
from cordwright.devices.proteus2000.tables.setup import CHANNEL_PRESET, CHANNEL_VOLUME, DEVICE_ID
from cordwright.devices.proteus2000.virtual import demo
from cordwright.library.files import read_path
from cordwright.midi.framing import find_sysex
from cordwright.model.footprint import EDITING, Area, Footprint, StoredSlot
from cordwright.model.parameter import Address
from tests.footprint.proteus2000_rack import EDIT_BUFFER, LOOSE, SETUP, content, slot

CUTOFF = Address(1538, 0)
SENDING_EDITS = EDITING | Footprint(borrows=Area.SETTINGS)
"""A unit takes single edits only while its basic channel's ROM is set to 0."""


def slots(**numbers):
    return Footprint(Area.CONTROLS, slots=frozenset(StoredSlot(kind, n) for kind in numbers for n in numbers[kind]))


def preset(user, number):
    sound = demo.demo_preset(8 + number).in_layout(user.unit.memory.model.layout)
    return preset_patch(PresetDump(sound, m.Slot(number)))


def arp(number):
    return patch_values.patch_of(demo.demo_arp(20).but(number=number, name="Given".ljust(12), rom=m.USER_ROM))


def program_map():
    return patch_values.patch_of(patch_values.blank_map().but(presets=(3,) * 128))


def tuning(number):
    return patch_values.patch_of(Tuning.equal(number).with_pitches({40: Tuning.equal().pitches[41]}))


def setup(user, number=None):
    """It was saved from a neighbour, whose device ID it holds."""
    device = user.rack.neighbours[0].device if user.rack.neighbours else 9
    values = {Address(DEVICE_ID): device, Address(CHANNEL_VOLUME, 2): 33, Address(CHANNEL_PRESET, 0): 6}
    given = user.unit.memory.model.new_setup().with_name("Given").with_values(values)
    return patch_values.numbered(patch_values.patch_of(given.to_dump(), device=device), number)


def _item(patch):
    return SETUP if (patch.kind, patch.number) == ("setup", None) else slot(patch.kind, patch.number or 0)


def assert_written(user, patches):
    state = user.now
    assert [_item(patch) for patch in patches if state[_item(patch)] != content(patch)] == []


def assert_set(user, item, address, value):
    found = user.now[item]
    assert found[address] == value
    assert user.went_astray or found == user.before[item].with_values({address: value})


def assert_backed_up(user, path, *, stored_setups=False, ignored=()):
    patches = next(read_path(path)).patches
    found = {_item(patch): content(patch) for patch in patches if patch.kind != "master"}
    left_out = {*ignored, *([] if stored_setups else ["setup"])}
    stored = (item for item in user.before if isinstance(item.place, StoredSlot) and not item.name)
    wanted = {
        item: user.before[item] for item in (SETUP, *(each for each in stored if each.place.kind not in left_out))
    }
    assert [item for item in wanted | found if wanted.get(item) != found.get(item)] == []
    for patch in (each for each in patches if each.kind == "setup" and each.number is not None):
        assert user.before[slot("setup", patch.number, "loose values")].items() <= patch_values.values_of(patch).items()
    masters = [content(patch) for patch in patches if patch.kind == "master"]
    assert not user.before[LOOSE] or any(user.before[LOOSE].items() <= each.items() for each in masters)


def edit_at_the_panel(user):
    """A model that sends no display gives no sign of it."""
    with user.at_the_panel():
        held = user.unit.memory
        held.edit_buffer = held.edit_buffer.with_values({Address(CUTOFF.id, 1): 7}).with_name("new:Panel Work")
    return user.before[EDIT_BUFFER]


def dump_at_the_panel(user):
    data = preset(user, 2).data
    for frame in find_sysex(data):
        user.unit.output.emit(frame.message, 0.3)
    return data


def work_on_another_song(unit):
    held = unit.memory
    held.write(1, held.preset(m.Slot(1)).with_name("usr:Newer"))
    held.setup = held.setup.with_values({Address(CHANNEL_VOLUME, 2): 33})
    held.edit_buffer = held.edit_buffer.with_name("usr:Newer Edit")
    held.loose |= {at: 33 for at in [Address(170, 3)] if at in held.loose and "master" not in unit.quirks.ignores}
