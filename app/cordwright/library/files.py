"""The patches in users' files, whatever the family."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from cordwright import storage
from cordwright.devices.registry import FAMILIES, family_of
from cordwright.formats.containers import Stream, streams
from cordwright.formats.other_files import other_kind_of_file
from cordwright.formats.text_dumps.checked import BREAK, Checked
from cordwright.library.other_sysex import in_words
from cordwright.midi.framing import Frame, find_headless, find_sysex
from cordwright.model.patch import FROM_EDIT_BUFFER, Damage, Patch, in_quotes

_BEYOND_CHANCE = 32
"""Random bytes almost never make a message as long as this."""
_LONGEST_MENTION = 6
"""A sentence may quote how messages begin."""
_GAP = "rows are missing or out of order"
_ASK_FOR_SYX = "Ask for the dump as a .syx file, or as plain hex from F0 to F7."


@dataclass
class Contents:
    """What one file, or one member of a zip, holds."""

    source: str
    patches: list[Patch] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    remark: str = ""
    """What it holds instead, when there is nothing for us."""
    path: Path | None = None
    """Set for a plain SysEx file, in which a patch can be replaced."""
    _stream: Stream | None = field(default=None, repr=False, compare=False)

    @property
    def left_out(self) -> str:
        """What it holds beside its patches; empty if nothing."""
        if not self.patches or (stream := self._stream) is None:
            return ""
        starts = {start for patch in self.patches for start, _ in patch.spans}
        others = [frame for frame in _real_messages(stream, list(find_sysex(stream.data))) if frame.start not in starts]
        # A damaged patch has been named already.
        words = in_words(frame.message for frame in others if not (self.problems and family_of(frame.message)))
        return "; ".join(
            filter(None, (words, "rows of numbers in a layout that is not clear" * stream.has_unread_numbers))
        )

    @property
    def filled(self) -> list[Patch]:
        """Without those that only say that a slot is empty."""
        return [patch for patch in self.patches if not FAMILIES[patch.family].is_empty(patch)]


def read_path(path: Path) -> Iterator[Contents]:
    is_empty = True
    for stream in streams(path, _check):
        is_empty = False
        yield _read(stream) if isinstance(stream, Stream) else Contents(str(path), problems=[str(stream)])
    if is_empty:
        yield Contents(str(path), remark=f"{path} has no files in it.")


def count_patches(path: Path) -> int:
    return sum(len(contents.patches) for contents in read_path(path))


def _found_in(frames: list[Frame]) -> Iterator[Patch | Damage]:
    """Most files are of one family, so the later ones are seldom asked, or even imported."""
    for key in FAMILIES:
        if frames:
            family, owned, others = FAMILIES[key], list[Frame](), list[Frame]()
            for frame in frames:
                (owned if family.owns(frame.message) else others).append(frame)
            yield from family.read(owned)
            frames = others


def _without_a_start(data: bytes, frames: list[Frame]) -> Iterator[Damage]:
    """A patch of several messages misses a lost one. A patch of one message would go without a word."""
    for frame in find_headless(data, frames):
        for patch in (each for each in _found_in([frame]) if isinstance(each, Patch)):
            yield Damage(frame.start, f"{patch.kind} {in_quotes(patch.name)}", "the F0 that should begin it is missing")


def found_in_bytes(data: bytes, frames: list[Frame]) -> list[Patch | Damage]:
    """``frames`` are those of ``data``."""
    return [*_found_in(frames), *_without_a_start(data, frames)]


def _found_in_text(data: bytes, frames: list[Frame]) -> list[Patch | Damage]:
    """A family cannot miss what fell wholly into a gap."""
    found = [
        Damage(each.spans[0][0], f"{each.kind} {in_quotes(each.name)}", _GAP)
        if isinstance(each, Patch) and data.find(BREAK, each.spans[0][0], each.spans[-1][1]) >= 0
        else each
        for each in found_in_bytes(data, frames)
    ]
    if found and all(isinstance(each, Patch) for each in found):
        cut = (each.start for each in frames if each.message[-1] != 0xF7 and len(each.message) > _LONGEST_MENTION)
        if (position := next(cut, data.find(BREAK))) >= 0:
            found.append(Damage(position, "a part", _GAP))
    return found


def _check(data: bytes) -> Checked:
    found = _found_in_text(data, list(find_sysex(data)))
    patches = [each for each in found if isinstance(each, Patch)]
    samples = {(each.family, each.kind): each for each in patches}
    lax = {kind for kind, sample in samples.items() if _passes_when_longer(sample)}
    unprotected = frozenset(each.data for each in patches if (each.family, each.kind) in lax)
    return Checked(frozenset(each.data for each in patches), len(found) > len(patches), unprotected)


def _passes_when_longer(patch: Patch) -> bool:
    longer = patch.data.replace(b"\xf7", b"\0\0\xf7")
    return any(isinstance(each, Patch) for each in _found_in(list(find_sysex(longer))))


def _as_a_sequence(stream: Stream) -> Patch | Damage | None:
    name = stream.source.replace(os.sep, "/").rpartition("/")[2]
    for family in FAMILIES.values() if stream.midi_file else ():
        if found := family.read_midi_file(name, stream.midi_file):
            return found
    return None


def _read(stream: Stream) -> Contents:
    frames = list(find_sysex(stream.data))
    found = (_found_in_text if stream.container == "text" else found_in_bytes)(stream.data, frames)
    patches = sorted((each for each in found if isinstance(each, Patch)), key=lambda patch: patch.spans[0])
    match _as_a_sequence(stream):
        case Patch() as sequence if not found:
            return Contents(stream.source, [sequence])
        case Patch() as sequence if sequence.number != FROM_EDIT_BUFFER:  # its name says that it is more than its dumps
            patches.insert(0, sequence)
        case Damage(_, what, cause) if not found:
            return Contents(
                stream.source, problems=[f"{stream.source}: {what} is damaged: {cause}. Look for a better copy."]
            )
    if not patches and (kind := other_kind_of_file(stream.data)):
        return Contents(
            stream.source, remark=f"{stream.source} is not a SysEx file: it is {kind}, with no SysEx in it."
        )
    problems = [_problem(stream, each) for each in found if isinstance(each, Damage)]
    remark = "" if found else f"{stream.source} holds no sounds that Cordwright reads: {_instead(stream, frames)}"
    is_all_used = len(frames) == len({span for patch in patches for span in patch.spans})
    rest = None if is_all_used and not stream.has_unread_numbers else stream
    return Contents(stream.source, patches, problems, remark, stream.path, rest)


def _problem(stream: Stream, damage: Damage) -> str:
    if stream.container == "text":
        return (
            f"{stream.source}: {damage.what} at SysEx byte {damage.position} was left out, as the text's layout "
            f"is not clear or some of the text was lost or changed. As it reads, {damage.cause}. {_ASK_FOR_SYX}"
        )
    where = "byte" if stream.container == "binary" else "SysEx byte"
    return (
        f"{stream.source}: {damage.what} at {where} {damage.position} is damaged: {damage.cause}. "
        "It was left out; dump it again or look for another copy."
    )


def _real_messages(stream: Stream, frames: list[Frame]) -> list[Frame]:
    """Any large file has an F0 and an F7 close together here and there."""
    whole = [frame for frame in frames if frame.message[-1] == 0xF7 and len(frame.message) > 4]
    is_mostly_sysex = 2 * sum(len(frame.message) for frame in whole) >= len(stream.data) - stream.data.count(0)
    if stream.container != "binary" or is_mostly_sysex:
        return whole
    return [frame for frame in whole if frame.start == 0 or len(frame.message) >= _BEYOND_CHANCE]


def _instead(stream: Stream, frames: list[Frame]) -> str:
    if stream.has_unread_numbers:
        return f"it is text with rows of numbers, but their layout does not show SysEx clearly. {_ASK_FOR_SYX}"
    if messages := _real_messages(stream, frames):
        return f"its SysEx messages are {in_words(frame.message for frame in messages)}."
    return {"binary": "there is no SysEx in it.", "text": "it is empty or text without SysEx."}.get(
        stream.container, "it is a MIDI file without SysEx."
    )


def replace_patch(path: Path, old: Patch, messages: list[bytes]) -> None:
    """Put new messages where a patch's own are. Every other byte of the file stays as it is."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise storage.FileError.failed("read", path, error) from error
    present = b"".join(frame.message for start, end in old.spans for frame in find_sysex(data[start:end]))
    if present != old.data:
        raise storage.FileError(f"{path} has changed since it was opened, so it was left alone. Use Save As.")
    last = len(old.spans) - 1
    replacements = [*messages[:last], b"".join(messages[last:]), *[b""] * last]
    pieces, position = [], 0
    for (start, end), replacement in zip(old.spans, replacements, strict=False):
        pieces += [data[position:start], replacement]
        position = end
    storage.write_atomically(path, b"".join([*pieces, data[position:]]))
