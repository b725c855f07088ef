"""The Proteus 2000 family's operations in the window: the editor, the panel and the librarian."""

from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QListWidget

from cordwright.devices.connect import demo_route
from cordwright.devices.proteus2000.family import FAMILY
from cordwright.devices.proteus2000.pacing import BRISK_DELAY
from cordwright.devices.proteus2000.protocol.panel import Button
from cordwright.devices.proteus2000.tables.ids import INSTRUMENT, INSTRUMENT_ROM
from cordwright.devices.proteus2000.tables.models import DEMO_ROM
from cordwright.devices.proteus2000.tables.setup import PACKET_DELAY
from cordwright.library.copies import copies_folder
from cordwright.model.footprint import (
    BORROWING,
    CHANGING_SETTINGS,
    PLAYING,
    WORKING_THE_PANEL,
    Area,
    Footprint,
)
from cordwright.model.freshness import TRUSTED_FOR
from cordwright.model.parameter import Address
from cordwright_ui.editing.store_dialog import StoreDialog
from cordwright_ui.librarian.fit_dialog import FitDialog
from cordwright_ui.window.rack_backup_dialog import RackBackupDialog
from tests.footprint import proteus2000_files as files
from tests.footprint.proteus2000_files import CUTOFF, SENDING_EDITS, slots
from tests.footprint.proteus2000_rack import EDIT_BUFFER, SETUP, SUBJECT, content, slot
from tests.ui.driver import Key, click, click_row, wheel

operation = SUBJECT.operation
_LONGEST_CHECK = 30
_RESTORED = slots(preset=[2], arp=[1], tuning=[1], setup=[1]) | CHANGING_SETTINGS


async def _heard(user):
    """Edits are not acknowledged; they are read back at the next pause."""
    await user.pause(_LONGEST_CHECK)
    await user.settle(strictly=True)
    return user.now[EDIT_BUFFER]


async def _edit(user):
    control = user.control(CUTOFF.id)
    QTest.keyClick(control, Key.Key_Home if control.state.value else Key.Key_End)
    await user.pause()
    assert user.model.modified


async def _open(user, number):
    click_row(user.edit.browser.list, number)
    await user.settle()
    await user.until(lambda: user.model.origin.slot == (number, 0))


@operation("connect", connects=True)
async def _connect(user):
    await user.connect()
    assert user.model.preset == user.before[EDIT_BUFFER]


@operation("look around", covers=["read", "names", "monitor", "Librarian", "Create", "Setup", "Arps", "Map", "Tuning"])
async def _look(user):
    for name in ("read", "names", "Setup", "Arps", "Map", "Tuning", "Librarian", "Create", "monitor"):
        user.command(name)
        await user.settle()


@operation("disconnect and connect", covers=["disconnect", "connect"])
async def _reconnect(user):
    user.command("disconnect")
    await user.until(lambda: not user.connection.unit)
    await user.connect()
    user.command("connect")
    await user.answer("Cancel")


@operation(
    "look after the rack",
    covers=["add unit", "rename unit", "next unit", "previous unit", "unit left", "unit right", "backup rack"],
)
async def _look_after_rack(user):
    await user.window.rack.connect_to(demo_route("proteus1"))
    for name in ("next unit", "previous unit", "unit left", "unit right"):
        user.command(name)
        await user.pause()
    for name in ("rename unit", "add unit"):
        user.command(name)
        await user.answer("Cancel")
    user.command("backup rack")
    (folder := user.folder / "rack").mkdir()
    await user.pick_file(folder)
    dialog = await user.dialog(RackBackupDialog)
    await user.until(lambda: dialog.button.text() == "Close")
    assert any(path.name.startswith(user.connection.model.replace("/", "_")) for path in folder.iterdir())


@operation("check the unit", covers=["check"], needs=["no packet-delay"])
async def _check(user):
    user.command("check")
    findings = (await user.dialog()).findChild(QListWidget)
    await user.until(lambda: findings.count() and findings.item(findings.count() - 1).text() == "Finished.")


@operation("play", PLAYING, covers=["audition", "panic"])
async def _play(user):
    user.command("audition")
    await user.pause(0.2)
    user.command("panic")
    await user.settle()
    assert not user.unit.notes


@operation("edit", SENDING_EDITS, covers=["undo", "redo", "reset", "copy", "paste", "rename"])
async def _editing(user):
    await _edit(user)
    for name in ("undo", "redo", "copy", "layer 1", "reset", "paste"):
        user.command(name)
        await user.pause(0.3)
    user.command("rename")
    assert await _heard(user) == user.model.preset


@operation("compare and revert", SENDING_EDITS, covers=["compare", "revert"])
async def _compare(user):
    await _edit(user)
    user.command("compare")
    assert await _heard(user) == user.before[EDIT_BUFFER]
    user.command("compare")
    user.command("revert")
    assert await _heard(user) == user.before[EDIT_BUFFER]


