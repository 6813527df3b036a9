//! Lines and bands on triangle meshes.
