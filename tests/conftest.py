import asyncio
import inspect
import os
from pathlib import Path

import pytest
from hypothesis import settings

from cordwright.midi import pacer
from tests.clock import FakeClockLoop
from tests.windows import IS_WINDOWS, font_folder

os.environ["QT_QPA_PLATFORM"] = os.environ.get("CORDWRIGHT_TEST_PLATFORM", "offscreen")
if IS_WINDOWS:
    os.environ["QT_QPA_FONTDIR"] = str(font_folder())
settings.register_profile("seeded", derandomize=True, max_examples=100, deadline=None, database=None)
settings.load_profile("seeded")

CORPUS = Path(__file__).parents[2] / "shared" / "corpus"


@pytest.fixture(scope="session")
def corpus():
    if not CORPUS.is_dir():
        pytest.skip("needs the real dumps in ../shared/corpus, which are not ours to distribute")
    return CORPUS / "proteus2000"


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    monkeypatch.setenv("CORDWRIGHT_HOME", str(tmp_path / "home"))
    return tmp_path / "home"


@pytest.fixture(autouse=True)
def _the_fake_clock_is_exact(request, monkeypatch):
    if not request.node.get_closest_marker("real_io"):
        monkeypatch.setattr(pacer, "CLOCK_STEP", 0.0)


@pytest.hookimpl(tryfirst=True)
def pytest_pyfunc_call(pyfuncitem):
    """Run ``async def`` tests on the fake clock, or on the real one if they use real sockets or ports."""
    if not inspect.iscoroutinefunction(pyfuncitem.obj):
        return None
    arguments = {name: pyfuncitem.funcargs[name] for name in inspect.signature(pyfuncitem.obj).parameters}
    escaped = []
    real = pyfuncitem.get_closest_marker("real_io")
    with asyncio.Runner(loop_factory=None if real else FakeClockLoop) as runner:
        runner.get_loop().set_exception_handler(lambda _loop, context: escaped.append(context))
        try:
            runner.run(pyfuncitem.obj(**arguments))
        except Exception as failure:
            for context in escaped:  # often the real cause
                failure.add_note(f"Earlier, in a task: {context.get('exception')!r}")
            raise
    for context in escaped:
        raise context.get("exception") or AssertionError(context["message"])
    return True


@pytest.fixture
def cases():
    if not (folder := CORPUS.with_name("cases")).is_dir():
        pytest.skip("needs the inputs in ../shared/cases")
    return folder
