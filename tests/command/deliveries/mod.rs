//! Lidar, LandXML and files of features as the input of a job, alone and in parts.

mod damage;
mod features;
mod landxml;
mod lidar;
mod parts;

pub use lidar::forest;

#[track_caller]
fn assert_says(message: &str, parts: &[&str]) {
    for part in parts {
        assert!(message.contains(part), "no {part:?} in {message:?}");
    }
}

/// The corners of the mesh that `contour` makes from these arguments, sorted.
#[track_caller]
fn corners(folder: &crate::support::Folder, arguments: &str) -> Vec<[f64; 3]> {
    folder.run(&format!("contour {arguments} -o mesh.obj"));
    let text = folder.text("mesh.obj");
    let corner = |line: &str| {
        let numbers = line
            .strip_prefix("v ")?
            .split(' ')
            .map(|it| it.parse().unwrap());
        Vec::from_iter(numbers).try_into().ok()
    };
    sorted(text.lines().filter_map(corner))
}

fn sorted(points: impl IntoIterator<Item = [f64; 3]>) -> Vec<[f64; 3]> {
    let mut points = Vec::from_iter(points);
    points.sort_by(|a, b| a.partial_cmp(b).unwrap());
    points
}
