//! Points, breaklines and triangles from a file of features.

use std::collections::HashSet;

use super::values::{self, Values, has_heights};
use super::{Delivery, Need, Options, Vertex, bits, faces};
use crate::note::{Mention, Note, grouped, rounded};
use crate::table::Table;
use crate::vector::{Feature, Features, heights};
use crate::{Error, Format, Input, phrase, text};

pub(super) fn read(input: &Input, options: &Options) -> Result<Delivery, Error> {
    let mut features = Features::read(input)?;
    if features.bounds().is_none() {
        return Err(input.invalid("it holds no point, line or polygon"));
    }
    features.reduce_symbols();
    let (values, guess) = values::choose(input, &features, options)?;
    let mut notes = Vec::from_iter(features.notes().iter().cloned().chain(guess));
    let mut all = features.take();
    // Lettering lies beside what it labels, and counts only where it is itself the value.
    let is_lettered = input.format() == Format::Dxf && values == Values::Attribute(1);
    all.retain(|it| it.is_text() == is_lettered && it.vertices().next().is_some());
    give_values(&mut all, &features, values, &mut notes);
    if input.format() == Format::Dxf && values == Values::Geometry {
        notes.extend(drop_flat(&mut all));
    }
    for [.., z] in all.iter_mut().flat_map(Feature::vertices_mut) {
        *z = if Some(*z) == options.table.nodata() {
            f64::NAN
        } else {
            *z
        };
    }
    let source = match values {
        Values::Attribute(column) => Some(features.columns()[column].clone()),
        _ => None,
    };
    notes.extend(without_values(input, &all, source.as_deref())?);

    let mut delivery = Delivery::new(Vec::new(), features.crs().cloned());
    match options.need {
        Need::Surface => notes.extend(delivery.take_surface(&all, values)),
        _ => {
            let column = options.table.names();
            let column = column.map(|it| values::attribute(input, &features, it, "names"));
            delivery.take_vertices(&all, column.transpose()?);
        }
    }
    let points = &mut delivery.points;
    points.geographic = features.is_geographic();
    points.planar = values == Values::None;
    points.notes = notes.into_iter().collect();
    points.meaning.period =
        (source.as_deref()).and_then(|name| Table::period_of(input, name, &points.xyz));
    points.meaning.sources[2] =
        (source.clone()).or((values == Values::Geometry).then(|| "Z".into()));
    points.column_names[2] = source.filter(|_| !is_lettered);
    Ok(delivery)
}

/// Puts the values into the third coordinates, with NaN where there is none.
fn give_values(all: &mut [Feature], features: &Features, values: Values, notes: &mut Vec<Note>) {
    let names = features.columns();
    let ranks = Vec::from_iter(names.iter().map(|name| heights::rank(name)));
    let mut stand_in = None;
    for feature in all {
        let value = match values {
            Values::None => 0.0,
            Values::Attribute(column) => {
                let value = feature.attribute(column).and_then(|it| it.as_number());
                value.unwrap_or(f64::NAN)
            }
            Values::Geometry if has_heights(feature) => continue,
            Values::Geometry => {
                let ranked =
                    |(column, value): (usize, _)| Some((ranks[column]?, &*names[column], value));
                let height = heights::of_properties(feature.attributes().filter_map(ranked));
                let Some((name, value)) = height.and_then(|it| it.named_value()) else {
                    continue;
                };
                if value != 0.0 {
                    stand_in.get_or_insert_with(|| name.to_owned());
                }
                value
            }
        };
        feature.vertices_mut().for_each(|it| it[2] = value);
    }
    notes.extend(stand_in.map(|name| {
        let shown = text::excerpt(&name);
        let text = format!(
            "features without a height of their own take that of the attribute \"{shown}\""
        );
        Note::new("height-from-property", text).with_fact("property", name)
    }));
}

