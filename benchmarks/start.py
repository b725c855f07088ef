"""From starting the process to the first painted editor, against a bare PySide6 window."""

import compileall
import statistics
import subprocess
import sys
import time

import cordwright
import cordwright_ui
from benchmarks.common import Result, empty_home

RUNS = 31
BARE = """
import os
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
# It ends when the first frame, with its envelopes, has gone to the screen.
EDITOR = """
import os, sys
from cordwright_ui import launch
def watched(application, show=launch._show_window):
    from cordwright_ui.widgets.envelope import EnvelopeGraph
    drawn = []
    EnvelopeGraph.draw = lambda *arguments, draw=EnvelopeGraph.draw: drawn.append(draw(*arguments))
    show(application)
    os._exit(0 if drawn else 1)
launch._show_window = watched
sys.argv[1:] = ["--demo"]
from cordwright_ui.cli.main import main
main()
"""


def _seconds(program: str) -> float:
    started = time.perf_counter()
    subprocess.run([sys.executable, "-c", program], check=True, capture_output=True)
    return time.perf_counter() - started


def measure() -> list[Result]:
    for package in (cordwright, cordwright_ui):  # as pip and ./run do when they install
        compileall.compile_dir(package.__path__[0], quiet=1)
    with empty_home():
        pairs = [(_seconds(BARE), _seconds(EDITOR)) for _ in range(RUNS + 1)][1:]
    bare, editor = (statistics.median(times) for times in zip(*pairs, strict=True))
    detail = f"{editor * 1000:.0f} ms against {bare * 1000:.0f} ms"
    ratio = statistics.median(ours / plain for plain, ours in pairs)  # pair by pair, as a machine's speed drifts
    return [Result("Start to painted editor", ratio, 2, "times a bare window", detail)]
