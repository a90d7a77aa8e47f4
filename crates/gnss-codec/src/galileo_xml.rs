//! Galileo almanac files.
