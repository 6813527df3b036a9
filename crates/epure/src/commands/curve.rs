//! `epure curve`: the solutions of an equation in x and y.

use epure_formats::vector::{FieldType, Layer, Value, Writer};
use epure_formula::{Family, Member, Parameter};
use epure_iso::implicit::{Curve, DEFAULT_WORK_LIMIT, Tracer};
use epure_render::map::{CurveLayer, Map};
use serde_json::json;

use crate::args::values::{self, Extent};
use crate::console::Console;
use crate::failure::Failure;
use crate::figure::FigureArgs;
use crate::output::{Content, DeviceArgs, OutputArgs};
use crate::summary::{Summary, grouped, rounded};

const EXAMPLES: &str = "\
Writes drawings (.svg .pdf .png .hpgl .tek) and geometry (.geojson .gpkg .dxf .csv).

An equation has x, y, pi, e, + - * / % ^, implied products (2x, x y), |x|, and the functions
  sin cos tan sec csc cot asin acos atan atan2 sinh cosh tanh asinh acosh atanh
  exp ln log log10 log2 sqrt cbrt pow hypot abs sign floor ceil round mod min max erf

Examples:
  epure curve 'x^3 + y^3 = 3xy' --extent -3,3,-3,3 -o folium.svg
  epure curve 'y^2 = x^3 - 3x + b' --param b=-2:6:1 --extent -3,4,-4,4 -o elliptic.pdf";

/// A longer equation is no title.
const LONGEST_TITLE: usize = 80;

#[derive(Debug, clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// An equation in x and y; without `=`, the zeros of a formula
    #[arg(allow_hyphen_values = true)]
    equation: String,

    /// Where to look for the curve
    #[arg(long, visible_alias = "window", value_name = "X0,X1,Y0,Y1", value_parser = values::extent)]
    #[arg(allow_hyphen_values = true, default_value = "-10,10,-10,10")]
    extent: Extent,

    /// A constant (a=1), or a family of curves (a=1,2,5 or a=FROM:TO:STEP); repeat for more
    #[arg(long = "param", value_name = "NAME=VALUES")]
    parameters: Vec<Parameter>,

    /// The greatest distance from the true curve [default: 1e-4 of the extent]
    #[arg(long, value_name = "D", value_parser = values::positive, allow_hyphen_values = true)]
    tolerance: Option<f64>,

    /// How many rectangles to examine for each curve before reporting the rest as undecided
    #[arg(long, value_name = "N", default_value_t = DEFAULT_WORK_LIMIT)]
    work_limit: u64,

    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    figure: FigureArgs,
    #[command(flatten)]
    device: DeviceArgs,
}

/// A member of the family with its solutions.
type Traced<'a> = (&'a Member, Curve);

pub fn run(args: &Args, console: &Console) -> Result<Summary, Failure> {
    let family = Family::new(&args.equation, &args.parameters)
        .map_err(|error| explain(&args.equation, &error))?;
    let no_inputs: [&str; 0] = [];
    let mut outputs =
        args.output
            .open(&[Content::Drawing, Content::Geometry], no_inputs, console)?;
    let curves = trace(args, &family, console)?;
    warn(&curves, console);
    let names = args.parameters.iter().map(Parameter::name);
    let layer = names.fold(Layer::new("curves"), |layer, name| {
        layer.with_field(name, FieldType::Real)
    });
    outputs.geometry(&layer, |writer| write(&curves, writer))?;
    if outputs.wants(Content::Drawing) {
        let title = args.figure.title().unwrap_or(&args.equation);
        outputs.draw_map(&args.device, Some(title), &map(args, &curves))?;
    }
    let mut summary = summarise(args, &curves);
    outputs.commit(&mut summary)?;
    Ok(summary)
}

/// An error in a formula, with the formula under it and carets at the fault.
pub fn explain(formula: &str, error: &epure_formula::Error) -> Failure {
    let hint = match error {
        epure_formula::Error::UnknownName { name, .. } => {
            format!(
                "; give it one with --param {name}=1, or see the functions in `epure curve --help`"
            )
        }
        _ => String::new(),
    };
    match error.pointer(formula) {
        Some(pointer) => Failure::input(format!(
            "{error}{hint}\n  {}",
            pointer.replace('\n', "\n  ")
        )),
        None if *error == epure_formula::Error::TooLong => Failure::input(error),
        None => Failure::usage(error),
    }
}

