"""A virtual X display of a case's own."""

import contextlib
import os
import subprocess
import time
from collections.abc import Callable, Iterator

from harness import tool


def wait_for(condition: Callable[[], object], what: str) -> None:
    """Waits until `condition` holds."""
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, f"no sign of {what}"
        time.sleep(0.1)


@contextlib.contextmanager
def started(command: list[str], env: dict[str, str]) -> Iterator[subprocess.Popen[bytes]]:
    """Runs a program for as long as the block lasts."""
    quiet = subprocess.DEVNULL
    with subprocess.Popen(command, env=env, stdin=quiet, stdout=quiet, stderr=quiet) as process:
        try:
            yield process
        finally:
            process.terminate()


@contextlib.contextmanager
def display(size: str) -> Iterator[dict[str, str]]:
    """Starts Xvfb with a screen of `WxH` pixels, and gives the environment for its clients."""
    reading, writing = os.pipe()
    screen = ["-displayfd", str(writing), "-nolisten", "tcp", "-noreset", "-screen", "0"]
    command = [tool("Xvfb"), *screen, f"{size}x24"]
    with subprocess.Popen(command, pass_fds=[writing], stderr=subprocess.DEVNULL) as server:
        try:
            os.close(writing)
            with os.fdopen(reading) as number:
                yield os.environ | {"DISPLAY": ":" + number.readline().strip()}
        finally:
            server.terminate()
