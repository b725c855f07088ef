from PySide6.QtTest import QTest

from cordwright.devices.proteus2000 import banks
from cordwright.devices.proteus2000.protocol.sequence import Sequence
from cordwright.devices.proteus2000.virtual.unit import VirtualUnit
from tests.sequences_made import pattern, song, track
from tests.ui.driver import click_row
from tests.ui.librarian.test_librarian import asked, drop, finished, librarian, line, picked, write

VERSE, CHORUS = pattern(0, "Verse", track(0, 14, 3), track(1, 106, 1)), pattern(1, "Chorus")
SONG = song(0, "Song", (0, "Verse"), (0, "Verse"), (1, "Chorus"))


async def test_the_details_show_a_patterns_tracks_a_songs_steps_and_damage(tmp_path):
    hurt = pattern(2, "Hurt", "00 90 3C")
    (path := tmp_path / "set.syx").write_bytes(VERSE.data + SONG.data + hurt.data)
    async with librarian(model="xl7") as ui:
        ui.librarian.show_files([path])
        await finished(ui)
        details, view = ui.librarian.details, ui.librarian.details.score

        async def shown(row, name):
            click_row(ui.left.table, row)
            await ui.until(lambda: details.name.text() == name)
            view.grab()
            return [f"{each.label}: {each.words}" for each in view.entries]

        assert (await shown(0, "Verse"))[0] == "1: XL-7 003"
        assert "120 bpm · 2 bars of 3/4 · 2 tracks" in details.summary.text
        assert ui.left.table.rows.cells(0)[-2:] == ("XL-7 Flash 106", "XL-7 ROM not fitted, pattern")
        before = view.grab().toImage()
        QTest.mouseMove(view, view.line_rect(0).center().toPoint())
        assert (view.picked, view.grab().toImage() != before) == (view.entries[0], True)
        assert await shown(1, "Song") == ["Bar 1: 000 Verse, 2 steps", "Bar 3: 001 Chorus", "Bar 4: Stop"]
        await shown(2, "Hurt")
        assert details.summary.text.startswith("It is damaged: 1 of its 2 MIDI tracks")
        await ui.add_unit(VirtualUnit("proteus2000"), "Other")
        assert ui.librarian_model.who_can_play(ui.left.place.cards[0]) == (
            [],
            ["XL-7 lacks XL-7 (ROM 14)", "Proteus 2000 has no place for pattern data"],
        )
        assert ui.librarian_model.who_can_play(ui.left.place.cards[1])[0] == ["XL-7"]


async def test_on_a_unit_a_song_follows_its_patterns_and_waits_if_it_is_not_written(monkeypatch):
    for name in ("PATTERNS", "SONGS"):
        monkeypatch.setattr(banks, name, getattr(banks, name)._replace(size=4))
    unit = VirtualUnit("xl7", [VERSE, CHORUS, SONG, pattern(3, "")])
    async with librarian(unit=unit) as ui:
        patterns, songs = (next(e for e in ui.librarian_model.banks if e.bank.kind == k) for k in ("pattern", "song"))
        ui.right.show_place(patterns)
        await ui.until(lambda: patterns.names.get(1) == "Chorus")
        await drop(ui, ui.right.table, picked(ui.right, 0), line(ui.right, 1))
        ui.right.write.click()
        assert '"Song" stays, and follows its patterns' in await asked(ui, "Write ")
        (await ui.dialog()).slots.rows.toggle(2)
        await ui.answer("Write")
        await asked(ui, "2")
        await ui.answer("Close")
        assert (unit.sequences.slots["pattern", 0].title, songs.staged_count) == ("Chorus", 1)
        ui.right.show_place(songs)
        assert "but that slot" not in await write(ui, ui.right)
        followed = song(0, "Song", (1, "Verse"), (1, "Verse"), (0, "Chorus"))
        assert unit.sequences.slots["song", 0] == Sequence.of(followed)
        await ui.librarian_model.steps.take("Put", await songs.replace({1: songs.read[0]._replace(patch=SONG)}))
        ui.right.write.click()
        assert 'plays pattern 000 "Verse", but that slot holds "Chorus"' in await asked(ui, "Write ")
        await ui.answer("Cancel")
        await ui.librarian_model.steps.take("Put", await patterns.replace({3: patterns.read[1]}))
        patterns.note({3: await patterns.unit.read(patterns.bank, 3)})
        assert list((await patterns.changes().plan()).changes.values()) == ['"Verse" replaces ""']
