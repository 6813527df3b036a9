//! The `rust` blocks of the manual, as doctests.

macro_rules! pages {
    ($($name:ident: $path:literal,)*) => {$(
        #[cfg(doctest)]
        #[doc = include_str!($path)]
        mod $name {}
    )*};
}

pages! {
    axes: "../../docs/axes.md",
    borders: "../../docs/borders.md",
    conventions: "../../docs/conventions.md",
    curves: "../../docs/curves.md",
    devices: "../../docs/devices.md",
    figure_file: "../../docs/figure-file.md",
    figures: "../../docs/figures.md",
    formats: "../../docs/formats.md",
    hulls: "../../docs/hulls.md",
    library: "../../docs/library.md",
    meshes: "../../docs/meshes.md",
    readme: "../../README.md",
    serial: "../../docs/serial.md",
    smoothing: "../../docs/smoothing.md",
    tables: "../../docs/tables.md",
    terminal: "../../docs/terminal.md",
    type_and_mathematics: "../../docs/type.md",
    volumes: "../../docs/volumes.md",
}
