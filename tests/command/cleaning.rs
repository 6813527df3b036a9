//! `--min-area`, `--min-length`, `--precision` and `--tile`.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::Value;

use crate::support::{Folder, doubles, npy, sampled, scattered};

type Ring = Vec<[f64; 2]>;

/// A hill with spikes all over it, one of them on the frame.
fn spiked() -> Folder {
    let hill = |x: f64, y: f64| 10.0 - (x - 20.3).hypot(y - 19.6) / 3.1;
    let spike = |x: f64, y: f64| 2.0 * f64::from(x % 8.0 == 0.0 && y % 7.0 == 3.0);
    Folder::new().with(
        "hill.npy",
        doubles(&sampled(41, |x, y| hill(x, y) + spike(x, y))),
    )
}

fn features(folder: &Folder, line: &str) -> Vec<Value> {
    folder.run(&format!("{line} -o out.geojson"));
    folder.json("out.geojson")["features"]
        .as_array()
        .unwrap()
        .clone()
}

fn rings(feature: &Value) -> Vec<Ring> {
    let coordinates = feature["geometry"]["coordinates"].clone();
    let line = serde_json::from_value(coordinates.clone()).map(|it| vec![it]);
    let parts = serde_json::from_value::<Vec<Vec<Ring>>>(coordinates.clone()).map(|it| it.concat());
    let point = serde_json::from_value(coordinates.clone()).map(|it| vec![vec![it]]);
    line.or(parts)
        .or(point)
        .or(serde_json::from_value(coordinates))
        .unwrap()
}

fn area(ring: &Ring) -> f64 {
    ring.array_windows()
        .map(|[a, b]| (a[0] * b[1] - b[0] * a[1]) / 2.0)
        .sum()
}

fn length(line: &Ring) -> f64 {
    line.array_windows()
        .map(|[a, b]| (a[0] - b[0]).hypot(a[1] - b[1]))
        .sum()
}

/// The area of each band, in millionths.
fn band_areas(features: &[Value]) -> BTreeMap<String, i64> {
    let mut areas = BTreeMap::<_, f64>::new();
    for feature in features {
        let own: f64 = rings(feature).iter().map(area).sum();
        *areas.entry(feature["properties"].to_string()).or_default() += own;
    }
    areas
        .into_iter()
        .map(|(band, area)| (band, (area * 1e6).round() as i64))
        .collect()
}

/// The length of the edges that no polygon runs along the other way.
fn outline(features: &[Value]) -> f64 {
    let mut unmatched = BTreeSet::new();
    for ring in features.iter().flat_map(rings) {
        for [from, to] in ring
            .array_windows()
            .map(|it| it.map(|it| it.map(f64::to_bits)))
        {
            assert!(unmatched.remove(&[to, from]) || unmatched.insert([from, to]));
        }
    }
    let edges = unmatched
        .iter()
        .map(|it| it.map(|it| it.map(f64::from_bits)).to_vec());
    (edges.map(|edge| length(&edge)).sum::<f64>() * 1e6).round() / 1e6
}

fn assert_decimals(features: &[Value], decimals: usize) {
    for number in features.iter().flat_map(rings).flatten().flatten() {
        assert_eq!(format!("{number:.decimals$}").parse(), Ok(number));
    }
}

#[test]
fn specks_are_dropped_and_counted_and_bands_still_tile() {
    let (folder, run) = (spiked(), "contour hill.npy --interval 1");
    let lines = |flags| {
        Vec::from_iter(
            features(&folder, &format!("{run} {flags}"))
                .iter()
                .flat_map(rings),
        )
    };
    let is_speck = |it: &Ring| it.first() == it.last() && area(it).abs() < 5.0;
    let all = lines("");
    let large = Vec::from_iter(all.iter().filter(|it| !is_speck(it)).cloned());
    assert!(large.len() + 20 < all.len());
    assert_eq!(lines("--min-area 5"), large);
    let long = Vec::from_iter(all.iter().filter(|it| length(it) >= 6.0).cloned());
    assert!(long.len() < large.len());
    assert_eq!(lines("--min-length 6"), long);

    let summary = folder.summary(&format!("{run} --min-length 6"));
    assert_eq!(
        [&summary["lines"], &summary["specks"]],
        [long.len(), all.len() - long.len()]
    );
    for flags in [
        "--min-area 5",
        "--min-length 6 --simplify 0.3 --smooth spline",
    ] {
        let bands = features(&folder, &format!("{run} --fill {flags}"));
        assert_eq!(outline(&bands), 160.0);
        assert!(bands.len() + 15 < all.len(), "{flags}");
    }
}

