"""``Family.values`` in words, for the patches that are not a synthesizer's presets."""

from typing import NamedTuple

from cordwright.devices.registry import FAMILIES
from cordwright.model.family import parts_of
from cordwright.model.patch import Patch


class WordedValue(NamedTuple):
    name: str
    text: str
    value: object


def worded_values(patch: Patch) -> dict[tuple[str, int | str], WordedValue]:
    """By part, such as "Step 3", and ID. The name is left out, though some kinds have it among their values."""
    family = FAMILIES[patch.family]
    table = family.table(patch.kind)
    found: dict[tuple[str, int | str], WordedValue] = {}
    for title, content in parts_of(family.values(family.renamed(patch, "") if family.name_length(patch) else patch)):
        if not isinstance(content, dict):
            found["", title] = WordedValue(title.capitalize(), str(content), content)
            continue
        part = "" if title == "common" else title.capitalize()
        for id, value in content.items():
            name, text = f"Parameter {id}", str(value)
            if parameter := table.get(id):
                name = parameter.name if part and part.startswith(parameter.section.prefix) else parameter.full_name
                text = parameter.text(value, content.get(parameter.governor or -1, 0))
            found[part, id] = WordedValue(f"{part} {name}".strip(), text, value)
    return found
