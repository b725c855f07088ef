"""Makes a DP/4 play the open preset by parameter changes, and follows its own panel. No slot is written.

Rules:
- What the unit was playing is remembered while a stored preset is heard, so that the user can go back to it.
- Once all has been read back, the user is told of any known value that the unit does not have.
"""

import asyncio
from typing import Any

from PySide6.QtWidgets import QWidget

from cordwright.devices.dp4 import dumps
from cordwright.devices.dp4.banks import UnitBanks
from cordwright.devices.dp4.client import Client
from cordwright.devices.dp4.layout import Address
from cordwright.devices.dp4.live import LiveEdits
from cordwright.devices.dp4.naming import parameter_title
from cordwright.devices.dp4.placed_preset import PlacedPreset
from cordwright.devices.dp4.preset import NAME, Preset
from cordwright.model.banks import Bank
from cordwright.model.patch import Patch
from cordwright_ui.editing.origin import Origin, UnitSlot
from cordwright_ui.editing.sync import TOPIC, EditBufferSync
from cordwright_ui.families.dp4.buffer import Buffer
from cordwright_ui.families.dp4.model import EditBufferOrigin, PresetModel
from cordwright_ui.families.dp4.safety_copies import SafetyCopies
from cordwright_ui.rack.connection import Connection, State
from cordwright_ui.services.tasks import NOT_PUT_BACK

_TITLE, _AT_THE_PANEL = "Edit buffer", "Edit at the Unit"
_LONGEST_LOADING = 9.0
"""Four algorithms and a change of sources take nearly eight seconds."""
_NOT_PUT_BACK = 'Values that stay "?" could not be put back. The earlier edit buffer is in the librarian\'s History.'


