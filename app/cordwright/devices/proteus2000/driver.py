"""Finding Proteus 2000 family units, and making virtual ones."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from cordwright.devices.proteus2000.client import Client, is_family_member
from cordwright.midi.identity import Identity
from cordwright.midi.link import Link
from cordwright.model.patch import Patch
from cordwright.model.unit import Driver

if TYPE_CHECKING:
    from cordwright.midi.cable import VirtualDevice

_MODELS = {"proteus2000": "Proteus 2000", "audity2000": "Audity 2000", "xl7": "XL-7", "pk6": "PK-6"}


class Proteus2000Driver(Driver):
    models = _MODELS

    def answering(self, message: bytes) -> int | None:
        identity = Identity.decode(message)
        return identity.device if identity and is_family_member(identity) else None

    async def connect(self, link: Link, answer: bytes) -> Client:
        identity = Identity.decode(answer)
        assert identity is not None
        return await Client.of(link, identity)

    def virtual(self, model: str, patches: Iterable[Patch] = ()) -> "VirtualDevice":
        from cordwright.devices.proteus2000.virtual.unit import VirtualUnit

        return VirtualUnit(model, patches)


DRIVER = Proteus2000Driver()
