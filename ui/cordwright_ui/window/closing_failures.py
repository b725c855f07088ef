"""What goes wrong while the window lets go of a unit, when there is no notice bar left to show it."""

import contextlib
from collections.abc import AsyncIterator

from PySide6.QtWidgets import QWidget

from cordwright_ui.services.notices import Notices
from cordwright_ui.services.tasks import NOT_PUT_BACK
from cordwright_ui.widgets.dialogs import Role, ask


@contextlib.asynccontextmanager
async def telling_of_failures(notices: Notices) -> AsyncIterator[None]:
    """Such as a setup that could not be put back."""

    def failures() -> list[str]:
        return [notice.text for topic, notice in notices.standing.items() if topic.startswith(NOT_PUT_BACK)]

    shown = failures()
    yield
    if unseen := [text for text in failures() if text not in shown]:
        stand_in = QWidget()  # a sheet cannot hang from the hidden window
        await ask(stand_in, "Something went wrong while closing.", "\n\n".join(unseen), {"Quit": Role.RejectRole})
