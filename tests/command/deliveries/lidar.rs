//! LAS and LAZ: formats, classes, systems and windows.

use std::io::Cursor;

use epure::formats::Input;
use epure::formats::delivery::{Delivery, Options};
use las::point::{Classification, Format};
use las::{Builder, Point, Transform, Vlr, Writer};
use serde_json::json;

use super::{assert_says, corners};
use crate::support::Folder;

/// A file that is yet to be written.
#[derive(Clone, Default)]
pub struct Cloud {
    pub format: u8,
    pub is_compressed: bool,
    pub records: Vec<Vlr>,
    /// Each with its class. 255 stands for ground that is withheld.
    pub points: Vec<([f64; 3], u8)>,
}

impl Cloud {
    /// Points strewn over a square of this `side`, on a slope, in the `classes` by turns.
    pub fn new(count: usize, side: f64, classes: &[u8]) -> Self {
        let point = |index: usize| {
            let along = |step: f64| ((index as f64 * step).fract() * side * 64.0).round() / 64.0;
            let ([x, y], class) = (
                [0.754_877_666_2, 0.569_840_291].map(along),
                classes[index % classes.len()],
            );
            let above = if class == 2 { 0.0 } else { 1000.0 };
            ([x, y, 100.0 + above + x + (index % 4) as f64], class)
        };
        Self {
            points: (0..count).map(point).collect(),
            ..Self::default()
        }
    }

    pub fn with_keys(self, keys: &[[u16; 2]]) -> Self {
        let entries = keys.iter().flat_map(|&[id, value]| [id, 0, 1, value]);
        let directory = [1, 1, 0, keys.len() as u16].into_iter().chain(entries);
        self.with_record(34735, directory.flat_map(u16::to_le_bytes).collect())
    }

    fn with_record(mut self, record_id: u16, data: Vec<u8>) -> Self {
        let (user_id, description) = ("LASF_Projection".into(), String::new());
        self.records.push(Vlr {
            user_id,
            record_id,
            description,
            data,
        });
        self
    }

    pub fn of_class(&self, wanted: u8) -> Vec<[f64; 3]> {
        (self
            .points
            .iter()
            .filter(|it| it.1 == wanted)
            .map(|it| it.0))
        .collect()
    }

    pub fn bytes(&self) -> Vec<u8> {
        let mut builder = Builder::from((
            1,
            [0, 1, 2, 2, 3, 3]
                .get(self.format as usize)
                .map_or(4, |&it| it),
        ));
        let mut format = Format::new(self.format).unwrap();
        (format.is_compressed, format.extra_bytes) =
            (self.is_compressed, u16::from(self.format % 3));
        let transform = Transform {
            scale: 1.0 / 64.0,
            offset: 16.0,
        };
        builder.transforms = las::Vector {
            x: transform,
            y: transform,
            z: transform,
        };
        (builder.point_format, builder.vlrs) = (format, self.records.clone());
        let mut writer =
            Writer::new(Cursor::new(Vec::new()), builder.into_header().unwrap()).unwrap();
        for (index, &([x, y, z], class)) in self.points.iter().enumerate() {
            let point = Point {
                x,
                y,
                z,
                is_withheld: class == 255,
                classification: Classification::new(if class == 255 { 2 } else { class }).unwrap(),
                gps_time: format.has_gps_time.then(|| time(index)),
                color: format.has_color.then(Default::default),
                nir: format.has_nir.then_some(7),
                waveform: format.has_waveform.then(Default::default),
                extra_bytes: vec![9; format.extra_bytes.into()],
                ..Point::default()
            };
            writer.write_point(point).unwrap();
        }
        writer.into_inner().unwrap().into_inner()
    }
}

/// Three scanners by turns, whose pulses mostly come evenly, but also repeat, leap and run back.
fn time(index: usize) -> f64 {
    let pulse = match index / 64 % 4 {
        0 => index,
        1 => index / 2,
        2 => index * index % 997,
        _ => index * index * 31 % 9973,
    };
    1e5 * (1 + index / 23 % 3) as f64 + 1e-6 * pulse as f64
}

/// Of 120 points, 20 each are ground, trees, water, low and high noise, and withheld.
pub fn forest() -> Vec<u8> {
    Cloud::new(120, 50.0, &[2, 5, 9, 7, 18, 255]).bytes()
}

