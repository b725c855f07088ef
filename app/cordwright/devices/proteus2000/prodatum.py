"""Finding the names that prodatum has kept on this computer."""

import os
import re
import sys
from pathlib import Path

from cordwright.devices.proteus2000.protocol.messages import USER_ROM

_LIST = re.compile(r"(?i)n_(?:ins|prs|arp|rff)_([0-9]{1,3})(?![0-9])")


def prodatum_folder() -> Path | None:
    """Where prodatum keeps what it has read, if there is a ROM's list in it."""
    try:
        on_windows = sys.platform == "win32" and "APPDATA" in os.environ
        folder = Path(os.environ["APPDATA"], "prodatum") if on_windows else Path.home() / ".prodatum"
        tags = (_LIST.match(path.name) for path in folder.iterdir())
        return folder if any(tag and int(tag[1]) != USER_ROM for tag in tags) else None
    except (OSError, RuntimeError):
        return None
