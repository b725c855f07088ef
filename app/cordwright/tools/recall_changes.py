"""What a recall would change, in words."""

from cordwright.library.snapshots.recalling import Change
from cordwright.model.patch import in_quotes, plain_name
from cordwright.model.snapshots import Role
from cordwright.tools.compare import NAME, WHOLE_DUMP, differences

_FEW = 3


def is_another_sound(change: Change) -> bool:
    """Rather than another version of the same one."""
    return plain_name(change.wanted.name) != plain_name(change.found.name)


def values_changed(change: Change) -> list[str]:
    """Each from the unit's value to the snapshot's."""
    lines = differences(change.found, change.wanted)
    named = (each for each in lines if each.section != NAME and each.name != WHOLE_DUMP)
    return [f"{each.name} from {each.before} to {each.after}" for each in named]


def some_values(change: Change) -> str:
    """Empty for another sound, which differs in most."""
    if is_another_sound(change) and change.piece.role is not Role.SETTINGS:
        return ""
    lines = values_changed(change)
    return "; ".join(lines[:_FEW]) + f"; and {len(lines) - _FEW} more" * (len(lines) > _FEW)


def in_words(change: Change) -> str:
    what = f"{in_quotes(change.wanted.name)} replaces {in_quotes(change.found.name)}"
    if not is_another_sound(change):
        is_nameless = change.wanted.name in ("", change.title)
        what = "other values" if is_nameless else f"{in_quotes(change.wanted.name)} replaces another version of itself"
    values = some_values(change)
    return f"{change.title}: {what}" + f" ({values})" * bool(values)
