"""The Effects page: the browser, the four units and their paths, and the chosen unit's parameters."""

from collections.abc import Callable, Coroutine, Mapping, Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any

from PySide6.QtGui import QHideEvent, QShowEvent

from cordwright.devices.dp4.banks import RAM
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import Address
from cordwright.devices.dp4.naming import parameter_title
from cordwright.devices.dp4.preset import NAME_LENGTH, TYPES_BY_KIND, Type
from cordwright.errors import CordwrightError
from cordwright.model.banks import Bank
from cordwright.model.patch import Patch
from cordwright_ui.browser.edit_page import BrowsingPage
from cordwright_ui.browser.library_access import LibraryAccess
from cordwright_ui.browser.preset_browser import PresetBrowser
from cordwright_ui.editing.bar import HeaderBar
from cordwright_ui.editing.editor import Editor
from cordwright_ui.editing.origin import Origin, UnitSlot
from cordwright_ui.families.dp4.bindings import bind, unit_addresses
from cordwright_ui.families.dp4.buffer import algorithm_names
from cordwright_ui.families.dp4.diagram import Diagram
from cordwright_ui.families.dp4.model import PresetModel
from cordwright_ui.families.dp4.sheets import ConfigSheet, OutputSheet, UnitHeading, UnitSheet
from cordwright_ui.families.dp4.sync import Dp4Sync
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.playing import Playing
from cordwright_ui.services.commands import Command, Handler, Item
from cordwright_ui.widgets.basics import Button, Card, Line, column, holding, row
from cordwright_ui.widgets.binding import Binding
from cordwright_ui.widgets.control import Control
from cordwright_ui.widgets.entry import Entry
from cordwright_ui.widgets.name_field import NameField
from cordwright_ui.widgets.theme import theme

if TYPE_CHECKING:
    from cordwright_ui.families.dp4.learn_commands import LearnCommands

_COMPARING = "You are hearing the stored sound. Touch any control to go back to yours."
_FOREIGN = "This virtual DP/4 holds another unit's preset, which its own layout cannot read."
_LEARN, _LEARN_ALL, _IMPORT = "Learn…", "Learn All…", "Import…"
_NOT_FOR_AN_EFFECT = ("new", "audition")
_KEYS_FOR_A_UNIT = 256


def _configs_first(banks: list[Bank]) -> list[tuple[str, list[Bank]]]:
    return [(bank.title, [bank]) for bank in sorted(banks, key=lambda bank: bank != RAM[Type.CONFIG])]


