//! Closes regions along the map's edge.

use std::collections::BTreeMap;

use geo_types::Coord;

use super::cut::Piece;
use super::refine::Node;
use super::{Border, Chart, STEP, cross, steps};
use crate::Error;
use crate::projection::edge::{Stop, THICKNESS};
use crate::sphere::{apart, near};

/// Where a border meets the edge.
#[derive(Debug, Clone, Copy)]
pub(super) struct Crossing {
    stop: Stop,
    image: Coord,
    /// The region before it along the edge, and that after it.
    regions: [Option<usize>; 2],
}

/// The ends of a piece of a border that are on the edge.
pub(super) fn crossings(
    piece: &Piece,
    [left, right]: [Option<usize>; 2],
) -> impl Iterator<Item = Crossing> {
    let ends = [
        (piece.entry, piece.nodes.first(), [left, right]),
        (piece.exit, piece.nodes.last(), [right, left]),
    ];
    ends.into_iter().filter_map(|(stop, node, regions)| {
        Some(Crossing {
            stop: stop?,
            image: node?.image,
            regions,
        })
    })
}

/// How often each region is wound round. Counts, unlike a single current region, come right again
/// after crossings at one point that were taken in the wrong order.
#[derive(Default)]
struct Windings(BTreeMap<usize, i32>);

impl Windings {
    fn pass(&mut self, [from, to]: [Option<usize>; 2]) {
        for (region, change) in [(from, -1), (to, 1)] {
            let Some(region) = region else { continue };
            let count = self.0.entry(region).or_default();
            *count += change;
            if *count == 0 {
                self.0.remove(&region);
            }
        }
    }

    fn regions(&self) -> impl Iterator<Item = usize> {
        self.0.iter().filter(|it| *it.1 > 0).map(|it| *it.0)
    }
}

impl Chart {
    /// The stretches of the edge between the crossings, for each region of `borders` beside them.
    pub(super) fn close(
        &self,
        mut crossings: Vec<Crossing>,
        borders: &[Border],
    ) -> Result<Vec<(usize, Vec<Node>)>, Error> {
        let edge = self.edge();
        if crossings.is_empty() {
            let stop = edge.stop_at(0.0);
            let (image, regions) = (self.node_on_edge(stop.mark)?.image, [None; 2]);
            crossings.push(Crossing {
                stop,
                image,
                regions,
            });
        }
        crossings.sort_by(|a, b| a.stop.quarters.total_cmp(&b.stop.quarters));
        let stop = edge.lapped(crossings[0].stop);
        crossings.push(Crossing {
            stop,
            ..crossings[0]
        });

        // The regions are looked up once, as far from any crossing as can be, and at no round place.
        let gaps = Vec::from_iter(crossings.array_windows::<2>());
        let width = |[from, to]: &[Crossing; 2]| to.stop.quarters - from.stop.quarters;
        let widest = (0..gaps.len()).max_by(|&a, &b| width(gaps[a]).total_cmp(&width(gaps[b])));
        let widest = widest.unwrap_or(0);
        let probe = edge.stop_at(gaps[widest][0].stop.quarters + 0.4637 * width(gaps[widest]));
        let mut windings = self.windings_at(edge.place(probe.mark, THICKNESS), borders);

        let mut stretches = Vec::new();
        for [from, to] in gaps[widest..].iter().chain(&gaps[..widest]) {
            if windings.regions().next().is_some() {
                let nodes =
                    self.along_edge(from.stop, to.stop, [from.image, to.image].map(Some))?;
                stretches.extend(windings.regions().map(|region| (region, nodes.clone())));
            }
            windings.pass(to.regions);
        }
        Ok(stretches)
    }

    /// The nodes of the edge between two stops, whose `images` may be settled already.
    pub(super) fn along_edge(
        &self,
        from: Stop,
        to: Stop,
        images: [Option<Coord>; 2],
    ) -> Result<Vec<Node>, Error> {
        let corners = from.quarters as usize + 1..to.quarters.ceil() as usize;
        let corners = corners.map(|corner| self.edge().stop_at(corner as f64));
        let step = if self.is_linear { f64::MAX } else { STEP };
        let mut marks = vec![from.mark];
        for stop in corners.chain([to]) {
            marks.extend(steps(marks[marks.len() - 1], stop.mark, step).chain([stop.mark]));
        }
        let nodes = marks.into_iter().map(|mark| self.node_on_edge(mark));
        let mut nodes = nodes.collect::<Result<Vec<_>, _>>()?;
        for (end, image) in [0, nodes.len() - 1].into_iter().zip(images) {
            nodes[end].image = image.unwrap_or(nodes[end].image);
        }
        Ok(nodes)
    }

    pub(super) fn node_on_edge(&self, mark: Coord) -> Result<Node, Error> {
        let place = self.edge().place(mark, 0.0);
        let image = self.image(place).ok_or_else(|| {
            let (system, Coord { x, y }) = (self.projection.system(), place);
            Error::Invalid(format!(
                "{system} has no point for longitude {x:.1}, latitude {y:.1}"
            ))
        });
        Ok(Node::on_edge(mark, image?))
    }

    /// The regions at a place, by the borders that a ray from it crosses in the source.
    fn windings_at(&self, place: Coord, borders: &[Border]) -> Windings {
        let mut windings = Windings::default();
        // Far from its own ground a projection may give a plausible point that is another place's.
        let comes_back =
            |&point: &Coord| self.place(point).is_some_and(|it| apart(it, place) < 1e-4);
        let Some(mut point) = self.transform.inverse().point(place).filter(comes_back) else {
            return windings;
        };
        if self.is_from_sphere {
            let longitudes = borders
                .iter()
                .flat_map(|it| it.line.coords())
                .map(|it| it.x);
            point = near(point, longitudes.fold(f64::MAX, f64::min) + 180.0);
        }
        for Border { line, regions } in borders {
            let [left, right] = *regions;
            for &[a, b] in line.0.array_windows() {
                let is_rising = b.y > a.y;
                let [low, high] = if is_rising { [a, b] } else { [b, a] };
                if (low.y..high.y).contains(&point.y) && cross(high - low, point - low) > 0.0 {
                    windings.pass(if is_rising {
                        [right, left]
                    } else {
                        [left, right]
                    });
                }
            }
        }
        windings
    }
}