@operation("open presets", SENDING_EDITS, covers=["next", "previous"])
async def _opening(user):
    await _open(user, 3)
    for name in ("next", "next", "previous"):
        user.command(name)
        await user.settle()
    assert await _heard(user) == user.before[slot("preset", 4)]


@operation("open a file", SENDING_EDITS, covers=["open"])
async def _open_file(user):
    user.command("open")
    await user.pick_file(user.file(patch := files.preset(user, 2)))
    await user.settle()
    assert await _heard(user) == content(patch)


@operation("new preset", SENDING_EDITS, covers=["new"])
async def _new(user):
    user.command("new")
    assert await _heard(user) == user.model.preset != user.before[EDIT_BUFFER]


@operation("open after panel edits", SENDING_EDITS, needs=["xl7"])
async def _open_after_panel_edits(user):
    files.edit_at_the_panel(user)
    await _open(user, 3)
    assert await _heard(user) == user.before[slot("preset", 3)]


@operation("open, edit at the panel, open", SENDING_EDITS, needs=["xl7"])
async def _open_twice(user):
    await _open(user, 3)
    assert await _heard(user) == user.before[slot("preset", 3)]
    files.edit_at_the_panel(user)
    await _open(user, 4)
    assert await _heard(user) == user.before[slot("preset", 4)]


@operation("step quickly through presets", SENDING_EDITS)
async def _step_quickly(user):
    await _open(user, 1)
    for _ in range(4):
        user.command("next")
        await user.pause(0.03)
    assert await _heard(user) == user.before[slot("preset", 5)] == user.model.preset


@operation("point at the list")
async def _point(user):
    user.connection.browsed.emit(True)
    await user.pause(4)


@operation("point at the list, edit at the panel, open", SENDING_EDITS, needs=["xl7"])
async def _open_while_refreshing(user):
    user.connection.browsed.emit(True)
    await user.pause(1)
    files.edit_at_the_panel(user)
    await user.pause(TRUSTED_FOR)
    await _open(user, 3)
    assert await _heard(user) == user.before[slot("preset", 3)]


@operation("send after panel edits", SENDING_EDITS, covers=["send"], needs=["xl7"])
async def _send(user):
    shown = user.model.preset
    files.edit_at_the_panel(user)
    user.command("send")
    assert await _heard(user) == shown


@operation("lower the packet delay", Footprint(Area.SETTINGS), needs=["packet-delay=1200"])
async def _lower_delay(user):
    user.answer_notice(f"Lower It to {BRISK_DELAY} ms")
    await user.sees("The packet delay is now")
    files.assert_set(user, SETUP, Address(PACKET_DELAY), BRISK_DELAY)


async def _choose_slot(user, number):
    user.command("store")
    dialog = await user.dialog(StoreDialog)
    await user.until(lambda: dialog.slots.model().rowCount() > number)
    click_row(dialog.slots, number)
    await user.sees(f"This replaces {number:03}")


@operation("store", SENDING_EDITS | slots(preset=[5]), covers=["store"])
async def _store(user):
    await _edit(user)
    await _choose_slot(user, 5)
    await user.answer("Store")
    await user.sees("and read it back")
    assert user.now[slot("preset", 5)] == user.model.preset


@operation("store, No", covers=["store"])
async def _store_no(user):
    await _choose_slot(user, 5)
    await user.answer("Cancel")


@operation("work the panel", WORKING_THE_PANEL, covers=["Panel"], needs=["unsaved"])
async def _panel(user):
    user.command("Panel")
    await user.pause(5)
    face = user.window.pages.open("Panel").face
    wheel(face.encoder, 2)
    await user.pause(20)
    click(face.buttons[Button.MASTER])
    await user.pause(5)
    assert not user.is_untroubled or user.now[EDIT_BUFFER] != user.before[EDIT_BUFFER]


async def _librarian(user):
    """With two presets from a file on the left, and the unit's on the right."""
    librarian = user.window.open_librarian()
    librarian.show_files([user.file(*(patches := [files.preset(user, 0), files.preset(user, 1)]))])
    await user.pause(2)
    await user.settle()
    return *librarian.panes, patches


@operation("audition in the librarian", SENDING_EDITS, needs=["xl7"])
async def _audition(user):
    left, _, patches = await _librarian(user)
    files.edit_at_the_panel(user)
    click_row(left.table, 1)
    assert await _heard(user) == content(patches[1])


@operation("audition the unit's own preset", SENDING_EDITS, needs=["xl7"])
async def _audition_a_slot(user):
    _, right, _ = await _librarian(user)
    files.edit_at_the_panel(user)
    await user.pause(TRUSTED_FOR)
    click_row(right.table, 3)
    assert await _heard(user) == user.before[slot("preset", 3)]


