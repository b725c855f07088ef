import numpy as np
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.codec import decode
from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.tables.preset import NAME, PRESET
from cordwright.devices.proteus2000.virtual.demo import demo_preset
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.model.parameter import Address, Limits
from cordwright_ui.widgets import range_bar
from cordwright_ui.widgets.controls import Knob
from cordwright_ui.widgets.curves import FilterGraph
from cordwright_ui.widgets.envelope import EnvelopeGraph
from cordwright_ui.widgets.range_bar import RangeBar
from tests.ui.driver import LEFT, SHIFT, Key, click, click_row, drag, editor, type_text, wheel


async def test_dragging_a_knob_changes_the_units_edit_buffer_and_is_one_step_to_undo():
    async with editor() as ui:
        knob, before = ui.control(1538), ui.on_unit(1538, 0)
        assert isinstance(knob, Knob)
        drag(knob, None, by=(0, 45))
        await ui.settle()
        assert ui.on_unit(1538, 0) == before - 63
        assert ui.window.windowTitle().startswith("pad:Slow Harbour *")
        ui.command("undo")
        await ui.settle()
        assert (ui.on_unit(1538, 0), ui.model.modified, ui.unit.memory.flash_writes) == (before, False, 0)
        ui.command("redo")
        assert ui.value(1538, 0) == before - 63


async def test_a_control_takes_fine_drags_the_wheel_arrows_typing_and_a_double_click():
    async with editor() as ui:
        knob, seen = ui.control(1411), []
        for act in (
            lambda: QTest.mouseDClick(knob, LEFT),
            lambda: drag(knob, None, by=(0, -100), modifier=SHIFT),
            lambda: wheel(knob, -3),
            lambda: QTest.keyClick(knob, Key.Key_Up),
            lambda: type_text("20L"),
            lambda: type_text("1 banana"),
        ):
            act()
            seen.append(ui.value(1411, 0))
        assert seen == [0, 10, 7, 8, -20, -20]


async def test_a_selector_is_searched_and_a_new_effect_brings_its_settings():
    async with editor() as ui:
        click(ui.control(1153))
        type_text("cavern")
        await ui.settle()
        assert (
            [ui.on_unit(id) for id in (1153, 1154, 1155)] == [ui.value(id) for id in (1153, 1154, 1155)] == [25, 80, 0]
        )
        click(ui.control(1160))
        click_row(QApplication.activePopupWidget().list, 6)
        assert (ui.value(1160), ui.control(1162).state.heeded, ui.control(1163).state.heeded) == (6, False, False)


async def test_every_parameter_has_a_control_that_changes_it_on_the_unit():
    async with editor("xl7") as ui:
        ui.edit.layers.select(2)
        for id, parameter in PRESET.items():
            if parameter.section is NAME:
                continue
            control, address = ui.control(id), Address(id, 2 if parameter.section.per_part else None)
            assert control is not None, parameter.full_name
            assert control.isVisible() and control.accessibleName() and control.description()
            before = ui.model.preset[address]
            if id == control.binding.ids[0]:
                QTest.keyClick(control, Key.Key_Home if before == control.state.limits.maximum else Key.Key_End)
                if ui.model.preset[address] == before:
                    QTest.keyClick(control, Key.Key_Home)
            else:  # a ROM, which is chosen in its list's picker
                click(control)
                picker = QApplication.activePopupWidget()
                picker.rom.setCurrentIndex(picker.rom.findData(7))
                click_row(picker.list, 3)
                picker.close()
            assert ui.model.preset[address] != before, parameter.full_name
        for field, text in ((ui.edit.bar.category, "new"), (ui.edit.bar.name, "All <b>&Done")):
            field.setFocus()
            field.selectAll()
            QTest.keyClicks(field, text)
        await ui.settle()
        assert ui.unit.memory.edit_buffer == ui.model.preset
        assert ui.model.preset.name == "new:All <b>&Done"


