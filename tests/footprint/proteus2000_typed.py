"""The Proteus 2000 family's operations on the command line."""

from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.tables.setup import CHANNEL_PRESET, CHANNEL_VOLUME
from cordwright.library.files import read_path
from cordwright.model.footprint import (
    BORROWING,
    CHANGING_SETTINGS,
    EDITING,
    LOOKING,
    PLAYING,
    SAVING_AT_THE_PANEL,
    WORKING_THE_PANEL,
    Footprint,
)
from cordwright.model.parameter import Address
from tests.footprint import proteus2000_files as files
from tests.footprint.proteus2000_files import CUTOFF, SENDING_EDITS, slots
from tests.footprint.proteus2000_rack import EDIT_BUFFER, PRESETS, SETUP, SUBJECT, content, slot
from tests.footprint.snapshots import add_snapshot_commands
from tests.footprint.whole_rack import add_rack_commands

operation = SUBJECT.operation


@operation("get", covers=["get"])
def _get(user):
    volume = user.before[SETUP][Address(CHANNEL_VOLUME, 1)]
    printed = user.types("get", "--element", 2, CUTOFF.id, CHANNEL_VOLUME).stdout.split()
    assert printed == [f"{CUTOFF.id}={user.before[EDIT_BUFFER][CUTOFF]}", f"{CHANNEL_VOLUME}={volume}"]


@operation("list-names", covers=["list-names"])
def _list_names(user):
    listed = user.types("list-names", "preset").stdout
    assert len(listed.splitlines()) == PRESETS


@operation("names", covers=["names"])
def _names(user):
    user.types("names", "--format", "reabank", "-o", out := user.folder / "names.reabank")
    assert out.read_text()


@operation("part", covers=["part"])
def _part(user):
    assert user.types("part", "filter", "--slot", 2).stdout


@operation("check", covers=["check"], needs=["no packet-delay"])
def _check(user):
    user.types("check", "-o", out := user.folder / "report.txt")
    assert out.read_text()


@operation("lcd", covers=["lcd"], needs=["proteus2000"])
def _lcd(user):
    assert len(user.types("lcd").stdout.splitlines()) == 2


@operation("lcd write", PLAYING, covers=["lcd"])
def _lcd_write(user):
    user.types("lcd", "--write", "Hello")
    assert not user.is_untroubled or user.unit.panel.overlay


@operation("volume", PLAYING, covers=["volume"])
def _volume(user):
    user.types("volume", 33)
    assert not user.is_untroubled or user.unit.panel.volume == 33


@operation("turn", WORKING_THE_PANEL, covers=["turn"])
def _turn(user):
    user.types("turn", -2 if user.unit.memory.basic_channel else 2)
    assert not user.is_untroubled or user.now[EDIT_BUFFER] != user.before[EDIT_BUFFER]


@operation("press", WORKING_THE_PANEL, covers=["press"])
def _press(user):
    user.types("press", "master", "right", "enter")


@operation("press save", SAVING_AT_THE_PANEL, covers=["press"], waives=Footprint(any_slot=True))
def _press_save(user):
    written = user.unit.memory.flash_writes
    user.types("press", "save", "enter")
    assert not user.is_untroubled or user.unit.memory.flash_writes == written + 1


@operation("set in the preset", SENDING_EDITS, covers=["set"])
def _set_in_preset(user):
    user.types("set", f"{CUTOFF.id}=99")
    files.assert_set(user, EDIT_BUFFER, CUTOFF, 99)


@operation("set a volume", CHANGING_SETTINGS, covers=["set"])
def _set_volume(user):
    user.types("set", "--element", 7, f"{CHANNEL_VOLUME}=41")
    files.assert_set(user, SETUP, Address(CHANNEL_VOLUME, 6), 41)


@operation("set another preset", CHANGING_SETTINGS, covers=["set"], needs=["unsaved"])
def _set_preset(user):
    user.types("set", f"{CHANNEL_PRESET}=7")
    chosen = Address(CHANNEL_PRESET, user.unit.memory.basic_channel)
    files.assert_set(user, SETUP, chosen, 7)


@operation("randomize", EDITING, covers=["randomize"])
def _randomize(user):
    user.types("randomize", "--seed", 4)
    assert user.now[EDIT_BUFFER] != user.before[EDIT_BUFFER]


@operation("copy a preset", slots(preset=[5]), covers=["copy"])
def _copy_preset(user):
    user.types("copy", "preset", 3, 5, answer="y")
    assert user.now[slot("preset", 5)] == user.before[slot("preset", 3)]


@operation("copy an arp pattern", slots(arp=[5]), covers=["copy"])
def _copy_arp(user):
    user.types("copy", "arp-pattern", 3, 5, "--yes")
    assert user.now[slot("arp", 5)] == user.before[slot("arp", 3)]


@operation("copy into the edit buffer", EDITING, covers=["copy"])
def _copy_to_buffer(user):
    user.types("copy", "preset", 3, -1, "--yes")
    assert user.now[EDIT_BUFFER] == user.before[slot("preset", 3)]


@operation("copy effects", CHANGING_SETTINGS, covers=["copy"])
def _copy_effects(user):
    user.types("copy", "effects", 3, -1, "--yes")


