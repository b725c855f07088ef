"""A Command Station's own buttons, and choosing its pattern or song."""

from cordwright.devices.proteus2000.protocol.panel import StationButton
from cordwright.devices.proteus2000.virtual.demo_sequences import demo_sequences
from cordwright.model.footprint import SEQUENCING_AT_THE_PANEL, WORKING_THE_PANEL, Area, Footprint
from tests.footprint.proteus2000_rack import SUBJECT, UNSAVED_SEQUENCE
from tests.ui.driver import click

operation = SUBJECT.operation
_AGREED = Footprint(Area.UNSAVED_SEQUENCE)


def _record_at_the_panel(user):
    with user.at_the_panel():
        user.unit.panel.sequencer.takes = 1


@operation("press play and mute", WORKING_THE_PANEL, covers=["press"], needs=["xl7"])
def _play(user):
    _record_at_the_panel(user)
    user.types("press", "pattern", "play", "track13", "audition", "enter")
    sequencer = user.unit.panel.sequencer
    assert not user.is_untroubled or (sequencer.is_playing, sequencer.muted) == (True, {12})


@operation("press record", SEQUENCING_AT_THE_PANEL, covers=["press"], needs=["xl7"], waives=_AGREED)
def _record(user):
    user.types("press", "record", "play", "stop")
    assert not user.is_untroubled or user.now[UNSAVED_SEQUENCE] == 1


async def _page(user):
    _record_at_the_panel(user)
    user.command("Panel")
    await user.pause(10)
    return user.window.pages.open("Panel")


@operation("record and choose, No", WORKING_THE_PANEL, covers=["Panel"], needs=["xl7"])
async def _declined(user):
    page = await _page(user)
    for button in (page.face.buttons[StationButton.RECORD], page.chooser.buttons["pattern"]):
        click(button)
        await user.answer("Cancel")
    click(page.face.buttons[StationButton.PLAY])
    await user.pause(5)
    assert not user.is_untroubled or user.unit.panel.sequencer.is_playing


@operation("choose a pattern and a song", SEQUENCING_AT_THE_PANEL, covers=["Panel"], needs=["xl7"], waives=_AGREED)
async def _choose(user):
    with user.at_the_panel():
        user.unit.sequences.store(demo_sequences()[2])
    chooser, sequencer = (await _page(user)).chooser, user.unit.panel.sequencer
    chooser.lists["pattern"].setCurrentIndex(2)
    chooser.lists["song"].setCurrentIndex(1)
    click(chooser.buttons["pattern"])
    await user.answer("Choose")
    click(chooser.buttons["song"])
    await user.pause(20)
    assert not user.is_untroubled or (sequencer.pattern, sequencer.song) == (2, 1)
