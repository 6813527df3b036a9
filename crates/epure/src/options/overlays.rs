//! The options for features over a map.

use std::path::PathBuf;

use super::rules::{is_text, require};
use crate::Format;
use crate::Task::{self, Contour, Curve, Trace};

const MAPS: &[Task] = &[Contour, Trace, Curve];

options! {
    overlays: Overlays, "Overlays";

    /// Draw points, lines or polygons over the map, from GeoJSON, a shapefile, a GeoPackage, DXF or
    /// a table; repeat for more.
    with_overlay(overlay: repeated PathBuf, "FILE[:LAYER]") for MAPS, shows_in(Format::DRAWINGS);

    /// Write these columns beside the features of each `overlay` that has them, or else beside the
    /// stations of a contoured table.
    with_label(label: list String, "COLUMN,..", |it| require(!it.trim().is_empty(), "name a column"))
        for MAPS, shows_in(Format::DRAWINGS), idle_with(&["bare"]);

    /// The legend's text for an `overlay`, or nothing for no entry; repeat in their order
    /// [default: the name of its layer or file].
    with_legend(legend: repeated String, "TEXT", is_text) for MAPS,
        shows_in(Format::DRAWINGS), idle_with(&["bare", "no_key"]), idle_without("overlay");
}
