"""Awkward racks of the Proteus 2000 family, and all that their units hold."""

from functools import cache, lru_cache

from cordwright.devices.proteus2000 import banks, patch_values
from cordwright.devices.proteus2000.driver import DRIVER
from cordwright.devices.proteus2000.limits import LimitBook
from cordwright.devices.proteus2000.protocol import codec, generic
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.reading import SEQUENCES, decode_preset, decode_setup
from cordwright.devices.proteus2000.protocol.sequence import Sequence
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables.patterns import PATTERN_SELECT, STEP_SELECT
from cordwright.devices.proteus2000.tables.setup import CHANNEL_VOLUME, DEVICE_ID, SETUP_NUMBER, VIEW_ANGLE
from cordwright.devices.proteus2000.virtual import data_commands, demo, editing, memory
from cordwright.devices.proteus2000.virtual.models import VirtualModel
from cordwright.model.footprint import Area, StoredSlot
from cordwright.model.parameter import Address
from cordwright_ui.families.proteus2000 import commands
from cordwright_ui.families.proteus2000.panel import chooser
from cordwright_ui.families.proteus2000.setup import arps, setup_page, tuning
from tests.footprint.subject import Item, Rack, Subject

PRESETS, ARPS, TUNINGS, SETUPS, SEQUENCE_SLOTS = 8, 8, 2, 3, 3
EDIT_BUFFER, SETUP, LOOSE = Item(Area.EDIT_BUFFER), Item(Area.SETTINGS, "setup"), Item(Area.SETTINGS, "loose values")
UNSAVED_SEQUENCE = Item(Area.UNSAVED_SEQUENCE)
ID, ANGLE = Item(Area.NOTHING, "device ID"), Item(Area.CONTROLS, "view angle")
_SELECTORS = (editing.CHANNEL_SELECT, editing.PRESET_SELECT, editing.LAYER_SELECT, PATTERN_SELECT, STEP_SELECT)
_EDIT, _PRESET_DUMP, _ARP_DUMP, _MAP_DUMP, _SETUP_DUMP, _GENERIC_DUMP = 0x01, 0x10, 0x18, 0x16, 0x1C, 0x61

_PURE = {
    where: lru_cache(512)(getattr(*where))
    for where in ((demo, "demo_arp"), (VirtualModel, "new_setup"), (codec, "decode"), (generic, "places_in"))
}
"""Slow functions whose results can be remembered."""


def slot(kind, number=0, name=""):
    return Item(StoredSlot(kind, number), name)


def bare(setup):
    """Without what says where it is rather than how it sounds."""
    return setup.with_values({at: 0 for at in map(Address, (DEVICE_ID, SETUP_NUMBER)) if at in setup})


def _is_in(setup, master):
    return bare(setup.with_values({at: master[at] for at in setup})) == setup


def _loose(values):
    return {at: value for at, value in values.items() if at.id != VIEW_ANGLE}


def content(patch):
    """As ``state`` has it."""
    if patch.kind == "preset":
        return decode_preset(patch.data).preset
    if patch.kind in SEQUENCES:
        return patch.name, Sequence.of(patch).file
    if patch.kind == "setup":
        return bare(decode_setup(patch.data))
    return patch_values.values_of(patch) if patch.kind == "master" else _unnumbered(patch_values.contents(patch)[0])


def _unnumbered(held):
    if isinstance(held, m.ArpDump):
        return held.but(number=0, rom=0)
    return held if isinstance(held, m.ProgramMap) else tuple(held.pitches)


@cache
def _demo_names():
    return demo.preset_names()[: 2 * PRESETS]


def _read_a_few_limits(book, client, read=LimitBook.read):
    del book._queue[5:]
    return read(book, client)


def sequence(kind, number, title):
    """Of two packets, the first of them long."""
    return Sequence(kind, number, title, f"MThd {kind} {title}".encode().ljust(140, b"\xa5"))


