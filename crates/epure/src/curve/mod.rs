//! The job `curve`: the solutions of equations and inequalities.

mod drawing;
mod plane;
mod report;
mod solutions;

use std::borrow::Cow;
use std::f64::consts::TAU;

use epure_dataset::{Extent, LogPlane};
use epure_formats::phrase;
use epure_formats::vector::{FieldType, Layer, Value};
use epure_formula::{Family, Parameter, Relation};
use epure_iso::Polygons;
use epure_iso::implicit::{DEFAULT_WORK_LIMIT, Tracer};

use self::drawing::CurveMarks;
use self::solutions::Solutions;
use crate::cartography::Cartography;
use crate::clean::Precision;
use crate::job::Run;
use crate::output::Content;
use crate::plate::Marks;
use crate::{Error, Mention, Source, Stage};

/// What an axis spans unless the options say: a linear one, and a logarithmic one.
const DEFAULT_RANGES: [[f64; 2]; 2] = [[-10.0, 10.0], [0.01, 100.0]];

/// One equation, for every value of the parameters that it mentions.
struct Equation<'a> {
    text: &'a str,
    /// For each parameter, whether it is among those.
    mentions: Vec<bool>,
    family: Family<Relation>,
}

/// A member of a family with its solutions.
struct Traced<'a> {
    text: &'a str,
    relation: &'a Relation,
    /// What tells it from the others.
    name: String,
    /// Those of all the parameters.
    values: Vec<Option<f64>>,
    solutions: Solutions,
}

pub(crate) fn run(run: &mut Run<'_>, source: Source) -> Result<(), Error> {
    let marks = marks(run, &source)?;
    run.draw_marks(marks, Some(source.name()))
}

/// Solves the equations and writes their geometry. Gives their marks, if a drawing is wanted.
pub(crate) fn marks(run: &mut Run<'_>, source: &Source) -> Result<Option<Box<dyn Marks>>, Error> {
    let (options, texts) = (run.options, source.formulas());
    let parameters = &options.formula.param;
    let equations = parse(texts, parameters)?;
    let [x, y] = options
        .axes
        .is_log()
        .map(|is_log| DEFAULT_RANGES[usize::from(is_log)]);
    let of_frame = run.frame.as_ref().and_then(Cartography::extent);
    let extent = options
        .input
        .extent
        .or(of_frame)
        .unwrap_or(Extent::new(x, y));
    run.stage(Stage::Tracing);
    let curves = trace(run, &equations, extent)?;
    run.note_all(&report::notes(&curves));
    if options.formula.theta.is_none() {
        run.note_all(report::negative_angles(&curves, extent).as_slice());
    }
    note_unused(run, &curves);
    run.explain_axes(&Default::default());
    report::summarise(texts, extent, &curves, &mut run.summary);

    run.stage(Stage::Writing);
    let mut layer = parameters.iter().fold(Layer::new("curves"), |layer, it| {
        layer.with_field(it.name(), FieldType::Real)
    });
    let are_several = texts.len() > 1;
    if are_several {
        layer = layer.with_field("equation", FieldType::Text);
    }
    if run.outputs.wants(Content::Geometry) {
        write(run, &curves, &layer, are_several)?;
    }
    if !run.outputs.wants(Content::Drawing) {
        return Ok(None);
    }
    Ok(Some(Box::new(CurveMarks::new(run, texts, extent, curves)?)))
}

