"""HP-GL and Tektronix, against hp2xx, tek2plot, xterm and vpype."""

import functools
import json
import os
import re
import shlex
import time
from pathlib import Path

from _display import display, started, wait_for
from harness import EPURE, JACKSBORO, case, corpus, epure, example, peer, run, tool

# Millimetres to a unit, hard-clip limits, pens, and the instructions that we may use.
PLOTTERS = {
    "7475a": (0.02488, (0, 0, 11040, 7721), 6, "IN PS SP PU PD"),
    "7470a": (0.025, (0, 0, 10900, 7650), 2, "IN SP PU PD"),
    "7550a": (0.025, (0, 0, 10870, 7600), 8, "IN SP PU PD PG"),
    "large": (0.025, (-15740, -11280, 15740, 11280), 8, "IN SP PU PD PG"),
}
TEK_UNIT = 0.05
MAP = ("contour", JACKSBORO, "--interval", 20)


@functools.cache
def _lines_program():
    return example("device_lines")


def our_lines(*arguments, unit, origin=(0, 0)):
    """The pages that the example `device_lines` prints, in device units."""
    pages = json.loads(run(_lines_program(), *arguments).stdout)
    numpy = peer("numpy")
    return [[numpy.array(line) / unit + origin for line in page] for page in pages]


def tek2plot(path):
    """The lines and dots on each page that has any."""
    pages, at, line = [], None, None
    for row in run("tek2plot", "-T", "meta", "-O", path).stdout.split("\n"):
        if row == "o":
            pages.append([])
        elif row[:2] in ("$ ", ") ", "! "):
            x, y = map(float, row.split()[1:3])
            point = (x, y - 488)
            if row[0] == "!":
                pages[-1].append([point, point])
            if row[0] != ")":
                line = None
            elif line is None:
                pages[-1].append(line := [at, point])
            else:
                line.append(point)
            at = point
    return [page for page in pages if page]


def hp2xx(path):
    """The lines of a one-page plot, and the names of the instructions that hp2xx did not know."""
    done = run("hp2xx", "-t", "-N", "-x-32768", "-y-32768", "-m", "hpgl", "-f", "-", path)
    lines, at, line = [], None, None
    for name, x, y in re.findall(r"(P[UD]);?(?:PA)?\s*(?:([-\d.]+),([-\d.]+))?", done.stdout):
        point = (float(x) - 32768, float(y) - 32768) if x else at
        if name == "PU":
            line = None
        elif line is None:
            lines.append(line := [at, point])
        else:
            line.append(point)
        at = point
    return lines, re.findall(r"(\w\w): ignored", done.stderr)


def farthest(lines, others):
    """How far the vertices of `lines`, and the middles of their segments, stray from `others`."""
    numpy, shapely = peer("numpy"), peer("shapely")

    def segments(lines):
        return numpy.concatenate([numpy.stack([line[:-1], line[1:]], 1) for line in lines])

    own, other = segments(lines), segments(others)
    is_dot = (other[:, 0] == other[:, 1]).all(1)
    shapes = numpy.where(is_dot, shapely.points(other[:, 0]), shapely.linestrings(other))
    probes = numpy.unique(numpy.concatenate([own[:, 0], own[:, 1], own.mean(1)]), axis=0)
    tree = shapely.STRtree(shapes)
    return tree.query_nearest(shapely.points(probes), return_distance=True)[1].max()


def agree(ours, theirs, tolerance):
    """Each set of lines lies within `tolerance` of the other."""
    extra, missing = farthest(ours, theirs), farthest(theirs, ours)
    assert max(extra, missing) <= tolerance, f"ours stray {extra:.2f}, theirs {missing:.2f} units"
    return f"{len(ours)} lines within {max(extra, missing):.2f} units"


@case("hp2xx reads a test card back", each=PLOTTERS)
def _(plotter):
    unit, limits, _, _ = PLOTTERS[plotter]
    (drawn,) = our_lines("write", "out.hpgl", plotter, unit=unit, origin=limits[:2])
    lines, unknown = hp2xx("out.hpgl")
    assert not unknown, unknown
    return agree(drawn, lines, 1)


