"""Makes a DP/4 play the open preset by parameter changes, and follows its own panel. No slot is written.

Rules:
- Another preset is sent only if its algorithms have been learnt, and those that it replaces, so that they can return.
- Presets pass between units of one kind only: none from a real unit to a virtual one, or back.
- Once all has been read back, the user is told of any known value that the unit does not have.
"""

import asyncio
from collections.abc import Iterable
from typing import Any

from PySide6.QtWidgets import QWidget

from cordwright.devices.dp4 import dumps, layout_store
from cordwright.devices.dp4.algorithms import algorithm
from cordwright.devices.dp4.banks import UnitBanks
from cordwright.devices.dp4.client import Client
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import NOTHING_LEARNT, Address
from cordwright.devices.dp4.live import LiveEdits
from cordwright.devices.dp4.messages import CONFIG_GROUP
from cordwright.devices.dp4.naming import parameter_title
from cordwright.devices.dp4.placing import unequal
from cordwright.devices.dp4.preset import NAME, Preset
from cordwright.model.banks import Bank
from cordwright.model.patch import Patch
from cordwright_ui.editing.origin import Origin, UnitSlot
from cordwright_ui.editing.sync import TOPIC, EditBufferSync
from cordwright_ui.families.dp4.model import EditBufferOrigin, PresetModel
from cordwright_ui.families.dp4.safety_copies import SafetyCopies
from cordwright_ui.rack.connection import Connection

_TITLE, _AT_THE_PANEL = "Edit buffer", "Edit at the Unit"


def algorithm_names(numbers: Iterable[int]) -> str:
    *others, last = dict.fromkeys(algorithm(number).name for number in numbers)
    return f"{', '.join(others)} and {last}" if others else last


class _Buffer:
    """``LiveEdits`` as the shared code knows a live buffer."""

    def __init__(self, edits: LiveEdits) -> None:
        self.edits = edits
        self.wanted: Preset | None = None
        """The preset that it was last given or found with; None while the unit has something else."""
        self.has_arrived = False

    def forget(self) -> None:
        self.has_arrived = False

    async def arrived(self) -> None:
        await self.edits.sent()


