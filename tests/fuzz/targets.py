"""Every parser of ours, as a function of bytes that must not raise, with inputs for the fuzzer to start from."""

import asyncio
import contextlib
import gzip
import io
import zipfile
from collections.abc import Callable
from functools import cache, partial, reduce
from operator import xor
from pathlib import Path
from typing import NamedTuple

from cordwright import storage
from cordwright.devices import discovery
from cordwright.devices.connect import virtual_models
from cordwright.devices.proteus1.tables.preset import PRESET as CLASSIC_PRESET
from cordwright.devices.proteus2000 import display
from cordwright.devices.proteus2000.name_import import NameImport
from cordwright.devices.proteus2000.protocol import codec, messages
from cordwright.devices.proteus2000.tables.preset import PRESET
from cordwright.devices.proteus2000.virtual.demo_sequences import demo_sequences
from cordwright.devices.registry import ANATOMIES, DRIVERS, FAMILIES, banks_of, describe
from cordwright.errors import CordwrightError
from cordwright.formats import scala
from cordwright.library.cards import Card
from cordwright.library.files import read_path
from cordwright.library.joining import as_found
from cordwright.library.plans import usual_backup
from cordwright.library.score_words import ScoreWording, summary
from cordwright.library.search import Index
from cordwright.midi.cable import Cable
from cordwright.midi.framing import Reassembler, find_sysex
from cordwright.midi.link import Link
from cordwright.midi.pipe import PipeEnd
from cordwright.model.patch import Patch
from cordwright_ui.cli.scores import score_lines
from tests.clock import FakeClockLoop
from tests.formats import name_samples

MODELS = ("proteus2000", "xl7", "proteus1", "dp4", "dm1000")


class Target(NamedTuple):
    run: Callable[[bytes], None]
    seeds: Callable[[], list[bytes]]


def _on_a_fake_clock(work):
    with asyncio.Runner(loop_factory=FakeClockLoop) as runner:
        escaped = []
        runner.get_loop().set_exception_handler(lambda _loop, context: escaped.append(context))
        result = runner.run(work)
    for context in escaped:
        raise context.get("exception") or AssertionError(context["message"])
    return result


async def _look_at(link):
    """Connects, and reads the first slot and name of every bank."""
    banks = banks_of(await discovery.connect(link))
    await anext(banks.list_names(banks.banks[0]), None)
    return [await banks.read(bank, bank.first) for bank in usual_backup(banks)]


@cache
def _recording(model):
    """A virtual unit's patches, and each request with the replies that it brought."""

    async def record():
        link, exchanges = Link(Cable(virtual_models()[model].virtual(model)).plug()), []
        link.sent.connect(lambda message: exchanges.append((message, [])))
        link.received.connect(lambda message: exchanges[-1][1].append(message))
        return await _look_at(link), exchanges

    return _on_a_fake_clock(record())


def _patches():
    return [patch for model in MODELS for patch in _recording(model)[0]]


def _with_right_checksums(data):
    """Or nearly every change would be turned away at the door."""
    fixed = bytearray(data)
    for message, start, end in find_sysex(data):
        if end - start != len(message) or len(message) < 12 or message[-1] != 0xF7:
            continue
        if message[1:3] == b"\x18\x0f" and message[5:7] in (b"\x10\x02", b"\x10\x04"):
            fixed[end - 2] = ~sum(message[9:-2]) & 0x7F
        elif message[1:3] == b"\x18\x04" and message[4] == 1:
            fixed[end - 2] = sum(message[7:-2]) & 0x7F
        elif message[1] == 0x7E and message[3:5] == b"\x07\x02":
            fixed[start + 6] = (len(message) - 10) & 0x7F
            fixed[end - 2] = reduce(xor, fixed[start + 1 : end - 2])
        elif message[1] == 0x43:
            fixed[start + 4 : start + 6] = ((len(message) - 8) >> 7 & 0x7F, (len(message) - 8) & 0x7F)
            fixed[end - 2] = -sum(message[6:-2]) & 0x7F
    return bytes(fixed)


def _file_of(data):
    storage.home().mkdir(parents=True, exist_ok=True)
    (path := storage.home() / "input").write_bytes(data)
    return path


