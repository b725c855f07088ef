"""The user of a scenario: one types commands, and the other works the window."""

import asyncio
import contextlib
import signal

from click.testing import CliRunner
from PySide6.QtWidgets import (
    QAbstractButton,
    QApplication,
    QDialog,
    QFileDialog,
    QLabel,
    QListWidget,
    QMessageBox,
    QProgressBar,
)

from cordwright.midi.port import Route
from cordwright_ui.cli import rack as cli_rack
from cordwright_ui.cli import record as cli_record
from cordwright_ui.cli import snapshot as cli_snapshot
from cordwright_ui.cli.commands import cordwright
from cordwright_ui.rack import first_backup
from cordwright_ui.terminal import unit as cli_unit
from tests.clock import now
from tests.footprint.trouble import Trouble
from tests.ui.driver import RACK, Bench, Driver, click, opened_window, start

_LONGEST_WAIT = 900.0
_IDLE_WAIT = 30.0


class GaveUp(Exception):
    """The product reported a failure, or never reported success."""


class User:
    def __init__(self, subject, rack, cable, folder, chance):
        self.subject, self.rack, self.cable, self.folder, self.chance = subject, rack, cable, folder, chance
        self.unit = rack.target
        self.before = subject.state(self.unit)
        self.errors = []
        """All that the product has said of failures."""
        self.used = set()
        """The names of the commands that were given."""
        self.to_join, self.mates = [], []
        """The family, virtual unit and port of each other unit that the window is to connect, and their connections."""

    @property
    def now(self):
        """The target's state."""
        return self.subject.state(self.unit)

    @property
    def is_untroubled(self):
        """For what the protocol gives no way to confirm."""
        return self.cable.hit is None

    @property
    def went_astray(self):
        """A bit was flipped in the address of a message to the unit, which nothing can prevent."""
        flip = self.cable.last_flip
        return bool(flip and flip.is_outgoing and self.subject.is_address(flip.message, flip.position))

    def file(self, *patches, name="given.syx"):
        (path := self.folder / name).write_bytes(b"".join(patch.data for patch in patches))
        return path

    @contextlib.contextmanager
    def at_the_panel(self):
        """What is changed on the unit meanwhile is the owner's own work, and from then on must not be lost."""
        earlier = self.now
        yield
        self.before |= {item: value for item, value in self.now.items() if earlier.get(item) != value}


class Typist(User):
    def __init__(self, runner, monkeypatch, *scene):
        super().__init__(*scene)
        self._runner, self._task = runner, None
        self.cable.cancel = self._interrupt
        for module in (cli_unit, cli_record, cli_rack, cli_snapshot):
            monkeypatch.setattr(module, "Connector", lambda: Bench(self.cable))
        monkeypatch.setattr(asyncio, "run", lambda work: runner.run(self._as_the_command(work)))

    def _interrupt(self):
        if self._task and "record" in self.used:  # it has a handler of its own for Ctrl+C
            signal.getsignal(signal.SIGINT)(signal.SIGINT, None)
        elif self._task:
            self._task.cancel()

    async def _as_the_command(self, work):
        self._task = asyncio.current_task()
        try:
            return await work
        finally:
            self._task = None

    def later(self, seconds, action):
        self._runner.get_loop().call_later(seconds, action)

    def types(self, command, *words, answer=None, fails=False, names_the_unit=True):
        """It gives the ``Result``. With ``fails``, the command must end in an error, as it does after a No."""
        where = ["--device-id", self.unit.device, "--family", self.subject.key]
        where = where if names_the_unit and not self.rack.is_alone else []
        self.used.add(command)
        self.cable.is_armed = True
        line = [str(word) for word in (*command.split(), "--port", "Rack", *where, *words)]
        result = CliRunner().invoke(cordwright, line, input=answer and f"{answer}\n", catch_exceptions=False)
        self.cable.is_armed = False
        self._runner.run(asyncio.sleep(_IDLE_WAIT))  # for what is still on the cable
        if result.exit_code:
            self.errors.append(result.output)
            if not fails:
                raise GaveUp(result.output)
        assert result.exit_code or not fails, f"it should have failed: {result.output}"
        return result


