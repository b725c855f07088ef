"""Presets for the tests of the tools that make new ones."""

import math
import random
from functools import cache

from hypothesis import strategies as st

import cordwright
from cordwright.devices.registry import ANATOMIES, FAMILIES
from cordwright.library.files import read_path
from cordwright.midi.framing import find_sysex
from cordwright.model.parameter import Address
from cordwright.scripting.sound import patches_of

P2K, P1 = ANATOMIES["proteus2000"], ANATOMIES["proteus1"]
KNOB_A, KNOB_B, INSTRUMENT, ROM, VOLUME, FILTER, FREQUENCY, Q = 915, 916, 1409, 1439, 1410, 1537, 1538, 1539
MOD_WHEEL, MIDI_A, LFO_1, LFO_2 = 17, 20, 96, 104
TO_PITCH, TO_FREQUENCY, TO_VOLUME, TO_PAN, TO_CORD_1 = 48, 56, 64, 65, 168


def preset(*layers, common=None):
    """A Proteus 2000 preset. Each layer is values by ID; it has an instrument unless they say otherwise."""
    values = {Address(id): value for id, value in (common or {}).items()}
    for n, layer in enumerate(layers):
        values |= {Address(id, n): value for id, value in ({INSTRUMENT: 10, ROM: 4} | layer).items()}
    return P2K.with_values(P2K.blank(), values)


def classic(values):
    return P1.with_values(P1.blank(), {Address(id): value for id, value in ({23: 5} | values).items()})


def cords(*listed):
    return {1921 + 3 * n + offset: value for n, cord in enumerate(listed) for offset, value in enumerate(cord)}


def layer_of(patch, layer=0):
    return {at.id: value for at, value in ANATOMIES[patch.family].values(patch).items() if at.part == layer}


def cords_of(patch, count):
    values = layer_of(patch)
    return [tuple(values[1921 + 3 * n + offset] for offset in range(3)) for n in range(count)]


def decibels(patch):
    anatomy = ANATOMIES[patch.family]
    values = anatomy.values(patch)
    return 10 * math.log10(1e-12 + sum(anatomy.level(values, n) ** 2 for n in range(len(anatomy.layers))))


@cache
def demo(family):
    return patches_of(cordwright.demo_sounds(family))


@cache
def real(corpus, family):
    found = {each.data: each for file in read_path(corpus.parent / family) for each in file.filled}
    return [found[data] for data in sorted(found) if found[data].kind == "preset"]


def scrambled(family, seed):
    """Every value drawn from its table, apart from a few that lie outside it, as some do in factory presets."""
    anatomy, chance, patch = ANATOMIES[family], random.Random(seed), demo(family)[0]
    values = {}
    for at in anatomy.values(patch):
        if (row := anatomy.table.get(at.id)) and at not in anatomy.name_addresses:
            inside = chance.choice(row.options).value if row.options else chance.randint(row.minimum, row.maximum)
            values[at] = chance.choice((row.minimum - 7, 300)) if chance.random() < 0.02 else inside
    return anatomy.with_values(patch, values | {anatomy.layers[0].instrument[0]: 3})


def presets(family):
    return st.one_of(
        st.integers(0, 63).map(lambda n: demo(family)[n]), st.integers(0, 10**6).map(lambda n: scrambled(family, n))
    )


def groups(least, most):
    return st.sampled_from(list(ANATOMIES)).flatmap(lambda key: st.lists(presets(key), min_size=least, max_size=most))


def assert_valid(patch):
    """It is read back as one whole preset with no damage."""
    (read,) = FAMILIES[patch.family].read(find_sysex(patch.data))
    assert (read.kind, read.name, read.data) == ("preset", patch.name, patch.data)