def _use(patch):
    """All that the program does with a patch that it has accepted."""
    family = FAMILIES[patch.family]
    family.values(patch)
    Index([Card.of(patch, "")])
    if links := family.links(patch):
        family.relinked(patch, dict.fromkeys(links, 70))
    for layout in family.layouts:
        family.convert(patch, layout)
    if patch.kind == "preset" and patch.family in ANATOMIES:
        ANATOMIES[patch.family].values(patch)
    if family.name_length(patch):
        assert family.renamed(patch, "New").name == "New"
    family.numbered(patch, family.first_number(patch))
    own = family.own_file(patch)
    if score := family.score(patch):
        [summary(score), *score_lines(score, ScoreWording(family))]
        moved = family.redirected(patch, dict.fromkeys(family.references(patch), 130))
        remapped = family.with_roms_replaced(patch, dict.fromkeys(family.facts(patch).roms, 5))
        assert all(len(family.own_file(each).data) == len(own.data) for each in (moved or patch, remapped))


def read_file(data):
    for contents in read_path(_file_of(data)):
        as_found(contents.patches)
        assert contents.patches or not contents.left_out
        for patch in contents.patches:
            _use(patch)
            again = FAMILIES[patch.family].read(find_sysex(patch.data))
            assert [(each.kind, each.name) for each in again] == [(patch.kind, patch.name)]


def read_sequence(data):
    """A file's name, a newline, and the file."""
    name, _, file = data.partition(b"\n")
    family = FAMILIES["proteus2000"]
    if isinstance(patch := family.read_midi_file(name.decode(errors="surrogateescape"), file), Patch):
        _use(patch)
        assert [each[:5] for each in family.read(find_sysex(patch.data))] == [patch[:5]]
        assert (own := family.own_file(patch)).data == file and Path(own.name).name == own.name


def _sequences():
    files = [FAMILIES["proteus2000"].own_file(each.patch()) for each in demo_sequences()]
    return [b"%b\n%b" % (name, file.data) for file in files for name in (file.name.encode(), b"Renamed.mid")]


def _containers():
    dump, packed = _recording("proteus1")[0][0].data, io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(zipfile.ZipInfo("a.syx"), dump)
    track = (
        b"\0\xf0"
        + bytes([0x80 | (len(dump) - 1) >> 7, (len(dump) - 1) & 0x7F])
        + dump[1:]
        + b"\0\x90\x3c\x40\0\xff\x2f\0"
    )
    midi = b"MThd\0\0\0\x06\0\0\0\x01\0\x60MTrk" + len(track).to_bytes(4) + track
    text = f"; a preset\n{dump.hex(' ')} /* ends */ # here\n"
    return [
        packed.getvalue(),
        midi,
        gzip.compress(dump, mtime=0),
        text.encode(),
        text.encode("utf-16"),
        ("0x" + dump.hex(",").replace(",", ",0x")).encode(),
    ]


def _text_dumps():
    dump = _recording("proteus1")[0][0].data
    rows = {at: dump[at : at + 16] for at in range(0, len(dump), 16)}
    texts = (
        "".join(f"{at:08x}  {row.hex(' ')}  |....|\n" + "*\n" * (at == 64) for at, row in rows.items()),
        "".join(f"{at:07o} {' '.join(f'{byte:3}' for byte in row)}\n" for at, row in rows.items()),
        "".join(f"12:30:{at} In #1 {row.hex(':')}\n" for at, row in rows.items()),
        "{\\rtf1{\\fonttbl x;}\\u160?\\'a0" + "\\par ".join(row.hex(" ") for row in rows.values()) + "}",
        "<p>[code]&#32;" + "<br>".join(row.hex(" ", 2) for row in rows.values()) + "</p>",
        f"system-exclusive hex {dump[1:-1].hex(' ')} dec",
        str(list(dump[1:-1])),
    )
    return [text.encode() for text in texts]


