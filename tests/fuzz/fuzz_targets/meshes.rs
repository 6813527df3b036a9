//! PLY, OBJ and STL: any bytes give an error, or triangles between vertices that exist.

#![no_main]

use epure_formats::Input;
use epure_formats::surface::Surface;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // The name decides only where the content does not.
    for name in ["mesh.obj", "mesh.stl"] {
        let Ok(surface) = Input::from_bytes(name, bytes).and_then(|input| Surface::read(&input))
        else {
            continue;
        };
        for surface in [surface.clone(), surface.welded()] {
            let count = surface.vertices().len();
            let corners = surface.triangles().as_flattened();
            assert!(corners.iter().all(|&corner| (corner as usize) < count));
        }
    }
});
