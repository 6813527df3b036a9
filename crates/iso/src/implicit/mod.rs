//! Implicit curves: all the points of a window where a function of x and y is zero.
//!
//! ```
//! use epure_iso::implicit::Tracer;
//!
//! let circle = |x: f64, y: f64| x * x + y * y - 4.0;
//! let curve = Tracer::new([-3.0, 3.0], [-3.0, 3.0]).trace(&circle)?;
//!
//! let line = curve.lines().get(0).unwrap();
//! assert!(line.is_closed());
//! assert!(line.points().iter().all(|&[x, y]| circle(x, y).abs() < 1e-12));
//! # Ok::<(), epure_iso::Error>(())
//! ```
//!
//! # What is promised
//!
//! For a [`Field`] that can [examine](Field::examine) rectangles, as a formula of `epure-formula`
//! can, the window is divided until each part provably holds no zero, or only simple arcs:
//!
//! - No component is missed, however small. One too small for `f64` becomes a point.
//! - Vertices lie on the curve, and lines keep within the tolerance of it.
//! - Nothing is drawn across a pole or a jump. Lines reach the edge of the function's domain.
//! - Branches run straight through crossings, and a loop that a branch makes is a closed line.
//! - What the work limit, an overflow or a throng of branches leaves open is listed in
//!   [`Curve::undecided`].
//!
//! Intervals can prove nothing in two places, where samples stand in: within half a tolerance of a
//! 0/0, and within 16 tolerances of a curve along which the gradient vanishes too.
//! A spike narrower than 1/400 of the tolerance may be cut off.
//!
//! The [region](Tracer::region) of a [`Condition`] is bounded by such curves.
//!
//! A plain closure is only sampled, at some 400 points along each side of the window and more
//! closely near the curve. Smaller features may be missed, as may zeros without a change of sign,
//! and nothing says so.

mod arcs;
mod branches;
mod cell;
mod field;
mod junction;
mod mask;
mod polar;
mod probe;
mod region;
mod root;
mod saddle;
mod sampled;
mod scan;
mod search;
mod taylor;
mod tidy;

pub use field::{Expansion, Field, Verdict};
pub use region::{Condition, Region};

use crate::{Error, Lines, Point, Polygons};
use mask::Mask;
use polar::Polar;
use probe::{Area, Scales};
use search::Finds;

/// The work that a [`Tracer`] allows unless told otherwise, in rectangles examined: a few seconds.
pub const DEFAULT_WORK_LIMIT: u64 = 10_000_000;

/// The tolerance unless one is given, as a part of each side of the window.
const DEFAULT_TOLERANCE: f64 = 1e-4;

/// The smallest tolerance, as a part of the largest coordinate.
const FINEST_TOLERANCE: f64 = 1e-11;

/// A window, and how finely to trace curves in it.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Tracer {
    window: Area,
    tolerance: Option<f64>,
    work_limit: u64,
    angles: Option<[f64; 2]>,
}

/// The zeros of a function.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Curve {
    lines: Lines,
    sporadic: Vec<Point>,
    regions: Vec<[Point; 2]>,
    undecided: Vec<[Point; 2]>,
    undecided_area: Polygons,
}

impl Tracer {
    /// A tracer for the window between two values of x and two of y, its frame included.
    pub fn new(x: [f64; 2], y: [f64; 2]) -> Self {
        let window = [x, y].map(|[a, b]| if b < a { [b, a] } else { [a, b] });
        Self {
            window,
            tolerance: None,
            work_limit: DEFAULT_WORK_LIMIT,
            angles: None,
        }
    }

    /// Sets the greatest distance between the lines and the true curve. The default is 1e-4 of the
    /// window's width in x, and of its height in y.
    #[must_use]
    pub fn with_tolerance(mut self, tolerance: impl Into<Option<f64>>) -> Self {
        self.tolerance = tolerance.into();
        self
    }

    /// Sets how many rectangles may be examined. The default is [`DEFAULT_WORK_LIMIT`].
    ///
    /// Every part of the window gets a share, and a Taylor form counts as four.
    #[must_use]
    pub fn with_work_limit(mut self, work_limit: u64) -> Self {
        self.work_limit = work_limit;
        self
    }

    /// Has fields and conditions take the polar angle θ and the radius r in the place of x and y, with
    /// θ between two `angles` in radians. The window and the results stay in x and y.
    ///
    /// A curve includes its points of negative r, and what it passes twice is given once. So do the
    /// [equations](Condition::equations) of a condition, but an area has only those from r = 0 up.
    #[must_use]
    pub fn with_polar(mut self, angles: impl Into<Option<[f64; 2]>>) -> Self {
        self.angles = angles.into();
        self
    }

