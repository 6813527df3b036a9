"""Runs conformance suites and prints a table of their cases.

A suite is a module in this folder (those named `_*.py` hold shared code):

    from harness import case, corpus, epure, peer, run

    @case("lines are contourpy's", each=corpus("grids/*.tif"))
    def _(path):
        contourpy = peer("contourpy")
        epure("contour", path, "-o", "lines.geojson")
        assert ..., "what differs"
        return "a measured detail for the table"

Each case runs in an empty folder of its own. Import peers with `peer` and start programs with
`run`, inside the case: one that is missing is then a skip, and in CI a failure.
"""

import contextlib
import importlib
import os
import shutil
import subprocess
import sys
import tempfile
import time
import traceback
from collections import Counter
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
EPURE = Path(os.environ["EPURE"])
JACKSBORO = ROOT / "crates/epure/data/jacksboro.tif"
CORPUS = Path(os.environ["EPURE_CORPUS"]) if "EPURE_CORPUS" in os.environ else None

_cases = []


class Skip(Exception):
    """A peer is missing."""


def case(title, each=None):
    """Registers a case, or with `each` one for every item, which is passed to the function."""

    def register(function):
        if each is None:
            _cases.append((title, function, ()))
        for item in each or ():
            name = item.name if isinstance(item, Path) else item
            _cases.append((f"{title}: {name}", function, (item,)))
        return function

    return register


def corpus(*patterns):
    """The corpus files that match, or none where no corpus was given."""
    if CORPUS is None:
        return []
    found = [sorted(CORPUS.glob(pattern)) for pattern in patterns]
    assert all(found), f"the corpus lacks some of {patterns}"
    return [path for paths in found for path in paths]


def peer(module):
    """Imports a Python peer."""
    try:
        return importlib.import_module(module)
    except ImportError as error:
        raise Skip(f"no {module}") from error


def tool(program):
    """The path of an outside program, which may have come with a Python peer."""
    path = os.pathsep.join([str(Path(sys.executable).parent), os.environ["PATH"]])
    found = shutil.which(program, path=path)
    if found is None:
        raise Skip(f"no {program}")
    return found


def run(program, *arguments, check=True, text=True, **options):
    """Runs a program, and returns the finished process with its `stdout` and `stderr`."""
    command = [tool(str(program)), *map(str, arguments)]
    options.setdefault("timeout", 600)
    if text:
        options.setdefault("errors", "replace")
    if "input" not in options:
        options.setdefault("stdin", subprocess.DEVNULL)
    done = subprocess.run(command, capture_output=True, check=False, **options)
    assert not check or done.returncode == 0, f"{command} gave {done.returncode}: {done.stderr}"
    return done


def epure(*arguments, **options):
    """Runs the command."""
    return run(EPURE, *arguments, **options)


def example(name, package="epure"):
    """Builds an example of a package, in the same profile, and returns its path."""
    profile = "release" if EPURE.parent.name == "release" else "dev"
    own = ("CARGO_PKG_", "CARGO_MANIFEST_")
    env = {key: value for key, value in os.environ.items() if not key.startswith(own)}
    arguments = ["build", "--quiet", "--package", package, "--profile", profile, "--example", name]
    run("cargo", *arguments, cwd=ROOT, env=env, timeout=3600)
    return EPURE.parent / "examples" / name


def _attempt(function, arguments):
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        try:
            return "passed", function(*arguments) or ""
        except Skip as skip:
            return "failed" if os.environ.get("CI") else "skipped", str(skip)
        except Exception:
            return "failed", "\n" + traceback.format_exc()


def _run_suite(suite, counts):
    _cases.clear()
    try:
        importlib.import_module(suite)
    except (ImportError, Skip) as error:
        _cases.append(("all cases", _skip, (str(error),)))
    for title, function, arguments in _cases:
        if os.environ.get("EPURE_FILTER", "") in title:
            start = time.monotonic()
            verdict, detail = _attempt(function, arguments)
            counts[verdict] += 1
            seconds = time.monotonic() - start
            print(f"{suite:<10} {title:<76} {verdict:<7} {seconds:5.1f} s  {detail}", flush=True)


def _skip(reason):
    raise Skip(reason)


def main():
    """Runs the suites named on the command line. It is a failure if no case ran."""
    os.environ.setdefault("MPLBACKEND", "agg")
    counts = Counter()
    for suite in sys.argv[1:]:
        _run_suite(suite, counts)
    print(", ".join(f"{counts[verdict]} {verdict}" for verdict in ("passed", "failed", "skipped")))
    sys.exit(1 if counts["failed"] or not counts.total() else 0)
