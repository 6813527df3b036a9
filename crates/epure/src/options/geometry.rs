//! The options that say what geometry is made of the data.

use epure_hull3d::Viewpoint;
use epure_iso::borders::Connectivity;
use epure_iso::{MAX_LEVELS, Saddle, Ties};
use epure_mesh::Method;
use epure_pen::Color;

use super::rules::{finite, has_cells, is_sigma, one_to, positive};
use super::{Border, Counts, Smooth, Subject, View};
use crate::Format;
use crate::Task::{self, Contour, Isosurface, Trace};

const LEVELLED: &[Task] = &[Contour, Isosurface];

options! {
    levels: Levels, "Levels";

    /// These levels.
    with_levels(levels: list f64, "A,B,..", finite) for LEVELLED,
        about_in(&[(Isosurface, "These levels [default: 0 for a formula that has zeros, else a round one amid the values]")]),
        excludes(&["interval", "count", "log", "offset"]);

    /// A level at every multiple of D.
    with_interval(interval: one f64, "D", positive) for LEVELLED, excludes(&["count", "log"]);

    /// Shift the levels so that they pass through O.
    with_offset(offset: one f64, "O", finite) for LEVELLED, excludes(&["log"]);

    /// About N round levels [default: 12].
    with_count(count: one usize, "N", one_to::<MAX_LEVELS>) for LEVELLED,
        about_in(&[(Isosurface, "About N round levels")]);

    /// Levels that grow by ratios: 1, 2, 5, 10 or 1, 10, 100.
    with_log(log: switch bool) for &[Contour];

    /// Make the bands between the levels; a geometry file then holds those.
    with_fill(fill: switch bool) for LEVELLED,
        about_in(&[(Isosurface, "Shade the surfaces, each in the colour of its level")]);

    /// The side of a level on which a sample equal to it lies [default: below].
    with_ties(ties: one Ties, "SIDE") for LEVELLED;

    /// The value that decides how lines join in a saddle cell [default: mean].
    with_saddle(saddle: one Saddle, "RULE") for LEVELLED;
}

options! {
    smoothing: Smoothing, "Smoothing";

    /// Blur the samples first, by a Gaussian of SIGMA cells that ignores missing ones.
    with_blur(blur: one f64, "SIGMA", is_sigma) for &[Contour, Trace, Task::Grid],
        about_in(&[(Task::Grid, "Blur the new grid, by a Gaussian of SIGMA cells that ignores missing samples")]);

    /// Smooth the lines; they still never cross.
    with_smooth(smooth: one Smooth, "HOW") for &[Contour, Trace];

    /// The pieces into which smoothing cuts each span, or each side of a cell or triangle
    /// [default: 5].
    with_subdivide(subdivide: one usize, "N", one_to::<100>) for &[Contour, Trace], needs("smooth");

    /// Thin all lines together, moving none by more than D, in the units of x and y.
    with_simplify(simplify: one f64, "D", positive) for &[Contour, Trace];
}

options! {
    cleaning: Cleaning, "Cleaning";

    /// Drop closed lines under this area, in the units of x and y; bands still tile.
    with_min_area(min_area: one f64, "A", positive) for &[Contour, Trace],
        about_in(&[(Trace, "Drop zones and holes under this area, in the units of x and y")]);

    /// Drop lines under this length, in the units of x and y; bands still tile.
    with_min_length(min_length: one f64, "D", positive) for &[Contour, Trace],
        about_in(&[(Trace, "Drop zones and holes whose border is under this length, in the units of x and y")]);
}

options! {
    grid: Grid, "Grid";

    /// How heights between the points are found [default: linear].
    with_method(method: one Method, "METHOD") for &[Task::Grid];

    /// The number of columns and rows of a new grid, or of a formula's samples.
    with_size(size: text Counts, "WxH", has_cells) for &[Contour, Task::Grid, Isosurface],
        only_for(Subject::Formula),
        about_in(&[
            (Contour, "The columns and rows at which a formula is sampled [default: 301x301]"),
            (Task::Grid, "The number of columns and rows"),
            (Isosurface, "A formula's samples along x, y and z [default: 101x101x101]"),
        ]);

    /// The distance between nodes [default: that of a lattice, or a round one to suit the points].
    with_cell(cell: one f64, "D", positive) for &[Task::Grid], excludes(&["size"]);
}

options! {
    zones: Zones, "Zones";

    /// Trace the pixels above this value [default: Otsu's threshold].
    with_threshold(threshold: one f64, "T", finite) for &[Trace], excludes(&["color", "classes"]);

    /// Trace the pixels of exactly this colour.
    with_color(color: one Color, "RRGGBB") for &[Trace], excludes(&["classes"]);

    /// Trace the zones of every value, which together tile the image.
    with_classes(classes: switch bool) for &[Trace];

    /// Trace the other pixels instead, such as dark ink on white; missing ones stay out.
    with_invert(invert: switch bool) for &[Trace], excludes(&["classes"]);

    /// Whether only edges join pixels (4), or corners too (8) [default: 8].
    with_connectivity(connectivity: one Connectivity, "N") for &[Trace];

    /// Where a border runs [default: edges].
    with_border(border: one Border, "KIND") for &[Trace];
}

options! {
    hull: Hull, "Hull";

    /// Give every list in full: also the faces, and the outline along each axis.
    with_report(report: switch bool) for &[Task::Hull];

    /// The views to report and draw [default: elevation,plan].
    with_views(views: list View, "NAME,..") for &[Task::Hull];
}

options! {
    view: Space, "Views in space";

    /// Draw the surface in space, without its hidden lines, as seen from a direction X,Y,Z or from
    /// AZIMUTH,ALTITUDE in degrees (the azimuth turns from +x toward +y); repeat for more views.
    with_from(from: repeated Viewpoint, "DIRECTION") for &[Contour, Task::Hull, Isosurface],
        about_in(&[
            (Task::Hull, "Add an axonometric view, from a direction X,Y,Z or from AZIMUTH,ALTITUDE in degrees (the azimuth turns from +x toward +y)"),
            (Isosurface, "Look from a direction X,Y,Z or from AZIMUTH,ALTITUDE in degrees; repeat for more views [default: -55,25]"),
        ]);

    /// Draw the curves on a level surface at every multiple of D in z [default: about 50].
    with_sections(sections: one f64, "D", positive) for &[Isosurface],
        shows_in(Format::DRAWINGS), idle_with(&["no_lines"]);
}
