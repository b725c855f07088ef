"""A console's messages in words."""

import re

from cordwright.devices.yamaha.bulk import BadBlockError, Block, is_block, requested

# The model bytes of the DM2000, 02R96, DM1000 (inferred), 01V96 and 01V96i, and the one that they share.
PARAMETER_MESSAGE = re.compile(rb"\xf0\x43[\x10-\x1f\x30-\x3f]\x3e[\x06\x0b\x0c\x0d\x1a\x7f]")
_AREAS = {1: "edit buffer", 2: "patch", 3: "setup", 4: "backup"}
_FUNCTION_CALL = 0x10
_CALLS = {0: "recall", 2: "store", 4: "title", 6: "clear"}
_LIBRARIES = {0: "scene", 1: "EQ", 2: "gate", 3: "compressor", 4: "effect", 6: "channel", 7: "input patch",
              8: "output patch"}  # fmt: skip


def describe(message: bytes) -> str:
    if address := requested(message):
        return f"Bulk request: {address}"
    if not is_block(message):
        return _parameter_message(message)
    try:
        block = Block.decode(message)
    except BadBlockError as error:
        return f"Damaged bulk dump: {error}"
    part = f", block {block.place + 1} of {block.last + 1}" if block.last else ""
    return f"Bulk dump: {block.address}{part}{', empty' * (not block.packed)}"


def _parameter_message(message: bytes) -> str:
    what = "request" if message[2] & 0x20 else "change"
    if len(message) >= 10 and message[5] == _FUNCTION_CALL:
        call, library = _CALLS.get(message[6] >> 4), _LIBRARIES.get(message[6] & 0x0F)
        if call and library:
            return f"Function call: {call}{' request' * (what == 'request')}, {library} {message[7] * 128 + message[8]}"
    if len(message) >= 10 and message[5] in _AREAS:
        return f"Parameter {what}: {_AREAS[message[5]]}, element {message[6]}"
    return f"Console message, {len(message)} bytes"