class Dp4Sync(EditBufferSync[Preset]):
    def __init__(self, model: PresetModel, connection: Connection) -> None:
        super().__init__(model, connection)
        self.model = model
        self.copies: SafetyCopies | None = None
        self.displaced: Preset | None = None
        """The unit's own edit buffer, while a stored preset is heard in its place."""
        self._live: _Buffer | None = None
        self._watchers: set[QWidget] = set()
        self._running: asyncio.Task[Any] | None = None
        self._is_new = True
        """The unit has not been read since it was connected."""
        self._told: dict[Address, int] = {}
        connection.slots_written.connect(lambda _slots: model.live.refresh() if model.live else None)
        connection.cannot_play = lambda patch: self.refusal(dumps.preset_in(patch))
        model.moved.connect(self._send_as_another)
        model.asking_taken_back.connect(self.send_all)
        self._connection_changed()

    @property
    def live(self) -> _Buffer | None:
        return self._live

    @property
    def buffer(self) -> Preset | None:
        return self._live.edits.expected if self._live else None

    def is_of_its_kind(self, preset: Preset) -> bool:
        firmware = self.model.firmware
        return Firmware.of_virtual_preset(preset) == (firmware if firmware and firmware.is_virtual else None)

    def refusal(self, preset: Preset) -> str:
        """Why the unit cannot be given that preset, in a sentence; empty if it can."""
        if self._live is None or (buffer := self.buffer) is None:
            return "The unit's edit buffer has not been read yet."
        placed, known = self.model.placed(preset), self._live.edits.layouts.known
        if not (replaced := placed.replaced(buffer)):
            return ""
        if not (self.is_of_its_kind(preset) and self.is_of_its_kind(buffer)):
            return "A virtual DP/4 keeps its values in an order of its own, so it shares no presets with other units."
        if unknown := [new for _, new in replaced if new not in known]:
            return f"It can be heard once the unit has been asked about {algorithm_names(unknown)}."
        if unknown := [old for old, _ in replaced if old not in known]:
            return f"It would replace {algorithm_names(unknown)}, which could not be put back until learnt."
        return ""

    def omissions(self) -> list[str]:
        """What the unit plays differently, since no parameter change reaches it."""
        live, model = self._live, self.model
        if not (live and model.is_heard and live.edits.is_settled):
            return []
        return live.edits.obstacles(model.shown, None, model.heard_on)

    def _with_mutes(self) -> Preset:
        return self.model.shown

    def _unmute(self) -> None:
        """It has no mutes."""

    def _playable(self, patch: Patch) -> Preset:
        return dumps.preset_in(patch)

    def _missed(self, preset: Preset, buffer: Preset) -> dict[Address, int]:
        assert self._live is not None
        edits, units = self._live.edits, self.model.placed(preset).units
        groups = {*units, *[CONFIG_GROUP] * edits.client.is_plain_dp4}
        found = unequal(buffer, self.model.placed(preset).over(buffer), edits.layouts)
        return {address: value for address, value in found.items() if address[0] in groups}

    def _is_heard(self, playing: Patch) -> bool:
        buffer = dumps.preset_in(playing)
        return not (self.refusal(self.heard) or self._missed(self.heard, buffer))

    def _mirrors_the_unit(self, origin: Origin) -> bool:
        return isinstance(origin, EditBufferOrigin) or (origin.slot is not None and self.model.is_heard)

    def _send_as_another(self) -> None:
        self._is_another_sound = True
        self.send()

    def _follow(self, preset: Preset, *, is_another_sound: bool) -> bool:
        live, model, buffer = self._live, self.model, self.buffer
        if live is None or buffer is None or not preset.data or self._is_new:
            return False
        edits, before, self._told = live.edits, live.wanted, {}
        if is_another_sound or before is None:
            if self.refusal(preset):
                self._withhold(live, buffer)
                return False
            self.displaced = buffer = self.displaced or buffer
        elif live.has_arrived and self._send_values(
            edits, *(model.placed(each).over(buffer) for each in (before, preset))
        ):
            live.wanted = preset
            return True
        live.wanted, live.has_arrived, model.is_heard, model.asked = preset, False, False, None
        edits.want(model.placed(preset).over(buffer))
        return True

    @staticmethod
    def _send_values(edits: LiveEdits, before: Preset, after: Preset) -> bool:
        """False, with nothing sent, if more differs than values that can go one by one."""
        changes = unequal(before, after, edits.layouts)
        if any(number == 0 or not edits.accepts((group, number)) for group, number in changes):
            return False
        for address, value in changes.items():
            edits.change(address, value)
        return True

    def _withhold(self, live: _Buffer, buffer: Preset) -> None:
        """The unit is left with its own edit buffer, which is what its name stands for."""
        if self.displaced and live.wanted:
            live.edits.want(self.displaced)
        self._has_sent, self.displaced = False, None
        self._lose_step()
        self._unit_plays(buffer.name)

    def _lose_step(self) -> None:
        if self._live:
            self._live.wanted, self._live.has_arrived = None, False
        self.model.is_heard, self.model.asked = False, None

    def adopt(self, origin: Origin) -> None:
        super().adopt(origin)
        self.displaced = None
        self._keep_step()

    def _keep_step(self) -> None:
        """The unit is playing the open preset."""
        if self._live:
            self._live.wanted, self._live.has_arrived, self.model.is_heard = self.model.shown, True, True
            self._is_another_sound = False
        self.model.look_up_layouts()
        self.model.redraw_wanted.emit()

    def _settle_with(self, playing: Origin) -> None:
        model = self.model
        is_refused = bool(model.preset and self.refusal(self.heard))
        self._has_sent &= not is_refused
        takes_it = model.is_placeholder or (self._mirrors_the_unit(model.origin) and not model.modified)
        if takes_it and not self._has_sent:
            self._auditioned = self._audition = None
            self.adopt(playing)
            return
        self._lose_step()
        if is_refused:
            self._unit_plays(playing.patch.name)
        elif not self._has_sent and self._is_heard(playing.patch):
            self._play_instead(None)
            self._keep_step()
        else:
            super()._settle_with(playing)

    async def read(self) -> Origin:
        self._connection.require_as(Client)
        assert self.model.live is not None
        self.model.live.refresh()
        return EditBufferOrigin(await self.model.live.snapshot(), _TITLE)

    def displaced_origin(self) -> Origin | None:
        """The unit's own edit buffer, to be opened and so put back."""
        if not (self.displaced and self.model.live and (patch := self.model.live.patch)):
            return None
        return EditBufferOrigin(self.model.written_as(patch, self.displaced), _TITLE)

    async def catch_up(self) -> None:
        """Before saving: the preset takes whatever the unit has made of our edits, or been given at its panel."""
        if (live := self._live) and self.model.is_heard:
            patch = await live.edits.snapshot()
            if live is self._live and self.model.is_heard and (expected := live.edits.expected):
                found = dumps.preset_in(patch)
                if found.name == expected.name and not self._take_answer(found):
                    self._take(expected, found, _AT_THE_PANEL)

    def _bank_of(self, slot: UnitSlot) -> Bank:
        return next(bank for bank in UnitBanks.banks if bank.key == slot.bank)

    def slot_title(self, slot: UnitSlot) -> str:
        return f"{self._bank_of(slot).title} {slot.number:02}"

    async def fetch(self, slot: UnitSlot) -> Origin:
        patch = await self._connection.require_banks().read(self._bank_of(slot), slot.number)
        return Origin(patch, self.slot_title(slot), slot)

    def watch(self, page: QWidget, is_showing: bool) -> None:
        """The unit's own panel is followed while one of its pages shows."""
        (self._watchers.add if is_showing else self._watchers.discard)(page)
        if live := self.model.live:
            live.is_watched = bool(self._watchers)
            if is_showing:
                live.refresh()

    def _connection_changed(self) -> None:
        super()._connection_changed()
        model, client = self.model, self._connection.online_as(Client)
        if client is (model.live and model.live.client):
            return
        if self._running:
            self._running.cancel()
        model.forget_unplaced_steps()
        self._lose_step()
        model.live = self._live = self.copies = self.displaced = None
        model.problem, self._is_new = "", True
        if client:
            self.copies = SafetyCopies(client, lambda: next(iter(self._watchers), None))
            model.firmware = client.system_version
            model.live = live = LiveEdits(client, self.copies.keep_buffer)
            self._live, live.is_watched = _Buffer(live), bool(self._watchers)
            live.changed.connect(self._live_changed)
            live.followed.connect(self._followed)
            live.forgot.connect(model.forget_unplaced_steps)
            live.failed.connect(self._failed)
            self._running = self._connection.services.tasks.spawn(live.run())
        model.redraw_wanted.emit()

    def use_what_is_learnt(self) -> None:
        """A virtual unit's layouts do not apply to a real preset that it has been loaded with."""
        model = self.model
        if (live := model.live) and live.preset:
            model.firmware = firmware = live.client.system_version
            applies = not firmware.is_virtual or self.is_of_its_kind(live.preset)
            if (layouts := layout_store.for_firmware(firmware) if applies else NOTHING_LEARNT) != live.layouts:
                was_withheld = self.instead and model.preset and not self._is_new and self.refusal(model.shown)
                live.use(layouts)
                if was_withheld and live.patch:
                    self._settle_with(EditBufferOrigin(live.patch, _TITLE))
        model.look_up_layouts()
        model.redraw_wanted.emit()

    def _live_changed(self) -> None:
        live, model = self._live, self.model
        if live and (patch := live.edits.patch) and (live.edits.is_settled or self._is_new):
            self.use_what_is_learnt()
            if self._is_new:
                self._is_new = False
                self._settle_with(EditBufferOrigin(patch, _TITLE))
            elif live.wanted and live.edits.is_settled:
                self._settled(live, live.wanted, dumps.preset_in(patch))
        model.redraw_wanted.emit()

    def _settled(self, live: _Buffer, wanted: Preset, buffer: Preset) -> None:
        model, is_own = self.model, self._auditioned is None
        if self._take_answer(buffer):
            wanted = model.shown
        live.has_arrived, model.is_heard = True, is_own
        if missed := self._missed(wanted, buffer):
            self._tell_missed(missed, wanted, buffer)
        elif is_own and model.is_edit_buffer and not model.comparing:
            self.displaced = None
            if (held := buffer.with_bytes(NAME.start, wanted.data[NAME])) != wanted:
                with self._receiving():
                    model.take(held)
                live.wanted = held

    def _tell_missed(self, missed: dict[Address, int], wanted: Preset, buffer: Preset) -> None:
        if missed == self._told or self._live is None:
            return
        self._told, layouts, address = missed, self._live.edits.layouts, next(iter(missed))
        over = self.model.placed(wanted).over(buffer)
        text = (
            f"The {self._connection.title} has {parameter_title(buffer, address, layouts)} at "
            f"{layouts.text(buffer, address)}, not {layouts.text(over, address)}"
            f"{f', and differs in {len(missed) - 1} more' * (len(missed) > 1)}."
        )

        def use_its_values() -> None:
            if self.model.is_heard and self.buffer == buffer:
                self._take(over, buffer, "The Unit's Values")

        choices = {"Send It Now": self.send_all, "Use Its Values": use_its_values}
        self._notices.post(TOPIC, text, "warning", {} if self._auditioned else choices)

    def _take_answer(self, buffer: Preset) -> bool:
        asked, self.model.asked = self.model.asked, None
        if asked:
            self._take(asked.buffer, buffer, asked.text, asked.gesture)
        return asked is not None

    def _take(self, before: Preset, after: Preset, text: str, gesture: object = None) -> None:
        model, has_sent, was_comparing = self.model, self._has_sent, self.model.comparing
        if before == after or self._live is None:
            return
        with self._receiving():
            model.follow(before, after, text, gesture)
        self._live.wanted, self._has_sent = model.shown, has_sent
        if was_comparing and not model.comparing:
            self.send_all()  # the unit has the stored values, and the page has gone back to the edited ones

    def _followed(self, expected: Preset, found: Preset) -> None:
        model, live = self.model, self._live
        if live is None or (patch := live.edits.patch) is None or self._is_new:
            return
        is_same_preset, audition = expected.name == found.name, (self._auditioned, self._audition)
        if is_same_preset and model.is_heard:
            if not model.asked:
                self._take(expected, found, _AT_THE_PANEL)
            return
        # Nothing has been sent yet of a preset that was to replace the buffer, so that starts again from here.
        starts_again = expected == self.displaced and not live.has_arrived and (is_same_preset or audition[0])
        if not is_same_preset:
            self._another_was_chosen(EditBufferOrigin(patch, _TITLE))
        elif starts_again and model.is_edit_buffer:
            self._take(expected, found, _AT_THE_PANEL)
        if starts_again:
            self.displaced, (self._auditioned, self._audition), self._is_another_sound = found, audition, True
            self._send_heard()

    def _another_was_chosen(self, playing: Origin) -> None:
        """Edits that were all made at the panel have been given up there."""
        model = self.model
        is_untouched = not self._has_sent and model.is_edit_buffer and model.name == model.stored.name
        self.displaced, self._has_sent = None, False
        self.use_what_is_learnt()
        if model.is_heard and playing.patch.name == model.name and self._is_heard(playing.patch):
            return  # the unit has loaded what was just stored
        (self.adopt if is_untouched else self._settle_with)(playing)

    def _failed(self, address: Address | None, cause: str) -> None:
        live = self.model.live
        self.model.problem = (
            f"{parameter_title(live.preset, address, live.layouts)}: {cause}" if address and live else cause
        )
