"""What differs between the edited and the stored sound, with a way back for each line."""

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QDialog, QHeaderView, QTreeWidget, QTreeWidgetItem, QWidget

from cordwright.devices.proteus2000.protocol.dump import PresetDump
from cordwright.devices.proteus2000.protocol.reading import preset_patch
from cordwright.tools.compare import Difference, differences
from cordwright_ui.editing.editor import Editor
from cordwright_ui.families.proteus2000.models.preset import PresetModel
from cordwright_ui.services.tasks import Tasks
from cordwright_ui.widgets.basics import Button, column, label, row
from cordwright_ui.widgets.lists import TextColourDelegate
from cordwright_ui.widgets.theme import theme

_REVERT_COLUMN, _MARGINS = 3, 60


class Differences(QDialog):
    def __init__(self, parent: QWidget, preset: PresetModel, editor: Editor, tasks: Tasks, *buttons: Button) -> None:
        super().__init__(parent)
        self._preset, self._editor = preset, editor
        self.lines: list[Difference] = []
        self.setWindowTitle("Differences")
        self.tree = QTreeWidget()
        self.tree.setAccessibleName("Differences from the stored sound")
        self.tree.setHeaderLabels(["Parameter", "Stored (B)", "Edited (A)", ""])
        self.tree.setItemDelegateForColumn(_REVERT_COLUMN, TextColourDelegate(self.tree, lambda _index: theme.accent))
        self.tree.setRootIsDecorated(False)
        self.tree.header().setStretchLastSection(True)
        self.tree.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.tree.clicked.connect(lambda index: self._revert(index.row()) if index.column() == _REVERT_COLUMN else None)
        self._count = label(role="dim")
        self._revert_chosen = Button("Revert Line", lambda: self._revert(self.tree.selectedIndexes()[0].row()))
        self.tree.itemSelectionChanged.connect(lambda: self._revert_chosen.setEnabled(bool(self.tree.selectedItems())))
        self.setLayout(column(self.tree, row(self._count, None, self._revert_chosen, *buttons), margin=8))
        self.resize(theme.px(720), theme.px(340))
        soon = tasks.throttled(0.05, self._fill)
        preset.changed.connect(soon)
        preset.status_changed.connect(soon)

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._fill()

    def _fill(self) -> None:
        if not self.isVisible():
            return
        stored, edited = (preset_patch(PresetDump(each)) for each in (self._preset.stored, self._preset.preset))
        # Only values that both have can be reverted one by one.
        self.lines = [
            line
            for line in differences(stored, edited, self._editor.instrument_name)
            if line.addresses and all(at in self._preset.stored and at in self._preset.preset for at in line.addresses)
        ]
        scrolled = self.tree.verticalScrollBar().value()
        self.tree.clear()
        for line in self.lines:
            QTreeWidgetItem(self.tree, [line.name, line.before, line.after, "Revert"])
        self.tree.verticalScrollBar().setValue(scrolled)
        self._widen_to_fit()
        self._revert_chosen.setEnabled(False)
        self._count.setText(
            f"Changes: {len(self.lines)}" if self.lines else "Nothing differs yet. Edits are listed here."
        )

    def _widen_to_fit(self) -> None:
        """No column is ever cut short. What the screen has no room for is scrolled to."""
        needed = sum(map(self.tree.sizeHintForColumn, range(self.tree.columnCount()))) + theme.px(_MARGINS)
        self.resize(max(self.width(), min(needed, self.screen().availableSize().width())), self.height())

    def _revert(self, place: int) -> None:
        line, stored = self.lines[place], self._preset.stored
        self._preset.edit({address: stored[address] for address in line.addresses}, f"Revert {line.name}")
        self._fill()
