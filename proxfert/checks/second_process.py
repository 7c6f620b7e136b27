"""Great Expectations in a process of its own, where its import, of some seconds, holds up nothing.

The process ends when its input does, so it never outlives a build, even one that was killed.
"""

import gc
import os
import pickle
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

_NO_ANALYTICS = {"GX_ANALYTICS_ENABLED": "false"}
_START = f"import sys; sys.path[:] = sys.argv[1:]; import {__name__} as own; own._serve()"
_running: list["subprocess.Popen[bytes]"] = []


@contextmanager
def started() -> Iterator[None]:
    """Have the process ready for `breaches`, unless this one has done the import already."""
    if "great_expectations" not in sys.modules and sys.executable and not _running:
        with suppress(OSError):
            _running.append(
                subprocess.Popen(
                    [sys.executable, "-c", _START, *sys.path],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | _NO_ANALYTICS,
                )
            )
    try:
        yield
    finally:
        _stop()


def breaches(*arguments: Any) -> list[int] | None:
    """As `Judge.breaches`. None if there is no process or it failed, and then the caller must judge."""
    for process in _running:
        assert process.stdin and process.stdout
        try:
            pickle.dump(arguments, process.stdin)
            process.stdin.flush()
            return list(pickle.load(process.stdout))
        except (OSError, EOFError, pickle.UnpicklingError):
            _stop()
    return None


def _stop() -> None:
    while _running:
        with suppress(OSError), _running.pop() as process:
            process.kill()


def _serve() -> None:
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # Whatever a library prints is no answer.
    gc.disable()  # The import makes lasting objects, and no garbage.
    from proxfert.checks.expectations import Judge

    judge = Judge()
    gc.freeze()
    gc.enable()
    while True:
        pickle.dump(judge.breaches(*pickle.load(sys.stdin.buffer)), answers)
        answers.flush()
