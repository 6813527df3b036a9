"""Tables are read with the values that NumPy gives, however they were saved."""

import functools
import gzip
import io
from datetime import datetime, timedelta
from pathlib import Path

from harness import case, corpus, epure, example, peer, run

built = functools.cache(example)


def points(path, *columns):
    done = run(built("points"), path, *columns)
    assert "skipped" not in done.stderr, done.stderr
    return peer("numpy").loadtxt(io.StringIO(done.stdout), delimiter=",")


@case("every number is NumPy's", each=corpus("points/*.csv", "clouds/*.csv", "grids/*_xyz.csv"))
def _(path):
    np = peer("numpy")
    table = np.genfromtxt(path, delimiter=",", skip_header=1)
    numeric = [column for column in range(table.shape[1]) if np.isfinite(table[:, column]).all()]
    for z in numeric[2:]:
        chosen = (1, 2, z + 1) if len(numeric) > 3 else ()
        assert np.array_equal(points(path, *chosen), table[:, [0, 1, z]]), f"column {z + 1} differs"
    return f"{len(table)} rows of {len(numeric)}"


def savetxt(name, **options):
    def save(table):
        peer("numpy").savetxt(name, table, header="x y z", **options)
        return name

    return save


def workbook(table):
    book = peer("openpyxl").Workbook()
    for row in [["Survey"], [], ["Point", "Northing", "Easting", "Elevation", "Description"]]:
        book.active.append(row)
    for number, (x, y, z) in enumerate(table.tolist(), 1):
        book.active.append([number, y, x, z, "peg"])
    book.save("saved.xlsx")
    return "saved.xlsx"


def european(table):
    rows = [";".join(str(value).replace(".", ",") for value in row) for row in table.tolist()]
    Path("saved.csv").write_bytes("\r\n".join(["X;Y;Höhe", *rows]).encode("cp1252"))
    return "saved.csv"


def by_gdal(driver, name, *options):
    def save(_):
        run("ogr2ogr", "-f", driver, name, "clean.csv", "-oo", "AUTODETECT_TYPE=YES", *options)
        return name

    return save


def in_feet(table):
    rows = [f"P{number},{y},{x},{z}',2024" for number, (x, y, z) in enumerate(table.tolist())]
    Path("saved.csv").write_text("\n".join(["Punto,Norte,Este,Z,Año", *rows]), encoding="utf-8")
    return "saved.csv"


def vectors(table):
    peer("numpy").savez("saved.npz", elevation=table[:, 2], northing=table[:, 1], easting=table[:, 0])
    return "saved.npz"


def packed(_):
    Path("saved.csv.gz").write_bytes(gzip.compress(Path("clean.csv").read_bytes()))
    return "saved.csv.gz"


WAYS = {
    "NumPy": savetxt("saved.txt"),
    "NumPy in UTF-16 with tabs": savetxt("saved.txt", delimiter="\t", encoding="utf-16"),
    "openpyxl, as a surveyor's sheet": workbook,
    "a European spreadsheet": european,
    "GDAL as a workbook": by_gdal("XLSX", "saved.xlsx"),
    "GDAL with quotes and a mark": by_gdal(
        "CSV", "saved.csv", "-lco", "STRING_QUOTING=ALWAYS", "-lco", "WRITE_BOM=YES"
    ),
    "a surveyor, in Spanish and with marks for feet": in_feet,
    "NumPy, as named vectors": vectors,
    "gzip": packed,
}


@case("contours are those of the clean file when saved by", each=list(WAYS))
def _(way):
    np = peer("numpy")
    table = np.random.default_rng(3).uniform(-500, 2000, (200, 3)).round(2)
    np.savetxt("clean.csv", table, fmt="%.2f", delimiter=",", header="x,y,z", comments="")
    clean, saved = (epure("contour", name, "-o", "-", "--format", "csv") for name in ("clean.csv", WAYS[way](table)))
    assert saved.stdout == clean.stdout and len(clean.stdout) > 10_000
    assert "warning" not in saved.stderr, saved.stderr


@case("dates are Python's", each=["%Y-%m-%dT%H:%M:%S", "%Y%m%d%H%M%S", "%d.%m.%Y %H:%M:%S", "%m/%d/%Y %I:%M:%S %p", "%d %B %Y %H:%M:%S"])
def _(spelling):
    np = peer("numpy")
    seconds = np.random.default_rng(4).integers(-(2**31), 2**32, 500).tolist()
    moments = [datetime(1970, 1, 1) + timedelta(seconds=count) for count in seconds]
    rows = [f"{moment.strftime(spelling)},{row},1" for row, moment in enumerate(moments)]
    Path("dates.csv").write_text("\n".join(["time,depth,value", *rows]))
    assert np.allclose(points("dates.csv")[:, 0] * 86400, seconds, rtol=0, atol=1e-3)
