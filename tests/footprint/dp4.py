"""The DP/4 in the footprint test."""

from cordwright.devices.dp4 import banks, dumps, layout_store, learning
from cordwright.devices.dp4.driver import DRIVER
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.messages import CONFIG_GROUP, Button
from cordwright.devices.dp4.preset import NAME, Type
from cordwright.devices.dp4.virtual.arrangement import layout
from cordwright.devices.dp4.virtual.memory import SYSEX_ID
from cordwright.library.files import read_path
from cordwright.model.footprint import (
    BORROWING,
    CHANGING_SETTINGS,
    EDITING,
    SAVING_AT_THE_PANEL,
    WORKING_THE_PANEL,
    Area,
    Footprint,
    StoredSlot,
    writing,
)
from cordwright_ui.editing.origin import UnitSlot
from cordwright_ui.editing.store_dialog import StoreDialog
from tests.devices.dp4.rig import h, preset, read
from tests.footprint.snapshots import add_snapshot_commands
from tests.footprint.subject import Item, Rack, Subject
from tests.footprint.whole_rack import add_rack_commands
from tests.ui.driver import click, click_row, wheel

SLOTS = 3
BUFFER, SYSTEM = Item(Area.EDIT_BUFFER), Item(Area.SETTINGS)
_ANY_SLOT = Footprint(any_slot=True)
_PRESETS = read(h("20 00 01", preset(0, 1)) + h("20 03 01", preset(3, 1)) + h("20 03 02", preset(3, 2)))
_WRITING_PRESETS = EDITING | Footprint(slots=frozenset(StoredSlot(each.kind, each.number) for each in _PRESETS))
_WRITING_SYSTEM = writing(dumps.SYSTEM_KIND, 0) | CHANGING_SETTINGS


def _item(patch):
    if patch.kind == dumps.SYSTEM_KIND:
        return SYSTEM
    return BUFFER if patch.number is None else Item(StoredSlot(patch.kind, patch.number))


def _contents(patches):
    return {_item(patch): dumps.dump_in(patch).data for patch in patches}


class Dp4(Subject):
    key = "dp4"
    can_refuse = True

    def shrink(self, monkeypatch):
        monkeypatch.setattr(learning, "CATEGORIES", (28,))
        small = tuple(bank._replace(size=min(bank.size, SLOTS)) for bank in banks.UnitBanks.banks)
        monkeypatch.setattr(banks.UnitBanks, "banks", small)
        for bank in (each for each in small if each != banks.SYSTEM):
            if bank.writable:
                monkeypatch.setitem(banks.RAM, Type(bank.key), bank)

    def rack(self, chance, needs):
        device, other = chance.sample([0, 1, 2, 5], 2)
        is_alone = "alone" in needs or ("crowded" not in needs and chance.random() < 0.25)
        quirks = ["unsaved", *["selectors"] * (chance.random() < 0.5), *(each for each in needs if "=" in each)]
        unit = DRIVER.virtual("dp4", (), quirks, device)
        unit.has_neighbour = not is_alone
        return Rack(unit, [] if is_alone else [DRIVER.virtual("dp4", (), ["unsaved"], other)], is_alone, quirks)

    def bystander(self, chance):
        return DRIVER.virtual("dp4", (), ["unsaved"], chance.choice([0, 1]))

    def state(self, unit):
        store, panel = unit.store, unit.panel
        state = {Item(StoredSlot(type.kind, n)): each.data for type in Type for n, each in enumerate(store.ram[type])}
        return state | {
            BUFFER: bytes(store.buffer),
            SYSTEM: bytes(store.system),
            Item(Area.CONTROLS): (store.active, panel.mode, panel.parameter),
            Item(Area.NOTHING, "buttons held"): frozenset(panel.held),
            Item(Area.NOTHING, "ID beside a neighbour"): getattr(unit, "has_neighbour", True) and str(unit.device),
        }

    def is_kept(self, item, before, after, copies):
        return any(dumps.dump_in(each).data == before[item] for each in copies)

    def is_address(self, message, position):
        """After the device and the type come a preset's type and slot, or a command's code and its group or button."""
        return position <= ({0x20: 7, 0x01: 9}.get(message[5], 5) if message[1] == 0x0F else 5)

    def refuse_next(self, unit):
        unit.quirks.refuse = 1


SUBJECT = Dp4()
operation = SUBJECT.operation


def _system(user):
    """It was saved from the neighbour, whose ID it holds."""
    data = bytearray(user.before[SYSTEM])
    data[3], data[SYSEX_ID] = 9, user.rack.neighbours[0].device if user.rack.neighbours else 9
    return read(h("23", data))[0]


def _assert_written(user, patches):
    assert _contents(patches).items() <= user.now.items()


def _assert_backed_up(user, path, count=4 * SLOTS + 1):
    found = _contents(next(read_path(path)).patches)
    assert (len(found), found.items() <= user.before.items()) == (count, True)


