"""Maps in PDF and SVG, as outside programs read them."""

import re
from pathlib import Path
from xml.etree import ElementTree

from _pages import RENDERERS, check_files, render, silently
from harness import JACKSBORO, case, corpus, epure, peer, run

TITLE = "Température Изолинии −5 µm² (Jacksboro)"
HOSTILE = '</text><b>&"\x03\x1b;PD Température Изолинии −5 µm²'


def draw(path, *flags):
    epure("contour", path, *flags, "-o", "map.pdf", "-o", "map.svg")


@case("every checker and renderer is silent", each=["--no-labels", "--fill", "--bare"])
def _(flag):
    draw(JACKSBORO, flag, "--title", TITLE, "--scale-bar", "--spot-heights")
    check_files("map")


@case(
    "every checker and renderer is silent",
    each=corpus("grids/st_helens_nodata.tif", "grids/mri_s1045.png", "points/davis_topo.csv"),
)
def _(path):
    draw(path, "--fill", "--page", "85x85")
    check_files("map")


@case("every checker and renderer is silent on the gallery")
def _():
    epure("demo", "-o", "gallery")
    stems = [str(path.with_suffix("")) for path in sorted(Path("gallery").glob("*.pdf"))]
    assert len(stems) >= 8
    for stem in stems:
        check_files(stem)
    return f"{len(stems)} figures"


@case("PDF fonts are embedded subsets, none of Type 3")
def _():
    draw(JACKSBORO, "--title", TITLE, "--spot-heights")
    rows = silently("pdffonts", "map.pdf").splitlines()[2:]
    assert rows
    for row in rows:
        assert re.match(r"[A-Z]{6}\+", row) and "Type 3" not in row, row
        assert row.split()[-5:-2] == ["yes"] * 3, row
    return f"{len(rows)} fonts"


@case("pdftotext returns the title exactly", each=["85x80", "a4", "841x1189"])
def _(page):
    draw(JACKSBORO, "--title", TITLE, "--page", page)
    assert TITLE in silently("pdftotext", "map.pdf", "-").splitlines()


@case("the title is metadata, the page has its size, and layers have names")
def _():
    draw(JACKSBORO, "--fill", "--title", TITLE, "--page", "127x254")
    info = dict(line.split(":", 1) for line in silently("pdfinfo", "map.pdf").splitlines())
    assert info["Title"].strip() == TITLE
    assert [round(float(side)) for side in info["Page size"].split()[:3:2]] == [360, 720]
    svg = ElementTree.parse("map.svg").getroot()
    assert (svg.get("width"), svg.get("height")) == ("127mm", "254mm")
    assert svg.findtext("{*}title").strip() == TITLE
    groups = {value for group in svg.findall(".//{*}g") for value in group.attrib.values()}
    objects = silently("qpdf", "--json", "--json-key=qpdf", "map.pdf")
    for name in ["Bands", "Contours", "Index contours", "Labels", "Axes", "Colour bar", "Title"]:
        assert name in groups and f'"u:{name}"' in objects, name


@case("F2: no light pixel between black bands", each=RENDERERS)
def _(renderer):
    np = peer("numpy")
    x, y = np.meshgrid(*[np.linspace(-1, 1, 101)] * 2)
    np.save("bowl.npy", x * x + y * y)
    levels = ["--levels", "0.25,0.5,0.75,1,1.25,1.5"]
    # Lines would cover the seams.
    draw("bowl.npy", *levels, "--fill", "--no-lines", "--bare", "--colormap", "black")
    picture = render(renderer, "map", 150)
    rows, columns = np.nonzero(picture < 128)
    inside = picture[rows.min() + 2 : rows.max() - 1, columns.min() + 2 : columns.max() - 1]
    assert inside.size > picture.size / 2
    assert inside.max() <= 2, f"{(inside > 2).sum()} light pixels"
    return f"0 of {inside.size}"


@case("F3: a title full of markup and control codes is printed as text")
def _():
    draw(JACKSBORO, "--title", HOSTILE)
    check_files("map")
    printed = HOSTILE.replace("\x03", "□").replace("\x1b", "□")
    assert printed in silently("pdftotext", "map.pdf", "-").splitlines()
    texts = ElementTree.parse("map.svg").getroot().findall(".//{*}text")
    assert printed in ["".join(text.itertext()).strip() for text in texts]
