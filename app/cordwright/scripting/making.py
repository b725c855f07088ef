"""New sounds from old ones."""

from collections.abc import Iterable, Mapping

from cordwright.errors import CordwrightError
from cordwright.model.anatomy import Anatomy, Instrument
from cordwright.scripting import checks
from cordwright.scripting.places import layer_index
from cordwright.scripting.sound import Sound, patches_of
from cordwright.tools.batch import BatchEdit, Operation, find_target
from cordwright.tools.morph import Morph
from cordwright.tools.presets import anatomy_of
from cordwright.tools.variations import Locks, vary


def morph(sounds: Iterable[Sound], weights: Iterable[float]) -> Sound:
    """A preset between two to four others. The weights need not add up to 1."""
    shares = [checks.number("A weight", each) for each in checks.several("The weights", weights)]
    return Sound(Morph(patches_of(sounds)).at(shares))


def variations(
    parents: Sound | Iterable[Sound],
    *,
    seed: int,
    amount: float = 0.5,
    count: int = 8,
    lock: Iterable[str | int] = (),
    roms: Mapping[int, int] | None = None,
) -> list[Sound]:
    """Presets like one parent, or bred from several.

    ``lock`` lists sections and layers. ``roms`` gives each fitted ROM's highest instrument number, by ROM ID; without
    it, only the parents' instruments are used.
    """
    patches, locked = patches_of(parents), checks.several("lock", lock)
    anatomy = anatomy_of(patches)
    locks = Locks(
        frozenset(each for each in locked if isinstance(each, str)),
        frozenset(layer_index(anatomy, each) for each in locked if not isinstance(each, str)),
    )
    children = vary(
        patches,
        amount=checks.number("The amount", amount),
        seed=checks.whole("The seed", seed),
        count=checks.whole("The count", count, 0),
        locks=locks,
        instruments=None if roms is None else _instruments(anatomy, roms),
    )
    return [*map(Sound, children)]


def _instruments(anatomy: Anatomy, roms: object) -> dict[Instrument, str]:
    if not isinstance(roms, Mapping):
        raise checks.wrong("roms", roms, "each ROM's ID with its highest instrument number, such as {4: 1173}")
    last = anatomy.last_instrument
    return {
        Instrument(checks.whole("A ROM's ID", rom, 0, last.rom), number): ""
        for rom, highest in roms.items()
        for number in range(1, checks.whole("The highest instrument number", highest, 1, last.number) + 1)
    }


def batch_edit(
    sounds: Iterable[Sound], parameter: str, operation: str, value: str, *, layers: Iterable[int] | None = None
) -> list[Sound]:
    """Each preset with a parameter "set" to a value, or with the value given to "add" or "scale" it.

    The value is a text in the unit's terms. Results are clipped, and layers with no instrument are left alone.
    """
    if not (patches := patches_of(sounds)):
        return []
    anatomy = anatomy_of(patches)
    target = find_target(anatomy, checks.of_kind("The parameter", parameter, str, "its name"))
    if layers is not None and not target.is_in_layers:
        raise CordwrightError(f"{parameter!r} is the whole preset's, not a layer's. Leave out layers=.")
    edit = BatchEdit(
        anatomy,
        target,
        Operation(checks.one_of("The operation", operation, [each.value for each in Operation])),
        # A number would be a raw value, as it is for with_value.
        checks.of_kind("The value", value, str, 'a text in the unit\'s terms, such as "-3 dB" or "80%"'),
        None if layers is None else [layer_index(anatomy, each) for each in checks.several("The layers", layers)],
    )
    return [Sound(edit.applied(patch)) for patch in patches]
