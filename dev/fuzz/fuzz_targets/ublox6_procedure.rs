//! A u-blox 6's replies during an injection.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::ublox6::check_procedure(bytes));