@case("tek2plot reads a test card back", each=["4014", "4014 full", "4010", "4010 full"])
def _(mode):
    step = 4 if "4010" in mode else 1
    (drawn,) = our_lines("write", "out.tek", *mode.split(), unit=TEK_UNIT)
    (lines,) = tek2plot("out.tek")
    return agree(drawn, lines, step)


@case("a filled map keeps to the instructions, paper and pens", each=PLOTTERS)
def _(plotter):
    _, (left, bottom, right, top), stalls, known = PLOTTERS[plotter]
    epure("contour", JACKSBORO, "--fill", "--title", "Ridges", "--plotter", plotter, "-o", "m.plt")
    rows, pens = Path("m.plt").read_text("ascii").splitlines(), []
    for row in rows:
        name, parameters = re.fullmatch(r"([A-Z]{2})([-\d,]*);", row).groups()
        numbers = [int(number) for number in parameters.split(",") if number]
        assert name in known.split() and len(row) <= 255, row
        if name == "SP":
            pens += numbers
        elif name in ("PU", "PD"):
            assert len(numbers) % 2 == 0 and (pens or name == "PU"), row
            assert all(left <= x <= right for x in numbers[::2]), row
            assert all(bottom <= y <= top for y in numbers[1::2]), row
    assert rows[0] == "IN;" and rows[-2:] == ["PU;", "SP0;"]
    assert len(set(pens)) == len(pens) and max(pens) <= stalls, pens
    return f"{len(rows)} instructions, pens {pens[:-1]}"


def replays_to_pdf(path):
    summary = json.loads(epure("replay", path, "-o", "out.pdf", "--json").stdout)
    run("qpdf", "--check", "out.pdf")
    assert int(run("qpdf", "--show-npages", "out.pdf").stdout) == summary["pages"]
    assert not run("pdftoppm", "-r", 40, "-gray", "-singlefile", "out.pdf", "page").stderr
    ink = peer("numpy").array(peer("PIL.Image").open("page.pgm")) < 250
    assert ink.any() and not (ink[[0, -1]].any() or ink[:, [0, -1]].any()), "blank, or cut off"
    return summary


def replays_as_tek2plot(path):
    replays_to_pdf(path)
    ours, theirs = [page for page in our_lines("read", path, unit=TEK_UNIT) if page], tek2plot(path)
    assert len(ours) == len(theirs), f"{len(ours)} pages against {len(theirs)}"
    # Where an address leaves out its two lowest bits, we keep them and tek2plot clears them.
    return "; ".join(agree(*pages, 3 * 2**0.5 + 1e-6) for pages in zip(ours, theirs))


def points_before_scale(found):
    x, y = int(found[2]), int(found[3])
    return b"IP%d,%d,%d,%d;" % (x, y, x + 10000, y + 7200) + found[1]


def replays_as_hp2xx(path):
    # One corpus file has the stray words "MaxY=".
    assert replays_to_pdf(path)["skipped"].keys() <= {"MA", "XY"}
    return draws_as_hp2xx(Path(path).read_bytes())


def draws_as_hp2xx(plot, damaged=lambda plot: plot, tolerance=1):
    """Our lines of the damaged plot are those that hp2xx gets from the sound one."""
    # Each reader has its own lettering, dashes, fill strokes and default paper, and hp2xx draws a
    # wide line as several. So both get the plot without those, and with its scaling points stated.
    plot = re.sub(rb"LB[^\x03]*\x03", b";", plot)
    plot = re.sub(rb"(LT|PW|RA|RR|FP|PS|RO)[-\d.,]*", b";", plot)
    points = b";IP603,521,10603,7721;"
    plot = points + re.sub(rb"(IN|DF)(?=[;A-Z])", rb"\1" + points, plot)
    # A plotter keeps its user units when P1 and P2 move, where hp2xx forgets them.
    plot = re.sub(rb"(SC[\d,]+;)\s*IP(\d+),(\d+);", points_before_scale, plot)
    Path("plain.hpgl").write_bytes(plot)
    Path("ours.hpgl").write_bytes(damaged(plot))
    (ours,) = our_lines("read", "ours.hpgl", unit=0.025)
    return agree(ours, hp2xx("plain.hpgl")[0], tolerance)


