"""The operations of the Proteus/1, /2 and /3 on the command line."""

from cordwright.devices.proteus1.tables.settings import BASIC_CHANNEL, CURRENT_PRESET
from cordwright.library.files import read_path
from cordwright.model.footprint import BORROWING, CHANGING_SETTINGS, EDITING
from cordwright.model.parameter import Address
from tests.footprint.proteus1_rack import (
    SOUND,
    SUBJECT,
    assert_backed_up,
    assert_written,
    basic_channel,
    other_contents,
    setting,
    slot,
    slots,
)
from tests.footprint.snapshots import add_snapshot_commands
from tests.footprint.whole_rack import add_rack_commands

operation = SUBJECT.operation


def _changes(user):
    return {item: value for item, value in user.now.items() if user.before[item] != value}


@operation("get", covers=["get"])
def _get(user):
    assert user.types("get", 26, 256).stdout.split() == ["26=7", f"256={basic_channel(user.before)}"]


@operation("set in the sound", EDITING, covers=["set"])
def _set_in_sound(user):
    user.types("set", "26=-3")
    assert _changes(user) == {SOUND: user.before[SOUND].with_values({Address(26): -3})}


@operation("set a setting and a program", CHANGING_SETTINGS | slots("map"), covers=["set"])
def _set_setting(user):
    user.types("set", "262=7", "515=9")
    assert user.now[setting(262)] == 7
    assert_written(user, "map")


@operation("set another channel's volume", CHANGING_SETTINGS, covers=["set"])
def _set_volume(user):
    user.types("set", "--element", 15, "257=41")
    assert _changes(user) == {setting(257, 14): 41}


@operation("set another preset", CHANGING_SETTINGS, covers=["set"])
def _set_preset(user):
    user.types("set", "256=13", "259=7")
    assert _changes(user) == {setting(256): 13, setting(259, 13): 7, SOUND: user.unit.presets[7]}


@operation("set the device ID", CHANGING_SETTINGS, covers=["set"])
def _set_device(user):
    user.types("set", "274=15")
    assert _changes(user) == {setting(274): 15}


@operation("set a neighbour's device ID", covers=["set"], needs=["crowded"])
def _set_neighbours_device(user):
    user.types("set", f"274={user.rack.neighbours[0].device}", fails=True)


@operation("set, with no unit named", covers=["set"], needs=["crowded"])
def _set_unnamed(user):
    user.types("set", "261=2", fails=True, names_the_unit=False)


add_rack_commands(
    SUBJECT, lambda user, path: assert_backed_up(user, next(read_path(path)).patches, with_channels=False)
)


@operation("backup", covers=["backup"])
def _backup(user):
    user.types("backup", "-o", out := user.folder / "all.syx")
    assert_backed_up(user, next(read_path(out)).patches, with_channels=False)


@operation("backup with the channel mix", BORROWING, covers=["backup"])
def _backup_channels(user):
    user.types("backup", "--stored-setups", "-o", out := user.folder / "all.syx")
    assert_backed_up(user, next(read_path(out)).patches, with_channels=True)


def _restoring(name, allows, *kinds):
    @operation(name, allows, covers=["restore"])
    def _script(user):
        user.types("restore", user.file(*(other_contents(user)[kind] for kind in kinds)), answer="y")
        assert_written(user, *kinds)


_restoring("restore", slots("map", "tuning", presets=[70]) | EDITING, "preset", "map", "tuning")
_restoring("restore the settings", slots("settings") | CHANGING_SETTINGS, "settings")
_restoring("restore the channel mix", slots("channels") | CHANGING_SETTINGS, "channels")


@operation("restore to a unit that ignores maps", slots("tuning"), covers=["restore"], needs=["ignores=map"])
def _restore_ignored(user):
    given = other_contents(user)
    user.types("restore", user.file(given["map"], given["tuning"]), "--yes", fails=True)
    assert not user.is_untroubled or list(_changes(user)) == [slot("tuning")]


@operation("restore, No", covers=["restore"])
def _restore_no(user):
    user.types("restore", user.file(*other_contents(user).values()), answer="n", fails=True)


def _work_on_another_song(unit):
    number = unit.settings[Address(CURRENT_PRESET, unit.settings[Address(BASIC_CHANNEL)])]
    unit.presets[number] = unit.presets[number].renamed("Newer")
    unit.settings[Address(261)] = 5
    unit.sounding = unit.sounding.with_values({Address(26): 9})


add_snapshot_commands(SUBJECT, _work_on_another_song, slots("settings", presets=range(64, 80)) | CHANGING_SETTINGS)
