"""What a drop on a place does, or why it cannot."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QDropEvent

from cordwright_ui.librarian.dragging import DraggedRows, paths_in
from cordwright_ui.places.librarian import Librarian
from cordwright_ui.places.place import DropPosition, Place
from cordwright_ui.services.tasks import FAILURE

_MOST_CHECKED = 2048
_HERE_ALREADY = "They are here already."


def _take(event: QDropEvent) -> None:
    event.setDropAction(Qt.DropAction.CopyAction)  # or a file manager would delete its file
    event.accept()


def accept_drop(librarian: Librarian, event: QDropEvent, target: Place, landing: DropPosition) -> None:
    """Within a place a drag moves, unless Ctrl is down. Between two it copies, unless Shift is."""
    data, keys = event.mimeData(), event.modifiers()
    if isinstance(data, DraggedRows):
        copy = (
            keys & Qt.KeyboardModifier.ControlModifier
            if data.place is target
            else not keys & Qt.KeyboardModifier.ShiftModifier
        )
        work = librarian.drop(data.place, data.rows, target, landing, copy=bool(copy))
    else:
        work = librarian.drop_paths(paths_in(data), target, landing)
    librarian.services.tasks.spawn(work, "Fetching the sounds")
    _take(event)


def refusal(librarian: Librarian, event: QDropEvent, target: Place) -> str:
    data = event.mimeData()
    if not isinstance(data, DraggedRows):
        return target.refusal([]) if paths_in(data) else "Only sounds and files can be dropped here."
    if target is librarian.trash:
        is_ours = data.place is not target and all(data.place.cards[row].id for row in data.rows)
        return "" if is_ours else "Only the library's own sounds go to the Trash."
    if data.place is target and not target.is_ordered:
        return _HERE_ALREADY
    return target.refusal([data.place.item(row) for row in data.rows[:_MOST_CHECKED]])


def is_worth_telling(why_not: str) -> bool:
    """Qt delivers no drop that was declined, so such a one is accepted, and then answered with the reason."""
    return why_not not in ("", _HERE_ALREADY)


def refuse_drop(librarian: Librarian, event: QDropEvent, why_not: str) -> None:
    if is_worth_telling(why_not):
        librarian.services.notices.post(FAILURE, why_not, "warning")
    _take(event)  # or the window would open a dropped file
