//! RINEX navigation files.
