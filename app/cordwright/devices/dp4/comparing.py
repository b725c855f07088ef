"""What differs between two presets of one type, by name where the place is known. No byte is passed over."""

from collections.abc import Iterator

from cordwright.devices.dp4 import config
from cordwright.devices.dp4.describe import GROUP_NAMES
from cordwright.devices.dp4.layout import Address, Layouts
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.preset import BLOCK_SIZE, BLOCKS, NAME, Preset
from cordwright.model.family import PatchDifference

Side = tuple[Preset, Layouts]
_MOST_LISTED = 4


def _line(
    part: str, name: str, sides: tuple[Side, Side], addresses: tuple[Address, Address]
) -> Iterator[PatchDifference]:
    pairs = list(zip(sides, addresses, strict=True))
    values = [layouts.value(preset, address) for (preset, layouts), address in pairs]
    if None not in values and values[0] != values[1]:
        texts = [layouts.text(preset, address) for (preset, layouts), address in pairs]
        if texts[0] == texts[1]:  # a display can be coarser than its values
            texts = [f"{text} ({value})" for text, value in zip(texts, values, strict=True)]
        yield PatchDifference(part, name, *texts)


def _bytes(part: str, name: str, one: bytes, other: bytes, offsets: set[int]) -> Iterator[PatchDifference]:
    if unlike := sorted(offset for offset in offsets if one[offset] != other[offset]):
        listed, more = unlike[:_MOST_LISTED], " …" * (len(unlike) > _MOST_LISTED)
        before, after = (" ".join(str(data[offset]) for offset in listed) + more for data in (one, other))
        which = f"{len(unlike)} bytes" if more else f"Byte{'s' * (len(unlike) > 1)} {', '.join(map(str, listed))}"
        yield PatchDifference(part, f"{which} ({name})", before, after)


def _unit(unit: int, sides: tuple[Side, Side]) -> Iterator[PatchDifference]:
    (old, old_layouts), (new, new_layouts) = sides
    part, number = GROUP_NAMES[unit], old.algorithms[unit]
    yield from _line(part, "Algorithm", sides, ((unit, 0), (unit, 0)))
    numbers = {entry.title: entry.number for entry in new_layouts.algorithm(new.algorithms[unit]).parameters}
    for entry in old_layouts.algorithm(number).parameters:
        if entry.title in numbers and (number == new.algorithms[unit] or entry.number <= 2):  # Mix and Volume
            yield from _line(part, entry.title, sides, ((unit, entry.number), (unit, numbers[entry.title])))
    if number == new.algorithms[unit]:
        layout = old_layouts.known.get(number)
        places = layout.places.values() if layout and layout == new_layouts.known.get(number) else ()
        rest = set(range(BLOCK_SIZE)).difference(*(place.offsets for place in places))
        yield from _bytes(part, "no name known" if places else "not learnt", old.block(unit), new.block(unit), rest)
    if old.is_bypassed(unit) != new.is_bypassed(unit):
        yield PatchDifference(part, "Bypassed", *("Yes" if each.is_bypassed(unit) else "No" for each in (old, new)))


def unlike(before: Side, after: Side) -> Iterator[PatchDifference]:
    """Their names are left out."""
    old, new, named = before[0], after[0], {*range(NAME.start, NAME.stop)}
    numbers = {setting: number for number, setting in enumerate(config.settings(new.sources))}
    for number, setting in enumerate(config.settings(old.sources)):
        if setting in numbers:
            yield from _line(
                "", setting.name, (before, after), ((CONFIG_GROUP, number), (CONFIG_GROUP, numbers[setting]))
            )
            named.add(setting.field)
    for unit in range(old.type.units):
        yield from _unit(unit, (before, after))
        named.update(range(BLOCKS[unit], BLOCKS[unit] + BLOCK_SIZE))
    yield from _bytes("", "no name known", old.data, new.data, set(range(len(old.data))) - named)


def in_words(found: Preset, wanted: Preset, layouts: Layouts) -> str:
    """For an error about the edit buffer. Empty if the two are the same."""
    lines = [f'the name is "{found.name}", not "{wanted.name}"'] * (found.data[NAME] != wanted.data[NAME])
    for each in unlike((found, layouts), (wanted, layouts)):
        lines.append(f"{each.part or 'Config'}, {each.name} is {each.before}, not {each.after}")
    return "; ".join(lines)
