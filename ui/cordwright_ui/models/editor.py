"""A family's preset editor, as the tools that find and make sounds see it."""

from collections.abc import Callable
from dataclasses import dataclass, field

from PySide6.QtGui import QUndoStack

from cordwright.events import Event
from cordwright.model.patch import Patch


@dataclass
class Editor:
    family: str
    history: QUndoStack
    patch: Callable[[], Patch]
    """The edited preset."""
    replace: Callable[[Patch, str, object], object]
    """Takes a preset, the words for Undo, and a gesture: changes with the same one are one step. The unit follows."""
    instrument_name: Callable[[int, int], str | None]
    """By ROM or sound set, and number; None if it is not known."""
    changed: Event[()] = field(default_factory=Event)
