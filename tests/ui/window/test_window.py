import os
import subprocess
import sys
from itertools import combinations, product

import pytest
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QAbstractButton, QApplication, QScrollArea

from cordwright.devices.proteus2000.sketches import filter_response
from cordwright.library.traffic import LoggedMessage
from cordwright_ui.families.proteus2000.editor.page import DETAILS
from cordwright_ui.widgets.control import Control
from cordwright_ui.widgets.theme import theme
from tests.ui.driver import CTRL, Key, editor, launch, type_text
from tests.windows import not_on_windows


def luminance(name):
    channels = [
        each / 12.92 if each <= 0.04045 else ((each + 0.055) / 1.055) ** 2.4 for each in QColor(name).getRgbF()[:3]
    ]
    return 0.2126 * channels[0] + 0.7152 * channels[1] + 0.0722 * channels[2] + 0.05


@pytest.mark.parametrize("name", ["dark", "light"])
def test_text_has_a_contrast_of_at_least_4_5(name):
    colours = theme.file[name]
    inks = [colours[key] for key in ("text", "dim", "accent", "warning", "error")] + colours["layers"]
    pairs = [*product(inks, [colours[key] for key in ("window", "card", "field", "well")])]
    pairs += product([colours["on_accent"]], [colours["accent"], *colours["layers"]])
    assert [pair for pair in pairs if max(map(luminance, pair)) / min(map(luminance, pair)) < 4.5] == []


@not_on_windows("fonts")
async def test_every_page_fits_1366_by_768_with_nothing_overlapping_or_unnamed():
    async with editor("xl7", size=(1366, 700)) as ui:
        for title in DETAILS:
            page = ui.page(title)
            await ui.pause()
            area = ui.edit.splitter.widget(1)
            assert isinstance(area, QScrollArea)
            assert (area.horizontalScrollBar().maximum(), area.verticalScrollBar().maximum()) == (0, 0), title
            shown = [
                each for kind in (Control, QAbstractButton) for each in page.findChildren(kind) if each.isVisible()
            ]
            assert all(each.accessibleName() for each in shown)
            for a, b in combinations(shown, 2):
                assert a.parent() is not b.parent() or not a.geometry().intersects(b.geometry())
        assert ui.window.size().toTuple() == (1366, 700)


async def test_ctrl_k_jumps_to_a_parameter_or_runs_a_command():
    async with editor() as ui:
        ui.press(Key.Key_K, CTRL)
        type_text("arp gate")
        assert (ui.edit.details.title, ui.window.focusWidget().binding.ids) == ("Arp and controllers", (1030,))
        ui.press(Key.Key_K, CTRL)
        type_text("layer 3")
        assert (ui.edit.layers.current, QApplication.activePopupWidget()) == (2, None)


async def test_the_look_is_remembered():
    async with editor(route=None) as ui:
        knob = ui.control(1538).sizeHint()
        for name in ("light", "zoom in", "zoom in", "keys", "Ranges"):
            ui.command(name)
    theme.apply("dark", 1.0)
    async with editor(route=None) as ui:
        assert (theme.name, ui.window.play_bar.isVisible(), ui.edit.details.title) == ("light", False, "Ranges")
        assert ui.control(1538).sizeHint().width() == knob.width() * 1.25


async def test_no_two_commands_share_a_shortcut():
    async with editor(route=None) as ui:
        keys = [key.toString() for action in ui.window.commands.actions.values() for key in action.shortcuts()]
        assert len(keys) == len(set(keys)) > 30


def test_only_plain_filters_get_a_curve():
    low, high, boost = filter_response(0, 128, 0), filter_response(9, 128, 0), filter_response(32, 128, 96)
    assert low.decibels(8) - low.decibels(16) == pytest.approx(24, abs=0.5)
    assert high.decibels(1 / 8) - high.decibels(1 / 16) == pytest.approx(24, abs=0.5)
    assert boost.decibels(1) == 12
    assert all("not published" in filter_response(kind, 128, 0) for kind in (18, 64, 80, 132))


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
@pytest.mark.parametrize("environment", [{}, {"QT_QPA_PLATFORM": "xcb"}])
def test_with_no_display_the_command_says_what_is_missing(environment):
    process = launch("--demo", **environment)
    said = process.communicate(timeout=60)[1]
    assert (process.returncode, said.count("\n")) == (1, 1)
    assert "display" in said


_START = """
import os, sys
from PySide6.QtCore import QTimer
from cordwright_ui import launch
from cordwright_ui.window import starting

def report(window):
    print("shown:", window.isVisible(), sorted({"click", "numpy", "sqlite3", "xml"} & set(sys.modules)))
    try:
        window.resize("large")
    except TypeError:
        print("a wrong call is an ordinary error", flush=True)
    os._exit(0)

def start(window, *rest, usual=starting.start):
    usual(window, *rest)
    QTimer.singleShot(0, lambda: report(window))

starting.start = start
launch.launch(None, None, [])
"""


def test_the_window_opens_without_the_slow_imports_and_pyside_still_reports_mistakes():
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    run = subprocess.run([sys.executable, "-c", _START], env=environment, capture_output=True, text=True, timeout=60)
    assert run.stdout == "shown: True []\na wrong call is an ordinary error\n", run.stderr


def test_an_error_is_background_traffic_only_if_the_request_that_it_refuses_is():
    for_limits, for_an_edit = (bytes.fromhex(f"F0 18 0F 00 55 70 {command} 00 47 07 F7") for command in ("04", "01"))
    assert (
        LoggedMessage(0, False, for_limits, "").is_routine,
        LoggedMessage(0, False, for_an_edit, "").is_routine,
    ) == (
        True,
        False,
    )
