"""What the library finds a preset by."""

from functools import cache

from cordwright.devices.proteus2000.converting import LAYOUT_TITLES
from cordwright.devices.proteus2000.presets import INSTRUMENT, INSTRUMENT_ROM, roms_needed, sounding_layers
from cordwright.devices.proteus2000.protocol.preset import AUDITY, Preset
from cordwright.devices.proteus2000.protocol.record import NAME_LENGTH
from cordwright.devices.proteus2000.protocol.words import encode_word
from cordwright.devices.proteus2000.tables.filters import FILTER_OPTIONS
from cordwright.model.family import ABSENT, Facts, digest
from cordwright.model.parameter import Address

# Controllers M to P and the arp's post-delay: all that the three layouts differ in.
_EXTRAS = tuple(map(Address, (967, 968, 969, 970, 1043)))
_FILTER_TERMS = {option.value: f"filter:{option.label} {option.group}".lower().strip() for option in FILTER_OPTIONS}
_FILTER_TYPE, _ARP_STATUS = 1537, Address(1025)


@cache
def _layer_addresses(layer: int) -> tuple[Address, ...]:
    return tuple(Address(id, layer) for id in (INSTRUMENT, INSTRUMENT_ROM, _FILTER_TYPE))


def preset_facts(preset: Preset) -> Facts:
    is_usual = preset.layout in LAYOUT_TITLES and len(preset.data) == preset.layout.size
    # A layout that we do not know is compared whole, so that no difference is overlooked.
    shared = preset.in_layout(AUDITY).data if is_usual else preset.data + repr(preset.layout).encode()
    extras = b"".join(encode_word(preset[at]) if at in preset else bytes([ABSENT, ABSENT]) for at in _EXTRAS)
    terms = {"arp:on" if preset.get(_ARP_STATUS) else "arp:off"}
    for instrument, rom, filter_type in map(_layer_addresses, sounding_layers(preset)):
        kind = preset.get(filter_type)
        terms.add(_FILTER_TERMS.get(kind) or f"filter:{kind}")
        terms.add(f"instrument:{preset.get(rom)}/{preset[instrument]}")
    model, roms = LAYOUT_TITLES.get(preset.layout, "Other"), tuple(sorted(roms_needed(preset)))
    return Facts(digest(shared[NAME_LENGTH:]), extras, model, roms, tuple(sorted(terms)))
