from hypothesis import given
from hypothesis import strategies as st

from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.devices.registry import FAMILIES
from cordwright.library.arranging import follow_links, inserted, moved, swapped
from cordwright.model.parameter import Address


def test_move_swap_and_insert():
    assert "".join(moved("abcdef", [0, 2], 5)) == "bdeacf"
    assert "".join(swapped("abcdef", [0, 2], 4)) == "ebfdac"
    assert "".join(inserted("ab.d.f", "XY", 1, lambda each: each == ".")) == "aXYbdf"
    assert "".join(inserted("abcd", "X", 1, lambda _: False)) == "aXbc"


@given(st.sets(st.integers(0, 11), min_size=1).map(sorted), st.integers(0, 12))
def test_moving_and_swapping_lose_nothing(rows, place):
    things, onto = list(range(12)), min(place, 12 - len(rows))
    assert sorted(moved(things, rows, place)) == sorted(swapped(things, rows, onto)) == things
    assert swapped(things, rows, onto)[onto : onto + len(rows)] == rows


def linking(first, second=-1, rom=0):
    values = {Address(1281): first, Address(1290): second, Address(1299): rom}
    return preset_patch(PresetDump(demo_preset(0).with_values(values)))


def test_links_follow_their_presets_and_those_that_cannot_are_named():
    homes = {
        0: ("unit", 0),
        1: ("unit", 2),
        2: ("unit", 1),
        3: ("file", 8),
        4: ("file", 9),
        5: ("unit", 0),
        6: ("unit", 6),
    }
    patches = {0: linking(1, 3), 1: linking(0), 3: linking(9, 7), 6: linking(1, rom=4)}
    followed, broken = follow_links(homes, patches, "unit")
    assert {slot: FAMILIES["proteus2000"].links(patch) for slot, patch in followed.items()} == {0: (2, 3), 3: (4, 7)}
    assert [(line[:3], line.split("slot ")[1][:3]) for line in broken] == [("000", "003"), ("003", "007")]
