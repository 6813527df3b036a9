use crate::MAX_POINTS;

/// Why a hull or a viewpoint could not be made.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The cloud is empty.
    #[error("there are no points, and a hull needs at least one")]
    NoPoints,
    /// A coordinate is NaN or infinite.
    #[error("point {point} has a coordinate that is NaN or infinite; remove or correct it")]
    NotFinite {
        /// The first such point, counted from 0.
        point: usize,
    },
    /// The cloud has more than [`MAX_POINTS`] points.
    #[error(
        "{count} points are more than the limit of {MAX_POINTS}; \
         take the hull of each part, then of their vertices"
    )]
    TooManyPoints {
        /// How many points were given.
        count: usize,
    },
    /// An array does not have one column for each of x, y and z.
    #[error("the array has {columns} columns; give a row of x, y and z for each point")]
    NotThreeColumns {
        /// How many columns it has.
        columns: usize,
    },
    /// A viewing direction is zero, NaN or infinite.
    #[error("a viewing direction must be finite and not zero")]
    InvalidDirection,
}

/// Refuses a cloud that is empty, or too large for 32-bit handles.
pub(crate) fn check_count(count: usize) -> Result<(), Error> {
    match count {
        0 => Err(Error::NoPoints),
        1..=MAX_POINTS => Ok(()),
        _ => Err(Error::TooManyPoints { count }),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_point_past_the_limit_is_refused() {
        let count = MAX_POINTS + 1;
        assert_eq!(check_count(MAX_POINTS), Ok(()));
        assert_eq!(check_count(count), Err(Error::TooManyPoints { count }));
    }
}
