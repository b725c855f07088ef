"""What the rest of the program needs to know of a device family."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator
from typing import Any

from cordwright.model.patch import Damage, Patch


class Family(ABC):
    key: str
    name: str

    @abstractmethod
    def owns(self, message: bytes) -> bool: ...

    @abstractmethod
    def read(self, frames: Iterable[tuple[bytes, int, int]]) -> Iterator[Patch | Damage]:
        """The patches in this family's messages, each of which comes with its start and end."""

    @abstractmethod
    def values(self, patch: Patch) -> dict[str, Any]:
        """A patch's raw values, as ``--json --values`` prints them."""

    @abstractmethod
    def describe(self, message: bytes) -> str:
        """One of this family's messages in words."""
