"""A real window on a real clock, and the table of results."""

import asyncio
import contextlib
import os
import resource
import statistics
import sys
import tempfile
import time
from collections.abc import AsyncIterator, Awaitable, Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple


class Result(NamedTuple):
    what: str
    figure: float
    limit: float
    unit: str
    detail: str = ""

    def __str__(self) -> str:
        verdict = "ok  " if self.figure <= self.limit else "MISS"
        return f"{verdict} {self.what}: {self.figure:.3g} {self.unit} (limit {self.limit:g}); {self.detail}"


def percentile_95(samples: list[float]) -> float:
    return statistics.quantiles(samples, n=20)[-1]


def peak_megabytes(usage: resource.struct_rusage | None = None) -> float:
    """Of this process, unless another's usage is given."""
    return (usage or resource.getrusage(resource.RUSAGE_SELF)).ru_maxrss / (1e6 if sys.platform == "darwin" else 1e3)


@contextlib.contextmanager
def empty_home() -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["CORDWRIGHT_HOME"] = folder
        yield Path(folder)


def in_qt(measure: Callable[[], Awaitable[list[Result]]]) -> list[Result]:
    import qasync
    from PySide6.QtWidgets import QApplication

    application = QApplication.instance() or QApplication([])
    with empty_home(), asyncio.Runner(loop_factory=lambda: qasync.QEventLoop(application)) as runner:
        return runner.run(measure())


async def painted(action: Callable[[], object]) -> float:
    """Milliseconds for an action and for the layout and painting that it causes."""
    from PySide6.QtCore import QCoreApplication, QEvent

    started = time.perf_counter()
    action()
    for kind in (QEvent.Type.LayoutRequest, QEvent.Type.UpdateRequest):
        QCoreApplication.sendPostedEvents(None, kind)
    elapsed = time.perf_counter() - started
    await asyncio.sleep(0.01)
    return elapsed * 1000


@contextlib.asynccontextmanager
async def window_on_a_wire(connector: Any = None) -> AsyncIterator[Any]:
    """Not yet connected. Its demo unit is as slow as a MIDI cable."""
    from cordwright.devices.connect import Connector
    from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
    from cordwright.midi.cable import Cable
    from cordwright_ui.running import tune_interpreter
    from cordwright_ui.services.services import Services
    from cordwright_ui.window.main_window import MainWindow

    window = MainWindow(Services.new(), connector or Connector(Cable(VirtualUnit(), wire_speed=True)))
    tune_interpreter()
    window.resize(1366, 768)
    window.show()
    await asyncio.sleep(0.3)
    try:
        yield window
    finally:
        await window.shut_down(keep_edits=False)
