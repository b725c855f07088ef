"""Edits that make a unit change other parameters by itself."""

from collections.abc import Iterable

from cordwright.devices.proteus2000.tables import effects

# A new ROM resets the number that points into it.
_INDEX_OF_ROM = {1439: 1409, 929: 928, 1042: 1027, 1299: 1281, 1300: 1290, 660: 643, 277: 278}
# A new algorithm loads its own settings into the parameters that follow it.
_SETTINGS_OF_ALGORITHM = {
    1153: effects.A_SETTINGS,
    513: effects.A_SETTINGS,
    1160: effects.B_SETTINGS,
    520: effects.B_SETTINGS,
}


def side_effects(id: int, value: int) -> dict[int, int]:
    """What a unit also sets when this parameter changes."""
    if id in _INDEX_OF_ROM:
        return {_INDEX_OF_ROM[id]: 0}
    return dict(enumerate(_SETTINGS_OF_ALGORITHM.get(id, {}).get(value, ()), id + 1))


def disturbed_by(id: int) -> list[int]:
    """What has to be sent after this parameter. A channel's ROM takes effect only with its preset."""
    return [130] if id == 138 else list(side_effects(id, 1))


def in_sending_order(ids: Iterable[int]) -> list[int]:
    """Those with side effects go first, so that they cannot undo the rest."""
    return sorted(ids, key=lambda id: (not disturbed_by(id), id))
