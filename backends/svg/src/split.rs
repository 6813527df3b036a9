//! Splits long paths, since libxml2, and so librsvg, refuses an attribute of over 10 MB.

use std::borrow::Cow;

use epure_pen::kurbo::{PathEl, Point};

const MAX_ELEMENTS: usize = 150_000;

/// Slabs overlap by this much, in millimetres, so that antialiasing leaves no seam.
const OVERLAP: f64 = 0.5;

type Piece<'a> = Cow<'a, [PathEl]>;

/// Pieces that, stroked in turn, draw `path`.
pub(crate) fn stroke(path: &[PathEl]) -> Vec<Piece<'_>> {
    if path.len() <= MAX_ELEMENTS {
        return path.chunks(MAX_ELEMENTS).map(Cow::Borrowed).collect();
    }
    let mut pieces: Vec<Vec<PathEl>> = Vec::new();
    for subpath in subpaths(path) {
        match pieces.last_mut() {
            Some(piece) if piece.len() + subpath.len() <= MAX_ELEMENTS => piece.extend(subpath),
            _ if subpath.len() <= MAX_ELEMENTS => pieces.push(subpath.to_vec()),
            _ => {
                let (start, elements) = unclosed(subpath);
                let mut at = start;
                for run in elements.chunks(MAX_ELEMENTS) {
                    pieces.push([&[PathEl::MoveTo(at)], run].concat());
                    at = run.last().and_then(PathEl::end_point).unwrap_or(start);
                }
            }
        }
    }
    pieces.into_iter().map(Cow::Owned).collect()
}

/// Pieces that enclose what `path` does, each only between the two heights that come with it.
pub(crate) fn area(path: &[PathEl], page_height: f64) -> Vec<(Option<[f64; 2]>, Piece<'_>)> {
    if path.len() <= MAX_ELEMENTS {
        return vec![(None, Cow::Borrowed(path))];
    }
    let mut pieces = Vec::new();
    let mut pending = vec![(0.0, page_height)];
    while let Some((bottom, top)) = pending.pop() {
        let slab = [bottom - OVERLAP, top + OVERLAP];
        let piece = within(path, slab);
        if piece.len() > MAX_ELEMENTS && top - bottom > OVERLAP {
            let middle = f64::midpoint(bottom, top);
            pending.extend([(bottom, middle), (middle, top)]);
        } else if !piece.is_empty() {
            pieces.push((Some(slab), Cow::Owned(piece)));
        }
    }
    pieces
}

fn subpaths(path: &[PathEl]) -> impl Iterator<Item = &[PathEl]> {
    path.chunk_by(|_, next| !matches!(next, PathEl::MoveTo(_)))
}

/// A subpath's start and its further elements, with a line for each close.
fn unclosed(subpath: &[PathEl]) -> (Point, Vec<PathEl>) {
    let start = subpath[0].end_point().unwrap_or_default();
    let open = |element: &PathEl| match element {
        PathEl::ClosePath => PathEl::LineTo(start),
        other => *other,
    };
    (start, subpath[1..].iter().map(open).collect())
}

/// `path` with each run that stays beyond one side of the slab replaced by its chord, which leaves
/// the winding number inside the slab as it was.
fn within(path: &[PathEl], [bottom, top]: [f64; 2]) -> Vec<PathEl> {
    let side = |point: Point| i8::from(point.y > top) - i8::from(point.y < bottom);
    let mut kept = Vec::new();
    for subpath in subpaths(path) {
        let (start, elements) = unclosed(subpath);
        let first = kept.len();
        kept.push(PathEl::MoveTo(start));
        let (mut at, mut on_chord) = (start, false);
        for element in elements {
            let end = element.end_point().unwrap_or(start);
            let controls = match element {
                PathEl::QuadTo(a, _) => [a, a],
                PathEl::CurveTo(a, b, _) => [a, b],
                _ => [end, end],
            };
            let is_beyond =
                side(at) != 0 && [controls[0], controls[1], end].map(side) == [side(at); 3];
            if is_beyond && on_chord {
                kept.pop();
            }
            kept.push(if is_beyond {
                PathEl::LineTo(end)
            } else {
                element
            });
            (at, on_chord) = (end, is_beyond);
        }
        if on_chord && kept.len() == first + 2 {
            kept.truncate(first);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use epure_pen::kurbo::{BezPath, Shape, Vec2};

    use super::*;

    fn ring(radius: f64, sides: usize) -> impl Iterator<Item = PathEl> {
        let corner = move |index: usize| {
            let angle = std::f64::consts::TAU * index as f64 / sides as f64;
            Point::new(50.0, 50.0) + Vec2::from_angle(angle) * radius
        };
        let lines = (1..sides).map(move |index| PathEl::LineTo(corner(index)));
        [PathEl::MoveTo(corner(0))]
            .into_iter()
            .chain(lines)
            .chain([PathEl::ClosePath])
    }

    #[test]
    fn a_long_stroke_keeps_its_length() {
        let path: BezPath = ring(40.0, 200_000).chain(ring(10.0, 4)).collect();
        let pieces = stroke(path.elements());
        assert_eq!(pieces.len(), 2);
        let length: f64 = pieces.iter().map(|piece| (&**piece).perimeter(1e-9)).sum();
        assert!((length - path.perimeter(1e-9)).abs() < 1e-7);
    }

    #[test]
    fn slabs_of_a_long_fill_keep_its_hole() {
        let path: BezPath = ring(40.0, 200_000).chain(ring(10.0, 4)).collect();
        let pieces = area(path.elements(), 100.0);
        assert_eq!(pieces.len(), 2);
        for (slab, piece) in pieces {
            assert!(piece.len() <= MAX_ELEMENTS);
            let closed: BezPath = subpaths(&piece)
                .flat_map(|subpath| subpath.iter().copied().chain([PathEl::ClosePath]))
                .collect();
            let [bottom, top] = slab.unwrap();
            for y in [5.0, 20.0, 45.0, 50.1, 55.0, 80.0] {
                let probe = Point::new(51.0, y);
                if (bottom..top).contains(&y) {
                    assert_eq!(closed.winding(probe), path.winding(probe), "at y = {y}");
                }
            }
        }
    }
}
