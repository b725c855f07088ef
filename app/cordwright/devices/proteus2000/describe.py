"""Messages in words, for the MIDI monitor."""

import re

from cordwright.devices.proteus2000.protocol import codec
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.words import checksum
from cordwright.devices.proteus2000.tables.models import rom_name
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.devices.proteus2000.tables.setup import SETUP

_SELECTORS = {129: "Channel select", 897: "Preset select", 898: "Layer select"}


def _parameter(id: int) -> str:
    known = PRESET.get(id) or SETUP.get(id)
    return f"{known.full_name if known else _SELECTORS.get(id, 'Parameter')} ({id})"


def _place(number: int, rom: int) -> str:
    return "the edit buffer" if number == -1 else f"{rom_name(rom)} {number}"


def _kind(kind: int) -> str:
    return m.NameKind(kind).name.lower() if 1 <= kind <= len(m.NameKind) else f"type {kind}"


def _loop(closed: bool) -> str:
    return "closed loop" if closed else "open loop"


def describe(data: bytes) -> str:
    match message := codec.decode(data):
        case m.ParameterEdit(values):
            return "Values: " + ", ".join(f"{_parameter(id)} = {value}" for id, value in values)
        case m.ParameterRequest(ids):
            return "Request values: " + ", ".join(map(_parameter, ids))
        case m.LimitsRequest(id):
            return f"Request limits of {_parameter(id)}"
        case m.LimitsReply(id, minimum, maximum, default, read_only):
            return f"Limits of {_parameter(id)}: {minimum} to {maximum}, default {default}" + ", read-only" * read_only
        case m.Configuration(user_presets, roms):
            return f"Configuration: {user_presets} user presets; " + ", ".join(rom_name(rom.id) for rom in roms)
        case m.NameRequest(kind, number, rom):
            return f"Request name of {_kind(kind)} {_place(number, rom)}"
        case m.NameReply(kind, number, rom, name):
            return f'Name of {_kind(kind)} {_place(number, rom)}: "{name.rstrip()}"'
        case m.PresetRequest(closed, number, rom):
            return f"Request preset from {_place(number, rom)}, {_loop(closed)}"
        case m.PresetHeader(closed, number, size, _, rom):
            return f"Preset header for {_place(number, rom)}: {size} bytes, {_loop(closed)}"
        case m.PresetPacket(_, number, content, given):
            wrong = given not in (checksum(content), 0x7F)
            return f"Preset packet {number}: {len(content)} bytes" + ", wrong checksum" * wrong
        case m.Ack(packet) | m.Nak(packet):
            return f"{type(message).__name__.upper()} {packet}"
        case m.Error(command, detail):
            return f"Error: command {command:02X}h failed for {detail}"
        case m.StationEvent(button, pressed):
            return f"Command Station button: {button.name.lower().replace('_', ' ')} {'down' if pressed else 'up'}"
        case m.Screen(_, _, _, characters):
            return "Display: " + re.sub(rb"[^ -~]", b"?", characters).decode()
        case m.Unknown(body) | m.Malformed(body):
            return f"{type(message).__name__} message, command {body[:1].hex().upper()}h"
    title = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", type(message).__name__).capitalize()
    details = [f"{name} {value}" for name, value in vars(message).items() if isinstance(value, int | str)]
    return ", ".join([title, *details])
