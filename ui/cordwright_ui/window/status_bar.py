"""The foot of the window: the latest remark, work in progress, and the MIDI lamps."""

import asyncio

from PySide6.QtCore import QPointF, QSize
from PySide6.QtGui import QPaintEvent
from PySide6.QtWidgets import QProgressBar, QSizePolicy, QWidget

from cordwright.library.traffic import Traffic
from cordwright_ui.rack.connection import BackgroundWork
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.services import Services
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, Line, row
from cordwright_ui.widgets.theme import theme

_REFRESH_INTERVAL = 0.12


class Lamp(QWidget):
    def __init__(self, name: str) -> None:
        super().__init__()
        self._name, self._count, self.lit = name, 0, False
        self.setAccessibleName(f"MIDI {name} lamp")
        self.setToolTip(f"Lights when MIDI goes {name}")

    def sizeHint(self) -> QSize:
        return QSize(theme.px(38), theme.size("row"))

    def show_count(self, count: int) -> None:
        lit, self._count = count != self._count, count
        if lit != self.lit:
            self.lit = lit
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with paint.painting(self) as painter:
            centre = QPointF(theme.px(6), self.height() / 2)
            paint.dot(
                painter, centre, 3, theme.good if self.lit else theme.window, theme.good if self.lit else theme.line
            )
            paint.text(
                painter, self.rect().adjusted(theme.px(14), 0, 0, 0), self._name, theme.dim, paint.LEFT, theme.small
            )


class StatusBar(QWidget):
    def __init__(self, services: Services, rack: Rack, traffic: Traffic, *buttons: Button) -> None:
        super().__init__()
        self._tasks, self._rack, self._traffic = services.tasks, rack, traffic
        self.remark, self.work = Line(), Line(paint.RIGHT)
        self._progress = QProgressBar(textVisible=False)
        self._progress.setMaximumWidth(140)
        self.cancel = Button("Cancel", self._cancel, glyph="close", role="quiet")
        self._lamps = {False: Lamp("in"), True: Lamp("out")}
        self.setLayout(
            row((self.remark, 3), (self.work, 1), self._progress, self.cancel, *self._lamps.values(), *buttons)
        )
        self.setSizePolicy(QSizePolicy.Policy.Preferred, QSizePolicy.Policy.Fixed)
        services.notices.remarked.connect(self.remark.set_text)
        services.tasks.changed.connect(self._show_work)
        self._show_work()
        self._tasks.repeat(_REFRESH_INTERVAL, self._refresh)

    def _refresh(self) -> None:
        self._show_work()
        for outgoing, lamp in self._lamps.items():
            lamp.show_count(self._traffic.counts[outgoing])

    def _foremost_task(self) -> "asyncio.Task[object] | None":
        return next(reversed(self._rack.showing.services.tasks.titled or self._tasks.titled), None)

    def _title_of(self, task: "asyncio.Task[object]") -> str:
        unit = next((each.title for each in self._rack.showing.rack_mates() if task in each.services.tasks.titled), "")
        return f"{unit}: " * bool(unit) + f"{self._tasks.titled[task].removesuffix('…')}…"

    def _show_work(self) -> None:
        task = self._foremost_task()
        words, done, total = BackgroundWork(self._title_of(task)) if task else self._rack.showing.background_work()
        if words != self.work.text or self.cancel.isHidden() == bool(words):
            self.work.set_text(words)
            self._progress.setRange(0, total)
            self._progress.setValue(done)
            self._progress.setVisible(bool(words))
            self.cancel.setVisible(bool(words))

    def _cancel(self) -> None:
        if task := self._foremost_task():
            task.cancel()
        else:
            self._rack.showing.stop_background_work()
