"""Making a preset right for another model.

Links are absolute preset numbers, and an XR keeps the ROM presets at other numbers than a standard unit does. A dump
does not say which it came from, so links are only renumbered when the unit or the file that it came from shows that.
"""

from cordwright.devices.proteus1.protocol.reading import FromStandard, FromXr, is_from_xr
from cordwright.devices.proteus1.protocol.records import Preset, ProgramMap
from cordwright.devices.proteus1.tables.models import CHORUS_ON, Model, number_on_standard, number_on_xr
from cordwright.devices.proteus1.tables.preset import LAYERS, PRESET
from cordwright.devices.proteus1.tables.settings import limits_on
from cordwright.model.family import Converted
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch

_CHORUS = tuple(Address(layer.chorus.id) for layer in LAYERS)


def changed(patch: Patch, values: dict[Address, int]) -> Patch:
    """The same preset with other values. It still knows where it came from."""
    new = Preset.from_patch(patch).with_values(values).to_patch(patch.number or 0, patch.data[3])
    return patch if new.data == patch.data else patch._replace(data=new.data, name=new.name)


def for_xr(patch: Patch) -> Patch:
    """It comes from a standard unit."""
    links = Preset.from_patch(patch).links
    return FromXr(*changed(patch, {at: number_on_xr(number) for at, number in links.items()}))


def for_standard(patch: Patch) -> Converted:
    """It comes from an XR."""
    links = Preset.from_patch(patch).links
    moved = {at: number_on_standard(number) for at, number in links.items()}
    losses = tuple(f"its link to {links[at]:03}, which only an XR has" for at, new in moved.items() if new is None)
    values = {at: -1 if new is None else new for at, new in moved.items()}
    return Converted(FromStandard(*changed(patch, values)), losses)


def with_chorus_switch(patch: Patch) -> Converted:
    preset = Preset.from_patch(patch)
    depths = {at: preset[at] for at in _CHORUS if preset[at] > 1}
    losses = ("its chorus depth, as chorus is only on or off",) if set(depths.values()) - {CHORUS_ON} else ()
    return Converted(changed(patch, dict.fromkeys(depths, 1)), losses)


def with_chorus_depth(patch: Patch) -> Patch:
    """Only on request: 1 is also a depth, which real presets use."""
    preset = Preset.from_patch(patch)
    return changed(patch, {at: CHORUS_ON for at in _CHORUS if preset[at] == 1})


def adapted(patch: Patch, model: Model) -> Converted:
    """A preset as this model needs it. One of its own comes back as it is."""
    losses: tuple[str, ...] = ()
    if model.is_xr and isinstance(patch, FromStandard):
        old, patch = Preset.from_patch(patch).links, for_xr(patch)
        new = Preset.from_patch(patch).links
        moves = {old[at]: new[at] for at in old if old[at] != new[at]}
        losses = tuple(
            f"link number {was:03} for {now:03}, where an XR keeps that preset" for was, now in moves.items()
        )
    elif not model.is_xr and is_from_xr(patch):
        patch, losses = for_standard(patch)
    beyond = {at: number for at, number in Preset.from_patch(patch).links.items() if number >= model.preset_count}
    losses += tuple(f"its link to {number:03}, which the {model.title} lacks" for number in beyond.values())
    patch = changed(patch, dict.fromkeys(beyond, -1))
    patch, more = Converted(patch) if model.has_chorus_depth else with_chorus_switch(patch)
    return Converted(patch, losses + more)


def playable(preset: Preset, model: Model) -> Preset:
    """Within the ranges that parameter messages may have."""
    off = {at: -1 for at, number in preset.links.items() if number >= model.preset_count}
    return Preset(tuple(limits_on(model, PRESET[at.id]).clip(off.get(at, value)) for at, value in preset.items()))


def adapted_map(programs: ProgramMap, model: Model) -> tuple[ProgramMap, tuple[str, ...]]:
    """A program whose preset the model lacks gets the preset of its own number, as it has at the factory."""
    is_foreign = not model.is_xr and max(programs.words) >= 256
    moved = [number_on_standard(number) if is_foreign else number for number in programs.words]
    kept = {n: number for n, number in enumerate(moved) if number is not None and 0 <= number < model.preset_count}
    lost = len(moved) - len(kept)
    losses = (f"{lost} of its entries, whose presets the {model.title} lacks",) if lost else ()
    return ProgramMap(tuple(kept.get(n, n) for n in range(len(moved)))), losses
