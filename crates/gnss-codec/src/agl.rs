//! GLONASS almanac files.
