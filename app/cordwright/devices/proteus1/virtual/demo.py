"""The demo sounds, built from the recipes in ``proteus1_sounds.toml``."""

import random
import tomllib
from collections.abc import Mapping
from functools import cache
from typing import Any

import cordwright_resources
from cordwright.devices.proteus1.protocol.records import Preset
from cordwright.devices.proteus1.tables.models import Model, instrument
from cordwright.devices.proteus1.tables.preset import LAYERS, LINKS, PRESET
from cordwright.devices.proteus1.tables.settings import limits_on
from cordwright.model.parameter import Address

_PARAMETERS = {parameter.key: parameter for parameter in PRESET.values()}


@cache
def _recipes() -> dict[str, Any]:
    return tomllib.loads(cordwright_resources.read_text("proteus1_sounds.toml"))


def _instruments(sets: Mapping[int, int]) -> dict[int, tuple[str, str]]:
    """Each instrument's group and name."""
    bases = [(group, base) for group, names in _recipes()["instruments"].items() for base in names]
    found = {}
    for sound_set, size in sets.items():
        for n in range(size):
            index = n * len(bases) // size
            take = n - -(-index * size // len(bases)) + 1
            group, base = bases[index]
            found[instrument(sound_set, n + 1)] = group, f"{base} {_recipes()['set_letters'][sound_set]}{take}"
    return found


def instrument_names(model: Model) -> dict[int, str]:
    return {word: name for word, (_, name) in _instruments(model.sets).items()}


def presets(model: Model) -> dict[int, Preset]:
    return dict(_presets(model.is_xr, model.preset_count, tuple(model.sets.items()), model.has_chorus_depth))


@cache
def _presets(is_xr: bool, count: int, sets: tuple[tuple[int, int], ...], has_depth: bool) -> dict[int, Preset]:
    """One from each recipe in turn, so that neighbours differ. The user bank has the first of them."""
    model, recipes = Model(is_xr, count, dict(sets), has_depth), _recipes()["recipe"]
    groups: dict[str, list[int]] = {}
    for word, (group, _) in _instruments(model.sets).items():
        groups.setdefault(group, []).append(word)
    sounds = [(recipe["names"][n], recipe) for n in range(len(recipes[0]["names"])) for recipe in recipes]
    made = {}
    for index, number in enumerate(sorted(range(count), key=lambda each: each not in model.user)):
        take, position = divmod(index, len(sounds))
        name, recipe = sounds[position]
        chance, words = random.Random(index), list(Preset.blank().words)
        for layer, group in zip(LAYERS, recipe["from"], strict=False):
            words[layer.instrument.id] = chance.choice(groups[group])
        for key, value in recipe["set"].items():
            drawn = chance.randint(*value) if isinstance(value, list) else value
            words[_PARAMETERS[key].id] = limits_on(model, _PARAMETERS[key]).clip(drawn)
        preset = Preset(tuple(words)).renamed(f"{name[:10].rstrip()} {take + 1}" if take else name)
        made[number] = preset.with_values(
            {Address(link.ids[0]): number - back for link, back in zip(LINKS, recipe.get("links", ()), strict=False)}
        )
    return dict(sorted(made.items()))
