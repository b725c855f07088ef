"""The pages of the Proteus 2000 family."""

from collections.abc import Callable
from typing import TYPE_CHECKING, ClassVar

from cordwright.model.banks import Bank
from cordwright.model.patch import Patch
from cordwright_ui.editing.page import Page
from cordwright_ui.families.interface import CREATE, LIBRARIAN, FamilyPages
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.editor.page import EditPage
from cordwright_ui.families.proteus2000.models.layers import Layers
from cordwright_ui.families.proteus2000.models.packet_delay import offer_to_lower_delay
from cordwright_ui.families.proteus2000.models.panel import PanelModel
from cordwright_ui.families.proteus2000.models.preset import PresetModel
from cordwright_ui.families.proteus2000.models.sync import PresetSync
from cordwright_ui.rack.playing import Playing

if TYPE_CHECKING:
    from cordwright_ui.places.librarian import Librarian


class _Pages(FamilyPages):
    connection_type = Proteus2000Connection
    connection: Proteus2000Connection
    tabs: ClassVar = {
        "Edit": ("preset",),
        "Panel": (),
        LIBRARIAN: (),
        CREATE: (),
        "Setup": ("setup", "master"),
        "Arps": ("arp",),
        "Map": ("map",),
        "Tuning": ("tuning",),
    }

    def __init__(
        self, connection: Proteus2000Connection, playing: Playing, librarian: "Callable[[], Librarian]"
    ) -> None:
        super().__init__(connection, playing, librarian)
        notices, tasks, _ = connection.services
        self.preset = PresetModel()
        self.layers = Layers(self.preset)
        self.sync = PresetSync(self.preset, self.layers, connection)
        self.panel = PanelModel(connection, self.sync, tasks, notices)
        self.panel.saved.connect(connection.saved_at_panel)
        connection.slots_written.connect(self._slots_written)
        offer_to_lower_delay(connection, tasks, notices)

    def _slots_written(self, written: dict[tuple[Bank, int], Patch]) -> None:
        if any(bank.kind in ("setup", "master") for bank, _ in written):
            self.panel.read_soon()

    def build(self, title: str) -> Page:
        connection = self.connection
        if title == "Edit":
            page = EditPage(connection, self.preset, self.layers, self.sync, self.panel, self.playing, self.library)
            self._controllers = page.knobs
            return page
        # Imported here, as the window opens without them.
        from cordwright_ui.families.proteus2000.panel.page import PanelPage
        from cordwright_ui.families.proteus2000.setup.arps import ArpPage
        from cordwright_ui.families.proteus2000.setup.program_map import MapPage
        from cordwright_ui.families.proteus2000.setup.setup_page import SetupPage
        from cordwright_ui.families.proteus2000.setup.tuning import TuningPage

        builders: dict[str, Callable[[], Page]] = {
            "Panel": lambda: PanelPage(self.panel, connection, self._controllers),
            "Setup": lambda: SetupPage(connection, self.sync, self.panel, self.playing),
            "Arps": lambda: ArpPage(connection),
            "Map": lambda: MapPage(connection),
            "Tuning": lambda: TuningPage(connection, self.playing),
        }
        return builders[title]()


PAGES = _Pages
