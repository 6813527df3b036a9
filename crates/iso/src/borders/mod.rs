//! Borders between the zones of a raster.
