"""A second Python process, which draws the charts and lays out the Word files on another core.

It calculates no figure, and only saves time. If there is none, or anything goes wrong in it,
the work is done here, so that errors are the usual ones.
"""

import atexit
import gc
import os
import pickle
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

T = TypeVar("T")
_ANSWER = b"The answer follows.\n"  # whatever a library may have printed before it
_started: list["subprocess.Popen[bytes]"] = []
_turn = threading.Lock()


def start(*modules: str) -> None:
    """It imports these while it waits. -P keeps a file in the user's folder from being run as one."""
    code = f"import gc; gc.disable(); import {', '.join([__name__, *modules])}; {__name__}.serve()"
    if (os.cpu_count() or 1) > 1:
        with suppress(OSError):
            _started.append(
                subprocess.Popen(
                    [sys.executable, "-P", "-c", code],
                    stdin=subprocess.PIPE,
                    stdout=subprocess.PIPE,
                    stderr=subprocess.DEVNULL,
                    env=os.environ | {"PYTHONPATH": os.pathsep.join(sys.path)},
                )
            )
            atexit.register(_started[-1].kill)


def serve() -> None:
    """Until the first process ends, or some work fails."""
    while True:
        work, arguments = pickle.load(sys.stdin.buffer)
        sys.stdout.buffer.write(b"\n" + _ANSWER + pickle.dumps(work(*arguments)))
        sys.stdout.buffer.flush()
        gc.collect(0)


def do(work: Callable[..., T], *arguments: object) -> T:
    answer: list[T] = _asked(work, arguments) or [work(*arguments)]
    return answer[0]


def meanwhile(then: Callable[[T], object], work: Callable[..., T], *arguments: object) -> None:
    """Work that can be done without, and is not waited for."""
    if _started:
        threading.Thread(target=lambda: list(map(then, _asked(work, arguments))), daemon=True).start()


def _asked(work: Callable[..., Any], arguments: tuple[object, ...]) -> list[Any]:
    """Its answer, if it gives one."""
    with _turn:
        if not _started:
            return []
        process, question = _started[-1], pickle.dumps((work, arguments))
        assert process.stdin
        assert process.stdout
        with suppress(OSError, EOFError, pickle.UnpicklingError):
            process.stdin.write(question)
            process.stdin.flush()
            if _ANSWER in process.stdout:
                return [pickle.load(process.stdout)]
        process.kill()
        process.wait()
        _started.clear()
        return []
