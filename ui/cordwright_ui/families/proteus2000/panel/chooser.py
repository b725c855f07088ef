"""Choosing a Command Station's pattern or song."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent

from cordwright.devices.proteus2000.banks import PATTERNS, SONGS
from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol.sequence import BANK_SIZE
from cordwright.devices.proteus2000.remote import Remote
from cordwright.devices.proteus2000.sequence_select import choose_pattern, choose_song, why_no_choosing
from cordwright.errors import CordwrightError
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.models.panel import PanelModel
from cordwright_ui.rack.slot_names import SlotNames
from cordwright_ui.widgets.basics import Button, Card, Combo, Line, row
from cordwright_ui.widgets.dialogs import Role, ask

_BANKS = {bank.kind: bank for bank in (PATTERNS, SONGS)}
_TITLES_INTERVAL = 0.5


def _entry(number: int, title: str) -> str:
    """Numbered as in the librarian, and beyond the first bank also as on the unit."""
    bank, within = divmod(number, BANK_SIZE)
    return f"{number:03} {title}".strip() + f" (bank {bank}, {within:03})" * bool(bank)


class _List(Combo):
    opened = Signal()

    def showPopup(self) -> None:
        self.opened.emit()
        super().showPopup()


class Chooser(Card):
    def __init__(self, panel: PanelModel, connection: Proteus2000Connection) -> None:
        self.lists = {kind: _List(kind.title()) for kind in _BANKS}
        self.buttons = {kind: Button(f"Choose {kind.title()}") for kind in _BANKS}
        self.keep_mutes, self.said = Button("Keep Mutes"), Line()
        pattern = row(self.lists["pattern"], self.buttons["pattern"], self.keep_mutes)
        super().__init__("", row(pattern, row(self.lists["song"], self.buttons["song"]), (self.said, 1), gap=20))
        self._panel, self._connection, self._tasks = panel, connection, connection.services.tasks
        self.keep_mutes.setCheckable(True)
        self.keep_mutes.setToolTip("Tracks that are muted now stay muted in the next pattern")
        self._names: SlotNames | None = None
        self._show_titles_soon = self._tasks.throttled(_TITLES_INTERVAL, self._show_titles)
        for kind, bank in _BANKS.items():
            self.lists[kind].setMinimumContentsLength(20)
            self.lists[kind].offer([(_entry(number, ""), number) for number in bank.numbers])
            self.lists[kind].opened.connect(partial(self._read_titles, kind))
            self.buttons[kind].clicked.connect(partial(self._clicked, kind))
        panel.session_changed.connect(self._show_state)
        self._show_state()

    def _show_state(self) -> None:
        client = self._connection.online
        why = why_no_choosing(client) if client else ""
        for part in (*self.lists.values(), *self.buttons.values(), self.keep_mutes):
            part.setEnabled(self._panel.is_open and not why)
        self.said.set_text(why, warning=True)
        if (names := self._connection.slot_names) is not self._names and names:
            names.changed.connect(self._show_titles_soon)
        self._names = names
        self._show_titles()

    def _read_titles(self, kind: str) -> None:
        if self._names:
            self._names.want(_BANKS[kind])

    def _show_titles(self) -> None:
        """Entries are changed in place, as a list may be open."""
        for kind, bank in _BANKS.items() if self.isVisible() else ():
            titles, entries = self._names.of(bank) if self._names else {}, self.lists[kind]
            for number in bank.numbers:
                if (words := _entry(number, titles.get(number, ""))) != entries.itemText(number):
                    entries.setItemText(number, words)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_titles()

    def _clicked(self, kind: str) -> None:
        if self._panel.may_be_recording:
            self.said.set_text(f"The unit may be recording. Press Stop before you choose a {kind}.", warning=True)
        else:
            self._tasks.spawn(self._ask_and_choose(kind, self.lists[kind].currentData()))

    async def _ask_and_choose(self, kind: str, number: int) -> None:
        client = self._connection.require()
        question = f"Choose another {kind} on the {client.title}?"
        detail = "Recordings and edits in its open pattern or song are lost unless you have saved them on the unit."
        answers = {"Cancel": Role.RejectRole, "Choose": Role.DestructiveRole}
        if self._panel.may_choose or await ask(self.window(), question, detail, answers) != "Cancel":
            self._panel.may_choose = True
            self._panel.operate(lambda remote: self._start(client, remote, kind, number))

    def _start(self, client: Client, remote: Remote, kind: str, number: int) -> None:
        self._tasks.spawn(self._choose(client, remote, kind, number))

    async def _choose(self, client: Client, remote: Remote, kind: str, number: int) -> None:
        try:
            async with client.live_state:
                if kind == "pattern":
                    await choose_pattern(client, remote, number, keep_mutes=self.keep_mutes.isChecked())
                else:
                    await choose_song(client, remote, number)
        except CordwrightError as error:
            self.said.set_text(str(error), warning=True)
        else:
            self.said.set_text(f"Asked for {kind} {self.lists[kind].itemText(number)}. The unit does not confirm it.")
            self._panel.read_soon()
