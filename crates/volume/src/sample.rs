//! The number types that a volume may hold.

/// A number type that a volume can hold: `f32`, `f64`, and integers of 8 to 64 bits.
///
/// Samples are compared with a level at their exact values.
pub trait Sample: sealed::Sealed + Copy + PartialOrd + Send + Sync + 'static {}

pub(crate) mod sealed {
    pub trait Sealed: Sized {
        /// The least and the greatest finite value.
        const FINITE: [Self; 2];

        fn widen(self) -> f64;
        /// The greatest value that is not above `level`, if there is one, and whether it is equal.
        fn floor(level: f64) -> Option<(Self, bool)>;
        /// The value that a nodata number stands for, if any does.
        fn stored(nodata: f64) -> Option<Self>;
    }
}

macro_rules! integers {
    ($($type:ty),*) => {$(
        impl Sample for $type {}
        impl sealed::Sealed for $type {
            const FINITE: [Self; 2] = [Self::MIN, Self::MAX];

            #[inline(always)]
            fn widen(self) -> f64 {
                self as f64
            }

            fn floor(level: f64) -> Option<(Self, bool)> {
                let whole = level.floor() as i128;
                let floor = Self::try_from(whole.min(Self::MAX.into())).ok()?;
                Some((floor, level.fract() == 0.0 && i128::from(floor) == whole))
            }

            fn stored(nodata: f64) -> Option<Self> {
                Self::floor(nodata).filter(|it| it.1).map(|it| it.0)
            }
        }
    )*};
}
integers!(u8, i8, u16, i16, u32, i32, u64, i64);

macro_rules! reals {
    ($($type:ty),*) => {$(
        impl Sample for $type {}
        impl sealed::Sealed for $type {
            const FINITE: [Self; 2] = [Self::MIN, Self::MAX];

            #[inline(always)]
            fn widen(self) -> f64 {
                self.into()
            }

            fn floor(level: f64) -> Option<(Self, bool)> {
                let nearest = level as Self;
                let floor = if nearest.widen() > level { nearest.next_down() } else { nearest };
                Some((floor, floor.widen() == level))
            }

            // Files often give the nodata value in more or fewer digits than the samples have.
            fn stored(nodata: f64) -> Option<Self> {
                let is_near = nodata.abs() <= Self::MAX.widen() * 1.0001;
                is_near.then(|| (nodata as Self).clamp(Self::MIN, Self::MAX))
            }
        }
    )*};
}
reals!(f32, f64);
