"""The Create page, worked with the mouse and keys, on a virtual unit of each Proteus family."""

import contextlib
from pathlib import Path

import pytest
from PySide6.QtCore import QEvent, QPoint, QPointF, Qt
from PySide6.QtGui import QDrag, QDragEnterEvent, QDragMoveEvent, QDropEvent, QMouseEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QScrollArea

import cordwright
from cordwright.devices.proteus1.protocol.records import Preset
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.messages import Slot
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.devices.proteus2000.virtual import memory, unit
from cordwright.devices.proteus2000.virtual.models import Quirks
from cordwright.devices.registry import ANATOMIES, FAMILIES
from cordwright.library.files import read_path
from cordwright.model.anatomy import Instrument
from cordwright.model.parameter import Address
from cordwright_ui.create import dragging
from cordwright_ui.create.naming import as_morph
from cordwright_ui.create.parts import Part
from cordwright_ui.models.tasks import FAILURE
from tests.clock import now
from tests.ui import proteus1_driver
from tests.ui.driver import CTRL, LEFT, NONE, SHIFT, Key, click, click_row, drag, editor, type_text
from tests.ui.test_midi_learn import learn, ports, turn  # noqa: F401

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
        self.editor = ui.session.editors[family]

    async def open(self, title):
        views = self.page.views
        click(views.tabs, views.tabs.tabRect(views.titles.index(title)).center())
        await self.settle()
        return views.currentWidget()

    async def settle(self):
        await self.ui.pause(0.3)
        if variations := self.page.views.built.get("Variations"):
            await self.ui.until(lambda: not variations.breeding.is_busy)
        if self.ui.session.connection.online_unit:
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


@both
async def test_a_drag_on_the_pad_reaches_each_corner_and_is_one_step_to_undo(family):
    async with create(family) as c:
        before = c.playing
        view = await c.morph(1, 2, 3, 4)
        assert c.playing == before
        pad = view.pad
        for steps, corner in enumerate(pad.corners, 1):
            drag(pad, None, to=pad.point(corner))
            await c.settle()
            assert c.playing == c.slot(steps)
            assert (c.editor.history.count(), view.corners[steps - 1].share) == (steps, 100)
        c.ui.command("undo")
        await c.settle()
        assert (c.playing, pad.position) == (c.slot(3), (0, 1))
        click(c.page.back)
        await c.settle()
        assert c.playing == before and not pad.is_heard and not c.page.back.isVisible()


@both
async def test_the_keyboard_fills_the_pad_and_moves_the_puck(family):
    async with create(family) as c:
        view, sources = await c.open("Morph"), c.page.sources
        assert not sources.use.isEnabled()
        click(view.corners[0])
        c.ui.press(Key.Key_F, CTRL)
        type_text("town band", then=None)
        assert sources.rows.rowCount() == 1
        click_row(sources.list, 0)
        QTest.keyClick(sources.list, Key.Key_Return)
        await c.settle()
        assert "Town Band" in view.corners[1].accessibleName()
        for key, modifier in ((Key.Key_Left, NONE), (Key.Key_Left, NONE), (Key.Key_Right, SHIFT)):
            QTest.keyClick(view.pad, key, modifier)
        await c.settle()
        assert [corner.share for corner in view.corners[:2]] == [59, 41]
        ends, playing = [each.values for each in view.sources], c.playing
        assert playing == c.anatomy.values(view.result.sketch.patch)
        assert any(min(a, b) < playing[at] < max(a, b) for at in playing for a, b in [(ends[0][at], ends[1][at])])
        click(view.corners[0].remove)
        assert not view.pad.corners and "second preset" in view.pad.remark


@both
async def test_a_wild_drag_keeps_to_the_wire_and_its_last_position_arrives(family):
    options = {"unit": unit.VirtualUnit(quirks=Quirks(too_fast=True))} if family == "proteus2000" else {}
    async with create(family, wire_speed=True, **options) as c:
        pad = (await c.morph(1, 2, 3, 4)).pad
        sent, began, seen = c.ui.bench.sent, now(), set()
        sent.clear()
        QTest.mousePress(pad, LEFT, NONE, pad.rect().center())
        for step in range(160):  # leaps, and then creeping, which goes as single edits
            leap = ((step * 0.37) % 1, (step * 0.61) % 1)
            move(pad, pad.point(leap if step < 90 else (0.1 + step / 10_000, 0.1)))
            await c.ui.pause(0.02)
            if step % 10 == 0:
                seen.add(tuple(c.playing.values()))
        move(pad, end := pad.point((1, 1)).toPoint())
        QTest.mouseRelease(pad, LEFT, NONE, end)
        let_go = now()
        assert sum(map(len, sent)) <= 3125 * (let_go - began) + 300
        assert len(seen) >= 4
        await c.ui.until(lambda: c.playing == c.slot(4), within=2.0)
        await c.settle()
        assert c.playing == c.slot(4) and c.editor.history.count() == 1 and not c.ui.notices
        if family == "proteus2000":
            assert any(message[5:6] == b"\x01" for message in sent)
            assert (c.ui.unit.overruns, c.ui.unit.memory.flash_writes) == (0, 0)
        else:
            assert proteus1_driver.PRESET_DUMP not in proteus1_driver.commands(c.ui)


