//! Standard NMEA sentences.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::stream::check(&gnss_fuzz::mend::sentences(bytes)));
