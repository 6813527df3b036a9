//! Any bytes, taken as LAS, LAZ, LandXML or features, give sound samples or an error.

#![no_main]

use epure_formats::Input;
use epure_formats::delivery::{Delivery, Need, Options};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Ok(input) = Input::from_bytes("a", bytes) else {
        return;
    };
    let near = Options::new().with_window([0.0, 10.0], [0.0, 10.0]);
    for options in [Options::new(), Options::new().with_need(Need::Cloud), near] {
        let Ok(delivery) = Delivery::read(&input, &options) else {
            continue;
        };
        let points = delivery.points().xyz();
        assert!(points.iter().all(|[x, y, _]| x.is_finite() && y.is_finite()));
        assert_eq!(delivery.points().numbers().len(), points.len());
        let corners = delivery.triangles().unwrap_or_default().as_flattened();
        assert!(corners.iter().all(|&it| (it as usize) < points.len()));
        assert!(delivery.breaklines().iter().all(|line| line.len() > 1));
    }
});
