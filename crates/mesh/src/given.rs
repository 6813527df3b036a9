//! Meshes whose triangles the user supplies.

use std::borrow::Cow;
use std::collections::HashSet;

use crate::adjacency::{distinct, lowest_first};
use crate::constraints::Network;
use crate::delaunay::near_repeats;
use crate::geometry::{Point, normalized, orient};
use crate::sites::Sites;
use crate::{Duplicates, Error, MAX_TRIANGLES, Mesh, Warning, seams};

/// Refuses triangles that name a point beyond the last.
pub(crate) fn check_indices(triangles: &[[u32; 3]], points: usize) -> Result<(), Error> {
    Error::check_count(triangles.len(), MAX_TRIANGLES, "triangles")?;
    let corners = triangles.as_flattened();
    match corners.iter().position(|&index| index as usize >= points) {
        Some(at) => Err(Error::BadIndex {
            triangle: at / 3,
            index: corners[at],
            points,
        }),
        None => Ok(()),
    }
}

/// Checks triangles, joins them and mends their seams.
pub(crate) fn mesh(input: &[Point], given: &[[u32; 3]], policy: Duplicates) -> Result<Mesh, Error> {
    check_indices(given, input.len())?;
    let mut input = Cow::Borrowed(input);
    loop {
        let (mesh, merged) = join(&input, given, policy)?;
        let (rim, handles) = Network::of_points(&mesh, mesh.rim().map(|side| mesh.ends(side)[0]))?;
        let Some(leaders) = near_repeats(&rim.cdt, mesh.slack(), input.len()) else {
            return seams::close(mesh, rim, &handles);
        };
        for (point, merged) in input.to_mut().iter_mut().zip(merged) {
            point[..2].copy_from_slice(&mesh.point(leaders[merged as usize])[..2]);
        }
    }
}

/// Turns triangles anticlockwise and joins them. Also gives the point that stands for each point.
fn join(
    input: &[Point],
    given: &[[u32; 3]],
    policy: Duplicates,
) -> Result<(Mesh, Vec<u32>), Error> {
    let mut points: Vec<Point> = input.iter().map(|&p| normalized(p)).collect();
    let (leaders, warning) = merge_repeats(&mut points, given, policy)?;
    let mut triangles = Vec::with_capacity(given.len());
    for triangle in given {
        let [a, b, c] = triangle.map(|corner| leaders[corner as usize]);
        let turn = orient(points[a as usize], points[b as usize], points[c as usize]);
        if turn != 0.0 {
            triangles.push(if turn > 0.0 { [a, b, c] } else { [a, c, b] });
        }
    }
    let mut mesh = match Mesh::connect(points.clone(), triangles.clone()) {
        // A triangle that is listed twice is no fold, unless the copies differ in height.
        Err(Error::Overlap { .. }) if !has_cliffs(warning.as_ref()) => {
            let mut seen = HashSet::new();
            triangles.retain(|&triangle| seen.insert(lowest_first(triangle)));
            Mesh::connect(points, triangles)
        }
        joined => joined,
    }?;
    let count = given.len() - mesh.triangles.len();
    mesh.sources = (0..input.len() as u32).collect();
    mesh.warnings.extend(warning);
    mesh.warnings
        .extend((count > 0).then_some(Warning::TrianglesSkipped { count }));
    mesh.peel_slivers()?;
    Ok((mesh, leaders))
}

fn has_cliffs(warning: Option<&Warning>) -> bool {
    matches!(warning, Some(Warning::Merged { heights: [low, high], .. }) if low < high)
}

/// Merges the corners that share a position. Gives the point that now stands for each point.
fn merge_repeats(
    points: &mut [Point],
    triangles: &[[u32; 3]],
    policy: Duplicates,
) -> Result<(Vec<u32>, Option<Warning>), Error> {
    let used = distinct(triangles.as_flattened().iter().copied(), points.len());
    let corners: Vec<Point> = used.iter().map(|&point| points[point as usize]).collect();
    let sites = Sites::new(&corners, policy).map_err(|error| match error {
        Error::Duplicate { at, points } => Error::Duplicate {
            at,
            points: points.map(|rank| used[rank] as usize),
        },
        other => other,
    })?;
    let mut leaders: Vec<u32> = (0..points.len() as u32).collect();
    for &[repeat, site] in &sites.repeats {
        let leader = used[sites.sources[site as usize] as usize];
        leaders[used[repeat as usize] as usize] = leader;
        points[leader as usize] = sites.points[site as usize];
    }
    Ok((leaders, sites.warning))
}
