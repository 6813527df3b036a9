"""The terminal's window under Xvfb, against xterm, with xdotool for a user."""

import contextlib
import os
import subprocess
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from _display import display, started, wait_for
from harness import EPURE, case, corpus, epure, peer, run, tool

SCREEN = "1400x1000"
# The pixel of the address (0, 0) in our window.
LEFT, BOTTOM = 12, 791
# The second answer comes in a later frame than all that was drawn before the first.
DRAWN = r"stty raw -echo; for _ in 1 2; do printf '\033\005'; head -c 5 >/dev/null; done"
HIDE_CURSOR = r"printf '\035 ` @'"
GNUPLOT = 'gnuplot -e "set term tek40xx; {}"'
# Each terminal has its own letters, so text may be this many pixels out.
PLOTS = {
    "gnuplot lines": (GNUPLOT.format("unset key; set format ''; splot sin(x/3)*cos(y/3)"), 2),
    "gnuplot text": (GNUPLOT.format("set title 'A sine'; plot sin(x)"), 10),
    "plotutils": ("echo 0 0 1 1 2 4 3 9 | TERM=tek4014 graph -T tek -L Squares -S 4", 2),
}


@dataclass
class Terminal:
    """A running terminal, and its user."""

    process: subprocess.Popen[bytes]
    env: dict[str, str]

    def do(self, *words: object) -> str:
        """Gives xdotool a command for the terminal's window."""
        find = ["search", "--sync", "--name", "^Tektronix 4014: .* - "]
        window = run("xdotool", *find, env=self.env).stdout.strip()
        words = tuple(window if word == "WINDOW" else word for word in words)
        return run("xdotool", "windowfocus", "--sync", window, *words, env=self.env).stdout

    def lit(self) -> Any:
        """Which pixels are as bright as a stored line."""
        return screenshot(self.env)[:, :, 1] > 130


def screenshot(env: dict[str, str]) -> Any:
    run("xwd", "-root", "-silent", "-out", "screen.xwd", env=env)
    run("convert", "screen.xwd", "-depth", "8", "screen.ppm")
    return peer("numpy").array(peer("PIL.Image").open("screen.ppm"))


@contextlib.contextmanager
def terminal(script: str, *flags: str) -> Iterator[Terminal]:
    with display(SCREEN) as env:
        command = [str(EPURE), "terminal", *flags, "--", "sh", "-c", script]
        with started(command, env) as process:
            yield Terminal(process, env)


def take(name: str, length: int = 0) -> bytes:
    """Waits for the host to write a file, and removes it."""
    path = Path(name)
    wait_for(lambda: path.exists() and path.stat().st_size >= length, name)
    content = path.read_bytes()
    path.unlink()
    return content


def showing(command: str) -> str:
    return f"{command}; {HIDE_CURSOR}; {DRAWN}; touch drawn; sleep 600"


def in_xterm(command: str) -> Any:
    """What xterm draws, moved to where our window has it."""
    xterm = [tool("xterm"), "-t", "-xrm", "*tekGeometry: 1024x780+0+0", "-e", "sh", "-c"]
    with display(SCREEN) as env, started([*xterm, showing(command)], env):
        take("drawn")
        time.sleep(1)
        pixels = screenshot(env)
    numpy = peer("numpy")
    rows, columns = numpy.nonzero(pixels[1:781, 1:1025, 1] < 128)
    lit = numpy.zeros(pixels.shape[:2], bool)
    x, y = (columns - 2) / 0.992, (772 - rows) / 0.992
    lit[(BOTTOM - y).round().astype(int), (LEFT + x).round().astype(int)] = True
    return lit


@case("draws as xterm does", each=PLOTS)
def _(name: str) -> str:
    command, reach = PLOTS[name]
    tool("gnuplot" if "gnuplot" in name else "graph")
    with terminal(showing(command)) as window:
        take("drawn")
        time.sleep(1)
        ours = window.lit()
    theirs, distance = in_xterm(command), peer("scipy.ndimage").distance_transform_edt
    found = (distance(~ours)[theirs] <= reach).mean()
    explained = (distance(~theirs)[ours] <= reach).mean()
    assert theirs.sum() > 3000, "xterm drew little"
    assert min(found, explained) > 0.995, f"{found:.1%} shown, {explained:.1%} explained"
    return f"{min(found, explained):.2%} within {reach} pixels"


