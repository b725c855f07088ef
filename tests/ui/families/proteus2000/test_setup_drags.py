import pytest
from PySide6.QtCore import QPointF
from PySide6.QtGui import QFontMetrics

from cordwright.devices.proteus2000 import patch_values
from cordwright.devices.proteus2000.tables import ids, patterns, setup
from cordwright.devices.proteus2000.tables.patterns import END, REST
from cordwright.model.parameter import Address
from cordwright_ui.editing.mixer import Mixer
from cordwright_ui.families.proteus2000.editor.routing import Routing
from cordwright_ui.widgets.arp_figure import ArpFigure
from cordwright_ui.widgets.theme import theme
from tests.ui.driver import drag, editor
from tests.ui.families.proteus2000.test_setup_pages import controls, opened
from tests.ui.proteus1_driver import proteus, settle
from tests.windows import not_on_windows


@pytest.mark.parametrize(("sheet", "channel"), [("Mixer", 4), ("Mixer B", 20)])
async def test_a_faders_cap_follows_the_mouse_and_sets_its_own_channel(sheet, channel):
    async with editor() as ui:
        mixer = (await opened(ui, "Setup")).sheets.open(sheet).findChild(Mixer)
        await ui.pause()
        fader, before = mixer.faders[4], ui.unit.memory.setup
        start = fader.cap_centre()
        drag(fader, start, by=(0, 60))
        await ui.pause(1)
        assert fader.cap_centre().y() == pytest.approx(start.y() + 60, abs=2)
        assert ui.unit.memory.setup == before.with_values({Address(setup.CHANNEL_VOLUME, channel): fader.state.value})


async def test_meters_show_notes_played_here_and_notes_from_the_unit():
    async with editor() as ui:
        faders = (await opened(ui, "Setup")).findChild(Mixer).faders
        for message in ("95 3C 50", "86 3C 40", "B7 07 7F", "98 3C 00"):
            ui.bench.port.received.emit(bytes.fromhex(message))
        ui.window.playing.player.note_on(60, 99)
        assert {n: each.level for n, each in enumerate(faders) if each.level} == {0: 99, 5: 80}


async def test_a_proteus_1_has_the_same_faders_and_meters():
    async with proteus() as ui:
        page = ui.window.pages.open("Setup")
        await settle(ui)
        fader = page.mixer.faders[0]
        drag(fader, fader.cap_centre(), by=(0, 30))
        await ui.until(lambda: not page.document.modified)
        assert ui.unit.settings[Address(257, 0)] == fader.state.value < 127
        ui.window.playing.player.note_on(60, 70)
        assert fader.level == 70


@pytest.mark.parametrize(
    ("lane", "first", "last", "keys"),
    [
        (0, 2, 4, [0, 0, 12, 12, 12, END]),
        (0, 4, 5, [0, 0, REST, 0, 12, 12, END]),
        (0, 0, 1, [12, 12, END]),
        (1, 1, 3, [0, 0, 0, 0, END]),
        (0, 2, 31, [0, 0, *[12] * 30]),
    ],
)
async def test_drawing_past_end_lengthens_the_pattern_in_one_step_to_undo(lane, first, last, keys):
    async with editor(route=None) as ui:
        page = ui.window.pages.open("Arps")
        two_steps = {Address(patterns.KEY_OFFSET, step): END if step == 2 else 0 for step in range(patterns.STEPS)}
        await page.show_patch(old := patch_values.with_values(page.document.patch, two_steps), "Two steps")
        await ui.pause()
        lane = page.lanes[lane]
        drag(lane, lane.point_of(first, 12), to=lane.point_of(last, 12))
        values = page.document.values
        assert [values[Address(patterns.KEY_OFFSET, step)] for step in range(len(keys))] == keys
        assert values[Address(patterns.LOOP_POINT)] == len(keys) - 1
        ui.command("undo")
        assert page.document.patch == old


async def test_the_tunings_scale_is_in_cents_and_its_keys_stand_under_their_bars():
    async with editor(route=None) as ui:
        page = ui.window.pages.open("Tuning")
        await ui.pause()
        assert page.lane.scale(500) == {-500: "-50", -250: "-25", 0: "0", 250: "+25", 500: "+50"}
        key = page.keyboard.mapTo(page, page.keyboard.key_rect(1).center())
        assert key.x() == pytest.approx(page.lane.mapTo(page, page.lane.point_of(1, 0)).x(), abs=1)


async def test_the_whole_map_is_in_sight_on_a_small_screen():
    async with editor() as ui:
        page = await opened(ui, "Map")
        assert [each.visibleRegion().boundingRect() == each.rect() for each in controls(page)] == [True] * 128


async def test_a_layer_is_dragged_to_a_send_and_stays_if_dropped_beside_it():
    async with editor() as ui:
        routing = ui.page("FX and links").findChild(Routing)
        drag(routing, routing.layer_box(1).center(), to=QPointF(routing.width() - 5, 5))
        assert not ui.model.modified
        drag(routing, routing.layer_box(1).center(), to=routing.send_box(3).center())
        await ui.settle()
        assert ui.on_unit(ids.SEND, 1) == 3


async def test_each_wires_point_sets_its_own_amount():
    async with editor() as ui:
        routing = ui.page("FX and links").findChild(Routing)
        for place, amount in enumerate(routing.amounts):
            before = ui.model.preset
            drag(routing, routing.point_of(place), by=(0, -12))
            address = Address(amount.ids[0])
            assert ui.model.preset == before.with_values({address: before[address] + (13 if place == 8 else 10)})


async def test_the_arp_figure_fills_a_tall_card_and_drags_gate_and_interval():
    async with editor(size=(1920, 1010)) as ui:
        ui.control(ids.ARP_EXTENSIONS).binding.set(2)
        await ui.pause()
        figure = ui.edit.findChild(ArpFigure)
        assert figure.isVisible()
        note = figure.note_rect(1)
        drag(figure, note.center(), by=(-round(note.width() / 2), 50))
        assert (ui.value(ids.ARP_GATE), ui.value(ids.ARP_INTERVAL)) == (pytest.approx(50, abs=4), 7)
        ui.window.resize(1366, 700)
        await ui.pause()
        assert (figure.isVisible(), ui.window.height()) == (False, 700)


@not_on_windows("fonts")
async def test_differences_cuts_no_name_short():
    async with editor() as ui:
        preset = ui.model.preset
        ui.model.edit({at: 96 + at.part for at in preset if at.part is not None and at.id >= 1921}, "All cords")
        ui.command("differences")
        tree = (await ui.dialog()).tree
        await ui.pause()
        assert tree.topLevelItemCount() > 1
        for column in range(3):
            texts = (tree.topLevelItem(n).text(column) for n in range(tree.topLevelItemCount()))
            assert max(map(QFontMetrics(theme.font).horizontalAdvance, texts)) < tree.columnWidth(column)
        assert tree.horizontalScrollBar().maximum() == 0
