"""Yamaha's consoles in the footprint test."""

from functools import cache

from cordwright.devices.yamaha import banks, consoles, kinds
from cordwright.devices.yamaha.consoles import Use, areas
from cordwright.devices.yamaha.driver import DRIVER
from cordwright.devices.yamaha.record import Record
from cordwright.devices.yamaha.virtual import VirtualConsole
from cordwright.library.files import read_path
from cordwright.model.footprint import CHANGING_SETTINGS, EDITING, Area, Footprint, StoredSlot, writing
from tests.footprint.snapshots import add_snapshot_commands
from tests.footprint.subject import Item, Rack, Subject
from tests.footprint.whole_rack import add_rack_commands
from tests.ui.driver import click
from tests.ui.librarian.test_librarian import drop, line, picked

_KINDS = (kinds.SCENE, kinds.EQ, kinds.COMPRESSOR, kinds.GATE, kinds.CONTROLS, kinds.SETUP)
_GIVEN = {(kinds.SCENE, 2): 3, (kinds.SCENE, 256): 1, (kinds.EQ, 41): 42, (kinds.EQ, 257): 40, (kinds.GATE, 5): 6}
"""Slots, and those from which their new records come."""
_WRITING = EDITING | Footprint(slots=frozenset(StoredSlot(kind.key, number) for kind, number in _GIVEN))
_WRITING_SETUP = _WRITING | writing(kinds.SETUP.key, 256) | CHANGING_SETTINGS


@cache
def _small_areas(console):
    """A console is found by its last compressor."""
    probed = consoles.Area(kinds.COMPRESSOR, Use.USER, "library", range(36, 128))
    kept = (area for area in areas(console) if area.kind in _KINDS and area.name not in ("buses", "auxes", "matrices"))
    kept = (area._replace(numbers=area.numbers[-3:]) if area == probed else area for area in kept)
    return tuple(area._replace(numbers=area.numbers[:3]) for area in kept)


def _contents(patches):
    return {Item(StoredSlot(patch.kind, patch.number)): Record.of(patch).data for patch in patches}


class Yamaha(Subject):
    key = "yamaha"
    can_refuse = True

    def shrink(self, monkeypatch):
        for module in (banks, consoles):
            monkeypatch.setattr(module, "areas", _small_areas)

    def rack(self, chance, needs):
        model, (device, other) = chance.choice([*DRIVER.models]), chance.sample([0, 1, 2, 5], 2)
        is_alone = "alone" in needs or ("crowded" not in needs and chance.random() < 0.25)
        quirks = ["unsaved", *(each for each in needs if "=" in each)]
        unit = DRIVER.virtual(model, (), quirks, device)
        unit.has_neighbour = not is_alone
        return Rack(unit, [] if is_alone else [DRIVER.virtual(model, (), ["unsaved"], other)], is_alone, quirks)

    def bystander(self, chance):
        return DRIVER.virtual("01v96", (), ["unsaved"], chance.choice([0, 1]))

    def state(self, unit):
        slots = ((area.kind, number) for area in _small_areas(unit.console) for number in area.numbers)
        state = {Item(StoredSlot(kind.key, number)): unit.holds(kind, number).data for kind, number in slots}
        channel = getattr(unit, "has_neighbour", True) and str(unit.device)
        return state | {Item(Area.NOTHING, "channel beside a neighbour"): channel}

    def is_kept(self, item, before, after, copies):
        return any(_contents([each]) == {item: before[item]} for each in copies)

    def is_address(self, message, position):
        return position == 2

    def refuse_next(self, unit):
        unit.quirks.refuse = 1


SUBJECT = Yamaha()
operation = SUBJECT.operation


def _records(user):
    return [user.unit.holds(kind, source).at(number, 9).patch() for (kind, number), source in _GIVEN.items()]


def _setup(user):
    """It was saved from the neighbour, whose channel it holds."""
    device = user.rack.neighbours[0].device if user.rack.neighbours else 9
    return VirtualConsole(user.unit.console.key, device=device).holds(kinds.SETUP, 256).patch()


