"""The window's commands. One table fills the menus, the shortcuts, the header's buttons and Ctrl+K."""

import asyncio
from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QWidget

from cordwright_ui.models.tasks import Tasks

Key = QKeySequence.StandardKey


class Command(NamedTuple):
    name: str
    text: str
    run: Callable[[], object]
    """If it returns a coroutine, that is run."""
    keys: tuple[str | Key, ...] = ()
    enabled: Callable[[], object] | None = None
    checked: Callable[[], object] | None = None
    title: Callable[[], str] | None = None
    """Its text, if that changes."""


class Submenu(NamedTuple):
    text: str
    fill: Callable[[QMenu], object]
    """Called each time it opens."""


Item = Command | Submenu | None
_ROLES = {"quit": QAction.MenuRole.QuitRole, "about": QAction.MenuRole.AboutRole}


class Commands:
    def __init__(self, window: QWidget, tasks: Tasks) -> None:
        self.actions: dict[str, QAction] = {}
        self._window, self._tasks = window, tasks
        self._commands: list[Command] = []

    def fill(self, menu: QMenu, items: list[Item]) -> None:
        menu.aboutToShow.connect(self.refresh)
        for item in items:
            if item is None:
                menu.addSeparator()
            elif isinstance(item, Submenu):
                self._add_submenu(menu.addMenu(item.text), item)
            else:
                menu.addAction(self._action(item))

    @staticmethod
    def _add_submenu(menu: QMenu, item: Submenu) -> None:
        def refill() -> None:
            menu.clear()
            item.fill(menu)

        menu.aboutToShow.connect(refill)

    def _action(self, command: Command) -> QAction:
        action = self.actions[command.name] = QAction(command.text, self._window)
        sequences = [
            each
            for key in command.keys
            for each in ([QKeySequence(key)] if isinstance(key, str) else QKeySequence.keyBindings(key))
        ]
        action.setShortcuts(list({each.toString(): each for each in sequences}.values()))
        action.setCheckable(command.checked is not None)
        action.setMenuRole(_ROLES.get(command.name, QAction.MenuRole.NoRole))
        action.triggered.connect(lambda: self._run(command))
        self._commands.append(command)
        return action

    def _run(self, command: Command) -> None:
        if asyncio.iscoroutine(result := command.run()):
            self._tasks.spawn(result)
        self.refresh()

    def refresh(self, *_changes: object) -> None:
        for command in self._commands:
            if command.enabled:
                self.actions[command.name].setEnabled(bool(command.enabled()))
            if command.title:
                self.actions[command.name].setText(command.title())
            if command.checked:
                self.actions[command.name].setChecked(bool(command.checked()))
