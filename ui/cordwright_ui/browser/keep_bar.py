"""The stars and the Keep button below the browser."""

from functools import partial

from PySide6.QtCore import QPoint, QRect, QSize, Qt, Signal
from PySide6.QtGui import QMouseEvent, QPaintEvent
from PySide6.QtWidgets import QMenu, QSizePolicy, QWidget

from cordwright_ui.browser.library_access import LibraryAccess
from cordwright_ui.widgets import paint
from cordwright_ui.widgets.basics import Button, menu_text, row, tooltip
from cordwright_ui.widgets.theme import theme

MOST_STARS = 5
_STAR_WIDTH = 15


class Stars(QWidget):
    rated = Signal(int)

    def __init__(self) -> None:
        super().__init__()
        self.stars = 0
        self.setSizePolicy(QSizePolicy.Policy.Fixed, QSizePolicy.Policy.Fixed)
        self.setToolTip(tooltip("Rate the open sound: click a star, or press 0 to 5 in the list"))
        self.show_stars(0)

    def show_stars(self, stars: int) -> None:
        self.stars = stars
        self.setAccessibleName(f"Rating: {stars} of {MOST_STARS}")
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(MOST_STARS * theme.px(_STAR_WIDTH), theme.size("row"))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton:
            stars = min(MOST_STARS, int(event.position().x()) // theme.px(_STAR_WIDTH) + 1)
            self.rated.emit(0 if stars == self.stars else stars)

    def paintEvent(self, event: QPaintEvent) -> None:
        width = theme.px(_STAR_WIDTH)
        with paint.painting(self) as painter:
            for n in range(MOST_STARS):
                star, colour = ("★", theme.accent) if n < self.stars else ("☆", theme.dim)
                paint.text(painter, QRect(n * width, 0, width, self.height()), star, colour)


class KeepBar(QWidget):
    def __init__(self, library: LibraryAccess) -> None:
        super().__init__()
        self._library = library
        self.stars, self.keep = Stars(), Button("Keep", role="low")
        self.where = Button("Choose the bin to keep sounds in", self._offer_bins, glyph="down", role="small")
        self.keep.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)  # its words change
        self.setLayout(row(self.stars, (self.keep, 1), self.where, gap=3))
        library.changed.connect(self._show_bin)
        self._show_bin()

    def _show_bin(self) -> None:
        library = self._library
        self.keep.setText(menu_text(library.keep_words) if library.bin else "Keep")
        self.keep.setAccessibleName(library.keep_words)
        self.keep.setToolTip(tooltip(f"{library.keep_words} (F6)"))

    def _offer_bins(self) -> None:
        menu, library = QMenu(self), self._library
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)

        def fill() -> None:
            menu.clear()
            for place in (each for each in library.places if each.accepts):
                action = menu.addAction(menu_text(place.title), partial(library.aim_at, place))
                action.setCheckable(True)
                action.setChecked(place is (library.bin or library.places[0]))

        library.open()
        library.changed.connect(fill)  # the bins may still be on their way
        menu.aboutToHide.connect(lambda: library.changed.disconnect(fill))
        fill()
        menu.popup(self.where.mapToGlobal(QPoint(0, self.where.height())))
