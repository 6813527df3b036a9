//! Names of tables and columns, as SQL needs them.

pub(super) fn table_name(name: &str) -> String {
    let name = crate::text::printable(name);
    let lower = name.to_ascii_lowercase();
    let reserved = ["gpkg_", "sqlite_", "rtree_"]
        .iter()
        .any(|start| lower.starts_with(start));
    if reserved || name.is_empty() {
        format!("layer_{name}")
    } else {
        name
    }
}

pub(super) fn quoted(identifier: &str) -> String {
    format!("\"{}\"", identifier.replace('"', "\"\""))
}
