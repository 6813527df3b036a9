//! The job `curve`: the solutions of an equation in x and y.

mod solutions;

use epure_dataset::{Extent, LogPlane};
use epure_formats::note::{grouped, rounded};
use epure_formats::phrase;
use epure_formats::vector::{FieldType, Layer, Value, Writer};
use epure_formula::{Family, Member, Parameter};
use epure_iso::implicit::{DEFAULT_WORK_LIMIT, Tracer};
use epure_render::map::{CurveLayer, Map};

use self::solutions::Solutions;
use crate::colors::Lined;
use crate::job::Run;
use crate::map::styled;
use crate::output::Content;
use crate::{Error, Fact, Mention, Note, Options, Source, Summary};

/// What an axis spans unless the options say: a linear one, and a logarithmic one.
const DEFAULT_RANGES: [[f64; 2]; 2] = [[-10.0, 10.0], [0.01, 100.0]];

/// A longer equation is no title.
const LONGEST_TITLE: usize = 80;

/// A member of the family with its solutions.
type Traced<'a> = (&'a Member, Solutions);

/// One kind of a curve's rectangles, each as its lowest and highest corner.
type Boxes = fn(&Solutions) -> &[[[f64; 2]; 2]];

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let (options, equation) = (run.options, source.name());
    let parameters = &options.formula.param;
    let family =
        Family::new(equation, parameters).map_err(|error| Error::in_formula(equation, &error))?;
    let [x, y] = options
        .axes
        .is_log()
        .map(|is_log| DEFAULT_RANGES[usize::from(is_log)]);
    let extent = options.input.extent.unwrap_or(Extent::new(x, y));
    let curves = trace(run, &family, extent)?;
    run.note_all(&notes(&curves));
    if curves.len() == 1 {
        run.note_unused(&["no_labels", "uphill_labels"], " on a single curve");
    }
    let is_named = !curves[0].0.to_string().is_empty() || options.figure.zlabel.is_some();
    run.note_unused_key(is_named);
    run.note_unused_colors_of_lines();
    run.explain_axes(&Default::default());
    summarise(equation, extent, &curves, &mut run.summary);

    let names = parameters.iter().map(Parameter::name);
    let layer = names.fold(Layer::new("curves"), |layer, name| {
        layer.with_field(name, FieldType::Real)
    });
    run.outputs
        .geometry(crate::Format::GEOMETRIES, &layer, |writer| {
            write(&curves, writer)
        })?;
    if run.outputs.wants(Content::Drawing) {
        let title = options.figure.title.as_deref().unwrap_or(equation);
        run.draw_map(Some(title), &map(equation, extent, &curves, options)?)?;
    }
    Ok(())
}

fn trace<'a>(
    run: &mut Run<'_>,
    family: &'a Family,
    extent: Extent,
) -> Result<Vec<Traced<'a>>, Error> {
    let asked = &run.options.formula;
    let is_log = run.options.axes.is_log();
    let plane = is_log
        .contains(&true)
        .then(|| LogPlane::over(is_log, extent))
        .transpose()?;
    let extent = plane
        .as_ref()
        .map_or(extent, |it| it.extent_in_plane(extent));
    let tracer = Tracer::new(extent.x(), extent.y())
        .with_tolerance(asked.tolerance)
        .with_work_limit(asked.work_limit.unwrap_or(DEFAULT_WORK_LIMIT));
    let mut curves = Vec::new();
    for member in family.members() {
        curves.push((
            member,
            Solutions::find(&tracer, member.formula(), plane.as_ref())?,
        ));
        run.observer.progress(curves.len(), family.members().len());
    }
    Ok(curves)
}

