//! RINEX observation files.
