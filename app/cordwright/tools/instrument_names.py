"""Instruments' names when no unit is connected."""

from collections.abc import Callable

from cordwright import storage

KnownName = Callable[[int, int], str | None]
"""An instrument's, by ROM or sound set, and number."""


def remembered_names(family: str) -> KnownName:
    """Those that have been read from a unit, at any time."""
    if family == "proteus1":
        from cordwright.devices.proteus1.instruments import InstrumentNames
        from cordwright.devices.proteus1.tables.models import instrument

        names = InstrumentNames()
        return lambda sound_set, number: names.name(instrument(sound_set, number))
    from cordwright.devices.proteus2000.name_cache import NameCache
    from cordwright.devices.proteus2000.names import NameBook
    from cordwright.devices.proteus2000.protocol.messages import NameKind

    book = NameBook(NameCache(storage.home() / "cache" / "names"))
    return lambda rom, number: book.names(NameKind.INSTRUMENT, rom).get(number)
