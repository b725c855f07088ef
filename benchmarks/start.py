"""From starting the process to a real preset on screen and editable, against a bare window on our libraries."""

import compileall
import resource
import statistics
import subprocess
import sys
import time
from pathlib import Path

import cordwright
import cordwright_ui
from benchmarks.common import Result, empty_home
from benchmarks.presets import BANKS, made_up
from cordwright.library.files import read_path

RUNS = 31
BARE = """
import os
import asyncio, mido, qasync
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QLabel, QMainWindow
class Label(QLabel):
    def paintEvent(self, event):
        super().paintEvent(event)
        QTimer.singleShot(0, lambda: os._exit(0))
application = QApplication([])
window = QMainWindow()
window.setCentralWidget(Label("Hello"))
window.resize(1400, 860)
window.show()
application.exec()
"""
# It ends after the first frame in which the envelopes are those of the preset that is named first. It starts to watch
# only when the window is about to be built, so that everything is imported in the usual order.
EDITOR = """
import os, sys
from cordwright_ui import launch
def start_qt(start_qt=launch._start_qt, name=sys.argv.pop(1)):
    application = start_qt()
    from PySide6.QtCore import QTimer
    from cordwright_ui.widgets.envelope import EnvelopeGraph
    def watched(graph, *arguments, draw=EnvelopeGraph.draw):
        draw(graph, *arguments)
        window = graph.window()
        is_ready = window.rack.showing.online_unit or "--demo" not in sys.argv
        if is_ready and name in window.windowTitle() and graph.isEnabled():
            QTimer.singleShot(0, lambda: os._exit(0))
    EnvelopeGraph.draw = watched
    return application
launch._start_qt = start_qt
from cordwright_ui.cli.main import main
main()
"""
# The least that shows a file's preset: no browser, header, menus, keyboard, undo commands or crash recovery.
CONTROLS_ALONE = """
import gc; gc.disable()
import asyncio, os, sys
from pathlib import Path
from cordwright.devices.connect import Connector
from cordwright.library.files import read_path
from cordwright_ui import launch
patch = next(each for contents in read_path(Path(sys.argv[1])) for each in contents.patches if each.kind == "preset")
launch._load_family(patch.family)
application = launch._start_qt()
import qasync
from PySide6.QtCore import QTimer
from cordwright_ui.editing.origin import Origin
from cordwright_ui.families.proteus2000.connection import Proteus2000Connection
from cordwright_ui.families.proteus2000.editor import strips, voice
from cordwright_ui.families.proteus2000.models import bindings, cords, layers, preset
from cordwright_ui.services.services import Services
from cordwright_ui.widgets.basics import column, holding
from cordwright_ui.widgets.envelope import EnvelopeGraph
from cordwright_ui.widgets.theme import theme
def watched(graph, *arguments, draw=EnvelopeGraph.draw):
    draw(graph, *arguments)
    QTimer.singleShot(0, lambda: os._exit(0))
EnvelopeGraph.draw = watched
async def show():
    theme.apply("dark", 1.0)
    model, connection = preset.PresetModel(), Proteus2000Connection(patch.family, Services.new(), Connector())
    model.open(Origin(patch, ""))
    parts = layers.Layers(model)
    bind = bindings.Bindings(model, parts, cords.Cords(model), connection)
    window = holding(column(strips.Strips(bind, parts, print), (voice.VoicePage(bind, parts), 1)))
    window.resize(1400, 860)
    theme.dress()
    window.show()
    await asyncio.Event().wait()
asyncio.Runner(loop_factory=lambda: qasync.QEventLoop(application)).run(show())
"""
_BANK = 128


def _processor_seconds() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def _seconds(program: str, *arguments: str) -> tuple[float, float]:
    """By the clock, and of the processor."""
    started, used = time.perf_counter(), _processor_seconds()
    subprocess.run([sys.executable, "-c", program, *arguments], check=True, capture_output=True, timeout=60)
    return time.perf_counter() - started, _processor_seconds() - used


def _presets_in(path: Path) -> list[str]:
    return [patch.name for contents in read_path(path) for patch in contents.patches if patch.kind == "preset"]


def _bank(folder: Path) -> Path:
    """The first real one that has at least a bank's worth of presets."""
    if real := next((path for path in sorted(BANKS.rglob("*.syx")) if len(_presets_in(path)) >= _BANK), None):
        return real
    (path := folder / "made up.syx").write_bytes(b"".join(made_up(number).data for number in range(_BANK)))
    return path


def _against_bare(what: str, program: str, *arguments: str) -> Result:
    pairs = [(_seconds(BARE), _seconds(program, *arguments)) for _ in range(RUNS + 1)][1:]
    # Pair by pair, as a machine's speed drifts.
    clock, processor = (statistics.median(ours[kind] / bare[kind] for bare, ours in pairs) for kind in (0, 1))
    bare, editor = (statistics.median(seconds for seconds, _ in runs) for runs in zip(*pairs, strict=True))
    detail = f"{editor * 1000:.0f} ms against {bare * 1000:.0f} ms; {processor:.2f} times in processor time"
    return Result(f"Start to {what}", clock, 2, "times a bare window", detail)


def measure() -> list[Result]:
    for package in (cordwright, cordwright_ui):  # as pip and ./run do when they install
        compileall.compile_dir(package.__path__[0], quiet=1)
    with empty_home() as home:
        names = _presets_in(bank := _bank(home))
        kind = "real" if bank.is_relative_to(BANKS) else "made-up"
        file = f"a file of {len(names)} {kind} presets"
        return [
            _against_bare(f"an editable preset, from {file}", EDITOR, names[0].strip(), str(bank)),
            _against_bare("an editable preset, from the demo unit", EDITOR, "Slow Harbour", "--demo"),
            _against_bare("that file's layer strips and Voice page alone", CONTROLS_ALONE, str(bank)),
        ]
