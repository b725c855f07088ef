"""The program change map: which preset each MIDI program number selects."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout

from cordwright.devices.proteus2000 import objects
from cordwright.devices.proteus2000.banks import MAP
from cordwright.devices.proteus2000.tables import patterns as table
from cordwright_ui.models.session import Session
from cordwright_ui.setup.forms import control_for
from cordwright_ui.setup.page import DocumentPage
from cordwright_ui.widgets.basics import Button, Card, column, holding, scrolling

_ROWS = 22


class MapPage(DocumentPage):
    noun, kinds, bank = "program map", ("map",), MAP

    def __init__(self, session: Session) -> None:
        plain = objects.patch_of(objects.blank_map())
        super().__init__(session, plain)
        grid = QGridLayout()
        grid.setSpacing(2)
        grid.setHorizontalSpacing(14)
        for program in range(table.PROGRAMS):
            binding = self.document.bind(table.MAP[table.MAP_PRESET], program, str(program))
            grid.addWidget(control_for(session, binding, f"{program} →", 196), *reversed(divmod(program, _ROWS)))
            grid.setColumnStretch(program // _ROWS, 1)
        reset = Button(
            "Reset",
            lambda: self.document.edit(objects.values_of(plain), "Reset"),
            role="low",
            tip="Each program selects its own number",
        )
        self.assemble(
            (Card("Program → preset", column(scrolling(holding(column(grid, None)))), None, reset), 1),
            *self.slot_tools(),
        )

    def showEvent(self, event: QShowEvent) -> None:
        self.read_if_new()