class Clicker(User, Driver):
    """A ``Driver`` that gives up, as a user would, where that one fails."""

    def __init__(self, *scene):
        User.__init__(self, *scene)
        self.bench = Bench(self.cable)
        self.window = opened_window(self.bench)
        self.edit = self.window.pages.first_page
        self.model = self.edit.document
        self.remarks = []
        self.window.services.notices.remarked.connect(self.remarks.append)
        self.window.services.notices.changed.connect(self._read_notices)
        self.window.rack.showing_changed.connect(self._stop_reading_names)

    def _read_notices(self):
        if self.window.isVisible():
            self._note(self._complaints("error", "warning"))

    def _stop_reading_names(self):
        """Each connection starts on thousands."""
        self.connection.stop_background_work()

    def _complaints(self, *levels):
        return [notice.text for notice in self.window.services.notices.standing.values() if notice.level in levels]

    def _note(self, texts):
        self.errors += [text for text in texts if text not in self.errors]

    @property
    def dialogs(self):
        return [each for each in self.window.findChildren(QDialog) if each.isVisible()]

    @property
    def dialog_text(self):
        dialogs = [each for each in self.dialogs if not isinstance(each, QFileDialog)]
        labels = [label.text() for each in dialogs for label in each.findChildren(QLabel) if label.isVisible()]
        lists = [view for each in dialogs for view in each.findChildren(QListWidget)]
        return "\n".join(labels + [view.item(row).text() for view in lists for row in range(view.count())])

    def _button(self, *texts):
        buttons = (button for each in reversed(self.dialogs) for button in each.findChildren(QAbstractButton))
        return next((each for each in buttons if each.text() in texts and each.isVisible() and each.isEnabled()), None)

    async def until(self, condition, within=_LONGEST_WAIT):
        """It gives up sooner if a transfer has stopped, or nothing has been going on for a while."""
        started = busy = now()
        while not (result := condition()):
            if self.tasks.titled or self._is_transferring():
                busy = now()
            if now() > min(started + within, busy + _IDLE_WAIT) or self._button("Resume"):
                raise GaveUp(f"notices: {self.notices}; dialogs: {self.dialog_text}")
            await self.pause(min(2.0, 0.05 + (now() - started) / 4))
        return result

    def _is_transferring(self):
        return any(bar.isVisible() for each in self.dialogs for bar in each.findChildren(QProgressBar))

    async def settle(self, *, strictly=False):
        """Until the unit has everything. It gives up if the window shows an error or, ``strictly``, a warning."""
        await super().settle()
        if errors := self._complaints("error", *["warning"] * strictly):
            raise GaveUp(errors)

    async def sees(self, words):
        """Until a remark, a notice or a dialog has them."""
        await self.until(lambda: any(words in text for text in (*self.remarks, self.notices, self.dialog_text)))

    async def answer(self, *texts):
        """It clicks whichever of these a dialog offers."""
        click(await self.until(lambda: self._button(*texts)))
        if self.connection.transfer:
            await self._look_round()
        await self.pause()

    def command(self, name):
        self.used.add(name)
        self.window.commands.refresh()
        if not self.window.commands.actions[name].isEnabled():
            raise GaveUp(f"{name} is off; notices: {self.notices}")
        super().command(name)

    async def connect(self, *, backed_up=True, names_the_unit=True):
        named = names_the_unit and not self.rack.is_alone
        start(self.window, RACK, self.unit.device if named else None, [], self.subject.key if named else "")
        await self.until(lambda: self.connection.online_unit)
        self.connection.stop_background_work()
        await self.until(lambda: self.connection.family != "proteus2000" or self.connection.client.setup)
        await self.settle()
        if backed_up:
            first_backup.settle(self.connection)
        if self.to_join and not self.mates:
            await self._join_the_rack()

    async def _join_the_rack(self):
        for family, unit, port in self.to_join:
            if port != "Rack":
                self.plug_in(unit, port)
            self.mates.append(mate := await self.window.rack.connect_to(Route(port, port), unit.device, family))
            mate.stop_background_work()
        await self._look_round()
        await self.settle()

    async def _look_round(self):
        """Each other unit is shown for a while, and then the target again."""
        target = self.connection
        for each in (*self.mates, target) if self.mates else ():
            self.window.rack.show(each)
            await self.pause(0.5)

    async def perform(self, operation):
        """The window has been shut down when this ends."""
        self.window.resize(1366, 700)
        self.window.setUpdatesEnabled(False)  # painting is a third of the time
        self.window.show()
        self.window.activateWindow()
        try:
            if not operation.connects:
                await self.connect()
            script = asyncio.create_task(operation.script(self))
            self.cable.is_armed, self.cable.cancel = True, script.cancel
            await asyncio.wait([script])
            self.cable.is_armed = False
            await self._leave(is_cancelling=script.cancelled())
            if script.cancelled():
                assert self.cable.trouble is Trouble.CANCEL
                raise GaveUp("cancelled")
            script.result()
        finally:
            if not self.window.finished.is_set():
                await self._quit()
            await asyncio.sleep(_IDLE_WAIT)

    async def back_up(self):
        """It gives the file."""
        self.command("backup")
        await self.pick_file(out := self.folder / "out.syx")
        await self.answer("Back Up")
        await self.sees("Saved in")
        return out

    async def _quit(self):
        quitting = asyncio.create_task(self.window.shut_down(keep_edits=False, is_attended=True))
        while not (await asyncio.wait([quitting], timeout=5))[0]:
            for box in QApplication.topLevelWidgets():
                if isinstance(box, QMessageBox) and box.isVisible():
                    self._note([box.text()])
                    box.reject()
        quitting.result()

    async def _leave(self, *, is_cancelling):
        """Escape in each dialog. With none, a cancel is the status bar's button or, as often, quitting at once."""
        if is_cancelling and not self.dialogs:
            if self.chance.random() < 0.5 or not self.tasks.titled:
                return
            list(self.tasks.titled)[-1].cancel()
        deadline = now() + _LONGEST_WAIT
        while self.dialogs or self.tasks.titled:
            assert now() < deadline, f"the window stays busy: {self.dialog_text} {self.tasks.titled.values()}"
            for dialog in self.dialogs[-1:]:
                self._note([self.dialog_text])
                dialog.reject()
            await self.pause(1.0)
