//! Positions for the samples that have none. They hold no data, but a grid must not fold there.

use epure_iso::{Grid, Placement};

type Line = Vec<[f64; 2]>;

/// The positions `x` and `y` with every NaN replaced, if a way is found that folds no cell.
pub(super) fn fill(
    x: &[f64],
    y: &[f64],
    [columns, rows]: [usize; 2],
) -> Option<Placement<'static>> {
    let blank = vec![0_u8; columns * rows];
    let ways = [(false, false), (true, false), (false, true), (true, true)];
    ways.into_iter().find_map(|(by_columns, follows)| {
        let [count, length] = if by_columns {
            [columns, rows]
        } else {
            [rows, columns]
        };
        let index = |line: usize, at: usize| match by_columns {
            true => at * columns + line,
            false => line * columns + at,
        };
        let line = |line| (0..length).map(move |at| [x, y].map(|axis| axis[index(line, at)]));
        let mut lines = Vec::from_iter((0..count).map(|number| line(number).collect()));
        fill_lines(&mut lines, follows)?;
        let mut filled = [x.to_vec(), y.to_vec()];
        for (number, line) in lines.iter().enumerate() {
            for (at, point) in line.iter().enumerate() {
                [filled[0][index(number, at)], filled[1][index(number, at)]] = *point;
            }
        }
        let [x, y] = filled;
        let grid = Grid::new(&blank[..], columns, rows).ok()?;
        grid.with_placement(Placement::curvilinear(&x[..], &y[..]))
            .ok()?;
        Some(Placement::curvilinear(x, y))
    })
}

fn is_known(point: &[f64; 2]) -> bool {
    point.iter().all(|coordinate| coordinate.is_finite())
}

/// Fills outward from the fullest line. A gap is bridged straight, or `follows` the line before.
fn fill_lines(lines: &mut [Line], follows: bool) -> Option<()> {
    let known = |number: &usize| {
        lines[*number]
            .iter()
            .filter(|point| is_known(point))
            .count()
    };
    let start = (0..lines.len()).max_by_key(known)?;
    let straight = vec![[0.0; 2]; lines[start].len()];
    bridge(&mut lines[start], &straight)?;
    let down = (start + 1..lines.len()).map(|number| (number, number - 1));
    let up = (0..start).rev().map(|number| (number, number + 1));
    for (number, before) in down.chain(up) {
        let before = lines[before].clone();
        if bridge(
            &mut lines[number],
            if follows { &before } else { &straight },
        )
        .is_none()
        {
            lines[number] = before;
        }
    }
    Some(())
}

/// Gives each unknown point the offset from `guide` that the known ones around it have.
fn bridge(line: &mut Line, guide: &Line) -> Option<()> {
    let known = Vec::from_iter((0..line.len()).filter(|&at| is_known(&line[at])));
    let (first, last) = (*known.first()?, *known.last()?);
    let inner = known
        .windows(2)
        .map(|pair| (pair[0] + 1..pair[1], pair[0], pair[1]));
    let outer = [(0..first, first, first), (last + 1..line.len(), last, last)];
    for (gap, from, to) in inner.chain(outer) {
        for at in gap {
            let part = at.abs_diff(from) as f64 / (to - from).max(1) as f64;
            line[at] = [0, 1].map(|k| {
                let [a, b] = [from, to].map(|end| line[end][k] - guide[end][k]);
                guide[at][k] + a + part * (b - a)
            });
        }
    }
    Some(())
}