fn notes(curves: &[Traced<'_>]) -> Vec<Note> {
    let [extent, tolerance, limit] = ["extent", "tolerance", "work_limit"].map(Mention::Option);
    let mut notes = Vec::new();
    if let Some(places) = places(curves, Solutions::undecided) {
        let text = format!("parts of the curve may be missing {places}");
        let smaller = phrase!["try a smaller ", extent.clone()];
        let remedy = phrase![smaller, ", a larger ", tolerance, " or a higher ", limit];
        let note = Note::new("undecided", text).with_remedy(remedy);
        notes.push(note.with_fact("extents", extents(curves, Solutions::undecided)));
    }
    if let Some(places) = places(curves, Solutions::regions) {
        let text = format!("the equation holds on whole areas, which are not drawn, {places}");
        let note = Note::new("whole-areas", text);
        notes.push(note.with_fact("extents", extents(curves, Solutions::regions)));
    }
    let formula = curves[0].0.formula();
    if !formula.is_equation() && formula.variables() == [true, false] {
        let note = Note::new("zeros-not-graph", "these are the zeros of the formula");
        notes.push(note.with_remedy("for its graph, put `y =` before it"));
    }
    if curves
        .iter()
        .all(|(_, curve)| *curve == Solutions::default())
    {
        let note = Note::new("no-solution", "the equation has no solution here");
        notes.push(note.with_remedy(phrase!["try another ", extent]));
    }
    notes
}

/// Each of some boxes as X0, X1, Y0, Y1.
fn extents(curves: &[Traced<'_>], boxes: Boxes) -> Fact {
    let boxes = curves.iter().flat_map(|(_, curve)| boxes(curve));
    boxes
        .map(|[low, high]| vec![low[0], high[0], low[1], high[1]])
        .collect()
}

/// Where the first of some boxes lies, and how many more there are.
fn places(curves: &[Traced<'_>], boxes: Boxes) -> Option<String> {
    let mut all = curves
        .iter()
        .flat_map(|(member, curve)| boxes(curve).iter().map(move |b| (member, b)));
    let (member, &[low, high]) = all.next()?;
    let mut text = format!("in {}", ranges([low[0], high[0]], [low[1], high[1]]));
    if curves.len() > 1 {
        text += &format!(" for {member}");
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

fn write(curves: &[Traced<'_>], writer: &mut Writer<'_>) -> Result<(), epure_formats::Error> {
    for (member, curve) in curves {
        let values: Vec<Value<'_>> = member.values().iter().map(|&value| value.into()).collect();
        for line in curve.lines().iter() {
            writer.line(line.points(), &values)?;
        }
    }
    Ok(())
}

fn map<'a>(
    equation: &str,
    extent: Extent,
    curves: &'a [Traced<'_>],
    options: &Options,
) -> Result<Map<'a>, Error> {
    let layer = curves
        .iter()
        .fold(CurveLayer::new(), |layer, (member, curve)| {
            layer.with_curve(member.to_string().replace('-', "−"), curve.lines())
        });
    let extent = extent.ascending();
    let mut map = Map::new()
        .with_layer(layer.lined(options))
        .with_window(extent.x(), extent.y())
        .with_xlabel("x")
        .with_ylabel("y");
    if equation.chars().count() <= LONGEST_TITLE {
        map = map.with_title(title(equation, &options.formula.param));
    }
    styled(map, options)
}

/// The equation as it would be printed, and its constants.
fn title(equation: &str, parameters: &[Parameter]) -> String {
    let constants = parameters
        .iter()
        .filter_map(|parameter| match *parameter.values() {
            [value] => Some(format!(",  {} = {}", parameter.name(), rounded(value))),
            _ => None,
        });
    let text = equation.trim().replace("**", "^") + &constants.collect::<String>();
    let mut pieces = text.split('^');
    let mut title = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
        let digits = &piece[..piece.len() - rest.len()];
        if digits.is_empty()
            || rest.starts_with(['.', 'e'])
            || rest.is_empty() && !text.ends_with(piece)
        {
            title += &format!("^{piece}");
        } else {
            let raised = |digit: u8| "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().nth(usize::from(digit - b'0'));
            title.extend(digits.bytes().filter_map(raised).chain(rest.chars()));
        }
    }
    title.replace('-', "−").replace('*', "·")
}

fn summarise(equation: &str, extent: Extent, curves: &[Traced<'_>], summary: &mut Summary) {
    let all = || curves.iter().flat_map(|(_, curve)| curve.lines().iter());
    let branches = || all().filter(|line| line.points().len() > 1);
    let (lines, closed) = (
        branches().count(),
        branches().filter(|line| line.is_closed()).count(),
    );
    let (points, vertices) = (
        all().count() - lines,
        all().map(|line| line.points().len()).sum(),
    );
    summary
        .add_row("Equation", equation)
        .add_row("Extent", ranges(extent.x(), extent.y()));
    if curves.len() > 1 {
        summary.add_row("Family", counted(curves.len(), "curve", "curves"));
    }
    let size = counted(vertices, "vertex", "vertices");
    summary.add_row(
        "Branches",
        format!("{} ({} closed), {size}", grouped(lines), grouped(closed)),
    );
    if points > 0 {
        summary.add_row("Isolated", counted(points, "point", "points"));
    }
    summary
        .set_field("curves", curves.len())
        .set_field("lines", lines)
        .set_field("closed", closed);
    summary
        .set_field("points", points)
        .set_field("vertices", vertices);
    summary
        .set_field("undecided", extents(curves, Solutions::undecided))
        .set_field("regions", extents(curves, Solutions::regions));
}