def read_messages(data):
    reassembler = Reassembler()
    for message in reassembler.feed(data[: len(data) // 2]) + reassembler.feed(data[len(data) // 2 :]):
        assert describe(message)
        for driver in DRIVERS.values():
            driver.answering(message)
        if isinstance(screen := codec.decode(message), messages.Screen):
            display.picture_of(screen, None).lines()


def _messages():
    found = [
        message for model in MODELS for request, replies in _recording(model)[1] for message in (request, *replies)
    ]
    # One of each length and start is enough.
    return [
        *{(len(each), each[:7]): each for each in found}.values(),
        b"\x90\x3c\x40\x3d\x40\xb0\x07\x7f\xe0\0\x40\xc0\x01",
    ]


def send_to_virtual_unit(model, data):
    async def send():
        unit = virtual_models()[model].virtual(model)
        for at, message in enumerate(Reassembler().feed(_with_right_checksums(data))):
            unit.receive(message, float(at))

    _on_a_fake_clock(send())


def _sent_to(model):
    patches, exchanges = _recording(model)
    requests = {request[:7]: request for request, _ in exchanges}.values()
    return [*requests, *(patch.data + b"".join(requests) for patch in patches if len(patch.data) < 3000)]


def answer_a_client(model, data):
    """The first byte says which request is answered by the rest, instead of by the unit's own replies."""
    answers = dict(reversed(_recording(model)[1]))
    spoilt = list(answers)[data[0] % len(answers)] if data else None

    async def look():
        near, far = PipeEnd.pair("the port")
        waiting = list(_recording(model)[1])

        def reply(request):
            place = next((n for n, (asked, _) in enumerate(waiting) if asked == request), None)
            usual = answers.get(request, []) if place is None else waiting.pop(place)[1]
            for message in [_with_right_checksums(data[1:])] if request == spoilt else usual:
                far.write(message)

        far.received.connect(reply)
        with contextlib.suppress(CordwrightError):
            for patch in await _look_at(Link(near)):
                _use(patch)

    _on_a_fake_clock(look())


def _answers(model):
    answers = dict(reversed(_recording(model)[1]))
    return [bytes([n]) + b"".join(replies) for n, replies in enumerate(list(answers.values())[:256]) if replies]


def read_scala(data):
    scale, _, mapping = data.partition(b"\f")
    with contextlib.suppress(storage.FileError):
        table = scala.pitches(scala.read_scale(_file_of(scale)), scala.read_mapping(_file_of(mapping)))
        assert all(abs(pitch) < float("inf") for pitch in table.values())


def read_name_list(data):
    found = NameImport()
    found.read(_file_of(data))
    assert found.lists or found.problems
    for each in found.lists:
        assert all(0 < len(name) <= 16 and name.isprintable() and n >= 0 for n, name in each.numbered().items())
        assert all(each.listed.remarks)


@cache
def _index():
    return Index([Card.of(patch, "") for patch in _patches()])


def read_typed_text(data):
    text, parameters = data[2:].decode(errors="replace"), [*PRESET.values(), *CLASSIC_PRESET.values()]
    parameter = parameters[int.from_bytes(data[:2]) % len(parameters)]
    assert (value := parameter.parse(text)) is None or parameter.limits.holds(value)
    PRESET.find(text)
    _index().find(text)


TARGETS = {
    "dumps": Target(
        lambda data: read_file(_with_right_checksums(data)),
        lambda: [each.data for each in _patches() if len(each.data) < 4000],
    ),
    "containers": Target(read_file, _containers),
    "sequences": Target(read_sequence, _sequences),
    "text-dumps": Target(read_file, _text_dumps),
    "messages": Target(read_messages, _messages),
    **{f"virtual-{each}": Target(partial(send_to_virtual_unit, each), partial(_sent_to, each)) for each in MODELS[1:]},
    **{f"client-{each}": Target(partial(answer_a_client, each), partial(_answers, each)) for each in MODELS[1:]},
    "name-list": Target(read_name_list, name_samples.seeds),
    "scala": Target(
        read_scala, lambda: [b"! a\nFive\n4\n204.0\n5\\12\n3/2, G\n2:1\n\f2\n0\n127\n60\n69\n440.0\n3\nx\n1\n"]
    ),
    "typed": Target(
        read_typed_text, lambda: [b"\0\x50800 Hz", b"\0\x40C#3", b'\0\0cat:pad rom:4 "slow h" rating:3 inst:12']
    ),
}
