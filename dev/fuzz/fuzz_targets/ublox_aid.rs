//! UBX-AID, as a stream, as a source, and as the answers to polls.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::ublox6::check_source(bytes));
