"""Finding units, and connecting them in place of the one that shows or beside it."""

import asyncio
import contextlib
from collections.abc import Coroutine
from typing import Any

from PySide6.QtCore import QItemSelectionModel, Qt
from PySide6.QtWidgets import QDialog, QProgressBar, QPushButton, QTreeWidget, QTreeWidgetItem, QWidget

from cordwright.devices.connect import DEMO_ROUTE, demo_route, is_demo
from cordwright.devices.discovery import Found, ask_route, search
from cordwright.devices.registry import DRIVERS, FAMILIES
from cordwright.errors import CordwrightError
from cordwright.midi.errors import NoMidiSystemError
from cordwright.midi.identity import ANY_DEVICE
from cordwright.midi.port import Route
from cordwright.midi.port_names import name_meant
from cordwright.midi.system import PortNames, list_ports
from cordwright.midi.tcp import SCHEME
from cordwright_ui.rack.connection import Connection
from cordwright_ui.rack.rack import Rack
from cordwright_ui.rack.remembered import RememberedRack, remembered_units
from cordwright_ui.rack.transferring import may_stop_transfers
from cordwright_ui.services.services import Services
from cordwright_ui.widgets.basics import Combo, column, label, menu_text, row
from cordwright_ui.widgets.dialogs import run_dialog
from cordwright_ui.widgets.theme import theme

_WHOLE_ROW = QItemSelectionModel.SelectionFlag.Select | QItemSelectionModel.SelectionFlag.Rows
_HINT = "Choose one unit, or several for a rack. Searching and connecting only ask questions, and change nothing."
_NOTHING_FOUND = (
    "No unit answered. Check that it is on and that both cables are in: its MIDI OUT to the computer's IN, and the "
    "computer's OUT to its MIDI IN. On a Command Station use the round MIDI sockets, not USB."
)


def _all_but(busy: list[str], names: list[str]) -> list[str]:
    meant = {name_meant(each, names) for each in busy}
    return [name for name in names if name not in meant]


