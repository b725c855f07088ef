"""All the state behind one window."""

from cordwright.devices.connect import Connector
from cordwright_ui.models.bindings import Bindings
from cordwright_ui.models.connection import Connection
from cordwright_ui.models.cords import Cords
from cordwright_ui.models.following import Following
from cordwright_ui.models.layers import Layers
from cordwright_ui.models.notices import Notices
from cordwright_ui.models.panel import PanelModel
from cordwright_ui.models.playing import Playing
from cordwright_ui.models.preset import PresetModel
from cordwright_ui.models.recovery import Recovery
from cordwright_ui.models.settings import Settings
from cordwright_ui.models.shelf import Shelf
from cordwright_ui.models.tasks import Tasks
from cordwright_ui.models.traffic import Traffic


class Session:
    def __init__(self, connector: Connector | None = None) -> None:
        self.notices = Notices()
        self.tasks = Tasks(self.notices)
        self.settings = Settings(self.notices)
        self.connection = Connection(self.tasks, self.notices, connector or Connector())
        self.traffic = Traffic()
        self.connection.link_opened.connect(self.traffic.watch)
        self.preset = PresetModel()
        self.layers = Layers(self.preset)
        self.cords = Cords(self.preset)  # before the bindings, which read it when the preset changes
        self.bind = Bindings(self.preset, self.layers, self.cords, self.connection)
        self.following = Following(self.preset, self.layers, self.connection, self.notices)
        self.panel = PanelModel(self.connection, self.following, self.tasks)
        self.playing = Playing(self.preset, self.connection, self.panel, self.tasks, self.notices)
        self.shelf = Shelf(self.connection)
        self.recovery = Recovery(self.preset, self.layers, self.tasks, self.notices)

    async def close(self, *, keep_edits: bool) -> None:
        self.preset.history.blockSignals(True)  # a QUndoStack would signal from its destructor
        self.recovery.close(keep=keep_edits and self.preset.modified)
        await self.connection.close()
        await self.tasks.cancel_all()
