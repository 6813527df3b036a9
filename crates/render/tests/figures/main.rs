//! Maps and figures, judged by the calls that they make on a pen.
#![cfg(feature = "iso")]

mod axes;
mod composing;
mod contours;
mod custom;
mod lettering;
mod page;
mod support;
