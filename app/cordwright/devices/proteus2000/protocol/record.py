"""A 16-character name followed by words: the form of both presets and setups.

The bytes are the truth, and values are read from them in place. So whatever we do not understand is kept.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Self

from cordwright.devices.proteus2000.protocol.words import decode_word, encode_word
from cordwright.model.parameter import Address

NAME_LENGTH = 16


def lay_out(name_ids: Iterable[int], blocks: Iterable[tuple[Iterable[int], int, int | None]]) -> dict[Address, int]:
    """Offsets for blocks of (known IDs, count of words, part). Words past the known IDs get no address."""
    offsets = {Address(id): offset for offset, id in enumerate(name_ids)}
    start = NAME_LENGTH
    for ids, count, part in blocks:
        offsets.update({Address(id, part): start + 2 * index for index, id in zip(range(count), ids, strict=False)})
        start += 2 * count
    return offsets


@dataclass(frozen=True)
class Record(ABC):
    data: bytes

    @property
    @abstractmethod
    def _offsets(self) -> Mapping[Address, int]: ...

    @property
    def name(self) -> str:
        return self.data[:NAME_LENGTH].decode("ascii").rstrip(" ")

    def __contains__(self, address: Address) -> bool:
        return address in self._offsets

    def __iter__(self) -> Iterator[Address]:
        return iter(self._offsets)

    def __getitem__(self, address: Address) -> int:
        offset = self._offsets[address]
        return self.data[offset] if offset < NAME_LENGTH else decode_word(self.data, offset)

    def get(self, address: Address, default: int = 0) -> int:
        return self[address] if address in self else default  # noqa: SIM401 - this is get

    def values(self, part: int | None) -> dict[int, int]:
        return {address.id: self[address] for address in self if address.part == part}

    def with_values(self, values: Mapping[Address, int]) -> Self:
        data, offsets = bytearray(self.data), self._offsets
        for address, value in values.items():
            offset = offsets[address]
            if offset >= NAME_LENGTH:
                data[offset : offset + 2] = encode_word(value)
            elif 0 <= value <= 127:
                data[offset] = value
            else:
                raise ValueError(f"{value} is not an ASCII character")
        return replace(self, data=bytes(data))

    def with_name(self, name: str) -> Self:
        return replace(self, data=name.encode("ascii")[:NAME_LENGTH].ljust(NAME_LENGTH) + self.data[NAME_LENGTH:])

    def differences(self, other: Self) -> list[Address]:
        """The addresses that both have and at which they differ."""
        mine, theirs, their_offsets = self.data, other.data, other._offsets
        return [
            address
            for address, offset in self._offsets.items()
            if (there := their_offsets.get(address)) is not None
            and (mine[offset] != theirs[there] or (offset >= NAME_LENGTH and mine[offset + 1] != theirs[there + 1]))
        ]
