"""Messages in words, for the MIDI monitor."""

from cordwright.devices.proteus1.protocol import messages, replies
from cordwright.devices.proteus1.protocol.messages import BANK_CODES, FIRST_BANK_CODE, FORMS, Command, Message
from cordwright.devices.proteus1.protocol.records import Preset
from cordwright.devices.proteus1.tables.models import set_name
from cordwright.devices.proteus1.tables.settings import PARAMETERS


def _name(id: int) -> str:
    return PARAMETERS[id].full_name if id in PARAMETERS else f"parameter {id}"


def _setting(id: int, value: int) -> str:
    return f"{_name(id)} = {PARAMETERS[id].text(value) if id in PARAMETERS else value}"


def _detail(message: Message) -> str:
    match message.command:
        case Command.PRESET_REQUEST:
            code = message.words[0]
            if code in BANK_CODES:
                return f"presets {BANK_CODES[code][0]} to {BANK_CODES[code][-1]}"
            return f"bank {code - FIRST_BANK_CODE}" if code >= FIRST_BANK_CODE else f"{code:03}"
        case Command.PRESET:
            return f'{message.words[0]:03} "{Preset(message.words[1:]).name}"'
        case Command.PARAMETER_REQUEST:
            return _name(message.words[0])
        case Command.PARAMETER:
            return ", ".join(_setting(*pair) for pair in message.pairs)
        case Command.VERSION:
            is_xr, firmware = replies.Version.of(message)
            return f"{'XR' if is_xr else 'standard'}, firmware {firmware}"
        case Command.CONFIGURATION:
            count, sets = replies.Configuration.of(message)
            return ", ".join([f"{count} presets", *map(set_name, sets)])
        case Command.INSTRUMENT_LIST | Command.PRESET_LIST:
            return f"{len(message.entries)} names"
    return ""


def describe(data: bytes) -> str:
    command = messages.command_of(data)
    title = FORMS[command].title if command in FORMS else "Unknown Proteus/1 message"
    detail = _detail(message) if (message := messages.decode(data)) else f"damaged, as {messages.fault_in(data)}"
    return f"{title}: {detail}" if detail else title
