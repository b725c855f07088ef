"""Asking a DP/4 where it keeps its parameters.

    async with live.paused():  # if there is a LiveEdits
        report = await learn(client, library.safety, on_progress=show)

Rules:
- The caller has the user's yes, after ``CAUTION``.
- A copy of the edit buffer is kept, and the footprint declared, before the first change. No slot is written.
- Each algorithm goes to ``layout_store`` as soon as it is learnt, so a cancel loses only the one in hand.
- To cancel, cancel the task and wait for it. However it ends, the edit buffer is put back first.
- If that fails it raises ``NotPutBackError``, even after a cancel, which says what differs and where the copy is.
"""

import asyncio
from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial

from cordwright.devices.dp4 import layout_store
from cordwright.devices.dp4.algorithm_layout import StuckError, learn_layout
from cordwright.devices.dp4.algorithms import CATEGORIES, SECOND_HALVES, algorithm
from cordwright.devices.dp4.borrowed_buffer import borrow
from cordwright.devices.dp4.buffer_restorer import LONGEST_GAP, BufferRestorer
from cordwright.devices.dp4.client import Client
from cordwright.devices.dp4.firmware import Firmware
from cordwright.devices.dp4.layout import Layout
from cordwright.devices.dp4.preset import UNIT_LETTERS, Preset
from cordwright.devices.dp4.verified_buffer import VerifiedBuffer
from cordwright.midi.errors import CorruptDataError
from cordwright.model.banks import SafetyCopies

CAUTION = (
    "Turn your monitors down first, and leave the unit's panel alone: each parameter is changed for a moment. "
    "No slot is written. A copy of the edit buffer is kept, and the buffer is put back as it was."
)
CAUTION_FOR_ALL = f"{CAUTION} Every algorithm is loaded in turn, and one of them makes a tone of its own."
SECONDS_EACH = 15
"""About how long one algorithm takes."""
OnProgress = Callable[[float, str], None]
"""It is given the share that is done, from 0 to 1, and what is being done in words."""
_SECOND_HALF_OF = {first: second for second, first in SECOND_HALVES.items()}
_VOCODER = range(32, 36)
_NO_ROOM = "Cordwright could not be sure of putting back the units that it needs. Try with another preset."
_MOST_CHOICES = 3


@dataclass
class Report:
    firmware: Firmware
    learnt: list[Layout] = field(default_factory=list)
    left_out: dict[int, str] = field(default_factory=dict)
    """Why, by the algorithm's number."""

    @property
    def summary(self) -> str:
        count = len(self.learnt)
        if not count and not self.left_out:
            return "There was nothing new to learn."
        learnt = f"Learnt {count} algorithm{'s' * (count != 1)} for {self.firmware.title}"
        return f"{learnt}{f', and left out {len(self.left_out)}' * bool(self.left_out)}. The edit buffer is as it was."

    def lines(self) -> list[str]:
        """What goes with the summary: each algorithm, what stays "?" in it, and what was left out."""
        lines = []
        for layout in self.learnt:
            listed = layout.algorithm
            lines.append(f"{listed.title}: {len(layout.places)} of {len(layout.parameters)} parameters found.")
            for number, kind in layout.unplaced.items():
                lines.append(f'  {listed.parameters[number - 1].title} stays "?": it {kind.reason}.')
        for why in dict.fromkeys(self.left_out.values()):
            names = ", ".join(algorithm(number).title for number, each in self.left_out.items() if each == why)
            lines.append(f"Left out: {names}. {why}")
        return lines


def to_learn(firmware: Firmware, buffer: Preset, *, everything: bool = False, again: bool = False) -> list[int]:
    """The numbers of the algorithms that ``learn`` is for, so that the question can name or count them."""
    known = {} if again else layout_store.for_firmware(firmware).known
    return [
        each for each in dict.fromkeys([*buffer.algorithms, *(CATEGORIES if everything else ())]) if each not in known
    ]


