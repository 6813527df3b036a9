//! The solutions of one equation, traced on linear or logarithmic axes.

use std::f64::consts::LN_10;
use std::ops::Deref;

use epure_dataset::LogPlane;
use epure_iso::Lines;
use epure_iso::implicit::{Field, Tracer, Verdict};

/// What a [`Tracer`] found, in the equation's own x and y.
#[derive(Debug, Default, PartialEq)]
pub(super) struct Solutions {
    lines: Lines,
    regions: Vec<[[f64; 2]; 2]>,
    undecided: Vec<[[f64; 2]; 2]>,
}

impl Solutions {
    /// With a `plane`, the tracer's window lies in it.
    pub fn find(
        tracer: &Tracer,
        field: &dyn Field,
        plane: Option<&LogPlane>,
    ) -> Result<Self, epure_iso::Error> {
        let curve = match plane {
            Some(plane) => tracer.trace(&InPlane { field, plane })?,
            None => tracer.trace(field)?,
        };
        let in_data = |corner| plane.map_or(corner, |plane| plane.to_data(corner));
        let boxes = |boxes: &[[[f64; 2]; 2]]| boxes.iter().map(|it| it.map(in_data)).collect();
        Ok(Self {
            regions: boxes(curve.regions()),
            undecided: boxes(curve.undecided()),
            lines: match plane {
                Some(plane) => plane.lines_in_data(curve.lines(), true)?,
                None => curve.into_lines(),
            },
        })
    }

    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    pub fn regions(&self) -> &[[[f64; 2]; 2]] {
        &self.regions
    }

    pub fn undecided(&self) -> &[[[f64; 2]; 2]] {
        &self.undecided
    }
}

/// A function of x and y as one of their logarithms.
struct InPlane<'a, F> {
    field: F,
    plane: &'a LogPlane,
}

impl<F: Deref<Target: Field> + Sync> Field for InPlane<'_, F> {
    fn value(&self, point: [f64; 2]) -> f64 {
        self.field.value(self.plane.to_data(point))
    }

    fn examine(&self, x: [f64; 2], y: [f64; 2]) -> Option<Verdict> {
        let [low, high] = [0, 1].map(|end| self.plane.to_data([x[end], y[end]]));
        let mut verdict = self.field.examine([low[0], high[0]], [low[1], high[1]])?;
        if let Verdict::Continuous { slopes } = &mut verdict {
            for axis in (0..2).filter(|&axis| self.plane.is_log()[axis]) {
                // By the chain rule a slope is multiplied by x ln 10, for some x of the rectangle.
                let [least, most] = slopes[axis];
                let [least, most] =
                    [least, most].map(|slope| [low, high].map(|it| slope * it[axis] * LN_10));
                slopes[axis] = [least[0].min(least[1]), most[0].max(most[1])];
            }
        }
        Some(verdict)
    }

    fn factors(&self) -> Option<Vec<Box<dyn Field + '_>>> {
        let (factors, plane) = (self.field.factors()?.into_iter(), self.plane);
        Some(
            factors
                .map(|field| Box::new(InPlane { field, plane }) as _)
                .collect(),
        )
    }

    fn cost(&self) -> u64 {
        self.field.cost()
    }
}
