"""A page with the browser beside it, and the Edit page, which has layer strips and pages of details there."""

import asyncio
from collections.abc import Awaitable, Callable, Mapping, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QByteArray, Qt
from PySide6.QtWidgets import QSplitter, QWidget

from cordwright.devices.registry import FAMILIES
from cordwright.library.files import Contents
from cordwright_ui.browser.preset_browser import PresetBrowser
from cordwright_ui.editing.origin import Origin, UnitSlot
from cordwright_ui.editing.preset_page import PresetPage
from cordwright_ui.rack.browsing import BrowsingWatch
from cordwright_ui.services.commands import Command, Handler, Item, shortcut
from cordwright_ui.services.recent import remember_file
from cordwright_ui.widgets.basics import Line, column, holding, menu_text, row, scrolling
from cordwright_ui.widgets.pages import Pages
from cordwright_ui.widgets.paint import RIGHT
from cordwright_ui.widgets.theme import theme

_COMPARING = "You are hearing the stored sound. Touch any control to go back to yours."


def _source_of(origin: Origin) -> str:
    return str(origin.path or origin.title)


class BrowsingPage(PresetPage):
    browser_width = 250
    settings_prefix = ""
    """Each family remembers its own splitter and page of details."""

    def lay_out(self, browser: PresetBrowser, body: QWidget) -> None:
        self.browser = browser
        self.splitter = splitter = QSplitter()
        splitter.addWidget(browser)
        splitter.addWidget(body)
        splitter.setHandleWidth(6)
        splitter.setChildrenCollapsible(False)
        splitter.setStretchFactor(1, 1)
        splitter.setSizes([theme.px(self.browser_width), 10_000])
        splitter.restoreState(QByteArray.fromHex(self.settings.get(f"{self.settings_prefix}splitter", "").encode()))
        self.setLayout(column(splitter))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)  # a click on a graph takes the keys from the name
        browser.setHidden("browser" in self.settings.texts("folded"))
        BrowsingWatch(browser, lambda: self.connection)
        browser.origin_wanted.connect(self.open_soon)
        browser.slot_wanted.connect(lambda bank, number: self.open_slot(UnitSlot(number, bank.key)))
        browser.list.rows.modelReset.connect(self.commands_changed)
        browser.library.changed.connect(self.commands_changed)
        browser.library.ratings_changed.connect(self._show_rating)
        browser.keep_bar.keep.clicked.connect(lambda: self.tasks.spawn(self._keep_once_open()))
        for rated in (browser.list.rated, browser.keep_bar.stars.rated):
            rated.connect(lambda stars: self.tasks.spawn(self.rate(stars)))
        self.document.opened.connect(self._opened)
        self.document.changed.connect(lambda addresses: browser.keep_still() if addresses else None)
        self.opening_ended.connect(browser.opening_ended)
        for signal in (self.document.status_changed, self.opening_ended):
            signal.connect(lambda: browser.mark(self.document.origin))

    def _opened(self) -> None:
        origin = self.document.origin
        self.browser.opened(origin)
        if origin.patch.data and not FAMILIES[origin.patch.family].is_empty(origin.patch):
            self.connection.played.note(origin.patch, origin.title)
        self._show_rating()

    def _show_rating(self) -> None:
        patch = self.document.origin.patch  # a page with nothing open has one without bytes
        self.browser.keep_bar.stars.show_stars(self.browser.library.rating_of(patch) if patch.data else 0)

    async def keep(self) -> None:
        """In the library or its current bin. Edits that are kept there count as saved."""
        document = self.document
        origin, edited, was_modified = document.origin, document.edited, document.modified
        patch = document.patch if was_modified else origin.patch
        title = await self.browser.library.keep(patch, "the editor" if was_modified else _source_of(origin))
        if was_modified and document.origin is origin:
            document.now_stored_at(Origin(patch, title), edited)
            self._show_rating()

    async def _until_open(self) -> None:
        """A sound is heard and named before it has been read."""
        if self._opening:
            await asyncio.wait([self._opening])

    async def _keep_once_open(self) -> None:
        await self._until_open()
        await self.keep()

    def other_ways_to_save(self) -> dict[str, Callable[[], Awaitable[None]]]:
        return {menu_text(self.browser.library.keep_words): self.keep}

    async def rate(self, stars: int) -> None:
        """The open sound as it is stored, without its edits."""
        await self._until_open()
        origin = self.document.origin
        await self.browser.library.open().rate(origin.patch, _source_of(origin), stars)

    def _handlers(self) -> dict[str, Handler]:
        return super()._handlers() | {
            "search": Handler(self._search),
            "previous": Handler(partial(self.browser.step, -1), lambda: self.browser.can_step),
            "next": Handler(partial(self.browser.step, 1), lambda: self.browser.can_step),
            "keep": Handler(self._keep_once_open, title=lambda: f"&{menu_text(self.browser.library.keep_words)}"),
        }

    @property
    def family_items(self) -> Mapping[str, Sequence[Item]]:
        fold = Command("browser", "&Browser", self._fold_browser, ("F9",), checked=lambda: not self.browser.isHidden())
        return {"view": [fold]}

    def _fold_browser(self) -> None:
        self.browser.setHidden(not self.browser.isHidden())
        folded = set(self.settings.texts("folded")) - {"browser"}
        self.settings.set(folded=sorted(folded | {"browser"} if self.browser.isHidden() else folded))

    def _search(self) -> None:
        self.page_wanted.emit("Edit")
        if self.browser.isHidden():
            self._fold_browser()
        self.browser.search.setFocus()
        self.browser.search.selectAll()

    @property
    def open_files(self) -> list[Path]:
        return [source.path for source in self.browser.files.values()]

    def file_written(self, contents: Contents) -> None:
        self.browser.reread(contents)

    async def open_found(self, found: Mapping[Path, list[Contents]]) -> None:
        added = [path for path in reversed(list(found)) if self.browser.add_file(path, found[path])]
        for path in added:
            remember_file(self.settings, path)
        if added:
            self.browser.want(0)

    def close_down(self, *, keep_edits: bool) -> None:
        self.settings.set(**{f"{self.settings_prefix}splitter": bytes(self.splitter.saveState().data()).hex()})
        super().close_down(keep_edits=keep_edits)


