"""SysEx written out as hexadecimal text."""

import re

_COMMENT = re.compile(r"/\*.*?\*/|(?:#|//)[^\r\n]*", re.DOTALL)
# Several semicolons in a line separate bytes.
_SEMICOLON_COMMENT = re.compile(r"^\s*;.*|\s;[^;]*$")
_BYTES = re.compile(r"(?:0x|\$|&h|\\x)?((?:[0-9a-f]{2})+)h?|(?:0x)?([0-9a-f])", re.IGNORECASE)
_SEPARATOR = re.compile(r"[\s,;:|{}\[\]()<>\"'\x1a-]+|(?<=[0-9a-f])(?=\\x)", re.IGNORECASE)


def _bytes_in(line: str) -> bytes:
    """The run of bytes in a line. Words before an F0 are a label, and words after the bytes a remark."""
    found, started = bytearray(), True
    for token in filter(None, _SEPARATOR.split(line)):
        match = _BYTES.fullmatch(token)
        value = bytes.fromhex(match[1] or f"0{match[2]}") if match else b""
        if value[:1] == b"\xf0" and 0xF0 not in found:
            # What came before is the end of an earlier message only if it says so.
            found, started = found if found[-1:] == b"\xf7" else bytearray(), True
        if not match:
            started = False
        elif started:
            found += value
    return bytes(found)


def read_hex(text: str) -> bytes:
    lines = _COMMENT.sub("", text).splitlines()
    return b"".join(_bytes_in(_SEMICOLON_COMMENT.sub("", line)) for line in lines)