@both
async def test_variations_keep_their_locks_and_earlier_generations_come_back(family):
    async with create(family) as c:
        parent, view = c.playing, await c.open("Variations")
        click(view.layer_locks[1])
        click(view.section_locks["envelopes"])
        drag(view.amount, None, by=(0, -400))
        await c.settle()
        assert view.generation.text() == "Generation 1 of 1" and not view.breed.isEnabled()
        assert c.playing == parent
        heard = []
        for candidate in view.candidates[:3]:
            click(candidate)
            await c.settle()
            heard.append(playing := c.playing)
            assert playing == candidate.sketch.values and c.of_layer(playing, 0) != c.of_layer(parent, 0)
            assert c.of_layer(playing, 1) == c.of_layer(parent, 1)
            assert c.of_layer(playing, 0, "envelopes") == c.of_layer(parent, 0, "envelopes")
        assert all(c.anatomy.roms(each.sketch.values) <= c.page.trial.fitted for each in view.candidates)
        click(view.candidates[0].star)
        click(view.candidates[2].star)
        click(view.breed)
        await c.settle()
        assert [each.values for each in view.breeding.current.parents] == [heard[0], heard[2]]
        click(view.layer_locks[1])
        await c.settle()
        click(view.earlier)
        await c.settle()
        assert view.generation.text() == "Generation 1 of 2" and view.recipe.locks.layers == {1}
        assert [each.star.isChecked() for each in view.candidates[:3]] == [True, False, True]
        QTest.keyClick(view.candidates[0], Key.Key_Right)
        await c.settle()
        assert c.playing == heard[1]
        c.ui.command("undo")
        await c.settle()
        assert c.playing == heard[2] and [each.index for each in view.candidates if each.is_heard] == [2]


async def test_a_seed_brings_the_same_variations_back():
    async with create("proteus1") as c:
        view = await c.open("Variations")
        first = [each.sketch.patch for each in view.candidates]
        click(view.again)
        await c.settle()
        assert not set(first) & {each.sketch.patch for each in view.candidates}
        view.seed.setFocus()
        QTest.keyClick(view.seed, Key.Key_Home)
        await c.settle()
        assert [each.sketch.patch for each in view.candidates] == first


@both
async def test_layers_and_cords_are_dragged_into_the_edited_preset(family):
    async with create(family) as c:
        before, donor, view = c.playing, c.slot(4), await c.open("Layers")
        click_row(c.page.sources.list, 4)
        await c.settle()
        assert c.playing == donor and not c.editor.modified()
        source, target = view.source.tiles, view.target.tiles
        assert not await c.drop(pick_up(source[Part("layer", 0)]), target[Part("cords")])
        assert await c.drop(pick_up(source[Part("layer", 0)]), target[Part("layer", 1)])
        assert c.of_layer(c.playing, 1, "instruments", "envelopes") == c.of_layer(donor, 0, "instruments", "envelopes")
        assert c.of_layer(c.playing, 0) == c.of_layer(before, 0)
        layer = 0 if family == "proteus2000" else None
        assert await c.drop(pick_up(source[Part("cords", layer)]), target[Part("cords", layer)])
        places, playing = [at for cord in c.anatomy.cords(layer) for at in cord.addresses], c.playing
        assert [playing[at] for at in places] == [donor[at] for at in places] != [before[at] for at in places]
        click(target[Part("layer", 0)].button)
        await c.settle()
        assert 0 not in c.anatomy.sounding_layers(c.playing)
        click(source[Part("layer", 0)])
        menu = QApplication.activePopupWidget()
        click(menu, menu.actionGeometry(menu.actions()[0]).center())
        await c.settle()
        assert c.anatomy.instrument(c.playing, 0) == c.anatomy.instrument(donor, 0)
        for _ in range(4):
            c.ui.command("undo")
        await c.settle()
        assert c.playing == before


