"""Breeding variations."""

from PySide6.QtTest import QTest

from cordwright.devices.registry import ANATOMIES
from cordwright.model.anatomy import Instrument
from cordwright_ui.create import dragging
from tests.tools.making import demo
from tests.ui.create_driver import (
    _a_small_unit,  # noqa: F401
    _drags_wait_for_their_drop,  # noqa: F401
    both,
    create,
)
from tests.ui.driver import Key, click, drag


@both
async def test_variations_keep_their_locks_and_earlier_generations_come_back(family):
    async with create(family) as c:
        parent, view = c.playing, await c.open("Variations")
        click(view.layer_locks[1])
        click(view.section_locks["envelopes"])
        drag(view.amount, None, by=(0, -400))
        await c.settle()
        assert view.generation.text() == "Generation 1 of 1" and not view.breed.isEnabled()
        assert c.playing == parent
        heard = []
        for candidate in view.candidates[:3]:
            click(candidate)
            await c.settle()
            heard.append(playing := c.playing)
            assert playing == candidate.sketch.values and c.of_layer(playing, 0) != c.of_layer(parent, 0)
            assert c.of_layer(playing, 1) == c.of_layer(parent, 1)
            assert c.of_layer(playing, 0, "envelopes") == c.of_layer(parent, 0, "envelopes")
        assert all(c.anatomy.roms(each.sketch.values) <= c.page.trial.fitted for each in view.candidates)
        click(view.candidates[0].star)
        click(view.candidates[2].star)
        click(view.breed)
        await c.settle()
        assert [each.values for each in view.breeder.current.parents] == [heard[0], heard[2]]
        click(view.layer_locks[1])
        await c.settle()
        click(view.earlier)
        await c.settle()
        assert view.generation.text() == "Generation 1 of 2" and view.recipe.locks.layers == {1}
        assert [each.star.isChecked() for each in view.candidates[:3]] == [True, False, True]
        QTest.keyClick(view.candidates[0], Key.Key_Right)
        await c.settle()
        assert c.playing == heard[1]
        c.ui.command("undo")
        await c.settle()
        assert c.playing == heard[2] and [each.index for each in view.candidates if each.is_heard] == [2]


async def test_a_seed_brings_the_same_variations_back():
    async with create("proteus1") as c:
        view = await c.open("Variations")
        first = [each.sketch.patch for each in view.candidates]
        click(view.again)
        await c.settle()
        assert not set(first) & {each.sketch.patch for each in view.candidates}
        view.seed.setFocus()
        QTest.keyClick(view.seed, Key.Key_Home)
        await c.settle()
        assert [each.sketch.patch for each in view.candidates] == first


async def test_a_parent_that_needs_another_rom_gives_variations_that_do_not():
    async with create("proteus2000") as c:
        view, foreign = await c.open("Variations"), c.anatomy.instrument_values(0, Instrument(14, 3))
        assert 14 not in c.page.trial.fitted
        data = dragging.carried([c.anatomy.with_values(c.editor.patch(), foreign)])
        assert await c.drop(data, view.candidates[0])
        assert view.portrait.sketch.lack(0, c.page.trial.fitted) == "Unit lacks XL-7 (ROM 14)"
        assert all(14 not in c.anatomy.roms(each.sketch.values) for each in view.candidates)
        assert all(" is now " in each.accessibleName() and "→" in each.footnote for each in view.candidates)
        assert await c.drop(dragging.carried([c.anatomy.blank()]), view.candidates[0])
        assert "no instrument" in c.ui.notices
        assert not await c.drop(dragging.carried([ANATOMIES["proteus1"].blank()]), view.candidates[0])


async def test_each_tile_names_a_heard_change_and_gives_its_figures():
    async with create("proteus2000", route=None) as c:
        view = await c.open("Variations")
        view.show_for(demo("proteus2000")[-6])
        await c.settle()
        assert len({each.headline for each in view.candidates}) >= 5
        assert all("→" in each.footnote and "width" not in each.footnote for each in view.candidates)


async def test_a_new_preset_shows_no_word_where_it_has_no_category():
    async with create("proteus2000", route=None) as c:
        category = c.ui.edit.bar.category
        assert not any(map(str.isalpha, category.text() + category.placeholderText()))
