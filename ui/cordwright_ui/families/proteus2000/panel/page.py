"""The Panel page, and the small window that the panel can float in."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QCloseEvent
from PySide6.QtWidgets import QWidget

from cordwright.devices.proteus2000.remote import is_command_station
from cordwright.errors import CordwrightError
from cordwright.model.footprint import PLAYING
from cordwright_ui.editing.page import Page
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.models.controllers import Controllers
from cordwright_ui.families.proteus2000.models.panel import PanelModel
from cordwright_ui.families.proteus2000.panel.chooser import Chooser
from cordwright_ui.families.proteus2000.panel.face import Face
from cordwright_ui.families.proteus2000.panel.module_face import ModuleFace
from cordwright_ui.families.proteus2000.panel.station_face import StationFace
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, Card, column, label, row, search_field

_COLUMNS = 24


class FloatingPanel(QWidget):
    """It has no parent, so that it stays up while the main window is minimised."""

    def __init__(self, page: "PanelPage") -> None:
        super().__init__(None, Qt.WindowType.Window | Qt.WindowType.WindowStaysOnTopHint)
        self._page = page
        self.setWindowTitle("Front Panel")
        self.setLayout(column())

    def closeEvent(self, event: QCloseEvent) -> None:
        self._page.set_floating(False)


class PanelPage(Page):
    lends_to_first = True

    def __init__(self, panel: PanelModel, connection: Proteus2000Connection, controllers: Controllers) -> None:
        super().__init__()
        self._panel, self._connection, self._controllers = panel, connection, controllers
        self._faces: dict[bool, Face] = {}
        self.chooser: Chooser | None = None
        self.floating = FloatingPanel(self)
        self.float = Button("Float on Top", lambda: self.set_floating(self.float.isChecked()))
        self.float.setCheckable(True)
        self._away = label("The panel is in its own window. Close that to bring it back.", "dim")
        self.explanation, self.help = label(role="warning", wrap=True), label(role="small", wrap=True)
        for words in (self._away, self.explanation, self.help):
            words.setAlignment(paint.CENTRE)
        self.lines = [search_field(f"{place} line") for place in ("Top", "Bottom")]
        for line in self.lines:
            line.setMaxLength(_COLUMNS)
            line.returnPressed.connect(self._write)
        self.write = Button("Write to the Display", self._write)
        tools = row(*self.lines, self.write, None, Button("Copy Its Text", lambda: self.face.lcd.copy()), self.float)
        self._column = column((self._away, 1), self.explanation, self.help, Card("", tools), gap=6)
        self.setLayout(self._column)
        self._away.hide()
        self._fit_face()
        connection.changed.connect(self._fit_face)
        panel.display_changed.connect(self._show_state)
        self._show_state()

    def _fit_face(self) -> None:
        """Another model may answer where one was before."""
        client = self._connection.client
        is_station = client is not None and is_command_station(client)
        if self._faces and (client is None or self.face is self._faces.get(is_station)):
            return
        for face in self._faces.values():
            face.hide()
        if is_station not in self._faces:
            self._faces[is_station] = self._new_station() if is_station else ModuleFace(self._panel, self._connection)
        if self.chooser:
            self.chooser.setVisible(is_station)
        self.face: Face = self._faces[is_station]
        self.help.setText(self.face.help)
        self.floating.resize(self.face.grid * 0.75)
        self.set_floating(self.float.isChecked())

    def _new_station(self) -> StationFace:
        self.chooser = Chooser(self._panel, self._connection)
        self._column.insertWidget(self._column.count() - 1, self.chooser)
        return StationFace(self._panel, self._connection, self._controllers)

    def _show_state(self) -> None:
        self.explanation.setText(self._panel.view()[2])
        self.write.setEnabled(self._panel.display is not None)

    def _write(self) -> None:
        try:
            if display := self._panel.display:
                self._connection.require().declare(PLAYING)
                display.write([line.text() for line in self.lines])
        except CordwrightError as error:
            self.explanation.setText(str(error))

    def close_down(self, *, keep_edits: bool) -> None:
        self.floating.hide()

    def set_floating(self, floats: bool) -> None:
        self.float.setChecked(floats)
        self._away.setVisible(floats)
        if floats and (layout := self.floating.layout()):
            layout.addWidget(self.face)
        else:
            self._column.insertWidget(0, self.face, 1)
        self.face.show()
        self.floating.setVisible(floats)
