"""Whole figures of real data: they draw without a warning, and outside programs read them."""

from pathlib import Path

from _pages import check_files, render, silently
from harness import JACKSBORO, case, corpus, epure, peer

STORM_PANEL = """
[[panel]]
title = "{title}"
time = {time}
[[panel.layer]]
contour = "CORPUS/fields/Tstorm.cdf"
z-offset = -273.15
fill = true
colormap = "diverging"
zlabel = "Temperature (°C)"
[[panel.layer]]
contour = "CORPUS/fields/Pstorm.cdf"
z-scale = 0.01
interval = 4
line-color = "000000"
zlabel = "Pressure (hPa)"
"""

STORM = """
width = 180
shared-key = true
projection = "lambert"
coastlines = true
window = [-122, -70, 24, 54]
smooth = "surface"
"""

TIMES = {9: "7 January 1996, 00 UTC", 11: "7 January, 12 UTC", 13: "8 January, 00 UTC", 15: "8 January, 12 UTC"}

# Each with some words that it must print.
FIGURES = {
    "storm": (
        STORM + "".join(STORM_PANEL.format(time=time, title=title) for time, title in TIMES.items()),
        ["Pressure (hPa), interval 4", "8 January, 12 UTC"],
    ),
    "meuse": (
        """
        [[panel]]
        title = "Zinc in the flood plain of the Meuse"
        window = [178300, 181700, 329500, 333900]
        scale-bar = true
        xlabel = "Easting (m)"
        ylabel = "Northing (m)"
        [[panel.layer]]
        overlay = "CORPUS/vectors/meuse.gpkg:river"
        legend = "The Meuse"
        fill = true
        colormap = "bcdcf0"
        line-color = "3a8cc4"
        [[panel.layer]]
        contour = "CORPUS/points/meuse_zinc.csv"
        crs = "EPSG:28992"
        boundary = "CORPUS/vectors/meuse.gpkg:area"
        levels = [150, 200, 300, 500, 750, 1000, 1500]
        fill = true
        no-lines = true
        colormap = "heat"
        zlabel = "Zinc (mg/kg)"
        label = "zinc"
        """,
        ["The Meuse", "1839"],
    ),
    "luxembourg": (
        """
        width = 130
        [[panel]]
        title = "Luxembourg"
        window = [5.7, 6.57, 49.42, 50.21]
        scale-bar = true
        [[panel.layer]]
        contour = "CORPUS/grids/luxembourg_elev_nodata.tif"
        interval = 50
        fill = true
        no-lines = true
        hillshade = true
        [[panel.layer]]
        overlay = "CORPUS/vectors/lux.shp"
        label = "NAME_2"
        legend = "Cantons"
        """,
        ["Clervaux", "Cantons"],
    ),
    "scan": (
        """
        width = 120
        [[panel]]
        [[panel.layer]]
        image = "CORPUS/grids/mri_s1045.png"
        [[panel.layer]]
        contour = "CORPUS/grids/mri_s1045.png"
        count = 3
        colormap = "heat"
        no-labels = true
        zlabel = "Signal"
        """,
        ["Signal"],
    ),
    "geyser": (
        """
        width = 120
        [[panel]]
        title = "Old Faithful"
        xlabel = "Eruption (min)"
        ylabel = "Wait for the next (min)"
        [[panel.layer]]
        contour = "CORPUS/fields/faithful.csv"
        enclosing = [25, 50, 75, 95]
        fill = true
        show = "points"
        """,
        ["95%", "Old Faithful"],
    ),
}


@case("a figure of real data draws, and every checker and renderer is silent", each=list(FIGURES) if corpus("fields") else [])
def _(name: str) -> None:
    text, words = FIGURES[name]
    Path("f.toml").write_text("version = 1\n" + text.replace("CORPUS", str(corpus("fields")[0].parent)))
    done = epure("figure", "f.toml", "-o", "f.pdf", "-o", "f.svg", "-o", "f.png")
    assert all("no room for" in line for line in done.stderr.splitlines()), done.stderr
    check_files("f")
    printed = silently("pdftotext", "f.pdf", "-")
    assert all(word in printed for word in words), printed


@case("at a true scale a renderer shows a window as long as pyproj says")
def _() -> str:
    np, geod = peer("numpy"), peer("pyproj").Geod(ellps="WGS84")
    west, east, south, north = -84.3, -84.2, 36.5, 36.6
    window = f"{west},{east},{south},{north}"
    flags = ["--fill", "--no-lines", "--bare", "--colormap", "black", "--map-scale", 80_000]
    epure("contour", JACKSBORO, "--window", window, *flags, "-o", "map.pdf")
    inked = np.nonzero(render("poppler", "map", 254) < 128)
    height, width = [(np.ptp(axis) + 1) / 10 for axis in inked]
    across, up = geod.inv(west, 36.55, east, 36.55)[2], geod.inv(west, south, west, north)[2]
    assert abs(width - across / 80) < 0.25 and abs(height - up / 80) < 0.25, (width, height)
    return f"{width} x {height} mm for {across / 80:.1f} x {up / 80:.1f}"
