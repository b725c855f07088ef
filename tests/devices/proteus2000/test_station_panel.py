import asyncio

import pytest

from cordwright.devices.proteus2000.protocol import codec
from cordwright.devices.proteus2000.protocol import messages as m
from cordwright.devices.proteus2000.protocol.panel import TRACKS, Button, StationButton
from cordwright.devices.proteus2000.remote import Remote
from cordwright.devices.proteus2000.sequence_select import choose_pattern, choose_song
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from cordwright.errors import CordwrightError
from tests.clock import until
from tests.rig import ask, background, connect, h


@pytest.mark.parametrize(
    ("message", "text"),
    [
        (m.StationEvent(StationButton.PLAY, True), "40 20 42 00 7F"),
        (m.StationEvent(StationButton.PLAY, False), "40 20 42 02 7F"),
        (m.StationEvent(StationButton.TAP, False), "40 20 11 02 7F"),
        (m.StationEvent(StationButton.RECORD, True), "40 20 01 00 7F"),
        (m.StationEvent(StationButton.TRACK6, True), "40 20 02 00 7F"),
        (m.StationEvent(StationButton.TRACK13, True), "40 20 10 00 7F"),
        (m.ButtonEvent(Button.AUDITION, True), "40 20 04 00 01"),
        (m.ButtonEvent(Button.SAVE, True), "40 20 10 00 01"),
    ],
)
def test_each_numbering_has_its_own_form(message, text):
    assert (codec.encode(message, 0), codec.decode(h(text))) == (h(text), message)


def test_the_track_buttons_have_the_firmwares_numbers():
    sent = bytes(codec.encode(m.StationEvent(track, True), 0)[7] for track in TRACKS)
    assert sent == bytes.fromhex("03 13 23 33 43 02 12 22 21 31 41 00 10 20 30 40")


@pytest.mark.parametrize("state", ["", " 02", " 7F"])
def test_04_without_a_state_of_0_or_1_is_read_as_save(state):
    assert codec.decode(h("40 20 04 00" + state)) == m.ButtonEvent(Button.SAVE, True)
    assert isinstance(codec.decode(h("40 20 7E 00" + state)), m.Unknown)


def test_a_button_of_one_numbering_cannot_be_sent_in_the_others_form():
    for button in (*Button, 4):
        with pytest.raises(KeyError):
            codec.encode(m.StationEvent(button, True), 0)
    for button in StationButton:
        with pytest.raises(TypeError):
            codec.encode(m.ButtonEvent(button, True), 0)
    with pytest.raises(ValueError, match="not a valid"):
        StationButton(4)


async def opened(model="xl7"):
    rig = await connect(model=model)
    remote = Remote(rig.client)
    remote.open()
    await asyncio.sleep(0.1)
    rig.sent.clear()
    return rig, remote


async def test_buttons_with_the_same_number_are_held_and_released_apart():
    rig, remote = await opened()
    remote.hold(Button.ENTER, True)
    remote.hold(StationButton.TAP, True)
    remote.close()
    await asyncio.sleep(0.1)
    assert rig.sent == [*map(h, ["40 20 11 00 01", "40 20 11 00 7F", "40 20 11 00 00", "40 20 11 02 7F", "40 11"])]


async def test_a_pattern_and_a_song_are_chosen_with_the_posted_bytes():
    rig, remote = await opened()
    sequencer = rig.unit.panel.sequencer
    sequencer.muted = {3}
    await choose_pattern(rig.client, remote, 128 * 2 + 43, keep_mutes=True)
    await asyncio.sleep(0.1)
    edits = ["01 02 07 21 2B 02", "01 02 79 20 01 00", "01 02 04 21 2B 02", "01 02 79 20 00 00"]
    assert rig.sent == [*map(h, ["40 20 05 00 7F", "40 20 05 02 7F", *edits])]
    assert (sequencer.pattern, sequencer.muted) == (299, {3})
    await choose_pattern(rig.client, remote, 1)
    await choose_song(rig.client, remote, 130)
    await asyncio.sleep(0.1)
    assert rig.sent[-1] == h("01 02 7E 20 02 01")
    assert (sequencer.pattern, sequencer.muted, sequencer.song, sequencer.mode) == (1, set(), 130, StationButton.SONG)


async def test_tap_is_let_go_when_choosing_is_cancelled():
    rig, remote = await opened()
    choosing = background(choose_pattern(rig.client, remote, 5, keep_mutes=True))
    rig.client.link.sent.connect(lambda message: message == h("01 02 79 20 01 00") and choosing.cancel())
    await until(choosing.done)
    await asyncio.sleep(0.1)
    assert h("01 02 04 21 05 00") not in rig.sent
    assert (rig.sent[-1], rig.unit.panel.sequencer.is_tap_down) == (h("01 02 79 20 00 00"), False)


async def test_another_os_or_model_is_sent_nothing():
    rig, remote = await opened()
    rig.client.firmware = "1.31"
    with pytest.raises(CordwrightError, match=r"needs OS 2\.00.* has 1\.31"):
        await choose_pattern(rig.client, remote, 1)
    keyboard, its_remote = await opened("pk6")
    with pytest.raises(CordwrightError, match="Only a Command Station"):
        its_remote.hold(StationButton.PLAY, True)
    with pytest.raises(CordwrightError, match="no patterns"):
        await choose_song(keyboard.client, its_remote, 1)
    await asyncio.sleep(0.1)
    assert rig.sent == keyboard.sent == []


def test_the_virtual_station_changes_pattern_only_on_its_home_screen_and_not_while_recording():
    unit, choose = VirtualUnit("xl7"), (h("01 02 07 21 05 00"), h("01 02 04 21 05 00"))
    sequencer = unit.panel.sequencer
    ask(unit, h("40 20 42 00 7F"), *choose)
    assert (sequencer.is_playing, sequencer.pattern) == (False, 0)
    ask(unit, h("40 10"), h("40 20 05 00 7F"), h("40 20 01 00"), h("40 20 42 00 7F"), *choose)
    assert (sequencer.is_recording, sequencer.pattern) == (True, 0)
    ask(unit, h("40 20 32 00 7F"), *choose)
    assert (sequencer.is_playing, sequencer.pattern) == (False, 5)
    ask(unit, h("40 22 01 00 02 00"), h("40 20 11 00 01"))
    assert sequencer.pattern == 7
