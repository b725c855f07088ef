"""Finding a family's units, and what every connected unit can do."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping
from types import MappingProxyType
from typing import Protocol

from cordwright.midi.link import Link
from cordwright.midi.port import VirtualDevice
from cordwright.model.footprint import LOOKING, Footprint
from cordwright.model.patch import Patch


class Unit(ABC):
    """Each family's client is one."""

    family: str
    """The family's key."""
    link: Link
    model: str
    firmware: str
    """Empty if the unit does not say."""
    first_device = 0
    """What it calls the device ID that is sent as 0."""
    given_name = ""
    """What the user calls it in the rack."""
    footprint = LOOKING
    """All that has been declared on this connection."""

    @property
    @abstractmethod
    def device(self) -> int:
        """Its device ID, as it is sent."""

    @property
    def title(self) -> str:
        """For every question and error, since a rack may hold several of one model."""
        name = f' "{self.given_name}"' * bool(self.given_name)
        return f"{self.model}{name} (ID {self.device + self.first_device})"

    @property
    def known_as(self) -> str:
        """It also tells apart two of one model and device ID."""
        return self.given_name or f"{self.title} on {self.link.name}"

    def declare(self, footprint: Footprint) -> None:
        """Whoever calls this has kept the copies that it needs."""
        self.footprint |= footprint

    @property
    def fitted(self) -> str:
        """Its ROMs or sound sets, in words."""
        return ""

    @property
    def channel(self) -> int | None:
        """The MIDI channel, from 0, on which it plays notes; None if it plays none."""
        return None

    @abstractmethod
    async def ping(self) -> None:
        """One short request at ``Priority.BACKGROUND``. It raises if the unit does not answer."""


class Emulation(VirtualDevice, Protocol):
    """Each family's virtual unit is one."""

    not_loaded: list[Patch]
    """Those that it was given and has no place for."""

    @property
    def device(self) -> int: ...


class Driver(ABC):
    models: Mapping[str, str]
    """The titles of its virtual units, by their names for ``emulate --model``."""
    other_names: Mapping[str, str] = MappingProxyType({})
    """What else ``emulate --model`` takes for those names."""
    devices = range(16)
    """The device IDs that its units can have."""
    quirks: tuple[str, ...] = ()
    """The ways in which its virtual units can misbehave, by their names for ``emulate --fault``."""

    def probes(self, device: int | None) -> list[bytes]:
        """Short requests that its units answer, on that device ID or on any. The identity request is sent anyway."""
        return []

    @abstractmethod
    def answering(self, message: bytes) -> int | None:
        """The device ID, if this is one of its units answering a probe or the identity request."""

    def model_of(self, answer: bytes) -> str:
        """As far as that answer tells; empty if it does not."""
        return ""

    @abstractmethod
    async def connect(self, link: Link, answer: bytes) -> Unit:
        """To the unit that gave this answer. It sends requests only."""

    def demo_presets(self) -> list[Patch]:
        """Those of its first virtual unit, for scripts. A family with an ``Anatomy`` has some."""
        return []

    @abstractmethod
    def virtual(
        self, model: str, patches: Iterable[Patch] = (), quirks: Collection[str] = (), device: int | None = None
    ) -> Emulation:
        """Filled with those of the patches that it can hold, over demo content of our own.

        ``quirks`` are as ``read_quirks`` takes them, and ``device`` is one of ``devices``.
        """
