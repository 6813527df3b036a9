//! LandXML: a surface with its own triangles, or the points and lines from which it is to be made.

mod document;

use std::collections::HashMap;

use self::document::{Document, Surface};
use super::units::{US_FOOT, is_same_length, overruled_unit, symbol};
use super::{Delivery, Need, Options, Vertex};
use crate::note::{Mention, Note, grouped};
use crate::surface::Faces;
use crate::vector::choose_layer;
use crate::{Crs, Error, Input, phrase, text};

/// The name of the layer of points that belong to no surface.
const POINTS: &str = "CgPoints";

pub(super) fn read(input: &Input, options: &Options) -> Result<Delivery, Error> {
    let mut document = document::read(input)?;
    let mut surface = chosen(input, &mut document)?;
    let (mut notes, across) = (Vec::new(), document.linear_unit.as_deref().and_then(metres));
    let up = document
        .elevation_unit
        .as_deref()
        .and_then(metres)
        .or(across);
    let crs = system(input, &document, across, &mut notes);
    let mut delivery =
        Delivery::new(Vec::new(), crs).with_heights_in([across, up].map(|it| it.and_then(symbol)));
    let nodes = surface.nodes.iter_mut().map(|it| &mut it.1);
    let rings = surface.boundaries.iter_mut().map(|it| &mut it.1);
    let on_lines = surface.lines.iter_mut().chain(rings).flatten();
    for [.., z] in nodes.chain(&mut surface.points).chain(on_lines) {
        match options.need {
            Need::Positions => *z = 0.0,
            _ if Some(*z) == options.table.nodata() => *z = f64::NAN,
            _ => {}
        }
    }
    let name = text::excerpt(&surface.name);
    match surface.sizes.is_empty() {
        true if surface.has_hidden_faces && options.need == Need::Surface => {
            let cause = format!("all the faces of \"{name}\" are marked as invisible");
            return Err(input.invalid(cause).with_remedy("export the surface again"));
        }
        true => notes.extend(delivery.take_sources(surface)),
        false => (delivery.points.xyz, delivery.triangles) = triangles(input, &surface)?,
    }
    if options.need != Need::Surface {
        delivery.triangles.clear();
        delivery.points.xyz.retain(|it| !it[2].is_nan());
    }
    if delivery.points.xyz.iter().all(|it| it[2].is_nan()) {
        let error = input.invalid(format_args!("\"{name}\" has no point with a height"));
        return Err(error.with_remedy("export the surface with its points and faces"));
    }
    delivery.points.notes = notes.into_iter().collect();
    Ok(delivery)
}

/// The surface that the input names, or the only one. The loose points serve where there is none.
fn chosen(input: &Input, document: &mut Document) -> Result<Surface, Error> {
    let mut surfaces = std::mem::take(&mut document.surfaces);
    if !document.points.is_empty() && (surfaces.len() != 1 || input.layer().is_some()) {
        surfaces.push(Surface {
            name: POINTS.into(),
            points: std::mem::take(&mut document.points),
            ..Surface::default()
        });
    }
    if surfaces.is_empty() {
        let error = input.invalid("this LandXML file holds no surface and no points");
        return Err(error.with_remedy("export it again with a surface"));
    }
    let mut counts = HashMap::<_, usize>::new();
    for surface in &mut surfaces {
        let count = counts.entry(surface.name.clone()).or_default();
        *count += 1;
        if *count > 1 {
            surface.name = format!("{}#{count}", surface.name);
        }
    }
    let place = choose_layer(input, &Vec::from_iter(surfaces.iter().map(|it| &it.name)))?;
    Ok(surfaces.swap_remove(place))
}

/// The corners of the visible faces, and their triangles.
fn triangles(input: &Input, surface: &Surface) -> Result<(Vec<Vertex>, Vec<[u32; 3]>), Error> {
    let refusal = |cause: String| input.invalid(cause).with_remedy("export the surface again");
    let mut places = HashMap::with_capacity(surface.nodes.len());
    for (place, &(id, vertex)) in surface.nodes.iter().enumerate() {
        let known = *places.entry(id).or_insert(place);
        if surface.nodes[known].1[..2] != vertex[..2] {
            return Err(refusal(format!("two points have the id {id}")));
        }
    }
    let place = |id: &u64| {
        let missing = || {
            refusal(format!(
                "a face has the corner {id}, and there is no such point"
            ))
        };
        places.get(id).map(|&it| it as u32).ok_or_else(missing)
    };
    let corners = Result::<Vec<_>, _>::from_iter(surface.corners.iter().map(place))?;
    let (mut faces, mut first) = (Faces::default(), 0);
    for &size in &surface.sizes {
        faces.push(&corners[first..][..size.into()]);
        first += usize::from(size);
    }
    Ok(faces
        .into_surface(surface.nodes.iter().map(|it| it.1).collect())
        .into_parts())
}

