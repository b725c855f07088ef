"""The front panel, as the command line works it."""

import asyncio
from collections.abc import Mapping, Sequence

from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.display import Display
from cordwright.devices.proteus2000.protocol.panel import CHANGE_THE_SEQUENCE, AnyButton, Button, Rotary, StationButton
from cordwright.devices.proteus2000.remote import Remote, is_command_station
from cordwright.model.footprint import SEQUENCING_AT_THE_PANEL
from cordwright.model.remote_control import OVERWRITING, FrontPanel, Risk

_PRESS_TIME = 0.05
_OF_EVERY_MODEL: dict[str, AnyButton] = {button.name.lower(): button for button in Button}
_OF_A_STATION: dict[str, AnyButton] = {
    **_OF_EVERY_MODEL,
    "global": Button.MASTER,
    "preset-edit": Button.EDIT,
    **{button.name.lower().replace("_", "-"): button for button in StationButton},
}
_RISKS: dict[AnyButton, Risk] = {
    Button.SAVE: OVERWRITING,
    **dict.fromkeys(CHANGE_THE_SEQUENCE, Risk(SEQUENCING_AT_THE_PANEL, "change the open pattern or song")),
}


class Proteus2000Panel(FrontPanel[Client, AnyButton]):
    buttons, risks, has_display = _OF_A_STATION, _RISKS, True

    def buttons_of(self, client: Client) -> Mapping[str, AnyButton]:
        return _OF_A_STATION if is_command_station(client) else _OF_EVERY_MODEL

    async def operate(
        self, client: Client, held: Sequence[AnyButton], pressed: Sequence[AnyButton], clicks: int | None
    ) -> None:
        remote = Remote(client)
        remote.open()
        try:
            for button in held:
                remote.hold(button, True)
            for button in pressed:
                for is_down in (True, False):
                    remote.hold(button, is_down)
                    await asyncio.sleep(_PRESS_TIME)
            if clicks is not None:
                remote.turn(Rotary.ENCODER, clicks)
                await asyncio.sleep(_PRESS_TIME)
        finally:
            remote.close()

    async def read_display(self, client: Client) -> Sequence[str]:
        return (await Display(client).read()).lines()

    def write_display(self, client: Client, lines: Sequence[str]) -> None:
        Display(client).write(list(lines))


FRONT_PANEL = Proteus2000Panel()
