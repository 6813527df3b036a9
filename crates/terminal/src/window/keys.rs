//! What each key and button means.

use winit::event::MouseButton;
use winit::keyboard::{Key, NamedKey};

const DEL: u8 = 0x7f;

/// The keys that are the window's own, for its title.
pub(super) const HELP: &str = "F1 erases, F2 saves a copy";

#[derive(Debug, PartialEq)]
pub(super) enum Command {
    Type(u8),
    Erase,
    Reset,
    HardCopy,
}

/// `text` is what the key types with all modifiers, Ctrl among them. The terminal has only ASCII.
pub(super) fn of_key(key: &Key, text: Option<&str>, is_shifted: bool) -> Option<Command> {
    match (key, text.map(str::as_bytes)) {
        (Key::Named(NamedKey::F1 | NamedKey::Home), _) if is_shifted => Some(Command::Reset),
        (Key::Named(NamedKey::F1 | NamedKey::Home), _) => Some(Command::Erase),
        (Key::Named(NamedKey::F2 | NamedKey::PrintScreen), _) => Some(Command::HardCopy),
        (Key::Named(NamedKey::Backspace), _) => Some(Command::Type(DEL)),
        (_, Some(&[byte])) => Some(Command::Type(byte)),
        _ => None,
    }
}

/// The letter that a click stands for in graphic input, as in xterm.
pub(super) fn of_button(button: MouseButton, is_shifted: bool) -> Option<u8> {
    let letter = match button {
        MouseButton::Left => b'l',
        MouseButton::Middle => b'm',
        MouseButton::Right => b'r',
        _ => return None,
    };
    Some(if is_shifted {
        letter.to_ascii_uppercase()
    } else {
        letter
    })
}

/// Whether a key closes the window of a host that has gone: q, Enter, Escape, Ctrl-C or Ctrl-D.
pub(super) fn closes(key: u8) -> bool {
    matches!(key, b'q' | b'\r' | 0x1b | 0x03 | 0x04)
}
