"""``Family.values`` in words, for the patches that are not Proteus presets."""

from collections.abc import Mapping
from typing import NamedTuple

from cordwright.devices.proteus1.tables import settings
from cordwright.devices.proteus2000.tables import patterns, setup
from cordwright.devices.registry import FAMILIES
from cordwright.model.parameter import Table
from cordwright.model.patch import Patch

_TABLES = {
    "proteus2000": {
        "setup": setup.SETUP, "master": setup.SETUP,
        "arp": patterns.PATTERN, "map": patterns.MAP, "tuning": patterns.TUNING,
    },
    "proteus1": {
        "settings": settings.SETTINGS, "channels": settings.SETTINGS,
        "map": settings.PROGRAM_MAP, "tuning": settings.TUNING,
    },
}  # fmt: skip
_COUNTED_FROM_0 = ("programs", "keys")


class Worded(NamedTuple):
    name: str
    text: str
    value: object


def worded_values(patch: Patch) -> dict[tuple[str, int | str], Worded]:
    """By part, such as "Step 3", and ID. The name is left out, though some kinds have it among their values."""
    family, table = FAMILIES[patch.family], _TABLES.get(patch.family, {}).get(patch.kind, Table())
    found: dict[tuple[str, int | str], Worded] = {}

    def add(part: str, values: Mapping[int, int]) -> None:
        for id, value in values.items():
            name, text = f"Parameter {id}", str(value)
            if parameter := table.get(id):
                name = parameter.name if part.startswith(parameter.section.prefix) and part else parameter.full_name
                text = parameter.text(value, values.get(parameter.governor or -1, 0))
            found[part, id] = Worded(f"{part} {name}".strip(), text, value)

    for group, content in family.values(family.renamed(patch, "") if family.name_length(patch) else patch).items():
        if isinstance(content, dict):
            add("", content)
        elif isinstance(content, list):
            for number, values in enumerate(content, 0 if group in _COUNTED_FROM_0 else 1):
                add(f"{group[:-1].capitalize()} {number}", values)
        else:
            found["", group] = Worded(group.capitalize(), str(content), content)
    return found
