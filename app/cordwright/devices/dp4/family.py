"""The DP/4, as the rest of the program sees it."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any

from cordwright.devices.dp4 import codec, config, dumps
from cordwright.devices.dp4.describe import describe
from cordwright.devices.dp4.preset import NAME_LENGTH, TYPES_BY_KIND
from cordwright.midi.framing import Frame
from cordwright.model.family import Facts, Family, Joined, PatchDifference, digest
from cordwright.model.patch import Damage, Patch

_NUMBERS = 128


class Dp4(Family):
    key = dumps.FAMILY
    name = "Ensoniq DP/4"
    short_name = "DP/4"
    first_device = 1
    has_bank_messages = True
    audible = tuple(TYPES_BY_KIND)
    is_instrument = False

    def owns(self, message: bytes) -> bool:
        return codec.is_ours(message)

    def read(self, frames: Iterable[Frame]) -> Iterator[Patch | Damage]:
        for frame in frames:
            yield from dumps.split(frame)

    def joined(self, patches: Sequence[Patch], *, whole: bool = False) -> Joined:
        return dumps.join(patches, whole=whole)

    def values(self, patch: Patch) -> dict[str, Any]:
        """Only those whose place is known: the config, each unit's algorithm, and the parameters that are learnt."""
        from cordwright.devices.dp4.layout_store import for_preset

        if patch.kind not in TYPES_BY_KIND:
            return {"common": {}}
        preset = dumps.preset_in(patch)
        layouts = for_preset(preset)
        units = [layouts.unit_values(preset, unit) for unit in range(preset.type.units)]
        return {"common": config.values(preset), "units": units}

    def unlike(self, before: Patch, after: Patch) -> list[PatchDifference] | None:
        from cordwright.devices.dp4.comparing import unlike
        from cordwright.devices.dp4.layout_store import for_preset

        if before.kind not in TYPES_BY_KIND:
            return None
        old, new = dumps.preset_in(before), dumps.preset_in(after)
        return list(unlike((old, for_preset(old)), (new, for_preset(new))))

    def describe(self, message: bytes) -> str:
        return describe(message)

    def facts(self, patch: Patch) -> Facts:
        from cordwright.devices.dp4.algorithms import algorithm

        if patch.kind not in TYPES_BY_KIND:
            return Facts(digest(dumps.dump_in(patch).data), model="DP/4")
        preset = dumps.preset_in(patch)
        terms = dict.fromkeys(f"algorithm:{algorithm(number).name.lower()}" for number in preset.algorithms)
        return Facts(digest(preset.renamed("").data), model="DP/4", terms=tuple(terms))

    def parts(self, patch: Patch) -> list[tuple[str, str]]:
        from cordwright.devices.dp4.algorithms import algorithm

        numbers = dumps.preset_in(patch).algorithms if patch.kind in TYPES_BY_KIND else ()
        return [(f"Effect {place}", algorithm(number).name) for place, number in enumerate(numbers, 1)]

    def numbered(self, patch: Patch, number: int) -> Patch:
        if patch.kind not in TYPES_BY_KIND:
            return patch
        return dumps.preset_patch(dumps.preset_in(patch), number % _NUMBERS, codec.device_of(patch.data))

    def noun(self, kind: str) -> str:
        return "preset" * (kind in TYPES_BY_KIND)

    def label(self, kind: str, number: int) -> str:
        return f"{number:02}"

    def name_length(self, patch: Patch) -> int:
        return NAME_LENGTH if patch.kind in TYPES_BY_KIND else 0

    def renamed(self, patch: Patch, name: str) -> Patch:
        if patch.kind not in TYPES_BY_KIND:
            return patch
        dump = replace(dumps.dump_in(patch), data=dumps.preset_in(patch).renamed(name).data)
        return dumps.patch_of(dump, codec.device_of(patch.data))


FAMILY = Dp4()
