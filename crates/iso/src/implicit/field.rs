//! What the tracer asks of a function.

/// A function of x and y. Any closure `Fn(f64, f64) -> f64` is one.
pub trait Field: Sync {
    /// The value at a point, or NaN where the function is undefined.
    fn value(&self, point: [f64; 2]) -> f64;

    /// What is certain about the function on a closed rectangle, whose width or height may be zero.
    ///
    /// The default, `None`, leaves the tracer to judge by samples.
    fn examine(&self, x: [f64; 2], y: [f64; 2]) -> Option<Verdict> {
        let _ = (x, y);
        None
    }

    /// Bounds for a Taylor form, if the function is twice differentiable all over a rectangle. They
    /// make waves, crossings and multiple roots quicker. The default is `None`.
    fn expand(&self, x: [f64; 2], y: [f64; 2]) -> Option<Expansion> {
        let _ = (x, y);
        None
    }

    /// Whether the function may be zero on a [break](Verdict::Break) itself, in a rectangle that is
    /// only a few ulps wide across it. The default is `false`, as for a pole.
    fn may_vanish_on_break(&self, x: [f64; 2], y: [f64; 2]) -> bool {
        let _ = (x, y);
        false
    }

    /// Whether the function has a value at this isolated zero only because some number is exactly
    /// whole, as `(-2)^x` has. The default is `false`. See [`Curve::sporadic`](super::Curve::sporadic).
    fn is_sporadic(&self, point: [f64; 2]) -> bool {
        let _ = point;
        false
    }

    /// Simpler functions that have the same zeros between them, to be traced in place of this one:
    /// `u` and `v` for `u² v`, and none at all for `exp(u)`. Their own factors are not asked for.
    ///
    /// The default, `None`, has the function traced as it is.
    fn factors(&self) -> Option<Vec<Box<dyn Field + '_>>> {
        None
    }

    /// How much one examination counts towards the work limit. The default, 1, suits a few dozen
    /// arithmetic operations.
    fn cost(&self) -> u64 {
        1
    }
}

impl<F: Fn(f64, f64) -> f64 + Sync> Field for F {
    fn value(&self, [x, y]: [f64; 2]) -> f64 {
        self(x, y)
    }
}

/// Bounds on a [`Field`] and its derivatives, each as the least and the greatest value.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Expansion {
    pub(super) value: [f64; 2],
    pub(super) slopes: [[f64; 2]; 2],
    pub(super) all_values: [f64; 2],
    pub(super) all_slopes: [[f64; 2]; 2],
    pub(super) curvatures: [[f64; 2]; 3],
}

impl Expansion {
    /// `at_midpoint` of the rectangle are the value and the derivatives by x and by y. `all_over` it
    /// are the same, and then the derivatives by xx, xy and yy.
    pub fn new(at_midpoint: [[f64; 2]; 3], all_over: [[f64; 2]; 6]) -> Self {
        let ([value, slopes @ ..], [all_values, x, y, curvatures @ ..]) = (at_midpoint, all_over);
        Self {
            value,
            slopes,
            all_values,
            all_slopes: [x, y],
            curvatures,
        }
    }
}

/// What is known of a [`Field`] on a rectangle.
///
/// Where there are `axes`, they say whether the trouble depends on x, and on y: a pole along
/// x = 0 is isolated by dividing x alone. `[true, true]` is always right.
#[derive(Debug, Clone, Copy, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// It has no zero there.
    NoZero,
    /// It is zero throughout, as far as rounding lets anyone tell.
    Zero,
    /// It is defined and continuous throughout.
    Continuous {
        /// The least and greatest slope along x, and along y. They may be infinite.
        slopes: [[f64; 2]; 2],
    },
    /// It may be undefined in places, and is continuous elsewhere.
    Edge {
        /// On which of x and y the domain depends.
        axes: [bool; 2],
    },
    /// It may have a jump or a pole.
    Break {
        /// On which of x and y the break depends.
        axes: [bool; 2],
    },
    /// It may have a 0/0, about which intervals say nothing however narrow they are.
    Indeterminate {
        /// On which of x and y the quotient's divisor depends.
        axes: [bool; 2],
    },
}
