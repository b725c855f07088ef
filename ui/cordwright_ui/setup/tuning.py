"""The twelve user tunings, as cents from equal temperament for each key."""

import asyncio

from PySide6.QtCore import Qt
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QGridLayout

from cordwright import storage
from cordwright.devices.proteus2000 import memories, objects
from cordwright.devices.proteus2000.banks import TUNINGS
from cordwright.devices.proteus2000.protocol.tuning import KEYS, STEPS_IN_A_SEMITONE, Tuning, note_change
from cordwright.devices.proteus2000.tables.patterns import KEY_CENTS, TUNING
from cordwright.errors import CordwrightError
from cordwright.formats import scala
from cordwright.library.copies import keep_copy, overwrite
from cordwright.midi.notes import note_name
from cordwright.model.parameter import Address, Limits
from cordwright_ui.models.document import ValueBinding
from cordwright_ui.models.session import Session
from cordwright_ui.setup.page import DocumentPage
from cordwright_ui.widgets.basics import Button, Card, column, label
from cordwright_ui.widgets.binding import State
from cordwright_ui.widgets.controls import Slider
from cordwright_ui.widgets.dialogs import Role, ask, choose_files, choose_new_file
from cordwright_ui.widgets.keyboard import Keyboard, is_black
from cordwright_ui.widgets.lanes import Lane

_SEMITONE = 1000


class _KeyBinding(ValueBinding):
    def _work_out(self) -> State:
        key = self.address.part or 0
        return super()._work_out()._replace(limits=Limits(-key * _SEMITONE, (KEYS - key) * _SEMITONE - 1, 0))

    def parse(self, typed: str) -> int | None:
        try:
            return self.state.limits.clip(round(10 * float(typed.replace(",", ".").rstrip(" cents"))))
        except (ValueError, OverflowError):
            return None


class _Cents(Slider):
    def steps_per_pixel(self) -> float:
        return 2

    def share(self, value: int) -> float:
        return 0.5 + max(-0.5, min(0.5, value / _SEMITONE))

    def origin(self) -> float:
        return 0.5


