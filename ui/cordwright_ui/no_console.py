"""A program that was started with no console, as a desktop bundle is, says its last words in a box.

The box is the system's own, since Qt may be the very thing that failed.
"""

import contextlib
import io
import os
import sys
from collections.abc import Iterator

_LONGEST_TEXT = 2000


class _UnseenStream(io.StringIO):
    """Stands in for a stream that leads nowhere."""


def is_output_unseen() -> bool:
    return isinstance(sys.stdout, _UnseenStream)


def advice() -> str:
    program = "cordwright-cli.exe" if sys.platform == "win32" and hasattr(sys, "frozen") else "cordwright"
    return f"This program has no console. For commands, run {program} in a terminal."


@contextlib.contextmanager
def last_words_shown() -> Iterator[None]:
    from_finder = sys.platform == "darwin" and hasattr(sys, "frozen") and os.getppid() == 1
    sys.stdin = sys.stdin or io.StringIO()  # a question then gets no for an answer
    for name in ("stdout", "stderr"):
        if from_finder or getattr(sys, name) is None:
            setattr(sys, name, _UnseenStream())
    try:
        yield
    except SystemExit as end:
        if isinstance(end.code, str):
            print(end.code, file=sys.stderr)
            show_unseen(failed=True)
            sys.exit(1)
        show_unseen(failed=bool(end.code))
        raise
    except Exception as error:
        if not isinstance(sys.stderr, _UnseenStream):
            raise
        from cordwright_ui.error_log import log_errors

        log = log_errors([error])
        print(f"Cordwright could not go on ({error!r}). Details are in {log}.", file=sys.stderr)
        show_unseen(failed=True)
        sys.exit(1)


def show_unseen(*, failed: bool) -> None:
    output, errors = (
        each.getvalue().strip() if isinstance(each, _UnseenStream) else "" for each in (sys.stdout, sys.stderr)
    )
    if len(output) > _LONGEST_TEXT:
        output = output[:_LONGEST_TEXT] + "…"
    parts = (output, errors[-_LONGEST_TEXT:] if failed or output else "", output and advice())
    if text := "\n\n".join(filter(None, parts)):
        _show_box(text, failed)


def _show_box(text: str, failed: bool) -> None:
    if sys.platform == "win32":
        import ctypes

        error_icon, information_icon = 0x10, 0x40
        ctypes.windll.user32.MessageBoxW(None, text, "Cordwright", error_icon if failed else information_icon)
    elif sys.platform == "darwin":
        import subprocess

        script = 'on run argv\ndisplay alert "Cordwright" message (item 1 of argv)\nend run'
        subprocess.run(["/usr/bin/osascript", "-e", script, "--", text], check=False)
