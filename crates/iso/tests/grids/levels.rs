//! The choice of levels.

use epure_iso::{Error, Levels, MAX_LEVELS, Ties};

use crate::grid;

#[test]
fn levels_from_an_interval_are_the_nearest_to_their_decimal_values() {
    assert_eq!(
        Levels::interval(0.1).values(0.05, 0.75).unwrap(),
        [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7]
    );
    assert_eq!(
        Levels::interval(0.1)
            .with_offset(1000.05)
            .values(-0.2, 0.2)
            .unwrap(),
        [-0.15, -0.05, 0.05, 0.15]
    );
    assert_eq!(
        Levels::interval(1e-30).values(0.5e-30, 3.5e-30).unwrap(),
        [1e-30, 2e-30, 3e-30]
    );
}

#[test]
fn a_list_is_sorted_and_loses_its_repeats() {
    assert_eq!(
        Levels::list([3.0, -0.0, 1.0, 0.0, 3.0])
            .values(0.0, 1.0)
            .unwrap(),
        [0.0, 1.0, 3.0]
    );
}

#[test]
fn a_count_gives_about_that_many_round_values() {
    assert_eq!(
        Levels::count(4).values(236.0, 1076.0).unwrap(),
        [400.0, 600.0, 800.0, 1000.0]
    );
    for count in [1, 3, 12, 50, 1000] {
        for (min, max) in [
            (236.0, 1076.0),
            (-1e-9, 7e-9),
            (1e6, 1e6 + 0.3),
            (-f64::MAX, f64::MAX),
            (0.0, 1.0),
        ] {
            let found = Levels::count(count).values(min, max).unwrap().len();
            assert!(
                (count.div_ceil(2)..=2 * count + 1).contains(&found),
                "{found} for {count} in {min:?} to {max:?}"
            );
        }
    }
}

#[test]
fn logarithmic_levels_grow_by_ratios() {
    assert_eq!(
        Levels::logarithmic(4).values(0.5, 2000.0).unwrap(),
        [1.0, 10.0, 100.0, 1000.0]
    );
    assert_eq!(
        Levels::logarithmic(6).values(0.7, 70.0).unwrap(),
        [1.0, 2.0, 5.0, 10.0, 20.0, 50.0]
    );
    assert_eq!(
        Levels::logarithmic(4).values(0.0, 1.0).unwrap(),
        [0.01, 0.03, 0.1, 0.3]
    );
    assert_eq!(
        Levels::logarithmic(4).values(101.0, 109.0).unwrap(),
        [102.0, 104.0, 106.0, 108.0]
    );
    assert!(matches!(
        Levels::logarithmic(4).values(-2.0, 0.0),
        Err(Error::Parameter { .. })
    ));
}

#[test]
fn steps_go_on_past_the_data_so_a_sea_at_zero_has_a_band() {
    let coast = grid(&[[0., 0., 30.]; 2]);
    let bounds = |levels: Levels| -> Vec<_> {
        coast
            .contours(&levels)
            .unwrap()
            .bands()
            .iter()
            .map(|band| [band.min().unwrap(), band.max().unwrap()])
            .collect()
    };
    assert_eq!(
        bounds(Levels::interval(20.0)),
        [[-20.0, 0.0], [0.0, 20.0], [20.0, 40.0]]
    );
    assert_eq!(
        bounds(Levels::interval(20.0).with_ties(Ties::Above)),
        [[0.0, 20.0], [20.0, 40.0]]
    );
}

#[test]
fn fixing_levels_for_a_range_keeps_them() {
    for levels in [
        Levels::count(7).with_offset(3.0),
        Levels::logarithmic(5).with_ties(Ties::Above),
    ] {
        let fixed = levels.for_range(2.0, 900.0).unwrap();
        assert!(levels.needs_range() && !fixed.needs_range());
        assert_eq!(fixed.values(2.0, 900.0), levels.values(2.0, 900.0));
    }
}

#[test]
fn bad_numbers_are_refused() {
    let intervals = [0.0, -1.0, f64::NAN, f64::INFINITY].map(Levels::interval);
    let others = [
        Levels::list([f64::NAN]),
        Levels::count(0),
        Levels::interval(1.0).with_offset(f64::INFINITY),
    ];
    for levels in intervals.iter().chain(&others) {
        assert!(
            matches!(levels.values(0.0, 1.0), Err(Error::Parameter { .. })),
            "{levels:?}"
        );
    }
}

#[test]
fn the_number_of_levels_is_limited() {
    let top = MAX_LEVELS as f64;
    assert_eq!(
        Levels::interval(1.0).values(0.0, top).unwrap().len(),
        MAX_LEVELS
    );
    assert!(matches!(
        Levels::interval(1.0).values(0.0, top + 0.5),
        Err(Error::TooManyLevels { .. })
    ));
    assert!(matches!(
        Levels::interval(5e-324).values(0.0, 1.0),
        Err(Error::TooManyLevels { .. })
    ));
    assert!(matches!(
        Levels::count(MAX_LEVELS + 1).values(0.0, 1.0),
        Err(Error::Limit { .. })
    ));
    assert!(matches!(
        Levels::list(vec![0.0; MAX_LEVELS + 1]).values(0.0, 1.0),
        Err(Error::Limit { .. })
    ));
}

#[test]
fn a_refused_number_is_written_briefly() {
    let grid = crate::grid(&[[0.0, 1.0], [1.0, 2.0]]);
    for (interval, ending) in [(-1e-300, "not -1e-300"), (-20.0, "not -20")] {
        let message = grid
            .contours(&Levels::interval(interval))
            .unwrap_err()
            .to_string();
        assert!(message.ends_with(ending), "{message}");
    }
}