def _assert_written(user, patches):
    assert _contents(patches).items() <= user.now.items()


def _assert_backed_up(user, path, ignored=None):
    own = (each for each in _small_areas(user.unit.console) if each.use in (Use.USER, Use.CURRENT))
    items = (Item(StoredSlot(each.kind.key, n)) for each in own if each.kind is not ignored for n in each.numbers)
    assert _contents(next(read_path(path)).patches) == {item: user.before[item] for item in items}


add_rack_commands(SUBJECT, _assert_backed_up)


def _mix_another_song(console):
    for message in console.holds(kinds.SCENE, 2).at(kinds.CURRENT).messages():
        console.receive(message, 0.0)


add_snapshot_commands(SUBJECT, _mix_another_song, EDITING | writing(kinds.SCENE.key, kinds.CURRENT), needs=["alone"])


@operation("backup", covers=["backup"])
def _backup(user):
    user.types("backup", "-o", out := user.folder / "out.syx")
    _assert_backed_up(user, out)


@operation("backup past an ignored kind", covers=["backup"], needs=["ignores=gate"])
def _backup_ignored(user):
    user.types("backup", "-o", out := user.folder / "out.syx")
    _assert_backed_up(user, out, kinds.GATE)


@operation("restore, No", covers=["restore"])
def _restore_no(user):
    user.types("restore", user.file(*_records(user), _setup(user)), answer="n", fails=True)


@operation("restore with another channel", _WRITING_SETUP, covers=["restore"], needs=["alone"])
def _restore(user):
    user.types("restore", user.file(*(patches := [_setup(user), *_records(user)])), "--yes")
    _assert_written(user, patches)


@operation("restore a neighbour's channel", _WRITING_SETUP, covers=["restore"], needs=["crowded"])
def _restore_in_a_crowd(user):
    user.types("restore", user.file(_setup(user), *(patches := _records(user))), "--yes", fails=True)
    _assert_written(user, patches * user.is_untroubled)


@operation("restore past an ignored kind", _WRITING, covers=["restore"], needs=["ignores=eq"])
def _restore_ignored(user):
    user.types("restore", user.file(*(patches := _records(user))), "--yes", fails=True)
    _assert_written(user, [each for each in patches if each.kind != "eq" and user.is_untroubled])


async def _page(user):
    page = user.window.pages.open("Console")
    await user.until(lambda: all(len(each.place.read) == each.place.bank.size for each in page.panes))
    await user.pause(0.3)
    return page


def _edit_at_the_panel(user):
    with user.at_the_panel():
        for kind, number in ((kinds.SCENE, 256), (kinds.EQ, 257)):
            user.unit._store(user.unit.holds(kind, number).renamed("Panel Work"))


@operation("look and request", connects=True)
async def _look(user):
    await user.connect()
    pane = (await _page(user)).panes[1]
    _edit_at_the_panel(user)
    click(pane.request)
    await user.until(lambda: pane.place.cards[1].name == "Panel Work")


@operation("send to a channel", writing("eq", 257) | EDITING)
async def _send(user):
    left, right = (await _page(user)).panes
    picked(left, 0)
    await drop(user, right.table, left.table.carried(), line(right, 1))
    await user.until(right.write.isEnabled)
    click(right.write)
    _edit_at_the_panel(user)
    await user.answer("Send")
    await user.sees("1 of 1 done")
    assert user.unit.holds(kinds.EQ, 257).data == user.unit.holds(kinds.EQ, 40).data


@operation("restore in the window", _WRITING_SETUP, needs=["alone"])
async def _restore_in_the_window(user):
    click((await _page(user)).buttons["Restore…"])
    await user.pick_file(user.file(*(patches := [_setup(user), *_records(user)])))
    _edit_at_the_panel(user)
    await user.answer("Send")
    await user.sees("6 of 6 done")
    _assert_written(user, patches)


@operation("back up in the window")
async def _back_up_in_the_window(user):
    _assert_backed_up(user, await user.back_up())
