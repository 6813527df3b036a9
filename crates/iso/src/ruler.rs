//! Finds a number's place among sorted marks, mostly in constant time and without branching.

#[derive(Debug)]
pub(crate) struct Ruler {
    /// Ascending.
    marks: Vec<f64>,
    /// Of equal width, from the first mark to the last.
    buckets: Vec<Bucket>,
    origin: f64,
    buckets_per_unit: f64,
    last_bucket: f64,
}

#[derive(Debug, Clone, Copy)]
struct Bucket {
    /// The first mark in the bucket or after it, or else infinity.
    mark: f64,
    /// How many marks precede the bucket.
    before: u32,
    /// How many are in it.
    within: u32,
}

impl Ruler {
    pub fn new(marks: &[f64]) -> Self {
        let origin = marks.first().copied().unwrap_or(0.0);
        let (span, last) = (
            marks.last().map_or(0.0, |last| last - origin),
            4 * marks.len(),
        );
        let mut ruler = Self {
            marks: marks.to_vec(),
            buckets: Vec::with_capacity(last + 1),
            origin,
            buckets_per_unit: (last as f64 / span).min(f64::MAX),
            last_bucket: last as f64,
        };
        let mut before = 0;
        for bucket in 0..=last {
            let within = marks[before..]
                .iter()
                .take_while(|&&mark| ruler.bucket(mark) <= bucket)
                .count();
            ruler.buckets.push(Bucket {
                mark: marks.get(before).copied().unwrap_or(f64::INFINITY),
                before: before as u32,
                within: within as u32,
            });
            before += within;
        }
        ruler
    }

    /// Never falls as `value` rises, which is all that correctness needs of it.
    #[inline(always)]
    fn bucket(&self, value: f64) -> usize {
        nearest_up_to(
            (value - self.origin) * self.buckets_per_unit,
            self.last_bucket,
        )
    }

    /// A mark and its index, such that those before it are less than `value` and those after
    /// it greater.
    #[inline(always)]
    fn near(&self, value: f64) -> (usize, f64) {
        let bucket = self.buckets[self.bucket(value)];
        let mut index = bucket.before as usize;
        if bucket.within > 1 {
            std::hint::cold_path();
            let all_but_last = &self.marks[index..][..bucket.within as usize - 1];
            index += all_but_last.partition_point(|&mark| mark < value);
            return (index, self.marks[index]);
        }
        (index, bucket.mark)
    }

    /// How many marks are at or below a finite `value`.
    #[inline(always)]
    pub fn reached(&self, value: f64) -> usize {
        let (index, mark) = self.near(value);
        index + usize::from(mark <= value)
    }

    /// How many marks are less than a finite `value`, and whether another equals it.
    #[inline(always)]
    pub fn place(&self, value: f64) -> (usize, bool) {
        let (index, mark) = self.near(value);
        (index + usize::from(mark < value), mark == value)
    }
}

/// The nearest integer from 0 to `last`, which is less than 2^32. It is 0 for NaN.
#[inline(always)]
pub(crate) fn nearest_up_to(place: f64, last: f64) -> usize {
    let place = if place > 0.0 { place } else { 0.0 };
    let place = if place < last { place } else { last };
    // Adding this leaves the nearest integer in the low bits, quicker than a cast does.
    (place + (1_u64 << 52) as f64).to_bits() as u32 as usize
}