@case("a key and a click report the crosshair, which follows the mouse")
def _() -> None:
    ask = r"printf '\033\032'; head -c 6 >"
    with terminal(f"stty raw -echo; {ask} key; {ask} click; sleep 600") as window:
        for name, x, y, action, lead in [
            ("key", 100, 200, ["key", "K"], b"K"),
            ("click", 1000, 777, ["click", 1], b"l"),
        ]:
            window.do("mousemove", "--window", "WINDOW", LEFT + x, BOTTOM - y)
            wait_for(lambda x=x: window.lit()[400, LEFT + x], "the crosshair")
            window.do(*action)
            place = bytes(0x20 | bits for bits in (x >> 5, x & 31, y >> 5, y & 31))
            assert take(name, 6) == lead + place + b"\r"


@case("keys are typed as ASCII")
def _() -> None:
    with terminal("stty raw -echo; touch ready; head -c 8 > keys; sleep 600") as window:
        take("ready")
        window.do("key", "a", "F5", "B", "space", "ctrl+c", "BackSpace", "Tab", "Escape", "Return")
        assert take("keys", 8) == b"aB \x03\x7f\t\x1b\r"


@case("keys save a copy and erase, and each page is saved at the end")
def _() -> None:
    Path("hard-copy-1.svg").write_text("mine")
    with terminal("echo first; read _; echo second", "-o", "page.svg") as window:
        wait_for(lambda: window.lit().any(), "text")
        window.do("key", "F2")
        assert b"first" in take("hard-copy-2.svg")
        window.do("key", "F1")
        wait_for(lambda: not window.lit().any(), "the erase")
        window.do("key", "Return")
        assert window.process.wait(120) == 0
    assert Path("hard-copy-1.svg").read_text() == "mine"
    assert b"first" in take("page-1.svg")
    assert b"second" in take("page-2.svg")


@case("an interruption closes the window and saves the page")
def _() -> None:
    with terminal(showing("echo kept"), "-o", "page.svg") as window:
        take("drawn")
        window.process.terminate()
        assert window.process.wait(120) == 0
    assert b"kept" in take("page.svg")


@case("the picture outlasts its program, follows the window's size, and closes at q")
def _() -> None:
    with terminal(r"printf '\035 ` @8k?_'; exit 3") as window:
        wait_for(lambda: "status 3" in window.do("getwindowname", "WINDOW"), "the end")
        window.do("windowsize", "WINDOW", 524, 402)
        wait_for(lambda: window.lit()[5:9, 515:519].any(), "the line's end in the new corner")
        window.do("key", "q")
        assert window.process.wait(120) == 3


@case("shows and comes to rest", each=corpus("terminals/*.plt", "legacy/usmap.tek"))
def _(path: Path) -> str:
    with terminal(showing(f"cat '{path}'")) as window:
        take("drawn")
        time.sleep(2)
        status = Path(f"/proc/{window.process.pid}/stat")
        before = sum(map(int, status.read_text().split()[13:15]))
        time.sleep(2)
        ticks = sum(map(int, status.read_text().split()[13:15])) - before
        lit = window.lit().sum()
    assert lit > 3000 and ticks <= 2, (lit, ticks)
    return f"{lit} pixels lit, {ticks} clock ticks in 2 s"


# libX11 cannot be hidden this way, since it is also sought where it was at build time.
LIBRARIES = [
    "libX11-xcb.so.1",
    "libXcursor.so.1",
    "libXi.so.6",
    "libxkbcommon.so.0",
    "libxkbcommon-x11.so.0",
]


@case("a library that cannot be loaded is named", each=LIBRARIES)
def _(library: str) -> None:
    for name in (library, library.rsplit(".", 1)[0]):
        Path(name).write_text("no library")
    with display(SCREEN) as env:
        env["LD_LIBRARY_PATH"] = os.getcwd()
        refused = epure("terminal", "--", "echo", "text", env=env, check=False, timeout=60)
        assert refused.returncode == 1 and library in refused.stderr, refused.stderr
        assert library in epure("terminal", "-o", "page.svg", "--", "echo", "text", env=env).stderr
    assert b"text" in take("page.svg")


@case("the command starts without loading any library of the window's")
def _() -> None:
    loaded = epure("--version", env=os.environ | {"LD_DEBUG": "files"}).stderr
    assert "libc.so" in loaded, loaded
    assert not any(name in loaded for name in ("libX", "libxcb", "libxkb")), loaded
