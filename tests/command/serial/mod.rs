//! The command on one end of a pty, and a simulated device or instrument on the other.

mod cable;
mod capture;
mod plotter;
mod send;
mod terminal;
