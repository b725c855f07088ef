"""Unit > Record a Dump."""

import asyncio
import contextlib
from collections.abc import AsyncIterator, Callable, Coroutine
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QCheckBox, QDialog, QListWidget, QProgressBar, QPushButton, QWidget

from cordwright import storage
from cordwright.errors import CordwrightError
from cordwright.library.copies import overwrite
from cordwright.library.recording import (
    QUIET_TIME,
    RecordedSoFar,
    Recorder,
    dated_name,
    keep_recording,
    listening_route,
)
from cordwright.midi.link import Link
from cordwright_ui.rack.connection import Connection, State
from cordwright_ui.rack.inputs import Inputs
from cordwright_ui.services.recent import last_folder, remember_file
from cordwright_ui.services.services import Services
from cordwright_ui.widgets.basics import Combo, column, label, row
from cordwright_ui.widgets.dialogs import choose_new_file, run_dialog
from cordwright_ui.widgets.lists import TextColourDelegate
from cordwright_ui.widgets.theme import theme

_ADVICE = "Press Record, and then start the dump at the unit's own panel. Cordwright asks the unit nothing meanwhile."
_GIVES_UP = "Recording also ends the search for the unit that does not answer. Connect again afterwards."
_NO_INPUT = "No MIDI input is chosen. Plug your interface in and open this again, or type a tcp:// address."


