"""The records among a file's messages. Each damaged record is named once, and the rest load."""

from collections.abc import Iterable, Iterator

from cordwright.devices.yamaha.bulk import Address, BadBlockError, Block, claimed, is_block
from cordwright.devices.yamaha.record import Assembly
from cordwright.midi.framing import Frame
from cordwright.model.patch import Damage, Patch


def read_patches(frames: Iterable[Frame]) -> Iterator[Patch | Damage]:
    assembly, spans = Assembly(), list[tuple[int, int]]()
    reported: Address | None = None
    """The damaged record whose later blocks may still follow."""

    def unfinished() -> Iterator[Damage]:
        if blocks := assembly.blocks:
            cause = f"block {len(blocks) + 1} of {blocks[0].last + 1} is missing"
            yield Damage(spans[0][0], str(blocks[0].address), cause)
        assembly.blocks = []

    for message, start, end in frames:
        if not is_block(message):
            continue
        try:
            block = Block.decode(message)
        except BadBlockError as error:
            reported = claimed(message)
            if assembly.blocks and assembly.blocks[0].address == reported:
                assembly.blocks = []
            yield from unfinished()
            yield Damage(start, str(reported or "a console's bulk dump"), str(error))
            continue
        if assembly.blocks and not assembly.expects(block):
            reported = assembly.blocks[0].address
            yield from unfinished()
        if not assembly.expects(block):
            if block.address != reported:
                yield Damage(start, str(block.address), f"block 1 of {block.last + 1} is missing")
            reported = block.address
            continue
        spans, reported = [*spans[: block.place], (start, end)], None
        if record := assembly.add(block):
            yield record.patch(tuple(spans))
    yield from unfinished()
