"""Choosing a Command Station's pattern or song.

Rules:
- The IDs are not in the specification, and other OS versions give them to other parameters. Those are sent nothing.
- The unit must be on that mode's home screen, so the mode's button is pressed first.
- It gives no answer, and nothing can be read back.
"""

from cordwright.devices.proteus2000.client import Client
from cordwright.devices.proteus2000.protocol.panel import StationButton
from cordwright.devices.proteus2000.remote import Remote, is_command_station
from cordwright.devices.proteus2000.tables import sequencer
from cordwright.errors import CordwrightError
from cordwright.midi.retries import to_the_end


def why_no_choosing(client: Client) -> str:
    """Empty if patterns and songs can be chosen."""
    if not is_command_station(client):
        return f"The {client.title} has no patterns or songs."
    if client.firmware != sequencer.FIRMWARE:
        return (
            f"Choosing from here needs OS {sequencer.FIRMWARE}, and the {client.title} has {client.firmware}. "
            "Press Pattern or Song, turn the encoder and press Home/Enter instead."
        )
    return ""


def _enter_mode(client: Client, remote: Remote, mode: StationButton) -> None:
    if why := why_no_choosing(client):
        raise CordwrightError(why)
    remote.tap(mode)


async def choose_pattern(client: Client, remote: Remote, number: int, *, keep_mutes: bool = False) -> None:
    """Not while the unit records. The number is 128 times the bank, plus the pattern."""
    _enter_mode(client, remote, StationButton.PATTERN)
    await client.edit_setup({sequencer.NEXT_PATTERN: number})
    try:
        if keep_mutes:
            await client.edit_setup({sequencer.TAP_IS_DOWN: 1})
        await client.edit_setup({sequencer.CONFIRM_PATTERN: number})
    finally:
        if keep_mutes:
            await to_the_end(client.edit_setup({sequencer.TAP_IS_DOWN: 0}))


async def choose_song(client: Client, remote: Remote, number: int) -> None:
    _enter_mode(client, remote, StationButton.SONG)
    await client.edit_setup({sequencer.SONG: number})