@operation("hear a fitted instrument", SENDING_EDITS, needs=["xl7"], covers=["fit"])
async def _fit(user):
    own = files.preset(user, 0)
    user.window.open_librarian().show_files([user.file(FAMILY.with_roms_replaced(own, {DEMO_ROM: 14}))])
    await user.pause(2)
    await user.settle()
    click_row(user.window.open_librarian().panes[0].table, 0)
    await _heard(user)
    user.command("fit")
    dialog = await user.until(lambda: next((each for each in user.dialogs if isinstance(each, FitDialog)), None))
    await user.until(lambda: dialog.table.rows)
    click_row(dialog.instruments, 4)
    click(dialog.hearing.buttons[0])
    heard = await _heard(user)
    assert (DEMO_ROM, 5) in {(heard[Address(INSTRUMENT_ROM, n)], heard[Address(INSTRUMENT, n)]) for n in range(4)}
    await user.answer("Cancel")
    await user.settle()


@operation("other work in the librarian", SENDING_EDITS, covers=["cut", "batch edit", "compare sounds", "daw names"])
async def _staging(user):
    _, right, _ = await _librarian(user)
    for name in ("batch edit", "compare sounds", "daw names", "cut"):
        click_row(right.table, 2)
        right.table.setFocus()
        user.command(name)
        await user.pause(10)
        for each in (*user.dialogs, *filter(None, [QApplication.activePopupWidget()])):
            each.close()
        await user.settle()


async def _stage(user):
    left, right, patches = await _librarian(user)
    for pane, row, name in ((left, 1, "copy"), (right, 4, "paste")):
        click_row(pane.table, row)
        pane.table.setFocus()
        user.command(name)
        await user.settle()
    await user.until(right.write.isEnabled)
    click(right.write)
    return patches[1]


@operation("write a bank", SENDING_EDITS | slots(preset=[4]))
async def _write_bank(user):
    patch = await _stage(user)
    await user.answer("Write")
    await user.sees("Every slot was read back")
    assert user.now[slot("preset", 4)] == content(patch)


@operation("write a bank, No", SENDING_EDITS)
async def _write_bank_no(user):
    await _stage(user)
    await user.sees("It takes about")
    await user.answer("Cancel")


async def _back_up(user, answer):
    user.command("backup")
    await user.pick_file(path := user.folder / "all.syx")
    await user.answer(answer)
    await user.sees("Saved in")
    return path


@operation("back up", covers=["backup"])
async def _backup(user):
    files.assert_backed_up(user, await _back_up(user, "Back Up"))


@operation("back up with stored setups", BORROWING, covers=["backup"], needs=["alone"])
async def _backup_setups(user):
    files.assert_backed_up(user, await _back_up(user, "Stored Setups Too"), stored_setups=True)


async def _restore(user, answer):
    stored = [files.setup(user, 1)] * user.rack.is_alone
    patches = [files.preset(user, 2), files.arp(1), files.tuning(1), *stored, files.setup(user)]
    user.command("restore")
    await user.pick_file(user.file(*patches))
    if stored:
        await user.answer("Compare" if answer == "Write" else answer)
    if answer == "Write" or not stored:
        await user.sees("It takes about")
        await user.answer(answer)
    return patches


@operation("restore with a slot unticked", slots(preset=[2, 4]), covers=["restore"])
async def _restore_unticked(user):
    patches = [files.preset(user, number) for number in (2, 3, 4)]
    user.command("restore")
    await user.pick_file(user.file(*patches))
    await user.sees("Write 3 presets")
    click_row(user.dialogs[-1].slots, 1)
    await user.answer("Write")
    await user.sees("2 of 2 done")
    files.assert_written(user, patches[::2])


@operation("restore after a save at the panel", slots(preset=[2, 3]), covers=["restore"])
async def _restore_after_a_save(user):
    patches = [files.preset(user, number) for number in (2, 3)]
    user.command("restore")
    await user.pick_file(user.file(*patches))
    await user.sees("Write 2 presets")
    with user.at_the_panel():
        user.unit.memory.write(3, user.unit.memory.edit_buffer.with_name("new:Panel Work"))
    await user.answer("Write")
    await user.answer("Resume")
    await user.sees("2 of 2 done")
    files.assert_written(user, patches)


@operation("restore a backup", _RESTORED, covers=["restore"])
async def _restore_yes(user):
    patches = await _restore(user, "Write")
    await user.sees("Every slot was read back")
    files.assert_written(user, patches)


@operation("restore a backup, No", covers=["restore"])
async def _restore_no(user):
    await _restore(user, "Cancel")


@operation("record a dump", covers=["record"])
async def _record(user):
    user.command("record")
    await user.answer("Record")
    await user.sees("Listening")
    sent = files.dump_at_the_panel(user)
    await user.sees("Save it where")
    assert not user.is_untroubled or sent in [path.read_bytes() for path in copies_folder().iterdir()]
