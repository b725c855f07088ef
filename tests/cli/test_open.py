"""What ``cordwright open`` asks of the window."""

import pytest
from click.testing import CliRunner

from cordwright.devices.connect import demo_family
from cordwright.devices.registry import KEYS
from cordwright_ui import launch
from cordwright_ui.cli.commands import cordwright


@pytest.mark.parametrize("family", KEYS)
def test_the_demo_is_of_the_family_that_is_asked_for(family, monkeypatch):
    routes = []
    monkeypatch.setattr(launch, "launch", lambda route, *_others, **_options: routes.append(route))
    result = CliRunner().invoke(cordwright, ["open", "--demo", "--family", family])
    assert (result.exit_code, [demo_family(each) or KEYS[0] for each in routes]) == (0, [family])
