"""How the user likes the window: theme, zoom, size, and which parts are folded away."""

from PySide6.QtCore import QByteArray, QSize
from PySide6.QtWidgets import QWidget

from cordwright_ui.services.settings import Settings
from cordwright_ui.widgets.theme import ZOOMS, theme

_FIRST_SIZE = QSize(1400, 860)
_FRAME = QSize(4, 40)


class Appearance:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._parts: dict[str, QWidget] = {}
        self._barred: set[str] = set()
        self._apply()

    def _apply(self) -> None:
        zoom = self._settings.get("zoom", 1.0)
        theme.apply("light" if self.is_light() else "dark", zoom if zoom in ZOOMS else 1.0)

    def is_light(self) -> bool:
        return self._settings.get("theme", "dark") == "light"

    def toggle_theme(self) -> None:
        self._settings.set(theme="dark" if self.is_light() else "light")
        self._apply()

    def zoom(self, steps: int) -> None:
        """No steps is the actual size."""
        place = max(0, min(len(ZOOMS) - 1, ZOOMS.index(theme.zoom) + steps))
        self._settings.set(zoom=ZOOMS[place] if steps else 1.0)
        self._apply()

    def shows(self, part: str) -> bool:
        return part not in self._barred and part not in self._settings.texts("folded")

    def allow(self, part: str, is_allowed: bool) -> None:
        """Some parts mean nothing for some families."""
        self._barred = self._barred - {part} if is_allowed else self._barred | {part}
        self._parts[part].setVisible(self.shows(part))

    def toggle(self, part: str) -> None:
        self._settings.set(folded=sorted(set(self._settings.texts("folded")) ^ {part}))
        self._parts[part].setVisible(self.shows(part))

    def restore(self, window: QWidget, **foldable: QWidget) -> None:
        self._parts = foldable
        for part, widget in foldable.items():
            widget.setHidden(not self.shows(part))
        if not window.restoreGeometry(self._bytes("geometry")):
            window.resize(_FIRST_SIZE.boundedTo(window.screen().availableSize() - _FRAME))
        theme.dress()

    def _bytes(self, key: str) -> QByteArray:
        return QByteArray.fromHex(self._settings.get(key, "").encode())

    def remember(self, window: QWidget) -> None:
        self._settings.set(geometry=bytes(window.saveGeometry().data()).hex())
