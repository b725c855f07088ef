"""The Proteus 2000 family, as the rest of the program sees it."""

from collections.abc import Iterable, Iterator
from typing import Any

from cordwright.devices.proteus2000.describe import describe
from cordwright.devices.proteus2000.protocol import codec, reading
from cordwright.model.family import Family
from cordwright.model.patch import Damage, Patch


class Proteus2000(Family):
    key = reading.FAMILY
    name = "E-MU Proteus 2000 family"

    def owns(self, message: bytes) -> bool:
        return codec.is_ours(message)

    def read(self, frames: Iterable[tuple[bytes, int, int]]) -> Iterator[Patch | Damage]:
        return reading.read_patches(frames)

    def values(self, patch: Patch) -> dict[str, Any]:
        if patch.kind == "preset":
            preset = reading.decode_preset(patch.data).preset
            return {"common": preset.values(None), "layers": [*map(preset.values, range(preset.layout.layers))]}
        if patch.kind == "setup":
            setup = reading.decode_setup(patch.data)
            return {"common": setup.values(None), "channels": [*map(setup.values, range(setup.channels))]}
        return {"common": {}}

    def describe(self, message: bytes) -> str:
        return describe(message)