class Dp4Sync(EditBufferSync[Preset]):
    def __init__(self, model: PresetModel, connection: Connection) -> None:
        super().__init__(model, connection)
        self.model = model
        self.copies: SafetyCopies | None = None
        self.displaced: Preset | None = None
        """The unit's own edit buffer, while a stored preset is heard in its place."""
        self._live: Buffer | None = None
        self._watchers: set[QWidget] = set()
        self._running: asyncio.Task[Any] | None = None
        self._told: dict[Address, int] = {}
        connection.slots_written.connect(lambda _slots: model.live.refresh() if model.live else None)
        connection.cannot_play = lambda patch: self.refusal(dumps.preset_in(patch))
        model.moved.connect(self._send_as_another)
        model.asking_taken_back.connect(self.send_all)
        self._connection_changed()

    @property
    def live(self) -> Buffer | None:
        return self._live

    @property
    def buffer(self) -> Preset | None:
        return self._live.edits.expected if self._live else None

    def refusal(self, preset: Preset) -> str:
        return self._live.refusal(self.model.placed(preset)) if self._live else "No unit is connected."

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

    def _is_heard(self, playing: Patch) -> bool:
        live, placed = self._live, self.model.placed(self.heard)
        return live is not None and not (live.refusal(placed) or live.missed(placed, dumps.preset_in(playing)))

    def _mirrors_the_unit(self, origin: Origin) -> bool:
        return isinstance(origin, EditBufferOrigin) or (origin.slot is not None and self.model.is_heard)

    def _send_as_another(self) -> None:
        self._is_another_sound = True
        self.send()

    def _follow(self, preset: Preset, *, is_another_sound: bool) -> bool:
        live, model, buffer = self._live, self.model, self.buffer
        if live is None or live.is_new or buffer is None or not preset.data:
            return False
        placed, self._told = model.placed(preset), {}
        if is_another_sound or live.wanted is None:
            if live.refusal(placed):
                self._withhold(live, buffer)
                return False
            self.displaced = buffer = self.displaced or buffer
        elif live.send_values(placed, buffer):
            return True
        model.is_heard, model.asked = False, None
        live.send_whole(placed, buffer)
        return True

    def _withhold(self, live: Buffer, buffer: Preset) -> None:
        """The unit goes back to its own edit buffer, which is what its name stands for."""
        if self.displaced and live.wanted:
            live.edits.want(self.displaced)
        self._has_sent = False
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
        if self._live and not self._live.edits.is_settled:  # what is still on its way would take the unit elsewhere
            self.send_all()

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
        if self._connection.state is State.OFFLINE:
            self.displaced = None
        model, client = self.model, self._connection.online_as(Client)
        if client is (model.live and model.live.client):
            return
        if self._running:
            self._running.cancel()
        model.forget_unplaced_steps()
        self._lose_step()
        model.live = self._live = self.copies = None
        model.problem = ""
        if client:
            self.copies = SafetyCopies(client, lambda: next(iter(self._watchers), None))
            model.firmware = client.system_version
            model.live = live = LiveEdits(client, self.copies.keep_buffer)
            self._live, live.is_watched = Buffer(live), bool(self._watchers)
            live.changed.connect(self._live_changed)
            live.followed.connect(self._followed)
            live.forgot.connect(model.forget_unplaced_steps)
            live.failed.connect(self._failed)
            self._running = self._connection.services.tasks.spawn(live.run())
        model.redraw_wanted.emit()

    def use_what_is_learnt(self) -> None:
        model = self.model
        if (live := self._live) and (patch := live.edits.patch):
            model.firmware = live.edits.client.system_version
            if (layouts := live.stored_layouts()) != live.edits.layouts:
                was_withheld = self.instead and model.preset and not live.is_new and self.refusal(model.shown)
                live.edits.use(layouts)
                if was_withheld:
                    self._settle_with(EditBufferOrigin(patch, _TITLE))
        model.look_up_layouts()
        model.redraw_wanted.emit()

    def _live_changed(self) -> None:
        live = self._live
        if live and live.edits.is_settled:
            self.use_what_is_learnt()  # which may start to send what had to wait
        if live and live.edits.is_settled and (patch := live.edits.patch):
            if live.is_new:
                live.name = patch.name
                self.displaced = self.displaced if self.displaced and self.displaced.name == patch.name else None
                self._settle_with(EditBufferOrigin(patch, _TITLE))
            elif live.name != patch.name:
                self._another_was_chosen(live, EditBufferOrigin(patch, _TITLE))
            elif live.wanted:
                self._settled(live, live.wanted, dumps.preset_in(patch))
            else:
                self.displaced = None
        self.model.redraw_wanted.emit()

    def _settled(self, live: Buffer, wanted: Preset, buffer: Preset) -> None:
        model, is_own, was_whole = self.model, self._auditioned is None, not live.has_arrived
        if was_asked := self._take_answer(buffer):
            wanted = model.shown
        live.has_arrived, model.is_heard = True, is_own
        if missed := live.missed(model.placed(wanted), buffer):
            if was_asked:  # another number of sources brings other settings within reach
                self.send_all()
            elif is_own or was_whole:
                self._tell_missed(missed, wanted, buffer)
        elif is_own and model.is_edit_buffer and not model.comparing:
            self.displaced = None
            if (held := buffer.with_bytes(NAME.start, wanted.data[NAME])) != wanted:
                if was_whole and PlacedPreset(wanted).replaced(buffer):
                    model.problem = _NOT_PUT_BACK
                with self._receiving():
                    model.take(held, held if not model.modified else model.stored)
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
        if live is None or (patch := live.edits.patch) is None or live.is_new:
            return
        is_same_preset, audition = expected.name == found.name, (self._auditioned, self._audition)
        if is_same_preset and model.is_heard:
            if not model.asked:
                self._take(expected, found, _AT_THE_PANEL)
            return
        # Nothing has been sent yet of a preset that was to replace the buffer, so that starts again from here.
        starts_again = expected == self.displaced and not live.has_arrived and (is_same_preset or audition[0])
        if not is_same_preset:
            self._another_was_chosen(live, EditBufferOrigin(patch, _TITLE))
        elif starts_again and model.is_edit_buffer:
            self._take(expected, found, _AT_THE_PANEL)
        if starts_again:
            self.displaced, (self._auditioned, self._audition), self._is_another_sound = found, audition, True
            self._send_heard()

    def _another_was_chosen(self, live: Buffer, playing: Origin) -> None:
        """Edits that were all made at the panel have been given up there."""
        model = self.model
        is_untouched = not self._has_sent and model.is_edit_buffer and model.name == model.stored.name
        live.name, self.displaced, self._has_sent = playing.patch.name, None, False
        self.use_what_is_learnt()
        if model.is_heard and playing.patch.name == model.name and self._is_heard(playing.patch):
            return  # the unit has loaded what was just stored
        (self.adopt if is_untouched else self._settle_with)(playing)

    def _closing(self) -> None:
        super()._closing()
        if (live := self._live) and live.wanted and not live.has_arrived:
            self._connection.finish_first(self._finish_loading(live), _LONGEST_LOADING)

    async def _finish_loading(self, live: Buffer) -> None:
        try:
            await live.arrived()
        except asyncio.CancelledError:
            text = "was left with a preset only partly loaded. Its earlier edit buffer is in the librarian's History."
            self._notices.post(NOT_PUT_BACK, f"The {self._connection.title} {text}")
            raise

    def _failed(self, address: Address | None, cause: str) -> None:
        live = self.model.live
        self.model.problem = (
            f"{parameter_title(live.preset, address, live.layouts)}: {cause}" if address and live else cause
        )
