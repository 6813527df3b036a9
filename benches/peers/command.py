"""Peers and inputs for the benchmarks of the whole command."""

import subprocess
from pathlib import Path

import numpy as np
import workloads


def lines(path, interval):
    """contourpy's lines at an offset of 0.5, and their number."""
    import contourpy

    z, interval = np.load(path), float(interval)
    levels = np.arange(z.min() // interval * interval + 0.5, z.max(), interval)

    def work():
        generator = contourpy.contour_generator(z=z, name="serial", line_type="ChunkCombinedOffset")
        found = generator.multi_lines(levels)
        return sum(len(offsets[0]) - 1 for _, offsets in found if offsets[0] is not None)

    return work


def save_terrain(path, side):
    """Saves Jacksboro, reflected out to `side`, as elevation models come: in deflated tiles."""
    raw, header = Path(path).with_suffix(".bil"), Path(path).with_suffix(".hdr")
    workloads.terrain(int(side)).astype("<i2").tofile(raw)
    header.write_text(
        f"NROWS {side}\nNCOLS {side}\nNBITS 16\nPIXELTYPE SIGNEDINT\nBYTEORDER I\n"
        "ULXMAP 300015\nULYMAP 4399985\nXDIM 30\nYDIM 30\n"
    )
    options = "-q -a_srs EPSG:32616 -co TILED=YES -co COMPRESS=DEFLATE -co PREDICTOR=2"
    subprocess.run(["gdal_translate", *options.split(), raw, path], check=True)
    raw.unlink()
    header.unlink()
    return lambda: None
