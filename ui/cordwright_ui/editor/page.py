"""The Edit page: the browser, the four layer strips, and the pages of details below them."""

import importlib
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QSplitter, QWidget

from cordwright.devices.proteus2000.tables import preset as table
from cordwright.model.parameter import Parameter
from cordwright_ui.editor.browser import Browser
from cordwright_ui.editor.strips import Strips
from cordwright_ui.models.session import Session
from cordwright_ui.widgets.basics import Line, column, holding, row, scrolling
from cordwright_ui.widgets.control import Control
from cordwright_ui.widgets.pages import Pages
from cordwright_ui.widgets.paint import RIGHT
from cordwright_ui.widgets.theme import theme

# Each page's module and class, and the sections that it is home to.
DETAILS = {
    "Voice": (
        "voice:VoicePage",
        (table.INSTRUMENT, table.PITCH, table.FILTER, table.AMP, *table.LFOS, *table.ENVELOPES),
    ),
    "Cords": ("cords:CordsPage", (*table.LAYER_CORDS, *table.PRESET_CORDS)),
    "Ranges": ("ranges:RangesPage", (table.KEY_RANGE, table.VELOCITY_RANGE, table.REAL_TIME_RANGE)),
    "FX and links": ("effects:EffectsPage", (table.FX_A, table.FX_B, *table.LINKS)),
    "Arp and controllers": ("performance:PerformancePage", (table.ARP, table.CONTROLLERS, table.GENERAL)),
}


def home_of(parameter: Parameter) -> str | None:
    return next((title for title, (_, sections) in DETAILS.items() if parameter.section in sections), None)


class EditPage(QSplitter):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self.browser = Browser(session)
        self.strips = Strips(session)
        self.details = Pages("Parts of the preset", {title: partial(self._build, title) for title in DETAILS})
        self._scope = Line(RIGHT)
        heading = row(self.details.tabs, (self._scope, 1))
        self.addWidget(self.browser)
        self.addWidget(scrolling(holding(column(self.strips, heading, (self.details, 1), gap=4))))
        self.setHandleWidth(6)
        self.setChildrenCollapsible(False)
        self.setStretchFactor(1, 1)
        self.setSizes([theme.px(250), 10_000])
        self.details.tabs.currentChanged.connect(self._page_changed)
        session.layers.selection_changed.connect(self._show_scope)
        session.preset.status_changed.connect(self._show_scope)
        session.bind.modulation_wanted.connect(self.show_cords)
        self._page_changed()
        self._show_scope()

    def _build(self, title: str) -> QWidget:
        module, name = DETAILS[title][0].split(":")
        page: QWidget = getattr(importlib.import_module(f"cordwright_ui.editor.{module}"), name)(self._session)
        return page

    def _page_changed(self) -> None:
        shown = self.strips.findChildren(Control) + self.details.open(self.details.title).findChildren(Control)
        self._session.connection.limits.ask_first(id for control in shown for id in control.binding.ids)

    def _show_scope(self) -> None:
        numbers = [str(index + 1) for index in sorted(self._session.layers.selected)]
        scope = f"Editing layers {', '.join(numbers)} together" if numbers[1:] else f"Editing layer {numbers[0]}"
        comparing = "You are hearing the stored sound. Touch any control to go back to yours."
        self._scope.set_text(comparing if self._session.preset.comparing else scope)

    def show_cords(self, layer: int | None, numbers: set[int]) -> None:
        from cordwright_ui.editor.cords import CordsPage

        page = self.details.open("Cords")
        assert isinstance(page, CordsPage)
        page.show_cords(layer, numbers)

    def reveal(self, parameter: Parameter) -> Control | None:
        """Bring a parameter's control into view and give it the keyboard."""
        if (title := home_of(parameter)) is None:
            return None
        page, layer = self.details.open(title), self._session.layers.current
        if title == "Cords":
            cords = table.LAYER_CORDS if parameter.section.per_part else table.PRESET_CORDS
            self.show_cords(layer if parameter.section.per_part else None, {cords.index(parameter.section)})
        for control in page.findChildren(Control) + self.strips.findChildren(Control):
            if (
                parameter.id in control.binding.ids
                and control.state.part in (None, layer)
                and control.isVisibleTo(self)
            ):
                control.setFocus(Qt.FocusReason.ShortcutFocusReason)
                return control
        return None
