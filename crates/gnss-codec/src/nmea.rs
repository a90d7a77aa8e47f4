//! Standard NMEA sentences.
