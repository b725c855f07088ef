"""Working the Create page with the mouse and keys, on a virtual unit of each Proteus family."""

import contextlib
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QDrag, QDragEnterEvent, QDragMoveEvent, QDropEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cordwright.devices.proteus1.protocol.records import Preset
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.devices.proteus2000.virtual import memory, unit
from cordwright.devices.registry import ANATOMIES
from cordwright.library.files import read_path
from cordwright_ui.create import dragging
from tests.ui import proteus1_driver
from tests.ui.driver import LEFT, NONE, click, editor

both = pytest.mark.parametrize("family", ["proteus2000", "proteus1"])


@pytest.fixture(autouse=True)
def _a_small_unit(monkeypatch):
    for module in (memory, unit):
        monkeypatch.setattr(module, "USER_PRESETS", 12)


@pytest.fixture(autouse=True)
def _drags_wait_for_their_drop(monkeypatch):
    monkeypatch.setattr(dragging, "QDrag", HeldDrag)


class HeldDrag(QDrag):
    """Qt's own would wait for a real mouse."""

    last = None

    def exec(self, *_actions):
        HeldDrag.last = self


def move(widget, place):
    place = QPointF(place)
    event = QMouseEvent(QEvent.Type.MouseMove, place, widget.mapToGlobal(place), Qt.MouseButton.NoButton, LEFT, NONE)
    QApplication.sendEvent(widget, event)


def pick_up(widget, at=None):
    HeldDrag.last, at = None, at or widget.rect().center()
    QTest.mousePress(widget, LEFT, NONE, at)
    for step in (2, 20, 40):
        move(widget, at + QPoint(step, 0))
    QTest.mouseRelease(widget, LEFT, NONE, at + QPoint(40, 0))
    return HeldDrag.last.mimeData()


class Create:
    def __init__(self, ui, family):
        self.ui, self.family, self.anatomy = ui, family, ANATOMIES[family]
        self.page = ui.window.pages.open("Create")
        self.editor = ui.window.pages.first_page.editor

    async def open(self, title):
        views = self.page.views
        click(views.tabs, views.tabs.tabRect(views.titles.index(title)).center())
        await self.settle()
        return views.currentWidget()

    async def settle(self):
        await self.ui.pause(0.3)
        if variations := self.page.views.built.get("Variations"):
            await self.ui.until(lambda: not variations.breeder.is_busy)
        if self.ui.connection.online_unit:
            await (self.ui.settle() if self.family == "proteus2000" else proteus1_driver.settle(self.ui))

    def _patch(self, preset):
        return preset.to_patch(64) if isinstance(preset, Preset) else preset_patch(PresetDump(preset))

    @property
    def playing(self):
        held = self.ui.unit.memory.edit_buffer if self.family == "proteus2000" else self.ui.unit.sounding
        return self.anatomy.values(self._patch(held))

    def slot(self, row):
        rack = self.ui.unit
        held = rack.memory.preset(Slot(row)) if self.family == "proteus2000" else rack.presets[64 + row]
        return self.anatomy.values(self._patch(held))

    def source(self, row):
        view = self.page.sources.list
        return pick_up(view.viewport(), view.visualRect(view.model().index(row, 0)).center())

    async def drop(self, data, target):
        """Whether it was taken. Like Qt, it offers the drop to the nearest widget that accepts any."""
        receiver = target
        while not receiver.acceptDrops():
            receiver = receiver.parentWidget()
        at = QPointF(target.mapTo(receiver, target.rect().center()))
        QApplication.sendEvent(receiver, event := QDragEnterEvent(at, Qt.DropAction.CopyAction, data, LEFT, NONE))
        if event.isAccepted() and receiver is self.page:
            QApplication.sendEvent(receiver, event := QDragMoveEvent(at, Qt.DropAction.CopyAction, data, LEFT, NONE))
        if event.isAccepted():
            QApplication.sendEvent(receiver, QDropEvent(at, Qt.DropAction.CopyAction, data, LEFT, NONE))
            await self.settle()
        return event.isAccepted()

    async def morph(self, *rows):
        view = await self.open("Morph")
        for row in rows:
            assert await self.drop(self.source(row), view.pad)
        return view

    def of_layer(self, values, layer, *sections):
        places = self.anatomy.layers[layer].addresses
        return [values.get(at) for at in places if not sections or self.anatomy.section_of(at) in sections]


@contextlib.asynccontextmanager
async def create(family, **options):
    async with (editor if family == "proteus2000" else proteus1_driver.proteus)(**options) as ui:
        made = Create(ui, family)
        await ui.pause(1)
        await made.settle()
        yield made


def patches_in(path):
    return [patch for each in read_path(Path(path)) for patch in each.patches]
