//! What a value must satisfy beyond its type, however it was set.

use epure_dataset::{Extent, Period};
use epure_pen::kurbo::Size;
use epure_render::{Colormap, Text};

/// Says what is wrong with a value.
pub(super) type Rule<T> = fn(&T) -> Result<(), String>;

pub(super) fn require(holds: bool, or_else: &str) -> Result<(), String> {
    holds.then_some(()).ok_or_else(|| or_else.to_owned())
}

pub(super) fn finite(number: &f64) -> Result<(), String> {
    let complaint = || format!("{number} is not a finite number");
    number.is_finite().then_some(()).ok_or_else(complaint)
}

pub(super) fn positive(number: &f64) -> Result<(), String> {
    finite(number)?;
    require(*number > 0.0, "it must be more than 0")
}

pub(super) fn is_sigma(cells: &f64) -> Result<(), String> {
    let most = epure_dataset::MAX_BLUR;
    positive(cells)?;
    require(*cells <= most, &format!("give at most {most} cells"))
}

pub(super) fn not_zero(number: &f64) -> Result<(), String> {
    finite(number)?;
    require(number.is_normal(), "it must not be 0")
}

pub(super) fn is_period(period: &Period) -> Result<(), String> {
    match period {
        Period::Of(period) => positive(period),
        _ => Ok(()),
    }
}

pub(super) fn are_angles(&[from, to]: &[f64; 2]) -> Result<(), String> {
    let is_range = (1e-6..=2000.0 * std::f64::consts::PI).contains(&(to - from).abs());
    require(
        is_range,
        "give two different angles, at most 1,000 turns apart",
    )
}

pub(super) fn from_one(count: &usize) -> Result<(), String> {
    require(*count >= 1, "it counts from 1")
}

pub(super) fn are_decimals(count: &usize) -> Result<(), String> {
    require(*count <= 15, "give a number of decimals from 0 to 15")
}

pub(super) fn is_baud(baud: &u32) -> Result<(), String> {
    let is_speed = (50..=4_000_000).contains(baud);
    require(is_speed, "give a speed from 50 to 4000000, such as 9600")
}

pub(super) fn is_silence(seconds: &f64) -> Result<(), String> {
    let is_time = (0.01..=86_400.0).contains(seconds);
    require(is_time, "give a number of seconds from 0.01 to 86400")
}

pub(super) fn one_to<const MOST: usize>(count: &usize) -> Result<(), String> {
    let complaint = format!("give a number from 1 to {MOST}");
    require((1..=MOST).contains(count), &complaint)
}

pub(super) fn has_area(extent: &Extent) -> Result<(), String> {
    let ranges = Vec::from_iter([extent.x(), extent.y()].into_iter().chain(extent.z()));
    ranges.as_flattened().iter().try_for_each(finite)?;
    require(
        ranges.iter().all(|[first, last]| first != last),
        "it has no area; the order is X0,X1,Y0,Y1",
    )
}

pub(super) fn has_cells(size: &super::Counts) -> Result<(), String> {
    let has_cells = size
        .plane
        .iter()
        .chain(&size.layers)
        .all(|&count| count >= 2);
    require(has_cells, "give at least 2 columns and 2 rows")
}

pub(super) fn is_page(page: &Size) -> Result<(), String> {
    epure_pen::backend::check_page(*page).map_err(|error| error.to_string())
}

pub(super) fn is_width(width: &f64) -> Result<(), String> {
    let is_side = is_page(&Size::new(*width, *width)).is_ok();
    require(is_side, "give a number of millimetres from 1 to 5000")
}

pub(super) fn is_colormap(name: &impl AsRef<str>) -> Result<(), String> {
    let parsed = name.as_ref().parse::<Colormap>();
    parsed.map(drop).map_err(|error| error.to_string())
}

/// Text whose mathematics, if it has any, can be set.
pub(super) fn is_text(text: &impl AsRef<str>) -> Result<(), String> {
    Text::parse(text.as_ref()).map(drop).map_err(|error| {
        let epure_render::Error::Mathematics { text, place, .. } = &error else {
            return error.to_string();
        };
        let line = text.replace(char::is_control, " ");
        let indent = " ".repeat(text[..place.start].chars().count());
        let carets = "^".repeat(text[place.clone()].chars().count());
        format!("{error}\n  {line}\n  {indent}{carets}")
    })
}

pub(super) fn is_text_size(points: &f64) -> Result<(), String> {
    let is_legible = (5.0..=200.0).contains(points);
    require(is_legible, "give a number of points from 5 to 200")
}

pub(super) fn is_bend(degrees: &f64) -> Result<(), String> {
    let is_bend = (0.0..=180.0).contains(degrees);
    require(is_bend, "give an angle from 0 to 180 degrees")
}