async def learn(
    client: Client,
    copies: SafetyCopies,
    *,
    everything: bool = False,
    again: bool = False,
    on_progress: OnProgress = lambda _share, _words: None,
) -> Report:
    """The edit buffer's algorithms or, with ``everything``, all. Those that are known are asked only ``again``."""
    progress = _Progress(on_progress)
    verified = await VerifiedBuffer.begin(client, progress.tell)
    preset, report = verified.preset, Report(client.system_version)
    if not (wanted := to_learn(report.firmware, preset, everything=everything, again=again)):
        return report
    await asyncio.to_thread(layout_store.keep, report.firmware)
    others = [number for number in wanted if number not in preset.algorithms]
    # A unit that is to hold other algorithms must be known byte for byte, whatever has been learnt before.
    units = [0, 1, 2, 3] if others else [preset.algorithms.index(number) for number in wanted]
    progress.steps = len(units) + len(others)
    async with borrow(verified, copies, units) as borrowed:
        learning_run = _LearningRun(borrowed.restorer, report, progress)
        for unit in units:
            await learning_run.learn_layout(unit)
        await learning_run.load_and_study(others)
    return report


@dataclass
class _Progress:
    on_progress: OnProgress
    steps: int = 1
    done: int = 0
    share: float = 0.0

    def tell(self, words: str) -> None:
        self.on_progress(self.share, words)

    def at(self, unit: int, number: int, parameters: int) -> None:
        listed = algorithm(number)
        part = min(1, parameters / (len(listed.parameters) + LONGEST_GAP + 1))
        self.share = max(self.share, (self.done + part) / self.steps)
        self.tell(f"Learning {listed.title} on unit {UNIT_LETTERS[unit]}")


class _LearningRun:
    def __init__(self, restorer: BufferRestorer, report: Report, progress: _Progress) -> None:
        self._restorer, self._verified, self._report, self._progress = restorer, restorer.verified, report, progress

    async def learn_layout(self, unit: int) -> None:
        number, report = self._verified.preset.algorithms[unit], self._report
        layout = await learn_layout(self._restorer, unit, partial(self._progress.at, unit, number))
        self._progress.done += 1
        if not layout.places and number not in SECOND_HALVES:
            report.left_out[number] = "The unit showed the place of none of its parameters."
        elif number not in (each.number for each in report.learnt):
            await asyncio.to_thread(layout_store.keep, report.firmware, layout)
            report.learnt.append(layout)

    async def load_and_study(self, numbers: list[int]) -> None:
        held = self._verified.preset.algorithms
        spare = [unit for unit in (2, 0, 3, 1) if self._restorer.can_rebuild(unit) and held[unit] not in _VOCODER]
        pairs = [unit for unit in spare if unit % 2 == 0 and unit + 1 in spare]
        singles = pairs or [unit for unit in spare if held[unit | 1] not in SECOND_HALVES]
        for first in dict.fromkeys(SECOND_HALVES.get(number, number) for number in numbers):
            halves = [first, *([_SECOND_HALF_OF[first]] if first in _SECOND_HALF_OF else [])]
            units = pairs * (len(spare) == len(held)) if first in _VOCODER else pairs if halves[1:] else singles
            why = await self._load(units[0], halves) if units else _NO_ROOM
            for place, number in enumerate(halves):
                if why and number in numbers:
                    self._report.left_out[number] = why
                    self._progress.done += 1
                elif number in numbers:
                    await self.learn_layout(units[0] + place)

    async def _load(self, unit: int, halves: list[int]) -> str:
        """Returns why not, if it cannot be loaded."""
        results: list[int | None] = []
        while results.count(result := await self._restorer.choose(unit, halves[0])) < _MOST_CHOICES - 1:
            if list(self._verified.preset.algorithms[unit : unit + len(halves)]) == halves:
                return ""
            if result is None:
                return "The unit refuses to load it by its number. Choose it at the unit, and learn the edit buffer."
            if len(results) > 3 * _MOST_CHOICES:
                raise CorruptDataError(self._verified.client.link.name)
            results.append(result)
        raise StuckError(
            f"Learning stopped, because the {self._verified.client.title} loads another algorithm than the one that "
            "is asked for. Choose each at the unit, and learn the edit buffer."
        )
