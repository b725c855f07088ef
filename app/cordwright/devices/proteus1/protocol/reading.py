"""Finding the patches in a run of messages."""

from collections.abc import Iterable, Iterator

from cordwright.devices.proteus1.protocol import messages
from cordwright.devices.proteus1.protocol.messages import FAMILY, FORMS, Command, decode_words
from cordwright.devices.proteus1.protocol.records import TITLES, is_channel_mix, name_in
from cordwright.devices.proteus1.tables.preset import PRESET
from cordwright.devices.proteus1.tables.settings import BASIC_CHANNEL, CHANNEL
from cordwright.midi.framing import Frame
from cordwright.model.patch import Damage, Patch

_KINDS: dict[int | None, str] = {Command.PRESET: "preset", Command.MAP: "map", Command.TUNING: "tuning"}
_NUMBER, _NAME, _LINKS = slice(5, 7), slice(7, 31), slice(31, 37)


class FromStandard(Patch):
    """A preset whose links are known to be a standard unit's numbers."""

    __slots__ = ()


class FromXr(Patch):
    """A preset whose links are known to be an XR's numbers."""

    __slots__ = ()


def is_from_xr(patch: Patch) -> bool:
    return isinstance(patch, FromXr) or max(patch.number or 0, *decode_words(patch.data[_LINKS])) >= 256


def read_patches(frames: Iterable[Frame]) -> Iterator[Patch | Damage]:
    found = list(_read(frames))
    presets = [each for each in found if isinstance(each, Patch) and each.kind == "preset"]
    origin = _origin(presets)
    for each in found:
        yield origin(*each) if isinstance(each, Patch) and each.kind == "preset" else each


def _origin(presets: list[Patch]) -> type[Patch]:
    """Only a file that is laid out as a unit sends it is believed: one that was put together may be mixed."""
    numbers = [each.number for each in presets]
    if any(map(is_from_xr, presets)):
        return FromXr if numbers[:256] == list(range(256)) and len(set(numbers)) == len(numbers) else Patch
    return FromStandard if numbers == list(range(64, 128)) else Patch


def _read(frames: Iterable[Frame]) -> Iterator[Patch | Damage]:
    run: list[Frame] = []
    for frame in frames:
        message, command = frame.message, messages.command_of(frame.message)
        if run and (command in _KINDS or (command == Command.PARAMETER and message[3] != run[0].message[3])):
            yield from _split(run)
            run = []
        if fault := messages.fault_in(message):
            yield Damage(frame.start, _title(message), fault)
        elif command == Command.PARAMETER:
            run.append(frame)
        elif command == Command.PRESET:
            number, name = decode_words(message[_NUMBER])[0], name_in(decode_words(message[_NAME]))
            yield Patch(FAMILY, "preset", number, name, message, ((frame.start, frame.end),))
        elif command in _KINDS:
            yield _patch(_KINDS[command], [frame])
    yield from _split(run)


def _title(message: bytes) -> str:
    command, whole = messages.command_of(message), message.removesuffix(b"\xf7")
    if command == Command.PRESET and (number := decode_words(whole[_NUMBER])):
        return f'Proteus/1 preset {number[0]} "{name_in(decode_words(whole[_NAME]))}"'
    return f"Proteus/1 {FORMS[command].title.lower() if command in FORMS else 'message'}"


def _patch(kind: str, frames: list[Frame]) -> Patch:
    data, spans = b"".join(frame.message for frame in frames), tuple((frame.start, frame.end) for frame in frames)
    return Patch(FAMILY, kind, None, TITLES[kind], data, spans)


def _ids(frames: list[Frame]) -> list[int]:
    return [id for frame in frames for id in decode_words(frame.message[5:-1])[::2]]


def _split(run: list[Frame]) -> Iterator[Patch]:
    """Parameter messages that follow each other are one patch, but a channel mix at their end is another."""
    cut = len(run)
    for index in reversed(range(len(run))):
        ids = _ids([run[index]])
        if not set(ids) <= {BASIC_CHANNEL, *CHANNEL.ids}:
            break
        if ids[0] == BASIC_CHANNEL:
            cut = index
    if not is_channel_mix(_ids(run[cut:])):
        cut = len(run)
    if run[:cut]:
        yield _patch("edits" if all(id in PRESET for id in _ids(run[:cut])) else "settings", run[:cut])
    if run[cut:]:
        yield _patch("channels", run[cut:])
