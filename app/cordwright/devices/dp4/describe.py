"""Messages and status codes in words."""

from cordwright.devices.dp4 import codec
from cordwright.devices.dp4 import messages as m
from cordwright.devices.dp4.messages import Button, Code, Subject
from cordwright.devices.dp4.preset import Type

_STATUS_WORDS: dict[int, str] = {
    Code.DONE: "done",
    Code.TIMED_OUT: "the message stopped for over a second on its way",
    Code.NO_COMMAND: "the message ended before its command",
    Code.BUSY: "still busy with the command before",
    Code.TOO_SHORT: "the message ended too soon",
    Code.TOO_LONG: "the message went on past its end",
    Code.BAD_ARGUMENT: "there is no such unit, parameter or preset",
    Code.BAD_VALUE: "that parameter does not take that value",
    Code.BAD_BUTTON: "there is no such button",
    Code.BAD_TURN: "the knob cannot be turned that far at once",
    Code.NOT_LOADED: "the preset is stored, but not loaded, as it does not suit the present config",
}
_SUBJECTS = ("preset", "bank", "all presets", "system parameters", "all presets with system parameters", "edit buffer")
_MEMORIES: dict[int, str] = {m.Memory.ROM: "ROM ", m.Memory.INITIAL: "initial ROM "}
GROUP_NAMES = ("Unit A", "Unit B", "Unit C", "Unit D", "Config", "System")
BUTTON_NAMES: dict[int, str] = {
    **{button.value: button.name.capitalize() for button in Button},
    Button.LEFT: "Left arrow",
    Button.RIGHT: "Right arrow",
    Button.FOOT1: "Foot switch 1",
    Button.FOOT2: "Foot switch 2",
}


def status_words(code: int) -> str:
    return _STATUS_WORDS.get(code, f"status {code}, which its specification does not list")


def subject_words(subject: Subject, arguments: bytes) -> str:
    if subject > Subject.BANK or not arguments:
        return _SUBJECTS[subject]
    kind = Type(arguments[0] & 3).kind
    if subject == Subject.PRESET:
        return " ".join([kind, *(f"{number:02}" for number in arguments[1:])])
    return f"{_MEMORIES.get(arguments[0] >> 4, '')}{kind} bank"


def describe(data: bytes) -> str:
    match message := codec.decode(data):
        case m.ParameterChange(group, parameter, value):
            where = GROUP_NAMES[group] if group < len(GROUP_NAMES) else f"group {group}"
            return f"Parameter change: {where}, parameter {parameter} = {value}"
        case m.ButtonEvent(button, pressed):
            return f"Button: {BUTTON_NAMES.get(button, button)} {'down' if pressed else 'up'}"
        case m.Turn(clicks):
            return f"Knob: {clicks:+}"
        case m.Status(code):
            return f"Status: {status_words(code)}"
        case m.Request(subject, arguments):
            return f"Request: {subject_words(subject, arguments)}"
        case m.Dump(subject, arguments):
            name = f' "{message.presets()[0].name}"' if subject in (Subject.PRESET, Subject.EDIT_BUFFER) else ""
            return f"Dump: {subject_words(subject, arguments)}{name}"
        case m.Malformed(_, cause):
            return f"Damaged message: {cause}"
    return f"Unknown message, {len(data)} bytes"
