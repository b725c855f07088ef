"""For the walk: each family's virtual unit, what it has stored, and whether it agrees with the editor."""

from collections.abc import Callable
from functools import cache
from typing import NamedTuple

from cordwright.devices.dp4 import dumps as dp4_dumps
from cordwright.devices.dp4.virtual.unit import VirtualUnit as DP4
from cordwright.devices.proteus1.virtual.unit import VirtualUnit as Proteus1
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit as Proteus2000
from cordwright.devices.yamaha import kinds
from cordwright.devices.yamaha.virtual import VirtualConsole

USER_PRESETS = 20
OFFERS = ("Send It Now", "Send Mine Back")


class Rig(NamedTuple):
    models: tuple[str, ...]
    unit: Callable
    """From a model, and patches to load."""
    stored: Callable
    """Read from the unit's memory, not through a client: {(kind, number): sound}."""
    other_sounds: Callable
    """A file that would change a few slots."""
    agree: Callable
    """Of the unit that is showing."""


class Member(NamedTuple):
    """One unit of the walk's rack."""

    family: str
    model: str
    port: str
    unit: object

    @property
    def rig(self):
        return RIGS[self.family]

    def connection(self, rack):
        return next(
            (each for each in rack.members if (each.route.output, each.family) == (self.port, self.family)), None
        )


def _has_declined(ui):
    return f"declined/{id(ui.connection.services.notices)}" in ui.window.services.notices.standing


async def _take_offers(ui):
    """Where the window says that the unit plays something else, the user has theirs sent."""
    for notice in list(ui.window.services.notices.standing.values()):
        for name in notice.actions.keys() & OFFERS:
            notice.actions[name]()
    await ui.pause(15)


def _proteus2000_stored(unit):
    memory = unit.memory
    return {
        **{("preset", number): memory.preset(Slot(number)) for number in range(USER_PRESETS)},
        **{("arp", number): memory.arp(Slot(number)) for number in {0, 1, 2, *memory.arps}},
        **{("tuning", number): tuning for number, tuning in enumerate(memory.tunings)},
        ("map", None): memory.program_map,
    }


async def _proteus2000_agrees(ui, unit):
    await _take_offers(ui)
    client, heard = ui.connection.client, ui.window.pages.first_page.sync.heard
    if not _has_declined(ui):
        held = unit.memory.edit_buffer
        assert {at: (held[at], client.as_held(heard)[at]) for at in held.differences(client.as_held(heard))} == {}
    setup = ui.window.pages.built.get("Setup")
    if setup and setup.live.is_live and setup.isVisible():  # otherwise it is read when it next shows
        held, shown = unit.memory.setup, setup.document.values
        assert {at: (held[at], shown[at]) for at in shown if at in held and held[at] != shown[at]} == {}


def _proteus1_stored(unit):
    presets = {("preset", number): preset for number, preset in unit.presets.items()}
    return presets | {("map", None): unit.program_map, ("tuning", None): unit.tuning}


def _proteus1_others(unit):
    user = unit.hardware.user
    return b"".join(unit.presets[user[9 + n]].to_patch(user[n]).data for n in range(4))


async def _proteus1_agrees(ui, unit):
    await _take_offers(ui)
    following = ui.window.pages.first_page.sync
    assert following.is_settled
    if not _has_declined(ui):
        assert unit.sounding == following.heard


def _dp4_stored(unit):
    return {(type.kind, number): each for type, bank in unit.store.ram.items() for number, each in enumerate(bank)}


def _dp4_others(unit):
    return b"".join(dp4_dumps.preset_patch(bank[9 + n], n, 0).data for bank in unit.store.ram.values() for n in (0, 1))


async def _dp4_agrees(ui, unit):
    ui.window.pages.show_page("Effects")
    await ui.pause(10)
    await _take_offers(ui)
    page, store = ui.window.pages.first_page, unit.store
    live, model = page.document.live, page.document
    if page.sync.instead:
        assert page.sync.refusal(model.shown), "the unit plays something else, and nothing says why"
    elif "Send It Now" not in str([each.actions for each in ui.window.services.notices.standing.values()]):
        units = enumerate(model.placed(model.shown).units)
        edited = {
            (there, n): value
            for own, there in units
            for n, value in model.layouts.unit_values(model.shown, own).items()
        }
        assert [at for at, value in edited.items() if value != store.value(*at)] == []
        assert model.is_heard
    assert live.preset == store.edit_buffer
    shown = {(group, n): live.value((group, n)) for group in range(4) for n in range(40)}
    # Of a value in a preset that it has loaded, the virtual unit has only the low byte.
    assert [at for at, value in shown.items() if value is not None and (value - store.value(*at)) % 256] == []


@cache
def _new_console():
    unit, libraries = VirtualConsole(), [kind for kind in kinds.KINDS if kind.is_titled]
    held = {(kind.key, number): unit.holds(kind, number) for kind in libraries for number in range(128)}
    return {place: record for place, record in held.items() if record and not record.is_empty}


def _yamaha_stored(unit):
    written = {(kind.key, number): record for (kind, number), record in unit._stored.items()}
    return _new_console() | {place: record for place, record in written.items() if place in _new_console()}


def _yamaha_others(unit):
    return b"".join(each for n in (1, 2, 3) for each in unit.holds(kinds.SCENE, n % 3 + 1).at(n, 0).messages())


async def _has_no_edit_buffer(_ui, _unit):
    pass


RIGS = {
    "proteus2000": Rig(
        ("proteus2000", "audity2000", "xl7"),
        Proteus2000,
        _proteus2000_stored,
        lambda _unit: b"".join(PresetDump(demo_preset(40 + n), Slot(n)).encode() for n in range(4)),
        _proteus2000_agrees,
    ),
    "proteus1": Rig(
        ("proteus1", "proteus2", "proteus3"), Proteus1, _proteus1_stored, _proteus1_others, _proteus1_agrees
    ),
    "dp4": Rig(("dp4",), lambda _model, patches=(): DP4(patches), _dp4_stored, _dp4_others, _dp4_agrees),
    "yamaha": Rig(("dm1000",), VirtualConsole, _yamaha_stored, _yamaha_others, _has_no_edit_buffer),
}
