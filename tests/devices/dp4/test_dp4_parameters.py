import pytest

from cordwright.devices.dp4.parameter_access import PARAMETER_ACCESS
from cordwright.errors import CordwrightError, UsageError
from cordwright.library import safety
from cordwright.model.remote_control import Part
from tests.devices.dp4.rig import connect
from tests.devices.dp4.test_dp4_commands import run
from tests.devices.dp4.test_dp4_learning import altered, changes, holding


async def set_(rig, element, *settings):
    await PARAMETER_ACCESS.set(rig.client, [each.split("=") for each in settings], Part(element=element), safety)


async def test_values_are_set_by_number_or_name_raw_or_as_shown():
    rig = connect(unit=holding(23, 12))
    await set_(rig, 2, "1=100", "mid-1-fc=1.2kHz", "Treble: Gain=-6 dB", "attenuation=-3", "ab-routing=Feedback 2")
    assert rig.unit.store.values == {(1, 1): 100, (1, 5): 1200, (1, 12): -6, (1, 13): -3}
    found = await PARAMETER_ACCESS.get(rig.client, ["mix", "05", "algorithm", "ab-routing"], Part(element=2))
    assert found == [(1, 100), (5, 1200), (0, 12), (2, 3)]


async def test_an_algorithm_is_set_before_the_parameters_that_it_brings():
    rig = connect(unit=holding(23))
    await set_(rig, None, "predelay=120ms", "algorithm=Hall")
    assert [(each.parameter, each.value) for each in changes(rig)] == [(0, 3), (4, 120)]


@pytest.mark.parametrize(
    ("seed", "element", "setting", "error", "words"),
    [
        (0, 1, "predelay=451", UsageError, "It takes 0 to 450"),
        (0, 1, "predelay=900ms", UsageError, "It takes 0 to 450"),
        (0, 1, "predelai=5", UsageError, "Did you mean predelay"),
        (0, 5, "mix=5", UsageError, "--element 1 to 4"),
        (0, 2, "gain-change=0", CordwrightError, "like a meter"),
        (1, 1, "predelay=5", CordwrightError, "Hall Reverb has not been learnt"),
    ],
)
async def test_one_wrong_setting_sends_none(seed, element, setting, error, words):
    rig = connect(unit=holding(3, 17, seed=seed))
    with pytest.raises(error, match=words):
        await set_(rig, element, "ab-amount=1", setting)
    assert changes(rig) == []


async def test_a_change_that_lands_elsewhere_is_named():
    rig = connect(unit=altered(holding(3), lambda change, group, number, value: change(group, number ^ 3, value)))
    with pytest.raises(CordwrightError, match=r"Unit A, Mix is \d+, not 4; Unit A, Volume is 4, not"):
        await set_(rig, 1, "mix=5")


def test_the_commands_work_on_the_demo():
    assert run("get", "--port", "demo:dp4", "--element", 4, "algorithm").stdout == "0=3\n"
    assert run("set", "--port", "demo:dp4", "--element", 4, "predelay=20ms").exit_code == 0
    listed = run("parameters", "--port", "demo:dp4", "--element", 4).stdout.splitlines()
    assert (listed[0], listed[5].split()) == (
        "Unit D (--element 4): Hall Reverb",
        ["4", "reverb-predelay", "0", "to", "450"],
    )
    assert "de-esser-gain-change" in run("parameters", "--family", "dp4").stdout
    assert "Every algorithm is known" in run("learn", "--port", "demo:dp4", "--all").stdout
    assert [run(*words).exit_code for words in (["learn"], ["parameters", "--family", "yamaha"])] == [2, 2]