async def test_a_whole_preset_dropped_on_the_effects_gives_only_those():
    async with create("proteus2000") as c:
        before, view, algorithm = c.playing, await c.open("Layers"), Address(1153)
        assert await c.drop(c.source(5), view.target.tiles[Part("effects")])
        assert c.playing[algorithm] == c.slot(5)[algorithm] != before[algorithm]
        assert c.of_layer(c.playing, 0) == c.of_layer(before, 0)


@both
async def test_a_result_is_dragged_to_a_new_bin_and_out_as_a_file(family):
    async with create(family) as c:
        before, candidate = c.playing, (await c.open("Variations")).candidates[5]
        data = pick_up(candidate)
        assert [c.anatomy.values(each) for each in patches_in(data.urls()[0].toLocalFile())] == [
            candidate.sketch.values
        ]
        assert await c.drop(data, c.page.bins.new)
        await c.ui.dialog()
        type_text("<b>Pads & co")
        await c.ui.until(lambda: c.page.bins.buttons[1:] and c.page.bins.buttons[1].place.cards)
        button = c.page.bins.buttons[1]
        await c.ui.pause()
        c.ui.window.activateWindow()
        click(button)
        await c.ui.until(lambda: len(button.place.cards) == 2)
        kept = [c.anatomy.values(button.place.known_patch(button.place.item(row))) for row in (0, 1)]
        assert (button.title, kept) == ("<b>Pads & co", [candidate.sketch.values, before])
        assert c.playing == before


@both
async def test_an_unsaved_edit_outlasts_trying_saving_and_storing(family, tmp_path):
    async with create(family) as c:
        c.editor.replace(c.anatomy.with_values(c.editor.patch(), {c.anatomy.layers[0].pan: -5}), "Pan", None)
        await c.settle()
        mine, view = c.playing, await c.morph(1, 2)
        click(view.pad)
        await c.settle()
        morphed = c.playing
        c.ui.command("save as")
        await c.ui.pick_file(tmp_path / "morph.syx")
        await c.ui.until(lambda: not c.editor.modified())
        assert [c.anatomy.values(each) for each in patches_in(tmp_path / "morph.syx")] == [morphed]
        c.ui.command("store")
        dialog = await c.ui.dialog()
        click_row(dialog.slots, 9)
        await c.ui.until(dialog.store.isEnabled)
        click(dialog.store)
        await c.ui.until(lambda: c.slot(9) == morphed and not c.ui.window.findChildren(type(dialog)))
        await c.settle()
        click(c.page.back)
        await c.settle()
        assert c.playing == mine != morphed
        assert mine in [c.anatomy.values(item.patch) for item in c.ui.session.librarian.history.read()]


async def test_it_works_from_a_file_with_no_unit_and_no_library(tmp_path):
    rack = unit.VirtualUnit()
    (path := tmp_path / "two.syx").write_bytes(
        b"".join(PresetDump(rack.memory.preset(Slot(n)), Slot(n)).encode() for n in (1, 2))
    )
    async with create("proteus2000", route=None) as c:
        assert c.page.sources.rows.rowCount() == 0
        click(c.page.sources.open)
        await c.ui.pick_file(path)
        await c.ui.until(lambda: c.page.sources.rows.rowCount() == 2)
        view = await c.morph(0, 1)
        click(view.corners[1])
        assert c.ui.model.preset == rack.memory.preset(Slot(2))
        for area in c.ui.window.findChildren(QScrollArea):
            assert not area.isVisible() or area.widget().size().boundedTo(area.size()) == area.widget().size()


async def test_a_parent_that_needs_another_rom_gives_variations_that_do_not():
    async with create("proteus2000") as c:
        view, foreign = await c.open("Variations"), c.anatomy.instrument_values(0, Instrument(14, 3))
        assert 14 not in c.page.trial.fitted
        data = dragging.carried([c.anatomy.with_values(c.editor.patch(), foreign)])
        assert await c.drop(data, view.candidates[0])
        assert view.portrait.sketch.lack(0, c.page.trial.fitted) == "Unit lacks XL-7"
        assert all(14 not in c.anatomy.roms(each.sketch.values) for each in view.candidates)
        assert all(" is now " in each.accessibleName() and "→" in each.footnote for each in view.candidates)
        assert await c.drop(dragging.carried([c.anatomy.blank()]), view.candidates[0])
        assert "no instrument" in c.ui.notices
        assert not await c.drop(dragging.carried([ANATOMIES["proteus1"].blank()]), view.candidates[0])


async def test_asking_for_similar_sounds_opens_their_family_s_page():
    async with editor(route=None) as ui:
        ui.session.similar_wanted.emit(ANATOMIES["proteus1"].blank())
        pages = ui.window.pages
        assert (pages.family, pages.title, pages.currentWidget().views.title) == ("proteus1", "Create", "Similar")


