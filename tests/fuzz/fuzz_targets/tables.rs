//! Any bytes, taken as every kind of table, give a result or an error.

#![no_main]

use epure_formats::table::{Layout, Options, Table};
use epure_formats::{Input, raster};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(input) = Input::from_bytes("table.csv", bytes) else {
        return;
    };
    let chosen = Options::new()
        .with_columns(["x", "2", "3"])
        .with_names("1")
        .with_nodata(0.0);
    for options in [Options::new(), Options::new().with_layout(Layout::Grid), chosen] {
        let Ok(table) = Table::read(&input, &options) else {
            continue;
        };
        let _ = (table.samples(&raster::Options::new()), table.nodes());
        if let Ok(points) = table.cloud() {
            assert!(
                points
                    .xyz()
                    .as_flattened()
                    .iter()
                    .all(|value| value.is_finite())
            );
            assert_eq!(points.numbers().len(), points.xyz().len());
        }
        let nodes = [[0., 0., 0.], [2., 0., 0.], [2., 2., 0.], [0., 2., 0.], [1., 1., 0.]];
        for triangles in [table.triangles(5, None), table.elements(&nodes, None)].into_iter().flatten() {
            assert!(
                triangles
                    .indices()
                    .as_flattened()
                    .iter()
                    .all(|&node| node < 5)
            );
        }
    }
});