add_rack_commands(SUBJECT, _assert_backed_up)
add_snapshot_commands(
    SUBJECT, lambda unit: unit.store.change(1, 1, 12), EDITING | writing(Type.CONFIG.kind, SLOTS - 1), needs=["alone"]
)


@operation("backup", covers=["backup"])
def _backup(user):
    user.types("backup", "-o", out := user.folder / "out.syx")
    _assert_backed_up(user, out)


@operation("restore presets", _WRITING_PRESETS, covers=["restore"])
def _restore(user):
    user.types("restore", user.file(*_PRESETS), "--yes")
    _assert_written(user, _PRESETS)


@operation("restore, No", covers=["restore"])
def _restore_no(user):
    user.types("restore", user.file(*_PRESETS, _system(user)), answer="n", fails=True)


@operation("restore with another ID", _WRITING_PRESETS | _WRITING_SYSTEM, covers=["restore"], needs=["alone"])
def _restore_system(user):
    user.types("restore", user.file(*(patches := [_system(user), *_PRESETS])), "--yes")
    _assert_written(user, patches)


@operation("restore a neighbour's ID", _WRITING_PRESETS | _WRITING_SYSTEM, covers=["restore"], needs=["crowded"])
def _restore_in_a_crowd(user):
    user.types("restore", user.file(_system(user), *_PRESETS), "--yes", fails=True)
    _assert_written(user, _PRESETS * user.is_untroubled)


@operation("restore past an ignored kind", _WRITING_PRESETS, covers=["restore"], needs=["ignores=1-unit"])
def _restore_ignored(user):
    user.types("restore", user.file(*_PRESETS), "--yes", fails=True)
    _assert_written(user, _PRESETS[1:] * user.is_untroubled)


@operation("turn", WORKING_THE_PANEL, covers=["turn"])
def _turn(user):
    user.types("turn", 2)
    assert not user.is_untroubled or user.now[BUFFER] != user.before[BUFFER]


@operation("press", WORKING_THE_PANEL, covers=["press"])
def _press(user):
    user.types("press", "--hold", "edit", "a", "cancel")
    assert not user.is_untroubled or user.now[BUFFER] != user.before[BUFFER]


@operation("press write", SAVING_AT_THE_PANEL, covers=["press"], waives=_ANY_SLOT)
def _press_write(user):
    user.types("press", "config", "write", "write")
    assert not user.is_untroubled or user.now[Item(StoredSlot(Type.CONFIG.kind, 0))] == user.before[BUFFER]


def _with_short_algorithms(user):
    with user.at_the_panel():
        for unit, number in enumerate((0, 15, 0, 0)):
            user.unit.store.change(unit, 0, number)
        user.unit.store.change(1, 3, -7)


@operation("learn", BORROWING, covers=["learn"], needs=["shuffle=5"])
def _learn(user):
    _with_short_algorithms(user)
    user.types("learn", "--yes")
    assert layout_store.for_firmware(Firmware(seed=5)).known == {each: layout(5, each) for each in (0, 15)}


@operation("learn all", BORROWING, covers=["learn"], needs=["shuffle=5"])
def _learn_all(user):
    _with_short_algorithms(user)
    user.types("learn", "--all", "--yes")
    assert layout_store.for_firmware(Firmware(seed=5)).known[28] == layout(5, 28)


@operation("learn, No", covers=["learn"])
def _learn_no(user):
    user.types("learn", answer="n", fails=True)


@operation("put back after learning", EDITING, covers=["learn"])
def _put_back(user):
    (copy,) = read(h("25 04", user.before[BUFFER]))
    _edit_at_the_panel(user, 2)
    user.types("learn", "--put-back", user.file(copy))
    assert user.now[BUFFER] == dumps.dump_in(copy).data


@operation("get", covers=["get", "parameters"])
def _get(user):
    assert user.types("get", "--element", 4, "predelay").stdout == f"4={user.unit.store.value(3, 4)}\n"
    assert "Hall Reverb" in user.types("parameters", "--element", 4).stdout


@operation("set", EDITING, covers=["set"])
def _set(user):
    user.types("set", "--element", 4, "predelay=120ms", "lf-decay=-5")
    assert (user.unit.store.value(3, 4), user.unit.store.value(3, 5)) == (120, -5)


async def _page(user, title):
    page = user.window.pages.open(title)
    await user.until(lambda: page.document.preset if title == "Effects" else "Unsaved" in page.face.lcd.text)
    await user.pause(0.5)
    return page


def _edit_at_the_panel(user, group=0):
    with user.at_the_panel():
        user.unit.store.change(group, 1, user.unit.store.value(group, 1) + 1)


@operation("look at presets", connects=True, needs=["shuffle=5"])
async def _look(user):
    await user.connect()
    page = await _page(user, "Effects")
    click_row(page.browser.list, 1)
    await user.until(lambda: page.document.origin.slot)
    assert _contents([page.document.origin.patch]).items() <= user.before.items()


def _editing(name, address):
    @operation(name, EDITING)
    async def _script(user):
        model = (await _page(user, "Effects")).document
        for value in (1, 3):
            _edit_at_the_panel(user)
            model.set_value(address, value - (model.value(address) == value))
            await user.until(lambda: model.problem or user.now[BUFFER] != user.before[BUFFER])
            await user.pause(4)


