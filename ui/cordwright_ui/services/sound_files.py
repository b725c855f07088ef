"""Asking for files of sounds."""

from pathlib import Path

from PySide6.QtWidgets import QWidget

from cordwright_ui.services.recent import last_folder
from cordwright_ui.services.settings import Settings
from cordwright_ui.widgets.dialogs import choose_files


async def choose_sounds(parent: QWidget, settings: Settings, title: str) -> list[Path]:
    kinds = "Sounds (*.syx *.SYX *.mid *.MID *.zip *.txt)"
    return await choose_files(parent, title, last_folder(settings), kinds)
