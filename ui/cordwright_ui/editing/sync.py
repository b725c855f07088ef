"""Keeps a unit's edit buffer in step with the open preset, and settles which of the two wins on connecting.

Rules:
- Connecting sends requests only, unless the unit is owed edits from before it was lost.
- A reply never causes a send.
- If no copy can be kept of what the unit is playing, nothing is sent without the user's yes.
- Whenever the unit plays something other than the open preset, ``instead`` names it.
"""

import asyncio
import contextlib
from collections.abc import Callable, Iterator
from enum import Enum
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from PySide6.QtCore import QObject, Signal

from cordwright.devices.registry import FAMILIES
from cordwright.errors import CordwrightError
from cordwright.midi.errors import MidiError, UnpluggedError
from cordwright.model.banks import Bank
from cordwright.model.parameter import Address
from cordwright.model.patch import Patch, in_quotes
from cordwright_ui.editing.document import Document
from cordwright_ui.editing.origin import Origin, UnitSlot
from cordwright_ui.rack.connection import Connection, State

TOPIC = "edit buffer"
_LONGEST_SEND = 5.0
_LONGEST_IDLE, _REFRESH_INTERVAL = 15.0, 0.1
_Preset = TypeVar("_Preset")


class Reason(Enum):
    OPENING = "Opening"
    AUDITION = "Auditioning"
    ON_THE_UNIT = "Playing on the unit"


class OtherSound(NamedTuple):
    """What the unit plays in place of the open preset."""

    reason: Reason
    name: str
    place: str = ""
    """The title of its slot, if it is in one."""


class LiveBuffer(Protocol):
    def forget(self) -> None: ...

    async def arrived(self) -> None: ...