@operation("load a setup", CHANGING_SETTINGS, covers=["copy"], needs=["alone"])
def _load_setup(user):
    user.types("copy", "setup", 1, -1, answer="y")
    assert user.now[SETUP] == user.before[slot("setup", 1)]


@operation("store a setup", slots(setup=[1]) | BORROWING, covers=["copy"], needs=["alone"])
def _store_setup(user):
    user.types("copy", "setup", -1, 1, answer="y")
    assert user.now[slot("setup", 1)] == user.before[SETUP]


def _refused(name, *words, allows=LOOKING, needs=(), **options):
    @operation(name, allows, covers=words[:1], needs=needs)
    def _script(user):
        user.types(*words, fails=True, **options)


_refused("copy a preset, No", "copy", "preset", 3, 5, answer="n")
_refused("load a setup, No", "copy", "setup", 1, -1, answer="n")
_refused("store a setup, No", "copy", "setup", -1, 1, answer="n")
_refused("load a setup beside another unit", "copy", "setup", 1, -1, "--yes", needs=["crowded"])
_refused("store a setup beside another unit", "copy", "setup", -1, 1, "--yes", needs=["crowded"])
_refused("set, with no unit named", "set", f"{CUTOFF.id}=99", needs=["crowded"], names_the_unit=False)
_refused("copy, with no unit named", "copy", "preset", 3, 5, "--yes", needs=["crowded"], names_the_unit=False)
_refused("randomize, with no unit named", "randomize", needs=["crowded"], names_the_unit=False)


add_rack_commands(SUBJECT, files.assert_backed_up)


add_snapshot_commands(
    SUBJECT, files.work_on_another_song, slots(preset=[1]) | CHANGING_SETTINGS, needs=["no packet-delay"]
)


@operation("backup", covers=["backup"])
def _backup(user):
    user.types("backup", "-o", out := user.folder / "all.syx")
    files.assert_backed_up(user, out)


@operation("backup of a unit that ignores tunings", covers=["backup"], needs=["ignores=tuning"])
def _backup_without_tunings(user):
    user.types("backup", "-o", out := user.folder / "all.syx")
    files.assert_backed_up(user, out, ignored=["tuning"])


@operation("backup of some slots", covers=["backup"])
def _backup_slots(user):
    user.types("backup", "--slots", "2-3", "-o", out := user.folder / "some.syx")
    assert [*map(content, next(read_path(out)).patches)] == [user.unit.memory.preset(m.Slot(n)) for n in (2, 3)]


@operation("backup with stored setups", BORROWING, covers=["backup"], needs=["alone"])
def _backup_setups(user):
    user.types("backup", "--stored-setups", "-o", out := user.folder / "all.syx")
    files.assert_backed_up(user, out, stored_setups=True)


@operation("backup with stored setups beside another unit", covers=["backup"], needs=["crowded"])
def _backup_setups_in_a_crowd(user):
    user.types("backup", "--stored-setups", "-o", user.folder / "all.syx", fails=True)


def _kinds(user):
    return [files.preset(user, 2), files.preset(user, 3), files.arp(1), files.program_map(), files.tuning(1)]


_KINDS = slots(preset=[2, 3], arp=[1], map=[0], tuning=[1])


@operation("restore", _KINDS, covers=["restore"])
def _restore(user):
    user.types("restore", user.file(*(patches := _kinds(user))), answer="y")
    files.assert_written(user, patches)


@operation("restore, No", covers=["restore"])
def _restore_no(user):
    user.types("restore", user.file(*_kinds(user), files.setup(user, 1), files.setup(user)), answer="n", fails=True)


@operation("restore, with no unit named", covers=["restore"], needs=["crowded"])
def _restore_unnamed(user):
    user.types("restore", user.file(*_kinds(user)), "--yes", fails=True, names_the_unit=False)


@operation("restore some slots", slots(preset=[3]), covers=["restore"])
def _restore_slots(user):
    user.types("restore", user.file(*(patches := _kinds(user))), "--slots", 3, "--yes")
    files.assert_written(user, patches[1:2])


@operation("restore to a unit that ignores arps", _KINDS, covers=["restore"], needs=["ignores=arp"])
def _restore_ignored(user):
    user.types("restore", user.file(*(patches := _kinds(user))), "--yes", fails=True)
    if user.is_untroubled:
        files.assert_written(user, [patch for patch in patches if patch.kind != "arp"])


@operation("restore the current setup", CHANGING_SETTINGS, covers=["restore"])
def _restore_setup(user):
    user.types("restore", user.file(patch := files.setup(user)), "--yes")
    files.assert_written(user, [patch])


@operation("restore a stored setup", slots(setup=[1]) | BORROWING, covers=["restore"], needs=["alone"])
def _restore_stored_setup(user):
    user.types("restore", user.file(patch := files.setup(user, 1)), "--yes")
    files.assert_written(user, [patch])


@operation("record", covers=["record"])
def _record(user):
    user.later(1, lambda: files.dump_at_the_panel(user))
    user.types("record", "-o", out := user.folder / "dump.syx", names_the_unit=False)
    assert [*map(content, next(read_path(out)).patches)] == [content(files.preset(user, 2))]
