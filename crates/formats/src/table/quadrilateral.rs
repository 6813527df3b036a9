//! Cuts a quadrilateral into two triangles.

/// Twice the area of a polygon, which is negative if it runs clockwise.
pub(super) fn area(ring: &[[f64; 2]]) -> f64 {
    let [x, y] = ring[0];
    let fan = ring[1..].windows(2);
    fan.map(|side| (side[0][0] - x) * (side[1][1] - y) - (side[1][0] - x) * (side[0][1] - y))
        .sum()
}

/// The corners of the halves on either side of the shorter diagonal that lies inside. There is
/// none in a quadrilateral that crosses itself.
pub(super) fn halves(corners: [[f64; 2]; 4]) -> Option<[[usize; 3]; 2]> {
    let length =
        |a: usize, b: usize| (corners[a][0] - corners[b][0]).hypot(corners[a][1] - corners[b][1]);
    let mut cuts = [[[0, 1, 2], [0, 2, 3]], [[1, 2, 3], [1, 3, 0]]];
    // The diagonals of a rectangle differ only by rounding, which should not choose.
    if length(1, 3) < length(0, 2) * (1.0 - 1e-9) {
        cuts.reverse();
    }
    let agreement = |cut: &[[usize; 3]; 2]| {
        let [first, second] = cut.map(|half| area(&half.map(|corner| corners[corner])));
        first * second
    };
    let inner = cuts.into_iter().find(|cut| agreement(cut) > 0.0);
    // Where corners coincide, one half has no area.
    inner.or_else(|| cuts.into_iter().find(|cut| agreement(cut) == 0.0))
}
