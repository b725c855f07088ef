"""The Snapshots window: the library's snapshots at the left, and at the right one of them or the work on it."""

import asyncio
from collections.abc import Awaitable, Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QHideEvent
from PySide6.QtWidgets import QDialog, QSizePolicy, QStackedWidget, QWidget

from cordwright.errors import CordwrightError
from cordwright.library.snapshots import snapshot_folder
from cordwright.library.snapshots.snapshot import Snapshot
from cordwright.library.snapshots.snapshot_folder import SavedSnapshot
from cordwright_ui.rack.rack import Rack
from cordwright_ui.services.recent import last_folder
from cordwright_ui.services.services import Services
from cordwright_ui.services.settings import Settings
from cordwright_ui.snapshots import exporting
from cordwright_ui.snapshots.details import Details
from cordwright_ui.snapshots.job import Job
from cordwright_ui.snapshots.listing import Listing
from cordwright_ui.snapshots.recall_job import RecallJob
from cordwright_ui.snapshots.save_job import SaveJob
from cordwright_ui.widgets.basics import Button, Card, column, holding, label, row, search_field
from cordwright_ui.widgets.dialogs import Role, ask, choose_files
from cordwright_ui.widgets.theme import theme

_PAUSE_IN_TYPING, _ROOM_FOR_BOTH = 0.5, 1000
_INTRODUCTION = (
    "A snapshot holds what each unit needs to sound as it does now: its setup, its edit buffer and the user presets "
    "that it plays. Recall it when you reopen the song.\n\n"
    "Connect your units and press Save the Rack, or drop a snapshot's file here."
)


def _introduction() -> QWidget:
    title, words = label("No snapshots yet", "heard"), label(_INTRODUCTION, "dim", wrap=True)
    for each in (title, words):
        each.setAlignment(Qt.AlignmentFlag.AlignCenter)
    return holding(row(None, (column(None, title, words, None, gap=10), 3), None))


