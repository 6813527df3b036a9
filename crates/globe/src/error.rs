/// Why a coordinate system cannot be read or used.
#[derive(Debug, Clone, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A code, such as `EPSG:99999`, that is not in the table.
    #[error("{0} is not a known coordinate system")]
    UnknownCode(String),
    /// A definition that is malformed, or whose parameters make no sense.
    #[error("{0}")]
    Invalid(String),
    /// A system that may be sound, but cannot be transformed.
    #[error("{0} is not supported")]
    Unsupported(String),
}
