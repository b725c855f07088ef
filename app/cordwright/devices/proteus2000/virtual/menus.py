"""What the virtual unit's display shows. The pages are our own, made from the parameter tables."""

from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.panel import Button
from cordwright.devices.proteus2000.tables import preset, setup
from cordwright.model.parameter import Limits, Parameter

ROWS, COLUMNS = 2, 24

_GLYPHS = {
    "bar 1": "00 10 10 10 10 10 00 00",
    "bar 2": "00 18 18 18 18 18 00 00",
    "bar 3": "00 1C 1C 1C 1C 1C 00 00",
    "bar 4": "00 1E 1E 1E 1E 1E 00 00",
    "bar 5": "00 1F 1F 1F 1F 1F 00 00",
    "track": "00 00 00 15 00 00 00 00",
    "cursor": "08 0C 0E 0F 0E 0C 08 00",
    "note": "02 03 02 02 0E 1E 0C 00",
    "speaker": "01 03 1F 1F 1F 03 01 00",
    "pan": "00 0A 1B 1B 0A 00 1F 00",
    "pencil": "01 03 06 0C 18 10 00 1F",
    "chip": "0A 1F 11 15 11 1F 0A 00",
    "warning": "04 04 0E 0A 1B 1F 1B 1F",
}
PALETTE = m.Palette(tuple(map(bytes.fromhex, _GLYPHS.values())))
# In a page's text each glyph is a character of the private use area.
GLYPH = {name: chr(0xE000 + index) for index, name in enumerate(_GLYPHS)}


def _names_last(parameters: list[Parameter]) -> list[Parameter]:
    names = [each for each in parameters if each.section in (preset.NAME, setup.NAME)]
    return [each for each in parameters if each not in names] + names


MENUS = {
    Button.MASTER: _names_last(
        [each for each in setup.SETUP.values() if not each.section.per_part and each.section is not setup.MULTI]
    ),
    Button.EDIT: _names_last(sorted(preset.PRESET.values(), key=lambda each: not each.section.per_part)),
    Button.MULTI: [*setup.CHANNEL.parameters, *setup.MULTI.parameters],
}


def bar(value: int, limits: Limits, cells: int) -> str:
    dots = round(5 * cells * (limits.clip(value) - limits.minimum) / max(1, limits.maximum - limits.minimum))
    full, rest = divmod(dots, 5)
    return (GLYPH["bar 5"] * full + (GLYPH[f"bar {rest}"] if rest else "")).ljust(cells, GLYPH["track"])


def screen(top: str, bottom: str) -> m.Screen:
    """Gives the glyphs in use the codes from 0, as a screen has only eight of the palette's."""
    text = "".join(line[:COLUMNS].ljust(COLUMNS) for line in (top, bottom))
    used = sorted(set(text) & set(GLYPH.values()), reverse=True)
    characters = bytes(used.index(each) if each in used else max(32, min(127, ord(each))) for each in text)
    return m.Screen(ROWS, COLUMNS, bytes(ord(each) - 0xE000 for each in used).ljust(8, b"\0"), characters)