_editing("edit a parameter", (0, 1))
_editing("choose an algorithm", (0, 0))
_editing("change the sources", (CONFIG_GROUP, 0))


async def _hears(user, page, data):
    await user.until(lambda: page.document.is_heard and page.document.live.is_settled)
    await user.settle(strictly=True)
    assert user.now[BUFFER][NAME.stop :] == data[NAME.stop :]


@operation("hear a preset, and go back", EDITING)
async def _hear(user):
    page = await _page(user, "Effects")
    _edit_at_the_panel(user)
    own = user.now[BUFFER]
    await user.pause(3)
    page.open_slot(UnitSlot(1, Type.CONFIG))
    await user.answer("Discard")
    await user.until(lambda: page.document.origin.slot)
    await _hears(user, page, user.before[Item(StoredSlot(Type.CONFIG.kind, 1))])
    click(page.edit_buffer)
    await user.until(lambda: page.document.is_edit_buffer)
    await _hears(user, page, own)


@operation("audition from the librarian", EDITING)
async def _audition(user):
    page, stored = await _page(user, "Effects"), user.before[Item(StoredSlot(Type.ONE_UNIT.kind, 1))]
    user.window.open_librarian()
    _edit_at_the_panel(user, 3)
    own = user.now[BUFFER]
    user.librarian_model.audition.play(user.librarian_model.banks[0], 1)
    await user.until(lambda: user.now[BUFFER][NAME.stop : len(stored)] == stored[NAME.stop :])
    user.window.pages.open("Effects")
    await _hears(user, page, own)


@operation("A/B and undo", EDITING, covers=["compare", "undo"])
async def _compare(user):
    page, own = await _page(user, "Effects"), user.before[BUFFER]
    page.document.set_value((1, 0), 15)
    await user.until(lambda: page.document.modified)
    for command in ("compare", "undo"):
        user.command(command)
        await _hears(user, page, own)


@operation("learn in the window", BORROWING, covers=["learn algorithms"], needs=["shuffle=5"])
async def _learn_in_the_window(user):
    with user.at_the_panel():
        for unit in range(4):
            user.unit.store.change(unit, 0, 0)
    await _page(user, "Effects")
    user.command("learn algorithms")
    await user.answer("Learn")
    await user.sees("Learnt 1 algorithm")


@operation("learn all in the window, No", covers=["learn all"], needs=["shuffle=5"])
async def _learn_all_no(user):
    await _page(user, "Effects")
    user.command("learn all")
    await user.answer("Cancel")


@operation("store", writing(Type.CONFIG.kind, 1) | EDITING)
async def _store(user):
    page = await _page(user, "Effects")
    shown = user.before[BUFFER]
    click(page.bar.buttons["store"])
    dialog = await user.dialog(StoreDialog)
    click_row(dialog.slots, 1)
    _edit_at_the_panel(user)
    await user.answer("Store")
    await user.sees("and read it back")
    assert user.now[Item(StoredSlot(Type.CONFIG.kind, 1))] == shown


def _turning(name, mode, group, item):
    @operation(name, WORKING_THE_PANEL)
    async def _script(user):
        page = await _page(user, "Panel")
        click(page.face.buttons[mode])
        await user.until(lambda: "up: done" in page.answers.text())
        await user.pause(4)
        _edit_at_the_panel(user, group)
        wheel(page.face.knob, 1)
        await user.until(lambda: "Knob +1: done" in page.answers.text())
        assert not user.is_untroubled or user.now[item] != user.before[item]


_turning("select a preset", Button.SELECT, 0, BUFFER)
_turning("turn a system parameter", Button.SYSTEM, 5, SYSTEM)


@operation("the panel's Write", SAVING_AT_THE_PANEL, waives=_ANY_SLOT)
async def _write(user):
    page = await _page(user, "Panel")
    for button in (Button.CONFIG, Button.WRITE, Button.WRITE):
        click(page.face.buttons[button])
    await user.answer("Use Write")
    await user.until(lambda: page.answers.text().count("Write up: done") == 2)
    assert not user.is_untroubled or user.now[Item(StoredSlot(Type.CONFIG.kind, 0))] == user.before[BUFFER]


@operation("the panel's Write, No")
async def _write_no(user):
    page = await _page(user, "Panel")
    for _ in range(2):
        click(page.face.buttons[Button.WRITE])
    await user.answer("Cancel")
    await user.until(lambda: "not pressed" in page.problem.text())


@operation("restore in the window", _WRITING_PRESETS)
async def _restore_in_the_window(user):
    user.command("restore")
    await user.pick_file(user.file(*_PRESETS))
    _edit_at_the_panel(user)
    await user.answer("Write")
    await user.sees("3 of 3 done")
    _assert_written(user, _PRESETS)


@operation("back up in the window")
async def _back_up_in_the_window(user):
    _assert_backed_up(user, await user.back_up())