class BrowsingEditPage(BrowsingPage):
    def assemble(
        self, browser: PresetBrowser, strips: QWidget, details: dict[str, Callable[[], QWidget]], *below: QWidget
    ) -> None:
        self.details, self._remark = Pages("Parts of the preset", details), Line(RIGHT)
        heading = row(self.details.tabs, (self._remark, 1))
        self.lay_out(browser, scrolling(holding(column(strips, heading, (self.details, 1), *below, gap=4))))
        if (title := self.settings.get(f"{self.settings_prefix}page", "")) in details:
            self.details.open(title)
        self.document.status_changed.connect(self.show_remark)
        self.show_remark()

    def scope(self) -> str:
        """Which layers the details show, in words."""
        return ""

    def show_remark(self) -> None:
        self._remark.set_text(_COMPARING if self.document.comparing else self.scope())

    @property
    def family_items(self) -> Mapping[str, Sequence[Item]]:
        details = (
            Command(title, title, partial(self._show_details, title), (shortcut(f"Alt+{n}", mac=f"Ctrl+Alt+{n}"),))
            for n, title in enumerate(self.details.titles, 1)
        )
        return {"view": [*details, None, *super().family_items["view"]]}

    def _show_details(self, title: str) -> None:
        self.page_wanted.emit("Edit")
        self.details.open(title)

    def close_down(self, *, keep_edits: bool) -> None:
        self.settings.set(**{f"{self.settings_prefix}page": self.details.title})
        super().close_down(keep_edits=keep_edits)
