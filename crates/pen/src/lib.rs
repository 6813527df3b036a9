//! One drawing trait for page languages, pen plotters and storage tubes.
