"""Presets for another model, and what is lost on the way."""

from dataclasses import replace

from cordwright.devices.proteus2000.presets import place_name, sounding_layers, value_text
from cordwright.devices.proteus2000.protocol import preset as layouts
from cordwright.devices.proteus2000.protocol.dump import COMMAND_STATION_PACKET, FULL_PACKET, PresetDump
from cordwright.devices.proteus2000.protocol.preset import Layout, Preset
from cordwright.devices.proteus2000.tables import models
from cordwright.devices.proteus2000.tables.preset import LAYER_CORDS, PRESET_CORDS
from cordwright.model.parameter import Address

LAYOUTS = {"audity": layouts.AUDITY, "proteus2000": layouts.PROTEUS_2000, "command-station": layouts.COMMAND_STATION}
LAYOUT_TITLES = dict(zip(LAYOUTS.values(), ("Audity", "Proteus 2000", "Command Station"), strict=True))


def converted(dump: PresetDump, layout: Layout) -> PresetDump:
    if layout == dump.preset.layout:
        return dump
    packet_size = COMMAND_STATION_PACKET if layout == layouts.COMMAND_STATION else FULL_PACKET
    return replace(dump, preset=dump.preset.in_layout(layout), packet_size=packet_size)


def losses(preset: Preset, layout: Layout) -> tuple[str, ...]:
    """Values that are dropped, and cords that are kept but can do nothing there."""
    if layout == preset.layout:
        return ()
    dropped = [f"{place_name(at)} ({value_text(preset, at)})" for at in preset if not layout.has(at) and preset[at] > 0]
    member = models.AUDITY_2000 if layout == layouts.AUDITY else 0
    has_sixteen_knobs, idle = layout.has(Address(models.LAST_KNOB)), set()
    for layer in (None, *sounding_layers(preset)):
        for cord in PRESET_CORDS if layer is None else LAYER_CORDS:
            ends = [Address(id, layer) for id in cord.ids[:2]]
            if all(map(preset.get, ends)):
                lacking = (at for at in ends if models.lacks_option(member, has_sixteen_knobs, at.id, preset[at]))
                idle |= {value_text(preset, at) for at in lacking}
    return (*dropped, *([f"the effect of cords with {', '.join(sorted(idle))}"] if idle else []))
