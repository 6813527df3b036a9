//! The options that say what the data is.

use std::path::PathBuf;

use epure_dataset::{Extent, Period};
use epure_formats::Crs;
use epure_formats::delivery::Class;
use epure_formats::raster::{RgbHeights, Selection, Time};
use epure_formats::table::{Decimal, Layout};
use epure_formula::Parameter;
use epure_mesh::{Diagonals, Duplicates};

use super::rules::{
    are_angles, finite, from_one, has_area, is_period, not_zero, positive, require,
};
use super::{Language, Subject};
use crate::Format;
use crate::Task::{self, Contour, Curve, Grid, Hull, Isosurface, Replay, Trace};

const RASTERS: &[Task] = &[Contour, Grid, Trace];
const SAMPLES: &[Task] = &[Contour, Grid, Trace, Isosurface];
const TABLES: &[Task] = &[Contour, Grid, Trace, Hull];
const MESHES: &[Task] = &[Contour, Grid];

options! {
    input: Input, "Input";

    /// Crop to this part of the data.
    with_window(window: ranges Extent, "X0,X1,Y0,Y1", has_area) for &[Contour, Trace];

    /// The value that marks a missing sample, in place of the file's.
    with_nodata(nodata: one f64, "V") for SAMPLES;

    /// The band, colour channel or other layer to read, from 1.
    with_band(band: one usize, "N", from_one) for RASTERS, excludes(&["time"]);

    /// The step of the time axis, from 1, or the one nearest an ISO date. Without a time axis it
    /// is `band`.
    with_time(time: one Time, "N|DATE") for SAMPLES,
        about_in(&[(Isosurface, "The step of the time axis, from 1, or the one nearest an ISO date")]);

    /// The slice nearest this value of a dimension. Two dimensions remain, so it also cuts sections.
    with_select(select: repeated Selection, "DIM=VALUE") for SAMPLES,
        about_in(&[(Isosurface, "The volume nearest this value of a further dimension")]);

    /// The variable of a NetCDF file, or the array of an .npz archive.
    with_variable(variable: text String, "NAME") for SAMPLES;

    /// Read an image's colours as heights in metres, in this coding.
    with_rgb_heights(rgb_heights: one RgbHeights, "CODING") for RASTERS, only_for(Subject::Data),
        excludes(&["band", "time", "color"]);

    /// Multiply the values by K.
    with_z_scale(z_scale: one f64, "K", not_zero) for SAMPLES;

    /// Add C to the values, after `z_scale`.
    with_z_offset(z_offset: one f64, "C", finite) for SAMPLES;

    /// The values wrap round at P, as directions and phases do: a number, pi, 2pi or none [default:
    /// a full turn where the file says that they are directions].
    with_period(period: one Period, "P", is_period) for MESHES;

    /// Where the first and last column and row lie: of data whose file does not say, of a formula's
    /// samples, or of a new grid. For a curve, where to look.
    with_extent(extent: ranges Extent, "X0,X1,Y0,Y1", has_area) for &[Contour, Grid, Trace, Curve, Isosurface],
        about_in(&[
            (Contour, "Where the first and last column and row lie, if the file does not say"),
            (Trace, "Where the first and last column and row lie, if the file does not say"),
            (Grid, "Where the first and last column and row lie [default: around the data]"),
            (Isosurface, "Where the first and last samples lie, if the file does not say"),
            (Curve, "Where to look for the curve [default: -10,10,-10,10]"),
        ]);

    /// Reverse the rows of a matrix or image.
    with_flip_y(flip_y: switch bool) for RASTERS, only_for(Subject::Data);

    /// Name the data's coordinate system: a code, a PROJ string, WKT or a .prj file.
    with_crs(crs: one Crs, "SYSTEM") for RASTERS;

    /// The table's columns of x, y and z, by name or by number from 1; or the one attribute that
    /// holds the values of features.
    with_columns(columns: list String, "X,Y,Z") for TABLES;

    /// The classes of lidar points, by number or name, or all (which leaves out noise) [default:
    /// ground, if there is any].
    with_class(class: list Class, "N,..") for &[Contour, Grid, Hull];

    /// The table's column of names for the points in a drawing [default: a column of text that
    /// differs on every row, or else numbers].
    with_names(names: text String, "COLUMN") for &[Hull], shows_in(Format::DRAWINGS),
        idle_with(&["no_labels", "bare"]);

    /// What the rows of a table stand for [default: judged from the table].
    with_layout(layout: one Layout, "KIND") for TABLES;

    /// The decimal mark of a table [default: judged from the table].
    with_decimal(decimal: one Decimal, "MARK") for TABLES;

    /// The sheet of a workbook, by name or by number from 1.
    with_sheet(sheet: text String, "NAME") for TABLES;

    /// The stream's language [default: judged from the content].
    with_language(language: one Language, "LANGUAGE") for &[Replay, Task::Send];
}

options! {
    formula: Formula, "Formula";

    /// A constant in the formula (a=1), or for a curve a family (a=1,2,5 or a=FROM:TO:STEP).
    with_param(param: repeated Parameter, "NAME=V") for &[Contour, Curve, Isosurface],
        only_for(Subject::Formula),
        about_in(&[(Contour, "A constant in the formula"), (Isosurface, "A constant in the formula")]);

    /// The range of the angle in polar equations, in radians, as in 0,6pi [default: 0,2pi].
    with_theta(theta: one [f64; 2], "FROM,TO", are_angles) for &[Curve];

    /// The greatest distance from the true curve [default: 1e-4 of the extent].
    with_tolerance(tolerance: one f64, "D", positive) for &[Curve];

    /// How many rectangles to examine for each curve before reporting the rest as undecided.
    with_work_limit(work_limit: one u64, "N") for &[Curve],
        listing(|| format!(" [default: {}]", epure_iso::implicit::DEFAULT_WORK_LIMIT));
}

options! {
    mesh: Mesh, "Mesh";

    /// A table of triangles, three point numbers a row, to use instead of triangulating.
    with_triangles(triangles: text PathBuf, "FILE") for MESHES, only_for(Subject::Data),
        excludes(&["breaklines", "diagonals"]);

    /// The number of the first point in `triangles` [default: judged from the table].
    with_index_base(index_base: one u32, "0|1", |base| require(*base <= 1, "give 0 or 1"))
        for MESHES, needs("triangles");

    /// Lines, with heights, that no triangle may cross: streams, ridges, kerbs. From GeoJSON, a
    /// shapefile, a GeoPackage, DXF or a table; FILE:LAYER is one layer.
    with_breaklines(breaklines: text PathBuf, "FILE") for MESHES, only_for(Subject::Data),
        excludes(&["diagonals"]);

    /// Polygons, holes allowed, to which the surface is cut; from any file that `breaklines` takes.
    with_boundary(boundary: text PathBuf, "FILE") for MESHES, only_for(Subject::Data);

    /// Leave out triangles with an edge longer than D, in the units of x and y.
    with_max_edge(max_edge: one f64, "D", positive) for MESHES, only_for(Subject::Data);

    /// What to make of points at the same position [default: mean].
    with_duplicates(duplicates: one Duplicates, "RULE") for MESHES;

    /// Triangulate as if x and y had the same range [default: where their units differ, or they are
    /// no map and one range is over 25 times the other].
    with_rescale(rescale: switch bool) for MESHES, excludes(&["no_rescale"]);

    /// Triangulate x and y as they are, whatever their units.
    with_no_rescale(no_rescale: switch bool) for MESHES;

    /// Split each cell of a grid into two triangles.
    with_diagonals(diagonals: one Diagonals, "RULE") for MESHES;
}
