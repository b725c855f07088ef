"""The manual, in a window of its own."""

import re
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt, QUrl
from PySide6.QtGui import (
    QDesktopServices,
    QImage,
    QTextBlock,
    QTextCursor,
    QTextDocument,
    QTextFrameFormat,
    QTextLength,
    QTextTable,
)
from PySide6.QtWidgets import QTextBrowser, QTreeWidget, QTreeWidgetItem, QWidget

import cordwright_resources
from cordwright_ui.widgets.basics import Card, column, row, search_field
from cordwright_ui.widgets.theme import theme

_FIRST_PAGE = "README.md"
_PICTURE_WIDTH = 700


def manual_folder() -> Path:
    """The wheel and the bundles hold a copy; a checkout has the original."""
    shipped = cordwright_resources.path("manual")
    return shipped if shipped.is_dir() else shipped.parents[2] / "docs"


def _text_of(name: str) -> str:
    try:
        return (manual_folder() / name).read_text(encoding="utf-8")
    except OSError:
        return f"# Not installed\n\nThe page {name} is missing from {manual_folder()}. Install Cordwright again."


def _blocks(document: QTextDocument) -> list[QTextBlock]:
    return [document.findBlockByNumber(number) for number in range(document.blockCount())]


class _Reader(QTextBrowser):
    def loadResource(self, kind: int, name: QUrl | str) -> Any:
        picture = QImage(str(manual_folder() / QUrl(name).path()))
        if picture.isNull():
            return None
        ratio = self.devicePixelRatioF()
        fitted = picture.scaledToWidth(theme.px(_PICTURE_WIDTH * ratio), Qt.TransformationMode.SmoothTransformation)
        fitted.setDevicePixelRatio(ratio)
        return fitted

    def show_text(self, markdown: str) -> None:
        self.setMarkdown(markdown)
        document = self.document()
        document.setDocumentMargin(theme.px(14))
        for block in _blocks(document):
            cursor, form = QTextCursor(block), block.blockFormat()
            if cursor.currentTable() is None and not form.nonBreakableLines():  # neither a table nor code
                form.setTopMargin(theme.px(18 if form.headingLevel() else 6))
                form.setBottomMargin(theme.px(6))
            form.setNonBreakableLines(False)  # a long line of code wraps, rather than widen the page
            cursor.setBlockFormat(form)
        for table in (each for each in document.rootFrame().childFrames() if isinstance(each, QTextTable)):
            look = table.format()
            look.setBorderCollapse(True)
            look.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
            look.setBorderBrush(theme.line)
            look.setCellPadding(theme.px(5))
            look.setWidth(
                QTextLength(QTextLength.Type.PercentageLength, 99)
            )  # Qt rounds the columns up, past the edge of the page
            look.setTopMargin(theme.px(6))
            look.setBottomMargin(theme.px(6))
            table.setFormat(look)

    def go_to(self, anchor: str) -> None:
        """Qt gives headings no anchors, so they are matched as GitHub would name them."""
        for block in _blocks(self.document()):
            slug = re.sub(r"[^\w\- ]", "", block.text().lower()).replace(" ", "-")
            if block.blockFormat().headingLevel() and slug == anchor:
                self.verticalScrollBar().setValue(int(self.document().documentLayout().blockBoundingRect(block).top()))


class Manual(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent, Qt.WindowType.Window)
        self.setWindowTitle("Cordwright Manual")
        listed = re.findall(r"^\| \[(.+?)\]\(([\w-]+\.md)\)", _text_of(_FIRST_PAGE), re.MULTILINE)
        self.search, self.contents, self.reader = search_field("Search the manual"), QTreeWidget(), _Reader()
        self.contents.setAccessibleName("Pages")
        self.contents.setHeaderHidden(True)
        self.contents.setRootIsDecorated(False)
        self.rows = {
            name: QTreeWidgetItem(self.contents, [title]) for title, name in [("First steps", _FIRST_PAGE), *listed]
        }
        self.reader.setAccessibleName("Page")
        self.reader.setOpenLinks(False)
        self.reader.setFrameShape(QTextBrowser.Shape.NoFrame)
        side = Card("", column(self.search, self.contents))
        side.setFixedWidth(theme.px(210))
        self.setLayout(row(side, (self.reader, 1), margin=6))
        self.resize(theme.px(_PICTURE_WIDTH + 290), theme.px(680))
        self.page = ""
        self.reader.anchorClicked.connect(self._follow)
        self.contents.currentItemChanged.connect(self._chosen)
        self.search.textChanged.connect(self._narrow)
        self.search.returnPressed.connect(self._find_next)
        self.open(_FIRST_PAGE)

    def open(self, name: str, anchor: str = "") -> None:
        if name != self.page:
            self.page = name
            self.reader.show_text(_text_of(name))
            if name in self.rows:
                self.contents.setCurrentItem(self.rows[name])
            self._find_next()
        self.reader.go_to(anchor)

    def _chosen(self, chosen: QTreeWidgetItem | None) -> None:
        self.open(next((name for name, each in self.rows.items() if each is chosen), self.page))

    def _follow(self, url: QUrl) -> None:
        if url.scheme():
            QDesktopServices.openUrl(url)
        else:
            self.open(url.path() or self.page, url.fragment())

    def _narrow(self, words: str) -> None:
        found = [name for name in self.rows if words.casefold() in _text_of(name).casefold()]
        for name, each in self.rows.items():
            each.setHidden(name not in found)
        self.reader.moveCursor(QTextCursor.MoveOperation.Start)
        if found and self.page not in found:
            self.open(found[0])
        else:
            self._find_next()

    def _find_next(self) -> None:
        if (words := self.search.text()) and not self.reader.find(words):
            self.reader.moveCursor(QTextCursor.MoveOperation.Start)
            self.reader.find(words)
