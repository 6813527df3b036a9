//! The terminal's control codes and geometry, shared by the writer and the reader.

use epure_pen::Dash;
use epure_pen::kurbo::Size;

pub(crate) const ETX: u8 = 0x03;
pub(crate) const ENQ: u8 = 0x05;
pub(crate) const BEL: u8 = 0x07;
pub(crate) const BS: u8 = 0x08;
pub(crate) const HT: u8 = 0x09;
pub(crate) const LF: u8 = 0x0a;
pub(crate) const VT: u8 = 0x0b;
pub(crate) const FF: u8 = 0x0c;
pub(crate) const CR: u8 = 0x0d;
pub(crate) const ETB: u8 = 0x17;
pub(crate) const CAN: u8 = 0x18;
pub(crate) const SUB: u8 = 0x1a;
pub(crate) const ESC: u8 = 0x1b;
pub(crate) const FS: u8 = 0x1c;
pub(crate) const GS: u8 = 0x1d;
pub(crate) const RS: u8 = 0x1e;
pub(crate) const US: u8 = 0x1f;
pub(crate) const DEL: u8 = 0x7f;

/// The line styles, in the order of their escapes from ``ESC ` `` on.
pub(crate) const LINE_STYLES: [Dash; 5] = [
    Dash::Solid,
    Dash::Dotted,
    Dash::DotDash,
    Dash::ShortDash,
    Dash::LongDash,
];

/// Width and height of a character cell for `ESC 8`, `9`, `:` and `;`.
pub(crate) const CELLS: [Address; 4] = [[56, 88], [51, 82], [34, 53], [31, 48]];

/// A 12-bit position.
pub(crate) type Address = [u16; 2];

/// Millimetres to a 12-bit address.
pub(crate) const UNIT: f64 = 0.05;

/// The screen as a page, in millimetres: 0.05 to a 12-bit address.
///
/// The real tube is nearly twice as large, but it is seen through some 1,000 pixels today. At this
/// scale lettering that suits paper can still be read there.
pub const SCREEN: Size = Size::new(TOP_RIGHT[0] as f64 * UNIT, TOP_RIGHT[1] as f64 * UNIT);

/// The highest visible 12-bit address in x and y.
pub(crate) const TOP_RIGHT: Address = [4095, 3119];

/// The width of the beam, in millimetres.
pub(crate) const BEAM: f64 = 0.25;
