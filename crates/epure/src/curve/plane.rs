//! Functions and conditions of x and y as those of their logarithms.

use std::f64::consts::LN_10;
use std::ops::Deref;

use epure_dataset::LogPlane;
use epure_iso::implicit::{Condition, Field, Verdict};

pub(super) struct InPlane<'a, T> {
    pub inner: T,
    pub plane: &'a LogPlane,
}

impl<T> InPlane<'_, T> {
    fn in_data(&self, x: [f64; 2], y: [f64; 2]) -> [[f64; 2]; 2] {
        let [low, high] = [0, 1].map(|end| self.plane.to_data([x[end], y[end]]));
        [[low[0], high[0]], [low[1], high[1]]]
    }

    fn fields<'a>(&'a self, fields: Vec<Box<dyn Field + 'a>>) -> Vec<Box<dyn Field + 'a>> {
        let plane = self.plane;
        let in_plane = |inner| Box::new(InPlane { inner, plane }) as _;
        fields.into_iter().map(in_plane).collect()
    }
}

impl<F: Deref<Target: Field> + Sync> Field for InPlane<'_, F> {
    fn value(&self, point: [f64; 2]) -> f64 {
        self.inner.value(self.plane.to_data(point))
    }

    fn examine(&self, x: [f64; 2], y: [f64; 2]) -> Option<Verdict> {
        let area = self.in_data(x, y);
        let mut verdict = self.inner.examine(area[0], area[1])?;
        if let Verdict::Continuous { slopes } = &mut verdict {
            for axis in (0..2).filter(|&axis| self.plane.is_log()[axis]) {
                // By the chain rule a slope is multiplied by x ln 10, for some x of the rectangle.
                let [least, most] = slopes[axis].map(|it| area[axis].map(|x| it * x * LN_10));
                slopes[axis] = [least[0].min(least[1]), most[0].max(most[1])];
            }
        }
        Some(verdict)
    }

    fn may_vanish_on_break(&self, x: [f64; 2], y: [f64; 2]) -> bool {
        let [x, y] = self.in_data(x, y);
        self.inner.may_vanish_on_break(x, y)
    }

    fn factors(&self) -> Option<Vec<Box<dyn Field + '_>>> {
        Some(self.fields(self.inner.factors()?))
    }

    fn cost(&self) -> u64 {
        self.inner.cost()
    }
}

impl<C: Condition> Condition for InPlane<'_, &C> {
    fn borders(&self) -> Vec<Vec<Box<dyn Field + '_>>> {
        let groups = self.inner.borders().into_iter();
        groups.map(|group| self.fields(group)).collect()
    }

    fn holds(&self, point: [f64; 2]) -> bool {
        self.inner.holds(self.plane.to_data(point))
    }

    fn holds_on(&self, groups: &[usize], x: [f64; 2], y: [f64; 2]) -> bool {
        let [x, y] = self.in_data(x, y);
        self.inner.holds_on(groups, x, y)
    }

    fn may_hold(&self, x: [f64; 2], y: [f64; 2]) -> bool {
        let [x, y] = self.in_data(x, y);
        self.inner.may_hold(x, y)
    }
}
