//! The sizes of the frames in rows and columns, from their shapes.

use kurbo::Size;

/// What a frame's size must be.
#[derive(Debug, Clone, Copy)]
pub(super) enum Form {
    /// Any; this width over height looks best.
    Free(f64),
    /// This width over height.
    Shaped(f64),
    Fixed(Size),
}

/// One frame may make its row this much taller than the others there would.
const TALLEST: f64 = 1.3;

/// Frames in rows of so many columns.
pub(super) struct Grid {
    pub forms: Vec<Form>,
    pub columns: usize,
}

impl Grid {
    /// The number of columns that makes the whole about square, with few places left empty. No more
    /// than `ample` have room enough, but the whole must not grow too tall for a page either.
    pub fn usual_columns(forms: &[Form], ample: f64) -> usize {
        let shape = mean(forms.iter().map(|it| it.shape())).unwrap_or(1.0);
        let ample = ample.max((forms.len() as f64 / shape / 1.5).sqrt());
        let misfit = |&columns: &usize| {
            let rows = forms.len().div_ceil(columns);
            let empty = (rows * columns - forms.len()) as f64 / columns as f64;
            let cramped = (columns as f64 / ample).ln().max(0.0);
            // Pages are read from the left, and so a wide figure is better than a tall one.
            (shape * columns as f64 / rows as f64 / 1.6).ln().abs() + 1.2 * empty + 4.0 * cramped
        };
        let best = (1..=forms.len()).min_by(|a, b| misfit(a).total_cmp(&misfit(b)));
        best.unwrap_or(1)
    }

    /// The same frames in other columns, if those make them much larger on a `page` where each has
    /// these `margins` around it.
    pub fn suited_to(self, page: Size, margins: Size) -> Self {
        let in_columns = |columns| Self {
            forms: self.forms.clone(),
            columns,
        };
        let area = |grid: &Self| {
            let taken = Size::new(
                margins.width * grid.columns as f64,
                margins.height * grid.rows() as f64,
            );
            let frames = grid.frames((page - taken).max(Size::new(1.0, 1.0)), false);
            frames.iter().map(|it| it.area()).sum::<f64>()
        };
        let others = (1..=self.forms.len()).map(in_columns);
        match others.max_by(|a, b| area(a).total_cmp(&area(b))) {
            Some(best) if area(&best) > 1.6 * area(&self) => best,
            _ => self,
        }
    }

    pub fn rows(&self) -> usize {
        self.forms.len().div_ceil(self.columns)
    }

    /// The size of each frame, where together they may be as wide and as high as `room`. Free ones
    /// grow taller than usual only if they are to `fill` it.
    pub fn frames(&self, room: Size, fill: bool) -> Vec<Size> {
        let widths = self.widths(room.width);
        let rows = Vec::from_iter(self.forms.chunks(self.columns));
        let heights = Vec::from_iter(rows.iter().map(|row| height(row, &widths)));
        let is_fixed = |row: &[Form]| row.iter().any(|it| it.fixed().is_some());
        let sum = |fixed| {
            let these = rows
                .iter()
                .zip(&heights)
                .filter(|it| is_fixed(it.0) == fixed);
            these.map(|it| it.1).sum::<f64>()
        };
        let are_free = self.forms.iter().all(|it| matches!(it, Form::Free(_)));
        let most = if fill && are_free { f64::MAX } else { 1.0 };
        let stretch = ((room.height - sum(true)) / sum(false)).min(most);
        let mut frames = Vec::new();
        for (row, &height) in rows.iter().zip(&heights) {
            let height = height * if is_fixed(row) { 1.0 } else { stretch };
            frames.extend(row.iter().zip(&widths).map(|(form, &width)| match *form {
                Form::Free(_) => Size::new(width, height),
                Form::Shaped(shape) => {
                    Size::new(width.min(height * shape), height.min(width / shape))
                }
                Form::Fixed(size) => size,
            }));
        }
        frames
    }

    /// A column is as much wider than others as its frames are flatter, so that a row has one height.
    fn widths(&self, room: f64) -> Vec<f64> {
        let column = |index: usize| self.forms.iter().skip(index).step_by(self.columns);
        let fixed = |index| {
            column(index)
                .filter_map(|it| it.fixed())
                .map(|it| it.width)
                .reduce(f64::max)
        };
        let weight = |index| usual_shape(column(index)).clamp(0.3, 3.0);
        let (mut left, mut weights) = (room, 0.0);
        for index in 0..self.columns {
            match fixed(index) {
                Some(width) => left -= width,
                None => weights += weight(index),
            }
        }
        let width = |index| fixed(index).unwrap_or(left * weight(index) / weights);
        (0..self.columns).map(width).collect()
    }
}

impl Form {
    fn shape(self) -> f64 {
        match self {
            Self::Free(shape) | Self::Shaped(shape) => shape,
            Self::Fixed(size) => size.aspect_ratio_width(),
        }
    }

    pub fn fixed(self) -> Option<Size> {
        match self {
            Self::Fixed(size) => Some(size),
            _ => None,
        }
    }
}

/// Those of some frames that have a shape of their own, or else all: free ones follow the others.
fn leading<'f, T>(frames: impl Iterator<Item = (&'f Form, T)>) -> Vec<(&'f Form, T)> {
    let (free, shaped): (Vec<_>, _) = frames.partition(|it| matches!(it.0, Form::Free(_)));
    if shaped.is_empty() { free } else { shaped }
}

fn usual_shape<'f>(forms: impl Iterator<Item = &'f Form>) -> f64 {
    let leaders = leading(forms.map(|it| (it, ())));
    mean(leaders.iter().map(|it| it.0.shape())).unwrap_or(1.0)
}

fn height(row: &[Form], widths: &[f64]) -> f64 {
    if let Some(fixed) = row
        .iter()
        .filter_map(|it| it.fixed())
        .map(|it| it.height)
        .reduce(f64::max)
    {
        return fixed;
    }
    let leaders = leading(row.iter().zip(widths));
    let heights = leaders.iter().map(|(form, width)| *width / form.shape());
    let most = heights.clone().fold(0.0, f64::max);
    mean(heights).map_or(most, |usual| most.min(TALLEST * usual))
}

/// The geometric mean, since these are ratios.
fn mean(values: impl ExactSizeIterator<Item = f64>) -> Option<f64> {
    let count = values.len();
    (count > 0).then(|| (values.map(f64::ln).sum::<f64>() / count as f64).exp())
}
