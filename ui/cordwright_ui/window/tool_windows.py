"""The window's dialogs and side windows. Each is imported when it is first opened."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path

from PySide6.QtGui import QAction
from PySide6.QtWidgets import QWidget

from cordwright.events import Event
from cordwright.library.traffic import Traffic
from cordwright_ui.editing.page import Page
from cordwright_ui.rack.inputs import Inputs
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.services import Services


class ToolWindows:
    def __init__(self, window: QWidget, services: Services, rack: Rack, traffic: Traffic, inputs: Inputs) -> None:
        self._window, self._services, self._rack, self._traffic, self._inputs = window, services, rack, traffic, inputs
        self.opened: dict[str, QWidget] = {}
        self.copies_kept: Event[()] = Event()

    def _show(self, name: str, build: Callable[[], QWidget]) -> None:
        tool = self.opened[name] = self.opened.get(name) or build()
        tool.show()
        tool.raise_()

    def show_finder(self, actions: Iterable[QAction], page: Page) -> None:
        from cordwright_ui.window.finder import Finder

        Finder(self._window, actions, page)

    def show_monitor(self) -> None:
        from cordwright_ui.window.monitor import Monitor

        self._show("monitor", lambda: Monitor(self._window, self._services, self._traffic))

    def show_snapshots(self, paths: Sequence[Path] = ()) -> None:
        from cordwright_ui.snapshots.dialog import SnapshotsDialog

        if not isinstance(dialog := self.opened.get("snapshots"), SnapshotsDialog):
            dialog = SnapshotsDialog(self._window, self._services, self._rack, self.copies_kept.emit)
            self.opened["snapshots"] = dialog
        dialog.open_with(paths)

    async def record(self, show_files: Callable[[list[Path]], object]) -> None:
        from cordwright_ui.window.record_dialog import RecordDialog

        await RecordDialog(self._window, self._services, self._rack.showing, self._inputs, show_files).run()

    def show_manual(self) -> None:
        from cordwright_ui.window.manual import Manual

        self._show("manual", lambda: Manual(self._window))