pub fn read(bytes: Vec<u8>, options: &Options) -> Result<Delivery, epure::formats::Error> {
    Delivery::read(&Input::from_bytes("a.las", bytes)?, options)
}

#[test]
fn every_point_format_gives_its_ground_whether_compressed_or_not() {
    for (format, is_compressed) in (0..=10).flat_map(|it| [(it, false), (it, true)]) {
        let cloud = Cloud {
            format,
            is_compressed,
            ..Cloud::new(90, 50.0, &[5, 2, 255])
        };
        let delivery = read(cloud.bytes(), &Options::new()).unwrap();
        assert_eq!(delivery.points().xyz(), cloud.of_class(2), "{format}");
        assert_eq!(delivery.points().notes(), []);
    }
}

#[test]
fn chunks_come_in_their_order_even_if_the_last_has_one_point() {
    for format in [1, 6] {
        let cloud = Cloud {
            format,
            is_compressed: true,
            ..Cloud::new(50_001, 500.0, &[2, 1])
        };
        assert!(read(cloud.bytes(), &Options::new()).unwrap().points().xyz() == cloud.of_class(2));
    }
}

#[test]
fn ground_is_the_default_and_other_classes_can_be_chosen() {
    let folder = Folder::new().with("a.las", forest());
    let printed = folder.run("contour a.las");
    assert_says(&printed.stdout, &["2 (ground): 20 of 120 points"]);
    assert_eq!(printed.stderr, "");
    for (flag, classes, points) in [
        ("2,9", json!([2, 9]), 40),
        ("water", json!([9]), 20),
        ("all", json!([2, 5, 9]), 60),
        ("all,7", json!([2, 5, 7, 9]), 80),
    ] {
        let summary = folder.summary(&format!("contour a.las --class {flag}"));
        assert_eq!(
            [&summary["classes"], &summary["points"]],
            [&classes, &json!(points)]
        );
    }
    let message = folder.refusal(1, "contour a.las --class 2,6");
    assert_says(
        &message,
        &[
            "class 6 (building)",
            "2 (ground), 5 (high vegetation), 7",
            "--class",
        ],
    );
    assert_says(
        &folder.refusal(2, "contour a.las --class 256"),
        &["no class"],
    );
}

#[test]
fn a_cloud_without_ground_is_used_whole_with_a_warning() {
    let folder = Folder::new()
        .with("raw.las", Cloud::new(30, 50.0, &[1, 5, 7]).bytes())
        .with("noise.las", Cloud::new(30, 50.0, &[7]).bytes())
        .with("empty.las", Cloud::default().bytes())
        .with(
            "empty.laz",
            Cloud {
                is_compressed: true,
                ..Cloud::default()
            }
            .bytes(),
        );
    let printed = folder.run("contour raw.las");
    assert_says(
        &printed.stderr,
        &["no point is classed as ground", "--class"],
    );
    assert_says(&printed.stdout, &["20 of 30 points"]);
    assert_says(&folder.refusal(1, "contour noise.las"), &["noise"]);
    assert_says(&folder.refusal(1, "contour empty.las"), &["no points"]);
    assert_says(&folder.refusal(1, "contour empty.laz"), &["no points"]);
}

#[test]
fn every_job_on_points_takes_a_cloud() {
    let folder = Folder::new().with("a.las", forest());
    for job in [
        "grid a.las --size 9x9 -o a.npy",
        "hull a.las",
        "contour a.las --density",
    ] {
        assert_eq!(
            folder.summary(&format!("{job} --class 5"))["classes"],
            json!([5])
        );
    }
    assert_says(
        &folder.refusal(1, "trace a.las"),
        &["scattered points", "grid"],
    );
    let numbered = Options::new().with_need(epure::formats::delivery::Need::Cloud);
    assert_eq!(
        read(forest(), &numbered).unwrap().points().numbers()[..3],
        [1, 7, 13]
    );
}

#[test]
fn the_summary_names_the_system_and_the_map_its_unit() {
    for (code, label) in [(2949, "Easting (m)"), (2903, "Northing (ft)")] {
        let cloud = Cloud::new(200, 50.0, &[2]).with_keys(&[[3072, code]]);
        let folder = Folder::new().with("a.las", cloud.bytes());
        assert_eq!(folder.summary("contour a.las -o a.svg")["epsg"], code);
        assert!(folder.text("a.svg").contains(label));
    }
}