@case("an old plot replays with an independent reader's lines", each=corpus("legacy/*"))
def _(path):
    return (replays_as_tek2plot if path.suffix == ".tek" else replays_as_hp2xx)(path)


@case("an instrument's capture replays at about its page's size", each=corpus("instruments/*"))
def _(path):
    width, height = replays_to_pdf(path)["size_mm"]
    assert 150 < width < 280 and 40 < height < 280, (width, height)
    return f"{width:.0f} x {height:.0f} mm"


def wrapped(plot):
    return b"\r\n".join(plot[start : start + 72] for start in range(0, len(plot), 72))


DAMAGE = {
    "even parity": lambda plot: bytes(byte | byte.bit_count() % 2 << 7 for byte in plot),
    "odd parity": lambda plot: bytes(byte | ~byte.bit_count() % 2 << 7 for byte in plot),
    "wrapping": lambda plot: wrapped(re.sub(rb"[\r\n]", b"", plot)),
    "bus addresses": lambda plot: plot.replace(b";P", b";?$TP"),
    "enquiries": lambda plot: b"\x1b.H80;5;6:" + wrapped(plot).replace(b"\r\n", b"\x05"),
}


@case("a damaged map gives the lines that hp2xx finds in the sound one", each=DAMAGE)
def _(kind):
    epure("contour", JACKSBORO, "--interval", 200, "--bare", "-o", "map.hpgl")
    # The first number that wrapping cuts costs its point, since the column is not yet known.
    tolerance = 10 if kind == "wrapping" else 1
    return draws_as_hp2xx(Path("map.hpgl").read_bytes(), DAMAGE[kind], tolerance)


GNUPLOT = "set title 'Waves'; set grid; plot sin(x), cos(x) with points, x / 10 with impulses"


@case("gnuplot's output replays with the same lines", each=["tek40xx", "vttek", "hpgl"])
def _(terminal):
    name = "in.hpgl" if terminal == "hpgl" else "in.tek"
    run("gnuplot", "-e", f"set term {terminal}; set output '{name}'; {GNUPLOT}")
    return (replays_as_hp2xx if terminal == "hpgl" else replays_as_tek2plot)(name)


@case("gnuplot's packed HP-GL/2 draws the function that it was given")
def _():
    numpy = peer("numpy")
    plot = "unset key; unset tics; unset border; set samples 201; plot [0:2*pi] sin(x)"
    run("gnuplot", "-e", f"set term pcl5; set output 'in.hpgl'; {plot}")
    assert not replays_to_pdf("in.hpgl")["skipped"]
    x, y = numpy.unique(max(our_lines("read", "in.hpgl", unit=0.025)[0], key=len), axis=0).T
    wave = y[0] + numpy.ptp(y) / 2 * numpy.sin(numpy.linspace(0, 2 * numpy.pi, 201))
    error = max(abs(y - wave).max(), abs(x - numpy.linspace(x[0], x[-1], 201)).max())
    assert numpy.ptp(y) > 5000 and error <= 1.5, error
    return f"within {error:.2f} units"


@case("plotutils' output replays with the same lines", each=["tek", "1", "1.5", "2"])
def _(version):
    kind = "tek" if version == "tek" else "hpgl"
    env = os.environ | {"TERM": "dumb", "HPGL_VERSION": version}
    arguments = ["-T", kind, "-L", "Squares", "-m", 2, "-S", 4, "-q", 0.3, "-C"]
    plot = run("graph", *arguments, input=b"0 0 1 1 2 4 3 9", text=False, env=env).stdout
    Path(f"in.{kind}").write_bytes(plot)
    return (replays_as_tek2plot if kind == "tek" else replays_as_hp2xx)(f"in.{kind}")


