"""The front panel, as the command line works it."""

from collections.abc import Sequence

from cordwright.devices.dp4 import remote
from cordwright.devices.dp4.client import Client
from cordwright.devices.dp4.messages import Button
from cordwright.model.remote_control import OVERWRITING, FrontPanel

_BUTTONS = {button.name.lower(): button for button in Button}
_RISKS = {Button.WRITE: OVERWRITING}


class Dp4Panel(FrontPanel[Client, Button]):
    buttons, risks = _BUTTONS, _RISKS

    async def operate(
        self, client: Client, held: Sequence[Button], pressed: Sequence[Button], clicks: int | None
    ) -> None:
        await remote.operate(client, held, pressed, clicks or 0)


FRONT_PANEL = Dp4Panel()
