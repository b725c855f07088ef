from PySide6.QtTest import QTest

from tests.sequences_made import pattern, song, track
from tests.ui.driver import click_row
from tests.ui.librarian.test_librarian import finished, librarian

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