class RecordDialog(QDialog):
    def __init__(
        self,
        parent: QWidget,
        services: Services,
        connection: Connection,
        inputs: Inputs,
        show_files: Callable[[list[Path]], object],
    ) -> None:
        super().__init__(parent)
        self._services, self._show_files = services, show_files
        self._connection, self._inputs = connection, inputs
        self._recorder, self._is_recording = Recorder(), False
        self._saved: Path | None = None
        self._work: asyncio.Task[Any] | None = None
        self.setWindowTitle("Record a Dump")
        self.input, self.ends_itself = Combo("MIDI input"), QCheckBox(f"Stop after {QUIET_TIME:.0f} seconds of silence")
        self.status, self.outcome = label("Nothing has been recorded yet.", "title", wrap=True), label(wrap=True)
        self.problem, self.findings = label(role="error", wrap=True), QListWidget()
        self._progress = QProgressBar(minimum=0, maximum=0, textVisible=False)
        self.record, self.save, self.open_it, self._close = map(
            QPushButton, ("Record", "Save As…", "Open in the Librarian", "Close")
        )
        is_searching = connection.state in (State.LOST, State.CONNECTING)
        self.setLayout(
            column(
                label(_ADVICE + f" {_GIVES_UP}" * is_searching, "dim", wrap=True),
                row(label("MIDI input"), (self.input, 1), gap=8), self.ends_itself,
                self.status, self._progress, (self.findings, 1), self.outcome, self.problem,
                row(self.record, None, self._close, self.save, self.open_it), gap=10, margin=14,
            )
        )  # fmt: skip
        self.resize(theme.px(560), theme.px(360))
        self.findings.setAccessibleName("Problems")
        self.findings.setItemDelegate(TextColourDelegate(self.findings, lambda _index: theme.warning))
        self.findings.setWordWrap(True)
        self.findings.setSelectionMode(QListWidget.SelectionMode.NoSelection)
        self.ends_itself.setChecked(True)
        self.ends_itself.toggled.connect(self._set_quiet_time)
        self.record.clicked.connect(self._record_or_stop)
        self.save.clicked.connect(lambda: self._attempt(self._save()))
        self.open_it.clicked.connect(self.accept)
        self._close.clicked.connect(self.reject)
        inputs.listed.connect(self._offer_inputs)
        self._offer_inputs()
        self._show_buttons()

    def _offer_inputs(self) -> None:
        connection = self._connection
        self._units_input = connection.route.input if connection.route else ""
        self.input.setEditable(True)
        typed = self.input.currentText()
        self.input.offer([(name, name) for name in self._inputs.choices(self._units_input)])
        if typed:
            self.input.setCurrentText(typed)

    async def run(self) -> None:
        try:
            await run_dialog(self)
        finally:
            if self._work:
                self._work.cancel()
            self._keep_unsaved()
        if self._saved and self.result() == QDialog.DialogCode.Accepted:
            self._show_files([self._saved])

    def _keep_unsaved(self) -> None:
        """Not in a thread, since the program may be quitting."""
        if (data := self._recorder.data) and not self._saved:
            self._offer(data)

    def _offer(self, data: bytes) -> None:
        notices, topic = self._services.notices, f"recording {hash(data)}"
        try:
            path = keep_recording(data)
        except storage.FileError as error:
            again = {"Try Again": partial(self._offer, data)}
            notices.post(topic, f"The recorded dump is not in any file yet. {error}", "error", again)
        else:
            show = {"Open in the Librarian": partial(self._show_files, [path])}
            notices.post(topic, f"The recorded dump was not saved, so it is kept as {path}", "warning", show)

    def reject(self) -> None:
        """Escape stops a recording, so that what has come can still be saved."""
        if self._is_recording and self._recorder.data:
            self._recorder.stop()
        else:
            super().reject()

    def _attempt(self, work: Coroutine[Any, Any, None]) -> None:
        async def guarded() -> None:
            try:
                await work
            except CordwrightError as error:
                self.problem.setText(str(error))
            self._is_recording = False
            self._show_buttons()

        self.problem.clear()
        self._work = self._services.tasks.spawn(guarded())
        self._show_buttons()

    def _show_buttons(self) -> None:
        is_recording, has_data = self._is_recording, bool(self._recorder.data) and not self._is_recording
        self.record.setText("Stop" if is_recording else "Record Another" if has_data else "Record")
        self.input.setEnabled(not is_recording)
        self._progress.setVisible(is_recording)
        for line in (self.outcome, self.problem):
            line.setVisible(bool(line.text()))
        self.save.setEnabled(has_data)
        self.open_it.setEnabled(bool(self._saved and self._recorder.arrived.patches))
        likeliest = next(each for each in (self.open_it, self.save, self.record) if each.isEnabled())
        likeliest.setDefault(True)
        likeliest.setFocus()

    def _set_quiet_time(self) -> None:
        self._recorder.quiet = QUIET_TIME if self.ends_itself.isChecked() else None

    def _record_or_stop(self) -> None:
        if self._is_recording:
            self._recorder.stop()
            return
        self._keep_unsaved()
        self._recorder, self._saved, self._is_recording = Recorder(), None, True
        self._set_quiet_time()
        self.findings.clear()
        self.outcome.clear()
        self.status.setText("Nothing has been recorded yet.")
        self._attempt(self._record(self.input.currentText().strip()))

    @contextlib.asynccontextmanager
    async def _link(self, name: str) -> AsyncIterator[Link]:
        connection = self._connection
        if not name:
            raise CordwrightError(_NO_INPUT)
        if (unit := connection.online_unit) and name == self._units_input:
            yield unit.link
            return
        if not connection.online_unit:
            await connection.close()  # its search would hold the port, and send requests into the dump
        async with connection.connector.link(listening_route(name)) as link:
            yield link

    async def _record(self, name: str) -> None:
        recorder = self._recorder
        async with self._link(name) as link:
            self.status.setText("Waiting for another transfer to finish…")
            ending = await recorder.run(link, self._show_arrived)
        self.status.setText(recorder.arrived.in_words() if recorder.data else "Nothing has been recorded yet.")
        self._list(recorder.problems(ending, link.name))
        if recorder.data:
            path = await asyncio.to_thread(keep_recording, recorder.data)
            self.outcome.setText(f"Save it where you will find it. Until then it is kept in {path.parent}")

    def _show_arrived(self, arrived: RecordedSoFar) -> None:
        self.status.setText(arrived.in_words() if arrived.size else "Listening. Start the dump at the unit now.")
        self._list(list(dict.fromkeys(arrived.damage)))

    def _list(self, problems: list[str]) -> None:
        self.findings.clear()
        self.findings.addItems(problems)

    async def _save(self) -> None:
        settings = self._services.settings
        if path := await choose_new_file(self, "Save the Dump", last_folder(settings) / dated_name(), "SysEx (*.syx)"):
            await asyncio.to_thread(overwrite, path, self._recorder.data)
            self._saved = path
            remember_file(settings, path)
            self.outcome.setText(f"Saved as {path}")
