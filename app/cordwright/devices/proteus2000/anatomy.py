"""A Proteus 2000 preset, as the sound tools see it."""

from collections.abc import Collection
from dataclasses import replace
from functools import lru_cache

from cordwright.devices.proteus2000 import cord_changes, qualities, variation_limits
from cordwright.devices.proteus2000.cord_routes import CORDS
from cordwright.devices.proteus2000.name_cache import usual_cache
from cordwright.devices.proteus2000.presets import INSTRUMENT, INSTRUMENT_ROM, VOLUME, blank_preset
from cordwright.devices.proteus2000.protocol import reading
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import USER_ROM, NameKind
from cordwright.devices.proteus2000.tables import preset as table
from cordwright.devices.proteus2000.tables.cords import FIRST_CORD_AMOUNT
from cordwright.model.anatomy import Anatomy, Cord, Instrument, KnownName, Layer, Values
from cordwright.model.parameter import Address, Section
from cordwright.model.patch import Patch
from cordwright.model.qualities import Quality
from cordwright.model.variation_limits import Move, Trait

_LAYERS = range(4)
_PAN, _PATTERN_MODE = 1411, 7
_ARP_STATUS, _ARP_MODE, _ARP_PATTERN, _ARP_ROM = map(Address, (1025, 1026, 1027, 1042))
_RANGES = (table.KEY_RANGE, table.VELOCITY_RANGE, table.REAL_TIME_RANGE)
_decoded = lru_cache(maxsize=16)(reading.decode_preset)  # a morph writes into the same few presets again and again


def _ids(*sections: Section) -> tuple[int, ...]:
    return tuple(id for section in sections for id in section.ids)


def _at(layer: int | None, *ids: int) -> tuple[Address, ...]:
    return tuple(Address(id, layer) for id in ids)


def _layer(index: int) -> Layer:
    return Layer(
        f"Layer {index + 1}",
        _at(index, *(id for id, each in table.PRESET.items() if each.section.per_part)),
        _at(index, INSTRUMENT, INSTRUMENT_ROM),
        Address(VOLUME, index),
        Address(_PAN, index),
        CORDS[index],
    )