#[test]
fn the_system_and_the_unit_of_heights_come_from_keys_or_text() {
    let described = |cloud: Cloud| {
        let points = read(cloud.bytes(), &Options::new()).unwrap().into_points();
        let kinds = Vec::from_iter(points.notes().iter().map(|it| it.kind()));
        (
            points.crs().cloned(),
            points.units()[2].map(str::to_owned),
            kinds,
        )
    };
    let cloud = || Cloud::new(9, 50.0, &[2]);
    for (keys, system, unit) in [
        (&[[3072, 2949]][..], "EPSG:2949", None),
        (&[[3072, 26910], [4096, 5703]], "EPSG:26910+5703", Some("m")),
        (
            &[[3072, 2903], [3076, 9003], [4096, 5703], [4099, 9003]],
            "EPSG:2903",
            Some("ft"),
        ),
    ] {
        let (crs, own, notes) = described(cloud().with_keys(keys));
        assert_eq!(
            (&*crs.unwrap().to_string(), own.as_deref(), notes),
            (system, unit, vec![])
        );
    }
    let (crs, _, notes) = described(cloud().with_keys(&[[3072, 32104], [3076, 9003]]));
    let unit = crs.unwrap().system().unwrap().metres_per_unit().unwrap();
    assert!((unit - 0.3048).abs() < 1e-5 && notes == ["unit-overrules-system"]);

    let compound = epure::formats::Crs::from_definition("EPSG:2991+6360").unwrap();
    let (crs, unit, _) =
        described(cloud().with_record(2112, format!("{}\0", compound.wkt().unwrap()).into()));
    assert_eq!(
        (crs.unwrap().epsg(), unit.as_deref()),
        (Some(2991), Some("ft"))
    );
    assert_eq!(
        described(cloud().with_record(2112, "PROJ".into())).2,
        ["unread-system"]
    );
}

#[test]
fn a_count_that_is_too_low_is_mended_and_one_too_high_is_an_error() {
    let with_count = |count: u32, is_compressed| {
        let mut bytes = Cloud {
            is_compressed,
            ..Cloud::new(400, 50.0, &[2])
        }
        .bytes();
        bytes[107..111].copy_from_slice(&count.to_le_bytes());
        read(bytes, &Options::new())
    };
    for count in [0, 399] {
        let points = with_count(count, false).unwrap().into_points();
        assert_eq!(
            (points.xyz().len(), points.notes()[0].kind()),
            (400, "wrong-point-count")
        );
    }
    assert_says(
        &with_count(u32::MAX, false).unwrap_err().to_string(),
        &["room for only 400"],
    );
    for count in [0, 200, 600, u32::MAX] {
        assert!(with_count(count, true).is_err(), "{count}");
    }
}

#[test]
fn a_window_keeps_few_points_and_the_triangles_of_the_whole_even_across_a_lake() {
    let mut cloud = Cloud::new(20_000, 100.0, &[2]);
    // A strip, so that most of it is far from the window.
    (0..)
        .zip(&mut cloud.points)
        .for_each(|(k, it)| it.0[0] += 100.0 * f64::from(k % 40));
    let kept = |cloud: &Cloud| {
        let options = Options::new().with_window([1000.0, 1020.0], [40.0, 60.0]);
        read(cloud.bytes(), &options).unwrap().points().xyz().len()
    };
    assert!(kept(&cloud) < 5000);
    let mut cloud = Cloud::new(60_000, 1000.0, &[2]);
    cloud
        .points
        .retain(|([x, y, _], _)| (x - 600.0).hypot(y - 500.0) > 330.0);
    let rows = cloud
        .of_class(2)
        .into_iter()
        .map(|[x, y, z]| format!("{x},{y},{z}\n"));
    let folder = Folder::new()
        .with("a.las", cloud.bytes())
        .with("a.csv", String::from_iter(rows));
    let [ours, whole] =
        ["a.las", "a.csv"].map(|it| corners(&folder, &format!("{it} --window 260,290,490,510")));
    assert_eq!(ours.len(), whole.len());
    assert!(
        ours.as_flattened()
            .iter()
            .zip(whole.as_flattened())
            .all(|(a, b)| (a - b).abs() < 1e-6)
    );
    assert_says(
        &folder.refusal(1, "contour a.las --window 1e6,1.0001e6,0,1"),
        &["--window", "x from"],
    );
}
