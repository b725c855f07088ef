"""Setups, arp patterns, the program map and tunings, each as values by address.

A change is written into the patch's own bytes, so all that has no address stays as it is.
"""

from collections.abc import Mapping

from cordwright.devices.proteus2000.protocol import codec, generic, reading
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.setup import NAME_IDS
from cordwright.devices.proteus2000.protocol.tuning import HIGHEST_PITCH, STEPS_IN_A_SEMITONE, Tuning
from cordwright.devices.proteus2000.protocol.words import decode_words, encode_words
from cordwright.devices.proteus2000.tables import patterns as table
from cordwright.midi.framing import find_sysex
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch

Values = Mapping[Address, int]
_TENTHS_IN_A_SEMITONE = 1000
NAME_LENGTHS = {"setup": 16, "master": 16, "arp": 12, "tuning": 16, "pattern": 16, "song": 16}


def patch_of(*messages: m.Message | Tuning, device: int = 0) -> Patch:
    data = b"".join(
        each.encode(device) if isinstance(each, Tuning) else codec.encode(each, device) for each in messages
    )
    found = next(reading.read_patches(find_sysex(data)), None)
    if not isinstance(found, Patch):
        raise ValueError("not a whole object")
    return found._replace(spans=())


def contents(patch: Patch) -> list[m.Message | Tuning]:
    decoded = (Tuning.decode(frame.message) or codec.decode(frame.message) for frame in find_sysex(patch.data))
    return [each for each in decoded if each is not None]


def _step_addresses(arp: m.ArpDump) -> list[Address]:
    return [Address(table.KEY_OFFSET + n, step) for step in range(arp.steps) for n in range(arp.values_per_step)]


def _end_step(arp: m.ArpDump, values: Values) -> int | None:
    return next((step for step in range(arp.steps) if values.get(Address(table.KEY_OFFSET, step)) == table.END), None)


def _loop_point_after(arp: m.ArpDump, old: Values, new: Values) -> int:
    """E-MU's patterns have it on the End step or just after, or on the last step if there is no End."""
    was, end, last = _end_step(arp, old), _end_step(arp, new), arp.steps - 1
    if end == was:
        return arp.loop_point
    return last if end is None else min(last, end + (was is not None and arp.loop_point == was + 1))


def master_in(patch: Patch) -> Patch | None:
    """The master data that goes with a stored setup, for its triggers and knobs."""
    master = next((each for each in contents(patch)[1:] if isinstance(each, m.GenericDump)), None)
    return patch_of(master, device=device_of(patch)) if master else None


def stored_setup(setup: Patch, master: Patch | None, number: int, device: int) -> Patch:
    messages = (contents(each)[0] for each in (setup, master) if each)
    return patch_of(*messages, reading.storing(number), device=device)


def values_of(patch: Patch) -> dict[Address, int]:
    match first := contents(patch)[0]:
        case m.SetupDump():
            setup = reading.decode_setup(patch.data)
            values = setup.as_dict()
            return values | values_of(master) | values if (master := master_in(patch)) else values
        case m.GenericDump():
            return {address: first.words[place] for address, place in (generic.places_in(first) or {}).items()}
        case m.ArpDump():
            steps = dict(zip(_step_addresses(first), decode_words(first.data), strict=True))
            return {Address(table.LOOP_POINT): first.loop_point} | steps
        case m.ProgramMap(presets, roms):
            columns = {table.MAP_PRESET: presets, table.MAP_ROM: roms}
            return {
                Address(id, program): value for id, column in columns.items() for program, value in enumerate(column)
            }
        case Tuning():
            offsets = (pitch / STEPS_IN_A_SEMITONE - key for key, pitch in enumerate(first.pitches))
            return {
                Address(table.KEY_CENTS, key): round(each * _TENTHS_IN_A_SEMITONE) for key, each in enumerate(offsets)
            }
    return {}


def with_values(patch: Patch, changes: Values) -> Patch:
    """Addresses that the patch lacks are passed over."""
    old, (first, *rest) = values_of(patch), contents(patch)
    given, changes = changes, {address: value for address, value in changes.items() if old.get(address, value) != value}
    values = old | changes
    match first:
        case _ if not changes:
            return patch
        case m.SetupDump():
            setup = reading.decode_setup(patch.data)
            first = setup.with_values({at: value for at, value in changes.items() if at in setup}).to_dump()
            if master := master_in(patch):
                rest[0] = contents(with_values(master, changes))[0]
        case m.GenericDump():
            by_place = {place: values[address] for address, place in (generic.places_in(first) or {}).items()}
            first = first.but(words=tuple(by_place.get(place, word) for place, word in enumerate(first.words)))
        case m.ArpDump():
            data = encode_words(values[address] for address in _step_addresses(first))
            loop_point = given.get(Address(table.LOOP_POINT), _loop_point_after(first, old, values))
            first = first.but(data=data, loop_point=loop_point)
        case m.ProgramMap():
            presets, roms = (tuple(values[Address(id, n)] for n in range(table.PROGRAMS)) for id in table.MAP)
            first = m.ProgramMap(presets, roms)
        case Tuning():
            semitones = {key or 0: (key or 0) + tenths / _TENTHS_IN_A_SEMITONE for (_, key), tenths in changes.items()}
            first = first.with_pitches({key: pitch_of(each) for key, each in semitones.items()})
    return patch_of(first, *rest, device=device_of(patch))


def pitch_of(semitones: float) -> int:
    return max(0, min(HIGHEST_PITCH, round(semitones * STEPS_IN_A_SEMITONE)))


def device_of(patch: Patch) -> int:
    return patch.data[2] if patch.kind == "tuning" else codec.device_of(patch.data)


def renamed(patch: Patch, name: str) -> Patch:
    match first := contents(patch)[0]:
        case m.ArpDump():
            return patch_of(first.but(name=name[:12].ljust(12)), device=device_of(patch))
        case Tuning():
            return patch_of(first._replace(name=name), device=device_of(patch))
    return with_values(patch, dict(zip(map(Address, NAME_IDS), name.ljust(16).encode(), strict=False)))


def numbered(patch: Patch, number: int | None, device: int | None = None) -> Patch:
    """For a user slot. A setup without a number is the current one, whose triggers and knobs are a patch apart."""
    device = device_of(patch) if device is None else device
    match first := contents(patch)[0]:
        case m.SetupDump() if number is not None:
            return stored_setup(patch, master_in(patch), number, device)
        case m.ArpDump():
            first = first.but(number=number or 0, rom=m.USER_ROM)
        case Tuning():
            first = first._replace(number=(number or 0) % 128)
    return patch_of(first, device=device)


def blank_arp(number: int = 0) -> m.ArpDump:
    steps = [[0 if step < 4 else table.END, 0, 4, 0] for step in range(table.STEPS)]
    return m.ArpDump(
        number, table.STEPS, 4, 4, "untitled".ljust(12), encode_words(v for step in steps for v in step), 0
    )


def blank_map() -> m.ProgramMap:
    return m.ProgramMap(tuple(range(table.PROGRAMS)), (m.USER_ROM,) * table.PROGRAMS)
