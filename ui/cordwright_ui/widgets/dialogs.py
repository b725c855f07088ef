"""Dialogs that are awaited. ``exec()`` would stall every other task while one is open."""

import asyncio
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QFileDialog, QMessageBox, QPushButton, QWidget

from cordwright_ui.widgets.basics import column, label, row

Role = QMessageBox.ButtonRole


class Question(QDialog):
    def __init__(self, parent: QWidget, title: str, verb: str, words: str, *fields: QWidget) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        cancel, go = QPushButton("Cancel"), QPushButton(verb)
        self.setLayout(column(label(words), *fields, row(None, cancel, go), gap=10, margin=14))
        self.go = go
        go.setDefault(True)
        go.clicked.connect(self.accept)
        cancel.clicked.connect(self.reject)


async def run_dialog(dialog: QDialog) -> bool:
    """True if it was accepted. The dialog can still be read until the caller next awaits."""
    finished = asyncio.Event()
    dialog.finished.connect(lambda _result: finished.set())
    dialog.open()
    try:
        await finished.wait()
    finally:
        dialog.hide()
        dialog.deleteLater()
    return dialog.result() == QDialog.DialogCode.Accepted


async def ask(parent: QWidget, question: str, detail: str, answers: dict[str, Role]) -> str:
    """The first answer is the default, and Escape gives the one that rejects."""
    box = QMessageBox(parent)
    box.setWindowTitle("Cordwright")
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{question}\n\n{detail}")
    buttons = {answer: box.addButton(answer, role) for answer, role in answers.items()}
    escape = next((answer for answer, role in answers.items() if role == Role.RejectRole), [*answers][-1])
    box.setDefaultButton(next(iter(buttons.values())))
    box.setEscapeButton(buttons[escape])
    await run_dialog(box)
    return next((answer for answer, button in buttons.items() if button is box.clickedButton()), escape)


async def choose_files(parent: QWidget, title: str, folder: Path, kinds: str) -> list[Path]:
    dialog = QFileDialog(parent, title, str(folder), f"{kinds};;All files (*)")
    dialog.setFileMode(QFileDialog.FileMode.ExistingFiles)
    return [Path(name) for name in dialog.selectedFiles()] if await run_dialog(dialog) else []


async def choose_new_file(parent: QWidget, title: str, suggestion: Path, kinds: str) -> Path | None:
    dialog = QFileDialog(parent, title, str(suggestion.parent), kinds)
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suggestion.suffix)
    dialog.selectFile(suggestion.name)
    return Path(dialog.selectedFiles()[0]) if await run_dialog(dialog) else None


async def choose_folder(parent: QWidget, title: str, start: Path) -> Path | None:
    dialog = QFileDialog(parent, title, str(start))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    return Path(dialog.selectedFiles()[0]) if await run_dialog(dialog) else None


async def may_replace(parent: QWidget, path: Path, count: int) -> bool:
    """For a file that holds ``count`` sounds, and is about to hold one."""
    detail = "All of them would be replaced by this one. The old file would be kept among the safety copies."
    answers = {"Cancel": Role.RejectRole, "Replace All": Role.DestructiveRole}
    return count < 2 or await ask(parent, f"{path.name} holds {count} sounds.", detail, answers) != "Cancel"