def _unit(chance, model, device, quirks=()):
    """No two things in it are alike, so that a copy of one cannot pass for a copy of another."""
    unit = DRIVER.virtual(model, (), quirks, device)
    held, buffer = unit.memory, unit.memory.edit_buffer
    for number in range(PRESETS):
        held.write(number, held.preset(m.Slot(number)).with_name(f"usr:Own {device}.{number}"))
    if "unsaved" not in quirks:
        held.reload_edit_buffer()
    assert "unsaved" not in quirks or held.edit_buffer == buffer
    held.loose |= dict.fromkeys(chance.sample(sorted(held.loose), len(held.loose) // 8), 1)
    for number in range(SETUPS):
        held.setups[number] = held.stored_setup(number).with_values({Address(CHANNEL_VOLUME, 3): 10 + number})
        held.setups_loose[number] = _loose(held.model.loose_values())
        held.setups_loose[number] |= dict.fromkeys(sorted(held.setups_loose[number])[number : number + 1], 1)
    if unit.sequences:
        unit.sequences.slots.clear()
        for kind, number in (("pattern", 0), ("pattern", 1), ("song", 0)):
            unit.sequences.store(sequence(kind, number, f"Own {device}.{number}"))
    held.tunings = [each.with_pitches({60: each.pitches[60] + 256 * (1 + each.number)}) for each in held.tunings]
    return unit


class Proteus2000(Subject):
    key = "proteus2000"
    can_refuse = True

    def shrink(self, monkeypatch):
        """The window also asks for the limits of a few parameters, not hundreds, among which trouble would be lost."""
        monkeypatch.setattr(LimitBook, "read", _read_a_few_limits)
        for (owner, name), remembering in _PURE.items():
            monkeypatch.setattr(owner, name, remembering)
        names = _demo_names()
        monkeypatch.setattr(demo, "preset_names", lambda: names)
        for module in (memory, editing, data_commands, banks, "unit"):
            where = f"cordwright.devices.proteus2000.virtual.{module}" if module == "unit" else module.__name__
            for name, size in {"USER_PRESETS": PRESETS, "USER_PATTERNS": ARPS, "USER_TUNINGS": TUNINGS}.items():
                monkeypatch.setattr(f"{where}.{name}", size, raising=False)
        # The pages are named too: one that was first imported during the test would keep the small sizes for good.
        few_arps, few_tunings = banks.ARPS._replace(size=ARPS), banks.TUNINGS._replace(size=TUNINGS)
        for module in (banks, arps, commands, setup_page):
            monkeypatch.setattr(module, "ARPS", few_arps)
        for module in (banks, tuning):
            monkeypatch.setattr(module, "TUNINGS", few_tunings)
        for name in ("PATTERNS", "SONGS"):
            monkeypatch.setattr(banks, name, getattr(banks, name)._replace(size=SEQUENCE_SLOTS))
        monkeypatch.setattr(chooser, "_BANKS", {bank.kind: bank for bank in (banks.PATTERNS, banks.SONGS)})
        for module in (models, memory, setup_page):
            monkeypatch.setattr(module, "stored_setups", lambda _member: SETUPS)

    def rack(self, chance, needs):
        """``needs`` may hold a model, quirks, "alone" or "crowded", and "no NAME" to rule a quirk out."""
        model = next((each for each in DRIVER.models if each in needs), None) or chance.choice([*DRIVER.models])
        device, other = chance.sample([0, 1, 2, 5], 2)
        is_alone = "alone" in needs or ("crowded" not in needs and chance.random() < 0.25)
        offered = {
            "unsaved": 0.8, "selectors": 0.7, "guards-setup": 0.5, "deaf-after-dump": 0.3, "too-fast": 0.3, "wait": 0.2,
            f"basic-channel={chance.choice([5, 16] if model == 'audity2000' else [5, 17])}": 0.7,
            f"setups-id={other}": 0.6, f"packet-delay={chance.choice([300, 1200])}": 0.25,
        }  # fmt: skip
        if model == "xl7":
            offered |= {"silent-slots": 0.5, "no-handshakes": 0.3, f"request-form={chance.choice([2, 3])}": 0.3}
        given = sorted(each for each in needs if each.partition("=")[0] in DRIVER.quirks)
        settled = {each.removeprefix("no ").partition("=")[0] for each in needs}
        drawn = [each for each, share in offered.items() if chance.random() < share]
        quirks = given + [each for each in drawn if each.partition("=")[0] not in settled]
        neighbours = [] if is_alone else [_unit(chance, chance.choice([model, "proteus2000"]), other, ["unsaved"])]
        return Rack(_unit(chance, model, device, quirks), neighbours, is_alone, quirks)

    def bystander(self, chance):
        return _unit(chance, "proteus2000", chance.choice([0, 1]), ["unsaved", "selectors"])

    def state(self, unit):
        held = unit.memory
        state = {slot("preset", number): held.preset(m.Slot(number)) for number in {*range(PRESETS), *held._user}}
        state |= {slot("arp", number): _unnumbered(held.arp(m.Slot(number))) for number in range(ARPS)}
        state |= {slot("tuning", number): _unnumbered(each) for number, each in enumerate(held.tunings)}
        for number in range(SETUPS):
            state[slot("setup", number)] = bare(held.stored_setup(number))
            state[slot("setup", number, "loose values")] = dict(held.setups_loose[number])
        for place, each in unit.sequences.slots.items() if unit.sequences else ():
            state[slot(*place)] = each.title, each.file
        controls = {
            "selectors": dict(unit.editor.selectors),
            "selected setup": (held.selected_setup, held.setup.get(Address(SETUP_NUMBER))),
            "volume": unit.panel.volume,
            "display": unit.panel.overlay,
        }
        if sequencer := unit.panel.sequencer:
            controls["sequencer"] = (sequencer.pattern, sequencer.song, sequencer.is_playing, set(sequencer.muted))
            state[UNSAVED_SEQUENCE] = sequencer.takes
        return state | {
            slot("map"): held.program_map,
            EDIT_BUFFER: held.edit_buffer,
            SETUP: bare(held.setup),
            LOOSE: _loose(held.loose),
            ID: unit.device,
            ANGLE: held.loose[Address(VIEW_ANGLE)],
            **{Item(Area.CONTROLS, name): value for name, value in controls.items()},
        }

    def is_kept(self, item, before, after, copies):
        lost = before[item]
        if item == EDIT_BUFFER and any(lost == after[slot("preset", number)] for number in range(PRESETS)):
            return True
        masters = [content(each) for each in copies if each.kind == "master"]
        if item.name == "loose values":
            stored = [patch_values.values_of(each) for each in copies if each.kind == "setup"]
            return any(lost.items() <= each.items() for each in masters + stored)
        if item == SETUP and any(set(lost) <= each.keys() and _is_in(lost, each) for each in masters):
            return True
        kind = {EDIT_BUFFER: "preset", SETUP: "setup"}.get(item) or item.place.kind
        return any(content(each) == lost for each in copies if each.kind == kind)

    def is_address(self, message, position):
        if message[1] == 0x7E and message[3:5] == b"\x07\x01":  # a File Dump's header, up to the title
            return position <= message.rindex(b":")
        if message[1] == 0x7E and message[3] == 0x07:  # a request only looks, and a packet has a checksum
            return False
        if message[1] != 0x18:  # a universal message: its device, its kind and a tuning's number
            return position <= 5
        command = message[5]
        if position <= 5:
            return True
        if command == _EDIT:  # a count, then an ID and a value of two bytes each
            start = position - (position - 7) % 4
            return position == 6 or position - start < 2 or message[start] | message[start + 1] << 7 in _SELECTORS
        if command == _PRESET_DUMP:  # a header's slot, or a packet's number
            return position <= 8
        if command == _ARP_DUMP:
            return position <= 7
        if command == _SETUP_DUMP:  # the unit takes the device ID in it as its own
            flipped = bytearray(message)
            flipped[position] ^= 1
            return _device_in(bytes(flipped)) not in (None, _device_in(message))
        return command not in (_MAP_DUMP, _GENERIC_DUMP)  # the other commands hold nothing but addresses

    def refuse_next(self, unit):
        unit.quirks.refuse = 1


def _device_in(message):
    try:
        return decode_setup(message).get(Address(DEVICE_ID))
    except (ValueError, AssertionError):
        return None


SUBJECT = Proteus2000()