#[test]
fn a_sieve_that_leaves_nothing_is_named() {
    let folder = spiked();
    for run in ["contour hill.npy --levels 9", "trace hill.npy"] {
        let warning = folder.run(&format!("{run} --min-area 1e6")).stderr;
        assert!(
            warning.contains("lower --min-area, which is in the units"),
            "{warning}"
        );
    }
}

#[test]
fn dust_and_pinholes_go_from_zones_and_chains() {
    let is_ink =
        |x: f64, y: f64| ((x - 20.0).hypot(y - 20.0) < 12.0) != (x % 9.0 == 1.0 && y % 5.0 == 2.0);
    let folder = Folder::new().with(
        "dusty.npy",
        doubles(&sampled(41, |x, y| is_ink(x, y).into())),
    );
    assert!(folder.summary("trace dusty.npy")["zones"].as_u64() > Some(20));
    let clean = folder.summary("trace dusty.npy --min-area 20");
    assert_eq!([&clean["zones"], &clean["holes"]], [1, 0]);
    assert_eq!(
        folder.summary("trace dusty.npy --border pixels --min-length 9")["borders"],
        1
    );
    let classes = features(&folder, "trace dusty.npy --classes --min-area 20");
    assert_eq!((classes.len(), outline(&classes)), (2, 164.0));
}

#[test]
fn every_job_rounds_its_coordinates() {
    let folder = spiked().with(
        "spots.csv",
        scattered("x,y,z", 60, |u, v| [9.0 * u, 7.0 * v, u * v]),
    );
    for run in [
        "contour hill.npy --smooth spline",
        "contour spots.csv --fill",
        "contour hill.npy --fill --extent 5e5,6e5,4e6,41e5 --crs EPSG:32633 --to-crs EPSG:4326",
        "trace hill.npy --smooth spline",
        "trace hill.npy --border pixels --extent 0,1,0,7",
        "curve 'x^2+y^2<30' 'y=sin(x)'",
    ] {
        let rounded = features(&folder, &format!("{run} --precision 2"));
        assert_eq!(
            rounded.len().min(2),
            features(&folder, run).len().min(2),
            "{run}"
        );
        assert_decimals(&rounded, 2);
    }
    assert!(
        folder
            .refusal(2, "contour hill.npy --precision 16")
            .contains("0 to 15")
    );
}

#[test]
fn rounded_bands_tile_and_too_few_decimals_get_a_warning() {
    let folder = spiked();
    let bands = features(
        &folder,
        "contour hill.npy --interval 0.5 --fill --precision 0",
    );
    assert_decimals(&bands, 0);
    assert_eq!(outline(&bands), 160.0);
    let run = "contour hill.npy --extent 0,2,0,2 -o out.geojson --precision";
    assert!(
        folder
            .run(&format!("{run} 0"))
            .stderr
            .contains("raise --precision")
    );
    assert!(
        !folder
            .run(&format!("{run} 3"))
            .stderr
            .contains("--precision")
    );
}

#[test]
fn tiles_have_the_areas_of_the_whole_and_share_their_vertices() {
    let folder = spiked();
    for flags in [
        "",
        "--min-area 5 --simplify 0.2",
        "--smooth spline",
        "--smooth surface",
        "--period 4",
    ] {
        let run = format!("contour hill.npy --interval 1 --fill {flags}");
        let tiles = features(&folder, &format!("{run} --tile 16"));
        assert_eq!(
            band_areas(&tiles),
            band_areas(&features(&folder, &run)),
            "{flags}"
        );
        assert_eq!(outline(&tiles), 160.0, "{flags}");
        for ring in tiles.iter().flat_map(rings) {
            let is_in = |k: usize, low: f64| {
                ring.iter()
                    .all(|it| (low - 1e-9..low + 16.0 + 1e-9).contains(&it[k]))
            };
            assert!(
                [0, 1]
                    .iter()
                    .all(|&k| [0.0, 16.0, 32.0].iter().any(|&low| is_in(k, low)))
            );
        }
        assert_eq!(
            outline(&features(&folder, &format!("{run} --tile 7 --precision 0"))),
            160.0
        );
    }
    let summary = folder.summary("contour hill.npy --fill --tile 16 -o out.csv");
    assert_eq!(summary["tiles"], 9);
}