class ConnectDialog(QDialog):
    def __init__(
        self, parent: QWidget, services: Services, rack: Rack, remembered: RememberedRack, *, to_add: bool = False
    ) -> None:
        super().__init__(parent)
        self._services, self._rack, self._remembered = services, rack, remembered
        self._work: asyncio.Task[Any] | None = None
        self.found: list[Found] = []
        self._has_chosen = False
        """A unit that turns up late must not take the place of the user's choice."""
        self.setWindowTitle("Connect")
        self.units = QTreeWidget()
        self.units.setAccessibleName("Units found")
        self.units.setHeaderLabels(["Unit", "ID", "Firmware", "Fitted", "In the rack", "Port"])
        self.units.setSelectionMode(QTreeWidget.SelectionMode.ExtendedSelection)
        self.units.setRootIsDecorated(False)
        self.input, self.output = Combo("From the unit"), Combo("To the unit")
        self.output.setEditable(True)
        self.output.setToolTip("A MIDI output, or tcp://HOST:PORT")
        self.problem = label(role="warning", wrap=True)
        self.problem.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        self._progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.again, self.ask, cancel, self.go = map(QPushButton, ("Search Again", "Ask", "Cancel", "Connect"))
        self.add, self.demo_rack = QPushButton("Add to the Rack"), QPushButton("Try a Demo Rack")
        self.add.setVisible(bool(rack.members))
        if rack.showing.is_one_of_several and rack.showing.route:
            self.go.setText(menu_text(f"Replace {rack.showing.title}"))
        by_hand = row(label("To the unit"), (self.output, 1), label("From the unit"), (self.input, 1), self.ask)
        self.setLayout(
            column(
                label(_HINT, "dim", wrap=True),
                (self.units, 1), self._progress, self.problem,
                label("Or name the ports, or an address such as tcp://127.0.0.1:9000", "dim"), by_hand,
                row(self.again, self.demo_rack, None, cancel, self.add, self.go), gap=10, margin=14,
            )
        )  # fmt: skip
        self.resize(theme.px(820), theme.px(420))
        usual = self.add if rack.members and (to_add or rack.showing.is_one_of_several) else self.go
        usual.setDefault(True)
        self.again.clicked.connect(lambda: self._attempt(self._search()))
        self.ask.clicked.connect(lambda: self._attempt(self._ask()))
        self.go.clicked.connect(lambda: self._attempt(self._connect(replacing=rack.showing)))
        self.add.clicked.connect(lambda: self._attempt(self._connect()))
        self.demo_rack.clicked.connect(lambda: self._attempt(self._try_demo_rack()))
        self.units.itemDoubleClicked.connect(usual.click)
        self.output.editTextChanged.connect(lambda: self.units.clearSelection() if self.output.hasFocus() else None)
        for ports in (self.input, self.output):
            ports.activated.connect(self.units.clearSelection)
        typing = self.output.lineEdit()
        assert typing is not None
        for signal in (self.units.pressed, self.output.activated, self.input.activated, typing.textEdited):
            signal.connect(lambda: setattr(self, "_has_chosen", True))
        cancel.clicked.connect(self.reject)

    async def run(self) -> None:
        self._attempt(self._search())
        try:
            await run_dialog(self)
        finally:
            if self._work:
                self._work.cancel()

    def _attempt(self, work: Coroutine[Any, Any, None]) -> None:
        earlier = self._work

        async def guarded() -> None:
            try:
                if earlier and earlier.cancel():
                    await asyncio.wait([earlier])  # it must let go of its ports first
                self.problem.clear()
                self._has_chosen = False
                self._progress.show()
                await work
            except CordwrightError as error:
                self.problem.setText(str(error))
            finally:
                work.close()
            self._progress.hide()

        self._work = self._services.tasks.spawn(guarded())

    def _list(self, found: Found, *, is_chosen: bool = True) -> None:
        if found not in self.found:
            place = sum(is_demo(found.route) or not is_demo(each.route) for each in self.found)  # demos come last
            port = "None: it makes no sound" if is_demo(found.route) else str(found.route)
            model = f"Demo {found.model}" if is_demo(found.route) else found.model
            device = "" if found.device == ANY_DEVICE else str(found.device + FAMILIES[found.family].first_device)
            member = self._rack.member_at(found.route, found.family, found.device)
            cells = [model, device, found.firmware, found.fitted, (member.name or "Yes") if member else "", port]
            self.found.insert(place, found)
            self.units.insertTopLevelItem(place, QTreeWidgetItem(cells))
            for index in range(self.units.columnCount() - 1):
                self.units.resizeColumnToContents(index)
                self.units.setColumnWidth(index, self.units.columnWidth(index) + theme.px(14))
        if is_chosen and not self._has_chosen:
            self.units.clearSelection()
            self.units.setCurrentIndex(first := self.units.model().index(self.found.index(found), 0))
            self.units.selectionModel().select(first, _WHOLE_ROW)

    async def _search(self) -> None:
        self.found.clear()
        self.units.clear()
        # Members are listed as they are, and their ports are not searched: those may be locked.
        members = self._rack.members
        connected = {each: Found.of(each.route, each.unit) for each in members if each.route and each.unit}
        for family, driver in DRIVERS.items():
            model, title = next(iter(driver.models.items()))
            route = demo_route(model) if self.found else DEMO_ROUTE
            demo = next((each for each in connected.values() if each.route == route), None)
            self._list(demo or Found(route, family, ANY_DEVICE, title, "", ""), is_chosen=not self.found)
        for member, found in connected.items():
            self._list(found, is_chosen=member is self._rack.showing)
        busy = list(dict.fromkeys(each.route for each in members if each.route and not each.is_demo))
        await self._search_ports(busy)
        for route in busy:
            with contextlib.suppress(CordwrightError):  # its members tell of their own trouble
                await self._list_others_on(route)

    async def _list_others_on(self, route: Route) -> list[Found]:
        on_it = (each for each in self._rack.members if all(each.ports_among(route)))
        known = [(each.family, each.entry.device) for each in on_it if each.unit]
        others = await ask_route(self._rack.connector, route, known)
        for found in others:
            self._list(found)
        return others

    async def _search_ports(self, busy: list[Route]) -> None:
        try:
            names = await asyncio.to_thread(list_ports)
        except NoMidiSystemError as error:
            self.problem.setText("" if busy else str(error))
            self._recall_address()
            return
        self.input.offer([(name, name) for name in names.inputs])
        self.output.offer([(name, name) for name in names.outputs])
        self._recall_address()
        inputs, outputs = [each.input for each in busy], [each.output for each in busy]
        free = PortNames(_all_but(inputs, names.inputs), _all_but(outputs, names.outputs))
        problems = []
        async for result in search(self._rack.connector, free):
            if isinstance(result, Found):
                self._list(result)
            else:
                problems.append(str(result))
        if all(is_demo(found.route) for found in self.found):
            self.problem.setText("\n\n".join(list(dict.fromkeys(problems))[:3]) or _NOTHING_FOUND)

    def _recall_address(self) -> None:
        """A search cannot find an address, so the last one is offered again."""
        addresses = [
            each.route for each in remembered_units(self._services.settings) if each.route.output.startswith(SCHEME)
        ]
        if addresses and not self._rack.members:
            self.output.setEditText(addresses[-1].output)
            self.units.clearSelection()

    async def _ask(self) -> None:
        output = self.output.currentText().strip()
        route = Route(output if output.startswith(SCHEME) else self.input.currentText(), output)
        if not all(route):
            raise CordwrightError("Name both ports, or give a tcp:// address under To the unit.")
        route = self._rack.as_opened(route)
        if not await self._list_others_on(route):
            for member in [each for each in self.found if each.route == route][:1]:
                self._list(member)

    async def _connect(self, *, replacing: Connection | None = None) -> None:
        """One that fails keeps the dialog open, and the others stay connected."""
        if not self.units.selectedItems():  # the ports were named by hand
            await self._ask()
        rack, joined, problems = self._rack, [], []
        chosen = [self.found[row] for row in sorted(each.row() for each in self.units.selectionModel().selectedRows())]
        if any(rack.member_at(each.route, each.family, each.device) is replacing for each in chosen):
            replacing = None
        if replacing and not await may_stop_transfers(self, [replacing]):
            return
        replaced = self._remembered.entry_of(replacing) if replacing else None
        for found in chosen:
            try:
                joined.append(await rack.connect_to(found.route, found.device, found.family, replacing=replacing))
            except CordwrightError as error:
                problems.append(str(error))
                continue
            joined[-1].is_on_trial = False
            rack.show(joined[0])
            self._remembered.update(without=replaced)
            replacing = replacing if replacing in rack.members and replacing not in joined else None
        if problems:
            raise CordwrightError("\n\n".join(problems))
        self.accept()

    async def _try_demo_rack(self) -> None:
        self._rack.show(await self._rack.add_demo_rack())
        self.accept()
