//! The solutions on a pair of axes.

use epure_dataset::{Axes, Extent};
use epure_formats::note::rounded;
use epure_formula::Parameter;
use epure_render::Colormap;
use epure_render::map::{CurveLayer, Map};

use super::Traced;
use super::solutions::Solutions;
use crate::cartography::Cartography;
use crate::colors::{DISTINCT, Lined};
use crate::job::Run;
use crate::map::styled;
use crate::plate::{Marks, Plate};
use crate::underlay::Underlay;
use crate::{Error, Options};

/// A longer equation is no title.
const LONGEST_TITLE: usize = 80;

/// The solutions on the map, each with its entry in the legend.
pub(super) struct CurveMarks {
    equations: Vec<String>,
    curves: Vec<(String, Solutions)>,
    /// Whether they lie on the map of other data, which has its own title.
    is_guest: bool,
    plate: Plate,
}

impl CurveMarks {
    pub fn new(
        run: &mut Run<'_>,
        equations: &[String],
        extent: Extent,
        curves: Vec<Traced<'_>>,
    ) -> Result<Self, Error> {
        let (extent, axes) = (extent.ascending(), Axes::default());
        let cartography = Cartography::of(run, "", &axes, Some(extent), None)?;
        let mut curves = Vec::from_iter(
            curves
                .into_iter()
                .map(|it| (printed(&it.name), it.solutions)),
        );
        if let Some(charting) = cartography.charting() {
            for (_, solutions) in &mut curves {
                solutions.move_onto(charting)?;
            }
        }
        let underlay = Underlay::read_under(run, extent)?;
        Ok(Self {
            equations: equations.to_vec(),
            is_guest: run.frame.is_some(),
            curves,
            plate: Plate::new(cartography, &axes, Some([extent.x(), extent.y()]))
                .with_underlay(run, underlay)?
                .overlaid(run, None)?,
        })
    }
}

impl Marks for CurveMarks {
    fn plate(&self) -> &Plate {
        &self.plate
    }

    fn map(&self, options: &Options) -> Result<Map<'_>, Error> {
        let mut layer = CurveLayer::new();
        for (label, solutions) in &self.curves {
            layer = layer.with_curve(label, &solutions.lines);
            if let Some(area) = &solutions.area {
                layer = layer.with_area(&area.polygons, &area.included, &area.excluded);
            }
            layer = layer.with_undecided(&solutions.undecided_area);
        }
        let map = self.plate.map(layer.lined(options), options)?;
        let mut map = map.with_xlabel("x").with_ylabel("y");
        // Graded colours suit a family, but equations have no order.
        if let Some(colors) = DISTINCT
            .get(..self.curves.len())
            .filter(|it| it.len() > 1 && it.len() == self.equations.len())
        {
            map = map.with_colormap(Colormap::from_colors(colors.iter().copied()));
        }
        let title = title(&self.equations, options);
        match self.is_guest {
            true => styled(map.with_zlabel(title), options),
            false => styled(map.with_title(title), options),
        }
    }
}

fn title(equations: &[String], options: &Options) -> String {
    let constants = options.formula.param.iter().filter_map(constant);
    let title = match equations {
        [equation] if equation.chars().count() > LONGEST_TITLE => Vec::new(),
        [equation] => [equation.trim().to_owned()]
            .into_iter()
            .chain(constants)
            .collect(),
        _ => constants.collect(),
    };
    printed(&title.join(",  "))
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
