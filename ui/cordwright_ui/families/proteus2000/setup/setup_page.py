"""The Setup page: the mixer, and the master, MIDI, effects, arpeggiator and model's own settings."""

from functools import partial

from PySide6.QtWidgets import QWidget

from cordwright.devices.proteus2000 import dump_transfer, patch_values
from cordwright.devices.proteus2000.banks import ARPS, MASTER, SETUP, UnitBanks
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.tables import setup as table
from cordwright.devices.proteus2000.tables.models import stored_setups
from cordwright.devices.proteus2000.utilities import CopyOrder
from cordwright.devices.proteus2000.virtual.models import MODELS
from cordwright.devices.registry import banks_of
from cordwright.errors import CordwrightError
from cordwright.library.safety import keep_slot, prepare
from cordwright.midi.retries import patiently
from cordwright.model.footprint import BORROWING
from cordwright.model.parameter import Section
from cordwright.model.patch import Patch
from cordwright_ui.editing import forms
from cordwright_ui.editing.live_setup import LiveSetupPage
from cordwright_ui.editing.mixer import Mixer, Strip
from cordwright_ui.editing.origin import Origin
from cordwright_ui.editing.patch_document import ValueBinding
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.models.panel import PanelModel
from cordwright_ui.families.proteus2000.models.sync import PresetSync
from cordwright_ui.families.proteus2000.setup.document import CatalogueDocument
from cordwright_ui.families.proteus2000.setup.live_setup import Proteus2000LiveSetup
from cordwright_ui.families.proteus2000.setup.unit_commands import UnitCommands
from cordwright_ui.rack.first_backup import may_write
from cordwright_ui.rack.playing import Playing
from cordwright_ui.widgets.arp_figure import ArpFigure
from cordwright_ui.widgets.basics import Card, Item, column, holding, label, row, scrolling
from cordwright_ui.widgets.control import Control
from cordwright_ui.widgets.controls import Knob
from cordwright_ui.widgets.dialogs import Role, ask
from cordwright_ui.widgets.pages import Pages

_BEATS_TRIGGERS = [
    *(f"Part {n}" for n in range(1, 17)),
    *(f"Group {n}" for n in range(1, 5)),
    "Start/stop",
    "Clear",
    "Mute",
    "Hold",
]
_TRIGGER_TABLES = {
    "Note triggers": table.NOTE_TRIGGERS,
    "Programmable knobs": table.PROGRAMMABLE_KNOBS,
    "Preset-select triggers": table.PRESET_TRIGGERS,
}
_SIXTEEN = [str(number) for number in range(1, 17)]
_PORT_B = 16
_YES = {"Go On": Role.AcceptRole, "Cancel": Role.RejectRole}


def _sheet(body: Item) -> QWidget:
    hint = label("Only what this setup holds is shown. Other models' setups hold more.", "dim")
    return scrolling(holding(column(hint, (column(body), 1), gap=4)))