impl Delivery {
    /// Takes what a surface without faces is to be made from.
    fn take_sources(&mut self, surface: Surface) -> Option<Note> {
        let mut points = match surface.nodes.is_empty() {
            true => surface.points,
            false => surface.nodes.into_iter().map(|it| it.1).collect(),
        };
        let total = points.len();
        points.retain(|it| !it[2].is_nan());
        let skipped = total - points.len();
        self.points.xyz = points;
        self.boundary = polygons(
            &surface.boundaries,
            self.points.xyz.iter().chain(surface.lines.iter().flatten()),
        );
        let mut lines = surface.lines;
        for (_, mut ring) in surface.boundaries {
            ring.extend(ring.first().copied().filter(|it| Some(it) != ring.last()));
            // One that was drawn in plan has no heights, or zeros.
            lines.extend(ring.iter().any(|it| it[2].abs() > 0.0).then_some(ring));
        }
        self.add_lines(lines);
        let [some, all] = [skipped, total].map(grouped);
        let note = Note::new(
            "skipped-features",
            format!("skipped {some} of {all} points, which have no height"),
        );
        (skipped > 0).then(|| {
            note.with_fact("features", skipped)
                .with_fact("total", total)
        })
    }
}

/// Each outer boundary with the voids in it, and each island. Without one, `all` points are inside.
fn polygons<'a>(
    boundaries: &'a [(String, Vec<Vertex>)],
    all: impl Iterator<Item = &'a Vertex> + Clone,
) -> Vec<Vec<Vec<[f64; 2]>>> {
    let rings = |kind: &'static str| {
        let own = boundaries
            .iter()
            .filter(move |it| it.0 == kind && it.1.len() > 2);
        own.map(|(_, ring)| {
            let mut ring = Vec::from_iter(ring.iter().map(|&[x, y, _]| [x, y]));
            ring.extend(ring.first().copied().filter(|it| Some(it) != ring.last()));
            ring
        })
    };
    let mut polygons = Vec::from_iter(rings("outer").map(|shell| vec![shell]));
    if polygons.is_empty() && rings("void").next().is_some() {
        let [[west, east], [south, north]] = [0, 1].map(|k| {
            let own = all
                .clone()
                .chain(boundaries.iter().flat_map(|it| &it.1))
                .map(|it| it[k]);
            [
                own.clone().fold(f64::NAN, f64::min) - 1.0,
                own.fold(f64::NAN, f64::max) + 1.0,
            ]
        });
        let shell = [
            [west, south],
            [east, south],
            [east, north],
            [west, north],
            [west, south],
        ];
        polygons.push(vec![shell.to_vec()]);
    }
    for void in rings("void") {
        if let Some(polygon) = polygons
            .iter_mut()
            .find(|it| void.iter().any(|&at| encloses(&it[0], at)))
        {
            polygon.push(void);
        }
    }
    if !polygons.is_empty() {
        polygons.extend(rings("island").map(|shell| vec![shell]));
    }
    polygons
}

fn encloses(ring: &[[f64; 2]], [x, y]: [f64; 2]) -> bool {
    let is_crossed = |[a, b]: &&[[f64; 2]; 2]| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    ring.array_windows().filter(is_crossed).count() % 2 == 1
}

fn metres(unit: &str) -> Option<f64> {
    Some(match unit.to_lowercase().as_str() {
        "millimeter" => 1e-3,
        "centimeter" => 1e-2,
        "meter" | "metre" => 1.0,
        "kilometer" => 1e3,
        "inch" => 0.0254,
        "foot" | "feet" => 0.3048,
        "ussurveyfoot" => US_FOOT,
        "mile" | "miles" => 1609.344,
        _ => return None,
    })
}

/// The system that the document or a `.prj` file names, in the document's `unit`.
fn system(
    input: &Input,
    document: &Document,
    unit: Option<f64>,
    notes: &mut Vec<Note>,
) -> Option<Crs> {
    let [code, wkt, name] = document.system.each_ref().map(Option::as_deref);
    let name_as_code = name.filter(|it| it.to_uppercase().starts_with("EPSG"));
    let mut stated = [code, wkt, name_as_code].into_iter().flatten();
    let beside = || {
        Crs::try_beside(input)
            .map_err(|note| notes.push(*note))
            .ok()?
    };
    let Some(crs) = (stated.find_map(|it| Crs::from_definition(it).ok())).or_else(beside) else {
        let name = text::excerpt(name.or(code).or(wkt)?);
        let text =
            format!("its coordinate system \"{name}\" is not used: it has no code or definition");
        let remedy = phrase!["name the system with ", Mention::Option("crs")];
        notes.push(Note::new("unread-system", text).with_remedy(remedy));
        return None;
    };
    let mut in_unit = || {
        let (system, unit) = (crs.system().ok()?, unit?);
        system
            .metres_per_unit()
            .filter(|&own| !is_same_length(own, unit))?;
        notes.extend(crs.epsg().map(|code| overruled_unit(code, unit)));
        system.with_unit(unit).ok().map(Crs::from)
    };
    in_unit().or(Some(crs))
}
