"""Fonts and mathematics in PDF and SVG, as outside programs read them."""

import re
from xml.etree import ElementTree

from _pages import RENDERERS, check_files, render, silently
from harness import JACKSBORO, case, epure, peer, run

# From fonts-liberation and fonts-urw-base35, with what pdffonts calls their outlines.
FONTS = {"Liberation Sans": "CID TrueType", "Nimbus Sans": "CID Type 0C"}
TITLE = "Température AVATAR −5 µm² 10⁻³ m s⁻¹"
FORMULA = r"$\left(\frac{\partial\hat u}{\partial t}\right)^2 = \sqrt{\mathbf{v}_i^{2^n}}$"


def draw(font, title, *flags):
    outputs = ["-o", "map.pdf", "-o", "map.svg"]
    done = epure("contour", JACKSBORO, "--count", 3, "--font", font, "--title", title, *outputs, *flags)
    assert not done.stderr, done.stderr


def spans():
    """The stretches of text in one font and size, as MuPDF finds them."""
    page = run("mutool", "draw", "-q", "-F", "stext", "map.pdf").stdout
    return ElementTree.fromstring(page).iter("font")


def file_of(family):
    files = silently("fc-list", "--format", "%{file}\n", f"{family}:style=Regular").splitlines()
    return min(file for file in files if file.endswith((".ttf", ".otf")))


@case("embedded as subsets with Unicode maps, and every reader is silent", each=FONTS)
def _(font):
    draw(font, f"{TITLE} {FORMULA}", "--spot-heights")
    check_files("map")
    rows = silently("pdffonts", "map.pdf").splitlines()[2:]
    own = [row for row in rows if re.match(rf"[A-Z]{{6}}\+{font.replace(' ', '')}", row)]
    assert len(own) == 3 and all(FONTS[font] in row for row in own), rows
    assert all(row.split()[-5:-2] == ["yes"] * 3 for row in rows), rows
    return f"{len(rows)} faces"


@case("pdftotext returns text and mathematics", each=FONTS)
def _(font):
    draw(font, TITLE, "--xlabel", r"CO$_2$ at $\Delta T \geq 2$", "--ylabel", r"$\alpha\beta$ (km)")
    lines = silently("pdftotext", "map.pdf", "-").splitlines()
    for expected in [TITLE, "CO2 at ΔT ≥ 2", "αβ (km)"]:
        assert expected in lines, (expected, lines)


@case("a character that neither the font nor the built-in one has comes from an installed face", each=FONTS)
def _(font):
    # From fonts-dejavu-extra.
    title = "Area \U0001d434"
    draw(font, title)
    check_files("map")
    assert title in silently("pdftotext", "map.pdf", "-").splitlines()


@case("a title is as wide as FreeType kerns it", each=FONTS)
def _(font):
    word, size = "AVATAR.To,WAVY", 2048
    draw(file_of(font), word)
    span = next(it for it in spans() if "".join(char.get("c") for char in it) == word)
    ems = (float(span[-1].get("x")) - float(span[0].get("x"))) / float(span.get("size"))
    face = peer("PIL.ImageFont").truetype(file_of(font), size)
    expected = (face.getlength(word) - face.getlength(word[-1])) / size
    unkerned = sum(map(face.getlength, word[:-1])) / size
    assert abs(ems - expected) < 0.01 < unkerned - expected, (ems, expected, unkerned)
    return f"{ems:.3f} ems, {unkerned:.3f} unkerned"


@case("no type is under 5 points", each=["45x45", "89x89"])
def _(page):
    draw("Arial", f"10⁻³ {FORMULA}", "--page", page, "--text-size", 5, "--fill")
    least = min(float(span.get("size")) for span in spans())
    assert least > 4.999, least


@case("renderers put the ink where the PNG has it", each=FONTS)
def _(font):
    numpy, ndimage = peer("numpy"), peer("scipy.ndimage")
    draw(font, f"10⁻³ m s⁻¹ {FORMULA}", "--text-size", 14, "--page", "127x127", "-o", "own.png")
    own = numpy.asarray(peer("PIL.Image").open("own.png").convert("L"))
    for renderer in [*RENDERERS, "Ghostscript"]:
        pair = [own[:120], render(renderer, "map", 200)[:120, : own.shape[1]]]
        for first, second in (pair, pair[::-1]):
            near = ndimage.binary_dilation(second < 200, iterations=3)
            assert (first < 100).sum() > 500 and not ((first < 100) & ~near).any(), renderer
