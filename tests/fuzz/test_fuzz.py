from pathlib import Path

import pytest

from tests.fuzz.targets import TARGETS

FINDINGS = sorted(Path(__file__).with_name("findings").glob("*"))


@pytest.mark.parametrize("path", FINDINGS, ids=lambda path: path.name[:32])
def test_what_once_broke_a_parser_no_longer_does(path):
    """Each target holds its own assertions, and fails on any exception that is not a message for the user."""
    TARGETS[path.name.split(".")[0]].run(path.read_bytes())


@pytest.mark.parametrize("name", TARGETS)
def test_each_parser_takes_its_starting_inputs_whole_and_cut_short(name):
    seeds = TARGETS[name].seeds()
    assert seeds
    for seed in seeds[:: len(seeds) // 6 + 1]:
        TARGETS[name].run(seed)
        TARGETS[name].run(seed[: len(seed) * 2 // 3] + b"\xf7")
