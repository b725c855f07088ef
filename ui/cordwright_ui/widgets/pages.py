"""Pages that are built when they are first shown, so that the window opens quickly."""

from collections.abc import Callable

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QStackedWidget, QTabBar, QWidget


class Pages(QStackedWidget):
    def __init__(self, name: str, builders: dict[str, Callable[[], QWidget]]) -> None:
        super().__init__()
        self.titles = list(builders)
        self.built: dict[str, QWidget] = {}
        self._builders = builders
        self.tabs = QTabBar()
        self.tabs.setAccessibleName(name)
        self.tabs.setDrawBase(False)
        self.tabs.setExpanding(False)
        self.tabs.setUsesScrollButtons(False)
        self.tabs.setFocusPolicy(Qt.FocusPolicy.TabFocus)
        for title in builders:
            self.tabs.addTab(title)
        self.tabs.currentChanged.connect(lambda index: self.open(self.titles[index]))
        self.open(self.titles[0])

    @property
    def title(self) -> str:
        return self.titles[self.tabs.currentIndex()]

    def build(self, title: str) -> QWidget:
        """Without showing it."""
        if title not in self.built:
            self.built[title] = self._builders[title]()
            self.addWidget(self.built[title])
        return self.built[title]

    def open(self, title: str) -> QWidget:
        self.setCurrentWidget(self.build(title))
        self.tabs.setCurrentIndex(self.titles.index(title))
        return self.built[title]


class LazyView(QWidget):
    """A view that catches up with its model only while it can be seen."""

    _is_stale = True

    def fill(self) -> None:
        raise NotImplementedError

    def refresh(self, *_changes: object) -> None:
        self._is_stale = not self.isVisible()
        if not self._is_stale:
            self.fill()

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self.refresh()
