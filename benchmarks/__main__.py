"""``python -m benchmarks [NAME...]`` runs them all, or those named. It exits with 1 if a target is missed."""

import importlib
import os
import subprocess
import sys

NAMES = (
    "start",
    "editing",
    "hearing",
    "panel",
    "librarian",
    "families",
    "sequences",
    "learning",
    "rack",
    "snapshots",
    "similar",
    "create",
    "ports",
    "scaling",
)

if not os.environ.get("DISPLAY") and sys.platform == "linux":
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
if len(chosen := sys.argv[1:] or NAMES) > 1:
    sys.exit(max(subprocess.call([sys.executable, "-m", "benchmarks", name]) for name in chosen))
results = importlib.import_module(f"benchmarks.{chosen[0]}").measure()
print(*results, sep="\n")
sys.exit(any(result.figure > result.limit for result in results))
