"""The Proteus 2000 family, as the rest of the program sees it."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from cordwright.devices.proteus2000 import patch_values, roms
from cordwright.devices.proteus2000.converting import LAYOUTS, converted, losses
from cordwright.devices.proteus2000.describe import describe
from cordwright.devices.proteus2000.facts import preset_facts
from cordwright.devices.proteus2000.protocol import codec, reading
from cordwright.devices.proteus2000.protocol.messages import USER_ROM, NameKind, Slot
from cordwright.devices.proteus2000.protocol.preset import NAME_IDS, Preset
from cordwright.devices.proteus2000.protocol.reading import SEQUENCES, is_file_dump
from cordwright.devices.proteus2000.protocol.tuning import is_tuning_dump
from cordwright.devices.proteus2000.tables.categories import CATEGORIES
from cordwright.devices.proteus2000.tables.models import ROMS, rom_label, rom_name, rom_title
from cordwright.devices.proteus2000.tables.patterns import MAP, PATTERN, TUNING
from cordwright.devices.proteus2000.tables.preset import LINKS, PRESET
from cordwright.devices.proteus2000.tables.setup import CHANNEL, SETUP
from cordwright.midi.framing import Frame
from cordwright.model.categories import Category
from cordwright.model.family import Converted, Facts, Family, OwnFile, RomUse, digest
from cordwright.model.parameter import Address, Table
from cordwright.model.patch import Damage, Patch

if TYPE_CHECKING:
    from cordwright.devices.proteus2000.protocol.sequence import Sequence
    from cordwright.devices.proteus2000.scores import Needs
    from cordwright.model.score import Reference, Score

_TABLES = {"preset": PRESET, "setup": SETUP, "master": SETUP, "arp": PATTERN, "map": MAP, "tuning": TUNING}
_ERROR = b"\x70"
_ROUTINE_COMMANDS = (b"\x03", b"\x04", b"\x0b", b"\x0c", b"\x1a", b"\x1b")  # limits, names and the display
_PART_TITLES = {"arp": "steps", "map": "programs", "tuning": "keys"}


class Proteus2000(Family):
    key = reading.FAMILY
    name = "E-MU Proteus 2000 family"
    short_name = "Proteus 2000"
    layouts = tuple(LAYOUTS)
    audible = ("preset",)
    remappable = ("preset", "setup", "master", "map", *SEQUENCES)
    own_file_kinds = tuple(SEQUENCES)
    known_roms = tuple(ROMS)

    def owns(self, message: bytes) -> bool:
        return codec.is_ours(message) or is_tuning_dump(message) or is_file_dump(message)

    def read(self, frames: Iterable[Frame]) -> Iterator[Patch | Damage]:
        listed = list(frames)
        yield from reading.read_patches(listed)
        if file_dumps := [frame for frame in listed if is_file_dump(frame.message)]:
            from cordwright.devices.proteus2000.protocol.sequence import read_sequences

            yield from read_sequences(file_dumps)

    def read_midi_file(self, name: str, data: bytes) -> Patch | Damage | None:
        from cordwright.devices.proteus2000.sequence_files import read_file

        return read_file(name, data)

    def why_no_slot(self, kind: str) -> str:
        return "read from a renamed MIDI file" if kind in SEQUENCES else super().why_no_slot(kind)

    def own_file(self, patch: Patch) -> OwnFile | None:
        if patch.kind not in SEQUENCES:
            return None
        from cordwright.devices.proteus2000.sequence_files import own_file

        return own_file(patch)

    def values(self, patch: Patch) -> dict[str, Any]:
        if patch.kind == "preset":
            preset = reading.decode_preset(patch.data).preset
            return {"common": preset.values(None), "layers": [*map(preset.values, range(preset.layout.layers))]}
        if patch.kind in SEQUENCES:
            file = _sequence(patch).file
            return {"common": {}, "bytes": len(file), "fingerprint": digest(file)[:4].hex()}
        values: dict[str, Any] = {"common": {}}
        for (id, part), value in patch_values.values_of(patch).items():
            if part is None:
                values["common"][id] = value
            else:
                listed = values.setdefault(
                    _PART_TITLES.get(patch.kind) or ("channels" if id in CHANNEL.ids else "elements"), []
                )
                listed += [{} for _ in range(len(listed), part + 1)]
                listed[part][id] = value
        return values

    def describe(self, message: bytes) -> str:
        if is_file_dump(message):
            return "File Dump"
        return "Tuning table" if is_tuning_dump(message) else describe(message)

    def facts(self, patch: Patch) -> Facts:
        if patch.kind == "preset":
            return preset_facts(reading.preset_in(patch.data))
        if patch.kind in SEQUENCES:
            return Facts(digest(_sequence(patch).file), roms=roms.needed(self.rom_uses(patch)))
        nameless = (
            patch_values.renamed(patch_values.numbered(patch, None, device=0), "") if patch.kind != "map" else patch
        )
        return Facts(digest(nameless.data[5:]), _triggers_and_knobs(patch), roms=roms.needed(self.rom_uses(patch)))

    def is_held_as(self, wanted: Patch, found: Patch) -> bool:
        if wanted.kind == found.kind == "setup" and wanted.number is not None and not patch_values.master_in(wanted):
            found = patch_values.numbered(patch_values.numbered(found, None), found.number)
        return super().is_held_as(wanted, found)

    def numbered(self, patch: Patch, number: int) -> Patch:
        if patch.kind == "preset":
            return reading.preset_patch(replace(reading.decode_preset(patch.data), slot=Slot(number)))
        if patch.kind in SEQUENCES:
            return _sequence(patch)._replace(number=number, rom=USER_ROM).patch()
        return patch if self.keeps_number(patch) else patch_values.numbered(patch, number)

    def noun(self, kind: str) -> str:
        return kind if kind in SEQUENCES else super().noun(kind)

    def is_empty(self, patch: Patch) -> bool:
        return patch.kind in SEQUENCES and not patch.data

    def keeps_number(self, patch: Patch) -> bool:
        return patch.kind in ("setup", "master", "map")

    def category(self, code: str) -> Category | None:
        return CATEGORIES.get(code)

    def label(self, kind: str, number: int) -> str:
        return str(number + 1) if kind == "tuning" else super().label(kind, number)

    def name_length(self, patch: Patch) -> int:
        if self.is_empty(patch):
            return 0
        return len(NAME_IDS) if patch.kind == "preset" else patch_values.NAME_LENGTHS.get(patch.kind, 0)

    def renamed(self, patch: Patch, name: str) -> Patch:
        if patch.kind in SEQUENCES:
            return _sequence(patch)._replace(title=name.rstrip(" ")).patch()
        if patch.kind != "preset":
            return patch_values.renamed(patch, name)
        return _with_values(patch, dict(zip(map(Address, NAME_IDS), name.ljust(len(NAME_IDS)).encode(), strict=True)))

    def convert(self, patch: Patch, layout: str) -> Converted:
        if patch.kind != "preset" or layout not in LAYOUTS:
            return Converted(patch)
        dump = reading.decode_preset(patch.data)
        return Converted(reading.preset_patch(converted(dump, LAYOUTS[layout])), losses(dump.preset, LAYOUTS[layout]))

    def links(self, patch: Patch) -> tuple[int, ...]:
        return tuple(_user_links(reading.preset_in(patch.data)).values()) if patch.kind == "preset" else ()

    def relinked(self, patch: Patch, moves: Mapping[int, int]) -> Patch:
        links = _user_links(reading.preset_in(patch.data))
        return _with_values(patch, {address: moves[slot] for address, slot in links.items() if slot in moves})

    def referring_to(self, kind: str) -> tuple[str, ...]:
        return {"pattern": ("song",), "preset": tuple(SEQUENCES)}.get(kind, ())

    def references(self, patch: Patch) -> "tuple[Reference, ...]":
        return _needs(patch).references if patch.kind in SEQUENCES else ()

    def redirected(self, patch: Patch, moves: "Mapping[Reference, int]") -> Patch | None:
        from cordwright.devices.proteus2000.scores import redirected

        file = redirected(_sequence(patch).file, moves)
        return _with_file(patch, file) if file else None

    def score(self, patch: Patch) -> "Score | None":
        if patch.kind not in SEQUENCES or self.is_empty(patch):
            return None
        from cordwright.devices.proteus2000.scores import score_of

        return score_of(_sequence(patch).file)

    def remembered_presets(self, rom: int) -> Mapping[int, str]:
        from cordwright.devices.proteus2000.name_cache import usual_cache

        return {} if rom == USER_ROM else usual_cache().load_any(NameKind.PRESET, rom)

    def is_routine(self, message: bytes) -> bool:
        # An error goes with the request that it refuses.
        return codec.is_ours(message) and message[5:7].removeprefix(_ERROR)[:1] in _ROUTINE_COMMANDS

    def table(self, kind: str) -> Table:
        return _TABLES.get(kind, Table())

    def rom_name(self, rom: int) -> str:
        return rom_name(rom)

    def rom_label(self, rom: int) -> str:
        return rom_label(rom)

    def rom_title(self, rom: int) -> str:
        return rom_title(rom)

    def rom_called(self, typed: str) -> int | None:
        return roms.rom_called(typed)

    def rom_length(self, rom: int, catalogue: str) -> int | None:
        return roms.length_of(rom, catalogue)

    def rom_uses(self, patch: Patch) -> list[RomUse]:
        return list(_needs(patch).roms if patch.kind in SEQUENCES else self._rom_uses(patch).values())

    def with_roms_replaced(self, patch: Patch, pairs: Mapping[int, int]) -> Patch:
        if patch.kind in SEQUENCES:
            from cordwright.devices.proteus2000.scores import with_roms_replaced

            return _with_file(patch, with_roms_replaced(_sequence(patch).file, pairs))
        changes = {at: pairs[use.rom] for at, use in self._rom_uses(patch).items() if use.rom in pairs}
        return (_with_values if patch.kind == "preset" else patch_values.with_values)(patch, changes)

    def _rom_uses(self, patch: Patch) -> dict[Address, RomUse]:
        if patch.kind not in self.remappable:
            return {}
        return roms.uses(reading.preset_in(patch.data) if patch.kind == "preset" else patch_values.values_of(patch))


def _sequence(patch: Patch) -> "Sequence":
    from cordwright.devices.proteus2000.protocol.sequence import Sequence

    return Sequence.of(patch)


def _needs(patch: Patch) -> "Needs":
    from cordwright.devices.proteus2000.scores import needs_of

    return needs_of(_sequence(patch).file)


def _with_file(patch: Patch, file: bytes) -> Patch:
    sequence = _sequence(patch)
    return patch if file == sequence.file else sequence._replace(file=file).patch()


def _triggers_and_knobs(patch: Patch) -> bytes:
    """A digest of those that a stored setup carries."""
    if patch.kind != "setup" or not patch_values.master_in(patch):
        return b""
    setup = reading.decode_setup(patch.data)
    own = [(*at, value) for at, value in patch_values.values_of(patch).items() if at not in setup]
    return digest(repr(own).encode()).hex().encode()


def _user_links(preset: Preset) -> dict[Address, int]:
    links = {Address(link.ids[0]): Address(link.ids[-1]) for link in LINKS}
    return {at: preset[at] for at, rom in links.items() if preset.get(at, -1) >= 0 and preset.get(rom) == USER_ROM}


def _with_values(patch: Patch, values: Mapping[Address, int]) -> Patch:
    dump = reading.decode_preset(patch.data)
    return reading.preset_patch(replace(dump, preset=dump.preset.with_values(values))) if values else patch


FAMILY = Proteus2000()
