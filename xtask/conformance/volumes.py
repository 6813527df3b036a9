"""Level surfaces against scikit-image, and NIfTI against nibabel."""

import json
from pathlib import Path

from harness import case, corpus, epure, peer

# Levels that equal no sample, as parts of the range that holds 99% of the values.
SHARES = (0.25, 0.5, 0.75)


def summary(*arguments):
    return json.loads(epure(*arguments, "--json").stdout)


def vertices_of(path):
    lines = Path(path).read_text().splitlines()
    return peer("numpy").loadtxt([line[2:] for line in lines if line.startswith("v ")])


def measures(values, affine, level):
    numpy, measure = peer("numpy"), peer("skimage.measure")
    points, triangles, _, _ = measure.marching_cubes(values, level)
    points = peer("nibabel.affines").apply_affine(affine, points.astype(float))
    a, b, c = (points[triangles[:, corner]] for corner in range(3))
    return measure.mesh_surface_area(points, triangles), abs((a * numpy.cross(b, c)).sum()) / 6


@case("area and volume are scikit-image's to 0.5%", each=corpus("volumes/*"))
def _(path):
    numpy, nibabel = peer("numpy"), peer("nibabel")
    scan = nibabel.load(path)
    values = scan.get_fdata()
    # A border of the lowest value closes the surfaces that reach the frame.
    padded = numpy.pad(values, 1, constant_values=values.min())
    nibabel.save(nibabel.Nifti1Image(padded.astype("f4"), scan.affine), "padded.nii")
    errors = []
    for share in SHARES:
        level = round(share * numpy.quantile(values, 0.99)) + 0.5
        ours = summary("isosurface", path, "--levels", level)["area"]
        closed = summary("isosurface", "padded.nii", "--levels", level)["volume"]
        area, volume = measures(values, scan.affine, level)[0], measures(padded, scan.affine, level)[1]
        errors.append((abs(ours / area - 1), abs(closed / volume - 1)))
    area, volume = numpy.max(errors, axis=0)
    assert max(area, volume) < 0.005, errors
    return f"area within {area:.2%}, volume within {volume:.2%}"


def save_scan(kind):
    """Saves two steps of a turned and mirrored scan, and loads them as nibabel reads them."""
    numpy, nibabel = peer("numpy"), peer("nibabel")
    version, form, dtype, name = kind.split()
    i, j, k = numpy.indices((13, 11, 9))
    blob = numpy.exp(-((i - 6.2) ** 2 / 14 + (j - 4.7) ** 2 / 9 + (k - 4.1) ** 2 / 5))
    affine = numpy.eye(4)
    affine[:3, :3] = peer("nibabel.eulerangles").euler2mat(0.3, -0.2, 1.4) @ numpy.diag([-2, 1.5, 3])
    affine[:3, 3] = 40, -17, 5
    image = {"1": nibabel.Nifti1Image, "2": nibabel.Nifti2Image}[version]
    header = image.header_class(endianness=dtype[0])
    header.set_data_dtype(dtype)
    scan = image(numpy.stack([blob, 7.3 * blob - 1], axis=-1), None, header)
    getattr(scan, f"set_{form}")(affine, code=1)
    nibabel.save(scan, name)
    return name, nibabel.load(name)


KINDS = ["1 sform <f4 a.nii", "1 qform >i2 a.nii.gz", "2 sform >f8 a.nii.gz", "2 qform <u1 a.nii"]


@case("vertices lie where nibabel places them", each=KINDS)
def _(kind):
    name, scan = save_scan(kind)
    epure("isosurface", name, "--time", 2, "--levels", 1.9, "-o", "a.obj")
    points = peer("skimage.measure").marching_cubes(scan.get_fdata()[..., 1], 1.9)[0]
    theirs, ours = peer("nibabel.affines").apply_affine(scan.affine, points), vertices_of("a.obj")
    distance = peer("scipy.spatial").KDTree(theirs).query(ours)[0].max()
    assert len(ours) == len(theirs) and distance < 1e-4, (len(ours), len(theirs), distance)
    return f"{len(ours)} within {distance:.0e} mm"


@case("slices hold nibabel's values at its places", each=corpus("volumes/*"))
def _(path):
    numpy, nibabel = peer("numpy"), peer("nibabel")
    scan = nibabel.load(path)
    values, inverse = scan.get_fdata(), numpy.linalg.inv(scan.affine)
    level = round(numpy.quantile(values, 0.99) / 2) + 0.5
    for axis, name in enumerate("xyz"):
        found = summary("contour", path, "--select", f"{name}=10", "--levels", level, "-o", "a.csv")
        lines = numpy.genfromtxt("a.csv", delimiter=",", names=True)
        places = numpy.insert(numpy.c_[lines["x"], lines["y"]], axis, found["slice"][name], axis=1)
        indices = nibabel.affines.apply_affine(inverse, places)
        there = peer("scipy.ndimage").map_coordinates(values, indices.T, order=1, mode="nearest")
        assert found["slice"][name] == 10 and abs(there - level).max() < 1e-6
