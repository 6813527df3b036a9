//! The labels of features, and their places.
//!
//! Each label tries its places from the best down: first for one that is easy to read and crosses no
//! feature's line, and then for any that is free. Points choose first, since they have the least choice.

mod inside;
mod places;
mod placing;

pub(super) use inside::encloses;
pub(super) use placing::{Site, Tags, place};
