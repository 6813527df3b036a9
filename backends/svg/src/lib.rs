//! SVG back end for Epure's pen.
