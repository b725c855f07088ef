"""A 16-character name followed by words: the form of both presets and setups.

The bytes are the truth, and values are read from them in place. So whatever we do not understand is kept.
"""

import re
from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import NamedTuple, Self

from cordwright.devices.proteus2000.protocol.words import decode_word, decode_words, encode_word
from cordwright.model.parameter import Address

NAME_LENGTH = 16
_NOT_ZERO = re.compile(rb"[^\0]")
_decoded = lru_cache(maxsize=32)(decode_words)  # each step of a drag asks for the same cords many times


class Map(NamedTuple):
    """Where a record's values lie."""

    offsets: dict[Address, int]
    addresses: dict[int, Address]
    """The value that each byte belongs to."""


def lay_out(name_ids: Iterable[int], blocks: Iterable[tuple[Iterable[int], int, int | None]]) -> Map:
    """For blocks of (known IDs, count of words, part). Words past the known IDs get no address."""
    offsets = {Address(id): offset for offset, id in enumerate(name_ids)}
    start = NAME_LENGTH
    for ids, count, part in blocks:
        offsets.update({Address(id, part): start + 2 * index for index, id in zip(range(count), ids, strict=False)})
        start += 2 * count
    addresses = {offset + (offset >= NAME_LENGTH): address for address, offset in offsets.items()}
    return Map(offsets, addresses | {offset: address for address, offset in offsets.items()})


@dataclass(frozen=True)
class Record(ABC):
    data: bytes

    @abstractmethod
    def _map(self) -> Map: ...

    @cached_property
    def _offsets(self) -> Mapping[Address, int]:
        return self._map().offsets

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
        if (offset := self._offsets.get(address)) is None:
            return default
        return self.data[offset] if offset < NAME_LENGTH else decode_word(self.data, offset)

    def words(self, first: Address, last: Address) -> tuple[int, ...]:
        """Both, and all that lie between them."""
        return _decoded(self.data[self._offsets[first] : self._offsets[last] + 2])

    def as_dict(self) -> dict[Address, int]:
        data, offsets = self.data, self._offsets.items()
        words = decode_words(data[: len(data) // 2 * 2])
        return {at: data[offset] if offset < NAME_LENGTH else words[offset // 2] for at, offset in offsets}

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
        if self._map() is not other._map() or len(self.data) != len(other.data):
            return [address for address in self if address in other and self[address] != other[address]]
        # This runs for every step of a drag, so the bytes are compared all at once.
        unequal = (int.from_bytes(self.data) ^ int.from_bytes(other.data)).to_bytes(len(self.data))
        found = (self._map().addresses.get(match.start()) for match in _NOT_ZERO.finditer(unequal))
        return list(dict.fromkeys(filter(None, found)))
