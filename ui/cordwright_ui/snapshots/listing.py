"""The list of the library's snapshots."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QRectF, QSize, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QStyle, QStyledItemDelegate, QStyleOptionViewItem

from cordwright.library.snapshots.snapshot import Snapshot
from cordwright.library.snapshots.snapshot_folder import SavedSnapshot
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import tooltip
from cordwright_ui.widgets.theme import theme

_Index = QModelIndex | QPersistentModelIndex
_SECOND_LINE, _IS_UNDO = Qt.ItemDataRole.AccessibleDescriptionRole, Qt.ItemDataRole.UserRole


class _TwoLines(QStyledItemDelegate):
    def sizeHint(self, option: QStyleOptionViewItem, index: _Index) -> QSize:
        return QSize(0, theme.px(42))

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: _Index) -> None:
        area, is_selected = QRectF(option.rect), bool(option.state & QStyle.StateFlag.State_Selected)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        if is_selected:
            paint.box(painter, area.adjusted(0, 1, 0, -1), theme.accent, radius=5)
        text, dim = (theme.on_accent, theme.on_accent) if is_selected else (theme.text, theme.dim)
        words = area.adjusted(theme.px(8), theme.px(5), -theme.px(6), -theme.px(5))
        upper, lower = words.adjusted(0, 0, 0, -words.height() / 2), words.adjusted(0, words.height() / 2, 0, 0)
        if index.data(_IS_UNDO):
            upper.setLeft(upper.left() + theme.px(18))
            paint.glyph(painter, QRectF(words.topLeft(), upper.bottomLeft()).center(), "undo", dim, 11)
        paint.text(painter, upper, index.data(), text, paint.LEFT, theme.font if index.data(_IS_UNDO) else theme.bold)
        paint.text(painter, lower, index.data(_SECOND_LINE), dim, paint.LEFT, theme.small)


def _describe(item: QListWidgetItem, snapshot: Snapshot) -> None:
    item.setText(snapshot.name or "Untitled")
    units = ", ".join(each.entry.name or each.entry.model for each in snapshot.units)
    item.setData(_SECOND_LINE, f"{snapshot.when} · {units}")
    item.setData(_IS_UNDO, snapshot.is_undo)
    item.setToolTip(tooltip(f"{snapshot.name}\n{snapshot.note}".strip()))


class Listing(QListWidget):
    def __init__(self) -> None:
        super().__init__()
        self.snapshots: list[SavedSnapshot] = []
        self.setAccessibleName("Snapshots")
        self.setItemDelegate(_TwoLines(self))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)

    @property
    def selected(self) -> SavedSnapshot | None:
        return self.snapshots[self.currentRow()] if self.currentRow() >= 0 else None

    def offer(self, snapshots: Sequence[SavedSnapshot], wanted: Path | None) -> None:
        """It gives no signal. Without ``wanted``, the first is selected."""
        self.blockSignals(True)
        self.clear()
        self.snapshots = list(snapshots)
        for each in snapshots:
            _describe(QListWidgetItem(self), each.snapshot)
        self.setCurrentRow(next((row for row, each in enumerate(snapshots) if each.path == wanted), 0))
        self.blockSignals(False)

    def replace_selected(self, saved_snapshot: SavedSnapshot) -> None:
        self.snapshots[self.currentRow()] = saved_snapshot
        _describe(self.currentItem(), saved_snapshot.snapshot)

    def show_only(self, typed: str) -> None:
        for row, (_, snapshot) in enumerate(self.snapshots):
            text = f"{snapshot.name} {snapshot.note} {self.item(row).data(_SECOND_LINE)}".casefold()
            self.setRowHidden(row, not all(word in text for word in typed.casefold().split()))
