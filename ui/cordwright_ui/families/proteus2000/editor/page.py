"""The Edit page: the browser, the four layer strips, and the pages of details below them."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QAction, QShowEvent
from PySide6.QtWidgets import QMenu, QWidget

from cordwright.devices.proteus2000.converting import losses
from cordwright.devices.proteus2000.presets import blank_preset, value_text
from cordwright.devices.proteus2000.prodatum import prodatum_folder
from cordwright.devices.proteus2000.programs import reach, rom_of
from cordwright.devices.proteus2000.protocol.messages import USER_ROM, NameKind
from cordwright.devices.proteus2000.protocol.panel import Button as PanelButton
from cordwright.devices.proteus2000.protocol.preset import COMMAND_STATION
from cordwright.devices.proteus2000.tables import ids
from cordwright.devices.proteus2000.tables import preset as table
from cordwright.devices.proteus2000.tables.models import AUDITY_2000
from cordwright.model.footprint import PLAYING
from cordwright.model.parameter import Address, Parameter
from cordwright.model.patch import Patch
from cordwright_ui.browser.edit_page import BrowsingEditPage
from cordwright_ui.browser.library_access import LibraryAccess
from cordwright_ui.browser.preset_browser import PresetBrowser
from cordwright_ui.editing.origin import Origin, UnitSlot
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.editor.bar import Bar, missing_roms
from cordwright_ui.families.proteus2000.editor.controller_knobs import ControllerKnobs
from cordwright_ui.families.proteus2000.editor.for_tools import PresetEditor
from cordwright_ui.families.proteus2000.editor.source_row import SourceRow
from cordwright_ui.families.proteus2000.editor.strips import Strips
from cordwright_ui.families.proteus2000.editor.voice import VoicePage
from cordwright_ui.families.proteus2000.models.bindings import Bindings, ParameterBinding
from cordwright_ui.families.proteus2000.models.controllers import Controllers
from cordwright_ui.families.proteus2000.models.cords import Cords
from cordwright_ui.families.proteus2000.models.layers import LAYERS, WHOLE_LAYER, Layers
from cordwright_ui.families.proteus2000.models.panel import PanelModel
from cordwright_ui.families.proteus2000.models.preset import PresetModel, origin_of_new
from cordwright_ui.families.proteus2000.models.sync import PresetSync, slot_title
from cordwright_ui.rack.playing import Playing
from cordwright_ui.services.commands import Command, Handler, Item, Submenu
from cordwright_ui.services.recent import last_folder
from cordwright_ui.widgets.basics import Button
from cordwright_ui.widgets.binding import Binding
from cordwright_ui.widgets.control import Control
from cordwright_ui.widgets.controls import Selector
from cordwright_ui.widgets.entry import Entry

_COMPOSER_ROM = 4
_MOST_LOSSES_TOLD = 6
_OTHER_WORDS = {
    ids.FILTER_FREQUENCY: " (cutoff, morph)",
    ids.FILTER_Q: " (resonance, gain, body size)",
    ids.GLIDE_RATE: " (portamento)",
    ids.FINE_TUNE: " (detune)",
    ids.SOLO_MODE: " (mono, legato)",
    ids.FX_A_ALGORITHM: " (reverb)",
    ids.FX_B_ALGORITHM: " (chorus, flanger, delay)",
}


# The sections that each page is home to.
DETAILS = {
    "Voice": (table.INSTRUMENT, table.PITCH, table.FILTER, table.AMP, *table.LFOS, *table.ENVELOPES),
    "Cords": (*table.LAYER_CORDS, *table.PRESET_CORDS),
    "Ranges": (table.KEY_RANGE, table.VELOCITY_RANGE, table.REAL_TIME_RANGE),
    "FX and links": (table.FX_A, table.FX_B, *table.LINKS),
    "Arp and controllers": (table.ARP, table.CONTROLLERS, table.GENERAL),
}


def home_of(parameter: Parameter) -> str | None:
    return next((title for title, sections in DETAILS.items() if parameter.section in sections), None)


class EditPage(BrowsingEditPage):
    connection: Proteus2000Connection
    document: PresetModel
    editor: PresetEditor

    def __init__(
        self,
        connection: Proteus2000Connection,
        preset: PresetModel,
        layers: Layers,
        sync: PresetSync,
        panel: PanelModel,
        playing: Playing,
        library: LibraryAccess,
    ) -> None:
        super().__init__(connection, preset, sync, playing)
        self.layers, self.panel, self._library = layers, panel, library
        connection.name_missed.connect(self._offer_prodatums_names, Qt.ConnectionType.SingleShotConnection)
        self.cords = cords = Cords(preset)  # before the bindings, which read it when the preset changes
        self.bind = bind = Bindings(preset, layers, cords, connection)
        self.knobs = Controllers(preset, sync, bind.modulation, connection, playing)
        panel.knob_turned.connect(self.knobs.follow_knob)
        self.controllers = ControllerKnobs(self.knobs, bind.cord_maker)
        self.sources = SourceRow(bind)
        self.editor = PresetEditor(preset, connection, self.preview)
        self.bar = bar = Bar(preset, connection, panel)
        self.strips = Strips(bind, layers, self._pick)
        self.differences: QWidget | None = None
        self._actions: Mapping[str, QAction] = {}
        details: dict[str, Callable[[], QWidget]] = {title: partial(self._build, title, playing) for title in DETAILS}
        browser = PresetBrowser(
            connection, library, reach_in_file=lambda _contents, patch: reach(patch.number, rom_of(patch))
        )
        self.assemble(browser, self.strips, details, self.sources)
        bar.lcd.clicked.connect(lambda: self.page_wanted.emit("Panel"))
        layers.selection_changed.connect(self.commands_changed)
        layers.selection_changed.connect(self.show_remark)
        layers.copied.connect(self.commands_changed)
        layers.hearing_changed.connect(self.journal.save_soon)
        bind.modulation_wanted.connect(self.show_cords)
        self.details.tabs.currentChanged.connect(self._ask_for_shown_limits)
        self._ask_for_shown_limits()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self.connection.names.notice_imports()

    def _build(self, title: str, playing: Playing) -> QWidget:
        bind, layers, cords = self.bind, self.layers, self.cords
        if title == "Voice":
            return VoicePage(bind, layers)
        # Imported here, as the window opens without them.
        from cordwright_ui.families.proteus2000.editor.cords import CordsPage
        from cordwright_ui.families.proteus2000.editor.effects import EffectsPage
        from cordwright_ui.families.proteus2000.editor.performance import PerformancePage
        from cordwright_ui.families.proteus2000.editor.ranges import RangesPage

        builders: dict[str, Callable[[], QWidget]] = {
            "Cords": lambda: CordsPage(bind, layers, cords),
            "Ranges": lambda: RangesPage(bind, layers, playing),
            "FX and links": lambda: EffectsPage(bind, layers, self._pick),
            "Arp and controllers": lambda: PerformancePage(bind, layers, cords, self._pick),
        }
        return builders[title]()

    def new_origin(self) -> Origin:
        client = self.connection.client
        roms = [rom.id for rom in client.configuration.roms] if client else []
        return origin_of_new(blank_preset((client and client.layout) or COMMAND_STATION, (*roms, _COMPOSER_ROM)[0]))

    def slot_of(self, patch: Patch) -> UnitSlot:
        return UnitSlot(patch.number or 0, rom_of(patch))

    def slot_title(self, slot: UnitSlot) -> str:
        return slot_title(slot)

    def cautions(self) -> Sequence[str]:
        preset = self.document.preset
        dropped = "; ".join(losses(preset, self.connection.require().as_held(preset).layout)[:_MOST_LOSSES_TOLD])
        missing = missing_roms(preset, self.connection)
        return (
            dropped and f"On this model it loses {dropped}.",
            missing and f"It needs {missing}, which this unit does not have.",
        )

    @property
    def is_silencing(self) -> bool:
        return self.layers.as_heard(self.document.preset) != self.document.preset

    def use_actions(self, actions: Mapping[str, QAction]) -> None:
        self._actions = actions
        super().use_actions(actions)

    def _handlers(self) -> dict[str, Handler]:
        layers = self.layers
        return super()._handlers() | {
            "copy": Handler(lambda: layers.copy(layers.current, WHOLE_LAYER), title=lambda: "&Copy Layer"),
            "paste": Handler(lambda: layers.paste(layers.selected), lambda: layers.clip and self.isVisible()),
            "differences": Handler(self._show_differences),
            "fit": Handler(self._fit),
        }

    @property
    def family_items(self) -> Mapping[str, Sequence[Item]]:
        layers, connection = self.layers, self.connection

        def fill_swaps(menu: QMenu) -> None:
            for other in set(LAYERS) - {layers.current}:
                menu.addAction(f"Layer {other + 1}", partial(layers.swap, layers.current, other, WHOLE_LAYER))

        def all_are_edited() -> bool:
            return len(layers.selected) == len(LAYERS)

        def edit_all() -> None:
            layers.select(layers.current, () if all_are_edited() else LAYERS)

        def read_names() -> None:
            connection.names.read_list(NameKind.PRESET, USER_ROM, again=True)

        return {
            "file": [
                Command("import names", "&Import Names…", self._import_names),
                Command("import names folder", "Import Names from a Folder…", self._import_folder),
                Command("export names", "&Export Name List…", self._export_names),
            ],
            "edit": [
                Submenu("&Swap Layer With", fill_swaps),
                Command("reset", "Reset &Layer", lambda: layers.reset(layers.selected, WHOLE_LAYER)),
                Command("all layers", "Edit &All Layers Together", edit_all, ("Ctrl+Shift+A",), checked=all_are_edited),
            ],
            "unit": [Command("names", "Read &User Names Again", read_names, (), lambda: connection.online)],
            "view": [
                *(
                    Command(f"layer {n}", f"Layer &{n + 1}", partial(layers.select, n), (f"Ctrl+{n + 1}",))
                    for n in LAYERS
                ),
                None,
                *super().family_items["view"],
            ],
            "help": [Command("check", "&Check the Unit…", self._check, (), lambda: connection.online)],
        }

    def _offer_prodatums_names(self) -> None:
        if prodatum_folder():
            from cordwright_ui.families.proteus2000.name_lists import offer_prodatums_names

            offer_prodatums_names(self, self.connection)

    async def _import_names(self) -> None:
        from cordwright_ui.families.proteus2000.name_lists import import_names

        await import_names(self.window(), self.connection, last_folder(self.settings))

    async def _import_folder(self) -> None:
        from cordwright_ui.families.proteus2000.name_lists import import_folder

        await import_folder(self.window(), self.connection, last_folder(self.settings))

    async def _export_names(self) -> None:
        from cordwright_ui.families.proteus2000.name_lists import export_names

        await export_names(self.window(), self.connection, last_folder(self.settings))

    async def _check(self) -> None:
        from cordwright_ui.families.proteus2000.check_dialog import check_unit

        await check_unit(self.window(), self.connection, last_folder(self.settings))

    async def _fit(self) -> None:
        from cordwright_ui.librarian.between_roms import fit_edited

        await fit_edited(self.window(), self._library.open(), self.connection, self.editor)

    def _show_differences(self) -> None:
        from cordwright_ui.families.proteus2000.editor.differences import Differences

        if self.differences is None:
            buttons = (
                Button.of(self._actions[name], text) for name, text in (("revert", "Revert All"), ("compare", "A/B"))
            )
            self.differences = Differences(self.window(), self.document, self.editor, self.tasks, *buttons)
        self.differences.show()
        self.differences.raise_()

    def audition(self) -> None:
        """Start or stop the preset's riff, as the unit's own button does. An Audity has none, and plays a note."""
        client = self.connection.online
        if client is None or client.identity.member == AUDITY_2000:
            self.preview()
        elif remote := self.panel.remote:
            client.declare(PLAYING)
            remote.tap(PanelButton.AUDITION)

    def parameters(self) -> list[Entry]:
        shown, layer = self.document.shown, self.layers.current
        addresses = [
            Address(id, layer if each.section.per_part else None)
            for id, each in table.PRESET.items()
            if each.section is not table.NAME
        ]
        return [
            Entry(at.id, table.PRESET[at.id].full_name + _OTHER_WORDS.get(at.id, ""), aside=value_text(shown, at))
            for at in addresses
            if at in shown and self.bind.unit_has(at)
        ]

    def parameter_of(self, binding: Binding) -> tuple[str, int, int | None] | None:
        if not isinstance(binding, ParameterBinding):
            return None
        parameter = binding.parameter
        if binding is self.bind(parameter.id):
            return parameter.full_name, parameter.id, None
        return binding.state.name, parameter.id, binding.part

    def binding_of(self, id: int, layer: int | None) -> Binding | None:
        return self.bind(id, layer) if id in table.PRESET else None

    def close_down(self, *, keep_edits: bool) -> None:
        super().close_down(keep_edits=keep_edits)
        if self.differences:
            self.differences.hide()

    def _pick(self, selector: Selector) -> None:
        from cordwright_ui.families.proteus2000.editor.picker import CataloguePicker

        self.document.compare(False)
        CataloguePicker(self.connection, selector, self.preview)

    def _ask_for_shown_limits(self) -> None:
        shown = self.strips.findChildren(Control) + self.details.open(self.details.title).findChildren(Control)
        self.connection.limits.ask_first(id for control in shown for id in control.binding.ids)

    def scope(self) -> str:
        numbers = [str(index + 1) for index in sorted(self.layers.selected)]
        return f"Editing layers {', '.join(numbers)} together" if numbers[1:] else f"Editing layer {numbers[0]}"

    def show_cords(self, layer: int | None, numbers: set[int]) -> None:
        from cordwright_ui.families.proteus2000.editor.cords import CordsPage

        page = self.details.open("Cords")
        assert isinstance(page, CordsPage)
        page.show_cords(layer, numbers)

    def reveal(self, key: int) -> Control | None:
        self.page_wanted.emit("Edit")
        parameter = table.PRESET[key]
        if (title := home_of(parameter)) is None:
            return None
        page, layer = self.details.open(title), self.layers.current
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