@both
async def test_real_presets_of_every_layout_go_through_each_view(family, corpus):
    found = (patch for each in read_path(corpus.parent / family) for patch in each.patches)
    by_size = {}
    for patch in filter(ANATOMIES[family].holds, found):
        by_size.setdefault((len(patch.data), patch.data[13:33] * (family == "proteus2000")), []).append(patch)
    async with create(family, route=None) as c:
        sounding = [
            patch
            for each in by_size.values()
            for patch in each[:2]
            if c.anatomy.sounding_layers(c.anatomy.values(patch))
        ]
        morph, layers = await c.open("Morph"), await c.open("Layers")
        morph.put(0, sounding[-1])
        for patch in sounding:
            await c.open("Morph")
            morph.put(1, patch)
            click(morph.corners[1])
            assert c.anatomy.values(c.editor.patch()) == c.anatomy.values(patch)
            click(morph.pad)
            await c.open("Layers")
            assert await c.drop(dragging.carried([patch]), layers.target.tiles[Part("layer", 0)])
            assert 0 in layers.target.sketch.sounding and FAILURE not in c.ui.session.notices.standing


@pytest.mark.parametrize(("family", "names", "shares", "wanted"), [
    ("proteus2000", ["pad:Slow Harbour", "brs:Town Band"], [0.6, 0.4], "pad:Slow H+Town"),
    ("proteus2000", ["pad:Air", "bs1:X", "brs:Town Band"], [0.3, 0.2, 0.5], "brs:Town Ban+Air"),
    ("proteus1", ["Grand Piano", "Warm Strings"], [0.5, 0.5], "Grand+Warm S"),
])  # fmt: skip
def test_a_morph_is_named_after_its_two_largest_shares(family, names, shares, wanted):
    blank = ANATOMIES[family].blank()
    sources = [FAMILIES[family].renamed(blank, name) for name in names]
    assert as_morph(blank, sources, shares).name == wanted


@both
async def test_a_morph_in_a_bin_has_its_own_name_and_can_be_taken_back(family):
    async with create(family) as c:
        view, bins = await c.morph(1, 2), c.page.bins
        click(view.pad)
        await c.settle()
        library, morphed = bins.buttons[0], c.playing
        assert not bins.take_back.isVisible()
        assert await c.drop(pick_up(view.result), library)
        await c.ui.until(bins.take_back.isVisible)
        (card,) = library.place.cards
        assert "+" in card.name and card.name == c.editor.patch().name
        click(bins.take_back)
        await c.ui.until(lambda: not library.place.cards and not bins.take_back.isVisible())
        assert c.playing == morphed
        click(library)
        await c.ui.until(bins.take_back.isVisible)
        await c.ui.session.librarian.new_bin("Made elsewhere")
        assert not bins.take_back.isVisible()


@both
async def test_save_asks_before_a_variation_takes_its_parent_s_place_in_a_file(family, tmp_path):
    cordwright.save(cordwright.demo_sounds(family)[:3], path := tmp_path / "bank.syx")
    before = patches_in(path)
    async with create(family, route=None, files=[path]) as c:
        click((await c.open("Variations")).candidates[0])
        c.ui.command("save")
        assert f'Replace "{before[0].name}" in bank.syx' in (await c.ui.dialog()).text()
        await c.ui.answer("Cancel")
        assert patches_in(path) == before and c.editor.modified()
        c.ui.command("save")
        await c.ui.answer("Replace")
        await c.ui.until(lambda: not c.editor.modified())
        assert [each.name for each in patches_in(path)] == [c.editor.patch().name, before[1].name, before[2].name]


async def test_a_learnt_knob_moves_the_puck_and_a_turn_is_one_step_to_undo(ports):  # noqa: F811
    async with create("proteus2000") as c:
        before, view = c.playing, await c.morph(1, 2)
        across, down = view.sliders
        assert (across.isVisible(), down.isVisible()) == (True, False)
        learn(across, ports["Keys"], 64)
        for position in (*range(64, 127, 9), 127):
            turn(ports["Keys"], position)
            await c.ui.pause()
        await c.settle()
        assert (view.pad.position[0], across.state.text, c.playing) == (1, "100%", c.slot(2))
        c.ui.command("undo")
        await c.settle()
        assert c.playing == before
        await c.morph(3, 4)
        drag(view.pad, None, to=view.pad.point((0.5, 0.25)))
        assert (down.isVisible(), down.state.value) == (True, 25)