class EditBufferSync(QObject, Generic[_Preset]):
    """A family supplies the methods that raise ``NotImplementedError``."""

    sent = Signal()
    instead_changed = Signal()
    take_wanted = Signal()
    """The user would rather have the unit's sound than the one being edited."""
    fetching_selects = False
    """The unit is already playing what ``fetch`` gives."""

    def __init__(self, document: Document[Any], connection: Connection) -> None:
        super().__init__()
        self._document, self._connection, self._notices = document, connection, connection.services.notices
        self._auditioned: _Preset | None = None
        self._audition: OtherSound | None = None
        self.instead: OtherSound | None = None
        self._awaits_slot = False
        """The unit has been told to play one of its presets, which we have not read yet."""
        self._browsed_until = 0.0
        self._refreshing: asyncio.Task[Any] | None = None
        self._is_receiving = False
        self._has_sent = False
        """The unit has, or is owed, a sound of ours."""
        self._is_another_sound = False
        """The next thing that is sent is no edit of what the unit holds."""
        document.opened.connect(self._opened)
        document.changed.connect(self.send)
        connection.auditioned.connect(self.audition)
        connection.slot_auditioned.connect(self._audition_slot)
        connection.browsed.connect(self._browsed)
        connection.changed.connect(self._connection_changed)
        connection.recalled.connect(self._recalled)
        connection.closing.connect(self._closing)

    @property
    def live(self) -> LiveBuffer | None:
        """None unless the unit is connected."""
        raise NotImplementedError

    async def read(self) -> Origin:
        """What the unit is playing, with any edits made at its panel."""
        raise NotImplementedError

    async def fetch(self, slot: UnitSlot) -> Origin:
        """One of its stored presets, to be edited."""
        raise NotImplementedError

    def _play_stored(self, slot: UnitSlot) -> bool:
        """Have the unit put one of its presets into its edit buffer. False if this family cannot."""
        return False

    async def _refresh(self) -> None:
        """Read the edit buffer if that is due, so that the next preset that is chosen need not wait for it."""

    def _with_mutes(self) -> _Preset:
        """The shown preset as it is to be heard."""
        raise NotImplementedError

    def _unmute(self) -> None:
        raise NotImplementedError

    def _playable(self, patch: Patch) -> _Preset:
        raise NotImplementedError

    def _follow(self, preset: _Preset, *, is_another_sound: bool) -> bool:
        """Hand it to the live buffer. False if that cannot take it yet."""
        raise NotImplementedError

    def _is_heard(self, playing: Patch) -> bool:
        """Whether the unit's sound is ``heard``, as far as the unit can hold that."""
        raise NotImplementedError

    def _mirrors_the_unit(self, origin: Origin) -> bool:
        """Whether it was opened as what the unit was playing."""
        raise NotImplementedError

    @property
    def heard(self) -> _Preset:
        return self._auditioned or self._with_mutes()

    @property
    def auditioned(self) -> _Preset | None:
        return self._auditioned

    def audition(self, patch: Patch | None) -> None:
        """Have the unit play another sound, while the editor keeps its own; with None, the editor's again."""
        family = FAMILIES[self._document.origin.patch.family]
        is_playable = patch and patch.family == family.key and patch.kind in family.audible
        preset = self._playable(patch) if patch and is_playable else None
        if preset != self._auditioned or self._awaits_slot:
            place = self.instead.place if self.instead and self._awaits_slot else ""
            self._auditioned, self._is_another_sound = preset, True
            self._audition = OtherSound(Reason.AUDITION, patch.name, place) if patch and preset else None
            self._send_heard()

    def _audition_slot(self, bank: Bank, number: int) -> None:
        self.play_slot(UnitSlot(number, bank.key), Reason.AUDITION)

    def play_slot(self, slot: UnitSlot, reason: Reason) -> None:
        """At once, where the unit can do that by itself. The caller goes on to read it, or calls ``give_up_slot``."""
        banks, names = self._connection.banks, self._connection.slot_names
        self._browsed(True)
        if banks and names and self._play_stored(slot):
            bank = next(each for each in banks.banks if (each.kind, each.key) == ("preset", slot.bank))
            place = f"{bank.title} {slot.number:03}"
            self._awaits_slot = self._has_sent = self._is_another_sound = True
            self._auditioned = self._audition = None
            self._play_instead(OtherSound(reason, names.of(bank).get(slot.number, place), place))
            self.sent.emit()

    def give_up_slot(self) -> None:
        if self._awaits_slot and self.instead and self.instead.reason is Reason.OPENING:
            self.send()

    def _play_instead(self, sound: OtherSound | None) -> None:
        if sound != self.instead:
            self.instead = sound
            self.instead_changed.emit()

    def _unit_plays(self, name: str) -> None:
        """It is none of ours."""
        self._awaits_slot, self._auditioned, self._audition, self._is_another_sound = False, None, None, True
        self._play_instead(OtherSound(Reason.ON_THE_UNIT, name))

    def _browsed(self, is_in_a_list: bool) -> None:
        self._browsed_until = 0.0
        if is_in_a_list and self.live:
            self._browsed_until = asyncio.get_running_loop().time() + _LONGEST_IDLE
            if self._refreshing is None or self._refreshing.done():
                self._refreshing = self._connection.services.tasks.spawn(self._keep_refreshing())

    async def _keep_refreshing(self) -> None:
        connection = self._connection
        with contextlib.suppress(MidiError):  # the connection reports a silent unit
            while self.live and asyncio.get_running_loop().time() < self._browsed_until:
                await asyncio.sleep(_REFRESH_INTERVAL)
                if not (connection.transfer or connection.services.tasks.titled):
                    await self._refresh()

    def _opened(self) -> None:
        self._is_another_sound = True

    def send(self, *_changes: object) -> None:
        self._is_another_sound |= self._auditioned is not None
        self._auditioned = self._audition = None
        if not self._is_another_sound:
            self._browsed(False)  # somebody who is editing is not about to choose a sound
        self._send_heard()

    def send_all(self) -> None:
        if self.live:
            self.live.forget()
        self.send()

    def _send_heard(self) -> None:
        if self._is_receiving or self._connection.unit is None:
            return
        self._has_sent, self._awaits_slot = True, False
        self._notices.withdraw(TOPIC)
        self._play_instead(self._audition)
        if self._follow(self.heard, is_another_sound=self._is_another_sound):
            self._is_another_sound = False
            self.sent.emit()

    async def arrived(self) -> None:
        if self.live:
            await self.live.arrived()

    def drop_listening_aids(self) -> None:
        """Leave the unit with the edited sound itself, which someone may then save at its panel."""
        self._unmute()
        self._document.compare(False)

    async def leave_plain(self) -> None:
        """The same, waiting until the unit has it."""
        self.drop_listening_aids()
        with contextlib.suppress(TimeoutError):
            await asyncio.wait_for(self.arrived(), _LONGEST_SEND)

    def _closing(self) -> None:
        if self.live:
            self.audition(None)
            self.drop_listening_aids()
            self._connection.finish_first(self.live.arrived())

    def adopt(self, origin: Origin) -> None:
        """Show what the unit is playing."""
        with self._receiving():
            self._document.open(origin)
        self._has_sent = False

    @contextlib.contextmanager
    def _receiving(self) -> Iterator[None]:
        self._is_receiving = True
        self._notices.withdraw(TOPIC)
        try:
            yield
        finally:
            self._is_receiving = self._is_another_sound = self._awaits_slot = False
            self._play_instead(None)

    def _settle_with(self, playing: Origin) -> None:
        """The unit has been found playing this."""
        document = self._document
        if self._has_sent:
            self._send_heard()  # an audition goes on
        elif document.is_placeholder or (self._mirrors_the_unit(document.origin) and not document.modified):
            self.adopt(playing)
        elif not self._is_heard(playing.patch):
            self._unit_plays(playing.patch.name)
            text = f"The {self._connection.title} is playing {in_quotes(playing.patch.name)}. "
            choices = {"Send It Now": self.send, "Take the Unit's": self.take_wanted.emit}
            self._notices.post(TOPIC, f"{text}Your next edit sends it the sound shown here.", "info", choices)
        else:
            self._play_instead(None)

    def _recalled(self) -> None:
        """The unit keeps the snapshot's sound. Unsaved edits stay here, and are not sent unasked."""

        async def catch_up() -> None:
            with contextlib.suppress(UnpluggedError):  # the connection tells of that, and reads it when it is back
                playing = await self.read()
                if self.live and not self._has_sent:
                    stays = self._document.modified or self._is_heard(playing.patch)
                    (self._settle_with if stays else self.adopt)(playing)

        self._has_sent = self._awaits_slot = False
        self._auditioned = self._audition = None
        if self.live:
            self.live.forget()
            self._connection.services.tasks.spawn(catch_up(), "Reading the edit buffer")

    def _connection_changed(self) -> None:
        if self._connection.state is State.OFFLINE:
            self._has_sent = self._awaits_slot = False
            self._auditioned = self._audition = None
            self._play_instead(None)
            self._notices.withdraw(TOPIC)

    def _tell_withheld(self, what: str, error: CordwrightError, waive_copy: Callable[[], None], playing: str) -> None:
        def send_anyway() -> None:
            waive_copy()
            self._send_heard()

        self._is_another_sound, self._awaits_slot = True, False
        self._play_instead(OtherSound(Reason.ON_THE_UNIT, playing))
        text = f"The {self._connection.title} was sent nothing, as no copy of its {what} could be kept. {error}"
        self._notices.post(TOPIC, text, "warning", {"Try Again": self._send_heard, "Send Without a Copy": send_anyway})

    def _tell_declined(self, address: Address, value: int, name: str, shown: str) -> None:
        text = f"The unit keeps {name} at {shown}, so what you hear differs there. It may limit this by other settings."
        choices = {"Use Its Value": lambda: self._document.edit({address: value}, name)}
        self._notices.post("declined", text, "warning", choices)