async def test_limits_and_read_only_come_from_the_unit():
    unit = VirtualUnit()
    own = unit.editor.limits
    unit.editor.limits = lambda id: {1429: Limits(-48, 48, 12), 1425: Limits(-36, 36, 0, True)}.get(id) or own(id)
    async with editor(unit=unit) as ui:
        await ui.pause(5)
        asked = [message.id for message in map(decode, ui.bench.sent) if isinstance(message, m.LimitsRequest)]
        assert asked.index(1831) < asked.index(915)  # the Voice page is showing
        QTest.keyClick(ui.control(1429), Key.Key_End)
        assert ui.value(1429, 0) == 48
        QTest.mouseDClick(ui.control(1429), LEFT)
        drag(ui.control(1425), None, by=(0, -50))
        assert (ui.value(1429, 0), ui.value(1425, 0)) == (12, 0)


async def test_what_the_model_lacks_is_hidden_and_its_value_kept(tmp_path):
    (tmp_path / "a.syx").write_bytes(
        PresetDump(demo_preset(0).with_values({Address(970): 99, Address(928): 5})).encode()
    )
    async with editor("audity2000", files=[tmp_path / "a.syx"]) as ui:
        assert [ui.control(id) for id in (970, 928, 1043)] == [None] * 3
        assert not ui.page("Arp and controllers").assignments["P"].isVisible()
        assert 47 not in [option.value for option in ui.control(1921).binding.options()]
        drag(ui.control(915), None, by=(0, -20))
        await ui.settle()
        assert (ui.value(970), ui.value(928), ui.on_unit(915)) == (99, 5, ui.value(915))
        await ui.connection.close()
        assert ui.control(970).state.text == "99"


async def test_an_envelopes_points_are_dragged_in_playing_order():
    async with editor() as ui:
        graph = ui.page("Voice").findChildren(EnvelopeGraph)[1]
        for index, rate_id in enumerate((1807, 1813, 1809, 1815, 1811, 1817)):
            before, start = ui.model.preset, graph.handles()[index]
            drag(graph, start, by=(6, 10))
            assert before.differences(ui.model.preset) == [Address(rate_id, 0), Address(rate_id + 1, 0)]
            assert ui.value(rate_id, 0) > before[Address(rate_id, 0)]
            assert abs(graph.handles()[index].y() - start.y() - 10) < 1
        assert ui.value(1818, 0) < 0
        assert ui.model.history.count() == 6


async def test_the_filter_curve_is_dragged_and_the_controls_are_named_for_the_type():
    async with editor() as ui:
        before = ui.value(1538, 0), ui.value(1539, 0)
        drag(ui.page("Voice").findChild(FilterGraph), None, by=(-20, -10))
        assert ui.value(1538, 0) < before[0] and ui.value(1539, 0) > before[1]
        labels = []
        for typed in ("swept1", "aah-ay"):
            click(ui.control(1537))
            type_text(typed)
            labels.append((ui.control(1538).label, ui.control(1539).label))
        assert labels == [("Frequency", "Gain"), ("Morph", "Body size")]


async def test_ranges_are_dragged_by_end_fade_and_middle_and_never_cross():
    async with editor() as ui:
        bar = ui.edit.strips.each[1].keys
        key = bar.width() / 128

        def bounds():
            return [ui.value(id, 1) for id in (1413, 1414, 1415, 1416)]

        drag(bar, bar.handles()[range_bar.HIGH], by=(round(-27 * key), 0))
        drag(bar, bar.handles()[range_bar.HIGH_FADE], by=(round(-6 * key), 0))
        assert bounds() == [41, 14, 100, 6]
        drag(bar, QPointF(70 * key, 10), by=(900, 0))
        assert bounds() == [68, 14, 127, 6]
        drag(bar, bar.handles()[range_bar.HIGH], by=(-900, 0))
        assert bounds()[::2] == [68, 68]
        link = next(each for each in ui.page("Ranges").findChildren(RangeBar) if "Link 2 vel" in each.accessibleName())
        drag(link, link.handles()[range_bar.LOW], by=(round(link.width() / 4), 0))
        assert ui.value(1297) == 32


