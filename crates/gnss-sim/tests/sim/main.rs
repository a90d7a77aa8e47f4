//! The simulators, seen from the host's end of the line.

mod sky;
