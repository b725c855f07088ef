"""The arpeggiator, the preset's general settings, and what each controller moves."""

from functools import partial

from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QFontMetrics, QMouseEvent, QPaintEvent
from PySide6.QtWidgets import QGridLayout, QSizePolicy, QWidget

from cordwright.devices.proteus2000.tables.cords import CONTROLLER_SOURCES, FIRST_CORD_AMOUNT
from cordwright.devices.proteus2000.tables.preset import CONTROLLER_IDS
from cordwright_ui.editor.catalogue import catalogue_selector
from cordwright_ui.models.cords import CordModel
from cordwright_ui.models.session import Session
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Card, Well, column, label, row, tooltip
from cordwright_ui.widgets.binding import State
from cordwright_ui.widgets.controls import Knob, Selector, Toggle, knob_row
from cordwright_ui.widgets.cord import Cord
from cordwright_ui.widgets.pages import LazyView
from cordwright_ui.widgets.theme import theme

_LINE = 14


def _moved_by(model: CordModel, cord: Cord) -> str:
    aimed_at = [each for each in model.connected() if each.number == cord.destination - FIRST_CORD_AMOUNT]
    return f"Depth of {model.end_names(aimed_at[0])[0]}" if aimed_at else model.end_names(cord)[1]


def _hide_if_absent(cell: QWidget, state: State) -> None:
    if not state.present or cell.parentWidget():  # showing it before it has a parent would open a window
        cell.setVisible(state.present)


class Assignments(QWidget):
    """What one controller moves. A click leads to the cords."""

    def __init__(self, session: Session, letter: str) -> None:
        super().__init__()
        self._session, self._source = session, CONTROLLER_SOURCES[letter]
        self.lines: dict[str, list[tuple[int | None, int]]] = {}
        """For each thing moved, the layers and numbers of the cords that move it."""
        self.setAccessibleName(f"What controller {letter} moves")
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)

    def minimumSizeHint(self) -> QSize:
        return QSize(theme.px(90), theme.px(3 * _LINE))

    def refresh(self) -> None:
        self.lines = {}
        for layer, model in self._session.cords.of.items():
            if layer is None or self._session.layers.each[layer].has_instrument:
                for cord in model.effective():
                    if cord.source == self._source:
                        self.lines.setdefault(_moved_by(model, cord), []).append((layer, cord.number))
        words = "\n".join(f"{name} {self._layers_of(name)}" for name in self.lines)
        self.setToolTip(tooltip(words))
        self.setAccessibleDescription(words)
        self.setCursor(Qt.CursorShape.PointingHandCursor if self.lines else Qt.CursorShape.ArrowCursor)
        self.update()

    def _layers_of(self, name: str) -> str:
        return "".join(sorted({str(layer + 1) for layer, _ in self.lines[name] if layer is not None}))

    def _visible(self) -> tuple[list[str], float]:
        room, names = max(1, self.height() // theme.px(_LINE)), list(self.lines)
        shown = names if len(names) <= room else [*names[: room - 1], f"and {len(names) - room + 1} more"]
        return shown, (self.height() - max(1, len(shown)) * theme.px(_LINE)) / 2

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if self.lines:
            line = int((event.position().y() - self._visible()[1]) // theme.px(_LINE))
            cords = list(self.lines.values())[max(0, min(len(self.lines) - 1, line))]
            layer = cords[0][0]
            self._session.bind.modulation_wanted.emit(layer, {number for each, number in cords if each == layer})

    def paintEvent(self, event: QPaintEvent) -> None:
        shown, top = self._visible()
        with paint.painting(self) as painter:
            for line, name in enumerate(shown or ["Moves nothing"]):
                place = QRectF(0, top + line * theme.px(_LINE), self.width() - theme.px(6), theme.px(_LINE))
                digits, metrics = self._layers_of(name) if name in self.lines else "", QFontMetrics(theme.small)
                place.setWidth(min(place.width() - theme.px(10 * len(digits) + 4), metrics.horizontalAdvance(name) + 1))
                colour = theme.text if name in self.lines else theme.dim
                paint.text(painter, place, name, colour, paint.LEFT, theme.small)
                for index, digit in enumerate(digits):
                    spot = QRectF(place.right() + theme.px(4 + 10 * index), place.top(), theme.px(9), place.height())
                    paint.box(painter, spot.adjusted(0, 1, 0, -1), theme.part(int(digit) - 1), radius=2)
                    paint.text(painter, spot, digit, theme.on_accent, font=theme.small)


class PerformancePage(LazyView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session, self._bind = session, session.bind
        self.assignments = {letter: Assignments(session, letter) for letter in CONTROLLER_IDS}
        general = column(
            Selector(self._bind(923), None),
            Selector(self._bind(930), None),
            catalogue_selector(session, 928, label=None),
            gap=3,
        )
        self.setLayout(row((column((self._arpeggiator(), 1), Card("Preset", general)), 3), (self._controllers(), 7)))
        session.preset.changed.connect(self.refresh)

    def fill(self) -> None:
        for each in self.assignments.values():
            each.refresh()

    def _arpeggiator(self) -> Card:
        bind, choices = self._bind, QGridLayout()
        choices.setSpacing(3)
        labels = {1026: None, 1028: "Note", 1033: None, 1041: "Speed", 1034: None, 1035: None, 1043: None, 1036: None}
        for place, (id, words) in enumerate(labels.items()):
            choices.addWidget(Selector(bind(id), words, 154), *divmod(place, 2))
        knobs = knob_row(*(Knob(bind(id), {1031: "Extend"}.get(id)) for id in (1029, 1030, 1031, 1032, 1039, 1040)))
        switches = row(Toggle(bind(1037)), Toggle(bind(1038)), gap=3)
        body = column(catalogue_selector(self._session, 1027, label=None), choices, (knobs, 1), switches, gap=3)
        return Card("Arpeggiator", body, None, Toggle(bind(1025), "On"))

    def _controllers(self) -> Card:
        grid = QGridLayout()
        grid.setSpacing(4)
        for place, (letter, id) in enumerate(CONTROLLER_IDS.items()):
            binding = self._bind(id)
            cell = Well(row((Knob(binding), 1), (self.assignments[letter], 2), gap=0))
            grid.addWidget(cell, *divmod(place, 4))
            grid.setColumnStretch(place % 4, 1)
            binding.watch(partial(_hide_if_absent, cell))
        return Card("Controllers", grid, None, label("Where each starts, and what it moves in which layers", "small"))
