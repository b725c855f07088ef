"""MIDI learn: which knob moves which control, where each knob stands, and what a turn does."""

import asyncio
from typing import Any, NamedTuple

from cordwright.events import Event
from cordwright.midi.pickup import Travel
from cordwright_ui.services.notices import Notices
from cordwright_ui.services.settings import Settings
from cordwright_ui.widgets.binding import Binding

_KEY, _VERSION = "midi_learn", 1
_PAUSE_THAT_ENDS_A_TURN, _TOGETHER = 1.0, 0.15
_LONGEST_FIRST_STEP = 16
NOT_KNOBS = frozenset({0, 32, 64, *range(96, 102), *range(120, 128)})
"""Bank select, the sustain pedal, parameter numbers and channel modes."""


class Knob(NamedTuple):
    channel: int
    controller: int

    def __str__(self) -> str:
        return f"CC {self.controller} on channel {self.channel + 1}"


class Target(NamedTuple):
    """A control, in terms that outlast the window."""

    family: str
    name: str
    pages: tuple[str, ...] = ()
    """The titles of the pages that hold it, outermost first."""
    id: int | None = None
    """Set, instead of ``pages``, for a Proteus 2000 preset's parameter, which can have several controls."""
    layer: int | None = None
    """None follows the selected layer."""


def _stored(entry: Any) -> tuple[Target, Knob] | None:
    match entry:
        case {
            "channel": int(channel), "controller": int(controller), "family": str(family), "name": str(name),
            "pages": list(pages), "id": int() | None as id, "layer": 0 | 1 | 2 | 3 | None as layer,
        } if channel in range(16) and controller in range(128):  # fmt: skip
            return Target(family, name, tuple(map(str, pages)), id, layer), Knob(channel, controller)
    return None


class Assignments:
    """In each family, a knob has one control and a control one knob."""

    def __init__(self, settings: Settings, notices: Notices) -> None:
        self.changed: Event[()] = Event()
        self._settings, self._notices = settings, notices
        stored = settings.get(_KEY, dict[str, Any]())
        self._is_newer = stored.get("version", _VERSION) != _VERSION
        entries = [] if self._is_newer or not isinstance(stored.get("bindings"), list) else stored["bindings"]
        self.knobs: dict[Target, Knob] = dict(filter(None, map(_stored, entries)))

    def target_of(self, knob: Knob, family: str) -> Target | None:
        return next((target for target, its in self.knobs.items() if (its, target.family) == (knob, family)), None)

    def bind(self, target: Target, knob: Knob) -> None:
        if former := self.target_of(knob, target.family):
            del self.knobs[former]
        self.knobs[target] = knob
        self._save()

    def remove(self, *targets: Target) -> None:
        self.knobs = {target: knob for target, knob in self.knobs.items() if target not in targets}
        self._save()

    def _save(self) -> None:
        if self._is_newer:
            text = "The stored MIDI bindings come from a newer Cordwright and are kept. These last until you quit."
            self._notices.post(_KEY, text, "warning")
        else:
            entries = [knob._asdict() | target._asdict() for target, knob in self.knobs.items()]
            self._settings.set(**{_KEY: {"version": _VERSION, "bindings": entries}})
        self.changed.emit()


def _travel_of(binding: Binding) -> Travel:
    limits = binding.state.limits
    return Travel([option.value for option in binding.options()] or range(limits.minimum, limits.maximum + 1))


class _Turn:
    """One step to undo. Knobs that are turned together share it."""

    def __init__(self) -> None:
        self.left: dict[Knob, tuple[int, int | None]] = {}
        """The value and the layer, as each knob left them."""
        self.time = 0.0

    def goes_on(self, knob: Knob, binding: Binding, now: float) -> bool:
        if knob not in self.left:
            return now - self.time < _TOGETHER
        state = binding.state
        return now - self.time < _PAUSE_THAT_ENDS_A_TURN and self.left[knob] == (state.value, state.part)


class Knobs:
    """Pick-up needs no record of presets, layers or the mouse: it compares the knob with the value as that is now."""

    def __init__(self) -> None:
        self._seen: dict[Knob, tuple[int, float]] = {}
        self._turn = _Turn()

    def forget(self) -> None:
        self._seen.clear()

    def way(self, knob: Knob, binding: Binding) -> int:
        """Which way to turn for pick-up; 0 if there is no need, or no knowing."""
        travel, value = _travel_of(binding), binding.state.value
        return travel.way_to(value, self._seen[knob][0]) if knob in self._seen and value in travel.values else 0

    def note(self, knob: Knob, position: int) -> None:
        self._seen[knob] = (position, asyncio.get_running_loop().time())

    def turn(self, knob: Knob, position: int, binding: Binding) -> str:
        """Gives what happened, in words."""
        before, then = self._seen.get(knob, (None, 0.0))
        self.note(knob, position)
        now, state, travel = self._seen[knob][1], binding.state, _travel_of(binding)
        if state.limits.read_only or not state.present:
            return f"{state.name} cannot be changed here."
        if state.value not in travel.values:
            return f"{state.name} is {state.text}, which no place of the knob means. Set it once by hand."
        # A leap after a rest is a knob that was moved unheard, unless it is a button that works a switch.
        has_leapt = before is not None and abs(position - before) > _LONGEST_FIRST_STEP and len(travel.values) > 2
        if has_leapt and now - then > _PAUSE_THAT_ENDS_A_TURN:
            before = None
        if not travel.picks_up(state.value, before, position):
            way = "up" if travel.way_to(state.value, position) > 0 else "down"
            return f"Turn CC {knob.controller} {way} to pick up {state.name} at {state.text}"
        if not self._turn.goes_on(knob, binding, now):
            self._turn = _Turn()
        if (value := travel.value_at(position)) != state.value:
            binding.set(value, self._turn)
        state = binding.state
        self._turn.left[knob], self._turn.time = (state.value, state.part), now
        return f"{state.name}: {state.text}"
