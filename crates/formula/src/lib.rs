//! Parses f(x, y) and evaluates it on numbers and on intervals.
