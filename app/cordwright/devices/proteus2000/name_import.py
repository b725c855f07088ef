"""Working out which ROM and kind an owner's name lists are for, and keeping them."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field
from pathlib import Path

from cordwright.devices.proteus2000.name_cache import IMPORTED, NameCache
from cordwright.devices.proteus2000.names import ends_list
from cordwright.devices.proteus2000.protocol.messages import USER_ROM, NameKind
from cordwright.devices.proteus2000.tables.models import OTHER_ROM_NAMES, ROMS, rom_title, stand_in_name
from cordwright.formats.name_lists.listing import NameList
from cordwright.formats.name_lists.reading import TAGGED, lists_in
from cordwright.storage import FileError

TAGS = {NameKind.INSTRUMENT: "ins", NameKind.PRESET: "prs", NameKind.ARP: "arp", NameKind.RIFF: "rff"}
"""As in n_ins_14.txt."""
ROM_IDS = (*ROMS, *range(106, 120))
_KIND_WORDS = {
    NameKind.INSTRUMENT: r"instruments?|ins|inst",
    NameKind.PRESET: r"presets?|patch|patches|programs?|prs",
    NameKind.ARP: r"arps?|arpeggiator|patterns?",
    NameKind.RIFF: r"riffs?|rff",
}
_FILLER = re.compile("|".join([*_KIND_WORDS.values(), "e|mu|emu|rom|simm|names?|list|of|the|bank|copy|n"]))
_EVERYDAY_WORDS = ("world", "drum", "beat", "shock", "grail", "zr", "b3", "phatt")
_MOST_WORDS_IN_A_NAME = 5
_LONGEST_TITLE = 200


def _words(text: str) -> list[str]:
    """Without a bank's number, or the "(2)" of a file's second copy."""
    return re.findall(r"[a-z]+|[0-9]+", re.sub(r"\([0-9]+\)|bank\W*[0-9]+", " ", text[:_LONGEST_TITLE].casefold()))


_ROM_NAMES = {
    "".join(_words(name)): id
    for name, id in (
        *((name, id) for id, rom in ROMS.items() for name in (rom.panel_name, rom.title)),
        *OTHER_ROM_NAMES.items(),
        *((f"{lead} {id}", id) for id in ROM_IDS for lead in ("ROM", "ROM ID")),
    )
}


def _is_only_a_rom(text: str) -> bool:
    words = _words(text)
    bare = "".join(word for word in words if not _FILLER.fullmatch(word))
    return "".join(words) in _ROM_NAMES or bare in _ROM_NAMES


def _is_title(line: str) -> bool:
    """A riff or a pattern may well be called "Beat"."""
    return _is_only_a_rom(line) and "".join(_words(line)) not in _EVERYDAY_WORDS


def rom_named_in(text: str) -> int | None:
    """None unless it names just one. An everyday word counts only where it stands alone."""
    words, named, at = _words(text), set(), 0
    if "user" in words:
        return USER_ROM
    while at < len(words):
        runs = ((count, "".join(words[at : at + count])) for count in range(_MOST_WORDS_IN_A_NAME, 0, -1))
        count, name = next((run for run in runs if run[1] in _ROM_NAMES), (1, ""))
        if name and (name not in _EVERYDAY_WORDS or _is_only_a_rom(text)):
            named.add(_ROM_NAMES[name])
        at += count
    return named.pop() if len(named) == 1 else None


@dataclass
class RomList:
    listed: NameList
    rom: int | None
    """None where the owner must say."""
    kind: NameKind | None
    edition: str = ""

    @property
    def likely_kind(self) -> NameKind:
        """Instrument 0 is always None, and printed lists leave it out."""
        if self.kind:
            return self.kind
        names, rom = self.listed.names, ROMS.get(self.rom or USER_ROM)
        has_none = names.get(0, "").strip(" :").casefold() == "none"
        if rom and not has_none and len(names) in (rom.presets, rom.instruments - 1):
            return NameKind.PRESET if len(names) == rom.presets else NameKind.INSTRUMENT
        return NameKind.INSTRUMENT if has_none or 0 not in names else NameKind.PRESET

    def numbered(self) -> dict[int, str]:
        """As the unit counts them, without what only fills a place."""
        kind, names, rom = self.likely_kind, self.listed.names, ROMS.get(self.rom or USER_ROM)
        if rom and kind is NameKind.PRESET and set(names) == set(range(1, rom.presets + 1)):
            names = {number - 1: name for number, name in names.items()}
        elif rom and kind is NameKind.INSTRUMENT and set(names) == set(range(rom.instruments - 1)):
            names = {number + ("none" not in names[0].casefold()): name for number, name in names.items()}
        kept = {number: name for number, name in sorted(names.items()) if not number or name != stand_in_name(number)}
        while kept and kind in (NameKind.ARP, NameKind.RIFF) and ends_list(kind, next(reversed(kept.values()))):
            kept.popitem()
        return kept


def _identify(listed: NameList, trusts_msb: bool) -> RomList:
    titles = [*listed.titles, Path(listed.source).stem]
    if tag := TAGGED.search(listed.source):
        tagged = next(kind for kind, letters in TAGS.items() if letters == tag[1].casefold())
        return RomList(listed, int(tag[2]) if int(tag[2]) < 256 else None, tagged, tag[3] or "")
    rom = next((id for id in map(rom_named_in, titles) if id is not None), None)
    if listed.msb is not None and (trusts_msb or listed.msb == USER_ROM):
        rom = listed.msb
    elif listed.msb is not None and rom != listed.msb:
        rom = None
    kinds = (
        [kind for kind, pattern in _KIND_WORDS.items() if any(re.fullmatch(pattern, word) for word in _words(title))]
        for title in titles
    )
    kind = next((each[0] for each in kinds if len(each) == 1), None)
    return RomList(listed, rom, NameKind.PRESET if listed.is_of_programs else kind)


@dataclass
class NameImport:
    """Nothing is stored until ``keep``."""

    lists: list[RomList] = field(default_factory=list)
    problems: list[str] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)

    def read(self, path: Path, rom: int | None = None) -> None:
        """``rom`` is the ROM of what the path holds or, if it holds several ROMs' lists, the one that is wanted."""
        found = list(lists_in(path, _is_title))
        self.problems += [str(each) for each in found if isinstance(each, FileError)]
        listed = [each for each in found if isinstance(each, NameList)]
        # A bank that is no ROM shows that the file has other makers' units, whose banks may have a ROM's number.
        foreign = {each.source for each in listed if each.msb not in (None, USER_ROM, *ROM_IDS)}
        lists = [_identify(each, each.source not in foreign) for each in listed]
        if rom is not None and len({each.rom for each in lists}) == 1:
            for each in lists:
                each.rom = rom
        elif rom is not None and lists:
            lists = [each for each in lists if each.rom == rom or (each.rom is None and each.listed.msb is None)]
            for each in lists:
                each.rom = rom
            self.problems += [f"{path} has no list for {rom_title(rom)}. Leave the ROM out to take all."] * (not lists)
        of_roms = [each for each in lists if each.rom != USER_ROM]
        if len(of_roms) < len(lists):
            (self.remarks if of_roms else self.problems).append(
                f"{path}: names of user memory were left out. They are read from the unit itself."
            )
        self.lists += of_roms

    def unplaced(self) -> dict[str, list[RomList]]:
        """Those whose ROM is not known, by file."""
        by_source: dict[str, list[RomList]] = {}
        for each in self.lists:
            if each.rom is None:
                by_source.setdefault(each.listed.source, []).append(each)
        return by_source

    def keep(self, cache: NameCache) -> dict[tuple[int, NameKind], int]:
        """Returns how many names each ROM got of each kind."""
        groups: dict[tuple[int, NameKind], list[RomList]] = {}
        for each in sorted(self.lists, key=lambda each: (each.edition, each.listed.is_of_programs)):
            if each.rom is not None:
                groups.setdefault((each.rom, each.likely_kind), []).append(each)
        counts, passed_over = {}, set()
        for (rom, kind), group in sorted(groups.items()):
            chosen = [each for each in group if each.edition == group[0].edition]
            passed_over |= {rom} if len(chosen) < len(group) else set()
            if names := self._join(chosen):
                is_part = all(each.listed.is_of_programs for each in chosen)
                earlier = cache.load(kind, rom, IMPORTED)[0] if is_part else {}
                cache.save(kind, rom, IMPORTED, earlier | names, complete=True)
                counts[rom, kind] = len(names)
        if passed_over:
            ids = ", ".join(map(str, sorted(passed_over)))
            self.remarks.append(f"Of the editions of ROM {ids}, the first was taken. Another can be imported alone.")
        return counts

    def _join(self, lists: Iterable[RomList]) -> dict[int, str]:
        names: dict[int, str] = {}
        for each in lists:
            own = each.numbered()
            self.remarks += each.listed.remarks
            if clashes := sum(names.get(number, name) != name for number, name in own.items()):
                self.remarks.append(f"{each.listed.source}: another list was preferred for {clashes} of its names.")
            names = own | names
        return names


def counts_in_words(counts: dict[tuple[int, NameKind], int]) -> list[str]:
    """A line for each ROM."""
    by_rom: dict[int, list[str]] = {}
    for (rom, kind), count in counts.items():
        by_rom.setdefault(rom, []).append(f"{count} {kind.name.lower()}{'s' * (count != 1)}")
    return [f"{rom_title(rom)}: {', '.join(parts)}" for rom, parts in by_rom.items()]
