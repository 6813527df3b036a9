"""`send` and `capture` on ptys, with gnuplot, plotutils and vpype as hosts and hp2xx as judge."""

import os
import select
import subprocess
import time
import tty
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from harness import EPURE, case, corpus, epure, run

BUFFER = 255
POLL = b"\x1b.B"


@contextmanager
def on_cable(*arguments: str) -> Iterator[tuple[subprocess.Popen[bytes], int]]:
    """The command on one end of a pty, and the other end."""
    far, near = os.openpty()
    tty.setraw(near)
    with subprocess.Popen([EPURE, *arguments, "--quiet", "--port", os.ttyname(near)]) as command:
        try:
            yield command, far
        finally:
            command.kill()
            os.close(far)
            os.close(near)


def plot_by(program: str) -> Path:
    """HP-GL as that program writes it."""
    path = Path("host.hpgl")
    if program == "gnuplot":
        run(program, "-e", f"set term hpgl; set output '{path}'; plot sin(x), cos(x) with points")
    elif program == "graph":
        env = os.environ | {"HPGL_VERSION": "1"}
        done = run(program, "-T", "hpgl", "-L", "Squares", input="0 0 1 1 2 4", env=env)
        path.write_text(done.stdout)
    else:
        run(program, *"circle 9cm 9cm 7cm write -d hp7475a -p a4 --landscape".split(), path)
    return path


def flattened(path: Path) -> str:
    """Every stroke that hp2xx finds."""
    strokes: str = run("hp2xx", "-q", "-t", "-N", "-m", "hpgl", "-f", "-", path).stdout
    assert "PD" in strokes, f"{path} draws nothing"
    return strokes


def send_to_small_buffer(path: Path) -> str:
    got, unread, waiting, polls = b"", b"", 0, 0
    deadline = time.monotonic() + 300
    with on_cable("send", str(path)) as (command, far):
        while command.poll() is None or select.select([far], [], [], 0)[0]:
            assert time.monotonic() < deadline, "the command hangs"
            if select.select([far], [], [], 0.01)[0]:
                unread += os.read(far, 4096)
            *chunks, unread = unread.split(POLL)
            for chunk in chunks:
                got, waiting, polls = got + chunk, waiting + len(chunk), polls + 1
                assert waiting <= BUFFER, "the buffer overflowed"
                waiting = max(0, waiting - 150)
                os.write(far, b"%d\r" % (BUFFER - waiting))
        assert command.returncode == 0
    Path("got.hpgl").write_bytes(got + unread)
    assert flattened(Path("got.hpgl")) == flattened(path), "the plotter would draw something else"
    return f"{len(got)} bytes, {polls} polls"


HOSTS = ["gnuplot", "graph", "vpype"]


@case("a polled plotter is sent the drawing that hp2xx finds in a file from", each=HOSTS)
def _(program: str) -> str:
    return send_to_small_buffer(plot_by(program))


@case("a polled plotter is sent the drawing that hp2xx finds in", each=corpus("legacy/[aHi]*.hpgl"))
def _(path: Path) -> str:
    return send_to_small_buffer(path)


def capture_as_replayed(path: Path) -> None:
    with on_cable("capture", "--idle", "2", "--plots", "1", "-o", "plot.svg") as (command, far):
        rest = path.read_bytes()
        os.set_blocking(far, False)
        while rest:
            assert command.poll() is None, "the capture ended early"
            if select.select([], [far], [], 0.1)[1]:
                rest = rest[os.write(far, rest) :]
        assert command.wait(120) == 0
    assert Path("plot-1.plt").read_bytes() == path.read_bytes(), "the raw bytes differ"
    epure("replay", path, "-o", "replayed.svg")
    assert Path("plot-1.svg").read_text() == Path("replayed.svg").read_text()


@case("a capture is whole, and drawn as its file is, from", each=HOSTS)
def _(program: str) -> None:
    capture_as_replayed(plot_by(program))


@case("a capture is whole, and drawn as its file is", each=corpus("instruments/[HR]*.plt"))
def _(path: Path) -> None:
    capture_as_replayed(path)