class TuningPage(DocumentPage):
    noun, kinds, bank = "tuning", ("tuning",), TUNINGS

    def __init__(self, session: Session) -> None:
        super().__init__(session, objects.patch_of(Tuning.equal()))
        keys = [
            self.document.add(_KeyBinding(self.document, TUNING[KEY_CENTS], key, note_name(key))) for key in range(KEYS)
        ]
        self.lane, self.keyboard = Lane("Cents", keys, self._span, is_black), Keyboard(range(KEYS), 40)
        self.cells, grid = [_Cents(binding) for binding in keys], QGridLayout()
        grid.setSpacing(2)
        for key, cell in enumerate(self.cells):
            grid.addWidget(cell, key // 12 + 1, key % 12 + 1)
            grid.setColumnStretch(key % 12 + 1, 1)
        for place, name in enumerate(map(note_name, range(24, 36)), 1):
            grid.addWidget(label(name[:-1], "small"), 0, place, Qt.AlignmentFlag.AlignHCenter)
        for octave in range(11):
            grid.addWidget(label(note_name(12 * octave), "small"), octave + 1, 0)
        self._key = label(role="dim")
        tools = (
            self._key,
            None,
            Button(
                "Repeat Its Octave",
                self._repeat_octave,
                role="low",
                tip="Give every octave the tuning of the chosen key's",
            ),
            Button("Equal", lambda: self.document.edit(dict.fromkeys(self.document.values, 0), "Equal"), role="low"),
            self.button(
                "Import Scala…",
                self.import_scala,
                role="low",
                tip="A .scl file; choose its .kbm with it, if it has one",
            ),
            self.button("Export Scala…", self.export_scala, role="low"),
            self.button(
                "Send This Key",
                self.send_key,
                on_unit=True,
                role="low",
                tip="Retune just the chosen key in the unit's table",
            ),
        )
        graph = Card("Cents from equal temperament", column((self.lane, 1), self.keyboard, gap=2), *tools)
        self.assemble((column((graph, 1), Card("", grid), gap=4), 1), *self.slot_tools())
        self.slot.offer([(f"{number + 1} (User {number + 1})", number) for number in range(self.bank.size)])
        self.lane.picked.connect(self._choose)
        self.keyboard.pressed.connect(session.playing.player.note_on)
        self.keyboard.released.connect(session.playing.player.note_off)
        session.playing.played.connect(self.keyboard.light)
        session.playing.played.connect(lambda key, velocity: self._choose(key) if velocity else None)
        self._choose(60)

    def showEvent(self, event: QShowEvent) -> None:
        self.read_if_new()

    def _choose(self, key: int) -> None:
        self.lane.selected = key
        self.lane.update()
        self._key.setText(f"Chosen key: {note_name(key)}")

    def _span(self) -> tuple[int, int]:
        reach = max(_SEMITONE // 2, *map(abs, self.document.values.values()))
        return -reach, reach

    def _repeat_octave(self) -> None:
        first, values = min(self.lane.selected // 12 * 12, 108), self.document.values
        self.document.edit(
            {at: values[Address(KEY_CENTS, first + (at.part or 0) % 12)] for at in values}, "Repeat Octave"
        )

    @property
    def _tuning(self) -> Tuning:
        tuning = Tuning.decode(self.document.patch.data)
        assert tuning is not None
        return tuning

    async def _may_replace(self, question: str) -> bool:
        answers = {"Cancel": Role.RejectRole, "Replace": Role.DestructiveRole}
        return await ask(self, question, "What it replaces is kept among the safety copies.", answers) == "Replace"

    async def import_scala(self) -> None:
        paths = await choose_files(self, "Import Scala", self.folder, "Scala (*.scl *.kbm *.SCL *.KBM)")
        mappings = [path for path in paths if path.suffix.lower() == ".kbm"]
        if len(scales := [path for path in paths if path not in mappings]) != 1 or mappings[1:]:
            if paths:
                raise CordwrightError("Choose one .scl file, and with it one .kbm if it has one.")
            return
        pitches = scala.pitches(
            scala.read_scale(scales[0]), scala.read_mapping(mappings[0]) if mappings else scala.Mapping()
        )
        name = scales[0].stem.encode("ascii", "replace").decode()
        tuning = Tuning.equal(self._tuning.number).with_pitches(
            {key: objects.pitch_of(each) for key, each in pitches.items()}
        )
        self.document.replace(objects.patch_of(tuning._replace(name=name)), "Import Scala")
        if beyond := sum(not 0 <= each < KEYS for each in pitches.values()):
            self.session.notices.remarked.emit(
                f"{beyond} keys would lie beyond MIDI's range, and were set to its ends."
            )

    async def export_scala(self) -> None:
        tuning = self._tuning
        suggestion = self.folder / f"{storage.safe_file_name(tuning.name)}.scl"
        if path := await choose_new_file(self, "Export Scala", suggestion, "Scala (*.scl)"):
            mapping = path.with_suffix(".kbm")
            if await asyncio.to_thread(mapping.exists) and not await self._may_replace(f"Replace {mapping.name} too?"):
                return
            texts = scala.as_texts(tuning.name, [pitch / STEPS_IN_A_SEMITONE for pitch in tuning.pitches])
            for each, text in zip((path, mapping), texts, strict=True):
                await asyncio.to_thread(overwrite, each, text.encode())
            self.session.notices.remarked.emit(f"Saved {path}, and its .kbm beside it")

    async def send_key(self) -> None:
        client, key, number = self.session.connection.require(), self.lane.selected, self.number
        question = f"Replace {note_name(key)} in {self.place_name()}? That is not the tuning that is shown."
        if not self.is_of_the_chosen_slot and not await self._may_replace(question):
            return
        old, pitch = await self.unit.read(self.bank, number), self._tuning.pitches[key]
        await asyncio.to_thread(keep_copy, f"{client.model} slot {number:03} {old.name}", old.data)
        await memories.send_dump(client, note_change(client.identity.device, number, {key: pitch}))
        if abs((await memories.read_tuning(client, number)).pitches[key] - pitch) > STEPS_IN_A_SEMITONE // 64:
            raise CordwrightError(f"The {client.model} did not take a single-note change. Use Store instead.")
        self.session.notices.remarked.emit(f"{note_name(key)} is retuned in {self.place_name()}.")
