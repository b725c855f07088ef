"""Naming a control so that it can be remembered, and finding it again, even on a page that has not been shown."""

from PySide6.QtWidgets import QApplication, QWidget
from shiboken6 import isValid

from cordwright_ui.widgets.binding import Binding
from cordwright_ui.widgets.control import Control
from cordwright_ui.widgets.pages import Pages
from cordwright_ui.window.knob_assignments import Target
from cordwright_ui.window.workspace import Workspace


def _titles_above(widget: QWidget) -> tuple[str, ...]:
    if (parent := widget.parentWidget()) is None:
        return ()
    own = [title for title, page in parent.built.items() if page is widget] if isinstance(parent, Pages) else []
    return (*_titles_above(parent), *own)


def _outermost_pages(within: QWidget, title: str) -> Pages | None:
    holding = (each for each in within.findChildren(Pages) if title in each.titles)
    return min(holding, key=lambda each: len(_titles_above(each)), default=None)


class Targets:
    def __init__(self, workspace: Workspace) -> None:
        self._workspace = workspace
        self._found: dict[Target, Control] = {}
        workspace.unit_changed.connect(lambda: self._found.clear())

    def of(self, control: Control) -> Target:
        family = self._workspace.family
        if parameter := self._workspace.first_page.parameter_of(control.binding):
            return Target(family, parameter[0], id=parameter[1], layer=parameter[2])
        return Target(family, control.state.name, _titles_above(control))

    def binding(self, target: Target) -> Binding | None:
        """None while there is no such control, as when another effect has other parameters."""
        if target.id is not None:
            return self._workspace.first_page.binding_of(target.id, target.layer)
        if target.pages and not self._is_ready(target.pages[0]):
            return None
        control = self._found.get(target)
        if control is None or not isValid(control) or control.parent() is None or control.state.name != target.name:
            named = [each for each in self._controls_at(target.pages) if each.state.name == target.name]
            if not (named := [each for each in named if self.of(each) == target]):
                return self._workspace.first_page.binding_named(target.name)
            control = self._found[target] = named[0]
        return control.binding

    def _is_ready(self, title: str) -> bool:
        """Until a page has read the unit it holds blank values, and picking those up would make the unit's jump."""
        from cordwright_ui.editing.document_page import DocumentPage

        if title not in self._workspace.titles:
            return False
        page = self._workspace.build(title)
        if not (isinstance(page, DocumentPage) and page.connection.online_unit and page.document.is_placeholder):
            return True
        if not self._workspace.connection.services.tasks.titled:
            page.read_if_new()
        return False

    def _controls_at(self, titles: tuple[str, ...]) -> list[Control]:
        if not titles:  # the play bar, or a window of its own
            windows = (each for each in QApplication.topLevelWidgets() if each.isVisible())
            return [each for window in windows for each in window.findChildren(Control)]
        page = self._workspace.build(titles[0])
        for title in titles[1:]:
            if (pages := _outermost_pages(page, title)) is None:
                return []
            page = pages.build(title)
        return list(page.findChildren(Control))