    /// Finds the zeros of `field`. The result is the same for any number of threads.
    ///
    /// # Errors
    /// If the window is empty or not finite, or the tolerance is too fine for its coordinates, or if
    /// polar angles span nothing or over 1,000 turns.
    pub fn trace(&self, field: &dyn Field) -> Result<Curve, Error> {
        let scales = self.scales()?;
        let factors = field.factors();
        let factors: Vec<&dyn Field> = match &factors {
            Some(factors) => factors.iter().map(AsRef::as_ref).collect(),
            None => vec![field],
        };
        let mut all = Finds::default();
        match self.angles {
            Some(angles) => {
                all = Polar::new(&scales, angles)?.curve(field, &factors, self.work_limit)
            }
            None => zeros(&factors, &scales, self.work_limit).for_each(|finds| all.absorb(finds)),
        }
        let mut curve = Curve::new(all, &scales);
        if self.angles.is_none() {
            curve.set_aside(|point| field.is_sporadic(point));
        }
        Ok(curve)
    }

    /// Finds where `condition` holds. The result is the same for any number of threads.
    ///
    /// # Errors
    /// As for [`trace`](Self::trace).
    pub fn region(&self, condition: &dyn Condition) -> Result<Region, Error> {
        let scales = self.scales()?;
        let parts = match self.angles {
            Some(angles) => Polar::new(&scales, angles)?.region(condition, self.work_limit),
            None => region::find(condition, &scales, self.work_limit),
        };
        Ok(Region::new(parts, &scales))
    }

    fn scales(&self) -> Result<Scales, Error> {
        let mut unit = [0.0; 2];
        for (unit, [low, high]) in unit.iter_mut().zip(self.window) {
            let (side, largest) = (high - low, low.abs().max(high.abs()));
            if !(1e-100..=1e100).contains(&side)
                || side * DEFAULT_TOLERANCE < largest * FINEST_TOLERANCE
            {
                let expected = "from 1e-100 to 1e100, and at least 1e-7 of its coordinates";
                return Err(Error::parameter("each side of the window", expected, side));
            }
            let tolerance = self.tolerance.unwrap_or(side * DEFAULT_TOLERANCE);
            if !(largest * FINEST_TOLERANCE..f64::INFINITY).contains(&tolerance) {
                let expected = "at least 1e-11 of the window's coordinates";
                return Err(Error::parameter("the tolerance", expected, tolerance));
            }
            *unit = tolerance.min(side / 10.0);
        }
        Ok(Scales::new(self.window, unit))
    }
}

/// The zeros of each of the `factors`, with whole branches in the place of arcs.
fn zeros(factors: &[&dyn Field], scales: &Scales, limit: u64) -> impl Iterator<Item = Finds> {
    let found = search::search(factors, scales, limit).enumerate();
    found.map(|(index, (factor, mut finds))| {
        for mut branch in branches::join(std::mem::take(&mut finds.arcs), Some(factor), scales) {
            let is_repeated = factors[..index]
                .iter()
                .any(|&earlier| branch.lies_on(earlier, scales));
            if !is_repeated && !branch.is_only_in_margin(factor, scales) {
                branch.turn_positive_side_left(factor, scales);
                finds.arcs.push(branch.simplified(scales));
            }
        }
        tidy::drop_drawn_specks(&mut finds.undecided, &finds.arcs, scales);
        finds
    })
}

impl Curve {
    fn new(mut finds: Finds, scales: &Scales) -> Self {
        let mask = Mask::over(&finds.undecided, scales);
        // What lies wholly among undecided cells is mostly scraps of longer lines.
        finds.arcs.retain(|branch| !mask.hides(branch));
        let areas = Mask::over(&finds.regions, scales);
        finds.points.retain(|&point| !areas.covers(point));
        Self {
            lines: tidy::lines(finds.arcs, finds.points, &mask, scales),
            sporadic: Vec::new(),
            regions: tidy::clusters(&finds.regions, scales),
            undecided: mask.boxes(),
            undecided_area: mask.polygons(),
        }
    }

    /// Moves the isolated points that are sporadic out of the lines.
    fn set_aside(&mut self, is_sporadic: impl Fn(Point) -> bool) {
        for line in std::mem::take(&mut self.lines).iter() {
            match *line.points() {
                [point] if is_sporadic(point) => self.sporadic.push(point),
                ref points => self.lines.push(0.0, points, line.is_depression()),
            }
        }
    }

    /// The [sporadic](Field::is_sporadic) zeros, such as those of `y = x^x` at whole negative x. A
    /// graph is often wanted without them, so they are not among the [`lines`](Self::lines).
    pub fn sporadic(&self) -> &[[f64; 2]] {
        &self.sporadic
    }

    /// The branches, and then each isolated solution as a line of one point. Their level is 0.
    ///
    /// A branch starts with the positive side of the function, or of its
    /// [factor](Field::factors), on its left.
    pub fn lines(&self) -> &Lines {
        &self.lines
    }

    /// Gives up the lines.
    pub fn into_lines(self) -> Lines {
        self.lines
    }

    /// Boxes around whole areas on which the function is zero, as `floor(x) - floor(y)` is. Each
    /// is its lowest and its highest corner.
    pub fn regions(&self) -> &[[[f64; 2]; 2]] {
        &self.regions
    }

    /// Boxes around the places that may hold more of the curve than the lines show. Each is its
    /// lowest and its highest corner.
    pub fn undecided(&self) -> &[[[f64; 2]; 2]] {
        &self.undecided
    }

    /// The same places more closely, to 1/256 of each side of the window.
    pub fn undecided_area(&self) -> &Polygons {
        &self.undecided_area
    }
}
