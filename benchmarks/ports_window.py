"""The window that ``benchmarks.ports`` measures. It obeys a line of input at a time, and answers each with figures."""

import asyncio
import itertools
import sys
import time

from PySide6.QtCore import Qt, QTimer

from cordwright import storage
from cordwright.devices.connect import Connector
from cordwright.library.plans import plan_restore
from cordwright.midi.port import Route
from cordwright_ui.application import Application
from cordwright_ui.librarian.transfer_dialog import TransferDialog
from cordwright_ui.running import run
from cordwright_ui.services.services import Services
from cordwright_ui.window.main_window import MainWindow
from cordwright_ui.window.starting import UnitsToConnect, start


class Orders:
    def __init__(self, window: MainWindow) -> None:
        self._window, self._repaints = window, 0
        self._painter = QTimer(interval=0)
        self._painter.timeout.connect(self._paint)

    def _paint(self) -> None:
        self._window.repaint()
        self._repaints += 1

    async def connect(self) -> list[float]:
        window = self._window
        window.services.settings.set(keyboard="Keys")
        start(window, UnitsToConnect(), [])
        window.rack.show(connection := await window.rack.connect_to(Route("Rack", "Rack")))
        connection.stop_background_work()  # a note has to wait for a request that is on the wire
        await asyncio.sleep(6)  # for its setup
        return []

    async def repaint(self) -> list[float]:
        self._painter.start()
        return []

    async def rest(self) -> list[float]:
        self._painter.stop()
        return [self._repaints]

    async def press(self, *notes: str) -> list[float]:
        for note in notes:
            self._window.playing.player.note_on(int(note), 100)
        return []

    async def release(self, *notes: str) -> list[float]:
        for note in notes:
            self._window.playing.player.note_off(int(note))
        return []

    async def restore(self, name: str) -> list[float]:
        unit = self._window.rack.showing.require_banks
        (found,) = await self._window.librarian_model().read([storage.home() / name])
        writing, _ = await plan_restore(unit(), name, found.patches)
        ticks: list[tuple[float, float]] = []
        timer = QTimer(interval=5, timerType=Qt.TimerType.PreciseTimer)
        timer.timeout.connect(lambda: ticks.append((time.perf_counter(), time.thread_time())))
        async with TransferDialog.shown(self._window, "Restore a Backup", self._window.services.tasks) as dialog:
            await asyncio.sleep(1)  # a user reads its question first
            timer.start()
            await dialog.carry_out("Writing, and reading back…", writing, unit)
            timer.stop()
        assert writing.is_complete, writing.report()
        assert writing.written, "the restore must write"
        longest = [max(b - a for a, b in itertools.pairwise(clock)) * 1000 for clock in zip(*ticks, strict=True)]
        return [*longest, len(writing.written), ticks[-1][0] - ticks[0][0]]

    async def obey(self) -> None:
        try:
            while words := (await asyncio.to_thread(sys.stdin.readline)).split():
                print(*await getattr(self, words[0])(*words[1:]), flush=True)
        finally:
            await self._window.shut_down(keep_edits=False)


def _open_window() -> MainWindow:
    window = MainWindow(Services.new(), Connector())
    window.resize(1366, 768)
    window.show()
    _obeying.append(asyncio.create_task(Orders(window).obey()))
    return window


if __name__ == "__main__":
    _obeying: list[asyncio.Task[None]] = []
    run(Application(), _open_window)
    _obeying[0].result()