fn parse<'a>(texts: &'a [String], parameters: &[Parameter]) -> Result<Vec<Equation<'a>>, Error> {
    let names: Vec<_> = parameters.iter().map(Parameter::name).collect();
    let equation = |text: &'a String| {
        let explain = |error| Error::in_formula(text, &error);
        let mentions = Relation::mentions(text, &names).map_err(explain)?;
        let own = parameters.iter().zip(&mentions).filter(|it| *it.1);
        let own: Vec<_> = own.map(|it| it.0.clone()).collect();
        let family = Family::of_relations(text, &own).map_err(explain)?;
        Ok(Equation {
            text,
            mentions,
            family,
        })
    };
    let equations: Vec<_> = texts.iter().map(equation).collect::<Result<_, Error>>()?;
    let unused = (0..names.len()).find(|&index| !equations.iter().any(|it| it.mentions[index]));
    match (unused.map(|index| names[index]), texts.len()) {
        (_, 0) => Err(Error::options("a curve needs an equation")),
        (None, _) => Ok(equations),
        (Some(name), 1) => Err(Error::options(format!(
            "the formula does not mention the parameter {name}"
        ))),
        (Some(name), _) => Err(Error::options(format!(
            "no equation mentions the parameter {name}"
        ))),
    }
}

fn trace<'a>(
    run: &mut Run<'_>,
    equations: &'a [Equation<'_>],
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
    let members = || {
        equations
            .iter()
            .flat_map(|it| it.family.members().iter().map(move |member| (it, member)))
    };
    if plane.is_some() && members().any(|(_, member)| member.formula().is_polar()) {
        let [x, y] = ["xscale", "yscale"].map(Mention::Option);
        let problem = Error::options("a polar equation needs linear axes");
        return Err(problem.with_remedy(phrase!["leave out ", x, " and ", y]));
    }
    let (mut curves, count) = (Vec::new(), members().count());
    for (equation, member) in members() {
        let relation = member.formula();
        let angles = relation
            .is_polar()
            .then(|| asked.theta.unwrap_or([0.0, TAU]));
        let mut own = member.values().iter().copied();
        let text = (equations.len() > 1).then(|| equation.text.trim().to_owned());
        let name: Vec<_> = text
            .into_iter()
            .chain([member.to_string()])
            .filter(|it| !it.is_empty())
            .collect();
        curves.push(Traced {
            text: equation.text,
            relation,
            name: name.join(",  "),
            values: (equation.mentions.iter())
                .map(|it| it.then(|| own.next()).flatten())
                .collect(),
            solutions: Solutions::find(&tracer.with_polar(angles), relation, plane.as_ref())?,
        });
        run.observer.progress(curves.len(), count);
    }
    Ok(curves)
}

fn note_unused(run: &mut Run<'_>, curves: &[Traced<'_>]) {
    if curves.len() == 1 {
        run.note_unused(&["no_labels", "uphill_labels"], " on a single curve");
    }
    if !curves.iter().any(|it| it.relation.is_polar()) {
        run.note_unused(&["theta"], " on an equation without r or theta");
    }
    let is_explained = |it: &Traced<'_>| !it.name.is_empty() || !it.solutions.undecided.is_empty();
    run.note_unused_key(curves.iter().any(is_explained) || run.options.figure.zlabel.is_some());
    run.note_unused_colors_of_lines();
}

fn write(
    run: &mut Run<'_>,
    curves: &[Traced<'_>],
    layer: &Layer,
    with_text: bool,
) -> Result<(), Error> {
    let precision = Precision::of(run.options);
    let mut writers = run.outputs.writers(|_| Some(layer.clone()))?;
    for curve in curves {
        let values = curve.values.iter().map(|&value| value.into());
        let text = with_text.then(|| curve.text.trim().into());
        let values: Vec<Value<'_>> = values.chain(text).collect();
        let rounded = precision.areas(std::iter::once(curve.solutions.polygons()))?;
        let polygons: Vec<_> = match &rounded {
            Some(rounded) => rounded.iter().flat_map(Polygons::iter).collect(),
            None => curve.solutions.polygons().collect(),
        };
        let lines = precision.lines(Cow::Borrowed(&curve.solutions.lines));
        for (_, writer) in &mut writers {
            for polygon in &polygons {
                writer.polygon(polygon.rings().map(|ring| ring.points()), &values)?;
            }
            lines
                .iter()
                .try_for_each(|line| writer.line(line.points(), &values))?;
        }
    }
    writers.into_iter().try_for_each(|it| it.1.finish())?;
    run.note_coarse(&precision);
    Ok(())
}
