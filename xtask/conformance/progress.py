"""The progress bar, on a pseudo-terminal. The input comes through a pipe, as slowly as need be."""

import contextlib
import os
import pty
import re
import subprocess
import time

from harness import EPURE, case

TABLE = b"x,y,z\n0,0,1\n9,0,2\n0,9,3\n0,0,5\n8,7,4\n"


def shown(*arguments):
    """All that reaches the terminal while the command waits two seconds for its input."""
    ours, theirs = pty.openpty()
    command, environment = [EPURE, "contour", "-", *arguments], {**os.environ, "TERM": "xterm"}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=theirs, stderr=theirs, env=environment) as process:
        os.close(theirs)
        time.sleep(2)
        process.stdin.write(TABLE)
        process.stdin.close()
        text = b""
        with contextlib.suppress(OSError):
            while piece := os.read(ours, 4096):
                text += piece
    os.close(ours)
    return text.decode()


@case("a stage without a measure moves, and leaves warnings and the summary alone")
def _():
    text = shown("-o", "lines.fgb")
    assert len(set(re.findall(r"reading (.)", text))) > 1, text
    # What is left of each line after the last time that it was erased.
    left = [line.rpartition("\x1b[2K")[2] for line in text.split("\r\n")]
    assert left[0].startswith("warning: "), left
    assert not any(re.search(r"ing [|/\\-] ", line) for line in left), left


@case("there is no bar", each=["--quiet", "--format csv -o -"])
def _(flags):
    assert "\x1b" not in shown(*flags.split())
