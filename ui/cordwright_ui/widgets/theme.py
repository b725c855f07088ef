"""The colours and sizes in use, read from ``cordwright_resources/theme.py``."""

from string import Template

from PySide6.QtGui import QColor, QFont, QPalette
from PySide6.QtWidgets import QApplication

import cordwright_resources
from cordwright_resources.theme import THEME

ZOOMS = (0.8, 0.9, 1.0, 1.1, 1.25, 1.5, 1.75, 2.0)


def blend(base: QColor, tint: QColor, share: float) -> QColor:
    channels = ((base.red(), tint.red()), (base.green(), tint.green()), (base.blue(), tint.blue()))
    red, green, blue = (round(a + (b - a) * share) for a, b in channels)
    return QColor(red, green, blue)


def faded(colour: QColor, opacity: float) -> QColor:
    result = QColor(colour)
    result.setAlphaF(opacity)
    return result


class Theme:
    window: QColor
    card: QColor
    field: QColor
    well: QColor
    line: QColor
    text: QColor
    dim: QColor
    accent: QColor
    on_accent: QColor
    warning: QColor
    error: QColor
    good: QColor
    white_key: QColor
    black_key: QColor

    def __init__(self) -> None:
        self.file = THEME
        self.name = ""
        self.zoom = 1.0

    def px(self, size: float) -> int:
        return round(size * self.zoom)

    def size(self, name: str) -> int:
        return self.px(self.file["sizes"][name])

    def part(self, index: int | None) -> QColor:
        """The colour of a layer; the accent for what belongs to none."""
        return self.accent if index is None else self._layers[index % len(self._layers)]

    def rack(self, name: str) -> QColor:
        return QColor(self.file["rack"][name])

    def apply(self, name: str, zoom: float) -> None:
        if (name, zoom) == (self.name, self.zoom):
            return
        application = QApplication.instance()
        assert isinstance(application, QApplication)
        self.name, self.zoom = name, zoom
        colours = {key: value for key, value in self.file[name].items() if key != "layers"}
        vars(self).update({key: QColor(value) for key, value in colours.items()})
        self._layers = [QColor(value) for value in self.file[name]["layers"]]
        self.disabled = blend(self.card, self.dim, 0.55)
        self.font, self.small, self.bold = (QFont(application.font()) for _ in range(3))
        for font, size in ((self.font, "text"), (self.small, "small_text"), (self.bold, "text")):
            font.setPixelSize(self.size(size))
        self.bold.setWeight(QFont.Weight.DemiBold)
        application.setFont(self.font)
        application.setPalette(self._palette())
        sizes = {key: self.size(key) for key in ("small_text", "large_text")}
        template = Template(cordwright_resources.read_text("style.qss"))
        self._style_sheet = template.substitute(
            colours | sizes, text_size=self.size("text"), disabled=self.disabled.name()
        )
        if application.styleSheet():
            self.dress()
            for widget in application.allWidgets():
                widget.updateGeometry()

    def dress(self) -> None:
        """Call this once the window is built: under a style sheet, Qt restyles a widget at every change of parent."""
        application = QApplication.instance()
        if isinstance(application, QApplication) and application.styleSheet() != self._style_sheet:
            application.setStyleSheet(self._style_sheet)

    def _palette(self) -> QPalette:
        role = QPalette.ColorRole
        palette = QPalette(self.field, self.window)
        for colour, roles in (
            (self.text, (role.WindowText, role.Text, role.ButtonText)),
            (self.card, (role.Base, role.AlternateBase)),
            (self.dim, (role.PlaceholderText,)),
            (self.accent, (role.Highlight, role.Link)),
            (self.on_accent, (role.HighlightedText,)),
        ):
            for each in roles:
                palette.setColor(each, colour)
        for each in (role.WindowText, role.Text, role.ButtonText):
            palette.setColor(QPalette.ColorGroup.Disabled, each, self.disabled)
        return palette


theme = Theme()
