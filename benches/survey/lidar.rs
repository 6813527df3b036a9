//! A lidar cloud, from LAZ to contours.

use epure_benches::{Target, figure, is_quick, peer, scratch, wants};

use crate::{contour, writing};

pub fn rows() {
    if !wants("lidar") {
        return;
    }
    let count = if is_quick() { 500_000 } else { 10_000_000 };
    let cloud = scratch(&format!("cloud-{count}.laz"));
    if !cloud.exists() {
        peer("lidar", "save_cloud", &[&cloud.display(), &count]);
    }
    let whole = writing(&mut contour(&cloud, "1"), "cloud.gpkg");
    let title = format!("{count} lidar points, from LAZ to contours in a GeoPackage");
    figure(&title, whole.seconds, " s", Target::AtMost(20.0));
    let most = Target::AtMost(3000.0);
    figure("The same: peak memory", whole.megabytes, " MB", most);
}