class SnapshotsDialog(QDialog):
    def __init__(self, parent: QWidget, services: Services, rack: Rack, history_changed: Callable[[], object]) -> None:
        super().__init__(parent)
        self._services, self._rack, self._history_changed = services, rack, history_changed
        self.job: Job | None = None
        self._unwritten: dict[Path, Snapshot] = {}
        """Names and notes that have been typed, and are not on the disk yet."""
        self._write_soon = services.tasks.throttled(_PAUSE_IN_TYPING, self._write_edits)
        self.setWindowTitle("Snapshots")
        self.setAcceptDrops(True)
        self.list, self.details, self._empty = Listing(), Details(), _introduction()
        self.search = search_field("Search names and notes")
        self.save = Button("Save the Rack", self._save, role="main", tip="Save a snapshot of how the rack sounds now")
        self.save.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Fixed)
        self.import_ = Button("Import…", partial(self._do, self._choose_files))
        self.problem, self.remark = label(role="warning", wrap=True), label(role="dim", wrap=True)
        self._side = Card("", column(row((self.save, 1), self.import_), self.search, (self.list, 1)))
        self._side.setFixedWidth(theme.px(270))
        self._pages = QStackedWidget()
        for page in (self._empty, self.details):
            self._pages.addWidget(page)
        self.setLayout(row(self._side, (column(self.problem, self.remark, (self._pages, 1)), 1), gap=10, margin=10))
        self.resize(QSize(theme.px(1120), theme.px(660)).boundedTo(parent.screen().availableSize()))
        self._connect_signals()
        self._tell()
        self._show_state()

    def _connect_signals(self) -> None:
        details = self.details
        self._rack.changed.connect(self._show_state)
        self.search.textChanged.connect(self.list.show_only)
        self.list.currentRowChanged.connect(self._show_selected)
        self.list.itemDoubleClicked.connect(details.recall.click)
        details.edited.connect(self._edited)
        details.recall.clicked.connect(lambda: self._recall(self._selected))
        details.delete.clicked.connect(lambda: self._do(self._delete))
        details.export.clicked.connect(lambda: self._do(partial(self._export, exporting.export_file)))
        details.export_midi.clicked.connect(lambda: self._do(partial(self._export, exporting.export_midi)))

    @property
    def _selected(self) -> SavedSnapshot:
        assert self.list.selected
        return self.list.selected

    def _tell(self, problems: Sequence[str] = (), remark: str = "") -> None:
        for words, text in ((self.problem, "\n".join(problems[:3])), (self.remark, remark)):
            words.setText(text)
            words.setVisible(bool(text))

    def _do(self, work: Callable[[], Awaitable[None]]) -> None:
        """Its error shows here, as the main window's notices are behind this one."""

        async def attempt() -> None:
            try:
                await work()
            except CordwrightError as error:
                self._tell([str(error)])

        self._tell()
        self._services.tasks.spawn(attempt())

    def _show_state(self) -> None:
        self._side.setEnabled(self.job is None)
        self._side.setVisible(self.job is None or self.width() >= theme.px(_ROOM_FOR_BOTH))
        self.save.setEnabled(bool(self._rack.members))
        self._pages.setCurrentWidget(self.job or (self.details if self.list.selected else self._empty))

    def _show_selected(self) -> None:
        if self.list.selected:
            self.details.show_snapshot(self.list.selected.snapshot)
        self._show_state()

    def open_with(self, paths: Sequence[Path] = ()) -> None:
        """Those files are imported. The library is read afresh, as the command line may have added to it."""
        self.show()
        self.raise_()
        self.activateWindow()
        self._do(partial(self._import, paths))

    async def _reload(self, wanted: Path | None = None, problems: Sequence[str] = ()) -> None:
        self._write_edits()
        found, unreadable = await asyncio.to_thread(snapshot_folder.listed)
        found = [SavedSnapshot(path, self._unwritten.get(path, snapshot)) for path, snapshot in found]
        self.search.clear()
        self.list.offer(found, wanted or (self.list.selected.path if self.list.selected else None))
        self._show_selected()
        if problems or unreadable:
            self._tell([*problems, *unreadable])

    def _edited(self) -> None:
        path, snapshot = self._selected
        name = " ".join(self.details.name.text().split())
        self._unwritten[path] = snapshot = snapshot._replace(name=name, note=self.details.note.toPlainText())
        self.list.replace_selected(SavedSnapshot(path, snapshot))
        self._write_soon()

    def _write_edits(self) -> None:
        try:
            for path, snapshot in list(self._unwritten.items()):
                snapshot_folder.put(path, snapshot)
                del self._unwritten[path]
        except CordwrightError as error:
            self._tell([f"The name and the note are not saved yet. {error}"])

    async def _choose_files(self) -> None:
        folder = last_folder(self._services.settings)
        await self._import(await choose_files(self, "Import Snapshots", folder, exporting.FILES))

    async def _import(self, paths: Sequence[Path]) -> None:
        last, problems = None, []
        for path in paths:
            try:
                last = (await asyncio.to_thread(snapshot_folder.add_file, path)).path
            except CordwrightError as error:
                problems.append(str(error))
        if last and self.job and not self.job.is_running:
            self._use_job(None)
        await self._reload(last, problems)

    async def _export(self, export: Callable[[QWidget, Settings, Snapshot], Awaitable[Path | None]]) -> None:
        if path := await export(self, self._services.settings, self._selected.snapshot):
            self._tell(remark=f"Saved in {path}")

    async def _delete(self) -> None:
        path, snapshot = self._selected
        detail = f"Its file is moved to {snapshot_folder.deleted_folder()}, from where you can import it again."
        answers = {"Cancel": Role.RejectRole, "Delete": Role.DestructiveRole}
        if await ask(self, f'Delete the snapshot "{snapshot.name}"?', detail, answers) == "Delete":
            self._write_edits()
            await asyncio.to_thread(snapshot_folder.delete, path)
            self._unwritten.pop(path, None)
            await self._reload()

    def _use_job(self, job: Job | None) -> None:
        if self.job:
            self._pages.removeWidget(self.job)
            self.job.deleteLater()
        self.job = job
        if job:
            self._tell()
            self._pages.addWidget(job)
            job.left.connect(partial(self._use_job, None))
        self._show_state()
        (job or self.list).setFocus()

    def _save(self) -> None:
        async def show_saved(saved_snapshot: SavedSnapshot, is_whole: bool) -> None:
            await self._reload(saved_snapshot.path)
            if is_whole and self.job is job:
                self._use_job(None)
                self.details.name.setFocus()
                self.details.name.selectAll()

        job = SaveJob(self._services.tasks, self._rack.members)
        job.saved.connect(lambda saved_snapshot, is_whole: self._do(partial(show_saved, saved_snapshot, is_whole)))
        self._use_job(job)

    def _recall(self, saved_snapshot: SavedSnapshot) -> None:
        job = RecallJob(self._services.tasks, self._rack, saved_snapshot.snapshot)
        job.rack_changed.connect(partial(self._recall, saved_snapshot))
        job.ended.connect(lambda: self._do(self._reload))
        job.undo_wanted.connect(self._recall)
        job.ended.connect(self._history_changed)
        self._use_job(job)

    def reject(self) -> None:
        """Escape stops the work, then goes back, and only then closes."""
        if self.job:
            self.job.stop_or_leave()
        else:
            super().reject()

    def closeEvent(self, event: QCloseEvent) -> None:
        """Work that is running is stopped instead, so that its outcome can be read."""
        if self.job and not self.job.is_running:
            self._use_job(None)
        super().closeEvent(event)

    def hideEvent(self, event: QHideEvent) -> None:
        self._write_edits()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        event.setDropAction(Qt.DropAction.CopyAction)  # or a file manager would delete its file
        event.accept()
        self.open_with([Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()])
