//! The survey flags.