#[test]
fn a_large_raster_is_sifted_and_tiled_as_it_streams() {
    const SIDE: usize = 2049;
    // A plateau, and spikes of which some stand on the seams.
    let height = |k: usize| match [k % SIDE, k / SIDE] {
        [300..1700, 900..1100] => 4,
        [x, y] => 3 * u8::from(x % 250 == 0 && y % 500 == 0 && x > 0 && y > 0),
    };
    let folder = Folder::new().with(
        "large.npy",
        npy("|u1", [SIDE; 2], (0..SIDE * SIDE).map(height)),
    );
    let lines = folder.summary("contour large.npy --levels 1 --min-area 9 -o out.csv");
    assert_eq!([&lines["lines"], &lines["specks"]], [1, 27]);

    let run = "contour large.npy --count 1 --fill --min-area 9 --precision 2";
    let tiles = features(&folder, &format!("{run} --tile 1000"));
    assert_eq!((tiles.len(), outline(&tiles)), (17, 4.0 * 2048.0));
    assert_eq!(band_areas(&tiles), band_areas(&features(&folder, run)));
}

#[test]
fn a_raster_too_large_for_memory_is_pointed_to_tiles() {
    let huge = r#"<VRTDataset rasterXSize="50000" rasterYSize="50000"><VRTRasterBand dataType="Byte" band="1">
        <SimpleSource><SourceFilename relativeToVRT="1">hill.npy</SourceFilename></SimpleSource>
        </VRTRasterBand></VRTDataset>"#;
    let folder = spiked().with("huge.vrt", huge);
    let refusal = |output| folder.refusal(1, &format!("contour huge.vrt --fill -o {output}"));
    assert!(
        refusal("out.fgb").contains("--tile 512"),
        "{}",
        refusal("out.fgb")
    );
    assert!(!refusal("out.pdf").contains("--tile"));
}

/// A grid round the Earth, in steps of 5°, with its seam at Greenwich.
fn global(z: impl Fn(i32, i32) -> f64) -> Folder {
    let places = (-16..=16).flat_map(|y| (0..72).map(move |x| [5 * x, 5 * y]));
    let rows = places.map(|[x, y]| format!("{x},{y},{}\n", z(x, y)));
    Folder::new().with(
        "earth.csv",
        format!("lon,lat,z\n{}", String::from_iter(rows)),
    )
}

#[test]
fn lines_are_measured_whole_across_the_seam_of_a_global_grid() {
    // A speck on the seam, an island that barely crosses it, and a cap that goes all the way round.
    let folder = global(|x, y| match (x, y) {
        (0, -40) | (0..=30, 20..=35) | (_, 70..) => 2.0,
        _ => 0.0,
    });
    let run = "contour earth.csv --crs EPSG:4326 --levels 1 --longitudes keep";
    let all = Vec::from_iter(features(&folder, run).iter().flat_map(rings));
    let large = Vec::from_iter(all.iter().filter(|it| it[0][1] > 0.0).cloned());
    assert_eq!([all.len(), large.len()], [5, 3]);
    for flags in ["--min-area 200", "--min-length 40"] {
        let kept = features(&folder, &format!("{run} {flags}"));
        assert_eq!(
            Vec::from_iter(kept.iter().flat_map(rings)),
            large,
            "{flags}"
        );
        let bands = features(&folder, &format!("{run} {flags} --fill"));
        assert_eq!((bands.len(), outline(&bands)), (4, 1040.0), "{flags}");
    }
}

#[test]
fn limits_count_in_decades_along_logarithmic_axes() {
    let places = (0..25).map(|it| [it % 5, it / 5]);
    let rows = places.map(|[x, y]| format!("1e-{x},1e-{y},{}\n", 2 * u8::from([x, y] == [2, 2])));
    let folder = Folder::new().with("peak.csv", format!("x,y,z\n{}", String::from_iter(rows)));
    let run = "contour peak.csv --xscale log --yscale log --levels 1";
    let count = |flags| features(&folder, &format!("{run} {flags}")).len();
    assert_eq!(["--min-area 0.4", "--min-area 0.6"].map(count), [1, 0]);
    assert_eq!(["--min-length 2", "--min-length 3"].map(count), [1, 0]);
}

#[test]
fn reprojected_tiles_share_their_vertices() {
    let folder = global(|x, y| f64::from((x * 7 + y * y * 3) % 41) / 10.0);
    for flags in ["ESRI:54030", "EPSG:3413", "EPSG:6931 --precision 0"] {
        let run = format!(
            "contour earth.csv --crs EPSG:4326 --window 0,200,20,80 --fill --levels 1.001,2.999 --to-crs {flags}"
        );
        let [whole, tiles] = ["", "--tile 5"].map(|it| features(&folder, &format!("{run} {it}")));
        assert!(
            (outline(&tiles) / outline(&whole) - 1.0).abs() < 1e-4,
            "{flags}"
        );
    }
}