fn trace<'a>(
    args: &Args,
    family: &'a Family,
    console: &Console,
) -> Result<Vec<Traced<'a>>, Failure> {
    let tracer = Tracer::new(args.extent.x, args.extent.y)
        .with_tolerance(args.tolerance)
        .with_work_limit(args.work_limit);
    let mut progress = console.progress(family.members().len());
    let mut curves = Vec::new();
    for member in family.members() {
        curves.push((member, tracer.trace(member.formula())?));
        progress.set(curves.len());
    }
    Ok(curves)
}

fn warn(curves: &[Traced<'_>], console: &Console) {
    if let Some(places) = places(curves, Curve::undecided) {
        console.warn(format_args!(
            "parts of the curve may be missing {places}; \
             try a smaller --extent, a larger --tolerance or a higher --work-limit"
        ));
    }
    if let Some(places) = places(curves, Curve::regions) {
        console.warn(format_args!(
            "the equation holds on whole areas, which are not drawn, {places}"
        ));
    }
    let formula = curves[0].0.formula();
    if !formula.is_equation() && formula.variables() == [true, false] {
        console.warn("these are the zeros of the formula; for its graph, put `y =` before it");
    }
    if curves.iter().all(|(_, curve)| *curve == Curve::default()) {
        console.warn("the equation has no solution here; try another --extent");
    }
}

/// Where the first of some boxes lies, and how many more there are.
fn places(curves: &[Traced<'_>], boxes: fn(&Curve) -> &[[[f64; 2]; 2]]) -> Option<String> {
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

fn map<'a>(args: &Args, curves: &'a [Traced<'_>]) -> Map<'a> {
    let layer = curves
        .iter()
        .fold(CurveLayer::new(), |layer, (member, curve)| {
            layer.with_curve(member.to_string().replace('-', "−"), curve.lines())
        });
    let [x, y] = [args.extent.x, args.extent.y].map(|[a, b]| [a.min(b), a.max(b)]);
    let mut map = Map::new()
        .with_layer(layer)
        .with_window(x, y)
        .with_xlabel("x")
        .with_ylabel("y");
    if args.equation.chars().count() <= LONGEST_TITLE {
        map = map.with_title(title(args));
    }
    args.figure.apply(map)
}

/// The equation as it would be printed, and its constants.
fn title(args: &Args) -> String {
    let constants = args
        .parameters
        .iter()
        .filter_map(|parameter| match *parameter.values() {
            [value] => Some(format!(",  {} = {}", parameter.name(), rounded(value))),
            _ => None,
        });
    let text = args.equation.trim().replace("**", "^") + &constants.collect::<String>();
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

fn summarise(args: &Args, curves: &[Traced<'_>]) -> Summary {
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
    let mut summary = Summary::new();
    summary
        .row("Equation", &args.equation)
        .row("Extent", ranges(args.extent.x, args.extent.y));
    if curves.len() > 1 {
        summary.row("Family", counted(curves.len(), "curve", "curves"));
    }
    let size = counted(vertices, "vertex", "vertices");
    summary.row(
        "Branches",
        format!("{} ({} closed), {size}", grouped(lines), grouped(closed)),
    );
    if points > 0 {
        summary.row("Isolated", counted(points, "point", "points"));
    }
    let extents = |boxes: fn(&Curve) -> &[[[f64; 2]; 2]]| {
        let boxes = curves.iter().flat_map(|(_, curve)| boxes(curve));
        boxes
            .map(|[low, high]| json!([low[0], high[0], low[1], high[1]]))
            .collect::<Vec<_>>()
    };
    summary
        .field("curves", curves.len())
        .field("lines", lines)
        .field("closed", closed);
    summary.field("points", points).field("vertices", vertices);
    summary
        .field("undecided", extents(Curve::undecided))
        .field("regions", extents(Curve::regions));
    summary
}
