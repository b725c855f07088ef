"""The Edit page: the browser, the two layer strips, and the pages of details below them."""

from collections.abc import Callable, Sequence
from functools import partial

from PySide6.QtWidgets import QWidget

from cordwright.devices.proteus1.programs import map_in, reach
from cordwright.devices.proteus1.protocol.records import Preset
from cordwright.devices.proteus1.tables.models import instrument, set_and_number
from cordwright.devices.proteus1.tables.preset import NAME_LENGTH
from cordwright.model.anatomy import Instrument
from cordwright.model.banks import Bank
from cordwright.model.patch import Patch
from cordwright_ui.browser.edit_page import BrowsingEditPage
from cordwright_ui.browser.library_access import LibraryAccess
from cordwright_ui.browser.preset_browser import PresetBrowser
from cordwright_ui.editing.bar import HeaderBar
from cordwright_ui.editing.editor import Editor
from cordwright_ui.editing.origin import Origin, UnitSlot
from cordwright_ui.families.proteus1.connection import Proteus1Connection
from cordwright_ui.families.proteus1.keys import KeysPage
from cordwright_ui.families.proteus1.modulation import ModulationPage
from cordwright_ui.families.proteus1.name_lists import import_names
from cordwright_ui.families.proteus1.preset import PresetModel, origin_of_new
from cordwright_ui.families.proteus1.strips import Strips
from cordwright_ui.families.proteus1.sync import PresetSync
from cordwright_ui.families.proteus1.voice import VoicePage
from cordwright_ui.rack.playing import Playing
from cordwright_ui.widgets.name_field import NameField


def _user_rom_and_all(banks: list[Bank]) -> list[tuple[str, Sequence[Bank]]]:
    user, *rom = banks
    return [("Unit: User", [user]), ("Unit: ROM", rom), ("Unit: All", banks)]


class _PresetEditor(Editor):
    def __init__(self, preset: PresetModel, preview: Callable[[], object]) -> None:
        super().__init__(preset, preview)
        self._info = preset.info
        self._info.changed.connect(self.changed.emit)  # the instruments' names

    def adapted(self, patch: Patch) -> Patch:
        return self._info.adapted(patch).patch

    def instrument_name(self, rom: int, number: int) -> str | None:
        return self._info.instruments.name(instrument(rom, number))

    def instruments(self) -> dict[Instrument, str] | None:
        if self._info.hardware is None:
            return None
        offered = (each for each in self._info.options("instrument") if each.value)
        return {Instrument(*set_and_number(each.value)): each.label for each in offered}


class EditPage(BrowsingEditPage):
    document: PresetModel
    browser_width, settings_prefix = 206, "proteus1_"

    def __init__(self, connection: Proteus1Connection, playing: Playing, library: LibraryAccess) -> None:
        self._info = info = connection.info
        preset = PresetModel(info)
        super().__init__(connection, preset, PresetSync(preset, connection), playing)
        self.editor = _PresetEditor(preset, self.preview)
        self.bar = HeaderBar(NameField("Name", NAME_LENGTH, preset.rename))
        self.strips = Strips(
            preset, self.preview, lambda: self.tasks.spawn(import_names(self.window(), info, self.notices))
        )
        details: dict[str, Callable[[], QWidget]] = {
            "Voice": partial(VoicePage, preset),
            "Modulation": partial(ModulationPage, preset),
            "Keys and links": partial(KeysPage, preset, playing, self.preview),
        }
        browser = PresetBrowser(
            connection,
            library,
            grouping=_user_rom_and_all,
            reach_in_file=lambda contents, patch: reach(patch.number, map_in(contents.patches)),
        )
        self.assemble(browser, self.strips, details)
        self.bar.name.entered.connect(lambda: preset.compare(False))
        preset.cords_wanted.connect(self._show_cords)
        preset.changed.connect(self._show_state)
        info.changed.connect(self._show_state)
        self._show_state()

    def new_origin(self) -> Origin:
        return origin_of_new(self._info.hardware)

    def slot_of(self, patch: Patch) -> UnitSlot:
        return self._info.slot_of(patch.number or 0)

    def slot_title(self, slot: UnitSlot) -> str:
        return self._info.slot_title(slot.number)

    def cautions(self) -> Sequence[str]:
        lack = self._info.lack(self.document.preset.sound_sets)
        return [f"{lack}."] if lack else []

    @property
    def is_silencing(self) -> bool:
        return bool(self.document.muted)

    async def store(self) -> None:
        """The unit is left on the slot, as it is after saving at its panel."""
        if await self.store_in_a_slot() and (slot := self.document.origin.slot):
            await self.tasks.spawn(self.sync.fetch(slot), "Selecting the stored preset")
            self.sync.send()

    def _slot_taken(self, newcomer: Origin) -> None:
        """The unit plays from its slots, so without edits the page shows what that one now holds."""
        if self.document.modified:
            super()._slot_taken(newcomer)
        else:
            self.document.open(newcomer._replace(title=self._info.slot_title(newcomer.patch.number or 0)))

    def _show_state(self) -> None:
        preset, info, shown = self.document, self._info, Preset.from_patch(self.document.shown)
        is_waiting = preset.is_placeholder and bool(info.activity)
        self.bar.name.show_name("Reading…" if is_waiting else shown.name)
        self.bar.name.setEnabled(not is_waiting)
        losses = f"On this unit it loses {'; '.join(preset.losses)}" * bool(preset.losses)
        title, lack = "" if is_waiting else preset.title, info.lack(shown.sound_sets)
        self.bar.show_state(title, losses, info.activity, modified=preset.modified, lack=lack)

    def _show_cords(self, numbers: set[int]) -> None:
        page = self.details.open("Modulation")
        assert isinstance(page, ModulationPage)
        page.select(numbers)