class Proteus2000Anatomy(Anatomy):
    family = reading.FAMILY
    table = table.PRESET
    layers = tuple(map(_layer, _LAYERS))
    user_slots = 512
    last_instrument = Instrument(255, 8191)
    varied_sections = ("instruments", "pitch", "filter", "amp", "envelopes", "lfos", "cords", "effects", "arp")

    def __init__(self) -> None:
        self.preset_cords = CORDS[None]
        self.name_addresses = _at(None, *table.NAME.ids)
        self.sections = {
            "instruments": _ids(table.INSTRUMENT),
            "pitch": _ids(table.PITCH),
            "filter": _ids(table.FILTER),
            "amp": _ids(table.AMP),
            "envelopes": _ids(*table.ENVELOPES),
            "lfos": _ids(*table.LFOS),
            "cords": _ids(*table.LAYER_CORDS, *table.PRESET_CORDS),
            "ranges": _ids(*_RANGES),
            "effects": _ids(table.FX_A, table.FX_B),
            "links": _ids(*table.LINKS),
            "arp": _ids(table.ARP),
            "general": _ids(table.CONTROLLERS, table.GENERAL),
        }
        self.wholes = (
            *(layer.instrument for layer in self.layers),
            *(_at(None, link.ids[0], link.ids[-1]) for link in table.LINKS),
            _at(None, 928, 929),
            (_ARP_PATTERN, _ARP_ROM),
        )
        self.links = tuple(_at(None, *link.ids) for link in table.LINKS)
        self.ranges = (
            *((Address(each.ids[0], n), Address(each.ids[2], n)) for n in _LAYERS for each in _RANGES),
            *((Address(link.ids[n]), Address(link.ids[n + 1])) for link in table.LINKS for n in (5, 7)),
            (Address(1039), Address(1040)),
        )
        # Tunings and transpositions, the bend range, and the arp's velocity (0 is Played), extensions and interval.
        self.stepped = frozenset((1425, 1429, 1431, 1284, 1293, 1029, 1031, 1032))
        # Controllers (-1 is Off), and the rates and delays that can follow the tempo.
        self.signed_modes = frozenset((*table.CONTROLLERS.ids, 1163, 1285, 1294, 1435, 1665, 1667, 1670, 1672))
        super().__init__()

    def values(self, patch: Patch) -> dict[Address, int]:
        return reading.preset_in(patch.data).as_dict()

    def with_values(self, patch: Patch, values: Values) -> Patch:
        dump = _decoded(patch.data)
        old = dump.preset
        changes = {at: value for at, value in values.items() if old.get(at, value) != value}
        return reading.preset_patch(replace(dump, preset=old.with_values(changes))) if changes else patch

    def blank(self) -> Patch:
        return reading.preset_patch(PresetDump(blank_preset()))

    def instrument(self, values: Values, layer: int) -> Instrument:
        number, rom = self.layers[layer].instrument
        return Instrument(values.get(rom, 0), values.get(number, 0))

    def instrument_values(self, layer: int, instrument: Instrument) -> dict[Address, int]:
        number, rom = self.layers[layer].instrument
        return {number: instrument.number, rom: instrument.rom}

    def remembered_names(self) -> KnownName:
        from cordwright.devices.proteus2000.names import NameBook  # here, as it brings the client with it

        book = NameBook(usual_cache())
        return lambda rom, number: book.names(NameKind.INSTRUMENT, rom).get(number)

    def roms(self, values: Values) -> set[int]:
        roms = {self.instrument(values, layer).rom for layer in self.sounding_layers(values)}
        links = (_at(None, link.ids[0], link.ids[-1]) for link in table.LINKS)
        roms |= {values.get(rom, USER_ROM) for preset, rom in links if values.get(preset, -1) >= 0}
        if values.get(_ARP_STATUS) and values.get(_ARP_MODE) == _PATTERN_MODE:
            roms.add(values.get(_ARP_ROM, USER_ROM))
        return roms - {USER_ROM}

    def gain(self, volume: int) -> float:
        return float(10 ** (min(volume, self.table[VOLUME].maximum) / 20))

    def is_live(self, values: Values, cord: Cord) -> bool:
        return cord_changes.is_live(values, cord)

    def fades(self, values: Values, cord: Cord) -> bool:
        return cord_changes.fades(values, cord)

    def qualities(self, values: Values, layer: int | None) -> dict[str, Quality]:
        return qualities.qualities(values, layer, self.sounding_layers(values))

    def played(self, values: Values, layer: int | None) -> dict[Address, int]:
        return qualities.played(values, layer)

    def pushes(self, values: Values, layer: int | None) -> dict[Address, float]:
        return cord_changes.pushes(values, layer)

    def knob(self, values: Values, cord: Cord) -> Address | None:
        return cord_changes.KNOBS.get(values[cord.source])

    def cord_moved(self, values: Values, cord: Cord) -> Cord | None:
        return cord_changes.cord_moved(values, cord)

    def destination_for(self, cord: Cord) -> int:
        return FIRST_CORD_AMOUNT + self.cords(cord.source.part).index(cord)

    def without_roms(self, values: Values, roms: Collection[int]) -> dict[Address, int]:
        changes = {link[0]: -1 for link in self.links if values.get(link[0], -1) >= 0 and values.get(link[-1]) in roms}
        if values.get(_ARP_STATUS) and values.get(_ARP_MODE) == _PATTERN_MODE and values.get(_ARP_ROM) in roms:
            changes[_ARP_MODE] = self.table[_ARP_MODE.id].default
        return changes

    def moves(self, values: Values) -> dict[Address, Move]:
        return variation_limits.moves(self, values)

    def traits(self, values: Values, layer: int | None) -> dict[str, Trait]:
        return variation_limits.preset_traits(values) if layer is None else variation_limits.layer_traits(values, layer)


ANATOMY = Proteus2000Anatomy()
