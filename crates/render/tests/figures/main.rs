//! Maps and figures, judged by the calls that they make on a pen.
#![cfg(feature = "iso")]

mod axes;
mod colors;
mod composing;
mod contours;
mod custom;
mod features;
mod key;
mod lettering;
mod lines;
mod page;
mod panels;
mod rasters;
mod support;
