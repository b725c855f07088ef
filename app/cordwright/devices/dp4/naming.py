"""A parameter's name, which depends on the preset's algorithms and its number of sources."""

from cordwright.devices.dp4 import config
from cordwright.devices.dp4.describe import GROUP_NAMES
from cordwright.devices.dp4.layout import NOTHING_LEARNT, Address, Layouts
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.preset import Preset


def parameter_title(preset: Preset | None, address: Address, layouts: Layouts = NOTHING_LEARNT) -> str:
    group, number = address
    if preset and group == CONFIG_GROUP:
        names = [setting.name for setting in config.settings(preset.sources)]
    elif preset and group < preset.type.units:
        entries = layouts.algorithm(preset.algorithms[group]).parameters
        names = ["Algorithm", *(entry.name and f"{entry.group}: {entry.name}" for entry in entries)]
    else:
        names = []
    return f"{GROUP_NAMES[group]}, {''.join(names[number : number + 1]) or f'parameter {number}'}"
