//! Hulls against worked cases, their own invariants, and an independent method.

mod cases;
mod check;
mod clouds;
mod features;
mod integers;
mod maiti;
mod properties;
