//! The options that say how a figure looks, and on what it is drawn.

use std::path::PathBuf;

use epure_formats::Crs;
use epure_pen::Color;
use epure_pen::kurbo::Size;
use epure_render::Colormap;
use epure_render::map::Aspect;

use super::rules::{
    are_decimals, finite, from_one, is_bend, is_colormap, is_page, is_text, is_text_size, is_width,
    positive,
};
use super::{Longitudes, Overlay, Theme};
use crate::Format::{self, Hpgl, Pdf, Png, Svg, Tek};
use crate::Task::{
    self, Capture, Contour, Curve, Draw, Grid, Hull, Isosurface, Replay, Terminal, Trace,
};

const MAPS: &[Task] = &[Contour, Trace, Curve];
const FIGURES: &[Task] = &[Contour, Trace, Curve, Hull, Isosurface];
const DRAWINGS: &[Task] = &[
    Contour, Trace, Curve, Hull, Isosurface, Replay, Draw, Capture, Terminal,
];
const PLOTS: &[Task] = &[
    Contour,
    Trace,
    Curve,
    Hull,
    Isosurface,
    Replay,
    Draw,
    Capture,
    Terminal,
    Task::Send,
];

options! {
    output: Output, "Output";

    /// The format of an output whose name does not tell, such as a stream or a serial port.
    with_format(format: one Format, "NAME")
        for &[Contour, Grid, Trace, Curve, Hull, Isosurface, Replay, Draw, Capture, Terminal];

    /// Reproject geometry files and meshes into this coordinate system.
    with_to_crs(to_crs: one Crs, "SYSTEM") for &[Contour, Trace], shows_in(Format::PLACED);

    /// The range of longitudes in geometry files [default: 180 for GeoJSON, else keep].
    with_longitudes(longitudes: one Longitudes, "RANGE") for &[Contour, Trace],
        shows_in(Format::GEOMETRIES);

    /// Give the lines in geometry files their level as a third coordinate.
    with_z(with_z: switch bool) for &[Contour], shows_in(Format::GEOMETRIES), idle_with(&["fill"]);

    /// Round the coordinates in geometry files to N decimals; nothing comes to cross.
    with_precision(precision: one usize, "N", are_decimals) for &[Contour, Trace, Curve],
        shows_in(Format::GEOMETRIES);

    /// Cut bands at every N-th row and column, so that a large raster need not fit in memory.
    with_tile(tile: one usize, "N", from_one) for &[Contour],
        shows_in(Format::GEOMETRIES), idle_without("fill");
}

options! {
    figure: Figure, "Figure";

    /// The title above the figure, and in the file's metadata. Here and in labels, $..$ is
    /// mathematics.
    with_title(title: text String, "TEXT", is_text) for &[Contour, Trace, Curve, Hull, Isosurface, Draw],
        shows_in(Format::DRAWINGS);

    /// The name of the x axis.
    with_xlabel(xlabel: text String, "TEXT", is_text) for FIGURES,
        shows_in(Format::DRAWINGS), idle_with(&["bare"]);

    /// The name of the y axis.
    with_ylabel(ylabel: text String, "TEXT", is_text) for FIGURES,
        shows_in(Format::DRAWINGS), idle_with(&["bare"]);

    /// The name of the values, on the colour bar or legend.
    with_zlabel(zlabel: text String, "TEXT", is_text) for FIGURES,
        about_in(&[(Hull, "The name of the z axis"), (Isosurface, "The name of the z axis")]),
        shows_in(Format::DRAWINGS), idle_with(&["bare"]);

    /// The colours: a list of RRGGBB, none, hatch and dots, which is exact if it has an entry for
    /// each band; or a name, with _r to reverse it.
    with_colormap(colormap: text String, "NAME", is_colormap) for &[Contour, Trace, Curve, Isosurface], listed_with(","),
        listing(|| format!(": {}", Vec::from_iter(Colormap::names()).join(", "))),
        shows_in(Format::DRAWINGS);

    /// Put no labels along the lines.
    with_no_labels(no_labels: switch bool) for &[Contour, Trace, Curve, Hull], excludes(&["uphill_labels"]),
        about_in(&[(Hull, "Put no numbers or names beside the points")]),
        shows_in(Format::DRAWINGS), idle_with(&["bare", "no_lines"]), idle_in(Trace);

    /// Turn labels so that higher ground is above them, as on a topographic map.
    with_uphill_labels(uphill_labels: switch bool) for MAPS,
        shows_in(Format::DRAWINGS), idle_with(&["bare", "no_lines"]), idle_in(Trace);

    /// Add a scale bar.
    with_scale_bar(scale_bar: switch bool) for MAPS,
        shows_in(Format::DRAWINGS), idle_with(&["bare"]);

    /// How the scales of the axes relate [default: true for like units, unless the map would be a
    /// sliver].
    with_aspect(aspect: one Aspect, "KIND") for FIGURES,
        about_in(&[(Hull, "How the scales of the axes relate [default: true for like units]")]),
        shows_in(Format::DRAWINGS);

    /// An installed family, or a TrueType or OpenType file [default: DejaVu Sans Condensed, built
    /// in].
    with_font(font: text PathBuf, "NAME|FILE") for DRAWINGS,
        shows_in(&[Svg, Pdf, Png]), idle_with(&["bare"]);

    /// The size of ordinary text in points [default: 7 in a column, 9 on A4].
    with_text_size(text_size: one f64, "PT", is_text_size) for FIGURES,
        shows_in(Format::DRAWINGS);

    /// Draw all the geometry and nothing else: no frame, text or gap.
    with_bare(bare: switch bool) for FIGURES,
        shows_in(Format::DRAWINGS);

    /// Draw these parts of a mesh over the map.
    with_show(show: list Overlay, "WHAT,..") for &[Contour],
        shows_in(Format::DRAWINGS);

    /// Make every Nth level a heavier index contour; 0 makes none [default: round levels].
    with_index_every(index_every: one usize, "N") for &[Contour],
        shows_in(Format::DRAWINGS), idle_with(&["no_lines"]);

    /// Dash the levels below zero.
    with_dash_negative(dash_negative: switch bool) for &[Contour],
        shows_in(Format::DRAWINGS), idle_with(&["no_lines"]);

    /// Put no ticks on the lines around depressions.
    with_no_depression_ticks(no_depression_ticks: switch bool) for &[Contour],
        shows_in(Format::DRAWINGS), idle_with(&["bare", "no_lines"]);

    /// Mark the heights of summits and pits.
    with_spot_heights(spot_heights: switch bool) for &[Contour],
        shows_in(Format::DRAWINGS), idle_with(&["bare"]);

    /// With `fill`, draw the bands without their lines.
    with_no_lines(no_lines: switch bool) for &[Contour, Isosurface],
        about_in(&[(Isosurface, "With `fill`, draw no level curves")]),
        shows_in(Format::DRAWINGS), idle_without("fill");

    /// Draw no edge whose faces are within this many degrees of coplanar; 1 suits a CAD file with
    /// rounded coordinates.
    with_min_bend(min_bend: one f64, "DEGREES", is_bend) for &[Contour, Hull, Isosurface],
        about_in(&[
            (Contour, "With `from`, draw as creases the edges that bend by more than this [default: 40 on a mesh, 75 on a grid, none on points]"),
            (Isosurface, "Draw as creases the edges that bend by more than this [default: 75]"),
        ]),
        shows_in(Format::DRAWINGS);

    /// Leave hidden edges out instead of dotting them.
    with_no_hidden(no_hidden: switch bool) for &[Hull],
        shows_in(Format::DRAWINGS);

    /// Mark only the vertices, not the inner points.
    with_no_inner(no_inner: switch bool) for &[Hull],
        shows_in(Format::DRAWINGS);

    /// Draw a plot at this multiple of its true size [default: as large as fits the page or device;
    /// true size where there is neither].
    with_scale(scale: one f64, "FACTOR", positive) for &[Replay, Capture],
        shows_in(Format::DRAWINGS);

    /// Draw a plot at true size and at its own coordinates, so that layers stay in register.
    with_keep_origin(keep_origin: switch bool) for &[Replay, Capture], excludes(&["rotate"]),
        shows_in(Format::DRAWINGS);

    /// Turn a plot anticlockwise.
    with_rotate(rotate: one f64, "DEGREES", finite) for &[Replay, Capture];
}