async def test_a_bound_is_set_by_playing_a_note():
    async with editor() as ui:
        page, keys = ui.page("Ranges"), ui.window.play_bar.keyboard
        click(page.learn)
        ui.control(1415)
        click(keys, keys.key_rect(72).center() + QPointF(0, 15))
        click(keys, keys.key_rect(48).center() + QPointF(0, 15))
        assert ui.value(1415, 0) == 72
        ui.control(1417)
        click(page.learn)
        ui.unit.output.emit(b"\x90\x30\x55", 0.0)  # the unit's own keys
        await ui.pause()
        assert ui.value(1417, 0) == 0x55


def socket(diagram, **end):
    ((side, key),) = end.items()
    return next(node.rect.center() for node in diagram.plan.nodes if getattr(node, side) == key)


def badge(diagram, number):
    return next(wire.badge.center() for wire in diagram.plan.wires if wire.cord.number == number)


async def test_cords_are_made_moved_and_removed_in_the_diagram():
    async with editor() as ui:
        diagram, cords = ui.page("Cords").diagram, ui.edit.cords.of[0]
        drag(diagram, socket(diagram, source=17), to=socket(diagram, destination=56))
        assert cords.cords[13] == (13, 17, 56, 50)
        drag(diagram, badge(diagram, 13), by=(0, 80))
        drag(diagram, socket(diagram, source=16), to=badge(diagram, 13))
        assert cords.cords[13:15] == [(13, 17, 56, -30), (14, 16, 168 + 13, 50)]
        drag(diagram, socket(diagram, source=107), to=socket(diagram, destination=-1))
        type_text("gain")
        assert cords.cords[15][1:3] == (107, 167)
        assert socket(diagram, source=167).x() > socket(diagram, source=107).x()  # a chain
        click(diagram, badge(diagram, 14))
        QTest.keyClick(diagram, Key.Key_Delete)
        await ui.settle()
        assert [ui.on_unit(id, 0) for id in range(1960, 1966)] == [17, 56, -30, 0, 0, 0]


async def test_a_cords_new_amount_leaves_no_stale_pixels_in_the_diagram():
    async with editor() as ui:
        diagram = ui.page("Cords").diagram
        await ui.pause()
        for cord, _, _ in list(diagram.plan.wires):
            shown, asked = diagram.grab(), []
            diagram.update = asked.append
            ui.edit.cords.write([0], cord.number, (None, None, 100 if cord.amount < 0 else -100), "test")
            (region,) = asked
            diagram.render(shown, region.boundingRect().topLeft(), region)
            images = shown.toImage(), diagram.grab().toImage()
            pixels = [np.frombuffer(each.bits(), np.uint8) for each in images]
            assert np.abs(np.subtract(*pixels, dtype=int)).max() < 40  # clipping shifts the smoothing a little


async def test_cords_that_go_in_circles_are_all_drawn():
    async with editor() as ui:
        for number, cord in enumerate(
            [(17, 169, 5), (16, 168, 5), (161, 162, 5), (162, 161, 5), (228, 87, 5), (17, 173, 5)]
        ):
            ui.edit.cords.write([0], number, cord, "test")
        diagram = ui.page("Cords").diagram
        assert sorted(wire.cord.number for wire in diagram.plan.wires) == list(range(13))
        assert "Number 228" in [node.label for node in diagram.plan.nodes]


async def test_the_mark_on_a_modulated_control_and_a_controllers_list_lead_to_the_cords():
    async with editor() as ui:
        knob = ui.control(1538)
        assert not ui.control(1436).state.modulated
        click(knob, knob.mark_rect().center())
        assert (ui.edit.details.title, ui.page("Cords").diagram.selected) == ("Cords", {4, 7})
        moves = ui.page("Arp and controllers").assignments
        assert list(moves["E"].lines) == ["Volume env attack"]
        click(moves["K"], QPoint(10, moves["K"].height() // 2))
        assert (ui.page("Cords").model.layer, ui.page("Cords").diagram.selected) == (None, {0})


async def test_scrolling_the_cord_table_changes_nothing():
    async with editor() as ui:
        amount = ui.control(1923)
        ui.window.setFocus()
        wheel(amount, -2)
        assert not ui.model.modified
