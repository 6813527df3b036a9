//! What is said about the solutions: notes, and the summary.

use std::f64::consts::{PI, TAU};

use epure_dataset::Extent;
use epure_formats::note::{grouped, rounded};
use epure_formats::phrase;

use super::Traced;
use super::solutions::{Corners, Solutions};
use crate::{Fact, Mention, Note, Summary};

/// One kind of a curve's rectangles.
type Boxes = fn(&Solutions) -> &[Corners];

const UNDECIDED: Boxes = |it| &it.undecided;
const REGIONS: Boxes = |it| &it.regions;

pub(super) fn notes(curves: &[Traced<'_>]) -> Vec<Note> {
    let [extent, tolerance, limit] = ["extent", "tolerance", "work_limit"].map(Mention::Option);
    let mut notes = Vec::new();
    if let Some(places) = places(curves, UNDECIDED) {
        let text = format!("parts of the curve may be missing {places}");
        let smaller = phrase!["try a smaller ", extent];
        let remedy = phrase![smaller, ", a larger ", tolerance, " or a higher ", limit];
        let note = Note::new("undecided", text).with_remedy(remedy);
        notes.push(note.with_fact("extents", extents(curves, UNDECIDED)));
    }
    if let Some(places) = places(curves, REGIONS) {
        let text = format!("the equation holds on whole areas, {places}");
        let note = Note::new("whole-areas", text);
        notes.push(note.with_fact("extents", extents(curves, REGIONS)));
    }
    let families: Vec<_> = curves
        .chunk_by(|a, b| std::ptr::eq(a.text, b.text))
        .collect();
    for family in &families {
        let name = (families.len() > 1).then(|| format!("`{}`", family[0].text.trim()));
        notes.extend(zeros_not_graph(&family[0], name.as_deref()));
        notes.extend(no_solution(family, name.as_deref()));
    }
    notes
}

/// A warning if a polar region holds at angles just below zero, but not a turn later.
pub(super) fn negative_angles(curves: &[Traced<'_>], extent: Extent) -> Option<Note> {
    const STEPS: u32 = 64;
    let farthest = |[a, b]: [f64; 2]| a.abs().max(b.abs());
    let reach = farthest(extent.x()).hypot(farthest(extent.y()));
    let shares = || (0..STEPS).map(|step| (f64::from(step) + 0.5) / f64::from(STEPS));
    let is_cut = |curve: &Traced<'_>| {
        let relation = curve.relation;
        let is_lost =
            |angle: f64, r: f64| relation.holds(angle, r) && !relation.holds(angle + TAU, r);
        let is_region = relation.is_polar() && relation.equation().is_none();
        is_region && shares().any(|turn| shares().any(|out| is_lost(-PI * turn, reach * out * out)))
    };
    let text = "the angle runs from 0, and the relation also holds below that";
    let remedy = phrase![
        "to have that part, give ",
        Mention::setting("theta", "-pi,pi")
    ];
    (curves.iter().any(is_cut)).then(|| Note::new("negative-angles", text).with_remedy(remedy))
}

fn zeros_not_graph(curve: &Traced<'_>, name: Option<&str>) -> Option<Note> {
    let formula = curve.relation.equation()?;
    let text = format!("these are the zeros of {}", name.unwrap_or("the formula"));
    let side = if curve.relation.is_polar() { "r" } else { "y" };
    let remedy = format!("for its graph, put `{side} =` before it");
    (!formula.is_equation() && formula.variables() == [true, false])
        .then(|| Note::new("zeros-not-graph", text).with_remedy(remedy))
}

fn no_solution(family: &[Traced<'_>], name: Option<&str>) -> Option<Note> {
    let relation = family[0].relation;
    let name = name.unwrap_or(match relation.equation() {
        Some(_) => "the equation",
        None => "the relation",
    });
    let note = match family.iter().all(|it| it.solutions.is_sure) {
        true => Note::new("no-solution", format!("{name} has no solution here")),
        false => Note::new(
            "nothing-found",
            format!("{name} holds at most where its borders touch"),
        ),
    };
    let [extent, theta] = ["extent", "theta"].map(Mention::Option);
    let remedy = match relation.is_polar() {
        true => phrase!["try another ", extent, " or ", theta],
        false => phrase!["try another ", extent],
    };
    (family.iter().all(|it| it.solutions.is_empty())).then(|| note.with_remedy(remedy))
}

/// Each of some boxes as X0, X1, Y0, Y1.
fn extents(curves: &[Traced<'_>], boxes: Boxes) -> Fact {
    let boxes = curves.iter().flat_map(|curve| boxes(&curve.solutions));
    boxes
        .map(|[low, high]| vec![low[0], high[0], low[1], high[1]])
        .collect()
}

/// Where the first of some boxes lies, and how many more there are.
fn places(curves: &[Traced<'_>], boxes: Boxes) -> Option<String> {
    let mut all = curves
        .iter()
        .flat_map(|curve| boxes(&curve.solutions).iter().map(|it| (&curve.name, it)));
    let (name, &[low, high]) = all.next()?;
    let mut text = format!("in {}", ranges([low[0], high[0]], [low[1], high[1]]));
    if curves.len() > 1 {
        text += &format!(" for {name}");
    }
    match all.count() {
        0 => Some(text),
        more => Some(format!(
            "{text}, and in {}",
            counted(more, "more place", "more places")
        )),
    }
}

fn ranges(x: [f64; 2], y: [f64; 2]) -> String {
    let [x, y] = [x, y].map(|range| range.map(rounded).join(" to "));
    format!("x {x}, y {y}")
}

fn counted(count: usize, one: &str, many: &str) -> String {
    format!("{} {}", grouped(count), if count == 1 { one } else { many })
}

pub(super) fn summarise(
    equations: &[String],
    extent: Extent,
    curves: &[Traced<'_>],
    summary: &mut Summary,
) {
    let all = || curves.iter().flat_map(|curve| curve.solutions.lines.iter());
    let branches = || all().filter(|line| line.points().len() > 1);
    let (lines, closed) = (
        branches().count(),
        branches().filter(|line| line.is_closed()).count(),
    );
    let (points, vertices) = (
        all().count() - lines,
        all().map(|line| line.points().len()).sum(),
    );
    for equation in equations {
        summary.add_row("Equation", equation.trim());
    }
    summary.add_row("Extent", ranges(extent.x(), extent.y()));
    if curves.len() > equations.len() {
        summary.add_row("Family", counted(curves.len(), "curve", "curves"));
    }
    let size = counted(vertices, "vertex", "vertices");
    if lines > 0 || curves.iter().any(|it| it.solutions.area.is_none()) {
        let text = format!("{} ({} closed), {size}", grouped(lines), grouped(closed));
        summary.add_row("Branches", text);
    }
    if points > 0 {
        summary.add_row("Isolated", counted(points, "point", "points"));
    }
    if curves.iter().any(|it| it.solutions.area.is_some()) {
        summarise_areas(curves, summary);
    }
    summary
        .set_field("curves", curves.len())
        .set_field("lines", lines)
        .set_field("closed", closed);
    summary
        .set_field("points", points)
        .set_field("vertices", vertices);
    summary
        .set_field("undecided", extents(curves, UNDECIDED))
        .set_field("regions", extents(curves, REGIONS));
}

fn summarise_areas(curves: &[Traced<'_>], summary: &mut Summary) {
    let polygons = || curves.iter().flat_map(|curve| curve.solutions.polygons());
    let (count, area) = (
        polygons().count(),
        polygons().fold(0.0, |sum, it| sum + it.area()),
    );
    let text = format!(
        "{}, area {}",
        counted(count, "polygon", "polygons"),
        rounded(area)
    );
    summary
        .add_row("Region", text)
        .set_field("polygons", count)
        .set_field("area", area);
}
