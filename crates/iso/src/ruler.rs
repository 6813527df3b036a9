//! Finds a number's place among sorted marks, mostly in constant time and without branching.

#[derive(Debug)]
pub(crate) struct Ruler {
    /// Ascending, and then infinity twice.
    marks: Vec<f64>,
    /// For equal buckets from the first mark to the last, how many marks precede each.
    buckets: Vec<u32>,
    origin: f64,
    buckets_per_unit: f64,
}

impl Ruler {
    pub fn new(marks: &[f64]) -> Self {
        let origin = marks.first().copied().unwrap_or(0.0);
        let (span, size) = (
            marks.last().map_or(0.0, |last| last - origin),
            4 * marks.len() + 1,
        );
        let mut ruler = Self {
            marks: [marks, &[f64::INFINITY; 2]].concat(),
            buckets: vec![0; size],
            origin,
            buckets_per_unit: ((size - 1) as f64 / span).min(f64::MAX),
        };
        let mut before = 0;
        for bucket in 0..size {
            before += marks[before..]
                .iter()
                .take_while(|&&mark| ruler.bucket(mark) < bucket)
                .count();
            ruler.buckets[bucket] = before as u32;
        }
        ruler
    }

    /// Never falls as `value` rises, which is all that correctness needs of it.
    #[inline(always)]
    fn bucket(&self, value: f64) -> usize {
        nearest_up_to(
            (value - self.origin) * self.buckets_per_unit,
            (self.buckets.len() - 1) as f64,
        )
    }

    /// How many marks are at or below a finite `value`.
    #[inline(always)]
    pub fn reached(&self, value: f64) -> usize {
        let below = self.buckets[self.bucket(value)] as usize;
        match self.marks[below..] {
            [mark, next, ..] if value < next => below + usize::from(mark <= value),
            _ => below + count_reached(&self.marks[below..], value),
        }
    }

    /// How many marks are less than a finite `value`, and whether another equals it.
    #[inline(always)]
    pub fn place(&self, value: f64) -> (usize, bool) {
        let mut below = self.buckets[self.bucket(value)] as usize;
        if self.marks[below + 1] <= value {
            below += self.marks[below..].partition_point(|&mark| mark < value);
        }
        let mark = self.marks[below];
        (below + usize::from(mark < value), mark == value)
    }
}

#[cold]
#[inline(never)]
fn count_reached(marks: &[f64], value: f64) -> usize {
    marks.partition_point(|&mark| mark <= value)
}

/// The nearest integer from 0 to `last`, which is less than 2^32. It is 0 for NaN.
#[inline(always)]
pub(crate) fn nearest_up_to(place: f64, last: f64) -> usize {
    let place = if place > 0.0 { place } else { 0.0 };
    let place = if place < last { place } else { last };
    // Adding this leaves the nearest integer in the low bits, quicker than a cast does.
    (place + (1_u64 << 52) as f64).to_bits() as u32 as usize
}