def in_xterm(command):
    """Runs a command in an xterm. Returns the Tek window's pixels, and the terminal's answer to a
    question that only its ordinary window understands."""
    ask = r"stty raw -echo; printf '\033[5n'; head -c 4 > answer; sleep 600"
    places = ["-geometry", "40x10+1100+0", "-xrm", "*tekGeometry: 1024x780+0+0"]
    xterm = [tool("xterm"), *places, "-e", "sh", "-c", f"{command}; {ask}"]
    with display("1800x800") as env, started(xterm, env):
        answer = Path("answer")
        wait_for(lambda: answer.exists() and answer.stat().st_size == 4, "the terminal coming back")
        time.sleep(1)
        run("xwd", "-root", "-silent", "-out", "screen.xwd", env=env)
    run("convert", "screen.xwd", "-crop", "1024x780+1+1", "+repage", "screen.pgm")
    return peer("numpy").array(peer("PIL.Image").open("screen.pgm")), answer.read_bytes()


@case("a real xterm shows the Jacksboro map whole, and is handed back")
def _():
    numpy, ndimage = peer("numpy"), peer("scipy.ndimage")
    arguments = ["contour", str(JACKSBORO), "--title", "Jacksboro", "--format", "tek", "--xterm"]
    pixels, answer = in_xterm(shlex.join([str(EPURE), *arguments, "-o", "-"]))
    assert answer == b"\x1b[0n", answer

    epure(*arguments, "-o", "map.tek")
    (lines,) = our_lines("read", "map.tek", unit=TEK_UNIT)
    picture = peer("PIL.Image").new("1", (1024, 780))
    for line in lines:
        places = [(2 + 0.248 * x, 772 - 0.248 * y) for x, y in line]
        assert all(0 <= x < 1024 and 0 <= y < 780 for x, y in places), "part is off the window"
        peer("PIL.ImageDraw").Draw(picture).line(places, fill=1)
    shown, expected = pixels < 128, numpy.array(picture)
    near = functools.partial(ndimage.binary_dilation, structure=numpy.ones((5, 5)))
    found, explained = near(shown)[expected].mean(), near(expected)[shown].mean()
    assert min(found, explained) > 0.995, f"{found:.1%} shown, {explained:.1%} explained"
    return f"{found:.2%} of the map is on the screen"


@case("sorting cuts pen-up travel fourfold on Jacksboro, and beats vpype linesort")
def _():
    vpype, vpype_cli = peer("vpype"), peer("vpype_cli")
    sorted_up, given_up = (
        json.loads(epure(*MAP, "--plotter", "7550a", "--json", *flags).stdout)["pen_up_mm"]
        for flags in (["-o", "sorted.hpgl"], ["-o", "given.hpgl", "--no-sort"])
    )

    def layers(name):
        """The plot for vpype, in millimetres, with a layer for each pen."""
        document = vpype.Document()
        for layer, part in enumerate(re.split(r"SP\d;", Path(name).read_text())[1:-1], 1):
            strokes = [list(map(int, re.findall(r"\d+", text))) for text in part.split("PU")]
            lines = [[complex(x, y) / 40 for x, y in zip(n[::2], n[1::2])] for n in strokes if n]
            document.add([line * 2 if len(line) == 1 else line for line in lines], layer)
        return document

    ours = layers("sorted.hpgl").pen_up_length()
    theirs = vpype_cli.execute("linesort", layers("given.hpgl")).pen_up_length()
    assert 0 <= sorted_up - ours < 1000, f"the summary says {sorted_up}, the file {ours}"
    detail = f"{given_up / 1e3:.1f} m to {sorted_up / 1e3:.2f} m; {ours / theirs:.2f} of vpype's"
    assert given_up >= 4 * sorted_up and ours <= theirs, detail
    return detail