/// A drawing has its frame, its grid and its plan at height 0. They go, unless 0 is a likely height.
fn drop_flat(all: &mut Vec<Feature>) -> Option<Note> {
    let is_flat = |it: &Feature| it.vertices().all(|[.., z]| z == 0.0);
    let count = all.iter().filter(|it| is_flat(it)).count();
    let heights =
        || (all.iter().filter(|it| !is_flat(it))).flat_map(|it| it.vertices().map(|[.., z]| z));
    let [low, high] = [f64::min, f64::max].map(|pick| heights().fold(f64::NAN, pick));
    if count == 0 || low.is_nan() {
        return None;
    }
    let is_far = low.max(-high) > (high - low) / 4.0;
    let fate = if is_far { "left out" } else { "used" };
    let (shown, [low, high]) = (grouped(count), [low, high].map(rounded));
    let text =
        format!("entities at height 0 are {fate}, beside others from {low} to {high}: {shown}");
    let note = Note::new("entities-at-zero", text)
        .with_fact("entities", count)
        .with_fact("used", !is_far);
    all.retain(|it| !(is_far && is_flat(it)));
    Some(match is_far {
        true => note,
        false => note.with_remedy(phrase![
            "leave them out with ",
            Mention::setting("nodata", 0),
            ", or name a layer"
        ]),
    })
}

/// A note on the features that lack a value, or an error if all do.
fn without_values(
    input: &Input,
    all: &[Feature],
    source: Option<&str>,
) -> Result<Option<Note>, Error> {
    let count = (all
        .iter()
        .filter(|it| it.vertices().all(|[.., z]| z.is_nan())))
    .count();
    let what = source.map_or("height".into(), |it| {
        format!("number in {}", text::excerpt(it))
    });
    if count == all.len() {
        let remedy = phrase!["choose the values with ", Mention::Option("columns")];
        return Err((input.invalid(format_args!("no feature has a {what}"))).with_remedy(remedy));
    }
    let [some, total] = [count, all.len()].map(grouped);
    let text = format!("skipped {some} of {total} features, which have no {what}");
    let note = Note::new("skipped-features", text).with_fact("features", count);
    Ok((count > 0).then(|| note.with_fact("total", all.len())))
}

fn is_known(vertex: &Vertex) -> bool {
    !vertex[2].is_nan()
}

impl Delivery {
    /// Takes the faces if they make a surface, and else the points and lines.
    fn take_surface(&mut self, all: &[Feature], values: Values) -> Option<Note> {
        let has_values = |it: &&Feature| it.vertices().any(|it| is_known(&it));
        let all = || all.iter().filter(has_values);
        let others = all().filter(|it| it.polygons().is_empty()).count();
        let faces = all()
            .flat_map(Feature::polygons)
            .map(|it| faces::corners(it));
        let faces = Option::<Vec<_>>::from_iter(faces).filter(|_| values == Values::Geometry);
        // A pond or a building beside a survey is no surface, and a row of houses has no slope.
        let is_sloping = |face: &&[Vertex]| face.iter().any(|it| it[2] != face[0][2]);
        let is_surface = |faces: &Vec<&[Vertex]>| {
            faces.iter().any(is_sloping)
                && (faces::are_joined(faces) || others == 0 && faces.len() == 1)
        };
        if let Some(faces) = faces.filter(is_surface) {
            (self.points.xyz, self.triangles) = faces::welded(&faces);
            let [faces, shown] = [faces.len(), others].map(grouped);
            let text = format!(
                "its {faces} faces are the surface, and other features are left out: {shown}"
            );
            let note = Note::new("faces-only", text).with_fact("features", others);
            return (others > 0)
                .then(|| note.with_remedy("to use those, name their layer as FILE:LAYER"));
        }
        self.points.xyz = (all().flat_map(Feature::points).copied().filter(is_known)).collect();
        let paths = all().flat_map(|it| it.lines().iter().chain(it.polygons().iter().flatten()));
        self.add_lines(
            paths
                .filter(|it| it.iter().any(is_known))
                .cloned()
                .collect(),
        );
        None
    }

    /// Takes every point, and once each vertex that lines or rings share. `names` is an attribute.
    fn take_vertices(&mut self, all: &[Feature], names: Option<usize>) {
        let (points, mut seen, mut labels) = (&mut self.points, HashSet::new(), Vec::new());
        for feature in all {
            for (place, vertex) in feature.vertices().enumerate() {
                if !is_known(&vertex) {
                    points.skipped.push(points.xyz.len() + points.skipped.len());
                } else if place < feature.points().len() || seen.insert(bits(vertex)) {
                    points.xyz.push(vertex);
                    let name = |column| feature.attribute(column).map(ToString::to_string);
                    labels.extend(names.map(|it| name(it).unwrap_or_default()));
                }
            }
        }
        points.names = names.map(|_| labels);
    }
}