class SetupPage(LiveSetupPage):
    connection: Proteus2000Connection
    document: CatalogueDocument
    kinds, bank = ("setup", "master"), SETUP
    status_while_live = "The unit's current setup: edits are heard at once"

    def __init__(
        self, connection: Proteus2000Connection, sync: PresetSync, panel: PanelModel, playing: Playing
    ) -> None:
        blank = patch_values.patch_of(MODELS["proteus2000"].new_setup().with_name("New Setup").to_dump())
        super().__init__(Proteus2000LiveSetup(connection, CatalogueDocument(blank, connection), panel))
        self._sync, self._panel, self._playing = sync, panel, playing
        self._names: dict[int, str] = {}
        self._named_unit: object = None
        """Whose stored setups ``_names`` are of."""
        self.sheets = Pages(
            "Parts of the setup",
            {
                "Mixer": partial(self._mixer, 0), "Mixer B": partial(self._mixer, _PORT_B),
                "Master and MIDI": self._master, "Effects and arp": self._effects,
                "Beats": self._beats, "Triggers and knobs": self._triggers,
                "Unit commands": self._commands,
            },
        )  # fmt: skip
        stored = (
            label("Stored setups", "dim"),
            (self.slot, 1),
            self.button("Load…", self.load, on_unit=True, role="low"),
            self.button("Store…", self.store, on_unit=True, role="low"),
            self.button("Read Their Names…", self.read_names, on_unit=True, role="low"),
        )
        self.assemble(
            (column(row(self.sheets.tabs, None, *stored, gap=4), (self.sheets, 1), gap=4), 1),
            self.button("Read", self.read, on_unit=True, tip="Show the unit's current setup, and edit it live"),
            self.button("Send…", self.send, on_unit=True, role="main", tip="Make this the unit's current setup"),
        )
        self._list_slots()
        connection.changed.connect(self._list_slots)
        self._offer_if_held("Mixer B", [self.document.bind(table.SETUP[table.CHANNEL_VOLUME], _PORT_B)])
        self._offer_if_held(
            "Triggers and knobs", [self.document.bind(each.parameters[0], 0) for each in _TRIGGER_TABLES.values()]
        )

    def _offer_if_held(self, title: str, bindings: list[ValueBinding]) -> None:
        """A sheet has no tab while the setup holds none of these."""

        def follow(_state: object) -> None:
            self.sheets.tabs.setTabVisible(
                self.sheets.titles.index(title), any(each.state.present for each in bindings)
            )

        for binding in bindings:
            binding.watch(follow)

    def _panel_of(self, title: str, *sections: Section, knobs: int = 4, fields: int = 1) -> QWidget:
        return forms.panel(self.document.control_for, title, forms.bound(self.document, *sections), knobs, fields)

    def _table(self, title: str, section: Section, names: list[str]) -> Item:
        return forms.table(self.document.control_for, self.document, title, section, names), len(section.ids)

    def _strip(self, channel: int) -> Strip:
        name = table.channel_name(channel)
        preset, volume, pan, *others = (
            self.document.bind(each, channel, name) for each in table.CHANNEL.parameters if each.id != table.CHANNEL_ROM
        )
        return Strip(name, preset, pan, volume, others)

    def _mixer(self, first: int) -> QWidget:
        mixer = Mixer([*map(self._strip, range(first, first + 16))], self.document.choose, has_meters=not first)
        if not first:
            mixer.meter(self.connection, self._playing)
        return scrolling(mixer)

    def _master(self) -> QWidget:
        midi, make = forms.bound(self.document, table.MULTI, table.MIDI), self.document.control_for
        knobs = [each for each in midi if each.parameter.id in table.KNOB_IDS.values()]
        pedals = [each for each in midi if each.parameter.name.startswith(("Footswitch", "Tempo up", "Tempo down"))]
        general = forms.panel(make, "MIDI", [each for each in midi if each not in knobs + pedals], 5, 2)
        numbers = column(
            (forms.panel(make, "Knobs' controller numbers", knobs, 4), 3),
            (forms.panel(make, "Footswitch and tempo controller numbers", pedals, 5), 1),
        )
        local = self._panel_of("Local controllers", table.LOCAL, knobs=3, fields=2)
        routing = self._panel_of("MIDI routing", table.ROUTING, fields=2)
        keyboard = holding(column((local, 1), routing))
        forms.only_if_present(keyboard, keyboard.findChildren(Control))
        master = self._panel_of("Master", table.MASTER, knobs=5, fields=2)
        return _sheet(row((column((master, 1), (general, 1)), 1), (numbers, 1), (keyboard, 1)))

    def _effects(self) -> QWidget:
        effects = column(*((self._panel_of(each.prefix, each, knobs=7), 1) for each in (table.FX_A, table.FX_B)))
        arp = forms.bound(self.document, table.ARP)
        named = {each.parameter.name: each for each in arp}
        figure = Card("", column(ArpFigure(named["Extensions"], named["Interval"], named["Gate"])))
        settings = forms.panel(self.document.control_for, "Master arpeggiator", arp, 6, 2)
        forms.only_if_present(figure, settings.findChildren(Knob))
        return _sheet(row((effects, 1), (column((settings, 1), (figure, 1)), 1)))

    def _beats(self) -> QWidget:
        triggers = self._table("Triggers", table.BEATS_TRIGGERS, _BEATS_TRIGGERS)
        beats = column((self._panel_of("Beats", table.BEATS, knobs=3), 1), None)
        return _sheet(row((beats, 2), triggers, self._table("Parts", table.BEATS_PARTS, _SIXTEEN)))

    def _triggers(self) -> QWidget:
        return _sheet(row(*(self._table(title, section, _SIXTEEN) for title, section in _TRIGGER_TABLES.items())))

    def _commands(self) -> QWidget:
        commands = UnitCommands(self.connection, self._sync, self.carry_out)
        commands.copied.connect(self.read_if_untouched)
        return commands

    @property
    def unit(self) -> UnitBanks:
        return UnitBanks(self.connection.require())

    def _list_slots(self) -> None:
        client = self.connection.client
        if client and (unit := (client.identity, client.link.name)) != self._named_unit:
            self._names, self._named_unit = {}, unit
        count = stored_setups(client.identity.member) if client else 0
        self.slot.offer([(f"{number:02}  {self._names.get(number, '')}", number) for number in range(count)])

    async def fetch(self) -> Patch:
        client = self.connection.require()
        async with client.live_state:
            master = await dump_transfer.read_master_if_any(client)
            return patch_values.patch_of(master, device=client.device) if master else await self.unit.read(SETUP, 0)

    async def send(self) -> None:
        bank = MASTER if self.document.patch.kind == "master" else SETUP
        if bank not in self.unit.banks:
            raise CordwrightError(f"The {self.unit.model} does not take a Command Station's master data.")
        if await self.write(bank, 0, "the unit's current setup"):
            self._panel.read_soon()
            await self.read()

    async def carry_out(self, order: CopyOrder) -> bool:
        """Shows what would be overwritten, and keeps a copy of it. False if the user said no."""
        client = self.connection.require()
        order.check(client)
        if not await may_write(self, self.connection):
            return False
        await self._sync.leave_plain()
        unit, answers = banks_of(client), {"Cancel": Role.RejectRole, "Overwrite": Role.DestructiveRole}
        question = await order.question(client)
        if await ask(self, question, f"It is replaced from {order.source_name()}.", answers) != "Overwrite":
            return False
        with self.connection.tidying_up():
            await prepare(unit, order.footprint)
            _, new = outcome = await order.carry_out(client, partial(keep_slot, unit))
        if order.what == "arp-pattern":
            self.notices.post("advice", unit.advice(ARPS), "info")
        if new and order.destination >= 0 and new.kind != "setup":
            if new.kind in ("preset", "arp"):
                self.connection.names.learn(m.NameKind[new.kind.upper()], m.Slot(order.destination), new.name)
            if bank := UnitBanks(client).bank_for(new):
                self.connection.slots_written.emit({(bank, order.destination): new})
        self.notices.remarked.emit(outcome.words())
        self._panel.read_soon()
        return True

    async def store(self) -> None:
        """The unit stores its current setup itself, so that what only the model's own dump holds is stored too."""
        self.document.compare(False)
        await self.live.sent()
        number, client = self.number, self.connection.require()
        if self.live.is_live:
            stored = await self.carry_out(CopyOrder("setup", m.Slot(-1), number))
        elif self.document.patch.kind == "setup":
            stored = await self.write(self.unit.stored_setups, number, f"stored setup {number:02}")
        else:
            raise CordwrightError(f"Send this to the {client.model} first, and then store it.")
        if stored:
            self._names[number] = self.document.patch.name
            self._list_slots()

    async def load(self) -> None:
        if await self.may_discard() and await self.carry_out(CopyOrder("setup", m.Slot(self.number), -1)):
            self.document.now_stored_at(Origin(self.document.patch, self.document.title))
            await self.read()

    async def read_names(self) -> None:
        detail = (
            "Each has to be loaded to learn its name, about a second apiece. The current setup and sound are put back."
        )
        client, unit = self.connection.require(), self.unit
        await unit.check_reach(unit.stored_setups)
        if await ask(self, f"Read the names of the stored setups of the {unit.title}?", detail, _YES) != "Go On":
            return
        await self._sync.leave_plain()
        with self.connection.tidying_up():
            await prepare(unit, BORROWING)
            async with unit.reaching(unit.stored_setups):
                for number in range(count := self.slot.count()):
                    self.tasks.retitle(f"Reading setup {number + 1} of {count}")
                    self._names[number] = await patiently(
                        partial(unit.read_name, unit.stored_setups, number), client.ping
                    )
                    self.slot.setItemText(number, f"{number:02}  {self._names[number]}")
