"""The rack in the settings, which the next start connects and ``cordwright rack`` works on."""

from cordwright.library.rack import RackUnit, as_setting, is_newer, units_in
from cordwright_ui.rack.connection import Connection, State
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.settings import Settings


def remembered_units(settings: Settings) -> list[RackUnit]:
    """There are none if a later release has stored them."""
    stored = {key: settings.get(key, dict[str, object]()) for key in ("rack", "unit")}
    return [] if is_from_later_release(settings) else units_in(stored)


def is_from_later_release(settings: Settings) -> bool:
    return is_newer(settings.get("rack", dict[str, object]()))


def _around(absent: list[RackUnit], stored: list[RackUnit], present: list[RackUnit]) -> list[RackUnit]:
    """The absent units keep their places among the stored ones, and the present ones fill the rest in their order."""
    units = list(present)
    for each in absent:
        units.insert(stored.index(each), each)
    return units


class RememberedRack:
    """Only the user's own changes alter which units are in it, so a start with --port or --demo loses none."""

    def __init__(self, rack: Rack, settings: Settings) -> None:
        self._rack, self._settings = rack, settings
        self._entries: dict[Connection, RackUnit] = {}
        """How each member stands in the settings, if it does."""
        rack.changed.connect(self._follow_members)

    def _follow_members(self) -> None:
        """A member gets its remembered name, and its entry gets the device ID that it has now."""
        stored = remembered_units(self._settings)
        self._entries = {each: entry for each, entry in self._entries.items() if each.state is not State.OFFLINE}
        for member in self._rack.members:
            if member not in self._entries:
                for entry in [each for each in stored if member.is_at(each.route, each.family, each.device)][:1]:
                    self._entries[member], member.name = entry, member.name or entry.name
            elif member.online_unit and (old := self._entries[member]) != member.entry:
                self._entries[member] = member.entry
                self._write(stored := [member.entry if each == old else each for each in stored])

    def entry_of(self, member: Connection) -> RackUnit | None:
        return self._entries.get(member)

    def update(self, *, without: RackUnit | None = None) -> None:
        """The user has added, renamed or removed a unit. One that was remembered alone gives way to these."""
        stored = remembered_units(self._settings)
        present = {each: each.entry for each in self._rack.members if not each.is_on_trial}
        absent = [each for each in stored if each != without and each not in self._entries.values()]
        self._entries = present
        self._write(_around(absent if len(stored) > 1 or not present else [], stored, list(present.values())))

    def keep_order(self) -> None:
        """The user has moved a unit, which adds none and forgets none."""
        stored = remembered_units(self._settings)
        if present := [self._entries[each] for each in self._rack.members if each in self._entries]:
            self._write(_around([each for each in stored if each not in present], stored, present))

    def _write(self, units: list[RackUnit]) -> None:
        if not is_from_later_release(self._settings):
            self._settings.set(rack=as_setting(units))
