//! Rows that arrive a few at a time.

use epure_iso::{Error, Grid, Levels, LineStream, Lines, Placement, Saddle};

use crate::hills;

fn sorted(batches: &[Lines]) -> Vec<(f64, Vec<[f64; 2]>, bool)> {
    let lines = batches.iter().flat_map(Lines::iter);
    let mut all: Vec<_> = lines
        .map(|line| (line.level(), line.points().to_vec(), line.is_depression()))
        .collect();
    all.sort_by(|a, b| a.partial_cmp(b).unwrap());
    all
}

#[test]
fn streamed_lines_are_those_found_in_memory() {
    // The range grows at both ends as the rows arrive, and with it the levels.
    let z: Vec<i16> = (0..30 * 90)
        .map(|k| {
            ((hills(f64::from(k % 30), f64::from(k / 30)) - 60.0) * f64::from(k / 900 + 1)) as i16
        })
        .collect();
    let (levels, placement) = (
        Levels::interval(20.0),
        Placement::regular([5e5, 5e6], [30.0, -30.0]),
    );
    let grid = Grid::new(&z, 30, 90)
        .unwrap()
        .with_placement(placement.clone())
        .unwrap();
    let contours = grid
        .with_nodata(6.0)
        .with_saddle(Saddle::Bilinear)
        .contours(&levels)
        .unwrap();
    for rows in [1, 23, 90] {
        let stream = LineStream::new(30, 90, &levels)
            .unwrap()
            .with_placement(placement.clone())
            .unwrap();
        let mut stream = stream.with_nodata(6.0).with_saddle(Saddle::Bilinear);
        let batches: Vec<Lines> = z
            .chunks(30 * rows)
            .map(|rows| stream.push(rows).unwrap())
            .collect();
        assert_eq!(sorted(&batches), sorted(&[contours.lines().clone()]));
        assert_eq!(stream.finish().unwrap(), contours.levels());
    }
}

#[test]
fn a_line_is_handed_out_soon_after_it_is_complete() {
    // The second level passes within rounding of the samples beside the peak.
    for (level, latest) in [(0.5, 25), (1e-15, 60)] {
        let mut stream = LineStream::new(5, 200, &Levels::list([level])).unwrap();
        let mut push = |row: i32| {
            stream
                .push(&[0.0, 0.0, f64::from(row == 5), 0.0, 0.0])
                .unwrap()
                .len()
        };
        let counts: Vec<usize> = (0..200).map(&mut push).collect();
        assert_eq!(
            [counts[..latest].iter().sum::<usize>(), counts.iter().sum()],
            [1, 1]
        );
    }
}

#[test]
fn rows_must_be_whole_complete_and_of_one_type() {
    let stream = || LineStream::new(2, 3, &Levels::list([0.5])).unwrap();
    assert!(matches!(stream().push(&[0.0; 3]), Err(Error::Shape { .. })));
    assert!(matches!(stream().push(&[0.0; 8]), Err(Error::Shape { .. })));
    assert!(matches!(stream().finish(), Err(Error::Shape { .. })));
    let mut mixed = stream();
    mixed.push(&[0.0; 2]).unwrap();
    assert_eq!(mixed.push(&[0_u8; 2]), Err(Error::MixedTypes));
    assert_eq!(mixed.finish(), Err(Error::MixedTypes));
}

#[test]
fn a_count_of_levels_needs_the_range() {
    assert_eq!(
        LineStream::new(2, 2, &Levels::count(5)).unwrap_err(),
        Error::UnknownRange
    );
    assert!(LineStream::new(2, 2, &Levels::count(5).for_range(0.0, 1.0).unwrap()).is_ok());
}

#[test]
fn an_outlier_stops_the_stream_as_soon_as_it_arrives() {
    let mut stream = LineStream::new(2, 1000, &Levels::interval(1.0)).unwrap();
    assert!(matches!(
        stream.push(&[1.0_f32, -3.4e38]),
        Err(Error::TooManyLevels {
            extreme: -3.4e38,
            ..
        })
    ));
}
