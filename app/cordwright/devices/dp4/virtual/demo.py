"""Presets of our own for the virtual unit."""

import random
import tomllib
from functools import cache

import cordwright_resources
from cordwright.devices.dp4.algorithms import SECOND_HALVES
from cordwright.devices.dp4.firmware import preset_mark
from cordwright.devices.dp4.messages import Memory
from cordwright.devices.dp4.preset import BANK_SIZE, BLOCK_SIZE, BLOCKS, Field, Preset, Type
from cordwright.devices.dp4.virtual.arrangement import block

_SECOND_HALF_OF = {first: second for second, first in SECOND_HALVES.items()}


@cache
def _words() -> tuple[list[str], list[tuple[str, int]], list[int]]:
    file = tomllib.loads(cordwright_resources.read_text("dp4_demo.toml"))
    return file["moods"], list(file["effects"].items()), file["companions"]


def _preset(type: Type, memory: Memory, number: int, seed: int) -> Preset:
    moods, effects, companions = _words()
    chance = random.Random(f"{type.value} {memory.value} {number}")
    noun, main = effects[(number + 7 * (Type.CONFIG - type) + 1 + 11 * memory) % len(effects)]
    algorithms = [*chance.sample(companions, type.units - 1), main]
    if type != Type.ONE_UNIT and noun == "Echo":
        algorithms[-2:] = 43, _SECOND_HALF_OF[43]
    data = bytearray(Type.CONFIG.size)
    data[0] = preset_mark(seed)
    for start, algorithm in zip(BLOCKS, algorithms, strict=False):
        data[start : start + BLOCK_SIZE] = block(seed, algorithm, random.Random(chance.randbytes(12)))
    sources = (number + number // 4) % 4 + 1 if type == Type.CONFIG else 1
    data[Field.SOURCES], data[Field.AB_TO_CD] = sources - 1, 2 if sources > 1 else number // 3 % 2
    data[Field.AB_ROUTING] = (number + 1) % (2 if sources > 2 else 4)
    data[Field.CD_ROUTING] = (number // 2 + 2) % (2 if sources > 3 else 4)
    data[Field.AB_AMOUNT], data[Field.CD_AMOUNT] = chance.randrange(60), chance.randrange(60)
    mood = moods[(number + 13 * (Type.CONFIG - type) + 17 * memory) % len(moods)]
    return Preset(type, bytes(data[: type.size])).renamed(f"{mood} {noun}")


@cache
def demo_bank(type: Type, memory: Memory, seed: int) -> tuple[Preset, ...]:
    """As on a unit that has just been initialised, the RAM holds the initial set."""
    return tuple(_preset(type, Memory(memory % 2), number, seed) for number in range(BANK_SIZE))
