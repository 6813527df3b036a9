//! A hull with `epure-hull3d` alone: `cargo run -p epure-hull3d --example hull`.

use epure_hull3d::{Error, Hull, Viewpoint};

fn main() -> Result<(), Error> {
    // Every whole-numbered point within 5 of the origin: many are coplanar, many collinear.
    let mut points = Vec::new();
    for x in -5..=5 {
        for y in -5..=5 {
            points.extend(
                (-5..=5)
                    .map(|z| [x, y, z])
                    .filter(|[x, y, z]| x * x + y * y + z * z <= 25),
            );
        }
    }
    let hull = Hull::new(&points)?;
    println!(
        "{} points: {} vertices, {} edges, {} faces",
        points.len(),
        hull.vertices().len(),
        hull.edges().len(),
        hull.faces().len()
    );
    println!("volume {:.3}, area {:.3}", hull.volume(), hull.area());

    let first = hull.vertices()[0];
    let around: Vec<_> = hull.neighbours(first).map(|point| points[point]).collect();
    println!("around {:?}: {around:?}", points[first]);
    println!("a form that is least there: {:?}", hull.support(first));
    println!("(3, 3, 3) is {:?}", hull.locate([3.0; 3]));

    let view = hull.view(Viewpoint::from_angles(30.0, 20.0)?);
    let (corners, hidden) = (view.outline().len(), view.hidden().count());
    println!("from 30° round and 20° up: {corners} corners on the outline, {hidden} edges hidden");
    Ok(())
}
