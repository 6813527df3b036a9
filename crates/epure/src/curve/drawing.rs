//! The solutions on a pair of axes.

use epure_dataset::Extent;
use epure_formats::note::rounded;
use epure_formula::Parameter;
use epure_render::map::{CurveLayer, Map};

use super::Traced;
use crate::colors::Lined;
use crate::map::styled;
use crate::{Error, Options};

/// Okabe and Ito's colours, which most kinds of colour blindness can tell apart, less their yellow.
const DISTINCT: [&str; 7] = [
    "0072b2", "d55e00", "009e73", "cc79a7", "e69f00", "56b4e9", "000000",
];

/// A longer equation is no title.
const LONGEST_TITLE: usize = 80;

pub(super) fn map<'a>(
    equations: &[String],
    extent: Extent,
    curves: &'a [Traced<'_>],
    options: &Options,
) -> Result<Map<'a>, Error> {
    let mut layer = CurveLayer::new();
    for curve in curves {
        let (label, solutions) = (printed(&curve.name), &curve.solutions);
        layer = layer.with_curve(label, &solutions.lines);
        if let Some(area) = &solutions.area {
            layer = layer.with_area(&area.polygons, &area.included, &area.excluded);
        }
        layer = layer.with_undecided(&solutions.undecided_area);
    }
    let extent = extent.ascending();
    let mut map = Map::new()
        .with_layer(layer.lined(options))
        .with_window(extent.x(), extent.y())
        .with_xlabel("x")
        .with_ylabel("y");
    // Graded colours suit a family, but equations have no order.
    if let Some(colors) = DISTINCT
        .get(..curves.len())
        .filter(|it| it.len() > 1 && it.len() == equations.len())
    {
        map = map.with_colormap(colors.join(",").parse()?);
    }
    let constants = options.formula.param.iter().filter_map(constant);
    let title = match equations {
        [equation] if equation.chars().count() > LONGEST_TITLE => Vec::new(),
        [equation] => [equation.trim().to_owned()]
            .into_iter()
            .chain(constants)
            .collect(),
        _ => constants.collect(),
    };
    if !title.is_empty() {
        map = map.with_title(printed(&title.join(",  ")));
    }
    styled(map, options)
}

fn constant(parameter: &Parameter) -> Option<String> {
    match *parameter.values() {
        [value] => Some(format!("{} = {}", parameter.name(), rounded(value))),
        _ => None,
    }
}

/// An equation as it would be printed.
fn printed(equation: &str) -> String {
    let signs = [
        ("**", "^"),
        ("<=", "≤"),
        (">=", "≥"),
        ("!=", "≠"),
        ("theta", "θ"),
    ];
    let text = (signs.iter()).fold(equation.to_owned(), |text, (from, to)| {
        text.replace(from, to)
    });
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
