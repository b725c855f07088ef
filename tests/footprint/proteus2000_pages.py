"""The Proteus 2000 family's operations on the Setup, Arps, Map and Tuning pages."""

from PySide6.QtTest import QTest

from cordwright.devices.proteus2000.tables.setup import CHANNEL_PRESET, CHANNEL_VOLUME, VIEW_ANGLE
from cordwright.model.footprint import BORROWING, CHANGING_SETTINGS, EDITING, LOOKING, PLAYING
from cordwright.model.parameter import Address
from cordwright_ui.widgets.control import Control
from tests.footprint import proteus2000_files as files
from tests.footprint.proteus2000_files import slots
from tests.footprint.proteus2000_rack import EDIT_BUFFER, SETUP, SETUPS, SUBJECT, content, slot
from tests.footprint.snapshots import recall_in_the_window
from tests.ui.driver import Key, click

operation = SUBJECT.operation
_YES = ("Replace", "Overwrite", "Go On", "Load", "Store")


async def _page(user, title, patch=None):
    user.command(title)
    page = user.window.pages.open(title)
    await user.settle()
    if patch:
        click(page.buttons["Open…"])
        await user.pick_file(user.file(patch))
        await user.until(lambda: page.document.title == "given.syx")
    return page


async def _press(user, page, button, *answers):
    await user.until(page.buttons[button].isEnabled)
    click(page.buttons[button])
    if answers:
        await user.answer(*answers)
    await user.settle()


async def _set_live(user, address, key):
    page = await _page(user, "Setup")
    controls = (each for each in page.findChildren(Control) if getattr(each.binding, "address", None) == address)
    QTest.keyClick(control := next(controls), key)
    value = control.state.value
    await user.pause(120)
    await user.settle(strictly=True)
    assert value != user.before[SETUP][address]
    files.assert_set(user, SETUP, address, value)


@operation("mix", CHANGING_SETTINGS)
async def _mix(user):
    await _set_live(user, Address(CHANNEL_VOLUME, 6), Key.Key_Home)


@operation("choose the basic channel's preset", CHANGING_SETTINGS, needs=["xl7"])
async def _choose_preset(user):
    files.edit_at_the_panel(user)
    await _set_live(user, Address(CHANNEL_PRESET, user.unit.memory.basic_channel), Key.Key_End)


@operation("send a setup", CHANGING_SETTINGS)
async def _send_setup(user):
    page = await _page(user, "Setup", patch := files.setup(user))
    await _press(user, page, "Send…", *_YES)
    files.assert_written(user, [patch])


async def _stored_setup(user, button, *answers, patch=None):
    page = await _page(user, "Setup", patch)
    page.slot.setCurrentIndex(1)
    await _press(user, page, button, *answers)
    return page


@operation("store the live setup", slots(setup=[1]) | BORROWING, needs=["alone"])
async def _store_live(user):
    await _stored_setup(user, "Store…", *_YES)
    assert user.now[slot("setup", 1)] == user.before[SETUP]


@operation("store a file's setup", slots(setup=[1]) | BORROWING, needs=["alone"])
async def _store_file(user):
    await _stored_setup(user, "Store…", *_YES, patch=(patch := files.setup(user, 1)))
    files.assert_written(user, [patch])


@operation("load a stored setup", CHANGING_SETTINGS, needs=["alone"])
async def _load(user):
    await _stored_setup(user, "Load…", *_YES)
    assert user.now[SETUP] == user.before[slot("setup", 1)]


@operation("read the setups' names", BORROWING, needs=["alone"])
async def _read_names(user):
    page = await _stored_setup(user, "Read Their Names…", *_YES)
    assert [page.slot.itemText(n).split()[1:] for n in range(SETUPS)] == [["Setup", str(n)] for n in range(SETUPS)]


@operation("stored setups, No", needs=["alone"])
async def _stored_no(user):
    for button in ("Load…", "Store…", "Read Their Names…"):
        await _stored_setup(user, button, "Cancel")
    await _stored_setup(user, "Store…", "Cancel", patch=files.setup(user, 1))


@operation("stored setups beside another unit", needs=["crowded"])
async def _stored_in_a_crowd(user):
    page = await _page(user, "Setup")
    for button in ("Load…", "Store…", "Read Their Names…"):
        click(page.buttons[button])
        await user.until(lambda: user.dialogs or not user.tasks.titled)
        if user.dialogs:
            await user.answer(*_YES)
        await user.until(lambda: not user.tasks.titled)
        assert user.notices


def _storing(title, patch, answers, allows):
    @operation(f"store on the {title} page" + ", No" * (allows == LOOKING), allows)
    async def _script(user):
        await _press(user, await _page(user, title, patch()), "Store…", *answers)
        if allows != LOOKING:
            files.assert_written(user, [patch()])


_storing("Arps", lambda: files.arp(1), _YES, slots(arp=[1]))
_storing("Arps", lambda: files.arp(1), ["Cancel"], LOOKING)
_storing("Map", files.program_map, _YES, slots(map=[0]))
_storing("Tuning", lambda: files.tuning(1), _YES, slots(tuning=[1]))


@operation("send one key", slots(tuning=[0]))
async def _send_key(user):
    page = await _page(user, "Tuning")
    page.cells[page.lane.selected].binding.set(500)
    await _press(user, page, "Send This Key")
    assert user.now[slot("tuning", 0)] == content(page.document.patch) != user.before[slot("tuning", 0)]


async def _commands(user):
    page = (await _page(user, "Setup")).sheets.open("Unit commands")
    await user.pause()
    return page


async def _copy(user, *answers):
    page = await _commands(user)
    page.source.set(3)
    page.destination.set(5)
    await _press(user, page, "Copy…", *answers)


@operation("have the unit copy", slots(preset=[5]))
async def _copy_yes(user):
    await _copy(user, *_YES)
    assert user.now[slot("preset", 5)] == user.before[slot("preset", 3)]


@operation("have the unit copy, No")
async def _copy_no(user):
    await _copy(user, "Cancel")


@operation("have the unit randomize", EDITING, needs=["xl7"])
async def _randomize(user):
    page = await _commands(user)
    lost = files.edit_at_the_panel(user)
    await _press(user, page, "Randomize")
    assert user.now[EDIT_BUFFER] != lost


@operation("volume, view angle and names", PLAYING)
async def _levels(user):
    page = await _commands(user)
    page.volume.set(33)
    page.angle.set(-4)
    await _press(user, page, "Read Names")
    await user.pause(5)
    assert not user.is_untroubled or (user.unit.panel.volume, user.unit.memory.loose[Address(VIEW_ANGLE)]) == (33, -4)


@operation("recall a snapshot", slots(preset=[1]) | CHANGING_SETTINGS, covers=["snapshots"], needs=["no packet-delay"])
async def _recall_a_snapshot(user):
    await recall_in_the_window(user, files.work_on_another_song)
