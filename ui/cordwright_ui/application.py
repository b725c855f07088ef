"""The Qt application."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import QEvent
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication


class Application(QApplication):
    """macOS hands over a double-clicked file as an event, perhaps before the window can open it."""

    def __init__(self) -> None:
        self._waiting: list[Path] = []
        self._open: Callable[[list[Path]], object] = self._waiting.extend
        super().__init__(["cordwright", "-style", "fusion"])  # setStyle would have PySide set up QStyle
        self.setApplicationName("Cordwright")
        self.setDesktopFileName("cordwright")
        self.setQuitOnLastWindowClosed(False)

    def open_files_with(self, open_paths: Callable[[list[Path]], object]) -> None:
        self._open = open_paths
        if self._waiting:
            open_paths(self._waiting)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self._open([Path(event.file())])
            return True
        return super().event(event)
