"""Connecting, naming, ordering, removing and backing up the rack's units."""

from PySide6.QtWidgets import QLineEdit, QWidget

from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.rack import Rack
from cordwright_ui.rack.remembered import RememberedRack
from cordwright_ui.rack.transferring import may_stop_transfers
from cordwright_ui.services.recent import last_folder
from cordwright_ui.services.services import Services
from cordwright_ui.widgets.dialogs import Question, choose_folder, run_dialog

_LONGEST_NAME = 40


class RackCommands:
    def __init__(self, window: QWidget, services: Services, rack: Rack) -> None:
        self._window, self._services, self._rack = window, services, rack
        self._remembered = RememberedRack(rack, services.settings)
        self._backup: QWidget | None = None

    async def choose_units(self, *, to_add: bool = False) -> None:
        from cordwright_ui.window.connect_dialog import ConnectDialog

        await ConnectDialog(self._window, self._services, self._rack, self._remembered, to_add=to_add).run()

    async def rename(self) -> None:
        member = self._rack.showing
        field = QLineEdit(member.name, maxLength=_LONGEST_NAME, placeholderText="With no name, its model is shown")
        field.setAccessibleName("Name")
        field.selectAll()
        question = Question(self._window, "Rename the Unit", "Rename", f"What should {member.title} be called?", field)
        if await run_dialog(question):
            self._rack.rename(member, field.text())
            self._remembered.update()

    def move(self, to: Connection) -> None:
        self._rack.move(self._rack.showing, to)
        self._remembered.keep_order()

    async def disconnect(self) -> None:
        """One of several is forgotten too. The only one is connected again at the next start."""
        member = self._rack.showing
        if not await may_stop_transfers(self._window, [member]):
            return
        entry = self._remembered.entry_of(member) if member.is_one_of_several else None
        await self._rack.remove(member)
        if entry:
            self._remembered.update(without=entry)

    async def back_up(self) -> None:
        from cordwright.library.rack_backup import RackBackup
        from cordwright_ui.window.rack_backup_dialog import RackBackupDialog

        if self._backup:
            self._backup.show()
            self._backup.raise_()
        elif folder := await choose_folder(self._window, "Back Up the Rack", last_folder(self._services.settings)):
            self._backup = dialog = RackBackupDialog(self._window, self._rack.members, RackBackup(folder))
            self._services.settings.set(folder=str(folder))
            try:
                await dialog.run()
            finally:
                self._backup = None