class EffectsPage(BrowsingPage):
    document: PresetModel
    sync: Dp4Sync
    browser_width, settings_prefix = 206, "dp4_"

    def __init__(self, connection: Connection, sync: Dp4Sync, playing: Playing, library: LibraryAccess) -> None:
        super().__init__(connection, model := sync.model, sync, playing)
        self.editor = Editor(model, lambda: None)
        self.bar = HeaderBar(NameField("Name", NAME_LENGTH, model.rename))
        self.edit_buffer = Button("Edit Buffer", self._back_to_the_buffer, tip="Go back to the unit's own sound")
        self.edit_buffer.setCheckable(True)
        self.diagram, self.hint = Diagram(model), Line()
        self.config, self.heading = ConfigSheet(model), UnitHeading(model)
        self.output, self.sheet = OutputSheet(model), UnitSheet(model)
        self.offers = {
            _LEARN: self._offer(
                _LEARN, self._learn, "Ask the unit where the edit buffer's algorithms keep their values"
            ),
            _LEARN_ALL: self._offer(_LEARN_ALL, self._learn_all, "Ask the unit about every algorithm"),
            _IMPORT: self._offer(_IMPORT, self._import, "Use what has been learnt from a DP/4 with the same firmware"),
        }
        remarks = holding(row((self.hint, 1), *self.offers.values(), gap=4))
        remarks.setFixedHeight(theme.size("row"))  # so that nothing moves under a knob that is being dragged
        self._config_card = Card("Config", column(self.config))
        self._heading_card = Card("", row(self.heading, None, (self.output, 1), gap=8))
        paths = row((Card("", column((self.diagram, 1), remarks, gap=4)), 1), self._config_card)
        browser = PresetBrowser(connection, library, TYPES_BY_KIND, grouping=_configs_first, above=[self.edit_buffer])
        self.edit_buffer.setSizePolicy(browser.chooser.sizePolicy())
        self.lay_out(browser, holding(column((paths, 3), self._heading_card, (self.sheet, 5))))
        for signal in (model.redraw_wanted, model.status_changed, self.opening_ended, sync.instead_changed):
            signal.connect(self._show_state)
        self.bar.name.entered.connect(lambda: model.compare(False))
        self._show_state()

    def _offer(self, name: str, work: Callable[[], Coroutine[Any, Any, None]], tip: str) -> Button:
        button = Button(name, lambda: self.tasks.spawn(work()), role="main" if name == _LEARN else "low", tip=tip)
        button.setFixedHeight(theme.size("row"))
        return button

    def _handlers(self) -> dict[str, Handler]:
        model = self.document
        handlers = {name: handler for name, handler in super()._handlers().items() if name not in _NOT_FOR_AN_EFFECT}

        def can_return() -> bool:
            return model.modified and not model.asked and model.can_go_between(model.edited, model.stored)

        return handlers | {
            "compare": handlers["compare"]._replace(enabled=can_return),
            "rename": handlers["rename"]._replace(enabled=lambda: model.preset),
            "send": Handler(self._send, lambda: model.live and model.preset),
        }

    def _send(self) -> None:
        self.sync.send_all()
        if self.sync.instead:
            self.document.tell(f"Nothing was sent. {self.sync.refusal(self.document.shown)}")

    @property
    def family_items(self) -> Mapping[str, Sequence[Item]]:
        def is_free() -> bool:
            return self.document.live is not None and not self.connection.transfer

        unit = [
            Command("learn algorithms", "Learn These Al&gorithms…", self._learn, (), is_free),
            Command("learn all", "Learn All Algorithms…", self._learn_all, (), is_free),
        ]
        files = [
            Command("import layouts", "Import DP/4 Layouts…", self._import),
            Command("export layouts", "Export DP/4 Layouts…", lambda: self._learn_commands().export_file()),
            None,
        ]
        return {**super().family_items, "unit": unit, "file": files}

    def _learn_commands(self) -> "LearnCommands":
        from cordwright_ui.families.dp4.learn_commands import LearnCommands

        return LearnCommands(self.window(), self.connection, self.sync)

    async def _learn(self) -> None:
        await self._learn_commands().learn()

    async def _learn_all(self) -> None:
        await self._learn_commands().learn(everything=True)

    async def _import(self) -> None:
        await self._learn_commands().import_file()

    def slot_title(self, slot: UnitSlot) -> str:
        return self.sync.slot_title(slot)

    def open_slot(self, slot: UnitSlot) -> None:
        """It need not wait for the last one, which can take seconds to arrive."""
        fetch = partial(self.sync.fetch, slot)
        self._start_opening(partial(self._open_from_unit, fetch, is_playing=False), f"Reading {self.slot_title(slot)}")

    def _back_to_the_buffer(self) -> None:
        if origin := self.sync.displaced_origin():
            self.open_soon(origin)
        else:
            self.read()

    def control(self, address: Address) -> Control | None:
        """None unless its unit is the chosen one."""
        sheets = (self.config, self.heading, self.output, self.sheet)
        return next((sheet.controls[address] for sheet in sheets if address in sheet.controls), None)

    def _titles(self) -> dict[Address, str]:
        model, preset = self.document, self.document.preset
        addresses = [*unit_addresses(model, preset), *self.config.controls] if preset else []
        return {address: parameter_title(preset, address, model.layouts) for address in addresses}

    def parameters(self) -> list[Entry]:
        return [Entry(group * _KEYS_FOR_A_UNIT + number, title) for (group, number), title in self._titles().items()]

    def reveal(self, key: int) -> Control | None:
        self.page_wanted.emit("Effects")
        if (address := divmod(key, _KEYS_FOR_A_UNIT))[0] < self.document.shown.type.units:
            self.document.select(address[0])
        if control := self.control(address):
            control.setFocus()
        return control

    def binding_named(self, name: str) -> Binding | None:
        return next((bind(self.document, address) for address, title in self._titles().items() if title == name), None)

    def _advice(self) -> tuple[str, list[str]]:
        """What stands below the diagram, and the buttons that go with it."""
        model, sync, buffer = self.document, self.sync, self.sync.buffer
        if (preset := model.preset) is None:
            return "", []
        can_learn = bool(sync.live and buffer and all(map(sync.live.is_of_its_kind, (preset, buffer))))
        in_the_buffer = model.live.layouts.unknown_in(buffer) if model.live and buffer and can_learn else []
        if unknown := model.layouts.unknown_in(preset):
            if model.is_edit_buffer and model.firmware and model.firmware.is_virtual and buffer and not can_learn:
                return _FOREIGN, []
            offers = [_LEARN] * bool(set(unknown) & set(in_the_buffer)) + [_LEARN_ALL] * can_learn + [_IMPORT]
            source = "a real DP/4" if Firmware.of_virtual_preset(preset) is None else "its virtual DP/4"
            how = "" if can_learn else f" Connect {source} to learn them."
            return f"The values of {algorithm_names(unknown)} are not known yet.{how}", offers
        if buffer and sync.instead and not sync.auditioned and (refusal := sync.refusal(preset)):
            return f"Not loaded. {refusal}", [_LEARN] * bool(in_the_buffer) + [_LEARN_ALL] * can_learn
        if omissions := sync.omissions():
            return f"It may sound different on the unit: {'; '.join(omissions)}.", []
        return _COMPARING if model.comparing else "Click a unit for its parameters." * (preset.type.units > 1), []

    def _show_state(self) -> None:
        model = self.document
        if model.is_edit_buffer:
            state = "changes go to the unit at once" if model.live else "no unit is connected"
        else:
            state = model.origin.patch.kind if model.preset else ""
        self.bar.name.show_name(model.shown.name)
        is_loading = self.sync.live and self.sync.live.wanted and not self.sync.live.has_arrived
        self.bar.show_state(model.title, "loading…" if is_loading else state, modified=model.modified)
        advice, offers = self._advice()
        self.hint.set_text(model.problem or advice, warning=bool(model.problem))
        for name, button in self.offers.items():
            button.setVisible(name in offers)
        for widget in (self.bar.name, self._config_card, self._heading_card, self.sheet):
            widget.setVisible(model.preset is not None)
        self.edit_buffer.setEnabled(model.live is not None)
        self.edit_buffer.setChecked(model.is_edit_buffer)

    def showEvent(self, event: QShowEvent) -> None:
        self.sync.watch(self, True)
        self.sync.use_what_is_learnt()

    def hideEvent(self, event: QHideEvent) -> None:
        self.sync.watch(self, False)

    async def show_stored(self, patch: Patch, title: str, path: Path | None, slot: int | None) -> None:
        """A number does not tell the slot, as the RAM and the initial presets share theirs."""
        await self.open_origin(Origin(patch, title, path=path))

    async def _catch_up(self) -> None:
        if self.document.preset is None:
            raise CordwrightError("No preset is open. Connect a DP/4, or open one of its files.")
        await self.sync.catch_up()

    async def save(self) -> None:
        """A preset that is one part of a bank's single message goes to a new file."""
        patch = self.document.origin.patch
        await self._catch_up()
        is_whole = sum(end - start for start, end in patch.spans) == len(patch.data)
        await (super().save() if is_whole and self.document.origin.path else super().save_as())

    async def save_as(self) -> None:
        await self._catch_up()
        await super().save_as()

    async def keep(self) -> None:
        await self._catch_up()
        await super().keep()

    async def rate(self, stars: int) -> None:
        await self._catch_up()
        await super().rate(stars)

    async def store(self) -> None:
        await self._catch_up()
        await super().store()
