"""A Command Station's patterns and songs: backing them up, sending them and copying them."""

from cordwright.devices.proteus2000.protocol.sequence import Sequence
from cordwright.library.files import read_path
from cordwright_ui.places.place import DropPosition
from tests import sequences_made as made
from tests.footprint import proteus2000_files as files
from tests.footprint.proteus2000_files import slots
from tests.footprint.proteus2000_rack import SUBJECT, content, sequence, slot

operation = SUBJECT.operation
_SENT = slots(pattern=[1, 2], song=[0])


def _given():
    """Over a pattern, into an empty slot, and over a song."""
    return [sequence(*place, "Given").patch() for place in (("pattern", 1), ("pattern", 2), ("song", 0))]


@operation("backup of patterns and songs", covers=["backup"], needs=["xl7"])
def _backup(user):
    user.types("backup", "--only", "patterns", "--only", "songs", "-o", out := user.folder / "sequences.syx")
    found = {slot(patch.kind, patch.number): content(patch) for patch in next(read_path(out)).patches}
    assert found == {item: user.before[item] for item in (slot("pattern", 0), slot("pattern", 1), slot("song", 0))}


@operation("restore patterns and songs", _SENT, covers=["restore"], needs=["xl7"])
def _restore(user):
    assert "unconfirmed" in user.types("restore", user.file(*_given()), answer="y").stderr
    files.assert_written(user, _given())


@operation("restore patterns to a unit that sends none", covers=["restore"], needs=["xl7", "ignores=pattern,song"])
def _restore_unanswered(user):
    user.types("restore", user.file(*_given()), "--yes", fails=True)


@operation("copy a pattern", slots(pattern=[1]), covers=["copy"], needs=["xl7"])
def _copy(user):
    user.types("copy", "pattern", 0, 1, "--yes")
    assert user.now[slot("pattern", 1)] == user.before[slot("pattern", 0)]


@operation("send patterns and songs", _SENT, covers=["restore"], needs=["xl7"])
async def _restore_in_the_window(user):
    user.command("restore")
    await user.pick_file(user.file(*_given()))
    await user.sees("unconfirmed")
    await user.answer("Write")
    await user.sees("Every slot was read back")
    files.assert_written(user, _given())


@operation("swap patterns, and a song follows", slots(pattern=[0, 1], song=[0]), needs=["xl7"])
async def _swap(user):
    with user.at_the_panel():
        user.unit.sequences.store(Sequence.of(made.song(0, "Song", (0, "First"))))
    page = user.window.open_librarian()
    await user.settle()
    patterns = next(each for each in page.model.banks if each.bank.kind == "pattern")
    await page.model.steps.take("Swap", patterns.rearrange([0], DropPosition(1, is_between=False)))
    user.tasks.spawn(page.transfers.write(patterns))
    await user.sees("Write 3 items")
    await user.answer("Write")
    await user.sees("Every slot was read back")
    assert [user.now[slot("pattern", n)] for n in (0, 1)] == [user.before[slot("pattern", n)] for n in (1, 0)]
    assert user.now[slot("song", 0)] == content(made.song(0, "Song", (1, "First")))
