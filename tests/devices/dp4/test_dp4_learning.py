"""CORDWRIGHT_SHUFFLES=0-63 runs the seeded tests on those seeds."""

import os

import pytest

from cordwright.devices.dp4 import layout_store
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import Layout, storable
from cordwright.devices.dp4.learning import learn
from cordwright.devices.dp4.preset import Type
from cordwright.devices.dp4.tables import UNKNOWN
from cordwright.devices.dp4.virtual.arrangement import layout
from cordwright.devices.dp4.virtual.quirks import Quirks
from cordwright.devices.dp4.virtual.unit import VirtualUnit
from cordwright.library import safety
from cordwright.midi.cable import Faults
from tests.devices.dp4.rig import connect


def seeds(usual):
    first, _, last = os.environ.get("CORDWRIGHT_SHUFFLES", usual).partition("-")
    return range(int(first), int(last or first) + 1)


def shuffled(seed, preset=0):
    unit = VirtualUnit(quirks=Quirks(shuffle=seed % 64))
    unit.store.load(unit.store.ram[Type.CONFIG][preset % 50])
    return unit


def everything_in(unit):
    store = unit.store
    return bytes(store.buffer), store.active, bytes(store.system), [[*bank] for bank in store.ram.values()]


def truth(seed, number):
    """But for the limits of a parameter that might be anything, which are not safe to try."""
    whole = layout(seed % 64, number)
    parameters = list(whole.parameters)
    for entry in (each for each in whole.listed.parameters if each.scale == UNKNOWN):
        if place := whole.places.get(entry.number):
            values = storable(place.width, place.is_signed)
            parameters[entry.number - 1] = place._replace(minimum=values[0], maximum=values[-1])
    return Layout(number, tuple(parameters))


def assert_exact(report, seed):
    assert report.learnt == [truth(seed, each.number) for each in report.learnt]
    stored = layout_store.for_firmware(Firmware(seed=seed % 64)).known
    assert all(stored[each.number] == each for each in report.learnt)


@pytest.mark.parametrize("seed", seeds("1-6"))
@pytest.mark.parametrize("faults", [{}, {"corrupt": 0.05}], ids=["clean", "spoilt"])
async def test_the_shuffled_layout_is_learnt_exactly_and_the_unit_is_as_it_was(seed, faults):
    rig = connect(unit=shuffled(seed, seed), faults=Faults(**faults, seed=seed))
    before = everything_in(rig.unit)
    report = await learn(rig.client, safety, again=True)
    assert {each.number for each in report.learnt} == set(rig.unit.store.edit_buffer.algorithms)
    assert_exact(report, seed)
    assert everything_in(rig.unit) == before
