"""The window's commands. One table fills the menus, the shortcuts, the header's buttons and Ctrl+K."""

import asyncio
import sys
from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from cordwright_ui.services.tasks import Tasks

Key = QKeySequence.StandardKey


_IS_MAC = sys.platform == "darwin"


def shortcut(usual: str, *, mac: str) -> str:
    """On macOS Qt's Ctrl is Cmd. There, Cmd+Space is Spotlight, and Option with a digit types a character."""
    return mac if _IS_MAC else usual


class Handler(NamedTuple):
    """How a page does one of the window's commands."""

    run: Callable[[], object]
    """If it returns a coroutine, that is run."""
    enabled: Callable[[], object] | None = None
    checked: Callable[[], object] | None = None
    title: Callable[[], str] | None = None
    """Its text, if that changes."""


class Command(NamedTuple):
    name: str
    text: str
    run: Callable[[], object] | None = None
    """With None it is the pages' to do, and shows only where one has a ``Handler`` of that name."""
    keys: tuple[str | Key, ...] = ()
    enabled: Callable[[], object] | None = None
    checked: Callable[[], object] | None = None
    title: Callable[[], str] | None = None
    is_shown: Callable[[], bool] | None = None


class Submenu(NamedTuple):
    text: str
    fill: Callable[[QMenu], object]
    """Called each time it opens."""


class FamilyItems(NamedTuple):
    """The place for the commands that only the showing unit's family has."""

    name: str


Item = Command | Submenu | None
_ROLES = {"quit": QAction.MenuRole.QuitRole, "about": QAction.MenuRole.AboutRole}


class Commands:
    def __init__(self, window: QWidget, tasks: Tasks, handler_of_pages: Callable[[str], Handler | None]) -> None:
        self.actions: dict[str, QAction] = {}
        self.menu_bar = QMenuBar()
        self._window, self._tasks, self._handler_of_pages = window, tasks, handler_of_pages
        self._commands: dict[str, Command] = {}
        self._places: dict[str, tuple[QMenu, QAction]] = {}
        self._of_family: list[tuple[QMenu, QAction]] = []

    def declare(self, menus: Mapping[str, Sequence[Item | FamilyItems]]) -> None:
        for title, items in menus.items():
            menu = self.menu_bar.addMenu(title)
            menu.aboutToShow.connect(self.refresh)
            for item in items:
                if isinstance(item, FamilyItems):
                    self._places[item.name] = (menu, menu.addSeparator())
                else:
                    menu.addAction(self._action_for(item, menu))

    def use_family_items(self, items: Mapping[str, Sequence[Item]]) -> None:
        """By the names of their places. Those of the last unit go."""
        while self._of_family:
            menu, action = self._of_family.pop()
            menu.removeAction(action)
            self.actions.pop(action.objectName(), None)
            self._commands.pop(action.objectName(), None)
            (action.menu() or action).deleteLater()
        for name, listed in items.items():
            menu, end = self._places[name]
            for item in listed:
                menu.insertAction(end, action := self._action_for(item, menu))
                self._of_family.append((menu, action))
        self.refresh()

    def _action_for(self, item: Item, parent: QMenu) -> QAction:
        if isinstance(item, Submenu):
            menu = QMenu(item.text, parent)

            def refill() -> None:
                menu.clear()
                item.fill(menu)

            menu.aboutToShow.connect(refill)
            return menu.menuAction()
        action = QAction(self._window)
        if item is None:
            action.setSeparator(True)
            return action
        self.actions[item.name], self._commands[item.name] = action, item
        action.setObjectName(item.name)
        action.setText(item.text)
        sequences = [
            each
            for key in item.keys
            for each in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
        ]
        action.setShortcuts(list({each.toString(): each for each in sequences}.values()))
        action.setMenuRole(_ROLES.get(item.name, QAction.MenuRole.NoRole))
        action.triggered.connect(lambda: self._run(item))
        return action

    def _handler(self, command: Command) -> Handler | None:
        if command.is_shown and not command.is_shown():
            return None
        if command.run is None:
            return self._handler_of_pages(command.name)
        return Handler(command.run, command.enabled, command.checked, command.title)

    def _run(self, command: Command) -> None:
        if (handler := self._handler(command)) and asyncio.iscoroutine(result := handler.run()):
            self._tasks.spawn(result)
        self.refresh()

    def refresh(self, *_changes: object) -> None:
        for name, command in self._commands.items():
            action, handler = self.actions[name], self._handler(command)
            action.setVisible(handler is not None)
            action.setEnabled(handler is not None and (handler.enabled is None or bool(handler.enabled())))
            action.setText(handler.title() if handler and handler.title else command.text)
            action.setCheckable(bool(handler and handler.checked))
            action.setChecked(bool(handler and handler.checked and handler.checked()))
