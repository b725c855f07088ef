"""The open DP/4 preset: the unit's edit buffer, or one from a slot, a file or the library."""

from collections.abc import Mapping
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from PySide6.QtCore import Signal

from cordwright.devices.dp4 import codec, dumps, layout_store
from cordwright.devices.dp4.family import FAMILY
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import NOTHING_LEARNT, Address
from cordwright.devices.dp4.live import LiveEdits
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.naming import parameter_title
from cordwright.devices.dp4.placed_preset import PlacedPreset, unequal
from cordwright.devices.dp4.preset import Preset, Type
from cordwright.model import parameter
from cordwright.model.patch import Patch
from cordwright_ui.editing.document import Document
from cordwright_ui.editing.origin import Origin
from cordwright_ui.editing.undo import Edit

_NO_PRESET = Preset(Type.CONFIG, b"")


class EditBufferOrigin(Origin):
    """It is what the unit was playing, and goes on following that."""


class UnitComputedEdit(NamedTuple):
    """An edit whose bytes only the unit can work out: an algorithm, the sources, or a value with no known place."""

    buffer: Preset
    """As it was before."""
    text: str
    gesture: object


class PresetModel(Document[Preset]):
    """A learnt value is changed in the preset's bytes, and the unit follows. For any other, the unit is asked."""

    redraw_wanted = Signal()
    """The preset, a known value, the chosen unit or the problem has changed."""
    moved = Signal()
    """``heard_on`` has changed."""
    asking_taken_back = Signal()

    def __init__(self) -> None:
        super().__init__(Origin(Patch(FAMILY.key, Type.CONFIG.kind, None, "", b""), ""))
        self.live: LiveEdits | None = None
        self.firmware: Firmware | None = None
        """Of the unit that was last connected."""
        self.is_heard = False
        """The unit has taken the shown preset, and is being kept in step."""
        self.asked: UnitComputedEdit | None = None
        self.layouts = NOTHING_LEARNT
        self.problem, self.unit = "", 0
        self.heard_on = 0
        """The unit that plays a 1-unit or 2-unit preset."""
        self._from_unknown: object = None
        self.changed.connect(self.redraw_wanted)

    @property
    def preset(self) -> Preset | None:
        return self.shown if self.shown.data else None

    @property
    def is_edit_buffer(self) -> bool:
        return isinstance(self.origin, EditBufferOrigin)

    @property
    def name(self) -> str:
        return self.edited.name

    def content_of(self, patch: Patch) -> Preset:
        return dumps.preset_in(patch) if patch.data else _NO_PRESET

    def patch_of(self, content: Preset) -> Patch:
        return self.written_as(self.origin.patch, content) if content.data else self.origin.patch

    @staticmethod
    def written_as(patch: Patch, content: Preset) -> Patch:
        return dumps.patch_of(replace(dumps.dump_in(patch), data=content.data), codec.device_of(patch.data))

    def _show(self, before: Preset | None) -> None:
        if before is None:
            self.problem, self.is_heard, self.asked = "", False, None
            self.look_up_layouts()
        self.unit = min(self.unit, self.shown.type.units - 1)

    def look_up_layouts(self) -> None:
        if self.live and self.is_edit_buffer and self.is_heard:
            self.layouts = self.live.layouts
        elif self.preset:
            self.layouts = layout_store.for_preset(self.preset, self.firmware)

    def placed(self, preset: Preset) -> PlacedPreset:
        return PlacedPreset(preset, self.heard_on)

    def select(self, unit: int) -> None:
        self.unit, self.problem = unit, ""
        self.redraw_wanted.emit()

    def tell(self, problem: str) -> None:
        self.problem = problem
        self.redraw_wanted.emit()

    def hear_on(self, unit: int) -> None:
        self.heard_on = unit
        self.moved.emit()
        self.redraw_wanted.emit()

    def now_stored_at(self, origin: Origin, saved: Preset | None = None) -> None:
        if self.is_edit_buffer:  # it goes on following the unit
            saved = saved or self.content_of(origin.patch)
            origin = self.origin._replace(patch=self.patch_of(saved))
        super().now_stored_at(origin, saved)

    def can_go_between(self, one: Preset, other: Preset) -> bool:
        """Whether parameter changes can take a unit from either to the other."""
        return all(number in self.layouts.known for pair in PlacedPreset(one).replaced(other) for number in pair)

    def follow(self, before: Preset, after: Preset, text: str, gesture: object = None) -> None:
        """The unit's edit buffer has changed so. That is a step to undo, if parameter changes could undo it."""
        old, new = self.edited, self.placed(self.edited).with_changes(before, after)
        if new == old:
            return
        changes = unequal(new, old, self.layouts)
        lost = [old.algorithms[group] for group, number in changes if number == 0 and group != CONFIG_GROUP]
        if not self.is_edit_buffer or (changes and all(number in self.layouts.known for number in lost)):
            self.replace(new, text, gesture)
            return
        if lost:
            self.history.clear()
        is_alike = self.stored.algorithms == old.algorithms
        self.take(new, self.placed(self.stored).with_changes(before, after) if is_alike else self.stored)

    def take(self, edited: Preset, stored: Preset) -> None:
        """With no step to undo, for what the unit holds and no parameter change could take back."""
        if stored != self.stored:
            self.stored, self.origin = stored, self.origin._replace(patch=self.patch_of(stored))
        self._become(edited)
        self.status_changed.emit()

    def _on_the_unit(self, address: Address) -> Address:
        group, number = address
        return address if group == CONFIG_GROUP else (self.placed(self.shown).units[group], number)

    def value(self, address: Address) -> int | None:
        if self.preset is None:
            return None
        value = self.layouts.value(self.preset, address)
        if self.live and self.is_heard and (value is None or (self.asked and address[1] == 0)):
            return self.live.value(self._on_the_unit(address))
        return value

    def value_at(self, address: parameter.Address) -> int | None:
        return self.value((address.part or 0, address.id))

    def edit(self, values: Mapping[parameter.Address, int], text: str, gesture: object = None) -> None:
        preset = self.edited
        for (number, group), value in values.items():
            preset = self.layouts.with_value(preset, (group or 0, number), value)
        self.replace(preset, text, gesture)

    def hindrance(self, address: Address) -> str:
        """Why that parameter cannot be changed now; empty if it can."""
        live, preset = self.live, self.preset
        if preset is None:
            return "No preset is open."
        if live and self.is_heard and address[0] == CONFIG_GROUP and not live.client.is_plain_dp4:
            return "This model numbers its config parameters in a way that is not known."
        if live and self.asked and not live.accepts(self._on_the_unit(address)):
            return "The unit is loading."
        if not (self.layouts.can_change(preset, address) or (live and self.is_heard)):
            return "Only the unit can change this, so it has to be playing this preset."
        return ""

    def set_value(self, address: Address, value: int, gesture: object = None) -> None:
        before = self.value(address)
        if self.hindrance(address) or value == before or not self.may_edit(gesture):
            return
        self.problem, title = "", parameter_title(self.edited, address, self.layouts)
        if self.layouts.can_change(self.edited, address):
            self.edit({parameter.Address(address[1], address[0]): value}, title, gesture)
        elif (
            before is None or address[1] == 0 or not self.is_edit_buffer or (gesture and gesture is self._from_unknown)
        ):
            self._from_unknown = gesture
            self._ask(address, title, gesture, value)
        else:  # where it is stored is not known, but what it was is
            self.history.push(Edit(partial(self._ask, address, title, None), before, value, title, gesture))

    def _ask(self, address: Address, text: str, gesture: object, value: int) -> None:
        if (live := self.live) and self.is_heard and (buffer := self.asked.buffer if self.asked else live.expected):
            self.asked = UnitComputedEdit(buffer, text, gesture)
            live.change(self._on_the_unit(address), value)

    def forget_unplaced_steps(self) -> None:
        """The values that ``_ask`` would go back to are known no longer."""
        steps = map(self.history.command, range(self.history.count()))
        if any(isinstance(each, Edit) and isinstance(each.before, int) for each in steps):
            self.history.clear()

    def take_back(self, gesture: object) -> None:
        super().take_back(gesture)
        if self.asked and self.asked.gesture is gesture:
            self.asking_taken_back.emit()
