"""The copies and the questions that come before the pages change anything on one connected DP/4."""

import asyncio
import math
from collections.abc import Awaitable, Callable

from PySide6.QtWidgets import QWidget

from cordwright.devices.dp4.client import Client
from cordwright.devices.dp4.messages import Button, ButtonEvent
from cordwright.devices.dp4.remote import PanelEvent
from cordwright.devices.registry import banks_of
from cordwright.errors import CordwrightError
from cordwright.library.safety import keep_live, prepare
from cordwright.midi.errors import UnpluggedError
from cordwright.model.footprint import SAVING_AT_THE_PANEL, WORKING_THE_PANEL, Area, Footprint
from cordwright.model.patch import Patch
from cordwright_ui.widgets.dialogs import Role, ask

_NAMES = {Area.EDIT_BUFFER: "edit buffer", Area.SETTINGS: "system parameters"}
_LONGEST_PAUSE = {Area.EDIT_BUFFER: 0.5, Area.SETTINGS: 3.0}
"""After this, the unit's own panel may have been used. The system parameters take most of a second to read."""
_CHANGING_VALUES = (Button.CANCEL, Button.WRITE)


class SafetyCopies:
    def __init__(self, client: Client, showing: Callable[[], QWidget | None]) -> None:
        """``showing`` gives the page that a question can be put on."""
        self._client, self._banks, self._showing = client, banks_of(client), showing
        self._clock = asyncio.get_running_loop().time
        self._last_used: dict[Area, float] = {}
        self._waived = Area.NOTHING
        self._may_write = False

    async def keep_buffer(self, patch: Patch) -> None:
        await self._unless_waived(Area.EDIT_BUFFER, keep_live(self._banks, Area.EDIT_BUFFER, patch))

    async def before_panel(self, event: PanelEvent) -> None:
        button = event.button if isinstance(event, ButtonEvent) else None
        if button == Button.WRITE and not self._may_write:
            await self._require_yes(
                f"Use the Write button of the {self._client.title}?",
                "The unit chooses the slot, so Cordwright can keep no copy of the preset that it replaces. "
                "Store, on the Effects page, does keep one. You are asked once for each connection.",
                "Use Write",
                "Write was not pressed.",
            )
            self._may_write = True
        changes_values = button is None or button in _CHANGING_VALUES
        at_risk = [Area.SETTINGS] * (changes_values or Area.SETTINGS not in self._last_used) + [Area.EDIT_BUFFER]
        for area in at_risk:
            pause = self._clock() - self._last_used.get(area, -math.inf)
            if pause > _LONGEST_PAUSE[area] and area not in self._waived:
                await self._unless_waived(area, prepare(self._banks, Footprint(area)))
        self._last_used |= dict.fromkeys(at_risk, self._clock())
        self._client.declare(SAVING_AT_THE_PANEL if self._may_write else WORKING_THE_PANEL)

    async def _unless_waived(self, area: Area, keeping: Awaitable[object]) -> None:
        try:
            await keeping
        except UnpluggedError:
            raise
        except CordwrightError as error:
            if area not in self._waived:
                await self._client.ping()  # a unit that has gone is no matter for a question
                await self._require_yes(
                    f"Change the {self._client.title} with no copy of its {_NAMES[area]}?",
                    f"{error}\n\nIf you go on, what you replace cannot be brought back. "
                    "You are asked once for each connection.",
                    "Go On Without a Copy",
                    f"Nothing was sent, as no copy could be kept. {error}",
                )
                self._waived |= area

    async def _require_yes(self, question: str, detail: str, yes: str, refusal: str) -> None:
        page, answers = self._showing(), {"Cancel": Role.RejectRole, yes: Role.DestructiveRole}
        if page is None or await ask(page, question, detail, answers) != yes:
            raise CordwrightError(refusal)
