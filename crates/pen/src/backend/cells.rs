//! Lettering in fixed-pitch cells, as legacy devices set it.
