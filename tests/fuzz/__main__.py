"""``python -m tests.fuzz TARGET [SECONDS]``, with atheris installed. What it finds goes into findings/, as a test."""

import os
import sys
import traceback
from pathlib import Path

import atheris

FINDINGS, WORK = Path(__file__).with_name("findings"), Path(__file__).parents[2] / "build" / "fuzz"
name, seconds = [*sys.argv[1:2], ""][0], [*sys.argv[2:3], "60"][0]
os.environ["CORDWRIGHT_HOME"] = str(WORK / f"{name}-home")

with atheris.instrument_imports(include=["cordwright"]):
    from tests.fuzz.targets import TARGETS

    if name not in TARGETS:
        sys.exit(f"{__doc__}\nTargets: {', '.join(TARGETS)}")
    (WORK / name).mkdir(parents=True, exist_ok=True)
    for number, seed in enumerate(TARGETS[name].seeds()):
        (WORK / name / str(number)).write_bytes(seed)
        TARGETS[name].run(seed)  # what is imported late must be instrumented too


def attempt(data):
    """It carries on after a failure, and keeps the shortest input for each place that fails."""
    try:
        TARGETS[name].run(data)
    except Exception as error:
        frames = traceback.extract_tb(error.__traceback__)
        place = next(each for each in reversed(frames) if Path(each.filename).is_relative_to(WORK.parents[1]))
        path = FINDINGS / f"{name}.{Path(place.filename).stem}-{place.name.strip('<>_')}-{type(error).__name__}"
        if not path.exists() or len(data) < path.stat().st_size:
            path.write_bytes(data)
            print(f"Finding: {path.name}: {error}", file=sys.stderr)


FINDINGS.mkdir(exist_ok=True)
# A right reply adds no coverage, so without keep_seed a client would only ever be given scraps.
options = [f"-max_total_time={seconds}", "-timeout=10", "-max_len=6000", f"-artifact_prefix={FINDINGS}/{name}."]
atheris.Setup([sys.argv[0], str(WORK / name), "-keep_seed=1", "-len_control=0", *options], attempt)
atheris.Fuzz()
