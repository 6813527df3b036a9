//! Levels as a scale of ranks.

/// Takes ranks to values and back. Level `i` has rank `i + 1`, and the outermost steps go on.
pub(super) struct Ladder<'a> {
    levels: &'a [f64],
    /// The step, where one level leaves it open.
    lone_step: f64,
    period: Option<f64>,
    is_log: bool,
}

impl<'a> Ladder<'a> {
    pub fn new(levels: &'a [f64], step: Option<f64>, period: Option<f64>, is_log: bool) -> Self {
        Self {
            levels,
            lone_step: step.or(period).unwrap_or(f64::NAN),
            is_log: is_log && period.is_none(),
            period,
        }
    }

    pub fn len(&self) -> usize {
        self.levels.len()
    }

    fn scaled(&self, value: f64) -> f64 {
        if self.is_log { value.ln() } else { value }
    }

    /// The rank and the scaled value of the level that starts the step nearest `band`, and that step.
    fn step(&self, band: usize) -> [f64; 3] {
        let [from, to] = match (self.levels, self.period) {
            ([], _) => return [0.5, 0.0, f64::NAN],
            ([first, .., last] | [first @ last], Some(period)) if band >= self.len() => {
                return [self.len() as f64, *last, first + period - last];
            }
            ([only], _) => return [1.0, *only, self.lone_step],
            _ => [1, 0].map(|back| band.clamp(1, self.len() - 1) - back),
        };
        let [low, high] = [from, to].map(|level| self.scaled(self.levels[level]));
        [to as f64, low, high - low]
    }

    fn scaled_value(&self, rank: f64) -> f64 {
        match self.step(rank as usize) {
            [start, value, _] if start == rank => value,
            // The bands on either side of a lone level have no end.
            [start, _, step] if step.is_nan() => (rank - start) * f64::INFINITY,
            [start, value, step] => value + (rank - start) * step,
        }
    }

    pub fn value(&self, rank: f64) -> f64 {
        let value = self.scaled_value(rank);
        if self.is_log { value.exp() } else { value }
    }

    pub fn rank(&self, value: f64) -> f64 {
        let [start, from, step] = self.step(self.levels.partition_point(|&z| z < value));
        match self.scaled(value) - from {
            0.0 => start,
            ahead if step.is_nan() => start + 0.5 * ahead.signum(),
            ahead => start + ahead / step,
        }
    }

    /// How far the value at `rank` lies between two others, from 0 to 1.
    pub fn share(&self, rank: f64, range: [f64; 2]) -> f64 {
        // Halved, so that no difference overflows.
        let [low, high] = range.map(|value| self.scaled(value) / 2.0);
        ((self.scaled_value(rank) / 2.0 - low) / (high - low)).clamp(0.0, 1.0)
    }
}
