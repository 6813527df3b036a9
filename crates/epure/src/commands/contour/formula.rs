//! A formula, sampled on a grid.

use clap::Args;
use epure_formats::raster::Raster;
use epure_formula::{Family, Parameter};
use epure_iso::Placement;

use crate::args::values::{self, Extent};
use crate::commands::curve::explain;
use crate::failure::Failure;

#[derive(Debug, Clone, Args)]
#[command(next_help_heading = "Formula")]
pub struct FormulaArgs {
    /// Contour this function of x and y over --extent, instead of a file
    #[arg(
        long,
        value_name = "F",
        requires = "extent",
        allow_hyphen_values = true
    )]
    #[arg(conflicts_with_all = ["triangles", "breaklines", "boundary", "max_edge", "flip_y"])]
    formula: Option<String>,

    /// The columns and rows at which the formula is sampled [default: 301x301]
    #[arg(long, value_name = "WxH", value_parser = values::size, conflicts_with = "input")]
    size: Option<[usize; 2]>,

    /// A constant in the formula; repeat for more
    #[arg(long = "param", value_name = "NAME=V", conflicts_with = "input")]
    parameters: Vec<Parameter>,
}

impl FormulaArgs {
    pub fn text(&self) -> &str {
        self.formula.as_deref().unwrap_or_default()
    }

    pub fn sample(&self, Extent { x, y }: Extent) -> Result<Raster, Failure> {
        let family = Family::new(self.text(), &self.parameters)
            .map_err(|error| explain(self.text(), &error))?;
        let [member] = family.members() else {
            return Err(Failure::usage(
                "a surface takes one value for each --param; `epure curve` draws families",
            ));
        };
        let [columns, rows] = self.size.unwrap_or([301, 301]);
        let samples = member
            .formula()
            .sample(x, y, columns, rows)
            .map_err(Failure::input)?;
        Ok(Raster::new(
            samples,
            columns,
            rows,
            Placement::Extent { x, y },
        )?)
    }
}