options! {
    device: Device, "Device";

    /// WxH in millimetres, or a0 to a5, letter or tabloid, each also as a4-landscape [default:
    /// fitted to the figure].
    with_page(page: text Size, "SIZE", is_page) for DRAWINGS,
        shows_in(&[Svg, Pdf, Png, Hpgl]);

    /// The page's width in millimetres; its height follows from the figure.
    with_width(width: one f64, "MM", is_width) for FIGURES, excludes(&["page"]),
        shows_in(&[Svg, Pdf, Png, Hpgl]);

    /// PNG: dots per inch [default: 200].
    with_dpi(dpi: one f64, "N", positive) for DRAWINGS,
        shows_in(&[Png]);

    /// PNG: what the picture imitates [default: paper].
    with_theme(theme: one Theme, "NAME") for DRAWINGS,
        shows_in(&[Png]);

    /// HP-GL: the plotter, one of 7475a, 7470a, 7550a and large [default: 7475a].
    with_plotter(plotter: one epure_hpgl::Model, "NAME") for PLOTS,
        about_in(&[
            (Capture, "The plotter to be: 7475a, 7470a, 7550a or large [default: 7475a]"),
            (Task::Send, "The plotter whose speeds and stalls `pen_speed` must suit [default: 7475a]"),
        ]),
        shows_in(&[Hpgl]);

    /// HP-GL: the colours of the pens, in their stalls' order; one colour makes a one-pen plot.
    with_pens(pens: list Color, "RRGGBB,..") for DRAWINGS,
        shows_in(&[Hpgl]), also_shows_in((&[Replay, Capture], &[Hpgl, Svg, Pdf, Png]));

    /// HP-GL: how fast the pens draw, one speed for all or one for each stall [default: the
    /// plotter's own, or that of a replayed plot].
    with_pen_speed(pen_speed: list f64, "CM/S,..", positive) for PLOTS,
        shows_in(&[Hpgl]);

    /// HP-GL and Tektronix: draw strokes in their own order, not in one that shortens travel.
    with_no_sort(no_sort: switch bool) for DRAWINGS,
        shows_in(&[Hpgl, Tek]);

    /// Tektronix: the terminal; a 4010 has 10-bit addresses and no line styles [default: 4014].
    with_terminal(terminal: one epure_tek4014::Model, "MODEL") for DRAWINGS,
        shows_in(&[Tek]);

    /// Tektronix: never shorten an address.
    with_full_addresses(full_addresses: switch bool) for DRAWINGS,
        shows_in(&[Tek]);

    /// Tektronix: switch an xterm to its Tek window, and back.
    with_xterm(xterm: switch bool) for DRAWINGS,
        shows_in(&[Tek]);
}
