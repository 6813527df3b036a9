//! The limits on what is read, set well above real use.
//!
//! Passing one gives an error of the kind [`Limit`](crate::ErrorKind::Limit), before anything
//! large is allocated.
//!
//! ```
//! use epure_formats::limits::MAX_CELLS;
//!
//! assert!(43_200 * 21_600 <= MAX_CELLS, "the globe fits at 30 arc-seconds");
//! ```

/// The most samples of a raster that is read whole.
pub const MAX_CELLS: usize = 2_000_000_000;

/// The most columns, and the most rows, of any raster, even one read row by row.
pub const MAX_SIDE: usize = 4_000_000;

/// The most pixels of a PNG or JPEG image.
pub const MAX_IMAGE_PIXELS: usize = 500_000_000;

/// The most bytes that one strip or tile of a TIFF, or one row of its tiles, may unpack to.
pub const MAX_BLOCK_BYTES: usize = 4_000_000_000;

/// The most points of a table or a mesh, and the most vertices of a file of features.
pub const MAX_POINTS: usize = 200_000_000;

/// The most vertices of a DXF drawing, once its curves are lines and its blocks are copied.
pub const MAX_DRAWING_VERTICES: usize = 50_000_000;

/// How deep collections of geometries, and the blocks of a drawing, may lie within each other.
pub const MAX_NESTING: usize = 32;

/// The most bytes that are taken from a pipe, or unpacked from gzip or zip.
pub const MAX_STREAM_BYTES: u64 = 8_000_000_000;

/// The most files of one input, and the most sources of a virtual raster and those within it.
pub const MAX_PARTS: usize = 1_000_000;

/// The most bytes of a virtual raster's XML.
pub const MAX_LISTING_BYTES: usize = 500_000_000;

/// How deep virtual rasters may lie within each other.
pub const MAX_LISTING_DEPTH: usize = 8;

/// How many times as large as its tiles a mosaic of over [`MAX_CELLS`] samples may be.
pub const MAX_EMPTINESS: u64 = 100;

/// The most bytes of one point of a LAZ file. Each costs a model of its own to unpack.
pub const MAX_LAZ_RECORD_BYTES: usize = 4096;

/// How deep the elements of a LandXML document may lie within each other.
pub const MAX_XML_DEPTH: usize = 64;
