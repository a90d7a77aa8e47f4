#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| gnss_fuzz::ublox6::check_procedure(bytes));
