"""The `sh` blocks of the README and the docs run as typed, and their links lead somewhere.

The `rust` blocks are doctests of `tests/manual`.
"""

import os
import re
import shutil

from harness import EPURE, ROOT, case, run

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]


def blocks(page):
    return re.findall(r"^```sh\n(.*?)^```", page.read_text(), re.MULTILINE | re.DOTALL)


def run_in_checkout(line):
    """Runs a cargo command where the README says to, and removes the files that it draws."""
    own = ("CARGO_PKG_", "CARGO_MANIFEST_")
    env = {key: value for key, value in os.environ.items() if not key.startswith(own)}
    outputs = [ROOT / name for name in re.findall(r" -o (\S+)", line)]
    fresh = [path for path in outputs if not path.exists()]
    run("bash", "-ec", line, cwd=ROOT, env=env, timeout=3600)
    assert all(path.exists() for path in outputs)
    for path in fresh:
        path.unlink()


@case("commands run as typed", each=[page for page in PAGES if blocks(page)])
def _(page):
    for folder in ("crates/epure/data", "tests/data"):
        if (ROOT / folder).exists():
            shutil.copytree(ROOT / folder, folder)
    env = {**os.environ, "PATH": f"{EPURE.parent}{os.pathsep}{os.environ['PATH']}"}
    for block in blocks(page):
        if not block.startswith("cargo "):
            run("bash", "-eo", "pipefail", "-c", block, env=env)
        # The test command is a step of .ci/run of its own.
        elif block.strip() != "cargo test --workspace":
            run_in_checkout(block)
    return f"{len(blocks(page))} blocks"


@case("every page's Rust is a doctest")
def _():
    listed = (ROOT / "tests/manual/lib.rs").read_text()
    missing = [page.name for page in PAGES if "```rust" in page.read_text() and page.name not in listed]
    assert not missing, missing


@case("links and pictures exist")
def _():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)[^)]*\)", page.read_text()):
            assert (page.parent / target).exists(), f"{page.name} links to {target}"


@case("every flag is in the manual")
def _():
    manual = (ROOT / "docs/command.md").read_text()
    for command in ("contour", "grid", "trace", "curve", "figure", "hull", "replay", "terminal", "demo"):
        usage = run(EPURE, command, "--help").stdout
        for flag in re.findall(r"^ +(?:-\w, )?(--[a-z-]+)", usage, re.MULTILINE):
            assert re.search(rf"{flag}(?![a-z-])", manual), f"{command} {flag}"
